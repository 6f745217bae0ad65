//! A filter for a few patterns: fingerprints looked up by byte shuffles, as in Hyperscan's Teddy.
//!
//! The patterns are dealt into eight groups. A fingerprint is a few bytes of a pattern, at even
//! distances. For each of those bytes, one table gives the groups that allow a low nibble, and
//! another those that allow a high one. A position passes if one group allows all its bytes.
//!
//! The high nibbles may be left out. A byte then costs under half as much, and in most scripts
//! still tells nearly as much.
#![allow(unsafe_code)]

use crate::simd::positions::{BATCH, Positions, Writer};
use crate::simd::{Level, PREFETCH_DISTANCE, Simd, Vector, dispatch, low_bits, prefetch, set_bits};
use crate::{Error, store};

pub(super) const GROUPS: usize = 8;
/// The fingerprint lengths that have a kernel for both nibbles.
pub(super) const LENGTHS: [usize; 5] = [1, 2, 3, 4, 6];
/// Those that have one for low nibbles alone.
pub(super) const LOW_NIBBLE_LENGTHS: [usize; 6] = [2, 3, 4, 5, 6, 8];
pub(super) const LONGEST: usize = 8;
/// UTF-8 spells most scripts with one, two or three bytes a character, the last of which tells most.
pub(super) const LONGEST_STEP: usize = 3;

/// Which bytes and bits make a fingerprint.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// The number of bytes, for which there must be a kernel.
    pub length: usize,
    /// The distance from one to the next, up to [`LONGEST_STEP`].
    pub step: usize,
    pub has_high_nibbles: bool,
}

impl Shape {
    /// The time to filter a byte of text, in the units of [`super::plan`].
    pub(super) fn cost(&self, vector_bytes: usize) -> f64 {
        let per_byte = match vector_bytes {
            64 => 0.006,
            32 => 0.017,
            // Plain x86-64 has no shuffle.
            _ if cfg!(target_arch = "x86_64") => 0.6,
            _ => 0.035,
        };
        0.01 + per_byte * self.length as f64 * if self.has_high_nibbles { 1.0 } else { 0.45 }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shuffles {
    shape: Shape,
    /// For each byte of the fingerprint, the tables of the low and of the high nibble.
    tables: [[[u8; 16]; 2]; LONGEST],
}

impl Shuffles {
    /// A filter that nothing passes yet.
    pub(super) fn empty(shape: Shape) -> Shuffles {
        Shuffles { shape, tables: [[[0; 16]; 2]; LONGEST] }
    }

    /// A filter of whole `prefixes`, which all have the same length, one of [`LENGTHS`].
    pub(super) fn of_prefixes(mut prefixes: Vec<&[u8]>) -> Shuffles {
        // Neighbours in order share bytes, so grouping them lets the fewest false candidates pass.
        prefixes.sort_unstable();
        prefixes.dedup();
        let mut shuffles = Shuffles::empty(Shuffles::prefix_shape(prefixes[0].len()));
        for (index, prefix) in prefixes.iter().enumerate() {
            shuffles.add(index * GROUPS / prefixes.len(), prefix);
        }
        shuffles
    }

    pub(super) fn prefix_shape(length: usize) -> Shape {
        Shape { length, step: 1, has_high_nibbles: true }
    }

    pub(super) fn shape(&self) -> Shape {
        self.shape
    }

    /// Lets `group` pass wherever the text starts with `bytes`, however few they are.
    pub(super) fn add(&mut self, group: usize, bytes: &[u8]) {
        for (index, tables) in self.tables[..self.shape.length].iter_mut().enumerate() {
            match bytes.get(index * self.shape.step) {
                Some(&byte) => {
                    tables[0][usize::from(byte & 15)] |= 1 << group;
                    tables[1][usize::from(byte >> 4)] |= 1 << group;
                }
                None => {
                    tables.as_flattened_mut().iter_mut().for_each(|groups| *groups |= 1 << group)
                }
            }
        }
    }

    /// Saves a filter of prefixes.
    pub(super) fn save<'a>(&'a self, writer: &mut store::Writer<'a>) {
        writer.table("shuffles", &self.tables[..self.shape.length]);
    }

    pub(super) fn load(reader: &mut store::Reader, longest: usize) -> Result<Shuffles, Error> {
        let tables: store::Table<[[u8; 16]; 2]> = reader.table("shuffles")?;
        reader.require("shuffles", LENGTHS.contains(&tables.len()) && tables.len() <= longest)?;
        let mut shuffles = Shuffles::empty(Shuffles::prefix_shape(tables.len()));
        shuffles.tables[..tables.len()].copy_from_slice(&tables);
        Ok(shuffles)
    }

    /// Lists the offsets below `count`, which is at most a [`BATCH`], at which `text` passes. It is
    /// taken to go on with zeros. `groups` gets, at each of those offsets, the groups that pass.
    pub(super) fn probe(
        &self,
        level: Level,
        text: &[u8],
        count: usize,
        groups: &mut [u8; BATCH],
        out: &mut Positions,
    ) {
        macro_rules! by_shape {
            ($($high:literal: $($length:literal)*;)*) => {
                match (self.shape.has_high_nibbles, self.shape.length) {
                    $($(($high, $length) => dispatch!(level, simd => {
                        self.probe_with::<_, $length, $high>(simd, text, count, groups, &mut out.writer())
                    }),)*)*
                    _ => unreachable!("no kernel for {:?}", self.shape),
                }
            };
        }
        by_shape!(true: 1 2 3 4 6; false: 2 3 4 5 6 8;)
    }

    #[inline(always)]
    fn probe_with<S: Simd, const LENGTH: usize, const HIGH: bool>(
        &self,
        simd: S,
        text: &[u8],
        count: usize,
        groups: &mut [u8; BATCH],
        out: &mut Writer,
    ) {
        let mut tables = [[simd.splat::<8>(0); 2]; LENGTH];
        for (vectors, [low, high]) in tables.iter_mut().zip(&self.tables) {
            *vectors = [simd.table16(low), simd.table16(high)];
        }
        let (step, groups) = (self.shape.step, groups.as_chunks_mut::<64>().0);
        let reach = (LENGTH - 1) * step;
        let blocks = count.div_ceil(64).min(groups.len());
        let inside = blocks.min(text.len().saturating_sub(reach) / 64);
        // A bit for each block that has a candidate, the last block lowest. The loop has no branch
        // on them, and no store whose address waits for them.
        let mut busy = 0;
        for (block, groups) in groups[..inside].iter_mut().enumerate() {
            prefetch(text, 64 * block + PREFETCH_DISTANCE);
            // SAFETY: `inside` counts the blocks that the text holds with `reach` more bytes.
            let any = unsafe {
                pass::<S, LENGTH, HIGH>(simd, &tables, text.as_ptr().add(64 * block), step, groups)
            };
            busy = 2 * busy + u64::from(any);
        }
        for (block, groups) in groups[..blocks].iter_mut().enumerate().skip(inside) {
            let mut padded = [0; 64 + LONGEST * LONGEST_STEP];
            let rest = &text[text.len().min(64 * block)..text.len().min(64 * block + 64 + reach)];
            padded[..64 + reach][..rest.len()].copy_from_slice(rest);
            // SAFETY: `padded` has just been checked to hold a block and `reach` more bytes.
            let any =
                unsafe { pass::<S, LENGTH, HIGH>(simd, &tables, padded.as_ptr(), step, groups) };
            busy = 2 * busy + u64::from(any);
        }
        for block in set_bits(busy.reverse_bits().unbounded_shr(64 - blocks as u32)) {
            let mut failing = 0;
            for lane in (0..64).step_by(S::BYTES) {
                failing |= simd.load(&groups[block][lane..]).zeros::<8>() << lane;
            }
            out.push_mask::<2>(64 * block, !failing & low_bits(count - 64 * block));
        }
    }
}

/// Writes the groups that pass at 64 positions, and says whether any does.
///
/// # Safety
/// `64 + (LENGTH - 1) * step` bytes from `text` must be readable.
#[inline(always)]
unsafe fn pass<S: Simd, const LENGTH: usize, const HIGH: bool>(
    simd: S,
    tables: &[[S::Vector; 2]; LENGTH],
    text: *const u8,
    step: usize,
    out: &mut [u8; 64],
) -> bool {
    let nibble = simd.splat::<8>(15);
    let mut any = simd.splat::<8>(0);
    for lane in (0..64).step_by(S::BYTES) {
        let mut groups = simd.splat::<8>(255);
        for (index, [low, high]) in tables.iter().enumerate() {
            // SAFETY: the vector lies within the bytes that the caller vouches for.
            let bytes = unsafe { simd.load_unchecked(text.add(lane + index * step)) };
            groups = groups & low.lookup16(bytes & nibble);
            if HIGH {
                groups = groups & high.lookup16(bytes.shr::<16>(4) & nibble);
            }
        }
        groups.store(&mut out[lane..]);
        any = any | groups;
    }
    any.zeros::<8>() != low_bits(S::BYTES)
}
