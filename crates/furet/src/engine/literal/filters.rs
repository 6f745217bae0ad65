//! The filters of one engine: probes or grams for one literal, and tiers for a list.

use std::ops::Range;

use super::budget::{Budget, GaveUp};
use super::few::{self, Few};
use super::plan::{Planner, TierPlan};
use super::probes::Probes;
use super::single::Single;
use super::tier::{Method, Tier};
use super::{LiteralBuffers, Strategy};
use crate::engine::Hits;
use crate::patterns::Strings;
use crate::simd::Level;

#[derive(Debug)]
enum Kind {
    Single(Box<Single>),
    /// A short list has a second filter, which is fitted to long texts and then takes over.
    List {
        tiers: Vec<Tier>,
        few: Option<Box<Few>>,
    },
}

#[derive(Debug)]
pub(super) struct Filters {
    kind: Kind,
    level: Level,
}

impl Filters {
    /// `None` if the strategy has none, or the cheapest are estimated to cost over `most_cost`.
    pub(super) fn new(
        patterns: &Strings,
        level: Level,
        strategy: Strategy,
        most_cost: f64,
    ) -> Option<Filters> {
        let single = |has_grams| {
            let is_forced = strategy == Strategy::Probes;
            let single = Single::new(patterns.bytes(), has_grams, is_forced);
            Some(Filters { kind: Kind::Single(Box::new(single)), level })
        };
        let is_shuffles = |method| matches!(method, Method::Shuffles(_));
        let planner = || Planner::new(patterns, level.bytes());
        let plans = match strategy {
            Strategy::Cheapest if patterns.len() == 1 && !patterns.bytes().is_empty() => {
                return single(Single::suits_grams(patterns.bytes(), level));
            }
            Strategy::Probes => return single(false),
            Strategy::SampledGrams => return single(true),
            Strategy::Automaton => return None,
            Strategy::Cheapest => match planner().tiers(|_| true) {
                (_, cost) if cost > most_cost && patterns.len() > few::MOST_PATTERNS => {
                    return None;
                }
                (plans, _) => plans,
            },
            Strategy::Shuffles => planner().tiers(is_shuffles).0,
            Strategy::GramFilter => planner().tiers(|method| !is_shuffles(method)).0,
        };
        Some(Filters::of_tiers(patterns, build_tiers(patterns, &plans), level, strategy))
    }

    pub(super) fn of_tiers(
        patterns: &Strings,
        tiers: Vec<Tier>,
        level: Level,
        strategy: Strategy,
    ) -> Filters {
        let few = match strategy {
            _ if tiers.is_empty() => None,
            Strategy::GramFilter => None,
            _ => Few::new(patterns, &tiers, level, strategy == Strategy::Shuffles),
        };
        Filters { kind: Kind::List { tiers, few: few.map(Box::new) }, level }
    }

    pub(super) fn tiers(&self) -> &[Tier] {
        match &self.kind {
            Kind::Single(_) => &[],
            Kind::List { tiers, .. } => tiers,
        }
    }

    /// Those of one literal.
    pub(super) fn probes(&self) -> Option<&Probes> {
        match &self.kind {
            Kind::Single(single) => Some(&single.probes),
            Kind::List { .. } => None,
        }
    }

    /// What they cost for each byte of text before any candidate, which no [`Budget`] counts.
    pub(super) fn pass_cost(&self) -> f64 {
        self.tiers().iter().map(|tier| tier.pass_cost(self.level.bytes())).sum()
    }

    /// Appends, in order, the occurrences that start in `starts`.
    #[inline]
    pub(super) fn scan(
        &self,
        patterns: &Strings,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut LiteralBuffers,
        hits: &mut Hits,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let level = self.level;
        let (tiers, few) = match &self.kind {
            Kind::Single(single) => {
                let candidates = &mut buffers.candidates;
                return single.scan(
                    level,
                    patterns.bytes(),
                    text,
                    starts,
                    candidates,
                    hits,
                    budget,
                );
            }
            Kind::List { tiers, few } => (tiers, few),
        };
        let scan_tiers = |buffers: &mut LiteralBuffers, hits: &mut Hits, budget: &mut Budget| {
            let first = hits.list.len();
            for tier in tiers {
                tier.scan(level, patterns, text, starts.clone(), buffers, hits, budget)?;
            }
            if tiers.len() > 1 {
                hits.sort_from(first);
            }
            Ok(())
        };
        match few {
            Some(few) => {
                few.scan(patterns, text, starts.clone(), buffers, hits, budget, scan_tiers)
            }
            None => scan_tiers(buffers, hits, budget),
        }
    }

    pub(super) fn describe(&self) -> String {
        match &self.kind {
            Kind::Single(single) => single.describe(),
            Kind::List { tiers, .. } if tiers.is_empty() => "none (no pattern)".into(),
            Kind::List { tiers, few } => {
                (few.as_deref().and_then(Few::describe)).unwrap_or_else(|| {
                    tiers.iter().map(Tier::describe).collect::<Vec<_>>().join(" + ")
                })
            }
        }
    }
}

pub(super) fn build_tiers(patterns: &Strings, plans: &[TierPlan]) -> Vec<Tier> {
    let tiers = plans.iter().enumerate().map(|(index, plan)| {
        let lengths = plan.shortest..plans.get(index + 1).map_or(usize::MAX, |next| next.shortest);
        let ids: Vec<u32> = (0..)
            .zip(patterns.lengths())
            .filter_map(|(id, length)| lengths.contains(&length).then_some(id))
            .collect();
        Tier::new(patterns, &ids, plan.shortest, plan.method)
    });
    tiers.collect()
}
