//! Sweeps only the part of the matrix that a cheap path can cross (Ukkonen 1985), strip by strip.
//!
//! Cells outside the band are taken to be reached by gaps. Every cost is thus that of a real path,
//! and is exact along the cheapest paths once the band holds them.

use super::weights::Weights;

/// How much the allowance grows after a band proves too narrow.
const GROWTH: u64 = 4;

/// A kernel that carries a row of the matrix down by several rows.
pub(super) trait Strips {
    type Saving: Copy + Default + Into<u64>;

    /// The rows in a strip. Only a strip under the top border may have fewer.
    fn height(&self) -> usize;

    /// Turns the horizontal savings above `rows` into those under them.
    fn advance(&mut self, rows: &[u32], columns: &[u32], savings: &mut [Self::Saving]);
}

#[derive(Clone, Copy)]
enum Band<'a> {
    /// The diagonals between the two corners, and this many on each side.
    Margin(usize),
    /// The cells from which a path can reach the goal at no more than this cost in all.
    Within(u64, &'a Row),
}

/// The costs of consecutive cells of a row, the first on the diagonal `first` (column less row).
struct Row {
    first: i64,
    costs: Vec<u64>,
}

impl Row {
    /// The last cell of the matrix, as a goal.
    fn corner(a: &[u32], b: &[u32]) -> Row {
        Row { first: b.len() as i64 - a.len() as i64, costs: vec![0] }
    }

    /// The cost on any diagonal, by gaps from the nearest cell. If the row holds what is left to
    /// pay from each of its cells, no path from that diagonal through the row pays less, since
    /// neighbours differ by at most a gap.
    fn cost(&self, diagonal: i64, gap: u64) -> u64 {
        let nearest = diagonal.clamp(self.first, self.first + self.costs.len() as i64 - 1);
        self.costs[(nearest - self.first) as usize] + gap * nearest.abs_diff(diagonal)
    }

    /// The same cells, seen from the last cell of the matrix, which is on diagonal `corner`.
    fn mirrored(mut self, corner: i64) -> Row {
        self.costs.reverse();
        Row { first: corner - (self.first + self.costs.len() as i64 - 1), costs: self.costs }
    }
}

/// A cell of a cheapest path, and what that path costs on each side of it.
pub(super) struct Cut {
    pub(super) row: usize,
    pub(super) column: usize,
    pub(super) before: u64,
    pub(super) after: u64,
}

/// The columns `left..=right` of the current row, and the cost at `left`.
struct Window<N> {
    gap: u64,
    left: usize,
    right: usize,
    left_cost: u64,
    /// From each column of the matrix to the next; 0 from `right` on.
    savings: Vec<N>,
}

impl<N: Copy + Default + Into<u64>> Window<N> {
    fn drop_left(&mut self) {
        self.left_cost = self.left_cost + self.gap - self.savings[self.left].into();
        self.left += 1;
    }

    /// Drops from both ends the cells that cannot reach `goal` within `limit`. Returns the last
    /// column of this row whose diagonal a path can still visit, or `None` if no cell is left.
    fn narrow(&mut self, row: usize, limit: u64, goal: &Row) -> Option<usize> {
        let gap = self.gap;
        let hopeless =
            |column: usize, cost: u64| cost + goal.cost(column as i64 - row as i64, gap) > limit;
        while hopeless(self.left, self.left_cost) {
            if self.left == self.right {
                return None;
            }
            self.drop_left();
        }
        let saved: u64 =
            self.savings[self.left..self.right].iter().map(|&saving| saving.into()).sum();
        let mut right_cost = self.left_cost + gap * (self.right - self.left) as u64 - saved;
        while hopeless(self.right, right_cost) {
            self.right -= 1;
            right_cost = right_cost + std::mem::take(&mut self.savings[self.right]).into() - gap;
        }
        let (mut reach, mut stride) = (0, (self.savings.len() + 1).next_power_of_two() / 2);
        while stride > 0 {
            if !hopeless(self.right + reach + stride, right_cost + gap * (reach + stride) as u64) {
                reach += stride;
            }
            stride /= 2;
        }
        Some(self.right + reach)
    }

    fn into_row(mut self, depth: usize) -> Row {
        let costs = Vec::with_capacity(self.right - self.left + 1);
        let mut row = Row { first: self.left as i64 - depth as i64, costs };
        row.costs.push(self.left_cost);
        while self.left < self.right {
            self.drop_left();
            row.costs.push(self.left_cost);
        }
        row
    }
}

/// What is known of a cost that is being searched for.
#[derive(Clone, Copy)]
enum Estimate {
    Exactly(u64),
    AtMost(u64),
}

/// Sweeps bands with one kernel. Callers make A the longer sequence, so that strips are full.
pub(super) struct Sweeper<K> {
    pub(super) strips: K,
    pub(super) weights: Weights,
    /// The margin of the first band tried.
    pub(super) margin: usize,
}

impl<K: Strips> Sweeper<K> {
    /// The least cost of turning `a` into `b`.
    pub(super) fn cost(&mut self, a: &[u32], b: &[u32]) -> u64 {
        let corner = Row::corner(a, b);
        match self.estimate(a, b) {
            Estimate::Exactly(cost) => cost,
            estimate => self.widen(a.len(), b.len(), estimate, |sweeper, limit| {
                let last = sweeper.sweep(a, b, Band::Within(limit, &corner))?;
                Some(last.cost(corner.first, sweeper.weights.gap)).filter(|&cost| cost <= limit)
            }),
        }
    }

    /// The leftmost cut of the middle row, given each sequence forwards and backwards. A band that
    /// succeeds holds all the cheapest paths, so the height of the strips, which depends on the
    /// CPU, does not change the choice.
    pub(super) fn cut(
        &mut self,
        [a, a_backwards]: [&[u32]; 2],
        [b, b_backwards]: [&[u32]; 2],
        cost: Option<u64>,
    ) -> Cut {
        let estimate = cost.map_or_else(|| self.estimate(a, b), Estimate::Exactly);
        let (row, corner, gap) = (a.len() / 2, Row::corner(a, b), self.weights.gap);
        self.widen(a.len(), b.len(), estimate, |sweeper, limit| {
            let above = sweeper.sweep(&a[..row], b, Band::Within(limit, &corner))?;
            // The upper half is a far tighter goal than the corner.
            let goal = above.mirrored(corner.first);
            let below = sweeper.sweep(
                &a_backwards[..a.len() - row],
                b_backwards,
                Band::Within(limit, &goal),
            )?;
            let cuts = (below.first..).zip(below.costs).map(|(diagonal, after)| {
                let column = (row as i64 + corner.first - diagonal) as usize;
                Cut { row, column, before: goal.cost(diagonal, gap), after }
            });
            let cheapest = cuts.min_by_key(|cut| (cut.before + cut.after, cut.column));
            cheapest.filter(|cut| cut.before + cut.after <= limit)
        })
    }

    /// The cheapest path in a narrow band: often the cheapest of all, and else a bound that spares
    /// the last widening from overshooting.
    fn estimate(&mut self, a: &[u32], b: &[u32]) -> Estimate {
        let width = a.len().abs_diff(b.len()) + 2 * self.margin;
        if GROWTH as usize * width > b.len() {
            return Estimate::AtMost(self.weights.most(a.len(), b.len()));
        }
        let last = self.sweep(a, b, Band::Margin(self.margin)).expect("a margin is never empty");
        let cost = last.cost(Row::corner(a, b).first, self.weights.gap);
        if cost <= self.weights.gap * width as u64 {
            Estimate::Exactly(cost)
        } else {
            Estimate::AtMost(cost)
        }
    }

    /// Calls `attempt` with ever higher limits on the cost until it succeeds.
    fn widen<T>(
        &mut self,
        a_len: usize,
        b_len: usize,
        estimate: Estimate,
        mut attempt: impl FnMut(&mut Self, u64) -> Option<T>,
    ) -> T {
        let (Estimate::Exactly(most) | Estimate::AtMost(most)) = estimate;
        if let Estimate::AtMost(_) = estimate {
            let least = self.weights.least(a_len, b_len);
            let mut allowance = GROWTH * (least + self.weights.gap * 2 * self.margin as u64);
            while allowance < most / GROWTH {
                if let Some(found) = attempt(self, allowance) {
                    return found;
                }
                allowance *= GROWTH;
            }
        }
        attempt(self, most).expect("a path of this cost is known")
    }

    /// The row under `a`, within the band; `None` once the band is empty.
    fn sweep(&mut self, a: &[u32], b: &[u32], band: Band) -> Option<Row> {
        let (gap, savings) = (self.weights.gap, vec![K::Saving::default(); b.len()]);
        let mut window = Window { gap, left: 0, right: 0, left_cost: 0, savings };
        let mut row = 0;
        for strip in a.rchunks(self.strips.height()).rev() {
            let reach = match band {
                Band::Within(limit, goal) => window.narrow(row, limit, goal)?,
                Band::Margin(margin) => {
                    let aim = (row + b.len()) as i64 - a.len() as i64;
                    while ((window.left + margin) as i64) < aim.min(row as i64) {
                        window.drop_left();
                    }
                    aim.max(row as i64) as usize + margin
                }
            };
            window.right = b.len().min(reach + strip.len());
            let columns = window.left..window.right;
            self.strips.advance(strip, &b[columns.clone()], &mut window.savings[columns]);
            window.left_cost += gap * strip.len() as u64;
            row += strip.len();
        }
        Some(window.into_row(row))
    }
}
