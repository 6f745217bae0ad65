//! Splits a list by length into the tiers of least estimated cost, so that one short word does not
//! slow a million long ones.
//!
//! Costs are nanoseconds per byte of a text that resembles the patterns. They only have to order
//! the choices: a filter that meets a worse text gives way to the automaton.

use super::gram_hash::LONGEST_GRAM;
use super::gram_set::GramSet;
use super::shuffles::{GROUPS, LENGTHS, Shuffles};
use super::tier::Method;
use crate::patterns::Strings;

/// Patterns from this length up all go in one tier.
const LONG: usize = 96;
/// Each divides a batch.
pub(super) const STRIDES: [usize; 7] = [1, 2, 4, 8, 16, 32, 64];
/// Building is charged as if the text had this many bytes.
const USUAL_TEXT: f64 = 2e7;
const CANDIDATE_COST: f64 = 12.0;
/// From this cost up, filters are not even tried.
pub(super) const HOPELESS_COST: f64 = 25.0;

/// The patterns of at least `shortest` bytes that no later tier takes.
#[derive(Clone, Copy, Debug)]
pub(super) struct TierPlan {
    pub shortest: usize,
    pub method: Method,
}

pub(super) struct Planner {
    /// For each length that occurs, up to `LONG`: it, and how many patterns have it.
    lengths: Vec<(usize, usize)>,
    /// The chance that two stretches of text of each length are equal.
    coincidence: [f64; LONGEST_GRAM + 1],
    vector_bytes: usize,
}

/// The chance that two bytes of the list are equal, raised because neighbours go together.
fn byte_coincidence(bytes: &[u8]) -> f64 {
    let mut counts = [0u32; 256];
    for sample in bytes.chunks(64).step_by(bytes.len().div_ceil(4096).max(1)) {
        sample.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    }
    let total = |counts: &[u32]| f64::from(counts.iter().sum::<u32>());
    // The lead bytes of UTF-8 say next to nothing.
    let informative = &counts[..0xC0];
    let pairs: f64 =
        informative.iter().map(|&count| f64::from(count) * (f64::from(count) - 1.0)).sum();
    // A few patterns are alike whatever the text, unless they are bases.
    let is_representative =
        bytes.len() > 400 || bytes.iter().all(|byte| b"acgtnACGTN".contains(byte));
    let chance = ((pairs + 3.0) / (total(informative).powi(2) + 50.0))
        .clamp(0.03, if is_representative { 0.9 } else { 0.07 });
    let independence = if chance > 0.2 { 0.95 } else { 0.83 };
    chance.powf(independence * (total(informative) / total(&counts).max(1.0)).max(0.5))
}

/// The cost of the automaton, whose steps slow down as it outgrows each cache.
pub(super) fn automaton_cost(pattern_bytes: usize) -> f64 {
    match pattern_bytes {
        ..16_000 => 2.0,
        16_000..5_000_000 => 4.0,
        _ => 20.0,
    }
}

/// The cost of hashing one gram of `length` bytes, and testing it in a set of `grams`.
pub(super) fn probe_cost(length: usize, stride: usize, grams: usize, vector_bytes: usize) -> f64 {
    let words = length.div_ceil(4).next_power_of_two() as f64;
    let vectors = (stride as f64 / 4.0).max(1.0) * 64.0 / vector_bytes as f64;
    let hashing =
        if stride <= 16 { 0.36 + 0.025 * (words + 1.0) * vectors } else { 0.6 + 0.2 * words };
    hashing
        + match GramSet::bytes_for(grams) >> 10 {
            ..=32 => 0.0,
            33..=512 => 0.15,
            513..=4096 => 0.7,
            _ => 2.5,
        }
}

/// The work of building the automaton, in nanoseconds.
pub(super) fn automaton_build(patterns: &Strings) -> usize {
    16 * patterns.bytes().len()
}

impl Planner {
    pub(super) fn new(patterns: &Strings, vector_bytes: usize) -> Planner {
        let mut counts = [0; LONG + 1];
        patterns.lengths().for_each(|length| counts[length.min(LONG)] += 1);
        let lengths = counts
            .into_iter()
            .enumerate()
            .filter(|&(length, count)| length > 0 && count > 0)
            .collect();
        let byte = byte_coincidence(patterns.bytes());
        Planner {
            lengths,
            coincidence: std::array::from_fn(|length| byte.powi(length as i32)),
            vector_bytes,
        }
    }

    /// The best tiers among the methods `allowed`, shortest first, and their cost.
    pub(super) fn tiers(&self, allowed: impl Fn(Method) -> bool + Copy) -> (Vec<TierPlan>, f64) {
        // Long patterns are all alike to a filter, so only some lengths are worth a cut.
        let mut cuts: Vec<(usize, usize)> = Vec::new();
        for &(length, count) in &self.lengths {
            match cuts.last_mut() {
                Some((shortest, total)) if length > 8 && 3 * length < 4 * *shortest => {
                    *total += count
                }
                _ => cuts.push((length, count)),
            }
        }
        let mut best_from = vec![(Vec::new(), 0.0); cuts.len() + 1];
        for first in (0..cuts.len()).rev() {
            let (shortest, mut count) = (cuts[first].0, 0);
            best_from[first].1 = f64::INFINITY;
            for last in first..cuts.len() {
                count += cuts[last].1;
                let (method, cost) = self.best_method(shortest, count, allowed);
                let (later, later_cost) = &best_from[last + 1];
                if cost + later_cost < best_from[first].1 {
                    best_from[first] = (
                        [&[TierPlan { shortest, method }], &later[..]].concat(),
                        cost + later_cost,
                    );
                }
            }
        }
        best_from.swap_remove(0)
    }

    fn best_method(
        &self,
        shortest: usize,
        count: usize,
        allowed: impl Fn(Method) -> bool,
    ) -> (Method, f64) {
        let shuffles =
            LENGTHS.into_iter().filter(|&length| length <= shortest).map(Method::Shuffles);
        let grams = STRIDES.into_iter().filter(|&stride| stride <= shortest).flat_map(|stride| {
            [4, 8, 16, LONGEST_GRAM]
                .map(|most| Method::Grams { length: most.min(shortest + 1 - stride), stride })
        });
        (shuffles.chain(grams).filter(|&method| allowed(method)))
            .map(|method| (method, self.cost(method, shortest.min(LONGEST_GRAM), count)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .expect("one method of each kind serves any length")
    }

    /// The chance that a gram of the text is among `count` of this length.
    fn hit_rate(&self, length: usize, count: usize) -> f64 {
        let expected = count as f64 * self.coincidence[length];
        expected / (1.0 + expected)
    }

    fn cost(&self, method: Method, key: usize, count: usize) -> f64 {
        let crowding = (count as f64 * self.coincidence[key]).min(8.0);
        let verifying = self.hit_rate(key, count) * CANDIDATE_COST * (1.0 + crowding);
        match method {
            Method::Shuffles(length) => {
                let per_group = (count as f64 / GROUPS as f64).max(1.0);
                let passing =
                    (self.coincidence[1] * per_group.powf(1.15)).min(1.0).powi(length as i32);
                let candidates = (count.min(GROUPS) as f64 * passing).min(1.0);
                let false_candidates =
                    0.5 * (candidates - count as f64 * self.coincidence[key]).max(0.0);
                Shuffles::prefix_shape(length).cost(self.vector_bytes)
                    + false_candidates * CANDIDATE_COST * 0.6
                    + verifying
            }
            Method::Grams { stride: 1, .. } => {
                probe_cost(key, 1, count, self.vector_bytes) + verifying
            }
            Method::Grams { length, stride } => {
                let grams = count * stride;
                let sampling = probe_cost(length, stride, grams, self.vector_bytes);
                let keys = (self.hit_rate(length, grams) + 0.005)
                    * (probe_cost(key, 32, count, self.vector_bytes) + 1.5 / stride as f64);
                sampling / stride as f64
                    + keys
                    + verifying
                    + 2.0 * sampling * grams as f64 / USUAL_TEXT
            }
        }
    }
}
