//! Suffix arrays and suffix trees, over bytes or any ordered symbol: tokens, genes, lines.
//!
//! ```
//! use furet::suffix::{SuffixArray, SuffixTree, longest_common_substring};
//!
//! let words: Vec<_> = "to be or not to be".split(' ').collect();
//! let array = SuffixArray::new(&words);
//! assert_eq!(array.find(&["to", "be"]), [4, 0]);
//! assert_eq!(array.longest_repeat(), Some((0..2, 4..6)));
//! assert_eq!(SuffixTree::ukkonen(&words).to_array().starts(), array.starts());
//! assert_eq!(longest_common_substring(b"xabcy", b"bcabc"), Some((1..4, 2..5)));
//! ```
//!
//! Positions count symbols from 0. Symbols are ranked once, in O(n log σ); every construction then
//! takes linear time whatever the alphabet. These structures borrow their text and take several
//! words a symbol.

mod array;
mod draft;
mod mccreight;
pub(crate) mod sort;
pub(crate) mod step;
#[cfg(test)]
mod tests;
mod tree;
mod ukkonen;

use std::ops::Range;

pub use array::SuffixArray;
pub use tree::{Node, SuffixTree};

/// Where a longest run of symbols that both texts hold is, in `a` and in `b`; the smallest in the
/// symbols' order if several are as long. `None` if they share no symbol.
pub fn longest_common_substring<T: Ord>(a: &[T], b: &[T]) -> Option<(Range<usize>, Range<usize>)> {
    // The separator occurs once, so no common prefix runs over it.
    let joined: Vec<_> = a.iter().map(Some).chain([None]).chain(b.iter().map(Some)).collect();
    let (in_a, in_b) = SuffixArray::new(&joined)
        .longest_shared(|one, other| (one < a.len()) != (other < a.len()))?;
    Some((in_a, in_b.start - a.len() - 1..in_b.end - a.len() - 1))
}
