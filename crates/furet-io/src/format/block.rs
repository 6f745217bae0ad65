//! The unit of work: a window of an input's decoded text, and where it comes from.
//!
//! Offsets have three origins. An *index* counts in the block's own buffer, a *position* in the
//! input's whole decoded text, and a *source offset* in the input's bytes after decompression.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

use furet::unstable::io::UNWRAP_SLACK;

use crate::error::ErrorKind;
use crate::source::buffer::Buffer;

/// The longest line or record that is held whole, where one must be.
const LONGEST_HELD: usize = 8 << 30;

/// A window of an input's text. That of sequences is their residues, one record a line.
#[derive(Debug, Default)]
pub(crate) struct Block {
    /// The text, with context on both sides.
    pub text: Buffer,
    /// The starts that this block answers for. Those of successive blocks follow one another.
    pub own: Range<usize>,
    /// The position of `text[0]`.
    pub position: usize,
    /// The source offset of `text[0]`.
    pub source_offset: usize,
    /// Whether `own` starts in the middle of a line.
    pub starts_mid_line: bool,
    /// Whether it is known to hold the whole input.
    pub is_whole: bool,
    /// If the input was decoded: for each byte of `text`, how many of the input's it stands for.
    pub widths: Vec<u8>,
    /// The records that `text` touches.
    pub records: Vec<Record>,
    /// Their labels, end to end.
    pub labels: Vec<u8>,
}

/// A sequence.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    /// The position of its line.
    pub line: usize,
    /// The positions of its residues. The line of a circle repeats some on both sides; otherwise
    /// they run to the end of the line, wherever that is.
    pub residues: Range<usize>,
    /// Where its label starts in [`Block::labels`]; it ends where the next one starts.
    pub label: usize,
}

impl Record {
    #[inline]
    pub(crate) fn new(line: usize, label: usize) -> Record {
        Record { line, residues: line..usize::MAX, label }
    }
}

impl Block {
    #[inline]
    pub(crate) fn own_text(&self) -> &[u8] {
        &self.text[self.own.clone()]
    }

    /// The index of the record that holds `text[at]`.
    pub(crate) fn record_at(&self, at: usize) -> usize {
        self.records.partition_point(|record| record.line <= self.position + at).saturating_sub(1)
    }

    /// A record's name, or its whole source if the parser keeps that.
    #[inline]
    pub(crate) fn label(&self, record: usize) -> &[u8] {
        let end = self.records.get(record + 1).map_or(self.labels.len(), |next| next.label);
        &self.labels[self.records[record].label..end]
    }

    /// Makes room for `more` bytes of a line that must be held whole, and for the vector kernels.
    pub(crate) fn reserve(&mut self, more: usize) -> Result<(), ErrorKind> {
        let length = self.text.len() + more;
        if length > LONGEST_HELD {
            return Err(ErrorKind::Limit(format!(
                "a line or record passes the limit of {} GiB that is held whole",
                LONGEST_HELD >> 30
            )));
        }
        let labels = if self.labels.is_empty() { Ok(()) } else { self.labels.try_reserve(more) };
        self.text.try_reserve(more + UNWRAP_SLACK).and(labels).map_err(|_| {
            ErrorKind::OutOfMemory(format!(
                "a line or record of over {} MiB must be held whole, and memory is short",
                length >> 20
            ))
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
            for index in other.record_at(window.start)..=other.record_at(window.end) {
                let label = self.labels.len();
                self.records.push(Record { label, ..other.records[index].clone() });
                self.labels.extend_from_slice(other.label(index));
            }
        }
    }

    /// Appends `next`, whose positions count from its own start and whose records are no circles.
    pub(crate) fn append(&mut self, next: &Block) -> Result<(), ErrorKind> {
        self.reserve(next.text.len().max(next.labels.len()))?;
        let (position, labels) = (self.position + self.text.len(), self.labels.len());
        let moved = |record: &Record| Record::new(position + record.line, labels + record.label);
        self.records.extend(next.records.iter().map(moved));
        self.text.extend_from_slice(&next.text);
        self.labels.extend_from_slice(&next.labels);
        Ok(())
    }

    pub(crate) fn clear(&mut self) {
        self.text.clear();
        self.widths.clear();
        self.labels.clear();
        self.records.clear();
        (self.own, self.position, self.source_offset) = (0..0, 0, 0);
        (self.starts_mid_line, self.is_whole) = (false, false);
    }
}

/// Turns indexes in a block's text into source offsets; fast when they come nearly in order.
#[derive(Debug)]
pub(crate) struct SourceOffsets<'a> {
    block: &'a Block,
    /// The last index asked about, and its answer.
    known: Cell<(usize, usize)>,
    /// The answer at each multiple of [`SourceOffsets::SPACING`], once one was far from the last.
    milestones: OnceCell<Vec<usize>>,
}

impl<'a> SourceOffsets<'a> {
    const SPACING: usize = 256;

    pub(crate) fn new(block: &'a Block) -> Self {
        SourceOffsets {
            block,
            known: Cell::new((0, block.source_offset)),
            milestones: OnceCell::new(),
        }
    }

    /// The source offset of `text[at]`.
    #[inline]
    pub(crate) fn of(&self, at: usize) -> usize {
        let widths = &self.block.widths;
        if widths.is_empty() {
            return self.block.source_offset + at;
        }
        let total = |widths: &[u8]| widths.iter().map(|&width| usize::from(width)).sum::<usize>();
        let (mut last, mut offset) = self.known.get();
        if at.abs_diff(last) > Self::SPACING {
            let milestones = self.milestones.get_or_init(|| {
                let steps = widths.chunks(Self::SPACING).map(total).chain([0]);
                let before = |sum: &mut usize, step| Some(std::mem::replace(sum, *sum + step));
                steps.scan(self.block.source_offset, before).collect()
            });
            (last, offset) = (at - at % Self::SPACING, milestones[at / Self::SPACING]);
        }
        let between = total(&widths[at.min(last)..at.max(last)]);
        let offset = if at >= last { offset + between } else { offset - between };
        self.known.set((at, offset));
        offset
    }
}
