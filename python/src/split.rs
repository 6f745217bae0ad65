//! How files are read, and what `furet.spark` needs to search one in parts.

use std::io::{self, Read};
use std::sync::{Arc, Mutex, PoisonError};

use furet::Alphabet;
use furet_io::{Contents, Encoding, FileSearch, Format, Input, ReadOptions, Splitting};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyIterator};

use crate::error::{invalid, of_input};
use crate::file::Scan;
use crate::options;
use crate::searcher::Searcher;
use crate::table::{Numbers, Strings, Table};
use crate::text::Text;

const FORMATS: [(&str, Format); 3] =
    [("text", Format::Text), ("fasta", Format::Fasta), ("fastq", Format::Fastq)];

/// A searcher, and how it reads files.
#[pyclass(name = "_Reading", module = "furet._furet", frozen)]
#[derive(Clone)]
pub struct Reading {
    pub searcher: Searcher,
    pub search: FileSearch,
}

/// Where a file may be cut, so that its parts give the rows of the whole.
#[pyclass(name = "_Layout", module = "furet._furet", frozen)]
pub struct Layout(Splitting);

#[pymethods]
impl Layout {
    #[getter]
    fn separator(&self) -> &'static [u8] {
        self.0.separator()
    }

    #[getter]
    fn start(&self) -> usize {
        self.0.start()
    }

    #[getter]
    fn context(&self) -> usize {
        self.0.context()
    }
}

#[pymethods]
impl Reading {
    #[new]
    #[pyo3(signature = (searcher, encoding, input, circular, threads, archives=false))]
    pub fn new(
        searcher: &Searcher,
        encoding: Option<&str>,
        input: Option<&str>,
        circular: bool,
        threads: Option<i64>,
        archives: bool,
    ) -> PyResult<Reading> {
        let is_bytes = searcher.alphabet == Alphabet::Bytes;
        if is_bytes && (encoding.is_some() || input.is_some() || archives) {
            return Err(invalid(
                "bytes are searched as they stand, with no encoding or input format, and not unpacked",
            ));
        }
        let parse = |label: &str| {
            label.parse::<Encoding>().map_err(|why| invalid(format!("{label:?} is {why}")))
        };
        let mut options = ReadOptions::new();
        options.encoding(encoding.map(parse).transpose()?);
        options.format(input.map(|input| options::choose("input", input, &FORMATS)).transpose()?);
        options.threads(options::threads(threads)?).archives(archives);
        if let Some(guess) = &searcher.list_guess {
            options.warn_before_text(furet_io::Warning::clone(guess));
        }
        let mut search = FileSearch::clone(&searcher.searchers);
        search.read_options(&options).circular(circular).line_numbers(!is_bytes);
        Ok(Reading { searcher: searcher.clone(), search })
    }

    /// How many of a file's first bytes `layout` must be given.
    #[getter]
    fn head_length(&self) -> usize {
        Splitting::HEAD
    }

    /// The layout of the file that starts with `head`; `None` if it must be searched whole.
    fn layout(&self, py: Python<'_>, name: &str, head: Vec<u8>) -> PyResult<Option<Layout>> {
        let splitting = py.detach(|| self.search.splitting(name, head));
        Ok(splitting.map_err(|error| of_input(&error))?.map(Layout))
    }

    /// The container format that hides the contents of the file that starts with `head`, if any.
    fn container(&self, py: Python<'_>, name: &str, head: Vec<u8>) -> Option<&'static str> {
        let input = Input::reader(name, io::Cursor::new(head));
        let mut options = ReadOptions::new();
        options.bytes(self.searcher.alphabet == Alphabet::Bytes);
        // A file that cannot be read fails in its own task.
        py.detach(|| Contents::read_start(input, &options, 0)).ok()?.info().container()
    }

    /// The rows in the buffers of `chunks`: a whole file, or a part of one with this `layout`.
    fn tables(
        &self,
        name: &str,
        chunks: Py<PyIterator>,
        layout: Option<&Layout>,
    ) -> PyResult<Tables> {
        let raised = Arc::default();
        let reader = Chunks { chunks, current: None, raised: Arc::clone(&raised) };
        let input = match layout {
            Some(layout) => layout.0.part(name, reader),
            None => Input::reader(name, reader),
        };
        Ok(Tables {
            searcher: self.searcher.clone(),
            scan: Scan::of_input(input, self.clone(), false)?,
            raised,
        })
    }
}

/// Reads the buffers that a Python iterator gives.
struct Chunks {
    chunks: Py<PyIterator>,
    /// The last, and how much of it has been read.
    current: Option<(Text, usize)>,
    raised: Arc<Mutex<Option<PyErr>>>,
}

impl Read for Chunks {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        loop {
            if let Some((chunk, read)) =
                self.current.as_mut().filter(|(chunk, read)| *read < chunk.len())
            {
                return (&chunk[*read..]).read(into).inspect(|count| *read += count);
            }
            let next = Python::try_attach(|py| {
                self.current = None;
                self.chunks
                    .bind(py)
                    .clone()
                    .next()
                    .map(|chunk| Text::of(&chunk?).map(Text::detached))
            });
            match next.ok_or_else(|| io::Error::other("Python is exiting"))? {
                None => return Ok(0),
                Some(Ok(chunk)) => self.current = Some((chunk, 0)),
                Some(Err(error)) => {
                    *self.raised.lock().unwrap_or_else(PoisonError::into_inner) = Some(error);
                    return Err(io::Error::other("reading failed"));
                }
            }
        }
    }
}

/// Gives batches of rows, as their path and the buffers of each column that the input has.
#[pyclass(module = "furet._furet")]
struct Tables {
    searcher: Searcher,
    scan: Scan,
    /// What reading raised, which says more than the search's own error.
    raised: Arc<Mutex<Option<PyErr>>>,
}

#[pymethods]
impl Tables {
    fn __iter__(slf: Bound<'_, Self>) -> Bound<'_, Self> {
        slf
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<(String, Bound<'py, PyDict>)>> {
        let raised = || self.raised.lock().unwrap_or_else(PoisonError::into_inner).take();
        let Some(batch) = self.scan.next(py).map_err(|error| raised().unwrap_or(error))? else {
            return Ok(None);
        };
        let mut table = Table::default();
        let [mut lines, mut columns_in_line]: [Numbers; 2] = Default::default();
        let [mut records, mut texts]: [Strings; 2] = Default::default();
        for row in batch.rows {
            table.push(self.searcher.own(), row.found, row.span.start, row.span.end);
            lines.push(row.line);
            columns_in_line.push(row.column);
            records.push(&batch.strings[row.record]);
            texts.push(&batch.strings[row.text]);
        }
        let columns = PyDict::new(py);
        table.add_to(&columns)?;
        columns.set_item("match", texts.buffers(py))?;
        if batch.has_lines {
            columns.set_item("line", lines.buffers(py))?;
            columns.set_item("column", columns_in_line.buffers(py))?;
        }
        if batch.has_records {
            columns.set_item("record", records.buffers(py))?;
        }
        Ok(Some((batch.path.to_string_lossy().into_owned(), columns)))
    }
}
