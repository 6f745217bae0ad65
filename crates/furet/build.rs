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

/// Whether the character of this entry has each kind of [`Change`].
fn changes([flags, bare]: [u32; 2]) -> [bool; Change::COUNT] {
    let mut changes = [false; Change::COUNT];
    changes[Change::Composition as usize] = flags & (ATTACHES | NEVER_COMPOSED) != 0;
    changes[Change::Accents as usize] = bare != 0;
    changes[Change::Case as usize] = flags & CHANGE != 0;
    changes[Change::EndsWord as usize] = flags & WORD == 0;
    changes
}

/// The source of a table of pairs, in order.
fn pairs(name: &str, meaning: &str, pairs: impl Iterator<Item = (char, char)>) -> String {
    let mut pairs = Vec::from_iter(pairs);
    pairs.sort_unstable();
    format!("/// {meaning}\nstatic {name}: [(char, char); {}] = {pairs:?};\n", pairs.len())
}

/// Tells the tests which instruction sets this CPU runs, so that they can skip the others by name.
fn announce_levels() {
    println!("cargo::rustc-check-cfg=cfg(cpu_has_avx2, cpu_has_avx512)");
    #[cfg(all(feature = "unstable-test", target_arch = "x86_64"))]
    if std::env::var("HOST") == std::env::var("TARGET") && is_x86_feature_detected!("avx2") {
        println!("cargo::rustc-cfg=cpu_has_avx2");
        if is_x86_feature_detected!("avx512vbmi2") {
            println!("cargo::rustc-cfg=cpu_has_avx512");
        }
    }
}

fn main() {
    announce_levels();
    let mut entries = vec![[0u32; 2]; char::MAX as usize + 1];
    for symbol in class(r"[\p{L}\p{M}\p{N}_]") {
        entries[symbol as usize][0] |= WORD;
    }
    for symbol in class(r"[\p{Cased}\p{Changes_When_Casefolded}]") {
        entries[symbol as usize][0] |= symbol as u32 ^ case_folded(symbol) as u32;
    }
    let mut twins = Vec::new();
    for symbol in '\0'..=char::MAX {
        let entry = &mut entries[symbol as usize];
        let composed = is_nfc_quick(once(symbol));
        let first_part = once(symbol).nfd().next().unwrap_or(symbol);
        if canonical_combining_class(first_part) != 0 || composed == IsNormalized::Maybe {
            entry[0] |= ATTACHES;
        }
        if composed == IsNormalized::Maybe {
            entry[0] |= MAY_MERGE;
        }
        if first_part != symbol {
            entry[0] |= COMPOSITE;
        }
        if composed == IsNormalized::No {
            entry[0] |= NEVER_COMPOSED;
            twins.extend(once(symbol).nfc().map(|part| (part, symbol)));
        }
        entry[1] = symbol as u32 ^ without_accents(symbol) as u32;
    }

    twins.iter().for_each(|&(part, _)| entries[part as usize][0] |= HAS_TWIN);

    let (mut pages, mut numbers) = (Vec::new(), HashMap::new());
    let page_of: Vec<usize> = (entries.chunks(PAGE))
        .map(|page| {
            *numbers.entry(page).or_insert_with(|| {
                pages.push(page);
                pages.len() - 1
            })
        })
        .collect();

    let mut source = format!("static PAGE_OF: [u16; {}] = {page_of:?};\n", page_of.len());
    writeln!(source, "static PAGES: [[[u32; 2]; PAGE]; {}] = {pages:?};", pages.len()).unwrap();
    let page_changes = pages.iter().map(|page| {
        std::array::from_fn(|change| {
            page.iter().rfold(0, |bits, &entry| bits << 1 | u64::from(changes(entry)[change]))
        })
    });
    let page_changes: Vec<[u64; Change::COUNT]> = page_changes.collect();
    writeln!(
        source,
        "static PAGE_CHANGES: [[u64; Change::COUNT]; {}] = {page_changes:?};",
        pages.len()
    )
    .unwrap();
    let changing = |from: char, change: usize| {
        let entries = &entries;
        (from..=char::MAX).filter(move |&symbol| changes(entries[symbol as usize])[change])
    };
    let prefixes: [Prefixes; Change::COUNT] = std::array::from_fn(|change| {
        let mut prefixes = Prefixes::EMPTY;
        changing('\u{80}', change).for_each(|symbol| prefixes.add(symbol));
        prefixes
    });
    writeln!(source, "pub(crate) static PREFIXES: [Prefixes; Change::COUNT] = {prefixes:?};")
        .unwrap();
    let cases = changing('\0', Change::Case as usize).map(|symbol| (case_folded(symbol), symbol));
    let accented =
        changing('\0', Change::Accents as usize).map(|symbol| (without_accents(symbol), symbol));
    source += &pairs("CASES", "A case-folded character, and another that folds to it.", cases);
    source += &pairs("ACCENTED", "A letter, and the same with accents.", accented);
    source += &pairs(
        "TWINS",
        "A character, and another that composition rewrites into it.",
        twins.into_iter(),
    );
    let folder = std::env::var_os("OUT_DIR").expect("run by cargo");
    std::fs::write(std::path::Path::new(&folder).join("unicode.rs"), source).unwrap();
    println!("cargo::rerun-if-changed=src/text/unicode/layout.rs");
}
