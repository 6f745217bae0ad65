//! Which compression a stream starts with. Some signatures are short enough for a text to start with
//! them, so those are checked further.

use super::Compression;
use super::codecs::Decoder;
use crate::source::byte_stream::{ByteStream, FOREVER, SNIFF_PATIENCE};

/// How each format starts, as ranges of bytes. Those of bzip2 go on to its first block's magic
/// number.
const SIGNATURES: [(Compression, &[u8], &[u8]); 7] = [
    (Compression::Gzip, b"\x1F\x8B", b"\x1F\x8B"),
    (Compression::Zstd, b"\x28\xB5\x2F\xFD", b"\x28\xB5\x2F\xFD"),
    (Compression::Zstd, b"\x50\x2A\x4D\x18", b"\x5F\x2A\x4D\x18"),
    (Compression::Xz, b"\xFD7zXZ", b"\xFD7zXZ"),
    (Compression::Bzip2, b"BZh11AY&SY", b"BZh91AY&SY"),
    (Compression::Bzip2, b"BZh1\x17\x72\x45\x38\x50\x90", b"BZh9\x17\x72\x45\x38\x50\x90"),
    (
        Compression::Lzma,
        b"]\0\0\0\0\0\0\0\0\0\0\0\0\0",
        b"]\0\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0",
    ),
];

/// The signatures that `start` does not contradict, with their length.
fn possible(start: &[u8]) -> impl Iterator<Item = (Compression, usize)> {
    SIGNATURES.into_iter().filter_map(move |(compression, low, high)| {
        let agrees = (start.iter().zip(low.iter().zip(high)))
            .all(|(byte, (low, high))| (low..=high).contains(&byte));
        agrees.then_some((compression, low.len()))
    })
}

impl Compression {
    pub(crate) fn detect(stream: &mut ByteStream) -> Option<Compression> {
        let start = stream
            .look_ahead(FOREVER, |start| possible(start).all(|(_, length)| start.len() >= length));
        let signed = possible(start).find(|&(_, length)| start.len() >= length);
        match signed {
            Some((Compression::Lzma, _)) => is_lzma(start).then_some(Compression::Lzma),
            Some((compression, _)) => Some(compression),
            None if has_zlib_header(start) => {
                let start = stream.look_ahead(SNIFF_PATIENCE, |start| is_zlib(start).is_some());
                (is_zlib(start) == Some(true)).then_some(Compression::Zlib)
            }
            None => None,
        }
    }

    /// Whether another member might start with `bytes`, of which there is at least one.
    pub(super) fn may_start(self, bytes: &[u8]) -> bool {
        match self {
            Compression::Zlib => bytes[0] == b'x',
            _ => possible(bytes).any(|(compression, _)| compression == self),
        }
    }
}

/// After its first byte, a header has a dictionary's size, 2ⁿ or 3 × 2ⁿ, and a length that is
/// plausible or else all ones.
fn is_lzma(header: &[u8]) -> bool {
    let dictionary = u32::from_le_bytes([header[1], header[2], header[3], header[4]]);
    let has_length = header[5..13] == [0xFF; 8] || header[10..13] == [0; 3];
    dictionary >= 4096 && dictionary >> dictionary.trailing_zeros() <= 3 && has_length
}

fn has_zlib_header(start: &[u8]) -> bool {
    matches!(start, [b'x', 0x01 | b'^' | 0x9C | 0xDA, ..])
}

/// Tries to inflate `start`, and gives `None` if it is too short to tell. Git's objects are zlib
/// too, but are left as they stand: a search of a work tree is not one of its history.
fn is_zlib(start: &[u8]) -> Option<bool> {
    const CONVINCING: usize = 4096;
    let mut text = Vec::with_capacity(CONVINCING);
    let Ok(progress) = Decoder::zlib().decode(start, &mut text) else { return Some(false) };
    let is_git_object = ["blob ", "tree ", "commit ", "tag "].iter().any(|kind| {
        let size = text.strip_prefix(kind.as_bytes()).unwrap_or_default();
        size.iter().find(|byte| !byte.is_ascii_digit()) == Some(&0)
    });
    // Only a checksum outweighs that the bytes read as text.
    let is_convincing =
        text.len() >= CONVINCING && str::from_utf8(&start[..progress.used]).is_err();
    (progress.is_done || text.len() >= CONVINCING)
        .then_some((progress.is_done || is_convincing) && !is_git_object)
}
