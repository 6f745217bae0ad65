//! The values that options choose among.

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
    /// A CR ends a line too.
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
    /// Every occurrence of every pattern, overlaps included. With edits: for each pattern and end,
    /// the least cost, from the leftmost start that has it. With an exact regular expression: for
    /// each end, one [`Fragment`].
    All,
    /// No overlaps on a strand: the leftmost start, then the longest, then the lowest id. With
    /// edits, it chooses among [`Select::Places`]. An expression with a lazy quantifier prefers, at
    /// each start, what the `regex` crate prefers.
    Leftmost,
    /// With edits, one match for each place: from [`Select::All`], those of cost 0, and the last of
    /// each run of adjacent ends of equal cost whose two neighbours cost more or are no matches.
    Places,
    /// From [`Select::Places`], each pattern's cheapest in the text, or in each line of sequences.
    /// It needs no limit of errors.
    Best,
    /// [`Select::Leftmost`] for each pattern apart, so that one pattern never hides another.
    Each,
}

/// Which of a regular expression's fragments that share an end [`Select::All`] reports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fragment {
    /// The one that starts last.
    #[default]
    Shortest,
    /// The one that starts first.
    Longest,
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

/// A group of a regular expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    /// Group 0 is the whole match.
    Number(usize),
    Name(String),
}

impl std::fmt::Display for Group {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Group::Number(number) => number.fmt(f),
            Group::Name(name) => name.fmt(f),
        }
    }
}

impl Group {
    /// No name starts with a digit, so this reads back what `Display` writes.
    pub(crate) fn parse(text: &str) -> Group {
        text.parse().map_or_else(|_| Group::Name(text.to_owned()), Group::Number)
    }
}
