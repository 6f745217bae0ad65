//! Exact engines that read forwards, and so find occurrences in order of their ends, or in none.

use std::fmt;
use std::ops::Range;

use crate::Match;
use crate::engine::hits::Hits;
use crate::engine::succinct::{Kept, Memos};

#[derive(Default)]
pub(crate) struct Scratch {
    /// For each position of a piece.
    pub states: Vec<u32>,
    pub hashes: Vec<u64>,
    pub memos: Memos,
    pub kept: Kept,
    /// For sorting.
    places: Vec<u32>,
    unsorted: Vec<Match>,
}

impl Scratch {
    /// A counting sort, which is stable: what came in order of ends is then all but in order.
    fn sort_by_start(&mut self, found: &mut [Match], starts: Range<usize>) {
        self.places.clear();
        self.places.resize(starts.len(), 0);
        found.iter().for_each(|hit| self.places[hit.start - starts.start] += 1);
        self.places.iter_mut().fold(0, |sum, place| sum + std::mem::replace(place, sum));
        self.unsorted.clear();
        self.unsorted.extend_from_slice(found);
        for &hit in &self.unsorted {
            let place = &mut self.places[hit.start - starts.start];
            found[*place as usize] = hit;
            *place += 1;
        }
    }
}

pub(crate) trait Matcher: Send + Sync {
    /// The length of the longest pattern.
    fn longest(&self) -> usize;

    /// Appends, in any order, the occurrences that start in `starts`; `text` ends where the last of
    /// them could. An empty pattern is never reported.
    fn find(&self, text: &[u8], starts: Range<usize>, scratch: &mut Scratch, hits: &mut Hits);

    fn describe(&self) -> String;
}

impl dyn Matcher {
    /// Appends, in order, the occurrences that start in `starts`.
    pub(crate) fn scan(
        &self,
        text: &[u8],
        starts: Range<usize>,
        scratch: &mut Scratch,
        hits: &mut Hits,
    ) {
        // Long enough that the overlap of two pieces, and of the lanes in one, costs little.
        let longest = self.longest();
        let piece = (64 << 10).max(4 * longest).max((256 * longest).min(1 << 20));
        for from in starts.clone().step_by(piece) {
            let (to, first) = (starts.end.min(from + piece), hits.list.len());
            let end = text.len().min(to + longest.saturating_sub(1));
            self.find(&text[..end], from..to, scratch, hits);
            if hits.is_full() {
                return;
            }
            let found = &mut hits.list[first..];
            if 16 * found.len() > to - from && !found.is_sorted() {
                scratch.sort_by_start(found, from..to);
            }
            hits.sort_from(first);
        }
    }
}

impl fmt::Debug for dyn Matcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe())
    }
}
