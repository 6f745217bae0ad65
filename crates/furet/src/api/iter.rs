//! The matches of a slice, found as they are asked for.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use crate::search::scan::{Buffers, Cursor, Scratch};
use crate::{Match, Searcher};

/// The iterator of [`Searcher::find_iter`].
pub struct FindIter<'s, 't> {
    searcher: &'s Searcher,
    text: &'t [u8],
    /// The starts left of one literal in a short text, which needs no `batches`.
    mask: u128,
    /// The ranks in the current batch that are left.
    ranks: Range<usize>,
    batches: Option<Scratch>,
}

impl<'s, 't> FindIter<'s, 't> {
    #[inline]
    pub(crate) fn new(searcher: &'s Searcher, text: &'t [u8]) -> Self {
        let (mask, batches) = match searcher.mask(text) {
            Some(mask) => (mask, None),
            None => (0, Some(start(searcher, text))),
        };
        FindIter { searcher, text, mask, ranks: 0..0, batches }
    }
}

fn start(searcher: &Searcher, text: &[u8]) -> Scratch {
    let mut scratch = Scratch::take();
    scratch.cursor = Cursor::eager(0..text.len());
    scratch.selector.restart(searcher.select, searcher.options.has_indels());
    scratch
}

/// Finds the next batch and gives its length, which is 0 only at the end.
fn refill(searcher: &Searcher, text: &[u8], buffers: &mut Buffers) -> usize {
    let mut cursor = buffers.cursor.clone();
    let mut length = 0;
    while length == 0 && searcher.advance(text, &mut cursor, searcher.need(), buffers) {
        buffers.selector.filter(&mut buffers.hits.list);
        length = buffers.hits.list.len();
    }
    if length == 0 {
        buffers.hits.list.clear();
        buffers.selector.finish(&mut buffers.hits.list);
        length = buffers.hits.list.len();
    }
    buffers.cursor = cursor;
    length
}

impl Iterator for FindIter<'_, '_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        let Some(batches) = &mut self.batches else {
            let start = (self.mask != 0).then(|| self.mask.trailing_zeros() as usize)?;
            self.mask &= self.mask - 1;
            return Some(Match::exact(start, start + self.searcher.short.as_ref()?.length(), 0));
        };
        if self.ranks.is_empty() {
            self.ranks = 0..refill(self.searcher, self.text, batches);
        }
        batches.hits.list.get(self.ranks.next()?).copied()
    }
}

impl FusedIterator for FindIter<'_, '_> {}

impl fmt::Debug for FindIter<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FindIter").field("searcher", self.searcher).finish_non_exhaustive()
    }
}
