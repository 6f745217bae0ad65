//! A cache-sized Bloom filter of grams, probed across a text by vector multiplies and gathers.
#![allow(unsafe_code)]

use std::ops::Range;

use super::positions::Writer;
use super::words::load32;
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
        use $crate::exact::gram_set::Hasher;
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

    /// Short grams are shifted to the top of their word, which drops the bytes after them.
    #[inline(always)]
    fn multiplier(self, word: usize) -> u32 {
        if WORDS == 1 { MULTIPLIERS[0] << (32 - 8 * self.length) } else { MULTIPLIERS[word] }
    }

    #[inline(always)]
    fn offset(self, word: usize) -> usize {
        if 2 * word < WORDS { 4 * word } else { self.length - 4 * (WORDS - word) }
    }

    /// The hash of the gram at `at`, which must lie inside `bytes`.
    #[inline(always)]
    pub(super) fn hash(self, bytes: &[u8], at: usize) -> u32 {
        if WORDS == 1 {
            return load32(bytes, at).wrapping_mul(self.multiplier(0));
        }
        let gram = &bytes[at..at + self.length];
        let mut sum = 0u32;
        for word in 0..WORDS {
            // SAFETY: `new` saw that the length exceeds half the words, so that those counted from
            // the start of the gram and those counted from its end all lie inside it.
            let value =
                unsafe { gram.as_ptr().add(self.offset(word)).cast::<u32>().read_unaligned() };
            sum = sum.wrapping_add(u32::from_le(value).wrapping_mul(self.multiplier(word)));
        }
        sum
    }

    /// The hashes of the grams at `from`, four bytes on, and so on across a vector.
    ///
    /// # Safety
    /// `S::BYTES + LONGEST_GRAM` bytes from `from` must be readable.
    #[inline(always)]
    unsafe fn hash_lanes<S: Simd>(self, simd: S, from: *const u8) -> S::Vector {
        let mut sum = simd.splat::<32>(0);
        for word in 0..WORDS {
            // SAFETY: the offset is under `LONGEST_GRAM`.
            let values = unsafe { simd.load_unchecked(from.add(self.offset(word))) };
            sum = sum.add::<32>(values.mul32(simd.splat::<32>(self.multiplier(word).into())));
        }
        sum
    }
}

/// A hash's top bits pick a word, and the next ten pick two bits of it.
#[derive(Debug)]
pub(super) struct GramSet {
    /// `1 << (32 - shift)` of them.
    words: Vec<u32>,
    shift: u32,
}

impl GramSet {
    /// The size of the set for so many grams: roomy while it fits the first cache, then tighter.
    pub(super) fn bytes_for(grams: usize) -> usize {
        let words = (8 * grams).min(8192).max(grams.min(1 << 16)).max(grams * 3 / 8);
        4 * words.next_power_of_two().clamp(256, 1 << 26)
    }

    pub(super) fn new(grams: usize) -> GramSet {
        let words = GramSet::bytes_for(grams) / 4;
        GramSet { words: vec![0; words], shift: 32 - words.ilog2() }
    }

    #[inline(always)]
    fn bit_shifts(&self) -> [u32; 2] {
        [self.shift - 5, self.shift.saturating_sub(10)]
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, hash: u32) {
        let [one, other] = self.bit_shifts().map(|shift| (1u32 << 31).wrapping_shr(hash >> shift));
        self.words[(hash >> self.shift) as usize] |= one | other;
    }

    #[inline(always)]
    pub(super) fn contains(&self, hash: u32) -> bool {
        // SAFETY: `shift` leaves as many bits as index `words`.
        let word = unsafe { *self.words.get_unchecked((hash >> self.shift) as usize) };
        let [one, other] = self.bit_shifts();
        (word.wrapping_shl(hash >> one) & word.wrapping_shl(hash >> other)) >> 31 != 0
    }

    #[inline(always)]
    fn contains_lanes<V: Vector>(&self, hashes: V) -> u64 {
        // SAFETY: `shift` leaves as many bits as index `words`, 26 at most.
        let words = unsafe { hashes.shr::<32>(self.shift).gather32(&self.words) };
        let [one, other] = self.bit_shifts();
        (words.shl32_each(hashes.shr::<32>(one)) & words.shl32_each(hashes.shr::<32>(other)))
            .signs::<32>()
    }

    /// Lists the offsets below `count`, multiples of `stride`, whose gram in `text` is in the set.
    #[inline(always)]
    pub(super) fn probe<S: Simd, const WORDS: usize>(
        &self,
        simd: S,
        hasher: Hasher<WORDS>,
        text: &[u8],
        count: usize,
        stride: usize,
        out: &mut Writer,
    ) {
        let count = count.min((text.len() + 1).saturating_sub(hasher.length));
        let done = match stride {
            1 if S::GATHERS => self.gather::<S, WORDS, 1>(simd, hasher, text, count, out),
            2 if S::GATHERS => self.gather::<S, WORDS, 2>(simd, hasher, text, count, out),
            4 if S::GATHERS => self.gather::<S, WORDS, 4>(simd, hasher, text, count, out),
            _ => 0,
        };
        self.probe_one_by_one(hasher, text, done..count, stride, out);
    }

    #[inline(always)]
    fn probe_one_by_one<const WORDS: usize>(
        &self,
        hasher: Hasher<WORDS>,
        text: &[u8],
        offsets: Range<usize>,
        stride: usize,
        out: &mut Writer,
    ) {
        let mut at = offsets.start;
        while at < offsets.end {
            // Gathering a mask first keeps the list's length off the path of the table's misses.
            let (first, mut mask) = (at, 0u64);
            let end = offsets.end.min(at + 64 * stride);
            let mut bit = 1;
            while at < end {
                mask |= u64::from(self.contains(hasher.hash(text, at))).wrapping_neg() & bit;
                (at, bit) = (at + stride, bit << 1);
            }
            for probe in crate::simd::set_bits(mask) {
                out.push_if(true, first + probe * stride);
            }
        }
    }

    /// Probes 64 offsets at a time, and says where it stopped.
    #[inline(always)]
    fn gather<S: Simd, const WORDS: usize, const STRIDE: usize>(
        &self,
        simd: S,
        hasher: Hasher<WORDS>,
        text: &[u8],
        count: usize,
        out: &mut Writer,
    ) -> usize {
        let mut at = 0;
        while at + 64 <= count && at + 68 + LONGEST_GRAM <= text.len() {
            let mut mask = 0;
            for phase in (0..4).step_by(STRIDE) {
                let mut lanes = 0;
                for part in (0..64).step_by(S::BYTES) {
                    // SAFETY: `part + S::BYTES` is at most 64 and `phase` under 4, as the loop allows for.
                    let hashes =
                        unsafe { hasher.hash_lanes(simd, text.as_ptr().add(at + part + phase)) };
                    lanes |= self.contains_lanes(hashes) << (part / 4);
                }
                mask |= simd.spread4(lanes) << phase;
            }
            out.push_mask::<3>(at, mask);
            at += 64;
        }
        at
    }
}
