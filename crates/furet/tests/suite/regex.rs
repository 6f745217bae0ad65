//! Regular expressions, exact and with errors.

use fastrand::Rng;
use furet::{Alphabet, Costs, Fragment, Searcher, Select, Strands};

use crate::harness::{check, draw, for_seeds, pick, split};
use crate::oracle::Request;
use crate::tree::Tree;

pub const LEAVES: [&str; 14] =
    ["a", "a", "b", "b", "Z", "Z", "é", "ab", "^a", ".", " ", "^", "$", r"\b"];

pub fn request(rng: &mut Rng, leaves: &[&'static str]) -> Request {
    let trees: Vec<_> = (0..pick(rng, &[1, 1, 2, 4]))
        .map(|_| (rng.u32(..4), rng.fork()))
        .map(|(depth, mut rng)| Tree::random(&mut rng, depth, leaves))
        .collect();
    let mut request = Request::of(trees.iter().map(Tree::to_string));
    request.expressions = Some((trees, pick(rng, &[Fragment::Shortest, Fragment::Longest])));
    request.select = pick(rng, &[None, None, Some(Select::All)]);
    request
}

pub fn text(rng: &mut Rng, most: usize) -> Vec<u8> {
    let mut symbols =
        split(pick(rng, &["aaabbZ \n", "aaabbéZÉ \n\n", "aabZ \r\n", "aab xxxxxxxxxxxxxZ\n"]));
    if rng.u8(..4) == 0 {
        symbols.push(b"\xE9");
    }
    let length = rng.usize(1..most);
    draw(rng, &symbols, length).concat()
}

#[test]
fn exact() {
    for_seeds(400, |rng| {
        let mut request = request(rng, &LEAVES);
        (request.ignore_case, request.words, request.lines) =
            (rng.u8(..4) == 0, rng.u8(..4) == 0, rng.u8(..10) == 0);
        check(&request, &text(rng, 150), rng)
    });
}

#[test]
fn sequences_and_bytes() {
    for_seeds(200, |rng| {
        let mut request = request(rng, &["A", "c", "G", "T", "U", "AG", "^A", "^T", ".", "^", "$"]);
        request.alphabet =
            pick(rng, &[Alphabet::Dna, Alphabet::Dna, Alphabet::Protein, Alphabet::Bytes]);
        request.strands = pick(rng, &[Strands::Both, Strands::Both, Strands::Minus]);
        let length = rng.usize(1..100);
        check(&request, &draw(rng, &split("ACGTACGTACGTacguN\n"), length).concat(), rng)
    });
}

/// The parser would merge them into one class, of characters.
#[test]
fn alternatives_keep_their_meaning() {
    let leaves = ["A", "T", "U", "AG", "^T", "^U"];
    let class =
        |leaf: &'static str| Tree::Class(leaf.trim_start_matches('^'), leaf.starts_with('^'));
    let rng = &mut Rng::with_seed(1);
    for (one, other) in leaves.into_iter().flat_map(|one| leaves.map(|other| (one, other))) {
        let tree = Tree::Either(vec![class(one), class(other)]);
        let mut request = Request { alphabet: Alphabet::Dna, ..Request::of([tree.to_string()]) };
        request.expressions = Some((vec![tree], Fragment::Shortest));
        assert!(check(&request, b"ACGTUacgtuN", rng) > 0);
    }

    let text = b"x\xC3\x89 x\xC3\xA9 x\xC9 x\n xa x\xFF";
    let cases: [(&str, &[_]); 3] = [
        ("x(É|È)", &[(0, 3)]),
        (r"x(\n|a)", &[(11, 13), (14, 16)]),
        ("x(\u{10FFFF}|é)", &[(4, 7)]),
    ];
    for ((pattern, expected), ignores_case) in
        cases.into_iter().flat_map(|case| [(case, false), (case, true)])
    {
        let mut builder = Searcher::builder();
        builder.regex(true).alphabet(Alphabet::Bytes).ignore_case(ignores_case);
        let (mut best, mut forced) = (builder.clone(), builder.clone());
        for builder in [&mut builder, best.select(Select::Best), forced.algorithm("thompson")] {
            let searcher = builder.build([pattern]).unwrap();
            let found: Vec<_> =
                searcher.find_iter(text).map(|found| (found.start(), found.end())).collect();
            assert_eq!(found, expected, "{pattern} {searcher:?}");
        }
    }

    let bare = Searcher::builder().regex(true).ignore_accents(true).build(["([^e]|é)"]).unwrap();
    assert_eq!(bare.count("eéx".as_bytes()), 3);
}

/// A stream may stop in the middle of the next line, where no word ends.
#[test]
fn the_best_literal_beside_expressions_ignores_a_line_in_part() {
    let searcher = Searcher::builder()
        .regex(true)
        .whole_words(true)
        .select(Select::Best)
        .max_errors(1)
        .build(["cat", "x+yz"])
        .unwrap();
    let stream = std::io::Read::chain(&b"cut\ncat"[..], &b"tle\n"[..]);
    let found = searcher.find_in_reader(stream).map(|found| found.unwrap().range());
    assert!(found.eq(std::iter::once(0..3)));
}

pub fn allow_errors(request: &mut Request, rng: &mut Rng) {
    let shortest =
        request.expressions.as_ref().unwrap().0.iter().map(Tree::shortest).min().unwrap() as u32;
    request.select =
        pick(rng, &[None, Some(Select::All), Some(Select::Leftmost), Some(Select::Best)]);
    if shortest < 2 {
        request.select = Some(Select::Best);
    }
    request.max_errors = Some(rng.u32(1..shortest.max(2)))
        .filter(|_| request.select != Some(Select::Best) || rng.bool());
    request.words = rng.u8(..5) == 0;
    match rng.u8(..5) {
        0 => request.hamming = true,
        1 => request.costs = Costs::new(rng.u32(1..4), rng.u32(1..4), rng.u32(1..4)).ok(),
        _ => {}
    }
}

#[test]
fn errors_give_the_least_edit_distance_to_a_word() {
    for_seeds(400, |rng| {
        let mut request = request(rng, &LEAVES);
        allow_errors(&mut request, rng);
        check(&request, &text(rng, 60), rng)
    });
}

#[test]
fn lazy_quantifiers_prefer_what_the_regex_crate_prefers() {
    for_seeds(300, |rng| {
        // Loops that read nothing have no agreed preference.
        let parts =
            ["a+?", ".*?", "b??", "(a|ab)", "(ab|a)+?", "[ab]{1,3}?", "Z", "b*", r"\b", "é"];
        let lazy = pick(rng, &parts[..3]);
        let pattern: String =
            (0..rng.usize(1..4)).map(|_| pick(rng, &parts)).chain([lazy]).collect();
        let text = String::from_utf8(draw(rng, &split("aabbZé "), 40).concat()).unwrap();
        let expected: Vec<_> = regex::Regex::new(&pattern)
            .unwrap()
            .find_iter(&text)
            .map(|found| found.range())
            .filter(|span| !span.is_empty())
            .collect();
        let mut builder = Searcher::builder();
        for searcher in
            [builder.regex(true).build([&pattern]), builder.algorithm("thompson").build([&pattern])]
        {
            assert_eq!(
                searcher
                    .unwrap()
                    .find_iter(text.as_bytes())
                    .map(|found| found.range())
                    .collect::<Vec<_>>(),
                expected,
                "{pattern} in {text}"
            );
        }
        expected.len()
    });
}

/// Sizes at which a quadratic search would not end.
#[test]
fn worst_cases_stay_linear() {
    let n = 400_000;
    let mut builder = Searcher::builder();
    builder.regex(true);
    for pattern in [".*[^A-Z]|[A-Z]", ".*?x|[A-Z]"] {
        assert_eq!(builder.build([pattern]).unwrap().count(&vec![b'A'; n]), n);
    }
    let longest =
        builder.select(Select::All).fragment(Fragment::Longest).build(["(a|aa)+"]).unwrap();
    assert!(
        longest.find_iter(&vec![b'a'; n]).map(|found| found.range()).eq((1..=n).map(|end| 0..end))
    );
}

#[test]
fn literals_never_meet_the_automaton() {
    let plan = |patterns: &[&str]| {
        Searcher::builder().regex(true).ignore_case(true).build(patterns).unwrap().plan()
    };
    assert!(!plan(&["word", r"a\.b", "(x)[y]{2}"]).contains("expressions"));
    assert!(plan(&["word", "other", "a+b"]).contains("for 1 expressions"));
    let minding =
        Searcher::builder().regex(true).ignore_case(true).build(["cat", "(?-i:D)og"]).unwrap();
    assert_eq!(
        minding.find_iter(b"CAT dog DOG").map(|found| found.range()).collect::<Vec<_>>(),
        [0..3, 8..11]
    );
}

#[test]
fn a_cigar_aligns_the_nearest_word() {
    let searcher =
        Searcher::builder().regex(true).max_errors(2).build(["colou?rs[0-9]{2,}"]).unwrap();
    let text = b"clo-urs12";
    let found = searcher.find_iter(text).next().unwrap();
    assert_eq!((found.cost(), &*searcher.cigar(&found, text)), (2, "1=1I2=1D5="));
}

#[test]
fn bad_expressions_are_refused_with_their_place() {
    let refusal =
        |pattern: &str| Searcher::builder().regex(true).build([pattern]).unwrap_err().to_string();
    assert!(refusal("ab(c").ends_with("unclosed group\n    ab(c\n      ^"));
    assert!(refusal(r"(a)\1").contains("backreferences are not supported"));
    assert!(refusal("a(?=b)").contains("look-around"));
    assert!(refusal(r"a\nb+").contains("line break"));
    let on_bytes = Searcher::builder().regex(true).alphabet(Alphabet::Bytes).build([r"(?u:\w)"]);
    assert!(on_bytes.unwrap_err().to_string().contains("flag u"));
    assert!(refusal("((a{1000}){1000}){1000}").contains("limit of 100000"));
    assert!(refusal(&"(".repeat(100_000)).contains("not a valid expression"));
    assert!(refusal(&format!("{}a{}", "(".repeat(300), ")*".repeat(300))).contains("nested"));
    assert!(
        Searcher::builder()
            .regex(true)
            .max_errors(2)
            .build(["ab+|cde"])
            .unwrap_err()
            .to_string()
            .contains("everywhere")
    );
}
