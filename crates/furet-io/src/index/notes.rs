//! The tables that are saved with an index of files. `docs/formats.md` describes them.

use bytemuck::{Pod, Zeroable};
use furet::Index;

use crate::options::Format;

/// In the order of their numbers in a file.
pub(super) const FORMATS: [Format; 3] = [Format::Text, Format::Fasta, Format::Fastq];
/// A text has a [`Checkpoint`] at the first character from each multiple of this.
pub(super) const SPACING: usize = 2048;

#[derive(Clone, Copy)]
pub(super) enum Note {
    /// One number: whether counts name their paths.
    Summary,
    Inputs,
    /// The bytes of paths and of records' names.
    Names,
    Checkpoints,
    Records,
    /// For the inputs that were decoded: how many of their bytes each byte of the text stands for.
    Widths,
}

pub(super) const NOTES: usize = Note::Widths as usize + 1;

/// Each pair but `stamp` is a range of some note.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct InputEntry {
    /// As it was given.
    pub path: [usize; 2],
    /// The whole path of its file, if it had one.
    pub file: [usize; 2],
    pub stamp: [usize; 2],
    /// Its checkpoints, or its records.
    pub places: [usize; 2],
    pub widths: [usize; 2],
    pub format: usize,
    pub looks_binary: usize,
    pub is_invalid_utf8: usize,
}

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Checkpoint {
    /// In the input's text.
    pub offset: usize,
    /// The newlines before it, and the symbols since the last.
    pub lines: usize,
    pub columns: usize,
    /// In the input itself.
    pub source_offset: usize,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct RecordEntry {
    /// In the input's text.
    pub offset: usize,
    pub name: [usize; 2],
}

/// Reads notes, which may be damaged.
#[derive(Clone, Copy)]
pub(super) struct Notes<'a>(pub &'a Index);

impl<'a> Notes<'a> {
    pub(super) fn bytes(self, note: Note, [start, end]: [usize; 2]) -> Option<&'a [u8]> {
        self.0.note(note as usize)?.get(start..end)
    }

    pub(super) fn entry<T: Pod>(self, note: Note, index: usize) -> Option<T> {
        let start = index.checked_mul(size_of::<T>())?;
        self.bytes(note, [start, start.checked_add(size_of::<T>())?])
            .map(bytemuck::pod_read_unaligned)
    }
}

/// Notes being written.
#[derive(Default)]
pub(super) struct NotesDraft(pub [Vec<u8>; NOTES]);

impl NotesDraft {
    /// Appends `items`, and gives their range.
    pub(super) fn add<T: Pod>(&mut self, note: Note, items: &[T]) -> [usize; 2] {
        let bytes = &mut self.0[note as usize];
        bytes.extend_from_slice(bytemuck::cast_slice(items));
        let end = bytes.len() / size_of::<T>();
        [end - items.len(), end]
    }

    pub(super) fn size(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }
}
