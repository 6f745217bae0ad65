//! The exact engine in a saved file: its tiers, and its automaton if the list is dense.
//!
//! Whatever is fitted to a text, or built for whole words, is left out and made again when needed.

use std::sync::Arc;

use super::automaton::Automaton;
use super::filters::{Filters, build_tiers};
use super::plan::{self, Planner};
use super::tier::Tier;
use super::{Exact, Strategy};
use crate::Error;
use crate::patterns::LONGEST_PATTERN;
use crate::patterns::Strings;
use crate::simd::Level;
use crate::store::{Reader, Writer};

/// Saved plans are made for AVX2, the middle level.
const USUAL_VECTOR_BYTES: usize = 32;

impl Exact {
    /// One whose tables do not depend on `level`. It has the automaton from the start if the list
    /// is dense enough that searches would soon build it.
    pub(crate) fn for_any_cpu(patterns: Arc<Strings>, level: Level) -> Exact {
        if patterns.len() == 1 {
            return Exact::new(patterns, level, Strategy::Cheapest);
        }
        let (tiers, cost) = Planner::new(&patterns, USUAL_VECTOR_BYTES).tiers(|_| true);
        let is_dense = cost > plan::automaton_cost(patterns.bytes().len());
        let automaton = is_dense.then(|| Automaton::new(&patterns));
        let tiers = (cost <= plan::HOPELESS_COST).then(|| build_tiers(&patterns, &tiers));
        Exact::of_tiers(patterns, level, tiers, automaton)
    }

    fn of_tiers(
        patterns: Arc<Strings>,
        level: Level,
        tiers: Option<Vec<Tier>>,
        automaton: Option<Automaton>,
    ) -> Exact {
        let filters =
            tiers.map(|tiers| Filters::of_tiers(&patterns, tiers, level, Strategy::Cheapest));
        Exact::with(patterns, level, filters, automaton).ready()
    }

    /// One literal has nothing worth saving.
    pub(crate) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        if self.patterns.len() == 1 {
            return;
        }
        self.filters.iter().flat_map(Filters::tiers).for_each(|tier| tier.save(writer));
        if self.saves_automaton {
            self.automaton().save(writer);
        }
    }

    pub(crate) fn load(
        patterns: Arc<Strings>,
        reader: &mut Reader,
        level: Level,
    ) -> Result<Exact, Error> {
        let longest = patterns.lengths().max().unwrap_or(0);
        // Folding can lengthen a pattern threefold.
        reader.require("patterns", longest <= 3 * LONGEST_PATTERN)?;
        if patterns.len() == 1 {
            return Ok(Exact::new(patterns, level, Strategy::Cheapest));
        }
        let mut tiers = Vec::new();
        while reader.has("tier") {
            tiers.push(Tier::load(reader, &patterns, longest)?);
        }
        let automaton = Automaton::load(reader, patterns.len(), longest)?;
        let tiers = (!tiers.is_empty() || longest == 0).then_some(tiers);
        Ok(Exact::of_tiers(patterns, level, tiers, automaton))
    }
}
