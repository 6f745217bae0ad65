//! The patterns as given, and as engines want them.

use std::hash::BuildHasher;
use std::sync::Arc;

use crate::Error;
use crate::fold::{Folded, Folding};
use crate::pages;
use crate::simd::prefetch;
use crate::strings::Strings;

/// The longest pattern, in bytes. Each block of text overlaps the next by this much.
pub const LONGEST_PATTERN: usize = 16 << 20;
pub(crate) const MOST_PATTERNS: usize = 100_000_000;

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
        Patterns { texts: Arc::new(self.texts), names: Arc::new(self.names) }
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

#[inline]
fn name(names: &Strings, rank: usize) -> Option<&[u8]> {
    (rank < names.len()).then(|| names.get(rank)).filter(|name| !name.is_empty())
}

/// Distinct patterns, each with its id; cheap to clone.
#[derive(Clone, Debug)]
pub struct Patterns {
    pub(crate) texts: Arc<Strings>,
    names: Arc<Strings>,
}

impl Patterns {
    /// How many there are.
    pub fn count(&self) -> usize {
        self.texts.len()
    }

    /// Whether they are all ASCII.
    pub fn are_ascii(&self) -> bool {
        self.texts.bytes().is_ascii()
    }

    /// A pattern's name, or else its text.
    #[inline]
    pub fn label(&self, id: usize) -> &[u8] {
        name(&self.names, id).unwrap_or_else(|| self.texts.get(id))
    }

    pub(crate) fn error(&self, id: usize, reason: impl Into<String>) -> Error {
        Error::pattern(self.label(id), reason)
    }

    /// The bytes that hexadecimal patterns stand for, and the offsets of those that are `??`.
    pub(crate) fn decode_hex(&self) -> Result<(Strings, Vec<usize>), Error> {
        let (mut decoded, mut gaps) = (Strings::with_capacity(self.count()), Vec::new());
        for (id, text) in self.texts.iter().enumerate() {
            let digits: Vec<u8> =
                text.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect();
            let value = |digit: u8| char::from(digit).to_digit(16);
            let bytes =
                (decoded.bytes().len()..).zip(digits.chunks(2)).map(|(offset, pair)| match *pair {
                    [b'?', b'?'] => {
                        gaps.push(offset);
                        Some(0)
                    }
                    [high, low] => Some((value(high)? * 16 + value(low)?) as u8),
                    _ => None,
                });
            let bytes: Option<Vec<u8>> = bytes.collect();
            decoded
                .push(&bytes.ok_or_else(|| {
                    self.error(id, "is not pairs of hexadecimal digits or of ?")
                })?)?;
        }
        Ok((decoded, gaps))
    }
}

/// `texts`, each folded as a text will be.
pub(crate) fn fold_all(texts: &Strings, folding: &Folding) -> Result<Strings, Error> {
    let mut buffer = Folded::default();
    if texts.bytes().is_ascii() {
        let mut bytes = Vec::with_capacity(texts.bytes().len());
        for chunk in texts.bytes().chunks(1 << 16) {
            bytes.extend_from_slice(folding.apply(chunk, &mut buffer).text);
        }
        return Ok(texts.with_bytes(bytes));
    }
    let mut folded = Strings::with_capacity(texts.len());
    for text in texts.iter() {
        folded.push(folding.apply(text, &mut buffer).text)?;
    }
    Ok(folded)
}
