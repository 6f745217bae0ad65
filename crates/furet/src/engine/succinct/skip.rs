//! Skips the text that can hold no long pattern, with no table but `next`.
//!
//! The states that end with a string are an interval, and two ranks extend it by a byte, as in an
//! FM-index. It empties as soon as the string is in no pattern. So samples of the text, close enough
//! that every occurrence holds one, are tested without ever following a failure link.

use std::ops::Range;

use super::{Next, Succinct};
use crate::simd::{Simd, low_bits, set_bits};

/// Samples are long enough that about one in this many of a random text passes.
const RARITY: f64 = 100.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Sampling {
    length: usize,
    stride: usize,
    /// A byte of no pattern.
    separator: u8,
}

impl Sampling {
    /// `None` if samples would be most of the text.
    pub(super) fn new(next: &Next, states: usize, shortest: usize) -> Option<Sampling> {
        let shares = next.edges.iter().map(|edges| edges.count as f64 / states as f64);
        let coincidence = shares.map(|share| share * share).sum::<f64>().clamp(0.05, 0.99);
        let length = (states as f64 * RARITY).log(1.0 / coincidence).ceil() as usize;
        let stride = (shortest + 1).checked_sub(length).filter(|&stride| 2 * stride >= length)?;
        let separator = (0..=255).find(|&byte| next.by(byte).is_none())?;
        Some(Sampling { length, stride, separator })
    }
}

/// The stretches of a text that are left, and their bytes with a separator after each.
#[derive(Default)]
pub(crate) struct Kept {
    pub(super) stretches: Vec<Range<usize>>,
    pub(super) text: Vec<u8>,
}

impl Succinct {
    #[inline(always)]
    pub(super) fn skip(&self, simd: impl Simd, sampling: Sampling, text: &[u8], kept: &mut Kept) {
        let Sampling { length, stride, separator } = sampling;
        let Kept { stretches, text: kept } = kept;
        stretches.clear();
        // The sample at `at` stands for the `stride` starts up to there.
        let end = (text.len() + 1).saturating_sub(length);
        for first in (stride - 1..end).step_by(64 * stride) {
            let count = (end - first).div_ceil(stride);
            let passed = self.factors(simd, &text[first..], low_bits(count), sampling);
            for at in set_bits(passed).map(|sample| first + sample * stride) {
                let stretch = at + 1 - stride..text.len().min(at + self.longest);
                match stretches.last_mut() {
                    Some(last) if last.end >= stretch.start => last.end = stretch.end,
                    _ => stretches.push(stretch),
                }
            }
        }
        kept.clear();
        for stretch in stretches {
            kept.extend_from_slice(&text[stretch.clone()]);
            kept.push(separator);
        }
    }

    /// Which of the samples in the mask `alive` are factors of a pattern.
    #[inline(always)]
    fn factors(&self, simd: impl Simd, text: &[u8], mut alive: u64, sampling: Sampling) -> u64 {
        let mut intervals = [[0, self.states]; 64];
        for offset in 0..sampling.length {
            let edges = |sample: usize| self.next.by(text[sample * sampling.stride + offset]);
            for sample in set_bits(alive) {
                if let Some(edges) = edges(sample) {
                    intervals[sample].iter().for_each(|&bound| edges.parents.prefetch(bound));
                }
            }
            for sample in set_bits(alive) {
                let [start, end] = &mut intervals[sample];
                if let Some(edges) = edges(sample) {
                    *start = edges.first + edges.parents.probe(simd, *start).0;
                    *end = edges.first + edges.parents.probe(simd, *end).0;
                } else {
                    *end = *start;
                }
                alive ^= u64::from(start >= end) << sample;
            }
        }
        alive
    }
}
