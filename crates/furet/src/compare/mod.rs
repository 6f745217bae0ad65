//! Edit distances, edit scripts and longest common subsequences of two slices.
//!
//! ```
//! use furet::compare;
//!
//! assert_eq!(compare::levenshtein(b"COMPUTER", b"ORDINATEUR"), 7);
//! assert_eq!(compare::lcs(b"COMPUTER", b"ORDINATEUR"), b"OTER");
//! ```
//!
//! A symbol is anything `Eq + Hash`: a byte, a character, a word, a line.
//!
//! ```
//! let old: Vec<&str> = "the cat sat on the mat".split(' ').collect();
//! let new: Vec<&str> = "the dog sat on the old mat".split(' ').collect();
//! assert_eq!(furet::compare::levenshtein(&old, &new), 2);
//! ```
//!
//! Every answer is exact. Memory is linear in the lengths, and time is at most proportional to the
//! longer length times the number of edits. Distances allocate nothing when either slice has at
//! most 64 symbols.

mod alphabet;
mod band;
mod bit_strips;
pub(crate) mod costs;
mod diagonals;
mod hirschberg;
pub(crate) mod recurrence;
mod small;
pub(crate) mod solver;
#[cfg(test)]
mod tests;
mod weighted_strips;
mod weights;

use std::hash::Hash;

use crate::Costs;
use solver::Solver;
use weights::Weights;

/// Which edits are allowed, and at what cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// Insertions, deletions and substitutions, at 1 each.
    #[default]
    Levenshtein,
    /// Insertions and deletions, at 1 each.
    Indel,
    /// Substitutions, at 1 each. The lengths must be equal.
    Hamming,
    /// Insertions, deletions and substitutions, each at its own cost.
    Weighted(Costs),
}

/// Why two slices cannot be compared.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// [`Metric::Hamming`] was given slices of different lengths.
    #[non_exhaustive]
    UnequalLengths {
        /// The length of A.
        a: usize,
        /// The length of B.
        b: usize,
    },
    /// The two lengths together, times the costs of an insertion and a deletion together, reach
    /// 2⁶². No costs do so under 500 million symbols.
    Overflow,
}

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Error::UnequalLengths { a, b } => write!(
                f,
                "the Hamming distance needs equal lengths, but A has {a} symbols and B has {b}"
            ),
            Error::Overflow => f.write_str(
                "these costs are too large for inputs this long: their sums could overflow 64 bits",
            ),
        }
    }
}

impl std::error::Error for Error {}

/// What an [`Edit`] does. No other kind will be added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Puts `B[b]` before `A[a]`, or at the end if `a` is the length of A.
    Insert,
    /// Removes `A[a]`.
    Delete,
    /// Replaces `A[a]` with `B[b]`.
    Substitute,
}

/// One step of a [`Script`]. The steps before it have turned `A[..a]` into `B[..b]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Edit {
    /// What is done.
    pub op: Op,
    /// The position in A, from 0.
    pub a: usize,
    /// The position in B, from 0.
    pub b: usize,
}

/// A cheapest way to turn A into B.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Script {
    /// The cost of all the edits.
    pub distance: u64,
    /// The edits, from left to right. The symbols between them are kept.
    pub edits: Vec<Edit>,
}

/// The fewest insertions, deletions and substitutions that turn `a` into `b`.
///
/// ```
/// let (a, b): (Vec<char>, Vec<char>) = ("élève".chars().collect(), "eleves".chars().collect());
/// assert_eq!(furet::compare::levenshtein(&a, &b), 3);
/// ```
pub fn levenshtein<T: Eq + Hash>(a: &[T], b: &[T]) -> usize {
    Solver::new(Weights::LEVENSHTEIN).cost(a, b) as usize
}

/// The least cost of turning `a` into `b`.
///
/// ```
/// use furet::Costs;
/// use furet::compare::{Metric, distance};
///
/// assert_eq!(distance(b"COMPUTER", b"ORDINATEUR", Metric::Indel)?, 10);
/// assert_eq!(distance(b"cat", b"cuts", Metric::Weighted(Costs::new(5, 1, 2)?))?, 7);
/// assert!(distance(b"cat", b"cuts", Metric::Hamming).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// See [`Error`]. [`Metric::Levenshtein`] and [`Metric::Indel`] never fail.
pub fn distance<T: Eq + Hash>(a: &[T], b: &[T], metric: Metric) -> Result<u64, Error> {
    Ok(match metric {
        Metric::Levenshtein => Solver::new(Weights::LEVENSHTEIN).cost(a, b),
        Metric::Indel => Solver::new(Weights::INDEL).cost(a, b),
        Metric::Hamming => mismatches(a, b)?.count() as u64,
        Metric::Weighted(costs) => {
            let weights = Weights::reduce(costs, a.len(), b.len())?;
            weights.restore(Solver::new(weights).cost(a, b), costs, a.len(), b.len())
        }
    })
}

/// The edits that turn `a` into `b` at the least cost.
///
/// Among equally cheap scripts, the choice is the same on every CPU, but may change between
/// versions of this crate.
///
/// ```
/// use furet::compare::{Metric, Op, script};
///
/// let script = script(b"kitten", b"sitting", Metric::Levenshtein)?;
/// let edits: Vec<_> = script.edits.iter().map(|edit| (edit.op, edit.a, edit.b)).collect();
/// assert_eq!(edits, [(Op::Substitute, 0, 0), (Op::Substitute, 4, 4), (Op::Insert, 6, 6)]);
/// assert_eq!(script.distance, 3);
/// # Ok::<(), furet::compare::Error>(())
/// ```
///
/// # Errors
/// As [`distance`].
pub fn script<T: Eq + Hash>(a: &[T], b: &[T], metric: Metric) -> Result<Script, Error> {
    let edits = match metric {
        Metric::Levenshtein => Solver::new(Weights::LEVENSHTEIN).edits(a, b),
        Metric::Indel => Solver::new(Weights::INDEL).edits(a, b),
        Metric::Hamming => {
            mismatches(a, b)?.map(|at| Edit { op: Op::Substitute, a: at, b: at }).collect()
        }
        Metric::Weighted(costs) => {
            Solver::new(Weights::reduce(costs, a.len(), b.len())?).edits(a, b)
        }
    };
    let costs = if let Metric::Weighted(costs) = metric { costs } else { Costs::default() };
    let price = |edit: &Edit| match edit.op {
        Op::Insert => costs.insert(),
        Op::Delete => costs.delete(),
        Op::Substitute => costs.substitute(),
    };
    Ok(Script { distance: edits.iter().map(price).map(u64::from).sum(), edits })
}

/// The length of a longest common subsequence.
///
/// ```
/// assert_eq!(furet::compare::lcs_length(b"COMPUTER", b"ORDINATEUR"), 4);
/// ```
pub fn lcs_length<T: Eq + Hash>(a: &[T], b: &[T]) -> usize {
    (a.len() + b.len() - Solver::new(Weights::INDEL).cost(a, b) as usize) / 2
}

/// A longest common subsequence: the symbols of `a` that the [`Metric::Indel`] script keeps.
///
/// ```
/// assert_eq!(furet::compare::lcs(&[1, 2, 3, 4], &[2, 4, 5]), [2, 4]);
/// ```
pub fn lcs<T: Eq + Hash + Clone>(a: &[T], b: &[T]) -> Vec<T> {
    let mut kept = Vec::new();
    let mut next = 0;
    for edit in Solver::new(Weights::INDEL).edits(a, b) {
        if edit.op == Op::Delete {
            kept.extend_from_slice(&a[next..edit.a]);
            next = edit.a + 1;
        }
    }
    kept.extend_from_slice(&a[next..]);
    kept
}

fn mismatches<T: Eq>(a: &[T], b: &[T]) -> Result<impl Iterator<Item = usize>, Error> {
    if a.len() != b.len() {
        return Err(Error::UnequalLengths { a: a.len(), b: b.len() });
    }
    Ok(a.iter().zip(b).enumerate().filter(|(_, (x, y))| x != y).map(|(at, _)| at))
}
