//! From a text to its index.

use super::keys::{self, NARROW, Suffixes};
use super::text::PackedText;
use super::{Index, IndexKind, Parts};
use crate::Error;
use crate::config::Alphabet;
use crate::pages;

/// Config for an [`Index`].
#[derive(Clone, Debug, Default)]
pub struct IndexBuilder {
    kind: IndexKind,
    alphabet: Alphabet,
    ignore_case: bool,
    /// Takes the positions of the longest texts, for tests.
    pub(crate) is_wide: bool,
}

impl IndexBuilder {
    /// Picks the structure. The default is [`IndexKind::SuffixArray`].
    pub fn kind(&mut self, kind: IndexKind) -> &mut Self {
        self.kind = kind;
        self
    }

    /// Says what the symbols are, as [`Builder::alphabet`](crate::Builder::alphabet) does.
    pub fn alphabet(&mut self, alphabet: Alphabet) -> &mut Self {
        self.alphabet = alphabet;
        self
    }

    /// Serves searchers that ignore case too. The others then have to locate what they count.
    /// Sequences always ignore it.
    pub fn ignore_case(&mut self, yes: bool) -> &mut Self {
        self.ignore_case = yes;
        self
    }

    /// Indexes `text`, in linear time and in the memory that [`IndexBuilder::memory`] says.
    ///
    /// # Errors
    /// If that memory cannot be had.
    pub fn build(&self, text: impl Into<Vec<u8>>) -> Result<Index, Error> {
        let text = text.into();
        let parts = Parts::new([(self.alphabet, text.len())]);
        self.index_parts(text, parts, Vec::new())
    }

    /// About the most memory that indexing `length` bytes takes, those included: 5.5 to 8 bytes for
    /// each, and 4 more past 2³¹.
    pub fn memory(&self, length: usize) -> usize {
        let position = if self.is_wide || length > NARROW { 8 } else { 4 };
        // In eighths of a byte: the packed text, then the buckets or the transform and its samples.
        let eighths = match (self.kind, self.alphabet) {
            (IndexKind::SuffixArray, Alphabet::Dna) => 3 + position,
            (IndexKind::SuffixArray, Alphabet::Text | Alphabet::Bytes) if !self.ignore_case => {
                position
            }
            (IndexKind::SuffixArray, _) => 8 + position,
            (IndexKind::Fm, Alphabet::Dna) => 3 + 9,
            (IndexKind::Fm, _) => 8 + 15,
        };
        (length / 8 + 1).saturating_mul(8 * (1 + position) + eighths)
    }

    /// Indexes several texts, each with its own alphabet. `notes` are saved with them.
    pub(crate) fn index_parts(
        &self,
        text: Vec<u8>,
        parts: Parts,
        notes: Vec<Vec<u8>>,
    ) -> Result<Index, Error> {
        assert_eq!(text.len(), parts.length());
        // Sorting and searching read the keys at random.
        let mut text = {
            let mut keys = pages::zeroed(text.len());
            keys.copy_from_slice(&text);
            drop(text);
            keys
        };
        let folds =
            self.ignore_case || parts.alphabets.iter().any(|alphabet| alphabet.is_sequence());
        let packed = (folds || self.kind == IndexKind::Fm).then(|| PackedText::new(&text));
        let irregular = keys::fold_in_place(&mut text, &parts, self.ignore_case);
        let counts = keys::count_bytes(&text);
        Ok(Index {
            length: text.len(),
            ignores_case: self.ignore_case,
            suffixes: Suffixes::new(self.kind, text, &counts, self.is_wide)?,
            parts,
            counts: counts.into(),
            packed,
            irregular: irregular.into(),
            notes: notes.into_iter().map(Into::into).collect(),
            file: None,
        })
    }
}
