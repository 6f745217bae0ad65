//! One expression: its DFAs answer what they can within a budget, and the simulation the rest.

use std::ops::Range;
use std::sync::OnceLock;

use regex_automata::hybrid::dfa::Cache;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Hir, HirKind};

use super::automaton::Automaton;
use super::dfa::{Dfa, Stuck};
use super::errors::{Memory, WithErrors};
use super::line::{Direction, Goal, Line, between};
use super::parse::any_part;
use super::preferred;
use super::reduce::REDUCTIONS;
use super::simulate::Simulation;

/// The anchored passes over a line may read it this many times before the simulation takes over.
const READINGS: usize = 12;
/// After the two directions, the place of the DFA that has the preferences of lazy quantifiers.
const PREFERRING: usize = 2;

/// Everything is built when it is first needed.
#[derive(Debug)]
pub(crate) struct Expression {
    pub id: u32,
    pub tree: Hir,
    pub(super) with_errors: Option<WithErrors>,
    is_lazy: bool,
    decodes: bool,
    dfas: [OnceLock<Option<Box<Dfa>>>; 3],
    /// Reduced for each direction, then normalised.
    automata: [OnceLock<Automaton>; 3],
}

/// What one thread has learnt of one expression.
#[derive(Default)]
pub(super) struct Caches {
    dfas: [Option<Box<Cache>>; 3],
    pub memory: Memory,
}

#[derive(Default)]
pub(super) struct Scratch {
    simulation: Simulation,
    marks: Vec<usize>,
    pub fragments: Vec<Range<usize>>,
}

/// How the fragments of a line will be chosen among.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Choice {
    Every,
    /// The leftmost, among those of other patterns too.
    Leftmost,
    /// The leftmost, among these alone, so those that another covers may be left out.
    LeftmostAlone,
}

impl Expression {
    pub(super) fn new(id: u32, tree: Hir, decodes: bool, has_dfas: bool) -> Expression {
        let is_lazy = any_part(
            &tree,
            &|part| matches!(part, HirKind::Repetition(repetition) if !repetition.greedy && repetition.max != Some(repetition.min)),
        );
        let dfas = [(); 3].map(|()| if has_dfas { OnceLock::new() } else { OnceLock::from(None) });
        Expression {
            id,
            tree,
            with_errors: None,
            is_lazy,
            decodes,
            dfas,
            automata: Default::default(),
        }
    }

    fn dfa<'a>(
        &'a self,
        rank: usize,
        caches: &'a mut Caches,
    ) -> Result<(&'a Dfa, &'a mut Cache), Stuck> {
        let direction = if rank == Direction::Backward as usize {
            Direction::Backward
        } else {
            Direction::Forward
        };
        let kind = if rank == PREFERRING { MatchKind::LeftmostFirst } else { MatchKind::All };
        let dfa = self.dfas[rank]
            .get_or_init(|| Dfa::new(&self.tree, self.decodes, direction, kind).map(Box::new))
            .as_ref()
            .ok_or(Stuck)?;
        Ok((dfa, caches.dfas[rank].get_or_insert_with(|| dfa.cache())))
    }

    pub(super) fn normalised(&self) -> &Automaton {
        self.automata[PREFERRING].get_or_init(|| Automaton::new(&self.tree, self.decodes))
    }

    fn reduced(&self, direction: Direction) -> &Automaton {
        self.automata[direction as usize].get_or_init(|| match direction {
            Direction::Forward => self.normalised().reduced(&REDUCTIONS),
            Direction::Backward => self.reduced(Direction::Forward).reversed(),
        })
    }

    /// See [`Dfa::matching_lines`].
    pub(super) fn matching_lines(
        &self,
        caches: &mut Caches,
        text: &[u8],
        found: &mut Vec<usize>,
    ) -> Result<(), Stuck> {
        let (dfa, cache) = self.dfa(Direction::Forward as usize, caches)?;
        dfa.matching_lines(cache, text, found)
    }

    /// Whether `line` holds a match, be it empty, boundaries aside.
    pub(super) fn occurs(&self, caches: &mut Caches, line: &Line) -> Result<bool, Stuck> {
        let (dfa, cache) = self.dfa(Direction::Forward as usize, caches)?;
        let mut occurs = false;
        dfa.read(cache, line, 0, Anchored::No, |_| {
            occurs = true;
            false
        })?;
        Ok(occurs)
    }

    /// Replaces `scratch.fragments` by those of `goal`, in any order.
    pub(super) fn fragments(
        &self,
        caches: &mut Caches,
        line: &Line,
        mut goal: Goal,
        mut choice: Choice,
        scratch: &mut Scratch,
    ) {
        let prefers = self.is_lazy && choice != Choice::Every && !goal.any;
        if prefers && goal.direction == Direction::Forward {
            (goal.direction, choice) = (Direction::Backward, Choice::Leftmost);
        }
        scratch.fragments.clear();
        // A preferred end that the boundaries rule out gives way to one that the DFA has forgotten.
        if !(prefers && line.boundary.is_some())
            && self.mark_and_extend(caches, line, goal, choice, prefers, scratch).is_ok()
        {
            return;
        }
        scratch.fragments.clear();
        if prefers {
            preferred::fragments(self.normalised(), line, &mut scratch.fragments);
        } else {
            scratch.simulation.run(
                self.reduced(goal.direction),
                line,
                goal,
                &mut scratch.fragments,
            );
        }
    }

    fn mark_and_extend(
        &self,
        caches: &mut Caches,
        line: &Line,
        goal: Goal,
        choice: Choice,
        prefers: bool,
        scratch: &mut Scratch,
    ) -> Result<(), Stuck> {
        let Scratch { marks, fragments, .. } = scratch;
        let (direction, back) = (goal.direction, goal.direction.opposite());
        marks.clear();
        let (dfa, cache) = self.dfa(direction as usize, caches)?;
        dfa.read(cache, line, line.edge(direction), Anchored::No, |at| {
            marks.extend(line.may_finish(direction, at).then_some(at));
            true
        })?;
        if marks.is_empty() {
            return Ok(());
        }
        let (dfa, cache) = self.dfa(if prefers { PREFERRING } else { back as usize }, caches)?;
        let (mut budget, mut covered) = (READINGS * line.text.len() + 256, None);
        for &mark in marks.iter().rev() {
            if covered.is_some_and(|edge: usize| {
                if back == Direction::Forward { mark < edge } else { mark > edge }
            }) {
                continue;
            }
            let mut origin = None;
            let read = dfa.read(cache, line, mark, Anchored::Yes, |at| {
                if (at != mark || goal.any) && line.may_finish(back, at) {
                    origin = Some(at);
                }
                goal.longest || origin.is_none()
            })?;
            budget = budget.checked_sub(read).ok_or(Stuck)?;
            fragments.extend(origin.map(|origin| between(origin, mark)));
            if goal.any && origin.is_some() {
                break;
            }
            covered = origin.filter(|_| choice == Choice::LeftmostAlone).or(covered);
        }
        Ok(())
    }
}
