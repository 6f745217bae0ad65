//! Rabin and Karp's search for a set of patterns of any lengths.
//!
//! The hashes of a text's prefixes give that of any window in one multiplication. Each start is
//! looked up at the shortest length only; the entry found there names the next length at which a
//! pattern goes on from that prefix, and so on. A collision only adds lookups, and every pattern is
//! compared before it is reported, so the random base never shows in the result.

pub(crate) mod trace;

use std::hash::{BuildHasher, RandomState};
use std::ops::Range;
use std::sync::Arc;

use super::bytes::equal;
use super::probing::{BATCH, Probing};
use crate::config::Algorithm;
use crate::engine::forward::ForwardBuffers;
use crate::engine::{Engine, EngineBuffers, Hits, Properties};
use crate::matches::Strand;
use crate::pages::at_least;
use crate::patterns::Strings;
use crate::simd::{Level, Simd, dispatch, low_bits, prefetch, set_bits};
use crate::store::plain_data;

const PRIME: u64 = (1 << 61) - 1;
const NONE: u32 = u32::MAX;

plain_data! {
    /// A prefix of some patterns, or several that share their key.
    #[derive(Debug)]
    struct Entry {
        /// The indexes into `lengths` of its own length, and of that of the shortest longer pattern.
        length: u32,
        next_length: u32,
        /// The first of the patterns that it is all of.
        pattern: u32,
    }
}

#[derive(Debug)]
pub(crate) struct RabinKarp {
    patterns: Arc<Strings>,
    base: u64,
    /// Those of the patterns, ascending, each with minus that power of the base.
    lengths: Vec<(usize, u64)>,
    table: Probing<Entry>,
    /// By id, the next pattern of its entry.
    chain: Vec<u32>,
    level: Level,
}

/// `a * b + c` modulo the prime, give or take the prime. `b` is reduced; the others nearly so.
#[inline(always)]
fn multiply_add(a: u64, b: u64, c: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    let sum = (product as u64 & PRIME) + (product >> 61) as u64 + c;
    (sum & PRIME) + (sum >> 61)
}

#[inline(always)]
fn key(hash: u64) -> u32 {
    let hash = hash.min(hash.wrapping_sub(PRIME));
    (hash.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
}

fn minus_power(base: u64, exponent: usize) -> u64 {
    let power = (0..usize::BITS - exponent.leading_zeros()).rfold(1, |power, bit| {
        let square = multiply_add(power, power, 0) % PRIME;
        if exponent >> bit & 1 == 1 { multiply_add(square, base, 0) % PRIME } else { square }
    });
    (PRIME - power) % PRIME
}

impl RabinKarp {
    pub(crate) fn new(patterns: Arc<Strings>, level: Level) -> RabinKarp {
        RabinKarp::with_base(patterns, 256 + RandomState::new().hash_one(0) % (PRIME - 256), level)
    }

    fn with_base(patterns: Arc<Strings>, base: u64, level: Level) -> RabinKarp {
        let length = |id: &u32| patterns.get(*id as usize).len();
        let mut ids: Vec<u32> = (0..patterns.len() as u32).filter(|id| length(id) > 0).collect();
        ids.sort_by_key(length);
        let (mut lengths, mut chain) = (Vec::new(), vec![NONE; patterns.len()]);
        let mut table = Probing::<Entry>::for_keys(ids.len());
        for (own, ids) in (0..).zip(ids.chunk_by(|a, b| length(a) == length(b))) {
            lengths.push((length(&ids[0]), minus_power(base, length(&ids[0]))));
            dispatch!(level, simd => for &id in ids {
                let (mut text, mut hash, mut index) = (patterns.get(id as usize), 0, 0);
                loop {
                    let unread = lengths[own as usize].0 - lengths[index as usize].0;
                    let read = text.split_off(..text.len() - unread).expect("a prefix");
                    hash = read.iter().fold(hash, |hash, &byte| multiply_add(hash, base, byte.into()));
                    let new = Entry { length: index, next_length: NONE, pattern: NONE };
                    let entry = table.find_or_add(simd, key(hash), |entry| entry.length == index, new);
                    if index == own {
                        chain[id as usize] = std::mem::replace(&mut entry.pattern, id);
                        break;
                    }
                    // Patterns come shortest first, so the first to go on sets the next length.
                    entry.next_length = entry.next_length.min(own);
                    index = entry.next_length;
                }
            });
        }
        dispatch!(level, simd => table.fit(simd));
        RabinKarp { patterns, base, lengths, table, chain, level }
    }

    /// Writes the hash of each prefix of `text`, the empty one first.
    #[inline(always)]
    fn hash_prefixes(&self, text: &[u8], hashes: &mut [u64]) {
        // Two bytes a step halve the chain of multiplications that wait for each other.
        let square = multiply_add(self.base, self.base, 0) % PRIME;
        let (pairs, last) = text.as_chunks::<2>();
        let mut hash = 0;
        for (&[first, second], hashes) in pairs.iter().zip(hashes.as_chunks_mut::<2>().0) {
            *hashes = [hash, multiply_add(hash, self.base, first.into())];
            hash = multiply_add(hash, square, multiply_add(first.into(), self.base, second.into()));
        }
        hashes[2 * pairs.len()] = hash;
        if let &[byte] = last {
            hashes[text.len()] = multiply_add(hash, self.base, byte.into());
        }
    }

    #[inline(always)]
    fn search(
        &self,
        simd: impl Simd,
        text: &[u8],
        starts: Range<usize>,
        hashes: &[u64],
        hits: &mut Hits,
    ) {
        let (shortest, factor) = self.lengths[0];
        let count = starts.len().min(hashes.len().saturating_sub(shortest));
        for first in (0..count).step_by(BATCH) {
            let mut keys = [0; BATCH];
            let windows = hashes[first..count].iter().zip(&hashes[first + shortest..]);
            for (slot, (&before, &after)) in keys.iter_mut().zip(windows) {
                *slot = key(multiply_add(before, factor, after));
            }
            let likely = self.table.may_hold(simd, &keys) & low_bits(count - first);
            for key in set_bits(likely).map(|offset| keys[offset]) {
                if let Some(entry) = self.table.find(simd, key, |entry| entry.pattern != NONE) {
                    prefetch(&self.chain, entry.pattern as usize);
                    prefetch(self.patterns.get(entry.pattern as usize), 0);
                }
            }
            for at in set_bits(likely).map(|offset| first + offset) {
                self.follow(simd, text, starts.start + at, &hashes[at..], hits, |_, _| {});
                if hits.is_full() {
                    return;
                }
            }
        }
    }

    /// Reports the patterns at `start`, where `hashes` begin. `watch` is called with the index of each
    /// length looked up, and the key.
    #[inline(always)]
    fn follow(
        &self,
        simd: impl Simd,
        text: &[u8],
        start: usize,
        hashes: &[u64],
        hits: &mut Hits,
        mut watch: impl FnMut(u32, u32),
    ) {
        let mut index = 0;
        while let Some(&(length, factor)) = self.lengths.get(index as usize)
            && let Some(&after) = hashes.get(length)
        {
            let key = key(multiply_add(hashes[0], factor, after));
            watch(index, key);
            let Some(entry) = self.table.find(simd, key, |entry| entry.length == index) else {
                return;
            };
            let mut id = entry.pattern;
            while id != NONE {
                if equal(self.patterns.get(id as usize), &text[start..start + length]) {
                    hits.push(start, length, id);
                }
                id = self.chain[id as usize];
            }
            index = entry.next_length;
        }
    }
}

impl RabinKarp {
    fn longest(&self) -> usize {
        self.lengths.last().map_or(0, |&(length, _)| length)
    }

    /// Appends, in any order, the hits that start in `starts`.
    fn find(
        &self,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut ForwardBuffers,
        hits: &mut Hits,
    ) {
        if !self.lengths.is_empty() {
            let hashes = at_least(&mut buffers.hashes, text.len() - starts.start + 1);
            dispatch!(self.level, simd => {
                self.hash_prefixes(&text[starts.start..], hashes);
                self.search(simd, text, starts, hashes, hits);
            });
        }
    }
}

impl Engine for RabinKarp {
    fn properties(&self) -> Properties {
        Properties::exact(self.longest())
    }

    fn scan(
        &self,
        text: &[u8],
        starts: Range<usize>,
        _: Strand,
        buffers: &mut EngineBuffers,
        hits: &mut Hits,
    ) {
        buffers.forward.scan_in_order(
            text,
            starts,
            self.longest(),
            hits,
            |text, starts, buffers, hits| {
                self.find(text, starts, buffers, hits);
            },
        );
    }

    fn describe(&self) -> String {
        format!("{} over {} length(s)", Algorithm::RabinKarp.name(), self.lengths.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Need;

    /// With a base of 1 all anagrams collide, and with 0 all that end alike.
    #[test]
    fn collisions_neither_hide_nor_invent_a_match() {
        let mut rng = fastrand::Rng::with_seed(1);
        let text: Vec<u8> = (0..2000).map(|_| rng.u8(b'a'..=b'c')).collect();
        let mut patterns = Strings::with_capacity(0);
        for _ in 0..200 {
            patterns.push(&text[rng.usize(..1900)..][..rng.usize(2..12)]).unwrap();
        }
        let mut expected = Hits::default();
        for start in 0..text.len() {
            let found =
                (0..).zip(patterns.iter()).filter(|(_, word)| text[start..].starts_with(word));
            found.for_each(|(id, word)| expected.push(start, word.len(), id));
        }
        expected.list.sort();
        for base in [0, 1, PRIME - 1, 0x1234_5678_9ABC] {
            let engine = RabinKarp::with_base(Arc::new(patterns.clone()), base, Level::detect());
            let mut hits = Hits::default();
            hits.reset(Need::Every, usize::MAX);
            engine.scan(
                &text,
                0..text.len(),
                Strand::Plus,
                &mut EngineBuffers::default(),
                &mut hits,
            );
            assert_eq!(hits.list, expected.list, "{base}");
        }
    }
}
