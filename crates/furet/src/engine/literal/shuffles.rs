//! A few patterns: fingerprints looked up by byte shuffles, as in Hyperscan's Teddy.
//!
//! The patterns are dealt into eight groups. For each of their first bytes, two tables give the
//! groups that allow a low and a high nibble; a start passes if one group allows all its bytes.

use crate::simd::positions::Writer;
use crate::simd::{PREFETCH_DISTANCE, Simd, Vector, low_bits, prefetch};
use crate::{Error, store};

pub(super) const GROUPS: usize = 8;
/// The fingerprint lengths that have a kernel.
pub(super) const LENGTHS: [usize; 5] = [1, 2, 3, 4, 6];

#[derive(Debug)]
pub(super) struct Shuffles {
    /// Per byte of the fingerprint, the tables of the low and of the high nibble.
    tables: Vec<[[u8; 16]; 2]>,
}

impl Shuffles {
    /// `fingerprints` all have the same length, one of [`LENGTHS`].
    pub(super) fn new(mut fingerprints: Vec<&[u8]>) -> Shuffles {
        // Neighbours in order share bytes, so grouping them lets the fewest strangers in.
        fingerprints.sort_unstable();
        fingerprints.dedup();
        let mut tables = vec![[[0; 16]; 2]; fingerprints[0].len()];
        for (rank, fingerprint) in fingerprints.iter().enumerate() {
            let group = 1 << (rank * GROUPS / fingerprints.len());
            for ([low, high], &byte) in tables.iter_mut().zip(*fingerprint) {
                low[usize::from(byte & 15)] |= group;
                high[usize::from(byte >> 4)] |= group;
            }
        }
        Shuffles { tables }
    }

    pub(super) fn save<'a>(&'a self, writer: &mut store::Writer<'a>) {
        writer.table("shuffles", &self.tables);
    }

    pub(super) fn load(reader: &mut store::Reader, longest: usize) -> Result<Shuffles, Error> {
        let tables = reader.table("shuffles")?.to_vec();
        reader.require("shuffles", LENGTHS.contains(&tables.len()) && tables.len() <= longest)?;
        Ok(Shuffles { tables })
    }

    /// Lists the offsets below `count` at which `text` passes.
    #[inline(always)]
    pub(super) fn probe<S: Simd>(&self, simd: S, text: &[u8], count: usize, out: &mut Writer) {
        match self.tables.len() {
            1 => self.probe_with::<S, 1>(simd, text, count, out),
            2 => self.probe_with::<S, 2>(simd, text, count, out),
            3 => self.probe_with::<S, 3>(simd, text, count, out),
            4 => self.probe_with::<S, 4>(simd, text, count, out),
            _ => self.probe_with::<S, 6>(simd, text, count, out),
        }
    }

    #[inline(always)]
    fn probe_with<S: Simd, const LENGTH: usize>(
        &self,
        simd: S,
        text: &[u8],
        count: usize,
        out: &mut Writer,
    ) {
        let mut tables = [[simd.splat::<8>(0); 2]; LENGTH];
        for (vectors, [low, high]) in tables.iter_mut().zip(&self.tables) {
            *vectors = [simd.table16(low), simd.table16(high)];
        }
        let count = count.min((text.len() + 1).saturating_sub(LENGTH));
        let mut at = 0;
        while at + 64 <= count {
            prefetch(text, at + PREFETCH_DISTANCE);
            out.push_mask::<2>(at, passing(simd, &tables, &text[at..at + 63 + LENGTH]));
            at += 64;
        }
        if at < count {
            let mut padded = [0; 64 + 8];
            let rest = &text[at..count - 1 + LENGTH];
            padded[..rest.len()].copy_from_slice(rest);
            out.push_mask::<2>(at, passing(simd, &tables, &padded) & low_bits(count - at));
        }
    }
}

/// The mask of the first 64 starts of `text` that pass.
#[inline(always)]
fn passing<S: Simd, const LENGTH: usize>(
    simd: S,
    tables: &[[S::Vector; 2]; LENGTH],
    text: &[u8],
) -> u64 {
    let nibble = simd.splat::<8>(15);
    let mut failing = 0;
    for part in (0..64).step_by(S::BYTES) {
        let mut groups = simd.splat::<8>(255);
        for (offset, [low, high]) in tables.iter().enumerate() {
            let bytes = simd.load(&text[part + offset..]);
            groups =
                groups & low.lookup16(bytes & nibble) & high.lookup16(bytes.shr::<16>(4) & nibble);
        }
        failing |= groups.zeros::<8>() << part;
    }
    !failing
}
