//! Line numbers, counted by the threads that search.
//!
//! Each thread counts the newlines of its block first of all, and enters them in the input's
//! [`Ledger`]. By the time it has searched the block, the earlier blocks are nearly always entered
//! too, so it knows where its own starts and can format its results. It never waits for them: if one
//! is missing, formatting is left to the thread that takes the results in order.

use std::cell::Cell;
use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use furet::Alphabet;
use furet::unstable::io::{Census, count_symbols};

const PAGE: usize = 4096;

/// The characters of a text, or the bytes of anything else.
#[inline]
pub(crate) fn symbol_count(alphabet: Alphabet, text: &[u8]) -> usize {
    if alphabet == Alphabet::Text { count_symbols(text) } else { text.len() }
}

/// The newlines of a text, and its symbols after the last one.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    pub lines: usize,
    pub columns: usize,
}

impl Extent {
    /// The extent of this text followed by the `next`.
    fn then(self, next: Extent) -> Extent {
        let columns = next.columns + if next.lines == 0 { self.columns } else { 0 };
        Extent { lines: self.lines + next.lines, columns }
    }
}

/// The extents of an input's blocks, which threads enter in any order.
#[derive(Default)]
pub(crate) struct Ledger(Mutex<Entries>);

#[derive(Default)]
struct Entries {
    /// The number of blocks consumed, and their extent together.
    consumed: (usize, Extent),
    /// Those of the next blocks.
    ahead: VecDeque<Option<Extent>>,
}

impl Ledger {
    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn enter(&self, block: usize, extent: Extent) {
        let mut entries = self.entries();
        let slot = block - entries.consumed.0;
        if entries.ahead.len() <= slot {
            entries.ahead.resize(slot + 1, None);
        }
        entries.ahead[slot] = Some(extent);
    }

    /// The extent of all that comes before this block, if it has all been entered.
    pub(crate) fn before(&self, block: usize) -> Option<Extent> {
        let Entries { consumed: (count, extent), ahead } = &*self.entries();
        (0..block - count).try_fold(*extent, |sum, slot| Some(sum.then((*ahead.get(slot)?)?)))
    }

    /// To be called once for each block, in order. Gives the extent of all that comes before it.
    pub(crate) fn consume(&self) -> Extent {
        let mut entries = self.entries();
        let (count, before) = entries.consumed;
        let own = entries.ahead.pop_front().flatten().unwrap_or_default();
        entries.consumed = (count + 1, before.then(own));
        before
    }
}

/// The newlines of a text, counted a page at a time.
#[derive(Debug, Default)]
pub(crate) struct LineIndex {
    /// The newlines before each page.
    before: Vec<usize>,
    /// The census of the whole text.
    pub census: Census,
    /// The last index asked about, and its answer.
    known: Cell<(usize, usize)>,
}

impl LineIndex {
    pub(crate) fn new(text: &[u8]) -> LineIndex {
        let mut census = Census::default();
        let before = text.chunks(PAGE).map(|page| {
            let (before, page) = (census.line_feeds, Census::of(page));
            census = Census {
                line_feeds: before + page.line_feeds,
                has_nul: census.has_nul | page.has_nul,
                has_high: census.has_high | page.has_high,
            };
            before
        });
        LineIndex { before: before.collect(), census, known: Cell::default() }
    }

    /// The number of newlines in `text[..at]`, where `text` is the one indexed.
    #[inline]
    pub(crate) fn newlines_before(&self, text: &[u8], at: usize) -> usize {
        let (page, (mut from, mut count)) = (at / PAGE, self.known.get());
        if !(page * PAGE..=at).contains(&from) {
            from = page * PAGE;
            count = self.before.get(page).copied().unwrap_or(self.census.line_feeds);
        }
        count += memchr::memchr_iter(b'\n', &text[from..at]).count();
        self.known.set((at, count));
        count
    }
}
