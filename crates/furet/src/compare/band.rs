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
enum Band {
    /// The diagonals between the two corners, and this many on each side.
    Margin(usize),
    /// The cells of the paths that cost at most this.
    Within(u64),
}

/// The costs of consecutive cells of a row.
pub(super) struct Row {
    pub(super) first: usize,
    pub(super) costs: Vec<u64>,
}

impl Row {
    pub(super) fn cost(&self, column: usize) -> Option<u64> {
        self.costs.get(column.checked_sub(self.first)?).copied()
    }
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

    /// Drops from both ends the cells that cannot finish within `limit`, given the column `aim`
    /// where the last cell's diagonal crosses this row. Returns the rightmost column of this row
    /// whose diagonal such a path can still visit, or `None` if no cell is left.
    fn narrow(&mut self, aim: i64, limit: u64) -> Option<usize> {
        let gap = self.gap;
        let hopeless = |column: usize, cost: u64| cost + gap * aim.abs_diff(column as i64) > limit;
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
        let spare_gaps = ((limit - right_cost) / gap) as i64;
        Some(((spare_gaps + self.right as i64 + aim) / 2) as usize)
    }

    fn into_row(mut self) -> Row {
        let mut row =
            Row { first: self.left, costs: Vec::with_capacity(self.right - self.left + 1) };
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
pub(super) enum Estimate {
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
        match self.estimate(a, b) {
            Estimate::Exactly(cost) => cost,
            estimate => self.widen(a.len(), b.len(), estimate, |sweeper, limit| {
                sweeper.row(a, b, a.len(), limit)?.cost(b.len()).filter(|&cost| cost <= limit)
            }),
        }
    }

    /// The cheapest path in a narrow band: often the cheapest of all, and else a bound that spares
    /// the last widening from overshooting.
    pub(super) fn estimate(&mut self, a: &[u32], b: &[u32]) -> Estimate {
        let width = a.len().abs_diff(b.len()) + 2 * self.margin;
        if GROWTH as usize * width > b.len() {
            return Estimate::AtMost(self.weights.most(a.len(), b.len()));
        }
        let row = self.sweep(a, b, a.len(), Band::Margin(self.margin));
        let cost = row.and_then(|row| row.cost(b.len())).expect("a margin holds both corners");
        if cost <= self.weights.gap * width as u64 {
            Estimate::Exactly(cost)
        } else {
            Estimate::AtMost(cost)
        }
    }

    /// Calls `attempt` with ever higher limits on the cost until it succeeds.
    pub(super) fn widen<T>(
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

    /// The row under the first `depth` symbols of `a`, where paths that cost at most `limit` from
    /// corner to corner may cross it; `None` once it is clear that there are none.
    pub(super) fn row(&mut self, a: &[u32], b: &[u32], depth: usize, limit: u64) -> Option<Row> {
        self.sweep(a, b, depth, Band::Within(limit))
    }

    fn sweep(&mut self, a: &[u32], b: &[u32], depth: usize, band: Band) -> Option<Row> {
        let (gap, savings) = (self.weights.gap, vec![K::Saving::default(); b.len()]);
        let mut window = Window { gap, left: 0, right: 0, left_cost: 0, savings };
        let mut row = 0;
        for strip in a[..depth].rchunks(self.strips.height()).rev() {
            let aim = (row + b.len()) as i64 - a.len() as i64;
            let reach = match band {
                Band::Within(limit) => window.narrow(aim, limit)?,
                Band::Margin(margin) => {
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
        Some(window.into_row())
    }
}
