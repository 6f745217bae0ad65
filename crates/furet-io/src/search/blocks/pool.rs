//! Buffers that are used again, since fresh memory costs more than filling it.

use std::sync::{Mutex, PoisonError};

/// Spare buffers, shared by a search's threads.
#[derive(Default)]
pub(crate) struct Pool<T>(Mutex<Vec<T>>);

impl<T: Default> Pool<T> {
    /// The buffer given back last, or else a new one.
    pub(crate) fn take(&self) -> T {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).pop().unwrap_or_default()
    }

    /// Keeps `buffer`, unless `most` are spare already.
    pub(crate) fn give_back(&self, buffer: T, most: usize) {
        let mut spare = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if spare.len() < most {
            spare.push(buffer);
        }
    }
}
