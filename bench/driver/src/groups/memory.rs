//! The peak memory of whole commands, which must not grow with the text.

use super::{Group, Row};
use crate::command;
use crate::report::{Figure, Line, Unit};

pub fn group() -> Group {
    let rows = [
        ("10k-words-in-400-mb", "find -c -f words-10k.txt derived/english-x10.txt"),
        ("one-line-of-482-mb", "find GAATTCGAATTC derived/dna-x10.txt"),
        ("gzipped-reads", "find GAATTC workloads/reads.fq.gz"),
        ("tree-of-10k-files", "grep --git-ignore Shakespeare derived/repository"),
        ("7-million-rows-of-350k-words", "find -f words-all.txt bible.txt"),
        ("83-expressions-in-a-log", "find -cE -f workloads/secrets.access.re workloads/access.log"),
    ];
    let rows = rows.map(|(name, arguments)| {
        Row::new(format!("memory/{name}"), move |name, _| {
            let peak = Figure::new("peak", command::run_once(arguments)?.peak_megabytes);
            Ok(vec![Line::new(name, Unit::Megabytes, vec![peak], Vec::new())])
        })
    });
    Group::new("Peak memory", rows)
}
