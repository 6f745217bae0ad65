//! Occurrences as Python objects.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

use furet::Strand;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString, PyTuple};

use crate::searcher::Searcher;

const FIELDS: [&str; 11] = [
    "start", "end", "id", "pattern", "cost", "strand", "path", "line", "column", "record", "match",
];
/// Those of a `Match`; a `Row` has them all.
const MATCH_FIELDS: usize = 6;

/// `bytes` as text, with `\xNN` for what is not UTF-8.
#[inline]
pub fn readable(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        _ = write!(text, "{}", chunk.invalid().escape_ascii());
    }
    text.into()
}

pub fn sign(strand: Strand) -> &'static str {
    if strand == Strand::Minus { "-" } else { "+" }
}

/// One occurrence of one pattern: `text[match.start:match.end]`.
#[pyclass(module = "furet", frozen, subclass)]
pub struct Match {
    /// Where it starts, from 0.
    #[pyo3(get)]
    start: usize,
    /// Just past its end.
    #[pyo3(get)]
    end: usize,
    /// The pattern's index, from 0. A repeated pattern counts once: see `Searcher.positions`.
    #[pyo3(get)]
    id: u32,
    /// The cost of its edits; 0 when exact.
    #[pyo3(get)]
    cost: u32,
    strand: Strand,
    /// The searcher, which spares making a string that may never be read; or else that string.
    label: Py<PyAny>,
}

impl Match {
    #[inline]
    pub fn new(searcher: &Bound<'_, Searcher>, found: furet::Match, span: Range<usize>) -> Match {
        Match {
            start: span.start,
            end: span.end,
            id: found.id() as u32,
            cost: found.cost(),
            strand: found.strand(),
            label: searcher.clone().into_any().unbind(),
        }
    }
}

/// The list of matches, each with its span as Python counts it.
#[inline]
pub fn list<'py>(
    searcher: &Bound<'py, Searcher>,
    matches: impl Iterator<Item = (furet::Match, Range<usize>)>,
) -> PyResult<Bound<'py, PyList>> {
    let list = PyList::empty(searcher.py());
    for (index, (found, span)) in matches.enumerate() {
        list.append(Match::new(searcher, found, span))?;
        if index % 4096 == 4095 {
            searcher.py().check_signals()?;
        }
    }
    Ok(list)
}

fn values<'py>(of: &Bound<'py, Match>) -> PyResult<Bound<'py, PyTuple>> {
    let count = if of.is_instance_of::<Row>() { FIELDS.len() } else { MATCH_FIELDS };
    let values: PyResult<Vec<_>> = FIELDS[..count].iter().map(|name| of.getattr(name)).collect();
    PyTuple::new(of.py(), values?)
}

#[pymethods]
impl Match {
    /// The pattern's name, or else its text. A byte that is not UTF-8 is written `\xNN`.
    #[getter]
    fn pattern<'py>(&self, py: Python<'py>) -> Bound<'py, PyAny> {
        let label = self.label.bind(py);
        let Ok(searcher) = label.cast::<Searcher>() else { return label.clone() };
        PyString::new(py, &readable(&searcher.get().own().pattern(self.id as usize))).into_any()
    }

    /// `"+"`, or `"-"` on the reverse complement of DNA.
    #[getter]
    fn strand(&self) -> &'static str {
        sign(self.strand)
    }

    fn __eq__(slf: &Bound<'_, Self>, other: &Bound<'_, Self>) -> PyResult<bool> {
        values(slf)?.eq(values(other)?)
    }

    fn __hash__(slf: &Bound<'_, Self>) -> PyResult<isize> {
        values(slf)?.hash()
    }

    fn __repr__(slf: &Bound<'_, Self>) -> PyResult<String> {
        let mut shown = Vec::new();
        for (name, value) in FIELDS.iter().zip(values(slf)?) {
            shown.push(format!("{name}={}", value.repr()?));
        }
        Ok(format!("{}({})", slf.get_type().name()?, shown.join(", ")))
    }

    fn __reduce__<'py>(
        slf: &Bound<'py, Self>,
    ) -> PyResult<(Bound<'py, PyAny>, (Bound<'py, PyTuple>,))> {
        Ok((slf.py().import("furet._furet")?.getattr("_restore")?, (values(slf)?,)))
    }
}

/// An occurrence in a file.
///
/// `start` and `end` count the bytes of the file after decompression, or the residues of a record.
#[pyclass(module = "furet", frozen, extends = Match)]
pub struct Row {
    /// Its file, as it was named.
    #[pyo3(get)]
    pub path: Py<PyString>,
    /// Its line, from 1; `None` in sequences and in bytes.
    #[pyo3(get)]
    pub line: Option<usize>,
    /// Its column in characters, from 1; `None` in sequences and in bytes.
    #[pyo3(get)]
    pub column: Option<usize>,
    /// The identifier of its sequence; `None` outside FASTA and FASTQ.
    #[pyo3(get)]
    pub record: Option<Py<PyString>>,
    /// Its text. A byte that is not UTF-8 is written `\xNN`.
    #[pyo3(get, name = "match")]
    pub text: Py<PyString>,
}

impl Row {
    pub fn over(self, py: Python<'_>, found: Match) -> PyResult<Bound<'_, PyAny>> {
        Ok(Bound::new(py, PyClassInitializer::from(found).add_subclass(self))?.into_any())
    }
}

/// Unpickles a match or a row.
#[pyfunction]
pub fn _restore<'py>(values: &Bound<'py, PyTuple>) -> PyResult<Bound<'py, PyAny>> {
    let (start, end, id, label, cost, strand): (_, _, _, Py<PyString>, _, char) =
        values.get_slice(0, MATCH_FIELDS).extract()?;
    let strand = if strand == '-' { Strand::Minus } else { Strand::Plus };
    let found = Match { start, end, id, cost, strand, label: label.into_any() };
    if values.len() == MATCH_FIELDS {
        return Ok(Bound::new(values.py(), found)?.into_any());
    }
    let (path, line, column, record, text) =
        values.get_slice(MATCH_FIELDS, FIELDS.len()).extract()?;
    Row { path, line, column, record, text }.over(values.py(), found)
}
