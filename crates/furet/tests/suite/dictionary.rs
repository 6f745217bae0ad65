//! Saved dictionaries. The harness also runs both forms on every request of the other modules.

use std::path::PathBuf;

use fastrand::Rng;
use furet::unstable::test::reseal;
use furet::{Alphabet, Builder, Error, Searcher, Select, Strands};

use crate::harness::{LEVELS, assert_rows, cut, draw, for_seeds, pick, split};
use crate::oracle::{Request, Row};

fn saved(builder: &mut Builder, compact: bool, patterns: &[impl AsRef<[u8]>]) -> Vec<u8> {
    builder.compact(compact).build(patterns).unwrap().to_bytes().unwrap()
}

fn is_in_place(searcher: &Searcher) -> bool {
    !searcher.plan().contains("built from")
}

/// Short words, enough for the automaton to be saved, with a few that share a long prefix.
fn dense_list(rng: &mut Rng) -> (Vec<Vec<u8>>, Vec<u8>) {
    let text = draw(rng, &split("abcdefghij"), 3000);
    let mut words: Vec<_> = (0..5000).map(|rank| cut(rng, &text, 1 + rank % 11)).collect();
    words.extend((0..20).map(|rank| text[..100 + rank].concat()));
    (words, text.concat())
}

#[test]
fn options_chosen_later_give_the_rows_of_the_list() {
    let alphabets =
        ["ACGT", "acgt", "ACGTacgt", "ACGU", "ACGTN\r", "abAB \n", "eéE\u{301}Ékk\u{212A} "];
    for_seeds(500, |rng| {
        let (symbols, count) = (split(pick(rng, &alphabets)), pick(rng, &[1, 3, 40]));
        let mut text = draw(rng, &symbols, 200);
        let mut request = Request::of((0..count).map(|rank| cut(rng, &text, 3 + rank % 9)));
        text.extend(draw(rng, &split("ACGTacgtuU\n"), 200));
        let text = [text.concat(), text.concat().to_ascii_uppercase()].concat();
        (request.ignore_case, request.ignore_accents) = (rng.bool(), rng.u8(..4) == 0);
        let bytes = saved(&mut request.builder(), rng.bool(), &request.patterns);

        let later = Request {
            alphabet: pick(
                rng,
                &[Alphabet::Text, Alphabet::Dna, Alphabet::Protein, Alphabet::Bytes],
            ),
            ignore_case: rng.u8(..4) == 0,
            ignore_accents: rng.u8(..8) == 0,
            words: rng.u8(..4) == 0,
            select: pick(rng, &[None, Some(Select::Leftmost)]),
            wildcard: pick(rng, &[None, None, None, Some('?')]),
            ..Request::default()
        };
        let loaded = later.builder().load_bytes(&bytes).unwrap();
        let whole = Request {
            ignore_case: request.ignore_case || later.ignore_case,
            ignore_accents: request.ignore_accents || later.ignore_accents,
            patterns: request.patterns,
            ..later
        };
        let listed = whole.builder().build(&whole.patterns).unwrap();
        let rows =
            |searcher: &Searcher| searcher.find_iter(&text).map(Row::from).collect::<Vec<_>>();
        assert_rows(&loaded, &whole, &text, &rows(&listed), &rows(&loaded));
        for found in loaded.find_iter(&text) {
            assert_eq!(loaded.pattern_of(&found, &text[found.range()]), listed.pattern(found.id()));
        }
        assert!((0..listed.pattern_count()).all(|id| loaded.pattern(id) == listed.pattern(id)));
        loaded.count(&text)
    });
}

#[test]
fn an_option_set_later_replaces_the_saved_one_even_with_its_default() {
    let any_case = saved(Builder::default().ignore_case(true).whole_words(true), false, &["cat"]);
    let count = |later: &mut Builder, bytes: &[u8], text: &str| {
        later.load_bytes(bytes).unwrap().count(text.as_bytes())
    };
    assert_eq!(count(&mut Builder::default(), &any_case, "Cat cat cats"), 2);
    assert_eq!(count(Builder::default().ignore_case(false), &any_case, "Cat cat cats"), 1);
    assert_eq!(count(Builder::default().whole_words(false), &any_case, "Cat cat cats"), 3);
    let plus =
        saved(Builder::default().alphabet(Alphabet::Dna).strands(Strands::Plus), false, &["AAC"]);
    assert_eq!(count(&mut Builder::default(), &plus, "aacGTT"), 1);
    assert_eq!(count(Builder::default().strands(Strands::Both), &plus, "aacGTT"), 2);
    assert_eq!(count(Builder::default().alphabet(Alphabet::Text), &plus, "aacGTT"), 0);
}

#[test]
fn the_saved_engine_serves_what_folds_alike() {
    for compact in [false, true] {
        let load = |patterns: &[&str], later: &mut Builder| {
            later.load_bytes(&saved(&mut Builder::default(), compact, patterns)).unwrap()
        };
        for patterns in [["GATTACA", "CCA"], ["gattaca", "cca"]] {
            let searcher = load(&patterns, Builder::default().alphabet(Alphabet::Dna));
            assert!(is_in_place(&searcher) && searcher.count(b"GAUUaca uGG") == 2);
        }
        assert!(is_in_place(&load(
            &["thé", "b"],
            Builder::default().whole_words(true).regex(true)
        )));
        let searcher = load(&["Kitten", "cat"], Builder::default().max_errors(1).ignore_case(true));
        assert!(!is_in_place(&searcher) && searcher.count(b"MITTEN") == 1);
    }
}

#[test]
fn names_and_spellings_are_kept() {
    let named = [("", "Paris"), ("", "ROME"), ("", "McCoy"), ("capital", "paris"), ("", "Éze")];
    let hex = ["7f45", "7F 45 4C", "7f 45 4c46", "0A0B"];
    for compact in [false, true] {
        let mut builder = Builder::default();
        let searcher = builder.compact(compact).ignore_case(true).build_named(named).unwrap();
        let searcher = Searcher::from_bytes(&searcher.to_bytes().unwrap()).unwrap();
        let text = "éze, PARIS, mccoy, rome".as_bytes();
        let labels: Vec<_> =
            searcher.find_iter(text).map(|found| searcher.pattern(found.id())).collect();
        assert_eq!(labels, ["Éze", "Paris", "capital", "McCoy", "ROME"].map(str::as_bytes));

        for patterns in [&hex[..], &["7f??4c", "00"]] {
            let bytes = saved(Builder::default().hex(true), compact, patterns);
            let searcher = Searcher::from_bytes(&bytes).unwrap();
            assert!((0..).zip(patterns).all(|(id, text)| searcher.pattern(id) == text.as_bytes()));
            assert_eq!(searcher.count(b"\x7fELF"), patterns.len() - 1);
            assert_eq!(searcher.to_bytes().unwrap(), bytes);
        }
        let nothing = Searcher::from_bytes(&saved(&mut Builder::default(), compact, &[""; 0]));
        assert_eq!(nothing.unwrap().count(b"text"), 0);
    }
}

#[test]
fn a_dense_list_is_saved_with_its_automaton_alike_at_every_level() {
    let (words, text) = dense_list(&mut Rng::with_seed(1));
    let listed = Searcher::builder().build(&words).unwrap();
    for compact in [false, true] {
        let files =
            LEVELS.map(|level| saved(Builder::default().tune(level, None), compact, &words));
        assert!(files.iter().all(|file| *file == files[0]));
        assert!(compact || files[0].windows(8).any(|name| name == b"outputs\0"));
        assert!(
            Searcher::from_bytes(&files[0]).unwrap().find_iter(&text).eq(listed.find_iter(&text))
        );
    }
}

/// The checksums are mended after each change, as only a hostile file's would be.
#[test]
fn no_file_crashes_or_hangs_a_search() {
    let (words, text) = dense_list(&mut Rng::with_seed(2));
    let (text, long) = (&text[..400], &words[words.len() - 20..]);
    let files: Vec<_> = [&words[..], &words[..4], &words[..300], long]
        .into_iter()
        .flat_map(|words| {
            [false, true].map(|compact| saved(Builder::default().ignore_case(true), compact, words))
        })
        .collect();
    for_seeds(4000, |rng| {
        let mut file = files[rng.usize(..files.len())].clone();
        let number = |at: usize| usize::from_le_bytes(*file[at..].first_chunk().unwrap());
        let entry = 40 + 40 * rng.usize(..number(24));
        let section = number(entry + 16)..number(entry + 16) + number(entry + 24);
        for _ in 0..pick(rng, &[1, 1, 3, 200]).min(section.len()) {
            let (at, any) = (rng.usize(section.clone()), rng.u8(..));
            file[at] =
                pick(rng, &[any, 0, 255, file[at].wrapping_add(1), file[at].wrapping_sub(1)]);
        }
        reseal(&mut file);
        let select = pick(rng, &[Select::All, Select::Leftmost]);
        let mut builder = Builder::default();
        builder.tune(pick(rng, &LEVELS), None).select(select).whole_words(rng.u8(..4) == 0);
        let Ok(searcher) = builder.load_bytes(&file) else { return 0 };
        for found in searcher.find_iter(text).take(50) {
            assert!(!text[found.range()].is_empty() && found.id() < searcher.pattern_count());
            searcher.pattern(found.id());
        }
        searcher.count(text)
    });
}

#[test]
fn errors_name_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("words.dict");
    let missing = Searcher::load(&path).unwrap_err();
    assert!(matches!(missing, Error::Io { kind: std::io::ErrorKind::NotFound, .. }));
    Searcher::new("word").unwrap().save(&path).unwrap();
    assert_eq!(Searcher::load(&path).unwrap().count(b"a word"), 1);
    assert!(Searcher::builder().hex(true).load(&path).is_err());
    std::fs::write(&path, "word\n").unwrap();
    assert!(
        Searcher::load(&path)
            .unwrap_err()
            .to_string()
            .ends_with("words.dict is not a furet dictionary")
    );
}

/// These files stand for what users saved with format 1. They are never written again.
#[test]
fn format_1_opens() {
    for name in ["dictionary-1.dict", "dictionary-1-compact.dict"] {
        let path = PathBuf::from_iter([env!("CARGO_MANIFEST_DIR"), "tests", "samples", name]);
        let searcher = Searcher::load(path).unwrap();
        let text = "ICE cream for McCOY, un CAFÉ, and the quick brown fox".as_bytes();
        let rows = searcher.find_iter(text).map(|found| {
            format!("{} {}", found.start(), String::from_utf8_lossy(&searcher.pattern(found.id())))
        });
        let expected = ["0 ice", "0 Ice cream", "14 McCoy", "24 café", "35 fox-line"];
        assert_eq!(rows.collect::<Vec<_>>(), expected, "{name}");
        assert_eq!(searcher.pattern_count(), 105);
    }
}

/// This one has format 1's optional sections, `group` and `repeats`. It too is never written again.
#[test]
fn format_1_opens_with_a_group_and_repeats() {
    let name = "dictionary-1-group.dict";
    let path = PathBuf::from_iter([env!("CARGO_MANIFEST_DIR"), "tests", "samples", name]);
    let searcher = Searcher::load(path).unwrap();
    let rows = searcher.find_iter(b"New\nYork id=42").map(|found| (found.id(), found.range()));
    assert_eq!(rows.collect::<Vec<_>>(), [(0, 4..8), (1, 12..14)]);
    assert_eq!(searcher.patterns().positions(0).collect::<Vec<_>>(), [0, 2]);
}
