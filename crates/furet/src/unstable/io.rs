//! For `furet-io`: windows and their stream, the scheduler, and an index of several texts.

use std::ops::Range;

use crate::api::{Builder, Patterns, Searcher};
use crate::config::Purpose;
use crate::index::{Index, IndexBuilder};
pub use crate::index::{Located, Parts, Query};
pub use crate::patterns::LONGEST_PATTERN;
pub use crate::search::scheduler::{FULL_WEIGHT, Flow, Job, Limits, Step, cores, run};
pub use crate::search::{Backlog, LineRuns, Reach, Recurring, Scanner, Window, WindowStream};
pub use crate::text::bulk::{Census, UNWRAP_SLACK, unwrap_letters};
pub use crate::text::lines::{line_end, line_start};
pub use crate::text::reads::{ReadSpan, unwrap_reads};
pub use crate::text::unicode::{count_symbols, next_boundary};
pub use crate::text::validate::check_utf8;
use crate::{Error, Match};

/// The part of `searcher` that reads windows.
#[inline]
pub fn scanner(searcher: &Searcher) -> &Scanner {
    searcher.scanner()
}

/// Prefetches the labels of `matches`, ahead of printing them.
pub fn prefetch_labels(patterns: &Patterns, matches: &[Match]) {
    patterns.list.prefetch_labels(matches);
}

/// Unstable.
impl Builder {
    /// Builds for an [`Index`], which puts off the tables of a scan.
    pub fn for_index(&mut self) -> &mut Self {
        self.purpose = Purpose::Index;
        self
    }

    /// Builds for [`Scanner::matching_lines`]: even bytes have lines, and a pattern may be empty.
    pub fn picks_lines(&mut self) -> &mut Self {
        self.purpose = Purpose::Lines;
        self
    }
}

/// Unstable.
impl IndexBuilder {
    /// Indexes several texts, each with its own alphabet. `notes` are saved with them.
    pub fn build_parts(
        &self,
        text: Vec<u8>,
        parts: Parts,
        notes: Vec<Vec<u8>>,
    ) -> Result<Index, Error> {
        self.index_parts(text, parts, notes)
    }
}

/// Unstable.
impl Index {
    /// Looks up a searcher's patterns, for the parts of its alphabet.
    pub fn query<'a>(&'a self, searcher: &'a Searcher, threads: usize) -> Result<Query<'a>, Error> {
        self.look_up(searcher.scanner(), &searcher.patterns().list, threads)
    }

    /// The text of `range`, in place or unpacked into `buffer`.
    pub fn read<'a>(&'a self, range: Range<usize>, buffer: &'a mut Vec<u8>) -> &'a [u8] {
        self.slice(range, buffer)
    }

    /// Where its texts lie.
    pub fn parts(&self) -> &Parts {
        &self.parts
    }

    /// One of the notes that were saved with it.
    pub fn note(&self, index: usize) -> Option<&[u8]> {
        self.notes.get(index).map(|note| &note[..])
    }

    /// The error for damage that a search has come upon.
    pub fn damaged(&self) -> Error {
        self.damage_error()
    }
}
