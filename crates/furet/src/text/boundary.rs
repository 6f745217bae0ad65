//! Where an occurrence may start and end: whole words, whole lines, whole characters.

use crate::config::{Alphabet, Config};
use crate::text::unicode::{first_char, is_word, last_char, next_boundary};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Boundary {
    words: bool,
    lines: bool,
    characters: bool,
    text_has_lines: bool,
}

impl Boundary {
    /// `None` if every offset will do. A pattern that is not UTF-8 could match half a character.
    pub(crate) fn new(config: &Config, patterns_are_utf8: bool) -> Option<Boundary> {
        let characters = config.alphabet == Alphabet::Text;
        let splits_characters = characters && !patterns_are_utf8;
        (config.whole_words || config.whole_lines || splits_characters).then_some(Boundary {
            words: config.whole_words,
            lines: config.whole_lines,
            characters,
            text_has_lines: config.has_lines(),
        })
    }

    #[inline]
    pub(crate) fn allows(&self, text: &[u8], start: usize, end: usize) -> bool {
        self.allows_start(text, start) && self.allows_end(text, end)
    }

    #[inline]
    pub(crate) fn allows_start(&self, text: &[u8], at: usize) -> bool {
        match text[..at].last() {
            None => true,
            Some(&before) if self.lines => self.text_has_lines && before == b'\n',
            Some(&before) if before.is_ascii() || !self.characters => !self.joins(before),
            Some(_) => self.splits_at(text, at, last_char(&text[..at])),
        }
    }

    #[inline]
    pub(crate) fn allows_end(&self, text: &[u8], at: usize) -> bool {
        match text[at..] {
            [] => true,
            [b'\n', ..] | [b'\r', b'\n', ..] if self.lines => self.text_has_lines,
            _ if self.lines => false,
            [after, ..] if after.is_ascii() || !self.characters => !self.joins(after),
            _ => self.splits_at(text, at, first_char(&text[at..])),
        }
    }

    /// Whether it asks for whole words or lines, and not only for whole characters.
    pub(crate) fn is_whole(&self) -> bool {
        self.words || self.lines
    }

    /// Whether it asks for whole lines, which are whole words too.
    pub(crate) fn is_lines(&self) -> bool {
        self.lines
    }

    /// Whether it asks for words, of which no byte outside ASCII is part.
    pub(crate) fn has_ascii_words(&self) -> bool {
        !self.lines && !self.characters
    }

    /// Whether it asks for words, which may hold any character.
    pub(crate) fn has_unicode_words(&self) -> bool {
        !self.lines && self.characters
    }

    /// Whether a whole word or line may start after `symbol`, or end before it.
    #[inline]
    pub(crate) fn is_separator(&self, symbol: char) -> bool {
        if self.lines { matches!(symbol, '\n' | '\r') } else { !is_word(symbol) }
    }

    #[inline]
    fn joins(&self, byte: u8) -> bool {
        self.words & (byte.is_ascii_alphanumeric() | (byte == b'_'))
    }

    fn splits_at(&self, text: &[u8], at: usize, neighbour: Option<char>) -> bool {
        next_boundary(text, at) == at && !(self.words && neighbour.is_some_and(is_word))
    }
}
