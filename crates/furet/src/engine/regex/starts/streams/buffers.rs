//! The streams of one chunk of text, and the operations on them.

use std::ops::Range;

use super::{EVERYWHERE, Operation, Register};
use crate::engine::regex::dfa::byte_set::ByteSet;
use crate::engine::regex::dfa::codes::Codes;
use crate::engine::regex::starts::recode::Recoder;
use crate::pages::at_least;
use crate::simd::{Simd, Vector};

/// The streams of this many sets are kept for the other expressions.
const MOST_KEPT: usize = 64;

/// The part of a text that has been loaded.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Chunk {
    pub(super) range: Range<usize>,
    /// Whether matches may go on past its end.
    pub(super) is_open: bool,
    pub(super) is_recoded: bool,
}

#[derive(Default)]
pub(crate) struct StreamBuffers {
    pub(super) chunk: Option<Chunk>,
    pub(super) recoder: Recoder,
    /// The chunk's symbols, last first, then newlines.
    reversed: Vec<u8>,
    pub(super) symbols: usize,
    /// The sets whose streams are known, in the order of `set_streams`.
    sets: Vec<ByteSet>,
    pub(super) set_streams: Vec<Vec<u64>>,
    pub(super) registers: Vec<Vec<u64>>,
    /// By register, whether it holds no offset, whatever its words say.
    pub(super) is_empty: Vec<bool>,
}

impl StreamBuffers {
    /// Must come before the streams of another text.
    pub(crate) fn forget_text(&mut self) {
        self.chunk = None;
    }

    pub(super) fn words(&self) -> usize {
        self.symbols / 64 + 2
    }

    /// What the text beyond the chunk holds: anything, or nothing.
    fn beyond(&self) -> u64 {
        if self.chunk.as_ref().is_some_and(|chunk| chunk.is_open) { !0 } else { 0 }
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(
        &mut self,
        simd: S,
        codes: &Codes,
        text: &[u8],
        chunk: Chunk,
    ) -> f32 {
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
    pub(super) fn stream_of<S: Simd>(&mut self, simd: S, set: &ByteSet) -> usize {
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
    pub(super) fn apply<S: Simd>(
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
