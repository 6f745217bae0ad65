//! Whole words or lines, looked up in a hash table from the places where they may start.
//!
//! Separators cut a string into *segments*: the first runs up to the first separator, and each other
//! from one separator up to the next. A whole occurrence has the same segments as its pattern. So
//! the table is a trie over segments, with an entry for the hash of each pattern's first segment,
//! first two segments, and so on. A lookup hashes one more segment for as long as an entry says that
//! some pattern goes on.
//!
//! Entries are known by their hash alone. A collision merges two of them and costs only time,
//! because every pattern is compared with the text, and put to the [`Boundary`], before it is
//! reported. The hash has a random seed, so that no list can be made to collide.

use std::hash::BuildHasher;
use std::ops::Range;

use super::WordBuffers;
use super::separators::{Bitmap, Separators};
use crate::engine::Hits;
use crate::engine::literal::budget::{Budget, GaveUp};
use crate::engine::literal::bytes::{equal, load64};
use crate::engine::literal::probing::{BATCH as LOOKUPS, Probing};
use crate::patterns::Strings;
use crate::simd::positions::{BATCH, Positions};
use crate::simd::{Level, Simd, dispatch, low_bits, prefetch, set_bits};
use crate::store::plain_data;
use crate::text::boundary::Boundary;
use crate::text::unicode::next_boundary;

const NO_PATTERN: u32 = u32::MAX;
const SEVERAL: u16 = u16::MAX;
/// The work of looking up one more segment, in units of a [`Budget`].
const SEGMENT_WORK: usize = 10;

plain_data! {
    #[derive(Debug)]
    struct Entry {
        /// The lowest id of the patterns that end here, or `NO_PATTERN`.
        first: u32,
        /// Where that pattern is among the bytes of the list, and its length. That is `SEVERAL` if it
        /// is too long to fit or has company: the patterns are then found through `WordTable::next`.
        offset: u32,
        length: u16,
        /// The [`follower_bit`] of each separator with which a pattern goes on.
        followers: u16,
    }
}

const NEW_ENTRY: Entry = Entry { first: NO_PATTERN, offset: 0, length: 0, followers: 0 };

#[inline(always)]
fn follower_bit(separator: u8) -> u16 {
    1 << ((separator ^ separator >> 4) & 15)
}

#[derive(Debug)]
pub(super) struct WordTable {
    entries: Probing<Entry>,
    /// By id, the next higher id of the same entry, or `NO_PATTERN`.
    next: Vec<u32>,
    /// By byte, whether it is a separator that starts a pattern; `None` if none is.
    leading_separators: Option<Box<[bool; 256]>>,
    separators: Separators,
    boundary: Boundary,
    seeds: [u64; 2],
    longest: usize,
    level: Level,
}

/// The text of one scan. Offsets are counted from `origin`, where the bitmap starts.
struct Window<'a> {
    text: &'a [u8],
    origin: usize,
    bitmap: &'a Bitmap,
    patterns: &'a Strings,
}

impl WordTable {
    pub(super) fn new(patterns: &Strings, boundary: Boundary, level: Level) -> WordTable {
        let random = foldhash::quality::RandomState::default();
        let mut table = WordTable {
            entries: Probing::for_keys(patterns.len()),
            next: vec![NO_PATTERN; patterns.len()],
            leading_separators: None,
            separators: Separators::new(boundary, level),
            boundary,
            seeds: [0u8, 1].map(|index| random.hash_one(index)),
            longest: patterns.lengths().max().unwrap_or(0),
            level,
        };
        let mut bitmap = Bitmap::default();
        // From the last id down, so that each entry lists its patterns in ascending order.
        let mut ids = 0..patterns.len();
        while !ids.is_empty() {
            // Neighbours are marked together, unless a character could form across two of them.
            let mut group = ids.end.saturating_sub(LOOKUPS)..ids.end;
            let starts_inside = |id| matches!(patterns.get(id).first(), Some(0x80..0xC0));
            group.start = group.clone().rfind(|&id| starts_inside(id)).unwrap_or(group.start);
            let bytes = patterns.offset(group.start) as usize..patterns.offset(group.end) as usize;
            table.separators.mark(&patterns.bytes()[bytes], &mut bitmap);
            ids.end = group.start;
            dispatch!(level, simd => table.insert(simd, patterns, group, &bitmap));
        }
        table
    }

    /// Adds the patterns `ids`, whose bytes `bitmap` covers.
    #[inline(always)]
    fn insert(&mut self, simd: impl Simd, patterns: &Strings, ids: Range<usize>, bitmap: &Bitmap) {
        let origin = patterns.offset(ids.start) as usize;
        let bytes = &patterns.bytes()[origin..];
        let span =
            |id| patterns.offset(id) as usize - origin..patterns.offset(id + 1) as usize - origin;
        let mut first_segments = [(0, 0); LOOKUPS];
        for (id, segment) in ids.clone().zip(&mut first_segments) {
            let end = bitmap.next_separator(span(id).start).min(span(id).end);
            *segment = (end, self.hash(self.seeds[0], bytes, span(id).start..end));
            self.entries.prefetch(segment.1 as u32);
        }
        for (id, (mut end, mut hash)) in ids.zip(first_segments).rev() {
            let pattern = span(id);
            if pattern.is_empty() {
                continue;
            }
            if end == pattern.start {
                let leading = self.leading_separators.get_or_insert_with(|| Box::new([false; 256]));
                leading[usize::from(bytes[end])] = true;
            }
            while end < pattern.end {
                let entry = self.entries.find_or_add(simd, hash as u32, |_| true, NEW_ENTRY);
                entry.followers |= follower_bit(bytes[end]);
                let segment = end..bitmap.next_separator(end + 1).min(pattern.end);
                (end, hash) = (segment.end, self.hash(hash, bytes, segment));
            }
            let entry = self.entries.find_or_add(simd, hash as u32, |_| true, NEW_ENTRY);
            let length = u16::try_from(pattern.len()).ok().filter(|_| entry.first == NO_PATTERN);
            (entry.offset, entry.length) = (patterns.offset(id), length.unwrap_or(SEVERAL));
            self.next[id] = std::mem::replace(&mut entry.first, id as u32);
        }
    }

    /// Extends `hash` by one segment of `bytes`. Up to 16 bytes take no branch on their length.
    #[inline(always)]
    fn hash(&self, mut hash: u64, bytes: &[u8], mut segment: Range<usize>) -> u64 {
        const KEPT: [[u8; 16]; 2] = [[0xFF; 16], [0; 16]];
        let mix = |hash: u64, low: u64, high: u64| {
            let product = u128::from(low ^ self.seeds[1]) * u128::from(high ^ hash);
            product as u64 ^ (product >> 64) as u64
        };
        while segment.len() > 16 {
            hash = mix(hash, load64(bytes, segment.start), load64(bytes, segment.start + 8));
            segment.start += 16;
        }
        let mut padded = [0; 16];
        let last = bytes[segment.start..].first_chunk().unwrap_or_else(|| {
            padded[..segment.len()].copy_from_slice(&bytes[segment.clone()]);
            &padded
        });
        let kept = &KEPT.as_flattened()[16 - segment.len()..];
        let [low, high] = [0, 8].map(|at| load64(last, at) & load64(kept, at));
        mix(hash.wrapping_add(segment.len() as u64), low, high)
    }

    /// Reports, in order, the whole occurrences of `patterns` that start in `starts`.
    pub(super) fn scan(
        &self,
        patterns: &Strings,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut WordBuffers,
        hits: &mut Hits,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        // The bitmap covers the character before the first start, and one after the longest end.
        let origin = next_boundary(text, starts.start.saturating_sub(4)).min(starts.start);
        let end = next_boundary(text, text.len().min(starts.end + self.longest + 1));
        self.separators.mark(&text[origin..end], &mut buffers.bitmap);
        let window = Window { text, origin, bitmap: &buffers.bitmap, patterns };
        let starts = starts.start - origin..starts.end - origin;
        dispatch!(self.level, simd => {
            for base in (0..starts.end).step_by(BATCH) {
                let batch = starts.start.max(base)..starts.end.min(base + BATCH);
                self.list_starts(&window, base, batch, &mut buffers.starts);
                for offsets in buffers.starts.as_slice().chunks(LOOKUPS) {
                    self.look_up(simd, &window, base, offsets, hits, budget)?;
                    if hits.is_full() {
                        return Ok(());
                    }
                }
            }
            Ok(())
        })
    }

    /// Lists the places in `batch` at which a pattern may start, as offsets from `base`.
    #[inline(always)]
    fn list_starts(&self, window: &Window, base: usize, batch: Range<usize>, out: &mut Positions) {
        let mut out = out.writer();
        for at in (base..batch.end).step_by(64) {
            let (separators, after_separators) = window.bitmap.block(at / 64);
            let owned = low_bits(batch.end - at) & !low_bits(batch.start.saturating_sub(at));
            let mut starts = after_separators & owned & !separators;
            if let Some(leading) = &self.leading_separators {
                let text = &window.text[window.origin + at..];
                for bit in set_bits(after_separators & owned & separators) {
                    starts |= u64::from(leading[usize::from(text[bit])]) << bit;
                }
            }
            match self.boundary.is_lines() {
                true => out.push_mask::<3>(at - base, starts),
                false => out.push_mask::<14>(at - base, starts),
            }
        }
    }

    /// Looks up several starts. Each level of memory is fetched for all before the next is read.
    #[inline(always)]
    fn look_up(
        &self,
        simd: impl Simd,
        window: &Window,
        base: usize,
        offsets: &[u32],
        hits: &mut Hits,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let bytes = &window.text[window.origin..];
        let (mut ends, mut hashes, mut keys) = ([0; LOOKUPS], [0; LOOKUPS], [0; LOOKUPS]);
        for (index, &offset) in offsets.iter().enumerate().take(LOOKUPS) {
            let start = base + offset as usize;
            ends[index] = window.bitmap.next_separator(start);
            let segment = start..ends[index].min(start + self.longest + 1);
            hashes[index] = self.hash(self.seeds[0], bytes, segment);
            keys[index] = hashes[index] as u32;
        }
        let passed = self.entries.may_hold(simd, &keys) & low_bits(offsets.len());
        let mut entries = [NEW_ENTRY; LOOKUPS];
        for index in set_bits(passed) {
            entries[index] = *self.entries.find(simd, keys[index], |_| true).unwrap_or(&NEW_ENTRY);
            prefetch(window.patterns.bytes(), entries[index].offset as usize);
        }
        for index in set_bits(passed) {
            let start = base + offsets[index] as usize;
            let (mut entry, mut end, mut hash) = (entries[index], ends[index], hashes[index]);
            loop {
                self.report(
                    window,
                    entry,
                    window.origin + start..window.origin + end,
                    hits,
                    budget,
                )?;
                let follower = bytes.get(end).map_or(0, |&byte| follower_bit(byte));
                if entry.followers & follower == 0 || end - start >= self.longest {
                    break;
                }
                let segment = end..window.bitmap.next_separator(end + 1);
                budget.spend(SEGMENT_WORK + segment.len() / 8)?;
                (end, hash) = (segment.end, self.hash(hash, bytes, segment));
                entry = *self.entries.find(simd, hash as u32, |_| true).unwrap_or(&NEW_ENTRY);
            }
        }
        Ok(())
    }

    /// Reports those patterns of `entry` that are the text of `span`, if it is whole.
    #[inline(always)]
    fn report(
        &self,
        window: &Window,
        entry: Entry,
        span: Range<usize>,
        hits: &mut Hits,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        if entry.first == NO_PATTERN || !self.boundary.allows(window.text, span.start, span.end) {
            return Ok(());
        }
        let (found, mut id) = (&window.text[span.clone()], entry.first);
        loop {
            let pattern = match entry.length {
                SEVERAL => window.patterns.get(id as usize),
                length => &window.patterns.bytes()[entry.offset as usize..][..length.into()],
            };
            budget.spend(Budget::comparison(found.len()))?;
            if pattern.len() == found.len() && equal(pattern, found) {
                hits.push(span.start, span.len(), id);
            }
            if entry.length != SEVERAL || self.next[id as usize] == NO_PATTERN {
                return Ok(());
            }
            id = self.next[id as usize];
        }
    }
}
