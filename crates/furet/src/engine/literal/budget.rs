//! The count of work that keeps every search linear.
//!
//! A filter is fast on most texts and quadratic on a few, so it counts its work and gives a stretch
//! up to a slower, steadier method once that would have been cheaper.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// After a method gives up, its fallback takes this many more stretches before it tries again.
const STRETCHES_OFF: usize = 15;

/// A filter spent its budget; what it reported for this stretch must be taken back.
#[derive(Debug)]
pub(crate) struct GaveUp;

/// Work that a filter may still do, in units of about a nanosecond.
pub(crate) struct Budget {
    pub left: usize,
}

impl Budget {
    /// The work of one comparison that read `bytes` bytes.
    #[inline(always)]
    pub(crate) fn comparison(bytes: usize) -> usize {
        4 + bytes / 16
    }

    #[inline(always)]
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), GaveUp> {
        self.left = self.left.checked_sub(work).ok_or(GaveUp)?;
        Ok(())
    }
}

/// Decides, stretch by stretch and for all threads, between a method and its fallback.
#[derive(Debug)]
pub(super) struct Handover {
    /// The excess work that the method may still do before building its fallback would have been
    /// cheaper.
    credit: AtomicUsize,
    stretches_off: AtomicUsize,
}

impl Handover {
    /// `build_work` is what it costs to build the fallback.
    pub(super) fn new(build_work: usize) -> Handover {
        Handover { credit: build_work.into(), stretches_off: 0.into() }
    }

    /// Runs `method` on one stretch, unless it has given up lately. `allowance` is what the fallback
    /// would cost there.
    #[inline]
    pub(super) fn attempt(
        &self,
        allowance: usize,
        method: impl FnOnce(&mut Budget) -> Result<(), GaveUp>,
    ) -> Result<(), GaveUp> {
        if self.stretches_off.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)).is_ok() {
            return Err(GaveUp);
        }
        let credit = self.credit.load(Relaxed);
        let mut budget = Budget { left: allowance + credit };
        let outcome = method(&mut budget);
        if outcome.is_err() {
            self.credit.store(0, Relaxed);
            self.stretches_off.store(STRETCHES_OFF, Relaxed);
        } else if budget.left < credit {
            self.credit.fetch_min(budget.left, Relaxed);
        }
        outcome
    }
}
