//! Case, accents and composition in one step. Patterns and text are folded alike, so engines only
//! ever compare bytes.
//!
//! Where it can, a search folds only the surroundings of its candidates: `spelling` says what they
//! look like. One vector pass lowers ASCII, and a second finds the other characters that may change. Most of
//! those are patched in place; the rest move the text, and leave pairs of offsets that lead back to the source.

mod rewrite;
pub(crate) mod sieve;
mod spelling;
pub(crate) mod strand;
mod view;

use crate::config::{Alphabet, Config};
use crate::pages::at_least;
use crate::simd::positions::{BATCH, Positions};
use crate::simd::{Level, MAX_BYTES, PREFETCH_DISTANCE, Simd, Vector, dispatch, prefetch};
use crate::text::unicode::{self, Change, LONGEST_CHARACTER, attaches, first_char};
use rewrite::{MOST_MARKS, Rewritten};
use sieve::Sieve;
pub(crate) use spelling::Spellings;
pub(crate) use view::View;

/// The most bytes that fold together: a character with its marks, and one to spare.
pub(crate) const LONGEST_CLUSTER: usize = LONGEST_CHARACTER * (MOST_MARKS + 2);

/// What is done to patterns and texts before they are compared.
#[derive(Clone, Debug)]
pub(crate) struct Folding {
    lower_case: bool,
    /// Whether ASCII goes to capitals instead.
    raises: bool,
    /// Whether U is T, and CR is LF, which makes line ends the same on both strands.
    are_bases: bool,
    compose: bool,
    strip_accents: bool,
    /// `None` where symbols are bytes.
    sieve: Option<Sieve>,
    level: Level,
}

/// The reusable buffers behind a [`View`].
#[derive(Default)]
pub(crate) struct Folded {
    patched: Vec<u8>,
    suspects: Positions,
    rewritten: Rewritten,
}

impl Folding {
    /// The folding that `config` ask for, if any.
    pub(crate) fn new(
        config: &Config,
        lower_case: bool,
        patterns_are_ascii: bool,
    ) -> Option<Folding> {
        let characters = config.alphabet == Alphabet::Text;
        let are_bases = config.alphabet == Alphabet::Dna;
        let strip_accents = characters && config.ignore_accents;
        let compose = characters && (strip_accents || !patterns_are_ascii);
        (lower_case || compose || are_bases).then(|| {
            let mut sieve = Sieve::EMPTY;
            let changes = [
                (compose, Change::Composition),
                (strip_accents, Change::Accents),
                (lower_case, Change::Case),
            ];
            changes.into_iter().filter(|each| each.0).for_each(|each| sieve.add_all(each.1));
            Folding {
                lower_case,
                raises: false,
                are_bases,
                compose,
                strip_accents,
                sieve: characters.then_some(sieve),
                level: config.level,
            }
        })
    }

    /// Stops folding the case and the accents of characters that cannot match `patterns`, which are
    /// folded.
    pub(crate) fn narrow(&mut self, patterns: &[u8]) {
        // Past this size, a list holds most of its alphabet anyway.
        const SMALL: usize = 4096;
        let Some(sieve) = self.sieve.as_mut().filter(|_| self.lower_case || self.strip_accents)
        else {
            return;
        };
        let mut wanted: Vec<char> = match patterns.len() {
            ..SMALL => (0..patterns.len()).filter_map(|at| first_char(&patterns[at..])).collect(),
            _ if patterns.is_ascii() => ('A'..='z').collect(),
            _ => return,
        };
        wanted.sort_unstable();
        wanted.dedup();
        *sieve = Sieve::EMPTY;
        if self.compose {
            sieve.add_all(Change::Composition);
        }
        for symbol in wanted {
            let cases = unicode::cases_of(symbol).filter(|_| self.lower_case);
            for bare in std::iter::once(symbol).chain(cases) {
                if bare != symbol && !bare.is_ascii() {
                    sieve.add(Change::Case, bare);
                }
                let accented = unicode::accented_forms_of(bare).filter(|_| self.strip_accents);
                accented.for_each(|accented| sieve.add(Change::Accents, accented));
            }
        }
    }

    /// Makes a folding of sequences give capitals, which only exact engines can then search.
    pub(crate) fn raise_case(&mut self) {
        self.raises = true;
    }

    /// A number under 256 that differs between foldings that differ, narrowing aside.
    pub(crate) fn signature(&self) -> usize {
        let steps = [self.lower_case, self.are_bases, self.compose, self.strip_accents];
        steps.into_iter().fold(1, |bits, is_taken| bits << 1 | usize::from(is_taken))
    }

    pub(crate) fn lowers_case(&self) -> bool {
        self.lower_case
    }

    #[cfg(feature = "regex")]
    pub(crate) fn composes(&self) -> bool {
        self.compose
    }

    pub(crate) fn strips_accents(&self) -> bool {
        self.strip_accents
    }

    /// How much source text always suffices to fold `bytes` bytes correctly.
    pub(crate) fn source_span(&self, bytes: usize) -> usize {
        match self.sieve {
            None => bytes,
            Some(_) if self.strip_accents => (bytes + 2) * LONGEST_CLUSTER,
            Some(_) => 4 * bytes + 2 * LONGEST_CLUSTER,
        }
    }

    pub(crate) fn apply<'a>(&self, text: &'a [u8], into: &'a mut Folded) -> View<'a> {
        let Folded { patched, suspects, rewritten } = into;
        // Composition alone patches nothing.
        let patches = self.lower_case || self.strip_accents || self.are_bases;
        let patched = at_least(patched, if patches { text.len() + MAX_BYTES } else { 0 });
        let is_ascii = patches && dispatch!(self.level, simd => self.lower(simd, text, patched));
        rewritten.clear();
        if let Some(sieve) = self.sieve.as_ref().filter(|_| !is_ascii) {
            for base in (0..text.len()).step_by(BATCH) {
                dispatch!(self.level, simd => sieve.sift(simd, &text[base..], &mut suspects.writer()));
                for at in suspects.as_slice().iter().map(|&offset| base + offset as usize) {
                    let Some(symbol) = first_char(&text[at..]).filter(|_| at >= rewritten.read)
                    else {
                        continue;
                    };
                    if self.leaves_alone(symbol, &text[at + symbol.len_utf8()..]) {
                        continue;
                    }
                    let folded = self.fold_alone(symbol);
                    if !self.is_simple(symbol) || folded.len_utf8() != symbol.len_utf8() {
                        rewritten.rewrite(
                            self,
                            text,
                            if patches { patched } else { text },
                            at,
                            symbol,
                        );
                    } else if patches {
                        folded.encode_utf8(&mut patched[at..]);
                    }
                }
            }
        }
        let patched = if patches { &patched[..text.len()] } else { text };
        if rewritten.offsets.is_empty() {
            return View { text: patched, offsets: &[] };
        }
        rewritten.text.extend_from_slice(&patched[rewritten.read..]);
        View { text: &rewritten.text, offsets: &rewritten.offsets }
    }

    /// Copies `text` with its ASCII folded, and says whether that was all of it.
    #[inline(always)]
    fn lower<S: Simd>(&self, simd: S, text: &[u8], into: &mut [u8]) -> bool {
        let case_bit = simd.splat::<8>(if self.lower_case { 0x20 } else { 0 });
        let if_bases = simd.splat::<8>(if self.are_bases { 0xFF } else { 0 });
        let raised = if self.raises { 0x20 } else { 0 };
        let whole = text.len() / S::BYTES * S::BYTES;
        let mut any = simd.load_partial(&text[whole..]);
        lower_vector(simd, any, case_bit, if_bases, raised).store(&mut into[whole..]);
        for (from, to) in text.chunks_exact(S::BYTES).zip(into.chunks_exact_mut(S::BYTES)) {
            prefetch(from, PREFETCH_DISTANCE);
            any = any | simd.load(from);
            lower_vector(simd, simd.load(from), case_bit, if_bases, raised).store(to);
        }
        any.signs::<8>() == 0
    }

    /// Whether `symbol`, which follows no mark and comes before `rest`, is a mark that stays as it
    /// is, as most do in Indic scripts, Thai and Arabic.
    #[inline]
    fn leaves_alone(&self, symbol: char, rest: &[u8]) -> bool {
        unicode::is_inert_mark(symbol)
            && !(self.strip_accents && unicode::is_accent(symbol))
            && !first_char(rest).is_some_and(attaches)
    }

    /// Whether `symbol`, if nothing attaches to it, folds to [`Folding::fold_alone`].
    #[inline]
    fn is_simple(&self, symbol: char) -> bool {
        !self.compose || unicode::is_stable(symbol)
    }

    #[inline]
    pub(crate) fn fold_alone(&self, symbol: char) -> char {
        let bare = if self.strip_accents { unicode::strip_accents(symbol) } else { symbol };
        if self.lower_case { unicode::fold_case(bare) } else { bare }
    }
}

#[inline(always)]
fn lower_vector<S: Simd>(
    simd: S,
    bytes: S::Vector,
    case_bit: S::Vector,
    if_bases: S::Vector,
    raised: u8,
) -> S::Vector {
    let lowered = bytes ^ (in_range(simd, bytes, b'A' ^ raised, b'Z' ^ raised) & case_bit);
    let uracil = (bytes | simd.splat::<8>(0x20)).equal::<8>(simd.splat::<8>(b'u'.into()))
        & simd.splat::<8>((b'u' ^ b't').into());
    let returns =
        bytes.equal::<8>(simd.splat::<8>(b'\r'.into())) & simd.splat::<8>((b'\r' ^ b'\n').into());
    lowered ^ ((uracil | returns) & if_bases)
}

/// All ones in the bytes from `low` to `high`.
#[inline(always)]
pub(crate) fn in_range<S: Simd>(simd: S, bytes: S::Vector, low: u8, high: u8) -> S::Vector {
    let above_low = bytes.sub::<8>(simd.splat::<8>(low.into()));
    above_low.min8(simd.splat::<8>((high - low).into())).equal::<8>(above_low)
}
