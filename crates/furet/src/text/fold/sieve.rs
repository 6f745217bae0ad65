//! The vector test for characters that folding may change.
//!
//! The characters form a trie over their bytes, each node of which is a set of 64 next bytes. A
//! stretch of text is tested against the root, and then, for all its positions at once, against each
//! node that some position has reached. Most scripts reach none, and any one text reaches only a
//! few, so the test is both exact and cheap. Only characters of four bytes are known by just two.

use std::ops::{BitAnd, BitOr, Not};

use crate::simd::positions::{BATCH, Writer};
use crate::simd::{Simd, Vector, low_bits};
use crate::text::unicode::{self, Change, Prefixes};

/// The bytes that are tested together.
const STRETCH: usize = 256;
/// A stretch, and the rest of a character that starts at its end.
type Stretch = [u8; STRETCH + 2];

/// A bit for each position of a stretch.
#[derive(Clone, Copy, Default)]
struct Mask([u64; STRETCH / 64]);

/// The mask of the positions where `$test`, of the bytes that lie `$shift` further on, is zero.
macro_rules! zeros {
    ($simd:ident, $stretch:ident, $shift:literal, $bytes:ident => $test:expr) => {{
        let mut mask = Mask::default();
        for at in (0..STRETCH).step_by(S::BYTES) {
            let $bytes = $simd.load(&$stretch[at + $shift..]);
            mask.0[at / 64] |= $test.zeros::<8>() << (at % 64);
        }
        mask
    }};
}

/// A set of non-ASCII characters. It lets a few others through.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sieve {
    prefixes: Prefixes,
    /// The kinds of change that count, where a third byte must tell.
    changes: [bool; Change::COUNT],
}

impl Sieve {
    pub(crate) const EMPTY: Sieve =
        Sieve { prefixes: Prefixes::EMPTY, changes: [false; Change::COUNT] };

    /// Adds every character that has this kind of change.
    pub(crate) fn add_all(&mut self, change: Change) {
        self.changes[change as usize] = true;
        let all = &unicode::PREFIXES[change as usize];
        self.prefixes.first |= all.first;
        self.prefixes.second.iter_mut().zip(all.second).for_each(|(own, more)| *own |= more);
    }

    /// Adds a character that has this kind of change.
    pub(super) fn add(&mut self, change: Change, symbol: char) {
        self.changes[change as usize] = true;
        self.prefixes.add(symbol);
    }

    /// Lists the offsets, in the first batch of `text`, where a member may start.
    #[inline(always)]
    pub(crate) fn sift<S: Simd>(&self, simd: S, text: &[u8], out: &mut Writer) {
        for at in (0..text.len().min(BATCH)).step_by(STRETCH) {
            let mut padded;
            let stretch = match text[at..].first_chunk() {
                Some(stretch) => stretch,
                None if text[at..].is_ascii() => return,
                None => {
                    padded = [0; STRETCH + 2];
                    padded[..text.len() - at].copy_from_slice(&text[at..]);
                    &padded
                }
            };
            if self.has_first_byte(simd, stretch) {
                for (word, mask) in self.members(simd, stretch).0.into_iter().enumerate() {
                    if mask != 0 {
                        out.push_mask::<2>(at + 64 * word, mask);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn has_first_byte<S: Simd>(&self, simd: S, stretch: &Stretch) -> bool {
        let mut any = simd.splat::<8>(0);
        for at in (0..STRETCH).step_by(S::BYTES) {
            any = any | simd.load(&stretch[at..]);
        }
        if any.signs::<8>() == 0 {
            return false;
        }
        any = simd.splat::<8>(0);
        for at in (0..STRETCH).step_by(S::BYTES) {
            any = any | first_bytes_in(simd, self.prefixes.first, simd.load(&stretch[at..]));
        }
        any.zeros::<8>() != low_bits(S::BYTES)
    }

    #[inline(always)]
    fn members<S: Simd>(&self, simd: S, stretch: &Stretch) -> Mask {
        let (mut members, set) = (Mask::default(), self.prefixes.first);
        let mut left = !zeros!(simd, stretch, 0, bytes => first_bytes_in(simd, set, bytes));
        while let Some(at) = left.first() {
            let first = stretch[at];
            let set = self.prefixes.second[usize::from(first & 63)];
            let same = zeros!(simd, stretch, 0, bytes => bytes ^ simd.splat::<8>(first.into()));
            let mut reached =
                same & !zeros!(simd, stretch, 1, bytes => next_bytes_in(simd, set, bytes));
            left = left & !same;
            while let Some(at) = reached.first().filter(|_| first >> 4 == 0xE) {
                let second = stretch[at + 1];
                let set = unicode::third_bytes(first, second, self.changes);
                let same =
                    zeros!(simd, stretch, 1, bytes => bytes ^ simd.splat::<8>(second.into()));
                let inside = !zeros!(simd, stretch, 2, bytes => next_bytes_in(simd, set, bytes));
                (members, reached) = (members | (reached & same & inside), reached & !same);
            }
            members = members | reached;
        }
        members
    }
}

/// Not zero in the bytes from 0xC0 up whose low six bits are in `set`.
#[inline(always)]
fn first_bytes_in<S: Simd>(simd: S, set: u64, bytes: S::Vector) -> S::Vector {
    let floor = simd.splat::<8>(0xC0);
    let is_first = bytes.min8(floor).equal::<8>(floor);
    next_bytes_in(simd, set, bytes) & is_first
}

/// Not zero in the bytes whose low six bits are in `set`.
#[inline(always)]
fn next_bytes_in<S: Simd>(simd: S, set: u64, bytes: S::Vector) -> S::Vector {
    let (seven, bits) = (simd.splat::<8>(7), simd.splat::<64>(0x8040_2010_0804_0201));
    simd.splat::<64>(set).lookup16(bytes.shr::<16>(3) & seven) & bits.lookup16(bytes & seven)
}

impl Mask {
    #[inline(always)]
    fn first(self) -> Option<usize> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(64 * word + self.0[word].trailing_zeros() as usize)
    }
}

impl Not for Mask {
    type Output = Mask;

    #[inline(always)]
    fn not(self) -> Mask {
        Mask(self.0.map(u64::not))
    }
}

impl BitAnd for Mask {
    type Output = Mask;

    #[inline(always)]
    fn bitand(self, other: Mask) -> Mask {
        Mask(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl BitOr for Mask {
    type Output = Mask;

    #[inline(always)]
    fn bitor(self, other: Mask) -> Mask {
        Mask(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}
