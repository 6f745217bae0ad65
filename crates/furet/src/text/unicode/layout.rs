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
/// It attaches, and composition may merge it into the character before.
const MAY_MERGE: u32 = 1 << 24;
/// It has a canonical decomposition.
const COMPOSITE: u32 = 1 << 25;
/// Composition rewrites some other character into it, alone or with more.
const HAS_TWIN: u32 = 1 << 26;

/// The general diacritics, and Hebrew and Arabic vowel points. Marks that spell, such as Indic
/// vowel signs or kana voicing, are no accents.
pub(crate) fn is_accent(symbol: char) -> bool {
    let in_block = matches!(symbol, '\u{300}'..='\u{36F}' | '\u{591}'..='\u{5C7}'
        | '\u{64B}'..='\u{65F}' | '\u{670}' | '\u{1AB0}'..='\u{1AFF}' | '\u{1DC0}'..='\u{1DFF}'
        | '\u{FE20}'..='\u{FE2F}');
    in_block && canonical_combining_class(symbol) != 0
}

/// The ways in which folding may change a character.
#[derive(Clone, Copy)]
pub(crate) enum Change {
    Composition,
    Accents,
    Case,
    /// No change, but found by the same sieve: the character is not part of a word.
    EndsWord,
}

impl Change {
    pub(crate) const COUNT: usize = 4;
}

/// A set of non-ASCII characters, known by their first two bytes. A byte is the bit of its low six.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prefixes {
    pub first: u64,
    /// By first byte.
    pub second: [u64; 64],
}

impl Prefixes {
    pub(crate) const EMPTY: Prefixes = Prefixes { first: 0, second: [0; 64] };

    pub(crate) fn add(&mut self, symbol: char) {
        let mut bytes = [0; 4];
        symbol.encode_utf8(&mut bytes);
        self.first |= 1 << (bytes[0] & 63);
        self.second[usize::from(bytes[0] & 63)] |= 1 << (bytes[1] & 63);
    }
}
