//! The hash of a gram, one at a time or across a vector; both give the same value.
//!
//! Saved dictionaries hold tables of these hashes, so a change here needs a new `LAYOUT` there.
#![allow(unsafe_code)]

use super::bytes::load32;
use crate::simd::{Simd, Vector};

/// The longest gram that is hashed.
pub(super) const LONGEST_GRAM: usize = 32;
const MULTIPLIERS: [u32; 8] = [
    0x9E37_79B1,
    0x85EB_CA77,
    0xC2B2_AE3D,
    0x27D4_EB2F,
    0x6C8E_9CF5,
    0xB529_7A4D,
    0x68E3_1DA5,
    0x1B56_C4E9,
];

/// A hash of `length` bytes, as a sum of products of `WORDS` four-byte words, which may overlap.
#[derive(Clone, Copy)]
pub(super) struct Hasher<const WORDS: usize> {
    length: usize,
}

/// Evaluates `$body` with `$hasher` bound to the [`Hasher`] of `$length` bytes.
macro_rules! with_hasher {
    ($length:expr, $hasher:ident => $body:expr) => {{
        use $crate::engine::literal::gram_hash::Hasher;
        match $length {
            length @ ..=4 => {
                let $hasher = Hasher::<1>::new(length);
                $body
            }
            length @ ..=8 => {
                let $hasher = Hasher::<2>::new(length);
                $body
            }
            length @ ..=16 => {
                let $hasher = Hasher::<4>::new(length);
                $body
            }
            length => {
                let $hasher = Hasher::<8>::new(length);
                $body
            }
        }
    }};
}
pub(super) use with_hasher;

impl<const WORDS: usize> Hasher<WORDS> {
    #[inline(always)]
    pub(super) fn new(length: usize) -> Self {
        assert!(length <= 4 * WORDS && length > if WORDS == 1 { 0 } else { 2 * WORDS });
        Hasher { length }
    }

    #[inline(always)]
    pub(super) fn length(self) -> usize {
        self.length
    }

    /// The bits of a word that belong to the gram.
    #[inline(always)]
    fn kept_bits(self) -> u32 {
        if WORDS == 1 { u32::MAX >> (32 - 8 * self.length) } else { u32::MAX }
    }

    #[inline(always)]
    fn offset(self, word: usize) -> usize {
        if 2 * word < WORDS { 4 * word } else { self.length - 4 * (WORDS - word) }
    }

    /// The hash of the gram at `at`, which must lie inside `bytes`.
    #[inline(always)]
    pub(super) fn hash(self, bytes: &[u8], at: usize) -> u32 {
        if WORDS == 1 {
            return (load32(bytes, at) & self.kept_bits()).wrapping_mul(MULTIPLIERS[0]);
        }
        let gram = &bytes[at..at + self.length];
        let mut sum = 0u32;
        for (word, multiplier) in MULTIPLIERS.into_iter().enumerate().take(WORDS) {
            // SAFETY: `new` saw that the length exceeds half the words, so that those counted from
            // the start of the gram and those counted from its end all lie inside it.
            let value =
                unsafe { gram.as_ptr().add(self.offset(word)).cast::<u32>().read_unaligned() };
            sum = sum.wrapping_add(u32::from_le(value).wrapping_mul(multiplier));
        }
        sum
    }

    /// The hashes of the grams at the start of `text`, four bytes on, and so on across a vector.
    #[inline(always)]
    pub(super) fn hash_lanes<S: Simd>(self, simd: S, text: &[u8]) -> S::Vector {
        let text = &text[..S::BYTES + 4 * WORDS];
        let mut sum = simd.splat::<32>(0);
        for (word, multiplier) in MULTIPLIERS.into_iter().enumerate().take(WORDS) {
            // SAFETY: the offset is under `4 * WORDS`, which the slice allows for.
            let values = unsafe { simd.load_unchecked(text.as_ptr().add(self.offset(word))) };
            let values = values & simd.splat::<32>(self.kept_bits().into());
            sum = sum.add::<32>(values.mul32(simd.splat::<32>(multiplier.into())));
        }
        sum
    }
}
