//! Inputs on which a filter passes everywhere and each check is long.
//!
//! The patterns grow with the text, or a cost of n times m would look linear. So linear time
//! keeps a ratio near 1, and quadratic time falls to 0.1.

use anyhow::{Result, ensure};
use bench_job::Job;

use super::{Group, Row};
use crate::corpus::Patterns;
use crate::library::{COUNT, FIND_ITER, Race};
use crate::report::{Figure, Line, Unit};
use crate::settings::Settings;

const SMALL_TEXT: usize = 1_000_000;
const TEXT_BYTES_PER_PATTERN_BYTE: usize = 1_000;
const LIST_LEN: usize = 100;

pub fn group() -> Group {
    let rows = [
        row("run", |m| vec![run(m)]),
        row("run-b-run", |m| vec![[run(m), b"b".to_vec(), run(m)].concat()]),
        row("shared-prefix", |m| list(|tag| [run(m), tag].concat())),
        row("shared-suffix", |m| list(|tag| [tag, run(m)].concat())),
        row("shared-ends", |m| list(|tag| [run(m), tag, run(m)].concat())),
        row("two-runs", |m| vec![run(m), run(2 * m)]),
    ];
    Group::new("Worst cases in a run of n = 1,000,000 `a`, m = n / 1,000, build included", rows)
}

fn run(length: usize) -> Vec<u8> {
    vec![b'a'; length]
}

fn list(pattern: impl Fn(Vec<u8>) -> Vec<u8>) -> Patterns {
    (0..LIST_LEN).map(|rank| pattern(format!("{rank:02}").into_bytes())).collect()
}

fn row(name: &str, patterns: fn(usize) -> Patterns) -> Row {
    Row::new(format!("worst/{name}"), move |name, settings| {
        let (small, _) = slower_method(patterns, SMALL_TEXT, settings)?;
        let (large, count) = slower_method(patterns, 10 * SMALL_TEXT, settings)?;
        let (large, small) = (Figure::new("at 10n", large), Figure::new("furet at n", small));
        let line = Line::new(name, Unit::MegabytesPerSecond, vec![large], vec![small]);
        Ok(vec![Line { count: Some(count), ..line }])
    })
}

/// The MB/s of the slower of `count` and `find_iter`, and the count.
fn slower_method(
    patterns: fn(usize) -> Patterns,
    text_len: usize,
    settings: &Settings,
) -> Result<(f64, usize)> {
    let patterns = patterns(text_len / TEXT_BYTES_PER_PATTERN_BYTE);
    let runs = patterns.iter().filter(|pattern| pattern.iter().all(|&byte| byte == b'a'));
    let expected: usize = runs.map(|pattern| text_len - pattern.len() + 1).sum();
    let job = Job { patterns, text: run(text_len), ..Job::default() };
    let Race { timings, count, .. } = Race::run(&job, &[COUNT, FIND_ITER], settings)?;
    ensure!(count == expected, "furet counts {count} of {expected}");
    let seconds = timings.iter().map(|timing| timing.build_seconds + timing.scan_seconds);
    Ok((text_len as f64 / seconds.fold(0.0, f64::max) / 1e6, count))
}
