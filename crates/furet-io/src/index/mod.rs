//! An index of files. The library indexes their texts; the notes saved beside say which input, line
//! and record an offset is in, so that a search needs none of the files.

mod gather;
mod notes;
mod rows;
#[cfg(test)]
mod tests;

use std::ffi::OsStr;
use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use furet::{Alphabet, Index};

use crate::error::Error;
use crate::source::encoding::Encoding;
use crate::source::input::{Format, Profile};
pub use gather::{Gathered, gather};
use notes::{FORMATS, InputEntry, Note, Notes};
pub use rows::IndexSearch;

/// An index and what it knows of its inputs.
pub struct FileIndex {
    index: Index,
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
    /// Reads the notes of an index that [`Gathered::build`] made. `path` names it in errors.
    ///
    /// # Errors
    /// If they are missing or damaged.
    pub fn new(index: Index, path: &Path) -> Result<FileIndex, Error> {
        let (notes, parts) = (Notes(&index), index.parts().alphabets().len());
        let inputs = (0..parts).map(|part| {
            notes
                .entry(Note::Inputs, part)
                .filter(|input: &InputEntry| input.format < FORMATS.len())
        });
        let cause = match (inputs.collect(), notes.entry::<usize>(Note::Summary, 0)) {
            (Some(inputs), Some(names_paths)) => {
                return Ok(FileIndex { index, inputs, names_paths: names_paths != 0 });
            }
            _ if index.note(0).is_some_and(|summary| !summary.is_empty()) => {
                "the index is damaged: its list of inputs is inconsistent"
            }
            _ => {
                "the index was saved by the library, without paths or lines; use `furet index build`"
            }
        };
        Err(Error::new(path, cause))
    }

    /// The library's index, whose parts are the inputs.
    pub fn index(&self) -> &Index {
        &self.index
    }

    /// Whether several paths or a directory were given, so that a count says which input it is of.
    pub fn names_paths(&self) -> bool {
        self.names_paths
    }

    /// The number of inputs.
    pub fn input_count(&self) -> usize {
        self.inputs.len()
    }

    /// The number of an input's records; 0 in a text.
    pub fn record_count(&self, input: usize) -> usize {
        let InputEntry { places: [first, end], format, .. } = self.inputs[input];
        if FORMATS[format] == Format::Text { 0 } else { end.saturating_sub(first) }
    }

    /// What an input was, as far as a search needs to know.
    pub fn profile(&self, input: usize) -> Profile {
        let (entry, parts) = (&self.inputs[input], self.index.parts());
        Profile {
            path: path_of(Notes(&self.index).bytes(Note::Names, entry.path).unwrap_or_default()),
            compression: None,
            unread_container: None,
            encoding: Encoding::utf8(),
            format: FORMATS[entry.format],
            alphabet: parts.alphabets()[input],
            size: Some(parts.range(input).len() as u64),
            mark: 0,
            looks_binary: entry.looks_binary != 0,
            has_bare_returns: false,
            read: Default::default(),
            is_warned: false.into(),
        }
    }

    /// Whether it was built on raw bytes.
    pub fn is_raw(&self) -> bool {
        self.index.alphabet() == Alphabet::Bytes
    }

    /// The inputs whose file is still there, with another size or time than when it was indexed.
    pub fn changed(&self) -> impl Iterator<Item = usize> {
        (0..self.inputs.len()).filter(|&input| {
            let entry = &self.inputs[input];
            let file = Notes(&self.index).bytes(Note::Names, entry.file).unwrap_or_default();
            !file.is_empty() && path_of(file).metadata().is_ok_and(|now| stamp(&now) != entry.stamp)
        })
    }
}
