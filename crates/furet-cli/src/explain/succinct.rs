//! Aho-Corasick in succinct form: bit vectors for next, and parentheses for fail and report.

use furet::unstable::trace::SuccinctTrace;

use super::aho_corasick::link;
use super::model::{Explanation, Graph, Occurrence, Table};
use super::subject::Subject;
use crate::Failure;

pub fn explain(subject: &Subject, out: &mut Explanation) -> Result<(), Failure> {
    let trace = SuccinctTrace::new(&subject.patterns, &subject.text)?;
    let states = trace.fail.len();
    let is_pattern = |state: usize| trace.reported[state].first() == Some(&state);
    let mut graph =
        Graph::new("The trie, numbered in the order of the reversed prefixes", states, is_pattern);
    let mut parents = vec![None; states];
    for (symbol, first, bits) in &trace.next {
        for (to, from) in (*first..).zip((0..states).filter(|&from| bits[from])) {
            graph.arc(from, subject.symbol(*symbol), to);
            parents[to] = Some((from, *symbol));
        }
    }
    let prefix = |state: usize| {
        let backwards = std::iter::successors(parents[state], |&(from, _)| parents[from]);
        let mut symbols: Vec<_> = backwards.map(|(_, symbol)| symbol).collect();
        symbols.reverse();
        subject.word(&symbols)
    };
    let title =
        "next: 1 where a symbol leads on; to its first target, plus the ones before the state";
    let mut next =
        Table { symbols: (0..states).map(prefix).collect(), ..Table::new(title, 0..states) };
    next.columns.push("first".into());
    for (symbol, first, bits) in &trace.next {
        next.row(subject.symbol(*symbol), bits.iter().map(|&bit| usize::from(bit)).chain([*first]));
    }
    let report = |state: usize| trace.reported[state].iter().copied().find(|&to| to != state);
    let links: Vec<_> = (0..states).map(|state| [trace.fail[state], report(state)]).collect();
    let links = link(&mut graph, (0..states).map(prefix), &links);
    let patterns: Vec<_> = (0..states).filter(|&state| is_pattern(state)).collect();
    let tables = [
        next,
        parentheses(
            "fail, with each state inside the one that it fails to",
            (0..states).zip(trace.openings.iter().copied()),
        ),
        parentheses(
            "report, with each pattern inside the longest that it ends with",
            patterns
                .iter()
                .enumerate()
                .map(|(rank, &state)| (state, 2 * rank + 1 - trace.reported[state].len())),
        ),
        links,
    ];
    out.tables.extend(tables);
    search(&trace, &graph, subject, out);
    out.graphs.push(graph);
    Ok(())
}

/// A tree, from each of its states and the place at which that state's parenthesis opens.
fn parentheses(title: &str, openings: impl Iterator<Item = (usize, usize)> + Clone) -> Table {
    let mut opened = vec![None; 2 * openings.clone().count()];
    openings.for_each(|(state, at)| opened[at] = Some(state));
    let tree: Vec<_> = opened.iter().map(|state| if state.is_some() { "(" } else { ")" }).collect();
    let mut table = Table::new(format!("{title}: {}", tree.concat()), 0..0);
    table.row("tree", tree);
    table.row("state", opened);
    table
}

fn search(trace: &SuccinctTrace, graph: &Graph, subject: &Subject, out: &mut Explanation) {
    let (next, fail, mut from) = (0, 1, 0);
    for &(at, consumes, to) in &trace.moves {
        let step = out.step(format!("Read {}.", subject.at(at)));
        step.reads(at..at + 1).states.push(to);
        step.arcs.extend(graph.between(from, to));
        match trace.next.iter().position(|edges| edges.0 == subject.text[at]) {
            None => step.adds("No pattern holds it: go to state 0."),
            Some(row) if consumes && to != 0 => {
                let first = trace.next[row].1;
                step.lights([[next, row, trace.fail.len()], [next, row, from]]);
                step.adds(format!(
                    "Bit {from} is 1, of rank {0}: go to state {first} + {0} = {to}.",
                    to - first
                ))
            }
            Some(row) if consumes => {
                step.lights([[next, row, from]]).adds("Bit 0 is 0: stay in state 0.")
            }
            Some(row) => {
                step.lights([
                    [next, row, from],
                    [fail, 0, trace.openings[from]],
                    [fail, 0, trace.openings[to]],
                ]);
                step.adds(format!(
                    "Bit {from} is 0: fall back to the enclosing parenthesis, state {to}."
                ))
            }
        };
        for found in trace.found.iter().filter(|found| consumes && found.end() == at + 1) {
            let pattern = &subject.patterns[found.id()];
            let step = out.step(format!("Found {} at {}.", subject.word(pattern), found.start()));
            step.states.push(to);
            step.found.push(Occurrence::exact(found.id(), found.start(), pattern.len()));
        }
        from = to;
    }
    out.counts.insert("transitions", trace.moves.len());
}
