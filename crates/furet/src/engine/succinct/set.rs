//! Sets of numbers with rank and select: a plain bit vector if dense, Elias-Fano if sparse.

use super::bits::{Bits, NewBits};
use super::packed::Packed;
use crate::Error;
use crate::simd::Simd;
use crate::store::{Reader, Writer};

/// Elias-Fano selects at every query; a plain vector only to spell a pattern.
const SPARSE_HINT_SHIFT: usize = 8;
const PLAIN_HINT_SHIFT: usize = 11;
/// A set with one number in this many is plain: hardly larger, and faster.
const PLAIN_DENSITY: usize = 6;

/// Ascending numbers, repeats allowed, in about 2 + log(range / count) bits each (Elias, 1974;
/// Fano, 1971). The high bits of a number name its bucket.
#[derive(Debug)]
pub(crate) struct EliasFano {
    /// For each bucket, a one for each of its numbers, then a zero.
    buckets: Bits,
    lows: Packed,
    low_width: usize,
}

impl EliasFano {
    /// `numbers` ascend, and neither they nor any query exceed `most`.
    pub(crate) fn new(numbers: &[u32], most: usize) -> EliasFano {
        let low_width = (most / numbers.len().max(1)).max(1).ilog2() as usize;
        let mut buckets = NewBits::zeros(numbers.len() + (most >> low_width) + 1);
        for (rank, &number) in numbers.iter().enumerate() {
            buckets.set((number as usize >> low_width) + rank);
        }
        let lows =
            Packed::new(numbers.iter().map(|&number| number as usize & ((1 << low_width) - 1)));
        EliasFano { buckets: buckets.finish(SPARSE_HINT_SHIFT), lows, low_width }
    }

    /// How many numbers are below `number`, and whether it is one.
    #[inline(always)]
    pub(crate) fn probe(&self, simd: impl Simd, number: usize) -> (usize, bool) {
        let (bucket, low) = (number >> self.low_width, number & ((1 << self.low_width) - 1));
        let start = match bucket {
            0 => 0,
            _ => self.buckets.select::<false>(simd, bucket - 1) + 1,
        };
        let mut count = self.buckets.word_from(start).trailing_ones() as usize;
        if start % 64 + count == 64 {
            count = self.buckets.select::<false>(simd, bucket).saturating_sub(start);
        }
        let mut rank = start.saturating_sub(bucket);
        let end = rank + count;
        while count > 1 {
            rank += count / 2 * usize::from(self.lows.get(rank + count / 2 - 1) < low);
            count -= count / 2;
        }
        let held = self.lows.get(rank);
        (rank + usize::from((rank < end) & (held < low)), (rank < end) & (held == low))
    }

    #[inline(always)]
    pub(super) fn select(&self, simd: impl Simd, rank: usize) -> usize {
        let bucket = self.buckets.select::<true>(simd, rank).saturating_sub(rank);
        bucket << self.low_width | self.lows.get(rank)
    }

    pub(crate) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.numbers("low-width", [self.low_width]);
        self.buckets.save(writer);
        self.lows.save(writer);
    }

    pub(crate) fn load(reader: &mut Reader) -> Result<EliasFano, Error> {
        let [low_width] = reader.numbers("low-width")?;
        reader.require("low-width", low_width < 32)?;
        let buckets = Bits::load(reader, SPARSE_HINT_SHIFT)?;
        Ok(EliasFano { buckets, lows: Packed::load(reader)?, low_width })
    }
}

#[derive(Debug)]
pub(super) enum Set {
    Plain(Bits),
    Sparse(EliasFano),
}

fn is_plain(count: usize, most: usize) -> bool {
    PLAIN_DENSITY * count >= most
}

impl Set {
    /// As [`EliasFano::new`], without repeats.
    pub(super) fn new(numbers: &[u32], most: usize) -> Set {
        if !is_plain(numbers.len(), most) {
            return Set::Sparse(EliasFano::new(numbers, most));
        }
        let mut bits = NewBits::zeros(most);
        numbers.iter().for_each(|&number| bits.set(number as usize));
        Set::Plain(bits.finish(PLAIN_HINT_SHIFT))
    }

    /// As [`EliasFano::probe`].
    #[inline(always)]
    pub(super) fn probe(&self, simd: impl Simd, number: usize) -> (usize, bool) {
        match self {
            Set::Plain(bits) => (bits.rank(number), bits.word_from(number) & 1 != 0),
            Set::Sparse(sparse) => sparse.probe(simd, number),
        }
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, number: usize) {
        if let Set::Plain(bits) = self {
            bits.prefetch(number);
        }
    }

    #[inline(always)]
    pub(super) fn select(&self, simd: impl Simd, rank: usize) -> usize {
        match self {
            Set::Plain(bits) => bits.select::<true>(simd, rank),
            Set::Sparse(sparse) => sparse.select(simd, rank),
        }
    }

    pub(super) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        match self {
            Set::Plain(bits) => bits.save(writer),
            Set::Sparse(sparse) => sparse.save(writer),
        }
    }

    pub(super) fn load(reader: &mut Reader, count: usize, most: usize) -> Result<Set, Error> {
        match is_plain(count, most) {
            true => Bits::load(reader, PLAIN_HINT_SHIFT).map(Set::Plain),
            false => EliasFano::load(reader).map(Set::Sparse),
        }
    }
}
