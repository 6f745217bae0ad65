//! Searches of a slice, in steps between which they can be stopped.

use furet::{Match, Searcher};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use crate::interrupt::Watch;

pub fn find(searcher: &Searcher, text: &[u8], watch: &mut Watch) -> PyResult<Vec<Match>> {
    let (mut steps, mut found) = (searcher.steps(text), Vec::new());
    while let Some(matches) = steps.next_matches() {
        found.try_reserve(matches.len()).map_err(|_| PyMemoryError::new_err(()))?;
        found.extend_from_slice(matches);
        watch.check()?;
    }
    Ok(found)
}

pub fn count(searcher: &Searcher, text: &[u8], watch: &mut Watch) -> PyResult<usize> {
    let (mut steps, mut total) = (searcher.steps(text), 0);
    while let Some(count) = steps.next_count() {
        total += count;
        watch.check()?;
    }
    Ok(total)
}

pub fn is_match(searcher: &Searcher, text: &[u8], watch: &mut Watch) -> PyResult<bool> {
    let mut steps = searcher.steps(text);
    while !steps.has_match() && steps.next_count().is_some() {
        watch.check()?;
    }
    Ok(steps.has_match())
}
