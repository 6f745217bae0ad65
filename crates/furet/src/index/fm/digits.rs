//! A sequence of digits from 0 to 3, in which counting one up to any place reads one cache line.

use crate::Error;
use crate::pages::prefer_huge;
use crate::simd::prefetch;
use crate::store::{Reader, Table, Writer, plain_data};

const PER_LINE: usize = 3 * 64;
/// So many lines hold under 2¹⁶ digits.
const PER_GROUP: usize = 256;

plain_data! {
    #[derive(Default)]
    #[repr(align(64))]
    struct Line {
        /// By digit, from the lowest bits: its count in the group's earlier lines (16 bits), in the
        /// first 64 digits of this line (8 bits), and in the first 128.
        counts: [u32; 4],
        /// The low and the high bits of each 64 digits.
        planes: [[u64; 2]; 3],
    }
}

/// The low and the high bits of 64 digits.
#[inline]
pub(super) fn planes_of(digits: &[u8; 64]) -> [u64; 2] {
    // The product brings the lowest bit of each byte to the top byte.
    let lowest =
        |bytes: u64| (bytes & 0x0101_0101_0101_0101).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    [0, 1].map(|bit| {
        let eights = digits.as_chunks::<8>().0.iter();
        eights.rfold(0, |plane, &eight| plane << 8 | lowest(u64::from_le_bytes(eight) >> bit))
    })
}

#[inline(always)]
pub(super) fn places_of([low, high]: [u64; 2], digit: usize) -> u64 {
    (low ^ (digit as u64 & 1).wrapping_sub(1)) & (high ^ (digit as u64 >> 1).wrapping_sub(1))
}

pub(super) struct Digits {
    lines: Table<Line>,
    /// By group of lines and digit, the count before it.
    groups: Table<[u64; 4]>,
}

/// Digits being written, in any order.
pub(super) struct Draft(Vec<Line>);

impl Draft {
    pub(super) fn new(length: usize) -> Draft {
        let mut lines = Vec::with_capacity(Digits::sizes(length).0);
        prefer_huge(&lines);
        lines.resize(Digits::sizes(length).0, Line::default());
        Draft(lines)
    }

    /// Writes up to 64 digits from `at` on. Zeros leave what is there.
    #[inline]
    pub(super) fn set(&mut self, at: usize, planes: [u64; 2]) {
        let moved = planes.map(|plane| u128::from(plane) << (at % 64));
        for (at, shift) in [(at, 0), (at + 64, 64)] {
            if let Some(line) = self.0.get_mut(at / PER_LINE) {
                let [low, high] = &mut line.planes[at / 64 % 3];
                *low |= (moved[0] >> shift) as u64;
                *high |= (moved[1] >> shift) as u64;
            }
        }
    }

    pub(super) fn finish(mut self) -> Digits {
        let (mut groups, mut totals) = (Vec::new(), [0; 4]);
        for group in self.0.chunks_mut(PER_GROUP) {
            groups.push(totals);
            for (digit, total) in totals.iter_mut().enumerate() {
                let mut before = 0;
                for line in &mut *group {
                    let [a, b, c] = line.planes.map(|planes| places_of(planes, digit).count_ones());
                    line.counts[digit] = before | a << 16 | (a + b) << 24;
                    before += a + b + c;
                }
                *total += u64::from(before);
            }
        }
        Digits { lines: self.0.into(), groups: groups.into() }
    }
}

impl Digits {
    /// The lines and the groups that `length` digits take.
    fn sizes(length: usize) -> (usize, usize) {
        (length / PER_LINE + 1, length / PER_LINE / PER_GROUP + 1)
    }

    pub(super) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.table("digits", &self.lines);
        writer.table("digit counts", &self.groups);
    }

    pub(super) fn load(reader: &mut Reader, length: usize) -> Result<Digits, Error> {
        let (lines, groups) = (reader.table("digits")?, reader.table("digit counts")?);
        reader.require("digits", (lines.len(), groups.len()) == Self::sizes(length))?;
        Ok(Digits { lines, groups })
    }

    /// How often `digit` occurs before `at`; 0 past the end.
    #[inline(always)]
    pub(super) fn rank(&self, digit: usize, at: usize) -> usize {
        let (digit, line, word) = (digit % 4, at / PER_LINE, at / 64 % 3);
        let (Some(group), Some(line)) = (self.groups.get(line / PER_GROUP), self.lines.get(line))
        else {
            return 0;
        };
        let counts = line.counts[digit];
        let in_word = places_of(line.planes[word], digit) & ((1 << (at % 64)) - 1);
        let in_line = (counts >> 16 << 8 >> (8 * word) & 0xFF) + in_word.count_ones();
        (group[digit] as usize).wrapping_add(((counts & 0xFFFF) + in_line) as usize)
    }

    #[inline(always)]
    pub(super) fn get(&self, at: usize) -> usize {
        let [low, high] =
            self.lines.get(at / PER_LINE).map_or([0; 2], |line| line.planes[at / 64 % 3]);
        (low >> (at % 64) & 1 | (high >> (at % 64) & 1) << 1) as usize
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, at: usize) {
        prefetch(&self.lines, at / PER_LINE);
    }
}
