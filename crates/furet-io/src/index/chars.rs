//! Offsets in characters, for an index of one string.
//!
//! A note gives the number of characters before each multiple of [`SPACING`] bytes, so an offset
//! costs a look-up and a short count.

use std::ops::Range;

use furet::unstable::io::Parts;
use furet::{Alphabet, Index, IndexBuilder};

/// The number of the note. Note 0 stays empty, which tells it from an index of files.
const CHARACTERS: usize = 1;
const SPACING: usize = 512;

/// Turns the byte offsets of an index's matches into the character offsets that Python's strings
/// have. The index must come from [`CharOffsets::build_index`]; any other keeps its byte offsets.
pub struct CharOffsets<'a> {
    index: &'a Index,
    buffer: Vec<u8>,
}

impl<'a> CharOffsets<'a> {
    /// Indexes the UTF-8 `text` in `alphabet`, with a table of its characters that is saved with it.
    ///
    /// # Errors
    /// As for [`IndexBuilder::build`].
    pub fn build_index(
        builder: &IndexBuilder,
        alphabet: Alphabet,
        text: Vec<u8>,
    ) -> Result<Index, furet::Error> {
        let counts = text.chunks(SPACING).map(bytecount::num_chars).chain([0]);
        let before = counts.scan(0, |sum, count| Some(std::mem::replace(sum, *sum + count) as u64));
        let notes = vec![Vec::new(), before.flat_map(u64::to_le_bytes).collect()];
        let parts = Parts::new([(alphabet, text.len())]);
        builder.build_parts(text, parts, notes)
    }

    /// The offsets of `index`.
    pub fn new(index: &'a Index) -> Self {
        CharOffsets { index, buffer: Vec::new() }
    }

    /// The characters that a match touches.
    ///
    /// # Errors
    /// If the table is damaged, or the match is not of this index.
    pub fn range(&mut self, found: &furet::Match) -> Result<Range<usize>, furet::Error> {
        let index = self.index;
        let Some(note) = index.note(CHARACTERS) else { return Ok(found.range()) };
        let mut before = |at: usize| {
            let entry =
                note.as_chunks().0.get(at / SPACING).filter(|_| at <= index.text_length())?;
            let passed = index.read(at - at % SPACING..at, &mut self.buffer);
            usize::from_le_bytes(*entry).checked_add(bytecount::num_chars(passed))
        };
        let mut range = || Some(before(found.start() + 1)?.checked_sub(1)?..before(found.end())?);
        range().ok_or_else(|| index.damaged())
    }
}

impl std::fmt::Debug for CharOffsets<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("CharOffsets").finish_non_exhaustive()
    }
}
