//! Formats whose contents a search of their raw bytes would miss, recognised by their first bytes.

use std::path::Path;

use super::byte_stream::{ByteStream, FOREVER, SNIFF_PATIENCE};

pub(crate) const TAR: &str = "tar";
pub(crate) const ZIP: &str = "zip";
const TAR_HEADER: usize = 512;

/// Signatures that no text starts with.
const SIGNATURES: [(&[u8], &str); 21] = [
    (b"PK\x03\x04", ZIP),
    (b"7z\xBC\xAF\x27\x1C", "7z"),
    (b"Rar!\x1A\x07", "rar"),
    (b"MSCF\0\0\0\0", "cab"),
    (b"!<arch>\ndebian-binary", "deb"),
    (b"\xED\xAB\xEE\xDB", "rpm"),
    (b"\x04\x22\x4D\x18", "lz4"),
    (b"\x02\x21\x4C\x18", "lz4"),
    (b"LZ4Block", "lz4"),
    (b"\x1F\x9D", "compress"),
    (b"LZIP\x01", "lzip"),
    (b"\x89LZO\0", "LZO"),
    (b"\xFF\x06\0\0sNaPpY", "Snappy"),
    (b"\x82SNAPPY\0", "Snappy"),
    (b"PAR1\x15", "Parquet"),
    (b"Obj\x01", "Avro"),
    (b"BAM\x01", "BAM"),
    (b"BCF\x02", "BCF"),
    (b"\x43\x27\x41\x1A", "2bit"),
    (b"%PDF-1.", "PDF"),
    (b"%PDF-2.", "PDF"),
];

/// Signatures that a text might start with, so that they count only with a NUL after them.
const WEAK_SIGNATURES: [(&[u8], &str); 3] =
    [(b"CRAM", "CRAM"), (b"ORC", "ORC"), (b"NCBI.sra", "SRA")];

/// The name of the format of the input at `path`, if it is one of these. Nothing is consumed.
pub(crate) fn detect(path: &Path, stream: &mut ByteStream) -> Option<&'static str> {
    let start = stream.look_ahead(FOREVER, |start| !start.is_empty());
    let is_binary = memchr::memchr(0, &start[..start.len().min(TAR_HEADER)]).is_some();
    // Text from a live pipe must not be kept waiting.
    let start = stream.look_ahead(SNIFF_PATIENCE, |start| !is_binary || start.len() >= TAR_HEADER);
    if is_binary && is_tar_header(start) {
        return Some(TAR);
    }
    let weak = WEAK_SIGNATURES.iter().filter(|_| is_binary);
    let signed = SIGNATURES.iter().chain(weak).find(|(signature, _)| start.starts_with(signature));
    signed.map(|&(_, name)| name).or_else(|| without_signature(path, start))
}

/// Hadoop's codecs start with a small big-endian length, and Brotli with anything.
fn without_signature(path: &Path, start: &[u8]) -> Option<&'static str> {
    let has_length = start.first() == Some(&0);
    match path.extension()?.as_encoded_bytes() {
        b"snappy" if has_length => Some("Hadoop's Snappy"),
        b"lz4" if has_length => Some("Hadoop's lz4"),
        b"lzo_deflate" if has_length => Some("Hadoop's LZO"),
        b"br" if str::from_utf8(start).is_err_and(|error| error.error_len().is_some()) => {
            Some("Brotli")
        }
        _ => None,
    }
}

/// The oldest tar has no signature, but every header holds its own sum, in octal.
fn is_tar_header(start: &[u8]) -> bool {
    let Some(header) = start.get(..TAR_HEADER) else { return false };
    let sum = |bytes: &[u8]| bytes.iter().map(|&byte| u32::from(byte)).sum::<u32>();
    let field = &header[148..156];
    let stated = str::from_utf8(field).map(|digits| digits.trim_matches([' ', '\0']));
    let stated = stated.ok().and_then(|digits| u32::from_str_radix(digits, 8).ok());
    stated.is_some_and(|stated| stated == sum(header) - sum(field) + sum(&[b' '; 8]))
}
