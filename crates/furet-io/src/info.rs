//! What an input turned out to be, once it was opened.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use furet::Alphabet;

use crate::error::{Error, ErrorKind};
use crate::options::Format;
use crate::source::container::{TAR, ZIP};
use crate::source::encoding::Encoding;
use crate::warning::{LateWarnings, Warning, WarningKind};

/// What an input turned out to be.
#[derive(Debug)]
pub struct InputInfo {
    pub(crate) path: PathBuf,
    pub(crate) compression: Option<&'static str>,
    pub(crate) encoding: Encoding,
    pub(crate) format: Format,
    pub(crate) alphabet: Alphabet,
    pub(crate) size: Option<u64>,
    pub(crate) looks_binary: bool,
    /// The length of its byte-order mark.
    pub(crate) bom_length: usize,
    /// What opening it gave cause to say.
    pub(crate) warnings: Vec<WarningKind>,
    pub(crate) late_warnings: LateWarnings,
    pub(crate) bytes_read: Arc<AtomicU64>,
}

impl InputInfo {
    /// Raw bytes of unknown size.
    pub(crate) fn new(path: PathBuf) -> InputInfo {
        InputInfo {
            path,
            compression: None,
            encoding: Encoding::utf8(),
            format: Format::Text,
            alphabet: Alphabet::Bytes,
            size: None,
            looks_binary: false,
            bom_length: 0,
            warnings: Vec::new(),
            late_warnings: LateWarnings::default(),
            bytes_read: Arc::default(),
        }
    }

    /// Its path, or the name that it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The name of its outermost compression, such as `gzip`.
    pub fn compression(&self) -> Option<&'static str> {
        self.compression
    }

    /// The name of its format, if that is a container whose raw bytes hide its contents, such as
    /// `zip` or `Parquet`.
    pub fn container(&self) -> Option<&'static str> {
        self.warnings.iter().find_map(|warning| match warning {
            WarningKind::UnreadContainer(name) => Some(*name),
            _ => None,
        })
    }

    /// Its container, if the members of that can be searched.
    pub(crate) fn archive(&self) -> Option<&'static str> {
        self.container().filter(|name| [TAR, ZIP].contains(name))
    }

    /// Its encoding.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Its format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The alphabet that it is searched in.
    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    /// Its length on disk; `None` for a pipe or a reader, which may be waiting for each answer.
    pub fn size(&self) -> Option<u64> {
        self.size
    }

    /// How much of [`InputInfo::size`] has been read so far.
    pub fn bytes_read(&self) -> u64 {
        self.bytes_read.load(Relaxed)
    }

    /// Whether its first 96 KiB, once decoded, hold a NUL.
    pub fn looks_binary(&self) -> bool {
        self.looks_binary
    }

    pub(crate) fn is_sequences(&self) -> bool {
        self.format != Format::Text
    }

    /// In a compressed input, a read error that is not the system's comes from the decompressor.
    pub(crate) fn error(&self, kind: ErrorKind) -> Error {
        let kind = match kind {
            ErrorKind::Io(error) if error.kind() == std::io::ErrorKind::OutOfMemory => {
                ErrorKind::OutOfMemory(crate::error::describe(&error))
            }
            ErrorKind::Io(error)
                if self.compression.is_some() && error.raw_os_error().is_none() =>
            {
                ErrorKind::Compression(error)
            }
            other => other,
        };
        Error::new(&self.path, kind)
    }

    pub(crate) fn warning(&self, kind: WarningKind) -> Warning {
        Warning::new(&self.path, kind)
    }
}
