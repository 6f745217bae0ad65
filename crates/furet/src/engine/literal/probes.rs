//! One short literal: compare a few of its bytes across a vector, and verify what passes.
//!
//! The search starts with the two bytes that are likely rarest. When too many candidates pass, it
//! adds the byte that ruled the last one out, so it learns from the text itself: two or three
//! probes on prose, six or more on DNA. Once every byte is a probe, the mask is the answer.
#![allow(unsafe_code)]

use std::ops::Range;

use super::budget::{Budget, GaveUp};
use super::words::common_prefix;
use crate::Match;
use crate::engine::{Hits, Need};
use crate::simd::positions::Positions;
use crate::simd::{Level, PREFETCH_DISTANCE, Simd, Vector, dispatch, low_bits, prefetch};

const MOST_PROBES: usize = 8;
/// A probe costs about as much as one candidate in this many bytes.
const BYTES_PER_CANDIDATE: usize = 1500;

/// How rare each byte is in prose, logs and code: 0 for the commonest.
const RARITY: [u8; 256] = {
    let commonest = b" etaoinsrhl\ndcum0f.p1g,w2y-b_v/:=\"3k5489()67'TSAIECx;RNMPDOLBFH*GW";
    let mut rarity = [200; 256];
    let mut byte = 0x80;
    while byte < 256 {
        // UTF-8 has few lead bytes per script, and many continuations.
        rarity[byte] = if byte < 0xC0 { 30 } else { 2 };
        byte += 1;
    }
    let mut rank = 0;
    while rank < commonest.len() {
        rarity[commonest[rank] as usize] = rank as u8;
        rank += 1;
    }
    rarity[0] = 10;
    rarity
};

/// About how often a byte occurs in prose, logs and code.
pub(crate) fn byte_frequency(byte: u8) -> f64 {
    match byte {
        0xC0.. => 0.4,
        0x80.. => 0.04,
        _ => (0.11 * 0.915f64.powi(RARITY[usize::from(byte)].into())).max(3e-4),
    }
}

/// Offsets into the pattern, all distinct.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Probes {
    offsets: [usize; MOST_PROBES],
    count: usize,
}

impl Probes {
    pub(super) fn new(pattern: &[u8]) -> Probes {
        let mut probes = Probes { offsets: [0; MOST_PROBES], count: 0 };
        for _ in 0..pattern.len().min(3) {
            probes.add_rarest(pattern);
        }
        // The third is kept in reserve for texts too short to learn from.
        probes.count = probes.count.min(2);
        probes
    }

    fn add_rarest(&mut self, pattern: &[u8]) {
        let taken = &self.offsets[..self.count];
        // A neighbour of a probe, or the same byte again, tells less.
        let is_new = |at: usize| {
            taken.iter().all(|&old| old.abs_diff(at) > 1 && pattern[old] != pattern[at])
        };
        let free = (0..pattern.len().min(48)).filter(|at| !taken.contains(at));
        if let Some(best) =
            free.max_by_key(|&at| RARITY[usize::from(pattern[at])] + 20 * u8::from(is_new(at)))
        {
            self.add(best);
        }
    }

    fn add(&mut self, offset: usize) {
        self.offsets[self.count] = offset;
        self.count += 1;
    }

    /// Reports the occurrences that start in `starts`, at each of which the pattern fits.
    pub(super) fn scan(
        mut self,
        level: Level,
        pattern: &[u8],
        text: &[u8],
        mut starts: Range<usize>,
        positions: &mut Positions,
        hits: &mut Hits,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let mut gap = usize::MAX;
        while !starts.is_empty() && !hits.is_full() {
            let exact = self.count == pattern.len();
            let goal = match hits.need {
                Need::Count if exact && hits.limit == usize::MAX => Goal::Count,
                _ if hits.limit == 0 => Goal::Sparse(1),
                _ if gap > BYTES_PER_CANDIDATE => Goal::Sparse(12),
                _ if exact && gap < 36 => Goal::Crowded(512),
                _ => Goal::Dense(if exact { 512 } else { 48 }),
            };
            let first = starts.start;
            let window = &text[first..starts.end + pattern.len() - 1];
            let (scanned, counted) = self.filter(level, pattern, window, goal, positions);
            let candidates = positions.as_slice();
            starts.start += scanned;
            gap = scanned / candidates.len().max(1);
            if exact && hits.need == Need::Count {
                hits.counted += counted + candidates.len();
            } else if exact {
                let starts = candidates.iter().map(|&at| first + at as usize);
                hits.list.extend(starts.map(|start| Match::exact(start, start + pattern.len(), 0)));
            } else {
                let mut telling = None;
                let mut false_candidates = 0;
                for &at in candidates {
                    let same = common_prefix(&window[at as usize..], pattern);
                    budget.spend(Budget::comparison(same))?;
                    if same == pattern.len() {
                        hits.push(first + at as usize, same, 0);
                    } else {
                        (telling, false_candidates) = (Some(same), false_candidates + 1);
                    }
                }
                let wasted =
                    if pattern.len() <= MOST_PROBES { candidates.len() } else { false_candidates };
                if wasted >= 4 && wasted * BYTES_PER_CANDIDATE > scanned && self.count < MOST_PROBES
                {
                    match telling {
                        Some(offset) => self.add(offset),
                        None => self.add_rarest(pattern),
                    }
                    gap = usize::MAX;
                }
            }
        }
        Ok(())
    }

    /// Runs the probes until `goal` is met. Gives the starts passed, and the candidates counted.
    fn filter(
        &self,
        level: Level,
        pattern: &[u8],
        window: &[u8],
        goal: Goal,
        out: &mut Positions,
    ) -> (usize, usize) {
        macro_rules! by_count {
            ($($count:literal)*) => {
                match self.count {
                    $($count => dispatch!(level, simd => {
                        Kernel::<_, $count>::new(simd, self, pattern, window).run(goal, out)
                    }),)*
                    _ => unreachable!("1 to {MOST_PROBES} probes"),
                }
            };
        }
        by_count!(1 2 3 4 5 6 7 8)
    }

    /// The three likely rarest offsets; a shorter pattern repeats one.
    pub(super) fn first_three(&self) -> [usize; 3] {
        [self.offsets[0], self.offsets[1], self.offsets[2]]
    }
}

#[derive(Clone, Copy)]
enum Goal {
    /// Count the candidates to the end.
    Count,
    /// List about this many, expecting most vectors to hold none.
    Sparse(usize),
    /// List about this many, expecting no branch on them to be predictable.
    Dense(usize),
    /// Likewise, expecting several in each vector.
    Crowded(usize),
}

struct Kernel<'a, S: Simd, const PROBES: usize> {
    simd: S,
    bytes: [S::Vector; PROBES],
    /// The text from each probe's offset on; each holds `starts` bytes.
    columns: [&'a [u8]; PROBES],
    starts: usize,
}

impl<'a, S: Simd, const PROBES: usize> Kernel<'a, S, PROBES> {
    #[inline(always)]
    fn new(simd: S, probes: &Probes, pattern: &[u8], window: &'a [u8]) -> Self {
        // Positions are 32 bits wide.
        let starts = (window.len() + 1 - pattern.len()).min(1 << 30);
        let mut kernel =
            Kernel { simd, bytes: [simd.splat::<8>(0); PROBES], columns: [window; PROBES], starts };
        for rank in 0..PROBES {
            let offset = probes.offsets[rank];
            kernel.bytes[rank] = simd.splat::<8>(pattern[offset].into());
            kernel.columns[rank] = &window[offset..offset + starts];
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
        for rank in 0..PROBES {
            // SAFETY: each column holds `starts` bytes, and the caller keeps within them.
            let text = unsafe { self.simd.load_unchecked(self.columns[rank].as_ptr().add(at)) };
            differences = differences | (text ^ self.bytes[rank]);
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

    /// The candidates among the starts from `at`, 64 at most, however few are left.
    #[inline(always)]
    fn last_mask(&self, at: usize) -> u64 {
        let mut mask = 0;
        for lane in (0..64.min(self.starts - at)).step_by(S::BYTES) {
            let mut differences = self.simd.splat::<8>(0);
            for rank in 0..PROBES {
                differences = differences
                    | (self.simd.load_partial(&self.columns[rank][at + lane..]) ^ self.bytes[rank]);
            }
            mask |= differences.zeros::<8>() << lane;
        }
        mask & low_bits(self.starts - at)
    }

    #[inline(always)]
    fn run(&self, goal: Goal, out: &mut Positions) -> (usize, usize) {
        const LEAP: usize = 256;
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
                while at + LEAP <= self.starts && out.len < enough {
                    let mut least = self.simd.splat::<8>(1);
                    for lane in (0..LEAP).step_by(S::BYTES) {
                        if lane % 64 == 0 {
                            prefetch(self.columns[0], at + lane + PREFETCH_DISTANCE);
                        }
                        // SAFETY: the loop's condition.
                        least = least.min8(unsafe { self.differences(at + lane) });
                    }
                    if least.zeros::<8>() != 0 {
                        for lane in (0..LEAP).step_by(64) {
                            // SAFETY: the loop's condition.
                            out.push_mask::<1>(at + lane, unsafe { self.mask(at + lane) });
                        }
                    }
                    at += LEAP;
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
