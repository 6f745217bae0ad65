//! Folding in reverse: the ways in which a text may spell a character of a folded pattern.
//!
//! A character has one or two *usual* spellings: itself and, if case is ignored, its capital. Any
//! other source of it holds an *unusual* character, which is one of these:
//! - a rare member of its case, such as the long s;
//! - a mark or a jamo that composes into it;
//! - a twin: a character that composition always rewrites, such as a CJK compatibility ideograph.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::decompose_canonical;

use super::Folding;
use crate::text::unicode::{self, attaches, is_composite, twins_of};

/// The sources of some folded characters, those of one after those of another.
#[derive(Default)]
pub(crate) struct Spellings {
    pub usual: Vec<char>,
    pub unusual: Vec<char>,
}

impl Folding {
    /// Whether [`Folding::spell`] knows this folding. Without accents, a letter has too many
    /// spellings for a search to look for them all.
    pub(crate) fn can_spell(&self) -> bool {
        self.compose && !self.strip_accents
    }

    /// Appends the spellings of `symbol`, which stands between `before` and `after` in a folded pattern.
    /// Wherever folding gives those characters, the source holds an unusual one, or else a usual one
    /// next to the sources of its neighbours. False if nothing so simple can be said.
    pub(crate) fn spell(
        &self,
        [before, after]: [Option<char>; 2],
        symbol: char,
        into: &mut Spellings,
    ) -> bool {
        let Spellings { usual, unusual } = into;
        // Composition can move a mark, or take it out of a composite, but not if it stands alone.
        let is_bare = |base: char| {
            !attaches(base) && !is_composite(base) && unicode::cases_of(base).next().is_none()
        };
        let ends_cluster = after.is_some_and(|after| !attaches(after));
        if attaches(symbol) && !(before.is_some_and(is_bare) && ends_cluster) {
            return false;
        }
        let others = unicode::cases_of(symbol).filter(|_| self.lower_case);
        for source in std::iter::once(symbol).chain(others) {
            let is_usual = source == symbol || symbol.to_uppercase().eq([source]);
            if is_usual {
                usual.push(source)
            } else {
                unusual.push(source)
            }
            // A twin that gains a mark is no source of a character that has none.
            let fits = |twin: &char| {
                attaches(symbol) || !ends_cluster || !twin.nfc().skip(1).any(attaches)
            };
            unusual.extend(twins_of(source).filter(fits));
            if is_composite(source) {
                decompose_canonical(source, |part| {
                    if attaches(part) {
                        unusual.push(part);
                        unusual.extend(twins_of(part).filter(|&twin| attaches(twin)));
                    }
                });
            }
        }
        true
    }
}
