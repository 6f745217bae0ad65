//! Finds starts from the hits of the rules' literals, as Hyperscan does. One search finds all the
//! literals. From each hit, the rest of its rule is read forwards, then what comes before it
//! backwards. The cost grows with the hits, not with the rules.

use std::ops::Range;

use foldhash::HashMap;

use super::candidates::{Candidates, Lead};
use super::required::Required;
use super::{Block, Rule};
use crate::Error;
use crate::engine::regex::dfa::{Dfa, Queries, QueryId};
use crate::engine::regex::syntax::symbol::Direction;
use crate::engine::regex::syntax::tree::Node;
use crate::engine::regex::{LiteralPlanner, LiteralSearch};
use crate::engine::{EngineBuffers, Hits, Need};
use crate::matches::Strand;
use crate::patterns::Strings;
use crate::simd::{Level, Simd, dispatch};

/// A rule no longer than this, whose literal comes first, is left to the search from its start.
const SHORT_RULE: usize = 256;
/// The cycles that a rule may take for each byte of a block before it sweeps the block instead.
const BUDGET: usize = 40;
/// About how many cycles a hit takes besides its walks, and a byte to be lowered.
const HIT_COST: usize = 30;
pub(super) const LOWERING_COST: f32 = 0.08;
/// The literals are searched in this many bytes at a time.
const STEP: usize = 64 << 10;

/// What to do at a hit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Action {
    /// The hit is a match of this expression.
    Report(u32),
    /// A match of this query, or of the finder's own, may start at the hit.
    Mark(Option<QueryId>),
    /// Verify the rule of this index.
    Verify(u32),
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
    /// By literal.
    actions: Vec<Box<[Action]>>,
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
        for (rule, Required { words: own, before, after, is_exact, .. }) in rules {
            let is_short =
                rule.tree.longest(queries.codes.decoder).is_some_and(|bytes| bytes <= SHORT_RULE);
            let always_matches = |tree: &Node| tree.shortest() == 0 && tree.looks().is_empty();
            let comes_first = before.items().iter().all(|item| matches!(item, Node::Look(_)));
            let is_whole = is_exact && before.items().is_empty() && after.items().is_empty();
            let action = if is_whole && reports && !rule.is_lazy {
                Action::Report(rule.id)
            } else if comes_first && is_short {
                Action::Mark(target(&rule, queries))
            } else {
                verifiers.push(Verifier {
                    after: (!always_matches(&after))
                        .then(|| queries.add_tree(after, Direction::Forward, true)),
                    skips_hit: is_exact,
                    before: (!before.items().is_empty())
                        .then(|| queries.add_tree(before, Direction::Backward, true)),
                    sweep: queries.add_tree(rule.tree.clone(), Direction::Backward, false),
                    target: target(&rule, queries),
                });
                Action::Verify(verifiers.len() as u32 - 1)
            };
            for word in own {
                let index = *indexes.entry(word.clone()).or_insert(actions.len());
                if index == actions.len() {
                    words.push(&word)?;
                    actions.push(Vec::new());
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
        Ok(Triggers {
            longest: words.lengths().max().unwrap_or(0),
            search: planner(words)?,
            actions: actions.into_iter().map(Vec::into_boxed_slice).collect(),
            cost: search_cost + if lowers { LOWERING_COST } else { 0.0 },
            verifiers,
            lowers,
        })
    }

    /// Whether every rule is nothing but its literals.
    pub(super) fn only_reports(&self) -> bool {
        self.actions.iter().flatten().all(|action| matches!(action, Action::Report(_)))
    }

    pub(super) fn describe(&self) -> String {
        self.search.describe()
    }

    /// Adds the candidates of the block. The work is counted in `dfa`.
    pub(super) fn mark(
        &self,
        (level, queries): (Level, &Queries),
        block: &Block,
        dfa: &mut Dfa,
        (buffers, literal_buffers): (&mut TriggerBuffers, &mut EngineBuffers),
        candidates: &mut Candidates,
    ) {
        buffers.block += 1;
        crate::pages::at_least(&mut buffers.spent, self.verifiers.len());
        let text = block.text;
        for from in (block.starts.start..block.horizon).step_by(STEP) {
            let count = STEP.min(block.horizon - from);
            let mut source = &text[from..text.len().min(from + count + self.longest)];
            if self.lowers {
                let lowered = crate::pages::at_least(&mut buffers.lowered, source.len());
                dispatch!(level, _simd => lower(source, lowered));
                source = lowered;
            }
            buffers.hits.reset(Need::Every, usize::MAX);
            self.search.scan(source, 0..count, Strand::Plus, literal_buffers, &mut buffers.hits);
            dfa.work += HIT_COST * buffers.hits.list.len();
            dispatch!(level, simd => self.act(simd, queries, (block, from), dfa, buffers, candidates));
        }
    }

    /// Takes the actions of the hits, whose offsets count from `base`.
    #[inline(always)]
    fn act<S: Simd>(
        &self,
        simd: S,
        queries: &Queries,
        (block, base): (&Block, usize),
        dfa: &mut Dfa,
        buffers: &mut TriggerBuffers,
        candidates: &mut Candidates,
    ) {
        let budget = BUDGET * (block.horizon - block.starts.start) + 1000;
        for hit in &buffers.hits.list {
            let (start, end) = (base + hit.start, base + hit.end);
            for &action in &self.actions[hit.id as usize] {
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
