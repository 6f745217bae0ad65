//! Opens a saved file, and trusts none of it.

use std::fmt::Display;
use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bytemuck::Pod;

use super::bytes::Bytes;
#[cfg(feature = "files")]
use super::mapping::Mapping;
use super::{ALIGNMENT, Header, Kind, MAGIC, MOST_SECTIONS, Section, Table, checksum, padded};
use crate::error::{Error, Fault};

/// How much of a file is checked when it is opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Check {
    /// The header and the directory; the rest is not read.
    Header,
    Whole,
}

/// A saved file, whose sections are taken one by one. Tables outlive it.
#[derive(Clone)]
pub(crate) struct Reader {
    bytes: Arc<Bytes>,
    path: Option<PathBuf>,
    kind: Kind,
    sections: Vec<Section>,
    taken: Vec<bool>,
}

fn range(section: &Section) -> Range<usize> {
    section.offset as usize..section.offset.saturating_add(section.length) as usize
}

#[cfg(feature = "files")]
fn starts_with_magic(mut file: &File) -> bool {
    let mut start = [0; MAGIC.len()];
    io::Read::read_exact(&mut file, &mut start).is_ok() && start == MAGIC
}

fn changed(path: Option<PathBuf>) -> Error {
    let reason = "was written into while it was in use; save under another name, then rename";
    Error::Saved { path, kind: Fault::Changed, reason: reason.into() }
}

impl Reader {
    /// Copies the file at `path` into memory.
    pub(crate) fn open(path: &Path, kind: Kind, check: Check) -> Result<Reader, Error> {
        Reader::of_file(path, File::open(path).and_then(|file| Bytes::read(&file)), kind, check)
    }

    /// Maps the file at `path`; a pipe is read instead.
    ///
    /// # Safety
    /// Nothing may write into the file while the reader, or a table of its, lives.
    #[cfg(feature = "files")]
    #[allow(unsafe_code)]
    pub(crate) unsafe fn map(path: &Path, kind: Kind, check: Check) -> Result<Reader, Error> {
        let bytes = File::open(path).and_then(|file| {
            if !file.metadata()?.is_file() || file.metadata()?.len() == 0 {
                return Bytes::read(&file);
            }
            let is_read_whole = check == Check::Whole && starts_with_magic(&file);
            // SAFETY: the caller has made the same promise.
            Ok(Some(Bytes::Mapped(unsafe { Mapping::new(file, is_read_whole) }?)))
        });
        Reader::of_file(path, bytes, kind, check)
    }

    fn of_file(
        path: &Path,
        bytes: io::Result<Option<Bytes>>,
        kind: Kind,
        check: Check,
    ) -> Result<Reader, Error> {
        let bytes = bytes.map_err(|error| Error::io(path, &error))?;
        let path = Some(path.to_owned());
        Reader::new(bytes.ok_or_else(|| changed(path.clone()))?, path, kind, check)
    }

    pub(crate) fn from_bytes(bytes: &[u8], kind: Kind, check: Check) -> Result<Reader, Error> {
        let too_large = |_| Error::Limit { limit: bytes.len(), unit: "bytes that memory allows" };
        Reader::new(Bytes::copy(bytes).map_err(too_large)?, None, kind, check)
    }

    fn new(bytes: Bytes, path: Option<PathBuf>, kind: Kind, check: Check) -> Result<Reader, Error> {
        let bytes = Arc::new(bytes);
        let mut reader = Reader { bytes, path, kind, sections: Vec::new(), taken: Vec::new() };
        reader.sections = reader.directory()?;
        reader.taken = vec![false; reader.sections.len()];
        if check == Check::Whole {
            reader.verify()?;
        }
        Ok(reader)
    }

    fn header(&self) -> Result<Header, Error> {
        let (bytes, noun) = (&self.bytes[..], self.kind.noun());
        if bytes.is_empty() {
            return Err(self.refusal(Fault::Foreign, format!("is empty, not a furet {noun}")));
        }
        if !MAGIC.starts_with(&bytes[..bytes.len().min(MAGIC.len())]) {
            let is_converted = bytes.windows(5).take(4).skip(1).any(|word| word == b"furet");
            return Err(match is_converted {
                true => self.damaged("it was copied or saved as text"),
                false => self.refusal(Fault::Foreign, format!("is not a furet {noun}")),
            });
        }
        let header = bytes.get(..size_of::<Header>());
        let header: Header = bytemuck::pod_read_unaligned(header.ok_or_else(|| {
            self.refusal(Fault::Truncated, "is truncated: it ends inside its header")
        })?);
        if header.kind != self.kind.tag() {
            return Err(self.refusal(
                Fault::Foreign,
                match Kind::ALL.iter().find(|kind| kind.tag() == header.kind) {
                    Some(other) => format!("is a furet {}, not a furet {noun}", other.noun()),
                    None => format!("is not a furet {noun}"),
                },
            ));
        }
        if header.version > self.kind.version() {
            return Err(self.refusal(Fault::Newer, format!(
                "is in {noun} format {}, and needs a newer furet: this one reads up to format {}",
                header.version,
                self.kind.version()
            )));
        }
        Ok(header)
    }

    fn directory(&self) -> Result<Vec<Section>, Error> {
        let (header, length) = (self.header()?, self.bytes.len());
        let count = header.section_count.min(MOST_SECTIONS as u64) as usize;
        let directory = self.bytes.get(size_of::<Header>()..Header::directory_end(count));
        let sections: Vec<Section> = bytemuck::pod_collect_to_vec(directory.unwrap_or_default());
        if directory.is_some() && header.checksum != header.checksum_with(&sections) {
            return Err(self.damaged("its header fails its checksum"));
        }
        if header.file_length > length as u64 {
            let whole = header.file_length;
            return Err(self.refusal(
                Fault::Truncated,
                format!("is truncated: it has {length} of its {whole} bytes"),
            ));
        }
        let mut end = Header::directory_end(count);
        let follow_each_other = sections.iter().map(range).all(|range| {
            let start = end.next_multiple_of(ALIGNMENT);
            end = range.end;
            range.start == start && end <= length
        });
        if !follow_each_other || end != length || header.version == 0 {
            return Err(self.damaged("its sections do not add up to its length"));
        }
        Ok(sections)
    }

    /// Checks every byte of the file.
    pub(crate) fn verify(&self) -> Result<(), Error> {
        let mut end = Header::directory_end(self.sections.len());
        for section in &self.sections {
            let range = range(section);
            let is_padded = self.bytes[end..range.start].iter().all(|&byte| byte == 0);
            end = range.end;
            if !is_padded || checksum(&self.bytes[range]) != section.checksum {
                let name = section.name.split(|&byte| byte == 0).next().unwrap_or_default();
                let name = name.escape_ascii();
                return Err(self.damaged(format_args!("section '{name}' fails its checksum")));
            }
        }
        Ok(())
    }

    /// Asks that what is not in memory yet be read into huge pages, for accesses all over the file.
    pub(crate) fn prefer_huge(&self) {
        #[cfg(feature = "files")]
        if let Bytes::Mapped(mapping) = &*self.bytes {
            mapping.prefer_huge();
        }
    }

    /// Fails if the file is mapped, and has been written into since.
    pub(crate) fn check_unchanged(&self) -> Result<(), Error> {
        if self.bytes.has_changed() { Err(changed(self.path.clone())) } else { Ok(()) }
    }

    /// The size of the file.
    pub(crate) fn length(&self) -> usize {
        self.bytes.len()
    }

    fn position(&self, name: &str) -> Option<usize> {
        let name = padded(name);
        self.sections.iter().zip(&self.taken).position(|(held, taken)| !taken && held.name == name)
    }

    /// Whether a section of this name is left.
    pub(crate) fn has(&self, name: &str) -> bool {
        self.position(name).is_some()
    }

    /// Takes the first section left of this name.
    pub(crate) fn table<T: Pod>(&mut self, name: &str) -> Result<Table<T>, Error> {
        let index = self.position(name).ok_or_else(|| self.inconsistent(name))?;
        self.taken[index] = true;
        Table::within(&self.bytes, range(&self.sections[index]))
            .ok_or_else(|| self.inconsistent(name))
    }

    /// Takes a section that [`Writer::numbers`](super::Writer::numbers) wrote.
    pub(crate) fn numbers<const N: usize>(&mut self, name: &str) -> Result<[usize; N], Error> {
        self.table::<usize>(name)?[..].try_into().map_err(|_| self.inconsistent(name))
    }

    /// Refuses the file, for what its section `name` holds, unless `is_sound`.
    pub(crate) fn require(&self, name: &str, is_sound: bool) -> Result<(), Error> {
        if is_sound { Ok(()) } else { Err(self.inconsistent(name)) }
    }

    pub(crate) fn inconsistent(&self, name: &str) -> Error {
        self.damaged(format_args!("section '{name}' is missing or inconsistent"))
    }

    pub(crate) fn damaged(&self, sign: impl Display) -> Error {
        self.refusal(Fault::Damaged, format!("is a damaged {}: {sign}", self.kind.noun()))
    }

    fn refusal(&self, kind: Fault, reason: impl Into<String>) -> Error {
        let refusal = || Error::Saved { path: self.path.clone(), kind, reason: reason.into() };
        self.check_unchanged().err().unwrap_or_else(refusal)
    }
}

impl std::fmt::Debug for Reader {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Reader").field("path", &self.path).finish_non_exhaustive()
    }
}
