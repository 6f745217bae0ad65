//! Compression, recognised by content and undone on a thread of its own.
//!
//! That thread sets the pace of a search, so it does little but decode. Every member is read, and
//! whatever was decoded before an error reaches the search before the error does.

mod bgzf;
mod gzip;
mod pump;
#[cfg(test)]
mod tests;
mod zstandard;

use std::io::{self, ErrorKind};

use bzip2::bufread::MultiBzDecoder;
use liblzma::bufread::XzDecoder;

use self::pump::{OUTPUT_CHUNK, Pump};
use crate::source::byte_stream::{ByteStream, ChunkSender, FOREVER};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compression {
    Gzip,
    Zstd,
    Xz,
    Bzip2,
}

/// How each format starts, as ranges of bytes. Those of bzip2 go on to its first block's magic number,
/// because a text may well start with `BZh`.
const SIGNATURES: [(Compression, &[u8], &[u8]); 6] = [
    (Compression::Gzip, gzip::MAGIC, gzip::MAGIC),
    (Compression::Zstd, b"\x28\xB5\x2F\xFD", b"\x28\xB5\x2F\xFD"),
    (Compression::Zstd, b"\x50\x2A\x4D\x18", b"\x5F\x2A\x4D\x18"),
    (Compression::Xz, b"\xFD7zXZ", b"\xFD7zXZ"),
    (Compression::Bzip2, b"BZh11AY&SY", b"BZh91AY&SY"),
    (Compression::Bzip2, b"BZh1\x17\x72\x45\x38\x50\x90", b"BZh9\x17\x72\x45\x38\x50\x90"),
];

/// The signatures that `start` does not contradict, with their length.
fn possible(start: &[u8]) -> impl Iterator<Item = (Compression, usize)> {
    SIGNATURES.into_iter().filter_map(move |(compression, low, high)| {
        let agrees = start
            .iter()
            .zip(low.iter().zip(high))
            .all(|(byte, (low, high))| (low..=high).contains(&byte));
        agrees.then_some((compression, low.len()))
    })
}

/// The name of a container that is searched as it stands, which users should know.
pub(crate) fn unread_container(start: &[u8]) -> Option<&'static str> {
    let known: [(&[u8], _); 5] = [
        (b"PK\x03\x04", "zip"),
        (b"7z\xBC\xAF\x27\x1C", "7z"),
        (b"\x04\x22\x4D\x18", "lz4"),
        (b"\x1F\x9D", "compress"),
        (b"Rar!\x1A\x07", "rar"),
    ];
    known.into_iter().find(|(signature, _)| start.starts_with(signature)).map(|(_, name)| name)
}

impl Compression {
    pub(crate) fn detect(stream: &mut ByteStream) -> Option<Compression> {
        let start = stream
            .look_ahead(FOREVER, |start| possible(start).all(|(_, length)| start.len() >= length));
        possible(start)
            .find(|&(_, length)| start.len() >= length)
            .map(|(compression, _)| compression)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Compression::Gzip => "gzip",
            Compression::Zstd => "zstd",
            Compression::Xz => "xz",
            Compression::Bzip2 => "bzip2",
        }
    }

    pub(crate) fn undo(self, stream: ByteStream, threads: usize) -> io::Result<ByteStream> {
        ByteStream::from_thread(move |sender| {
            self.decompress(stream, threads, sender).map_err(|error| self.explain(error))
        })
    }

    fn decompress(
        self,
        stream: ByteStream,
        threads: usize,
        sender: &ChunkSender,
    ) -> io::Result<()> {
        // xz and bzip2 are so slow that a copy of their output costs nothing.
        let buffer = || vec![0; OUTPUT_CHUNK];
        match self {
            Compression::Gzip => Pump::run(stream, sender, |pump| gzip::decompress(pump, threads)),
            Compression::Zstd => Pump::run(stream, sender, zstandard::decompress),
            Compression::Xz => sender.copy(XzDecoder::new_multi_decoder(stream), &mut buffer()),
            Compression::Bzip2 => sender.copy(MultiBzDecoder::new(stream), &mut buffer()),
        }
    }

    fn explain(self, error: io::Error) -> io::Error {
        match error.kind() {
            _ if error.raw_os_error().is_some() => error,
            ErrorKind::UnexpectedEof => {
                io::Error::other(format!("the {} stream is truncated", self.name()))
            }
            _ => io::Error::other(format!("the {} stream is corrupt: {error}", self.name())),
        }
    }
}
