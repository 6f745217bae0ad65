//! Regular expressions, in two stages for each block of text. `starts` finds the offsets at which a
//! match may start. `search` reads forwards from each with the lazy DFA of `dfa`, and so gets its end.
//!
//! Every DFA walk is counted against a budget. Where that runs out, the ε-automaton of `reference`
//! finishes the block, so no search exceeds O(mn).

mod dfa;
mod expression;
mod groups;
mod limits;
mod reference;
mod search;
mod starts;
mod syntax;

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use regex_syntax::hir::Look;

use crate::Error;
use crate::config::{Alphabet, Config, Fragment, Select, Strands};
use crate::engine::places::{LONG_RUN, Wanted};
use crate::engine::{Engine, EngineBuffers, Hits, Properties};
use crate::error::Warning;
use crate::matches::Strand;
use crate::patterns::{Prepared, Strings};
use crate::text::boundary::Boundary;
use dfa::Queries;
use dfa::byte_set::ByteSet;
use dfa::codes::Codes;
pub(crate) use expression::Parsed;
use expression::{Expression, cost_limit};
use limits::Limits;
pub(crate) use reference::trace;
use search::{ErrorFilters, Pass, Workspace};
use starts::streams::Errors;
use starts::{Finder, Purpose, Shared};
use syntax::tree::Node;
pub(crate) use syntax::{Parser, minds_case};

/// A text is cut into windows anywhere only if no match is longer than this.
const LONGEST_WINDOWED: usize = 16 << 10;

type LiteralSearch = Arc<dyn Engine>;
/// Builds the search for some exact literals.
pub(crate) type LiteralPlanner<'a> = dyn Fn(Strings) -> LiteralSearch + 'a;

/// What the planner has made of a list.
pub(crate) struct Parts<'a> {
    pub expressions: Vec<Parsed>,
    /// How many of them are literals, which are too few to be searched apart.
    pub joined_literals: usize,
    /// The other literals. Expressions are empty patterns in it.
    pub literals: Option<LiteralSearch>,
    /// Whether the ε-automaton must do all the work.
    pub simulates: bool,
    pub warnings: Vec<Warning>,
    pub planner: &'a LiteralPlanner<'a>,
}

pub(crate) struct Regex {
    expressions: Vec<Expression>,
    joined_literals: usize,
    literals: Option<LiteralSearch>,
    shared: Shared,
    /// None of these if the ε-automaton does all the work, or if there are errors.
    finders: Vec<Finder>,
    error_filters: Option<ErrorFilters>,
    /// The bytes that a match may hold. A block is best cut after any other.
    inner_bytes: ByteSet,
    /// The most bytes in a match.
    longest: Option<usize>,
    properties: Properties,
    boundary: Option<Boundary>,
    select: Select,
    fragment: Fragment,
    wanted: Wanted,
    has_indels: bool,
    /// Whether all the patterns compete for the leftmost matches of one strand.
    is_together: bool,
    has_one_strand: bool,
    /// Whether lazy quantifiers meet a boundary, which may rule out the end that they prefer.
    needs_preferred_ends: bool,
    folds: bool,
    warnings: Vec<Warning>,
    /// A DFA's table serves only this engine, so these are kept here and not by thread.
    workspaces: Mutex<Vec<Workspace>>,
    workspace_count: AtomicUsize,
}

impl Regex {
    pub(crate) fn new(
        parts: Parts,
        parser: &Parser,
        prepared: &Prepared,
        config: &Config,
    ) -> Result<Regex, Error> {
        let Parts { mut expressions, joined_literals, literals, simulates, warnings, planner } =
            parts;
        expressions.sort_by_key(|expression| expression.id);
        let (decoder, has_errors) = (parser.decoder, config.allows_errors());
        let trees = expressions.iter().map(|expression| &expression.tree);
        let mut queries = Queries::new(Codes::new(trees, decoder, has_errors));
        let has_one_strand = config.strands == Strands::Plus;
        let is_alone = expressions.len() == 1 && literals.is_none();
        let select = config.select;
        let by_start = matches!(select, Select::Leftmost | Select::Each);
        let by_end = !(has_errors || (by_start && has_one_strand));
        let prefers = by_start && prepared.boundary.is_none();
        let expressions: Vec<Expression> = expressions
            .into_iter()
            .map(|parsed| parsed.compile(prefers, by_end, &mut queries))
            .collect();
        let is_together = !has_errors && !by_end && (select == Select::Leftmost || is_alone);

        let (mut finders, mut error_filters) = (Vec::new(), None);
        let errors = errors(config, !parser.keeps_to_lines());
        if has_errors {
            error_filters =
                Some(ErrorFilters::new(&expressions, &queries.codes, errors, simulates));
        } else if !simulates {
            let (alphabet, wants_empty) = (config.alphabet, config.picks_lines());
            let purpose = Purpose { alphabet, keeps_apart: !is_together, wants_empty };
            finders =
                Finder::for_all(&Vec::from_iter(&expressions), purpose, &mut queries, planner)?;
        }

        let inner_bytes = match has_errors {
            true => ByteSet::new(|byte| byte != b'\n' || errors.cross_lines),
            false => queries.codes.bytes_in_classes(),
        };
        let lengths = expressions.iter().map(|expression| match has_errors {
            true => errors.longest(&expression.tree, decoder),
            false => expression.longest,
        });
        let longest = lengths.collect::<Option<Vec<_>>>().and_then(|all| all.into_iter().max());
        let any_tree = |test: &dyn Fn(&Node) -> bool| expressions.iter().any(|one| test(&one.tree));
        let sees_input_ends =
            |tree: &Node| tree.looks().contains(Look::Start) || tree.looks().contains(Look::End);
        let stays_in_line =
            decoder.has_lines && !inner_bytes.contains(b'\n') && !any_tree(&sees_input_ends);
        let literal_properties = literals.as_ref().map(|literals| literals.properties());
        let stays_in_line = stays_in_line && (parser.keeps_to_lines() || literals.is_none());
        // Lines of text are short, and within whole ones the engine can skip what a match covers.
        let is_windowed = !(stays_in_line
            && (config.alphabet == Alphabet::Text || config.picks_lines()))
            && !Wanted::of(config).is_best()
            && expressions.iter().all(|expression| expression.group.is_none());
        let slack = decoder.widest() * if has_errors { LONG_RUN + 3 } else { 1 };
        let span = longest.filter(|&longest| is_windowed && longest <= LONGEST_WINDOWED).and_then(
            |longest| {
                Some(
                    (longest + slack)
                        .max(literal_properties.map_or(Some(0), |literals| literals.span)?),
                )
            },
        );
        let properties = Properties {
            applies_boundaries: true,
            picks_lines: stays_in_line || !has_errors,
            may_match_empty: any_tree(&|tree| tree.shortest() == 0),
            has_anchors: any_tree(&|tree| tree.looks().contains_anchor()),
            stays_in_line,
            ..Properties::inexact(span)
        };
        Ok(Regex {
            needs_preferred_ends: prepared.boundary.is_some()
                && expressions.iter().any(|one| one.is_lazy),
            expressions,
            joined_literals,
            literals,
            shared: Shared { queries, level: config.level, limits: Limits::new(config.step) },
            finders,
            error_filters,
            inner_bytes,
            longest,
            properties,
            boundary: prepared.boundary,
            select,
            fragment: config.fragment,
            wanted: Wanted::of(config),
            has_indels: config.has_indels(),
            is_together,
            has_one_strand,
            folds: prepared.folding.is_some(),
            warnings,
            workspaces: Mutex::default(),
            workspace_count: AtomicUsize::new(0),
        })
    }

    fn expression(&self, id: u32) -> Option<&Expression> {
        let index = self.expressions.binary_search_by_key(&id, |expression| expression.id);
        Some(&self.expressions[index.ok()?])
    }
}

/// The errors that a match may have, if each costs the least that one can.
fn errors(config: &Config, cross_lines: bool) -> Errors {
    let (costs, has_indels) = (config.costs, config.has_indels());
    let cheapest = costs.substitute().min(costs.insert()).min(costs.delete()) as usize;
    let most = if config.allows_errors() { cost_limit(config) / cheapest } else { 0 };
    Errors { most, has_indels, cross_lines }
}

impl Engine for Regex {
    fn properties(&self) -> Properties {
        self.properties
    }

    fn scan(
        &self,
        text: &[u8],
        starts: Range<usize>,
        strand: Strand,
        buffers: &mut EngineBuffers,
        hits: &mut Hits,
    ) {
        let spare = || self.workspaces.lock().unwrap_or_else(PoisonError::into_inner);
        let workspace = spare().pop();
        let mut workspace = workspace.unwrap_or_else(|| {
            self.workspace_count.fetch_add(1, Relaxed);
            Workspace::default()
        });
        let Limits { dfa_bytes, least_dfa_bytes, .. } = self.shared.limits;
        let share = dfa_bytes / self.workspace_count.load(Relaxed);
        workspace.prepare(self, share.max(least_dfa_bytes));
        Pass::new(self, text, strand, &mut workspace, buffers, hits).run(starts);
        spare().push(workspace);
    }

    fn align(&self, id: usize, fragment: &[u8], cost: usize) -> Option<Vec<u8>> {
        match self.expression(id as u32) {
            Some(expression) => expression.with_errors.as_ref()?.align(fragment),
            None => self.literals.as_ref()?.align(id, fragment, cost),
        }
    }

    fn warnings(&self) -> Vec<Warning> {
        self.warnings.clone()
    }

    fn describe(&self) -> String {
        let how = match (&self.error_filters, self.finders.is_empty()) {
            (Some(filters), _) if filters.has_streams() => {
                "bit streams and ε-automaton with errors"
            }
            (Some(_), _) => "ε-automaton with errors",
            (None, true) => "ε-automaton",
            (None, false) => "lazy DFA and ε-automaton",
        };
        let literals = self.literals.as_ref().map(|literals| literals.describe() + " + ");
        let count = self.expressions.len() - self.joined_literals;
        let joined =
            (self.joined_literals > 0).then(|| format!(" and {} literals", self.joined_literals));
        let filter =
            self.finders.iter().find_map(Finder::describe).map(|filter| format!(", {filter}"));
        let [literals, joined, filter] = [literals, joined, filter].map(Option::unwrap_or_default);
        format!("{literals}{how} for {count} expressions{joined}{filter}")
    }
}
