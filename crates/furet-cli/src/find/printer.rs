//! The sink of `find`: rows that the threads have written, records, or counts.

use furet_io::{Error, Events, FileSearch, Flow, Format, InputInfo, Record, Sink, Warning};

use super::columns::{Column, Table};
use crate::report::Report;

pub enum Mode {
    Rows,
    Count { names_paths: bool },
    Tally,
}

pub struct Printer<'a> {
    pub report: Report<'a>,
    table: &'a Table,
    mode: Mode,
    /// The columns of the current input, and those of the last header printed.
    columns: &'a [Column],
    announced: &'a [Column],
    /// The count of the current input.
    count: usize,
}

impl<'a> Printer<'a> {
    pub fn new(report: Report<'a>, table: &'a Table, mode: Mode) -> Self {
        Printer { report, table, mode, columns: &[], announced: &[], count: 0 }
    }

    /// Writes the header, if one is wanted and the columns have changed.
    fn announce(&mut self) {
        if self.table.style.header && self.announced != self.columns {
            self.announced = self.columns;
            self.table.style.header_row(&mut self.report.console.buffer, self.columns);
        }
    }

    pub fn print_tally(&mut self, search: &FileSearch, counts: &[usize]) {
        self.report.has_found = counts.iter().any(|&count| count > 0);
        let (console, style) = (&mut *self.report.console, self.table.style);
        if style.header {
            console.buffer.extend_from_slice(b"pattern\tcount\n");
        }
        search.patterns().for_each_label(|id, pattern| {
            style.count(&mut console.buffer, Some(("pattern", pattern)), counts[id]);
            console.flush_if_full();
        });
    }
}

impl Sink<[u8]> for Printer<'_> {
    fn accept(&mut self, rows: &[u8]) -> Flow {
        self.report.has_found = true;
        self.announce();
        self.report.console.verbatim(rows);
        Flow::Continue
    }
}

impl Sink<usize> for Printer<'_> {
    fn accept(&mut self, count: &usize) -> Flow {
        self.report.has_found |= *count > 0;
        self.count += count;
        Flow::Continue
    }
}

impl Sink<Record<'_>> for Printer<'_> {
    #[inline]
    fn accept(&mut self, record: &Record) -> Flow {
        if matches!(self.mode, Mode::Rows) {
            self.report.console.text(record.source());
            self.report.console.flush_if_full();
        }
        Sink::<usize>::accept(self, &1)
    }
}

impl Events for Printer<'_> {
    fn begin(&mut self, input: &InputInfo) -> Flow {
        let flow = self.report.begin(input);
        (self.columns, self.count) = (self.table.columns(input.format() != Format::Text), 0);
        // A program that asked for a header expects one above no rows too.
        if matches!(self.mode, Mode::Rows) && !self.report.console.is_terminal {
            self.announce();
        }
        flow
    }

    fn warning(&mut self, warning: &Warning) {
        self.report.warning(warning);
    }

    fn progress(&mut self, input: &InputInfo, bytes: usize) -> Flow {
        self.report.progress(input, bytes)
    }

    fn end(&mut self, input: &InputInfo) -> Flow {
        if let Mode::Count { names_paths } = self.mode {
            let path = names_paths.then(|| ("path", input.path().as_os_str().as_encoded_bytes()));
            self.table.style.count(&mut self.report.console.buffer, path, self.count);
        }
        self.report.end(input)
    }

    fn error(&mut self, error: Error) -> Flow {
        self.report.error(error)
    }

    fn index_plan(&mut self, plan: &str) {
        self.report.index_plan(plan);
    }
}
