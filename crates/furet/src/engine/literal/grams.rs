//! One long literal: read one gram of the text every `stride` bytes and look it up among the
//! pattern's first `stride` grams. Every occurrence holds exactly one of the grams read.
#![allow(unsafe_code)]

use std::ops::Range;

use super::budget::{Budget, GaveUp};
use super::bytes::{common_prefix, load64};
use crate::engine::Hits;
use crate::simd::{PREFETCH_DISTANCE, prefetch};

/// The filter has `2^16` bits, and the table `2^10` chains.
const FILTER_BITS: u32 = 16;
const CHAIN_BITS: u32 = 10;
/// More grams would crowd the table, and the text is barely read by then.
const LONGEST_STRIDE: usize = 1024;
const MULTIPLIERS: [u64; 2] = [0x9E37_79B9_7F4A_7C15, 0xC2B2_AE3D_27D4_EB4F];
/// From this stride up, grams are read at multiples of their size, so that none spans two cache lines.
const ALIGNED_STRIDE: usize = 48;
/// The shortest pattern that has a gram to spare.
pub(super) const SHORTEST: usize = 9;

#[derive(Debug)]
pub(super) struct Grams {
    filter: Box<[u64; 1 << (FILTER_BITS - 6)]>,
    /// By the top of its hash, the last gram's offset in the pattern plus one; 0 for none.
    last: Box<[u16; 1 << CHAIN_BITS]>,
    /// By offset, likewise the gram before it in that chain.
    earlier: Vec<u16>,
    words: usize,
}

#[inline(always)]
fn hash<const WORDS: usize>(gram: &[u8]) -> usize {
    let word = |index: usize| load64(gram, 8 * index);
    let mixed = match WORDS {
        // These are of two symbols, so each byte has room for those of the other words.
        4 => (1..4)
            .fold(word(0), |sum, index| sum.wrapping_add(word(index) << index))
            .wrapping_mul(MULTIPLIERS[0]),
        _ => (0..WORDS)
            .map(|index| word(index).wrapping_mul(MULTIPLIERS[index]))
            .fold(0, u64::wrapping_add),
    };
    (mixed >> (64 - FILTER_BITS)) as usize
}

/// The number of distinct bytes at the start of `pattern`, which hints at the text's alphabet.
pub(super) fn variety(pattern: &[u8]) -> u32 {
    pattern.iter().take(64).fold(0u128, |seen, byte| seen | 1 << (byte & 127)).count_ones()
}

impl Grams {
    pub(super) fn new(pattern: &[u8]) -> Grams {
        // A gram must carry enough bits to be rare, however small the alphabet.
        match (variety(pattern), pattern.len()) {
            (..=2, 192..) => Grams::index::<4>(pattern),
            (..=2, 24..) | (_, 96..) => Grams::index::<2>(pattern),
            _ => Grams::index::<1>(pattern),
        }
    }

    fn index<const WORDS: usize>(pattern: &[u8]) -> Grams {
        let (mut filter, mut last) = (Box::new([0; _]), Box::new([0; _]));
        let most = LONGEST_STRIDE.min(pattern.len() + 1 - 8 * WORDS);
        let stride = if most < ALIGNED_STRIDE { most } else { most - most % (8 * WORDS) };
        let grams = pattern.windows(8 * WORDS).take(stride).map(hash::<WORDS>).enumerate();
        let earlier = grams.map(|(offset, hash)| {
            filter[hash / 64] |= 1 << (hash % 64);
            std::mem::replace(&mut last[hash >> (FILTER_BITS - CHAIN_BITS)], offset as u16 + 1)
        });
        Grams { earlier: earlier.collect(), filter, last, words: WORDS }
    }

    /// Has its lowest bit set if the pattern may hold the gram.
    #[inline(always)]
    fn test(&self, hash: usize) -> u64 {
        self.filter[hash / 64] >> (hash % 64)
    }

    pub(super) fn stride(&self) -> usize {
        self.earlier.len()
    }

    /// Reports the occurrences that start in `starts`, at each of which the pattern fits.
    pub(super) fn scan(
        &self,
        pattern: &[u8],
        text: &[u8],
        starts: Range<usize>,
        hits: &mut Hits,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let text = &text[..starts.end + pattern.len() - 1];
        match self.words {
            1 => self.sample::<1>(pattern, text, starts.start, hits, budget),
            2 => self.sample::<2>(pattern, text, starts.start, hits, budget),
            _ => self.sample::<4>(pattern, text, starts.start, hits, budget),
        }
    }

    fn sample<const WORDS: usize>(
        &self,
        pattern: &[u8],
        text: &[u8],
        first: usize,
        hits: &mut Hits,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        const TOGETHER: usize = 4;
        let (stride, gram) = (self.stride(), 8 * WORDS);
        let ahead = (PREFETCH_DISTANCE / stride).max(32) * stride;
        let mut at = first + stride - 1;
        if stride >= ALIGNED_STRIDE {
            at -= (text.as_ptr().addr() + at) % gram;
        }
        while at + gram <= text.len() && !hits.is_full() {
            while at + (TOGETHER - 1) * stride + gram <= text.len() {
                let mut any = 0;
                for from in (0..TOGETHER).map(|index| at + index * stride) {
                    prefetch(text, from + ahead);
                    // SAFETY: the loop's condition keeps the last of these grams inside the text.
                    any |=
                        self.test(hash::<WORDS>(unsafe { text.get_unchecked(from..from + gram) }));
                }
                if any & 1 != 0 {
                    break;
                }
                at += TOGETHER * stride;
            }
            for _ in 0..TOGETHER {
                let Some(gram) = text.get(at..at + gram) else { break };
                let hash = hash::<WORDS>(gram);
                let mut link =
                    self.last[hash >> (FILTER_BITS - CHAIN_BITS)] * (self.test(hash) & 1) as u16;
                while let Some(offset) = usize::from(link).checked_sub(1) {
                    // The gram is in cache, and the start of the window may not be.
                    let is_candidate = first + offset <= at && pattern[offset..].starts_with(gram);
                    let same =
                        if is_candidate { common_prefix(&text[at - offset..], pattern) } else { 0 };
                    budget.spend(Budget::comparison(same))?;
                    if same == pattern.len() {
                        hits.push(at - offset, same, 0);
                    }
                    link = self.earlier[offset];
                }
                at += stride;
            }
        }
        Ok(())
    }
}
