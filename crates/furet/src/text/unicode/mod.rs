//! Character properties, and UTF-8 in which an invalid byte is a symbol of its own.

use unicode_normalization::char::canonical_combining_class;

include!("layout.rs");
include!(concat!(env!("OUT_DIR"), "/unicode.rs"));

/// The most bytes that one character takes.
pub(crate) const LONGEST_CHARACTER: usize = 4;

#[inline]
fn entry(symbol: char) -> [u32; 2] {
    PAGES[usize::from(PAGE_OF[symbol as usize / PAGE])][symbol as usize % PAGE]
}

#[inline]
pub(crate) fn is_word(symbol: char) -> bool {
    entry(symbol)[0] & WORD != 0
}

/// Whether composition may join `symbol` to the character before it.
#[inline]
pub(crate) fn attaches(symbol: char) -> bool {
    entry(symbol)[0] & ATTACHES != 0
}

/// Whether composition leaves `symbol` alone when nothing attaches to it.
#[inline]
pub(crate) fn is_stable(symbol: char) -> bool {
    entry(symbol)[0] & (ATTACHES | NEVER_COMPOSED) == 0
}

/// Whether `symbol` is a mark that composition leaves alone, unless another mark is next to it.
#[inline]
pub(crate) fn is_inert_mark(symbol: char) -> bool {
    entry(symbol)[0] & (ATTACHES | NEVER_COMPOSED | MAY_MERGE) == ATTACHES
}

/// Whether `symbol` can also be written as other characters, in decomposed form.
#[inline]
pub(crate) fn is_composite(symbol: char) -> bool {
    entry(symbol)[0] & COMPOSITE != 0
}

/// The second characters of the `pairs`, which are in order, whose first is `symbol`.
fn paired_with(pairs: &[(char, char)], symbol: char) -> impl Iterator<Item = char> {
    let later = &pairs[pairs.partition_point(|pair| pair.0 < symbol)..];
    later.iter().take_while(move |pair| pair.0 == symbol).map(|pair| pair.1)
}

/// The other characters that case folding turns into `symbol`.
pub(crate) fn cases_of(symbol: char) -> impl Iterator<Item = char> {
    paired_with(&CASES, symbol)
}

/// The characters that become `symbol` without their accents.
pub(crate) fn accented_forms_of(symbol: char) -> impl Iterator<Item = char> {
    paired_with(&ACCENTED, symbol)
}

/// The characters that composition rewrites into `symbol`, alone or with more.
pub(crate) fn twins_of(symbol: char) -> impl Iterator<Item = char> {
    paired_with(if entry(symbol)[0] & HAS_TWIN != 0 { &TWINS } else { &[] }, symbol)
}

/// Of the 64 characters that start with these two of their three bytes, those that have one of
/// these kinds of change.
#[inline]
pub(crate) fn third_bytes(first: u8, second: u8, kinds: [bool; Change::COUNT]) -> u64 {
    let page = PAGE_OF[usize::from(first & 15) << 6 | usize::from(second & 63)];
    let changes = PAGE_CHANGES[usize::from(page)].into_iter().zip(kinds);
    changes.fold(0, |all, (members, counts)| if counts { all | members } else { all })
}

#[inline]
pub(crate) fn fold_case(symbol: char) -> char {
    char::from_u32(symbol as u32 ^ (entry(symbol)[0] & CHANGE)).unwrap_or(symbol)
}

#[inline]
pub(crate) fn strip_accents(symbol: char) -> char {
    char::from_u32(symbol as u32 ^ entry(symbol)[1]).unwrap_or(symbol)
}

#[inline]
fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The character that `text` starts with, if it starts with a valid one.
#[inline]
pub(crate) fn first_char(text: &[u8]) -> Option<char> {
    let join =
        |high: u32, next: u8| is_continuation(next).then(|| high << 6 | u32::from(next & 63));
    let (code, least) = match *text {
        [a @ ..0x80, ..] => return Some(a.into()),
        [a @ 0xC0..0xE0, b, ..] => (join(u32::from(a & 31), b)?, 0x80),
        [a @ 0xE0..0xF0, b, c, ..] => (join(join(u32::from(a & 15), b)?, c)?, 0x800),
        [a @ 0xF0..0xF8, b, c, d, ..] => (join(join(join(u32::from(a & 7), b)?, c)?, d)?, 0x10000),
        _ => return None,
    };
    char::from_u32(code).filter(|_| code >= least)
}

/// The start and the value of the valid character that holds `text[at]`.
#[inline]
fn char_around(text: &[u8], at: usize) -> Option<(usize, char)> {
    let start = (at.saturating_sub(3)..=at).rev().find(|&start| !is_continuation(text[start]))?;
    let symbol = first_char(&text[start..])?;
    (start + symbol.len_utf8() > at).then_some((start, symbol))
}

/// The character that `text` ends with, if it ends with a valid one.
#[inline]
pub(crate) fn last_char(text: &[u8]) -> Option<char> {
    Some(char_around(text, text.len().checked_sub(1)?)?.1)
}

/// `at`, or the end of the character that it falls inside.
#[inline]
pub fn next_boundary(text: &[u8], at: usize) -> usize {
    if !text.get(at).is_some_and(|&byte| is_continuation(byte)) {
        return at;
    }
    char_around(text, at).map_or(at, |(start, symbol)| start + symbol.len_utf8())
}

/// The number of characters and invalid bytes.
#[inline]
pub fn count_symbols(text: &[u8]) -> usize {
    if text.is_ascii() {
        return text.len();
    }
    text.utf8_chunks().map(|chunk| chunk.valid().chars().count() + chunk.invalid().len()).sum()
}

/// A number that changes with the version of Unicode that folding follows.
pub(crate) fn fingerprint() -> usize {
    let (major, minor, _) = unicode_normalization::UNICODE_VERSION;
    let beyond_ascii = CASES.len() - 26;
    beyond_ascii << 16 | usize::from(major) << 8 | usize::from(minor)
}
