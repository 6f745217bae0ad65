//! Finds starts by bit streams, as Parabix does. A stream has a bit for each offset of the text. The
//! expression is applied from its end to all offsets at once: a class is a shift, and a loop an addition.
//!
//! Additions carry upwards, so streams run from the end of the text: bit j stands for the offset j
//! symbols before the end, and in a set's stream for the symbol just before that offset. Word 0 of
//! each stream comes before bit 0, and stands for whatever follows the text.

mod buffers;
mod compile;
mod runs;

use std::ops::Range;

use super::candidates::Offsets;

use super::{Block, Shared};
use crate::engine::regex::dfa::byte_set::ByteSet;

use crate::engine::regex::syntax::symbol::Direction;
use crate::matches::Match;
use crate::pages::at_least;
use crate::simd::{Simd, dispatch, low_bits};
use buffers::Chunk;
pub(crate) use buffers::StreamBuffers;
pub(crate) use compile::Errors;

type Register = usize;
/// The register that holds every offset.
const EVERYWHERE: Register = 0;

#[derive(Clone, Copy, Debug)]
enum Operation {
    /// The offsets one member of a set before those of a register, and those of another register.
    Advance(Register, usize, Option<Register>),
    /// The offsets any number of members before those of a register.
    Star(Register, usize),
    /// The offsets of a register whose neighbours, before and after, are in a set as the table allows.
    /// The flag tells whether the end of the text counts as a member.
    Look(Register, usize, [[bool; 2]; 2], bool),
    /// The offsets so many symbols before those of a register, if they are in another too.
    Shift(Register, u32, Register),
    Or(Register, Register),
}

impl Operation {
    fn inputs(&mut self) -> impl Iterator<Item = &mut Register> {
        let (first, second) = match self {
            Operation::Advance(first, _, second) => (first, second.as_mut()),
            Operation::Star(first, _) | Operation::Look(first, ..) => (first, None),
            Operation::Shift(first, _, second) | Operation::Or(first, second) => {
                (first, Some(second))
            }
        };
        std::iter::once(first).chain(second)
    }
}

#[derive(Debug)]
struct Step {
    /// None of the operation's inputs.
    to: Register,
    operation: Operation,
}

/// A superset of an expression's starts, which is exact for most that have no loop but of one class.
#[derive(Debug)]
pub(crate) struct Streams {
    steps: Vec<Step>,
    sets: Vec<ByteSet>,
    result: Register,
    registers: usize,
    needs_recoding: bool,
    /// How to read whole matches off the streams, if that can be done.
    run: Option<runs::Run>,
    /// About how many cycles a byte takes.
    pub cost: f32,
}

impl Streams {
    /// Adds the block's starts to `offsets`, and gives the cycles that recoding took.
    pub(crate) fn mark(
        &self,
        shared: &Shared,
        block: &Block,
        buffers: &mut StreamBuffers,
        offsets: &mut Offsets,
    ) -> f32 {
        let (mut from, mut cost, decoder) = (block.starts.start, 0.0, shared.queries.codes.decoder);
        while from < block.starts.end {
            let to = decoder.round_up(block.text, block.starts.end.min(from + shared.limits.chunk));
            let end = decoder.round_up(block.text, block.horizon.min(to + shared.limits.margin));
            let (base, recoding) = self.compute(shared, block, from..end, buffers);
            if !buffers.is_empty[self.result] {
                dispatch!(shared.level, simd => self.mark_result(simd, buffers, base, offsets));
            }
            (from, cost) = (to, cost + recoding);
        }
        cost
    }

    /// Whether [`Streams::leftmost`] may succeed.
    pub(crate) fn finds_ends(&self) -> bool {
        self.run.is_some()
    }

    /// Appends the block's leftmost matches, and gives the cycles that recoding took. `None` unless the
    /// streams are exact: they take the block in one piece, and no CR may be part of a line end.
    pub(crate) fn leftmost(
        &self,
        shared: &Shared,
        (block, id): (&Block, u32),
        buffers: &mut StreamBuffers,
        hits: &mut Vec<Match>,
    ) -> Option<f32> {
        let (run, range) = (self.run.as_ref()?, block.starts.start..block.horizon);
        let reads_cr = || self.sets.iter().any(|set| set.contains(b'\r'));
        if range.len() > shared.limits.chunk
            || (reads_cr() && memchr::memchr(b'\r', &block.text[range.clone()]).is_some())
        {
            return None;
        }
        let (base, cost) = self.compute(shared, block, range, buffers);
        let first = buffers.recoder.symbols_in(block.starts.start - base);
        dispatch!(shared.level, simd => self.list_runs(simd, (run, id), buffers, (base, first, block.starts.end), hits));
        Some(cost)
    }

    /// Runs the steps on `range`. Gives the offset at which the streams start, and the cost of recoding.
    fn compute(
        &self,
        shared: &Shared,
        block: &Block,
        range: Range<usize>,
        buffers: &mut StreamBuffers,
    ) -> (usize, f32) {
        let (codes, text) = (&shared.queries.codes, block.text);
        // One more symbol shows what comes before the first start.
        let base =
            codes.decoder.read(text, range.start, Direction::Backward).map_or(0, |read| read.1);
        let chunk = Chunk {
            range: base..range.end,
            is_open: range.end < block.horizon,
            is_recoded: self.needs_recoding,
        };
        let mut cost = 0.0;
        if buffers.chunk.as_ref() != Some(&chunk) {
            cost = dispatch!(shared.level, simd => buffers.load(simd, codes, text, chunk));
        }
        let words = buffers.words();
        buffers.registers.resize_with(buffers.registers.len().max(self.registers), Vec::new);
        at_least(&mut buffers.is_empty, self.registers)[EVERYWHERE] = false;
        dispatch!(shared.level, simd => for &Step { to, operation } in &self.steps {
            let mut stream = std::mem::take(&mut buffers.registers[to]);
            buffers.is_empty[to] = !buffers.apply(simd, &self.sets, operation, at_least(&mut stream, words));
            buffers.registers[to] = stream;
        });
        (base, cost)
    }

    #[inline(always)]
    fn mark_result<S: Simd>(
        &self,
        simd: S,
        buffers: &StreamBuffers,
        base: usize,
        offsets: &mut Offsets,
    ) {
        let (mut cursor, symbols) = (0, buffers.symbols);
        for (index, &word) in
            buffers.registers[self.result][1..buffers.words()].iter().enumerate().rev()
        {
            if word != 0 {
                let count = (symbols + 1 - 64 * index).min(64);
                let mask = (word & low_bits(count)).reverse_bits() >> (64 - count);
                buffers.recoder.mark(
                    simd,
                    (symbols + 1 - 64 * index - count, mask),
                    base,
                    &mut cursor,
                    offsets,
                );
            }
        }
    }
}
