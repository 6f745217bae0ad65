//! What a search is asked to do.

use crate::engine::guest::Guest;
use crate::simd::Level;
use crate::{Costs, Error};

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

/// See [`Builder::settings`](crate::Builder::settings).
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Whether matches can have a cost.
    pub allows_errors: bool,
    /// Whether patterns are hexadecimal.
    pub is_hex: bool,
    /// Whether symbols are bytes.
    pub reads_bytes: bool,
    /// Whether patterns are hexadecimal or have a wildcard, and so are no expressions.
    pub has_own_syntax: bool,
    /// Whether a match fills its line.
    pub whole_lines: bool,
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
    pub regex: bool,
    pub fragment: Fragment,
    pub max_errors: Option<u32>,
    pub hamming: bool,
    pub costs: Option<Costs>,
    pub wildcard: Option<char>,
    pub text_wildcards: bool,
    pub compact: bool,
    pub algorithm: Option<String>,
    /// What runs `algorithm`, if the library does not have it.
    pub guest: Option<Guest>,
    /// Built to pick lines, as grep does: even bytes have lines, and a pattern may be empty.
    pub picks_lines: bool,
    /// Built for an index, which may never need the tables of a scan.
    pub for_index: bool,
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
            regex: false,
            fragment: Fragment::default(),
            max_errors: None,
            hamming: false,
            costs: None,
            wildcard: None,
            text_wildcards: false,
            compact: false,
            algorithm: None,
            guest: None,
            picks_lines: false,
            for_index: false,
            level: Level::detect(),
            step: None,
        }
    }
}

impl Options {
    /// Settles what some options imply for others, and refuses what makes no sense.
    pub(crate) fn resolved(&self) -> Result<Options, Error> {
        let mut options = self.clone();
        options.compact = self.is_compact();
        if options.hex {
            (options.alphabet, options.wildcard) = (Alphabet::Bytes, None);
        }
        if options.alphabet != Alphabet::Dna {
            options.strands = Strands::Plus;
        }
        options.select = Some(match options.select {
            None if options.has_indels() => Select::Places,
            None if options.regex && !options.allows_errors() => Select::Leftmost,
            Some(Select::Places) if !options.has_indels() => Select::All,
            Some(Select::Best) if !options.allows_errors() => Select::All,
            select => select.unwrap_or(Select::All),
        });
        if let Some(name) = &options.algorithm
            && options.guest.is_none()
            && !crate::algorithms().any(|(known, _)| known == name)
        {
            return Err(Error::options(format!("no algorithm is named {name:?}")));
        }
        if options.regex && (options.hex || options.wildcard.is_some() || options.text_wildcards) {
            return Err(Error::options(
                "hexadecimal and wildcards go with literals; in an expression, write \\xNN and .",
            ));
        }
        if options.costs.is_some() && options.hamming {
            return Err(Error::options(
                "the Hamming distance counts substitutions, and takes no costs",
            ));
        }
        if options.costs.is_some() && options.max_errors.is_none() && !options.allows_errors() {
            return Err(Error::options(
                "costs need a limit of errors, or the selection of the best",
            ));
        }
        if options
            .wildcard
            .is_some_and(|wildcard| !wildcard.is_ascii() && options.alphabet != Alphabet::Text)
        {
            return Err(Error::options(
                "in bytes and sequences, the wildcard must be an ASCII character",
            ));
        }
        Ok(options)
    }

    pub(crate) fn is_compact(&self) -> bool {
        self.compact || self.algorithm.as_deref() == Some(crate::engine::succinct::NAME)
    }

    pub(crate) fn allows_errors(&self) -> bool {
        self.max_errors.map_or(self.select == Some(Select::Best), |limit| limit > 0)
    }

    pub(crate) fn has_indels(&self) -> bool {
        self.allows_errors() && !self.hamming
    }

    pub(crate) fn has_lines(&self) -> bool {
        self.alphabet != Alphabet::Bytes || self.picks_lines
    }
}
