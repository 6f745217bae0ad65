//! Indexes: the build, counting and locating a list, the size; and a text ten times as long.

use std::time::Instant;

use anyhow::{Result, ensure};
use bench_job::Job;
use furet::Index;

use super::{Group, Row};
use crate::command::{self, Tool};
use crate::library::Library::{Furet, Peer};
use crate::library::{Race, Timing};
use crate::report::{Figure, Line, Unit};
use crate::settings::{Settings, corpus_folder};
use crate::{corpus, derived};

const KINDS: [&str; 2] = ["sa", "fm"];

pub fn group() -> Group {
    let rows = [
        Row::new("index/dna-build".into(), dna_builds),
        Row::new("index/dna-queries".into(), dna_queries),
        Row::new("index/english".into(), english),
    ];
    Group::new("Indexes: the build, a list counted and located, the size", rows)
}

/// What is read from a worker's timing.
#[derive(Clone, Copy)]
enum Measure {
    Build,
    Queries,
    Size,
    /// The memory that the build takes beside the caller's text.
    Peak,
}

/// A line's name, what it measures, furet's worker, and the peer's.
type Pairing = (&'static str, Measure, &'static str, &'static str);

fn lines(row: &str, job: &Job, pairings: &[Pairing], settings: &Settings) -> Result<Vec<Line>> {
    let mut workers = Vec::new();
    for name in pairings.iter().flat_map(|pairing| [pairing.2, pairing.3]) {
        if !workers.contains(&name) {
            workers.push(name);
        }
    }
    let is_furet = |name: &str| KINDS.iter().any(|kind| name.starts_with(kind));
    let library = |name| if is_furet(name) { Furet(name) } else { Peer(name) };
    let libraries = Vec::from_iter(workers.into_iter().map(library));
    // A worker builds once, and in a virtual machine it may wait seconds for fresh pages.
    let times_builds = pairings.iter().any(|pairing| matches!(pairing.1, Measure::Build));
    let races = (0..if times_builds && !bench_job::is_quick() { 3 } else { 1 })
        .map(|_| Race::run(job, &libraries, settings));
    let races = races.collect::<Result<Vec<_>>>()?;
    let per_symbol = |timing: &Timing, field| {
        let bytes = timing.description.split(' ').nth(field).and_then(|bytes| bytes.parse().ok());
        bytes.unwrap_or(f64::NAN) / job.text.len() as f64
    };
    let line = |&(name, measure, furet, peer): &Pairing| {
        let value = |timing: &Timing| match measure {
            Measure::Build => timing.build_seconds * 1e3,
            Measure::Queries => timing.scan_seconds * 1e3,
            Measure::Size => per_symbol(timing, 0),
            Measure::Peak => per_symbol(timing, 1),
        };
        let figures = |worker: &str, title| {
            let timings = races.iter().flat_map(|race| &race.timings);
            let best = timings.filter(|timing| timing.name == worker).map(value).reduce(f64::min);
            Vec::from_iter(best.map(|best| Figure::new(title, best)))
        };
        let unit = match measure {
            Measure::Build | Measure::Queries => Unit::Milliseconds,
            Measure::Size | Measure::Peak => Unit::BytesPerSymbol,
        };
        let peers = figures(peer, peer.split(' ').next().unwrap_or(peer));
        let line = Line::new(&format!("{row}/{name}"), unit, figures(furet, "index"), peers);
        Line { count: matches!(measure, Measure::Queries).then_some(races[0].count), ..line }
    };
    Ok(pairings.iter().map(line).collect())
}

fn dna() -> Result<Job> {
    // genedex knows no IUPAC code but N, and searches for none.
    let is_base = |byte: &u8| b"ACGT".contains(byte);
    let (mut text, mut patterns) = (corpus::text("dna")?, corpus::list("kmers-1m")?);
    text.iter_mut().filter(|byte| !is_base(byte)).for_each(|code| *code = b'N');
    patterns.retain(|pattern| pattern.iter().all(is_base));
    Ok(Job { text, patterns, ..Job::default() })
}

fn dna_builds(row: &str, settings: &Settings) -> Result<Vec<Line>> {
    use Measure::*;
    let pairings = [
        ("sa", Build, "sa count", "libsais"),
        ("fm", Build, "fm count", "genedex count"),
        ("sa-size", Size, "sa count", "libsais"),
        ("sa-peak", Peak, "sa count", "libsais"),
        ("fm-size", Size, "fm count", "genedex count"),
        ("fm-peak", Peak, "fm count", "genedex count"),
    ];
    // A few queries show that what was built is right.
    let mut job = dna()?;
    job.patterns.truncate(1000);
    lines(row, &job, &pairings, settings)
}

fn dna_queries(row: &str, settings: &Settings) -> Result<Vec<Line>> {
    let pairings = [
        ("sa-count", Measure::Queries, "sa count", "genedex count"),
        ("sa-locate", Measure::Queries, "sa locate", "genedex locate"),
        ("fm-count", Measure::Queries, "fm count", "genedex count"),
        ("fm-locate", Measure::Queries, "fm locate", "genedex locate"),
    ];
    lines(row, &dna()?, &pairings, settings)
}

/// genedex is made for small alphabets, so the peer is libsais' array under plain bisection.
/// With so many rows, the FM-index chooses to scan its text.
fn english(row: &str, settings: &Settings) -> Result<Vec<Line>> {
    use Measure::*;
    let (text, patterns) = (corpus::text("english")?, corpus::list("words-100k")?);
    let pairings = [
        ("sa-build", Build, "sa locate", "libsais"),
        ("sa-locate", Queries, "sa locate", "libsais"),
        ("fm-build", Build, "fm locate", "libsais"),
        ("fm-locate", Queries, "fm locate", "libsais"),
        ("sa-size", Size, "sa locate", "libsais"),
        ("fm-size", Size, "fm locate", "libsais"),
        ("fm-peak", Peak, "fm locate", "libsais"),
    ];
    lines(row, &Job { text, patterns, ..Job::default() }, &pairings, settings)
}

/// The first run builds the saved indexes, 3.7 GB in all, which takes minutes.
pub fn ten_times() -> Group {
    let rows = KINDS.into_iter().flat_map(|kind| {
        [
            Row::new(format!("tenfold/{kind}-one-query"), move |name, settings| {
                let pattern = corpus::list("guides-100")?[0].escape_ascii().to_string();
                let text = "derived/dna-x10.txt";
                let tools = [
                    Tool::new(
                        "index",
                        format!("furet find {pattern} --index derived/dna-x10.{kind}"),
                    ),
                    Tool::new("scan", format!("furet find {pattern} {text}")),
                ];
                Ok(vec![command::race(name, &tools, settings)?])
            }),
            Row::new(format!("tenfold/{kind}-count"), move |name, _| growth(name, kind)),
        ]
    });
    Group::new("Indexes of a text ten times as long", rows)
}

/// Counts kmers-1m, on one thread, in the saved index of the long text and in that of dna.txt.
fn growth(name: &str, kind: &str) -> Result<Vec<Line>> {
    let patterns = corpus::list("kmers-1m")?;
    let best = |text: &str| {
        let path = format!("derived/{text}.{kind}");
        derived::make_if_derived(&path)?;
        let index = Index::load(corpus_folder()?.join(path))?;
        let (searcher, mut best, mut count) =
            (index.searcher().build(&patterns)?, f64::INFINITY, 0);
        for _ in 0..4 {
            let started = Instant::now();
            count = index.count(&searcher)?;
            best = best.min(started.elapsed().as_secs_f64() * 1e3);
        }
        anyhow::Ok((best, count))
    };
    let ((long, count), (short, fewer)) = (best("dna-x10")?, best("dna")?);
    ensure!(count >= fewer, "the long text holds the short one, yet gives {count} for {fewer}");
    let [long, short] = [("index", long), ("a tenth of the text", short)]
        .map(|(name, time)| vec![Figure::new(name, time)]);
    Ok(vec![Line { count: Some(count), ..Line::new(name, Unit::Milliseconds, long, short) }])
}
