//! The O(mn) simulation, in which each active state carries where its fragment began.
//!
//! States are kept in the order of those origins, the wanted ones first, so the first to claim a
//! state is the right one and each state is visited once a step.

use std::ops::Range;

use super::automaton::{Automaton, State};
use super::{Goal, Stretch};
use crate::engine::regex::syntax::symbol::Direction;
use crate::pages::at_least;

#[derive(Default)]
pub(crate) struct Simulation {
    active: Vec<(State, usize)>,
    fresh: Vec<(State, usize)>,
    next: Vec<(State, usize)>,
    stack: Vec<State>,
    /// By state, the last round in which it was claimed.
    claimed: Vec<u64>,
    round: u64,
}

impl Simulation {
    /// Adds to `next` what `state` reaches without reading and no earlier origin has claimed.
    #[inline]
    fn complete(
        &mut self,
        automaton: &Automaton,
        state: State,
        origin: usize,
        text: &[u8],
        at: usize,
    ) {
        self.stack.push(state);
        while let Some(state) = self.stack.pop() {
            if std::mem::replace(&mut self.claimed[state as usize], self.round) != self.round {
                self.next.push((state, origin));
                let free = automaton.arcs[state as usize]
                    .iter()
                    .filter(|arc| automaton.is_free(arc.0, text, at));
                self.stack.extend(free.map(|arc| arc.1));
            }
        }
    }

    fn begin_round(&mut self) {
        self.round += 1;
        self.next.clear();
    }

    /// Calls `found` with the fragments of `goal`, and after each symbol `watch` with the active
    /// states and their origins. To read backwards, `automaton` must be reversed.
    pub(super) fn run(
        &mut self,
        automaton: &Automaton,
        stretch: &Stretch,
        goal: Goal,
        mut found: impl FnMut(Range<usize>),
        mut watch: impl FnMut(&[(State, usize)]),
    ) {
        let (text, direction) = (stretch.text, goal.direction);
        at_least(&mut self.claimed, automaton.arcs.len());
        self.active.clear();
        let Range { start, end } = stretch.range;
        let (mut at, last) =
            if direction == Direction::Forward { (start, end) } else { (end, start) };
        loop {
            self.begin_round();
            if stretch.may_begin(direction, at) {
                self.complete(automaton, automaton.initial, at, text, at);
            }
            if goal.allows_empty
                && self.claimed[automaton.last as usize] == self.round
                && stretch.may_finish(direction, at)
            {
                found(at..at);
            }
            let read = automaton.decoder.read(text, at, direction).filter(|_| at != last);
            let Some((symbol, after)) = read else { return };
            at = after;
            let fresh = std::mem::replace(&mut self.next, std::mem::take(&mut self.fresh));
            let active = std::mem::take(&mut self.active);
            self.begin_round();
            let (first, second) = if goal.longest { (&active, &fresh) } else { (&fresh, &active) };
            for &(state, origin) in first.iter().chain(second) {
                for &(_, to) in automaton.arcs[state as usize]
                    .iter()
                    .filter(|arc| automaton.reads(arc.0, symbol))
                {
                    self.complete(automaton, to, origin, text, at);
                }
            }
            (self.active, self.fresh) = (std::mem::replace(&mut self.next, active), fresh);
            watch(&self.active);
            if self.claimed[automaton.last as usize] == self.round
                && stretch.may_finish(direction, at)
            {
                let accepted = self.active.iter().find(|active| active.0 == automaton.last);
                accepted.inspect(|&&(_, origin)| found(origin.min(at)..origin.max(at)));
            }
        }
    }
}
