//! The minus strand is searched as a text of its own: the reverse complement.

use super::in_range;
use crate::pages::at_least;
use crate::simd::{Level, Simd, Vector, dispatch};

/// What to XOR a letter with, by its low six bits, to get its IUPAC complement.
const FLIPS: [u8; 64] = {
    let pairs = [b"at", b"cg", b"ry", b"km", b"bv", b"dh"];
    let mut flips = [0; 64];
    let mut index = 0;
    while index < pairs.len() {
        let [one, other] = *pairs[index];
        flips[one as usize & 63] = one ^ other;
        flips[other as usize & 63] = one ^ other;
        flips[one as usize & 31] = one ^ other;
        flips[other as usize & 31] = one ^ other;
        index += 1;
    }
    flips
};

/// The reverse complement of folded bases.
pub(crate) fn reverse_complement<'a>(
    level: Level,
    bases: &[u8],
    into: &'a mut Vec<u8>,
) -> &'a [u8] {
    let into = at_least(into, bases.len());
    dispatch!(level, simd => mirror(simd, bases, into));
    into
}

#[inline(always)]
fn mirror<S: Simd>(simd: S, bases: &[u8], into: &mut [u8]) {
    for (from, to) in bases.rchunks_exact(S::BYTES).zip(into.chunks_exact_mut(S::BYTES)) {
        let bytes = simd.load(from).reverse8();
        (bytes
            ^ (simd.lookup32(&FLIPS, bytes)
                & in_range(simd, bytes | simd.splat::<8>(0x20), b'a', b'z')))
        .store(to);
    }
    for (&base, to) in bases[..bases.len() % S::BYTES].iter().zip(into.iter_mut().rev()) {
        *to = if base.is_ascii_alphabetic() { base ^ FLIPS[usize::from(base & 63)] } else { base };
    }
}
