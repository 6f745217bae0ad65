//! Search with edits, mismatches, wildcards and IUPAC codes.
//!
//! The text is coded with one byte a symbol. A filter, chosen for each pattern, says where its
//! occurrences may end, and never rules one out; verification then finds exactly those that do.

mod candidates;
mod cigar;
pub(crate) mod convolution;
mod edits;
mod filters;
mod mismatches;
mod myers;
mod pieces;
mod plan;
mod planes;
mod slices;
mod stripes;
mod symbols;
mod table;
mod window;

use std::ops::Range;

use crate::config::{Alphabet, Config, Select};
use crate::engine::places::{LONG_RUN, Wanted};
use crate::engine::{Engine, EngineBuffers, Hits, Properties};
use crate::matches::HIGHEST_COST;
use crate::matches::Strand;
use crate::patterns::Prepared;
use crate::text::boundary::Boundary;
use crate::{Costs, Error};
use candidates::Candidates;
use filters::Filters;
use myers::Classes;
use plan::{Choice, Filter, Planner};
use slices::SLICED_WINDOW;
use symbols::{Symbols, WILD};
use window::Window;

/// How the engine may filter and verify.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// For each pattern, the filter of least estimated cost.
    Cheapest,
    Planes,
    Slices,
    Pieces,
    Stripes,
    /// No filter, and mismatches counted by FFT.
    Convolution,
    /// No filter, and Sellers' table.
    Table,
}

/// The symbols beyond the longest fragment that judging its end takes.
const SLACK: usize = LONG_RUN + 3;

#[derive(Default)]
pub(crate) struct ApproximateBuffers {
    coded: symbols::Buffers,
    candidates: Candidates,
    filters: filters::FilterBuffers,
    edits: edits::Edits,
    mismatches: mismatches::Mismatches,
}

#[derive(Debug)]
pub(crate) struct Approximate {
    symbols: Symbols,
    classes: Classes,
    distinct_codes: usize,
    /// The highest cost that is reported.
    limit: usize,
    costs: Costs,
    has_indels: bool,
    has_lines: bool,
    wanted: Wanted,
    boundary: Option<Boundary>,
    /// The symbols on either side of a start that decide its occurrences; `None` for the whole line.
    margin: Option<usize>,
    bytes_per_symbol: usize,
    filters: Filters,
    /// The filters of the windows under some length, if those above need long ones.
    for_short_windows: Option<(usize, Filters)>,
    forces_convolution: bool,
    forces_table: bool,
}

/// No less than the span of an engine without errors whose longest pattern has so many bytes.
pub(crate) fn span_without_errors(longest: usize, config: &Config) -> usize {
    (longest + SLACK) * bytes_per_symbol(config)
}

fn bytes_per_symbol(config: &Config) -> usize {
    if config.alphabet == Alphabet::Text { 4 } else { 1 }
}

/// The filters for any window, and perhaps better ones for those under some length.
fn choose_filters(
    planner: &Planner,
    strategy: Strategy,
    config: &Config,
) -> Result<(Filters, Option<(usize, Filters)>), Error> {
    let choice = match strategy {
        Strategy::Cheapest => Choice::Any,
        Strategy::Planes => Choice::Only(Filter::Planes),
        Strategy::Slices => Choice::Only(Filter::Slices),
        Strategy::Pieces => Choice::Only(Filter::Pieces),
        Strategy::Stripes => Choice::Only(Filter::Stripes),
        Strategy::Convolution | Strategy::Table => Choice::Only(Filter::None),
    };
    let build = |choice| {
        let plan = planner.plan(choice).ok_or_else(|| {
            config.unserved("does not serve so many errors or wildcards for these patterns")
        })?;
        Filters::new(planner, plan)
    };
    let filters = build(choice)?;
    let for_short_windows = match (&filters.slices, choice) {
        (Some(slices), Choice::Any) => Some((slices.shortest_window(), build(Choice::NoSlices)?)),
        _ => None,
    };
    Ok((filters, for_short_windows))
}

impl Approximate {
    pub(crate) fn new(
        prepared: &Prepared,
        config: &Config,
        strategy: Strategy,
    ) -> Result<Approximate, Error> {
        let symbols = Symbols::new(&prepared.folded, prepared.wildcard, &prepared.gaps, config);
        let (costs, has_indels) = (config.costs, config.has_indels());
        let lengths = || (0..symbols.count()).map(|id| symbols.pattern(id).codes.len());
        let longest = lengths().max().unwrap_or(0);
        let is_best = config.select == Select::Best;
        let asked =
            config.max_errors.map_or(if is_best { usize::MAX } else { 0 }, |limit| limit as usize);
        if let Some(id) = lengths()
            .position(|length| !is_best && length > 0 && asked >= length * costs.delete() as usize)
        {
            let reason = format!(
                "would match everywhere: with {asked} as the limit of errors, all of it may be missing"
            );
            return Err(prepared.patterns.error(id, reason));
        }
        // Without boundaries, no end costs more than the whole pattern against one symbol.
        let dearest = match (has_indels, prepared.boundary) {
            (false, _) => longest,
            (true, None) => longest * costs.delete() as usize + costs.insert() as usize,
            (true, Some(_)) if asked == usize::MAX => HIGHEST_COST,
            (true, Some(_)) => asked,
        };
        let limit = asked.min(dearest);
        if limit > HIGHEST_COST {
            return Err(Error::Limit { limit: HIGHEST_COST, unit: "on the cost of an occurrence" });
        }
        let is_unbounded = has_indels && limit == HIGHEST_COST;
        let has_lines = config.stays_in_line() || (config.has_lines() && limit == 0);
        if is_unbounded && !has_lines {
            return Err(Error::conflict(
                "the best whole word in bytes, or across lines, needs a limit of errors",
            ));
        }
        let used_codes = symbols.used_codes();
        let errors = limit / costs.cheapest() as usize;
        let planner = Planner::new(&symbols, &used_codes, errors, has_indels, config.level);
        let (filters, for_short_windows) = choose_filters(&planner, strategy, config)?;
        let mut engine = Approximate {
            classes: Classes::new(&symbols, &used_codes),
            distinct_codes: used_codes.len(),
            symbols,
            limit,
            costs,
            has_indels,
            has_lines,
            wanted: Wanted::of(config),
            boundary: prepared.boundary,
            margin: None,
            bytes_per_symbol: bytes_per_symbol(config),
            filters,
            for_short_windows,
            forces_convolution: strategy == Strategy::Convolution,
            forces_table: strategy == Strategy::Table,
        };
        engine.margin = (!is_unbounded).then(|| longest + engine.most_extra() + SLACK);
        Ok(engine)
    }

    /// The most symbols that an occurrence may have beyond those of its pattern.
    fn most_extra(&self) -> usize {
        if self.has_indels { self.limit / self.costs.insert() as usize } else { 0 }
    }

    /// As an exact literal does, a pattern that allows no error may match the line end that it holds.
    fn stays_in_line(&self, id: usize) -> bool {
        let codes = self.symbols.pattern(id).codes;
        let holds_line_end = || {
            codes.contains(&b'\n'.into())
                || (codes.ends_with(&[b'\r'.into()]) && !codes.contains(&WILD))
        };
        self.has_lines && !(self.limit == 0 && holds_line_end())
    }

    fn longest_fragment(&self, id: usize) -> usize {
        self.symbols.pattern(id).codes.len() + self.most_extra()
    }

    /// The bytes on either side of a start that decide its occurrences; `None` for the whole line.
    fn span(&self) -> Option<usize> {
        self.margin.map(|margin| margin * self.bytes_per_symbol)
    }
}

impl Engine for Approximate {
    fn properties(&self) -> Properties {
        let usual = Properties::inexact(self.span());
        match self.filters.slices {
            Some(_) => Properties { longest_step: SLICED_WINDOW, ..usual },
            None => usual,
        }
    }

    fn scan(
        &self,
        source: &[u8],
        starts: Range<usize>,
        _: Strand,
        buffers: &mut EngineBuffers,
        hits: &mut Hits,
    ) {
        let ApproximateBuffers { coded, candidates, filters, edits, mismatches } =
            &mut buffers.approximate;
        let span = self.span().unwrap_or(0);
        let offset = starts.start.saturating_sub(span);
        let text = self.symbols.encode(&source[offset..source.len().min(starts.end + span)], coded);
        let starts = text.symbol_from(starts.start - offset)..text.symbol_from(starts.end - offset);
        let (codes, window) =
            (text.codes, Window { engine: self, text, source, offset, starts: starts.clone() });

        candidates.reset(hits.limit != usize::MAX);
        match &self.for_short_windows {
            Some((shortest, short)) if codes.len() < *shortest => short,
            _ => &self.filters,
        }
        .find(&window, filters, candidates);
        if candidates.has_given_up() {
            return hits.overflow();
        }

        let first = hits.list.len();
        for same in candidates.merged().chunk_by(|a, b| a.id == b.id) {
            let id = same[0].id as usize;
            // The ends of the window's own occurrences, and enough of their neighbours to judge them.
            let (earliest, latest) = (
                starts.start.saturating_sub(LONG_RUN + 1),
                starts.end + self.longest_fragment(id) + LONG_RUN + 2,
            );
            let ends = same.iter().map(|candidate| candidate.ends());
            let ends = ends
                .map(|ends| ends.start.max(earliest)..ends.end.min(latest).min(codes.len() + 1))
                .filter(|ends| !ends.is_empty());
            if self.has_indels || self.forces_table {
                edits.verify(&window, id, ends, hits)
            } else {
                mismatches.verify(&window, id, ends, hits)
            }
            if hits.is_full() {
                return;
            }
        }
        hits.sort_from(first);
    }

    fn align(&self, id: usize, fragment: &[u8], cost: usize) -> Option<Vec<u8>> {
        Some(self.trace_back(id, fragment, cost))
    }

    fn describe(&self) -> String {
        let scan = match (self.has_indels, self.forces_convolution) {
            _ if self.forces_table => "sellers",
            (true, _) => "unfiltered bit vectors",
            (false, true) => "convolution",
            (false, false) => "direct comparison or convolution",
        };
        let short = self.for_short_windows.as_ref().map(|(length, filters)| {
            format!(" (under {length} symbols, {})", filters.describe(scan))
        });
        self.filters.describe(scan) + &short.unwrap_or_default()
    }
}
