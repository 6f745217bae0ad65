//! The suffix array, behind a table that sends a key straight to a few of its rows.
//!
//! A suffix's arithmetic code, under the frequencies of the text's bytes, rises with its rank and is
//! spread about evenly. Equal slices of the codes thus make small buckets on any alphabet.

use std::cmp::Ordering;
use std::ops::Range;

use crate::Error;
use crate::engine::succinct::Packed;
use crate::pages;
use crate::simd::prefetch;
use crate::store::{Reader, Table, Writer};
use crate::suffix::sort::Position;

const SUFFIXES_PER_BUCKET: usize = 8;
/// The symbols of a key that choose its buckets: 32 bits of DNA.
const CODED: usize = 16;
/// So many searches advance together, each while the others wait for memory.
const BATCH: usize = 128;

/// By byte, where its slice of 2¹⁶ starts and how wide it is.
struct Model([[u32; 2]; 256]);

impl Model {
    fn new(counts: &[u64]) -> Model {
        let (total, mut start) = (counts.iter().sum::<u64>().max(1), 0);
        Model(std::array::from_fn(|byte| {
            let width = (u128::from(counts[byte]) * 0xFF00).div_ceil(total.into()) as u32;
            start += width;
            [start - width, width]
        }))
    }

    /// The code of `byte` followed by a string whose code is `rest`. It never falls as either rises.
    #[inline(always)]
    fn prepend(&self, byte: u8, rest: u64) -> u64 {
        let [start, width] = self.0[usize::from(byte)].map(u64::from);
        (start << 48) + (rest >> 16) * width
    }
}

#[inline(always)]
fn bucket(code: u64, length: usize) -> usize {
    ((u128::from(code) * Sorted::bucket_count(length) as u128) >> 64) as usize
}

pub(super) struct Sorted {
    pub keys: Table<u8>,
    starts: Packed,
    /// The first row of each bucket, then the number of rows.
    buckets: Packed,
    model: Box<Model>,
}

/// A binary search. The first to meet its key forks, into one for each end of the key's rows.
#[derive(Clone, Copy)]
struct Search {
    low: usize,
    high: usize,
    /// Where the suffix of the middle row starts.
    start: usize,
    slot: u32,
    /// How a suffix that starts with the key is taken to compare with it.
    tie: Ordering,
}

impl Sorted {
    fn bucket_count(length: usize) -> usize {
        length / SUFFIXES_PER_BUCKET + 1
    }

    /// `starts` is the suffix array of `keys`, whose bytes have these `counts`.
    pub(super) fn new<P: Position>(keys: Vec<u8>, starts: Packed, counts: &[u64]) -> Sorted {
        let model = Box::new(Model::new(counts));
        Sorted {
            buckets: Self::count_buckets::<P>(&keys, &model),
            keys: keys.into(),
            starts,
            model,
        }
    }

    pub(super) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.table("keys", &self.keys);
        self.starts.save(writer);
        self.buckets.save(writer);
    }

    pub(super) fn load(
        reader: &mut Reader,
        length: usize,
        counts: &[u64],
    ) -> Result<Sorted, Error> {
        let keys = reader.table("keys")?;
        reader.require("keys", keys.len() == length)?;
        Ok(Sorted {
            keys,
            starts: Packed::load_exactly(reader, length)?,
            buckets: Packed::load_exactly(reader, Self::bucket_count(length) + 1)?,
            model: Box::new(Model::new(counts)),
        })
    }

    fn count_buckets<P: Position>(keys: &[u8], model: &Model) -> Packed {
        let mut rows = pages::zeroed::<P>(Self::bucket_count(keys.len()) + 1);
        let (mut code, mut slots) = (0, [0; 256]);
        for chunk in keys.rchunks(slots.len()) {
            for (&byte, slot) in chunk.iter().rev().zip(&mut slots) {
                code = model.prepend(byte, code);
                *slot = bucket(code, keys.len()) + 1;
                prefetch(&rows, *slot);
            }
            for &slot in &slots[..chunk.len()] {
                rows[slot] = P::new(rows[slot].get() + 1);
            }
        }
        for slot in 1..rows.len() {
            rows[slot] = P::new(rows[slot].get() + rows[slot - 1].get());
        }
        Packed::new(rows.iter().map(|row| row.get()))
    }

    /// Sets each of `found` to the rows that start with its key.
    pub(super) fn find(&self, keys: &[&[u8]], found: &mut [Range<usize>]) {
        let (text, mut searches, mut forks) = (&self.keys[..], Vec::new(), Vec::new());
        for (keys, found) in keys.chunks(BATCH).zip(found.chunks_mut(BATCH)) {
            for (key, buckets) in keys.iter().zip(&mut *found) {
                let codes =
                    key[..key.len().min(CODED)].iter().rfold([0, u64::MAX], |codes, &byte| {
                        codes.map(|rest| self.model.prepend(byte, rest))
                    });
                *buckets = bucket(codes[0], text.len())..bucket(codes[1], text.len()) + 1;
                self.buckets.prefetch(buckets.start);
                self.buckets.prefetch(buckets.end + 2);
            }
            for (slot, rows) in (0..).zip(&mut *found) {
                let [low, high] =
                    [rows.start, rows.end].map(|at| self.buckets.get(at).min(text.len()));
                self.starts.prefetch(low.midpoint(high));
                searches.push(Search { low, high, start: 0, slot, tie: Ordering::Equal });
                *rows = low..low;
            }
            searches.retain(|search| search.low < search.high);
            while !searches.is_empty() {
                for search in &mut searches {
                    search.start = self.starts.get(search.low.midpoint(search.high));
                    prefetch(text, search.start);
                    // A comparison loads a whole vector, which may reach into the next line.
                    prefetch(text, search.start + 31);
                }
                let mut kept = 0;
                for turn in 0..searches.len() {
                    let mut search = searches[turn];
                    let (slot, middle) = (search.slot as usize, search.low.midpoint(search.high));
                    let suffix = text.get(search.start..).unwrap_or_default();
                    let order = suffix[..suffix.len().min(keys[slot].len())].cmp(keys[slot]);
                    if order.is_eq() {
                        if search.tie.is_eq() {
                            found[slot] = middle..middle + 1;
                            if middle + 1 < search.high {
                                forks.push(Search {
                                    low: middle + 1,
                                    tie: Ordering::Less,
                                    ..search
                                });
                            }
                            search.tie = Ordering::Greater;
                        }
                        found[slot] =
                            found[slot].start.min(middle)..found[slot].end.max(middle + 1);
                    }
                    (search.low, search.high) = std::hint::select_unpredictable(
                        order.then(search.tie).is_lt(),
                        (middle + 1, search.high),
                        (search.low, middle),
                    );
                    self.starts.prefetch(search.low.midpoint(search.high));
                    searches[kept] = search;
                    kept += usize::from(search.low < search.high);
                }
                searches.truncate(kept);
                searches.append(&mut forks);
            }
        }
    }

    /// Replaces each row by where its suffix starts.
    pub(super) fn locate(&self, rows: &mut [usize]) {
        rows.iter_mut().for_each(|row| *row = self.starts.get(*row));
    }
}
