//! Patterns being gathered, and rid of their repeats.

use std::hash::BuildHasher;
use std::sync::Arc;

use super::{LONGEST_PATTERN, MOST_PATTERNS, Patterns, Texts, name};
use crate::patterns::strings::Strings;
use crate::simd::prefetch;
use crate::{Error, pages};

/// Patterns being gathered for a searcher.
#[derive(Clone, Debug)]
pub struct PatternList {
    texts: Strings,
    /// Stops at the last pattern that has a name; an empty name is none.
    names: Strings,
}

impl Default for PatternList {
    fn default() -> Self {
        PatternList::with_capacity(0)
    }
}

impl PatternList {
    pub(crate) fn with_capacity(count: usize) -> Self {
        let texts = Strings::with_capacity(count.min(MOST_PATTERNS));
        PatternList { texts, names: Strings::with_capacity(0) }
    }

    /// Adds a pattern; an empty `name` is none.
    #[inline]
    pub fn push(&mut self, name: &[u8], text: &[u8]) -> Result<(), Error> {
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
    pub fn finish(mut self) -> Patterns {
        let repeats = if self.texts.len() > 1 { self.repeats() } else { Vec::new() };
        if !repeats.is_empty() {
            self.texts.remove(&repeats);
            self.names.remove(&repeats);
        }
        Patterns::new(Texts::Plain(Arc::new(self.texts)), Arc::new(self.names))
    }

    /// The ranks of the patterns that an earlier one equals, name included.
    fn repeats(&self) -> Vec<u32> {
        const BATCH: usize = 32;
        let count = self.texts.len();
        let mut slots = pages::zeroed::<u32>((2 * count).next_power_of_two());
        // A slot holds a rank plus one under some bits of its hash, which spare most comparisons.
        let low = slots.len() - 1;
        let hasher = foldhash::fast::RandomState::default();
        let key = |rank: usize| (name(&self.names, rank), self.texts.get(rank));
        let mut repeats = Vec::new();
        let mut hashes = [0; BATCH];
        for first in (0..count).step_by(BATCH) {
            for (rank, hash) in (first..count).zip(&mut hashes) {
                *hash = match key(rank) {
                    (None, text) => hasher.hash_one(text),
                    named => hasher.hash_one(named),
                };
                prefetch(&slots, *hash as usize & low);
            }
            for (rank, hash) in (first..count).zip(hashes) {
                let (mut slot, tag) = (hash as usize & low, (hash >> 32) as u32 & !(low as u32));
                let same = |held: u32| {
                    held & !(low as u32) == tag && key((held as usize & low) - 1) == key(rank)
                };
                while slots[slot] != 0 && !same(slots[slot]) {
                    slot = (slot + 1) & low;
                }
                match slots[slot] {
                    0 => slots[slot] = tag | (rank as u32 + 1),
                    _ => repeats.push(rank as u32),
                }
            }
        }
        repeats
    }
}
