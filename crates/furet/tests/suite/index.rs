//! Saved indexes of both kinds.

use std::cmp::Reverse;

use fastrand::Rng;
use furet::unstable::io::{Flow, Parts};
use furet::unstable::test::reseal;
use furet::{Alphabet, Index, IndexKind, Repeat, Select};

use crate::harness::{assert_rows, cut, draw, for_seeds, pick, split};
use crate::oracle::{Request, Row};

const KINDS: [IndexKind; 2] = [IndexKind::SuffixArray, IndexKind::Fm];

fn saved(request: &Request) -> Vec<u8> {
    request.builder().build(&request.patterns).unwrap().to_bytes().unwrap()
}

/// Holds both kinds, narrow or wide, saved and loaded, to the rows of the oracle.
pub fn check(request: &Request, text: &[u8], expected: &[Row], rng: &mut Rng) {
    for kind in KINDS {
        let mut builder = Index::builder();
        builder.kind(kind).alphabet(request.alphabet).wide(rng.bool());
        builder.ignore_case(request.ignore_case || rng.u8(..4) == 0);
        let index = Index::from_bytes(&builder.build(text).unwrap().to_bytes()).unwrap();
        assert_eq!(index.text(0..text.len()).unwrap(), text);
        let mut builder = request.builder();
        if rng.u8(..4) > 0 {
            builder.for_index();
        }
        builder.tune("", rng.bool().then(|| rng.usize(1..=70) + text.len() / 50));
        let searcher = match rng.u8(..6) {
            0 => builder.compact(true).build(&request.patterns),
            1 => builder.load_bytes(&saved(request)),
            _ => builder.build(&request.patterns),
        };
        let searcher = searcher.unwrap();
        let found = index.find_parallel(&searcher, rng.usize(1..=2)).unwrap();
        let found: Vec<_> = found.into_iter().map(Row::from).collect();
        assert_rows(&searcher, request, text, expected, &found);
        let mut counts = vec![0; searcher.pattern_count()];
        expected.iter().for_each(|row| counts[row.id] += 1);
        assert_eq!(index.tally(&searcher, 1).unwrap(), counts, "{kind:?} {request:?}");
    }
}

/// A text with rare symbols and near repeats, in which seeds are selective and windows are apart.
fn long_case(rng: &mut Rng, length: usize) -> (Request, Vec<u8>) {
    let (alphabet, usual, rare) = pick(
        rng,
        &[
            (Alphabet::Dna, "ACGT", "acguNRY\n"),
            (Alphabet::Protein, "ACDEFGHIKLMNPQRSTVWY", "Xa?\n"),
            (Alphabet::Text, "abcdeABC ", "\n\r?"),
            (Alphabet::Text, "akséЖж𐐨 ", "\n\u{301}\u{212A}ſ?"),
            (Alphabet::Bytes, "abc\0\né", "A?"),
        ],
    );
    let (usual, rare) = (split(usual), split(rare));
    let mut text = draw(rng, &usual, length);
    for _ in 0..6 {
        let (from, to) = (rng.usize(..length - 60), rng.usize(..length - 60));
        text.copy_within(from..from + 60, to);
        text[to + rng.usize(..60)] = pick(rng, &rare);
    }
    let mut request = Request::of((0..pick(rng, &[1, 3, 20])).map(|_| {
        let near = text.iter().rposition(|symbol| rare.contains(symbol) && rng.bool());
        let start =
            near.filter(|_| rng.bool()).map_or(rng.usize(..length), |at| at.saturating_sub(9));
        let mut pattern = text[start.min(length - 40)..][..rng.usize(12..40)].to_vec();
        for _ in 0..rng.usize(..3) {
            let (at, open) = (rng.usize(..pattern.len()), pick(rng, &[&b"?"[..], b"N", b"S"]));
            pattern[at] = pick(rng, &[open, usual[0]]);
        }
        pattern.concat()
    }));
    request.alphabet = alphabet;
    (request.ignore_case, request.words) = (rng.u8(..3) == 0, rng.u8(..8) == 0);
    (request.wildcard, request.text_wildcards) = (rng.bool().then_some('?'), rng.u8(..4) == 0);
    (request.max_errors, request.hamming) = (rng.bool().then(|| rng.u32(1..4)), rng.u8(..4) == 0);
    request.select = pick(rng, &[None, Some(Select::All), Some(Select::Leftmost)]);
    if request.max_errors.is_some() && rng.u8(..4) == 0 {
        request.select = Some(Select::Best);
    }
    request.multiline = request.holds_newline();
    (request, text.concat())
}

fn scanned(request: &Request, text: &[u8]) -> Vec<Row> {
    request.builder().build(&request.patterns).unwrap().find_iter(text).map(Row::from).collect()
}

#[test]
fn long_texts_give_the_rows_of_a_scan() {
    for_seeds(250, |rng| {
        let length = if rng.u8(..25) == 0 { 70_000 } else { 5000 };
        let (request, text) = long_case(rng, length);
        let expected = scanned(&request, &text);
        check(&request, &text, &expected, rng);
        expected.len()
    });
}

#[test]
fn lists_and_rows_of_many_tasks_give_the_rows_of_a_scan() {
    let mut rng = Rng::with_seed(1);
    let text = draw(&mut rng, &split("ACGT"), 150_000);
    for (count, length) in [(6000, 9), (3, 1)] {
        let mut request = Request::of((0..count).map(|_| cut(&mut rng, &text, length)));
        request.alphabet = Alphabet::Dna;
        check(&request, &text.concat(), &scanned(&request, &text.concat()), &mut rng);
    }
}

#[test]
fn a_selective_search_scans_next_to_nothing() {
    let mut rng = Rng::with_seed(2);
    let text = draw(&mut rng, &split("ACGT"), 200_000).concat();
    let site = &text[5000..5030];
    let primer = [&site[..9], b"NN", &site[11..19], b"N", &site[20..]].concat();
    for kind in KINDS {
        let index = Index::builder().kind(kind).alphabet(Alphabet::Dna).build(&text[..]).unwrap();
        let plan = |pattern: &[u8], errors| {
            let searcher = index.searcher().max_errors(errors).build([pattern]).unwrap();
            let query = index.query(&searcher, 1).unwrap();
            (
                query.counts(),
                query.locate().unwrap().plan(),
                searcher.plan().starts_with("the index alone"),
            )
        };
        for pattern in [site, &primer] {
            assert_eq!(plan(pattern, 0), (Some(vec![1]), "1 occurrence(s) located".into(), true));
        }
        assert!(
            plan(site, 1).1.ends_with("32 bytes scanned in 1 window(s)"),
            "{:?}",
            plan(site, 1)
        );
        assert_eq!(plan(site, 9).1, "its whole text is scanned");
    }
}

#[test]
fn no_match_crosses_a_part_or_is_in_one_of_another_alphabet() {
    for_seeds(150, |rng| {
        let (symbols, alphabets) =
            (split("aacA\n"), [Alphabet::Bytes, Alphabet::Text, Alphabet::Dna]);
        let alphabets = &alphabets[rng.usize(..3)..];
        let texts: Vec<_> =
            (0..rng.usize(1..6)).map(|_| (pick(rng, alphabets), pick(rng, &[0, 1, 30]))).collect();
        let parts = Parts::new(texts.iter().copied());
        let texts: Vec<_> = texts.iter().map(|text| draw(rng, &symbols, text.1).concat()).collect();
        let mut builder = Index::builder();
        let index = builder.kind(pick(rng, &KINDS)).build_parts(texts.join(&b'\n'), parts, vec![]);
        let index = index.unwrap();
        let mut request = Request::of([2, 3].map(|length| draw(rng, &symbols, length).concat()));
        (request.max_errors, request.words) = (Some(rng.u32(..2)), rng.u8(..4) == 0);
        request.select = pick(rng, &[None, Some(Select::Leftmost), Some(Select::Best)]);
        request.multiline = request.holds_newline();
        let (mut total, mut counted) = (0, None);
        for (part, text) in texts.iter().enumerate() {
            request.alphabet = index.parts().alphabets()[part];
            let searcher = request.builder().build(&request.patterns).unwrap();
            let (query, start) =
                (index.query(&searcher, 1).unwrap(), index.parts().range(part).start);
            counted = query.counts().map(|counts| counts.iter().sum());
            let alike = |other: &usize| index.parts().alphabets()[*other] == request.alphabet;
            let (first, mut found) = ((0..=part).rev().take_while(alike).last().unwrap(), vec![]);
            query.locate().unwrap().stream(first..part + 1, |at, matches| {
                let rows = matches.iter().filter(|_| at == part).map(|&found| Row::from(found));
                found.extend(rows.map(|row| Row {
                    start: row.start - start,
                    end: row.end - start,
                    ..row
                }));
                Flow::Continue
            });
            assert_rows(&searcher, &request, text, &scanned(&request, text), &found);
            total += found.len();
        }
        assert!(counted.is_none_or(|counted: usize| counted == total));
        total
    });
}

#[test]
fn repeats_are_the_maximal_ones() {
    for_seeds(200, |rng| {
        let (symbols, length) = (split(pick(rng, &["a", "ab", "aAc\n"])), rng.usize(..40));
        let text = draw(rng, &symbols, length).concat();
        let (alphabet, least) = (pick(rng, &[Alphabet::Bytes, Alphabet::Dna]), rng.usize(1..4));
        let index = Index::builder().kind(pick(rng, &KINDS)).alphabet(alphabet).build(&text[..]);
        let is_dna = alphabet == Alphabet::Dna;
        let text = if is_dna { text.to_ascii_lowercase() } else { text };
        let places = |string: &[u8]| -> Vec<usize> {
            let is_string = !(is_dna && string.contains(&b'\n'));
            (0..text.len()).filter(|&at| is_string && text[at..].starts_with(string)).collect()
        };
        let mut expected = Vec::new();
        for length in (least..text.len()).rev() {
            for first in 0..=text.len() - length {
                let found = places(&text[first..first + length]);
                let grows = |from: usize| {
                    let longer = text.get(from..from.wrapping_add(length + 1));
                    longer.is_some_and(|longer| places(longer).len() == found.len())
                };
                if found.len() > 1
                    && found[0] == first
                    && !grows(first)
                    && !grows(first.wrapping_sub(1))
                {
                    expected.push((length, found.len(), first));
                }
            }
        }
        let fields = |repeat: &Repeat| (repeat.length, repeat.count, repeat.first);
        assert_eq!(
            Vec::from_iter(index.unwrap().repeats(least).unwrap().iter().map(fields)),
            expected
        );
        expected.len()
    });
}

/// Each symbol stands for one byte in a second text, whose repeats are then the same.
#[test]
fn repeats_of_text_are_whole_characters() {
    let mut symbols = split("абѰ€₭a");
    symbols.extend([&b"\xFF"[..], b"\xB0"]);
    for_seeds(200, |rng| {
        let kept = [(); 3].map(|()| rng.u8(..8));
        let ranks: Vec<u8> = (0..rng.usize(..40)).map(|_| pick(rng, &kept)).collect();
        let spell = |ranks: &[u8]| -> Vec<u8> {
            ranks.iter().flat_map(|&rank| symbols[usize::from(rank)]).copied().collect()
        };
        let (least, mut expected) = (rng.usize(1..6), Vec::new());
        for Repeat { length, count, first, .. } in
            Index::new(&ranks[..]).unwrap().repeats(1).unwrap()
        {
            let (length, first) =
                (spell(&ranks[first..first + length]).len(), spell(&ranks[..first]).len());
            expected.extend((length >= least).then_some((Reverse(length), first, count)));
        }
        expected.sort();
        let found = Index::new(spell(&ranks)).unwrap().repeats(least).unwrap();
        let fields = |repeat: &Repeat| (Reverse(repeat.length), repeat.first, repeat.count);
        assert_eq!(Vec::from_iter(found.iter().map(fields)), expected, "{ranks:?}");
        expected.len()
    });
}

#[test]
fn a_run_of_a_million_is_indexed_and_counted() {
    for kind in KINDS {
        let index = Index::builder().kind(kind).build(vec![b'a'; 1_000_000]).unwrap();
        let searcher = index.searcher().build(["a".repeat(999_990), "b".into()]).unwrap();
        assert_eq!(index.tally(&searcher, 1).unwrap(), [11, 0]);
        assert_eq!(index.find(&searcher).unwrap().len(), 11);
    }
}

#[test]
fn what_an_index_cannot_serve_is_refused() {
    let index = Index::new("Ada").unwrap();
    let refusal = |builder: &mut furet::Builder| {
        index.find(&builder.build(["ada"]).unwrap()).unwrap_err().to_string()
    };
    assert!(refusal(index.searcher().ignore_case(true)).contains("built to ignore it"));
    assert!(refusal(index.searcher().alphabet(Alphabet::Dna)).contains("alphabet Text"));
    assert_eq!((index.text(1..3), index.text(1..4)), (Some(b"da".to_vec()), None));
}

/// The checksums are mended, so that the damage reaches the searches.
#[test]
fn damage_is_seen_by_checksums_and_never_crashes_a_search() {
    for_seeds(40, |rng| {
        let (request, text) = long_case(rng, 2500);
        let mut builder = Index::builder();
        builder.kind(pick(rng, &KINDS)).alphabet(request.alphabet).ignore_case(request.ignore_case);
        let sound = builder.wide(rng.bool()).build(text).unwrap().to_bytes();
        let searcher = request.builder().for_index().build(&request.patterns).unwrap();
        let mut searched = 0;
        for round in 0..100 {
            let mut bytes = sound.clone();
            // Every other time, among the small sections at the start.
            let at = rng.usize(..if round % 2 == 0 { 1400 } else { bytes.len() });
            let (length, fill) =
                (pick(rng, &[1, 1, 8, 900]), pick(rng, &[None, Some(0), Some(255)]));
            bytes[at..].iter_mut().take(length).for_each(|byte| *byte = fill.unwrap_or(rng.u8(..)));
            assert_eq!(Index::from_bytes(&bytes).is_ok(), bytes == sound);
            reseal(&mut bytes);
            let Ok(index) = Index::from_bytes(&bytes) else { continue };
            let _ = index.count(&searcher);
            for found in index.find(&searcher).unwrap_or_default().iter().take(20) {
                searcher.cigar(found, &index.text(found.range()).unwrap());
            }
            searched += 1;
        }
        searched
    });
}
