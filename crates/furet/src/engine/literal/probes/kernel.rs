//! The vector loops of the probes, one for each density of candidates.
#![allow(unsafe_code)]

use super::Probes;
use crate::simd::positions::Positions;
use crate::simd::{PREFETCH_DISTANCE, Simd, Vector, low_bits, prefetch, set_bits};

/// Where candidates are sparse, this many starts are ruled out with one test.
const LEAP: usize = 128;

#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// Count the candidates to the end.
    Count,
    /// List about this many, expecting most vectors to hold none.
    Sparse(usize),
    /// List about this many, expecting no branch on them to be predictable.
    Dense(usize),
    /// Likewise, expecting several in each vector.
    Crowded(usize),
}

pub(super) struct Kernel<'a, S: Simd, const PROBES: usize> {
    simd: S,
    bytes: [S::Vector; PROBES],
    /// The text from each probe's offset on; each holds `starts` bytes.
    columns: [&'a [u8]; PROBES],
    starts: usize,
}

impl<'a, S: Simd, const PROBES: usize> Kernel<'a, S, PROBES> {
    #[inline(always)]
    pub(super) fn new(simd: S, probes: &Probes, pattern: &[u8], window: &'a [u8]) -> Self {
        // Positions are 32 bits wide.
        let starts = (window.len() + 1 - pattern.len()).min(1 << 30);
        let mut kernel =
            Kernel { simd, bytes: [simd.splat::<8>(0); PROBES], columns: [window; PROBES], starts };
        for index in 0..PROBES {
            let offset = probes.offsets[index];
            kernel.bytes[index] = simd.splat::<8>(pattern[offset].into());
            kernel.columns[index] = &window[offset..offset + starts];
        }
        kernel
    }

    /// Zero at each of the starts from `at` that pass.
    ///
    /// # Safety
    /// `at + S::BYTES` must not pass `self.starts`.
    #[inline(always)]
    unsafe fn differences(&self, at: usize) -> S::Vector {
        let mut differences = self.simd.splat::<8>(0);
        for index in 0..PROBES {
            // SAFETY: each column holds `starts` bytes, and the caller keeps within them.
            let text = unsafe { self.simd.load_unchecked(self.columns[index].as_ptr().add(at)) };
            differences = differences | (text ^ self.bytes[index]);
        }
        differences
    }

    /// The candidates among 64 starts from `at`.
    ///
    /// # Safety
    /// `at + 64` must not pass `self.starts`.
    #[inline(always)]
    unsafe fn mask(&self, at: usize) -> u64 {
        let mut mask = 0;
        prefetch(self.columns[0], at + PREFETCH_DISTANCE);
        for lane in (0..64).step_by(S::BYTES) {
            // SAFETY: the vector lies within the 64 starts that the caller vouches for.
            mask |= unsafe { self.differences(at + lane) }.zeros::<8>() << lane;
        }
        mask
    }

    /// Whether there is a candidate among a leap of starts from `at`.
    ///
    /// # Safety
    /// `at + LEAP` must not pass `self.starts`.
    #[inline(always)]
    unsafe fn has_candidate(&self, at: usize) -> bool {
        let mut least = self.simd.splat::<8>(255);
        for lane in (0..LEAP).step_by(S::BYTES) {
            if lane % 64 == 0 {
                prefetch(self.columns[0], at + lane + PREFETCH_DISTANCE);
            }
            // SAFETY: the vector lies within the starts that the caller vouches for.
            least = least.min8(unsafe { self.differences(at + lane) });
        }
        least.zeros::<8>() != 0
    }

    /// The candidates among the starts from `at`, 64 at most, however few are left.
    #[inline(always)]
    fn last_mask(&self, at: usize) -> u64 {
        let mut mask = 0;
        for lane in (0..64.min(self.starts - at)).step_by(S::BYTES) {
            let mut differences = self.simd.splat::<8>(0);
            for index in 0..PROBES {
                differences = differences
                    | (self.simd.load_partial(&self.columns[index][at + lane..])
                        ^ self.bytes[index]);
            }
            mask |= differences.zeros::<8>() << lane;
        }
        mask & low_bits(self.starts - at)
    }

    /// Lists candidates until `goal` is met. Gives the starts passed, and the candidates that were
    /// counted instead.
    #[inline(always)]
    pub(super) fn run(&self, goal: Goal, out: &mut Positions) -> (usize, usize) {
        let mut out = out.writer();
        let mut counted = 0;
        // From here on the first probe reads whole cache lines.
        let mut at = self.columns[0].as_ptr().align_offset(64).min(self.starts).min(64);
        out.push_mask::<1>(0, self.last_mask(0) & low_bits(at));
        match goal {
            Goal::Count => {
                while at + 64 <= self.starts {
                    // SAFETY: the loop's condition.
                    counted += unsafe { self.mask(at) }.count_ones() as usize;
                    at += 64;
                }
            }
            Goal::Dense(enough) => {
                while at + 64 <= self.starts && out.len < enough {
                    // SAFETY: the loop's condition.
                    out.push_mask::<3>(at, unsafe { self.mask(at) });
                    at += 64;
                }
            }
            Goal::Crowded(enough) => {
                while at + 64 <= self.starts && out.len < enough {
                    // SAFETY: the loop's condition.
                    out.push_mask::<8>(at, unsafe { self.mask(at) });
                    at += 64;
                }
            }
            Goal::Sparse(enough) => {
                // A search that may soon have enough starts with short rounds.
                let mut round = if enough <= 8 { 2 } else { 64 };
                while at + LEAP <= self.starts && out.len < enough {
                    let leaps = round.min((self.starts - at) / LEAP);
                    // A bit for each leap with a candidate, so that none costs a mispredicted branch.
                    let mut busy = 0;
                    for leap in 0..leaps {
                        // SAFETY: `leaps` counts only those that end by the last start.
                        busy =
                            2 * busy + u64::from(unsafe { self.has_candidate(at + leap * LEAP) });
                    }
                    let mut passed = leaps;
                    for leap in set_bits(busy.reverse_bits() >> (64 - leaps)) {
                        if out.len > 4 * enough {
                            passed = leap;
                            break;
                        }
                        for block in (0..LEAP).step_by(64).map(|block| at + leap * LEAP + block) {
                            // SAFETY: the block lies within one of those leaps.
                            out.push_mask::<1>(block, unsafe { self.mask(block) });
                        }
                    }
                    (at, round) = (at + passed * LEAP, (2 * round).min(64));
                }
            }
        }
        while at < self.starts && self.starts - at < LEAP {
            out.push_mask::<1>(at, self.last_mask(at));
            at += 64;
        }
        (at.min(self.starts), counted)
    }
}
