//! From the first three bytes at a symbol to its recoded byte in two lookups, whatever its length.

use foldhash::HashMap;

use crate::text::unicode::first_char;

#[derive(Debug)]
pub(crate) struct ByteTrie {
    /// By the first byte and the low six bits of the second, the index of a leaf.
    branches: Box<[u16; 1 << 14]>,
    /// By the low six bits of the third byte.
    leaves: Vec<[u8; 64]>,
}

impl ByteTrie {
    /// What a character of four bytes gives, or a form that UTF-8 forbids.
    pub(crate) const UNKNOWN: u8 = 0xFF;

    /// `code` gives the code of a non-ASCII character, which must be under 127.
    pub(super) fn new(code: impl Fn(char) -> u32) -> ByteTrie {
        let (mut branches, mut leaves) = (Box::new([0; 1 << 14]), Vec::new());
        let mut indexes = HashMap::default();
        let mut index_of = |leaf: [u8; 64]| {
            *indexes.entry(leaf).or_insert_with(|| {
                leaves.push(leaf);
                leaves.len() as u16 - 1
            })
        };
        let recode = |bytes: &[u8]| {
            first_char(bytes).map_or(ByteTrie::UNKNOWN, |symbol| 128 + code(symbol) as u8)
        };
        for (first, row) in (0..=255).zip(branches.chunks_mut(64)) {
            match first {
                ..0x80 => row.fill(index_of([first; 64])),
                0xC2..0xE0 => (0x80..)
                    .zip(row)
                    .for_each(|(second, to)| *to = index_of([recode(&[first, second]); 64])),
                0xE0..0xF0 => (0x80..).zip(row).for_each(|(second, to)| {
                    *to = index_of(std::array::from_fn(|third| {
                        recode(&[first, second, 0x80 + third as u8])
                    }));
                }),
                _ => row.fill(index_of([ByteTrie::UNKNOWN; 64])),
            }
        }
        ByteTrie { branches, leaves }
    }

    /// The bytes that the symbol has after its first must be continuation bytes.
    #[inline(always)]
    pub(crate) fn recode(&self, [first, second, third]: [u8; 3]) -> u8 {
        let leaf = self.branches[usize::from(first) << 6 | usize::from(second & 63)];
        self.leaves[usize::from(leaf)][usize::from(third & 63)]
    }
}
