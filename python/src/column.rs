//! Each row of a column, searched apart from the others, on several threads.

use std::ops::ControlFlow;

use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::chunk::Chunk;
use crate::interrupt::{self, Watch};
use crate::offsets::Offsets;
use crate::options;
use crate::searcher::Searcher;
use crate::table::{Numbers, Table};

/// The bytes of each row in turn, up to one that lies outside its buffers, whose error is kept.
fn rows<'c>(
    chunks: &'c [Chunk],
    outcome: &mut PyResult<()>,
) -> impl Iterator<Item = &'c [u8]> + Send {
    let rows = chunks.iter().flat_map(|chunk| (0..chunk.rows).map(|index| chunk.row(index)));
    rows.map_while(|row| row.map_err(|error| *outcome = Err(error)).ok())
}

fn find_all(
    searcher: &furet::Searcher,
    chunks: &[Chunk],
    counts_characters: bool,
    threads: usize,
    watch: &mut Watch,
) -> PyResult<(Numbers, Table)> {
    let (mut numbers, mut table) = (Numbers::default(), Table::default());
    let (mut reading, mut waiting) = (Ok(()), Ok(()));
    // The chunks from that of the current row on, and the number of rows before them.
    let (mut later, mut before) = (chunks, 0);
    let mut current = (usize::MAX, Offsets::new(&[], false));
    let _ = searcher.find_in_each(rows(chunks, &mut reading), threads, |row, matches| {
        if counts_characters && current.0 != row && !matches.is_empty() {
            while row - before >= later[0].rows {
                (before, later) = (before + later[0].rows, &later[1..]);
            }
            current = (row, Offsets::new(later[0].row(row - before).unwrap_or_default(), true));
        }
        for &found in matches {
            let span = current.1.span(found.range());
            numbers.push(row);
            table.push(searcher, found, span.start, span.end);
        }
        waiting = watch.check();
        if waiting.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    waiting.and(reading).map(|()| (numbers, table))
}

/// The buffers of `Searcher.find_in_column`'s table, by column.
#[pyfunction]
pub fn _find_in_chunks<'py>(
    py: Python<'py>,
    searcher: Searcher,
    chunks: Vec<Bound<'py, PyAny>>,
    counts_characters: bool,
    threads: Option<i64>,
) -> PyResult<Bound<'py, PyDict>> {
    let chunks: Vec<_> = chunks.iter().map(Chunk::of).collect::<PyResult<_>>()?;
    let threads = options::threads(threads)?;
    searcher.check_alphabet(py)?;
    let has_long_step = searcher.own().needs_whole_lines()
        && rows(&chunks, &mut Ok(())).any(|row| searcher.has_long_step(row));
    let search = move |chunks: &[Chunk], watch: &mut Watch| {
        find_all(searcher.own(), chunks, counts_characters, threads, watch)
    };
    let (numbers, table) = if has_long_step {
        let chunks = Vec::from_iter(chunks.into_iter().map(Chunk::detached));
        interrupt::run(py, true, move |watch| search(&chunks, watch))?
    } else {
        interrupt::run_borrowing(py, |watch| search(&chunks, watch))?
    };
    let columns = PyDict::new(py);
    columns.set_item("row", numbers.buffers(py))?;
    table.add_to(&columns)?;
    Ok(columns)
}
