//! Finds the offsets at which matches may start, a block at a time.
//!
//! An expression is split into rules, one for each branch of its alternation, so a list and the same
//! list joined by `|` behave alike. A rule that has rare literals is found from their hits; the others
//! by a scanner, which reads every byte. Each such mix is a method. All methods find every start, and
//! differ only in speed and in false starts, so the text itself chooses among them.

pub(super) mod candidates;
mod choice;
mod recode;
mod required;
mod rules;
mod scanner;
pub(super) mod streams;
mod triggers;

use std::ops::Range;

use super::dfa::{Branch, Dfa, Queries, Query, QueryId};
use super::limits::Limits;
use super::syntax::symbol::Direction;
use super::syntax::tree::Node;
use super::{Expression, LiteralPlanner};
use crate::Error;
use crate::config::Alphabet;
use crate::engine::EngineBuffers;
use crate::simd::Level;
use candidates::Candidates;
pub(super) use choice::{Choice, Cost};
use rules::{Rule, Rules};
use scanner::{Scanner, SweepBuffers};
use streams::{Errors, StreamBuffers, Streams};
use triggers::{TriggerBuffers, Triggers};

/// Up to this size in all, rules share the query that runs from their starts.
const SHARED_QUERY: usize = 300;
/// Up to this size, a scanner may serve all the rules, when their literals hit too often. Counted
/// repeats multiply a sweep's states, so they may add only the second number to it.
const LARGEST_SCANNED: (usize, usize) = (100_000, 500);
/// About how many cycles the DFA takes for each instruction that it visits while it learns.
const VISIT_COST: f32 = 12.0;
/// About how many cycles a match takes to be walked, which streams that find its end save.
pub(super) const MATCH_COST: f32 = 70.0;

/// What every stage of every scan uses.
pub(super) struct Shared {
    pub queries: Queries,
    pub level: Level,
    pub limits: Limits,
}

/// Some starts of a text, which begin and end between symbols.
#[derive(Clone)]
pub(super) struct Block<'t> {
    pub text: &'t [u8],
    pub starts: Range<usize>,
    /// No match from those starts goes past this offset.
    pub horizon: usize,
}

#[derive(Debug)]
struct Method {
    uses_triggers: bool,
    scanner: Option<Scanner>,
    /// Finds the matches at the offsets that it marks.
    query: QueryId,
    /// The least that a byte is likely to take, in cycles.
    estimate: f32,
}

pub(super) struct Finder {
    triggers: Option<Triggers>,
    methods: Vec<Method>,
    /// How many of the rules have literals, and how many there are.
    counts: (usize, usize),
}

#[derive(Default)]
pub(super) struct FinderBuffers {
    triggers: TriggerBuffers,
    pub streams: StreamBuffers,
    sweep: SweepBuffers,
}

/// What a finder is built for.
#[derive(Clone, Copy)]
pub(super) struct Purpose {
    pub alphabet: Alphabet,
    /// Whether each candidate must be for one expression, and be its own query.
    pub keeps_apart: bool,
    pub wants_empty: bool,
}

/// The query that finds, from a start, the best match of `branches`.
fn from_start(branches: impl Iterator<Item = Branch>, queries: &mut Queries) -> QueryId {
    queries.add(Query {
        branches: branches.collect(),
        direction: Direction::Forward,
        is_anchored: true,
    })
}

impl Finder {
    /// The finders of `expressions`: one, unless they are kept apart. Then each expression that needs
    /// a scanner has its own, and the others share one.
    pub(super) fn for_all(
        expressions: &[&Expression],
        purpose: Purpose,
        queries: &mut Queries,
        planner: &LiteralPlanner,
    ) -> Result<Vec<Finder>, Error> {
        let (mut rules, lowers) = Rules::of(expressions, queries, purpose.alphabet);
        if !purpose.keeps_apart || expressions.len() == 1 {
            return Ok(vec![Finder::new(expressions, (rules, lowers), purpose, queries, planner)?]);
        }
        let scanned: foldhash::HashSet<u32> = rules.bare.drain(..).map(|rule| rule.id).collect();
        rules.triggered.retain(|(rule, _)| !scanned.contains(&rule.id));
        let mut finders = Vec::new();
        if !rules.triggered.is_empty() {
            finders.push(Finder::new(expressions, (rules, lowers), purpose, queries, planner)?);
        }
        for &expression in expressions.iter().filter(|expression| scanned.contains(&expression.id))
        {
            finders.extend(Finder::for_all(&[expression], purpose, queries, planner)?);
        }
        Ok(finders)
    }

    fn new(
        expressions: &[&Expression],
        (Rules { triggered, bare }, lowers): (Rules, bool),
        purpose: Purpose,
        queries: &mut Queries,
        planner: &LiteralPlanner,
    ) -> Result<Finder, Error> {
        let size: usize = expressions.iter().map(|expression| expression.tree.size()).sum();
        let may_share = !purpose.keeps_apart || expressions.len() == 1;
        let shares = may_share && (size <= SHARED_QUERY || purpose.keeps_apart);
        let own_branch = |query: QueryId, queries: &Queries| queries.get(query).branches[0].clone();
        let all: Vec<Branch> =
            expressions.iter().map(|one| own_branch(one.from_start, queries)).collect();
        let all = from_start(all.into_iter(), queries);
        // Which rule of a lazy expression matches is for the whole expression to say.
        let branch = |rule: &Rule, queries: &Queries| match rule.is_lazy || purpose.keeps_apart {
            true => own_branch(rule.query, queries),
            false => Branch { expression: rule.id, tree: rule.tree.clone(), prefers: false },
        };
        let target = |rule: &Rule, queries: &mut Queries| {
            (!shares).then(|| from_start(std::iter::once(branch(rule, queries)), queries))
        };
        let counts = (triggered.len(), triggered.len() + bare.len());
        let triggers = (!triggered.is_empty())
            .then(|| {
                Triggers::new(triggered, (lowers, !purpose.keeps_apart), target, queries, planner)
            })
            .transpose()?;

        let mut methods = Vec::new();
        let mut add_methods =
            |trees: Vec<&Node>, query, triggers: Option<&Triggers>, queries: &mut Queries| {
                let (uses_triggers, cost) =
                    (triggers.is_some(), triggers.map_or(0.0, |one| one.cost));
                if trees.is_empty() {
                    return methods.push(Method {
                        uses_triggers,
                        scanner: None,
                        query,
                        estimate: cost,
                    });
                }
                let sweep =
                    queries.add_trees(trees.iter().copied().cloned(), Direction::Backward, false);
                let scanners = [
                    Some(Scanner::first_bytes(&trees, queries.codes.decoder, purpose.wants_empty)),
                    Streams::new(&trees, &queries.codes, Errors::default()).map(Scanner::Streams),
                    Some(Scanner::Sweep(sweep)),
                ];
                methods.extend(scanners.into_iter().flatten().map(|scanner| Method {
                    estimate: cost + scanner.estimate(),
                    scanner: Some(scanner),
                    uses_triggers,
                    query,
                }));
            };
        if let Some(triggers) = &triggers {
            let mut branches: Vec<Branch> = Vec::new();
            for (index, rule) in bare.iter().enumerate() {
                if !(rule.is_lazy && index > 0 && bare[index - 1].id == rule.id) {
                    branches.push(branch(rule, queries));
                }
            }
            let query = if shares { all } else { from_start(branches.into_iter(), queries) };
            add_methods(
                bare.iter().map(|rule| &rule.tree).collect(),
                query,
                Some(triggers),
                queries,
            );
        }
        let mut written = 0;
        for expression in expressions {
            expression.tree.for_each(&mut |node| {
                written += if let Node::Alternation(all) = node { all.len() } else { 1 }
            });
        }
        let is_small = size <= LARGEST_SCANNED.0 && size <= written + LARGEST_SCANNED.1;
        let is_all_literals =
            bare.is_empty() && triggers.as_ref().is_some_and(Triggers::only_reports);
        if triggers.is_none() || (may_share && is_small && !is_all_literals) {
            add_methods(
                expressions.iter().map(|expression| &expression.tree).collect(),
                all,
                None,
                queries,
            );
        }
        Ok(Finder { triggers, methods, counts })
    }

    /// The index of the method that has lately been the fastest.
    #[inline]
    pub(super) fn choose(&self, choice: &mut Choice, limits: &Limits) -> usize {
        choice.method(self.methods.iter().map(|method| method.estimate), limits.rotates_methods)
    }

    /// The streams of `method`, if they alone can find whole matches.
    pub(super) fn exact_streams(&self, method: usize) -> Option<&Streams> {
        match &self.methods[method] {
            Method { uses_triggers: false, scanner: Some(Scanner::Streams(streams)), .. } => {
                Some(streams).filter(|streams| streams.finds_ends())
            }
            _ => None,
        }
    }

    /// A method that finds no false starts, if `method` may.
    pub(super) fn more_exact_than(&self, method: usize) -> Option<usize> {
        let is_exact = |method: &Method| matches!(method.scanner, None | Some(Scanner::Sweep(_)));
        self.methods[method..]
            .iter()
            .position(is_exact)
            .filter(|&later| later > 0)
            .map(|later| method + later)
    }

    /// Whether `method` keeps so much for each byte that short blocks suit it, for the cache's sake.
    pub(super) fn scans(&self, method: usize) -> bool {
        self.methods[method].scanner.is_some()
    }

    /// Adds the block's candidates to those given, and gives what that cost.
    pub(super) fn mark(
        &self,
        method: usize,
        shared: &Shared,
        block: &Block,
        dfa: &mut Dfa,
        (buffers, literal_buffers): (&mut FinderBuffers, &mut EngineBuffers),
        candidates: &mut Candidates,
    ) -> Cost {
        let (method, work) = (&self.methods[method], dfa.work);
        let (length, mut cycles) = ((block.horizon - block.starts.start) as f32, 0.0);
        candidates.query = method.query;
        if let Some(triggers) = self.triggers.as_ref().filter(|_| method.uses_triggers) {
            triggers.mark(shared, block, dfa, (&mut buffers.triggers, literal_buffers), candidates);
            cycles += triggers.cost * length;
        }
        let visits = dfa.visits;
        if let Some(scanner) = &method.scanner {
            cycles += scanner.cost() * length
                + scanner.mark(shared, block, dfa, buffers, &mut candidates.offsets);
        }
        Cost {
            reading: cycles + (dfa.work - work) as f32,
            learning: VISIT_COST * (dfa.visits - visits) as f32,
        }
    }

    /// The search for literals, and the share of the rules that it serves.
    pub(super) fn describe(&self) -> Option<String> {
        let (triggered, all) = self.counts;
        self.triggers
            .as_ref()
            .map(|triggers| format!("{triggered} of {all} rules behind {}", triggers.describe()))
    }
}
