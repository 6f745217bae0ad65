//! One long literal: read one gram of the text every `stride` bytes and look it up among the
//! pattern's first `stride` grams. Every occurrence holds exactly one of the grams read.
#![allow(unsafe_code)]

use std::ops::Range;

use super::budget::{Budget, GaveUp};
use super::words::{common_prefix, load64};
use crate::hits::Hits;
use crate::simd::prefetch;

const TABLE_BITS: u32 = 13;
/// More grams would crowd the table, and the text is barely read by then.
const LONGEST_STRIDE: usize = 1024;
const MULTIPLIERS: [u64; 4] =
    [0x9E37_79B9_7F4A_7C15, 0xC2B2_AE3D_27D4_EB4F, 0xD6E8_FEB8_6659_FD93, 0xA076_1D64_78BD_642F];
/// The shortest pattern that has a gram to spare.
pub(super) const SHORTEST: usize = 9;

#[derive(Debug)]
pub(super) struct Grams {
    /// By hash, the last gram's offset in the pattern plus one; 0 for none.
    last: Box<[u16; 1 << TABLE_BITS]>,
    /// By offset, likewise the gram before it with that hash.
    earlier: Vec<u16>,
    words: usize,
}

#[inline(always)]
fn slot<const WORDS: usize>(gram: &[u8]) -> usize {
    let mix = |sum: u64, word: usize| {
        sum.wrapping_add(load64(gram, 8 * word).wrapping_mul(MULTIPLIERS[word]))
    };
    ((0..WORDS).fold(0, mix) >> (64 - TABLE_BITS)) as usize
}

/// The number of distinct bytes at the start of `pattern`, which hints at the text's alphabet.
pub(super) fn variety(pattern: &[u8]) -> u32 {
    pattern.iter().take(64).fold(0u128, |seen, byte| seen | 1 << (byte & 127)).count_ones()
}

impl Grams {
    pub(super) fn new(pattern: &[u8]) -> Grams {
        // A gram must carry enough bits to be rare, however small the alphabet.
        match (variety(pattern), pattern.len()) {
            (..=2, 64..) => Grams::index::<4>(pattern),
            (..=2, 24..) | (..=5, 128..) => Grams::index::<2>(pattern),
            _ => Grams::index::<1>(pattern),
        }
    }

    fn index<const WORDS: usize>(pattern: &[u8]) -> Grams {
        let mut last: Box<[u16; 1 << TABLE_BITS]> =
            vec![0; 1 << TABLE_BITS].try_into().expect("the table's size");
        let grams = pattern.windows(8 * WORDS).take(LONGEST_STRIDE).enumerate();
        let earlier = grams.map(|(offset, gram)| {
            std::mem::replace(&mut last[slot::<WORDS>(gram)], offset as u16 + 1)
        });
        Grams { earlier: earlier.collect(), last, words: WORDS }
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
        let ahead = (16 * stride).max(2048);
        let mut at = first + stride - 1;
        while at + gram <= text.len() && !hits.is_full() {
            while at + (TOGETHER - 1) * stride + gram <= text.len() {
                let mut any = 0;
                for from in (0..TOGETHER).map(|rank| at + rank * stride) {
                    prefetch(text, from + ahead);
                    // SAFETY: the loop's condition keeps the last of these grams inside the text.
                    any |=
                        self.last[slot::<WORDS>(unsafe { text.get_unchecked(from..from + gram) })];
                }
                if any != 0 {
                    break;
                }
                at += TOGETHER * stride;
            }
            for _ in 0..TOGETHER {
                let Some(gram) = text.get(at..at + gram) else { break };
                let mut link = self.last[slot::<WORDS>(gram)];
                while let Some(offset) = usize::from(link).checked_sub(1) {
                    let same = common_prefix(&text[at - offset..], pattern);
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
