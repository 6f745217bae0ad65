//! The vector test for characters that folding may change.

use crate::simd::{Simd, Vector, low_bits};

/// A set of non-ASCII characters, known by their first two bytes. It lets a few others through.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sieve(pub [[u8; 64]; 2]);

impl Sieve {
    pub(super) const EMPTY: Sieve = Sieve([[0; 64]; 2]);

    pub(super) fn add(&mut self, other: &[[u8; 64]; 2]) {
        for (own, other) in self.0.as_flattened_mut().iter_mut().zip(other.as_flattened()) {
            *own |= other;
        }
    }

    /// The mask of the bytes of `bytes`, the first vector of `text`, that may start a member.
    #[inline(always)]
    pub(super) fn suspects<S: Simd>(&self, simd: S, bytes: S::Vector, text: &[u8]) -> u64 {
        if bytes.signs::<8>() == 0 {
            return 0;
        }
        let leads = (bytes & bytes.add::<8>(bytes)).signs::<8>() & low_bits(text.len() - 1);
        let second = simd.load_partial(&text[1..]);
        let bit = simd.table16(&[1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0]);
        let seven = simd.splat::<8>(7);
        let high = simd.lookup64(&self.0[0], bytes) & bit.lookup16(second.shr::<16>(3) & seven);
        let low = simd.lookup64(&self.0[1], bytes) & bit.lookup16(second & seven);
        leads & !high.min8(low).zeros::<8>()
    }
}
