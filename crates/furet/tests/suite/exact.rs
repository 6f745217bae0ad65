//! Literals and dictionaries.

use fastrand::Rng;
use furet::{Alphabet, Searcher, Select, Strands};

use crate::harness::{LEVELS, assert_rows, check, cut, draw, for_seeds, pick, searchers, split};
use crate::oracle::{Request, Row};

const ALPHABETS: [&str; 5] = ["a", "ab", "acgt", "abAB _\n\r\0", "abcdefghijklmnopqrstuvwxyz ,"];
const LENGTHS: [usize; 20] =
    [1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 15, 16, 17, 24, 31, 32, 33, 64, 100, 130];

fn with_random_options(mut request: Request, rng: &mut Rng) -> Request {
    request.ignore_case = rng.u8(..3) == 0;
    request.words = rng.u8(..4) == 0;
    request.lines = rng.u8(..12) == 0;
    request.select = pick(rng, &[None, None, Some(Select::Leftmost)]);
    request
}

/// Patterns cut from the text, some of them spoilt at one byte.
fn patterns(rng: &mut Rng, text: &[&[u8]], count: usize, lengths: &[usize]) -> Request {
    Request::of((0..count).map(|_| {
        let length = pick(rng, lengths);
        let mut pattern = cut(rng, text, length);
        if rng.u8(..4) == 0 {
            let at = rng.usize(..pattern.len());
            pattern[at] = b'c';
        }
        pattern
    }))
}

pub fn random_request(rng: &mut Rng, longest_text: usize, counts: &[usize]) -> (Request, Vec<u8>) {
    let (symbols, length) = (split(pick(rng, &ALPHABETS)), rng.usize(1..longest_text));
    let text = draw(rng, &symbols, length);
    let (count, shortest) = (pick(rng, counts), rng.usize(..LENGTHS.len()));
    let mut request = patterns(rng, &text, count, &LENGTHS[shortest..]);
    request.alphabet = pick(rng, &[Alphabet::Text, Alphabet::Text, Alphabet::Bytes]);
    (with_random_options(request, rng), text.concat())
}

fn random_case(rng: &mut Rng, longest_text: usize, counts: &[usize]) -> usize {
    let (request, text) = random_request(rng, longest_text, counts);
    check(&request, &text, rng)
}

#[test]
fn one_literal() {
    for_seeds(300, |rng| random_case(rng, 700, &[1]));
    for_seeds(30, |rng| random_case(rng, 30_000, &[1]));
}

/// The length of a sampled gram depends on that of the pattern and on its alphabet.
#[test]
fn long_literals_of_few_symbols() {
    for_seeds(30, |rng| {
        let symbols = split(pick(rng, &["ab", "\0\x01", "aaaaaaab", "acgt"]));
        let stretch = draw(rng, &symbols, 1500);
        let text = stretch[..rng.usize(1100..1500)].repeat(4);
        let request = patterns(rng, &text, 1, &[191, 192, 223, 512, 1055, 1100]);
        check(&request, &text.concat(), rng)
    });
}

#[test]
fn lists() {
    for_seeds(200, |rng| random_case(rng, 500, &[2, 3, 9, 40]));
    for_seeds(20, |rng| random_case(rng, 10_000, &[5, 60, 400]));
}

pub fn unicode_request(rng: &mut Rng) -> (Request, Vec<u8>) {
    let symbols = [
        "sSſkK\u{212A}é É\n",
        "ae\u{301}\u{323}éẹE\u{212B}Å ",
        "жЖйи\u{306}σςΣİiß\u{1E9E} ",
        "\u{1100}\u{1161}\u{11A8}가각か\u{3099}が𐐀𐐨=\u{338}",
    ];
    let mut symbols = split(pick(rng, &symbols));
    if rng.u8(..4) == 0 {
        symbols.extend([&b"\xC3"[..], b"\xA9", b"\xFF"]);
    }
    let (length, count) = (rng.usize(1..400), pick(rng, &[1, 1, 4, 30]));
    let text = draw(rng, &symbols, length);
    let mut request = with_random_options(patterns(rng, &text, count, &LENGTHS[..5]), rng);
    request.ignore_accents = rng.u8(..3) == 0;
    (request, text.concat())
}

#[test]
fn unicode() {
    for_seeds(400, |rng| {
        let (request, text) = unicode_request(rng);
        check(&request, &text, rng)
    });
}

/// Filters are fitted to a sample of a long text, and again when the text turns out otherwise.
#[test]
fn long_texts_that_change_script() {
    let scripts =
        ["      ab", "оеаинт сТ", "の、にはをた日本 ", "──────┼ ", "acgt", "\0\0\0\x01\x10"];
    for_seeds(12, |rng| {
        let parts = [(); 3].map(|()| {
            let symbols = split(pick(rng, &scripts));
            draw(rng, &symbols, 70_000)
        });
        let (count, shortest) = (pick(rng, &[1, 1, 2, 8, 20, 64]), rng.usize(2..10));
        let mut request = patterns(rng, &parts.concat(), count, &LENGTHS[shortest..]);
        request.alphabet = Alphabet::Bytes;
        let text = parts.concat().concat();
        let expected = request.rows(&text);
        for level in LEVELS {
            let searcher = request.builder().tune(level, None).build(&request.patterns).unwrap();
            let found: Vec<_> = searcher.find_iter(&text).map(Row::from).collect();
            assert_rows(&searcher, &request, &text, &expected, &found);
            assert_eq!(searcher.count_parallel(&text, 2), expected.len(), "{searcher:?}");
        }
        expected.len()
    });
}

/// After two overlapping occurrences, the rest of a periodic run is reported without comparing each.
#[test]
fn runs_of_a_period() {
    for_seeds(60, |rng| {
        let length = rng.usize(1..6);
        let period = draw(rng, &split("ab"), length).concat();
        let mut text = period.repeat(600 / length);
        let request = Request::of([&text[rng.usize(..5)..][..rng.usize(9..40)]]);
        for _ in 0..rng.usize(..8) {
            text[rng.usize(..590)] ^= 3;
        }
        check(&request, &text, rng)
    });
}

#[test]
fn strands() {
    for_seeds(150, |rng| {
        let (length, count) = (rng.usize(20..900), pick(rng, &[1, 1, 5, 50]));
        let text = draw(rng, &split("ACGTACGTACGTacgtUu"), length);
        let mut request = patterns(rng, &text, count, &LENGTHS[..10]);
        request.alphabet = pick(rng, &[Alphabet::Dna, Alphabet::Dna, Alphabet::Protein]);
        request.strands = pick(rng, &[Strands::Both, Strands::Both, Strands::Plus, Strands::Minus]);
        request.select = pick(rng, &[None, Some(Select::Leftmost)]);
        (request.words, request.lines) = (rng.u8(..6) == 0, rng.u8(..12) == 0);
        let mut text = text.concat();
        for odd in *b"NRy-\n" {
            text[rng.usize(..length)] = odd;
        }
        check(&request, &text, rng)
    });
}

#[test]
fn every_distance_from_the_edges() {
    let letters = "the quick brown fox jumps over a lazy dog, 0123456789 times in all seasons";
    for length in [1, 2, 3, 4, 8, 9, 33, 70] {
        for request in [
            Request::of([&letters[..length]]),
            Request::of([&letters[..length], &letters[1..=length]]),
        ] {
            let searchers = searchers(&request, None);
            for padding in 0..=260 {
                for (before, after) in [(padding, 0), (0, padding), (padding, 260 - padding)] {
                    let text = format!(
                        "{}{}{}",
                        "#".repeat(before),
                        &letters[..length],
                        "#".repeat(after)
                    );
                    let expected =
                        [Row { start: before, end: before + length, id: 0, minus: false, cost: 0 }];
                    for searcher in &searchers {
                        let found: Vec<_> =
                            searcher.find_iter(text.as_bytes()).map(Row::from).collect();
                        assert_rows(searcher, &request, text.as_bytes(), &expected, &found);
                    }
                }
            }
        }
    }
}

/// Sizes at which a quadratic search would not end.
#[test]
fn worst_cases_stay_linear() {
    let (n, m) = (3_000_000, 300_000);
    let (text, run) = (vec![b'a'; n], "a".repeat(m));
    let shared_prefix = (0..300).map(|rank| format!("{}{rank}", &run[..3000])).collect();
    let shared_suffix = (0..300).map(|rank| format!("{rank}{}", &run[..3000])).collect();
    let late_difference =
        (0..40).map(|rank| format!("{}{rank}{}", &run[..20_000], &run[..50])).collect();
    let cases: [(Vec<String>, usize); 5] = [
        (vec![run.clone()], n - m + 1),
        (vec![format!("{run}b{run}")], 0),
        (shared_prefix, 0),
        (shared_suffix, 0),
        (late_difference, 0),
    ];
    for (patterns, count) in cases {
        let searcher = Searcher::builder().build(patterns).unwrap();
        assert_eq!((searcher.count(&text), searcher.find_iter(&text).count()), (count, count));
    }
    let nested =
        Searcher::builder().select(Select::Leftmost).build((1..=1000).map(|length| &run[..length]));
    assert_eq!(nested.unwrap().count(&text), n / 1000);
}

#[test]
fn filters_hand_over_midway_and_come_back() {
    let mut rng = Rng::with_seed(1);
    let mut text = draw(&mut rng, &split(ALPHABETS[4]), 1_500_000).concat();
    text[100_000..200_000].fill(b'a');
    let request = Request::of([&text[1_400_000..][..600], &text[..500], &text[100_000..][..2000]]);
    let searcher = request.builder().build(&request.patterns).unwrap();
    let found: Vec<_> = searcher.find_iter(&text).map(Row::from).collect();
    assert_rows(&searcher, &request, &text, &request.rows(&text), &found);
    assert!(searcher.plan().contains("then double-array"), "{searcher:?}");
}

#[test]
fn dense_rows_come_in_bounded_batches() {
    let request = Request::of((1..=60).map(|length| "a".repeat(length)));
    assert_eq!(check(&request, &[b'a'; 2000], &mut Rng::with_seed(1)), 60 * 2000 - 59 * 30);
}

#[test]
fn a_literal_matches_the_cr_of_a_line_end_on_any_engine() {
    let (text, rng) = (b"ab\r\nab\rab\r\n", &mut Rng::with_seed(1));
    assert_eq!(check(&Request::of(["ab\r", "\r"]), text, rng), 6);
    let beside_wildcards = Request { wildcard: Some('?'), ..Request::of(["ab\r", "b?"]) };
    assert_eq!(check(&beside_wildcards, text, rng), 4);
}
