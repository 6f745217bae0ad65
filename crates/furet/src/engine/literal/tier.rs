//! A *tier*: the patterns of a list that have similar lengths, with one filter for them all.
//!
//! Each pattern has a *key*: its bytes in a range that is the same for the whole tier, and that lies
//! inside the shortest. The filter passes every start at which the text has some pattern's key, and
//! few others. The hash of the text's key then picks the bucket in which the start is verified.

use std::ops::Range;

use super::LiteralBuffers;
use super::buckets::{Buckets, Candidate};
use super::budget::{Budget, GaveUp};
use super::bytes::common_prefix;
use super::gram_hash::{LONGEST_GRAM, with_hasher};
use super::gram_set::GramSet;
use super::plan::{self, STRIDES};
use super::shuffles::Shuffles;
use crate::Error;
use crate::engine::Hits;
use crate::patterns::Strings;
use crate::simd::positions::{BATCH, Positions};
use crate::simd::{Level, dispatch};
use crate::store::{Reader, Writer};

/// How a tier finds its candidates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Method {
    /// Fingerprints of this length.
    Shuffles(usize),
    /// Grams of `length` bytes, every `stride` bytes.
    Grams { length: usize, stride: usize },
}

#[derive(Debug)]
enum Filter {
    Shuffles(Box<Shuffles>),
    /// Every start's key is tested.
    Keys(GramSet),
    /// Sampled grams first, from `offset` in the patterns on; then the keys that they point to.
    Sampled {
        grams: GramSet,
        length: usize,
        stride: usize,
        offset: usize,
        keys: GramSet,
    },
}

#[derive(Debug)]
pub(super) struct Tier {
    filter: Filter,
    buckets: Buckets,
    key: Range<usize>,
    shortest: usize,
    count: usize,
}

impl Tier {
    pub(super) fn new(patterns: &Strings, ids: &[u32], shortest: usize, method: Method) -> Tier {
        let texts = || ids.iter().map(|&id| patterns.get(id as usize));
        // The key starts after a prefix that all share, as far as their length allows.
        let key_length = shortest.min(LONGEST_GRAM);
        let mut shared = &patterns.get(ids[0] as usize)[..shortest - key_length];
        for text in texts().take_while(move |_| shortest > key_length) {
            shared = &shared[..common_prefix(shared, text)];
        }
        let key = shared.len()..shared.len() + key_length;
        let hashes: Vec<u32> = with_hasher!(key_length, hasher => texts().map(|text| hasher.hash(text, key.start)).collect());
        let key_set =
            || GramSet::new(ids.len(), |keys| hashes.iter().for_each(|&hash| keys.insert(hash)));
        let filter = match method {
            Method::Shuffles(length) => Filter::Shuffles(Box::new(Shuffles::of_prefixes(
                texts().map(|text| &text[key.start..][..length]).collect(),
            ))),
            Method::Grams { stride: 1, .. } => Filter::Keys(key_set()),
            Method::Grams { length, stride } => {
                let offset = key.end.saturating_sub(length + stride - 1);
                let grams = GramSet::new(ids.len() * stride, |grams| {
                    with_hasher!(length, hasher => for text in texts() {
                        (offset..offset + stride).for_each(|at| grams.insert(hasher.hash(text, at)));
                    })
                });
                Filter::Sampled { grams, length, stride, offset, keys: key_set() }
            }
        };
        Tier {
            filter,
            buckets: Buckets::new(patterns, ids, &hashes),
            key,
            shortest,
            count: ids.len(),
        }
    }

    /// Reports, in order, the occurrences that start in `starts`.
    pub(super) fn scan(
        &self,
        level: Level,
        patterns: &Strings,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut LiteralBuffers,
        hits: &mut Hits,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        const VERIFIED_TOGETHER: usize = 128;
        let end = starts.end.min((text.len() + 1).saturating_sub(self.shortest));
        for base in (starts.start..end).step_by(BATCH) {
            budget.spend(self.filter(level, &text[base..], BATCH.min(end - base), buffers))?;
            let LiteralBuffers { candidates, batch, .. } = buffers;
            for offsets in candidates.as_slice().chunks(VERIFIED_TOGETHER) {
                batch.clear();
                with_hasher!(self.key.len(), hasher => {
                    let starts = offsets.iter().map(|&at| base + at as usize);
                    batch.extend(starts.map(|start| Candidate::new(start, hasher.hash(text, start + self.key.start))));
                });
                self.buckets.verify(patterns.bytes(), text, batch, hits, budget)?;
                if hits.is_full() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Lists the candidates among the first `count` starts of `text`. Gives the work that it did beyond
    /// its first pass.
    fn filter(
        &self,
        level: Level,
        text: &[u8],
        count: usize,
        buffers: &mut LiteralBuffers,
    ) -> usize {
        let keyed = &text[self.key.start..];
        let LiteralBuffers { samples, candidates: out, .. } = buffers;
        match &self.filter {
            Filter::Shuffles(shuffles) => {
                let (groups, out) = buffers.for_shuffles();
                shuffles.probe(level, keyed, count, groups, out);
            }
            Filter::Keys(keys) => probe(level, keys, self.key.len(), keyed, count, 1, out),
            &Filter::Sampled { ref grams, length, stride, offset, ref keys } => {
                // The gram at `stride - 1` stands for the starts from 0 to there.
                probe(level, grams, length, &text[offset + stride - 1..], count, stride, samples);
                if 3 * stride * samples.as_slice().len() > count {
                    probe(level, keys, self.key.len(), keyed, count, 1, out);
                    return count / 3;
                }
                dispatch!(level, _simd => with_hasher!(self.key.len(), hasher => {
                    let mut out = out.writer();
                    for &first in samples.as_slice() {
                        for at in first as usize..count.min(first as usize + stride) {
                            out.push_if(keys.contains(hasher.hash(keyed, at)), at);
                        }
                    }
                }));
                return stride * samples.as_slice().len();
            }
        }
        0
    }

    /// The cost of its filter's first pass, in the units of [`plan`].
    pub(super) fn pass_cost(&self, vector_bytes: usize) -> f64 {
        let (length, stride) = match &self.filter {
            Filter::Shuffles(shuffles) => return shuffles.shape().cost(vector_bytes),
            Filter::Keys(_) => (self.key.len(), 1),
            &Filter::Sampled { length, stride, .. } => (length, stride),
        };
        plan::probe_cost(length, stride, self.count * stride, vector_bytes) / stride as f64
    }

    pub(super) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        let (method, length, stride, offset) = match self.filter {
            Filter::Shuffles(_) => (0, 0, 0, 0),
            Filter::Keys(_) => (1, 0, 0, 0),
            Filter::Sampled { length, stride, offset, .. } => (2, length, stride, offset),
        };
        let Range { start, end } = self.key;
        writer.numbers(
            "tier",
            [method, self.count, self.shortest, start, end, length, stride, offset],
        );
        match &self.filter {
            Filter::Shuffles(shuffles) => shuffles.save(writer),
            Filter::Keys(keys) => keys.save(writer),
            Filter::Sampled { grams, keys, .. } => {
                [grams, keys].iter().for_each(|set| set.save(writer))
            }
        }
        self.buckets.save(writer);
    }

    pub(super) fn load(
        reader: &mut Reader,
        patterns: &Strings,
        longest: usize,
    ) -> Result<Tier, Error> {
        let [method, count, shortest, start, end, length, stride, offset] =
            reader.numbers("tier")?;
        let (key, is_gram) = (start..end, |length| (1..=LONGEST_GRAM).contains(&length));
        reader.require("tier", is_gram(key.len()) && key.end <= shortest && shortest <= longest)?;
        reader.require("tier", count <= patterns.len())?;
        let fits = || offset < shortest && offset + length + stride - 1 <= shortest;
        let filter = match method {
            0 => Filter::Shuffles(Box::new(Shuffles::load(reader, key.len())?)),
            1 => Filter::Keys(GramSet::load(reader)?),
            2 if is_gram(length) && STRIDES.contains(&stride) && fits() => {
                let (grams, keys) = (GramSet::load(reader)?, GramSet::load(reader)?);
                Filter::Sampled { grams, length, stride, offset, keys }
            }
            _ => return Err(reader.inconsistent("tier")),
        };
        let buckets = Buckets::load(reader, patterns, shortest..=longest)?;
        Ok(Tier { filter, buckets, key, shortest, count })
    }

    pub(super) fn describe(&self) -> String {
        let how = match &self.filter {
            Filter::Shuffles(_) => "shuffle-filter".into(),
            Filter::Keys(_) => format!("gram-filter ({} bytes at every start)", self.key.len()),
            Filter::Sampled { length, stride, .. } => {
                format!("gram-filter ({length} bytes every {stride})")
            }
        };
        format!("{how} for {} of {}+ bytes", crate::patterns::counted(self.count), self.shortest)
    }
}

fn probe(
    level: Level,
    set: &GramSet,
    length: usize,
    text: &[u8],
    count: usize,
    stride: usize,
    out: &mut Positions,
) {
    with_hasher!(length, hasher => dispatch!(level, simd => set.probe(simd, hasher, text, count, stride, &mut out.writer())));
}
