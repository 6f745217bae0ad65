//! Symbols as one-byte codes, and which of the text's match each of a pattern's.
//!
//! ASCII and bytes are their own codes. The other characters of the patterns share those from 128
//! up; if there are too many of them, codes collide and verification compares the characters.

mod text;

use foldhash::HashMap;

use crate::config::{Alphabet, Config};
use crate::patterns::Strings;
use crate::simd::{Level, set_bits};
use crate::text::iupac::{IUPAC, is_ambiguous_base};
use crate::text::unicode::first_char;
pub(super) use text::{Buffers, Coded};

/// A symbol of a pattern: a byte's code, or [`WILD`].
pub(super) type Code = u16;
pub(super) const WILD: Code = 256;
const FIRST_WIDE: usize = 128;
const WIDE_CODES: usize = 126;
/// A text's wildcard, if it is not ASCII.
const WIDE_WILDCARD: u8 = 254;
/// A character that no pattern holds.
const OTHER: u8 = 255;
/// Characters below this, those of up to three bytes, are looked up without hashing.
const TABLED: u32 = 0x1_0000;
/// Invalid bytes are symbols from here up.
const INVALID: u32 = 0x11_0000;

/// The index of `code` in `codes`, to which it is added if it is new.
pub(super) fn index_among(codes: &mut Vec<Code>, code: Code) -> usize {
    let index = codes.iter().position(|&known| known == code).unwrap_or(codes.len());
    codes.extend((index == codes.len()).then_some(code));
    index
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct ByteSet([u64; 4]);

impl ByteSet {
    const ALL: ByteSet = ByteSet([!0; 4]);

    #[inline(always)]
    pub(super) fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte >> 6)] >> (byte & 63) & 1 != 0
    }

    fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte >> 6)] |= 1 << (byte & 63);
    }

    pub(super) fn iter(self) -> impl Iterator<Item = u8> {
        (0..4).flat_map(move |word| set_bits(self.0[word]).map(move |bit| (64 * word + bit) as u8))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0 == [0; 4]
    }
}

#[derive(Clone, Copy)]
pub(super) struct Pattern<'a> {
    pub codes: &'a [Code],
    /// Its characters if codes collide, or else nothing.
    wide: &'a [u32],
}

#[derive(Debug)]
pub(super) struct Symbols {
    alphabet: Alphabet,
    level: Level,
    codes: Vec<Code>,
    wide: Vec<u32>,
    bounds: Vec<usize>,
    /// By code point, in pages of 256. Its last page stands for all the later ones.
    tabled_codes: Vec<u8>,
    other_codes: HashMap<u32, u8>,
    /// By pattern code, the text codes that match it.
    accepts: Vec<ByteSet>,
    solid: Vec<bool>,
    /// The text codes that match more than themselves.
    pub text_wildcards: ByteSet,
}

/// The symbols of `text` and their lengths.
#[inline]
fn decode(mut text: &[u8]) -> impl Iterator<Item = (u32, usize)> {
    std::iter::from_fn(move || {
        let (symbol, length) = match *text.first()? {
            byte if byte.is_ascii() => (byte.into(), 1),
            byte => first_char(text).map_or((INVALID + u32::from(byte), 1), |symbol| {
                (symbol.into(), symbol.len_utf8())
            }),
        };
        text = &text[length..];
        Some((symbol, length))
    })
}

impl Symbols {
    /// `patterns` and `wildcard` are folded. `gaps` are the offsets of more wildcards in the patterns' bytes.
    pub(super) fn new(
        patterns: &Strings,
        wildcard: Option<char>,
        gaps: &[usize],
        config: &Config,
    ) -> Symbols {
        let mut symbols = Symbols {
            alphabet: config.alphabet,
            level: config.level,
            codes: Vec::with_capacity(patterns.bytes().len()),
            wide: Vec::new(),
            bounds: vec![0],
            tabled_codes: (0..128).chain([OTHER; 384]).collect(),
            other_codes: HashMap::default(),
            accepts: Vec::new(),
            solid: (0..=WILD)
                .map(|code| {
                    code != WILD
                        && !(config.alphabet == Alphabet::Dna && is_ambiguous_base(code as u8))
                })
                .collect(),
            text_wildcards: ByteSet::default(),
        };
        let (characters, wildcard) = (config.alphabet == Alphabet::Text, wildcard.map(u32::from));
        let has_wide = characters && !patterns.bytes().is_ascii();
        let mut assigned = 0;
        for pattern in patterns.iter() {
            let (narrow, rest) = if has_wide { (&[][..], pattern) } else { (pattern, &[][..]) };
            symbols.codes.extend(
                narrow
                    .iter()
                    .map(|&byte| if Some(byte.into()) == wildcard { WILD } else { byte.into() }),
            );
            for (symbol, _) in decode(rest) {
                let is_wide = symbol >= 128;
                if is_wide && Some(symbol) != wildcard && symbols.wide_code(symbol) == OTHER {
                    symbols.assign(symbol, (FIRST_WIDE + assigned % WIDE_CODES) as u8);
                    assigned += 1;
                }
                let code = if is_wide { symbols.wide_code(symbol).into() } else { symbol as Code };
                symbols.codes.push(if Some(symbol) == wildcard { WILD } else { code });
                symbols.wide.push(symbol);
            }
            symbols.bounds.push(symbols.codes.len());
        }
        gaps.iter().for_each(|&gap| symbols.codes[gap] = WILD);
        if assigned <= WIDE_CODES {
            symbols.wide = Vec::new();
        }
        match wildcard.filter(|_| config.text_wildcards) {
            Some(ascii @ ..128) => symbols.text_wildcards.insert(ascii as u8),
            Some(wide) => {
                symbols.assign(wide, WIDE_WILDCARD);
                symbols.text_wildcards.insert(WIDE_WILDCARD);
            }
            None => {}
        }
        symbols.relate(config);
        symbols
    }

    fn relate(&mut self, config: &Config) {
        self.accepts = vec![self.text_wildcards; 256];
        (0..=255).zip(&mut self.accepts).for_each(|(code, accepts)| accepts.insert(code));
        self.accepts.push(ByteSet::ALL);
        if config.alphabet == Alphabet::Dna {
            for (wanted, seen) in (1..16).flat_map(|wanted| (1..16).map(move |seen| (wanted, seen)))
            {
                if seen & !wanted == 0 || (config.text_wildcards && seen & wanted != 0) {
                    self.accepts[usize::from(IUPAC[wanted])].insert(IUPAC[seen]);
                }
                if config.text_wildcards && is_ambiguous_base(IUPAC[seen]) {
                    self.text_wildcards.insert(IUPAC[seen]);
                }
            }
        }
    }

    fn assign(&mut self, symbol: u32, code: u8) {
        if symbol >= TABLED {
            self.other_codes.insert(symbol, code);
            return;
        }
        let with_spare_page = (symbol + 257).next_multiple_of(256).min(TABLED) as usize;
        self.tabled_codes.resize(self.tabled_codes.len().max(with_spare_page), OTHER);
        self.tabled_codes[symbol as usize] = code;
    }

    #[inline]
    fn wide_code(&self, symbol: u32) -> u8 {
        *self
            .tabled_codes
            .get(symbol as usize)
            .or_else(|| self.other_codes.get(&symbol))
            .unwrap_or(&OTHER)
    }

    pub(super) fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The symbols of all the patterns.
    pub(super) fn total_length(&self) -> usize {
        self.codes.len()
    }

    #[inline]
    pub(super) fn pattern(&self, id: usize) -> Pattern<'_> {
        let span = self.bounds[id]..self.bounds[id + 1];
        Pattern { codes: &self.codes[span.clone()], wide: self.wide.get(span).unwrap_or_default() }
    }

    /// The distinct codes of all the patterns.
    pub(super) fn used_codes(&self) -> Vec<Code> {
        let mut is_used = [false; WILD as usize + 1];
        self.codes.iter().for_each(|&code| is_used[usize::from(code)] = true);
        (0..=WILD).filter(|&code| is_used[usize::from(code)]).collect()
    }

    /// Whether equal codes may stand for different characters.
    pub(super) fn collide(&self) -> bool {
        !self.wide.is_empty()
    }

    #[inline]
    pub(super) fn accepts(&self, code: Code) -> &ByteSet {
        &self.accepts[usize::from(code)]
    }

    /// Whether `code` matches only itself, wildcards of the text aside.
    #[inline]
    pub(super) fn is_solid(&self, code: Code) -> bool {
        self.solid[usize::from(code)]
    }

    /// The chance that `code` matches a symbol of a usual text.
    pub(super) fn chance(&self, code: Code) -> f64 {
        match self.alphabet {
            _ if code == WILD => 1.0,
            Alphabet::Dna => IUPAC
                .iter()
                .position(|&base| Code::from(base) == code)
                .map_or(0.05, |bases| (0.26 * f64::from(bases.count_ones())).min(1.0)),
            Alphabet::Protein => 0.07,
            _ => 0.11,
        }
    }

    /// Whether the pattern's symbol `row` matches the text's symbol `at`.
    #[inline(always)]
    pub(super) fn matches(&self, pattern: Pattern, row: usize, text: &Coded, at: usize) -> bool {
        let (wanted, seen) = (pattern.codes[row], text.codes[at]);
        self.accepts(wanted).contains(seen)
            && (text.wide.is_empty()
                || wanted != Code::from(seen)
                || pattern.wide[row] == text.wide[at])
    }
}
