//! The library's errors as Python's own exceptions.

use std::ffi::CString;
use std::io::{self, ErrorKind};
use std::path::Path;

use furet::Refusal;
use furet_io::{IndexMismatch, WarningKind};
use pyo3::exceptions::{PyMemoryError, PyOSError, PyValueError};
use pyo3::prelude::*;

const MULTILINE: &str = "; multiline=True lets matches cross lines";

pub fn invalid(reason: impl ToString) -> PyErr {
    PyValueError::new_err(reason.to_string())
}

pub fn warn(py: Python<'_>, warning: String) -> PyResult<()> {
    PyErr::warn(py, &py.import("furet")?.getattr("SearchWarning")?, &CString::new(warning)?, 1)
}

pub fn raise(error: furet::Error) -> PyErr {
    match error {
        furet::Error::Io { path, kind, reason, .. } => of_file(&path, kind, reason),
        furet::Error::Options { kind: Refusal::NeedsMultiline, .. } => {
            invalid(format!("{error}{MULTILINE}"))
        }
        furet::Error::Options { kind: Refusal::Memory, .. } => {
            PyMemoryError::new_err(error.to_string())
        }
        other => invalid(other),
    }
}

/// A warning about the patterns, with the argument that answers it.
pub fn warn_of_patterns(py: Python<'_>, warning: &furet::Warning) -> PyResult<()> {
    let advice = match warning {
        furet::Warning::NeedsMultiline { .. } => MULTILINE,
        furet::Warning::ForeignSymbol { is_operator: true, .. } => {
            "; regex=True reads patterns as regular expressions"
        }
        furet::Warning::ForeignSymbol { .. } => {
            "; wildcard lets a symbol match any, and alphabet says what the text holds"
        }
        _ => "",
    };
    warn(py, format!("{warning}{advice}"))
}

/// A warning about a file, with the argument that answers it.
pub fn warn_of_input(py: Python<'_>, warning: &furet_io::Warning) -> PyResult<()> {
    let advice = match warning.kind() {
        WarningKind::InvalidUtf8 => "; give its encoding",
        WarningKind::UnreadContainer("tar" | "zip") => "; archives=True searches its members",
        WarningKind::UnreadContainer(_) => "; unpack or convert it first",
        WarningKind::Patterns(warning) => return warn_of_patterns(py, warning),
        WarningKind::NearlySequences(_) => {
            "; input='fasta' or 'fastq' names the fault, and input='text' accepts it"
        }
        WarningKind::PartlyUtf16 => {
            "; search it with encoding='utf-8' and with encoding='utf-16', or as bytes"
        }
        WarningKind::ListLooksLikeTable => "; give one of its columns, or its lines as a list",
        WarningKind::ListIsSequences(_) => {
            "; give its lines as a list, or confirm the guess with a name such as .fa or .fq"
        }
        WarningKind::ListNotUtf8 => "; decode them first",
        _ => "",
    };
    warn(py, format!("{warning}{advice}"))
}

/// The error of a file or of a search of files, with the argument that answers it.
pub fn of_input(error: &furet_io::Error) -> PyErr {
    use furet_io::ErrorKind as Kind;
    let os_error = |advice: &str| PyOSError::new_err(format!("{error}{advice}"));
    match (error.kind(), error.path()) {
        (Kind::Io(cause), Some(path)) => of_io(path, cause),
        (Kind::Saved(cause), _) => raise(cause.clone()),
        (Kind::Index(IndexMismatch::IgnoreCase), _) => {
            invalid("ignoring case needs an index that was built to ignore it")
        }
        (Kind::Patterns(_) | Kind::Index(_) | Kind::NotFileIndex, _) => invalid(error),
        (Kind::Malformed { .. }, _) => os_error(" (input='text' searches the file as it stands)"),
        (Kind::ListIsSaved, _) => os_error("; Searcher.load opens a dictionary"),
        _ => os_error(""),
    }
}

pub fn of_io(path: &Path, error: &io::Error) -> PyErr {
    of_file(path, error.kind(), furet_io::describe(error))
}

/// Given a number, `OSError` becomes the subclass that `open` would raise.
fn of_file(path: &Path, kind: ErrorKind, reason: String) -> PyErr {
    let name = match kind {
        ErrorKind::NotFound => "ENOENT",
        ErrorKind::PermissionDenied => "EACCES",
        ErrorKind::IsADirectory => "EISDIR",
        ErrorKind::NotADirectory => "ENOTDIR",
        ErrorKind::StorageFull => "ENOSPC",
        ErrorKind::ReadOnlyFilesystem => "EROFS",
        _ => return PyOSError::new_err(format!("{}: {reason}", path.display())),
    };
    Python::attach(|py| py.import("errno")?.getattr(name)?.extract::<i32>()).map_or_else(
        |error| error,
        |number| PyOSError::new_err((number, reason, path.as_os_str().to_owned())),
    )
}
