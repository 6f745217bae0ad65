//! From a match in a block to its line and column, or its record.

use furet::internal::count_symbols;
use furet::{Alphabet, Match};

use crate::format::block::{Block, SourceOffsets};
use crate::search::line_index::LineIndex;
use crate::source::input::Profile;

/// An occurrence in a file.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    /// Its id, cost and strand.
    pub found: Match,
    /// Bytes of the input after decompression, or residues of the record.
    pub start: usize,
    /// Likewise.
    pub end: usize,
    /// From 1; in a sequence, the rank of its record.
    pub line: usize,
    /// From 1, in symbols.
    pub column: usize,
    /// The name of its record; empty in a text.
    pub record: &'a [u8],
    /// Its text, decoded.
    pub text: &'a [u8],
}

/// A row that owns its record's name and its text.
pub(crate) struct KeptRow(Row<'static>, Box<[u8]>, Box<[u8]>);

impl KeptRow {
    pub(crate) fn of(row: Row) -> KeptRow {
        KeptRow(Row { record: b"", text: b"", ..row }, row.record.into(), row.text.into())
    }

    pub(crate) fn row(&self) -> Row<'_> {
        Row { record: &self.1, text: &self.2, ..self.0 }
    }
}

pub(crate) fn symbols(profile: &Profile, text: &[u8]) -> usize {
    if profile.alphabet == Alphabet::Text { count_symbols(text) } else { text.len() }
}

/// Lines and symbols of the last line that come before some offset.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    pub lines: usize,
    pub columns: usize,
}

/// Turns the matches of one block, in order, into rows.
pub(crate) struct Locator<'a> {
    profile: &'a Profile,
    block: &'a Block,
    offsets: SourceOffsets<'a>,
    lines: Option<LineIndex>,
    block_start: Place,
    /// An offset in the block's own text, and its place.
    known: (usize, Place),
    record: usize,
}

impl<'a> Locator<'a> {
    /// `lines` is the index of the block's own text, if rows are to have a line and a column.
    pub(crate) fn new(
        profile: &'a Profile,
        block: &'a Block,
        lines: Option<LineIndex>,
        block_start: Place,
    ) -> Self {
        Locator {
            profile,
            block,
            offsets: SourceOffsets::new(block),
            lines,
            block_start,
            known: (0, block_start),
            record: 0,
        }
    }

    /// `found` counts from the start of the whole text.
    #[inline]
    pub(crate) fn row(&mut self, found: Match) -> Row<'a> {
        let block = self.block;
        let span = found.start() - block.position..found.end() - block.position;
        let mut row = Row {
            found,
            start: 0,
            end: 0,
            line: 0,
            column: 0,
            record: b"",
            text: &block.text[span.clone()],
        };
        if let Some(lines) = &mut self.lines {
            let (text, at) = (block.own_text(), span.start - block.own.start);
            let (mut from, mut place) = self.known;
            if let Some(feed) = memchr::memrchr(b'\n', &text[from..at]) {
                from += feed + 1;
                place = Place {
                    lines: self.block_start.lines + lines.feeds_before(text, from),
                    columns: 0,
                };
            }
            place.columns += symbols(self.profile, &text[from..at]);
            (self.known, row.line, row.column) = ((at, place), place.lines + 1, place.columns + 1);
        }
        if block.records.is_empty() {
            (row.start, row.end) = (self.offsets.of(span.start), self.offsets.of(span.end));
        } else {
            while block.records.get(self.record + 1).is_some_and(|next| next.line <= found.start())
            {
                self.record += 1;
            }
            let origin = block.records[self.record].residues.start;
            (row.start, row.end, row.record) =
                (found.start() - origin, found.end() - origin, block.label(self.record));
            row.column = row.start + 1;
        }
        row
    }
}
