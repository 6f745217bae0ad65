//! Signs that two programs wrote one file, one in UTF-8 and the other in UTF-16.
//!
//! Both signs are of text in the Latin alphabet, which logs mostly hold. Neither comes by chance in a
//! text of one encoding, or in a binary file.

use memchr::memchr_iter;

fn is_printable(byte: u8) -> bool {
    matches!(byte, b' '..=b'~' | b'\t' | b'\r')
}

/// Whether `bytes`, which are taken for UTF-16, hold lines in UTF-8: two in a row, or one at either
/// end of the input if `bytes` reach that far. A single one could be a few ideographs.
pub(crate) fn has_utf8_lines(bytes: &[u8], is_start: bool, is_end: bool) -> bool {
    let (mut start, mut follows_one) = (0, is_start);
    memchr_iter(b'\n', bytes).any(|newline| {
        let line = &bytes[std::mem::replace(&mut start, newline + 1)..newline];
        // In UTF-16LE, the newline before it ends with a NUL.
        let line = line.strip_prefix(b"\0").unwrap_or(line);
        let is_line = (line.len() >= 12 || (line.len() >= 4 && line.contains(&b' ')))
            && bytes.get(start) != Some(&0)
            && line.iter().all(|&byte| is_printable(byte) || byte >= 0x80)
            && str::from_utf8(line).is_ok();
        let is_anchored = std::mem::replace(&mut follows_one, is_line);
        is_line && (is_anchored || (is_end && start == bytes.len()))
    })
}

/// Whether `bytes`, which are taken for UTF-8, are text of which some is UTF-16.
pub(crate) fn has_utf16_text(bytes: &[u8]) -> bool {
    const RUN: usize = 8;
    let is_binary = |pair: &[u8]| pair == [0, 0] || matches!(pair[0], 1..=6 | 0x0E..=0x12);
    let is_run = |units: &[u8]| units.chunks(2).all(|unit| unit[0] == 0 && is_printable(unit[1]));
    !bytes.windows(2).any(is_binary)
        && memchr_iter(0, bytes).any(|nul| bytes.get(nul..nul + 2 * RUN).is_some_and(is_run))
}

/// [`has_utf16_text`] for a stretch of some hundred bytes or more, or one at the end, at a small part
/// of the cost of reading `bytes`.
pub(crate) fn shows_utf16_text(bytes: &[u8]) -> bool {
    let pairs = bytes.rchunks(256).filter_map(<[u8]>::last_chunk::<2>);
    pairs.fold(false, |any, pair| any | (pair[0] == 0) | (pair[1] == 0)) && has_utf16_text(bytes)
}
