//! Reads forwards from each candidate, for the best match at each start or for the lines that match.

use super::{Pass, Stalled, Workspace};
use crate::config::Select;
use crate::engine::Need;
use crate::engine::regex::Regex;
use crate::engine::regex::dfa::{Dfa, QueryId};
use crate::engine::regex::starts::Block;
use crate::engine::regex::starts::candidates::{Candidate, Lead, Offsets};
use crate::engine::regex::syntax::symbol::Direction;
use crate::matches::Match;
use crate::simd::{Simd, dispatch};
use crate::text::lines::{line_end, line_start};

/// About how many cycles a false start takes besides its walk, since no branch foresees it.
const MISS_COST: usize = 15;

/// The walks from some candidates of one block.
struct Walks<'a> {
    regex: &'a Regex,
    text: &'a [u8],
    dfa: &'a mut Dfa,
    hits: &'a mut Vec<Match>,
    /// The candidates: offsets for one query, and a list in order.
    offsets: &'a Offsets,
    query: QueryId,
    list: &'a [Candidate],
    end: usize,
    skips: bool,
    quota: usize,
    /// The work of the walks that found nothing, and the most that it may be.
    wasted: usize,
    most_wasted: usize,
    /// The most that the DFA's count of work may reach.
    most_work: usize,
}

impl Walks<'_> {
    /// Appends the best match at each start from `from` on, and gives the next start.
    #[inline(always)]
    fn best_matches<S: Simd>(
        &mut self,
        simd: S,
        mut from: usize,
        allows_start: impl Fn(usize) -> bool,
        allows_end: impl Fn(usize) -> bool + Copy,
    ) -> Result<usize, Stalled> {
        let (queries, text, mut list) = (&self.regex.shared.queries, self.text, self.list);
        let mut marked = self.offsets.next(from);
        loop {
            while list.first().is_some_and(|next| next.start < from) {
                list = &list[1..];
            }
            if marked < from {
                marked = self.offsets.next(from);
            }
            let start = list.first().map_or(marked, |next| next.start.min(marked));
            if start >= self.end {
                return Ok(from.max(self.end));
            }
            if self.hits.len() >= self.quota {
                return Ok(start);
            }
            if self.dfa.work > self.most_work {
                return Err(Stalled(start));
            }
            from = start + 1;
            if queries.codes.decoder.round_up(text, start) != start || !allows_start(start) {
                self.wasted += MISS_COST;
                continue;
            }
            let (work, mut best) = (self.dfa.work, (start, 0));
            if marked == start {
                best = self.dfa.longest(simd, (queries, self.query), text, start, allows_end);
            }
            while let Some((next, rest)) =
                list.split_first().filter(|(next, _)| next.start == start)
            {
                let (end, id) = match next.lead {
                    Lead::Match { end, id } => (if allows_end(end) { end } else { start }, id),
                    Lead::Query(query) => {
                        self.dfa.longest(simd, (queries, query), text, start, allows_end)
                    }
                };
                best =
                    if end > best.0 || (end == best.0 && id < best.1) { (end, id) } else { best };
                list = rest;
            }
            if best.0 > start {
                self.hits.push(Match::exact(start, best.0, best.1));
                from = if self.skips { best.0 } else { from };
            } else {
                self.wasted += MISS_COST + self.dfa.work - work;
                if self.wasted > self.most_wasted {
                    return Err(Stalled(start));
                }
            }
        }
    }

    /// Appends an empty hit in each line that has a match from `from` on, and gives the next start.
    #[inline(always)]
    fn lines<S: Simd>(&mut self, simd: S, mut from: usize) -> Result<usize, Stalled> {
        let (regex, text, mut list) = (self.regex, self.text, self.list);
        let mut marked = self.offsets.next(from);
        loop {
            while list.first().is_some_and(|next| next.start < from) {
                list = &list[1..];
            }
            if marked < from {
                marked = self.offsets.next(from);
            }
            let (start, lead) = match list.split_first() {
                Some((next, rest)) if next.start <= marked => {
                    list = rest;
                    (next.start, next.lead)
                }
                _ => (marked, Lead::Query(self.query)),
            };
            if start >= self.end {
                return Ok(from.max(self.end));
            }
            if self.dfa.work > self.most_work || self.wasted > self.most_wasted {
                return Err(Stalled(start));
            }
            let work = self.dfa.work;
            if matches_at(simd, regex, self.dfa, text, start, lead) {
                self.hits.push(Match::exact(start, start, 0));
                from = line_end(text, start);
            } else {
                self.wasted += MISS_COST + self.dfa.work - work;
                from = if start == marked && lead == Lead::Query(self.query) {
                    start + 1
                } else {
                    start
                };
            }
        }
    }
}

/// Whether `lead` has a match from `start`, even an empty one.
#[inline(always)]
fn matches_at<S: Simd>(
    simd: S,
    regex: &Regex,
    dfa: &mut Dfa,
    text: &[u8],
    start: usize,
    lead: Lead,
) -> bool {
    let (queries, boundary) = (&regex.shared.queries, regex.boundary.as_ref());
    let allows_end = |end| boundary.is_none_or(|boundary| boundary.allows_end(text, end));
    let is_in_line_end = text.get(start) == Some(&b'\n') && text[..start].ends_with(b"\r");
    if is_in_line_end
        || queries.codes.decoder.round_up(text, start) != start
        || boundary.is_some_and(|boundary| !boundary.allows_start(text, start))
    {
        return false;
    }
    let query = match lead {
        Lead::Match { end, .. } => return allows_end(end),
        Lead::Query(query) => (queries, query),
    };
    let mut is_found = false;
    dfa.accepts(simd, query, text, start..text.len(), Direction::Forward, |mut ends| {
        is_found = ends.any(allows_end);
        !is_found
    });
    is_found
}

impl Pass<'_> {
    /// Turns the candidates of `part` into hits, and gives the next start. `budgets` bound the work
    /// that finds nothing, which is added to `wasted`, and all the work.
    pub(super) fn search_by_start(
        &mut self,
        part: &Block,
        budgets: [usize; 2],
        wasted: &mut usize,
    ) -> Result<usize, Stalled> {
        let (regex, text, wants_lines) = (self.regex, self.text, self.hits.need == Need::Lines);
        let Workspace { dfa, candidates, covered, .. } = &mut *self.work;
        let id_of = |query: QueryId| regex.shared.queries.get(query).branches[0].expression;
        let id_of_lead = |candidate: &Candidate| match candidate.lead {
            Lead::Match { id, .. } => id,
            Lead::Query(query) => id_of(query),
        };
        // A DFA that follows lazy quantifiers forgets the ends that a boundary might need.
        let has_queries = || {
            candidates.offsets.next(0) != usize::MAX
                || candidates.list.items.iter().any(|one| matches!(one.lead, Lead::Query(_)))
        };
        if regex.needs_preferred_ends && !wants_lines && has_queries() {
            return Err(Stalled(part.starts.start));
        }
        let is_apart = !regex.is_together && !wants_lines;
        if is_apart {
            candidates.list.items.sort_unstable_by_key(|one| (id_of_lead(one), one.start));
        }
        let (listed, none) = (self.hits.list.len(), Offsets::default());
        let mut walks = Walks {
            most_work: dfa.work.saturating_add(budgets[1]),
            most_wasted: budgets[0],
            hits: &mut self.hits.list,
            offsets: &candidates.offsets,
            query: candidates.query,
            list: &candidates.list.items,
            end: part.starts.end,
            skips: self.skips,
            quota: if regex.is_together { self.quota } else { usize::MAX },
            wasted: 0,
            regex,
            text,
            dfa,
        };
        let run = |walks: &mut Walks, from: usize| match &regex.boundary {
            _ if wants_lines => dispatch!(regex.shared.level, simd => walks.lines(simd, from)),
            None => {
                dispatch!(regex.shared.level, simd => walks.best_matches(simd, from, |_| true, |_| true))
            }
            Some(boundary) => dispatch!(regex.shared.level, simd => {
                walks.best_matches(simd, from, |at| boundary.allows_start(text, at), |at| boundary.allows_end(text, at))
            }),
        };
        if !is_apart {
            let outcome = run(&mut walks, part.starts.start);
            *wasted += walks.wasted;
            return outcome;
        }
        // Offsets are marked only by the finder of a single expression, which lists nothing.
        let marked = (candidates.offsets.next(0) != usize::MAX)
            .then(|| (id_of(candidates.query), &candidates.offsets, &[][..]));
        let lists = candidates.list.items.chunk_by(|a, b| id_of_lead(a) == id_of_lead(b));
        let lists = lists.map(|list| (id_of_lead(&list[0]), &none, list));
        let outcome = marked.into_iter().chain(lists).try_for_each(|(id, offsets, list)| {
            (walks.offsets, walks.list) = (offsets, list);
            let from = covered.get(&id).map_or(0, |&end| end).max(part.starts.start);
            run(&mut walks, from).map(|_| ())
        });
        *wasted += walks.wasted;
        if outcome.is_err() {
            self.hits.list.truncate(listed);
            return Err(Stalled(part.starts.start));
        }
        if self.skips && regex.select != Select::All {
            let crossing = self.hits.list[listed..].iter().filter(|hit| hit.end > part.starts.end);
            covered.extend(crossing.map(|hit| (hit.id, hit.end)));
        }
        Ok(part.starts.end)
    }

    /// A last line with no newline may have an empty match at its very end, which starts no block.
    pub(super) fn pick_unfinished_line(&mut self) {
        let (regex, text) = (self.regex, self.text);
        if !regex.properties.may_match_empty || text.is_empty() || text.ends_with(b"\n") {
            return;
        }
        let mut nullable =
            regex.expressions.iter().filter(|expression| expression.tree.shortest() == 0);
        if nullable.any(|expression| {
            let lead = Lead::Query(expression.from_start);
            dispatch!(regex.shared.level, simd => matches_at(simd, regex, &mut self.work.dfa, text, text.len(), lead))
        }) {
            let start = line_start(text, text.len());
            self.hits.list.push(Match::exact(start, start, 0));
        }
    }
}
