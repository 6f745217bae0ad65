//! The offsets of a block at which a match may start.

use std::ops::Range;

use crate::engine::regex::dfa::QueryId;

/// A set of offsets.
#[derive(Default)]
pub(crate) struct Offsets {
    range: Range<usize>,
    /// A bit for each offset of `range`. Empty while the set is.
    words: Vec<u64>,
}

impl Offsets {
    /// Empties the set. Offsets outside `range` will be ignored.
    pub(crate) fn reset(&mut self, range: Range<usize>) {
        self.range = range;
        self.words.clear();
    }

    #[inline]
    fn words(&mut self) -> &mut [u64] {
        if self.words.is_empty() {
            self.words.resize(self.range.len() / 64 + 2, 0);
        }
        &mut self.words
    }

    /// Adds `first + i` for each bit i of `mask`.
    #[inline(always)]
    pub(crate) fn insert_mask(&mut self, first: usize, mask: u64) {
        let below = self.range.start.saturating_sub(first);
        if mask != 0 && below < 64 && first < self.range.end {
            let (place, mask) = (first + below - self.range.start, mask >> below);
            let words = self.words();
            words[place / 64] |= mask << (place % 64);
            words[place / 64 + 1] |= mask >> 1 >> (63 - place % 64);
        }
    }

    /// The same for consecutive masks. `first` is a multiple of 64 past the start of the range.
    #[inline(always)]
    pub(crate) fn insert_masks(&mut self, first: usize, masks: &[u64]) {
        let index = (first - self.range.start) / 64;
        self.words()[index..].iter_mut().zip(masks).for_each(|(word, mask)| *word |= mask);
    }

    #[inline]
    pub(crate) fn insert(&mut self, offsets: Range<usize>) {
        let end = offsets.end.min(self.range.end);
        let mut first = offsets.start.max(self.range.start);
        while first < end {
            self.insert_mask(first, crate::simd::low_bits(end - first));
            first += 64;
        }
    }

    /// The least member from `from` on, or `usize::MAX`.
    #[inline(always)]
    pub(crate) fn next(&self, from: usize) -> usize {
        let place = from.saturating_sub(self.range.start);
        let Some(&word) = self.words.get(place / 64) else { return usize::MAX };
        let found = match word >> (place % 64) {
            0 => {
                let later = &self.words[place / 64 + 1..];
                let Some(index) = later.iter().position(|&word| word != 0) else {
                    return usize::MAX;
                };
                (place / 64 + 1 + index) * 64 + later[index].trailing_zeros() as usize
            }
            rest => place + rest.trailing_zeros() as usize,
        };
        if found < self.range.len() { self.range.start + found } else { usize::MAX }
    }

    #[inline]
    pub(crate) fn contains(&self, at: usize) -> bool {
        let place = at.wrapping_sub(self.range.start);
        place < self.range.len()
            && self.words.get(place / 64).is_some_and(|word| word >> (place % 64) & 1 != 0)
    }

    /// The greatest member under `end`.
    pub(crate) fn previous(&self, end: usize) -> Option<usize> {
        let place = end.min(self.range.end).checked_sub(self.range.start + 1)?;
        let own = self.words.get(place / 64)? & crate::simd::low_bits(place % 64 + 1);
        let earlier = self.words[..place / 64].iter().copied().enumerate().rev();
        let (index, word) =
            [(place / 64, own)].into_iter().chain(earlier).find(|word| word.1 != 0)?;
        Some(self.range.start + index * 64 + word.ilog2() as usize)
    }
}

/// A match, or a query that may find one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Candidate {
    pub start: usize,
    pub lead: Lead,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lead {
    Match { end: usize, id: u32 },
    Query(QueryId),
}

/// Candidates in bounded memory. When there are too many, those that start last are dropped, and
/// `starts` shrinks to what the list still answers for.
#[derive(Default)]
pub(crate) struct CandidateList {
    pub items: Vec<Candidate>,
    pub starts: Range<usize>,
    most: usize,
}

impl CandidateList {
    pub(crate) fn reset(&mut self, starts: Range<usize>, most: usize) {
        self.items.clear();
        (self.starts, self.most) = (starts, most);
    }

    #[inline]
    pub(crate) fn push(&mut self, start: usize, lead: Lead) {
        if self.starts.contains(&start) {
            self.items.push(Candidate { start, lead });
            if self.items.len() > self.most {
                self.halve();
            }
        }
    }

    #[cold]
    fn halve(&mut self) {
        self.sort();
        if let Some(middle) = self.items.get(self.most / 2) {
            self.starts.end = middle.start.max(self.items[0].start + 1);
        }
        self.items.truncate(self.items.partition_point(|item| item.start < self.starts.end));
        // One start may have more candidates than the list was meant to hold.
        self.most = self.most.max(2 * self.items.len());
    }

    pub(crate) fn sort(&mut self) {
        if !self.items.is_sorted_by(|a, b| a < b) {
            self.items.sort_unstable();
            self.items.dedup();
        }
    }
}

/// Every match that starts in `list.starts` starts at one of these.
#[derive(Default)]
pub(crate) struct Candidates {
    /// Where `query` may match.
    pub offsets: Offsets,
    pub query: QueryId,
    /// In order.
    pub list: CandidateList,
}
