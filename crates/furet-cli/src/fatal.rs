//! Failures that cannot be returned as errors: memory runs out, or a mapped dictionary is written
//! into. Each ends the command with a message and status 2, where it would crash or go on wrongly.
//!
//! Both may first show as a signal or a panic, on any thread and in the middle of anything. So the
//! handlers allocate nothing and take no lock, and a crash of any other cause stays a crash.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::OnceLock;
use std::time::Duration;

use furet::Dictionary;

/// How often a mapped dictionary is looked at, in case its change has made a search loop.
const PERIOD: Duration = Duration::from_millis(100);

static WATCHED: OnceLock<Dictionary> = OnceLock::new();

thread_local! {
    /// Whether an allocation has failed on this thread. Some callers survive that, and name the cause.
    static IS_SHORT_OF_MEMORY: Cell<bool> = const { Cell::new(false) };
}

/// The system's allocator, which notes its failures.
pub struct Allocator;

#[inline]
fn noted(memory: *mut u8) -> *mut u8 {
    if memory.is_null() {
        IS_SHORT_OF_MEMORY.set(true);
    }
    memory
}

// SAFETY: every call goes straight to the system's allocator, with the caller's own promises.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        noted(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        noted(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        noted(unsafe { System.realloc(memory, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(memory, layout) }
    }
}

/// To be called once, at the start.
pub fn install() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        exit_if_dictionary_changed();
        if IS_SHORT_OF_MEMORY.get() || panic.payload().is::<furet::OutOfMemory>() {
            exit_short_of_memory();
        }
        report(panic);
    }));
    #[cfg(unix)]
    {
        signals::catch(libc::SIGABRT);
        // A write past the limit on file sizes then fails like any other.
        // SAFETY: ignoring a signal runs no code.
        unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
    }
}

/// Maps the dictionary at `path`, and ends the command if its file is ever written into.
pub fn map_dictionary(path: &std::path::Path) -> Result<&'static Dictionary, furet::Error> {
    // SAFETY: no command can promise that a file stays as it is. What a change can do is make this
    // process misread its tables; it then prints nothing more, and ends, by the checks below.
    let dictionary = unsafe { Dictionary::map(path) }?;
    let dictionary = WATCHED.get_or_init(|| dictionary);
    #[cfg(unix)]
    signals::catch(libc::SIGSEGV);
    // Without this thread, the checks before each write still hold.
    let _ = std::thread::Builder::new().stack_size(64 << 10).spawn(|| {
        loop {
            std::thread::sleep(PERIOD);
            exit_if_dictionary_changed();
        }
    });
    Ok(dictionary)
}

/// To be called before results are written, and before the command ends.
pub fn exit_if_dictionary_changed() {
    if let Some(Err(error)) = WATCHED.get().map(Dictionary::check_unchanged) {
        exit_with(&crate::console::message(error));
    }
}

fn exit_short_of_memory() -> ! {
    exit_with(b"furet: out of memory\n")
}

#[cfg(unix)]
fn exit_with(message: &[u8]) -> ! {
    // SAFETY: the bytes are readable, and a signal's handler may make both calls.
    unsafe {
        libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
        libc::_exit(2)
    }
}

#[cfg(not(unix))]
fn exit_with(message: &[u8]) -> ! {
    let _ = std::io::Write::write_all(&mut std::io::stderr(), message);
    std::process::exit(2)
}

#[cfg(unix)]
mod signals {
    use std::ffi::c_int;

    use super::{IS_SHORT_OF_MEMORY, PERIOD, WATCHED, exit_short_of_memory};

    /// Gives this signal a chance to be explained before it takes its default action.
    pub(super) fn catch(signal: c_int) {
        // SAFETY: zeros are a valid `sigaction`, and the handler has the signature of its flags.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            action.sa_sigaction = on_crash as *const () as usize;
            action.sa_flags = libc::SA_ONSTACK;
            libc::sigaction(signal, &raw const action, std::ptr::null_mut());
        }
    }

    extern "C" fn on_crash(signal: c_int) {
        if IS_SHORT_OF_MEMORY.get() {
            exit_short_of_memory();
        }
        // If the dictionary is the cause, the thread that watches it ends the process meanwhile.
        if WATCHED.get().is_some() {
            std::thread::sleep(10 * PERIOD);
        }
        // SAFETY: both calls are allowed in a handler, and the default action runs no code.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}
