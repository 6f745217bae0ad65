//! A strip of the matrix under any weights, an anti-diagonal at a time.
//!
//! The cells of an anti-diagonal are independent, and savings are bounded by the weights whatever
//! the lengths, so the compiler turns the inner loop into vectors of narrow lanes.

use std::ops::Sub;

use super::band::Strips;
use super::weights::Weights;
use crate::simd::{Level, dispatch};

/// Long enough to amortise starting a loop, short enough to hug a narrow band.
const HEIGHT: usize = 512;

pub(super) struct WeightedStrips<N> {
    level: Level,
    match_saving: N,
    substitute_saving: N,
}

impl<N: TryFrom<u64>> WeightedStrips<N> {
    /// `None` if `N` cannot hold the savings.
    pub(super) fn new(level: Level, weights: Weights) -> Option<Self> {
        let match_saving = weights.match_saving().try_into().ok()?;
        let substitute_saving = weights.substitute_saving().try_into().ok()?;
        Some(WeightedStrips { level, match_saving, substitute_saving })
    }
}

impl<N: Copy + Default + Ord + Sub<Output = N> + Into<u64>> Strips for WeightedStrips<N> {
    type Saving = N;

    fn height(&self) -> usize {
        HEIGHT
    }

    fn advance(&mut self, rows: &[u32], columns: &[u32], savings: &mut [N]) {
        // Rows are stored bottom first, to run the same way as the columns of an anti-diagonal.
        let upwards: Vec<u32> = rows.iter().rev().copied().collect();
        let mut verticals = [N::default(); HEIGHT];
        let diagonals = [self.match_saving, self.substitute_saving];
        dispatch!(self.level, _simd => {
            for step in 1..rows.len() + columns.len() {
                let (row, column) = (rows.len().saturating_sub(step), step.saturating_sub(rows.len()));
                let (verticals, horizontals) = (&mut verticals[row..], &mut savings[column..]);
                fill(&upwards[row..], &columns[column..], verticals, horizontals, diagonals);
            }
        });
    }
}

#[inline(always)]
fn fill<N: Copy + Ord + Sub<Output = N>>(
    rows: &[u32],
    columns: &[u32],
    verticals: &mut [N],
    horizontals: &mut [N],
    [matched, substituted]: [N; 2],
) {
    for ((x, y), (vertical, horizontal)) in
        rows.iter().zip(columns).zip(verticals.iter_mut().zip(horizontals))
    {
        let best = if x == y { matched } else { substituted }.max(*vertical).max(*horizontal);
        (*vertical, *horizontal) = (best - *horizontal, best - *vertical);
    }
}
