//! A set of bytes that a vector tests with two shuffles, or four if it tells non-ASCII bytes apart.

use crate::simd::{Simd, Vector, low_bits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ByteSet {
    /// For each half of the bytes, by low nibble: a bit for each high nibble that is listed.
    rows: [[u8; 16]; 2],
    /// Whether the listed bytes are those outside the set.
    is_inverted: bool,
    lists_high_bytes: bool,
    /// The listed byte, if there is just one.
    only_listed: Option<u8>,
}

impl ByteSet {
    pub(crate) const NEWLINE: ByteSet = {
        let mut rows = [[0; 16]; 2];
        rows[0][b'\n' as usize] = 1;
        ByteSet { rows, is_inverted: false, lists_high_bytes: false, only_listed: Some(b'\n') }
    };

    pub(crate) fn new(holds: impl Fn(u8) -> bool) -> ByteSet {
        let (mut rows, is_inverted) = ([[0; 16]; 2], holds(0xFF));
        let (mut count, mut last) = (0, 0);
        for byte in (0..=255).filter(|&byte| holds(byte) != is_inverted) {
            (count, last) = (count + 1, byte);
            rows[usize::from(byte >> 7)][usize::from(byte & 15)] |= 1 << (byte >> 4 & 7);
        }
        ByteSet {
            rows,
            is_inverted,
            lists_high_bytes: rows[1] != [0; 16],
            only_listed: (count == 1).then_some(last),
        }
    }

    #[inline(always)]
    pub(crate) fn contains(&self, byte: u8) -> bool {
        let row = self.rows[usize::from(byte >> 7)][usize::from(byte & 15)];
        (row >> (byte >> 4 & 7) & 1 != 0) != self.is_inverted
    }

    /// Whether it holds all the non-ASCII bytes or none; `None` if it holds some.
    pub(crate) fn holds_high_bytes(&self) -> Option<bool> {
        (!self.lists_high_bytes).then_some(self.is_inverted)
    }

    /// The mask of the lanes of `bytes` that are in the set.
    #[inline(always)]
    pub(crate) fn mask<S: Simd>(&self, simd: S, bytes: S::Vector) -> u64 {
        const BITS: u128 = 0x8040_2010_0804_0201;
        let nibble = simd.splat::<8>(15);
        let (low, high) = (bytes & nibble, bytes.shr::<16>(4) & nibble);
        let mut listed = simd.table16(&self.rows[0]).lookup16(low)
            & simd.table16(&BITS.to_le_bytes()).lookup16(high);
        if self.lists_high_bytes {
            listed = listed
                | simd.table16(&self.rows[1]).lookup16(low)
                    & simd.table16(&(BITS << 64).to_le_bytes()).lookup16(high);
        }
        listed.zeros::<8>() ^ if self.is_inverted { 0 } else { low_bits(S::BYTES) }
    }

    /// The mask of the 64 `bytes` that are in the set.
    #[inline(always)]
    pub(crate) fn mask64<S: Simd>(&self, simd: S, bytes: &[u8; 64]) -> u64 {
        let mut mask = 0;
        for part in 0..64 / S::BYTES {
            mask |= self.mask(simd, simd.load(&bytes[part * S::BYTES..])) << (part * S::BYTES);
        }
        mask
    }

    /// Sets each of `masks` to that of the next 64 bytes of `text`.
    #[inline(always)]
    pub(crate) fn masks<S: Simd>(self, simd: S, text: &[u8], masks: &mut [u64]) {
        let pairs = masks.iter_mut().zip(text.as_chunks().0);
        if let Some(only) = self.only_listed {
            let (only, flip) =
                (simd.splat::<8>(only.into()), u64::from(self.is_inverted).wrapping_neg());
            for (mask, bytes) in pairs {
                *mask = flip;
                for part in 0..64 / S::BYTES {
                    let equal = simd.load(&bytes[part * S::BYTES..]).equal::<8>(only);
                    *mask ^= equal.signs::<8>() << (part * S::BYTES);
                }
            }
        } else {
            for (mask, bytes) in pairs {
                *mask = self.mask64(simd, bytes);
            }
        }
    }

    /// How many of the first bytes of `text` are in the set.
    #[inline(always)]
    pub(crate) fn run_at_start<S: Simd>(&self, simd: S, text: &[u8]) -> usize {
        let mut length = 0;
        while length + S::BYTES <= text.len() {
            let others = self.mask(simd, simd.load(&text[length..])) ^ low_bits(S::BYTES);
            if others != 0 {
                return length + others.trailing_zeros() as usize;
            }
            length += S::BYTES;
        }
        length + text[length..].iter().take_while(|&&byte| self.contains(byte)).count()
    }

    /// How many of the last bytes of `text` are in the set.
    #[inline(always)]
    pub(crate) fn run_at_end<S: Simd>(&self, simd: S, text: &[u8]) -> usize {
        let mut left = text.len();
        while left >= S::BYTES {
            let others = self.mask(simd, simd.load(&text[left - S::BYTES..])) ^ low_bits(S::BYTES);
            if others != 0 {
                return text.len() - left + (others << (64 - S::BYTES)).leading_zeros() as usize;
            }
            left -= S::BYTES;
        }
        text.len() - left
            + text[..left].iter().rev().take_while(|&&byte| self.contains(byte)).count()
    }
}
