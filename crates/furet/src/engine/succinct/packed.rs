//! Numbers in as few bits each as their range needs.

use crate::Error;
use crate::pages;
use crate::simd::prefetch;
use crate::store::{Reader, Table, Writer};

#[derive(Debug)]
pub(crate) struct Packed {
    /// With eight to spare, so that any number is one read.
    bytes: Table<u8>,
    least: usize,
    width: usize,
}

/// A number is read with one load of eight bytes.
const WIDEST: usize = 56;

/// The bits that numbers up to `most` take.
pub(crate) fn width_of(most: usize) -> usize {
    (usize::BITS - most.leading_zeros()) as usize
}

impl Packed {
    pub(crate) fn new(mut numbers: impl Iterator<Item = usize> + Clone) -> Packed {
        let (count, least, most) = numbers.clone().fold((0, usize::MAX, 0), |range, number| {
            (range.0 + 1, range.1.min(number), range.2.max(number))
        });
        let least = least.min(most);
        let width = width_of(most - least);
        let bytes = pages::zeroed(count * width / 8 + 8);
        let next = |_: &[u8], _| numbers.next().map_or(0, |number| number - least);
        Packed { least, ..Packed::over(bytes, count, width, next) }
    }

    /// Writes `count` numbers over `bytes`, from which `number` may read them, further on.
    pub(crate) fn over(
        mut bytes: Vec<u8>,
        count: usize,
        width: usize,
        mut number: impl FnMut(&[u8], usize) -> usize,
    ) -> Packed {
        let (mut written, mut word, mut used) = (0, 0, 0);
        for index in 0..count {
            let number = number(&bytes, index);
            (word, used) = (word | number << used, used + width);
            if used >= 64 {
                bytes[written..written + 8].copy_from_slice(&word.to_le_bytes());
                (written, used) = (written + 8, used - 64);
                word = number >> (width - used);
            }
        }
        bytes.truncate(written);
        bytes.extend(word.to_le_bytes());
        bytes.resize(count * width / 8 + 8, 0);
        bytes.shrink_to_fit();
        Packed { bytes: bytes.into(), least: 0, width }
    }

    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> usize {
        let bit = index.wrapping_mul(self.width);
        let word = self.bytes.get(bit / 8..bit / 8 + 8).and_then(|word| word.try_into().ok());
        self.least + (word.map_or(0, usize::from_le_bytes) >> (bit % 8) & ((1 << self.width) - 1))
    }

    pub(super) fn least(&self) -> usize {
        self.least
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, index: usize) {
        prefetch(&self.bytes, index.wrapping_mul(self.width) / 8);
    }

    pub(crate) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.numbers("packing", [self.least, self.width]);
        writer.table("packed", &self.bytes);
    }

    pub(crate) fn load(reader: &mut Reader) -> Result<Packed, Error> {
        let [least, width] = reader.numbers("packing")?;
        reader.require("packing", least >> WIDEST == 0 && width <= WIDEST)?;
        Ok(Packed { bytes: reader.table("packed")?, least, width })
    }

    /// Like [`Packed::load`], if there are `count` numbers.
    pub(crate) fn load_exactly(reader: &mut Reader, count: usize) -> Result<Packed, Error> {
        let packed = Packed::load(reader)?;
        reader.require("packed", packed.bytes.len() == count * packed.width / 8 + 8)?;
        Ok(packed)
    }
}
