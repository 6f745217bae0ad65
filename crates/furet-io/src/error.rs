//! Why an input could not be read, or a search could not run.
//!
//! Messages name the input and the cause, and never an option: a program that has options looks at
//! the [`ErrorKind`] and adds its own advice.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::options::Format;

/// An input that could not be read to its end, or a search that could not run.
#[derive(Debug)]
pub struct Error {
    path: Option<PathBuf>,
    kind: ErrorKind,
}

/// The cause of an [`Error`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system, or the caller's reader, failed.
    #[error("{}", describe(.0))]
    Io(io::Error),
    /// Compressed data is corrupt or cut short.
    #[error("{0}")]
    Compression(io::Error),
    /// An archive is damaged, or a member is encrypted or compressed in a way that is not read.
    #[error("{0}")]
    Archive(io::Error),
    /// FASTA or FASTQ breaks the rules of its format.
    #[error("line {line}: malformed {format}: {reason}")]
    #[non_exhaustive]
    Malformed {
        /// The format that the input was read as.
        format: Format,
        /// The line at fault, from 1.
        line: usize,
        /// The rule that it breaks.
        reason: String,
    },
    /// The file became shorter during the search.
    #[error("the file was truncated while it was being searched")]
    Truncated,
    /// The input is the file given to [`ReadOptions::output`](crate::ReadOptions::output).
    #[error("input file is also the output")]
    IsOutput,
    /// A [walk](crate::Walk::follow_links) met a link to a directory that it is already in. No file
    /// is lost by leaving it out.
    #[error("recursive directory loop")]
    DirectoryLoop,
    /// The input passes a documented limit.
    #[error("{0}")]
    Limit(String),
    /// Something that must be held whole does not fit in memory.
    #[error("{0}")]
    OutOfMemory(String),
    /// The patterns cannot be searched for with these options, in this input's alphabet.
    #[error("{0}")]
    Patterns(furet::Error),
    /// A pattern asks for the start or the end of a circular record.
    #[error("a circular record has no ends for ^ and $ to match")]
    AnchorInCircle,
    /// Records were asked of a text.
    #[error("is not FASTA or FASTQ")]
    NotSequences,
    /// A list of patterns is a container of the format named, such as a spreadsheet's zip.
    #[error("is a {0} file, not a list; save it as text, one pattern a line")]
    ListIsContainer(&'static str),
    /// No row of a table has this column.
    #[error("has no column {0}")]
    NoSuchColumn(crate::Column),
    /// A list of patterns is a saved dictionary or index.
    #[error("is a file that furet saved, not a list")]
    ListIsSaved,
    /// An index is that of one text, not of files.
    #[error("the index was saved by the library, without paths or lines")]
    NotFileIndex,
    /// A saved dictionary or index cannot be read, or is damaged.
    #[error("{0}")]
    Saved(furet::Error),
    /// A dictionary was compiled in a way that cannot serve this search.
    #[error("the dictionary {0}")]
    Dictionary(DictionaryMismatch),
    /// An index was built in a way that cannot serve this search.
    #[error("the index {0}")]
    Index(IndexMismatch),
    /// An index cannot be built, as an input was not read whole or the text was not kept.
    #[error("the inputs could not all be read into memory")]
    IncompleteDraft,
}

/// What a search asks that a saved dictionary cannot give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DictionaryMismatch {
    /// Hexadecimal patterns are asked for, and its own are not.
    #[error("was not compiled from hexadecimal patterns")]
    NotHex,
    /// Bytes are asked for, and its list was decoded.
    #[error("was not compiled for bytes")]
    NotBytes,
    /// An encoding is named, and it was compiled for bytes.
    #[error("was compiled for bytes, which have no encoding")]
    EncodingOfBytes,
    /// An encoding is named, and its list was not UTF-8 and was compiled without one.
    #[error("was compiled from a list that was not UTF-8, without its encoding")]
    NotDecoded,
    /// Accents are to be ignored, and it was compiled for bytes.
    #[error("was compiled for bytes, which have no accents")]
    AccentsOfBytes,
    /// A wildcard is named, and its patterns are hexadecimal.
    #[error("was compiled from hexadecimal patterns, which have their own wildcard")]
    WildcardInHex,
}

/// What a search asks that an index cannot give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum IndexMismatch {
    /// Bytes are asked for, and it was made for decoded text.
    #[error("was not made for searches of bytes")]
    NotBytes,
    /// It was made for bytes, and decoded text is asked for.
    #[error("serves only searches of bytes")]
    OnlyBytes,
    /// The index read an input in another format.
    #[error("read its inputs in another format")]
    Format,
    /// The index read sequences in another alphabet.
    #[error("read its sequences in another alphabet")]
    Alphabet,
    /// Case is to be ignored, and the index was not built for that.
    #[error("was not built to ignore case")]
    IgnoreCase,
    /// Records are to be circular, which they never are in an index.
    #[error("holds no circular records")]
    Circular,
    /// An encoding is named, and the saved text can no longer be decoded.
    #[error("holds its text decoded, and takes no encoding")]
    Encoding,
}

impl Error {
    pub(crate) fn new(path: impl Into<PathBuf>, kind: ErrorKind) -> Error {
        Error { path: Some(path.into()), kind }
    }

    /// The system's `error` on the input at `path`, for an iterator of inputs to give.
    pub fn io(path: impl Into<PathBuf>, error: io::Error) -> Error {
        Error::new(path, ErrorKind::Io(error))
    }

    /// The input, dictionary or index that it concerns, unless the cause names it or there is none.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }
}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Error {
        Error { path: None, kind }
    }
}

impl From<io::Error> for ErrorKind {
    /// A reader can give any kind as the payload of its error.
    fn from(error: io::Error) -> ErrorKind {
        error.downcast().unwrap_or_else(ErrorKind::Io)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.path {
            Some(path) => write!(f, "{}: {}", path.display(), self.kind),
            None => self.kind.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

/// The message of a system error without its number, as this crate's errors show it.
pub fn describe(error: &io::Error) -> String {
    let message = error.to_string();
    let number = error.raw_os_error().map(|number| format!(" (os error {number})"));
    message.strip_suffix(&number.unwrap_or_default()).unwrap_or(&message).to_owned()
}
