// What the build script and the library must agree on; both include this file.
//
// A character has two words. The first holds the flags below and, XORed with the character, its
// case-folded form; the second holds, likewise, its form without accents.

const PAGE: usize = 64;
const CHANGE: u32 = (1 << 21) - 1;
/// A letter, a mark, a digit or `_`.
const WORD: u32 = 1 << 21;
/// Composition may join it to the character before, or move it.
const ATTACHES: u32 = 1 << 22;
/// Composition always rewrites it.
const NEVER_COMPOSED: u32 = 1 << 23;

/// The general diacritics, and Hebrew and Arabic vowel points. Marks that spell, such as Indic
/// vowel signs or kana voicing, are no accents.
pub(crate) fn is_accent(symbol: char) -> bool {
    let in_block = matches!(symbol, '\u{300}'..='\u{36F}' | '\u{591}'..='\u{5C7}'
        | '\u{64B}'..='\u{65F}' | '\u{670}' | '\u{1AB0}'..='\u{1AFF}' | '\u{1DC0}'..='\u{1DFF}'
        | '\u{FE20}'..='\u{FE2F}');
    in_block && canonical_combining_class(symbol) != 0
}

/// Under the character's first byte, records the high and the low three bits of its second.
pub(crate) fn add_to_sieve(tables: &mut [[u8; 64]; 2], symbol: char) {
    let mut bytes = [0; 4];
    symbol.encode_utf8(&mut bytes);
    tables[0][usize::from(bytes[0] & 63)] |= 1 << (bytes[1] >> 3 & 7);
    tables[1][usize::from(bytes[0] & 63)] |= 1 << (bytes[1] & 7);
}
