//! Where walks would take too long, the ε-automaton reads each stretch of candidates once.

use std::ops::Range;

use super::{Pass, Stalled};
use crate::engine::Need;
use crate::engine::regex::Expression;
use crate::engine::regex::reference::Goal;
use crate::engine::regex::starts::Block;
use crate::engine::regex::starts::candidates::{Candidates, Lead};
use crate::engine::regex::syntax::symbol::Direction;

/// Candidates this close are read in one stretch.
const GAP: usize = 16;

impl<'a> Pass<'a> {
    /// Calls `visit` with each expression that has candidates in `part`, and each stretch of text
    /// that holds their matches. With `everywhere`, all offsets are candidates of all expressions.
    pub(super) fn for_each_stretch(
        &mut self,
        part: &Block,
        everywhere: bool,
        mut visit: impl FnMut(&mut Self, &'a Expression, Range<usize>),
    ) {
        let regex = self.regex;
        if everywhere {
            let range = part.starts.start..part.horizon;
            return regex.expressions.iter().for_each(|one| visit(self, one, range.clone()));
        }
        let candidates = std::mem::take(&mut self.work.candidates);
        let Candidates { offsets, query, list } = &candidates;
        let ids =
            |query| regex.shared.queries.get(query).branches.iter().map(|branch| branch.expression);
        let mut listed = std::mem::take(&mut self.work.listed);
        listed.clear();
        for candidate in list.items.iter().filter(|one| part.starts.contains(&one.start)) {
            if let Lead::Query(query) = candidate.lead {
                listed.extend(ids(query).map(|id| (id, candidate.start)));
            }
        }
        // `usize::MAX` stands for all the marked offsets.
        if offsets.next(part.starts.start) < part.starts.end {
            listed.extend(ids(*query).map(|id| (id, usize::MAX)));
        }
        listed.sort_unstable();
        for own in listed.chunk_by(|a, b| a.0 == b.0) {
            let Some(expression) = regex.expression(own[0].0) else { continue };
            let is_marked = own[own.len() - 1].1 == usize::MAX;
            let next = |from: usize| {
                let listed = own
                    .get(own.partition_point(|one| one.1 < from))
                    .map_or(usize::MAX, |one| one.1);
                if is_marked { listed.min(offsets.next(from)) } else { listed }
            };
            let mut start = next(part.starts.start);
            while start < part.starts.end {
                // The stretch grows until it has no candidate whose matches might pass its end.
                let (mut last, mut end) = (start, start);
                while last < part.starts.end && last < end + GAP {
                    let reach = last + expression.longest.unwrap_or(0).max(GAP);
                    let (horizon, is_closed) = self
                        .horizon(last, expression.longest.map(|longest| reach - last + longest));
                    (end, last) = (horizon, next(if is_closed { horizon } else { reach }));
                }
                visit(
                    self,
                    expression,
                    regex.shared.queries.codes.decoder.round_up(self.text, start)..end,
                );
                start = last;
            }
        }
        (self.work.candidates, self.work.listed) = (candidates, listed);
    }

    /// Replaces the queries among the candidates of `part` by their matches, turns those into hits,
    /// and gives the next start.
    pub(super) fn simulate_by_start(&mut self, part: &Block, everywhere: bool) -> usize {
        let wants_lines = self.hits.need == Need::Lines;
        let mut found = std::mem::take(&mut self.work.found);
        found.reset(
            part.starts.clone(),
            self.regex.shared.limits.list.max((part.horizon - part.starts.start) / 16),
        );
        for known in self
            .work
            .candidates
            .list
            .items
            .iter()
            .filter(|one| matches!(one.lead, Lead::Match { .. }))
        {
            found.push(known.start, known.lead);
        }
        self.for_each_stretch(part, everywhere, |pass, expression, range| {
            let (stretch, id) = (pass.stretch(range), expression.id);
            let keep =
                |span: Range<usize>| found.push(span.start, Lead::Match { end: span.end, id });
            if expression.is_lazy && !wants_lines {
                return expression.reference.preferred(&stretch, keep);
            }
            let goal =
                Goal { direction: Direction::Backward, longest: true, allows_empty: wants_lines };
            expression.reference.fragments(&stretch, goal, &mut pass.work.simulation, keep);
        });
        found.sort();
        let rest = Block { starts: found.starts.clone(), ..*part };
        self.work.found = std::mem::replace(&mut self.work.candidates.list, found);
        self.work.candidates.offsets.reset(0..0);
        // With no query left, nothing walks.
        self.search_by_start(&rest, [usize::MAX; 2], &mut 0).unwrap_or_else(|Stalled(at)| at)
    }
}
