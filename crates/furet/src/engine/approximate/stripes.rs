//! Myers' bit vectors as a filter for many edits: each lane of two vectors reads its own stripe of
//! the text, against as many of the pattern's first rows as rule out nearly every end.

use super::candidates::Candidates;
use super::myers::{BitVectors, Classes, FREE_START};
use super::symbols::Code;
use crate::compare::recurrence::{Myers, Recurrence};
use crate::pages::at_least;
use crate::simd::{Level, MAX_BYTES, Simd, Vector, dispatch, set_bits};

/// Two vectors are in flight, because each step waits for the one before.
const VECTORS: usize = 2;
const MOST_LANES: usize = VECTORS * MAX_BYTES / 8;
/// Columns computed for one word of the pattern before the next word.
const BATCH: usize = 32;

#[derive(Default)]
pub(super) struct Stripes {
    bits: BitVectors,
    /// For each word of the pattern and each vector, the two halves of its state.
    states: Vec<[[[u64; MAX_BYTES / 8]; 2]; VECTORS]>,
}

/// The first `rows` of a pattern, within `errors`.
#[derive(Clone, Copy)]
pub(super) struct Prefix<'a> {
    pub id: u32,
    pub pattern: &'a [Code],
    pub rows: usize,
    pub errors: usize,
}

impl Stripes {
    pub(super) fn find(
        &mut self,
        level: Level,
        classes: &Classes,
        prefix: Prefix,
        text: &[u8],
        candidates: &mut Candidates,
    ) {
        self.bits.load(classes, &prefix.pattern[..prefix.rows]);
        dispatch!(level, simd => self.run(simd, classes, prefix, text, candidates));
    }

    #[inline(always)]
    fn run<S: Simd>(
        &mut self,
        simd: S,
        classes: &Classes,
        prefix: Prefix,
        text: &[u8],
        candidates: &mut Candidates,
    ) {
        let (per_vector, words) = (S::BYTES / 8, prefix.rows.div_ceil(64));
        let lanes = VECTORS * per_vector;
        // Each stripe starts early enough for the costs of its own ends to be right.
        let (share, lead) = (text.len().div_ceil(lanes), prefix.rows + prefix.errors);
        let length = (share + lead).min(text.len());
        let starts: [usize; MOST_LANES] = std::array::from_fn(|lane| {
            (lane * share).saturating_sub(lead).min(text.len() - length)
        });
        let states = at_least(&mut self.states, words);
        for (word, state) in states.iter_mut().enumerate() {
            *state = [[[self.bits.real_rows(word); _], [0; _]]; VECTORS];
        }
        // Negative where the cost is within the limit.
        let mut excess = [simd.splat::<64>((prefix.rows - prefix.errors - 1) as u64); VECTORS];
        let (to_end, one) = (prefix.pattern.len() - prefix.rows + 1, simd.splat::<64>(1));
        let slack = if prefix.rows < prefix.pattern.len() { prefix.errors } else { 0 };
        let mut differs = [[0u64; MOST_LANES]; BATCH];
        let mut by_code = [0u64; 256];
        for first in (0..length).step_by(BATCH) {
            let columns = BATCH.min(length - first);
            let mut carries = [[[simd.splat::<64>(FREE_START[0]), simd.splat::<64>(FREE_START[1])];
                VECTORS]; BATCH];
            for (word, saved) in states.iter_mut().enumerate() {
                if words == 1 && first == 0 {
                    (0..=255)
                        .zip(&mut by_code)
                        .for_each(|(code, bits)| *bits = self.bits.differs(classes, code)[0]);
                }
                for (lane, &start) in starts[..lanes].iter().enumerate() {
                    let codes = differs.iter_mut().zip(&text[start + first..][..columns]);
                    match words {
                        1 => codes
                            .for_each(|(column, &code)| column[lane] = by_code[usize::from(code)]),
                        _ => codes.for_each(|(column, &code)| {
                            column[lane] = self.bits.differs(classes, code)[word]
                        }),
                    }
                }
                let mut state = [[one; 2]; VECTORS];
                for (vector, words) in state.as_flattened_mut().iter_mut().zip(saved.as_flattened())
                {
                    *vector = simd.load(bytemuck::cast_slice(words));
                }
                for (column, carry) in differs[..columns].iter().zip(&mut carries) {
                    for vector in 0..VECTORS {
                        let differs =
                            simd.load(bytemuck::cast_slice(&column[vector * per_vector..]));
                        carry[vector] = Myers::step(&mut state[vector], differs, carry[vector]);
                    }
                }
                for (vector, words) in state.as_flattened().iter().zip(saved.as_flattened_mut()) {
                    vector.store(bytemuck::cast_slice_mut(words));
                }
            }
            for (column, carry) in carries[..columns].iter().enumerate() {
                for (vector, [no_rise, fall]) in carry.iter().enumerate() {
                    excess[vector] = excess[vector].add::<64>(
                        one.sub::<64>(no_rise.shr::<64>(63)).sub::<64>(fall.shr::<64>(63)),
                    );
                    for lane in set_bits(excess[vector].signs::<64>()) {
                        candidates.push_around(
                            prefix.id,
                            starts[vector * per_vector + lane] + first + column + to_end,
                            slack,
                        );
                    }
                }
            }
        }
    }
}
