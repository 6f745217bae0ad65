//! Ordering the hits of exact engines that read forwards, and so find them in order of their ends,
//! or in none.

use std::ops::Range;

use super::Hits;
use super::succinct::{Kept, Memos};
use crate::matches::Match;

#[derive(Default)]
pub(crate) struct ForwardBuffers {
    /// The automaton's state, or the rolling hash, at each position of a piece.
    pub states: Vec<u32>,
    pub hashes: Vec<u64>,
    pub memos: Memos,
    pub kept: Kept,
    /// For sorting.
    slots: Vec<u32>,
    unsorted: Vec<Match>,
}

impl ForwardBuffers {
    /// Appends to `hits`, in order, those that `find` gives in any order. `find` is called for a
    /// piece of `starts` at a time, with a text that ends where the last of its hits could.
    /// `longest` is the length of the longest pattern.
    pub(super) fn scan_in_order(
        &mut self,
        text: &[u8],
        starts: Range<usize>,
        longest: usize,
        hits: &mut Hits,
        find: impl Fn(&[u8], Range<usize>, &mut ForwardBuffers, &mut Hits),
    ) {
        // Long enough that the overlap of two pieces, and of the lanes in one, costs little.
        let piece = (64 << 10).max(4 * longest).max((256 * longest).min(1 << 20));
        for from in starts.clone().step_by(piece) {
            let (to, first) = (starts.end.min(from + piece), hits.list.len());
            let end = text.len().min(to + longest.saturating_sub(1));
            find(&text[..end], from..to, self, hits);
            if hits.is_full() {
                return;
            }
            let found = &mut hits.list[first..];
            if 16 * found.len() > to - from && !found.is_sorted() {
                self.sort_by_start(found, from..to);
                found.chunk_by_mut(|a, b| a.start == b.start).for_each(<[Match]>::sort_unstable);
            }
            hits.sort_from(first);
        }
    }

    /// A counting sort, which is stable: hits that came in order of their ends stay so at each start.
    fn sort_by_start(&mut self, found: &mut [Match], starts: Range<usize>) {
        self.slots.clear();
        self.slots.resize(starts.len(), 0);
        found.iter().for_each(|hit| self.slots[hit.start - starts.start] += 1);
        self.slots.iter_mut().fold(0, |sum, slot| sum + std::mem::replace(slot, sum));
        self.unsorted.clear();
        self.unsorted.extend_from_slice(found);
        for &hit in &self.unsorted {
            let slot = &mut self.slots[hit.start - starts.start];
            found[*slot as usize] = hit;
            *slot += 1;
        }
    }
}
