//! The matches of a slice, found as they are asked for.

use std::fmt;
use std::iter::FusedIterator;

use crate::scan::{Cursor, Scratch};
use crate::select::Selector;
use crate::{Match, Searcher};

/// The iterator of [`Searcher::find_iter`].
pub struct FindIter<'s, 't> {
    searcher: &'s Searcher,
    text: &'t [u8],
    /// The starts left of one literal in a short text, which needs no `batches`.
    mask: u128,
    batches: Option<Batches>,
}

struct Batches {
    scratch: Scratch,
    given: usize,
    cursor: Cursor,
    selector: Selector,
}

impl<'s, 't> FindIter<'s, 't> {
    #[inline]
    pub(crate) fn new(searcher: &'s Searcher, text: &'t [u8]) -> Self {
        if let Some(mask) = searcher.mask(text) {
            return FindIter { searcher, text, mask, batches: None };
        }
        let mut scratch = Scratch::take();
        scratch.hits.list.clear();
        let batches = Batches {
            scratch,
            given: 0,
            cursor: Cursor::new(0..text.len()),
            selector: searcher.selector(),
        };
        FindIter { searcher, text, mask: 0, batches: Some(batches) }
    }
}

impl Batches {
    /// False once the text has no match left.
    fn refill(&mut self, searcher: &Searcher, text: &[u8]) -> bool {
        while searcher.advance(text, &mut self.cursor, searcher.need(), &mut self.scratch) {
            self.selector.filter(&mut self.scratch.hits.list);
            self.given = 0;
            if !self.scratch.hits.list.is_empty() {
                return true;
            }
        }
        false
    }
}

impl Iterator for FindIter<'_, '_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        let Some(batches) = &mut self.batches else {
            let start = (self.mask != 0).then(|| self.mask.trailing_zeros() as usize)?;
            self.mask &= self.mask - 1;
            return Some(Match::exact(start, start + self.searcher.engine.span(), 0));
        };
        if batches.given == batches.scratch.hits.list.len()
            && !batches.refill(self.searcher, self.text)
        {
            return None;
        }
        batches.given += 1;
        Some(batches.scratch.hits.list[batches.given - 1])
    }
}

impl FusedIterator for FindIter<'_, '_> {}

impl fmt::Debug for FindIter<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FindIter").field("searcher", self.searcher).finish_non_exhaustive()
    }
}
