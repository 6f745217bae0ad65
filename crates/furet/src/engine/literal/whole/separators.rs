//! Finds the separators of a text: the bytes beside which a whole word or line may start or end.
//!
//! For words, they are the bytes of the characters that are not word characters, and invalid
//! bytes. For lines, they are CR and LF. They include every place that [`Boundary`] allows, and may
//! include others. Whether a byte is one depends only on the character that holds it, so a pattern
//! has the same separators as its occurrences.

use std::ops::Range;

use crate::pages::at_least;
use crate::simd::positions::{BATCH, Positions};
use crate::simd::{Level, PREFETCH_DISTANCE, Simd, Vector, dispatch, low_bits, prefetch};
use crate::text::boundary::Boundary;
use crate::text::fold::sieve::Sieve;
use crate::text::unicode::{Change, first_char};

#[derive(Debug)]
pub(super) struct Separators {
    boundary: Boundary,
    /// By low nibble, a bit for each high nibble with which it makes an ASCII separator.
    ascii: [u8; 16],
    /// Finds the other characters that may be separators.
    sieve: Sieve,
    level: Level,
}

/// A bit for each byte of a text, set at its separators and past its end.
#[derive(Default)]
pub(super) struct Bitmap {
    words: Vec<u64>,
    non_ascii: Positions,
}

impl Separators {
    pub(super) fn new(boundary: Boundary, level: Level) -> Separators {
        let mut ascii = [0; 16];
        for byte in (0..128u8).filter(|&byte| boundary.is_separator(byte.into())) {
            ascii[usize::from(byte & 15)] |= 1 << (byte >> 4);
        }
        let mut sieve = Sieve::EMPTY;
        sieve.add_all(Change::EndsWord);
        Separators { boundary, ascii, sieve, level }
    }

    /// Fills `bitmap` for `text`, which starts and ends between characters.
    pub(super) fn mark(&self, text: &[u8], bitmap: &mut Bitmap) {
        let words = at_least(&mut bitmap.words, text.len() / 64 + 2);
        let is_ascii = dispatch!(self.level, simd => self.mark_bytes(simd, text, words));
        if !is_ascii && self.boundary.has_unicode_words() {
            self.mark_characters(text, bitmap);
        }
    }

    /// Marks the separators that one byte gives away, and says whether the text is all ASCII.
    #[inline(always)]
    fn mark_bytes<S: Simd>(&self, simd: S, text: &[u8], words: &mut [u64]) -> bool {
        let (blocks, rest) = text.as_chunks::<64>();
        let mut last = [0; 64];
        last[..rest.len()].copy_from_slice(rest);
        let by_low = simd.table16(&self.ascii);
        let by_high = simd.table16(&[1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0]);
        let nibble = simd.splat::<8>(15);
        let high_bytes = if self.boundary.has_ascii_words() { u64::MAX } else { 0 };
        let mut any_high = 0;
        for (index, word) in words[..=blocks.len()].iter_mut().enumerate() {
            let block = blocks.get(index).unwrap_or(&last);
            prefetch(block, PREFETCH_DISTANCE);
            let (mut others, mut high) = (0, 0);
            for lane in (0..64).step_by(S::BYTES) {
                let bytes = simd.load(&block[lane..]);
                let found =
                    by_low.lookup16(bytes & nibble) & by_high.lookup16(bytes.shr::<16>(4) & nibble);
                others |= found.zeros::<8>() << lane;
                high |= bytes.signs::<8>() << lane;
            }
            *word = !others | (high & high_bytes);
            any_high |= high;
        }
        words[blocks.len()] |= !low_bits(rest.len());
        words[blocks.len() + 1] = u64::MAX;
        any_high == 0
    }

    /// Adds the non-ASCII separators. Only the characters that pass a sieve are decoded.
    fn mark_characters(&self, text: &[u8], Bitmap { words, non_ascii }: &mut Bitmap) {
        let mut mark = |bytes: Range<usize>| bytes.for_each(|at| words[at / 64] |= 1 << (at % 64));
        for base in (0..text.len()).step_by(BATCH) {
            dispatch!(self.level, simd => self.sieve.sift(simd, &text[base..], &mut non_ascii.writer()));
            for at in non_ascii.as_slice().iter().map(|&offset| base + offset as usize) {
                if let Some(symbol) = first_char(&text[at..])
                    && self.boundary.is_separator(symbol)
                {
                    mark(at..at + symbol.len_utf8());
                }
            }
        }
        if simdutf8::basic::from_utf8(text).is_err() {
            let mut end = 0;
            for chunk in text.utf8_chunks() {
                end += chunk.valid().len() + chunk.invalid().len();
                mark(end - chunk.invalid().len()..end);
            }
        }
    }
}

impl Bitmap {
    /// The first separator from `at` on, or else the end of the text. `at` must not pass that end.
    #[inline(always)]
    pub(super) fn next_separator(&self, mut at: usize) -> usize {
        loop {
            let [low, high] = *self.words[at / 64..].first_chunk().expect("a word past the end");
            let bits = ((u128::from(high) << 64 | u128::from(low)) >> (at % 64)) as u64;
            if bits != 0 {
                return at + bits.trailing_zeros() as usize;
            }
            at += 64;
        }
    }

    /// For the 64 bytes from `64 * index`: the separators, and the bytes that follow a separator
    /// or start the text.
    #[inline(always)]
    pub(super) fn block(&self, index: usize) -> (u64, u64) {
        let carried = if index == 0 { 1 } else { self.words[index - 1] >> 63 };
        (self.words[index], self.words[index] << 1 | carried)
    }
}
