//! Verification: from a candidate start to the patterns that are really there.
//!
//! Patterns are grouped by the hash of their key. A small bucket is read through; a large one is
//! sorted and bisected, so that patterns with a common prefix cost a logarithm.

use std::cmp::Ordering;

use super::budget::{Budget, GaveUp};
use super::words::{common_prefix, equal, load32};
use crate::hits::Hits;
use crate::simd::prefetch;
use crate::strings::Strings;

const LARGEST_UNSORTED: usize = 12;
const NO_PREFIX: u32 = u32::MAX;
/// Patterns in a list of more bytes than this are likely out of cache.
const CACHED_BYTES: usize = 256 << 10;

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    offset: u32,
    length: u32,
    id: u32,
    /// In a small bucket, the pattern's last bytes. In a sorted one, the rank there of the nearest
    /// entry before it that is a prefix of it.
    hint: u32,
}

impl Entry {
    #[inline(always)]
    fn text<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        &bytes[self.offset as usize..][..self.length as usize]
    }
}

#[inline(always)]
fn last_bytes(string: &[u8]) -> u32 {
    load32(string, string.len().saturating_sub(4))
}

#[derive(Debug)]
pub(super) struct Buckets {
    /// Where each bucket starts in `entries`, then where the last one ends.
    bounds: Vec<u32>,
    entries: Vec<Entry>,
    shift: u32,
}

impl Buckets {
    /// `hashes` are those of the keys of the patterns `ids`.
    pub(super) fn new(patterns: &Strings, ids: &[u32], hashes: &[u32]) -> Buckets {
        const AHEAD: usize = 16;
        let count = if ids.len() < 2048 { 4 * ids.len() } else { ids.len() }.next_power_of_two();
        let shift = 32 - count.ilog2();
        let bucket = |hash: u32| (hash >> shift) as usize;
        let mut bounds = vec![0u32; count + 1];
        for &hash in hashes {
            bounds[bucket(hash)] += 1;
        }
        let (mut end, mut large) = (0, Vec::new());
        for bound in &mut bounds {
            if *bound as usize > LARGEST_UNSORTED {
                large.push(end as usize..(end + *bound) as usize);
            }
            end += *bound;
            *bound = end;
        }
        let mut entries = vec![Entry::default(); ids.len()];
        for (rank, (&id, &hash)) in ids.iter().zip(hashes).enumerate().rev() {
            prefetch(&bounds, bucket(hashes[rank.saturating_sub(2 * AHEAD)]));
            prefetch(&entries, bounds[bucket(hashes[rank.saturating_sub(AHEAD)])] as usize);
            let text = patterns.get(id as usize);
            let (offset, length) = (patterns.offset(id as usize), text.len() as u32);
            bounds[bucket(hash)] -= 1;
            entries[bounds[bucket(hash)] as usize] =
                Entry { offset, length, id, hint: last_bytes(text) };
        }
        for bucket in large {
            sort_and_link(&mut entries[bucket], patterns.bytes());
        }
        Buckets { bounds, entries, shift }
    }

    /// Reports the patterns at each candidate, `base` plus an offset. `slots` holds the hash of
    /// each one's key. Every level of the table is fetched for all of them before the next is read.
    #[inline]
    pub(super) fn verify(
        &self,
        patterns: &[u8],
        text: &[u8],
        (base, offsets): (usize, &[u32]),
        slots: &mut [[u32; 2]],
        hits: &mut Hits,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        for slot in &mut *slots {
            let bucket = (slot[0] >> self.shift) as usize;
            *slot = [self.bounds[bucket], self.bounds[bucket + 1]];
            prefetch(&self.entries, slot[0] as usize);
        }
        if patterns.len() > CACHED_BYTES {
            for slot in &*slots {
                let entry = &self.entries[(slot[0] as usize).min(self.entries.len() - 1)];
                prefetch(patterns, entry.offset as usize);
                prefetch(patterns, (entry.offset + entry.length) as usize - 1);
            }
        }
        for (&offset, &[from, to]) in offsets.iter().zip(&*slots) {
            let start = base + offset as usize;
            let bucket = &self.entries[from as usize..to as usize];
            let listed = hits.list.len();
            let work = match bucket.len() {
                ..=LARGEST_UNSORTED => read_through(bucket, patterns, text, start, hits),
                _ => bisect(bucket, patterns, text, start, hits),
            };
            if hits.list.len() > listed + 1 {
                hits.list[listed..].sort_unstable();
            }
            budget.spend(work + Budget::comparison(0))?;
            if hits.is_full() {
                break;
            }
        }
        Ok(())
    }
}

fn sort_and_link(bucket: &mut [Entry], patterns: &[u8]) {
    bucket.sort_unstable_by_key(|entry| entry.text(patterns));
    for rank in 0..bucket.len() {
        let mut prefix = (rank as u32).wrapping_sub(1);
        while prefix != NO_PREFIX
            && !bucket[rank].text(patterns).starts_with(bucket[prefix as usize].text(patterns))
        {
            prefix = bucket[prefix as usize].hint;
        }
        bucket[rank].hint = prefix;
    }
}

#[inline(always)]
fn read_through(
    bucket: &[Entry],
    patterns: &[u8],
    text: &[u8],
    start: usize,
    hits: &mut Hits,
) -> usize {
    let mut work = bucket.len();
    for entry in bucket {
        let Some(window) = text.get(start..start + entry.length as usize) else { continue };
        if last_bytes(window) == entry.hint {
            work += Budget::comparison(window.len());
            if equal(window, entry.text(patterns)) {
                hits.push(start, window.len(), entry.id);
            }
        }
    }
    work
}

/// Every prefix of the text is a prefix of the last entry that is not above the text.
fn bisect(bucket: &[Entry], patterns: &[u8], text: &[u8], start: usize, hits: &mut Hits) -> usize {
    let rest = &text[start..];
    let (mut low, mut high) = (0, bucket.len());
    // What the text shares with the entries on either side, it shares with all those between.
    let (mut below, mut above) = (0, 0);
    let mut work = 0;
    while low < high {
        let middle = low.midpoint(high);
        let (pattern, known) = (bucket[middle].text(patterns), usize::min(below, above));
        let same = known + common_prefix(&pattern[known..], &rest[known..]);
        work += Budget::comparison(same - known);
        match pattern.get(same).cmp(&rest.get(same)) {
            Ordering::Greater => (high, above) = (middle, same),
            _ => (low, below) = (middle + 1, same),
        }
    }
    let mut rank = (low as u32).wrapping_sub(1);
    while let Some(entry) = bucket.get(rank as usize) {
        if entry.length as usize <= below {
            hits.push(start, entry.length as usize, entry.id);
        }
        (rank, work) = (entry.hint, work + 2);
    }
    work
}
