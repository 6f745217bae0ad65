//! The symbols of a text, as expressions see them, and the assertions between two symbols.
//!
//! A symbol is a character or a byte. Three more values, above every character, stand for what a
//! class must be able to tell apart.

use regex_syntax::hir::Look;

use crate::text::unicode::{first_char, last_char, next_boundary};

/// A byte that is not UTF-8. Only `.` and negated classes hold it.
pub(crate) const INVALID: u32 = 0x11_0000;
/// A CR before LF, which is part of the line end.
pub(crate) const CR_OF_LINE_END: u32 = 0x11_0001;
/// A CR to a filter that does not look at the next byte: it passes for either kind.
pub(crate) const ANY_CR: u32 = 0x11_0002;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub(crate) fn opposite(self) -> Direction {
        if self == Direction::Forward { Direction::Backward } else { Direction::Forward }
    }
}

/// How a text is divided into symbols.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decoder {
    /// Whether symbols are characters, not bytes.
    pub is_utf8: bool,
    pub has_lines: bool,
}

impl Decoder {
    /// The symbol that is read from `at` in `direction`, and the offset on its other side.
    #[inline]
    pub(crate) fn read(self, text: &[u8], at: usize, direction: Direction) -> Option<(u32, usize)> {
        let is_forward = direction == Direction::Forward;
        let place = if is_forward { at } else { at.wrapping_sub(1) };
        let (symbol, length) = match *text.get(place)? {
            b'\r' if self.has_lines && text.get(place + 1) == Some(&b'\n') => (CR_OF_LINE_END, 1),
            byte if byte.is_ascii() || !self.is_utf8 => (byte.into(), 1),
            _ => if is_forward { first_char(&text[at..]) } else { last_char(&text[..at]) }
                .map_or((INVALID, 1), |symbol| (symbol.into(), symbol.len_utf8())),
        };
        Some((symbol, if is_forward { at + length } else { at - length }))
    }

    /// `at`, or the end of the symbol that it falls inside.
    #[inline]
    pub(crate) fn round_up(self, text: &[u8], at: usize) -> usize {
        if self.is_utf8 { next_boundary(text, at) } else { at }
    }

    /// The most bytes that one symbol takes.
    pub(crate) fn widest(self) -> usize {
        if self.is_utf8 { 4 } else { 1 }
    }

    pub(crate) fn neighbour(self, symbol: u32) -> Neighbour {
        match (symbol, char::from_u32(symbol)) {
            (INVALID, _) => Neighbour::Invalid,
            (_, None) => Neighbour::Cr,
            (_, Some('\r')) if !self.has_lines => Neighbour::Cr,
            (_, Some('\n')) => Neighbour::Newline,
            (_, Some('0'..='9' | 'A'..='Z' | '_' | 'a'..='z')) => Neighbour::AsciiWord,
            (128.., Some(symbol)) if self.is_utf8 && regex_syntax::is_word_character(symbol) => {
                Neighbour::OtherWord
            }
            _ => Neighbour::Other,
        }
    }

    /// Whether `look` holds at `text[at]`.
    pub(crate) fn holds(self, look: Look, text: &[u8], at: usize) -> bool {
        let [before, after] = [Direction::Backward, Direction::Forward].map(|direction| {
            self.read(text, at, direction).map_or(Neighbour::Edge, |read| self.neighbour(read.0))
        });
        holds_between(look, before, after)
    }
}

/// The non-ASCII character that `text` starts with, and its length.
#[inline(always)]
pub(crate) fn wide_symbol(text: &[u8]) -> Option<(u32, usize)> {
    let low = |byte: u8| u32::from(byte & 63);
    match *text {
        [a @ 0xC2..0xE0, b @ 0x80..0xC0, ..] => Some((u32::from(a & 31) << 6 | low(b), 2)),
        // These lead bytes have neither overlong forms nor surrogates.
        [a @ (0xE1..0xED | 0xEF), b @ 0x80..0xC0, c @ 0x80..0xC0, ..] => {
            Some((u32::from(a & 15) << 12 | low(b) << 6 | low(c), 3))
        }
        [0xC0..=0xFF, ..] => first_char(text).map(|symbol| (symbol.into(), symbol.len_utf8())),
        _ => None,
    }
}

/// All that an assertion can know of the symbol on one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Neighbour {
    Other,
    Edge,
    Newline,
    Cr,
    AsciiWord,
    OtherWord,
    Invalid,
}

impl Neighbour {
    pub(crate) const ALL: [Neighbour; 7] = {
        use Neighbour::*;
        [Other, Edge, Newline, Cr, AsciiWord, OtherWord, Invalid]
    };

    /// The first kind that none of `looks` can tell from this one, on either side.
    pub(crate) fn simplified(self, looks: regex_syntax::hir::LookSet) -> Neighbour {
        let is_alike = |&kind: &Neighbour| {
            looks.iter().all(|look| {
                Neighbour::ALL.into_iter().all(|other| {
                    holds_between(look, kind, other) == holds_between(look, self, other)
                        && holds_between(look, other, kind) == holds_between(look, other, self)
                })
            })
        };
        Neighbour::ALL.into_iter().find(is_alike).unwrap_or(self)
    }
}

/// The meaning of each assertion, which is the `regex` crate's.
pub(crate) fn holds_between(look: Look, before: Neighbour, after: Neighbour) -> bool {
    use Neighbour::*;
    let ascii = (before == AsciiWord, after == AsciiWord);
    let word = (ascii.0 || before == OtherWord, ascii.1 || after == OtherWord);
    match look {
        Look::Start => before == Edge,
        Look::End => after == Edge,
        Look::StartLF => matches!(before, Edge | Newline),
        Look::EndLF => matches!(after, Edge | Newline),
        Look::StartCRLF => matches!(before, Edge | Newline) || (before == Cr && after != Newline),
        Look::EndCRLF => matches!(after, Edge | Cr) || (after == Newline && before != Cr),
        Look::WordAscii => ascii.0 != ascii.1,
        Look::WordAsciiNegate => ascii.0 == ascii.1,
        Look::WordUnicode => word.0 != word.1,
        Look::WordUnicodeNegate => word.0 == word.1 && before != Invalid && after != Invalid,
        Look::WordStartAscii => !ascii.0 && ascii.1,
        Look::WordEndAscii => ascii.0 && !ascii.1,
        Look::WordStartUnicode => !word.0 && word.1,
        Look::WordEndUnicode => word.0 && !word.1,
        Look::WordStartHalfAscii => !ascii.0,
        Look::WordEndHalfAscii => !ascii.1,
        Look::WordStartHalfUnicode => !word.0 && before != Invalid,
        Look::WordEndHalfUnicode => !word.1 && after != Invalid,
    }
}
