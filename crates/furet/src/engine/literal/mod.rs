//! Exact search for one literal or millions: filters first, and the automaton where they fail.

mod automaton;
mod buckets;
mod budget;
mod gram_set;
mod grams;
mod literal;
mod plan;
mod probes;
mod probing;
pub(crate) mod rabin_karp;
mod saved;
mod short;
mod shuffles;
mod tier;
mod words;

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use crate::engine::{Engine, EngineBuffers, Hits, Properties};
use crate::matches::Strand;
use crate::patterns::Strings;
use crate::simd::Level;
use crate::simd::positions::Positions;
use automaton::Automaton;
use budget::{Budget, GaveUp};
use literal::Literal;
use plan::Planner;
pub(crate) use probes::byte_frequency;
pub(crate) use rabin_karp::RabinKarp;
pub(crate) use short::Short;
use tier::{Method, Tier};
pub(crate) use words::common_prefix;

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

/// What building the automaton costs for each byte of the patterns, in units of a [`Budget`].
const BUILD_WORK: usize = 16;
/// After the filters give up, the automaton reads this many stretches before they try again.
const STRETCHES_OFF: usize = 15;

#[derive(Default)]
pub(crate) struct Scratch {
    samples: Positions,
    candidates: Positions,
    batch: Vec<buckets::Candidate>,
    automaton: automaton::Scratch,
}

#[derive(Debug)]
enum Filters {
    Literal(Literal),
    Tiers(Vec<Tier>),
    None,
}

#[derive(Debug)]
pub(crate) struct Exact {
    /// An empty pattern keeps its id and is never reported.
    patterns: Arc<Strings>,
    longest: usize,
    level: Level,
    filters: Filters,
    automaton: OnceLock<Box<Automaton>>,
    /// Excess work that the filters may do before building the automaton would have been cheaper.
    credit: AtomicUsize,
    stretches_off: AtomicUsize,
    /// Whether the plan called for the automaton, rather than some text since.
    saves_automaton: bool,
}

impl Exact {
    pub(crate) fn new(patterns: Arc<Strings>, level: Level, strategy: Strategy) -> Exact {
        let longest = patterns.lengths().max().unwrap_or(0);
        let single = patterns.len() == 1 && longest > 0;
        let literal = |sampled| Filters::Literal(Literal::new(patterns.get(0), sampled));
        let is_shuffles = |method| matches!(method, Method::Shuffles(_));
        let planner = || Planner::new(&patterns, level.bytes());
        let filters = match strategy {
            Strategy::Cheapest if single => literal(Literal::suits_grams(patterns.get(0), level)),
            Strategy::Cheapest => match planner().tiers(|_| true) {
                (_, cost) if cost > plan::HOPELESS_COST => Filters::None,
                (tiers, _) => build_tiers(&patterns, &tiers),
            },
            Strategy::Probes => literal(false),
            Strategy::SampledGrams => literal(true),
            Strategy::Shuffles => build_tiers(&patterns, &planner().tiers(is_shuffles).0),
            Strategy::GramFilter => {
                build_tiers(&patterns, &planner().tiers(|method| !is_shuffles(method)).0)
            }
            Strategy::Automaton => Filters::None,
        };
        Exact::with(patterns, longest, level, filters, None)
    }

    fn with(
        patterns: Arc<Strings>,
        longest: usize,
        level: Level,
        filters: Filters,
        automaton: Option<Automaton>,
    ) -> Exact {
        let saves_automaton = automaton.is_some();
        let credit = if saves_automaton { 0 } else { BUILD_WORK * patterns.bytes().len() };
        let exact = Exact {
            patterns,
            longest,
            level,
            filters,
            automaton: automaton.map_or_else(OnceLock::new, |built| Box::new(built).into()),
            credit: AtomicUsize::new(credit + 1000),
            stretches_off: 0.into(),
            saves_automaton,
        };
        if matches!(exact.filters, Filters::None) {
            exact.automaton();
        }
        exact
    }

    pub(crate) fn patterns(&self) -> &Arc<Strings> {
        &self.patterns
    }

    fn automaton(&self) -> &Automaton {
        self.automaton.get_or_init(|| Box::new(Automaton::new(&self.patterns)))
    }

    /// [`Engine::scan`], for the engines that use this one as their filter.
    pub(crate) fn find(
        &self,
        text: &[u8],
        starts: Range<usize>,
        scratch: &mut Scratch,
        hits: &mut Hits,
    ) {
        let usual = if matches!(self.filters, Filters::Literal(_)) { 512 << 10 } else { 64 << 10 };
        let stretch = usize::max(usual, 4 * self.longest);
        let mut from = starts.start;
        while from < starts.end && !hits.is_full() {
            let starts = from..starts.end.min(from + stretch);
            from = starts.end;
            let before = hits.checkpoint();
            if self.filter(text, starts.clone(), scratch, hits).is_err() {
                hits.rewind(before);
                self.automaton().scan(text, starts, &mut scratch.automaton, hits);
            }
        }
    }

    /// Runs the filters, as long as they cost no more than the automaton would.
    fn filter(
        &self,
        text: &[u8],
        starts: Range<usize>,
        scratch: &mut Scratch,
        hits: &mut Hits,
    ) -> Result<(), GaveUp> {
        if self.stretches_off.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)).is_ok() {
            return Err(GaveUp);
        }
        let per_byte = plan::automaton_cost(self.patterns.bytes().len()) as usize;
        let credit = self.credit.load(Relaxed);
        let mut budget = Budget { left: per_byte * (starts.len() + self.longest + 64) + credit };
        let outcome = match &self.filters {
            Filters::None => return Err(GaveUp),
            Filters::Literal(literal) => {
                let pattern = self.patterns.bytes();
                literal.scan(
                    self.level,
                    pattern,
                    text,
                    starts,
                    &mut scratch.candidates,
                    hits,
                    &mut budget,
                )
            }
            Filters::Tiers(tiers) => {
                let first = hits.list.len();
                let outcome = tiers.iter().try_for_each(|tier| {
                    tier.scan(
                        self.level,
                        &self.patterns,
                        text,
                        starts.clone(),
                        scratch,
                        hits,
                        &mut budget,
                    )
                });
                if tiers.len() > 1 && outcome.is_ok() {
                    hits.sort_from(first);
                }
                outcome
            }
        };
        if outcome.is_err() {
            self.credit.store(0, Relaxed);
            self.stretches_off.store(STRETCHES_OFF, Relaxed);
        } else if budget.left < credit {
            self.credit.fetch_min(budget.left, Relaxed);
        }
        outcome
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
        match &self.filters {
            Filters::Literal(literal) => {
                Short::new(self.patterns.bytes(), &literal.probes, self.level)
            }
            _ => None,
        }
    }

    fn describe(&self) -> String {
        let chosen = match &self.filters {
            Filters::None => return "double-array".into(),
            Filters::Literal(literal) => literal.describe(),
            Filters::Tiers(tiers) if tiers.is_empty() => "none (no pattern)".into(),
            Filters::Tiers(tiers) => {
                tiers.iter().map(Tier::describe).collect::<Vec<_>>().join(" + ")
            }
        };
        chosen
            + if self.automaton.get().is_some() { ", then double-array on dense text" } else { "" }
    }
}

fn build_tiers(patterns: &Strings, plans: &[plan::TierPlan]) -> Filters {
    let tiers = plans.iter().enumerate().map(|(rank, plan)| {
        let lengths = plan.shortest..plans.get(rank + 1).map_or(usize::MAX, |next| next.shortest);
        let ids: Vec<u32> = (0..)
            .zip(patterns.lengths())
            .filter_map(|(id, length)| lengths.contains(&length).then_some(id))
            .collect();
        Tier::new(patterns, &ids, plan.shortest, plan.method)
    });
    Filters::Tiers(tiers.collect())
}
