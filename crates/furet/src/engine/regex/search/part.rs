//! One finder on one block: has its candidates found, passes them on, and charges the method for them.

use super::{Pass, Stalled};
use crate::engine::Need;
use crate::engine::regex::limits::budget;
use crate::engine::regex::starts::candidates::Lead;
use crate::engine::regex::starts::{Block, Cost, MATCH_COST};
use crate::matches::{Match, Strand};

impl Pass<'_> {
    /// Searches the first starts of `part`, as many as its candidates fit for, and gives the next.
    pub(super) fn search_part(&mut self, finder: usize, part: &Block, by_end: bool) -> usize {
        let (regex, mut part, limits) = (self.regex, part.clone(), &self.regex.shared.limits);
        let mut method =
            regex.finders.get(finder).map(|own| own.choose(&mut self.work.choices[finder], limits));
        if let Some(next) = method.and_then(|method| self.search_by_streams(finder, method, &part))
        {
            return next;
        }
        let first = part.starts.start;
        loop {
            let mut cost = self.find_candidates(finder, method, &part);
            let more_exact =
                method.and_then(|method| regex.finders[finder].more_exact_than(method));
            let (is_whole, length) =
                (self.work.candidates.list.starts == part.starts, part.horizon - first);
            part.starts.end = self.work.candidates.list.starts.end;
            let (mut wasted, listed) = (0, self.hits.list.len());
            let budgets = [
                more_exact.map_or(usize::MAX, |_| budget(limits.false_work, length)),
                budget(limits.work, length),
            ];
            let outcome =
                if by_end || (self.strand == Strand::Minus && self.hits.need != Need::Lines) {
                    self.search_by_end(&part, method.is_none(), is_whole, &mut wasted);
                    Ok(part.starts.end)
                } else if method.is_none() {
                    Err(Stalled(part.starts.start))
                } else {
                    self.search_by_start(&part, budgets, &mut wasted)
                };
            cost.reading += wasted as f32 + MATCH_COST * (self.hits.list.len() - listed) as f32;
            if let Some(choice) = self.work.choices.get_mut(finder) {
                choice.charge(length, cost);
            }
            match outcome {
                Ok(next) => return next,
                Err(Stalled(at)) if wasted > budgets[0] => {
                    (part.starts.start, method) = (at, more_exact)
                }
                Err(Stalled(at)) => {
                    part.starts.start = at;
                    return self.simulate_by_start(&part, method.is_none());
                }
            }
        }
    }

    /// Searches all of `part` with no DFA, if the method and the request allow, and gives the next start.
    fn search_by_streams(&mut self, finder: usize, method: usize, part: &Block) -> Option<usize> {
        let (regex, work, hits) = (self.regex, &mut *self.work, &mut self.hits.list);
        let is_plain =
            regex.is_together && self.skips && regex.boundary.is_none() && regex.literals.is_none();
        let streams = regex.finders[finder]
            .exact_streams(method)
            .filter(|_| is_plain && self.hits.need != Need::Lines)?;
        let (listed, length) = (hits.len(), part.horizon - part.starts.start);
        let recoding = streams.leftmost(
            &regex.shared,
            (part, regex.expressions[0].id),
            &mut work.finder.streams,
            hits,
        )?;
        let reading = recoding
            + streams.cost * length as f32
            + MATCH_COST / 4.0 * (hits.len() - listed) as f32;
        work.choices[finder].charge(length, Cost { reading, learning: 0.0 });
        Some(hits[listed..].last().map_or(0, |last| last.end).max(part.starts.end))
    }

    /// Replaces the candidates by those of `part`, and gives what that cost.
    fn find_candidates(&mut self, finder: usize, method: Option<usize>, part: &Block) -> Cost {
        let (regex, work) = (self.regex, &mut *self.work);
        let candidates = &mut work.candidates;
        candidates.offsets.reset(part.starts.clone());
        candidates.list.reset(
            part.starts.clone(),
            regex.shared.limits.list.max((part.horizon - part.starts.start) / 32),
        );
        let mut cost = Cost::default();
        if let Some(method) = method {
            let (shared, buffers) = (&regex.shared, (&mut work.finder, &mut *self.buffers));
            cost = regex.finders[finder].mark(
                method,
                shared,
                part,
                &mut work.dfa,
                buffers,
                candidates,
            );
        }
        if let Some(literals) =
            regex.literals.as_ref().filter(|_| regex.is_together && self.hits.need != Need::Lines)
        {
            let mut from = part.starts.start;
            while from < candidates.list.starts.end {
                let to = candidates.list.starts.end.min(from + regex.shared.limits.scanned_block);
                work.literal_hits.reset(
                    if regex.boundary.is_some() { Need::Every } else { Need::Longest },
                    usize::MAX,
                );
                literals.scan(
                    self.text,
                    from..to,
                    self.strand,
                    self.buffers,
                    &mut work.literal_hits,
                );
                for &Match { start, end, id, .. } in &work.literal_hits.list {
                    candidates.list.push(start, Lead::Match { end, id });
                }
                from = to;
            }
        }
        candidates.list.sort();
        cost
    }
}
