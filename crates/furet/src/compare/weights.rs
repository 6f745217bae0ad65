//! Any three costs, reduced to two symmetric weights.
//!
//! Insertions outnumber deletions by the difference of the lengths in every script, so only the
//! sum of their costs decides which script is cheapest. Both can then weigh the same, and A and B
//! can trade places.
//!
//! The matrix has a row for each symbol of A and a column for each symbol of B. Kernels store
//! *savings*: how much less than one gap a cell costs over its neighbour above (vertical) or to
//! the left (horizontal). A saving lies between 0 and two gaps, and is 0 along the borders.

use super::Error;
use crate::Costs;

/// Coprime, with `substitute` at most two gaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Weights {
    pub(super) gap: u64,
    pub(super) substitute: u64,
}

impl Weights {
    pub(super) const LEVENSHTEIN: Weights = Weights { gap: 1, substitute: 1 };
    /// A substitution is worth no more than two gaps, and scripts never hold one.
    pub(super) const INDEL: Weights = Weights { gap: 1, substitute: 2 };

    /// The weights that have the same cheapest scripts as `costs`.
    pub(super) fn reduce(costs: Costs, a_len: usize, b_len: usize) -> Result<Weights, Error> {
        let gap = doubled_gap(costs);
        // Leaves room to add the costs of a forward and a backward path, and to double them.
        if (a_len as u128 + b_len as u128) * u128::from(gap) >= 1 << 62 {
            return Err(Error::Overflow);
        }
        let substitute = 2 * u64::from(costs.substitute()).min(gap);
        let unit = gcd(gap, substitute);
        Ok(Weights { gap: gap / unit, substitute: substitute / unit })
    }

    /// What a script of weight `cost` costs under the `costs` that these weights came from.
    pub(super) fn restore(self, cost: u64, costs: Costs, a_len: usize, b_len: usize) -> u64 {
        let doubled = cost * (doubled_gap(costs) / self.gap);
        let surcharge = i64::from(costs.insert()) - i64::from(costs.delete());
        doubled.wrapping_add_signed(surcharge * (b_len as i64 - a_len as i64)) / 2
    }

    /// What a match saves over two gaps.
    pub(super) fn match_saving(self) -> u64 {
        2 * self.gap
    }

    /// What a substitution saves over two gaps.
    pub(super) fn substitute_saving(self) -> u64 {
        2 * self.gap - self.substitute
    }

    /// The cost of the gaps that make up for unequal lengths: no script is cheaper.
    pub(super) fn least(self, a_len: usize, b_len: usize) -> u64 {
        self.gap * a_len.abs_diff(b_len) as u64
    }

    /// The cost when nothing matches: no cheapest script is dearer.
    pub(super) fn most(self, a_len: usize, b_len: usize) -> u64 {
        self.least(a_len, b_len) + self.substitute * a_len.min(b_len) as u64
    }
}

fn doubled_gap(costs: Costs) -> u64 {
    u64::from(costs.insert()) + u64::from(costs.delete())
}

fn gcd(x: u64, y: u64) -> u64 {
    if y == 0 { x } else { gcd(y, x % y) }
}
