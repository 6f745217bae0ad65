//! A window of text, in the codes of the patterns: one byte for each symbol.
//!
//! ASCII and bytes are used as they are. Other text is copied, 64 bytes at a time: vectors work out
//! the character that would start at each byte, and those that do start there are looked up in a
//! table. The mask of those starts is kept, and leads back from a symbol to its bytes.

use super::{Symbols, decode};
use crate::config::Alphabet;
use crate::pages::at_least;
use crate::simd::{Simd, Vector, dispatch, low_bits, set_bits};
use crate::text::bulk::Census;
use crate::text::fold::in_range;

const BLOCK: usize = 64;

/// The symbols of [`BLOCK`] bytes of the source.
#[derive(Clone, Copy)]
struct Block {
    /// The number of symbols in the blocks before.
    before: usize,
    /// A bit for each byte that starts a symbol, and one for the end of the source.
    starts: u64,
}

/// A window of text with one byte for each symbol.
#[derive(Clone, Copy)]
pub(in crate::engine::approximate) struct Coded<'a> {
    pub codes: &'a [u8],
    /// None if every symbol of the source is one byte.
    blocks: &'a [Block],
    /// Its characters if codes collide and it has any beyond ASCII, or else nothing.
    pub(super) wide: &'a [u32],
}

impl Coded<'_> {
    /// Where this symbol starts in the source; for one past the last, where the source ends.
    #[inline]
    pub(in crate::engine::approximate) fn offset_of(&self, symbol: usize) -> usize {
        let later = self.blocks.partition_point(|block| block.before <= symbol);
        let Some(index) = later.checked_sub(1) else { return symbol };
        let Block { before, starts } = self.blocks[index];
        let passed = symbol - before;
        match passed < starts.trailing_ones() as usize {
            true => BLOCK * index + passed,
            false => BLOCK * index + set_bits(starts).nth(passed).unwrap_or(BLOCK),
        }
    }

    /// The first symbol that starts at this offset of the source, or later.
    #[inline]
    pub(in crate::engine::approximate) fn symbol_from(&self, offset: usize) -> usize {
        self.blocks.get(offset / BLOCK).map_or(offset.min(self.codes.len()), |block| {
            block.before + (block.starts & low_bits(offset % BLOCK)).count_ones() as usize
        })
    }
}

#[derive(Default)]
pub(in crate::engine::approximate) struct Buffers {
    codes: Vec<u8>,
    blocks: Vec<Block>,
    wide: Vec<u32>,
}

/// Sets, in `blocks`, the bits of the bytes of `text` that are not UTF-8.
fn mark_invalid_bytes(text: &[u8], blocks: &mut [Block]) {
    let mut from = 0;
    while let Err(error) = simdutf8::compat::from_utf8(&text[from..]) {
        let start = from + error.valid_up_to();
        from = error.error_len().map_or(text.len(), |length| start + length);
        (start..from).for_each(|at| blocks[at / BLOCK].starts |= 1 << (at % BLOCK));
    }
}

/// For the character of up to three bytes that would start at each byte of a vector: the low and
/// the high byte of its code point.
#[inline(always)]
fn code_points<S: Simd>(simd: S, bytes: &[u8]) -> [S::Vector; 2] {
    let splat = |byte: u8| simd.splat::<8>(byte.into());
    let choose = |mask: S::Vector, set, clear| (mask & set) | (!mask & clear);
    let (first, second, third) = (simd.load(bytes), simd.load(&bytes[1..]), simd.load(&bytes[2..]));
    let (is_ascii, is_long) = (in_range(simd, first, 0, 0x7F), in_range(simd, first, 0xE0, 0xFF));
    let (middle, last) = (choose(is_long, second, first), choose(is_long, third, second));
    let low = (last & splat(0x3F)) | (middle.shl::<16>(6) & splat(0xC0));
    let high = (middle.shr::<16>(2) & splat(0x0F)) | (first.shl::<16>(4) & splat(0xF0) & is_long);
    [choose(is_ascii, first, low), high & !is_ascii]
}

impl Symbols {
    pub(in crate::engine::approximate) fn encode<'a>(
        &self,
        text: &'a [u8],
        into: &'a mut Buffers,
    ) -> Coded<'a> {
        if self.alphabet != Alphabet::Text || !Census::of(text).has_high {
            return Coded { codes: text, blocks: &[], wide: &[] };
        }
        let Buffers { codes, blocks, wide } = into;
        blocks.clear();
        blocks.resize(text.len() / BLOCK + 1, Block { before: 0, starts: 0 });
        mark_invalid_bytes(text, blocks);
        let codes = at_least(codes, text.len() + BLOCK);
        let length = dispatch!(self.level, simd => self.recode(simd, text, codes, blocks));
        wide.clear();
        if self.collide() {
            wide.extend(decode(text).map(|(symbol, _)| symbol));
        }
        Coded { codes: &codes[..length], blocks, wide }
    }

    /// Writes the codes of `text`, and perhaps a block more, and gives their number. `blocks` come
    /// with the bits of the invalid bytes.
    #[inline(always)]
    fn recode<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        codes: &mut [u8],
        blocks: &mut [Block],
    ) -> usize {
        let table = &self.tabled_codes[..];
        let last_page = simd.splat::<8>((table.len() / 256 - 1) as u64);
        let mut written = 0;
        for (at, block) in (0..).step_by(BLOCK).zip(blocks) {
            let mut padded;
            let bytes: &[u8; BLOCK + 2] = match text[at..].first_chunk() {
                Some(bytes) => bytes,
                None => {
                    padded = [0; BLOCK + 2];
                    padded[..text.len() - at].copy_from_slice(&text[at..]);
                    &padded
                }
            };
            let (mut high, mut continuing, mut astral) = (0, 0, 0);
            for lane in (0..BLOCK).step_by(S::BYTES) {
                let vector = simd.load(&bytes[lane..]);
                high |= vector.signs::<8>() << lane;
                continuing |= in_range(simd, vector, 0x80, 0xBF).signs::<8>() << lane;
                astral |= in_range(simd, vector, 0xF0, 0xFF).signs::<8>() << lane;
            }
            let (invalid, left) = (block.starts, text.len() - at);
            *block =
                Block { before: written, starts: (!continuing | invalid) & low_bits(left + 1) };
            let out = &mut codes[written..written + BLOCK];
            written += (block.starts & low_bits(left)).count_ones() as usize;
            if high == 0 {
                out.copy_from_slice(&bytes[..BLOCK]);
                continue;
            }
            let (mut lows, mut pages) = ([0; BLOCK], [0; BLOCK]);
            for lane in (0..BLOCK).step_by(S::BYTES) {
                let [low, page] = code_points(simd, &bytes[lane..]);
                low.store(&mut lows[lane..]);
                page.min8(last_page).store(&mut pages[lane..]);
            }
            for (code, start) in out.iter_mut().zip(set_bits(block.starts)) {
                *code = table
                    [usize::from(u16::from_le_bytes([lows[start % BLOCK], pages[start % BLOCK]]))];
            }
            for start in set_bits(astral | invalid) {
                let (symbol, _) = decode(&text[at + start..]).next().expect("a byte is left");
                out[(block.starts & low_bits(start)).count_ones() as usize] =
                    self.wide_code(symbol);
            }
        }
        written
    }
}
