//! The container of saved dictionaries and indexes: a header, a directory, and sections that are
//! arrays used in place. `docs/formats.md` describes the bytes.
//!
//! Checksums catch damage. A forged file passes them, so whatever a kernel reads unchecked is
//! validated when it is loaded. That holds only while the bytes stay as they are, so a file is
//! copied into memory unless the caller vouches for it through an `unsafe` call.

mod bytes;
#[cfg(feature = "files")]
mod mapping;
mod reader;
#[cfg(feature = "files")]
mod replace;
mod table;
#[cfg(test)]
mod tests;
#[cfg(all(unix, feature = "files"))]
mod truncation;
mod writer;

pub(crate) use reader::{Check, Reader};
pub(crate) use table::{Table, plain_data};
pub(crate) use writer::Writer;
pub use writer::reseal;

#[cfg(target_endian = "big")]
compile_error!("furet needs a little-endian target: saved tables are used in place");

/// The first bytes of every saved dictionary and index. The high byte and the line end show a transfer that took the file for text.
pub const MAGIC: [u8; 8] = *b"\x89furet\r\n";
/// Every section starts on a cache line.
const ALIGNMENT: usize = 64;
const MOST_SECTIONS: usize = 4096;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Dictionary,
    Index,
}

impl Kind {
    const ALL: [Kind; 2] = [Kind::Dictionary, Kind::Index];

    fn tag(self) -> [u8; 4] {
        match self {
            Kind::Dictionary => *b"DICT",
            Kind::Index => *b"INDX",
        }
    }

    /// The format that is written, and the newest that is read.
    fn version(self) -> u32 {
        match self {
            Kind::Dictionary | Kind::Index => 1,
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Kind::Dictionary => "dictionary",
            Kind::Index => "index",
        }
    }
}

plain_data! {
    struct Header {
        magic: [u8; 8],
        kind: [u8; 4],
        version: u32,
        file_length: u64,
        section_count: u64,
        /// Of the fields above and the directory.
        checksum: u64,
    }
}

plain_data! {
    #[derive(Debug)]
    struct Section {
        name: [u8; 16],
        offset: u64,
        length: u64,
        checksum: u64,
    }
}

fn padded(name: &str) -> [u8; 16] {
    let mut bytes = [0; 16];
    bytes[..name.len()].copy_from_slice(name.as_bytes());
    bytes
}

fn checksum(bytes: &[u8]) -> u64 {
    twox_hash::XxHash3_64::oneshot(bytes)
}

impl Header {
    fn checksum_with(&self, sections: &[Section]) -> u64 {
        let fields = &bytemuck::bytes_of(self)[..std::mem::offset_of!(Header, checksum)];
        checksum(&[fields, bytemuck::cast_slice(sections)].concat())
    }

    fn directory_end(section_count: usize) -> usize {
        size_of::<Header>() + section_count * size_of::<Section>()
    }
}
