//! An array that was built in memory or lies in a saved file, and is read alike.
#![allow(unsafe_code)]

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use bytemuck::Pod;

use super::bytes::Bytes;

pub(crate) struct Table<T> {
    /// Kept beside the owner, so that a read takes no branch.
    items: *const [T],
    owner: Owner<T>,
}

enum Owner<T> {
    Built(Vec<T>),
    Saved(Arc<Bytes>),
}

// SAFETY: the pointer only ever gives shared access to memory that the owner keeps alive.
unsafe impl<T: Send + Sync> Send for Table<T> {}
// SAFETY: as above.
unsafe impl<T: Sync> Sync for Table<T> {}

impl<T: Pod> Table<T> {
    /// `None` if `range` is outside the file, or is no whole number of aligned items.
    pub(super) fn within(file: &Arc<Bytes>, range: std::ops::Range<usize>) -> Option<Table<T>> {
        let items: &[T] = bytemuck::try_cast_slice(file.get(range)?).ok()?;
        Some(Table { items, owner: Owner::Saved(Arc::clone(file)) })
    }

    /// Changes the items; those of a saved file are copied first.
    #[inline]
    pub(crate) fn edit<R>(&mut self, change: impl FnOnce(&mut Vec<T>) -> R) -> R {
        if let Owner::Saved(_) = self.owner {
            *self = self.to_vec().into();
        }
        let Owner::Built(items) = &mut self.owner else { unreachable!("just copied") };
        // Should `change` unwind, the table is empty rather than dangling.
        self.items = &[];
        let outcome = change(items);
        self.items = items.as_slice();
        outcome
    }
}

impl<T> From<Vec<T>> for Table<T> {
    fn from(items: Vec<T>) -> Table<T> {
        Table { items: items.as_slice(), owner: Owner::Built(items) }
    }
}

impl<T> Default for Table<T> {
    fn default() -> Table<T> {
        Vec::new().into()
    }
}

impl<T: Clone> Clone for Table<T> {
    fn clone(&self) -> Table<T> {
        match &self.owner {
            Owner::Built(items) => items.clone().into(),
            Owner::Saved(file) => {
                Table { items: self.items, owner: Owner::Saved(Arc::clone(file)) }
            }
        }
    }
}

impl<T> Deref for Table<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the items are the owner's, which neither moves them nor changes them but in `edit`.
        unsafe { &*self.items }
    }
}

impl<T> fmt::Debug for Table<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Table of {}", self.len())
    }
}

/// Declares a struct that can be zeroed, saved and loaded as its bytes. Its fields must be plain data, with no padding
/// between or after them, which the compiler checks.
macro_rules! plain_data {
    (
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident {
            $($(#[$field_attribute:meta])* $field_visibility:vis $field:ident: $type:ty,)*
        }
    ) => {
        #[derive(Clone, Copy)]
        #[repr(C)]
        $(#[$attribute])*
        $visibility struct $name {
            $($(#[$field_attribute])* $field_visibility $field: $type,)*
        }

        #[allow(unsafe_code)]
        const _: () = {
            const fn size_of_plain<T: bytemuck::Pod>() -> usize {
                size_of::<T>()
            }
            assert!(size_of::<$name>() == 0 $(+ size_of_plain::<$type>())*);
            // SAFETY: every field is plain data, and they fill the struct.
            unsafe impl bytemuck::Zeroable for $name {}
            // SAFETY: as above.
            unsafe impl bytemuck::Pod for $name {}
        };
    };
}
pub(crate) use plain_data;
