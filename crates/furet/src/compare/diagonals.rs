//! Diagonal transitions (Ukkonen 1985, Myers 1986): for each cost in turn, the furthest row that
//! each diagonal reaches. Near-copies take about n + d² steps.
//!
//! Diagonal k holds the cells whose column is their row plus k.

use super::weights::Weights;
use super::{Edit, Op};

/// Stays negative however many rows are added to it.
const UNREACHED: isize = isize::MIN / 2;

/// Small symbols compared without a branch at the start of a run.
const GLANCE: usize = 8;

/// Symbols compared at once along a run of matches.
const RUN_CHUNK: usize = 16;

/// Repetitive inputs match along every diagonal. Past this many matches a symbol, the bit-parallel
/// band is the faster way.
const MATCHES_PER_SYMBOL: usize = 8;

/// The furthest rows at every cost up to the least that reaches the last cell.
pub(super) struct Fronts {
    weights: Weights,
    fronts: Vec<Front>,
    rows: Vec<isize>,
    last_diagonal: isize,
}

/// The diagonals of one cost, from `first` on, are at `start..end` in `rows`.
#[derive(Clone, Copy, Default)]
struct Front {
    first: isize,
    start: usize,
    end: usize,
}

impl Front {
    #[inline(always)]
    fn row(self, rows: &[isize], diagonal: isize) -> isize {
        let index = (diagonal - self.first) as usize;
        if index < self.end - self.start { rows[self.start + index] } else { UNREACHED }
    }
}

impl Fronts {
    /// Gives up if the cost exceeds `limit`, or if the inputs are too repetitive.
    pub(super) fn search<T: Eq>(weights: Weights, a: &[T], b: &[T], limit: u64) -> Option<Fronts> {
        if weights.least(a.len(), b.len()) > limit {
            return None;
        }
        let last_diagonal = b.len() as isize - a.len() as isize;
        let mut found = Fronts { weights, fronts: Vec::new(), rows: Vec::new(), last_diagonal };
        let mut matches_left = MATCHES_PER_SYMBOL * (a.len() + b.len());
        for cost in 0..=limit {
            let (spent, spare) =
                ((cost / weights.gap) as isize, ((limit - cost) / weights.gap) as isize);
            let (first, last) =
                ((-spent).max(last_diagonal - spare), spent.min(last_diagonal + spare));
            let (sources, start) = (found.sources(cost), found.rows.len());
            for diagonal in first..=last {
                let [x, y, z] = found.arrivals(sources, diagonal);
                let row = if cost == 0 { 0 } else { x.max(y).max(z) };
                let rests = a.get(row as usize..).zip(b.get((row + diagonal) as usize..));
                let run = rests.map(|(a, b)| common_prefix(a, b));
                matches_left = matches_left.checked_sub(run.unwrap_or(0))?;
                found.rows.push(run.map_or(UNREACHED, |run| row + run as isize));
            }
            let front = Front { first, start, end: found.rows.len() };
            found.fronts.push(front);
            if front.row(&found.rows, last_diagonal) == a.len() as isize {
                return Some(found);
            }
        }
        None
    }

    pub(super) fn cost(&self) -> u64 {
        self.fronts.len() as u64 - 1
    }

    /// Appends a cheapest script, last edit first.
    pub(super) fn trace(&self, edits: &mut Vec<Edit>) {
        let (mut cost, mut diagonal) = (self.cost(), self.last_diagonal);
        while cost > 0 {
            let [substituted, deleted, inserted] = self.arrivals(self.sources(cost), diagonal);
            let (op, row, weight);
            (op, row, diagonal, weight) = if substituted >= deleted.max(inserted) {
                (Op::Substitute, substituted - 1, diagonal, self.weights.substitute)
            } else if deleted >= inserted {
                (Op::Delete, deleted - 1, diagonal + 1, self.weights.gap)
            } else {
                (Op::Insert, inserted, diagonal - 1, self.weights.gap)
            };
            edits.push(Edit { op, a: row as usize, b: (row + diagonal) as usize });
            cost -= weight;
        }
    }

    /// The fronts from which a substitution and a gap lead to `cost`.
    fn sources(&self, cost: u64) -> [Front; 2] {
        let before = |weight| cost.checked_sub(weight).map(|cost| self.fronts[cost as usize]);
        let substitution =
            before(self.weights.substitute).filter(|_| self.weights != Weights::INDEL);
        [substitution.unwrap_or_default(), before(self.weights.gap).unwrap_or_default()]
    }

    /// The rows at which a substitution, a deletion and an insertion arrive on `diagonal`.
    #[inline(always)]
    fn arrivals(&self, [substitution, gap]: [Front; 2], diagonal: isize) -> [isize; 3] {
        [
            substitution.row(&self.rows, diagonal) + 1,
            gap.row(&self.rows, diagonal + 1) + 1,
            gap.row(&self.rows, diagonal - 1),
        ]
    }
}

/// The length of the longest common prefix.
#[inline(always)]
pub(super) fn common_prefix<T: Eq>(a: &[T], b: &[T]) -> usize {
    // Most runs are short, and in DNA of a length that no branch predicts.
    if size_of::<T>() <= size_of::<char>()
        && let (Some(x), Some(y)) = (a.first_chunk::<GLANCE>(), b.first_chunk::<GLANCE>())
    {
        let differs = u64::from_le_bytes(std::array::from_fn(|at| u8::from(x[at] != y[at])));
        if differs != 0 {
            return differs.trailing_zeros() as usize / 8;
        }
    } else if a.first() != b.first() {
        return 0;
    }
    let chunks = a.as_chunks::<RUN_CHUNK>().0.iter().zip(b.as_chunks::<RUN_CHUNK>().0);
    let whole = RUN_CHUNK * chunks.take_while(|(x, y)| x == y).count();
    whole + a[whole..].iter().zip(&b[whole..]).take_while(|(x, y)| x == y).count()
}

/// The length of the longest common suffix.
#[inline(always)]
pub(super) fn common_suffix<T: Eq>(a: &[T], b: &[T]) -> usize {
    let chunks =
        a.as_rchunks::<RUN_CHUNK>().1.iter().rev().zip(b.as_rchunks::<RUN_CHUNK>().1.iter().rev());
    let whole = RUN_CHUNK * chunks.take_while(|(x, y)| x == y).count();
    let rests = a[..a.len() - whole].iter().rev().zip(b[..b.len() - whole].iter().rev());
    whole + rests.take_while(|(x, y)| x == y).count()
}
