//! From a text to its planes, with a stripe in each bit.
//!
//! A lookup gives each symbol a bit for each of four codes. Exchanging bits between eight stripes
//! leaves a byte for each column and code, and transposing those bytes gives the columns' vectors.

use crate::engine::approximate::symbols::ByteSet;
use crate::simd::{MAX_BYTES, Simd, Vector, logic};

pub(in crate::engine::approximate) const PLANES_AT_ONCE: usize = 4;

/// Bit `p` says that a symbol may match the code of plane `p`: at times wrongly, but never missed.
#[derive(Debug)]
pub(super) struct Lookup {
    by_six_bits: [u8; 64],
    /// By the low half of the symbol, and by the high one. It must pass both.
    by_halves: [[u8; 16]; 2],
}

impl Lookup {
    pub(super) fn new(planes: impl Iterator<Item = ByteSet>) -> Lookup {
        let mut lookup = Lookup { by_six_bits: [0; 64], by_halves: [[0; 16]; 2] };
        for (plane, accepts) in planes.enumerate() {
            for symbol in accepts.iter().map(usize::from) {
                lookup.by_six_bits[symbol % 64] |= 1 << plane;
                lookup.by_halves[0][symbol % 16] |= 1 << plane;
                lookup.by_halves[1][symbol / 16] |= 1 << plane;
            }
        }
        lookup
    }

    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, symbols: S::Vector) -> S::Vector {
        // Only AVX-512 looks among 64 bytes in one step.
        if S::BYTES == 64 {
            return simd.lookup64(&self.by_six_bits, symbols);
        }
        let half = simd.splat::<8>(15);
        simd.table16(&self.by_halves[0]).lookup16(symbols & half)
            & simd.table16(&self.by_halves[1]).lookup16(symbols.shr::<16>(4) & half)
    }
}

/// Fills the `columns` of a plane of `pitch` bytes for each code, and some more. Bit `s` of a vector
/// stands for the stripe that starts at `s * share`. What lies past the text can only add candidates.
#[inline(always)]
pub(super) fn draw<S: Simd>(
    simd: S,
    lookups: &[Lookup],
    text: &[u8],
    share: usize,
    columns: usize,
    planes: &mut [u8],
    pitch: usize,
) {
    const BYTES_AT_ONCE: usize = 16;
    let last = text.len().saturating_sub(MAX_BYTES);
    let mut padded = [0; 2 * MAX_BYTES];
    padded[..text.len() - last].copy_from_slice(&text[last..]);
    let mut bytes = [[simd.splat::<8>(0); BYTES_AT_ONCE]; PLANES_AT_ONCE];
    for column in (0..columns).step_by(S::BYTES) {
        for (index, lookup) in lookups.iter().enumerate() {
            for first in (0..S::BYTES).step_by(BYTES_AT_ONCE) {
                for byte in 0..BYTES_AT_ONCE {
                    let start = 8 * (first + byte) * share + column;
                    let mut stripes = [simd.splat::<8>(0); 8];
                    if let Some(text) = text.get(start..start + 7 * share + S::BYTES) {
                        for (stripe, symbols) in stripes.iter_mut().enumerate() {
                            // SAFETY: the slice ends with the eighth of these vectors.
                            *symbols =
                                unsafe { simd.load_unchecked(text.as_ptr().add(stripe * share)) };
                        }
                    } else {
                        for (stripe, symbols) in stripes.iter_mut().enumerate() {
                            *symbols = match start + stripe * share {
                                at if at < last => simd.load(&text[at..]),
                                at => simd.load(&padded[(at - last).min(MAX_BYTES)..]),
                            };
                        }
                    }
                    for (plane, matches) in bytes.iter_mut().zip(gather(simd, lookup, stripes)) {
                        plane[byte] = !matches;
                    }
                }
                for (plane, bytes) in (index * PLANES_AT_ONCE..).zip(&bytes) {
                    let tile = &mut planes[plane * pitch + column * S::BYTES + first..];
                    scatter::<S>(bytes, &mut tile[..(S::BYTES - 1) * S::BYTES + BYTES_AT_ONCE]);
                }
            }
        }
    }
}

/// For each plane, a byte for each column, whose bits are the eight `stripes`.
#[inline(always)]
fn gather<S: Simd>(simd: S, lookup: &Lookup, stripes: [S::Vector; 8]) -> [S::Vector; 4] {
    let mut rows = [stripes[0]; 4];
    for (index, row) in rows.iter_mut().enumerate() {
        *row = lookup.apply(simd, stripes[index])
            | lookup.apply(simd, stripes[index + 4]).shl::<16>(4);
    }
    let ([a, c], [b, d]) =
        (exchange(simd, rows[0], rows[2], 2), exchange(simd, rows[1], rows[3], 2));
    let ([a, b], [c, d]) = (exchange(simd, a, b, 1), exchange(simd, c, d, 1));
    [a, b, c, d]
}

/// In each block of twice as many `bits`, trades the upper half of `one` for the lower of `other`.
#[inline(always)]
fn exchange<S: Simd>(simd: S, one: S::Vector, other: S::Vector, bits: u32) -> [S::Vector; 2] {
    let lower = simd.splat::<8>(if bits == 2 { 0x33 } else { 0x55 });
    if S::BYTES < 64 {
        let moved = (one.shr::<64>(bits) ^ other) & lower;
        return [one ^ moved.shl::<64>(bits), other ^ moved];
    }
    let (raised, lowered) = (other.shl::<64>(bits), one.shr::<64>(bits));
    [
        logic!(one, raised, lower => (one & lower) | (raised & !lower)),
        logic!(lowered, other, lower => (lowered & lower) | (other & !lower)),
    ]
}

/// Writes the bytes that `rows` have in each column at the start of that column's vector.
#[inline(always)]
fn scatter<S: Simd>(rows: &[S::Vector; 16], tile: &mut [u8]) {
    let columns = shuffle(&shuffle(&shuffle(&shuffle(rows))));
    for (column, vector) in columns.iter().enumerate() {
        let mut parts = [[0; 16]; MAX_BYTES / 16];
        vector.store(parts.as_flattened_mut());
        for (index, part) in parts[..S::BYTES / 16].iter().enumerate() {
            tile[(16 * index + column) * S::BYTES..][..16].copy_from_slice(part);
        }
    }
}

/// A perfect shuffle, four of which transpose 16 by 16 bytes.
#[inline(always)]
fn shuffle<V: Vector>(rows: &[V; 16]) -> [V; 16] {
    let mut shuffled = *rows;
    for (index, pair) in shuffled.as_chunks_mut().0.iter_mut().enumerate() {
        *pair = rows[index].interleave8(rows[index + 8]);
    }
    shuffled
}
