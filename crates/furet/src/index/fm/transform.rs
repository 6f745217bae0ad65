//! From a suffix array to the wavelet tree of its Burrows-Wheeler transform.

use super::digits::{Digits, Draft, places_of, planes_of};
use super::shape::{END, Node};
use crate::simd::{low_bits, prefetch, set_bits};
use crate::suffix::sort::Position;

/// So many rows go down the tree together, and stay in the cache.
const CHUNK: usize = 8192;
const AHEAD: usize = 64;

/// `starts` is the suffix array of `keys`, and the `nodes` have `length` digits in all.
///
/// Reading the symbols apart from placing them keeps the cache misses of the first clear of the
/// mispredictions of the second.
pub(super) fn digits<P: Position>(
    keys: &[u8],
    starts: &[P],
    nodes: &[Node],
    length: usize,
) -> Digits {
    let before =
        |start: usize| keys.get(start.wrapping_sub(1)).map_or(END as u16, |&key| key.into());
    let mut tree = Tree {
        nodes,
        draft: Draft::new(length),
        ends: nodes.iter().map(|node| node.start).collect(),
        waiting: vec![Vec::new(); nodes.len()],
    };
    tree.waiting[0].push(before(keys.len()));
    tree.deal();
    for (index, chunk) in starts.chunks(CHUNK).enumerate() {
        let ahead = starts.get(index * CHUNK + AHEAD..).unwrap_or_default();
        tree.waiting[0].extend(chunk.iter().enumerate().map(|(row, start)| {
            prefetch(keys, ahead.get(row).map_or(0, |ahead| ahead.get()));
            before(start.get())
        }));
        tree.deal();
    }
    tree.draft.finish()
}

struct Tree<'a> {
    nodes: &'a [Node],
    draft: Draft,
    /// By node, where its next digit goes, and the symbols that it has yet to place.
    ends: Vec<usize>,
    waiting: Vec<Vec<u16>>,
}

impl Tree<'_> {
    /// Places every waiting symbol in its node and all those below. Parents come first.
    fn deal(&mut self) {
        for (index, node) in self.nodes.iter().enumerate() {
            let mut symbols = std::mem::take(&mut self.waiting[index]);
            for group in symbols.chunks(64) {
                let mut digits = [0; 64];
                for (digit, &symbol) in digits.iter_mut().zip(group) {
                    *digit = node.digits[usize::from(symbol)];
                }
                let planes = planes_of(&digits);
                self.draft.set(self.ends[index], planes);
                self.ends[index] += group.len();
                for (digit, branch) in node.branches.iter().enumerate() {
                    if branch.next != 0 {
                        let places = places_of(planes, digit) & low_bits(group.len());
                        self.waiting[branch.next].extend(set_bits(places).map(|at| group[at]));
                    }
                }
            }
            symbols.clear();
            self.waiting[index] = symbols;
        }
    }
}
