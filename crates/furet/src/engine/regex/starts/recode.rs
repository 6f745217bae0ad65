//! Rewrites a text with one byte for each symbol, so that bit streams and sweeps count characters
//! without decoding them. ASCII stays as it is, and any other symbol becomes 128 plus its code.

use super::candidates::Offsets;
use crate::engine::regex::dfa::codes::Codes;
use crate::engine::regex::dfa::trie::ByteTrie;
use crate::engine::regex::syntax::symbol::wide_symbol;
use crate::pages::at_least;
use crate::simd::{Simd, Vector, low_bits, set_bits};

/// About how many cycles a byte takes to copy, a character to decode, and a symbol to look up.
const COSTS: (f32, f32, f32) = (0.15, 15.0, 4.0);
/// Where 64 bytes have this many characters to decode, every symbol is looked up instead.
const DENSE: u32 = 8;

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
        let (mut length, mut spilled, mut cost) = (0, 0, COSTS.0 * text.len() as f32);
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
            if leads.count_ones() >= DENSE
                && let Some((count, starts, spill)) =
                    recode_dense(simd, codes, window, spilled, &mut bytes[length..])
            {
                let beyond = starts & !low_bits(text.len() - base);
                (length, spilled) = (length + count - beyond.count_ones() as usize, spill);
                cost += COSTS.2 * count as f32;
                self.kept.push((before, starts));
                continue;
            }
            cost += COSTS.1 * leads.count_ones() as f32;
            for at in set_bits(leads) {
                let Some((symbol, width)) = wide_symbol(&window[at..at + 4]) else { continue };
                copy_ascii(simd, &window[read..], &mut bytes[length..], at - read);
                length += at - read;
                bytes[length] = 128 + codes.of(symbol) as u8;
                (length, read) = (length + 1, at + width);
                kept &= !(((1 << width) - 2) << at);
            }
            spilled = read.saturating_sub(64);
            copy_ascii(simd, &window[read.min(64)..], &mut bytes[length..], 64);
            length += (text.len() - base).min(64).saturating_sub(read);
            self.kept.push((before, kept));
        }
        if rest.is_empty() {
            self.kept.push((length, !0));
        }
        self.length = Some(length);
        cost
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
        for bit in set_bits(mask) {
            offsets.insert_mask(base + self.offset(simd, first + bit, index), 1);
        }
    }

    /// Where `symbol` starts in the text. `index` is 0 at first, and the calls must come in order.
    #[inline(always)]
    pub(super) fn offset<S: Simd>(&self, simd: S, symbol: usize, index: &mut usize) -> usize {
        if self.length.is_none() {
            return symbol;
        }
        while self.kept.get(*index + 1).is_some_and(|next| next.0 <= symbol) {
            *index += 1;
        }
        let (before, kept) = self.kept[*index];
        64 * *index + simd.select64(kept, symbol - before)
    }

    /// How many symbols the first `bytes` bytes have become. They are fewer than 64.
    pub(super) fn symbols_in(&self, bytes: usize) -> usize {
        self.length.map_or(bytes, |_| (self.kept[0].1 & low_bits(bytes)).count_ones() as usize)
    }
}

/// Recodes the symbols that start in the first 64 bytes of `window`, with no branch on their lengths.
/// The first `spilled` bytes end an earlier one. Gives their number, the mask of their starts and how
/// far the last one spills; or `None` unless they are all valid and of at most three bytes.
#[inline(always)]
fn recode_dense<S: Simd>(
    simd: S,
    codes: &Codes,
    window: &[u8; 128],
    spilled: usize,
    to: &mut [u8],
) -> Option<(usize, u64, usize)> {
    // The masks of the bytes whose top one, two and three bits are set.
    let mut tops = [0; 3];
    for at in (0..64).step_by(S::BYTES) {
        let one = simd.load(&window[at..]);
        let two = one & one.add::<8>(one);
        let three = two & two.add::<8>(two);
        for (mask, bytes) in tops.iter_mut().zip([one, two, three]) {
            *mask |= bytes.signs::<8>() << at;
        }
    }
    let wanted =
        u128::from(tops[1]) << 1 | u128::from(tops[2]) << 2 | u128::from(low_bits(spilled));
    let (continuations, spill) = (tops[0] & !tops[1], (wanted >> 64).count_ones() as usize);
    let follows = |at: usize| u128::from(window[at] & 0xC0 == 0x80) << at;
    let found = u128::from(continuations) | (follows(64) | follows(65)) & wanted;
    if wanted != found {
        return None;
    }
    let (trie, to, mut worst) = (codes.trie(), to.first_chunk_mut::<64>()?, 0);
    for (to, at) in to.iter_mut().zip(set_bits(!continuations)) {
        *to = trie.recode([window[at], window[at + 1], window[at + 2]]);
        worst = worst.max(*to);
    }
    (worst != ByteTrie::UNKNOWN).then_some((
        continuations.count_zeros() as usize,
        !continuations,
        spill,
    ))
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
