//! Patterns outside ASCII, in texts that spell them in every equivalent way.

use fastrand::Rng;
use furet::{Searcher, Select};
use unicode_normalization::UnicodeNormalization;

use crate::harness::{LEVELS, assert_rows, check, for_seeds, pick};
use crate::oracle::{Request, Row};

/// Of each script: its usual characters, and those that composition or case may change.
const SCRIPTS: [(&str, &str); 8] = [
    ("аивосйё ИВЙ", "\u{306}\u{308}\u{301}\u{344}\u{1C80}\u{1C83}"),
    ("不更的是，车", "\u{F967}\u{F901}\u{2F800}丽\u{FE20}"),
    ("かがのはぱカ、", "\u{3099}\u{309A}\u{302A}"),
    ("가각나는 한", "\u{1100}\u{1161}\u{11A8}\u{1102}\u{11AB}"),
    ("कनर\u{94D}\u{93E} ", "\u{93C}\u{958}\u{929}\u{951}"),
    ("الأمو ", "\u{64E}\u{651}\u{653}\u{654}"),
    ("αάιίσς ΆΣ", "\u{301}\u{341}\u{1F71}\u{313}\u{37E};\u{2126}ω"),
    ("eêệnkj ÊK", "\u{302}\u{323}\u{316}\u{30C}\u{212A}\u{212B}å=\u{338}"),
];

/// Mostly usual characters. Some stretches come again, decomposed or in capitals.
fn text_in(rng: &mut Rng, (usual, unusual): (&str, &str), length: usize) -> Vec<char> {
    let [usual, unusual] = [usual, unusual].map(|symbols| Vec::from_iter(symbols.chars()));
    let (mut text, rarity) = (Vec::new(), pick(rng, &[4, 40, 400]));
    while text.len() < length {
        let earlier = text[rng.usize(..=text.len())..].iter().take(rng.usize(..12));
        let earlier = String::from_iter(earlier);
        match rng.usize(..4 * rarity) {
            0 => text.extend(earlier.nfd()),
            1 => text.extend(earlier.to_uppercase().chars()),
            2..5 => text.push(pick(rng, &unusual)),
            _ if rng.u8(..40) == 0 => text.push('\n'),
            _ => text.push(pick(rng, &usual)),
        }
    }
    text
}

fn request_in(rng: &mut Rng, text: &[char], lengths: &[usize]) -> Request {
    let patterns = (0..pick(rng, &[1, 1, 1, 3])).map(|_| {
        let stretch = text[rng.usize(..text.len() - 20)..].iter().take(pick(rng, lengths));
        String::from_iter(stretch).replace('\n', " ")
    });
    let mut request = Request::of(patterns);
    (request.ignore_case, request.words) = (rng.u8(..3) == 0, rng.u8(..5) == 0);
    request
}

#[test]
fn every_engine_finds_every_spelling() {
    for_seeds(40, |rng| {
        let script = pick(rng, &SCRIPTS[..4]);
        let text = text_in(rng, script, 300);
        let mut request = request_in(rng, &text, &[1, 2, 4, 7]);
        request.select = pick(rng, &[None, Some(Select::Leftmost)]);
        check(&request, String::from_iter(text).as_bytes(), rng)
    });
}

/// The oracle gives a character that composition splits an empty span, so where there is one, the
/// answer is that of a forced engine, which folds the whole text.
#[test]
fn anchors_lose_and_invent_nothing() {
    let mut anchored = 0;
    for_seeds(1500, |rng| {
        let script = pick(rng, &SCRIPTS);
        let text = text_in(rng, script, 1200);
        let errors = pick(rng, &[0, 0, 0, 1, 2]);
        let lengths: &[usize] = if errors == 0 { &[1, 2, 3, 5, 9] } else { &[10, 18] };
        let mut request = request_in(rng, &text, lengths);
        (request.max_errors, request.hamming) = (Some(errors), rng.u8(..4) == 0);
        request.wildcard = (rng.u8(..10) == 0).then_some(' ');
        let is_exact = errors == 0 && request.wildcard.is_none();
        let forced = if is_exact { "double-array" } else { "exact-pieces" };
        let (mut builder, text) = (request.builder(), String::from_iter(text).into_bytes());
        builder.tune(pick(rng, &LEVELS), rng.bool().then(|| rng.usize(1..900)));
        let searcher = builder.build(&request.patterns);
        let Ok(whole) = builder.algorithm(forced).build(&request.patterns) else { return 0 };
        let searcher = searcher.unwrap();
        let rows = |searcher: &Searcher| Vec::from_iter(searcher.find_iter(&text).map(Row::from));
        let expected = rows(&whole);
        if is_exact
            && !String::from_utf8_lossy(&text).contains(['\u{344}', '\u{958}'])
            && rng.u8(..4) == 0
        {
            assert_rows(&whole, &request, &text, &request.rows(&text), &expected);
        }
        assert_rows(&searcher, &request, &text, &expected, &rows(&searcher));
        assert_eq!(searcher.count(&text), expected.len());
        anchored += usize::from(searcher.plan().contains("anchors"));
        expected.len()
    });
    assert!(anchored > 700, "only {anchored} searches had anchors");
}

/// This reaches every node of the sieve, and every twin.
#[test]
fn each_character_matches_its_decomposed_form() {
    let changing = ('\u{80}'..=char::MAX).filter(|&symbol| !symbol.nfd().eq([symbol]));
    for symbol in changing
        .filter(|&symbol| !('가'..='힣').contains(&symbol) || (symbol as u32).is_multiple_of(31))
    {
        let forms = [symbol.to_string(), symbol.nfd().collect(), symbol.nfc().collect()];
        let text = forms.iter().map(|form| format!("§-{form}-{:600}", "")).collect::<String>();
        let searcher = Searcher::new(format!("§-{symbol}-")).unwrap();
        assert_eq!(searcher.count(text.as_bytes()), 3, "{symbol:?}");
        let alone = Searcher::new(symbol.to_string()).unwrap();
        assert_eq!(alone.count(text.as_bytes()), 3, "{symbol:?}");
    }
}
