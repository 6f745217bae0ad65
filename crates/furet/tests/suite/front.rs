//! The public API's own promises.

use std::io::{self, Read};
use std::ops::ControlFlow;

use furet::{Alphabet, Error, Match, Refusal, Searcher, Select};

use crate::harness::{draw, for_seeds, pick, split};

fn spans(searcher: &Searcher, text: impl AsRef<[u8]>) -> Vec<(usize, usize, usize)> {
    searcher
        .find_iter(text.as_ref())
        .map(|found| (found.start(), found.end(), found.id()))
        .collect()
}

#[test]
fn a_searcher_is_shared_between_threads() {
    let searcher = Searcher::new("ATA").unwrap();
    let counts = std::thread::scope(|scope| {
        [b"ATATATA", b"TTTTATA"].map(|text| scope.spawn(|| searcher.count(text)).join().unwrap())
    });
    assert_eq!(counts, [3, 1]);
}

#[test]
fn repeats_count_once_unless_their_names_differ() {
    let searcher = Searcher::builder().build(["b", "b", "a", "b"]).unwrap();
    assert_eq!((searcher.pattern_count(), &*searcher.pattern(1)), (2, &b"a"[..]));
    let named = Searcher::builder()
        .build_named([("", "a"), ("x", "a"), ("y", "a"), ("x", "a"), ("", "b")])
        .unwrap();
    assert_eq!(spans(&named, "ab"), [(0, 1, 0), (0, 1, 1), (0, 1, 2), (1, 2, 3)]);
    assert_eq!([0, 1, 2, 3].map(|id| named.pattern(id).to_vec()), [b"a", b"x", b"y", b"b"]);
}

#[test]
fn an_empty_list_matches_nothing() {
    assert!(!Searcher::builder().build([""; 0]).unwrap().is_match(b"text"));
}

#[test]
fn bad_requests_are_refused_with_the_reason() {
    let refusal = |built: Result<Searcher, Error>| built.unwrap_err().to_string();
    assert!(refusal(Searcher::new("")).contains("empty"));
    assert!(refusal(Searcher::new(vec![b'a'; (16 << 20) + 1])).contains("limit of 16777216 bytes"));
    assert!(refusal(Searcher::builder().hex(true).build(["4d 5"])).contains("'4d 5'"));
    assert!(refusal(Searcher::builder().algorithm("quick").build(["a"])).contains("quick"));
    assert!(
        refusal(Searcher::builder().algorithm("vector-probes").build(["a", "b"]))
            .contains("one pattern")
    );
}

#[test]
fn hex_and_bytes_see_no_characters() {
    assert_eq!(spans(&Searcher::builder().hex(true).build(["A9 0a"]).unwrap(), "é\n"), [(1, 3, 0)]);
    assert_eq!(
        spans(&Searcher::builder().alphabet(Alphabet::Bytes).build([b"\xA9"]).unwrap(), "é"),
        [(1, 2, 0)]
    );
    assert_eq!(spans(&Searcher::new(b"\xA9").unwrap(), b"\xC3\xA9 \xA9"), [(3, 4, 0)]);
}

#[test]
fn a_character_that_composition_splits_never_gives_an_empty_match() {
    assert_eq!(spans(&Searcher::new("\u{915}").unwrap(), "x\u{958}"), [(1, 4, 0)]);
    assert_eq!(
        spans(&Searcher::new("\u{958}").unwrap(), "\u{915}\u{93C}\u{958}"),
        [(0, 6, 0), (6, 9, 0)]
    );
}

#[test]
fn a_line_end_is_no_base_on_either_strand() {
    let searcher = Searcher::builder().alphabet(Alphabet::Dna).wildcard('?').build(["?"]).unwrap();
    assert_eq!(spans(&searcher, "a\r\nc"), [(0, 1, 0), (0, 1, 0), (3, 4, 0), (3, 4, 0)]);
}

#[test]
fn a_heap_of_marks_hides_nothing_after_it() {
    let text = format!("e{} cafe\u{301}", "\u{301}".repeat(100_000));
    let searcher = Searcher::builder().ignore_accents(true).build(["cafe"]).unwrap();
    assert_eq!(spans(&searcher, &text), [(200_002, 200_008, 0)]);
}

#[test]
fn a_reader_gives_its_matches_and_then_its_error() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("broken"))
        }
    }
    let searcher = Searcher::new("b").unwrap();
    let results: Vec<_> = searcher
        .find_in_reader(b"ab\n".chain(Broken))
        .map(|found| found.map(|found| found.start()).ok())
        .collect();
    assert_eq!(results, [Some(1), None]);
    assert!(searcher.is_match_in_reader(b"ab\n".chain(Broken)).unwrap());
    assert!(searcher.count_in_reader(b"ab\n".chain(Broken)).is_err());
    assert_eq!(searcher.count_in_reader(&b"bob"[..]).unwrap(), 2);
}

#[test]
fn a_stopped_stream_reports_nothing_more() {
    let mut stream = Searcher::new("a").unwrap().stream();
    let mut calls = 0;
    let mut stop = |_| {
        calls += 1;
        ControlFlow::Break(())
    };
    assert!(stream.push(b"b\n", &mut stop).is_continue());
    assert!(stream.push(b"aaa\n", &mut stop).is_break());
    assert!(stream.push(b"aaa\n", &mut stop).is_break() && stream.finish(&mut stop).is_break());
    assert_eq!(calls, 1);
}

#[test]
fn an_id_leads_back_to_its_places_in_the_list() {
    for_seeds(50, |rng| {
        let count = rng.usize(1..30);
        let list = draw(rng, &split("abcdefgh"), count);
        let built = Searcher::builder().compact(rng.bool()).build(&list).unwrap();
        let loaded = Searcher::from_bytes(&built.to_bytes().unwrap()).unwrap();
        for id in 0..built.pattern_count() {
            let places = || (0..count).filter(|&place| *list[place] == *built.pattern(id));
            assert!(built.patterns().positions(id).eq(places()), "{list:?} {id}");
            assert!(loaded.patterns().positions(id).eq(places()));
        }
        count
    });
}

#[test]
fn many_texts_give_what_each_would_alone() {
    for_seeds(150, |rng| {
        let symbols = split(pick(rng, &["ab ", "ab\r\n", "ae\u{301}é"]));
        let mut text = |most: usize| {
            let length = rng.usize(..most);
            draw(rng, &symbols, length).concat()
        };
        let texts = Vec::from_iter((0..40).map(|_| text(30)));
        let pattern = [symbols[0], &text(3), symbols[1]].concat();
        let mut builder = Searcher::builder();
        builder.whole_lines(rng.u8(..6) == 0).max_errors(rng.u32(..2));
        builder.multiline(pattern.contains(&b'\n'));
        builder.select(pick(rng, &[Select::All, Select::Leftmost, Select::Best, Select::Each]));
        builder.tune("", rng.bool().then(|| rng.usize(1..25)));
        let searcher = builder.build([pattern]).unwrap();
        let alone = |(row, text)| searcher.find_iter(text).map(move |found| (row, found));
        let slices = || texts.iter().map(Vec::as_slice);
        let mut found: Vec<(usize, Match)> = Vec::new();
        let flow = searcher.find_in_each(slices(), rng.usize(1..4), |row, matches| {
            found.extend(matches.iter().map(|&found| (row, found)));
            ControlFlow::Continue(())
        });
        assert_eq!(found, Vec::from_iter(slices().enumerate().flat_map(alone)), "{searcher:?}");
        assert!(flow.is_continue());
        assert!(searcher.find_in_each(slices(), 2, |_, _| ControlFlow::Break(())).is_break());
        found.len()
    });
}

#[test]
fn steps_count_what_they_would_list() {
    let text = "a kitten, a mitten\n".repeat(30_000).into_bytes();
    for (errors, select) in [(0, Select::All), (0, Select::Leftmost), (1, Select::Best)] {
        let searcher = Searcher::builder().max_errors(errors).select(select).build(["kitten"]);
        let searcher = searcher.unwrap();
        let mut steps = searcher.steps(&text);
        let first = steps.next_count().unwrap();
        assert!(steps.has_match() && first < 30_000);
        assert_eq!(first + std::iter::from_fn(|| steps.next_count()).sum::<usize>(), 30_000);
    }
}

#[test]
fn refusals_have_a_kind() {
    let kind = |built: Result<Searcher, Error>| match built {
        Err(Error::Options { kind, .. }) => kind,
        other => panic!("{other:?}"),
    };
    let builder = Searcher::builder;
    assert_eq!(kind(builder().algorithm("quick").build(["a"])), Refusal::UnknownAlgorithm);
    assert_eq!(kind(builder().algorithm("myers").build(["a"])), Refusal::Algorithm);
    assert_eq!(kind(builder().regex(true).hex(true).build(["00"])), Refusal::Conflict);
    assert_eq!(kind(builder().group(1).build(["a"])), Refusal::Conflict);
    assert_eq!(kind(builder().max_errors(1).build(["ab\ncd"])), Refusal::NeedsMultiline);
}
