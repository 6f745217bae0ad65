//! The count of verification work that keeps every filter linear.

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
