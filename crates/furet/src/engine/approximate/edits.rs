//! Verification with edits: the cost at each candidate end, the places among them, their starts.

use std::ops::Range;

use super::myers::BitVectors;
use super::table::Table;
use super::window::{Segment, Window};
use crate::Costs;
use crate::engine::Hits;
use crate::engine::places::{End, Wanted, choose};
use crate::matches::Kind;

/// A table of fewer cells than this is quicker than preparing bit vectors.
const SMALL_TABLE: usize = 64;
/// The table is filled for at least this many ends at a time.
const TABLE_WIDTH: usize = 1024;

#[derive(Default)]
pub(super) struct Edits {
    myers: BitVectors,
    table: Table,
    ends: Vec<End>,
    /// The ends within the limit if all edits cost 1 and every boundary will do.
    likely: Vec<Range<usize>>,
    chosen: Vec<(End, Kind)>,
}

impl Edits {
    /// Reports the occurrences of pattern `id` among `candidates`, which are in order and apart.
    pub(super) fn verify(
        &mut self,
        window: &Window,
        id: usize,
        candidates: impl Iterator<Item = Range<usize>>,
        hits: &mut Hits,
    ) {
        let engine = window.engine;
        let (has_lines, mut is_loaded) = (engine.stays_in_line(id), false);
        let mut limit = engine.limit;
        self.ends.clear();
        for Segment { floor, ends, follows_break } in candidates
            .flat_map(|ends| window.segments(ends, engine.longest_fragment(id), has_lines))
        {
            let is_apart = self.ends.last().is_some_and(|last| {
                follows_break
                    || memchr::memchr(b'\n', &window.text.codes[last.end..floor.max(last.end)])
                        .is_some()
            });
            if engine.wanted == Wanted::BestOfLine && is_apart {
                self.report(window, id, hits);
                limit = engine.limit;
            }
            let first = self.ends.len();
            self.cost_ends(window, id, floor, ends, limit, &mut is_loaded);
            if engine.wanted.is_best() {
                limit = self.ends[first..].iter().map(|end| end.cost).fold(limit, usize::min);
            }
        }
        self.report(window, id, hits);
    }

    /// Appends those of `ends`, all in one line, that cost at most `limit`.
    fn cost_ends(
        &mut self,
        window: &Window,
        id: usize,
        floor: usize,
        ends: Range<usize>,
        limit: usize,
        is_loaded: &mut bool,
    ) {
        let Edits { myers, table, ends: found, likely, .. } = self;
        let (engine, pattern) = (window.engine, window.engine.symbols.pattern(id).codes);
        let errors = limit / engine.costs.cheapest() as usize;
        let is_exact = engine.costs == Costs::default()
            && engine.boundary.is_none()
            && !engine.symbols.collide();
        likely.clear();
        if engine.forces_table
            || pattern.len().saturating_mul(ends.len() + 2 * errors) <= SMALL_TABLE
            || (errors >= pattern.len() && !is_exact)
        {
            likely.push(ends);
        } else {
            if !std::mem::replace(is_loaded, true) {
                myers.load(&engine.classes, pattern);
            }
            let mut errors = errors.min(pattern.len());
            let from = ends.start.saturating_sub(pattern.len() + errors).max(floor);
            myers.scan(
                &engine.classes,
                &window.text.codes[from..ends.end - 1],
                errors,
                |end, cost| {
                    let end = from + end;
                    match likely.last_mut() {
                        _ if end < ends.start => {}
                        _ if is_exact => {
                            found.push(End { end, cost, start: None });
                            errors = if engine.wanted.is_best() { cost } else { errors };
                        }
                        Some(run) if end <= run.end + 2 * errors => run.end = end + 1,
                        _ => likely.push(end..end + 1),
                    }
                    errors
                },
            );
        }
        for ends in likely.iter() {
            let Some(first) = ends.clone().find(|&end| window.allows_end(end)) else { continue };
            let width = TABLE_WIDTH.max(4 * errors);
            for first in (first..ends.end).step_by(width) {
                table.fill(window, id, floor, first..ends.end.min(first + width), limit, |end| {
                    found.extend(window.allows_end(end.end).then_some(end));
                });
            }
        }
    }

    /// Chooses among the ends gathered, reports them, and forgets them.
    fn report(&mut self, window: &Window, id: usize, hits: &mut Hits) {
        let Edits { table, ends, chosen, .. } = self;
        choose(ends, window.engine.wanted, true, chosen);
        ends.clear();
        let (rows, longest) =
            (window.engine.symbols.pattern(id).codes.len(), window.engine.longest_fragment(id));
        chosen.retain(|(end, _)| {
            end.end > window.starts.start && end.end.saturating_sub(longest) < window.starts.end
        });
        for (end, _) in chosen.iter_mut().filter(|(end, _)| end.cost == 0) {
            end.start = Some(end.end - rows);
        }
        // One table serves all the ends that are close enough for their bands to meet.
        for group in chosen.chunk_by_mut(|(a, _), (b, _)| b.end - a.end <= 2 * a.cost.max(b.cost)) {
            let Some(limit) =
                group.iter().filter(|(end, _)| end.start.is_none()).map(|(end, _)| end.cost).max()
            else {
                continue;
            };
            for group in group.chunks_mut(TABLE_WIDTH.max(4 * limit)) {
                let span = group[0].0.end..group[group.len() - 1].0.end + 1;
                let mut unknown = group.iter_mut().map(|(end, _)| end).peekable();
                for Segment { floor, ends, .. } in
                    window.segments(span, rows + limit, window.engine.has_lines)
                {
                    table.fill(window, id, floor, ends, limit, |found| {
                        while let Some(end) = unknown.next_if(|end| end.end <= found.end) {
                            end.start = end.start.or(found.start);
                        }
                    });
                }
            }
        }
        for &(End { end, cost, start }, kind) in &*chosen {
            window.report(
                hits,
                id,
                start.expect("the table agrees with the bit vectors")..end,
                cost,
                kind,
            );
        }
    }
}
