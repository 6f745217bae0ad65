//! Edits, mismatches, wildcards and IUPAC codes.

use fastrand::Rng;
use furet::{Alphabet, Costs, Searcher, Select, Strand, Strands};

use crate::harness::{LEVELS, check, draw, for_seeds, pick, searchers, split};
use crate::oracle::{Request, Row, complement};

const SELECTS: [Option<Select>; 5] =
    [None, None, Some(Select::All), Some(Select::Leftmost), Some(Select::Best)];

/// A stretch of `text` of `length` symbols, with a few of them changed, added or dropped.
fn spoilt(
    rng: &mut Rng,
    text: &[&[u8]],
    symbols: &[&[u8]],
    length: usize,
    edits: usize,
) -> Vec<u8> {
    let start = rng.usize(..text.len());
    let mut pattern: Vec<&[u8]> =
        text[start..].iter().chain(text.iter().cycle()).take(length + edits).copied().collect();
    for _ in 0..rng.usize(..=edits) {
        let at = rng.usize(..pattern.len());
        match rng.u8(..3) {
            0 => pattern[at] = pick(rng, symbols),
            1 => pattern.insert(at, pick(rng, symbols)),
            _ => _ = pattern.remove(at),
        }
    }
    pattern.concat()
}

/// A request with errors, whose patterns come from `text` and take their edits from `symbols`.
fn request(
    rng: &mut Rng,
    text: &[&[u8]],
    symbols: &[&[u8]],
    lengths: &[usize],
    counts: &[usize],
) -> Request {
    let length = pick(rng, lengths);
    let limit = rng.usize(..length.min(2 + length / 3));
    let mut request =
        Request::of((0..pick(rng, counts)).map(|_| spoilt(rng, text, symbols, length, limit + 1)));
    request.select = pick(rng, &SELECTS);
    request.max_errors =
        Some(limit as u32).filter(|_| request.select != Some(Select::Best) || rng.bool());
    match rng.u8(..6) {
        0 => request.hamming = true,
        1 => request.costs = Costs::new(rng.u32(1..4), rng.u32(1..4), rng.u32(1..5)).ok(),
        _ => {}
    }
    request.multiline = request.holds_newline();
    request
}

/// Also checks that each match's CIGAR spells its fragment at its cost.
fn check_with_cigars(request: &Request, text: &[u8], rng: &mut Rng) -> usize {
    let searcher = request.builder().build(&request.patterns).unwrap();
    let costs = request.costs.unwrap_or_default();
    for found in searcher.find_iter(text).take(50) {
        let cigar = searcher.cigar(&found, &text[found.range()]);
        let mut pattern = request.symbols(&searcher.pattern(found.id())).0;
        if found.strand() == Strand::Minus {
            pattern = pattern.into_iter().rev().map(complement).collect();
        }
        let (mut pattern, mut fragment, mut cost) =
            (pattern.into_iter(), request.symbols(&text[found.range()]).0.into_iter(), 0);
        for run in cigar.split_inclusive(['=', 'X', 'I', 'D']) {
            let (count, operation) = run.split_at(run.len() - 1);
            for _ in 0..count.parse().unwrap() {
                cost += match operation {
                    "I" => pattern.next().map(|_| costs.delete()).unwrap(),
                    "D" => fragment.next().map(|_| costs.insert()).unwrap(),
                    _ => {
                        assert_eq!(
                            request.matches(pattern.next().unwrap(), fragment.next().unwrap()),
                            operation == "="
                        );
                        u32::from(operation == "X") * costs.substitute()
                    }
                };
            }
        }
        assert_eq!(
            (pattern.next(), fragment.next(), cost),
            (None, None, found.cost()),
            "{cigar} {request:?}"
        );
    }
    check(request, text, rng)
}

#[test]
fn text() {
    for_seeds(300, |rng| {
        let symbols = split(pick(
            rng,
            &["ab", "aaaaaaaaaaab", "abAB ", "ab c\n", "aéЖж𐐨 \n\r", "abcdefghijklmnop \n", "abc?"],
        ));
        let length = rng.usize(1..160);
        let mut text = draw(rng, &symbols, length);
        let in_patterns: Vec<_> =
            symbols.iter().copied().filter(|symbol| !symbol[0].is_ascii_control()).collect();
        let printable: Vec<_> = text
            .iter()
            .map(|&symbol| if symbol[0].is_ascii_control() { &b"b"[..] } else { symbol })
            .collect();
        let mut request = request(rng, &printable, &in_patterns, &[2, 4, 5, 9, 17], &[1, 1, 3, 12]);
        (request.ignore_case, request.words, request.lines) =
            (rng.u8(..4) == 0, rng.u8(..4) == 0, rng.u8(..10) == 0);
        request.wildcard = pick(rng, &[None, None, Some('?'), Some('𐐨')]);
        request.text_wildcards = rng.bool();
        if request.wildcard.is_none() && request.max_errors.is_some() && rng.u8(..5) == 0 {
            request.alphabet = Alphabet::Bytes;
        }
        text.insert(rng.usize(..text.len()), pick(rng, &[&b"a"[..], b"\xFF"]));
        check_with_cigars(&request, &text.concat(), rng)
    });
}

#[test]
fn across_lines() {
    for_seeds(60, |rng| {
        let symbols = split(pick(rng, &["ab\n", "abc \n\r", "aéж \n"]));
        let text = draw(rng, &symbols, 120);
        let mut request = request(rng, &text, &symbols, &[4, 9], &[1, 3]);
        (request.multiline, request.words) =
            (true, request.max_errors.is_some() && rng.u8(..4) == 0);
        check_with_cigars(&request, &text.concat(), rng)
    });
}

#[test]
fn the_leftmost_of_each_pattern() {
    for_seeds(80, |rng| {
        let symbols = split(pick(rng, &["acgt", "aaaaaaac"]));
        let text = draw(rng, &symbols, 150);
        let mut request = request(rng, &text, &symbols, &[3, 6], &[2, 6]);
        request.alphabet = pick(rng, &[Alphabet::Text, Alphabet::Dna]);
        (request.select, request.max_errors) = (Some(Select::Each), request.max_errors.or(Some(0)));
        check(&request, &text.concat(), rng)
    });
}

#[test]
fn nucleotides() {
    for_seeds(150, |rng| {
        let symbols = split(pick(
            rng,
            &[
                "ACGT",
                "ACGTACGTACGTacguNRY-\n",
                "AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAC",
                "TTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTG",
            ],
        ));
        let length = rng.usize(1..220);
        let text = draw(rng, &symbols, length);
        let bases: Vec<_> =
            text.iter().map(|&base| if base == b"\n" { &b"A"[..] } else { base }).collect();
        let mut request = request(rng, &bases, &split("ACGTCGNRSB"), &[3, 6, 12, 23], &[1, 1, 4]);
        request.alphabet =
            pick(rng, &[Alphabet::Dna, Alphabet::Dna, Alphabet::Dna, Alphabet::Protein]);
        request.strands = pick(rng, &[Strands::Both, Strands::Both, Strands::Plus, Strands::Minus]);
        (request.text_wildcards, request.lines) = (rng.u8(..3) == 0, rng.u8(..15) == 0);
        check_with_cigars(&request, &text.concat(), rng)
    });
}

#[test]
fn patterns_of_several_words() {
    for_seeds(25, |rng| {
        let symbols = split(pick(rng, &["ab", "acgt", "abcdefghijklmnopqrstuvwxyz"]));
        let text = draw(rng, &symbols, 330);
        let mut request = request(rng, &text, &symbols, &[60, 64, 100, 128, 200], &[1, 2]);
        request.max_errors = request.max_errors.or(Some(40));
        check_with_cigars(&request, &text.concat(), rng)
    });
}

#[test]
fn texts_of_many_vectors() {
    for_seeds(12, |rng| {
        let symbols = split(pick(rng, &["acgt", "abcdefgh \n"]));
        let text = draw(rng, &symbols, 20_000);
        let mut request = request(rng, &text, &symbols[..4], &[8, 12], &[1, 3]);
        request.max_errors = request.max_errors.or(Some(2)).map(|limit| limit.min(3));
        check(&request, &text.concat(), rng)
    });
}

#[test]
fn wide_characters_among_runs_of_ascii() {
    for_seeds(40, |rng| {
        let mut symbols = split("abЖж’𐐨");
        let printable = symbols.clone();
        symbols.extend([&b"\xD0"[..], b"\xE2\x80", b"\xC1\x81", b"\n"]);
        let mut text = Vec::new();
        for _ in 0..8 {
            let (plain, mixed) = (rng.usize(..90), rng.usize(1..7));
            text.extend(draw(rng, &symbols[..2], plain));
            text.extend(draw(rng, &symbols, mixed));
        }
        let source: Vec<_> =
            text.iter().copied().filter(|symbol| printable.contains(symbol)).collect();
        let mut request = request(rng, &source, &printable, &[5, 9], &[1, 2]);
        request.patterns.extend(rng.bool().then(|| "Жaж’𐐨bжЖ".into()));
        check(&request, &text.concat(), rng)
    });
}

#[test]
fn more_characters_than_codes() {
    let ideographs: String = ('一'..).take(400).collect();
    for_seeds(20, |rng| {
        let symbols = split(&ideographs);
        // Characters 126 apart in the first pattern share a code.
        let colliding = [symbols[0], symbols[126], symbols[252], symbols[1], symbols[127]];
        let text = draw(rng, &colliding, 100);
        let mut request = request(rng, &text, &colliding, &[4, 9], &[3]);
        request.max_errors = request.max_errors.or(Some(2));
        request.patterns.insert(0, ideographs.clone().into());
        check_with_cigars(&request, &text.concat(), rng)
    });
}

fn rows(searcher: &Searcher, text: &[u8]) -> Vec<Row> {
    searcher.find_iter(text).map(Row::from).collect()
}

#[test]
fn a_higher_limit_loses_no_place_and_a_reversed_record_mirrors_its_rows() {
    for_seeds(40, |rng| {
        let bases = split("acgt");
        let text = draw(rng, &bases, 3000);
        let pattern = spoilt(rng, &text, &bases, 14, 2);
        let text = text.concat();
        let mirror: Vec<u8> =
            text.iter().rev().map(|&base| complement(base.into()) as u8).collect();
        let mut fewer = Vec::new();
        for limit in 0..=6 {
            let searcher = Searcher::builder()
                .alphabet(Alphabet::Dna)
                .max_errors(limit)
                .build([&pattern])
                .unwrap();
            let places = rows(&searcher, &text);
            assert!(fewer.iter().all(|place| places.contains(place)));
            let flip = |row: Row| Row {
                start: text.len() - row.end,
                end: text.len() - row.start,
                minus: !row.minus,
                ..row
            };
            let mut mirrored: Vec<_> = rows(&searcher, &mirror).into_iter().map(flip).collect();
            mirrored.sort();
            assert_eq!(places, mirrored);
            fewer = places;
        }
        fewer.len()
    });
}

/// The texts are too long for the oracle, so the peer is an engine that it vouches for.
#[test]
fn slices_miss_nothing_at_the_ends_of_their_stripes() {
    for_seeds(14, |rng| {
        let symbols = split(pick(rng, &["acgt", "acgt", "abcdefghijk"]));
        let (length, limit) =
            pick(rng, &[(9, 1), (23, 5), (41, 9), (70, 33), (150, 63), (300, 90)]);
        let (pattern, hamming) = (draw(rng, &symbols, length), limit < 64 && rng.bool());
        let (mut text, size) = (Vec::new(), pick(rng, &[40_000, 140_000, 340_000]));
        while text.len() < size {
            let (gap, mut copy) = (rng.usize(..12 * length), pattern.clone());
            text.extend(draw(rng, &symbols, gap).concat());
            // Insertions alone give the longest occurrences.
            let inserts = !hamming && rng.bool();
            for _ in 0..rng.usize(limit - 1..=limit + 1) {
                let (at, symbol) = (rng.usize(1..copy.len()), pick(rng, &symbols));
                if inserts { copy.insert(at, symbol) } else { copy[at] = symbol }
            }
            text.extend(copy.concat());
        }
        let mut builder = Searcher::builder();
        builder.max_errors(limit as u32).hamming(hamming).select(Select::All);
        let patterns = [pattern.concat()];
        let peer = if hamming { "exact-pieces" } else { "myers" };
        let expected = rows(&builder.clone().algorithm(peer).build(&patterns).unwrap(), &text);
        for level in LEVELS {
            builder.tune(level, pick(rng, &[None, Some(size)]));
            if rng.bool() {
                builder.algorithm("bit-slices");
            }
            let searcher = builder.build(&patterns).unwrap();
            assert!(rows(&searcher, &text) == expected, "{searcher:?} {length} {limit} {size}");
        }
        expected.len()
    });
}

/// Where a stream pauses, no word or line ends.
#[test]
fn the_best_is_the_same_wherever_a_stream_pauses() {
    let text = b"cut\ncattle\ncat\xC3\xA9s\n";
    for (words, ignore_case, max_errors) in
        [(true, false, Some(1)), (true, true, Some(1)), (true, false, None), (false, true, Some(1))]
    {
        let (lines, select) = (!words, Some(Select::Best));
        let request =
            Request { words, lines, ignore_case, max_errors, select, ..Request::of(["cat"]) };
        let expected = request.rows(text);
        assert_eq!(expected.len(), 1);
        for searcher in searchers(&request, None) {
            for pause in 0..text.len() {
                let stream = std::io::Read::chain(&text[..pause], &text[pause..]);
                let found: Vec<Row> =
                    searcher.find_in_reader(stream).map(|found| found.unwrap().into()).collect();
                assert_eq!(found, expected, "{searcher:?} {request:?} at {pause}");
            }
        }
    }
}

#[test]
fn a_pattern_of_100_000_symbols() {
    let mut rng = Rng::with_seed(1);
    let text = draw(&mut rng, &split("ACGT"), 300_000).concat();
    let mut pattern = text[150_000..250_100].to_vec();
    for at in (500..100_000).step_by(1000).rev() {
        pattern.remove(at);
    }
    let searcher =
        Searcher::builder().alphabet(Alphabet::Dna).max_errors(200).build([&pattern]).unwrap();
    assert_eq!(
        rows(&searcher, &text),
        [Row { start: 150_000, end: 250_100, id: 0, minus: false, cost: 100 }]
    );
    let cigar = searcher.cigar(&searcher.find_iter(&text).next().unwrap(), &text[150_000..250_100]);
    assert_eq!((cigar.matches("1D").count(), cigar.contains(['X', 'I'])), (100, false));
}

/// Sizes at which comparing symbol by symbol would not end.
#[test]
fn long_patterns_dense_in_wildcards_are_convolved() {
    let (n, m) = (600_000, 60_000);
    let mut text = vec![b'a'; n];
    text[400_000] = b'b';
    let pattern = "a?".repeat(m / 2);
    let searcher = Searcher::builder().wildcard('?').build([pattern]).unwrap();
    assert_eq!(searcher.count(&text), n - m + 1 - m / 2);
}

#[test]
fn bad_requests_are_refused_with_the_reason() {
    let refusal =
        |builder: &mut furet::Builder| builder.build(["abcd", "Nan"]).unwrap_err().to_string();
    let costs = Costs::new(1, 2, 1).unwrap();
    assert!(refusal(Searcher::builder().max_errors(3)).contains("'Nan' would match everywhere"));
    assert!(refusal(Searcher::builder().max_errors(6).costs(costs)).contains("'Nan'"));
    assert!(
        refusal(Searcher::builder().max_errors(1).hamming(true).costs(costs))
            .contains("takes no costs")
    );
    assert!(refusal(Searcher::builder().costs(costs)).contains("need a limit"));
    assert!(
        refusal(Searcher::builder().wildcard('N').ignore_case(true)).contains("folds like another")
    );
    assert!(refusal(Searcher::builder().wildcard('é').alphabet(Alphabet::Bytes)).contains("ASCII"));
}
