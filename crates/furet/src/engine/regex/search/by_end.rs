//! One fragment for each end: what `Select::All` reports, and what the leftmost matches of the minus
//! strand are chosen among. One walk over a stretch of candidates marks the ends, and a walk back from
//! each finds its start.

use std::ops::Range;

use super::{Pass, Workspace};
use crate::config::{Fragment, Select};
use crate::engine::regex::Expression;
use crate::engine::regex::dfa::QueryId;
use crate::engine::regex::limits::budget;
use crate::engine::regex::reference::{Goal, Stretch};
use crate::engine::regex::starts::Block;
use crate::engine::regex::starts::candidates::Lead;
use crate::engine::regex::syntax::symbol::Direction;
use crate::simd::{Simd, dispatch};

/// The walks back have taken too long.
struct OverBudget;

impl Pass<'_> {
    /// Adds to the matches found those that start in `part`. With `is_whole`, it is a whole block.
    pub(super) fn search_by_end(
        &mut self,
        part: &Block,
        simulates: bool,
        is_whole: bool,
        wasted: &mut usize,
    ) {
        let regex = self.regex;
        let selects = regex.select != Select::All;
        let longest = selects || regex.fragment == Fragment::Longest;
        // Only a block that no match enters or leaves shows which fragments another covers.
        let skips = selects && self.skips && is_whole && regex.longest.is_none();
        if selects {
            self.work.found.reset(part.starts.clone(), usize::MAX);
        }
        self.for_each_stretch(part, simulates, |pass, expression, range| {
            let (id, listed, work) =
                (expression.id, pass.work.found.items.len(), pass.work.dfa.work);
            if selects && expression.is_lazy {
                let (stretch, found) = (pass.stretch(range), &mut pass.work.found);
                return expression.reference.preferred(&stretch, |span| {
                    found.push(span.start, Lead::Match { end: span.end, id })
                });
            }
            // The longest fragment of an end may start before the stretch, and so be another part's.
            let first = if longest && !skips {
                pass.earliest_start(range.start, expression)
            } else {
                range.start
            };
            let stretch = pass.stretch(first..range.end);
            let own = range.start..part.starts.end;
            let mut unsettled = usize::MAX;
            if let Some(queries) = expression.by_end.filter(|_| !simulates) {
                let walks = EndWalks {
                    expression,
                    queries,
                    stretch: &stretch,
                    own: own.clone(),
                    longest,
                    skips,
                };
                match dispatch!(regex.shared.level, simd => walks.run(simd, pass, &mut unsettled)) {
                    Ok(()) if pass.work.found.items.len() == listed => {
                        return *wasted += pass.work.dfa.work - work;
                    }
                    Ok(()) => return,
                    Err(OverBudget) => {}
                }
            }
            let Workspace { simulation, found, .. } = &mut *pass.work;
            let goal = Goal { direction: Direction::Forward, longest, allows_empty: false };
            expression.reference.fragments(&stretch, goal, simulation, |span| {
                if span.end <= unsettled && own.contains(&span.start) {
                    found.push(span.start, Lead::Match { end: span.end, id });
                }
            });
        });
        if selects {
            self.report_found();
        }
    }

    /// An offset before which no match of `expression` starts that goes past `at`.
    fn earliest_start(&self, at: usize, expression: &Expression) -> usize {
        let regex = self.regex;
        let before =
            &self.text[expression.longest.map_or(0, |longest| at.saturating_sub(longest))..at];
        let run = dispatch!(regex.shared.level, simd => regex.inner_bytes.run_at_end(simd, before));
        regex.shared.queries.codes.decoder.round_up(self.text, at - run)
    }
}

struct EndWalks<'a> {
    expression: &'a Expression,
    queries: (QueryId, QueryId),
    stretch: &'a Stretch<'a>,
    /// The starts to report.
    own: Range<usize>,
    longest: bool,
    /// Whether the ends that a later fragment covers are left out.
    skips: bool,
}

impl EndWalks<'_> {
    /// Settles the ends, last first. `unsettled` is the last that is left.
    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        pass: &mut Pass,
        unsettled: &mut usize,
    ) -> Result<(), OverBudget> {
        let (queries, stretch) = (&pass.regex.shared.queries, self.stretch);
        let (text, range, decoder) = (stretch.text, stretch.range.clone(), queries.codes.decoder);
        let Workspace { dfa, ends, found, .. } = &mut *pass.work;
        ends.reset(self.own.start + 1..range.end + 1);
        dfa.accepts(
            simd,
            (queries, self.queries.0),
            text,
            self.own.start..range.end,
            Direction::Forward,
            |offsets| {
                ends.insert(offsets);
                true
            },
        );
        let (most_work, mut below) =
            (dfa.work + budget(pass.regex.shared.limits.work, range.len()), usize::MAX);
        while let Some(end) = ends.previous(below) {
            (below, *unsettled) = (end, end);
            if dfa.work > most_work {
                return Err(OverBudget);
            }
            if decoder.round_up(text, end) != end || !stretch.may_finish(Direction::Forward, end) {
                continue;
            }
            let is_start = |&at: &usize| {
                at < end
                    && decoder.round_up(text, at) == at
                    && stretch.may_begin(Direction::Forward, at)
            };
            let mut start = None;
            dfa.accepts(
                simd,
                (queries, self.queries.1),
                text,
                range.start..end,
                Direction::Backward,
                |mut offsets| {
                    start = if self.longest {
                        offsets.find(is_start).or(start)
                    } else {
                        offsets.rfind(is_start)
                    };
                    self.longest || start.is_none()
                },
            );
            if let Some(start) = start.filter(|start| self.own.contains(start)) {
                found.push(start, Lead::Match { end, id: self.expression.id });
                below = if self.skips { start + 1 } else { end };
            }
        }
        Ok(())
    }
}
