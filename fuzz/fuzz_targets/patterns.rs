//! Any patterns and options on any text. Nothing may panic, and neither the instruction set nor the
//! amount scanned at a time may change the matches.
#![no_main]

use furet::{Alphabet, Builder, Select};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [flags, modes, step, rest @ ..] = data else { return };
    let Some(split) = rest.iter().position(|&byte| byte == 0).filter(|&split| split < 40) else {
        return;
    };
    let (patterns, text) = (rest[..split].split(|&byte| byte == 1), &rest[split + 1..]);
    let is_set = |bit: u8| flags >> bit & 1 != 0;
    // Large counted repeats are slow, and the tests cover their limit.
    if is_set(0) && rest[..split].windows(2).any(|pair| pair.iter().all(u8::is_ascii_digit)) {
        return;
    }
    let mut builder = Builder::default();
    builder
        .regex(is_set(0))
        .ignore_case(is_set(1))
        .ignore_accents(is_set(2))
        .whole_words(is_set(3));
    builder.hamming(is_set(4)).text_wildcards(is_set(5)).hex(is_set(6) && is_set(7));
    builder.alphabet(
        [Alphabet::Text, Alphabet::Text, Alphabet::Bytes, Alphabet::Dna][usize::from(modes & 3)],
    );
    builder.select(
        [Select::All, Select::Leftmost, Select::Places, Select::Best][usize::from(modes >> 2 & 3)],
    );
    builder.max_errors(u32::from(modes >> 4 & 3));
    if is_set(6) {
        builder.wildcard('?');
    }
    let [whole, cut] =
        [("avx512", None), ("portable", Some(usize::from(*step) + 1))].map(|(level, step)| {
            let searcher = builder.tune(level, step).build(patterns.clone()).ok()?;
            let matches: Vec<_> = searcher.find_iter(text).collect();
            assert!(matches.is_sorted() && matches.iter().all(|found| found.start() < found.end()));
            matches
                .iter()
                .take(3)
                .for_each(|found| _ = searcher.cigar(found, &text[found.range()]));
            Some(matches)
        });
    assert_eq!(whole, cut);
});
