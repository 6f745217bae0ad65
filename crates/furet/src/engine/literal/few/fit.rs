//! Chooses the fingerprints of a short list to suit a sample of the text.
//!
//! Shapes are tried from the longest down. For each, every pattern takes the window whose bytes are
//! rarest in the sample. The shape's cost is that of its kernel, plus that of the candidates that it
//! would let pass if the bytes of the text were independent.

use crate::engine::literal::frequency::Sample;
use crate::engine::literal::shuffles::{
    GROUPS, LENGTHS, LONGEST, LONGEST_STEP, LOW_NIBBLE_LENGTHS, Shape, Shuffles,
};

use super::MOST_PATTERNS;

/// A fingerprint starts within this many bytes of its pattern.
pub(super) const WINDOWS: usize = 48;
/// The bytes of a pattern that some fingerprint may hold.
const REACH: usize = WINDOWS + LONGEST * LONGEST_STEP;
/// Weights count information in such parts of a bit.
const PER_BIT: f32 = 4.0;
/// A window's score is its weight above these bits, which hold its offset.
const OFFSET_BITS: u32 = 6;
/// The cost of a false candidate, in the units of [`crate::engine::literal::plan`].
const CANDIDATE_COST: f64 = 3.0;

/// A filter, and the place in each pattern that it looks for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fit {
    pub shuffles: Shuffles,
    /// By pattern, where its fingerprint starts. Pattern `index` is in group `index % GROUPS`.
    pub offsets: [u8; MOST_PATTERNS],
    /// The candidates expected for each byte of text, were its bytes independent.
    pub candidates: f64,
    pub cost: f64,
}

/// How common each symbol of a fingerprint is, where a symbol is a byte or its low nibble.
struct Symbols {
    mask: u8,
    shares: [f32; 256],
    /// The information in each, scaled to be added to a score.
    weights: [i16; 256],
}

impl Symbols {
    fn new(sample: &Sample, has_high_nibbles: bool) -> Symbols {
        let mask = if has_high_nibbles { 255 } else { 15 };
        let mut counts = [1u16; 256];
        for (byte, count) in (0..=255).map(|byte| (byte, sample.count(byte))) {
            counts[usize::from(byte & mask)] += count;
        }
        let shares = counts.map(|count| f32::from(count) / (Sample::BYTES + 1) as f32);
        // The exponent and the top of the mantissa of a float are close to its logarithm.
        let logarithm = |share: f32| (1f32.to_bits() - share.to_bits()) as f32 / (1 << 23) as f32;
        let weights = shares.map(|share| ((PER_BIT * logarithm(share)) as i16) << OFFSET_BITS);
        Symbols { mask, shares, weights }
    }

    /// The share of the positions that would pass a filter of these fingerprints.
    fn passing(&self, shape: Shape, patterns: &[&[u8]], offsets: &[u8]) -> f64 {
        // For each group and each byte of the fingerprint: the symbols allowed, and their share.
        let mut allowed = [[(0u64, 0f32); LONGEST]; GROUPS];
        for (index, (pattern, &offset)) in patterns.iter().zip(offsets).enumerate() {
            let mut at = usize::from(offset);
            for (seen, share) in &mut allowed[index % GROUPS][..shape.length] {
                let (bit, more) = pattern.get(at).map_or((0, 1.0), |byte| {
                    (1 << (byte & self.mask & 63), self.shares[usize::from(byte & self.mask)])
                });
                *share += more * f32::from(*seen & bit == 0);
                (*seen, at) = (*seen | bit, at + shape.step);
            }
        }
        let of_group = |bytes: &[(u64, f32); LONGEST]| -> f32 {
            bytes[..shape.length].iter().map(|(_, share)| share.min(1.0)).product()
        };
        allowed.iter().map(of_group).sum::<f32>().into()
    }
}

impl Fit {
    /// The cheapest filter for `patterns`, if candidates are `excess` times as many as expected.
    pub(super) fn new(
        patterns: &[&[u8]],
        sample: &Sample,
        excess: f64,
        vector_bytes: usize,
    ) -> Fit {
        let shuffles = Shuffles::empty(Shuffles::prefix_shape(1));
        let mut best = Fit { shuffles, offsets: [0; _], candidates: 1.0, cost: f64::INFINITY };
        let is_ascii =
            patterns.iter().all(|pattern| pattern[..pattern.len().min(REACH)].is_ascii());
        for (has_high_nibbles, lengths) in [(false, &LOW_NIBBLE_LENGTHS[..]), (true, &LENGTHS)] {
            let symbols = Symbols::new(sample, has_high_nibbles);
            let mut weights = [[0; REACH]; MOST_PATTERNS];
            for (weights, pattern) in weights.iter_mut().zip(patterns) {
                for (weight, byte) in weights.iter_mut().zip(*pattern) {
                    *weight = symbols.weights[usize::from(byte & symbols.mask)];
                }
            }
            for step in 1..=if is_ascii { 2 } else { LONGEST_STEP } {
                for shape in
                    lengths.iter().rev().map(|&length| Shape { length, step, has_high_nibbles })
                {
                    let kernel_cost = shape.cost(vector_bytes);
                    if kernel_cost >= best.cost {
                        continue;
                    }
                    let mut offsets = [0; MOST_PATTERNS];
                    for (offset, weights) in offsets[..patterns.len()].iter_mut().zip(&weights) {
                        *offset = rarest_window(weights, shape);
                    }
                    let candidates = symbols.passing(shape, patterns, &offsets);
                    let members = patterns.len() as f64 / GROUPS as f64;
                    let verifying = excess * candidates * (CANDIDATE_COST + 1.5 * members);
                    let cost = kernel_cost + verifying;
                    if cost < best.cost {
                        best = Fit { shuffles: Shuffles::empty(shape), offsets, candidates, cost };
                    } else if 2.0 * verifying >= best.cost {
                        // Shorter fingerprints pass several times as much.
                        break;
                    }
                }
            }
        }
        for (index, (pattern, offset)) in patterns.iter().zip(best.offsets).enumerate() {
            best.shuffles.add(index % GROUPS, &pattern[offset.into()..]);
        }
        best
    }
}

/// The first offset at which a fingerprint has the greatest weight. Bytes past the pattern's end
/// weigh nothing, so it is inside the pattern.
fn rarest_window(weights: &[i16; REACH], shape: Shape) -> u8 {
    let mut scores: [i16; WINDOWS] = std::array::from_fn(|offset| (WINDOWS - offset) as i16);
    for index in 0..shape.length {
        for (score, weight) in scores.iter_mut().zip(&weights[index * shape.step..][..WINDOWS]) {
            *score += weight;
        }
    }
    let best = scores.into_iter().fold(0, i16::max);
    (WINDOWS - best as usize % (1 << OFFSET_BITS)) as u8
}
