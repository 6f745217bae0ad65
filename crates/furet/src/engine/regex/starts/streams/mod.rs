//! Finds starts by bit streams, as Parabix does. A stream has a bit for each offset of the text. The
//! expression is applied from its end to all offsets at once: a class is a shift, and a loop an addition.
//!
//! Additions carry upwards, so streams run from the end of the text: bit j stands for the offset j
//! symbols before the end, and in a set's stream for the symbol just before that offset. Word 0 of
//! each stream comes before bit 0, and stands for whatever follows the text.

mod compile;
mod runs;

use std::ops::Range;

use super::candidates::Offsets;
use super::recode::Recoder;
use super::{Block, Shared};
use crate::engine::regex::dfa::byte_set::ByteSet;
use crate::engine::regex::dfa::codes::Codes;
use crate::engine::regex::syntax::symbol::Direction;
use crate::matches::Match;
use crate::pages::at_least;
use crate::simd::{Simd, Vector, dispatch, low_bits};
pub(crate) use compile::Errors;

/// The streams of this many sets are kept for the other expressions.
const MOST_KEPT: usize = 64;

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

/// The part of a text that has been loaded.
#[derive(Clone, PartialEq, Eq)]
struct Chunk {
    range: Range<usize>,
    /// Whether matches may go on past its end.
    is_open: bool,
    is_recoded: bool,
}

#[derive(Default)]
pub(crate) struct StreamBuffers {
    chunk: Option<Chunk>,
    recoder: Recoder,
    /// The chunk's symbols, last first, then newlines.
    reversed: Vec<u8>,
    symbols: usize,
    /// The sets whose streams are known, in the order of `set_streams`.
    sets: Vec<ByteSet>,
    set_streams: Vec<Vec<u64>>,
    registers: Vec<Vec<u64>>,
    /// By register, whether it holds no offset, whatever its words say.
    is_empty: Vec<bool>,
}

impl StreamBuffers {
    /// Must come before the streams of another text.
    pub(crate) fn forget_text(&mut self) {
        self.chunk = None;
    }

    fn words(&self) -> usize {
        self.symbols / 64 + 2
    }

    /// What the text beyond the chunk holds: anything, or nothing.
    fn beyond(&self) -> u64 {
        if self.chunk.as_ref().is_some_and(|chunk| chunk.is_open) { !0 } else { 0 }
    }

    #[inline(always)]
    fn load<S: Simd>(&mut self, simd: S, codes: &Codes, text: &[u8], chunk: Chunk) -> f32 {
        let text = &text[chunk.range.clone()];
        self.recoder.keep_text();
        let cost = if chunk.is_recoded { self.recoder.recode(simd, codes, text) } else { 0.0 };
        let symbols = self.recoder.recoded(text);
        let reversed = at_least(&mut self.reversed, symbols.len() + 64);
        let whole = symbols.len() / S::BYTES * S::BYTES;
        for (from, to) in symbols.rchunks_exact(S::BYTES).zip(reversed.chunks_exact_mut(S::BYTES)) {
            simd.load(from).reverse8().store(to);
        }
        reversed[whole..].fill(b'\n');
        let first = symbols[..symbols.len() - whole].iter().rev();
        reversed[whole..].iter_mut().zip(first).for_each(|(to, from)| *to = *from);
        (self.symbols, self.chunk) = (symbols.len(), Some(chunk));
        self.sets.clear();
        self.registers.resize_with(self.registers.len().max(1), Vec::new);
        let words = self.words();
        at_least(&mut self.registers[EVERYWHERE], words).fill(!0);
        cost
    }

    /// The index in `set_streams` of the stream of `set`.
    #[inline(always)]
    fn stream_of<S: Simd>(&mut self, simd: S, set: &ByteSet) -> usize {
        if let Some(index) = self.sets.iter().position(|known| known == set) {
            return index;
        }
        self.sets.truncate(MOST_KEPT - 1);
        let (index, words, beyond, set) = (self.sets.len(), self.words(), self.beyond(), *set);
        self.sets.push(set);
        self.set_streams.resize_with(self.set_streams.len().max(index + 1), Vec::new);
        let stream = at_least(&mut self.set_streams[index], words);
        stream[0] = beyond;
        set.masks(simd, &self.reversed, &mut stream[1..]);
        index
    }

    /// Runs one step, and says whether its register holds anything.
    #[inline(always)]
    fn apply<S: Simd>(
        &mut self,
        simd: S,
        sets: &[ByteSet],
        operation: Operation,
        to: &mut [u64],
    ) -> bool {
        let operation = match operation {
            Operation::Advance(from, _, Some(also)) if self.is_empty[from] => {
                Operation::Or(also, also)
            }
            Operation::Advance(from, set, Some(also)) if self.is_empty[also] => {
                Operation::Advance(from, set, None)
            }
            Operation::Or(one, other) if self.is_empty[one] => Operation::Or(other, other),
            Operation::Or(one, other) if self.is_empty[other] => Operation::Or(one, one),
            _ => operation,
        };
        if { operation }.inputs().any(|input| self.is_empty[*input]) {
            return false;
        }
        let set = match operation {
            Operation::Advance(_, set, _)
            | Operation::Star(_, set)
            | Operation::Look(_, set, ..) => {
                let index = self.stream_of(simd, &sets[set]);
                &self.set_streams[index][..to.len()]
            }
            _ => &[],
        };
        let (words, beyond) = (to.len(), self.beyond());
        let register = |register: Register| &self.registers[register][..words];
        let any = match operation {
            Operation::Advance(from, _, also) => {
                let (from, also) = (register(from), also.map(register));
                let advanced =
                    |i: usize| (from[i] & set[i]) << 1 | (from[i - 1] & set[i - 1]) >> 63;
                match also {
                    Some(also) => fill(to, |i| advanced(i) | also[i]),
                    None => fill(to, advanced),
                }
            }
            Operation::Star(from, _) => {
                let (from, mut carry) = (register(from), beyond & 1);
                fill(to, |i| {
                    let (sum, overflows) = (from[i] & set[i]).overflowing_add(set[i]);
                    let total = sum.wrapping_add(carry);
                    carry = u64::from(overflows) | (u64::from(sum == !0) & carry);
                    (total ^ set[i]) | from[i]
                })
            }
            Operation::Look(from, _, holds, end_is_member) => {
                let (from, holds) = (
                    register(from),
                    holds.map(|row| row.map(|holds| u64::from(holds).wrapping_neg())),
                );
                let any = fill(to, |i| {
                    let (before, after) = (set[i], set[i] << 1 | set[i - 1] >> 63);
                    let by_after = |row: [u64; 2]| row[0] & !after | row[1] & after;
                    from[i] & (by_after(holds[0]) & !before | by_after(holds[1]) & before)
                });
                let at_end = holds[(set[1] & 1) as usize][usize::from(end_is_member)] & from[1] & 1;
                to[1] = to[1] & !1 | at_end;
                any | at_end
            }
            Operation::Shift(from, by, within) => {
                let (from, within) = (register(from), register(within));
                fill(to, |i| (from[i] << by | from[i - 1] >> (64 - by)) & within[i])
            }
            Operation::Or(one, other) => {
                let (one, other) = (register(one), register(other));
                fill(to, |i| one[i] | other[i])
            }
        };
        (to[0], to[1]) = (beyond, to[1] | beyond & 1);
        any | beyond != 0
    }
}

/// Sets each word of a stream but word 0, and gives their union.
#[inline(always)]
fn fill(stream: &mut [u64], mut word: impl FnMut(usize) -> u64) -> u64 {
    let mut any = 0;
    #[expect(
        clippy::needless_range_loop,
        reason = "one index for all streams lets the loop be vectorised"
    )]
    for index in 1..stream.len() {
        stream[index] = word(index);
        any |= stream[index];
    }
    any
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
