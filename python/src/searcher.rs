//! `furet.Searcher`.

use std::path::PathBuf;
use std::sync::Arc;

use furet::{Alphabet, Builder};
use furet_io::FileSearch;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList, PyType};

use crate::error::{raise, warn, warn_of_input, warn_of_patterns};
use crate::file::Rows;
use crate::interrupt::{self, Watch};
use crate::options::Given;
use crate::split::Reading;
use crate::text::Text;
use crate::{matches, options, search};

/// A shorter text is searched with the GIL held: getting it back can take longer than the search.
const SHORT_TEXT: usize = 2048;
/// From this many bytes of patterns, or of a line that is one step, a thread costs little more.
const LONG_STEP: usize = 256 << 10;

/// Patterns ready to be searched for. A searcher never changes, so threads may share one.
///
/// `patterns` is one `str` or `bytes`, an iterable of them, a mapping from names to patterns, or
/// the `pathlib.Path` of a list: a pattern on each line, or FASTA, perhaps compressed.
///
/// - `ignore_case`, `ignore_accents`: fold case in any script; let `e` match `é`.
/// - `whole_words`, `whole_lines`: allow no word character just before or after; fill a line.
/// - `regex`, `hex`: patterns are regular expressions; hexadecimal bytes, with `??` for any.
/// - `multiline`: let expressions, and patterns with errors, match across lines.
/// - `group`: report this group of each match of an expression, by its number or its name.
/// - `max_errors`: allow edits that cost this much in all. `hamming` allows substitutions only,
///   and `costs` weighs an insertion, a deletion and a substitution.
/// - `wildcard`: a character that matches any symbol; with `text_wildcards`, in the text too.
/// - `select`: `"all"`, `"leftmost"`, `"each"`, `"places"` or `"best"`. The default is places with
///   edits, leftmost for an exact expression, and otherwise all, overlaps included.
/// - `fragment`: `"shortest"` or `"longest"`, for each end of an expression under `select="all"`.
/// - `alphabet`: `"text"`, `"bytes"`, `"dna"` or `"protein"`. DNA is searched on `strands`:
///   `"both"`, `"plus"` or `"minus"`.
/// - `compact`: take far less memory for a large list, and search more slowly.
///
/// Raises `ValueError` for an empty or malformed pattern, and for options that contradict each other.
#[pyclass(module = "furet", frozen, from_py_object)]
#[derive(Clone)]
pub struct Searcher {
    /// Beside its own, those for the alphabets that files turn out to have.
    pub searchers: Arc<FileSearch>,
    pub alphabet: Alphabet,
    /// Whether it was asked for the minus strand, which its own alphabet lacks. Files may have it.
    lacks_strands: bool,
    /// See [`Given::guess`].
    pub list_guess: Option<Arc<furet_io::Warning>>,
}

impl Searcher {
    fn make(
        py: Python<'_>,
        is_slow: bool,
        make: impl FnOnce() -> Result<furet::Searcher, furet::Error> + Send + 'static,
    ) -> PyResult<Searcher> {
        let own = interrupt::run(py, is_slow, |_| make().map_err(raise))?;
        own.warnings().iter().try_for_each(|warning| warn_of_patterns(py, warning))?;
        Ok(Searcher {
            alphabet: own.to_builder().get_alphabet(),
            searchers: Arc::new(FileSearch::new(own)),
            lacks_strands: false,
            list_guess: None,
        })
    }

    pub fn build(builder: Builder, patterns: &Bound<'_, PyAny>) -> PyResult<Searcher> {
        let py = patterns.py();
        let Given { patterns, size, guess } = options::patterns(patterns, &builder)?;
        let searcher = Searcher::make(py, size >= LONG_STEP, move || builder.build_from(patterns))?;
        Ok(Searcher { list_guess: guess.map(Arc::new), ..searcher })
    }

    #[inline]
    pub fn own(&self) -> &furet::Searcher {
        self.searchers.searcher(self.alphabet).expect("built first")
    }

    /// To be called before each search in its own alphabet.
    #[inline]
    pub fn check_alphabet(&self, py: Python<'_>) -> PyResult<()> {
        if self.lacks_strands {
            warn(py, "strands has no effect on this search without alphabet='dna'".into())?;
        }
        match &self.list_guess {
            Some(guess) if self.alphabet == Alphabet::Text => warn_of_input(py, guess),
            _ => Ok(()),
        }
    }

    /// Whether a search of `text` may have a step too long for Ctrl-C to wait for.
    pub fn has_long_step(&self, text: &[u8]) -> bool {
        self.own().needs_whole_lines()
            && text.chunks_exact(LONG_STEP).any(|stretch| !stretch.contains(&b'\n'))
    }

    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        text: Text,
        search: fn(&furet::Searcher, &[u8], &mut Watch) -> PyResult<T>,
    ) -> PyResult<(T, Text)> {
        let has_long_steps = self.has_long_step(&text);
        let text = if has_long_steps { text.detached() } else { text };
        let searcher = self.clone();
        interrupt::run(py, has_long_steps, move |watch| {
            Ok((search(searcher.own(), &text, watch)?, text))
        })
    }
}

#[pymethods]
impl Searcher {
    #[new]
    #[pyo3(
        signature = (patterns, **options),
        text_signature = "(patterns, *, ignore_case=False, ignore_accents=False, whole_words=False, \
            whole_lines=False, regex=False, hex=False, max_errors=None, hamming=False, costs=None, \
            wildcard=None, text_wildcards=False, select=None, fragment='shortest', alphabet='text', \
            strands='both', compact=False, multiline=False, group=None)"
    )]
    fn new(patterns: &Bound<'_, PyAny>, options: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        let searcher = Searcher::build(options::apply(Builder::default(), options)?, patterns)?;
        let strands = options.map(|options| options.get_item("strands")).transpose()?.flatten();
        let wants_minus = strands.map_or(Ok(false), |strands| strands.ne("plus"))?;
        Ok(Searcher {
            lacks_strands: wants_minus && searcher.alphabet != Alphabet::Dna,
            ..searcher
        })
    }

    /// The matches in `text`, ordered by start, end, id and strand.
    ///
    /// Offsets count the characters of a `str`, and the bytes of anything else.
    #[pyo3(signature = (text, /))]
    fn find<'py>(slf: &Bound<'py, Self>, text: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        slf.get().check_alphabet(slf.py())?;
        let text = Text::of(text)?;
        if text.len() < SHORT_TEXT {
            let (found, mut offsets) = (slf.get().own().find_iter(&text), text.offsets());
            return matches::list(slf, found.map(|found| (found, offsets.span(found.range()))));
        }
        let (found, text) = slf.get().run(slf.py(), text, search::find)?;
        let mut offsets = text.offsets();
        matches::list(slf, found.into_iter().map(|found| (found, offsets.span(found.range()))))
    }

    /// The number of matches in `text`.
    #[pyo3(signature = (text, /))]
    fn count(&self, text: &Bound<'_, PyAny>) -> PyResult<usize> {
        self.check_alphabet(text.py())?;
        match Text::of(text)? {
            short if short.len() < SHORT_TEXT => Ok(self.own().count(&short)),
            long => Ok(self.run(text.py(), long, search::count)?.0),
        }
    }

    /// Whether `text` holds a match. The search stops soon after the first.
    #[pyo3(signature = (text, /))]
    fn is_match(&self, text: &Bound<'_, PyAny>) -> PyResult<bool> {
        self.check_alphabet(text.py())?;
        match Text::of(text)? {
            short if short.len() < SHORT_TEXT => Ok(self.own().is_match(&short)),
            long => Ok(self.run(text.py(), long, search::is_match)?.0),
        }
    }

    /// The rows of a file, found as they are asked for, in bounded memory and on `threads` threads.
    ///
    /// Compression, Unicode encodings, FASTA and FASTQ are recognised. `encoding` names any other
    /// encoding, and `input` overrides the format: `"text"`, `"fasta"` or `"fastq"`. With
    /// `circular`, an occurrence may cross the origin of its record.
    ///
    /// A damaged file raises `OSError` once the rows before the damage have been given.
    #[pyo3(signature = (path, *, encoding=None, input=None, circular=false, archives=false, threads=None))]
    fn find_in_file(
        slf: &Bound<'_, Self>,
        path: PathBuf,
        encoding: Option<&str>,
        input: Option<&str>,
        circular: bool,
        archives: bool,
        threads: Option<i64>,
    ) -> PyResult<Rows> {
        Rows::of_file(
            slf,
            path,
            Reading::new(slf.get(), encoding, input, circular, threads, archives)?,
        )
    }

    /// The matches in each row of a pyarrow, Polars or pandas column, as a `pyarrow.Table`.
    ///
    /// Its columns are `row`, `start`, `end`, `id`, `pattern`, `cost` and `strand`. Offsets count
    /// the characters of strings and the bytes of binaries. Nulls match nothing. It needs pyarrow.
    #[pyo3(signature = (column, *, threads=None))]
    fn find_in_column<'py>(
        slf: &Bound<'py, Self>,
        column: &Bound<'py, PyAny>,
        threads: Option<i64>,
    ) -> PyResult<Bound<'py, PyAny>> {
        slf.py().import("furet._arrow")?.call_method1("find_in_column", (slf, column, threads))
    }

    /// Saves the patterns, the options and the engine, as `furet compile` does.
    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let searcher = self.clone();
        interrupt::run(py, true, move |_| searcher.own().save(path).map_err(raise))
    }

    /// Opens what `save` or `furet compile` wrote, with `options` in place of the saved ones.
    ///
    /// The file is read whole, and is then free to change.
    #[staticmethod]
    #[pyo3(signature = (path, **options))]
    fn load(py: Python<'_>, path: PathBuf, options: Option<&Bound<'_, PyDict>>) -> PyResult<Self> {
        let later = options::apply(Builder::default(), options)?;
        Searcher::make(py, true, move || later.load(path))
    }

    #[classmethod]
    fn _from_bytes(class: &Bound<'_, PyType>, saved: &Bound<'_, PyAny>) -> PyResult<Self> {
        let saved = Text::of(saved)?.detached();
        Searcher::make(class.py(), saved.len() >= LONG_STEP, move || {
            furet::Searcher::from_bytes(&saved)
        })
    }

    fn __reduce__<'py>(slf: &Bound<'py, Self>) -> PyResult<Reduced<'py>> {
        let searcher = slf.get().clone();
        reduce(slf, move || searcher.own().to_bytes())
    }

    /// The number of distinct patterns; ids are below it.
    #[getter]
    fn pattern_count(&self) -> usize {
        self.own().pattern_count()
    }

    /// The places, from 0, that the pattern with this `id` had among the patterns that were given.
    ///
    /// They differ from the id once a repeat has been dropped.
    #[pyo3(signature = (id, /))]
    fn positions(&self, id: usize) -> PyResult<Vec<usize>> {
        match id < self.pattern_count() {
            true => Ok(self.own().patterns().positions(id).collect()),
            false => Err(PyIndexError::new_err(format!("no pattern has the id {id}"))),
        }
    }

    fn __repr__(&self) -> String {
        format!("<furet.Searcher of {} pattern(s): {}>", self.pattern_count(), self.own().plan())
    }
}

pub type Reduced<'py> = (Bound<'py, PyAny>, (Bound<'py, PyBytes>,));

/// Pickles `object` as its saved form, which its class's `_from_bytes` reads.
pub fn reduce<'py>(
    object: &Bound<'py, PyAny>,
    to_bytes: impl FnOnce() -> Result<Vec<u8>, furet::Error> + Send + 'static,
) -> PyResult<Reduced<'py>> {
    let saved = interrupt::run(object.py(), true, |_| to_bytes().map_err(raise))?;
    Ok((object.get_type().getattr("_from_bytes")?, (PyBytes::new(object.py(), &saved),)))
}
