//! Exact search for one literal or millions: filters first, and the automaton where they fail.
//!
//! A *filter* proposes candidates faster than the text could be read byte by byte, and verifies
//! them. Which one serves depends on the patterns ([`filters`]). No filter is fast on every text, so
//! each counts its work ([`budget`]), and gives up a *stretch* of text on which Aho and Corasick's
//! automaton would be cheaper. The automaton is built only then. Time is thus linear in the text,
//! the patterns and the occurrences, and the occurrences never depend on the choices made.
//!
//! [`WholeWords`] puts the same engine to work on whole words and lines.

mod automaton;
mod buckets;
mod budget;
mod bytes;
mod few;
mod filters;
mod frequency;
mod gram_hash;
mod gram_set;
mod grams;
mod plan;
mod probes;
mod probing;
pub(crate) mod rabin_karp;
mod saved;
mod short;
mod shuffles;
mod single;
mod tier;
mod whole;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::engine::{Engine, EngineBuffers, Hits, Properties};
use crate::matches::Strand;
use crate::pages::at_least;
use crate::patterns::Strings;
use crate::simd::Level;
use crate::simd::positions::{BATCH, Positions};
use automaton::{Automaton, AutomatonBuffers};
use budget::{Budget, Handover};
pub(crate) use bytes::common_prefix;
use filters::Filters;
pub(crate) use frequency::byte_frequency;
pub(crate) use rabin_karp::RabinKarp;
pub(crate) use short::Short;
pub(crate) use whole::WholeWords;
use whole::WordBuffers;

/// The shortest pattern that [`Strategy::SampledGrams`] serves.
pub(crate) const SHORTEST_SAMPLED: usize = grams::SHORTEST;

/// The filters that an [`Exact`] may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// Those of least estimated cost.
    Cheapest,
    /// For one pattern that is not empty.
    Probes,
    /// For one pattern of [`SHORTEST_SAMPLED`] bytes or more.
    SampledGrams,
    Shuffles,
    GramFilter,
    /// None: the automaton reads everything.
    Automaton,
}

/// The memory that the literal engines reuse from one scan to the next.
#[derive(Default)]
pub(crate) struct LiteralBuffers {
    samples: Positions,
    candidates: Positions,
    batch: Vec<buckets::Candidate>,
    groups: Vec<u8>,
    automaton: AutomatonBuffers,
    words: WordBuffers,
}

impl LiteralBuffers {
    /// Where a shuffle filter puts its groups and its candidates.
    fn for_shuffles(&mut self) -> (&mut [u8; BATCH], &mut Positions) {
        let buffer = at_least(&mut self.groups, BATCH + 64);
        let aligned = buffer.as_ptr().addr().wrapping_neg() % 64;
        (buffer[aligned..].first_chunk_mut().expect("room to align"), &mut self.candidates)
    }
}

#[derive(Debug)]
pub(crate) struct Exact {
    /// An empty pattern keeps its id and is never reported.
    patterns: Arc<Strings>,
    longest: usize,
    level: Level,
    /// `None` if the automaton reads everything.
    filters: Option<Filters>,
    to_automaton: Handover,
    automaton: OnceLock<Box<Automaton>>,
    /// Whether the plan called for the automaton, rather than some text since.
    saves_automaton: bool,
}

impl Exact {
    pub(crate) fn new(patterns: Arc<Strings>, level: Level, strategy: Strategy) -> Exact {
        let filters = Filters::new(&patterns, level, strategy, plan::HOPELESS_COST);
        Exact::with(patterns, level, filters, None).ready()
    }

    fn with(
        patterns: Arc<Strings>,
        level: Level,
        filters: Option<Filters>,
        automaton: Option<Automaton>,
    ) -> Exact {
        let saves_automaton = automaton.is_some();
        let build_work = if saves_automaton { 0 } else { plan::automaton_build(&patterns) };
        Exact {
            longest: patterns.lengths().max().unwrap_or(0),
            patterns,
            level,
            filters,
            to_automaton: Handover::new(build_work + 1000),
            automaton: automaton.map_or_else(OnceLock::new, |built| Box::new(built).into()),
            saves_automaton,
        }
    }

    /// Builds the automaton if every search will need it.
    fn ready(self) -> Exact {
        if self.filters.is_none() {
            self.automaton();
        }
        self
    }

    pub(crate) fn patterns(&self) -> &Arc<Strings> {
        &self.patterns
    }

    fn automaton(&self) -> &Automaton {
        self.automaton.get_or_init(|| Box::new(Automaton::new(&self.patterns)))
    }

    /// What the automaton would spend on these starts, in units of a [`Budget`].
    fn automaton_work(&self, starts: &Range<usize>) -> usize {
        let per_byte = plan::automaton_cost(self.patterns.bytes().len()) as usize;
        per_byte * (starts.len() + self.longest + 64)
    }

    /// Cuts `starts` into the stretches that are given to one method or another.
    fn stretches(&self, starts: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let usual = if self.patterns.len() == 1 { 512 << 10 } else { 64 << 10 };
        let (length, Range { mut start, end }) = (usize::max(usual, 4 * self.longest), starts);
        std::iter::from_fn(move || {
            let stretch = start..end.min(start + length);
            start = stretch.end;
            (!stretch.is_empty()).then_some(stretch)
        })
    }

    /// [`Engine::scan`], for the engines that use this one as their filter.
    pub(crate) fn find(
        &self,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut LiteralBuffers,
        hits: &mut Hits,
    ) {
        for starts in self.stretches(starts) {
            if hits.is_full() {
                return;
            }
            let before = hits.checkpoint();
            let is_filtered = self.filters.as_ref().is_some_and(|filters| {
                let scan = |budget: &mut Budget| {
                    filters.scan(&self.patterns, text, starts.clone(), buffers, hits, budget)
                };
                self.to_automaton.attempt(self.automaton_work(&starts), scan).is_ok()
            });
            if !is_filtered {
                hits.rewind(before);
                self.automaton().scan(text, starts, &mut buffers.automaton, hits);
            }
        }
    }
}

impl Engine for Exact {
    fn properties(&self) -> Properties {
        Properties::exact(self.longest)
    }

    fn scan(
        &self,
        text: &[u8],
        starts: Range<usize>,
        _: Strand,
        buffers: &mut EngineBuffers,
        hits: &mut Hits,
    ) {
        self.find(text, starts, &mut buffers.literal, hits);
    }

    fn short(&self) -> Option<Short> {
        Short::new(self.patterns.bytes(), self.filters.as_ref()?.probes()?, self.level)
    }

    fn describe(&self) -> String {
        let Some(filters) = &self.filters else { return "double-array".into() };
        let has_automaton = self.automaton.get().is_some();
        filters.describe() + if has_automaton { ", then double-array on dense text" } else { "" }
    }
}
