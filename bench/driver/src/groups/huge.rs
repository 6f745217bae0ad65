//! Huge dictionaries: the compact form, Rabin-Karp, saved files, and how builds grow with the list.

use std::fs;

use anyhow::{Result, ensure};
use bench_job::Job;
use furet::Searcher;

use super::commands::row;
use super::dictionary::{DFA, NFA};
use super::{Group, Row};
use crate::command::{Tool, run_once};
use crate::corpus;
use crate::library::Library::{self, Furet};
use crate::library::Race;
use crate::report::{Figure, Line, Unit};
use crate::settings::corpus_folder;

const SUCCINCT: &str = "aho-corasick-succinct";
const RABIN_KARP: &str = "rabin-karp-set";
const CLASSIC: &str = "double-array";

pub fn forms() -> Group {
    let rows = [
        scans("reads-100k", "dna", &[DFA, NFA]),
        scans("kmers-1m", "dna", &[NFA]),
        scans("words-all", "bible", &[DFA, NFA]),
        scans("words-10k", "english", &[DFA, NFA]),
    ];
    Group::new("Huge dictionaries: the compact form and Rabin-Karp", rows)
}

fn scans(list: &'static str, text: &'static str, peers: &'static [Library]) -> Row {
    Row::new(format!("compact/{list}"), move |name, settings| {
        let job =
            Job { patterns: corpus::list(list)?, text: corpus::text(text)?, ..Job::default() };
        let race =
            Race::run(&job, &[&[Furet(SUCCINCT), Furet(RABIN_KARP)], peers].concat(), settings)?;
        let saved = Searcher::builder().compact(true).build(&job.patterns)?.to_bytes()?;
        let size = vec![Figure::new("compact file", saved.len() as f64 / 1e6)];
        Ok(vec![race.scans(name), unopposed(name, Unit::Megabytes, size)])
    })
}

pub fn opening() -> Group {
    let rows = [
        ("default", "kmers-1m.dict", String::new()),
        ("compact", "kmers-1m.compact", format!("--algorithm {SUCCINCT} ")),
    ];
    let rows = rows.map(|(form, file, engine)| {
        let tools = [
            Tool::new("--dict", format!("furet find --dict derived/{file} derived/one-line.txt")),
            Tool::new(
                "furet -f",
                format!("furet find {engine}-f kmers-1m.txt derived/one-line.txt"),
            ),
        ];
        row(&format!("open/{form}"), tools.map(|tool| tool.patience(60)))
    });
    Group::new("Opening a saved million 31-mers and searching one line, against building", rows)
}

pub fn threads() -> Group {
    let on_words =
        |engine| (engine, format!("--algorithm {engine} -f words-10k.txt derived/english-x10.txt"));
    let on_reads = ("compact-reads", "--dict derived/reads-100k.compact dna.txt".to_owned());
    let searches = [CLASSIC, SUCCINCT, RABIN_KARP].map(on_words).into_iter().chain([on_reads]);
    let rows = searches.map(|(name, search)| {
        let tools = [("-j 2", 2), ("furet -j 1", 1)].map(|(label, threads)| {
            Tool::new(label, format!("furet find -c -j {threads} {search}")).patience(60)
        });
        row(&format!("efficiency/{name}"), tools)
    });
    Group::new("Two threads against one, for each dictionary engine", rows)
}

pub fn growth() -> Group {
    let builds = ["10k", "100k", "1m", "10m"]
        .map(|size| Row::new(format!("growth/build-{size}"), move |name, _| builds(name, size)));
    let saved = ["1m", "10m"]
        .map(|size| Row::new(format!("growth/saved-{size}"), move |name, _| saved(name, size)));
    Group::new(
        "Lists of 31-mers: whole commands and their peak memory",
        builds.into_iter().chain(saved),
    )
}

fn unopposed(name: &str, unit: Unit, figures: Vec<Figure>) -> Line {
    Line::new(name, unit, figures, Vec::new())
}

fn builds(name: &str, size: &str) -> Result<Vec<Line>> {
    let (mut times, mut peaks) = (Vec::new(), Vec::new());
    for engine in ["default", CLASSIC, SUCCINCT, RABIN_KARP] {
        let forced =
            if engine == "default" { String::new() } else { format!("--algorithm {engine} ") };
        let run =
            run_once(&format!("find -c {forced}-f derived/mers-{size}.txt derived/one-line.txt"))?;
        times.push(Figure::new(engine, run.milliseconds));
        peaks.push(Figure::new(engine, run.peak_megabytes));
    }
    Ok(vec![unopposed(name, Unit::Milliseconds, times), unopposed(name, Unit::Megabytes, peaks)])
}

/// Compiles each form, then searches dna.txt with it.
fn saved(name: &str, size: &str) -> Result<Vec<Line>> {
    let (mut cells, mut counts) = ([const { Vec::new() }; 4], Vec::new());
    for (form, flag) in [("default", ""), (SUCCINCT, " --compact")] {
        let compile =
            run_once(&format!("compile -f derived/mers-{size}.txt -o growth.dict{flag}"))?;
        let search = run_once("find -c --dict growth.dict dna.txt")?;
        let path = corpus_folder()?.join("growth.dict");
        let megabytes = fs::metadata(&path)?.len() as f64 / 1e6;
        fs::remove_file(path)?;
        let values = [compile.milliseconds, search.milliseconds, compile.peak_megabytes, megabytes];
        for (cells, value) in cells.iter_mut().zip(values) {
            cells.push(Figure::new(form, value));
        }
        counts.push(search.found);
    }
    ensure!(counts[0] == counts[1], "the two forms count differently");
    let titles = [
        ("compile", Unit::Milliseconds),
        ("search", Unit::Milliseconds),
        ("compile", Unit::Megabytes),
        ("file", Unit::Megabytes),
    ];
    let lines = titles.into_iter().zip(cells);
    Ok(lines
        .map(|((title, unit), cells)| unopposed(&format!("{name}/{title}"), unit, cells))
        .collect())
}
