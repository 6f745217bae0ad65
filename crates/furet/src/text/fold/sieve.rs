//! The vector test for characters that folding may change.

use crate::simd::positions::{BATCH, Writer};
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

    /// Lists the offsets, in the first batch of `text`, where a member may start.
    #[inline(always)]
    pub(super) fn sift<S: Simd>(&self, simd: S, text: &[u8], out: &mut Writer) {
        let (tables, mut at) = (self.0, 0);
        while at < BATCH && at + 256 < text.len() {
            let stretch = &text[at..at + 257];
            let mut any = simd.splat::<8>(0);
            for lane in (0..256).step_by(S::BYTES) {
                any = any | simd.load(&stretch[lane..]);
            }
            if any.signs::<8>() != 0 && has_listed_lead(simd, &tables[0], stretch) {
                for part in (0..256).step_by(64) {
                    let mut mask = 0;
                    for lane in (0..64).step_by(S::BYTES) {
                        let bytes = &stretch[part + lane..];
                        mask |= suspects(simd, &tables, simd.load(bytes), simd.load(&bytes[1..]))
                            << lane;
                    }
                    out.push_mask::<2>(at + part, mask);
                }
            }
            at += 256;
        }
        for at in (at..text.len().min(BATCH)).step_by(S::BYTES) {
            let bytes = simd.load_partial(&text[at..]);
            if bytes.signs::<8>() != 0 {
                out.push_mask::<2>(
                    at,
                    suspects(simd, &tables, bytes, simd.load_partial(&text[at + 1..])),
                );
            }
        }
    }
}

/// Whether the first 256 bytes of `text` hold the first byte of a member. Most scripts have none
/// that composition may change.
#[inline(always)]
fn has_listed_lead<S: Simd>(simd: S, table: &[u8; 64], text: &[u8]) -> bool {
    let mut any = simd.splat::<8>(0);
    for lane in (0..256).step_by(S::BYTES) {
        let bytes = simd.load(&text[lane..]);
        any = any | (simd.lookup64(table, bytes) & super::in_range(simd, bytes, 0xC0, 0xFF));
    }
    any.zeros::<8>() != low_bits(S::BYTES)
}

/// The mask of the `bytes` that may start a member, given the byte after each.
#[inline(always)]
fn suspects<S: Simd>(simd: S, tables: &[[u8; 64]; 2], bytes: S::Vector, second: S::Vector) -> u64 {
    let leads = (bytes & bytes.add::<8>(bytes)).signs::<8>();
    let bit = simd.table16(&[1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0]);
    let seven = simd.splat::<8>(7);
    let high = simd.lookup64(&tables[0], bytes) & bit.lookup16(second.shr::<16>(3) & seven);
    let low = simd.lookup64(&tables[1], bytes) & bit.lookup16(second & seven);
    leads & !high.min8(low).zeros::<8>()
}
