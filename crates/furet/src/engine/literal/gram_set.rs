//! A cache-sized Bloom filter of grams, probed across a text.
//!
//! Probing takes three passes over a few hundred grams: vector multiplies, plain table reads, and
//! vector tests. Reads with nothing between them overlap their misses, and beat gather instructions
//! on AMD processors.
#![allow(unsafe_code)]

use super::gram_hash::Hasher;
use crate::simd::positions::Writer;
use crate::simd::{PREFETCH_DISTANCE, Simd, Vector, low_bits, prefetch, set_bits};
use crate::store::{self, Table};
use crate::{Error, pages};

/// Where a hash holds the place of its second bit; that of the first is lowest.
const SECOND_BIT: u32 = 7;
/// The grams of one round of passes.
const ROUND: usize = 256;

/// A hash's top bits pick a word, and ten low ones pick two bits of it.
#[derive(Debug)]
pub(super) struct GramSet {
    /// `1 << (32 - shift)` of them.
    words: Table<u32>,
    shift: u32,
}

pub(super) struct NewGrams<'a> {
    words: &'a mut [u32],
    shift: u32,
}

impl NewGrams<'_> {
    #[inline(always)]
    pub(super) fn insert(&mut self, hash: u32) {
        let top = 1u32 << 31;
        self.words[(hash >> self.shift) as usize] |=
            top.wrapping_shr(hash) | top.wrapping_shr(hash >> SECOND_BIT);
    }
}

/// A value for each gram of a round.
#[repr(align(64))]
struct Lanes([u32; ROUND]);

impl Lanes {
    #[inline(always)]
    fn from(&mut self, lane: usize) -> &mut [u8] {
        bytemuck::cast_slice_mut(&mut self.0[lane..])
    }
}

impl GramSet {
    /// The size of the set for so many grams: roomy while it fits the first cache, then tighter.
    pub(super) fn bytes_for(grams: usize) -> usize {
        let words = (8 * grams).min(4096).max(grams.min(1 << 16)).max(grams * 3 / 8);
        4 * words.next_power_of_two().clamp(256, 1 << 26)
    }

    /// A set with room for so many grams, and those that `fill` inserts.
    #[inline(always)]
    pub(super) fn new(grams: usize, fill: impl FnOnce(&mut NewGrams)) -> GramSet {
        let mut words = pages::zeroed(GramSet::bytes_for(grams) / 4);
        let shift = 32 - words.len().ilog2();
        fill(&mut NewGrams { words: &mut words, shift });
        GramSet { words: words.into(), shift }
    }

    pub(super) fn save<'a>(&'a self, writer: &mut store::Writer<'a>) {
        writer.table("grams", &self.words);
    }

    pub(super) fn load(reader: &mut store::Reader) -> Result<GramSet, Error> {
        let words: Table<u32> = reader.table("grams")?;
        reader.require(
            "grams",
            words.len().is_power_of_two() && (256..=1 << 26).contains(&words.len()),
        )?;
        Ok(GramSet { shift: 32 - words.len().ilog2(), words })
    }

    #[inline(always)]
    fn word(&self, hash: u32) -> u32 {
        // SAFETY: `shift` leaves as many bits as index `words`.
        unsafe { *self.words.get_unchecked((hash >> self.shift) as usize) }
    }

    #[inline(always)]
    pub(super) fn contains(&self, hash: u32) -> bool {
        let word = self.word(hash);
        (word.wrapping_shl(hash) & word.wrapping_shl(hash >> SECOND_BIT)) >> 31 != 0
    }

    /// Replaces each hash by a value whose top bit says if it is in the set.
    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, hashes: &mut Lanes, words: &mut Lanes, count: usize) {
        for (hashes, words) in
            hashes.0.chunks_exact(16).zip(words.0.chunks_exact_mut(16)).take(count.div_ceil(16))
        {
            for (&hash, word) in hashes.iter().zip(words) {
                // SAFETY: the pointer comes from a reference. Being volatile only keeps the
                // compiler from turning this loop into gathers.
                unsafe { std::ptr::write_volatile(word, self.word(hash)) };
            }
        }
        for lane in (0..count.next_multiple_of(16)).step_by(S::BYTES / 4) {
            let (hash, word) = (simd.load(hashes.from(lane)), simd.load(words.from(lane)));
            (word.bit32_to_top(hash) & word.bit32_to_top(hash.shr::<32>(SECOND_BIT)))
                .store(hashes.from(lane));
        }
    }

    /// Lists the offsets below `count`, multiples of `stride`, whose gram in `text` is in the set.
    #[inline(always)]
    pub(super) fn probe<S: Simd, const WORDS: usize>(
        &self,
        simd: S,
        hasher: Hasher<WORDS>,
        text: &[u8],
        count: usize,
        stride: usize,
        out: &mut Writer,
    ) {
        let count = count.min((text.len() + 1).saturating_sub(hasher.length()));
        let (mut hashes, mut words) = (Lanes([0; ROUND]), Lanes([0; ROUND]));
        let lanes = (&mut hashes, &mut words);
        let mut at = match stride {
            1 => self.probe_vectors::<S, WORDS, 1>(simd, hasher, text, count, lanes, out),
            2 => self.probe_vectors::<S, WORDS, 2>(simd, hasher, text, count, lanes, out),
            4 => self.probe_vectors::<S, WORDS, 4>(simd, hasher, text, count, lanes, out),
            8 => self.probe_vectors::<S, WORDS, 8>(simd, hasher, text, count, lanes, out),
            16 => self.probe_vectors::<S, WORDS, 16>(simd, hasher, text, count, lanes, out),
            _ => 0,
        };
        // The widest strides, and the end of the text, are hashed one gram at a time.
        while at < count {
            let grams = (count - at).div_ceil(stride).min(ROUND);
            for (index, hash) in hashes.0[..grams].iter_mut().enumerate() {
                prefetch(text, at + index * stride + PREFETCH_DISTANCE);
                *hash = hasher.hash(text, at + index * stride);
            }
            self.test(simd, &mut hashes, &mut words, grams);
            for first in (0..grams).step_by(64) {
                let mut mask = 0;
                for part in (0..64).step_by(16) {
                    mask |= top_bits(simd, &mut hashes, first + part) << part;
                }
                set_bits(mask & low_bits(grams - first))
                    .for_each(|index| out.push_if(true, at + (first + index) * stride));
            }
            at += grams * stride;
        }
    }

    /// Probes whole stretches, and says where it stopped. Hashes come four bytes apart, 16 from 64
    /// bytes: a narrower stride takes several phases of those, and a wider one weaves the hashes of
    /// several parts of the text together.
    #[inline(always)]
    fn probe_vectors<S: Simd, const WORDS: usize, const STRIDE: usize>(
        &self,
        simd: S,
        hasher: Hasher<WORDS>,
        text: &[u8],
        count: usize,
        (hashes, words): (&mut Lanes, &mut Lanes),
        out: &mut Writer,
    ) -> usize {
        let (phases, woven) = ((4 / STRIDE).max(1), (STRIDE / 4).max(1));
        let (size, per_stretch, reach) = (64 * woven, 16 * phases, 4 + 4 * WORDS);
        let end = count.min(text.len().saturating_sub(reach)) / size * size;
        let owned: [[u32; 16]; 4] = std::array::from_fn(|part| {
            std::array::from_fn(|lane| if lane % woven == part { !0 } else { 0 })
        });
        for first in (0..end).step_by(ROUND * STRIDE) {
            let stretches = (end - first).min(ROUND * STRIDE) / size;
            for index in 0..stretches {
                let stretch = &text[first + size * index..][..size + reach];
                let slots = &mut hashes.from(index * per_stretch)[..4 * per_stretch];
                for part in 0..woven {
                    prefetch(stretch, 64 * part + PREFETCH_DISTANCE);
                }
                for phase in 0..phases {
                    for lane in (0..64).step_by(S::BYTES) {
                        let mut all = simd.splat::<8>(0);
                        for (part, owned) in owned[..woven].iter().enumerate() {
                            let hashes = hasher
                                .hash_lanes(simd, &stretch[phase * STRIDE + 60 * part + lane..]);
                            all = all | (hashes & simd.load(bytemuck::cast_slice(owned)));
                        }
                        all.store(&mut slots[64 * phase + lane..]);
                    }
                }
            }
            self.test(simd, hashes, words, stretches * per_stretch);
            for index in 0..stretches {
                let mut mask = 0;
                for phase in 0..phases {
                    mask |= simd.spread4(top_bits(simd, hashes, index * per_stretch + 16 * phase))
                        << (phase * STRIDE);
                }
                if woven == 1 {
                    out.push_mask::<2>(first + size * index, mask);
                } else if mask != 0 {
                    for part in 0..woven {
                        let sampled = u64::MAX / low_bits(STRIDE);
                        out.push_mask::<1>(
                            first + size * index + 64 * part,
                            mask >> (4 * part) & sampled,
                        );
                    }
                }
            }
        }
        end
    }
}

/// The top bits of 16 lanes.
#[inline(always)]
fn top_bits<S: Simd>(simd: S, lanes: &mut Lanes, first: usize) -> u64 {
    let (bytes, mut mask) = (&lanes.from(first)[..64], 0);
    for part in (0..64).step_by(S::BYTES) {
        mask |= simd.load(&bytes[part..]).signs::<32>() << (part / 4);
    }
    mask
}
