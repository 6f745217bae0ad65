//! What went wrong with one input.

use std::io;
use std::path::{Path, PathBuf};

/// An input that could not be read to its end.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct Error {
    /// The input's name.
    pub path: PathBuf,
    /// What happened, for people to read.
    pub cause: String,
}

impl Error {
    /// The system's `error` on the input at `path`.
    pub fn io(path: impl Into<PathBuf>, error: io::Error) -> Error {
        Error { path: path.into(), cause: describe(&error) }
    }

    /// An error of the input at `path`.
    pub fn new(path: &Path, cause: impl Into<String>) -> Error {
        Error { path: path.to_owned(), cause: cause.into() }
    }
}

/// The error's message, without the system's number.
pub fn describe(error: &io::Error) -> String {
    let message = error.to_string();
    message.split(" (os error").next().unwrap_or_default().to_owned()
}
