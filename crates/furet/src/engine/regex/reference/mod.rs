//! The ε-automaton and its simulations. They take O(mn) whatever the text, so they finish what the
//! DFA gives up on. They also serve `--algorithm thompson` and `explain`.

mod automaton;
mod errors;
mod preferred;
mod reduce;
mod simulate;
#[cfg(test)]
mod tests;
pub(crate) mod trace;

use std::ops::Range;
use std::sync::OnceLock;

use super::syntax::symbol::{Decoder, Direction};
use super::syntax::tree::Node;
use crate::text::boundary::Boundary;
pub(super) use automaton::Automaton;
pub(super) use errors::{Ends, WithErrors};
use reduce::REDUCTIONS;
pub(super) use simulate::Simulation;

/// Which fragments are wanted: reading in `direction`, one for each offset where some finish.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    pub direction: Direction,
    pub longest: bool,
    /// Whether empty fragments are reported too.
    pub allows_empty: bool,
}

/// The part of a text in which fragments must lie. Assertions and boundaries see past it.
#[derive(Clone)]
pub(crate) struct Stretch<'a> {
    pub text: &'a [u8],
    pub range: Range<usize>,
    pub boundary: Option<&'a Boundary>,
}

impl Stretch<'_> {
    /// Whether a fragment that is read in `direction` may begin at `at`.
    #[inline]
    pub(crate) fn may_begin(&self, direction: Direction, at: usize) -> bool {
        self.boundary.is_none_or(|boundary| match direction {
            Direction::Forward => boundary.allows_start(self.text, at),
            Direction::Backward => boundary.allows_end(self.text, at),
        })
    }

    #[inline]
    pub(crate) fn may_finish(&self, direction: Direction, at: usize) -> bool {
        self.may_begin(direction.opposite(), at)
    }
}

/// The automata of one expression, each built when it is first needed.
#[derive(Debug)]
pub(super) struct Reference {
    tree: Node,
    decoder: Decoder,
    normalised: OnceLock<Box<Automaton>>,
    /// For each direction.
    reduced: [OnceLock<Box<Automaton>>; 2],
}

impl Reference {
    pub(super) fn new(tree: Node, decoder: Decoder) -> Reference {
        Reference { tree, decoder, normalised: OnceLock::new(), reduced: Default::default() }
    }

    fn reduced(&self, direction: Direction) -> &Automaton {
        self.reduced[direction as usize].get_or_init(|| {
            Box::new(match direction {
                Direction::Forward => Automaton::new(&self.tree, self.decoder).reduced(&REDUCTIONS),
                Direction::Backward => self.reduced(Direction::Forward).reversed(),
            })
        })
    }

    /// Calls `found` with each fragment of `goal`.
    pub(super) fn fragments(
        &self,
        stretch: &Stretch,
        goal: Goal,
        simulation: &mut Simulation,
        found: impl FnMut(Range<usize>),
    ) {
        simulation.run(self.reduced(goal.direction), stretch, goal, found, |_| {});
    }

    /// Calls `found` with the fragment that lazy quantifiers prefer at each start.
    pub(super) fn preferred(&self, stretch: &Stretch, found: impl FnMut(Range<usize>)) {
        let automaton =
            self.normalised.get_or_init(|| Box::new(Automaton::new(&self.tree, self.decoder)));
        preferred::fragments(automaton, stretch, found);
    }
}
