//! Long work without the GIL, which Ctrl-C still stops.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError};
use pyo3::prelude::*;

/// Looking at signals takes the GIL, which a busy thread gives up only after 5 ms.
const PERIOD: Duration = Duration::from_millis(100);

/// Tells work, between two steps, whether it is still wanted.
#[derive(Clone)]
pub enum Watch {
    /// On the caller's thread, with the time of the next look at signals.
    Signals(Instant),
    /// On a [`Worker`], with whether the caller has left.
    Caller(Arc<AtomicBool>),
}

impl Watch {
    pub fn check(&mut self) -> PyResult<()> {
        match self {
            Watch::Signals(next) if Instant::now() >= *next => {
                Python::attach(|py| py.check_signals())?;
                *next = Instant::now() + PERIOD;
                Ok(())
            }
            Watch::Caller(has_left) if has_left.load(Relaxed) => {
                Err(PyKeyboardInterrupt::new_err(()))
            }
            _ => Ok(()),
        }
    }
}

/// The exception for a panic that says that memory ran out. Any other panic goes on.
fn memory_error(panic: Box<dyn Any + Send>) -> PyErr {
    if panic.is::<furet::OutOfMemory>() { PyMemoryError::new_err(()) } else { resume_unwind(panic) }
}

/// A thread that sends results. Dropping it tells the thread to stop, and does not wait.
pub struct Worker<T> {
    /// Never locked: it only lets a Python object hold the worker.
    results: Mutex<Receiver<T>>,
    thread: Option<JoinHandle<()>>,
    has_left: Arc<AtomicBool>,
}

impl<T: Send + 'static> Worker<T> {
    /// `work` gets a function that sends a result, and waits while another is unread.
    pub fn start(work: impl FnOnce(Watch, &(dyn Fn(T) + Sync)) + Send + 'static) -> PyResult<Self> {
        let (sender, results) = sync_channel(1);
        let has_left = Arc::new(AtomicBool::new(false));
        let watch = Watch::Caller(Arc::clone(&has_left));
        let thread = thread::Builder::new()
            .spawn(move || work(watch, &move |result| _ = sender.send(result)))?;
        Ok(Worker { results: results.into(), thread: Some(thread), has_left })
    }

    /// The next result, or `None` once the thread has ended.
    pub fn next(&mut self, py: Python<'_>) -> PyResult<Option<T>> {
        loop {
            let results = self.results.get_mut().unwrap_or_else(PoisonError::into_inner);
            match py.detach(move || results.recv_timeout(PERIOD)) {
                Ok(result) => return Ok(Some(result)),
                Err(RecvTimeoutError::Timeout) => py.check_signals()?,
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        match self.thread.take().map(|thread| py.detach(|| thread.join())) {
            Some(Err(panic)) => Err(memory_error(panic)),
            _ => Ok(None),
        }
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        self.has_left.store(true, Relaxed);
    }
}

/// Runs `work` without the GIL. If one of its steps may be long, it gets a thread of its own, which
/// Ctrl-C leaves behind to finish that step: any text that it reads must then be
/// [detached](crate::text::Text::detached).
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    has_long_steps: bool,
    work: impl FnOnce(&mut Watch) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    if !has_long_steps {
        let work = AssertUnwindSafe(|| work(&mut Watch::Signals(Instant::now() + PERIOD)));
        return py.detach(|| catch_unwind(work)).unwrap_or_else(|panic| Err(memory_error(panic)));
    }
    let mut worker = Worker::start(|mut watch, send| send(work(&mut watch)))?;
    let result = worker.next(py)?.expect("a worker sends its result or panics");
    // What the thread borrowed is free again only once it has ended.
    worker.next(py)?;
    result
}

/// Runs `work` without the GIL, on a thread that has ended by the time that this returns. Ctrl-C
/// waits for the current step, so `work` may read buffers in place, from any number of threads.
pub fn run_borrowing<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&mut Watch) -> PyResult<T> + Send,
) -> PyResult<T> {
    let has_left = Arc::new(AtomicBool::new(false));
    let mut watch = Watch::Caller(Arc::clone(&has_left));
    py.detach(|| {
        thread::scope(|scope| {
            // Nothing is sent: the receiver wakes when the thread drops the sender.
            let (sender, ended) = sync_channel::<()>(0);
            let thread = thread::Builder::new().spawn_scoped(scope, move || {
                let _sender = sender;
                work(&mut watch)
            })?;
            let mut signals = Ok(());
            while signals.is_ok() && ended.recv_timeout(PERIOD) == Err(RecvTimeoutError::Timeout) {
                signals = Python::attach(|py| py.check_signals());
            }
            has_left.store(true, Relaxed);
            signals.and(thread.join().unwrap_or_else(|panic| Err(memory_error(panic))))
        })
    })
}
