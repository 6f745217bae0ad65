//! The native module of the Python package. `python/furet/` has its types and the Spark module.

#[cfg(panic = "abort")]
compile_error!("a panic would end the interpreter: build with `--profile wheel`, as maturin does");

mod chunk;
mod column;
mod compare;
mod error;
mod file;
mod index;
mod interrupt;
mod matches;
mod offsets;
mod options;
mod search;
mod searcher;
mod split;
mod table;
mod text;

#[pyo3::pymodule]
mod _furet {
    #[pymodule_export]
    use super::{
        column::_find_in_chunks,
        compare::{distance, edits, lcs},
        index::Index,
        matches::{_restore, Match, Row},
        searcher::Searcher,
        split::{Layout, Reading},
    };

    /// Keeps quiet about the panics that become `MemoryError`. The hook is this module's alone.
    #[pymodule_init]
    fn init(_module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if !panic.payload().is::<furet::OutOfMemory>() {
                report(panic);
            }
        }));
        Ok(())
    }

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");
}
