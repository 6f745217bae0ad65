//! The worker that times furet's library: this program again, started with [`FLAG`].

use std::hint::black_box;

use anyhow::{Result, bail};
use bench_job::Job;
use furet::Searcher;

pub const FLAG: &str = "--worker";

pub fn serve(method: &str) -> Result<()> {
    let job = Job::read_from(&mut std::io::stdin())?;
    let build = |patterns: &[Vec<u8>]| match patterns {
        [pattern] => Ok(Searcher::new(pattern)?),
        _ => Ok(Searcher::builder().build(patterns)?),
    };
    match method {
        "count" => job.serve(build, Searcher::plan, |searcher, text| searcher.count(text)),
        "find_iter" => job.serve(build, Searcher::plan, visit_starts),
        "is_match" => {
            job.serve(build, Searcher::plan, |searcher, text| searcher.is_match(text).into())
        }
        _ => bail!("furet has no method {method:?}"),
    }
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
