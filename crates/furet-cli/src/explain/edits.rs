//! The tables of edit distances: for a search, and for two whole strings.

use furet::Costs;
use furet::compare::{self, Metric, Op};
use furet::unstable::trace::divisions;
use furet_classic::taught::{Edit, Factor, Sellers};
use furet_classic::{Event, Recorder};

use super::model::{Explanation, Occurrence, Table, listed};
use super::subject::Subject;
use crate::Failure;

/// Adds a table with a row for each prefix of the pattern and a column for each of the text.
fn add_table(title: &str, cells: &[Vec<u64>], subject: &Subject, out: &mut Explanation) -> usize {
    let mut table =
        Table { grows: true, ..Table::by_prefix(title, &subject.symbols(&subject.text)) };
    let names = ["ε".into()].into_iter().chain(subject.symbols(subject.pattern()));
    for (row, name) in names.enumerate() {
        table.row(name, cells.iter().map(|column| column[row]));
    }
    out.add(table)
}

fn fill_edges(table: usize, says: &str, subject: &Subject, out: &mut Explanation) {
    let top = (0..=subject.text.len()).map(|column| [table, 0, column]);
    out.step(says).lights(top.chain((1..=subject.pattern().len()).map(|row| [table, row, 0])));
}

/// The step that fills the cell after `index` of the pattern and `at` of the text.
fn fill_cell(
    table: usize,
    [index, at]: [usize; 2],
    cells: &[Vec<u64>],
    subject: &Subject,
    out: &mut Explanation,
) {
    let equal = subject.pattern()[index] == subject.text[at];
    let (diagonal, above, left) = (cells[at][index], cells[at + 1][index], cells[at][index + 1]);
    out.step(subject.comparison(index, at, equal))
        .adds(format!(
            "From {diagonal} on the diagonal, {above} above and {left} on the left: {}.",
            cells[at + 1][index + 1]
        ))
        .compares(index, at, equal)
        .lights([[table, index + 1, at + 1]]);
}

/// The cells that `script` goes through from `start` in the text, and its edits in words.
fn follow(
    table: usize,
    start: usize,
    script: &[Edit],
    subject: &Subject,
) -> (Vec<[usize; 3]>, String) {
    let (mut row, mut column, mut words) = (0, start, Vec::new());
    let mut path = vec![[table, row, column]];
    for &edit in script {
        let from = || subject.symbol(subject.pattern()[row]);
        let to = || subject.symbol(subject.text[column]);
        words.push(match edit {
            Edit::Keep => format!("keep {}", from()),
            Edit::Substitute => format!("replace {} by {}", from(), to()),
            Edit::Delete => format!("delete {}", from()),
            Edit::Insert => format!("insert {}", to()),
        });
        row += usize::from(edit != Edit::Insert);
        column += usize::from(edit != Edit::Delete);
        path.push([table, row, column]);
    }
    (path, listed(words))
}

pub fn sellers(subject: &Subject, costs: Costs, limit: Option<u32>, out: &mut Explanation) {
    let (costs, mut recorder) =
        ([costs.insert(), costs.delete(), costs.substitute()], Recorder::default());
    let sellers = Sellers::new(subject.pattern(), &subject.text, costs, &mut recorder);
    let cells: Vec<_> = sellers.columns().collect();
    let title = "The least cost of turning each prefix of the pattern into a factor that ends here";
    let table = add_table(title, &cells, subject, out);
    fill_edges(
        table,
        "A factor may start anywhere, so the first row is 0. The first column deletes.",
        subject,
        out,
    );
    for event in recorder.events {
        if let Event::Compare { text, pattern, .. } = event {
            fill_cell(table, [pattern, text], &cells, subject, out);
            *out.counts.entry("comparisons").or_default() += 1;
        }
    }
    let (kind, factors) = match limit {
        Some(limit) => ("Factor", sellers.within(limit.into()).collect()),
        None => ("The best factor is", vec![sellers.best()]),
    };
    for Factor { range, cost, script, .. } in
        factors.into_iter().filter(|factor| !factor.range.is_empty())
    {
        let (path, words) = follow(table, range.start, &script, subject);
        let factor = subject.word(&subject.text[range.clone()]);
        let step =
            out.step(format!("{kind} {factor}, at {range:?}, for a cost of {cost}: {words}."));
        step.lights(path).found.push(Occurrence {
            start: range.start,
            end: range.end,
            id: 0,
            cost,
        });
    }
}

/// Each cell is `measure` of two prefixes.
fn prefix_table(
    subject: &Subject,
    measure: impl Fn(&[u8], &[u8]) -> Result<u64, compare::Error>,
) -> Result<Vec<Vec<u64>>, compare::Error> {
    let (a, b) = (subject.pattern(), &subject.text);
    (0..=b.len())
        .map(|column| (0..=a.len()).map(|row| measure(&a[..row], &b[..column])).collect())
        .collect()
}

fn fill_all(table: usize, cells: &[Vec<u64>], subject: &Subject, out: &mut Explanation) {
    for index in 0..subject.pattern().len() {
        (0..subject.text.len()).for_each(|at| fill_cell(table, [index, at], cells, subject, out));
    }
}

/// A cheapest script for the whole of both strings, with the symbols that it keeps.
fn whole_script(subject: &Subject, metric: Metric) -> Result<(u64, Vec<Edit>), Failure> {
    let found = compare::script(subject.pattern(), &subject.text, metric)?;
    let (mut script, mut row) = (Vec::new(), 0);
    for edit in found.edits {
        script.extend((row..edit.a).map(|_| Edit::Keep));
        script.push(match edit.op {
            Op::Insert => Edit::Insert,
            Op::Delete => Edit::Delete,
            Op::Substitute => Edit::Substitute,
        });
        row = edit.a + usize::from(edit.op != Op::Insert);
    }
    script.extend((row..subject.pattern().len()).map(|_| Edit::Keep));
    Ok((found.distance, script))
}

fn conclude(
    table: usize,
    metric: Metric,
    subject: &Subject,
    out: &mut Explanation,
) -> Result<(), Failure> {
    let (distance, script) = whole_script(subject, metric)?;
    let (path, words) = follow(table, 0, &script, subject);
    out.step(format!("The distance is {distance}: {words}.")).lights(path);
    out.counts.insert("distance", distance as usize);
    Ok(())
}

const DISTANCES: &str = "The distance between each prefix of the pattern and each of the text";

pub fn wagner_fischer(
    subject: &Subject,
    costs: Costs,
    out: &mut Explanation,
) -> Result<(), Failure> {
    let metric = Metric::Weighted(costs);
    let cells = prefix_table(subject, |a, b| compare::distance(a, b, metric))?;
    let table = add_table(DISTANCES, &cells, subject, out);
    fill_edges(table, "The first row inserts, and the first column deletes.", subject, out);
    fill_all(table, &cells, subject, out);
    conclude(table, metric, subject, out)
}

pub fn lcs(subject: &Subject, out: &mut Explanation) -> Result<(), Failure> {
    let cells = prefix_table(subject, |a, b| Ok(compare::lcs_length(a, b) as u64))?;
    let table = add_table(
        "The length of a longest subsequence common to two prefixes",
        &cells,
        subject,
        out,
    );
    fill_edges(table, "The empty prefix has nothing in common with any other.", subject, out);
    fill_all(table, &cells, subject, out);
    conclude(table, Metric::Indel, subject, out)?;
    let common = compare::lcs(subject.pattern(), &subject.text);
    let last = out.steps.last_mut().expect("the conclusion");
    last.adds(format!(
        "What it keeps, {}, is a longest common subsequence.",
        subject.word(&common)
    ));
    out.counts.insert("length", common.len());
    Ok(())
}

pub fn hirschberg(subject: &Subject, out: &mut Explanation) -> Result<(), Failure> {
    let cells = prefix_table(subject, |a, b| compare::distance(a, b, Metric::Levenshtein))?;
    let table =
        add_table(&format!("{DISTANCES}; only a row at a time is ever kept"), &cells, subject, out);
    for division in divisions(subject.pattern(), &subject.text) {
        let ([a, b], [row, column], [before, after]) =
            (division.parts, division.at, division.costs);
        let (of_a, of_b) = (
            |part| subject.word(&subject.pattern()[part]),
            |part| subject.word(&subject.text[part]),
        );
        let says = format!(
            "Sweeps of {} and {} from both ends meet at ({row}, {column}): {} to {} costs {before}, and {} to {} costs {after}.",
            of_a(a.clone()),
            of_b(b.clone()),
            of_a(a.start..row),
            of_b(b.start..column),
            of_a(row..a.end),
            of_b(column..b.end),
        );
        out.step(says).reads(b).lights([[table, row, column]]);
    }
    conclude(table, Metric::Levenshtein, subject, out)
}
