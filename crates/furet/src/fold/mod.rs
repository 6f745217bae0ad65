//! Case, accents and composition in one step. Patterns and text are folded alike, so engines only
//! ever compare bytes.

mod sieve;
pub(crate) mod strand;
mod view;

use unicode_normalization::UnicodeNormalization;

use crate::options::{Alphabet, Options};
use crate::simd::{Level, MAX_BYTES, Simd, Vector, dispatch, set_bits};
use crate::unicode::{self, attaches, first_char, last_char};
use sieve::Sieve;
use view::Anchor;
pub(crate) use view::View;

/// Marks past this many on one character are left as they are, so that folding needs bounded
/// context. It is the bound of Unicode's stream-safe format.
const MOST_MARKS: usize = 30;

#[derive(Clone, Debug)]
pub(crate) struct Folding {
    lower_case: bool,
    uracil_is_thymine: bool,
    compose: bool,
    strip_accents: bool,
    /// `None` where symbols are bytes.
    sieve: Option<Sieve>,
    level: Level,
}

/// The reusable buffers behind a [`View`].
#[derive(Default)]
pub(crate) struct Folded {
    text: Vec<u8>,
    anchors: Vec<Anchor>,
    cluster: String,
}

/// How far folding has read and written.
#[derive(Clone, Copy, Default)]
struct Progress {
    read: usize,
    written: usize,
}

impl Folding {
    /// The folding that `options` ask for, if any.
    pub(crate) fn new(options: &Options, patterns_are_ascii: bool) -> Option<Folding> {
        let characters = options.alphabet == Alphabet::Text;
        let lower_case = options.ignore_case || options.alphabet.is_sequence();
        let strip_accents = characters && options.ignore_accents;
        let compose = characters && (strip_accents || !patterns_are_ascii);
        let mut sieve = Sieve::EMPTY;
        if compose {
            sieve.add(&unicode::COMPOSE_SIEVE);
        }
        if strip_accents {
            sieve.add(&unicode::ACCENT_SIEVE);
        }
        if lower_case && compose {
            sieve.add(&unicode::CASE_SIEVE);
        } else if lower_case {
            // Only the Kelvin sign and the long s fold to ASCII.
            unicode::add_to_sieve(&mut sieve.0, '\u{212A}');
            unicode::add_to_sieve(&mut sieve.0, 'ſ');
        }
        (lower_case || compose).then_some(Folding {
            lower_case,
            uracil_is_thymine: options.alphabet == Alphabet::Dna,
            compose,
            strip_accents,
            sieve: characters.then_some(sieve),
            level: options.level,
        })
    }

    /// How much source text always suffices to fold `bytes` bytes correctly.
    pub(crate) fn source_span(&self, bytes: usize) -> usize {
        let cluster = 4 * (MOST_MARKS + 2);
        match self.sieve {
            None => bytes,
            Some(_) if self.strip_accents => (bytes + 2) * cluster,
            Some(_) => 4 * bytes + 2 * cluster,
        }
    }

    pub(crate) fn apply<'a>(&self, text: &'a [u8], into: &'a mut Folded) -> View<'a> {
        if !self.lower_case && !dispatch!(self.level, simd => self.has_suspect(simd, text)) {
            return View::unchanged(text);
        }
        into.anchors.clear();
        into.make_room(text.len());
        let written = dispatch!(self.level, simd => self.fold(simd, text, into));
        View { text: &into.text[..written], anchors: &into.anchors }
    }

    #[inline(always)]
    fn has_suspect<S: Simd>(&self, simd: S, text: &[u8]) -> bool {
        let sieve = self.sieve.unwrap_or(Sieve::EMPTY);
        for at in (0..text.len()).step_by(S::BYTES) {
            if sieve.suspects(simd, simd.load_partial(&text[at..]), &text[at..]) != 0 {
                return true;
            }
        }
        false
    }

    /// Folds ASCII a vector at a time, and stops for the characters that the sieve suspects.
    #[inline(always)]
    fn fold<S: Simd>(&self, simd: S, text: &[u8], into: &mut Folded) -> usize {
        let case_bit = simd.splat::<8>(if self.lower_case { 0x20 } else { 0 });
        let uracil_bit = simd.splat::<8>(u64::from(self.uracil_is_thymine));
        let sieve = self.sieve;
        let mut at = Progress::default();
        let mut settled = 0;
        'vectors: while at.read < text.len() {
            let rest = &text[at.read..];
            let bytes = simd.load_partial(rest);
            let lowered = bytes | (in_range(simd, bytes, b'A', b'Z') & case_bit);
            let uracil = lowered.equal::<8>(simd.splat::<8>(b'u'.into()));
            (lowered ^ (uracil & uracil_bit)).store(&mut into.text[at.written..]);
            let mut step = rest.len().min(S::BYTES);
            if let Some(sieve) = &sieve {
                for lane in set_bits(sieve.suspects(simd, bytes, rest)) {
                    let Some(symbol) = first_char(&rest[lane..]) else { continue };
                    let here = Progress { read: at.read + lane, written: at.written + lane };
                    let folded = self.fold_alone(symbol);
                    let simple = !self.compose || unicode::is_stable(symbol);
                    if !simple || folded.len_utf8() != symbol.len_utf8() {
                        at = self.rewrite(text, symbol, here, settled, into);
                        settled = at.read;
                        continue 'vectors;
                    }
                    folded.encode_utf8(&mut into.text[here.written..]);
                    step = step.max(lane + symbol.len_utf8());
                }
            }
            at = Progress { read: at.read + step, written: at.written + step };
        }
        at.written
    }

    #[inline]
    fn fold_alone(&self, symbol: char) -> char {
        let bare = if self.strip_accents { unicode::strip_accents(symbol) } else { symbol };
        if self.lower_case { unicode::fold_case(bare) } else { bare }
    }

    /// Folds `symbol` with all that belongs to it, going back to its base character unless that
    /// lies before `settled`.
    #[inline(never)]
    fn rewrite(
        &self,
        text: &[u8],
        symbol: char,
        mut at: Progress,
        settled: usize,
        into: &mut Folded,
    ) -> Progress {
        let mut base = symbol;
        if self.compose
            && attaches(symbol)
            && let Some(before) = last_char(&text[settled..at.read])
        {
            base = before;
            at =
                Progress { read: at.read - base.len_utf8(), written: at.written - base.len_utf8() };
        }
        let mut cluster = std::mem::take(&mut into.cluster);
        cluster.clear();
        cluster.push(base);
        let mut end = at.read + base.len_utf8();
        let mut marks = 0;
        while self.compose
            && let Some(mark) = first_char(&text[end..]).filter(|&next| attaches(next))
        {
            if marks < MOST_MARKS {
                cluster.push(mark);
            }
            marks += 1;
            end += mark.len_utf8();
        }
        // Composition at most triples a text.
        into.make_room(at.written + 3 * cluster.len() + (text.len() - at.read));
        let written = if !self.compose || (marks == 0 && unicode::is_stable(base)) {
            into.write(at, &cluster, std::iter::once(self.fold_alone(base)))
        } else {
            let stripped = self.strip_accents && base.is_alphabetic() && !unicode::is_accent(base);
            let parts = cluster.nfd().filter(|&part| !(stripped && unicode::is_accent(part)));
            into.write(at, &cluster, parts.nfc().map(|part| self.fold_alone(part)))
        };
        let excess = &text[at.read + cluster.len()..end];
        into.text[written..][..excess.len()].copy_from_slice(excess);
        into.cluster = cluster;
        Progress { read: end, written: written + excess.len() }
    }
}

impl Folded {
    fn make_room(&mut self, length: usize) {
        if self.text.len() < length + MAX_BYTES {
            self.text.resize(length + MAX_BYTES, 0);
        }
    }

    /// Writes `folded` in place of `source`. The nth folded character maps to the nth of the
    /// source, or to its last.
    fn write(&mut self, at: Progress, source: &str, folded: impl Iterator<Item = char>) -> usize {
        let mut starts = source.char_indices().map(|(start, _)| at.read + start);
        let mut anchor = Anchor { folded: at.written, source: at.read };
        for (rank, symbol) in folded.enumerate() {
            anchor.source = starts.next().unwrap_or(anchor.source);
            if rank > 0 {
                self.anchors.push(anchor);
            }
            anchor.folded += symbol.encode_utf8(&mut self.text[anchor.folded..]).len();
        }
        self.anchors.push(Anchor { source: at.read + source.len(), ..anchor });
        anchor.folded
    }
}

/// All ones in the bytes from `low` to `high`.
#[inline(always)]
pub(crate) fn in_range<S: Simd>(simd: S, bytes: S::Vector, low: u8, high: u8) -> S::Vector {
    let above_low = bytes.sub::<8>(simd.splat::<8>(low.into()));
    above_low.min8(simd.splat::<8>((high - low).into())).equal::<8>(above_low)
}
