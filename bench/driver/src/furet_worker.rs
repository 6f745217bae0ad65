//! The worker that times furet's library: this program again, started with [`FLAG`].

use std::hint::black_box;

use anyhow::{Result, bail};
use bench_job::{Job, Syntax};
use furet::compare::{self, Metric};
use furet::{Alphabet, Index, IndexKind, Searcher, Select, Strands};

pub const FLAG: &str = "--worker";

pub fn serve(method: &str) -> Result<()> {
    let job = Job::read_from(&mut std::io::stdin())?;
    let build = |patterns: &[Vec<u8>]| match patterns {
        _ if job.max_errors > 0 => Ok(Searcher::builder()
            .max_errors(job.max_errors)
            .select(Select::All)
            .alphabet(Alphabet::Dna)
            .strands(Strands::Plus)
            .build(patterns)?),
        _ if job.syntax != Syntax::Literal => {
            Ok(Searcher::builder().regex(true).build(patterns)?)
        }
        [pattern] => Ok(Searcher::new(pattern)?),
        _ => Ok(Searcher::builder().build(patterns)?),
    };
    match method {
        "count" => job.serve(build, Searcher::plan, |searcher, text| searcher.count(text)),
        "find_iter" => job.serve(build, Searcher::plan, visit_starts),
        "is_match" => {
            job.serve(build, Searcher::plan, |searcher, text| searcher.is_match(text).into())
        }
        "sa count" | "sa locate" | "fm count" | "fm locate" => serve_index(&job, method),
        "distance" => serve_pairs(&job, compare::levenshtein),
        "script" => serve_pairs(&job, |a, b| {
            compare::script(a, b, Metric::Levenshtein).expect("it never fails").edits.len()
        }),
        "lcs_length" => serve_pairs(&job, compare::lcs_length),
        _ if furet::algorithms().any(|(name, _)| name == method) => {
            let forced =
                |patterns: &[_]| Ok(Searcher::builder().algorithm(method).build(patterns)?);
            job.serve(forced, Searcher::plan, visit_starts)
        }
        _ => bail!("furet has no method {method:?}"),
    }
}

/// Each sample starts from the bare patterns, as a peer's does.
fn serve_index(job: &Job, method: &str) -> Result<()> {
    let kind = if method.starts_with("fm") { IndexKind::Fm } else { IndexKind::SuffixArray };
    let query = |index: &Index, patterns: &[Vec<u8>]| {
        let searcher = index.searcher().build(patterns).expect("literals");
        let found = match method.ends_with("count") {
            true => index.count(&searcher),
            false => index.find(&searcher).map(|matches| black_box(matches).len()),
        };
        found.expect("a sound index")
    };
    job.serve_index(|text| Ok(Index::builder().kind(kind).build(text)?), Index::size, query)
}

/// Sums the answers for the job's patterns, taken two by two.
fn serve_pairs(job: &Job, answer: impl Fn(&[u8], &[u8]) -> usize) -> Result<()> {
    let total = |_: &mut (), _: &[u8]| {
        black_box(&job.patterns).chunks_exact(2).map(|pair| answer(&pair[0], &pair[1])).sum()
    };
    job.serve(|_| Ok(()), |_| String::new(), total)
}

/// A plain loop, so that no shortcut for `count` or `fold` can skip making the matches.
fn visit_starts(searcher: &mut Searcher, text: &[u8]) -> usize {
    let (mut count, mut starts) = (0, 0);
    for found in searcher.find_iter(text) {
        count += 1;
        starts ^= found.start();
    }
    black_box(starts);
    count
}
