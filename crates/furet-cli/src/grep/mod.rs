//! `furet grep`: the lines that match, printed as GNU grep prints them.

mod args;
mod colors;
mod context;
mod line;
mod printer;

use furet::Alphabet;
use furet_io::FileSearch;

use crate::Failure;
use crate::args::{Request, has_own_syntax};
use crate::console::Console;
use crate::report::Report;
pub use args::Args;
use colors::Colors;
use line::LineFormat;
use printer::{Output, Printer};

pub fn run(args: Args, console: &mut Console) -> Result<i32, Failure> {
    let flags = &args.flags;
    let Request { patterns, mut builder, mut read, mut walk, stats, .. } =
        flags.common.request(console, true, flags.recursive)?;
    args.add_globs(&mut walk);
    if !flags.common.fixed_strings && !has_own_syntax(&builder) {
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

    let prints_lines = output == Output::Lines;
    read.output(console.output_file().filter(|_| prints_lines && flags.most_lines() > 1));
    console.is_eager |= flags.line_buffered;
    let format = LineFormat {
        names_files: flags.with_filename || (walk.has_several() && !flags.no_filename),
        numbers: flags.line_number,
        offsets: flags.byte_offset,
        only_matching: flags.only_matching,
        null: flags.null,
        colors: console.uses(flags.color).then(Colors::from_environment),
        is_inverted: flags.invert_match,
        wants_utf8: !flags.text && builder.get_alphabet() != Alphabet::Bytes,
        detects_nul: !flags.text && (prints_lines || flags.binary_without_match),
        for_terminal: console.is_terminal,
    };
    let mut search = FileSearch::from_patterns(builder, patterns);
    search.read_options(&read).invert_match(flags.invert_match);
    search.line_numbers(prints_lines && format.numbers).offsets(prints_lines && format.offsets);
    search.matches_in_lines(prints_lines && (format.only_matching || format.colors.is_some()));
    search.detect_binary(format.detects_nul);

    let inputs = walk.standard_input(&flags.label).inputs();
    let mut report = Report::new(console, &search, stats);
    report.is_silent = flags.no_messages;
    let mut printer = Printer::new(report, flags, &format);
    if printer.prints_blocks_apart() {
        search.write_lines(inputs, |lines, out| format.write_block(lines, out), &mut printer)?;
    } else {
        search.lines(inputs, &mut printer)?;
    }
    printer.report.finish()
}
