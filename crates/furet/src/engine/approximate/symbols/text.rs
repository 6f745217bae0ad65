//! A window of text, in the codes of the patterns: one byte for each symbol.
//!
//! ASCII and bytes are used as they are. Other text is copied, with pairs of offsets that lead back
//! to its bytes.

use super::{Symbols, decode};
use crate::config::Alphabet;
use crate::pages::at_least;
use crate::simd::{MAX_BYTES, Simd, Vector, dispatch, low_bits};
use crate::text::bulk::Census;
use crate::text::fold::{OffsetPair, View};

/// A window of text with one byte for each symbol.
#[derive(Clone, Copy)]
pub(in crate::engine::approximate) struct Coded<'a> {
    pub view: View<'a>,
    /// Its characters if codes collide and it has any beyond ASCII, or else nothing.
    pub(super) wide: &'a [u32],
}

#[derive(Default)]
pub(in crate::engine::approximate) struct Buffers {
    codes: Vec<u8>,
    offsets: Vec<OffsetPair>,
    wide: Vec<u32>,
}

impl Symbols {
    pub(in crate::engine::approximate) fn encode<'a>(
        &self,
        text: &'a [u8],
        into: &'a mut Buffers,
    ) -> Coded<'a> {
        if self.alphabet != Alphabet::Text || !Census::of(text).has_high {
            return Coded { view: View { text, offsets: &[] }, wide: &[] };
        }
        let Buffers { codes, offsets, wide } = into;
        offsets.clear();
        wide.clear();
        let codes = at_least(codes, text.len() + MAX_BYTES);
        let length = dispatch!(self.level, simd => self.recode(simd, text, codes, offsets));
        if self.collide() {
            wide.extend(decode(text).map(|(symbol, _)| symbol));
        }
        Coded { view: View { text: &codes[..length], offsets }, wide }
    }

    /// Writes the codes of `text`, and perhaps a vector more, and gives their number.
    #[inline(always)]
    fn recode<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        codes: &mut [u8],
        offsets: &mut Vec<OffsetPair>,
    ) -> usize {
        let (mut at, mut written) = (0, 0);
        while at < text.len() {
            let (base, end) = (at, text.len().min(at + S::BYTES));
            let mut high = simd.load_partial(&text[at..]).signs::<8>();
            while high != 0 {
                let start = base + high.trailing_zeros() as usize;
                // Copying more than the ASCII before it spares a branch on that length.
                match text[at..].first_chunk::<8>() {
                    Some(few) if start - at <= 8 => codes[written..][..8].copy_from_slice(few),
                    _ => simd.load_partial(&text[at..]).store(&mut codes[written..]),
                }
                written += start - at;
                // Most alphabets take two bytes. Predicting so frees the next character from this one.
                let length = if let [lead @ 0xC2..0xE0, last @ 0x80..0xC0, ..] = text[start..] {
                    codes[written] =
                        self.tabled_codes[usize::from(lead & 31) << 6 | usize::from(last & 63)];
                    high &= high - 1;
                    high &= high.wrapping_sub(1);
                    2
                } else {
                    let (symbol, length) = decode(&text[start..]).next().expect("a byte is left");
                    codes[written] = self.wide_code(symbol);
                    high &= !low_bits(start + length - base);
                    length
                };
                (at, written) = (start + length, written + 1);
                if length > 1 {
                    offsets.push(OffsetPair { folded: written, source: at });
                }
            }
            simd.load_partial(&text[at..]).store(&mut codes[written..]);
            written += end.saturating_sub(at);
            at = at.max(end);
        }
        written
    }
}
