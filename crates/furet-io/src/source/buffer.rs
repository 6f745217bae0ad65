//! A byte buffer that the kernel can fill at full speed.
//!
//! On some CPUs the kernel's copy is five times slower when the destination's offset in its page is
//! a few bytes past the source's. [`Buffer::room_to_read`] therefore slides the contents, so that
//! the next byte has the same alignment in memory as in its file.
//!
//! The bytes past the contents stay initialised, so a buffer that is reused is never zeroed again.

use std::collections::TryReserveError;
use std::ops::{Deref, DerefMut};

/// A cache line. Offsets that agree modulo this never differ by a few bytes within a page.
const ALIGNMENT: usize = 64;

/// The contents are `bytes[start..end]`.
#[derive(Debug, Default)]
pub(crate) struct Buffer {
    bytes: Vec<u8>,
    start: usize,
    end: usize,
}

impl Buffer {
    pub(crate) fn capacity(&self) -> usize {
        self.bytes.capacity()
    }

    pub(crate) fn clear(&mut self) {
        (self.start, self.end) = (0, 0);
    }

    /// Drops the first `count` bytes.
    pub(crate) fn discard(&mut self, count: usize) {
        if count > 0 {
            self.bytes.copy_within(self.start + count..self.end, 0);
            (self.start, self.end) = (0, self.len() - count);
        }
    }

    /// Makes sure that `more` bytes can be added without allocating.
    pub(crate) fn try_reserve(&mut self, more: usize) -> Result<(), TryReserveError> {
        let missing = (self.end + more + ALIGNMENT).saturating_sub(self.bytes.len());
        self.bytes.try_reserve(missing).or_else(|_| self.bytes.try_reserve_exact(missing))
    }

    #[inline]
    pub(crate) fn extend_from_slice(&mut self, more: &[u8]) {
        match self.bytes.get_mut(self.end..self.end + more.len()) {
            Some(room) => room.copy_from_slice(more),
            None => {
                self.bytes.truncate(self.end);
                self.bytes.extend_from_slice(more);
            }
        }
        self.end += more.len();
    }

    /// The `count` bytes that follow the contents. [`Buffer::advance`] adds them once written.
    #[inline]
    pub(crate) fn room(&mut self, count: usize) -> &mut [u8] {
        if self.bytes.len() < self.end + count {
            self.bytes.resize(self.end + count, 0);
        }
        &mut self.bytes[self.end..self.end + count]
    }

    /// [`Buffer::room`], aligned for a read from `offset` of a file or a pipe.
    pub(crate) fn room_to_read(&mut self, count: usize, offset: usize) -> &mut [u8] {
        let length = self.len();
        self.room(count + ALIGNMENT);
        let start = offset.wrapping_sub(self.bytes.as_ptr().addr() + length) % ALIGNMENT;
        if start != self.start {
            self.bytes.copy_within(self.start..self.end, start);
            (self.start, self.end) = (start, start + length);
        }
        self.room(count)
    }

    /// Adds the first `count` bytes of the room to the contents.
    #[inline]
    pub(crate) fn advance(&mut self, count: usize) {
        self.end += count;
    }

    pub(crate) fn into_vec(mut self) -> Vec<u8> {
        self.bytes.truncate(self.end);
        self.bytes.drain(..self.start);
        self.bytes
    }
}

impl From<Vec<u8>> for Buffer {
    fn from(bytes: Vec<u8>) -> Buffer {
        Buffer { start: 0, end: bytes.len(), bytes }
    }
}

impl Deref for Buffer {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.bytes[self.start..self.end]
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.bytes[self.start..self.end]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_are_aligned_as_their_offsets_and_keep_the_contents() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut buffer, mut model) = (Buffer::default(), Vec::new());
        for _ in 0..2000 {
            let more: Vec<u8> = (0..random.usize(..300)).map(|_| random.u8(..)).collect();
            if random.bool() {
                buffer.extend_from_slice(&more);
            } else {
                let offset = random.usize(..1 << 40);
                let room = buffer.room_to_read(more.len(), offset);
                assert_eq!(room.as_ptr().addr() % ALIGNMENT, offset % ALIGNMENT);
                room.copy_from_slice(&more);
                buffer.advance(more.len());
            }
            model.extend(more);
            let count = random.usize(..=model.len()) * random.usize(..2);
            buffer.discard(count);
            model.drain(..count);
            assert_eq!(&buffer[..], model);
        }
        assert_eq!(buffer.into_vec(), model);
    }
}
