//! An expression in which only one run of a class varies in length, such as `\b\w+\b`, `"[^"]*"` or
//! `[a-z]+ing`, needs no DFA. Its streams give the starts exactly. From one, the run is a count of
//! bits in its class's stream, and the match ends at the last offset of the run where the rest matches.

use regex_syntax::hir::Look;

use super::compile::LONGEST_RUN;
use super::{Register, StreamBuffers, Streams};
use crate::engine::regex::syntax::tree::{Class, Node};
use crate::matches::Match;
use crate::simd::{Simd, low_bits};

/// The lengths of such an expression's parts, in symbols.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// The index of the first item after the run.
    pub rest: usize,
    head: usize,
    min: usize,
    max: usize,
    tail: usize,
}

#[derive(Debug)]
pub(super) struct Run {
    pub shape: Shape,
    /// The set of the run's class, unless nothing varies.
    pub set: Option<usize>,
    /// The offsets at which the items after the run match.
    pub rest: Register,
}

impl Shape {
    /// The shape of `tree` and the class of its run, if streams can match it exactly.
    pub(super) fn of(tree: &Node) -> Option<(Shape, Option<&Class>)> {
        let items = tree.items();
        let (mut shape, mut run) =
            (Shape { rest: items.len(), head: 0, min: 0, max: 0, tail: 0 }, None);
        for (index, item) in items.iter().enumerate() {
            let length = match item {
                Node::Class(_) => 1,
                Node::Look(
                    Look::StartLF
                    | Look::EndCRLF
                    | Look::WordAscii
                    | Look::WordUnicode
                    | Look::WordStartUnicode
                    | Look::WordEndUnicode,
                ) => 0,
                Node::Repeat(repeat) if repeat.max.unwrap_or(repeat.min) <= LONGEST_RUN => {
                    let Node::Class(class) = &repeat.body else { return None };
                    if repeat.max != Some(repeat.min) {
                        (repeat.is_greedy && run.replace(class).is_none()).then_some(())?;
                        let (min, max) = (
                            repeat.min as usize,
                            repeat.max.map_or(usize::MAX, |max| max as usize),
                        );
                        shape = Shape { rest: index + 1, min, max, ..shape };
                        continue;
                    }
                    repeat.min as usize
                }
                _ => return None,
            };
            *if run.is_some() { &mut shape.tail } else { &mut shape.head } += length;
        }
        (tree.shortest() > 0).then_some((shape, run))
    }

    /// Whether the run's length matters beyond its first symbol.
    pub(super) fn counts(self) -> bool {
        self.min > 1 || self.max != usize::MAX
    }
}

/// The 64 bits of a stream under bit `end`, the nearest at the top. Word 0 supplies those under bit 0.
#[inline(always)]
fn bits_under(stream: &[u64], end: usize) -> u64 {
    let pair = &stream[end / 64..][..2];
    ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> (end % 64)) as u64
}

impl Streams {
    /// Appends the leftmost matches of the loaded chunk, which starts at `base`. They start from symbol
    /// `first` on, and before the offset `end`.
    #[inline(always)]
    pub(super) fn list_runs<S: Simd>(
        &self,
        simd: S,
        (run, id): (&Run, u32),
        buffers: &mut StreamBuffers,
        (base, first, end): (usize, usize, usize),
        hits: &mut Vec<Match>,
    ) {
        if buffers.is_empty[self.result] {
            return;
        }
        #[expect(clippy::manual_map, reason = "a closure would lose the instruction set")]
        let set = match run.set {
            Some(set) => Some(buffers.stream_of(simd, &self.sets[set])),
            None => None,
        };
        let (Shape { head, min, max, tail, .. }, symbols) = (run.shape, buffers.symbols);
        let (starts, rests) = (&buffers.registers[self.result], &buffers.registers[run.rest]);
        let members = set.map_or(&starts[..], |set| &buffers.set_streams[set]);
        // Offsets are bit numbers, which fall as the text goes on. `above` is one more than the next.
        let (mut above, mut cursor) = (symbols - first + 1, 0);
        while above > 1 {
            let window = starts[(above - 1) / 64 + 1] << (63 - (above - 1) % 64);
            if window == 0 {
                above = (above - 1) / 64 * 64;
                continue;
            }
            let start = above - 1 - window.leading_zeros() as usize;
            let (from, mut length) = (start - head, 0);
            while length < max {
                let ones = bits_under(members, from - length).leading_ones() as usize;
                length += ones;
                if ones < 64 {
                    break;
                }
            }
            let mut stop = from - length.min(max);
            loop {
                let later = rests[stop / 64 + 1] & !low_bits(stop % 64);
                if later != 0 {
                    stop = stop / 64 * 64 + later.trailing_zeros() as usize;
                    break;
                }
                stop = stop / 64 * 64 + 64;
            }
            debug_assert!(from - stop >= min);
            let first_byte = base + buffers.recoder.offset(simd, symbols - start, &mut cursor);
            if first_byte >= end {
                return;
            }
            let last_byte = base + buffers.recoder.offset(simd, symbols + tail - stop, &mut cursor);
            hits.push(Match::exact(first_byte, last_byte, id));
            above = stop - tail + 1;
        }
    }
}
