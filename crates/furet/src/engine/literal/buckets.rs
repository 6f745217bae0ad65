//! Verification: from a candidate start to the patterns that are really there.
//!
//! Patterns are grouped by the hash of their key. A small bucket is read through; a large one is
//! sorted and bisected, so that patterns with a common prefix cost a logarithm.

use std::cmp::Ordering;
use std::hint::select_unpredictable;
use std::ops::RangeInclusive;

use super::budget::{Budget, GaveUp};
use super::bytes::{common_prefix, equal, load32};
use crate::engine::Hits;
use crate::patterns::Strings;
use crate::simd::prefetch;
use crate::store::{Reader, Table, Writer, plain_data};
use crate::{Error, pages};

const LARGEST_UNSORTED: usize = 12;
const NO_PREFIX: u32 = u32::MAX;
/// Patterns in a list of more bytes than this are likely out of cache.
const CACHED_BYTES: usize = 256 << 10;

plain_data! {
    #[derive(Debug)]
    struct Entry {
        offset: u32,
        length: u32,
        id: u32,
        /// In a small bucket, the pattern's last bytes. In a sorted one, the index there of the nearest
        /// entry before it that is a prefix of it.
        hint: u32,
    }
}

impl Entry {
    #[inline(always)]
    fn text<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        &bytes[self.offset as usize..][..self.length as usize]
    }

    /// Whether the text has this entry's hint where a match from `start` would end.
    #[inline(always)]
    fn may_start(&self, text: &[u8], start: usize) -> bool {
        let bytes = self.length.min(4);
        let word = load32(text, text.len().min(start + (self.length - bytes) as usize));
        (u64::from(word ^ self.hint) << (32 - 8 * bytes)) as u32 == 0
    }
}

/// A start that passed a filter.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    start: usize,
    /// First the hash of its key, then the bounds of its bucket.
    bucket: [u32; 2],
}

impl Candidate {
    #[inline(always)]
    pub(super) fn new(start: usize, hash: u32) -> Candidate {
        Candidate { start, bucket: [hash, 0] }
    }
}

#[inline(always)]
fn last_bytes(string: &[u8]) -> u32 {
    load32(string, string.len().saturating_sub(4))
}

#[derive(Debug)]
pub(super) struct Buckets {
    /// Where each bucket starts in `entries`, then where the last one ends.
    bounds: Table<u32>,
    entries: Table<Entry>,
    shift: u32,
}

impl Buckets {
    /// `hashes` are those of the keys of the patterns `ids`.
    pub(super) fn new(patterns: &Strings, ids: &[u32], hashes: &[u32]) -> Buckets {
        const AHEAD: usize = 16;
        let count = if ids.len() < 2048 { 4 * ids.len() } else { ids.len() }.next_power_of_two();
        let shift = 32 - count.ilog2();
        let bucket = |hash: u32| (hash >> shift) as usize;
        let mut bounds = pages::zeroed::<u32>(count + 1);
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
        let mut entries = pages::zeroed::<Entry>(ids.len() + 2);
        for (index, (&id, &hash)) in ids.iter().zip(hashes).enumerate().rev() {
            prefetch(&bounds, bucket(hashes[index.saturating_sub(2 * AHEAD)]));
            prefetch(&entries, bounds[bucket(hashes[index.saturating_sub(AHEAD)])] as usize);
            let text = patterns.get(id as usize);
            let (offset, length) = (patterns.offset(id as usize), text.len() as u32);
            bounds[bucket(hash)] -= 1;
            entries[bounds[bucket(hash)] as usize] =
                Entry { offset, length, id, hint: last_bytes(text) };
        }
        for bucket in large {
            sort_and_link(&mut entries[bucket], patterns.bytes());
        }
        Buckets { bounds: bounds.into(), entries: entries.into(), shift }
    }

    pub(super) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.table("buckets", &self.bounds);
        writer.table("entries", &self.entries);
    }

    /// Those of some of `patterns`, whose lengths are among `lengths`.
    pub(super) fn load(
        reader: &mut Reader,
        patterns: &Strings,
        lengths: RangeInclusive<usize>,
    ) -> Result<Buckets, Error> {
        let (bounds, entries): (Table<u32>, Table<Entry>) =
            (reader.table("buckets")?, reader.table("entries")?);
        let count = bounds.len().saturating_sub(1);
        let is_sound = count.is_power_of_two()
            && (4..1 << 32).contains(&count)
            && bounds.is_sorted()
            && bounds[count] as usize + 2 == entries.len();
        reader.require("buckets", is_sound)?;
        let (bytes, ids) = (patterns.bytes().len(), patterns.len());
        let (used, spare) = entries.split_at(entries.len() - 2);
        let are_inside = used.iter().fold(true, |all, &Entry { offset, length, id, .. }| {
            all & lengths.contains(&(length as usize))
                & (offset as usize + length as usize <= bytes)
                & ((id as usize) < ids)
        });
        let mut large =
            bounds.windows(2).filter(|pair| (pair[1] - pair[0]) as usize > LARGEST_UNSORTED);
        let link_back = large.all(|pair| {
            let mut bucket = (0..).zip(&used[pair[0] as usize..pair[1] as usize]);
            bucket.all(|(index, entry)| entry.hint < index || entry.hint == NO_PREFIX)
        });
        reader.require(
            "entries",
            are_inside && link_back && spare.iter().all(|entry| entry.length == 0),
        )?;
        Ok(Buckets { shift: 32 - count.ilog2(), bounds, entries })
    }

    /// Reports the patterns at each candidate, whose `bucket` holds the hash of its key. Each level
    /// of the table is fetched for all of them before the next is read.
    #[inline]
    pub(super) fn verify(
        &self,
        patterns: &[u8],
        text: &[u8],
        candidates: &mut [Candidate],
        hits: &mut Hits,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        budget.spend(Budget::comparison(0) * candidates.len())?;
        for candidate in &mut *candidates {
            let bucket = (candidate.bucket[0] >> self.shift) as usize;
            candidate.bucket = [self.bounds[bucket], self.bounds[bucket + 1]];
            prefetch(&self.entries, candidate.bucket[0] as usize);
        }
        // Most candidates fail on the hints of a bucket of one or two, which takes no branch.
        let mut kept = 0;
        for index in 0..candidates.len() {
            let candidate @ Candidate { start, bucket: [from, to] } = candidates[index];
            let [first, second] =
                self.entries[from as usize..].first_chunk().expect("two spare entries");
            let (first_fits, second_fits) =
                (first.may_start(text, start), second.may_start(text, start));
            candidates[kept] = candidate;
            kept += usize::from(
                (to - from > 2) | ((to > from) & first_fits) | ((to - from == 2) & second_fits),
            );
            if patterns.len() > CACHED_BYTES {
                let entry = select_unpredictable(second_fits, second, first);
                let offset =
                    select_unpredictable(first_fits | second_fits, entry.offset, 0) as usize;
                prefetch(patterns, offset);
                prefetch(patterns, offset + entry.length as usize);
            }
        }
        for &Candidate { start, bucket: [from, to] } in &candidates[..kept] {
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
    for index in 0..bucket.len() {
        let mut prefix = (index as u32).wrapping_sub(1);
        while prefix != NO_PREFIX
            && !bucket[index].text(patterns).starts_with(bucket[prefix as usize].text(patterns))
        {
            prefix = bucket[prefix as usize].hint;
        }
        bucket[index].hint = prefix;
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
        if entry.may_start(text, start)
            && let Some(window) = text.get(start..start + entry.length as usize)
        {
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
        let pattern = bucket[middle].text(patterns);
        let known = pattern.len().min(below).min(above);
        let same = known + common_prefix(&pattern[known..], &rest[known..]);
        work += Budget::comparison(same - known);
        match pattern.get(same).cmp(&rest.get(same)) {
            Ordering::Greater => (high, above) = (middle, same),
            _ => (low, below) = (middle + 1, same),
        }
    }
    let mut index = (low as u32).wrapping_sub(1);
    while let Some(entry) = bucket.get(index as usize) {
        if entry.length as usize <= below {
            hits.push(start, entry.length as usize, entry.id);
        }
        (index, work) = (entry.hint, work + 2);
    }
    work
}
