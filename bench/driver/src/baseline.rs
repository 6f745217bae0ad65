//! `--against COMMIT`: each of furet's figures beside the same figure of an earlier commit.
//!
//! `bench/run` builds this driver twice, once with each library. The two take turns at a row, each
//! with its own command and its own Python package, and the best figure of each is kept.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::report::{Figure, Line};
use crate::settings::baseline_tree;
use crate::tsv::{self, Record};

const TURNS: usize = 3;

pub fn race(row: &str) -> Result<Vec<Line>> {
    let tree = baseline_tree()?;
    let mut current = Command::new(std::env::current_exe()?);
    let mut earlier = Command::new(tree.join("bench/target/release/bench-driver"));
    earlier.env("BENCH_FURET", tree.join("target/release/furet"));
    earlier.env("PYTHONPATH", tree.join("target/site-packages"));
    let path = std::env::temp_dir().join(format!("furet-bench-{}.tsv", std::process::id()));
    for driver in [&mut current, &mut earlier] {
        driver.args(["--furet-only", row, "--tsv"]).arg(&path).stdin(Stdio::null());
    }
    let measure = |driver: &mut Command, best: &mut Vec<Record>| {
        let output = driver.output()?;
        let records = tsv::read(&path);
        let _ = std::fs::remove_file(&path);
        let said = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        ensure!(output.status.success(), "{:?}: {said}", driver.get_program());
        keep_best(best, records?);
        Ok(())
    };

    let (mut ours, mut theirs, started) = (Vec::new(), Vec::new(), Instant::now());
    let enough = Duration::from_millis(if bench_job::is_quick() { 700 } else { 10_000 });
    for _ in 0..TURNS {
        measure(&mut current, &mut ours)?;
        measure(&mut earlier, &mut theirs)?;
        if started.elapsed() > enough {
            break;
        }
    }
    ours.into_iter().zip(theirs).map(|(ours, theirs)| line(ours, &theirs)).collect()
}

fn keep_best(best: &mut Vec<Record>, new: Vec<Record>) {
    if best.is_empty() {
        *best = new;
        return;
    }
    for (best, new) in best.iter_mut().zip(new) {
        if new.unit.ratio(new.value, best.value) > 1.0 {
            *best = new;
        }
    }
}

fn line(ours: Record, theirs: &Record) -> Result<Line> {
    ensure!(
        ours.found == theirs.found,
        "finds {:?}, but the commit {:?}",
        ours.found,
        theirs.found
    );
    let (furet, peer) = (Figure::new("here", ours.value), Figure::new("the commit", theirs.value));
    let line =
        Line::new(&format!("{}/{}", ours.row, ours.method), ours.unit, vec![furet], vec![peer]);
    Ok(Line { count: ours.found, ..line })
}
