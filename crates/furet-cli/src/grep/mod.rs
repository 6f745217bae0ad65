//! `furet grep`: the lines that match, printed as GNU grep prints them.

mod args;
mod colors;
mod context;
mod line;
mod printer;
mod search;

use furet::{Alphabet, Select};
use furet_io::{Format, Searchers, scan};

use crate::Failure;
use crate::args::Request;
use crate::console::Console;
use crate::report::Report;
pub use args::Args;
use colors::Colors;
use line::LineFormat;
use printer::{Output, Printer};
use search::LineSearch;

pub fn run(args: Args, console: &mut Console) -> Result<i32, Failure> {
    let flags = &args.flags;
    let Request { patterns, mut builder, mut read, mut walk, stats, .. } =
        flags.common.request(console, true, flags.recursive)?;
    args.add_globs(&mut walk);
    if !flags.common.fixed_strings && !builder.settings().has_own_syntax {
        builder.regex(true);
    }
    let output = flags.output();
    let matches_all = patterns.count() == 1
        && patterns.label(0).is_empty()
        && !flags.common.word_regexp
        && !flags.common.line_regexp;
    let selects_none = flags.most_lines() == 0
        || if flags.invert_match { matches_all } else { patterns.count() == 0 };
    if selects_none && output != Output::FilesWithout {
        return Ok(1);
    }

    builder.picks_lines().select(Select::Leftmost);
    let searchers = Searchers::new(builder, patterns);
    searchers.get(if read.raw { Alphabet::Bytes } else { Alphabet::Text }).map_err(Clone::clone)?;
    let prints_lines = output == Output::Lines;
    read.format = Some(Format::Text);
    read.offsets = flags.byte_offset;
    read.output = console.output_file().filter(|_| prints_lines && flags.most_lines() > 1);
    console.is_eager |= flags.line_buffered;

    let format = LineFormat {
        names_files: flags.with_filename || (walk.has_several() && !flags.no_filename),
        numbers: flags.line_number,
        offsets: flags.byte_offset,
        only_matching: flags.only_matching,
        null: flags.null,
        colors: console.uses(flags.color).then(Colors::from_environment),
    };
    let search = LineSearch {
        searchers: &searchers,
        invert: flags.invert_match,
        finds_matches: prints_lines && (format.only_matching || format.colors.is_some()),
        indexes_lines: flags.binary_without_match
            || (prints_lines && (format.numbers || !flags.text)),
        counts: output == Output::Count,
    };
    let inputs = walk.standard_input(&flags.label).inputs();
    let mut report = Report::new(console, &searchers, stats);
    report.is_silent = flags.no_messages;
    let mut printer = Printer::new(report, flags, format, !read.raw);
    scan(inputs, &read, &search, &mut printer);
    printer.report.finish()
}
