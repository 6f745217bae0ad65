//! Walks from one offset, a symbol at a time. In a state that loops, a vector finds the next byte
//! that leaves it.

use std::ops::Range;

use super::codes::DECODE;
use super::{ACCEPTS, DEAD, Dfa, FLAGS, LOOPS, Queries, QueryId, UNKNOWN};
use crate::engine::regex::syntax::symbol::Direction;
use crate::simd::Simd;

/// About how many cycles a walk takes to start and stop, and for each step.
const WALK_COST: usize = 40;
const STEP_COST: usize = 7;
/// The same for a skip, and how many bytes it then covers in a cycle.
const SKIP_COST: usize = 25;
const SKIPPED_PER_CYCLE: usize = 8;

/// How many bytes [`Dfa::may_match`] reads.
const GLANCE: usize = 7;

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
    /// Gives the offset at which it stopped.
    #[inline(always)]
    pub(crate) fn accepts<S: Simd>(
        &mut self,
        simd: S,
        query: (&Queries, QueryId),
        text: &[u8],
        range: Range<usize>,
        direction: Direction,
        accept: impl FnMut(Range<usize>) -> bool,
    ) -> usize {
        self.walk(simd, query, text, range, direction, &mut Every(accept))
    }

    /// Whether an anchored query may match from `at`, as far as a few bytes show. It takes no branch that
    /// depends on them, so the tests of many offsets overlap.
    #[inline(always)]
    pub(crate) fn may_match<S: Simd>(
        &mut self,
        simd: S,
        (queries, query): (&Queries, QueryId),
        text: &[u8],
        at: usize,
        direction: Direction,
    ) -> bool {
        let (codes, is_forward) = (&queries.codes, direction == Direction::Forward);
        let bytes =
            if is_forward { text[at..].first_chunk::<GLANCE>() } else { text[..at].last_chunk() };
        let Some(bytes) = bytes else { return true };
        let behind = codes.neighbours[codes.read(text, at, direction.opposite()).0 as usize];
        let (mut row, mut flags, mut is_dead) = (self.start(queries, query, behind), 0, false);
        for index in 0..GLANCE {
            let code = codes.of_byte
                [usize::from(bytes[if is_forward { index } else { GLANCE - 1 - index }])];
            let entry = self.table[row as usize + code.min(codes.edge() + 1) as usize];
            (row, flags, is_dead) = (entry & !FLAGS, flags | entry, is_dead | (entry == DEAD));
        }
        self.work += 3 * GLANCE;
        if flags & ACCEPTS != 0 || is_dead || row != 0 {
            return flags & ACCEPTS != 0 || !is_dead;
        }
        // An entry is still to be learnt, or a character to be decoded.
        let far = codes.decoder.round_up(
            text,
            if is_forward {
                text.len().min(at + 2 * GLANCE)
            } else {
                at.saturating_sub(2 * GLANCE)
            },
        );
        let mut accepts = false;
        let stop =
            self.accepts(simd, (queries, query), text, at.min(far)..at.max(far), direction, |_| {
                accepts = true;
                false
            });
        accepts || stop.abs_diff(at) >= far.abs_diff(at)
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
    ) -> usize {
        let (codes, is_forward) = (&queries.codes, direction == Direction::Forward);
        let first = if is_forward { range.start } else { range.end };
        let inside = &text[if is_forward { 0 } else { range.start }..range.end];
        let behind = codes.neighbours[codes.read(text, first, direction.opposite()).0 as usize];
        let (mut row, mut at, mut skipped) = (self.start(queries, query, behind), first, 0);
        'walk: loop {
            // The usual steps: a byte that is a whole symbol, into a state that is known and goes on.
            let table = &self.table[..];
            let (mut code, mut next, mut slot, mut entry);
            loop {
                let byte = if is_forward {
                    inside.get(at)
                } else {
                    inside.get(at.wrapping_sub(range.start + 1))
                };
                code = byte.map_or(DECODE, |&byte| codes.of_byte[usize::from(byte)]);
                next = if is_forward { at + 1 } else { at.wrapping_sub(1) };
                let mut stops = DEAD | LOOPS;
                if code == DECODE {
                    (code, next) = codes.read(text, at, direction);
                    stops = if byte.is_some() { stops } else { u32::MAX };
                }
                slot = row as usize + code as usize;
                entry = table[slot];
                if !visitor.step(at, entry & ACCEPTS != 0, slot) {
                    break 'walk;
                }
                if entry & stops != 0 {
                    break;
                }
                (row, at) = (entry & !FLAGS, next);
            }
            let is_last = if is_forward { at >= range.end } else { at <= range.start };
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
            self.work += SKIP_COST;
            if entry & ACCEPTS != 0 && !visitor.run(offsets, slot) {
                break;
            }
        }
        let steps = at.abs_diff(first) - skipped;
        self.work += WALK_COST + STEP_COST * steps + skipped / SKIPPED_PER_CYCLE;
        at
    }
}
