//! The worker that times one peer library: `bench-peers PEER`, or `bench-peers --about`.

mod expressions;
mod hyperscan;
mod indexes;

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind, packed};
use anyhow::{Context, Result, anyhow, bail};
use bench_job::{Job, Syntax};
use daachorse::DoubleArrayAhoCorasick;
use hyperscan::Hyperscan;
use memchr::memmem::Finder;
use sassy::profiles::{Dna, Iupac, Profile};
use stringzilla::sz;

fn main() -> Result<()> {
    let peer = std::env::args().nth(1).unwrap_or_default();
    if peer == "--about" {
        println!("Hyperscan: {}", Hyperscan::new(&[b"probe".to_vec()], Syntax::Literal)?.info());
        println!("StringZilla: {}", sz::capabilities().as_str());
        return Ok(());
    }
    let job = Job::read_from(&mut std::io::stdin())?;
    match peer.as_str() {
        "memchr" => serve(&job, finder, |finder, text| overlapping(text, |rest| finder.find(rest))),
        "memchr is_match" => serve(&job, finder, |finder, text| finder.find(text).is_some().into()),
        "StringZilla" => serve(
            &job,
            |patterns| Ok(patterns[0].clone()),
            |pattern, text| overlapping(text, |rest| sz::find(rest, &*pattern)),
        ),
        "Hyperscan" => {
            serve(&job, |patterns| Hyperscan::new(patterns, job.syntax), Hyperscan::count)
        }
        "regex-automata" => expressions::leftmost_first(&job),
        "leftmost-longest" => expressions::leftmost_longest(&job),
        "aho-corasick" => aho_corasick_leftmost(&job),
        "aho-corasick Teddy" => teddy(&job),
        "aho-corasick DFA" => aho_corasick(&job, AhoCorasickKind::DFA),
        "aho-corasick NFA" => aho_corasick(&job, AhoCorasickKind::ContiguousNFA),
        "daachorse" => serve(
            &job,
            |patterns| DoubleArrayAhoCorasick::<u32>::new(patterns).map_err(|e| anyhow!("{e}")),
            |automaton, text| automaton.find_overlapping_iter(text).count(),
        ),
        "sassy DNA" => sassy_one_by_one::<Dna>(&job),
        "sassy IUPAC" => sassy_one_by_one::<Iupac>(&job),
        "sassy tiled" => sassy_tiled(&job),
        "libsais" => indexes::libsais(&job),
        "genedex count" | "genedex locate" => indexes::genedex(&job, peer.ends_with("locate")),
        _ => bail!("no peer is named {peer:?}"),
    }
}

fn serve<S>(
    job: &Job,
    build: impl Fn(&[Vec<u8>]) -> Result<S>,
    count: impl Fn(&mut S, &[u8]) -> usize,
) -> Result<()> {
    job.serve(build, |_| String::new(), count)
}

fn finder(patterns: &[Vec<u8>]) -> Result<Finder<'static>> {
    Ok(Finder::new(&patterns[0]).into_owned())
}

/// Counts overlapping occurrences with a search that only gives the first.
fn overlapping(mut text: &[u8], find: impl Fn(&[u8]) -> Option<usize>) -> usize {
    let mut count = 0;
    while let Some(start) = find(text) {
        count += 1;
        text = &text[start + 1..];
    }
    count
}

fn aho_corasick(job: &Job, kind: AhoCorasickKind) -> Result<()> {
    serve(
        job,
        |patterns| Ok(AhoCorasick::builder().kind(Some(kind)).build(patterns)?),
        |automaton, text| automaton.find_overlapping_iter(text).count(),
    )
}

/// aho-corasick uses its vector filters only for leftmost matches. Searching again past each start
/// finds every occurrence, if no pattern is a prefix of another.
fn aho_corasick_leftmost(job: &Job) -> Result<()> {
    serve(
        job,
        |patterns| {
            Ok(AhoCorasick::builder().match_kind(MatchKind::LeftmostFirst).build(patterns)?)
        },
        |automaton, text| overlapping(text, |rest| automaton.find(rest).map(|found| found.start())),
    )
}

/// One of those filters, Teddy, which aho-corasick does not always choose when it is the fastest.
fn teddy(job: &Job) -> Result<()> {
    serve(
        job,
        |patterns| packed::Searcher::new(patterns).context("Teddy refuses this list"),
        |teddy, text| overlapping(text, |rest| teddy.find(rest).map(|found| found.start())),
    )
}

/// Without tracebacks, which counting ends does not need.
fn sassy_searcher<P: Profile>() -> sassy::Searcher<P> {
    sassy::Searcher::new_fwd().without_trace()
}

fn sassy_one_by_one<P: Profile>(job: &Job) -> Result<()> {
    let k = job.max_errors as usize;
    serve(
        job,
        |patterns| Ok((sassy_searcher::<P>(), patterns.to_vec())),
        |(searcher, patterns), text| {
            patterns.iter().map(|pattern| searcher.search_all(pattern, text, k).len()).sum()
        },
    )
}

/// sassy's engine for many patterns of one length, with a pattern in each vector lane.
fn sassy_tiled(job: &Job) -> Result<()> {
    let k = job.max_errors as usize;
    serve(
        job,
        |patterns| {
            let searcher = sassy_searcher::<Iupac>();
            Ok((searcher.encode_patterns(patterns), searcher))
        },
        |(encoded, searcher), text| searcher.search_all_encoded_patterns(encoded, text, k).len(),
    )
}
