//! The succinct automaton's structures and its moves, laid open for `furet explain`.

use super::scan::Lane;
use super::tree::Place;
use super::{ROOT, Succinct};
use crate::engine::forward::ForwardBuffers;
use crate::engine::{Hits, Need};
use crate::patterns::Strings;
use crate::simd::{Level, dispatch};
use crate::{Error, Match};

/// The automaton of a list, and its search of one text.
#[derive(Default)]
pub struct SuccinctTrace {
    /// For each byte in use: the first state that it leads to, and by state whether it leads on.
    pub next: Vec<(u8, usize, Vec<bool>)>,
    /// By state, where its parenthesis opens in the tree of failure links.
    pub openings: Vec<usize>,
    /// By state, its failure link.
    pub fail: Vec<Option<usize>>,
    /// By state, the states of the patterns that it ends with, the longest first.
    pub reported: Vec<Vec<usize>>,
    /// Each move: the position of the byte that it looks at, whether it consumes it, and its target.
    pub moves: Vec<(usize, bool, usize)>,
    /// The occurrences, by their ends.
    pub found: Vec<Match>,
}

impl SuccinctTrace {
    /// # Errors
    /// If the list passes a limit.
    pub fn new(patterns: &[Vec<u8>], text: &[u8]) -> Result<SuccinctTrace, Error> {
        let mut strings = Strings::with_capacity(patterns.len());
        patterns.iter().try_for_each(|pattern| strings.push(pattern))?;
        let (automaton, mut trace) =
            (Succinct::new(&strings, Level::detect()), SuccinctTrace::default());
        let states = 0..automaton.states;
        dispatch!(automaton.level, simd => {
            for edges in &automaton.next.edges {
                let bits = states.clone().map(|state| edges.parents.probe(simd, state).1);
                trace.next.push((edges.byte, edges.first, bits.collect()));
            }
            for state in states {
                trace.openings.push(automaton.fail.opening(simd, state).at);
                trace.fail.push((state != ROOT).then(|| automaton.failure(simd, state)));
                let outer = |&place: &Place| automaton.report.enclosing(place);
                let chain = std::iter::successors(outer(&automaton.report_place(simd, state)), outer);
                trace.reported.push(chain.map(|place| automaton.bounds.select(simd, place.at)).collect());
            }
            let (mut lanes, mut after) = ([Lane::default()], vec![0; text.len()]);
            while let at = lanes[0].at && at < text.len() {
                automaton.step(simd, &mut lanes, text, &mut after);
                trace.moves.push((at, lanes[0].at > at, lanes[0].state));
            }
        });
        let mut hits = Hits::default();
        hits.reset(Need::Every, usize::MAX);
        automaton.find(text, 0..text.len(), &mut ForwardBuffers::default(), &mut hits);
        Ok(SuccinctTrace { found: hits.list, ..trace })
    }
}
