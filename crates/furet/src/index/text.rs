//! The text as it was given, packed. Each block has a palette of its own bytes, and as many bits a
//! symbol as that takes: 2 for plain DNA, 5 for proteins.

use std::ops::Range;

use crate::Error;
use crate::engine::succinct::Packed;
use crate::pages::at_least;
use crate::simd::{Level, MAX_BYTES, Simd, Vector, dispatch, low_bits};
use crate::store::{Reader, Table, Writer};

const BLOCK: usize = 1024;
/// A block that would need more bits than this is stored as it is.
const WIDEST: usize = 6;
const PLAIN: usize = 7;

pub(super) struct PackedText {
    /// For each block, eight times its offset in `bytes`, plus its width or [`PLAIN`].
    blocks: Packed,
    /// Each block's palette, of two to the power of its width, then its codes; then padding.
    bytes: Table<u8>,
}

impl PackedText {
    pub(super) fn new(text: &[u8]) -> PackedText {
        let (mut blocks, mut bytes) = (Vec::new(), Vec::new());
        for block in text.chunks(BLOCK) {
            let mut codes = [0u8; 256];
            block.iter().for_each(|&byte| codes[usize::from(byte)] = 1);
            let mut palette: Vec<u8> =
                (0..=255).filter(|&byte| codes[usize::from(byte)] != 0).collect();
            let width = palette.len().next_power_of_two().ilog2() as usize;
            blocks.push(8 * bytes.len() + width.min(PLAIN));
            if width > WIDEST {
                bytes.extend_from_slice(block);
                continue;
            }
            (0..).zip(&palette).for_each(|(code, &byte)| codes[usize::from(byte)] = code);
            palette.resize(1 << width, 0);
            bytes.extend(palette);
            for group in block.chunks(8) {
                let codes = group.iter().rev().map(|&byte| u64::from(codes[usize::from(byte)]));
                bytes.extend(codes.fold(0, |word, code| word << width | code).to_le_bytes());
                bytes.truncate(bytes.len() - 8 + width);
            }
        }
        bytes.extend([0; MAX_BYTES]);
        bytes.shrink_to_fit();
        PackedText { blocks: Packed::new(blocks.iter().copied()), bytes: bytes.into() }
    }

    pub(super) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        self.blocks.save(writer);
        writer.table("text", &self.bytes);
    }

    pub(super) fn load(reader: &mut Reader, length: usize) -> Result<PackedText, Error> {
        let blocks = Packed::load_exactly(reader, length.div_ceil(BLOCK))?;
        Ok(PackedText { blocks, bytes: reader.table("text")? })
    }

    /// The text of `range`. What a damaged table leaves out stays as `buffer` had it.
    pub(super) fn get<'a>(&self, range: Range<usize>, buffer: &'a mut Vec<u8>) -> &'a [u8] {
        let first = range.start / 8 * 8;
        let into = at_least(buffer, range.end - first + MAX_BYTES);
        dispatch!(Level::detect(), simd => {
            let mut at = first;
            while at < range.end {
                let count = (BLOCK - at % BLOCK).min(range.end - at);
                self.unpack(simd, at, count, &mut into[at - first..]);
                at += count;
            }
        });
        &into[range.start - first..range.end - first]
    }

    /// Writes `count` symbols of one block from `at`, a multiple of 8, and up to a vector beyond.
    #[inline(always)]
    fn unpack<S: Simd>(&self, simd: S, at: usize, count: usize, into: &mut [u8]) -> Option<()> {
        let entry = self.blocks.get(at / BLOCK);
        let (block, width) = (self.bytes.get(entry / 8..)?, entry % 8);
        if width == PLAIN {
            into[..count].copy_from_slice(block.get(at % BLOCK..)?.get(..count)?);
            return Some(());
        }
        let groups = count.div_ceil(8);
        let codes =
            block.get((1 << width) + at % BLOCK / 8 * width..)?.get(..groups * width + 8)?;
        for (index, to) in into.as_chunks_mut::<8>().0[..groups].iter_mut().enumerate() {
            *to = *codes[index * width..].first_chunk()?;
        }
        // Each lane of 64 bits holds eight codes, which move apart by halves, quarters and eighths.
        let steps = [(4, 32, 1), (2, 16, 1 << 32 | 1), (1, 8, 0x0001_0001_0001_0001)]
            .map(|(codes, bits, lanes)| (codes * width, bits, low_bits(codes * width) * lanes));
        let palette = block.first_chunk()?;
        for chunk in into[..count.next_multiple_of(S::BYTES)].chunks_exact_mut(S::BYTES) {
            let mut codes = simd.load(chunk);
            for (kept, bits, mask) in steps {
                let mask = simd.splat::<64>(mask);
                codes = codes & mask | (codes.shr::<64>(kept as u32) & mask).shl::<64>(bits);
            }
            simd.lookup64(palette, codes).store(chunk);
        }
        Some(())
    }
}
