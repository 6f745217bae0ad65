//! From a match in a block to its line and column, or its record.
//!
//! Matches come in order, so each is located from the one before, and the time stays linear.

use furet::unstable::io::{line_end, line_start};
use furet::{Alphabet, Match, Searcher};

use super::file_match::{FileMatch, Location};
use crate::format::block::{Block, SourceOffsets};
use crate::info::InputInfo;
use crate::search::numbering::{Extent, LineIndex, symbol_count};

/// Locates the matches of one block, in order.
pub(crate) struct Locator<'a> {
    input: &'a InputInfo,
    searcher: &'a Searcher,
    block: &'a Block,
    text: &'a [u8],
    offsets: SourceOffsets<'a>,
    lines: Option<LineCursor<'a>>,
    record: usize,
}

/// An index in a block's own text, with its line and column.
struct LineCursor<'a> {
    text: &'a [u8],
    index: &'a LineIndex,
    /// `Bytes` if every symbol of the text is one.
    alphabet: Alphabet,
    lines_before_block: usize,
    at: usize,
    /// The extent of the input up to `at`.
    before: Extent,
    /// The start of the next line, or the end of the text.
    line_end: usize,
}

impl LineCursor<'_> {
    #[inline]
    fn move_to(&mut self, at: usize) -> Extent {
        if at >= self.line_end {
            self.at = line_start(self.text, at);
            self.line_end = line_end(self.text, at);
            let lines = self.lines_before_block + self.index.newlines_before(self.text, self.at);
            self.before = Extent { lines, columns: 0 };
        }
        self.before.columns += symbol_count(self.alphabet, &self.text[self.at..at]);
        self.at = at;
        self.before
    }
}

impl<'a> Locator<'a> {
    /// If matches are to have a line and a column, `lines` is the index of the block's own text and
    /// the extent of the input before it.
    pub(crate) fn new(
        input: &'a InputInfo,
        searcher: &'a Searcher,
        block: &'a Block,
        lines: Option<(&'a LineIndex, Extent)>,
    ) -> Self {
        let text = block.own_text();
        let lines = lines.map(|(index, before)| LineCursor {
            text,
            index,
            alphabet: if index.census.has_high { input.alphabet } else { Alphabet::Bytes },
            lines_before_block: before.lines,
            at: 0,
            before,
            line_end: line_end(text, 0),
        });
        let offsets = SourceOffsets::new(block);
        Locator { input, searcher, block, text: &block.text, offsets, lines, record: 0 }
    }

    /// The number of the line that holds `position` of the whole text; 0 if lines are not counted.
    pub(crate) fn line_at(&self, position: usize) -> usize {
        let at = position - self.block.position - self.block.own.start;
        let number = |lines: &LineCursor| {
            lines.lines_before_block + lines.index.newlines_before(lines.text, at) + 1
        };
        self.lines.as_ref().map_or(0, number)
    }

    /// The offsets of `found` are positions in the whole text.
    #[inline]
    pub(crate) fn locate(&mut self, found: Match) -> FileMatch<'a> {
        let block = self.block;
        let span = found.start() - block.position..found.end() - block.position;
        let mut location = Location { found, start: 0, end: 0, line: 0, column: 0 };
        if let Some(lines) = &mut self.lines {
            let before = lines.move_to(span.start - block.own.start);
            (location.line, location.column) = (before.lines + 1, before.columns + 1);
        }
        let mut record = &[][..];
        if block.records.is_empty() {
            (location.start, location.end) =
                (self.offsets.of(span.start), self.offsets.of(span.end));
        } else {
            while block.records.get(self.record + 1).is_some_and(|next| next.line <= found.start())
            {
                self.record += 1;
            }
            let origin = block.records[self.record].residues.start;
            (location.start, location.end) = (found.start() - origin, found.end() - origin);
            (location.column, record) = (location.start + 1, block.label(self.record));
        }
        let (input, searcher) = (self.input, self.searcher);
        FileMatch { input, searcher, location, record, text: &self.text[span] }
    }
}
