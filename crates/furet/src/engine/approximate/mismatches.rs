//! Verification with substitutions only, or none: count the mismatches at each candidate.

use std::ops::Range;

use super::convolution::Convolution;
use super::window::{Segment, Window};
use crate::engine::Hits;
use crate::engine::places::Wanted;
use crate::matches::Kind;

/// Patterns shorter than this never repay a transform.
const SHORTEST_CONVOLVED: usize = 256;

#[derive(Default)]
pub(super) struct Mismatches {
    convolution: Convolution,
}

impl Mismatches {
    /// Reports the occurrences of pattern `id` among `candidates`, which are in order and apart.
    pub(super) fn verify(
        &mut self,
        window: &Window,
        id: usize,
        candidates: impl Iterator<Item = Range<usize>>,
        hits: &mut Hits,
    ) {
        let (engine, text) = (window.engine, window.text.codes);
        let pattern = engine.symbols.pattern(id);
        let rows = pattern.codes.len();
        let has_lines = engine.stays_in_line(id);
        let mut limit = engine.limit;
        // The starts whose mismatches the convolution holds, and the symbols compared without it.
        let (mut convolved, mut compared, mut since) = (0..0, 0, 0);
        for Segment { floor, ends, follows_break } in
            candidates.flat_map(|ends| window.segments(ends, rows, has_lines))
        {
            if engine.wanted == Wanted::BestOfLine && (follows_break || floor > 0) {
                limit = engine.limit;
            }
            let starts = ends.start.saturating_sub(rows).max(floor).max(window.starts.start)
                ..ends.end.saturating_sub(rows).min(window.starts.end);
            for start in starts
                .filter(|&start| window.allows_start(start) && window.allows_end(start + rows))
            {
                if start >= since + 4 * rows {
                    (compared, since) = (0, start);
                }
                let is_due =
                    rows >= SHORTEST_CONVOLVED && compared > Convolution::cost(engine, rows);
                if start >= convolved.end && (engine.forces_convolution || is_due) {
                    convolved = start
                        ..start
                            + self.convolution.count(
                                &engine.symbols,
                                pattern.codes,
                                &text[start..],
                            );
                    (compared, since) = (0, convolved.end);
                }
                let mut cost = if convolved.contains(&start) {
                    self.convolution.mismatches(start - convolved.start)
                } else {
                    0
                };
                if cost <= limit && (!convolved.contains(&start) || engine.symbols.collide()) {
                    let mut wrong = (0..rows).filter(|&row| {
                        !engine.symbols.matches(pattern, row, &window.text, start + row)
                    });
                    let last = wrong.by_ref().take(limit + 1).enumerate().last();
                    cost = last.map_or(0, |(index, _)| index + 1);
                    compared += last.filter(|_| cost > limit).map_or(rows, |(_, row)| row);
                }
                if cost <= limit {
                    window.report(hits, id, start..start + rows, cost, Kind::Match);
                    limit = if engine.wanted.is_best() { cost } else { limit };
                }
            }
            if hits.is_full() {
                return;
            }
        }
    }
}
