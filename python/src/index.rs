//! `furet.Index`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use furet::{Alphabet, IndexKind};
use furet_io::{CharOffsets, FileIndex, FileSearch, ReadOptions};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyType};

use crate::error::{invalid, of_input, raise, warn_of_input};
use crate::file::{Rows, Scan};
use crate::options::{self, ALPHABETS, choose};
use crate::searcher::{Reduced, Searcher, reduce};
use crate::text::Text;
use crate::{interrupt, matches};

const KINDS: [(&str, IndexKind); 2] = [("sa", IndexKind::SuffixArray), ("fm", IndexKind::Fm)];
/// Up to this many literals and matches, a query takes less time than Ctrl-C would save.
const FEW: usize = 1000;

enum Held {
    Text(furet::Index),
    /// What `furet index build` saved.
    Files(FileIndex),
}

impl Held {
    fn index(&self) -> &furet::Index {
        match self {
            Held::Text(index) => index,
            Held::Files(files) => files.index(),
        }
    }

    fn searcher<'s>(&self, searchers: &'s FileSearch) -> PyResult<&'s furet::Searcher> {
        searchers.searcher(self.index().alphabet()).map_err(invalid)
    }

    /// The number of matches of a few literals, if a look-up tells it.
    fn quick_count(&self, searchers: &FileSearch) -> Option<usize> {
        let searcher = self.searcher(searchers).ok().filter(|own| own.pattern_count() <= FEW)?;
        self.index().quick_count(searcher)
    }
}

/// A text, ready for searches that cost their patterns and their matches, not its own length.
///
/// `kind` is `"sa"`, the fastest, or `"fm"`, the smallest. `alphabet` is as for `Searcher`.
/// Searches of text can ignore case only if the index is built with `ignore_case`.
#[pyclass(module = "furet", frozen)]
pub struct Index(Arc<Held>);

impl Index {
    fn open(py: Python<'_>, index: furet::Index, path: &Path) -> PyResult<Index> {
        if !FileIndex::holds_files(&index) {
            return Ok(Index(Arc::new(Held::Text(index))));
        }
        let files = FileIndex::new(index, path).map_err(|error| of_input(&error))?;
        if let Some(warning) = py.detach(|| files.changed_inputs().next()) {
            warn_of_input(py, &warning)?;
        }
        Ok(Index(Arc::new(Held::Files(files))))
    }

    fn searcher<'py>(
        &self,
        patterns: &Bound<'py, PyAny>,
        options: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Bound<'py, Searcher>> {
        let searcher = match patterns.cast::<Searcher>() {
            Ok(_) if options.is_some() => {
                return Err(PyTypeError::new_err(
                    "a Searcher has its own options, and takes no more",
                ));
            }
            Ok(searcher) => searcher.clone(),
            Err(_) => {
                let builder = options::apply(self.0.index().searcher(), options)?;
                Bound::new(patterns.py(), Searcher::build(builder, patterns)?)?
            }
        };
        match (searcher.get().alphabet, self.0.index().alphabet()) {
            (asked, held) if asked == held || asked == Alphabet::Text => Ok(searcher),
            (asked, held) => Err(invalid(format!(
                "the index has the alphabet {held:?}, and the search has {asked:?}"
            ))),
        }
    }

    fn rows<'py>(&self, searcher: &Bound<'py, Searcher>) -> PyResult<Bound<'py, PyAny>> {
        let held = Arc::clone(&self.0);
        let is_bytes = held.index().alphabet() == Alphabet::Bytes;
        let mut search = FileSearch::clone(&searcher.get().searchers);
        search.read_options(ReadOptions::new().bytes(is_bytes)).line_numbers(!is_bytes);
        let scan = Scan::start(search, false, move |search, sender| {
            let Held::Files(files) = &*held else { unreachable!("a text has no rows") };
            search.find(files, sender)
        })?;
        Ok(Bound::new(searcher.py(), Rows::new(searcher, scan))?.into_any())
    }
}

#[pymethods]
impl Index {
    #[new]
    #[pyo3(signature = (text, *, kind="sa", alphabet="text", ignore_case=false))]
    fn new(
        text: &Bound<'_, PyAny>,
        kind: &str,
        alphabet: &str,
        ignore_case: bool,
    ) -> PyResult<Index> {
        let (py, text) = (text.py(), Text::of(text)?.detached());
        let alphabet = choose("alphabet", alphabet, &ALPHABETS)?;
        let mut builder = furet::Index::builder();
        builder.kind(choose("kind", kind, &KINDS)?).alphabet(alphabet).ignore_case(ignore_case);
        let index = interrupt::run(py, true, move |_| {
            let built = match text.has_wide_characters() {
                true => CharOffsets::build_index(&builder, alphabet, text.to_vec()),
                false => builder.build(text.to_vec()),
            };
            built.map_err(raise)
        })?;
        Ok(Index(Arc::new(Held::Text(index))))
    }

    /// The matches that `Searcher(patterns, **options)` finds in the text, in the index's alphabet.
    ///
    /// `patterns` may be a `Searcher`. An index of files gives a `Row` for each match.
    #[pyo3(signature = (patterns, **options))]
    fn find<'py>(
        &self,
        patterns: &Bound<'py, PyAny>,
        options: Option<&Bound<'py, PyDict>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (py, searcher) = (patterns.py(), self.searcher(patterns, options)?);
        if matches!(*self.0, Held::Files(_)) {
            return py.get_type::<PyList>().call1((self.rows(&searcher)?,));
        }
        let (held, searchers) = (Arc::clone(&self.0), Arc::clone(&searcher.get().searchers));
        let is_long = held.quick_count(&searchers).is_none_or(|count| count > FEW);
        let found: Vec<_> = interrupt::run(py, is_long, move |_| {
            let (index, threads) = (held.index(), if is_long { 0 } else { 1 });
            let found = index.find_parallel(held.searcher(&searchers)?, threads).map_err(raise)?;
            let mut offsets = CharOffsets::new(index);
            let with_span = |found| Ok((found, offsets.range(&found).map_err(raise)?));
            let found: PyResult<Vec<_>> = found.into_iter().map(with_span).collect();
            index.check_unchanged().map_err(raise).and(found)
        })?;
        Ok(matches::list(&searcher, found.into_iter())?.into_any())
    }

    /// The number of matches that `find` gives. Literals are counted without being located.
    #[pyo3(signature = (patterns, **options))]
    fn count(
        &self,
        patterns: &Bound<'_, PyAny>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<usize> {
        let searcher = self.searcher(patterns, options)?;
        let (held, searchers) = (Arc::clone(&self.0), Arc::clone(&searcher.get().searchers));
        let alphabet = held.index().alphabet();
        if let Held::Files(files) = &*held
            && (0..files.input_count()).any(|input| files.input(input).alphabet() != alphabet)
        {
            return self
                .rows(&searcher)?
                .try_iter()?
                .try_fold(0, |count, row| row.map(|_| count + 1));
        }
        if let Some(count) = held.quick_count(&searchers) {
            return Ok(count);
        }
        interrupt::run(patterns.py(), true, move |_| {
            Ok(held.index().tally(held.searcher(&searchers)?, 0).map_err(raise)?.iter().sum())
        })
    }

    /// Saves it, text included. The file is replaced whole or not at all.
    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        let held = Arc::clone(&self.0);
        interrupt::run(py, true, move |_| held.index().save(path).map_err(raise))
    }

    /// Opens what `save` or `furet index build` wrote, without reading it.
    ///
    /// The file is used in place: it may be deleted or saved over. Once it has been written into,
    /// searches raise `ValueError`.
    #[staticmethod]
    #[allow(unsafe_code)]
    fn load(py: Python<'_>, path: PathBuf) -> PyResult<Index> {
        // SAFETY: nothing keeps others from writing into the file, so this relies on the net that
        // `Index::map` describes: nothing read from the index is returned before `check_unchanged`.
        let index = py.detach(|| unsafe { furet::Index::map(&path) });
        Index::open(py, index.map_err(raise)?, &path)
    }

    /// Checks every byte of the file that it was loaded from. Raises `ValueError` if one has changed.
    fn verify(&self, py: Python<'_>) -> PyResult<()> {
        let held = Arc::clone(&self.0);
        interrupt::run(py, true, move |_| held.index().verify().map_err(raise))
    }

    #[classmethod]
    fn _from_bytes(class: &Bound<'_, PyType>, saved: &Bound<'_, PyAny>) -> PyResult<Index> {
        let saved = Text::of(saved)?.detached();
        let index = interrupt::run(class.py(), true, move |_| {
            furet::Index::from_bytes(&saved).map_err(raise)
        })?;
        Index::open(class.py(), index, Path::new("the pickle"))
    }

    fn __reduce__<'py>(slf: &Bound<'py, Self>) -> PyResult<Reduced<'py>> {
        let held = Arc::clone(&slf.get().0);
        reduce(slf, move || {
            let bytes = held.index().to_bytes();
            held.index().check_unchanged().map(|()| bytes)
        })
    }

    fn __repr__(&self) -> String {
        format!("<furet.Index of {} bytes>", self.0.index().text_length())
    }
}
