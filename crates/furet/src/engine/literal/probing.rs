//! A hash table with linear probing, three quarters full. A miss then passes eight or nine slots on
//! average, so each has a byte of its key apart, and a vector compares a run of them at once.

use bytemuck::Zeroable;

use crate::pages;
use crate::simd::{MAX_BYTES, Simd, Vector, prefetch, set_bits};

/// Keys that are looked up together.
pub(super) const BATCH: usize = 64;

#[derive(Debug)]
pub(super) struct Probing<T> {
    /// Zero in a free slot. Runs go on past the last home rather than wrap, and a vector's worth of
    /// free slots follows them.
    tags: Vec<u8>,
    entries: Vec<(u32, T)>,
    homes: u32,
    /// 2⁶⁴ over `homes`, rounded up, which gives a remainder without a division (Lemire, 2019).
    reciprocal: u64,
    count: usize,
}

#[inline(always)]
fn tag(key: u32) -> u8 {
    ((key.wrapping_mul(0x9E37_79B1) >> 24) as u8).max(1)
}

impl<T: Copy + Zeroable> Probing<T> {
    pub(super) fn for_keys(count: usize) -> Probing<T> {
        let homes = u32::try_from((4 * count).div_ceil(3)).unwrap_or(u32::MAX).max(1);
        let reciprocal = (u64::MAX / u64::from(homes)).wrapping_add(1);
        let slots = homes as usize + 4 * MAX_BYTES;
        Probing {
            tags: pages::zeroed(slots),
            entries: pages::zeroed(slots),
            homes,
            reciprocal,
            count: 0,
        }
    }

    pub(super) fn homes(&self) -> usize {
        self.homes as usize
    }

    #[inline(always)]
    pub(super) fn home(&self, key: u32) -> usize {
        ((u128::from(self.reciprocal.wrapping_mul(key.into())) * u128::from(self.homes)) >> 64)
            as usize
    }

    /// Asks for the memory that adding `key` will touch.
    #[inline(always)]
    pub(super) fn prefetch(&self, key: u32) {
        prefetch(&self.tags, self.home(key));
        prefetch(&self.entries, self.home(key));
    }

    /// Among a vector of slots from `from`: those with the tag of `key` before any free one, and
    /// the free ones.
    #[inline(always)]
    fn compare(&self, simd: impl Simd, key: u32, from: usize) -> (u64, u64) {
        let tags = simd.load(&self.tags[from..]);
        let free = tags.zeros::<8>();
        let same = (tags ^ simd.splat::<8>(tag(key).into())).zeros::<8>();
        (same & (free ^ free.wrapping_sub(1)), free)
    }

    /// A bit for each key that may be there, whose entries are then on their way to the cache.
    #[inline(always)]
    pub(super) fn may_hold(&self, simd: impl Simd, keys: &[u32; BATCH]) -> u64 {
        let (mut homes, mut mask) = ([0; BATCH], 0);
        for (home, &key) in homes.iter_mut().zip(keys) {
            *home = self.home(key);
            prefetch(&self.tags, *home);
        }
        for (&home, &key) in homes.iter().zip(keys).rev() {
            let (same, free) = self.compare(simd, key, home);
            mask = mask << 1 | u64::from((same != 0) | (free == 0));
        }
        for index in set_bits(mask) {
            prefetch(&self.entries, homes[index]);
            prefetch(&self.entries, homes[index] + 4);
        }
        mask
    }

    /// The slot of the entry, or else the free one that ends its run.
    #[inline(always)]
    pub(super) fn slot<S: Simd>(
        &self,
        simd: S,
        key: u32,
        is_it: impl Fn(&T) -> bool,
    ) -> Result<usize, usize> {
        let mut from = self.home(key);
        loop {
            let (same, free) = self.compare(simd, key, from);
            for slot in set_bits(same).map(|lane| from + lane) {
                if self.entries[slot].0 == key && is_it(&self.entries[slot].1) {
                    return Ok(slot);
                }
            }
            if free != 0 {
                return Err(from + free.trailing_zeros() as usize);
            }
            from += S::BYTES;
        }
    }

    #[inline(always)]
    pub(super) fn find(&self, simd: impl Simd, key: u32, is_it: impl Fn(&T) -> bool) -> Option<&T> {
        self.slot(simd, key, is_it).ok().map(|slot| &self.entries[slot].1)
    }

    #[inline(always)]
    pub(super) fn find_or_add(
        &mut self,
        simd: impl Simd,
        key: u32,
        is_it: impl Fn(&T) -> bool,
        new: T,
    ) -> &mut T {
        if 4 * (self.count + 1) > 3 * self.homes as usize {
            self.resize(simd, 2 * self.count + 1);
        }
        let slot = self.slot(simd, key, is_it).unwrap_or_else(|free| self.fill(free, key, new));
        &mut self.entries[slot].1
    }

    #[inline(always)]
    fn fill(&mut self, slot: usize, key: u32, entry: T) -> usize {
        (self.tags[slot], self.entries[slot]) = (tag(key), (key, entry));
        self.count += 1;
        if slot + MAX_BYTES >= self.tags.len() {
            self.tags.push(0);
            self.entries.push(Zeroable::zeroed());
        }
        slot
    }

    /// Makes it three quarters full again, after it has grown.
    #[inline(always)]
    pub(super) fn fit(&mut self, simd: impl Simd) {
        if (4 * self.count).div_ceil(3) < self.homes as usize {
            self.resize(simd, self.count);
        }
    }

    #[cold]
    fn resize(&mut self, simd: impl Simd, count: usize) {
        let old = std::mem::replace(self, Probing::for_keys(count));
        simd.run(
            #[inline(always)]
            |simd| {
                for (_, &(key, entry)) in
                    old.tags.iter().zip(&old.entries).filter(|slot| *slot.0 != 0)
                {
                    let (Ok(slot) | Err(slot)) = self.slot(simd, key, |_| false);
                    self.fill(slot, key, entry);
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::{Level, dispatch};

    #[test]
    fn nine_keys_fill_twelve_slots() {
        let mut table = Probing::<()>::for_keys(9);
        for key in [26, 35, 7, 52, 102, 56, 124, 45, 96] {
            dispatch!(Level::detect(), simd => table.find_or_add(simd, key, |_| true, ()));
        }
        let slots: Vec<u32> = table.entries[..12].iter().map(|entry| entry.0).collect();
        assert_eq!(table.homes, 12);
        assert_eq!(slots, [96, 0, 26, 0, 52, 124, 102, 7, 56, 45, 0, 35]);
    }

    #[test]
    fn a_run_may_pass_the_last_slot() {
        for level in Level::available() {
            let mut table = Probing::<u32>::for_keys(0);
            dispatch!(level, simd => {
                for value in 0..1000 {
                    table.find_or_add(simd, 7, |&held| held == value, value);
                }
                table.fit(simd);
                assert!((0..=1000).all(|value| table.find(simd, 7, |&held| held == value).is_some() == (value < 1000)));
            });
        }
    }
}
