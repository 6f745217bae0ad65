//! The bytes of a saved file: a private copy, or a memory map. Either starts on a cache line.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Read};
use std::ops::{Deref, Range};
use std::time::SystemTime;

#[cfg(feature = "files")]
use super::mapping::Mapping;
use super::{ALIGNMENT, MAGIC};
use crate::pages::prefer_huge;

pub(crate) enum Bytes {
    /// A buffer, and the aligned part of it that is used.
    Copied(Vec<u8>, Range<usize>),
    #[cfg(feature = "files")]
    Mapped(Mapping),
}

/// A file's size and the time of its last write. Renaming or deleting it changes neither.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Stamp(u64, Option<SystemTime>);

impl Stamp {
    pub(super) fn of(metadata: &Metadata) -> Stamp {
        Stamp(metadata.len(), metadata.modified().ok())
    }
}

impl Bytes {
    /// `length` bytes that `fill` writes.
    fn filled(length: usize, fill: impl FnOnce(&mut [u8]) -> io::Result<()>) -> io::Result<Bytes> {
        let mut buffer = bytemuck::try_zeroed_vec::<u8>(length.saturating_add(ALIGNMENT))
            .map_err(|()| ErrorKind::OutOfMemory)?;
        prefer_huge(&buffer);
        let start = buffer.as_ptr().align_offset(ALIGNMENT);
        fill(&mut buffer[start..start + length])?;
        Ok(Bytes::Copied(buffer, start..start + length))
    }

    pub(super) fn copy(mut bytes: &[u8]) -> io::Result<Bytes> {
        Bytes::filled(bytes.len(), |copy| bytes.read_exact(copy))
    }

    /// Reads `file`; `None` if it was written into meanwhile.
    pub(super) fn read(mut file: &File) -> io::Result<Option<Bytes>> {
        let before = file.metadata()?;
        let mut start = Vec::new();
        // A foreign file may be huge, or an endless device.
        file.take(MAGIC.len() as u64).read_to_end(&mut start)?;
        if start != MAGIC || !before.is_file() {
            if start == MAGIC {
                file.read_to_end(&mut start)?;
            }
            return Bytes::copy(&start).map(Some);
        }
        let length = before.len() as usize;
        let bytes = Bytes::filled(length, |copy| start.as_slice().chain(file).read_exact(copy));
        (Stamp::of(&file.metadata()?) == Stamp::of(&before)).then_some(bytes).transpose()
    }

    /// Whether the file behind a memory map has been written into.
    pub(super) fn has_changed(&self) -> bool {
        match self {
            Bytes::Copied(..) => false,
            #[cfg(feature = "files")]
            Bytes::Mapped(mapping) => mapping.has_changed(),
        }
    }
}

impl Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Bytes::Copied(buffer, used) => &buffer[used.clone()],
            #[cfg(feature = "files")]
            Bytes::Mapped(mapping) => mapping.bytes(),
        }
    }
}
