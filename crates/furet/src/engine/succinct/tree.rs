//! A forest as balanced parentheses, a one for each that opens. Nodes are numbered in preorder.
//!
//! The depth of a place is how many parentheses are open there. The one that encloses it opens at
//! the nearest place before it of lesser depth, which the least depths of words, of blocks and of
//! groups of blocks lead to (Navarro and Sadakane, 2014).

use super::bits::{BLOCK_BITS, BLOCK_WORDS, Bits, NewBits};
use crate::Error;
use crate::simd::{Simd, low_bits, prefetch};
use crate::store::{Reader, Table, Writer};

const HINT_SHIFT: usize = 11;
const GROUP: usize = 16;
const EACH_BYTE: u64 = u64::MAX / 255;
const HIGHEST_ABOVE_BLOCK: usize = 127;

/// By byte, read from its top bit: the most by which opens ever outnumber closes, then for each such
/// lead from 1 to 8 the bits read until it is first reached.
static LEADS: [[u8; 9]; 256] = {
    let mut leads = [[0; 9]; 256];
    let mut byte = 0;
    while byte < 256 {
        let (mut read, mut lead) = (0, 0i32);
        while read < 8 {
            read += 1;
            lead += if byte >> (8 - read) & 1 == 1 { 1 } else { -1 };
            if lead > leads[byte][0] as i32 {
                (leads[byte][0], leads[byte][lead as usize]) = (lead as u8, read);
            }
        }
        byte += 1;
    }
    leads
};

/// For each byte of `word` from the top, 56 plus the lead of opens at its start, and the greatest
/// lead within it.
#[inline(always)]
fn leads(word: u64) -> (u64, u64) {
    let word = word.swap_bytes();
    let pairs = word - (word >> 1 & (0x55 * EACH_BYTE));
    let nibbles = (pairs & (0x33 * EACH_BYTE)) + (pairs >> 2 & (0x33 * EACH_BYTE));
    let opens = (nibbles + (nibbles >> 4)) & (0x0F * EACH_BYTE);
    let within = (0..64).step_by(8).fold(0, |within, shift| {
        within | u64::from(LEADS[usize::from((word >> shift) as u8)][0]) << shift
    });
    (opens.wrapping_mul(EACH_BYTE << 9) + 0x0008_1018_2028_3038, within)
}

/// How many bits of `word`, from the top, it takes for opens to lead by `lead`, which is positive.
#[inline(always)]
fn bits_to_lead(word: u64, lead: usize) -> Option<usize> {
    let (lead, (before, within)) = (lead.min(72) as u64, leads(word));
    let reached = (before + within + (72 - lead) * EACH_BYTE) & (0x80 * EACH_BYTE);
    (reached != 0).then(|| {
        let shift = reached.trailing_zeros() - 7;
        let left = (lead + 56).wrapping_sub(before >> shift & 255).min(8);
        shift as usize + usize::from(LEADS[(word << shift >> 56) as usize][left as usize])
    })
}

#[derive(Debug)]
pub(super) struct Tree {
    bits: Bits,
    /// By block, a byte for each word: by how much its least depth exceeds the block's.
    words: Table<u64>,
    /// The least depth of each block, of each group of those, and so on.
    levels: Vec<Table<u32>>,
}

/// A parenthesis that opens, or any place between two.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub at: usize,
    pub depth: usize,
}

impl Place {
    /// The node that opens here.
    #[inline(always)]
    pub(super) fn node(self) -> usize {
        (self.at + self.depth) / 2
    }
}

impl Tree {
    pub(super) fn new(parentheses: NewBits) -> Tree {
        let bits = parentheses.finish(HINT_SHIFT);
        let (mut words, mut blocks) = (Vec::with_capacity(bits.block_count()), Vec::new());
        let mut depth = 0i64;
        for index in 0..bits.block_count() {
            let least = bits.block(index).words.map(|word| {
                depth += 2 * i64::from(word.count_ones()) - 64;
                let (before, within) = leads(word);
                let lead = (before + within).to_le_bytes().into_iter().max().unwrap_or(0);
                (depth + 56 - i64::from(lead)).max(0) as usize
            });
            let of_block = least.into_iter().min().unwrap_or(0);
            let above = least.map(|least| (least - of_block).min(HIGHEST_ABOVE_BLOCK) as u64);
            words.push(above.into_iter().rfold(0, |bytes, above| bytes << 8 | above));
            blocks.push(of_block as u32);
        }
        Tree::with_levels(bits, words.into(), blocks.into())
    }

    fn with_levels(bits: Bits, words: Table<u64>, blocks: Table<u32>) -> Tree {
        let mut levels = vec![blocks];
        while let Some(level) = levels.last().filter(|level| level.len() > GROUP) {
            let least = |group: &[u32]| group.iter().copied().min().unwrap_or(0);
            levels.push(level.chunks(GROUP).map(least).collect::<Vec<_>>().into());
        }
        Tree { bits, words, levels }
    }

    /// The most nodes that it has room for.
    pub(super) fn capacity(&self) -> usize {
        self.bits.block_count() * BLOCK_BITS / 2
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, node: usize) {
        self.bits.prefetch(2 * node);
        prefetch(&self.words, 2 * node / BLOCK_BITS);
        prefetch(&self.levels[0], 2 * node / BLOCK_BITS);
    }

    /// Where `node` opens.
    #[inline(always)]
    pub(super) fn opening(&self, simd: impl Simd, node: usize) -> Place {
        let at = self.bits.select_before(simd, node, 2 * node);
        Place { at, depth: (2 * node).saturating_sub(at) }
    }

    /// The place after `at` parentheses.
    #[inline(always)]
    pub(super) fn place(&self, at: usize) -> Place {
        Place { at, depth: (2 * self.bits.rank(at)).saturating_sub(at) }
    }

    /// Where the innermost node that is open at `place` opens: the parent of one that opens there.
    #[inline(always)]
    pub(super) fn enclosing(&self, place: Place) -> Option<Place> {
        let depth = place.depth.checked_sub(1)?;
        let (mut block, mut end) = (place.at / BLOCK_BITS, place.at % BLOCK_BITS);
        // Its own block may be deep enough only after it; the next that is looked at holds it.
        for is_own in [true, false] {
            let least = *self.levels[0].get(block)? as usize;
            let bound = (depth + 1).saturating_sub(least).min(HIGHEST_ABOVE_BLOCK + 1) as u64;
            let too_deep = (*self.words.get(block)? | (0x80 * EACH_BYTE)) - bound * EACH_BYTE;
            let mut candidates = !too_deep & (0x80 * EACH_BYTE) & low_bits(8 * end.div_ceil(64));
            let bits = self.bits.block(block);
            while candidates != 0 {
                let word = (candidates.ilog2() as usize / 8).min(BLOCK_WORDS - 1);
                let kept = (end - 64 * word).min(64);
                let from = block * BLOCK_BITS + 64 * word + kept;
                let lead = (2 * bits.rank(word, kept)).saturating_sub(from + depth).max(1);
                if let Some(read) = bits_to_lead(bits.words[word] << (64 - kept), lead) {
                    return Some(Place { at: from - read, depth });
                }
                candidates &= low_bits(8 * word);
            }
            if is_own {
                (block, end) = (self.block_before(block, depth)?, BLOCK_BITS);
            }
        }
        None
    }

    /// The last block before `block` that gets down to `depth`.
    #[inline(always)]
    fn block_before(&self, block: usize, depth: usize) -> Option<usize> {
        let last_before = |level: &[u32], end: usize| {
            let from = end.saturating_sub(GROUP);
            let group = level.get(from..end.min(level.len()))?;
            group.iter().rposition(|&least| least as usize <= depth).map(|index| from + index)
        };
        let (mut height, mut end) = (0, block);
        let mut found = loop {
            match last_before(self.levels.get(height)?, end) {
                Some(found) => break found,
                None => (height, end) = (height + 1, end / GROUP),
            }
        };
        for level in self.levels[..height].iter().rev() {
            found = last_before(level, (found + 1) * GROUP)?;
        }
        Some(found)
    }

    pub(super) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        self.bits.save(writer);
        writer.table("word-depths", &self.words);
        writer.table("block-depths", &self.levels[0]);
    }

    pub(super) fn load(reader: &mut Reader) -> Result<Tree, Error> {
        let bits = Bits::load(reader, HINT_SHIFT)?;
        Ok(Tree::with_levels(bits, reader.table("word-depths")?, reader.table("block-depths")?))
    }
}
