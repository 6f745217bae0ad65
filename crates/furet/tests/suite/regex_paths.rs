//! The fast paths of expressions, on texts too long for the oracle: the ε-automaton, which the oracle
//! holds to account, and the `regex` crate give the answers.

use fastrand::Rng;
use furet::{Builder, Fragment, Match, Searcher, Select};

use crate::harness::{LEVELS, draw, for_seeds, pick, split};

const CLASSES: [&str; 12] = [
    r"\w", r"\d", r"\s", r"\S", r"\p{L}", r"\p{Han}", "[a-c]", "[а-я]", "[^a ]", ".", "a", "(?i:ж)",
];
const COUNTS: [&str; 9] = ["+", "+", "*", "?", "{2}", "{2,5}", "{3,}", "{0,70}", "{66,130}"];
const LOOKS: [&str; 6] = [r"\b", r"\b", "^", "$", r"\<", r"\B"];
const WORDS: [&str; 8] =
    ["key", "keys", "(?i:secret)", "ab=", "жук", "(?i:Жаба)", "中文", "(?:cab|bac)"];

fn text(rng: &mut Rng, length: usize, is_valid: bool) -> Vec<u8> {
    let mut pieces =
        split(pick(rng, &["aabbc1  =\n", "aab1٣ жЖук中文𝒳— \n", "abc\u{A0}é", "aaaab1"]));
    pieces.extend(
        ["key", "SeCreT", "ſecret", "жаБа", "жук", "中文", "ab="]
            .map(str::as_bytes)
            .into_iter()
            .filter(|_| rng.bool()),
    );
    if !is_valid {
        pieces.extend(
            [&b"\r\n"[..], b"\r", b"\xD0", b"\xB6", b"\xE4\xB8"]
                .into_iter()
                .filter(|_| rng.u8(..3) == 0),
        );
    }
    draw(rng, &pieces, length).concat()
}

fn rule(rng: &mut Rng) -> String {
    let item = |rng: &mut Rng| match rng.u8(..8) {
        0..3 => pick(rng, &WORDS).to_owned(),
        3 => pick(rng, &LOOKS).to_owned() + pick(rng, &CLASSES),
        4 => format!("(?:{}{}){}", pick(rng, &WORDS), pick(rng, &CLASSES), pick(rng, &COUNTS[..7])),
        _ => {
            pick(rng, &CLASSES).to_owned()
                + pick(rng, &COUNTS[..8])
                + if rng.u8(..12) == 0 { "?" } else { "" }
        }
    };
    (0..rng.usize(1..5)).map(|_| item(rng)).collect()
}

fn matches(builder: &Builder, patterns: &[String], text: &[u8]) -> Vec<Match> {
    builder.build(patterns).unwrap().find_iter(text).collect()
}

/// Holds the planner's engine, at its usual sizes and at tiny ones, to the ε-automaton.
fn agrees(builder: &mut Builder, patterns: &[String], text: &[u8], rng: &mut Rng) -> usize {
    let expected = matches(builder.clone().algorithm("thompson"), patterns, text);
    for step in [None, Some(rng.usize(1..100)), Some(rng.usize(100..1000))] {
        let found = matches(builder.tune(pick(rng, &LEVELS), step), patterns, text);
        let same = expected.iter().zip(&found).take_while(|(a, b)| a == b).count();
        assert_eq!(
            found.get(same),
            expected.get(same),
            "{patterns:?} in steps of {step:?}: {builder:?}"
        );
    }
    expected.len()
}

#[test]
fn rules_apart_and_joined() {
    for_seeds(120, |rng| {
        let mut patterns: Vec<String> =
            (0..pick(rng, &[1, 1, 2, 5, 24])).map(|_| rule(rng)).collect();
        if rng.u8(..3) == 0 {
            patterns = vec![patterns.join("|")];
        }
        let mut builder = Searcher::builder();
        builder
            .regex(true)
            .whole_words(rng.u8(..6) == 0)
            .multiline(rng.u8(..5) == 0)
            .ignore_case(rng.u8(..6) == 0);
        builder.select(pick(rng, &[Select::Leftmost, Select::Leftmost, Select::Each, Select::All]));
        builder.fragment(pick(rng, &[Fragment::Shortest, Fragment::Longest]));
        agrees(&mut builder, &patterns, &text(rng, 2000, false), rng)
    });
}

#[test]
fn many_literals_beside_expressions() {
    for_seeds(12, |rng| {
        let word =
            |rng: &mut Rng| String::from_utf8(draw(rng, &split("abc1="), 6).concat()).unwrap();
        let mut patterns: Vec<String> = (0..450).map(|_| word(rng)).collect();
        patterns.extend([rule(rng), r"1\w{2,7}".into()]);
        let mut builder = Searcher::builder();
        builder
            .regex(true)
            .whole_words(rng.u8(..4) == 0)
            .select(pick(rng, &[Select::Leftmost, Select::Leftmost, Select::Each]));
        agrees(&mut builder, &patterns, &text(rng, 400, false), rng)
    });
}

#[test]
fn rules_with_errors() {
    for_seeds(80, |rng| {
        let rule = |rng: &mut Rng| pick(rng, &["", "", "^"]).to_owned() + "ab1" + &rule(rng);
        let patterns: Vec<String> = (0..rng.usize(1..4)).map(|_| rule(rng)).collect();
        let mut builder = Searcher::builder();
        builder
            .regex(true)
            .max_errors(rng.u32(1..3))
            .hamming(rng.bool())
            .multiline(rng.u8(..4) == 0);
        builder.select(pick(rng, &[Select::Places, Select::Leftmost, Select::All]));
        agrees(&mut builder, &patterns, &text(rng, 1000, false), rng)
    });
}

/// With one run that varies, the greedy match is the longest.
#[test]
fn one_run_of_a_class() {
    for_seeds(200, |rng| {
        let side = |rng: &mut Rng| {
            let choices = ["", "", pick(rng, &LOOKS), pick(rng, &CLASSES), pick(rng, &WORDS)];
            pick(rng, &choices)
        };
        let pattern = [side(rng), pick(rng, &CLASSES), pick(rng, &COUNTS), side(rng)].concat();
        let text = String::from_utf8(text(rng, 3000, true)).unwrap();
        let (peer, mut expected, mut base) = (regex::Regex::new(&pattern).unwrap(), Vec::new(), 0);
        for line in text.split('\n') {
            let found = peer.find_iter(line).filter(|found| !found.is_empty());
            expected.extend(found.map(|found| base + found.start()..base + found.end()));
            base += line.len() + 1;
        }
        for step in [None, Some(rng.usize(1..400))] {
            let mut builder = Searcher::builder();
            let found = matches(
                builder.regex(true).tune(pick(rng, &LEVELS), step),
                std::slice::from_ref(&pattern),
                text.as_bytes(),
            );
            assert!(
                found.iter().map(Match::range).eq(expected.iter().cloned()),
                "{pattern} {step:?}"
            );
        }
        expected.len()
    });
}

/// More characters are told apart than a recoded text has bytes for.
#[test]
fn hundreds_of_distinct_characters() {
    for_seeds(4, |rng| {
        let symbol = |rng: &mut Rng| rng.char('\u{4E00}'..'\u{4F00}');
        let patterns: Vec<String> =
            (0..300).map(|_| format!("[{}-\u{4F00}]{{2}}{}?", symbol(rng), symbol(rng))).collect();
        let text: String = (0..200).map(|_| symbol(rng)).collect();
        agrees(Searcher::builder().regex(true), &patterns, text.as_bytes(), rng)
    });
}

/// Sizes at which a quadratic search would not end.
#[test]
fn hits_and_false_starts_in_one_long_line_stay_linear() {
    let n = 100_000;
    let (text, mut builder) = ("key ".repeat(n), Searcher::builder());
    builder.regex(true);
    for (pattern, count) in
        [("key(?:.y?)*secret", 0), (r"(?:\w+ )*key ", 1), (r"\w(?:..)*\d", 0), ("(?:e.)*?y", n)]
    {
        assert_eq!(
            builder.build([pattern, "never+"]).unwrap().count(text.as_bytes()),
            count,
            "{pattern}"
        );
    }
}
