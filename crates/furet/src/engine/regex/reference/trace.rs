//! The ε-automaton, its reductions and its simulation, laid open for `furet explain`.

use std::ops::Range;

use regex_syntax::hir::Look;

use super::automaton::{Automaton, Label};
use super::reduce::{REDUCTIONS, Reduction};
use super::simulate::Simulation;
use super::{Goal, Stretch};
use crate::Error;
use crate::config::{Alphabet, Config};
use crate::engine::regex::syntax::Parser;
use crate::engine::regex::syntax::symbol::Direction;

/// What an arc reads.
pub enum Reading {
    /// Nothing.
    Empty,
    /// Nothing, where this assertion holds.
    Assertion(&'static str),
    /// A character in one of these inclusive ranges.
    Class(Vec<(u32, u32)>),
}

/// The automaton at one point of its reduction.
pub struct Stage {
    /// The last reduction that was allowed.
    pub name: &'static str,
    /// How many states it has.
    pub states: usize,
    /// The initial state.
    pub initial: usize,
    /// The final state.
    pub last: usize,
    /// Each arc, between the state that it leaves and the one that it enters.
    pub arcs: Vec<(usize, Reading, usize)>,
}

/// The normalised automaton of an expression on text.
pub struct Thompson(Automaton);

impl Thompson {
    /// # Errors
    /// If the expression is not valid.
    pub fn new(expression: &[u8]) -> Result<Thompson, Error> {
        let config = Config::plain(Alphabet::Text);
        let mut parser = Parser::new(&config, None);
        let (tree, _) =
            parser.parse(expression).map_err(|reason| Error::pattern(expression, reason))?;
        Ok(Thompson(Automaton::new(&tree, parser.decoder)))
    }

    /// The automaton as it is built.
    pub fn normalised(&self) -> Stage {
        stage("normalised", &self.0)
    }

    /// The automaton with one more reduction allowed each time. The last is the one simulated.
    pub fn reductions(&self) -> impl Iterator<Item = Stage> {
        (0..REDUCTIONS.len())
            .map(|last| stage(name(REDUCTIONS[last]), &self.0.reduced(&REDUCTIONS[..=last])))
    }

    /// For each end in `line`, the shortest or the longest fragment. After each character, `watch`
    /// is shown the active states, each with the offset at which its fragment began.
    pub fn simulate(
        &self,
        line: &[u8],
        longest: bool,
        watch: impl FnMut(&[(u32, usize)]),
    ) -> Vec<Range<usize>> {
        let stretch = Stretch { text: line, range: 0..line.len(), boundary: None };
        let (goal, mut found) =
            (Goal { direction: Direction::Forward, longest, allows_empty: false }, Vec::new());
        Simulation::default().run(
            &self.0.reduced(&REDUCTIONS),
            &stretch,
            goal,
            |fragment| found.push(fragment),
            watch,
        );
        found
    }
}

fn stage(name: &'static str, automaton: &Automaton) -> Stage {
    let reading = |label| match label {
        Label::Empty => Reading::Empty,
        Label::Look(bits) => Reading::Assertion(Look::from_repr(bits).map_or("?", assertion)),
        Label::Class(index) => {
            Reading::Class(automaton.classes[index as usize].plain_ranges().collect())
        }
    };
    let arcs = automaton.arcs.iter().enumerate().flat_map(|(from, leaving)| {
        leaving.iter().map(move |&(label, to)| (from, reading(label), to as usize))
    });
    Stage {
        name,
        states: automaton.arcs.len(),
        initial: automaton.initial as usize,
        last: automaton.last as usize,
        arcs: arcs.collect(),
    }
}

fn name(reduction: Reduction) -> &'static str {
    match reduction {
        Reduction::PreInclusion => "pre-inclusion",
        Reduction::EmptyPreInclusion => "ε-pre-inclusion",
        Reduction::PostInclusion => "post-inclusion",
        Reduction::EmptyPostInclusion => "ε-post-inclusion",
        Reduction::ArcRemoval => "arc removal",
        Reduction::StateMerging => "state merging",
    }
}

fn assertion(look: Look) -> &'static str {
    match look {
        Look::Start | Look::StartLF | Look::StartCRLF => "^",
        Look::End | Look::EndLF | Look::EndCRLF => "$",
        Look::WordAscii | Look::WordUnicode => r"\b",
        Look::WordAsciiNegate | Look::WordUnicodeNegate => r"\B",
        Look::WordStartAscii | Look::WordStartUnicode => r"\<",
        Look::WordEndAscii | Look::WordEndUnicode => r"\>",
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => r"\b{start-half}",
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => r"\b{end-half}",
    }
}
