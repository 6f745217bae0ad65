//! The file that `--tsv` keeps: comments that name the machine, a header, and one record for each of
//! furet's figures.
//!
//! A run replaces the records of the rows that it measures and keeps the others, so one file can be
//! filled by several runs, even at the same time.

use std::fs::File;
use std::io::{Read, Seek, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::report::{Figure, Line, Unit, three_digits};

const HEADER: &str = "row\tmethod\tunit\tfound\tfuret\tpeer\tpeer_figure\tratio\tall_peers";

/// Puts `lines` in the place of the records of `row`. `rows` are the names of all rows, in order.
pub fn update(
    path: &Path,
    heading: &str,
    rows: &[String],
    row: &str,
    lines: &[Line],
) -> Result<()> {
    let opened = File::options().read(true).write(true).create(true).truncate(false).open(path);
    let mut file = opened.with_context(|| path.display().to_string())?;
    file.lock()?;
    let mut old = String::new();
    file.read_to_string(&mut old)?;
    ensure!(
        old.is_empty() || old.lines().next() == heading.lines().next(),
        "{}: holds the figures of another machine or kind of run; remove it first",
        path.display()
    );

    let position = |record: &str| {
        let is_of = |row: &String| {
            record.strip_prefix(row).is_some_and(|rest| rest.starts_with(['\t', '/']))
        };
        rows.iter().position(is_of)
    };
    let kept = records(&old).filter(|record| position(record).is_some_and(|at| rows[at] != row));
    let mut records: Vec<_> = kept.map(str::to_owned).collect();
    records
        .extend(lines.iter().flat_map(|line| line.furet.iter().map(|figure| record(line, figure))));
    records.sort_by_cached_key(|record| position(record));

    let mut new = String::new();
    for line in heading.lines().filter(|line| !line.is_empty()) {
        new += &format!("# {}\n", &line[2..]);
    }
    for record in [HEADER].into_iter().chain(records.iter().map(String::as_str)) {
        new += &format!("{record}\n");
    }
    file.set_len(0)?;
    file.rewind()?;
    Ok(file.write_all(new.as_bytes())?)
}

fn records(content: &str) -> impl Iterator<Item = &str> {
    content.lines().filter(|line| !line.starts_with('#') && *line != HEADER)
}

fn record(line: &Line, figure: &Figure) -> String {
    let number = |number: Option<f64>| number.map(three_digits).unwrap_or_default();
    let best = line.best_peer();
    let all: Vec<_> =
        line.peers.iter().map(|peer| format!("{} {}", peer.name, peer.cell())).collect();
    let fields: [&str; _] = [
        &line.name,
        figure.name,
        line.unit.symbol(),
        &line.count.map(|count| count.to_string()).unwrap_or_default(),
        &three_digits(figure.value),
        best.map_or("", |peer| peer.name),
        &number(best.map(|peer| peer.value)),
        &number(line.ratio(figure.name)),
        &all.join("; "),
    ];
    fields.join("\t")
}

/// One of furet's figures, read back from a file.
pub struct Record {
    pub row: String,
    pub method: String,
    pub unit: Unit,
    pub found: Option<usize>,
    pub value: f64,
}

pub fn read(path: &Path) -> Result<Vec<Record>> {
    let content = std::fs::read_to_string(path).with_context(|| path.display().to_string())?;
    let parse = |record: &str| {
        let [row, method, unit, found, value, ..] = record.split('\t').collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let unit = Unit::ALL.into_iter().find(|known| known.symbol() == unit)?;
        let (row, method) = (row.to_owned(), method.to_owned());
        Some(Record { row, method, unit, found: found.parse().ok(), value: value.parse().ok()? })
    };
    records(&content)
        .map(|record| parse(record).with_context(|| format!("bad record {record:?}")))
        .collect()
}
