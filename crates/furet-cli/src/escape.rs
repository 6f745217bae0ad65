//! Users' bytes, written so that they stay text.

use std::fmt::{self, Write as _};
use std::io::Write;

/// Whether `bytes` are printable ASCII other than `special` and the backslash.
#[inline]
fn is_plain(bytes: &[u8], special: u8) -> bool {
    bytes.iter().fold(true, |plain, &byte| {
        plain & (b' '..=b'~').contains(&byte) & (byte != b'\\') & (byte != special)
    })
}

fn hex_escapes(out: &mut Vec<u8>, bytes: &[u8]) {
    for byte in bytes {
        let _ = write!(out, "\\x{byte:02X}");
    }
}

/// Copies characters through `replace`, which says whether it wrote something in their place.
fn rewrite(out: &mut Vec<u8>, bytes: &[u8], replace: impl Fn(&mut Vec<u8>, char) -> bool) {
    for chunk in bytes.utf8_chunks() {
        for symbol in chunk.valid().chars() {
            if !replace(out, symbol) {
                out.extend_from_slice(symbol.encode_utf8(&mut [0; 4]).as_bytes());
            }
        }
        hex_escapes(out, chunk.invalid());
    }
}

fn escape_control(out: &mut Vec<u8>, symbol: char) -> bool {
    // The overrides of direction can make a terminal show one text as another.
    let is_control =
        symbol.is_control() || matches!(symbol, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    if is_control {
        hex_escapes(out, symbol.encode_utf8(&mut [0; 4]).as_bytes());
    }
    is_control
}

fn escape_separator(out: &mut Vec<u8>, symbol: char) -> bool {
    let escaped = match symbol {
        '\t' => b"\\t",
        '\n' => b"\\n",
        '\r' => b"\\r",
        '\\' => b"\\\\",
        _ => return false,
    };
    out.extend_from_slice(escaped);
    true
}

/// Appends the first `length` bytes of `word`. A copy of a fixed size takes no call and no branch.
#[inline(always)]
fn push_word(out: &mut Vec<u8>, word: u64, length: usize) {
    let end = out.len() + length;
    out.extend_from_slice(&word.to_le_bytes());
    out.truncate(end);
}

/// From one to eight bytes as a little-endian word, if they are all [plain](is_plain).
#[inline(always)]
fn plain_word(bytes: &[u8]) -> Option<u64> {
    const EACH: u64 = u64::MAX / 255;
    let length = bytes.len();
    let byte = |at: usize| u64::from(bytes[at]) << (8 * at);
    let four = |bytes: &[u8; 4]| u64::from(u32::from_le_bytes(*bytes));
    let word = match length {
        1..=3 => byte(0) | byte(length / 2) | byte(length - 1),
        4..=8 => four(bytes.first_chunk()?) | four(bytes.last_chunk()?) << (8 * (length - 4)),
        _ => return None,
    };
    // A byte's top bit comes on if it is under a space, over `~` or a backslash.
    let padded = word | (EACH * u64::from(b'a')) << 8 << (8 * (length - 1));
    let marks = padded
        | padded.wrapping_sub(EACH * u64::from(b' '))
        | padded.wrapping_add(EACH)
        | (padded ^ (EACH * u64::from(b'\\'))).wrapping_sub(EACH);
    (marks & (EACH << 7) == 0).then_some(word)
}

/// A cell of a table.
#[inline(always)]
pub fn cell(out: &mut Vec<u8>, bytes: &[u8], for_terminal: bool) {
    match plain_word(bytes) {
        Some(word) => push_word(out, word, bytes.len()),
        None => long_cell(out, bytes, for_terminal),
    }
}

fn long_cell(out: &mut Vec<u8>, bytes: &[u8], for_terminal: bool) {
    let has_separator =
        || bytes.iter().fold(false, |any, &byte| any | (byte < b' ') | (byte == b'\\'));
    if is_plain(bytes, b'\\')
        || !(for_terminal || has_separator() || str::from_utf8(bytes).is_err())
    {
        return out.extend_from_slice(bytes);
    }
    rewrite(out, bytes, |out, symbol| {
        escape_separator(out, symbol) || (for_terminal && escape_control(out, symbol))
    });
}

/// Lines for a terminal: tabs and line ends pass, other controls do not.
pub fn lines(out: &mut Vec<u8>, bytes: &[u8]) {
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        let body = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line);
        rewrite(out, body, |out, symbol| symbol != '\t' && escape_control(out, symbol));
        out.extend_from_slice(&line[body.len()..]);
    }
}

/// A JSON member. JSON cannot hold bytes that are not UTF-8: they become U+FFFD, and a second
/// member, named with `_hex`, gives the exact value.
pub fn json_member(out: &mut Vec<u8>, name: &str, bytes: &[u8]) {
    out.push(b'"');
    out.extend_from_slice(name.as_bytes());
    out.extend_from_slice(b"\":\"");
    if is_plain(bytes, b'"') {
        out.extend_from_slice(bytes);
        return out.push(b'"');
    }
    let text = String::from_utf8_lossy(bytes);
    rewrite(out, text.as_bytes(), |out, symbol| {
        let needs_code = symbol == '"' || symbol.is_control();
        escape_separator(out, symbol)
            || (needs_code && write!(out, "\\u{:04x}", u32::from(symbol)).is_ok())
    });
    out.push(b'"');
    if text.as_bytes() != bytes {
        let digits: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        let _ = write!(out, ",\"{name}_hex\":\"{digits}\"");
    }
}

/// A number in decimal.
#[inline(always)]
pub fn number(out: &mut Vec<u8>, value: usize) {
    let value = value as u64;
    if value >= 100_000_000 {
        return out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
    }
    // One word holds two groups of four digits, then four of two, then the eight digits. Each
    // division is a multiplication of all the groups at once, so no branch depends on the length.
    let fours = (value / 10_000) | (value % 10_000) << 32;
    let hundreds = (fours * 10_486) >> 20 & 0x7F_0000_007F;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (twos * 103) >> 10 & 0x000F_000F_000F_000F;
    let digits = tens | (twos - 10 * tens) << 8;
    let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    push_word(out, (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * zeros), 8 - zeros);
}

/// Text that stays text in HTML, in SVG and in Graphviz's labels. It must have no control character.
pub struct Markup<'a>(pub &'a str);

impl fmt::Display for Markup<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|symbol| match symbol {
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '&' => out.write_str("&amp;"),
            '"' => out.write_str("&quot;"),
            // Graphviz cannot parse one that stands alone.
            ']' => out.write_str("&#93;"),
            // XML allows neither.
            '\u{FFFE}' | '\u{FFFF}' => out.write_char(char::REPLACEMENT_CHARACTER),
            _ => out.write_char(symbol),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_in_decimal() {
        let powers = (0..19).flat_map(|power| [10usize.pow(power) - 1, 10usize.pow(power)]);
        for value in (0..10_000).flat_map(|group| [group, group * 10_001]).chain(powers) {
            let mut out = Vec::new();
            number(&mut out, value);
            assert_eq!(out, value.to_string().as_bytes());
        }
    }

    #[test]
    fn a_short_cell_is_copied_only_if_every_byte_is_plain() {
        for (length, at) in (1..=8).flat_map(|length| (0..length).map(move |at| (length, at))) {
            for byte in 0..=255 {
                let mut bytes = b" ~[]abcd"[..length].to_vec();
                bytes[at] = byte;
                let copy = plain_word(&bytes).map(|word| word.to_le_bytes()[..length].to_vec());
                assert_eq!(copy, is_plain(&bytes, b'\\').then_some(bytes));
            }
        }
    }
}
