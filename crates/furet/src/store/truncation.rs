//! Survives the truncation of a mapped file, which Unix reports by a `SIGBUS` at the next read.
//!
//! The first [`Guard`] installs a handler. If the faulting address is in a guarded map, the handler
//! replaces that map by zeros and sets the guard's flag, and the read goes on. Any other fault goes
//! to the handler that was there before. A handler may take no lock, so guards are slots in a list
//! that only grows.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Once, OnceLock};

struct Slot {
    is_taken: AtomicBool,
    /// The guarded addresses. The length is 0 while the start is not to be trusted.
    start: AtomicUsize,
    length: AtomicUsize,
    has_fired: AtomicBool,
    next: OnceLock<Box<Slot>>,
}

static SLOTS: Slot = Slot::new();
static PREVIOUS: OnceLock<libc::sigaction> = OnceLock::new();

impl Slot {
    const fn new() -> Slot {
        Slot {
            is_taken: AtomicBool::new(false),
            start: AtomicUsize::new(0),
            length: AtomicUsize::new(0),
            has_fired: AtomicBool::new(false),
            next: OnceLock::new(),
        }
    }
}

/// Watches one map for as long as it lives.
pub(super) struct Guard(&'static Slot);

impl Guard {
    /// `map` is all of a memory map, which must outlive the guard.
    pub(super) fn new(map: &memmap2::Mmap) -> Guard {
        static INSTALLED: Once = Once::new();
        INSTALLED.call_once(install);
        let mut slot = &SLOTS;
        while slot.is_taken.swap(true, SeqCst) {
            slot = slot.next.get_or_init(|| Box::new(Slot::new()));
        }
        slot.has_fired.store(false, SeqCst);
        slot.start.store(map.as_ptr().expose_provenance(), SeqCst);
        slot.length.store(map.len(), SeqCst);
        Guard(slot)
    }

    /// Whether a read has found the file shorter than its map.
    pub(super) fn has_fired(&self) -> bool {
        self.0.has_fired.load(SeqCst)
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.0.length.store(0, SeqCst);
        self.0.is_taken.store(false, SeqCst);
    }
}

fn install() {
    // SAFETY: zeros are a valid `sigaction`, both pointers are to live values, and the handler has
    // the signature that `SA_SIGINFO` calls for.
    unsafe {
        let [mut previous, mut action]: [libc::sigaction; 2] = std::mem::zeroed();
        libc::sigaction(libc::SIGBUS, std::ptr::null(), &raw mut previous);
        PREVIOUS.get_or_init(|| previous);
        action.sa_sigaction = on_bus_error as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        libc::sigaction(libc::SIGBUS, &raw const action, std::ptr::null_mut());
    }
}

extern "C" fn on_bus_error(signal: c_int, info: *mut libc::siginfo_t, context: *mut c_void) {
    // SAFETY: the system passes a valid description of the fault.
    let address = unsafe { (*info).si_addr() }.addr();
    for slot in std::iter::successors(Some(&SLOTS), |slot| slot.next.get().map(Box::as_ref)) {
        let (start, length) = (slot.start.load(SeqCst), slot.length.load(SeqCst));
        if address.wrapping_sub(start) < length && slot.start.load(SeqCst) == start {
            slot.has_fired.store(true, SeqCst);
            let flags = libc::MAP_FIXED | libc::MAP_PRIVATE | libc::MAP_ANON;
            let start = std::ptr::with_exposed_provenance_mut(start);
            // SAFETY: these pages are one map of ours, which is being read and so is alive. They
            // stay readable, and its owner unmaps them as usual.
            if unsafe { libc::mmap(start, length, libc::PROT_READ, flags, -1, 0) } == start {
                return;
            }
        }
    }
    let Some(previous) = PREVIOUS.get() else { return };
    // SAFETY: a handler is called with the signature that its own flags declare. Where there was
    // none, the old action is put back and the signal sent again.
    unsafe {
        match previous.sa_sigaction {
            libc::SIG_DFL | libc::SIG_IGN => {
                libc::sigaction(signal, previous, std::ptr::null_mut());
                libc::raise(signal);
            }
            handler if previous.sa_flags & libc::SA_SIGINFO != 0 => {
                type Handler = extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);
                std::mem::transmute::<usize, Handler>(handler)(signal, info, context);
            }
            handler => std::mem::transmute::<usize, extern "C" fn(c_int)>(handler)(signal),
        }
    }
}
