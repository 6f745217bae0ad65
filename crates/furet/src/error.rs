//! Why a request failed, or may not do what was meant.
//!
//! Messages speak of the library's options in plain words. A front end that has flags or keywords
//! of its own matches on the typed fields, and never on a message.

use std::path::{Path, PathBuf};
use std::{fmt, io};

/// A request that cannot be served.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// One pattern is at fault.
    #[non_exhaustive]
    Pattern {
        /// The pattern's name or text, shortened and escaped for display.
        pattern: String,
        /// What is wrong with it.
        reason: String,
    },
    /// The patterns together pass a documented limit.
    #[non_exhaustive]
    Limit {
        /// The most that is served.
        limit: usize,
        /// What the limit counts.
        unit: &'static str,
    },
    /// The options contradict each other, or the algorithm, dictionary or index cannot serve them.
    #[non_exhaustive]
    Options {
        /// Which of those it is.
        kind: Refusal,
        /// What cannot be done, and why.
        reason: String,
    },
    /// A file could not be read or written.
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// The kind of the system's error.
        kind: io::ErrorKind,
        /// The system's message.
        reason: String,
    },
    /// A saved dictionary or index cannot be used.
    #[non_exhaustive]
    Saved {
        /// The file, unless the bytes were given.
        path: Option<PathBuf>,
        /// The kind of fault.
        kind: Fault,
        /// What is wrong with it.
        reason: String,
    },
}

/// The kinds of [`Error::Options`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Refusal {
    /// The options contradict each other, or one of them contradicts the patterns.
    Conflict,
    /// A pattern with errors holds a line break, which needs
    /// [`Builder::multiline`](crate::Builder::multiline).
    NeedsMultiline,
    /// No algorithm has the name that was given.
    UnknownAlgorithm,
    /// The forced algorithm cannot serve the other options, or these patterns.
    Algorithm,
    /// A dictionary's patterns are hexadecimal, or are not, and the request says the opposite.
    SavedHex,
    /// The searcher ignores case, and the index was not built to.
    IndexCase,
    /// The searcher's alphabet is not the index's.
    IndexAlphabet,
    /// There is too little memory to sort the suffixes of the text.
    Memory,
    /// The request needs a Cargo feature that is turned off.
    Feature,
}

/// The kinds of [`Error::Saved`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// It is some other kind of file.
    Foreign,
    /// Its end is missing.
    Truncated,
    /// It fails a checksum, or its tables contradict each other.
    Damaged,
    /// It was saved by a later release.
    Newer,
    /// It was written into while it was in use.
    Changed,
}

/// The payload of the panic that ends a build whose large tables cannot be allocated. A program that
/// catches it can go on, since nothing is left half changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutOfMemory;

/// A request that is served, but probably does not do what was meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// An expression has `(?s)`, so that `.` may take a newline, but matches are kept within a line.
    /// [`Builder::multiline`](crate::Builder::multiline) lets them leave it.
    #[non_exhaustive]
    NeedsMultiline {
        /// The pattern's name or text, shortened and escaped for display.
        pattern: String,
    },
    /// A pattern for sequences holds a symbol that is none of their residues.
    #[non_exhaustive]
    ForeignSymbol {
        /// The pattern's name or text, shortened and escaped for display.
        pattern: String,
        /// The first such symbol.
        symbol: char,
        /// Whether the sequences are nucleotides, rather than proteins.
        in_nucleotides: bool,
        /// Whether the pattern is a literal, and the symbol an operator of regular expressions.
        is_operator: bool,
    },
    /// An expression for nucleotides holds an IUPAC code, which there stands only for itself.
    #[non_exhaustive]
    CodeInExpression {
        /// The pattern's name or text, shortened and escaped for display.
        pattern: String,
        /// The first such code.
        code: char,
        /// The bases that it stands for in a literal.
        bases: String,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Warning::ForeignSymbol { pattern, symbol, in_nucleotides, .. } => {
                let residue =
                    if *in_nucleotides { "nucleotide or IUPAC code" } else { "amino acid" };
                write!(f, "pattern '{pattern}' holds {symbol:?}, which is no {residue}")
            }
            Warning::CodeInExpression { pattern, code, bases } => write!(
                f,
                "pattern '{pattern}' is an expression, where {code} is only that letter; write [{bases}] for the IUPAC code"
            ),
            Warning::NeedsMultiline { pattern } => {
                write!(f, "pattern '{pattern}' has (?s), but no match may cross lines")
            }
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Pattern { pattern, reason } => write!(f, "pattern '{pattern}' {reason}"),
            Error::Limit { limit, unit } => {
                write!(f, "the list passes the limit of {limit} {unit}")
            }
            Error::Options { reason, .. } => f.write_str(reason),
            Error::Io { path, reason, .. } => write!(f, "{}: {reason}", path.display()),
            Error::Saved { path, reason, .. } => {
                write!(f, "{} {reason}", path.as_deref().unwrap_or(Path::new("the data")).display())
            }
        }
    }
}

impl std::error::Error for Error {}

impl Error {
    pub(crate) fn io(path: &Path, error: &io::Error) -> Error {
        let message = error.to_string();
        let reason = message.split(" (os error").next().unwrap_or_default().to_owned();
        Error::Io { path: path.to_owned(), kind: error.kind(), reason }
    }

    pub(crate) fn pattern(pattern: &[u8], reason: impl Into<String>) -> Error {
        Error::Pattern { pattern: printable(pattern), reason: reason.into() }
    }

    pub(crate) fn refusal(kind: Refusal, reason: impl Into<String>) -> Error {
        Error::Options { kind, reason: reason.into() }
    }

    pub(crate) fn conflict(reason: impl Into<String>) -> Error {
        Error::refusal(Refusal::Conflict, reason)
    }
}

/// The start of a pattern, with its control characters escaped.
pub(crate) fn printable(pattern: &[u8]) -> String {
    const SHOWN: usize = 60;
    let text = String::from_utf8_lossy(&pattern[..pattern.len().min(4 * SHOWN + 4)]);
    let mut shown = String::new();
    for (index, symbol) in text.chars().enumerate().take(SHOWN + 1) {
        match symbol {
            _ if index == SHOWN => shown.push('…'),
            _ if symbol.is_control() => shown.extend(symbol.escape_default()),
            _ => shown.push(symbol),
        }
    }
    shown
}
