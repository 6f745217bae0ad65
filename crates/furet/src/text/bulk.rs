//! Vector passes that readers make over every byte.

use crate::simd::{Level, MAX_BYTES, Simd, Vector, dispatch, low_bits, set_bits};
use crate::text::fold::in_range;

/// What one pass over a text learns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Census {
    /// The number of line feeds.
    pub line_feeds: usize,
    /// Whether a byte is zero.
    pub has_nul: bool,
    /// Whether a byte is not ASCII.
    pub has_high: bool,
}

impl Census {
    /// The census of `text`.
    #[inline]
    pub fn of(text: &[u8]) -> Census {
        dispatch!(Level::detect(), simd => take_census(simd, text))
    }
}

#[inline(always)]
fn take_census<S: Simd>(simd: S, text: &[u8]) -> Census {
    let feed = simd.splat::<8>(b'\n'.into());
    let (mut least, mut any) = (feed, feed);
    let mut line_feeds = 0;
    let mut vectors = text.chunks_exact(S::BYTES);
    for vector in &mut vectors {
        let bytes = simd.load(vector);
        line_feeds += (bytes ^ feed).zeros::<8>().count_ones() as usize;
        (least, any) = (least.min8(bytes), any | bytes);
    }
    let last = simd.load_partial(vectors.remainder());
    Census {
        line_feeds: line_feeds + (last ^ feed).zeros::<8>().count_ones() as usize,
        has_nul: least.zeros::<8>() | (last.zeros::<8>() & low_bits(vectors.remainder().len()))
            != 0,
        has_high: (any | last).signs::<8>() != 0,
    }
}

/// How far [`unwrap_letters`] went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Unwrapped {
    /// Bytes read.
    pub read: usize,
    /// Letters written.
    pub written: usize,
}

/// The room that [`unwrap_letters`] needs past the length of its input.
pub const UNWRAP_SLACK: usize = 2 * MAX_BYTES;

/// Copies ASCII letters from `from` to `to`, dropping line feeds if `across_lines`, up to the first
/// other byte.
#[inline]
pub fn unwrap_letters(from: &[u8], to: &mut [u8], across_lines: bool) -> Unwrapped {
    dispatch!(Level::detect(), simd => copy_letters(simd, from, to, across_lines))
}

#[inline(always)]
pub(super) fn non_letters<S: Simd>(simd: S, bytes: S::Vector) -> u64 {
    in_range(simd, bytes | simd.splat::<8>(0x20), b'a', b'z').zeros::<8>()
}

#[inline(always)]
fn copy_letters<S: Simd>(simd: S, from: &[u8], to: &mut [u8], across_lines: bool) -> Unwrapped {
    let (mut read, mut written) = (0, 0);
    let droppable = if across_lines { !0 } else { 0 };
    // Lines are mostly longer than a vector, and one line feed or none takes no branch.
    while let Some(stretch) = from.get(read..read + 2 * S::BYTES + 1) {
        let bytes = simd.load(stretch);
        let feeds = (bytes ^ simd.splat::<8>(b'\n'.into())).zeros::<8>();
        if non_letters(simd, bytes) != feeds & droppable || feeds.count_ones() > 1 {
            break;
        }
        let (feed, room) = (
            (feeds.trailing_zeros() as usize).min(S::BYTES),
            &mut to[written..written + 2 * S::BYTES],
        );
        bytes.store(room);
        simd.load(&stretch[feed + 1..]).store(&mut room[feed..]);
        (read, written) = (read + S::BYTES, written + S::BYTES - usize::from(feeds != 0));
    }
    loop {
        let bytes = simd.load_partial(&from[read..]);
        let feeds = (bytes ^ simd.splat::<8>(b'\n'.into())).zeros::<8>() & droppable;
        // Past the end of `from` come zeros, which stop the copy like any other byte.
        let stops = non_letters(simd, bytes) & !feeds;
        let length = (stops.trailing_zeros() as usize).min(S::BYTES);
        bytes.store(&mut to[written..]);
        for feed in set_bits(feeds & low_bits(length)) {
            simd.load_partial(&from[read + feed + 1..])
                .store(&mut to[written.wrapping_add(feed)..]);
            written = written.wrapping_sub(1);
        }
        if stops != 0 {
            return Unwrapped { read: read + length, written: written.wrapping_add(length) };
        }
        (read, written) = (read + S::BYTES, written.wrapping_add(S::BYTES));
    }
}
