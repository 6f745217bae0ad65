//! The candidates that a filter hands to verification.
//!
//! A filter turns vectors into masks, and masks into a list of offsets, with few branches on what it
//! finds. The list holds one batch, and its memory is reused from one to the next.

/// Filters work on at most this many starts at a time, so that their candidates stay in cache.
pub(crate) const BATCH: usize = 4096;
/// Room for the writes that [`Writer`] makes before it knows that they count.
const SLACK: usize = 320;

/// Offsets from the start of a batch, in order.
#[derive(Default)]
pub(crate) struct Positions {
    slots: Vec<u32>,
    len: usize,
}

impl Positions {
    /// Empties the list and gives the means to fill it.
    #[inline(always)]
    pub(crate) fn writer(&mut self) -> Writer<'_> {
        if self.slots.is_empty() {
            self.slots = vec![0; BATCH + SLACK];
        }
        Writer { slots: &mut self.slots, len: 0, total: &mut self.len }
    }

    #[inline]
    pub(crate) fn as_slice(&self) -> &[u32] {
        &self.slots[..self.len]
    }
}

/// Appends without branching on each candidate, which no predictor could learn.
pub(crate) struct Writer<'a> {
    slots: &'a mut [u32],
    pub len: usize,
    total: &'a mut usize,
}

impl Writer<'_> {
    #[inline(always)]
    pub(crate) fn push_if(&mut self, wanted: bool, position: usize) {
        self.slots[self.len] = position as u32;
        self.len += usize::from(wanted);
    }

    /// Appends `base` plus each set bit; up to `USUAL` of them cost no branch.
    #[inline(always)]
    pub(crate) fn push_mask<const USUAL: usize>(&mut self, base: usize, mut mask: u64) {
        let mut at = self.len;
        self.len += mask.count_ones() as usize;
        for slot in &mut self.slots[at..at + USUAL] {
            *slot = base as u32 + mask.trailing_zeros();
            mask &= mask.wrapping_sub(1);
        }
        at += USUAL;
        while mask != 0 {
            for slot in &mut self.slots[at..at + 6] {
                *slot = base as u32 + mask.trailing_zeros();
                mask &= mask.wrapping_sub(1);
            }
            at += 6;
        }
    }
}

impl Drop for Writer<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.total = self.len;
    }
}
