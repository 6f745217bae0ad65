//! Counting edits and mismatches in every stripe at once. A number is a few vectors: one for each
//! of its bits.

use super::{Probe, Proposals, Sliced};
use crate::simd::{MAX_BYTES, Simd, Vector, logic};

/// What the widest counters hold.
pub(in crate::engine::approximate) const MOST_ROWS: usize = 256;
pub(in crate::engine::approximate) const MOST_MISMATCHES: usize = 63;
/// Rows are padded to a multiple of this.
pub(in crate::engine::approximate) const ROWS_AT_ONCE: usize = 4;
/// So many columns are reported as one.
pub(super) const COLUMNS_AT_ONCE: usize = 8;
/// All the rows are taken over so many columns before the next ones, within the first cache.
const TILE: usize = 64;

/// The stripes in which a cost rises by one, and those in which it falls by one.
type Change<S> = [<S as Simd>::Vector; 2];

/// `value` in every stripe.
#[inline(always)]
fn number<S: Simd, const BITS: usize>(simd: S, value: usize) -> [S::Vector; BITS] {
    let mut bits = [simd.splat::<8>(0); BITS];
    for (place, bit) in bits.iter_mut().enumerate() {
        *bit = simd.splat::<64>((value as u64 >> place & 1).wrapping_neg());
    }
    bits
}

/// Sellers' table, kept as the changes from each cell to the next. The last row's cost, less
/// `errors + 1`, must fit `BITS` signed bits.
#[inline(always)]
pub(super) fn edits<S: Simd, const BITS: usize>(
    simd: S,
    sliced: &Sliced,
    probe: &Probe,
    errors: usize,
    states: &mut Vec<[[u8; MAX_BYTES]; 2]>,
    out: &mut Proposals,
) {
    let (zero, rows) = (simd.splat::<8>(0), probe.planes.len());
    // A blank row that starts at no cost stays a copy of the zeros above it.
    states.clear();
    states.resize(probe.padding, [[0; _]; 2]);
    states.resize(rows, [[0xFF; _], [0; _]]);
    let mut excess = number::<S, BITS>(simd, rows - probe.padding - errors - 1);
    let mut across = [[zero; 2]; TILE];
    for first in (0..sliced.columns).step_by(TILE) {
        let across = &mut across[..TILE.min(sliced.columns - first)];
        let mut row = 0;
        // Only AVX-512 has the registers for eight rows.
        while S::BYTES == 64 && row + 8 <= rows {
            strip::<S, 8>(simd, sliced, first, &probe.planes[row..], &mut states[row..], across);
            row += 8;
        }
        while row < rows {
            let planes = &probe.planes[row..];
            strip::<S, ROWS_AT_ONCE>(simd, sliced, first, planes, &mut states[row..], across);
            row += ROWS_AT_ONCE;
        }
        for (index, changes) in across.as_chunks_mut::<COLUMNS_AT_ONCE>().0.iter_mut().enumerate() {
            let mut within = zero;
            for change in changes {
                let [rises, falls] = std::mem::replace(change, [zero; 2]);
                let mut carry = rises | falls;
                for bit in &mut excess {
                    let was = *bit;
                    (*bit, carry) =
                        (was ^ carry, logic!(carry, was, falls => carry & (was ^ falls)));
                }
                within = within | excess[BITS - 1];
            }
            let column = first + index * COLUMNS_AT_ONCE;
            out.add::<S>(within, column..column + COLUMNS_AT_ONCE);
        }
    }
}

/// Takes `across`, the changes along a row from column `first` on, down through `ROWS` more rows.
/// `states` holds the change from each row to the next, in the column before.
#[inline(always)]
fn strip<S: Simd, const ROWS: usize>(
    simd: S,
    sliced: &Sliced,
    first: usize,
    planes: &[u32],
    states: &mut [[[u8; MAX_BYTES]; 2]],
    across: &mut [Change<S>],
) {
    let (mut down, mut tiles) = ([[simd.splat::<8>(0); 2]; ROWS], [&[][..]; ROWS]);
    for row in 0..ROWS {
        down[row] = [simd.load(&states[row][0]), simd.load(&states[row][1])];
        let plane = planes[row] as usize * sliced.pitch;
        tiles[row] = &sliced.planes[plane + first * S::BYTES..][..TILE * S::BYTES];
    }
    for (column, across) in (0..TILE).zip(across) {
        let mut along = *across;
        for (down, tile) in down.iter_mut().zip(tiles) {
            (*down, along) = cell::<S>(simd.load(&tile[column * S::BYTES..]), *down, along);
        }
        *across = along;
    }
    for (down, state) in down.into_iter().zip(states) {
        down[0].store(&mut state[0]);
        down[1].store(&mut state[1]);
    }
}

/// From the changes down a cell's left side and along its top, those down its right and along its bottom.
#[inline(always)]
fn cell<S: Simd>(
    differs: S::Vector,
    [rose, fell]: Change<S>,
    [rises, falls]: Change<S>,
) -> (Change<S>, Change<S>) {
    // The next cells wait for the falls, so each form gets them in as few steps as it can.
    if S::BYTES < 64 {
        let (beside, below) = (differs & !fell, differs & !falls);
        return (
            [falls | (beside & !rises), rises & !beside],
            [fell | (below & !rose), rose & !below],
        );
    }
    // Where the cell costs one more than the one above and to its left.
    let dearer = logic!(differs, fell, falls => differs & !fell & !falls);
    let down = [
        logic!(falls, dearer, rises => falls | (dearer & !rises)),
        logic!(rises, differs, fell => rises & (!differs | fell)),
    ];
    let along = [
        logic!(fell, dearer, rose => fell | (dearer & !rose)),
        logic!(rose, differs, falls => rose & (!differs | falls)),
    ];
    (down, along)
}

/// Adds up each diagonal with carry-save adders, in `BITS` bits that overflow past `errors`.
#[inline(always)]
pub(super) fn mismatches<S: Simd, const BITS: usize>(
    simd: S,
    sliced: &Sliced,
    probe: &Probe,
    errors: usize,
    offsets: &mut Vec<usize>,
    out: &mut Proposals,
) {
    const MOST_DIAGONALS: usize = 4;
    let diagonals = if S::BYTES == 64 { MOST_DIAGONALS } else { 2 };
    let (zero, rows) = (simd.splat::<8>(0), probe.planes.len() - probe.padding);
    let start = number::<S, BITS>(simd, (1 << BITS) - 1 - errors);
    // Where each row's cell of the first diagonal is.
    offsets.clear();
    offsets.extend(probe.planes.iter().enumerate().map(|(row, &plane)| {
        plane as usize * sliced.pitch + row.saturating_sub(probe.padding) * S::BYTES
    }));
    let furthest = offsets.iter().copied().max().unwrap_or(0);
    for first in (0..=sliced.columns - rows).step_by(diagonals) {
        let first = first.min(sliced.columns + 1 - rows - diagonals);
        let cells = &sliced.planes[first * S::BYTES..][..furthest + diagonals * S::BYTES];
        let mut sums = [(start, zero); MOST_DIAGONALS];
        for offsets in offsets.as_chunks::<ROWS_AT_ONCE>().0 {
            for (diagonal, (sum, overflow)) in sums[..diagonals].iter_mut().enumerate() {
                let mut differs = [zero; ROWS_AT_ONCE];
                for (cell, offset) in differs.iter_mut().zip(offsets) {
                    // SAFETY: the slice holds every diagonal from the furthest offset.
                    *cell = unsafe {
                        simd.load_unchecked(cells.as_ptr().add(offset + diagonal * S::BYTES))
                    };
                }
                let [a, b, c, d] = differs;
                let twos = [add(&mut sum[0], a, b), add(&mut sum[0], c, d)];
                let mut carry = add(&mut sum[1], twos[0], twos[1]);
                for bit in &mut sum[2..] {
                    (*bit, carry) = (*bit ^ carry, *bit & carry);
                }
                *overflow = *overflow | carry;
            }
        }
        let mut beyond = !zero;
        for &(_, overflow) in &sums[..diagonals] {
            beyond = beyond & overflow;
        }
        out.add::<S>(!beyond, first + rows - 1..first + rows - 1 + diagonals);
    }
}

/// Adds two bits to `sum`, and gives the carry.
#[inline(always)]
fn add<V: Vector>(sum: &mut V, a: V, b: V) -> V {
    let was = *sum;
    *sum = logic!(was, a, b => was ^ a ^ b);
    logic!(was, a, b => (was & a) | ((was ^ a) & b))
}
