//! An index of files. The library indexes their texts; the notes saved beside say which input, line
//! and record an offset is in, so that a search needs none of the files.
//!
//! A saved index may be damaged, so nothing that is read from its notes is trusted.

mod chars;
mod draft;
mod notes;
mod places;
mod search;
#[cfg(test)]
mod tests;

use std::ffi::OsStr;
use std::fs::Metadata;
use std::path::PathBuf;
use std::time::UNIX_EPOCH;

use furet::Index;

use crate::error::{Error, ErrorKind};
use crate::info::InputInfo;
use crate::options::Format;
use crate::warning::{Warning, WarningKind};
pub use chars::CharOffsets;
pub use draft::IndexDraft;
use notes::{FORMATS, InputEntry, Note, Notes};

/// An index of files, which a [`FileSearch`](crate::FileSearch) can search in their place.
///
/// It gives the matches that a scan of the files, as they were when indexed, would give. An
/// [`IndexDraft`] builds one. Inputs are numbered from 0, and a method that takes such a number
/// panics if there is no such input.
pub struct FileIndex {
    index: Index,
    path: PathBuf,
    inputs: Vec<InputEntry>,
    names_paths: bool,
}

/// A file's size and the time of its last change, in nanoseconds.
fn stamp(metadata: &Metadata) -> [usize; 2] {
    let changed = metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    [metadata.len() as usize, changed.map_or(0, |time| time.as_nanos() as usize)]
}

#[cfg(unix)]
fn path_of(bytes: &[u8]) -> PathBuf {
    <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
fn path_of(bytes: &[u8]) -> PathBuf {
    OsStr::new(&*String::from_utf8_lossy(bytes)).into()
}

impl FileIndex {
    /// Whether `index` is one of files, rather than of one text.
    pub fn holds_files(index: &Index) -> bool {
        index.note(Note::Summary as usize).is_some_and(|summary| !summary.is_empty())
    }

    /// Takes an index that [`IndexDraft::build`] made. `path` names it in errors.
    ///
    /// # Errors
    /// If it is not one of files, or its list of them is damaged.
    pub fn new(index: Index, path: impl Into<PathBuf>) -> Result<FileIndex, Error> {
        let (notes, path) = (Notes(&index), path.into());
        let inputs = (0..index.parts().alphabets().len()).map(|input| {
            notes
                .entry(Note::Inputs, input)
                .filter(|entry: &InputEntry| entry.format < FORMATS.len())
        });
        match (inputs.collect(), notes.entry::<usize>(Note::Summary, 0)) {
            (Some(inputs), Some(names_paths)) => {
                Ok(FileIndex { index, path, inputs, names_paths: names_paths != 0 })
            }
            _ if FileIndex::holds_files(&index) => Err(ErrorKind::Saved(index.damaged()).into()),
            _ => Err(Error::new(path, ErrorKind::NotFileIndex)),
        }
    }

    /// The library's index. Its text is those of the inputs, joined by newlines.
    pub fn index(&self) -> &Index {
        &self.index
    }

    /// What [`IndexDraft::build`] was told: whether results should say which input they are of.
    pub fn names_paths(&self) -> bool {
        self.names_paths
    }

    /// The number of inputs.
    pub fn input_count(&self) -> usize {
        self.inputs.len()
    }

    /// An input's path, format and alphabet. Its size is that of its text in the index, which is
    /// neither compressed nor encoded.
    pub fn input(&self, input: usize) -> InputInfo {
        let (entry, parts) = (&self.inputs[input], self.index.parts());
        let path = path_of(Notes(&self.index).bytes(Note::Names, entry.path).unwrap_or_default());
        InputInfo {
            format: FORMATS[entry.format],
            alphabet: parts.alphabets()[input],
            size: Some(parts.range(input).len() as u64),
            looks_binary: entry.looks_binary != 0,
            ..InputInfo::new(path)
        }
    }

    /// The number of an input's records; 0 in a text.
    pub fn record_count(&self, input: usize) -> usize {
        let InputEntry { places: [first, end], format, .. } = self.inputs[input];
        if FORMATS[format] == Format::Text { 0 } else { end.saturating_sub(first) }
    }

    /// The number of an input's residues, or of the bytes of its decoded text.
    pub fn symbol_count(&self, input: usize) -> usize {
        // The newline that ends a record is no symbol of it.
        self.index.parts().range(input).len().saturating_sub(self.record_count(input))
    }

    /// A warning for each input whose file is still there, with another size or time than when it
    /// was indexed.
    pub fn changed_inputs(&self) -> impl Iterator<Item = Warning> {
        let has_changed = |&input: &usize| {
            let entry = &self.inputs[input];
            let file = Notes(&self.index).bytes(Note::Names, entry.file).unwrap_or_default();
            !file.is_empty() && path_of(file).metadata().is_ok_and(|now| stamp(&now) != entry.stamp)
        };
        (0..self.inputs.len())
            .filter(has_changed)
            .map(|input| self.input(input).warning(WarningKind::ChangedSinceIndexed))
    }

    fn check_unchanged(&self) -> Result<(), Error> {
        self.index.check_unchanged().map_err(|error| ErrorKind::Saved(error).into())
    }

    fn damaged(&self) -> Error {
        ErrorKind::Saved(self.index.damaged()).into()
    }
}

impl std::fmt::Debug for FileIndex {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("FileIndex").field("path", &self.path).finish_non_exhaustive()
    }
}
