//! From offsets in UTF-8 to offsets in characters, in time linear in the text and the matches.

use std::ops::Range;

/// No more than this many bytes are counted for the end of a match, however long it is.
const STRIDE: usize = 1024;

pub struct Offsets<'t> {
    /// `None` if bytes are what is counted.
    text: Option<&'t [u8]>,
    /// The last offset that was asked for, in bytes and in characters.
    known: (usize, usize),
    /// The characters before each multiple of [`STRIDE`], as far as long matches have reached.
    milestones: Vec<usize>,
}

impl<'t> Offsets<'t> {
    pub fn new(text: &'t [u8], counts_characters: bool) -> Self {
        Offsets { text: counts_characters.then_some(text), known: (0, 0), milestones: Vec::new() }
    }

    /// The characters that begin before `at`, which is no less than the last start.
    #[inline]
    fn advance(&mut self, at: usize) -> usize {
        let Some(text) = self.text else { return at };
        self.known = (at, self.known.1 + bytecount::num_chars(&text[self.known.0..at]));
        self.known.1
    }

    /// The characters that `bytes` touches. Starts must come in order.
    #[inline]
    pub fn span(&mut self, bytes: Range<usize>) -> Range<usize> {
        let Some(text) = self.text else { return bytes };
        let before = self.advance(bytes.start);
        let is_inside_character = text[bytes.start] & 0xC0 == 0x80;
        let end = match bytes.len() <= STRIDE {
            true => before + bytecount::num_chars(&text[bytes]),
            false => self.far(text, bytes.end),
        };
        before.saturating_sub(is_inside_character.into())..end
    }

    fn far(&mut self, text: &[u8], at: usize) -> usize {
        let index = at / STRIDE;
        for next in self.milestones.len()..=index {
            let stretch = &text[next.saturating_sub(1) * STRIDE..next * STRIDE];
            let before = self.milestones.last().unwrap_or(&0);
            self.milestones.push(before + bytecount::num_chars(stretch));
        }
        self.milestones[index] + bytecount::num_chars(&text[index * STRIDE..at])
    }
}
