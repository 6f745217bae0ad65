//! One literal in a text of a few vectors, where setting up a scan would cost more than the scan.
//!
//! Three probes give a mask of up to 128 starts, with no buffer and no budget: the text is too short
//! for verification to cost much.
#![allow(unsafe_code)]

use super::bytes::equal;
use super::probes::Probes;
use crate::simd::{Level, Simd, Vector, dispatch, low_bits, set_bits};

const PROBES: usize = 3;

#[derive(Debug)]
pub(crate) struct Short {
    pattern: Box<[u8]>,
    /// Each is inside the pattern.
    offsets: [usize; PROBES],
    bytes: [u8; PROBES],
    level: Level,
}

impl Short {
    /// `None` if the pattern is longer than any short text.
    pub(super) fn new(pattern: &[u8], probes: &Probes, level: Level) -> Option<Short> {
        let offsets = probes.first_three();
        (pattern.len() <= 256).then(|| Short {
            pattern: pattern.into(),
            offsets,
            bytes: offsets.map(|at| pattern[at]),
            level,
        })
    }

    #[inline]
    pub(crate) fn length(&self) -> usize {
        self.pattern.len()
    }

    /// The mask of the starts of the occurrences, if the text is short enough to have one.
    #[inline]
    pub(crate) fn mask(&self, text: &[u8]) -> Option<u128> {
        let starts = (text.len() + 1).saturating_sub(self.pattern.len());
        if starts > 128 {
            return None;
        }
        let candidates = dispatch!(self.level, simd => self.candidates(simd, text));
        Some(if candidates == 0 || self.pattern.len() <= PROBES {
            candidates
        } else {
            self.verify(text, candidates)
        })
    }

    #[inline(always)]
    fn candidates<S: Simd>(&self, simd: S, text: &[u8]) -> u128 {
        let starts = (text.len() + 1).saturating_sub(self.pattern.len());
        if starts < S::BYTES {
            let mut differences = simd.splat::<8>(0);
            for (offset, byte) in self.offsets.into_iter().zip(self.bytes) {
                let column = text.get(offset..).unwrap_or_default();
                differences =
                    differences | (simd.load_partial(column) ^ simd.splat::<8>(byte.into()));
            }
            return (differences.zeros::<8>() & low_bits(starts)).into();
        }
        let mut found = [simd.splat::<8>(1); 8];
        let mut least = simd.splat::<8>(1);
        // The vectors that would pass the last start are moved back, and overlap.
        let first_start = |index: usize| (index * S::BYTES).min(starts - S::BYTES);
        for (index, differences) in found.iter_mut().enumerate().take(128 / S::BYTES) {
            if index * S::BYTES >= starts.max(96) {
                break;
            }
            *differences = simd.splat::<8>(0);
            for (offset, byte) in self.offsets.into_iter().zip(self.bytes) {
                // SAFETY: the vector ends by the last start, plus an offset inside the pattern.
                let column =
                    unsafe { simd.load_unchecked(text.as_ptr().add(first_start(index) + offset)) };
                *differences = *differences | (column ^ simd.splat::<8>(byte.into()));
            }
            least = least.min8(*differences);
        }
        let mut mask = 0;
        if self.pattern.len() < PROBES || least.zeros::<8>() != 0 {
            for (index, differences) in found.iter().enumerate().take(128 / S::BYTES) {
                mask |= u128::from(differences.zeros::<8>()) << first_start(index);
            }
        }
        mask
    }

    fn verify(&self, text: &[u8], candidates: u128) -> u128 {
        let mut halves = [candidates as u64, (candidates >> 64) as u64];
        for (half, base) in halves.iter_mut().zip([0, 64]) {
            for at in set_bits(*half) {
                *half ^= u64::from(!equal(&self.pattern, &text[base + at..])) << at;
            }
        }
        u128::from(halves[0]) | u128::from(halves[1]) << 64
    }
}
