//! A search of the text as it stands, which tells where folding is worth its cost.
//!
//! Patterns outside ASCII are compared in composed form, and folding a whole text costs more than
//! searching it. So each pattern gets an *anchor*: a stretch of it with few spellings. The source of
//! any match holds a usual spelling of the anchor, or else an *escape*: one of the unusual characters
//! that could fold into it. With k errors, one of k + 1 pieces is intact, and each has an anchor.

use std::ops::Range;
use std::sync::Arc;

use crate::config::Config;
use crate::engine::literal::{Exact, Strategy};
use crate::patterns::{Prepared, Strings};
use crate::text::fold::{Folding, LONGEST_CLUSTER, Spellings};

/// The most spellings of all the anchors together, and of one.
const MOST_SPELLINGS: usize = 128;
const MOST_SPELLINGS_EACH: usize = 16;
/// An anchor is chosen among the first so many characters of its piece.
const REACH: usize = 24;
/// In bits of information: a stretch that is as rare as can matter, and one that is just worth a try.
const RARE: usize = 24;
const COMMON: usize = 8;
/// Escapes take a second pass over the text, which costs as much as the candidates of an anchor of
/// so many bits: if they are known by one byte, and if they are not.
const PASS_FOR_BYTE: usize = 15;
const PASS_FOR_STRINGS: usize = 10;
/// No folded character comes from more bytes: a letter with three marks, or three jamo.
const LONGEST_SOURCE: usize = 12;
/// Candidates of a longer pattern are folded rather than compared, which keeps the time linear.
const LONGEST_COMPARED: usize = 256;

/// Where a spelling of an anchor lies in a folded pattern.
#[derive(Clone, Copy)]
pub(crate) struct Anchor {
    pub id: u32,
    pub offset: u32,
}

pub(crate) struct Prefilter {
    /// Finds the usual spellings. The id of a hit is its index in `anchors`.
    pub spellings: Exact,
    pub anchors: Vec<Anchor>,
    pub escapes: Option<Escapes>,
    /// A match starts at most so many bytes before its anchor or its escape, and never after.
    pub lead: usize,
    /// The folded patterns, if a candidate can be compared with its pattern directly.
    pub patterns: Option<Arc<Strings>>,
}

/// How to find the escapes.
pub(crate) enum Escapes {
    /// They are the bytes that have this value in the bits of this mask.
    Byte {
        value: u8,
        mask: u8,
    },
    Strings(Box<Exact>),
}

/// A character of a pattern that can be part of an anchor.
struct Letter {
    offset: usize,
    /// About how many bits it tells.
    information: usize,
    /// Its part of the [`Spellings`] of its piece.
    usual: Range<usize>,
    unusual: Range<usize>,
}

impl Prefilter {
    /// `None` if the text has to be folded whole. `folded` are the engine's patterns, which
    /// `prepared` may hold only a stand-in for.
    pub(crate) fn new(
        folded: &Arc<Strings>,
        prepared: &Prepared,
        config: &Config,
    ) -> Option<Prefilter> {
        let folding = prepared.folding.as_ref().filter(|folding| folding.can_spell())?;
        if !prepared.are_literals || config.text_wildcards || config.algorithm.is_some() {
            return None;
        }
        let errors = match config.allows_errors() {
            true => (config.max_errors? / config.costs.cheapest()) as usize,
            false => 0,
        };
        let pieces = folded.len().checked_mul(errors + 1)?;
        let most =
            MOST_SPELLINGS.checked_div(pieces).filter(|&most| most > 0)?.min(MOST_SPELLINGS_EACH);
        let (mut spellings, mut anchors) = (Strings::with_capacity(pieces), Vec::new());
        let (mut unusual, mut longest) = (Vec::new(), 0);
        for (id, pattern) in (0..).zip(folded.iter()) {
            let symbols = Vec::from_iter(str::from_utf8(pattern).ok()?.char_indices());
            let cut = |piece: usize| piece * symbols.len() / (errors + 1);
            longest = longest.max(symbols.len());
            for piece in (0..=errors).map(|piece| &symbols[cut(piece)..cut(piece + 1)]) {
                let (letters, all) = letters(piece, prepared.wildcard, folding);
                let anchor = &letters[best_anchor(&letters, &all.unusual, most)?];
                let (first, last) = (anchor.first()?.as_ref()?, anchor.last()?.as_ref()?);
                let choices =
                    anchor.iter().flatten().map(|letter| &all.usual[letter.usual.clone()]);
                for spelling in product(choices) {
                    spellings.push(spelling.as_bytes()).ok()?;
                    anchors.push(Anchor { id, offset: first.offset as u32 });
                }
                unusual.extend(&all.unusual[first.unusual.start..last.unusual.end]);
            }
        }
        let engine = |literals| Exact::new(Arc::new(literals), config.level, Strategy::Cheapest);
        let escapes = escape_strings(&unusual, folded.bytes())?;
        let escapes = match (escapes.len(), escapes.bytes()) {
            (0, _) => None,
            (1, &[value]) => Some(Escapes::Byte { value, mask: !0 }),
            (2, &[value @ 0xCC, 0xCD]) => Some(Escapes::Byte { value, mask: !1 }),
            _ => Some(Escapes::Strings(Box::new(engine(escapes)))),
        };
        let is_short = folded.lengths().all(|length| length <= LONGEST_COMPARED);
        Some(Prefilter {
            spellings: engine(spellings),
            anchors,
            escapes,
            lead: LONGEST_SOURCE * (longest + errors) + LONGEST_CLUSTER,
            patterns: (is_short && prepared.is_exact(config)).then(|| Arc::clone(folded)),
        })
    }
}

/// The first characters of a piece, `None` for those that no anchor can hold, and their spellings.
fn letters(
    piece: &[(usize, char)],
    wildcard: Option<char>,
    folding: &Folding,
) -> (Vec<Option<Letter>>, Spellings) {
    let known = |index: usize| Some(piece.get(index)?.1).filter(|&symbol| Some(symbol) != wildcard);
    let room = || Vec::with_capacity(2 * REACH);
    let mut all = Spellings { usual: room(), unusual: room() };
    let letter = |index: usize| {
        let (symbol, usual, unusual) = (known(index)?, all.usual.len(), all.unusual.len());
        let neighbours = [known(index.wrapping_sub(1)), known(index + 1)];
        folding.spell(neighbours, symbol, &mut all).then(|| Letter {
            offset: piece[index].0,
            information: match symbol {
                ' ' => 1,
                ..'\u{80}' => 3,
                '\u{3400}'.. => 11,
                _ => 4,
            },
            usual: usual..all.usual.len(),
            unusual: unusual..all.unusual.len(),
        })
    };
    ((0..piece.len().min(REACH)).map(letter).collect(), all)
}

/// What an anchor is worth beside its passes for escapes, how rare it is, and how much it tells.
type Score = (usize, isize, usize);

/// The stretch that costs least in candidates and escapes, among those with at most `most` usual
/// spellings. Of two that are as good, the longer leaves its engine more bytes to choose from.
fn best_anchor(letters: &[Option<Letter>], unusual: &[char], most: usize) -> Option<Range<usize>> {
    let mut best: Option<(Score, Range<usize>)> = None;
    for start in 0..letters.len() {
        let (mut information, mut spellings, mut strings, mut ceiling) = (0, 1, 0, RARE);
        for (end, letter) in (start + 1..).zip(letters[start..].iter().map_while(Option::as_ref)) {
            information += letter.information;
            spellings *= letter.usual.len();
            for &escape in &unusual[letter.unusual.clone()] {
                strings += usize::from(!is_known_by_first_byte(escape));
                ceiling = if strings == 0 { PASS_FOR_BYTE } else { PASS_FOR_STRINGS };
            }
            let is_outdone = best.as_ref().is_some_and(|((worth, ..), _)| ceiling < *worth);
            if spellings > most || is_outdone {
                break;
            }
            let rarity = information.min(RARE) as isize - strings.min(COMMON) as isize;
            let score = (information.min(ceiling), rarity, information);
            let is_useful = information >= COMMON || end - start == letters.len();
            if is_useful && best.as_ref().is_none_or(|(best, _)| score > *best) {
                best = Some((score, start..end));
            }
        }
        if best.as_ref().is_some_and(|((worth, ..), _)| *worth == RARE) {
            break;
        }
    }
    best.map(|(_, stretch)| stretch)
}

/// Every string that has one of each of `choices` in turn.
fn product<'a>(choices: impl Iterator<Item = &'a [char]>) -> Vec<String> {
    let mut all = vec![String::with_capacity(4 * REACH)];
    for choice in choices {
        let shorter = all.len();
        (1..choice.len()).for_each(|_| all.extend_from_within(..shorter));
        all.iter_mut().enumerate().for_each(|(index, text)| text.push(choice[index / shorter]));
    }
    all
}

/// Whether the first byte of `symbol` is rare in nearly every text: 0xCC and 0xCD for the combining
/// marks, 0xE1 for jamo and old letters, and 0xF0 for the planes above the first.
fn is_known_by_first_byte(symbol: char) -> bool {
    matches!(symbol, '\u{300}'..'\u{380}' | '\u{1000}'..'\u{2000}' | '\u{10000}'..'\u{40000}')
}

/// The strings that show `unusual` characters. A first byte stands for all that have it, if it is
/// rare and `patterns` do not suggest a script that has it too. That mostly leaves one string.
fn escape_strings(unusual: &[char], patterns: &[u8]) -> Option<Strings> {
    let mut escapes: Vec<([u8; 4], usize)> = Vec::new();
    for &symbol in unusual {
        let mut bytes = [0; 4];
        let mut length = symbol.encode_utf8(&mut bytes).len();
        if is_known_by_first_byte(symbol) && !patterns.contains(&bytes[0]) {
            (bytes, length) = ([bytes[0], 0, 0, 0], 1);
        }
        if !escapes.contains(&(bytes, length)) {
            escapes.push((bytes, length));
        }
    }
    escapes.sort_unstable();
    let mut strings = Strings::with_capacity(escapes.len());
    escapes.iter().try_for_each(|(bytes, length)| strings.push(&bytes[..*length])).ok()?;
    Some(strings)
}
