//! Signs that a search may miss what its user meant it to find.
//!
//! As with errors, messages name no option: each program adds its own advice.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use crate::options::Format;

/// Something about an input or a list that may make the search miss.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    path: PathBuf,
    kind: WarningKind,
}

/// The cause of a [`Warning`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WarningKind {
    /// The input is not UTF-8, and a pattern is not ASCII. Of binary inputs, only a search's first
    /// input earns it.
    #[error("not valid UTF-8, so non-ASCII patterns may be missed")]
    InvalidUtf8,
    /// The input is an archive or a container of the format named, which is not read. `tar` and `zip`
    /// would be with [`ReadOptions::archives`](crate::ReadOptions::archives).
    #[error("{0} is not unpacked, so only its raw bytes are searched")]
    UnreadContainer(&'static str),
    /// BGZF ends with a whole block, but not with the empty one that should close it.
    #[error("BGZF without its closing block, so it may have been cut short")]
    UnclosedBgzf,
    /// The first lines of a text file end with a carriage return alone, which ends no line.
    #[error("its lines end with CR alone, so it is read as one line")]
    BareReturns,
    /// The patterns probably do not do what was meant. It comes once, with the first input that they
    /// are prepared for.
    #[error("{0}")]
    Patterns(furet::Warning),
    /// An input with no telling extension resembles this format, but is read as text.
    #[error("looks like {0} but breaks its rules, so it is read as text")]
    NearlySequences(Format),
    /// Part of the input is in UTF-8 and part in UTF-16. Only one of them is decoded.
    #[error("is partly UTF-16 and partly UTF-8, so matches in one of the parts are missed")]
    PartlyUtf16,
    /// A list with no telling extension resembles this format, but is read as lines.
    #[error("looks like {0} but breaks its rules, so each of its lines is a pattern")]
    ListNearlySequences(Format),
    /// A list was taken for this format from its content, and a text is searched.
    #[error(
        "was taken for {0}, so its headers are names and its other lines are joined into patterns"
    )]
    ListIsSequences(Format),
    /// The lines of a list have the same number of cells.
    #[error("looks like a table, but each whole line is a pattern")]
    ListLooksLikeTable,
    /// A line of a list starts with white space. It holds the start of the first such line.
    #[error("white space at the start of a line is part of its pattern, as in {0:?}")]
    ListIndented(String),
    /// A list is not UTF-8, and no encoding was named.
    #[error("not valid UTF-8, so its patterns are taken as bytes")]
    ListNotUtf8,
    /// A line of a list ends with white space. It holds the end of the first such line.
    #[error("white space at the end of a line is part of its pattern, as in {0:?}")]
    ListPadded(String),
    /// A file has another size or time than when it was indexed.
    #[error("has changed since it was indexed")]
    ChangedSinceIndexed,
}

/// The warnings that show only while an input is read, on whichever thread reads it.
#[derive(Clone, Debug, Default)]
pub(crate) struct LateWarnings(Arc<Mutex<Vec<WarningKind>>>);

impl LateWarnings {
    /// A repeat counts once.
    pub(crate) fn push(&self, kind: WarningKind) {
        let mut kinds = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if !kinds.contains(&kind) {
            kinds.push(kind);
        }
    }

    pub(crate) fn take(&self) -> Vec<WarningKind> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Warning {
    pub(crate) fn new(path: &Path, kind: WarningKind) -> Warning {
        Warning { path: path.to_owned(), kind }
    }

    /// The input or the list that it concerns.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The cause.
    pub fn kind(&self) -> &WarningKind {
        &self.kind
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path.display(), self.kind)
    }
}
