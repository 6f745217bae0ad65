//! Derives the Unicode tables of `src/text/unicode`, so that no search pays for them at start-up.

use std::collections::HashMap;
use std::fmt::Write;
use std::iter::once;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

include!("src/text/unicode/layout.rs");

fn class(expression: &str) -> Vec<char> {
    match regex_syntax::parse(expression).expect("a valid class").into_kind() {
        HirKind::Class(Class::Unicode(class)) => members(&class),
        _ => unreachable!("{expression} is a class"),
    }
}

fn members(class: &ClassUnicode) -> Vec<char> {
    class.iter().flat_map(|range| range.start()..=range.end()).collect()
}

/// One character for all those that simple case folding makes equal: their usual lower case.
fn case_folded(symbol: char) -> char {
    let mut orbit = ClassUnicode::new([ClassUnicodeRange::new(symbol, symbol)]);
    orbit.case_fold_simple();
    let orbit = members(&orbit);
    let lowered = orbit.iter().find_map(|&member| {
        let lower = member.to_lowercase().next()?;
        (lower != member && orbit.contains(&lower)).then_some(lower)
    });
    lowered.unwrap_or(orbit[0])
}

fn without_accents(symbol: char) -> char {
    if !symbol.is_alphabetic() || !once(symbol).nfd().any(is_accent) {
        return symbol;
    }
    let bare: Vec<char> = once(symbol).nfd().filter(|&part| !is_accent(part)).nfc().collect();
    if let [bare] = bare[..] { bare } else { symbol }
}

/// The sieve of `src/text/fold/sieve.rs` for the characters that `changes` picks.
fn sieve(entries: &[[u32; 2]], changes: impl Fn([u32; 2]) -> bool) -> [[u8; 64]; 2] {
    let mut tables = [[0; 64]; 2];
    for symbol in ('\u{80}'..=char::MAX).filter(|&symbol| changes(entries[symbol as usize])) {
        add_to_sieve(&mut tables, symbol);
    }
    tables
}

fn main() {
    let mut entries = vec![[0u32; 2]; char::MAX as usize + 1];
    for symbol in class(r"[\p{L}\p{M}\p{N}_]") {
        entries[symbol as usize][0] |= WORD;
    }
    for symbol in class(r"[\p{Cased}\p{Changes_When_Casefolded}]") {
        entries[symbol as usize][0] |= symbol as u32 ^ case_folded(symbol) as u32;
    }
    for symbol in '\0'..=char::MAX {
        let entry = &mut entries[symbol as usize];
        let composed = is_nfc_quick(once(symbol));
        let first_part = once(symbol).nfd().next().unwrap_or(symbol);
        if canonical_combining_class(first_part) != 0 || composed == IsNormalized::Maybe {
            entry[0] |= ATTACHES;
        }
        if composed == IsNormalized::No {
            entry[0] |= NEVER_COMPOSED;
        }
        entry[1] = symbol as u32 ^ without_accents(symbol) as u32;
    }

    let (mut pages, mut ranks) = (Vec::new(), HashMap::new());
    let page_of: Vec<usize> = (entries.chunks(PAGE))
        .map(|page| {
            *ranks.entry(page).or_insert_with(|| {
                pages.push(page);
                pages.len() - 1
            })
        })
        .collect();

    let mut source = format!("static PAGE_OF: [u16; {}] = {page_of:?};\n", page_of.len());
    writeln!(source, "static PAGES: [[[u32; 2]; PAGE]; {}] = {pages:?};", pages.len()).unwrap();
    for (name, tables) in [
        ("COMPOSE", sieve(&entries, |entry| entry[0] & (ATTACHES | NEVER_COMPOSED) != 0)),
        ("ACCENT", sieve(&entries, |entry| entry[1] != 0)),
    ] {
        writeln!(source, "pub(crate) const {name}_SIEVE: [[u8; 64]; 2] = {tables:?};").unwrap();
    }
    let changes_case = |&symbol: &char| entries[symbol as usize][0] & CHANGE != 0;
    let pairs: Vec<_> = ('\u{80}'..=char::MAX)
        .filter(changes_case)
        .map(|symbol| (symbol, case_folded(symbol)))
        .collect();
    source += "/// Each non-ASCII character that case folding changes, and what it becomes.\n";
    writeln!(source, "pub(crate) static CASE_PAIRS: [(char, char); {}] = {pairs:?};", pairs.len())
        .unwrap();
    let folder = std::env::var_os("OUT_DIR").expect("run by cargo");
    std::fs::write(std::path::Path::new(&folder).join("unicode.rs"), source).unwrap();
    println!("cargo::rerun-if-changed=src/text/unicode/layout.rs");
}
