//! One vector interface, three instruction sets, chosen once at run time.
//!
//! A kernel is an `#[inline(always)]` function generic over [`Simd`]; [`dispatch!`] inlines it into
//! one `target_feature` entry per instruction set. A `Simd` value, or one of its vectors, can only
//! exist on a CPU that runs it, which is what makes the operations safe.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;
pub(crate) mod positions;

use std::ops::{BitAnd, BitOr, BitXor, Not};
use std::sync::OnceLock;

/// The widest vector of any level, in bytes.
pub(crate) const MAX_BYTES: usize = 64;

/// How far ahead kernels ask for text: the CPU's own prefetching stops at each page.
pub(crate) const PREFETCH_DISTANCE: usize = 4096;

/// An instruction set that this CPU is known to run.
pub(crate) trait Simd: Copy {
    type Vector: Vector;
    const BYTES: usize;

    /// Calls `kernel` with this instruction set enabled.
    fn run<R>(self, kernel: impl FnOnce(Self) -> R) -> R;

    /// The low `BITS` bits of `value` in every lane of `BITS` bits.
    fn splat<const BITS: u32>(self, value: u64) -> Self::Vector;

    /// A table for [`Vector::lookup16`].
    fn table16(self, table: &[u8; 16]) -> Self::Vector;

    /// # Safety
    /// `BYTES` bytes from `from` must be readable.
    unsafe fn load_unchecked(self, from: *const u8) -> Self::Vector;

    /// The first `BYTES` bytes of `from`.
    #[inline(always)]
    fn load(self, from: &[u8]) -> Self::Vector {
        // SAFETY: the slice has just been checked to hold a whole vector.
        unsafe { self.load_unchecked(from[..Self::BYTES].as_ptr()) }
    }

    /// Up to `BYTES` bytes of `from`, then zeros.
    #[inline(always)]
    fn load_partial(self, from: &[u8]) -> Self::Vector {
        if from.len() >= Self::BYTES {
            return self.load(from);
        }
        let mut padded = [0; MAX_BYTES];
        padded[..from.len()].copy_from_slice(from);
        self.load(&padded)
    }

    /// Moves each of the low 16 bits of `mask` to four times its place.
    #[inline(always)]
    fn spread4(self, mask: u64) -> u64 {
        set_bits(mask & 0xFFFF).fold(0, |spread, bit| spread | 1 << (4 * bit))
    }

    /// The place of the set bit of `word` that has `rank` others below it; at most 64 in any case.
    #[inline(always)]
    fn select64(self, word: u64, rank: usize) -> usize {
        let (place, _) = [32, 16, 8, 4, 2, 1].into_iter().fold((0, rank), |(place, rank), half| {
            let below = (word >> place & low_bits(half)).count_ones() as usize;
            if rank >= below { (place + half, rank - below) } else { (place, rank) }
        });
        place
    }

    /// [`Simd::lookup64`] in a table whose two halves are the same.
    #[inline(always)]
    fn lookup32(self, table: &[u8; 64], index: Self::Vector) -> Self::Vector {
        self.lookup64(table, index)
    }

    /// `table[index & 63]` for each byte.
    #[inline(always)]
    fn lookup64(self, table: &[u8; 64], index: Self::Vector) -> Self::Vector {
        let (low, quarter) = (index & self.splat::<8>(15), index & self.splat::<8>(48));
        let mut found = self.splat::<8>(0);
        for (index_of_part, part) in table.as_chunks::<16>().0.iter().enumerate() {
            let chosen = quarter.equal::<8>(self.splat::<8>(index_of_part as u64 * 16));
            found = found | (self.table16(part).lookup16(low) & chosen);
        }
        found
    }
}

/// A vector whose lanes are `BITS` = 8, 16, 32 or 64 bits wide, as each operation chooses.
/// A mask has one bit per lane, the first lane lowest.
pub(crate) trait Vector:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    /// Overwrites the first bytes of `to`, which must hold a whole vector.
    fn store(self, to: &mut [u8]);
    fn add<const BITS: u32>(self, other: Self) -> Self;
    fn sub<const BITS: u32>(self, other: Self) -> Self;
    /// Shifts lanes of 16 bits or more.
    fn shl<const BITS: u32>(self, count: u32) -> Self;
    /// Shifts lanes of 16 bits or more, filling with zeros.
    fn shr<const BITS: u32>(self, count: u32) -> Self;
    /// All ones in the lanes that are equal.
    fn equal<const BITS: u32>(self, other: Self) -> Self;
    /// The mask of the lanes that are zero.
    fn zeros<const BITS: u32>(self) -> u64;
    /// The mask of the lanes whose top bit is set.
    fn signs<const BITS: u32>(self) -> u64;
    /// The unsigned minimum of each pair of bytes.
    fn min8(self, other: Self) -> Self;
    /// Looks up each byte of `index`, which must be under 16, in a [`Simd::table16`].
    fn lookup16(self, index: Self) -> Self;
    /// The bytes in reverse order.
    fn reverse8(self) -> Self;
    fn mul32(self, other: Self) -> Self;
    /// Brings bit `31 - place % 32` of each 32-bit lane to its top; the other bits may be anything.
    fn bit32_to_top(self, places: Self) -> Self;
    /// Moves each 64-bit lane down by one; the first lane of `next` becomes the last.
    fn slide64(self, next: Self) -> Self;
    /// In every 16 bytes, those of both vectors in turn: from their low halves, then from their high.
    fn interleave8(self, other: Self) -> [Self; 2];

    /// `value`, which is the function of three vectors that has this truth table. See [`logic!`].
    #[inline(always)]
    fn by_table<const TABLE: i32>(_inputs: [Self; 3], value: Self) -> Self {
        value
    }
}

/// The instruction set that kernels run on.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Level {
    Portable(portable::Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
}

impl Level {
    /// The best level that the CPU and `FURET_SIMD` allow.
    pub(crate) fn detect() -> Level {
        static DETECTED: OnceLock<Level> = OnceLock::new();
        *DETECTED.get_or_init(|| Level::capped(&std::env::var("FURET_SIMD").unwrap_or_default()))
    }

    /// The best level of this CPU, up to the one named.
    pub(crate) fn capped(name: &str) -> Level {
        let levels = Level::available();
        *levels.iter().find(|level| level.name() == name).unwrap_or(&levels[0])
    }

    /// Every level of this CPU, the best first.
    pub(crate) fn available() -> Vec<Level> {
        let mut levels = Vec::new();
        #[cfg(target_arch = "x86_64")]
        {
            levels.extend(avx512::Avx512::detect().map(Level::Avx512));
            levels.extend(avx2::Avx2::detect().map(Level::Avx2));
        }
        levels.push(Level::Portable(portable::Portable));
        levels
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Level::Portable(_) => "portable",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => "avx512",
        }
    }

    /// The width of a vector.
    pub(crate) fn bytes(self) -> usize {
        fn bytes_of<S: Simd>(_: S) -> usize {
            S::BYTES
        }
        dispatch!(self, simd => bytes_of(simd))
    }
}

/// `dispatch!(level, simd => kernel(simd, ...))` compiles the kernel for each instruction set.
macro_rules! dispatch {
    ($level:expr, $simd:ident => $body:expr) => {{
        match $level {
            $crate::simd::Level::Portable(proof) => $crate::simd::Simd::run(
                proof,
                #[inline(always)]
                |$simd| $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Level::Avx2(proof) => $crate::simd::Simd::run(
                proof,
                #[inline(always)]
                |$simd| $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Level::Avx512(proof) => $crate::simd::Simd::run(
                proof,
                #[inline(always)]
                |$simd| $body,
            ),
        }
    }};
}
pub(crate) use dispatch;

/// `logic!(a, b, c => a & !b | c)` is that expression, in one instruction where there is one for
/// any function of three vectors. Left to itself, the compiler shares terms and takes more.
macro_rules! logic {
    ($a:ident, $b:ident, $c:ident => $value:expr) => {
        $crate::simd::Vector::by_table::<
            {
                let ($a, $b, $c) = (0xF0, 0xCC, 0xAA);
                $value & 0xFF
            },
        >([$a, $b, $c], $value)
    };
}
pub(crate) use logic;

/// Implements the bit operators of a vector type from three intrinsics and its all-ones value.
#[cfg(target_arch = "x86_64")]
macro_rules! bit_operators {
    ($vector:ident, $ones:expr, $($operator:ident $method:ident $intrinsic:ident),*) => {
        $(impl std::ops::$operator for $vector {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                proven!(Self($intrinsic(self.0, other.0)))
            }
        })*
        impl std::ops::Not for $vector {
            type Output = Self;
            #[inline(always)]
            fn not(self) -> Self {
                self ^ proven!(Self($ones))
            }
        }
    };
}
#[cfg(target_arch = "x86_64")]
use bit_operators;

/// Calls intrinsics that touch no memory, from a method of a `Simd` or of its vector.
#[cfg(target_arch = "x86_64")]
macro_rules! proven {
    ($call:expr) => {
        // SAFETY: the receiver only exists once the CPU was seen to have these instructions.
        unsafe { $call }
    };
}
#[cfg(target_arch = "x86_64")]
use proven;

/// A mask of the lowest `count` bits; all of them from 64 up.
#[inline(always)]
pub(crate) fn low_bits(count: usize) -> u64 {
    if count >= 64 { !0 } else { (1 << count) - 1 }
}

/// The positions of the set bits, lowest first.
#[inline(always)]
pub(crate) fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        bit
    })
}

/// Asks for the cache line of `items[index]`, which need not exist.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 CPU has the instruction, and a prefetch neither reads nor faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
