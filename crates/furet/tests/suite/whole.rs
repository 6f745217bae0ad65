//! Whole words and lines, by each of the literal engine's three methods.

use std::collections::BTreeSet;

use fastrand::Rng;
use furet::{Alphabet, Searcher, Select};

use crate::harness::{LEVELS, check_searchers, cut, draw, for_seeds, pick, split};
use crate::oracle::Request;

const ALPHABETS: [&str; 7] = [
    "a ",
    "aab  '-\n",
    "ab\r\n\n",
    "aaaaaaaaaaaaaaaaaaab \n",
    "aA_1 .\0\n",
    "жЖя«— \u{a0}é×\n",
    "日本の。कि।𐐀😀 \n",
];

/// Short patterns, phrases among them, that often start or end with a separator or half a character.
fn random_request(rng: &mut Rng) -> (Request, Vec<u8>) {
    let mut symbols = split(pick(rng, &ALPHABETS));
    if rng.u8(..4) == 0 {
        symbols.extend([&b"\xC3"[..], b"\xA9", b"\xE6\x97", b"\xFF"]);
    }
    let length = pick(rng, &[30, 300, 300, 5000]);
    let text = draw(rng, &symbols, length);
    let whole = text.concat();
    let pieces: Vec<_> =
        whole.split(|byte| b" \n".contains(byte)).filter(|piece| !piece.is_empty()).collect();
    let mut request = Request::of((0..pick(rng, &[5, 150, 300])).map(|_| {
        let length = pick(rng, &[1, 2, 3, 4, 6, 9, 20, 40]);
        match rng.choice(&pieces) {
            Some(piece) if rng.bool() => piece.to_vec(),
            _ => cut(rng, &text, length),
        }
    }));
    (request.words, request.lines) =
        pick(rng, &[(true, false), (true, false), (false, true), (true, true)]);
    request.alphabet =
        pick(rng, &[Alphabet::Text, Alphabet::Text, Alphabet::Text, Alphabet::Bytes]);
    request.ignore_case = rng.u8(..3) == 0;
    request.select = pick(rng, &[None, None, Some(Select::Leftmost)]);
    (request, whole)
}

#[test]
fn every_method_gives_the_same_rows() {
    let mut methods = BTreeSet::new();
    for_seeds(150, |rng| {
        let (request, text) = random_request(rng);
        let expected = request.rows(&text);
        let saved = request.builder().build(&request.patterns).unwrap().to_bytes().unwrap();
        for level in LEVELS {
            let step = rng.bool().then(|| rng.usize(1..=70) + text.len() / 50);
            let mut builder = request.builder();
            let searchers = [
                builder.tune(level, step).build(&request.patterns),
                builder.algorithm("double-array").build(&request.patterns),
                Searcher::builder().tune(level, step).load_bytes(&saved),
            ]
            .map(Result::unwrap);
            check_searchers(&searchers, &request, &text, &expected, rng);
            for plan in searchers.iter().map(Searcher::plan) {
                let names = ["-filter", "word-table", ", then word-table", "links"];
                methods.extend(names.into_iter().filter(|name| plan.contains(name)));
            }
        }
        expected.len()
    });
    assert_eq!(methods.len(), 4, "{methods:?}");
}

/// Sizes at which listing every occurrence, or trying every phrase from every word, would not end.
#[test]
fn worst_cases_stay_linear() {
    let nested = |unit: &str, end: &str| -> Vec<String> {
        (0..2000).map(|count| unit.repeat(count) + end).collect()
    };
    let n = 1_000_000;
    let cases = [
        (nested("a", "a"), "a".repeat(2 * n), 0),
        (nested("я", "я"), "я".repeat(n), 0),
        (nested("a", "a"), format!("{} ", "a".repeat(1999)).repeat(1000), 1000),
        (nested("a ", "b"), "a ".repeat(n) + "b", 2000),
        (nested("a ", "a "), "a ".repeat(n), 2000),
        (nested(" a", " a"), " a".repeat(n), 2000),
        (nested("aa ", "a"), "aa ".repeat(n), 0),
        (nested("-", "x"), "-".repeat(2 * n), 0),
    ];
    for (patterns, text, count) in cases {
        let built = Searcher::builder().whole_words(true).build(&patterns).unwrap();
        let loaded = Searcher::builder().load_bytes(&built.to_bytes().unwrap()).unwrap();
        let found = (built.count(text.as_bytes()), loaded.find_iter(text.as_bytes()).count());
        assert_eq!(found, (count, count), "{:?}", patterns[2]);
    }
    for (patterns, text) in
        [(nested("a", "a"), "a".repeat(2 * n)), (nested("a\n", "a"), "aa\n".repeat(n))]
    {
        let searcher = Searcher::builder().whole_lines(true).build(&patterns).unwrap();
        assert_eq!(searcher.count(text.as_bytes()), 0);
    }
    let phrases = Searcher::builder().whole_words(true).build(nested("a ", "a")).unwrap();
    assert_eq!(phrases.count("a ".repeat(5000).as_bytes()), 2000 * 5000 - 1999 * 1000);
}
