//! A text, cut into the symbols that are compared.

use std::hash::Hash;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum By {
    /// A character, or a byte that is not valid UTF-8
    Char,
    /// A byte of the text as UTF-8
    Byte,
    /// What stands between white space
    Word,
    /// A line, without its LF or CRLF
    Line,
}

impl By {
    /// What stands between two symbols when they are written out.
    pub fn separator(self) -> &'static [u8] {
        match self {
            By::Char | By::Byte => b"",
            By::Word => b" ",
            By::Line => b"\n",
        }
    }
}

pub trait Symbol: Copy + Eq + Hash {
    /// The bytes that it was cut from.
    fn bytes<'a>(&'a self, scratch: &'a mut [u8; 4]) -> &'a [u8];
}

impl Symbol for u8 {
    fn bytes<'a>(&'a self, _: &'a mut [u8; 4]) -> &'a [u8] {
        std::slice::from_ref(self)
    }
}

impl Symbol for &[u8] {
    fn bytes<'a>(&'a self, _: &'a mut [u8; 4]) -> &'a [u8] {
        self
    }
}

/// A code point, or [`STRAY`] plus a byte that is not valid UTF-8.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Character(u32);

const STRAY: u32 = char::MAX as u32 + 1;

impl Symbol for Character {
    fn bytes<'a>(&'a self, scratch: &'a mut [u8; 4]) -> &'a [u8] {
        if let Some(character) = char::from_u32(self.0) {
            return character.encode_utf8(scratch).as_bytes();
        }
        scratch[0] = (self.0 - STRAY) as u8;
        &scratch[..1]
    }
}

pub fn characters(text: &[u8]) -> Vec<Character> {
    let mut characters = Vec::new();
    for chunk in text.utf8_chunks() {
        characters.extend(chunk.valid().chars().map(|character| Character(character.into())));
        characters.extend(chunk.invalid().iter().map(|&byte| Character(STRAY + u32::from(byte))));
    }
    characters
}

pub fn words(text: &[u8]) -> Vec<&[u8]> {
    let (mut words, mut word_start, mut chunk_start) = (Vec::new(), 0, 0);
    for chunk in text.utf8_chunks() {
        for (at, space) in chunk.valid().match_indices(char::is_whitespace) {
            words.extend(Some(&text[word_start..chunk_start + at]).filter(|word| !word.is_empty()));
            word_start = chunk_start + at + space.len();
        }
        chunk_start += chunk.valid().len() + chunk.invalid().len();
    }
    words.extend(Some(&text[word_start..]).filter(|word| !word.is_empty()));
    words
}

pub fn lines(text: &[u8]) -> Vec<&[u8]> {
    let lines = text.split_inclusive(|&byte| byte == b'\n');
    lines
        .map(|line| line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line))
        .collect()
}
