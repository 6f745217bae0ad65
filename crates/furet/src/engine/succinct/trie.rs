//! The trie of a list, never stored: its states are met again by walking the sorted patterns.

use std::ops::Range;

use crate::engine::literal::common_prefix;
use crate::patterns::Strings;
use crate::simd::prefetch;

/// States are numbered depth first, from 0 for the root.
pub(super) struct Trie<'a> {
    patterns: &'a Strings,
    /// The ids, by text.
    sorted: Vec<u32>,
    pub states: usize,
    /// By byte, how many states it leads to.
    pub counts: [usize; 256],
}

/// What a pattern adds to those before it in order.
pub(super) struct Branch<'a> {
    pub text: &'a [u8],
    /// The length of the prefix that was there, and its state.
    pub shared: usize,
    pub parent: usize,
    /// One for each byte after that.
    pub states: Range<usize>,
}

impl Branch<'_> {
    /// The state of the whole pattern.
    pub(super) fn last(&self) -> usize {
        if self.states.is_empty() { self.parent } else { self.states.end - 1 }
    }

    /// Each new state with its parent and the byte between them.
    pub(super) fn edges(&self) -> impl Iterator<Item = (usize, usize, u8)> {
        (self.states.clone().zip(&self.text[self.shared..])).map(|(state, &byte)| {
            (state, if state == self.states.start { self.parent } else { state - 1 }, byte)
        })
    }
}

/// Numbers the bytes that are used from 1, in order, and packs several into one number.
pub(super) struct Digits {
    pub of_byte: [u64; 256],
    /// With 0 for "no byte".
    pub base: u64,
}

impl Digits {
    pub(super) fn new(is_used: [bool; 256]) -> Digits {
        let mut base = 1;
        let of_byte = is_used.map(|is_used| {
            base += u64::from(is_used);
            base - 1
        });
        Digits { of_byte, base: base.max(2) }
    }

    /// How many digits fit in `bits`.
    pub(super) fn within(&self, bits: u32) -> usize {
        (1u64 << bits).ilog(self.base) as usize
    }

    /// The first `count` of `bytes`, the first highest.
    #[inline]
    pub(super) fn pack<'a>(&self, bytes: impl Iterator<Item = &'a u8>, count: usize) -> u64 {
        let digits = bytes.map(|&byte| self.of_byte[usize::from(byte)]);
        digits.chain(std::iter::repeat(0)).take(count).fold(0, |key, digit| key * self.base + digit)
    }
}

impl<'a> Trie<'a> {
    pub(super) fn new(patterns: &'a Strings) -> Trie<'a> {
        let digits = Digits::new(patterns.used_bytes());
        let count = digits.within(32);
        let keyed = patterns.iter().zip(0..);
        let mut keyed: Vec<u64> =
            keyed.map(|(text, id)| digits.pack(text.iter(), count) << 32 | id).collect();
        keyed.sort_unstable();
        for alike in keyed.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
            alike.sort_unstable_by_key(|&key| (patterns.get(key as u32 as usize), key));
        }
        let sorted = keyed.iter().map(|&key| key as u32).collect();
        let mut trie = Trie { patterns, sorted, states: 1, counts: [0; 256] };
        let mut counts = [0; 256];
        trie.walk(|branch| {
            branch.text[branch.shared..].iter().for_each(|&byte| counts[usize::from(byte)] += 1)
        });
        (trie.states, trie.counts) = (1 + counts.iter().sum::<usize>(), counts);
        trie
    }

    /// The ids, in the order of a walk.
    pub(super) fn into_sorted(self) -> Vec<u32> {
        self.sorted
    }

    #[inline]
    pub(super) fn walk(&self, mut visit: impl FnMut(Branch)) {
        const AHEAD: usize = 8;
        // The branches on the way to the last state: where each starts, and its first state.
        let mut path: Vec<(u32, u32)> = Vec::new();
        let (mut previous, mut next_state) = (&[][..], 1);
        for (index, &id) in self.sorted.iter().enumerate() {
            if let Some(&[near, .., far]) = self.sorted.get(index + AHEAD..=index + 2 * AHEAD) {
                self.patterns.prefetch_bounds(far as usize);
                let near = self.patterns.get(near as usize);
                prefetch(near, 0);
                prefetch(near, near.len().min(64));
            }
            let text = self.patterns.get(id as usize);
            let shared = common_prefix(previous, text);
            while path.pop_if(|&mut (depth, _)| depth as usize >= shared).is_some() {}
            let parent =
                path.last().map_or(0, |&(depth, first)| (first - depth) as usize + shared - 1);
            let states = next_state..next_state + text.len() - shared;
            path.push((shared as u32, next_state as u32));
            (previous, next_state) = (text, states.end);
            visit(Branch { text, shared, parent, states });
        }
    }
}
