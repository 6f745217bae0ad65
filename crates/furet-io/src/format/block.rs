//! The unit of work: a window of decoded text, and where it comes from.

use std::ops::Range;

/// The longest line or record that is held whole, where one must be.
pub(crate) const LONGEST_HELD: usize = 8 << 30;

/// A window of an input's text. That of sequences is their residues, one record a line.
#[derive(Debug, Default)]
pub struct Block {
    /// The text, with context on both sides.
    pub text: Vec<u8>,
    /// The starts that this block answers for. Those of successive blocks follow one another.
    pub own: Range<usize>,
    /// Where `text` starts in the whole decoded text.
    pub position: usize,
    /// Whether it is known to be the input's only block.
    pub is_whole: bool,
    /// The records that `text` touches.
    pub records: Vec<Record>,
    /// Where `text` starts in the input, after decompression.
    pub(crate) source_offset: usize,
    /// If the input was decoded: for each byte of `text`, how many of the input's it stands for.
    pub(crate) widths: Vec<u8>,
    pub(crate) labels: Vec<u8>,
}

/// A sequence. Its positions count in the whole decoded text.
#[derive(Clone, Debug)]
pub struct Record {
    /// Where its line starts.
    pub line: usize,
    /// Where its residues are. The line of a circle repeats some on both sides; otherwise they run
    /// to the end of the line, wherever that is.
    pub residues: Range<usize>,
    /// Where its label starts; it ends where the next one starts.
    pub(crate) label: usize,
}

impl Block {
    /// The text of [`Block::own`].
    pub fn own_text(&self) -> &[u8] {
        &self.text[self.own.clone()]
    }

    /// The rank of the record that holds `text[at]`.
    pub fn record_at(&self, at: usize) -> usize {
        self.records.partition_point(|record| record.line <= self.position + at).saturating_sub(1)
    }

    /// A record's name, or its whole source if records are kept.
    pub fn label(&self, rank: usize) -> &[u8] {
        let end = self.records.get(rank + 1).map_or(self.labels.len(), |next| next.label);
        &self.labels[self.records[rank].label..end]
    }

    /// Makes room for `more` bytes of a line that must be held whole.
    pub(crate) fn hold(&mut self, more: usize) -> Result<(), String> {
        let length = self.text.len() + more;
        if length > LONGEST_HELD {
            return Err(format!(
                "a line or record passes the limit of {} GiB that is held whole",
                LONGEST_HELD >> 30
            ));
        }
        let reserved = self.text.try_reserve(more).or_else(|_| self.text.try_reserve_exact(more));
        let labels = if self.labels.is_empty() { Ok(()) } else { self.labels.try_reserve(more) };
        reserved.and(labels).map_err(|_| {
            format!(
                "a line or record of over {} MiB must be held whole, and memory is short",
                length >> 20
            )
        })
    }

    /// Becomes a copy of `window` of `other`, with nothing owned.
    pub(crate) fn copy_window(&mut self, other: &Block, window: Range<usize>) {
        self.clear();
        self.text.extend_from_slice(&other.text[window.clone()]);
        self.widths.extend_from_slice(other.widths.get(window.clone()).unwrap_or_default());
        self.position = other.position + window.start;
        self.source_offset = SourceOffsets::new(other).of(window.start);
        if !other.records.is_empty() {
            for rank in other.record_at(window.start)..=other.record_at(window.end) {
                self.records
                    .push(Record { label: self.labels.len(), ..other.records[rank].clone() });
                self.labels.extend_from_slice(other.label(rank));
            }
        }
    }

    pub(crate) fn clear(&mut self) {
        self.text.clear();
        self.clear_all_but_text();
    }

    pub(crate) fn clear_all_but_text(&mut self) {
        self.widths.clear();
        self.labels.clear();
        self.records.clear();
        (self.own, self.position, self.source_offset, self.is_whole) = (0..0, 0, 0, false);
    }
}

/// Turns offsets in a block's text into offsets in its input; fast when they come nearly in order.
#[derive(Debug)]
pub struct SourceOffsets<'a> {
    block: &'a Block,
    at: usize,
    offset: usize,
}

impl<'a> SourceOffsets<'a> {
    /// Offsets of `block`.
    pub fn new(block: &'a Block) -> Self {
        SourceOffsets { block, at: 0, offset: block.source_offset }
    }

    /// The offset in the input of `text[at]`.
    #[inline]
    pub fn of(&mut self, at: usize) -> usize {
        let widths = &self.block.widths;
        if widths.is_empty() {
            return self.block.source_offset + at;
        }
        let between: usize =
            widths[at.min(self.at)..at.max(self.at)].iter().map(|&width| usize::from(width)).sum();
        self.offset = if at >= self.at { self.offset + between } else { self.offset - between };
        self.at = at;
        self.offset
    }
}
