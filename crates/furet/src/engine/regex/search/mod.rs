//! One scan: cuts the starts into blocks, has each block's candidates found, and turns them into hits.
//!
//! A block ends after a byte that no match holds, or else its matches are known to end soon after it.
//! So blocks are independent, but for what the last match has covered.

mod by_end;
mod by_start;
mod errors;
mod part;
mod simulated;

use std::ops::Range;

use super::dfa::Dfa;
use super::groups::GroupBuffers;

use super::reference::{Simulation, Stretch};
use super::starts::candidates::{CandidateList, Candidates, Lead, Offsets};
use super::starts::{Block, Choice, FinderBuffers};
use super::{Expression, Regex};
use crate::config::{Fragment, Select};
use crate::engine::{EngineBuffers, Hits, Need};
use crate::matches::{Match, Strand};
use crate::simd::dispatch;
pub(super) use errors::ErrorFilters;

/// One thread's memory for one engine.
#[derive(Default)]
pub(super) struct Workspace {
    dfa: Dfa,
    finder: FinderBuffers,
    /// By finder.
    choices: Vec<Choice>,
    candidates: Candidates,
    /// Matches that are not yet hits.
    found: CandidateList,
    ends: Offsets,
    /// Where each expression is selected apart: by id, the end of a match that left its block.
    covered: foldhash::HashMap<u32, usize>,
    /// The ids and starts of the listed candidates.
    listed: Vec<(u32, usize)>,
    literal_hits: Hits,
    simulation: Simulation,
    errors: errors::ErrorBuffers,
    groups: GroupBuffers,
}

impl Workspace {
    pub(super) fn prepare(&mut self, regex: &Regex, dfa_bytes: usize) {
        self.dfa.prepare(&regex.shared.queries, dfa_bytes);
        self.finder.streams.forget_text();
        self.choices.resize_with(regex.finders.len(), Choice::default);
        self.covered.clear();
    }
}

/// The walks from the candidates of a block have passed their budget at this start.
struct Stalled(usize);

pub(super) struct Pass<'a> {
    regex: &'a Regex,
    text: &'a [u8],
    strand: Strand,
    work: &'a mut Workspace,
    buffers: &'a mut EngineBuffers,
    hits: &'a mut Hits,
    /// Whether the starts that a match covers can be skipped. They cannot in a window that is cut
    /// anywhere, since selection may prefer an earlier match.
    skips: bool,
    /// The scan may stop once it has this many hits.
    quota: usize,
}

impl<'a> Pass<'a> {
    pub(super) fn new(
        regex: &'a Regex,
        text: &'a [u8],
        strand: Strand,
        work: &'a mut Workspace,
        buffers: &'a mut EngineBuffers,
        hits: &'a mut Hits,
    ) -> Pass<'a> {
        let is_alone = regex.expressions.len() == 1 && regex.literals.is_none();
        let skips = regex.properties.span.is_none()
            && (regex.is_together || is_alone || regex.select != Select::Leftmost);
        Pass { regex, text, strand, work, buffers, hits, skips, quota: usize::MAX }
    }

    pub(super) fn run(mut self, mut starts: Range<usize>) {
        let (regex, first) = (self.regex, self.hits.list.len());
        let merges_literals = regex.is_together && self.hits.need != Need::Lines;
        match &regex.error_filters {
            Some(filters) => self.search_with_errors(filters, starts.clone()),
            None => starts.end = self.search_exactly(starts.clone()),
        }
        if let Some(literals) =
            regex.literals.as_ref().filter(|_| !merges_literals && !self.hits.is_full())
        {
            let listed = self.hits.list.len();
            literals.scan(self.text, starts, self.strand, self.buffers, self.hits);
            if let Some(boundary) = &regex.boundary {
                self.hits.retain_from(listed, |hit| boundary.allows(self.text, hit.start, hit.end));
            }
        }
        if self.hits.is_full() {
            return;
        }
        if self.hits.need != Need::Lines && regex.expressions[0].group.is_some() {
            self.narrow_to_groups(first);
        }
        if !merges_literals {
            self.hits.sort_from(first);
        }
    }

    /// Gives the end of the starts that were searched, which a long line may bring forward.
    fn search_exactly(&mut self, starts: Range<usize>) -> usize {
        let (regex, decoder) = (self.regex, self.regex.shared.queries.codes.decoder);
        let limits = &regex.shared.limits;
        let (mut from, end) =
            (decoder.round_up(self.text, starts.start), decoder.round_up(self.text, starts.end));
        // The longest fragment of an end may start before the offset from which a scan resumes.
        let can_resume = regex.select != Select::All
            || (regex.fragment == Fragment::Shortest && regex.expressions[0].group.is_none());
        let can_stop =
            self.skips && regex.has_one_strand && can_resume && self.hits.need != Need::Lines;
        while from < end && !self.hits.is_full() {
            let scans = regex.finders.iter().zip(&mut self.work.choices).any(|(finder, choice)| {
                let method = finder.choose(choice, limits);
                finder.scans(method)
            });
            let block =
                self.block(from..end, if scans { limits.scanned_block } else { limits.block });
            if can_stop {
                // What each resumed scan reads again must be paid for by the hits.
                let again =
                    (block.horizon - from).max((end - from) / if regex.folds { 1 } else { 16 });
                self.quota = limits.list.max(again / 16);
            }
            from = self.search_block(&block);
            let is_clear = self.work.covered.values().all(|&covered| covered <= from);
            if self.hits.list.len() >= self.quota && from < end && is_clear {
                self.hits.stop_at(from);
                return from;
            }
        }
        if self.hits.need == Need::Lines && end == self.text.len() {
            self.pick_unfinished_line();
        }
        starts.end
    }

    /// The first block of `starts`, of about `size` of them.
    fn block(&self, starts: Range<usize>, size: usize) -> Block<'a> {
        let size = size.max(4 * self.regex.longest.unwrap_or(0));
        let end = if starts.len() < size + size / 4 { starts.end } else { starts.start + size };
        let (horizon, is_closed) = self.horizon(end - 1, self.regex.longest);
        let end = if is_closed {
            horizon
        } else {
            self.regex.shared.queries.codes.decoder.round_up(self.text, end)
        };
        Block { text: self.text, starts: starts.start..end.min(starts.end), horizon }
    }

    /// An offset that no match from `start` or before goes past, if none is over `longest`; and
    /// whether that holds for every start before it.
    fn horizon(&self, start: usize, longest: Option<usize>) -> (usize, bool) {
        let (regex, text, decoder) =
            (self.regex, self.text, self.regex.shared.queries.codes.decoder);
        let most = longest
            .map_or(text.len(), |longest| text.len().min(start + longest + decoder.widest()));
        let run = dispatch!(regex.shared.level, simd => regex.inner_bytes.run_at_start(simd, &text[start..most]));
        (
            decoder.round_up(text, most.min(start + run + 1)),
            start + run < most || most == text.len(),
        )
    }

    /// Gives the first start that is still to be searched.
    fn search_block(&mut self, block: &Block) -> usize {
        let regex = self.regex;
        let by_end = regex.select == Select::All && self.hits.need != Need::Lines;
        let mut end = block.starts.end;
        if by_end {
            self.work.found.reset(block.starts.clone(), self.quota);
        }
        // Without finders, every offset is a candidate of every expression.
        for finder in 0..regex.finders.len().max(1) {
            let mut part = block.clone();
            while part.starts.start < end
                && !(regex.is_together && self.hits.list.len() >= self.quota)
            {
                part.starts = self.search_part(finder, &part, by_end)..end;
                end = if by_end { self.work.found.starts.end } else { end };
                part.starts.end = end;
            }
            end = if regex.is_together { part.starts.start } else { end };
        }
        if by_end {
            self.report_found();
        }
        end
    }

    fn report_found(&mut self) {
        for found in self.work.found.items.drain(..) {
            if let Lead::Match { end, id } = found.lead {
                self.hits.list.push(Match::exact(found.start, end, id));
            }
        }
    }

    fn stretch(&self, range: Range<usize>) -> Stretch<'a> {
        Stretch { text: self.text, range, boundary: self.regex.boundary.as_ref() }
    }

    /// Replaces each hit from index `first` on by its group. Selection must come before, so it is
    /// done here, in the offsets of the plus strand.
    fn narrow_to_groups(&mut self, first: usize) {
        let (regex, hits, length) = (self.regex, &mut *self.hits, self.text.len());
        if regex.select != Select::All && !regex.is_together {
            let forward = |hit: &Match| {
                if self.strand == Strand::Minus { hit.mirrored(length) } else { *hit }
            };
            let scope = |hit: &Match| if regex.select == Select::Leftmost { 0 } else { hit.id };
            let order = |hit: Match| (scope(&hit), hit.start, std::cmp::Reverse(hit.end), hit.id);
            hits.list[first..].sort_unstable_by_key(|hit| order(forward(hit)));
            let mut covered = (0, 0);
            hits.retain_from(first, |hit| {
                let is_free = (scope(hit), forward(hit).start) >= covered;
                covered = if is_free { (scope(hit), forward(hit).end) } else { covered };
                is_free
            });
        }
        for hit in &mut hits.list[first..] {
            if let Some(Expression { group: Some((finder, number)), .. }) = regex.expression(hit.id)
            {
                finder.assign(self.text, hit.range(), &mut self.work.groups);
                Range { start: hit.start, end: hit.end } =
                    self.work.groups.group(*number).unwrap_or(0..0);
            }
        }
        hits.retain_from(first, |hit| hit.start < hit.end);
    }
}
