//! Rewrites a text with one byte for each symbol, so that bit streams and sweeps count characters
//! without decoding them. ASCII stays as it is, and any other symbol becomes 128 plus its code.

use super::candidates::Offsets;
use crate::engine::regex::dfa::codes::Codes;
use crate::pages::at_least;
use crate::simd::{Simd, Vector, low_bits, set_bits};
use crate::text::unicode::first_char;

/// About how many cycles a byte takes to copy, and a character to decode.
const COSTS: (f32, f32) = (0.15, 9.0);

#[derive(Default)]
pub(super) struct Recoder {
    bytes: Vec<u8>,
    /// The length of the recoded text, or `None` if the text serves as it is.
    length: Option<usize>,
    /// For each 64 bytes of the text: how many symbols start before them, and which of them start one.
    kept: Vec<(usize, u64)>,
}

impl Recoder {
    pub(super) fn keep_text(&mut self) {
        self.length = None;
    }

    /// What `text` has just been recoded to.
    pub(super) fn recoded<'a>(&'a self, text: &'a [u8]) -> &'a [u8] {
        self.length.map_or(text, |length| &self.bytes[..length])
    }

    /// Recodes `text`, which starts and ends between symbols, and gives the cost in cycles.
    #[inline(always)]
    pub(super) fn recode<S: Simd>(&mut self, simd: S, codes: &Codes, text: &[u8]) -> f32 {
        self.length = None;
        let (whole, rest) = text.as_chunks::<64>();
        let mut any = simd.splat::<8>(0);
        for part in whole.as_flattened().chunks_exact(S::BYTES) {
            any = any | simd.load(part);
        }
        let is_all_invalid = codes.wide_codes == 1 && codes.leads.holds_high_bytes().is_some();
        if !codes.decoder.is_utf8 || is_all_invalid || (any.signs::<8>() == 0 && rest.is_ascii()) {
            return 0.0;
        }
        let bytes = at_least(&mut self.bytes, text.len() + 192);
        let mut padded = [0; 128];
        let (mut length, mut spilled, mut decoded) = (0, 0, 0);
        self.kept.clear();
        for base in (0..text.len()).step_by(64) {
            let window = match text[base..].first_chunk::<128>() {
                Some(window) => window,
                None => {
                    padded.fill(0);
                    padded[..text.len() - base].copy_from_slice(&text[base..]);
                    &padded
                }
            };
            let (before, mut read, mut kept) = (length, spilled, !low_bits(spilled));
            let leads = codes.leads.mask64(simd, &window.as_chunks().0[0]);
            decoded += leads.count_ones();
            for at in set_bits(leads) {
                let Some(symbol) = first_char(&window[at..at + 4]) else { continue };
                copy_ascii(simd, &window[read..], &mut bytes[length..], at - read);
                length += at - read;
                bytes[length] = 128 + codes.of(symbol.into()) as u8;
                (length, read) = (length + 1, at + symbol.len_utf8());
                kept &= !(((1 << symbol.len_utf8()) - 2) << at);
            }
            spilled = read.saturating_sub(64);
            copy_ascii(simd, &window[read.min(64)..], &mut bytes[length..], 64);
            length += (text.len() - base).min(64).saturating_sub(read);
            self.kept.push((before, kept));
        }
        self.kept.push((length, !low_bits(spilled)));
        self.length = Some(length);
        COSTS.0 * text.len() as f32 + COSTS.1 * decoded as f32
    }

    /// For each bit i of `mask`, adds to `offsets` where symbol `first + i` starts, in a text that
    /// starts at `base`. `index` is 0 at first, and the calls must come in order.
    #[inline(always)]
    pub(super) fn mark<S: Simd>(
        &self,
        simd: S,
        (first, mask): (usize, u64),
        base: usize,
        index: &mut usize,
        offsets: &mut Offsets,
    ) {
        if self.length.is_none() {
            return offsets.insert_mask(base + first, mask);
        }
        for symbol in set_bits(mask).map(|bit| first + bit) {
            while self.kept.get(*index + 1).is_some_and(|next| next.0 <= symbol) {
                *index += 1;
            }
            let (before, kept) = self.kept[*index];
            offsets.insert_mask(base + 64 * *index + simd.select64(kept, symbol - before), 1);
        }
    }
}

/// Copies at least `count` bytes, at most 64, with each non-ASCII one as an invalid byte.
#[inline(always)]
fn copy_ascii<S: Simd>(simd: S, from: &[u8], to: &mut [u8], count: usize) {
    let mut done = 0;
    loop {
        simd.load(&from[done..]).min8(simd.splat::<8>(128)).store(&mut to[done..]);
        done += S::BYTES;
        if done >= count {
            return;
        }
    }
}
