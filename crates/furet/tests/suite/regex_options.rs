//! Expressions across lines, each apart, and narrowed to a group; and their classes under composition.

use std::ops::Range;

use furet::{Alphabet, Builder, Searcher, Select};

use crate::harness::{LEVELS, check, draw, for_seeds, pick, split};
use crate::regex::{LEAVES, allow_errors, request, text};

const ACROSS_LINES: [&str; 13] =
    ["a", "a", "b", "é", "\n", "\n\r ", "^a", "^\n", ".", "^", "$", r"\A", r"\z"];

fn spans(builder: &Builder, pattern: &str, text: &str) -> Vec<Range<usize>> {
    let searcher = builder.clone().regex(true).build([pattern]).unwrap();
    searcher.find_iter(text.as_bytes()).map(|found| found.range()).collect()
}

#[test]
fn across_lines() {
    for_seeds(250, |rng| {
        let mut request = request(rng, &ACROSS_LINES);
        (request.multiline, request.words, request.lines) =
            (true, rng.u8(..6) == 0, rng.u8(..10) == 0);
        if rng.u8(..3) == 0 {
            allow_errors(&mut request, rng);
            request.words &= request.max_errors.is_some();
            request.lines &= request.max_errors.is_some();
        }
        check(&request, &text(rng, 70), rng)
    });
}

#[test]
fn a_dot_takes_a_line_end_only_under_the_flag_s() {
    let mut builder = Searcher::builder();
    let warns =
        |builder: &Builder, pattern| !builder.build([pattern]).unwrap().warnings().is_empty();
    assert!(warns(builder.regex(true), "(?s)a.*b") && !warns(&builder, "a.*b"));
    builder.multiline(true);
    assert!(!warns(&builder, "(?s)a.*b"));
    assert_eq!(spans(&builder, "a.*", "ab\r\nab\n"), [0..2, 4..6]);
    assert_eq!(spans(&builder, "(?s)a.*?c", "ab\r\nbc ac"), [0..6, 7..9]);
    assert_eq!(spans(&builder, r"b\s+a|c\r\n", "b\r\n\na c\r\n"), [0..5, 6..9]);
}

#[test]
fn each_pattern_apart() {
    for_seeds(200, |rng| {
        let is_dna = rng.u8(..3) == 0;
        let mut request =
            request(rng, if is_dna { &["A", "c", "G", "AG", "^T", "."] } else { &LEAVES });
        (request.select, request.words) = (Some(Select::Each), !is_dna && rng.u8(..4) == 0);
        if is_dna {
            request.alphabet = Alphabet::Dna;
            return check(&request, &draw(rng, &split("ACGTACGTACGT\n"), 80).concat(), rng);
        }
        check(&request, &text(rng, 120), rng)
    });
}

#[test]
fn groups_are_assigned_as_the_regex_crate_prefers() {
    for_seeds(300, |rng| {
        let parts =
            ["(a+)", "(a*?)", "(a|ac)", "(c|ct)?", "([ac]{1,3})", "(?:(a)|(c))+", "t", "g*", "(.)"];
        let mut pattern = || -> String {
            (0..rng.usize(1..4)).map(|_| pick(rng, &parts)).chain(["(?<last>c?)"]).collect()
        };
        let mut patterns = vec![pattern(), pattern()];
        patterns.truncate(rng.usize(1..=2));
        patterns.dedup();
        let alphabet = pick(rng, &[Alphabet::Text, Alphabet::Text, Alphabet::Dna]);
        let symbols = split(if alphabet == Alphabet::Dna { "aaacctg\n" } else { "aaacctgé \n" });
        let text = String::from_utf8(draw(rng, &symbols, 60).concat()).unwrap();
        let mut builder = Searcher::builder();
        builder
            .regex(true)
            .alphabet(alphabet)
            .select(pick(rng, &[Select::Leftmost, Select::Each, Select::All]));
        let (whole, group) = (builder.build(&patterns).unwrap(), pick(rng, &["1", "last"]));
        let exactly =
            patterns.iter().map(|pattern| regex::Regex::new(&format!("^(?:{pattern})$")).unwrap());
        let (exactly, mut expected) = (Vec::from_iter(exactly), Vec::new());
        for found in whole.find_iter(text.as_bytes()) {
            let is_minus = found.strand() == furet::Strand::Minus;
            let complement = |base: char| char::from(crate::oracle::complement(base.into()) as u8);
            let read = &text[found.range()];
            let read: String =
                if is_minus { read.chars().rev().map(complement).collect() } else { read.into() };
            let groups = exactly[found.id()].captures(&read).unwrap();
            let span = if group == "1" { groups.get(1) } else { groups.name(group) };
            expected.extend(span.filter(|span| !span.is_empty()).map(|span| match is_minus {
                true => (
                    found.end() - span.end(),
                    found.end() - span.start(),
                    found.id(),
                    found.strand(),
                ),
                false => (
                    found.start() + span.start(),
                    found.start() + span.end(),
                    found.id(),
                    found.strand(),
                ),
            }));
        }
        expected.sort();
        for step in [None, Some(rng.usize(1..30))] {
            let searcher =
                builder.group(group).tune(pick(rng, &LEVELS), step).build(&patterns).unwrap();
            let found = searcher.find_iter(text.as_bytes());
            let found: Vec<_> =
                found.map(|one| (one.start(), one.end(), one.id(), one.strand())).collect();
            assert_eq!(found, expected, "{patterns:?} {group} {text:?} {searcher:?}");
        }
        expected.len()
    });
}

#[test]
fn a_group_sees_around_its_match_and_must_exist() {
    let mut builder = Searcher::builder();
    assert_eq!(spans(builder.group(1), r"(?:(a)\b|a)", "ab a a"), [3..4, 5..6]);
    assert_eq!(spans(&builder, "a(b)c", "abc abc"), [1..2, 5..6]);
    assert_eq!(spans(builder.group(0), "abc", "abc abc"), [0..3, 4..7]);
    for (group, pattern) in [("2", "(a)b"), ("1", "ab"), ("name", "(?<other>a)b")] {
        let refusal = builder.regex(true).group(group).build([pattern]).unwrap_err().to_string();
        assert!(refusal.contains(&format!("has no group {group}")), "{refusal}");
    }
}

#[test]
fn composing_leaves_the_ranges_of_a_class_alone() {
    let count = |pattern, text| spans(&Searcher::builder(), pattern, text).len();
    assert_eq!(count("[\u{4E00}-\u{9FFF}\u{F900}-\u{FAFF}]", "한국어"), 0);
    assert_eq!(count("[\u{1F70}-\u{1F7D}]", "\u{1F72}\u{1F73}\u{3AD}α"), 3);
    assert_eq!(count("[\u{F900}-\u{F901}]", "\u{F900}\u{8C48}\u{8C49}"), 2);
    assert_eq!(count("[^\u{F900}]", "\u{F900}\u{8C48}\u{8C49}"), 1);
    assert_eq!(count("[\u{2100}-\u{214F}]", "K\u{2116}"), 1);
    assert_eq!(count("[\u{958}\u{959}]", "\u{958}\u{915}\u{93C}\u{915}"), 2);
    assert_eq!(count("[e\u{301}x]", "ée\u{301}e"), 2);
    assert_eq!(count("e\u{301}{2}", "ée\u{301}"), 1);
}

#[test]
fn minding_case_finds_soft_masked_bases() {
    let mut builder = Searcher::builder();
    builder.alphabet(Alphabet::Dna);
    assert_eq!(spans(&builder, "(?-i)[acgt]+", "ACGUacguACGT"), [4..8, 4..8]);
    let searcher = builder.regex(true).build(["(?-i)aat", "GGT"]).unwrap();
    let starts = searcher.find_iter(b"aau AAT att ggU ACC").map(|found| found.start());
    assert!(starts.eq([0, 8, 12, 16]));
    builder.alphabet(Alphabet::Protein);
    assert_eq!(spans(&builder, "K(?-i:l+)", "kllKLlKl"), [0..3, 6..8]);
}
