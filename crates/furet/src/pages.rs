//! Memory for tables and buffers. Large tables get huge pages: with small ones, a random access
//! misses the TLB as well as the cache, and filling the table takes a fault every 4 KiB.
#![allow(unsafe_code)]

use bytemuck::Zeroable;

use crate::error::OutOfMemory;

/// Unwinds where a failed allocation would abort, so that a host such as Python can go on.
#[cold]
pub(crate) fn out_of_memory() -> ! {
    std::panic::panic_any(OutOfMemory)
}

/// A table of zeros.
pub(crate) fn zeroed<T: Zeroable>(length: usize) -> Vec<T> {
    let table = bytemuck::try_zeroed_vec(length).unwrap_or_else(|()| out_of_memory());
    prefer_huge(&table);
    table
}

/// Asks for huge pages under the capacity of `table`, if it is large.
#[inline]
pub(crate) fn prefer_huge<T>(table: &Vec<T>) {
    let bytes = table.capacity() * size_of::<T>();
    #[cfg(target_os = "linux")]
    if bytes >= 4 << 20 {
        let lead = table.as_ptr().addr() % 4096;
        let first_page = table.as_ptr().cast::<libc::c_void>().wrapping_byte_sub(lead).cast_mut();
        // SAFETY: the advice changes how pages are backed, never what they hold, and may fail.
        unsafe { libc::madvise(first_page, lead + bytes, libc::MADV_HUGEPAGE) };
    }
    let _ = bytes;
}

/// The first `length` items of a reusable buffer, whatever they hold.
#[inline]
pub(crate) fn at_least<T: Clone + Default>(buffer: &mut Vec<T>, length: usize) -> &mut [T] {
    if buffer.len() < length {
        buffer.resize(length, T::default());
    }
    &mut buffer[..length]
}
