//! A search to time, and the loop that times it in a worker process.
//!
//! The driver writes a [`Job`] to the worker, then one text length for each turn. The worker
//! answers the job with a line `BUILD_SECONDS DESCRIPTION`, and a turn with `SECONDS COUNT`.
//! furet and its peers share this loop, so they are timed by the same code.

use std::hint::black_box;
use std::io::{self, Read, Write};
use std::time::Instant;

use anyhow::{Result, ensure};

/// Whether `bench/run --quick` asked for fewer and shorter turns.
pub fn is_quick() -> bool {
    std::env::var_os("BENCH_QUICK").is_some()
}

/// How long a turn repeats its work, so that all but the first sample find warm caches.
fn turn_seconds() -> f64 {
    if is_quick() { 0.012 } else { 0.03 }
}

/// Patterns, a text, and what to time.
#[derive(Default)]
pub struct Job {
    pub patterns: Vec<Vec<u8>>,
    pub text: Vec<u8>,
    pub shape: Shape,
    pub max_errors: u32,
    pub syntax: Syntax,
}

/// What the patterns are.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Syntax {
    #[default]
    Literal,
    /// Regular expressions on a text for which the peers need only ASCII classes.
    AsciiRegex,
    /// Regular expressions that need Unicode classes.
    UnicodeRegex,
}

/// What one sample does.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Shape {
    /// One prebuilt searcher for all the patterns scans the text.
    #[default]
    List,
    /// For each pattern, a searcher is built and scans the text.
    EachPattern,
    /// For each pattern, a prebuilt searcher scans every slice of [`SLICE_LEN`] bytes.
    Slices,
    /// For each list of so many patterns, a prebuilt searcher scans the text.
    Lists(usize),
}

/// The length of a text in [`Shape::Slices`].
pub const SLICE_LEN: usize = 100;

impl Job {
    /// How many times a sample reads the text.
    pub fn passes(&self) -> usize {
        self.patterns.len().div_ceil(self.list_len()).max(1)
    }

    /// How many patterns each searcher has.
    fn list_len(&self) -> usize {
        match self.shape {
            Shape::List => self.patterns.len().max(1),
            Shape::EachPattern | Shape::Slices => 1,
            Shape::Lists(length) => length,
        }
    }

    pub fn write_to(&self, out: &mut impl Write) -> io::Result<()> {
        let shape = match self.shape {
            Shape::List => 0,
            Shape::EachPattern => 1,
            Shape::Slices => 2,
            Shape::Lists(_) => 3,
        };
        let (max_errors, syntax) = (self.max_errors as usize, self.syntax as usize);
        for number in [shape, self.list_len(), max_errors, syntax, self.patterns.len()] {
            write_number(out, number)?;
        }
        for bytes in self.patterns.iter().chain([&self.text]) {
            write_number(out, bytes.len())?;
            out.write_all(bytes)?;
        }
        Ok(())
    }

    pub fn read_from(input: &mut impl Read) -> io::Result<Job> {
        let (shape, list_len) = (read_number(input)?, read_number(input)?);
        let shape = [Shape::List, Shape::EachPattern, Shape::Slices, Shape::Lists(list_len)][shape];
        let max_errors = read_number(input)? as u32;
        let syntax =
            [Syntax::Literal, Syntax::AsciiRegex, Syntax::UnicodeRegex][read_number(input)?];
        let patterns =
            (0..read_number(input)?).map(|_| read_bytes(input)).collect::<Result<_, _>>()?;
        Ok(Job { patterns, text: read_bytes(input)?, shape, max_errors, syntax })
    }

    /// Answers the driver's turns until it closes standard input.
    pub fn serve<S>(
        &self,
        build: impl Fn(&[Vec<u8>]) -> Result<S>,
        describe: impl Fn(&S) -> String,
        count: impl Fn(&mut S, &[u8]) -> usize,
    ) -> Result<()> {
        // A list's build takes no turns with other workers, so it repeats for longer than one.
        let build_budget = if self.shape == Shape::List { 6.0 * turn_seconds() } else { 0.0 };
        let lists = || self.patterns.chunks(self.list_len());
        let mut searchers = Vec::new();
        let build_seconds = best_seconds(build_budget, || {
            searchers.clear();
            let started = Instant::now();
            searchers = lists().map(&build).collect::<Result<_>>()?;
            Ok(started.elapsed().as_secs_f64())
        })?;
        println!("{build_seconds} {}", describe(&searchers[0]).replace('\n', "; "));

        let mut sample = |text: &[u8]| match self.shape {
            Shape::List | Shape::Lists(_) => {
                Ok(searchers.iter_mut().map(|searcher| count(searcher, text)).sum())
            }
            Shape::EachPattern => lists().map(|list| Ok(count(&mut build(list)?, text))).sum(),
            Shape::Slices => {
                let mut total = 0;
                for searcher in &mut searchers {
                    for slice in text.chunks_exact(SLICE_LEN) {
                        total += count(searcher, black_box(slice));
                    }
                }
                anyhow::Ok(total)
            }
        };
        while let Ok(text_len) = read_number(&mut io::stdin()) {
            let mut first_count = None;
            let seconds = best_seconds(turn_seconds(), || {
                let started = Instant::now();
                let found = sample(black_box(&self.text[..text_len]))?;
                let seconds = started.elapsed().as_secs_f64();
                ensure!(found == *first_count.get_or_insert(found), "two samples disagree");
                Ok(seconds)
            })?;
            println!("{seconds} {}", first_count.unwrap_or_default());
        }
        Ok(())
    }

    /// The same for an index, which is built on the text and asked for the patterns. It is described
    /// as `BYTES PEAK_BYTES`: its size, and how far its build raised the resident memory.
    pub fn serve_index<I>(
        &self,
        build: impl Fn(&[u8]) -> Result<I>,
        size: impl Fn(&I) -> usize,
        count: impl Fn(&I, &[Vec<u8>]) -> usize,
    ) -> Result<()> {
        let before = resident("VmRSS:");
        self.serve(
            |_| Ok((build(&self.text)?, resident("VmHWM:") - before)),
            |(index, peak)| format!("{} {peak}", size(index)),
            |(index, _), _| count(index, black_box(&self.patterns)),
        )
    }
}

/// A figure of this process' memory, in bytes.
fn resident(label: &str) -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix(label)?.strip_suffix("kB"));
    line.and_then(|number| number.trim().parse().ok()).map_or(0, |kibibytes: usize| kibibytes << 10)
}

/// The shortest of the times that `timed` reports in `budget` seconds; it runs at least once.
fn best_seconds(budget: f64, mut timed: impl FnMut() -> Result<f64>) -> Result<f64> {
    let started = Instant::now();
    let mut best = timed()?;
    while started.elapsed().as_secs_f64() < budget {
        best = best.min(timed()?);
    }
    Ok(best)
}

pub fn write_number(out: &mut impl Write, number: usize) -> io::Result<()> {
    out.write_all(&number.to_ne_bytes())
}

fn read_number(input: &mut impl Read) -> io::Result<usize> {
    let mut bytes = [0; size_of::<usize>()];
    input.read_exact(&mut bytes)?;
    Ok(usize::from_ne_bytes(bytes))
}

fn read_bytes(input: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; read_number(input)?];
    input.read_exact(&mut bytes)?;
    Ok(bytes)
}
