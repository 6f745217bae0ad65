//! A match in a file, as the caller sees it.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use furet::unstable::io::Recurring;
use furet::{Match, Searcher, Strand};

use crate::info::InputInfo;

/// One occurrence of one pattern in an input. They come ordered by input, record, start, end, id and
/// strand.
#[derive(Clone, Copy, Debug)]
pub struct FileMatch<'a> {
    pub(crate) input: &'a InputInfo,
    pub(crate) searcher: &'a Searcher,
    pub(crate) location: Location,
    pub(crate) record: &'a [u8],
    pub(crate) text: &'a [u8],
}

/// The numbers of a [`FileMatch`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Location {
    pub found: Match,
    pub start: usize,
    pub end: usize,
    /// From 1; 0 if they were not counted.
    pub line: usize,
    pub column: usize,
}

impl<'a> FileMatch<'a> {
    /// The input that holds it.
    #[inline]
    pub fn input(&self) -> &'a InputInfo {
        self.input
    }

    /// The name of its record, up to the first white space; `None` in a text.
    #[inline]
    pub fn record(&self) -> Option<&'a [u8]> {
        self.input.is_sequences().then_some(self.record)
    }

    /// Where it is, from 0. In a text these are bytes of the input after decompression, whatever
    /// its encoding; see [`FileSearch::offsets`](crate::FileSearch::offsets). In a record they are
    /// residues of the forward strand, and pass its length if the match crosses a circle's origin.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.location.start..self.location.end
    }

    /// The number of its line, or of its record, from 1. `None` unless the search counts them: see
    /// [`FileSearch::line_numbers`](crate::FileSearch::line_numbers) and
    /// [`FileSearch::record_numbers`](crate::FileSearch::record_numbers).
    #[inline]
    pub fn line(&self) -> Option<usize> {
        Some(self.location.line).filter(|&line| line > 0)
    }

    /// Its place in its line or record, in symbols from 1. `None` in a text whose lines are not
    /// counted.
    #[inline]
    pub fn column(&self) -> Option<usize> {
        Some(self.location.column).filter(|&column| column > 0)
    }

    /// Its text, decoded, as it stands on the forward strand.
    #[inline]
    pub fn text(&self) -> &'a [u8] {
        self.text
    }

    /// The id of its pattern.
    #[inline]
    pub fn id(&self) -> usize {
        self.location.found.id()
    }

    /// The name of its pattern, or else the pattern itself.
    #[inline]
    pub fn pattern(&self) -> Cow<'a, [u8]> {
        self.searcher.pattern_of(&self.location.found, self.text)
    }

    /// The cost of its edits; 0 when exact.
    #[inline]
    pub fn cost(&self) -> u32 {
        self.location.found.cost()
    }

    /// The strand that holds it.
    #[inline]
    pub fn strand(&self) -> Strand {
        self.location.found.strand()
    }

    /// Its alignment with its pattern, as [`Searcher::cigar`] gives it.
    pub fn cigar(&self) -> String {
        self.searcher.cigar(&self.location.found, self.text)
    }

    /// The searcher's own match, for its id, cost and strand. Its offsets count in the text as it
    /// was searched, not in the input.
    #[inline]
    pub fn as_match(&self) -> Match {
        self.location.found
    }
}

/// A match that has outlived its block, with copies of its record's name and its text.
#[derive(Clone, PartialEq)]
pub(crate) struct HeldMatch {
    pub location: Location,
    record: Arc<[u8]>,
    text: Arc<[u8]>,
}

impl HeldMatch {
    pub(crate) fn new(location: Location, record: &[u8], text: &[u8]) -> HeldMatch {
        HeldMatch { location, record: record.into(), text: text.into() }
    }

    pub(crate) fn of(found: &FileMatch) -> HeldMatch {
        HeldMatch::new(found.location, found.record, found.text)
    }

    pub(crate) fn get<'a>(&'a self, input: &'a InputInfo, searcher: &'a Searcher) -> FileMatch<'a> {
        FileMatch {
            input,
            searcher,
            location: self.location,
            record: &self.record,
            text: &self.text,
        }
    }
}

impl Recurring for HeldMatch {
    fn position(&self) -> usize {
        self.location.found.start()
    }

    fn advanced(&self, distance: usize) -> HeldMatch {
        let Location { found, start, end, line, column } = self.location;
        let location = Location {
            found: found.advanced(distance),
            start: start + distance,
            end: end + distance,
            line,
            column: if column == 0 { 0 } else { column + distance },
        };
        HeldMatch { location, ..self.clone() }
    }
}
