//! `--index`: the rows of a scan, from an index, or a refusal that names the option.

use std::path::Path;

use furet_io::{FileIndex, Format, ReadOptions, Wanted};

use super::printer::{Mode, Printer};
use crate::Failure;
use crate::console::Console;

pub struct Indexed<'a> {
    path: &'a Path,
    files: FileIndex,
}

/// Why an index cannot stand for inputs that are read this way.
fn refusal(files: &FileIndex, read: &ReadOptions) -> Option<&'static str> {
    let asks_layout = read.format.is_some() || read.alphabet.is_some();
    let inputs = 0..files.input_count().min(if asks_layout { usize::MAX } else { 1 });
    inputs.map(|input| files.profile(input)).find_map(|profile| {
        let is_sequence = profile.format != Format::Text;
        if read.raw && !files.is_raw() {
            Some("cannot serve --bytes or --hex; build it with --bytes")
        } else if files.is_raw() && !read.raw {
            Some("was built with --bytes, and serves only --bytes and --hex")
        } else if read.format.is_some_and(|format| format != profile.format) {
            Some("cannot serve this --input; build it with the same")
        } else if is_sequence && read.alphabet.is_some_and(|asked| asked != profile.alphabet) {
            Some("cannot serve this --alphabet; build it with the same")
        } else {
            None
        }
    })
}

impl<'a> Indexed<'a> {
    pub fn open(
        path: &'a Path,
        has_paths: bool,
        read: &ReadOptions,
        console: &mut Console,
    ) -> Result<Self, Failure> {
        if has_paths {
            return Err("--index takes the place of paths; give one or the other".into());
        }
        let files = crate::index::open(path, console)?;
        match refusal(&files, read) {
            Some(refusal) => Err(format!("{} {refusal}", path.display()).into()),
            None => Ok(Indexed { path, files }),
        }
    }

    pub fn names_paths(&self) -> bool {
        self.files.names_paths()
    }

    pub fn print(
        &self,
        threads: usize,
        wanted: Wanted,
        printer: &mut Printer,
    ) -> Result<(), Failure> {
        let searchers = printer.report.searchers;
        // An index refuses nothing else that makes a searcher.
        let search = self.files.search(searchers, threads).map_err(|error| {
            match searchers.built().any(Result::is_err) {
                true => error.to_string(),
                false => format!("{} cannot serve -i; build it with -i", self.path.display()),
            }
        })?;
        let plans = match matches!(printer.mode, Mode::Tally(_)).then(|| search.counts()).flatten()
        {
            Some(counts) => {
                printer.report.has_found = counts.iter().any(|&count| count > 0);
                printer.mode = Mode::Tally(counts);
                search.skip_rows(printer)
            }
            None => search.rows(wanted, printer)?,
        };
        printer.report.index_did(&plans, self.files.index().text_length());
        Ok(())
    }
}
