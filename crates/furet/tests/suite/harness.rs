//! Holds every engine, at every level and through every entry, to the oracle.

use std::io::{self, Read};
use std::ops::ControlFlow;

use fastrand::Rng;
use furet::unstable::io::scanner;
use furet::{Alphabet, Searcher, Select};

use crate::oracle::{Request, Row};

/// The instruction sets that this CPU runs. `levels.rs` shows the others as ignored tests.
pub const LEVELS: [&str; 1 + cfg!(cpu_has_avx2) as usize + cfg!(cpu_has_avx512) as usize] =
    *["avx512", "avx2", "portable"].last_chunk().unwrap();

/// Gives a few bytes at a time, as a pipe may.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let most = self.1.min(into.len());
        self.0.read(&mut into[..most])
    }
}

fn rows(matches: impl IntoIterator<Item = furet::Match>) -> Vec<Row> {
    matches.into_iter().map(Row::from).collect()
}

/// The rows of a stream that is given `text` in pieces of `size` bytes.
fn pushed(searcher: &Searcher, text: &[u8], size: usize) -> Vec<Row> {
    let (mut stream, mut rows) = (searcher.stream(), Vec::new());
    let mut keep = |found| {
        rows.push(Row::from(found));
        ControlFlow::Continue(())
    };
    assert!(text.chunks(size).all(|piece| stream.push(piece, &mut keep).is_continue()));
    assert!(stream.finish(keep).is_continue());
    rows
}

/// The planner's searcher, both saved forms, and each engine's that serves the request, at each level.
pub fn searchers(request: &Request, step: Option<usize>) -> Vec<Searcher> {
    let save = |compact| request.builder().compact(compact).build(&request.patterns)?.to_bytes();
    let saved = [false, true]
        .map(|compact| save(compact).unwrap_or_else(|error| panic!("{error}: {request:?}")));
    let mut searchers = Vec::new();
    for level in LEVELS {
        // Saved files carry the options.
        let load = |bytes| Searcher::builder().tune(level, step).load_bytes(bytes).unwrap();
        searchers.extend(saved.iter().map(|bytes| load(bytes)));
        let mut builder = request.builder();
        builder.tune(level, step);
        searchers.push(
            builder.build(&request.patterns).unwrap_or_else(|error| panic!("{error}: {request:?}")),
        );
        for (name, _) in furet::algorithms() {
            match builder.algorithm(name).build(&request.patterns) {
                Ok(searcher) => searchers.push(searcher),
                Err(refusal) => assert!(refusal.to_string().contains(name), "{refusal}"),
            }
        }
    }
    searchers
}

#[track_caller]
pub fn assert_rows(
    searcher: &Searcher,
    request: &Request,
    text: &[u8],
    expected: &[Row],
    found: &[Row],
) {
    if found != expected {
        let same = expected.iter().zip(found).take_while(|(a, b)| a == b).count();
        let patterns: Vec<_> = request
            .patterns
            .iter()
            .take(9)
            .map(|pattern| pattern.escape_ascii().to_string())
            .collect();
        let options = Request { patterns: Vec::new(), ..request.clone() };
        let text = text[..text.len().min(600)].escape_ascii();
        let (expected, found) = (expected.get(same), found.get(same));
        panic!(
            "{searcher:?}\n{options:?}\n{patterns:?}\n{text}\nrow {same}: expected {expected:?}, found {found:?}"
        );
    }
}

/// Checks one request on one text, whole and in tiny steps, and gives the number of rows.
pub fn check(request: &Request, text: &[u8], rng: &mut Rng) -> usize {
    let expected = request.rows(text);
    for step in [None, Some(rng.usize(1..=70) + text.len() / 50)] {
        check_searchers(&searchers(request, step), request, text, &expected, rng);
    }
    check_lines(request, text, &expected, rng);
    crate::index::check(request, text, &expected, rng);
    expected.len()
}

/// Checks each searcher on a slice, and one of them through a reader and on several threads.
pub fn check_searchers(
    searchers: &[Searcher],
    request: &Request,
    text: &[u8],
    expected: &[Row],
    rng: &mut Rng,
) {
    for searcher in searchers {
        assert_rows(searcher, request, text, expected, &rows(searcher.find_iter(text)));
        assert_eq!(searcher.count(text), expected.len(), "{searcher:?} {request:?}");
        assert_eq!(searcher.is_match(text), !expected.is_empty(), "{searcher:?} {request:?}");
    }
    let searcher = &searchers[rng.usize(..searchers.len())];
    let read = searcher.find_in_reader(Trickle(text, rng.usize(1..40) + text.len() / 50));
    assert_rows(searcher, request, text, expected, &rows(read.map(Result::unwrap)));
    assert_eq!(searcher.find(text).map(Row::from).as_ref(), expected.first());
    assert_rows(searcher, request, text, expected, &pushed(searcher, text, 1 + text.len() / 7));
    let threads = rng.usize(1..=4);
    assert_rows(searcher, request, text, expected, &rows(searcher.find_parallel(text, threads)));
    assert_eq!(searcher.count_parallel(text, threads), expected.len());
}

/// The lines that grep would pick are those of the rows.
fn check_lines(request: &Request, text: &[u8], rows: &[Row], rng: &mut Rng) {
    let is_like_grep = request.alphabet == Alphabet::Text
        && !request
            .expressions
            .iter()
            .flat_map(|(trees, _)| trees)
            .any(|tree| tree.shortest() == 0)
        && request.select != Some(Select::Best)
        && !request.multiline;
    if is_like_grep && !request.patterns.iter().any(|pattern| pattern.contains(&b'\n')) {
        let step = Some(rng.usize(1..=70) + text.len() / 50);
        let searcher = request
            .builder()
            .picks_lines()
            .tune(pick(rng, &LEVELS), step)
            .build(&request.patterns)
            .unwrap();
        let runs = scanner(&searcher).matching_lines(text, None).inverted_if(false, text.len());
        let mut start = 0;
        for line in text.split_inclusive(|&byte| byte == b'\n') {
            let has_row = rows.iter().any(|row| (start..start + line.len()).contains(&row.start));
            assert_eq!(
                runs.iter().any(|run| run.contains(&start)),
                has_row,
                "{request:?} at {start}"
            );
            start += line.len();
        }
    }
}

/// Runs `round` on each of `rounds` seeds, and checks that the cases were not all empty.
/// `FURET_TEST_ROUNDS=20` runs twenty times as many.
pub fn for_seeds(rounds: u64, mut round: impl FnMut(&mut Rng) -> usize) {
    let factor = std::env::var("FURET_TEST_ROUNDS").map_or(1, |factor| factor.parse().unwrap());
    let found: usize = (0..rounds * factor).map(|seed| round(&mut Rng::with_seed(seed))).sum();
    assert!(found as u64 > rounds, "the cases hold next to no match");
}

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// `count` of `symbols`, drawn at random.
pub fn draw<'a>(rng: &mut Rng, symbols: &[&'a [u8]], count: usize) -> Vec<&'a [u8]> {
    (0..count).map(|_| pick(rng, symbols)).collect()
}

/// The characters of `symbols`.
pub fn split(symbols: &str) -> Vec<&[u8]> {
    symbols.split_inclusive(|_| true).map(str::as_bytes).collect()
}

/// A stretch of `text`, shorter than `length` only if the text is.
pub fn cut(rng: &mut Rng, text: &[&[u8]], length: usize) -> Vec<u8> {
    let length = length.min(text.len());
    text[rng.usize(..=text.len() - length)..][..length].concat()
}
