//! Finds starts from the hits of the rules' literals, as Hyperscan does. One search finds all the
//! literals. From each hit, the rest of its rule is read forwards, then what comes before it
//! backwards. The cost grows with the hits, not with the rules.

use std::ops::Range;

use foldhash::HashMap;

use super::candidates::{Candidates, Lead};
use super::required::Required;
use super::{Block, Rule, Shared};
use crate::Error;
use crate::engine::regex::dfa::{Dfa, Queries, QueryId};
use crate::engine::regex::limits::budget;
use crate::engine::regex::syntax::symbol::Direction;
use crate::engine::regex::syntax::tree::Node;
use crate::engine::regex::{LiteralPlanner, LiteralSearch};
use crate::engine::{EngineBuffers, Hits, Need};
use crate::matches::Strand;
use crate::patterns::Strings;
use crate::simd::{Simd, dispatch};

/// A rule no longer than this, whose literal comes first, is left to the search from its start.
const SHORT_RULE: usize = 256;
/// About how many cycles a hit takes besides its walks, and a byte to be lowered.
const HIT_COST: usize = 45;
pub(super) const LOWERING_COST: f32 = 0.08;

/// What to do at a hit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Action {
    /// The hit is a match of this expression.
    Report(u32),
    /// A match of this query, or of the finder's own, may start at the hit.
    Mark(Option<QueryId>),
    /// Verify the rule of this index.
    Verify(u32),
}

#[derive(Debug)]
struct Literal {
    actions: Box<[Action]>,
    /// For each direction, the union of what its rules must read first from a hit. `None` if some need not.
    gates: Option<[Option<QueryId>; 2]>,
}

#[derive(Debug)]
struct Verifier {
    /// Reads forwards, from the end of the hit if `skips_hit`. `None` if anything will do.
    after: Option<QueryId>,
    skips_hit: bool,
    /// Reads backwards from the start of the hit.
    before: Option<QueryId>,
    /// Reads the whole rule backwards, unanchored.
    sweep: QueryId,
    /// What the starts are candidates for.
    target: Option<QueryId>,
}

pub(super) struct Triggers {
    search: LiteralSearch,
    literals: Vec<Literal>,
    verifiers: Vec<Verifier>,
    longest: usize,
    lowers: bool,
    /// About how many cycles a byte takes where nothing hits.
    pub cost: f32,
}

#[derive(Default)]
pub(super) struct TriggerBuffers {
    lowered: Vec<u8>,
    hits: Hits,
    /// By verifier, the block that it last ran in, and its work there.
    spent: Vec<(u64, usize)>,
    block: u64,
}

impl Triggers {
    /// `target` gives the query that finds a rule's matches from their starts. With `reports`, a hit
    /// that is a whole rule needs none.
    pub(super) fn new(
        rules: Vec<(Rule, Required)>,
        (lowers, reports): (bool, bool),
        target: impl Fn(&Rule, &mut Queries) -> Option<QueryId>,
        queries: &mut Queries,
        planner: &LiteralPlanner,
    ) -> Result<Triggers, Error> {
        let (mut words, mut indexes) = (Strings::with_capacity(rules.len()), HashMap::default());
        let (mut actions, mut verifiers) = (Vec::<Vec<Action>>::new(), Vec::new());
        let mut gates: Vec<Option<[Vec<Node>; 2]>> = Vec::new();
        for (rule, Required { words: own, before, after, is_exact, .. }) in rules {
            let is_short =
                rule.tree.longest(queries.codes.decoder).is_some_and(|bytes| bytes <= SHORT_RULE);
            let always_matches = |tree: &Node| tree.shortest() == 0 && tree.looks().is_empty();
            let comes_first = before.items().iter().all(|item| matches!(item, Node::Look(_)));
            let is_whole = is_exact && before.items().is_empty() && after.items().is_empty();
            let gate = [(Direction::Forward, &after), (Direction::Backward, &before)]
                .into_iter()
                .find(|side| !always_matches(side.1));
            let gate = gate.filter(|_| is_exact).map(|(direction, tree)| (direction, tree.clone()));
            let action = if is_whole && reports && !rule.is_lazy {
                Action::Report(rule.id)
            } else if comes_first && is_short {
                Action::Mark(target(&rule, queries))
            } else {
                verifiers.push(Verifier {
                    after: (!always_matches(&after))
                        .then(|| queries.add_trees([after], Direction::Forward, true)),
                    skips_hit: is_exact,
                    before: (!before.items().is_empty())
                        .then(|| queries.add_trees([before], Direction::Backward, true)),
                    sweep: queries.add_trees([rule.tree.clone()], Direction::Backward, false),
                    target: target(&rule, queries),
                });
                Action::Verify(verifiers.len() as u32 - 1)
            };
            for word in own {
                let index = *indexes.entry(word.clone()).or_insert(actions.len());
                if index == actions.len() {
                    words.push(&word)?;
                    actions.push(Vec::new());
                    gates.push(Some(Default::default()));
                }
                match (&mut gates[index], &gate) {
                    (Some(trees), Some((direction, tree))) => {
                        trees[*direction as usize].push(tree.clone())
                    }
                    (all, _) => *all = None,
                }
                if actions[index].last() != Some(&action) {
                    actions[index].push(action);
                }
            }
        }
        let search_cost = match (words.len(), words.lengths().min().unwrap_or(0)) {
            (..=1, _) => 0.1,
            (..=16, _) => 0.25,
            (..=64, _) | (_, 6..) => 0.6,
            (_, 4..) => 1.2,
            _ => 2.0,
        };
        let literal = |(actions, gates): (Vec<Action>, Option<[Vec<Node>; 2]>)| {
            let mut union = |trees: Vec<Node>, direction| {
                (!trees.is_empty()).then(|| queries.add_trees(trees, direction, true))
            };
            let gates = gates.map(|[after, before]| {
                [union(after, Direction::Forward), union(before, Direction::Backward)]
            });
            Literal { actions: actions.into(), gates }
        };
        Ok(Triggers {
            longest: words.lengths().max().unwrap_or(0),
            search: planner(words),
            literals: actions.into_iter().zip(gates).map(literal).collect(),
            cost: search_cost + if lowers { LOWERING_COST } else { 0.0 },
            verifiers,
            lowers,
        })
    }

    /// Whether every rule is nothing but its literals.
    pub(super) fn only_reports(&self) -> bool {
        self.literals
            .iter()
            .flat_map(|literal| &literal.actions)
            .all(|action| matches!(action, Action::Report(_)))
    }

    pub(super) fn describe(&self) -> String {
        self.search.describe()
    }

    /// Adds the candidates of the block. The work is counted in `dfa`.
    pub(super) fn mark(
        &self,
        shared: &Shared,
        block: &Block,
        dfa: &mut Dfa,
        (buffers, literal_buffers): (&mut TriggerBuffers, &mut EngineBuffers),
        candidates: &mut Candidates,
    ) {
        buffers.block += 1;
        crate::pages::at_least(&mut buffers.spent, self.verifiers.len());
        let (text, level, step) = (block.text, shared.level, shared.limits.chunk);
        for from in (block.starts.start..block.horizon).step_by(step) {
            let count = step.min(block.horizon - from);
            let mut source = &text[from..text.len().min(from + count + self.longest)];
            if self.lowers {
                let lowered = crate::pages::at_least(&mut buffers.lowered, source.len());
                dispatch!(level, _simd => lower(source, lowered));
                source = lowered;
            }
            buffers.hits.reset(Need::Every, usize::MAX);
            self.search.scan(source, 0..count, Strand::Plus, literal_buffers, &mut buffers.hits);
            dfa.work += HIT_COST * buffers.hits.list.len();
            dispatch!(level, simd => self.act(simd, shared, (block, from), dfa, buffers, candidates));
        }
    }

    /// Takes the actions of the hits, whose offsets count from `base`.
    #[inline(always)]
    fn act<S: Simd>(
        &self,
        simd: S,
        shared: &Shared,
        (block, base): (&Block, usize),
        dfa: &mut Dfa,
        buffers: &mut TriggerBuffers,
        candidates: &mut Candidates,
    ) {
        let queries = &shared.queries;
        let budget = budget(shared.limits.false_work, block.horizon - block.starts.start);
        for hit in &buffers.hits.list {
            let (start, end) = (base + hit.start, base + hit.end);
            let literal = &self.literals[hit.id as usize];
            if !literal.passes(simd, queries, block.text, start..end, dfa) {
                continue;
            }
            for &action in &literal.actions {
                let index = match action {
                    Action::Report(id) => {
                        candidates.list.push(start, Lead::Match { end, id });
                        continue;
                    }
                    Action::Mark(target) => {
                        add(candidates, start..start + 1, target);
                        continue;
                    }
                    Action::Verify(index) => index as usize,
                };
                let (verifier, spent) = (&self.verifiers[index], &mut buffers.spent[index]);
                let before = if spent.0 == buffers.block { spent.1 } else { 0 };
                if before > budget {
                    continue;
                }
                let work = dfa.work;
                verifier.verify(simd, queries, block, start..end, dfa, candidates);
                *spent = (buffers.block, before + dfa.work - work);
                if spent.1 > budget {
                    let (query, range) =
                        ((queries, verifier.sweep), block.starts.start..block.horizon);
                    dfa.accepts(simd, query, block.text, range, Direction::Backward, |starts| {
                        add(candidates, starts, verifier.target)
                    });
                }
            }
        }
    }
}

impl Literal {
    /// Whether some rule may go on from this hit.
    #[inline(always)]
    fn passes<S: Simd>(
        &self,
        simd: S,
        queries: &Queries,
        text: &[u8],
        hit: Range<usize>,
        dfa: &mut Dfa,
    ) -> bool {
        let Some([after, before]) = self.gates else { return true };
        if let Some(query) = after
            && dfa.may_match(simd, (queries, query), text, hit.end, Direction::Forward)
        {
            return true;
        }
        let Some(query) = before else { return false };
        dfa.may_match(simd, (queries, query), text, hit.start, Direction::Backward)
    }
}

impl Verifier {
    #[inline(always)]
    fn verify<S: Simd>(
        &self,
        simd: S,
        queries: &Queries,
        block: &Block,
        hit: Range<usize>,
        dfa: &mut Dfa,
        candidates: &mut Candidates,
    ) {
        if let Some(after) = self.after {
            let (from, mut goes_on) = (if self.skips_hit { hit.end } else { hit.start }, false);
            let rest = from..block.text.len();
            dfa.accepts(simd, (queries, after), block.text, rest, Direction::Forward, |_| {
                goes_on = true;
                false
            });
            if !goes_on {
                return;
            }
        }
        let Some(before) = self.before else {
            add(candidates, hit.start..hit.start + 1, self.target);
            return;
        };
        let earlier = block.starts.start..hit.start;
        dfa.accepts(simd, (queries, before), block.text, earlier, Direction::Backward, |starts| {
            add(candidates, starts, self.target)
        });
    }
}

/// Makes `starts` candidates for `target`. Always true, so that a walk goes on.
#[inline(always)]
fn add(candidates: &mut Candidates, starts: Range<usize>, target: Option<QueryId>) -> bool {
    match target {
        None => candidates.offsets.insert(starts),
        Some(query) => starts.for_each(|start| candidates.list.push(start, Lead::Query(query))),
    }
    true
}

#[inline(always)]
fn lower(text: &[u8], lowered: &mut [u8]) {
    for (to, from) in lowered.iter_mut().zip(text) {
        *to = from.to_ascii_lowercase();
    }
}
