//! The FM-index: the Burrows-Wheeler transform, the backward search, and the walks that locate.

use std::collections::BTreeSet;
use std::ops::Range;

use furet::unstable::trace::FmTrace;
use serde_json::json;

use super::model::{Explanation, Occurrence, Table, counted, listed};
use super::subject::Subject;

/// The ranks of the two tables, and the columns of the first.
const ROWS: usize = 0;
const FIRST_ROWS: usize = 1;
const LAST: usize = 0;
const LF: usize = 1;
const SAMPLE: usize = 2;
const SUFFIX: usize = 3;

pub fn explain(subject: &Subject, out: &mut Explanation) {
    let (text, index, end) = (&subject.text, FmTrace::new(&subject.text), subject.end_marker());
    let starts = index.starts();
    let before = |row: usize| starts[row].checked_sub(1).map(|at| text[at]);
    let back = |row: usize| {
        before(row)
            .and_then(|symbol| index.prepend(symbol, &(row..row)))
            .map_or(0, |rows| rows.start)
    };
    let title = "The suffixes in order. Only L, the symbol before each, and the samples are stored; LF is the row of the suffix one longer";
    let mut rows = Table::new(title, ["L", "LF", "sample", "suffix"]);
    for (row, &start) in starts.iter().enumerate() {
        let last = before(row).map_or(end.into(), |symbol| subject.symbol(symbol));
        let suffix = subject.symbols(&text[start..]).concat() + end;
        rows.row(
            row,
            [
                json!(last),
                json!(back(row)),
                json!(index.is_sampled(row).then_some(start)),
                json!(suffix),
            ],
        );
    }
    let alphabet = Vec::from_iter(BTreeSet::from_iter(text.iter().copied()));
    let mut first_rows =
        Table::new("C: the first row that starts with each symbol", subject.symbols(&alphabet));
    first_rows.row(
        "C",
        alphabet.iter().map(|&symbol| index.prepend(symbol, &(0..0)).map(|rows| rows.start)),
    );
    out.tables.extend([rows, first_rows]);

    let Some(pattern) = subject.patterns.first() else { return };
    for row in count(&index, &alphabet, subject, out) {
        let walk: Vec<_> =
            std::iter::successors(Some(row), |&row| (!index.is_sampled(row)).then(|| back(row)))
                .collect();
        let (sampled, steps) = (walk[walk.len() - 1], walk.len() - 1);
        let step = out.step(format!(
            "Locate row {row}: LF goes through {} to the sample {}, in {}, so it starts at {}.",
            listed(&walk),
            starts[sampled],
            counted(steps, "step"),
            starts[row],
        ));
        step.lights(walk[..steps].iter().map(|&row| [ROWS, row, LF]))
            .lights([[ROWS, sampled, SAMPLE]]);
        step.found.push(Occurrence::exact(0, starts[row], pattern.len()));
    }
}

/// The backward search, and the rows that it ends with.
fn count(
    index: &FmTrace,
    alphabet: &[u8],
    subject: &Subject,
    out: &mut Explanation,
) -> Range<usize> {
    let (pattern, mut rows) = (subject.pattern(), 0..subject.text.len() + 1);
    for (at, &symbol) in pattern.iter().enumerate().rev() {
        let (name, word) = (subject.symbol(symbol), subject.word(&pattern[at..]));
        let Some((first, next)) = index.prepend(symbol, &(0..0)).zip(index.prepend(symbol, &rows))
        else {
            out.step(format!("The text has no {name}, so the pattern does not occur."));
            return 0..0;
        };
        let first = first.start;
        let step = out.step(format!(
            "Prepend {name} to rows {rows:?}. L holds it {} above row {} and {} above row {}. From C = {first}, {word} has rows {next:?}: {}.",
            counted(next.start - first, "time"), rows.start, counted(next.end - first, "time"), rows.end, counted(next.len(), "occurrence"),
        ));
        step.lights([[FIRST_ROWS, 0, alphabet.partition_point(|&other| other < symbol)]]);
        step.lights(rows.map(|row| [ROWS, row, LAST]))
            .lights(next.clone().map(|row| [ROWS, row, SUFFIX]));
        rows = next;
        if rows.is_empty() {
            break;
        }
    }
    rows
}
