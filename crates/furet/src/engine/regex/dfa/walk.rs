//! Walks from one offset, a symbol at a time. In a state that loops, a vector finds the next byte
//! that leaves it.

use std::ops::Range;

use super::{ACCEPTS, DEAD, Dfa, FLAGS, LOOPS, Queries, QueryId, UNKNOWN};
use crate::engine::regex::syntax::symbol::Direction;
use crate::simd::Simd;

/// About how many cycles a walk takes to start and stop, and for each step.
const WALK_COST: usize = 30;
const STEP_COST: usize = 6;
/// How many bytes a skip covers in a cycle.
const SKIPPED_PER_CYCLE: usize = 8;

/// What a walk tells of the offsets at which matches finish. Each method says whether to go on.
trait Visitor {
    /// The entry in `slot` was taken at `at`.
    fn step(&mut self, at: usize, accepts: bool, slot: usize) -> bool;
    /// It accepts at these offsets too, some of which may lie inside characters.
    fn run(&mut self, offsets: Range<usize>, slot: usize) -> bool;
    /// The slots are about to lose their meaning.
    fn settle(&mut self, _winners: &[u32]) {}
}

/// Keeps the last match that ends where `allows` does.
struct Last<F> {
    end: usize,
    /// Its slot, or 0 once `expression` is known.
    slot: usize,
    expression: u32,
    allows: F,
}

impl<F: Fn(usize) -> bool> Visitor for Last<F> {
    #[inline(always)]
    fn step(&mut self, at: usize, accepts: bool, slot: usize) -> bool {
        let is_kept = accepts && (self.allows)(at);
        self.end = std::hint::select_unpredictable(is_kept, at, self.end);
        self.slot = std::hint::select_unpredictable(is_kept, slot, self.slot);
        true
    }

    #[inline(always)]
    fn run(&mut self, mut offsets: Range<usize>, slot: usize) -> bool {
        let last = offsets.rfind(|&at| (self.allows)(at));
        self.step(last.unwrap_or(0), last.is_some(), slot)
    }

    #[inline(always)]
    fn settle(&mut self, winners: &[u32]) {
        if self.slot != 0 {
            self.expression = winners[std::mem::take(&mut self.slot)];
        }
    }
}

struct Every<F>(F);

impl<F: FnMut(Range<usize>) -> bool> Visitor for Every<F> {
    #[inline(always)]
    fn step(&mut self, at: usize, accepts: bool, _: usize) -> bool {
        !accepts || self.0(at..at + 1)
    }

    #[inline(always)]
    fn run(&mut self, offsets: Range<usize>, _: usize) -> bool {
        offsets.is_empty() || self.0(offsets)
    }
}

impl Dfa {
    /// The end and the expression of the longest match from `start` whose end `allows` accepts.
    /// With no match, the end is `start`.
    #[inline(always)]
    pub(crate) fn longest<S: Simd>(
        &mut self,
        simd: S,
        (queries, query): (&Queries, QueryId),
        text: &[u8],
        start: usize,
        allows: impl Fn(usize) -> bool,
    ) -> (usize, u32) {
        let mut last = Last { end: start, slot: 0, expression: 0, allows };
        self.walk(simd, (queries, query), text, start..text.len(), Direction::Forward, &mut last);
        last.settle(&self.winners);
        (last.end, last.expression)
    }

    /// Reads `range` in `direction`, which is the query's, and calls `accept` with each run of
    /// offsets at which matches finish, until it returns false. Some may lie inside characters.
    #[inline(always)]
    pub(crate) fn accepts<S: Simd>(
        &mut self,
        simd: S,
        query: (&Queries, QueryId),
        text: &[u8],
        range: Range<usize>,
        direction: Direction,
        accept: impl FnMut(Range<usize>) -> bool,
    ) {
        self.walk(simd, query, text, range, direction, &mut Every(accept));
    }

    #[inline(always)]
    fn walk<S: Simd>(
        &mut self,
        simd: S,
        (queries, query): (&Queries, QueryId),
        text: &[u8],
        range: Range<usize>,
        direction: Direction,
        visitor: &mut impl Visitor,
    ) {
        let (codes, is_forward) = (&queries.codes, direction == Direction::Forward);
        let first = if is_forward { range.start } else { range.end };
        let behind = codes.neighbours[codes.read(text, first, direction.opposite()).0 as usize];
        let (mut row, mut at, mut skipped) = (self.start(queries, query, behind), first, 0);
        loop {
            let (code, next) = codes.read(text, at, direction);
            let slot = row as usize + code as usize;
            let entry = self.table[slot];
            let is_last = if is_forward { at >= range.end } else { at <= range.start };
            if !visitor.step(at, entry & ACCEPTS != 0, slot) {
                break;
            }
            if entry & (DEAD | LOOPS) == 0 && !is_last {
                (row, at) = (entry & !FLAGS, next);
                continue;
            }
            if entry == UNKNOWN {
                if self.is_full() {
                    visitor.settle(&self.winners);
                    row = self.make_room(row);
                }
                self.learn(queries, row, code);
                continue;
            }
            if entry & DEAD != 0 || is_last {
                break;
            }
            // Where non-ASCII letters run, a step for each is faster than a skip that stops at once.
            let is_wide = next.abs_diff(at) > 1;
            at = next;
            let Some(bytes) = &self.loops[self.index_of(row)] else { continue };
            if is_wide && bytes.holds_high_bytes() != Some(true) {
                continue;
            }
            let offsets = if is_forward {
                at += bytes.run_at_start(simd, &text[at..range.end.max(at)]);
                next..at
            } else {
                at -= bytes.run_at_end(simd, &text[range.start.min(at)..at]);
                at + 1..next + 1
            };
            skipped += offsets.len();
            if entry & ACCEPTS != 0 && !visitor.run(offsets, slot) {
                break;
            }
        }
        let steps = at.abs_diff(first) - skipped;
        self.work += WALK_COST + STEP_COST * steps + skipped / SKIPPED_PER_CYCLE;
    }
}
