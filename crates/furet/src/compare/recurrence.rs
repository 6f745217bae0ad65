//! The bit-parallel steps that take 64 rows from one column to the next, in a word or in each
//! lane of a vector.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use crate::simd::Vector;

/// One or more independent 64-bit words.
pub(crate) trait Words:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    fn plus(self, other: Self) -> Self;
    /// The top bit, moved to the bottom.
    fn top_bit(self) -> Self;
}

impl Words for u64 {
    #[inline(always)]
    fn plus(self, other: u64) -> u64 {
        self.wrapping_add(other)
    }

    #[inline(always)]
    fn top_bit(self) -> u64 {
        self >> 63
    }
}

impl<V: Vector> Words for V {
    #[inline(always)]
    fn plus(self, other: V) -> V {
        self.add::<64>(other)
    }

    #[inline(always)]
    fn top_bit(self) -> V {
        self.shr::<64>(63)
    }
}

/// A block's state is two bits a row that encode its vertical saving, the first row lowest.
/// A carry encodes one horizontal saving, in the top bits of two words.
pub(crate) trait Recurrence {
    /// The carry for each saving.
    const CARRIES: [[u64; 2]; 3];

    /// The state in which the rows of `real` save nothing, as on the left border. The others save
    /// two gaps, and so pass on the top border unchanged, whatever they match.
    fn border(real: u64) -> [u64; 2];

    /// Takes the carry from above the block, and returns the one from its last row.
    fn step<W: Words>(state: &mut [W; 2], differs: W, carry: [W; 2]) -> [W; 2];

    /// The total saving of the chosen rows of a state.
    fn vertical(state: [u64; 2], rows: u64) -> u32;

    /// The saving of a carry, from its two bits.
    fn horizontal(bits: [u8; 2]) -> u8;
}

const TOP: u64 = 1 << 63;

/// Myers' block step for the Levenshtein distance (1999). The state marks the rows whose cost
/// rises and falls; the carry, that the cost does not rise, and that it falls.
pub(crate) struct Myers;

impl Recurrence for Myers {
    const CARRIES: [[u64; 2]; 3] = [[0, 0], [TOP, 0], [TOP, TOP]];

    #[inline(always)]
    fn border(real: u64) -> [u64; 2] {
        [real, !real]
    }

    #[inline(always)]
    fn step<W: Words>(state: &mut [W; 2], differs: W, carry: [W; 2]) -> [W; 2] {
        let [rises, falls] = *state;
        let (no_rise_above, fall_above) = (carry[0].top_bit(), carry[1].top_bit());
        let seeds = !differs | fall_above;
        let level_diagonal = ((seeds & rises).plus(rises) ^ rises) | seeds;
        let no_rise_across = !falls & (level_diagonal | rises);
        let fall_across = rises & level_diagonal;

        let no_rise = no_rise_across.plus(no_rise_across) | no_rise_above;
        let fall = fall_across.plus(fall_across) | fall_above;
        let costly = !falls & differs;
        *state = [fall | (costly & no_rise), !(costly | no_rise)];
        [no_rise_across, fall_across]
    }

    #[inline(always)]
    fn vertical([rises, falls]: [u64; 2], rows: u64) -> u32 {
        (!rises & rows).count_ones() + (falls & rows).count_ones()
    }

    #[inline(always)]
    fn horizontal([no_rise, fall]: [u8; 2]) -> u8 {
        no_rise + fall
    }
}

/// The step for common subsequences of Crochemore, Iliopoulos, Pinzon and Reid (2001) and Hyyrö
/// (2004). The first word of the state marks the rows that do not lengthen the subsequence, and
/// that of the carry is the carry of the addition. The second words are unused.
pub(super) struct Subsequence;

impl Recurrence for Subsequence {
    const CARRIES: [[u64; 2]; 3] = [[0, 0], [0, 0], [TOP, 0]];

    #[inline(always)]
    fn border(real: u64) -> [u64; 2] {
        [real, 0]
    }

    #[inline(always)]
    fn step<W: Words>(state: &mut [W; 2], differs: W, carry: [W; 2]) -> [W; 2] {
        let idle = state[0];
        let matched = idle & !differs;
        let sum = idle.plus(matched).plus(carry[0].top_bit());
        state[0] = sum | (idle & differs);
        [matched | (idle & !sum), state[1]]
    }

    #[inline(always)]
    fn vertical([idle, _]: [u64; 2], rows: u64) -> u32 {
        2 * (!idle & rows).count_ones()
    }

    #[inline(always)]
    fn horizontal([carry, _]: [u8; 2]) -> u8 {
        2 * carry
    }
}
