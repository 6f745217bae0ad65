//! The automaton's shape and size, and its reductions.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::automaton::{Automaton, Label, State};
use super::reduce::REDUCTIONS;
use crate::config::{Alphabet, Config};
use crate::engine::regex::syntax::Parser;

fn expression(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return rng.choice(["a", "a", "b", "[ab]", ""]).unwrap().into();
    }
    let other_depth = rng.u32(..depth);
    let (one, other) = (expression(rng, depth - 1), expression(rng, other_depth));
    let repeat = rng.choice(["*", "+", "?", "{2}", "{0,2}", "{2,}"]).unwrap();
    rng.choice([
        format!("{one}{other}"),
        format!("({one}|{other})"),
        format!("({one}){repeat}{other}"),
    ])
    .unwrap()
}

/// The size of an expression, and its automaton.
fn build(source: &str) -> (usize, Automaton) {
    let config = Config::plain(Alphabet::Text);
    let mut parser = Parser::new(&config, None);
    let tree = parser.parse(source.as_bytes()).unwrap().0;
    (tree.size(), Automaton::new(&tree, parser.decoder))
}

fn automata() -> impl Iterator<Item = (String, usize, Automaton)> {
    (0..1500).map(|seed| {
        let source = expression(&mut Rng::with_seed(seed), 1 + seed as u32 % 4);
        let (size, automaton) = build(&source);
        (source, size, automaton)
    })
}

/// The states that `from` reaches by `symbol`, if any, and then by empty arcs.
fn reach(automaton: &Automaton, from: &BTreeSet<State>, symbol: Option<u32>) -> BTreeSet<State> {
    let arcs = |state: State| automaton.arcs[state as usize].iter().copied();
    let mut stack: Vec<State> = match symbol {
        Some(symbol) => from
            .iter()
            .flat_map(|&state| arcs(state))
            .filter(|arc| automaton.reads(arc.0, symbol))
            .map(|arc| arc.1)
            .collect(),
        None => from.iter().copied().collect(),
    };
    let mut reached = BTreeSet::new();
    while let Some(state) = stack.pop() {
        if reached.insert(state) {
            stack.extend(arcs(state).filter(|arc| arc.0 == Label::Empty).map(|arc| arc.1));
        }
    }
    reached
}

/// Decides it exactly, by determinising both side by side.
fn have_same_language(automata: [&Automaton; 2]) -> bool {
    let mut stack =
        vec![automata.map(|automaton| reach(automaton, &[automaton.initial].into(), None))];
    let mut seen = BTreeSet::new();
    while let Some(pair) = stack.pop() {
        if pair[0].contains(&automata[0].last) != pair[1].contains(&automata[1].last) {
            return false;
        }
        if seen.insert(pair.clone()) {
            stack.extend([b'a', b'b'].map(|symbol| {
                [0, 1].map(|side| reach(automata[side], &pair[side], Some(symbol.into())))
            }));
        }
    }
    true
}

fn arc_count(automaton: &Automaton) -> usize {
    automaton.arcs.iter().map(Vec::len).sum()
}

#[test]
fn the_automaton_is_normalised_and_small() {
    for (source, size, automaton) in automata() {
        assert!(automaton.arcs.len() <= 2 * size && arc_count(&automaton) <= 4 * size, "{source}");
        assert!(
            automaton.initial != automaton.last
                && automaton.arcs[automaton.last as usize].is_empty()
        );
        assert!(automaton.reversed().arcs[automaton.initial as usize].is_empty());
        for arcs in &automaton.arcs {
            assert!(
                matches!(arcs[..], [] | [_] | [(Label::Empty, _), (Label::Empty, _)]),
                "{source}"
            );
        }
    }
}

#[test]
fn each_reduction_keeps_the_language() {
    let mut applied = [0; REDUCTIONS.len()];
    for (source, _, normalised) in automata() {
        // Some reductions find work only after others.
        for before in [
            normalised.reduced(&REDUCTIONS[..1]),
            normalised.reduced(&REDUCTIONS[..2]),
            normalised.clone(),
        ] {
            for (reduction, applied) in REDUCTIONS.into_iter().zip(&mut applied) {
                let after = before.reduced(&[reduction]);
                assert!(have_same_language([&normalised, &after]), "{reduction:?} on {source}");
                *applied += usize::from(arc_count(&after) < arc_count(&before));
            }
        }
        assert!(have_same_language([&normalised, &normalised.reduced(&REDUCTIONS)]), "{source}");
    }
    assert!(applied.iter().all(|&count| count > 10), "{applied:?}");
}

#[test]
fn an_optional_letter_or_a_run_of_it_reduces_to_one_state() {
    let reduced = build("a?|a+").1.reduced(&REDUCTIONS);
    assert_eq!(reduced.arcs, [[(Label::Class(0), 0)]]);
}
