//! A strip of the matrix on vectors: a block of 64 rows in each lane, along an anti-diagonal.
//!
//! Each block runs one column behind the block above it, whose carry it takes from the step
//! before. The first lane holds the lowest block, so the lanes read consecutive columns.
//!
//! Symbols are compared a bit of their ranks at a time (a *plane*), so no table grows with the
//! alphabet.

use std::marker::PhantomData;

use bytemuck::cast_slice;

use super::band::Strips;
use super::recurrence::Recurrence;
use super::small::BLOCK;
use crate::simd::{Level, MAX_BYTES, Simd, Vector, dispatch, low_bits};

/// A step is a long chain of dependent operations; this many chains keep the vector units busy.
const VECTORS: usize = 4;
const MAX_BLOCKS: usize = VECTORS * MAX_BYTES / 8;
/// Steps whose columns are spread into planes at once, so that they stay in the first cache.
const TILE: usize = 256;
/// Nucleotides need two planes; these are compared outside the loop over planes.
const MIN_PLANES: usize = 2;

/// One bit of the ranks.
#[derive(Clone)]
#[repr(align(64))]
struct Plane {
    /// For each lane, that bit of its 64 rows.
    rows: [u64; MAX_BLOCKS],
    /// For each column of the tile, that bit 64 times over.
    columns: [u64; TILE + MAX_BLOCKS],
}

pub(super) struct BitStrips<R> {
    level: Level,
    planes: Vec<Plane>,
    recurrence: PhantomData<R>,
}

impl<R> BitStrips<R> {
    pub(super) fn new(level: Level, rank_bits: usize) -> Self {
        let blank = Plane { rows: [0; _], columns: [0; _] };
        BitStrips { level, planes: vec![blank; rank_bits.max(MIN_PLANES)], recurrence: PhantomData }
    }
}

impl<R: Recurrence> Strips for BitStrips<R> {
    type Saving = u8;

    fn height(&self) -> usize {
        VECTORS * self.level.bytes() / 8 * BLOCK
    }

    fn advance(&mut self, rows: &[u32], columns: &[u32], savings: &mut [u8]) {
        let planes = &mut self.planes[..];
        dispatch!(self.level, simd => advance::<_, R>(simd, planes, rows, columns, savings));
    }
}

/// The states and the outgoing carries of every block.
struct Wave<S: Simd> {
    states: [[S::Vector; 2]; VECTORS],
    carries: [[S::Vector; 2]; VECTORS],
}

#[inline(always)]
fn advance<S: Simd, R: Recurrence>(
    simd: S,
    planes: &mut [Plane],
    rows: &[u32],
    columns: &[u32],
    savings: &mut [u8],
) {
    // The lowest block meets a column this many steps after the highest.
    let lag = VECTORS * S::BYTES / 8 - 1;
    let border = spread_rows::<S, R>(simd, planes, rows);
    let mut wave = Wave::<S> { states: border, carries: [[simd.splat::<64>(0); 2]; VECTORS] };
    let steps = columns.len() + lag;
    let mut tile = [0; TILE];
    for start in (0..steps).step_by(TILE) {
        let end = steps.min(start + TILE);
        let (left, skipped) = (start.saturating_sub(lag), lag.saturating_sub(start));
        spread_columns(planes, &columns[left..end.min(columns.len())], skipped);
        let incoming = &savings[start.min(columns.len())..end.min(columns.len())];
        tile[..incoming.len()].copy_from_slice(incoming);

        for (at, saving) in tile[..skipped].iter().enumerate() {
            wave.step::<R>(simd, planes, at, *saving);
            wave.hold_back(simd, &border, lag - at);
        }
        for (at, saving) in tile[..end - start].iter_mut().enumerate().skip(skipped) {
            *saving = wave.step::<R>(simd, planes, at, *saving);
        }
        savings[left..end - lag].copy_from_slice(&tile[skipped..end - start]);
    }
}

impl<S: Simd> Wave<S> {
    /// Takes the horizontal saving above the highest block; returns the one under the lowest.
    #[inline(always)]
    fn step<R: Recurrence>(&mut self, simd: S, planes: &[Plane], at: usize, saving: u8) -> u8 {
        let (fixed, others) = planes.split_at(MIN_PLANES);
        let mut differs = [simd.splat::<64>(0); VECTORS];
        for plane in fixed {
            plane.mark_differences(simd, at, &mut differs);
        }
        for plane in others {
            plane.mark_differences(simd, at, &mut differs);
        }
        let [first, second] = R::CARRIES[usize::from(saving).min(2)];
        let entering = [simd.splat::<64>(first), simd.splat::<64>(second)];
        for (vector, differs) in differs.into_iter().enumerate() {
            let (own, above) =
                (self.carries[vector], *self.carries.get(vector + 1).unwrap_or(&entering));
            let carry = [own[0].slide64(above[0]), own[1].slide64(above[1])];
            self.carries[vector] = R::step(&mut self.states[vector], differs, carry);
        }
        let [first, second] = self.carries[0];
        R::horizontal([first.signs::<64>() as u8 & 1, second.signs::<64>() as u8 & 1])
    }

    /// Puts the lowest `waiting` blocks, which have not reached a column yet, back on the border.
    #[inline(always)]
    fn hold_back(&mut self, simd: S, border: &[[S::Vector; 2]; VECTORS], waiting: usize) {
        const ONES_THEN_ZEROS: [[u64; MAX_BLOCKS]; 2] = [[!0; _], [0; _]];
        let lanes = &ONES_THEN_ZEROS.as_flattened()[MAX_BLOCKS - waiting..];
        for (vector, (state, border)) in self.states.iter_mut().zip(border).enumerate() {
            let held = load(simd, lanes, vector);
            for (word, &border) in state.iter_mut().zip(border) {
                *word = (*word & !held) | (border & held);
            }
        }
    }
}

impl Plane {
    #[inline(always)]
    fn mark_differences<S: Simd>(&self, simd: S, at: usize, differs: &mut [S::Vector; VECTORS]) {
        let columns = &self.columns[at % TILE..][..MAX_BLOCKS];
        for (vector, differs) in differs.iter_mut().enumerate() {
            *differs = *differs | (load(simd, &self.rows, vector) ^ load(simd, columns, vector));
        }
    }
}

/// Fills the planes with `rows`, at the bottom of the strip, and returns the left border.
#[inline(always)]
fn spread_rows<S: Simd, R: Recurrence>(
    simd: S,
    planes: &mut [Plane],
    rows: &[u32],
) -> [[S::Vector; 2]; VECTORS] {
    let mut words = R::border(0).map(|word| [word; MAX_BLOCKS]);
    for (lane, block) in rows.rchunks(BLOCK).enumerate() {
        let padding = BLOCK - block.len();
        [words[0][lane], words[1][lane]] = R::border(!low_bits(padding));
        let mut ranks = [0; BLOCK];
        ranks[padding..].copy_from_slice(block);
        for (bit, plane) in planes.iter_mut().enumerate() {
            let mut word = 0;
            for row in (0..BLOCK).step_by(S::BYTES / 4) {
                let ranks = simd.load(cast_slice(&ranks[row..]));
                word |= ranks.shl::<32>(31 - bit as u32).signs::<32>() << row;
            }
            plane.rows[lane] = word;
        }
    }
    let mut border = [[simd.splat::<64>(0); 2]; VECTORS];
    for (vector, state) in border.iter_mut().enumerate() {
        *state = [load(simd, &words[0], vector), load(simd, &words[1], vector)];
    }
    border
}

#[inline(always)]
fn spread_columns(planes: &mut [Plane], columns: &[u32], offset: usize) {
    for (bit, plane) in planes.iter_mut().enumerate() {
        for (word, &index) in plane.columns[offset..].iter_mut().zip(columns) {
            *word = i64::from((index << (31 - bit)) as i32 >> 31) as u64;
        }
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, words: &[u64], vector: usize) -> S::Vector {
    simd.load(cast_slice(&words[vector * S::BYTES / 8..]))
}
