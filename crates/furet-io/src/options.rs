//! How inputs are read. Whatever is not set here is guessed from each input's name and start.

use std::fmt;
use std::fs::Metadata;
use std::sync::LazyLock;

use furet::Alphabet;

use crate::source::encoding::Encoding;
use crate::warning::Warning;

/// How an input is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Lines, or bytes.
    Text,
    /// Records of a `>` header and residues.
    Fasta,
    /// Records of an `@` header, residues, a `+` line and qualities.
    Fastq,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Format::Text => "text",
            Format::Fasta => "FASTA",
            Format::Fastq => "FASTQ",
        })
    }
}

/// How to read inputs, for a search, an index or a list. By default everything is guessed.
///
/// ```
/// use furet_io::{Encoding, Format, ReadOptions};
///
/// let mut options = ReadOptions::new();
/// options.encoding("shift_jis".parse::<Encoding>()?).format(Format::Text).threads(2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(crate) bytes: bool,
    pub(crate) archives: bool,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) format: Option<Format>,
    pub(crate) alphabet: Option<Alphabet>,
    pub(crate) threads: usize,
    pub(crate) block_size: Option<usize>,
    pub(crate) output: Option<Metadata>,
    pub(crate) swaps_nul_and_newline: bool,
    pub(crate) text_warnings: Vec<Warning>,
    /// The alphabet of inputs that are not sequences.
    pub(crate) text_alphabet: Alphabet,
    /// Whether decoding notes how many of the input's bytes each decoded byte stands for.
    pub(crate) keeps_widths: bool,
}

impl ReadOptions {
    /// Options that guess everything, and use every core.
    pub fn new() -> ReadOptions {
        ReadOptions::default()
    }

    /// Takes inputs as they stand: nothing is decompressed, decoded or parsed. A search for bytes
    /// or for hexadecimal patterns always does.
    pub fn bytes(&mut self, yes: bool) -> &mut Self {
        self.bytes = yes;
        self
    }

    /// Searches the members of tar and zip archives in their place, nested and compressed ones too.
    /// Each is named `archive{member}`. A search of bytes unpacks nothing.
    pub fn archives(&mut self, yes: bool) -> &mut Self {
        self.archives = yes;
        self
    }

    /// The encoding of inputs that have no byte-order mark, and of lists that are not UTF-8.
    pub fn encoding(&mut self, encoding: impl Into<Option<Encoding>>) -> &mut Self {
        self.encoding = encoding.into();
        self
    }

    /// The format of every input.
    pub fn format(&mut self, format: impl Into<Option<Format>>) -> &mut Self {
        self.format = format.into();
        self
    }

    /// The alphabet of the residues in FASTA and FASTQ.
    pub fn alphabet(&mut self, alphabet: impl Into<Option<Alphabet>>) -> &mut Self {
        self.alphabet = alphabet.into();
        self
    }

    /// The most threads that search, also within one file; 0, the default, is one for each core.
    /// It never changes the results. A pipe or a compressed input is read by one more.
    pub fn threads(&mut self, count: usize) -> &mut Self {
        self.threads = count;
        self
    }

    /// How many bytes a thread takes at a time, from 1 to 1 GiB. It never changes the results, and
    /// the default adapts to the input.
    pub fn block_size(&mut self, bytes: impl Into<Option<usize>>) -> &mut Self {
        self.block_size = bytes.into().map(|bytes| bytes.clamp(1, 1 << 30));
        self
    }

    /// Exchanges NUL and newline in the decoded text, so that records which end with a NUL are
    /// searched as lines. Patterns and results have them exchanged too. A NUL is then no sign of a
    /// binary input, nor of UTF-16.
    pub fn swap_nul_and_newline(&mut self, yes: bool) -> &mut Self {
        self.swaps_nul_and_newline = yes;
        self
    }

    /// The file that results are written to. On Unix, an input that is this file is refused, since
    /// its search might never end.
    pub fn output(&mut self, file: impl Into<Option<Metadata>>) -> &mut Self {
        self.output = file.into();
        self
    }

    /// Has a search give `warning` before its first input that is read as text, if there is one.
    pub fn warn_before_text(&mut self, warning: Warning) -> &mut Self {
        self.text_warnings.push(warning);
        self
    }

    pub(crate) fn thread_count(&self) -> usize {
        static CORES: LazyLock<usize> = LazyLock::new(furet::unstable::io::cores);
        if self.threads == 0 { *CORES } else { self.threads }
    }
}
