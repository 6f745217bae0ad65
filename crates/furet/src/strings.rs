//! Many byte strings in one buffer.

use crate::Error;

/// Offsets into the buffer are 32 bits wide, and so are an automaton's states.
const MOST_BYTES: usize = 4_000_000_000;

#[derive(Clone, Debug)]
pub(crate) struct Strings {
    bytes: Vec<u8>,
    /// Where each string starts, then where the last one ends.
    bounds: Vec<u32>,
}

impl Strings {
    pub(crate) fn with_capacity(count: usize) -> Strings {
        let mut bounds = Vec::with_capacity(count + 1);
        bounds.push(0);
        Strings { bytes: Vec::with_capacity(16 * count), bounds }
    }

    #[inline]
    pub(crate) fn push(&mut self, string: &[u8]) -> Result<(), Error> {
        if self.bytes.len() + string.len() > MOST_BYTES {
            return Err(Error::Limit { limit: MOST_BYTES, unit: "bytes" });
        }
        self.bytes.extend_from_slice(string);
        self.bounds.push(self.bytes.len() as u32);
        Ok(())
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub(crate) fn get(&self, rank: usize) -> &[u8] {
        &self.bytes[self.bounds[rank] as usize..self.bounds[rank + 1] as usize]
    }

    /// Where a string starts in [`Strings::bytes`].
    #[inline]
    pub(crate) fn offset(&self, rank: usize) -> u32 {
        self.bounds[rank]
    }

    /// All the strings, end to end.
    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[u8]> + Clone {
        self.bounds.windows(2).map(|bounds| &self.bytes[bounds[0] as usize..bounds[1] as usize])
    }

    pub(crate) fn lengths(&self) -> impl Iterator<Item = usize> {
        self.bounds.windows(2).map(|bounds| (bounds[1] - bounds[0]) as usize)
    }

    /// The same bounds over other bytes, as many.
    pub(crate) fn with_bytes(&self, bytes: Vec<u8>) -> Strings {
        assert_eq!(bytes.len(), self.bytes.len());
        Strings { bytes, bounds: self.bounds.clone() }
    }

    /// Removes the strings of these ranks, which are in order.
    pub(crate) fn remove(&mut self, ranks: &[u32]) {
        let mut removed = ranks.iter().peekable();
        let (mut kept, mut start) = (0, 0);
        for rank in 0..self.len() {
            let end = self.bounds[rank + 1];
            if removed.next_if_eq(&&(rank as u32)).is_none() {
                let to = self.bounds[kept];
                self.bytes.copy_within(start as usize..end as usize, to as usize);
                kept += 1;
                self.bounds[kept] = to + (end - start);
            }
            start = end;
        }
        self.bounds.truncate(kept + 1);
        self.bytes.truncate(self.bounds[kept] as usize);
    }
}
