//! The memory of a search. Each thread keeps one set, so a search allocates nothing once it has grown.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

use super::candidates::CandidateBuffers;
use super::selection::Selector;
use super::window::Window;
use crate::engine::{EngineBuffers, Hits};
use crate::text::fold::Folded;

/// What a scan writes into.
#[derive(Default)]
pub(super) struct ScanBuffers {
    pub hits: Hits,
    pub folded: Folded,
    /// The reverse complement of the folded text.
    pub reversed: Vec<u8>,
    pub engine: EngineBuffers,
    pub candidates: CandidateBuffers,
}

#[derive(Default)]
pub(super) struct Buffers {
    pub scan: ScanBuffers,
    /// The state of a [`WindowStream`](super::WindowStream). It is kept here so that the iterators
    /// over one fit in registers.
    pub window: Window,
    pub selector: Selector,
    pub has_hit: bool,
}

thread_local! {
    static SPARE: Cell<Option<Box<Buffers>>> = const { Cell::new(None) };
}

/// The thread's buffers, or new ones if those are in use. They go back to it when dropped.
pub(super) struct Borrowed(Option<Box<Buffers>>);

impl Borrowed {
    #[inline]
    pub(super) fn take() -> Borrowed {
        Borrowed(Some(SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default()))
    }
}

impl Drop for Borrowed {
    #[inline]
    fn drop(&mut self) {
        keep(self.0.take());
    }
}

fn keep(buffers: Option<Box<Buffers>>) {
    // A thread that is ending has nowhere to keep them, and no more use for them.
    let _ = SPARE.try_with(|spare| spare.set(buffers));
}

impl Deref for Borrowed {
    type Target = Buffers;

    #[inline]
    fn deref(&self) -> &Buffers {
        self.0.as_ref().expect("held until dropped")
    }
}

impl DerefMut for Borrowed {
    #[inline]
    fn deref_mut(&mut self) -> &mut Buffers {
        self.0.as_mut().expect("held until dropped")
    }
}
