//! Symbols of any type, turned into what the kernels read: ranks, or masks of positions.

use std::hash::{Hash, Hasher};

use foldhash::HashMap;

use crate::simd::set_bits;

/// Two sequences in which a symbol of one equals a symbol of the other if their ranks are equal.
pub(super) struct Ranked {
    pub(super) a: Vec<u32>,
    pub(super) b: Vec<u32>,
    /// How many bits the ranks need.
    pub(super) bits: usize,
}

impl Ranked {
    pub(super) fn new<T: Eq + Hash>(a: &[T], b: &[T]) -> Ranked {
        let mut ranks = HashMap::default();
        let next_rank = |known: usize| u32::try_from(known).expect("under 2³² distinct symbols");
        let a = map_with_cache(a, |symbol| {
            let next = next_rank(ranks.len());
            *ranks.entry(symbol).or_insert(next)
        });
        // Symbols that only B has match nothing, so they can share a rank.
        let absent = next_rank(ranks.len());
        let mut highest = absent.saturating_sub(1);
        let b = map_with_cache(b, |symbol| {
            let rank = ranks.get(symbol).copied().unwrap_or(absent);
            highest = highest.max(rank);
            rank
        });
        Ranked { a, b, bits: (u32::BITS - highest.leading_zeros()) as usize }
    }
}

/// Maps each symbol to its rank; bytes and characters mostly skip the call.
fn map_with_cache<'a, T: Eq + Hash>(
    symbols: &'a [T],
    mut rank_of: impl FnMut(&'a T) -> u32,
) -> Vec<u32> {
    if size_of::<T>() > size_of::<char>() {
        return symbols.iter().map(rank_of).collect();
    }
    let mut recent: [Option<(&T, u32)>; SLOTS] = [None; SLOTS];
    let cached = |symbol| match &mut recent[slot(symbol)] {
        Some((known, rank)) if *known == symbol => *rank,
        entry => entry.insert((symbol, rank_of(symbol))).1,
    };
    symbols.iter().map(cached).collect()
}

/// Where each symbol occurs in a block of 1 to 64, without allocating.
pub(super) struct Positions<'a, T> {
    block: &'a [T],
    /// For each slot, a position of the symbol that owns it.
    owners: [u8; SLOTS],
    /// For each owner, all the positions of its symbol.
    masks: [u64; 64],
    /// The positions of the symbols that lost their slot to another.
    homeless: u64,
}

impl<'a, T: Eq + Hash> Positions<'a, T> {
    #[inline(always)]
    pub(super) fn new(block: &'a [T]) -> Self {
        let mut table = Positions { block, owners: [0; SLOTS], masks: [0; 64], homeless: 0 };
        for (at, symbol) in block.iter().enumerate() {
            table.owners[slot(symbol)] = at as u8;
        }
        for (at, symbol) in block.iter().enumerate() {
            let owner = usize::from(table.owners[slot(symbol)]);
            if block[owner] == *symbol {
                table.masks[owner % 64] |= 1 << at;
            } else {
                table.homeless |= 1 << at;
            }
        }
        table
    }

    #[inline(always)]
    pub(super) fn of(&self, symbol: &T) -> u64 {
        let owner = usize::from(self.owners[slot(symbol)]);
        let is_owner = self.block[owner] == *symbol;
        let owned = std::hint::select_unpredictable(is_owner, self.masks[owner % 64], 0);
        set_bits(self.homeless)
            .fold(owned, |mask, at| mask | u64::from(self.block[at] == *symbol) << at)
    }
}

const SLOTS: usize = 256;

/// A hash that is free for bytes, and that keeps apart bytes and the letters of one script.
#[inline(always)]
fn slot<T: Hash>(symbol: &T) -> usize {
    let mut hasher = SlotHasher(0);
    symbol.hash(&mut hasher);
    hasher.0.into()
}

struct SlotHasher(u8);

impl Hasher for SlotHasher {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = self.0.wrapping_mul(31).wrapping_add(byte);
        }
    }

    #[inline(always)]
    fn write_u32(&mut self, value: u32) {
        self.write(&[(value ^ value >> 8 ^ value >> 16) as u8]);
    }

    fn finish(&self) -> u64 {
        self.0.into()
    }
}
