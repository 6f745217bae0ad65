//! Something to search, and how it is opened as raw bytes.

use std::fmt;
use std::fs::{File, Metadata};
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use furet::Alphabet;

use super::byte_stream::{ByteStream, Counted};
use crate::error::{Error, ErrorKind};
use crate::info::InputInfo;
use crate::options::{Format, ReadOptions};

/// Something to search: a file, standard input or a reader. It is opened only when its turn nears.
///
/// A search takes any iterator of `Result<Input, Error>`; one input is such an iterator.
pub struct Input {
    pub(crate) path: PathBuf,
    pub(crate) origin: Origin,
}

pub(crate) enum Origin {
    Path,
    Stdin,
    Reader(Box<dyn Read + Send>),
    /// A member of an archive, and its own name there.
    Member(PathBuf, Box<ByteStream>),
    /// Part of an input, whose format and alphabet are known.
    Part(Box<dyn Read + Send>, Format, Alphabet),
}

impl Input {
    /// The file at `path`. It may be a named pipe or a device, but not a directory.
    pub fn file(path: impl Into<PathBuf>) -> Input {
        Input { path: path.into(), origin: Origin::Path }
    }

    /// Standard input, under this name.
    pub fn standard(name: impl Into<PathBuf>) -> Input {
        Input { path: name.into(), origin: Origin::Stdin }
    }

    /// What `reader` gives, under this name, whose extension may tell the format. It is read on a
    /// thread of its own, and searched as it arrives.
    pub fn reader(name: impl Into<PathBuf>, reader: impl Read + Send + 'static) -> Input {
        Input { path: name.into(), origin: Origin::Reader(Box::new(reader)) }
    }

    /// Its path, or the name that it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl IntoIterator for Input {
    type Item = Result<Input, Error>;
    type IntoIter = std::iter::Once<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        std::iter::once(Ok(self))
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("path", &self.path).finish_non_exhaustive()
    }
}

/// An input's bytes in order, and its file if they can also be read from any offset of it.
pub(crate) type Bytes = (ByteStream, Option<Arc<File>>);

impl Origin {
    /// Sets the size in `info`.
    pub(crate) fn open(
        self,
        options: &ReadOptions,
        info: &mut InputInfo,
    ) -> Result<Bytes, ErrorKind> {
        match self {
            Origin::Path => open_file(File::open(&info.path)?, 0, options, info),
            Origin::Stdin => {
                let mut file = stdin()?;
                let position = file.stream_position().unwrap_or(0);
                open_file(file, position, options, info)
            }
            Origin::Reader(reader) => open_pipe(reader, info),
            Origin::Member(_, stream) => Ok((*stream, None)),
            Origin::Part(reader, ..) => Ok((ByteStream::direct(reader, 0, None), None)),
        }
    }
}

fn open_file(
    file: File,
    position: u64,
    options: &ReadOptions,
    info: &mut InputInfo,
) -> Result<Bytes, ErrorKind> {
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(io::Error::new(io::ErrorKind::IsADirectory, "Is a directory").into());
    }
    if !metadata.is_file() {
        return open_pipe(file, info);
    }
    if options.output.as_ref().is_some_and(|output| is_same_file(output, &metadata)) {
        return Err(ErrorKind::IsOutput);
    }
    let size = metadata.len().saturating_sub(position);
    info.size = Some(size);
    let file = Arc::new(file);
    let reader = Counted(Watched(Arc::clone(&file), metadata.len()), Arc::clone(&info.bytes_read));
    // Files under /proc claim to be empty.
    let stream = ByteStream::direct(reader, position, Some(size).filter(|&size| size > 0));
    Ok((stream, Some(file).filter(|_| position == 0)))
}

/// A file and the length that it had when opened. Its end is an error if it has shrunk.
struct Watched(Arc<File>, u64);

impl Read for Watched {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        match self.0.read(into)? {
            // Files under /sys end before their length too, but keep it.
            0 if self.0.metadata()?.len() < self.1 => Err(io::Error::other(ErrorKind::Truncated)),
            count => Ok(count),
        }
    }
}

fn open_pipe(reader: impl Read + Send + 'static, info: &InputInfo) -> Result<Bytes, ErrorKind> {
    Ok((ByteStream::from_pipe(Counted(reader, Arc::clone(&info.bytes_read)))?, None))
}

#[cfg(unix)]
fn stdin() -> io::Result<File> {
    Ok(std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned()?.into())
}

#[cfg(windows)]
fn stdin() -> io::Result<File> {
    Ok(std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned()?.into())
}

#[cfg(unix)]
fn is_same_file(a: &Metadata, b: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    (a.dev(), a.ino()) == (b.dev(), b.ino())
}

#[cfg(windows)]
fn is_same_file(_: &Metadata, _: &Metadata) -> bool {
    false
}
