//! Whole words or lines, without listing all the occurrences inside others.
//!
//! Three methods give the same hits. Each hands a stretch to the next once that would have been
//! cheaper, its building included:
//!
//! 1. The filters list every occurrence, and those that are not whole are dropped. This is the
//!    fastest while occurrences are rare, and a saved dictionary has them ready.
//! 2. Each word or line of the text is looked up in a hash table ([`table`]). The cost hardly depends
//!    on the list, unless long phrases keep nearly matching.
//! 3. The automaton gives the longest pattern at each start, from which links lead to the whole ones
//!    ([`prefixes`]). This is linear in the text, the patterns and the hits, whatever they are.

mod prefixes;
mod separators;
mod table;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::budget::{Budget, GaveUp, Handover};
use super::filters::Filters;
use super::{Exact, LiteralBuffers, Strategy, plan};
use crate::engine::{Engine, EngineBuffers, Hits, Need, Properties};
use crate::matches::Strand;
use crate::patterns::Strings;
use crate::simd::Level;
use crate::simd::positions::Positions;
use crate::text::boundary::Boundary;
use prefixes::Prefixes;
use separators::Bitmap;
use table::WordTable;

/// The work of listing one occurrence and testing its ends, in units of a [`Budget`].
const OCCURRENCE_WORK: usize = 4;
/// The work of putting one pattern in the table.
const INSERTION_WORK: usize = 30;

#[derive(Default)]
pub(super) struct WordBuffers {
    /// All the occurrences of one stretch, whole or not.
    occurrences: Hits,
    bitmap: Bitmap,
    starts: Positions,
}

#[derive(Debug)]
pub(crate) struct WholeWords {
    /// The filters of the first method, and the automaton of the third.
    exact: Arc<Exact>,
    boundary: Boundary,
    /// `None` if the first method is never tried.
    to_table: Option<Handover>,
    table: OnceLock<WordTable>,
    /// `None` if the second is not.
    to_automaton: Option<Handover>,
    prefixes: OnceLock<Prefixes>,
    /// What the first method costs for each byte of text before any candidate.
    pass_cost: f64,
}

/// What the table costs for each byte of a usual text, in the units of [`plan`].
fn table_cost(boundary: Boundary, patterns: &Strings) -> f64 {
    let cached = if boundary.is_lines() { 0.3 } else { 1.5 };
    if patterns.len() < 50_000 { cached } else { 2.0 * cached }
}

impl WholeWords {
    /// `boundary` must ask for whole words or lines.
    pub(crate) fn new(
        patterns: Arc<Strings>,
        boundary: Boundary,
        level: Level,
        strategy: Strategy,
    ) -> WholeWords {
        let filters = Filters::new(&patterns, level, strategy, table_cost(boundary, &patterns));
        let exact = Arc::new(Exact::with(patterns, level, filters, None));
        match strategy {
            Strategy::Automaton => WholeWords {
                to_table: None,
                to_automaton: None,
                ..WholeWords::around(exact, boundary)
            },
            _ => WholeWords::around(exact, boundary),
        }
    }

    /// One that starts with whatever `exact` has built. It builds nothing until a search needs it.
    pub(crate) fn around(exact: Arc<Exact>, boundary: Boundary) -> WholeWords {
        let patterns = &exact.patterns;
        let table_build = INSERTION_WORK * patterns.len() + patterns.bytes().len() + 1000;
        let pass_cost = match &exact.filters {
            _ if exact.saves_automaton => Some(plan::automaton_cost(patterns.bytes().len())),
            filters => filters.as_ref().map(Filters::pass_cost),
        };
        WholeWords {
            boundary,
            to_table: pass_cost.map(|_| Handover::new(table_build)),
            table: OnceLock::new(),
            to_automaton: Some(Handover::new(2 * plan::automaton_build(patterns) + 1000)),
            prefixes: OnceLock::new(),
            pass_cost: pass_cost.unwrap_or(0.0),
            exact,
        }
    }

    /// The first method.
    fn filter(
        &self,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut LiteralBuffers,
        hits: &mut Hits,
    ) -> Result<(), GaveUp> {
        let exact = &*self.exact;
        let per_byte = |cost: f64| (cost * starts.len() as f64) as usize;
        let allowance = per_byte(table_cost(self.boundary, &exact.patterns)) + exact.longest + 200;
        self.to_table.as_ref().ok_or(GaveUp)?.attempt(allowance, |budget| {
            budget.spend(per_byte(self.pass_cost))?;
            let mut found = std::mem::take(&mut buffers.words.occurrences);
            found.reset(Need::Every, (budget.left / OCCURRENCE_WORK).min(2 * starts.len() + 1024));
            let outcome = match &exact.filters {
                Some(filters) if !exact.saves_automaton => {
                    filters.scan(&exact.patterns, text, starts.clone(), buffers, &mut found, budget)
                }
                _ => {
                    exact.find(text, starts.clone(), buffers, &mut found);
                    Ok(())
                }
            };
            buffers.words.occurrences = found;
            let found = &mut buffers.words.occurrences;
            if outcome.is_err() || found.is_full() {
                return Err(GaveUp);
            }
            budget.spend(OCCURRENCE_WORK * found.list.len())?;
            found.retain_from(0, |hit| self.boundary.allows(text, hit.start, hit.end));
            match hits.need {
                Need::Count => hits.counted += found.list.len(),
                _ => hits.list.extend_from_slice(&found.list),
            }
            Ok(())
        })
    }

    /// The second method.
    fn look_up(
        &self,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut WordBuffers,
        hits: &mut Hits,
    ) -> Result<(), GaveUp> {
        let Exact { patterns, level, .. } = &*self.exact;
        let before = hits.checkpoint();
        let allowance = 3 * self.exact.automaton_work(&starts);
        let outcome =
            self.to_automaton.as_ref().ok_or(GaveUp)?.attempt(allowance, |budget: &mut Budget| {
                let table =
                    self.table.get_or_init(|| WordTable::new(patterns, self.boundary, *level));
                table.scan(patterns, text, starts, buffers, hits, budget)
            });
        outcome.inspect_err(|_| hits.rewind(before))
    }

    /// The third method.
    fn follow_links(
        &self,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut LiteralBuffers,
        hits: &mut Hits,
    ) {
        let prefixes =
            self.prefixes.get_or_init(|| Prefixes::new(&self.exact.patterns, self.boundary));
        self.exact.automaton().for_each_longest(
            text,
            starts,
            &mut buffers.automaton,
            |start, id| {
                prefixes.report(text, start, id, hits);
                !hits.is_full()
            },
        );
    }
}

impl Engine for WholeWords {
    fn properties(&self) -> Properties {
        Properties { applies_boundaries: true, ..self.exact.properties() }
    }

    fn scan(
        &self,
        text: &[u8],
        starts: Range<usize>,
        _: Strand,
        buffers: &mut EngineBuffers,
        hits: &mut Hits,
    ) {
        let buffers = &mut buffers.literal;
        for starts in self.exact.stretches(starts) {
            if hits.is_full() {
                return;
            }
            if self.filter(text, starts.clone(), buffers, hits).is_err()
                && self.look_up(text, starts.clone(), &mut buffers.words, hits).is_err()
            {
                self.follow_links(text, starts, buffers, hits);
            }
        }
    }

    fn describe(&self) -> String {
        let filters = self.to_table.as_ref().map(|_| self.exact.describe());
        let has_table =
            self.table.get().is_some() || (filters.is_none() && self.to_automaton.is_some());
        let has_links = self.prefixes.get().is_some() || self.to_automaton.is_none();
        let methods = [
            filters.as_deref(),
            has_table.then_some("word-table"),
            has_links.then_some("double-array with links to whole prefixes"),
        ];
        methods.into_iter().flatten().collect::<Vec<_>>().join(", then ")
    }
}
