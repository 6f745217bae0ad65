//! An expression's ε-automaton, before and after reduction, and its simulation.

use furet::unstable::trace::{Reading, Stage, Thompson};

use super::model::{Explanation, Graph, Occurrence, Table, counted, listed};
use super::subject::{Subject, check_size, visible};
use crate::Failure;

const MOST_STATES: usize = 400;
/// A class's label stops after this many ranges.
const MOST_RANGES: usize = 4;

pub fn explain(subject: &Subject, longest: bool, out: &mut Explanation) -> Result<(), Failure> {
    if subject.text.contains(&b'\n') {
        return Err(
            "an expression is matched within a line, so the text must have no line break".into()
        );
    }
    let thompson = Thompson::new(&subject.source(subject.pattern()))?;
    let normalised = thompson.normalised();
    check_size("the states of the automaton", normalised.states, MOST_STATES)?;
    let stages: Vec<_> = [normalised].into_iter().chain(thompson.reductions()).collect();
    let mut sizes = Table::new(
        "The automaton's size, as each reduction joins those above it",
        ["states", "arcs"],
    );
    stages.iter().for_each(|stage| sizes.row(stage.name, [stage.states, stage.arcs.len()]));
    out.tables.push(sizes);
    let reduced = &stages[stages.len() - 1];
    out.graphs.extend([
        graph("The normalised ε-automaton", &stages[0]),
        graph("After reduction", reduced),
    ]);

    let mut columns = Vec::new();
    let fragments = thompson.simulate(&subject.source(&subject.text), longest, |active| {
        let mut starts = vec![None; reduced.states];
        active
            .iter()
            .for_each(|&(state, origin)| starts[state as usize] = Some(subject.position(origin)));
        columns.push(starts);
    });
    let title = format!(
        "After each symbol, where the {} fragment in each active state starts",
        if longest { "longest" } else { "shortest" }
    );
    let mut starts = Table { grows: true, ..Table::along(title, &subject.symbols(&subject.text)) };
    (0..reduced.states)
        .for_each(|state| starts.row(state, columns.iter().map(|column| column[state])));
    let table = if columns.is_empty() { return Ok(()) } else { out.add(starts) };
    for (at, column) in columns.iter().enumerate() {
        let states: Vec<_> = (0..reduced.states).filter(|&state| column[state].is_some()).collect();
        let active = if states.is_empty() { "none".into() } else { listed(&states) };
        let step = out.step(format!("Read {}. Active states: {active}.", subject.at(at)));
        step.reads(at..at + 1).lights(states.iter().map(|&state| [table, state, at]));
        step.states = states;
        for fragment in fragments.iter().filter(|fragment| subject.position(fragment.end) == at + 1)
        {
            let start = subject.position(fragment.start);
            step.adds(format!("Found {} at {start}.", subject.word(&subject.text[start..=at])));
            step.found.push(Occurrence::exact(0, start, at + 1 - start));
        }
    }
    Ok(())
}

fn graph(title: &str, stage: &Stage) -> Graph {
    let title = format!(
        "{title}: {}, {}",
        counted(stage.states, "state"),
        counted(stage.arcs.len(), "arc")
    );
    let mut graph = Graph {
        initial: stage.initial,
        ..Graph::new(title, stage.states, |state| state == stage.last)
    };
    for (from, reading, to) in &stage.arcs {
        let label = match reading {
            Reading::Empty => "ε".into(),
            Reading::Assertion(name) => (*name).into(),
            Reading::Class(ranges) => class(ranges),
        };
        graph.arc(*from, label, *to);
    }
    graph
}

/// The class as it could be written.
fn class(ranges: &[(u32, u32)]) -> String {
    let symbol = |code| char::from_u32(code).map_or_else(|| format!("\\u{{{code:x}}}"), visible);
    let (sign, members) = match ranges {
        // A letter must not pass for the empty word, any character or an assertion.
        &[(first, last)] if first == last && !"ε.^$".contains(&symbol(first)) => {
            return symbol(first);
        }
        [(0, _), .., (_, last)] if *last == u32::from(char::MAX) => {
            let gaps = ranges.windows(2).map(|pair| (pair[0].1 + 1, pair[1].0 - 1));
            // No line holds a line feed, and no text a surrogate.
            ("^", gaps.filter(|gap| !matches!(gap, (0x0A, 0x0A) | (0xD800, 0xDFFF))).collect())
        }
        _ => ("", ranges.to_vec()),
    };
    if members.is_empty() && !ranges.is_empty() {
        return ".".into();
    }
    let range = |&(first, last): &(u32, u32)| match last - first {
        0 => symbol(first),
        1 => symbol(first) + &symbol(last),
        _ => format!("{}-{}", symbol(first), symbol(last)),
    };
    // Of a class such as \d, the ASCII part says enough.
    let ascii = members.iter().take_while(|range| range.0 < 128).count();
    let count =
        if members.len() > MOST_RANGES && ascii > 0 { ascii.min(MOST_RANGES) } else { MOST_RANGES };
    let shown: String = members.iter().take(count).map(range).collect();
    format!("[{sign}{shown}{}]", if members.len() > MOST_RANGES { "…" } else { "" })
}
