//! A bit vector that counts (rank) in one cache line, and finds its k-th one or zero (select).
//!
//! Here and in the structures built on it, a position out of range or a count that a damaged file
//! got wrong gives some answer, never a panic.

use std::hint::select_unpredictable;

use crate::Error;
use crate::pages;
use crate::simd::{Simd, low_bits, prefetch};
use crate::store::{Reader, Table, Writer, plain_data};

pub(super) const BLOCK_WORDS: usize = 7;
pub(super) const BLOCK_BITS: usize = 64 * BLOCK_WORDS;

plain_data! {
    #[derive(Debug)]
    #[repr(align(64))]
    pub(super) struct Block {
        /// From bit 27, the ones before the block; below, in 9 bits each, those before words 2, 4 and 6.
        counts: u64,
        pub words: [u64; BLOCK_WORDS],
    }
}

static EMPTY: Block = Block { counts: 0, words: [0; BLOCK_WORDS] };

impl Block {
    #[inline(always)]
    fn ones_before(&self) -> usize {
        (self.counts >> 27) as usize
    }

    #[inline(always)]
    fn ones_before_pair(&self, pair: usize) -> usize {
        (self.counts << 9 >> (9 * pair)) as usize & 511
    }

    /// The ones of the whole vector before bit `bit` of word `word`.
    #[inline(always)]
    pub(super) fn rank(&self, word: usize, bit: usize) -> usize {
        let first_of_pair = self.words[word & 6] & (word as u64 & 1).wrapping_neg();
        let ones = first_of_pair.count_ones() + (self.words[word] & low_bits(bit)).count_ones();
        self.ones_before() + self.ones_before_pair(word / 2) + ones as usize
    }

    /// The place in the block of its `ONE` bit of this rank.
    #[inline(always)]
    fn select<const ONE: bool>(&self, simd: impl Simd, rank: usize) -> usize {
        let before = |pair: usize| match ONE {
            true => self.ones_before_pair(pair),
            false => (128 * pair).wrapping_sub(self.ones_before_pair(pair)),
        };
        let bits = |word: usize| self.words[word.min(6)] ^ if ONE { 0 } else { !0 };
        let pair = (1..4).map(|pair| usize::from(before(pair) <= rank)).sum::<usize>();
        let (rank, in_first) = (rank.wrapping_sub(before(pair)), bits(2 * pair).count_ones());
        let is_second = rank >= in_first as usize;
        let word = 2 * pair + usize::from(is_second);
        let rank = rank - select_unpredictable(is_second, in_first as usize, 0);
        64 * word + simd.select64(bits(word), rank)
    }
}

/// Bits being set.
pub(crate) struct NewBits {
    blocks: Vec<Block>,
}

impl NewBits {
    pub(crate) fn zeros(length: usize) -> NewBits {
        let mut blocks = Vec::with_capacity(length / BLOCK_BITS + 1);
        pages::prefer_huge(&blocks);
        blocks.resize(length / BLOCK_BITS + 1, EMPTY);
        NewBits { blocks }
    }

    #[inline]
    pub(crate) fn set(&mut self, at: usize) {
        self.blocks[at / BLOCK_BITS].words[at % BLOCK_BITS / 64] |= 1 << (at % 64);
    }

    /// Select starts from a note of where every `1 << hint_shift`-th one and zero lies.
    pub(crate) fn finish(mut self, hint_shift: usize) -> Bits {
        let (mut ones, mut hints) = (0, [Vec::new(), Vec::new()]);
        for (index, block) in self.blocks.iter_mut().enumerate() {
            let before = |words: usize| -> u64 {
                block.words[..words].iter().map(|word| u64::from(word.count_ones())).sum()
            };
            let counts = (ones as u64) << 27 | before(6) << 18 | before(4) << 9 | before(2);
            ones += before(BLOCK_WORDS) as usize;
            block.counts = counts;
            for (hints, total) in hints.iter_mut().zip([(index + 1) * BLOCK_BITS - ones, ones]) {
                hints.resize(total.div_ceil(1 << hint_shift), index as u32);
            }
        }
        Bits { blocks: self.blocks.into(), hints: hints.map(Table::from), hint_shift }
    }
}

#[derive(Debug)]
pub(crate) struct Bits {
    blocks: Table<Block>,
    /// The blocks of some zeros, and of some ones.
    hints: [Table<u32>; 2],
    hint_shift: usize,
}

impl Bits {
    pub(super) fn block_count(&self) -> usize {
        self.blocks.len()
    }

    #[inline(always)]
    pub(super) fn block(&self, index: usize) -> &Block {
        self.blocks.get(index).unwrap_or(&EMPTY)
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, at: usize) {
        prefetch(&self.blocks, at / BLOCK_BITS);
    }

    /// The bits from `at` to the end of its word, lowest first.
    #[inline(always)]
    pub(crate) fn word_from(&self, at: usize) -> u64 {
        self.block(at / BLOCK_BITS).words[at % BLOCK_BITS / 64] >> (at % 64)
    }

    /// The number of ones before `at`.
    #[inline(always)]
    pub(crate) fn rank(&self, at: usize) -> usize {
        self.block(at / BLOCK_BITS).rank(at % BLOCK_BITS / 64, at % 64)
    }

    /// The position of the `ONE` bit that has `rank` of its kind before it.
    #[inline(always)]
    pub(super) fn select<const ONE: bool>(&self, simd: impl Simd, rank: usize) -> usize {
        let before = |block: usize| match ONE {
            true => self.block(block).ones_before(),
            false => (block * BLOCK_BITS).wrapping_sub(self.block(block).ones_before()),
        };
        let hint = |index: usize| {
            self.hints[usize::from(ONE)].get(index).map_or(self.blocks.len() - 1, |&at| at as usize)
        };
        let mut block = hint(rank >> self.hint_shift);
        let mut span = hint((rank >> self.hint_shift) + 1).saturating_sub(block) + 1;
        while span > 1 {
            let middle = block + span / 2;
            block = select_unpredictable(before(middle) <= rank, middle, block);
            span -= span / 2;
        }
        block * BLOCK_BITS + self.block(block).select::<ONE>(simd, rank.wrapping_sub(before(block)))
    }

    /// Selects a one that is known to lie at `latest` or before, and most often close to it.
    #[inline(always)]
    pub(super) fn select_before(&self, simd: impl Simd, rank: usize, latest: usize) -> usize {
        let block = self.block(latest / BLOCK_BITS);
        match rank.checked_sub(block.ones_before()) {
            Some(rank) => latest / BLOCK_BITS * BLOCK_BITS + block.select::<true>(simd, rank),
            None => self.select::<true>(simd, rank),
        }
    }

    pub(crate) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.table("bits", &self.blocks);
        writer.table("zero-hints", &self.hints[0]);
        writer.table("one-hints", &self.hints[1]);
    }

    pub(crate) fn load(reader: &mut Reader, hint_shift: usize) -> Result<Bits, Error> {
        let blocks: Table<Block> = reader.table("bits")?;
        reader.require("bits", !blocks.is_empty())?;
        let hints = [reader.table("zero-hints")?, reader.table("one-hints")?];
        Ok(Bits { blocks, hints, hint_shift })
    }
}
