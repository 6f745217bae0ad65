//! The fragment that a backtracking engine would prefer at each start, in O(mn): from the end of
//! the stretch back, each state takes the end that its first successful arc leads to.

use std::ops::Range;

use super::Stretch;
use super::automaton::{Automaton, Label, State};
use crate::engine::regex::syntax::symbol::Direction;

/// Calls `found`, last first, with the preferred fragment at each start, unless it is empty.
pub(super) fn fragments(
    automaton: &Automaton,
    stretch: &Stretch,
    mut found: impl FnMut(Range<usize>),
) {
    let (text, count) = (stretch.text, automaton.arcs.len());
    // By state, the preferred end from here, and from one symbol on.
    let (mut ends, mut later) = (vec![None; count], vec![None; count]);
    let mut is_seen = vec![false; count];
    let mut stack: Vec<(State, usize)> = Vec::new();
    let (mut at, mut symbol) = (stretch.range.end, None);
    loop {
        ends.fill(None);
        is_seen.fill(false);
        ends[automaton.last as usize] = stretch.may_finish(Direction::Forward, at).then_some(at);
        for root in 0..count as State {
            if !std::mem::replace(&mut is_seen[root as usize], true) {
                stack.push((root, 0));
            }
            while let Some((state, tried)) = stack.pop() {
                let Some(&(label, to)) = automaton.arcs[state as usize].get(tried) else {
                    continue;
                };
                let is_free = automaton.is_free(label, text, at);
                if is_free && !std::mem::replace(&mut is_seen[to as usize], true) {
                    stack.extend([(state, tried), (to, 0)]);
                    continue;
                }
                let reads = symbol.is_some_and(|symbol| automaton.reads(label, symbol));
                ends[state as usize] =
                    if is_free { ends[to as usize] } else { later[to as usize].filter(|_| reads) };
                if ends[state as usize].is_none() {
                    stack.push((state, tried + 1));
                }
            }
        }
        settle_empty_loops(automaton, &mut ends, |label| automaton.is_free(label, text, at));
        let end = ends[automaton.initial as usize]
            .filter(|&end| end > at && stretch.may_begin(Direction::Forward, at));
        end.inspect(|&end| found(at..end));
        let read = automaton.decoder.read(text, at, Direction::Backward);
        let Some((before, start)) = read.filter(|_| at > stretch.range.start) else { return };
        (at, symbol) = (start, Some(before));
        std::mem::swap(&mut ends, &mut later);
    }
}

/// A state inside a loop that reads nothing was judged before the state that it leads back to.
fn settle_empty_loops(
    automaton: &Automaton,
    ends: &mut [Option<usize>],
    is_free: impl Fn(Label) -> bool,
) {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (state, arcs) in automaton.arcs.iter().enumerate().rev() {
            if ends[state].is_none() {
                ends[state] = arcs
                    .iter()
                    .find_map(|&(label, to)| ends[to as usize].filter(|_| is_free(label)));
                changed |= ends[state].is_some();
            }
        }
    }
}
