//! Patterns being gathered, and rid of their repeats.

use std::hash::BuildHasher;
use std::sync::Arc;

use super::list::{List, name};
use super::repeats::Repeats;
use super::{LONGEST_PATTERN, MOST_PATTERNS, Strings};
use crate::simd::prefetch;
use crate::{Error, pages};

/// Patterns being gathered for a searcher.
#[derive(Clone, Debug)]
pub(crate) struct Gathering {
    texts: Strings,
    /// Stops at the last pattern that has a name; an empty name is none.
    names: Strings,
}

impl Gathering {
    pub(crate) fn with_capacity(count: usize) -> Self {
        let texts = Strings::with_capacity(count.min(MOST_PATTERNS));
        Gathering { texts, names: Strings::with_capacity(0) }
    }

    /// Adds a pattern; an empty `name` is none.
    #[inline]
    pub(crate) fn push(&mut self, name: &[u8], text: &[u8]) -> Result<(), Error> {
        if text.len() > LONGEST_PATTERN {
            let reason = format!("passes the limit of {LONGEST_PATTERN} bytes");
            return Err(Error::pattern(if name.is_empty() { text } else { name }, reason));
        }
        if self.texts.len() == MOST_PATTERNS {
            return Err(Error::Limit { limit: MOST_PATTERNS, unit: "patterns" });
        }
        if !name.is_empty() {
            while self.names.len() < self.texts.len() {
                self.names.push(b"")?;
            }
            self.names.push(name)?;
        }
        self.texts.push(text)
    }

    /// Drops the repeats.
    pub(crate) fn finish(mut self) -> List {
        let repeats = if self.texts.len() > 1 { self.repeats() } else { Vec::new() };
        if !repeats.is_empty() {
            let positions = Vec::from_iter(repeats.iter().map(|&[position, _]| position));
            self.texts.remove(&positions);
            self.names.remove(&positions);
        }
        List::new(Arc::new(self.texts), self.names, Repeats::new(repeats))
    }

    /// The position of each pattern that equals an earlier one, name included, and that of the first.
    fn repeats(&self) -> Vec<[u32; 2]> {
        const BATCH: usize = 32;
        let count = self.texts.len();
        let mut slots = pages::zeroed::<u32>((2 * count).next_power_of_two());
        // A slot holds a position plus one under some bits of its hash, which spare most comparisons.
        let low = slots.len() - 1;
        let hasher = foldhash::fast::RandomState::default();
        let key = |position: usize| (name(&self.names, position), self.texts.get(position));
        let mut repeats = Vec::new();
        let mut hashes = [0; BATCH];
        for first in (0..count).step_by(BATCH) {
            for (position, hash) in (first..count).zip(&mut hashes) {
                *hash = match key(position) {
                    (None, text) => hasher.hash_one(text),
                    named => hasher.hash_one(named),
                };
                prefetch(&slots, *hash as usize & low);
            }
            for (position, hash) in (first..count).zip(hashes) {
                let (mut slot, tag) = (hash as usize & low, (hash >> 32) as u32 & !(low as u32));
                let same = |held: u32| {
                    held & !(low as u32) == tag && key((held as usize & low) - 1) == key(position)
                };
                while slots[slot] != 0 && !same(slots[slot]) {
                    slot = (slot + 1) & low;
                }
                match slots[slot] {
                    0 => slots[slot] = tag | (position as u32 + 1),
                    held => repeats.push([position as u32, (held & low as u32) - 1]),
                }
            }
        }
        repeats
    }
}
