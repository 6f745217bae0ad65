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
const REACH: usize = 48;
/// The bits of information that make a stretch as rare as can matter, rare enough to be worth more
/// than any with an escape, and just worth a try.
const RARE: usize = 24;
const ENOUGH: usize = 11;
const COMMON: usize = 8;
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
    pub escapes: Option<Exact>,
    /// A match starts at most so many bytes before its anchor or its escape, and never after.
    pub lead: usize,
    /// The folded patterns, if a candidate can be compared with its pattern directly.
    pub patterns: Option<Arc<Strings>>,
}

/// A character of a pattern that can be part of an anchor.
struct Letter {
    offset: usize,
    /// About how many bits it tells.
    information: usize,
    spellings: Spellings,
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
                let letters = letters(piece, prepared.wildcard, folding);
                let anchor = &letters[best_anchor(&letters, most)?];
                let anchor = Vec::from_iter(anchor.iter().flatten());
                for spelling in usual_spellings(&anchor) {
                    spellings.push(spelling.as_bytes()).ok()?;
                    anchors.push(Anchor { id, offset: anchor[0].offset as u32 });
                }
                unusual.extend(anchor.iter().flat_map(|letter| &letter.spellings.unusual));
            }
        }
        let engine = |literals| Exact::new(Arc::new(literals), config.level, Strategy::Cheapest);
        let escapes = escapes(&unusual, folded.bytes())?;
        let is_short = folded.lengths().all(|length| length <= LONGEST_COMPARED);
        Some(Prefilter {
            spellings: engine(spellings),
            anchors,
            escapes: (escapes.len() > 0).then(|| engine(escapes)),
            lead: LONGEST_SOURCE * (longest + errors) + LONGEST_CLUSTER,
            patterns: (is_short && prepared.is_exact(config)).then(|| Arc::clone(folded)),
        })
    }
}

/// The first characters of a piece; `None` for those that no anchor can hold.
fn letters(
    piece: &[(usize, char)],
    wildcard: Option<char>,
    folding: &Folding,
) -> Vec<Option<Letter>> {
    let known = |index: usize| Some(piece.get(index)?.1).filter(|&symbol| Some(symbol) != wildcard);
    let letter = |index: usize| {
        let (symbol, mut spellings) = (known(index)?, Spellings::default());
        let neighbours = [known(index.wrapping_sub(1)), known(index + 1)];
        let information = match symbol {
            ' ' => 1,
            '\u{3400}'.. => 11,
            _ => 4,
        };
        (folding.spell(neighbours, symbol, &mut spellings)).then(|| Letter {
            offset: piece[index].0,
            information,
            spellings,
        })
    };
    (0..piece.len().min(REACH)).map(letter).collect()
}

/// The stretch that is the rarest for its number of escapes, among those with at most `most` usual
/// spellings. Of two that are as good, the longer leaves its engine more bytes to choose from.
fn best_anchor(letters: &[Option<Letter>], most: usize) -> Option<Range<usize>> {
    let mut best = None;
    for start in 0..letters.len() {
        let (mut information, mut spellings, mut escapes) = (0, 1, 0);
        for (end, letter) in (start + 1..).zip(letters[start..].iter().map_while(Option::as_ref)) {
            information += letter.information;
            spellings *= letter.spellings.usual.len();
            escapes += letter.spellings.unusual.len();
            if spellings > most {
                break;
            }
            // The first escape costs a second pass over the text, which is more than the candidates
            // of any anchor of `ENOUGH` bits do.
            let worth =
                if escapes == 0 { information.min(RARE) } else { information.min(ENOUGH - 1) };
            let rarity = information.min(RARE) as isize - escapes.min(COMMON) as isize;
            let score = (worth, rarity, information);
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

fn usual_spellings(anchor: &[&Letter]) -> Vec<String> {
    let mut all = vec![String::new()];
    for Letter { spellings: Spellings { usual, .. }, .. } in anchor {
        let shorter = all.len();
        (1..usual.len()).for_each(|_| all.extend_from_within(..shorter));
        all.iter_mut().enumerate().for_each(|(index, text)| text.push(usual[index / shorter]));
    }
    all
}

/// The strings that show `unusual` characters. Marks, jamo and rare letters are known by their first
/// byte alone, unless `patterns` suggest a script that has it too. That mostly leaves one string.
fn escapes(unusual: &[char], patterns: &[u8]) -> Option<Strings> {
    let mut escapes = Vec::from_iter(unusual.iter().map(|symbol| {
        let mut bytes = symbol.to_string().into_bytes();
        if matches!(bytes[0], 0xCC | 0xCD | 0xE1 | 0xF0) && !patterns.contains(&bytes[0]) {
            bytes.truncate(1);
        }
        bytes
    }));
    escapes.sort_unstable();
    escapes.dedup();
    let mut strings = Strings::with_capacity(escapes.len());
    escapes.iter().try_for_each(|escape| strings.push(escape)).ok().map(|()| strings)
}
