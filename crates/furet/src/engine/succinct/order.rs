//! Numbers the states of a trie by their reversed prefixes, in 12 bytes a state.
//!
//! A radix sort on the last few bytes settles most states. Ties are broken by doubling, as Larsson
//! and Sadakane sort suffixes: states alike over h bytes are ordered as their ancestors h bytes up.

use std::ops::Range;

use super::trie::{Digits, Trie};
use crate::pages;
use crate::simd::prefetch;

const AHEAD: usize = 16;

/// The places in the order at which a run of states that are alike so far starts.
struct Starts(Vec<u64>);

impl Starts {
    fn set(&mut self, at: usize, starts: bool) {
        self.0[at / 64] |= u64::from(starts) << (at % 64);
    }

    /// The first place from `from` on that starts a run, or that does not.
    fn next(&self, from: usize, starts: bool) -> Option<usize> {
        let flip = if starts { 0 } else { !0 };
        let mut words = self.0[from / 64..].iter().map(|word| word ^ flip);
        match words.next()? >> (from % 64) {
            0 => (from / 64 + 1..)
                .zip(words)
                .find(|&(_, word)| word != 0)
                .map(|(index, word)| 64 * index + word.trailing_zeros() as usize),
            word => Some(from + word.trailing_zeros() as usize),
        }
    }

    /// The first run of several states from `from` on, which starts a run.
    fn tie_from(&self, from: usize) -> Option<Range<usize>> {
        let second = self.next(from, false)?;
        Some(second - 1..self.next(second, true)?)
    }
}

/// The states by their last bytes, where the ties start, and how many bytes that took in.
fn sort_by_last_bytes(trie: &Trie) -> (Vec<u32>, Starts, usize) {
    let digits = Digits::new(trie.counts.map(|count| count > 0));
    let bucket_bits = (trie.states.ilog2().saturating_sub(10)).min(14);
    let count = digits.within(32 + bucket_bits);
    let highest = digits.base.pow(count as u32 - 1);
    let bucket_count = ((highest * digits.base) >> 32) as usize + 1;
    // A key drops its oldest digit by an exact division, which is a shift and a multiplication.
    let (shift, odd) = (digits.base.trailing_zeros(), digits.base >> digits.base.trailing_zeros());
    let inverse = (0..5).fold(odd, |x, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))));
    let digit = |byte: u8| digits.of_byte[usize::from(byte)];
    macro_rules! for_each_key {
        (|$state:pat_param, $key:ident| $body:expr) => {
            trie.walk(|branch| {
                let mut $key = digits.pack(branch.text[..branch.shared].iter().rev(), count);
                for (at, $state) in (branch.shared..).zip(branch.states) {
                    let oldest = at.checked_sub(count).map_or(0, |at| digit(branch.text[at]));
                    $key = (($key - oldest) >> shift).wrapping_mul(inverse)
                        + digit(branch.text[at]) * highest;
                    $body;
                }
            })
        };
    }
    let mut ends = vec![0; bucket_count];
    for_each_key!(|_, key| ends[(key >> 32) as usize] += 1);
    // The root comes first, with a key of 0.
    ends.iter_mut().fold(1, |start, end| start + std::mem::replace(end, start));
    let mut halves = pages::zeroed::<u32>(2 * trie.states + 1);
    let lead = halves.as_ptr().align_offset(8);
    let items: &mut [u64] = bytemuck::cast_slice_mut(&mut halves[lead..][..2 * trie.states]);
    for_each_key!(|state, key| {
        let end = &mut ends[(key >> 32) as usize];
        items[*end] = key << 32 | state as u64;
        prefetch(items, *end + 8);
        *end += 1;
    });
    let mut starts = Starts(vec![0; trie.states / 64 + 1]);
    ends.into_iter().fold(0, |start, end| {
        items[start..end].sort_unstable();
        (start..end)
            .for_each(|at| starts.set(at, at == start || (items[at] ^ items[at - 1]) >> 32 != 0));
        end
    });
    (trie.states..64 * starts.0.len()).for_each(|at| starts.set(at, true));
    (0..trie.states).for_each(|at| halves[at] = halves[lead + 2 * at]);
    halves.truncate(trie.states);
    halves.shrink_to_fit();
    (halves, starts, count)
}

struct Doubling {
    order: Vec<u32>,
    starts: Starts,
    /// By state, where its run starts.
    ranks: Vec<u32>,
    /// By state, one no further up than states in a run are known to be alike.
    ancestors: Vec<u32>,
}

impl Doubling {
    fn double_ancestors(&mut self) {
        for state in (0..self.ancestors.len()).rev() {
            self.ancestors[state] = self.ancestors[self.ancestors[state] as usize];
        }
    }

    /// Gives the states at `places`, which start a run, the start of theirs.
    fn rank(&mut self, places: Range<usize>) {
        let mut start = places.start;
        for at in places {
            prefetch(&self.ranks, self.order.get(at + AHEAD).map_or(0, |&state| state as usize));
            start = if self.starts.0[at / 64] >> (at % 64) & 1 == 1 { at } else { start };
            self.ranks[self.order[at] as usize] = start as u32;
        }
    }

    /// Splits every tie, a batch at a time so that cache misses overlap. False if there was none.
    fn refine(&mut self) -> bool {
        const BATCH: usize = 1024;
        let (mut ties, mut keyed) = (Vec::new(), Vec::new());
        let mut from = 0;
        loop {
            while let Some(tie) = self.starts.tie_from(from).filter(|_| keyed.len() < BATCH) {
                from = tie.end;
                if tie.len() > BATCH.max(self.order.len() / 16) {
                    self.split_in_place(tie);
                    continue;
                }
                for &state in &self.order[tie.clone()] {
                    prefetch(&self.ancestors, state as usize);
                    prefetch(&self.ranks, state as usize);
                    keyed.push(u64::from(state));
                }
                ties.push(tie);
            }
            if ties.is_empty() {
                return from > 0;
            }
            // The upper half of an item becomes its state's ancestor, then that one's rank.
            for (table, shift) in [(&self.ancestors, 0), (&self.ranks, 32)] {
                for item in &mut keyed {
                    let found = table[(*item >> shift) as u32 as usize];
                    *item = u64::from(found) << 32 | u64::from(*item as u32);
                }
            }
            let mut rest = &mut keyed[..];
            for tie in ties.drain(..) {
                let items = rest.split_off_mut(..tie.len()).expect("one for each state");
                items.sort_unstable();
                let mut start = tie.start;
                for alike in items.chunk_by(|a, b| a >> 32 == b >> 32) {
                    self.starts.set(start, true);
                    for (place, &item) in self.order[start..].iter_mut().zip(alike) {
                        (*place, self.ranks[item as u32 as usize]) = (item as u32, start as u32);
                    }
                    start += alike.len();
                }
            }
            keyed.clear();
        }
    }

    /// Splits a tie whose keys would take too much memory.
    fn split_in_place(&mut self, tie: Range<usize>) {
        let key = |&state: &u32| self.ranks[self.ancestors[state as usize] as usize];
        self.order[tie.clone()].sort_unstable_by_key(key);
        for at in tie.start + 1..tie.end {
            self.starts.set(at, key(&self.order[at]) != key(&self.order[at - 1]));
        }
        self.rank(tie);
    }
}

/// By state of `trie`, its place in the order of reversed prefixes; then two spare tables as long.
pub(super) fn ranks(trie: &Trie) -> [Vec<u32>; 3] {
    let (order, starts, known) = sort_by_last_bytes(trie);
    let (ranks, ancestors) = (pages::zeroed(trie.states), pages::zeroed(trie.states));
    let mut doubling = Doubling { order, starts, ranks, ancestors };
    doubling.rank(0..trie.states);
    trie.walk(|branch| {
        branch.edges().for_each(|(state, parent, _)| doubling.ancestors[state] = parent as u32)
    });
    (0..known.ilog2()).for_each(|_| doubling.double_ancestors());
    while doubling.refine() {
        doubling.double_ancestors();
    }
    [doubling.ranks, doubling.order, doubling.ancestors]
}
