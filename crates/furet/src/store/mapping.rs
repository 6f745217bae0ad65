//! A saved file that is used in place, through a memory map.
//!
//! Nothing can stop another process from writing into a mapped file, which is why mapping is
//! `unsafe`. What can be done is to notice: the file's stamp and header are compared on request, and
//! on Unix a read past the end of a truncated file gives zeros and sets a flag, where it would end
//! the process with `SIGBUS`.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;

use memmap2::{Mmap, MmapOptions};

use super::Header;
use super::bytes::Stamp;
#[cfg(unix)]
use super::truncation::Guard;

pub(crate) struct Mapping {
    /// It must be dropped before the map, whose addresses may then be reused.
    #[cfg(unix)]
    guard: Guard,
    map: Mmap,
    file: File,
    /// As they were when it was mapped. The header's checksum covers those of all the sections.
    stamp: Stamp,
    header: Vec<u8>,
}

impl Mapping {
    /// `is_read_whole` spares a page fault for each few pages.
    ///
    /// # Safety
    /// Nothing may write into the file while the mapping lives.
    pub(super) unsafe fn new(file: File, is_read_whole: bool) -> io::Result<Mapping> {
        let (stamp, mut options) = (Stamp::of(&file.metadata()?), MmapOptions::new());
        if is_read_whole {
            options.populate();
        }
        // SAFETY: the caller's promise is the one that a map needs.
        let map = unsafe { options.map(&file) }?;
        #[cfg(unix)]
        let guard = Guard::new(&map);
        let header = map[..map.len().min(size_of::<Header>())].to_vec();
        Ok(Mapping {
            #[cfg(unix)]
            guard,
            map,
            file,
            stamp,
            header,
        })
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.map
    }

    pub(super) fn has_changed(&self) -> bool {
        #[cfg(unix)]
        if self.guard.has_fired() {
            return true;
        }
        self.file.metadata().is_ok_and(|now| Stamp::of(&now) != self.stamp)
            || !std::hint::black_box(self.bytes()).starts_with(&self.header)
    }

    /// Asks that what is not in memory yet be read into huge pages.
    pub(super) fn prefer_huge(&self) {
        #[cfg(target_os = "linux")]
        let _ = self.map.advise(memmap2::Advice::HugePage);
    }
}
