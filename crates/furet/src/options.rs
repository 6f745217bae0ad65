//! What a search is asked to do.

use crate::simd::Level;

/// What the symbols of patterns and texts are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alphabet {
    /// Lines of UTF-8 characters; an invalid byte is one symbol. When any pattern holds a
    /// non-ASCII character, patterns and text are compared in composed form (NFC).
    #[default]
    Text,
    /// Bytes, with no lines. Case and words know ASCII only.
    Bytes,
    /// Nucleotides, one sequence a line: case is ignored, U equals T, and there are two strands.
    Dna,
    /// Amino acids, one sequence a line: case is ignored.
    Protein,
}

impl Alphabet {
    pub(crate) fn is_sequence(self) -> bool {
        matches!(self, Alphabet::Dna | Alphabet::Protein)
    }
}

/// Which occurrences are reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Select {
    /// Every occurrence of every pattern, overlaps included.
    All,
    /// No overlaps on a strand: the leftmost start, then the longest, then the lowest id.
    Leftmost,
}

/// Which strands of [`Alphabet::Dna`] are searched.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strands {
    /// The sequence and its reverse complement; a palindrome matches twice.
    #[default]
    Both,
    /// The sequence as it is written.
    Plus,
    /// Its reverse complement, reported in forward coordinates.
    Minus,
}

#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub alphabet: Alphabet,
    pub strands: Strands,
    pub select: Option<Select>,
    pub ignore_case: bool,
    pub ignore_accents: bool,
    pub whole_words: bool,
    pub whole_lines: bool,
    pub hex: bool,
    pub algorithm: Option<String>,
    /// Built to pick lines, as grep does: even bytes have lines, and a pattern may be empty.
    pub picks_lines: bool,
    pub level: Level,
    /// Forces the amount of text scanned at a time, for tests.
    pub step: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            alphabet: Alphabet::default(),
            strands: Strands::default(),
            select: None,
            ignore_case: false,
            ignore_accents: false,
            whole_words: false,
            whole_lines: false,
            hex: false,
            algorithm: None,
            picks_lines: false,
            level: Level::detect(),
            step: None,
        }
    }
}

impl Options {
    pub(crate) fn has_lines(&self) -> bool {
        self.alphabet != Alphabet::Bytes || self.picks_lines
    }
}
