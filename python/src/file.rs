//! The rows of a file, which a thread finds just ahead of their use.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use furet::Alphabet;
use furet_io::{Events, FileMatch, FileSearch, Flow, Format, Input, InputInfo, Sink, Warning};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::error::{of_input, of_io, warn_of_input};
use crate::interrupt::{Watch, Worker};
use crate::matches::{Match, Row, readable};
use crate::searcher::Searcher;
use crate::split::Reading;

const BATCH_BYTES: usize = 1 << 20;
/// How long rows that someone waits for may be kept back to fill a batch.
const PATIENCE: Duration = Duration::from_millis(20);

pub struct Located {
    pub found: furet::Match,
    pub span: Range<usize>,
    pub line: usize,
    pub column: usize,
    /// In the batch's `strings`.
    pub record: Range<usize>,
    pub text: Range<usize>,
}

#[derive(Default)]
pub struct Batch {
    pub rows: Vec<Located>,
    pub strings: String,
    pub path: PathBuf,
    pub has_lines: bool,
    pub has_records: bool,
}

enum News {
    Rows(Batch),
    Warning(Warning),
    Failure(furet_io::Error),
}

/// Gathers rows into batches for the caller's thread.
pub struct Sender<'a> {
    send: &'a (dyn Fn(News) + Sync),
    watch: Watch,
    batch: Batch,
    /// When rows were last sent, unless only full batches are wanted.
    sent: Option<Instant>,
}

impl Sender<'_> {
    fn flow(&mut self) -> Flow {
        if self.watch.check().is_ok() { Flow::Continue } else { Flow::Stop }
    }

    fn flush(&mut self) {
        if !self.batch.rows.is_empty() {
            let empty = Batch {
                rows: Vec::new(),
                strings: String::new(),
                path: self.batch.path.clone(),
                ..self.batch
            };
            (self.send)(News::Rows(std::mem::replace(&mut self.batch, empty)));
            self.sent = self.sent.map(|_| Instant::now());
        }
    }
}

impl Sink<FileMatch<'_>> for Sender<'_> {
    fn accept(&mut self, found: &FileMatch) -> Flow {
        let Batch { rows, strings, .. } = &mut self.batch;
        let [record, text] = [found.record().unwrap_or_default(), found.text()].map(|bytes| {
            let start = strings.len();
            strings.push_str(&readable(bytes));
            start..strings.len()
        });
        let (line, column) = (found.line().unwrap_or(0), found.column().unwrap_or(0));
        rows.push(Located {
            found: found.as_match(),
            span: found.range(),
            line,
            column,
            record,
            text,
        });
        if size_of_val(&rows[..]) + strings.len() < BATCH_BYTES {
            return Flow::Continue;
        }
        self.flush();
        self.flow()
    }
}

impl Events for Sender<'_> {
    fn begin(&mut self, input: &InputInfo) -> Flow {
        input.path().clone_into(&mut self.batch.path);
        self.batch.has_records = input.format() != Format::Text;
        self.batch.has_lines = !self.batch.has_records && input.alphabet() != Alphabet::Bytes;
        Flow::Continue
    }

    fn warning(&mut self, warning: &Warning) {
        (self.send)(News::Warning(warning.clone()));
    }

    fn progress(&mut self, input: &InputInfo, _: usize) -> Flow {
        // The next block of a pipe may be long in coming.
        if self.sent.is_some_and(|sent| input.size().is_none() || sent.elapsed() >= PATIENCE) {
            self.flush();
        }
        self.flow()
    }

    fn end(&mut self, _: &InputInfo) -> Flow {
        self.flush();
        Flow::Continue
    }

    fn error(&mut self, error: furet_io::Error) -> Flow {
        self.flush();
        (self.send)(News::Failure(error));
        Flow::Stop
    }
}

/// A search under way, and the process whose thread runs it.
pub struct Scan(Worker<News>, u32);

impl Scan {
    /// Runs `find` with `search`. If `is_awaited`, rows come soon rather than in full batches.
    pub fn start(
        search: FileSearch,
        is_awaited: bool,
        find: impl FnOnce(&FileSearch, &mut Sender) -> Result<(), furet_io::Error> + Send + 'static,
    ) -> PyResult<Scan> {
        let worker = Worker::start(move |watch, send| {
            let sent = is_awaited.then(Instant::now);
            let mut sender = Sender { send, watch, batch: Batch::default(), sent };
            if let Err(error) = find(&search, &mut sender) {
                sender.error(error);
            }
        });
        worker.map(|worker| Scan(worker, std::process::id()))
    }

    pub fn of_input(input: Input, reading: Reading, is_awaited: bool) -> PyResult<Scan> {
        Scan::start(reading.search, is_awaited, |search, sender| search.find(input, sender))
    }

    /// The next rows, of which there is at least one.
    pub fn next(&mut self, py: Python<'_>) -> PyResult<Option<Batch>> {
        if self.1 != std::process::id() {
            let advice = "its thread stayed in the parent; start the search in the child";
            return Err(PyRuntimeError::new_err(format!(
                "a search cannot go on after a fork: {advice}"
            )));
        }
        loop {
            match self.0.next(py)? {
                None => return Ok(None),
                Some(News::Rows(batch)) => return Ok(Some(batch)),
                Some(News::Failure(error)) => return Err(of_input(&error)),
                Some(News::Warning(warning)) => warn_of_input(py, &warning)?,
            }
        }
    }
}

/// The iterator of `Searcher.find_in_file`. Dropping it stops the search.
#[pyclass(module = "furet._furet")]
pub struct Rows {
    searcher: Py<Searcher>,
    scan: Scan,
    batch: Batch,
    /// The batch's, made once for all its rows.
    path: Py<PyString>,
    given: usize,
}

impl Rows {
    pub fn new(searcher: &Bound<'_, Searcher>, scan: Scan) -> Rows {
        let path = PyString::new(searcher.py(), "").unbind();
        Rows { searcher: searcher.clone().unbind(), scan, batch: Batch::default(), path, given: 0 }
    }

    pub fn of_file(
        searcher: &Bound<'_, Searcher>,
        path: PathBuf,
        reading: Reading,
    ) -> PyResult<Rows> {
        // A file that cannot be opened is refused by the call. A pipe must be opened only once.
        let check = || match path.metadata()? {
            metadata if metadata.is_dir() => Err(io::Error::from(ErrorKind::IsADirectory)),
            metadata if metadata.is_file() => File::open(&path).map(drop),
            _ => Ok(()),
        };
        searcher.py().detach(check).map_err(|error| of_io(&path, &error))?;
        Ok(Rows::new(searcher, Scan::of_input(Input::file(path), reading, true)?))
    }
}

#[pymethods]
impl Rows {
    fn __iter__(slf: Bound<'_, Self>) -> Bound<'_, Self> {
        slf
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        if self.given == self.batch.rows.len() {
            py.check_signals()?;
            let Some(batch) = self.scan.next(py)? else { return Ok(None) };
            self.path = batch.path.as_os_str().into_pyobject(py)?.unbind();
            (self.batch, self.given) = (batch, 0);
        }
        let (batch, located) = (&self.batch, &self.batch.rows[self.given]);
        self.given += 1;
        let string =
            |range: &Range<usize>| PyString::new(py, &batch.strings[range.clone()]).unbind();
        let row = Row {
            path: self.path.clone_ref(py),
            line: batch.has_lines.then_some(located.line),
            column: batch.has_lines.then_some(located.column),
            record: batch.has_records.then(|| string(&located.record)),
            text: string(&located.text),
        };
        row.over(py, Match::new(self.searcher.bind(py), located.found, located.span.clone()))
            .map(Some)
    }
}
