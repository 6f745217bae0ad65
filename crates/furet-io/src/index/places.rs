//! From an offset in an index's text to the input, and the record or the line, that holds it.
//! `None` means that the notes are damaged.

use std::ops::Range;

use super::FileIndex;
use super::notes::{Checkpoint, FORMATS, Note, Notes, RecordEntry, SPACING};
use crate::error::Error;
use crate::options::Format;

impl FileIndex {
    /// Where an offset in the text of [`FileIndex::index`] is: the number of its input, the name of
    /// its record if it has one, and its offset as [`FileMatch::range`](crate::FileMatch::range)
    /// would give it.
    ///
    /// # Errors
    /// If the index is damaged, or the offset is not in its text.
    pub fn locate(&self, offset: usize) -> Result<(usize, Option<&[u8]>, usize), Error> {
        let is_inside = offset < self.index.text_length();
        is_inside.then(|| self.place(offset)).flatten().ok_or_else(|| self.damaged())
    }

    fn place(&self, offset: usize) -> Option<(usize, Option<&[u8]>, usize)> {
        let input = self.index.parts().at(offset);
        if FORMATS[self.inputs[input].format] != Format::Text {
            let (_, record, name) = self.record_at(input, offset)?;
            return Some((input, Some(name), offset - record.start));
        }
        let offset = offset - self.index.parts().range(input).start;
        let checkpoint = self.checkpoint(input, offset)?;
        let passed = match self.widths(input, checkpoint.offset..offset)? {
            [] => offset - checkpoint.offset,
            widths => widths.iter().map(|&width| usize::from(width)).sum(),
        };
        Some((input, None, checkpoint.source_offset + passed))
    }

    /// The record that holds `offset` of the whole text: its index, its range there and its name.
    pub(super) fn record_at(
        &self,
        input: usize,
        offset: usize,
    ) -> Option<(usize, Range<usize>, &[u8])> {
        let (notes, part) = (Notes(&self.index), self.index.parts().range(input));
        let (first, count) = (self.inputs[input].places[0], self.record_count(input));
        let entry =
            |index: usize| notes.entry::<RecordEntry>(Note::Records, first.checked_add(index)?);
        let (mut index, mut after, mut end) = (0, count, part.len());
        while index + 1 < after {
            match (index.midpoint(after), entry(index.midpoint(after))?.offset) {
                (middle, start) if start <= offset - part.start => index = middle,
                (middle, start) => (after, end) = (middle, start.min(part.len())),
            }
        }
        let record =
            entry(index).filter(|record| count > 0 && record.offset <= offset - part.start)?;
        let name = notes.bytes(Note::Names, record.name)?;
        Some((index, part.start + record.offset..part.start + end, name))
    }

    /// The last checkpoint of a text up to `offset`, which both count from its start.
    pub(super) fn checkpoint(&self, input: usize, offset: usize) -> Option<Checkpoint> {
        let first = self.inputs[input].places[0];
        let nearest = (0..=offset / SPACING).rev().take(2);
        let is_sound = |checkpoint: &Checkpoint| {
            checkpoint.offset <= offset
                && checkpoint.lines.max(checkpoint.columns) <= offset
                && checkpoint.source_offset < usize::MAX / 2
        };
        let entry = |index| Notes(&self.index).entry(Note::Checkpoints, first.checked_add(index)?);
        nearest.filter_map(entry).find(is_sound)
    }

    /// The widths of `range` of a text; nothing if the input was not decoded.
    pub(super) fn widths(&self, input: usize, range: Range<usize>) -> Option<&[u8]> {
        match Notes(&self.index).bytes(Note::Widths, self.inputs[input].widths)? {
            [] => Some(&[]),
            widths => widths.get(range),
        }
    }
}
