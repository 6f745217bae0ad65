//! `furet grep`: the lines that match, printed as GNU grep prints them, or as ripgrep does for editors.

mod args;
mod colors;
mod context;
mod dialect;
mod files;
mod format;
pub mod invocation;
mod json;
mod line;
mod listing;
mod printer;
mod stdin;

use furet::{Alphabet, Builder, Patterns};
use furet_io::FileSearch;

use crate::Failure;
use crate::args::{Request, has_own_syntax};
use crate::console::Console;
use crate::report::Report;
pub use args::Args;
use args::Flags;
use dialect::{Dialect, Syntax, hints};
use format::LineFormat;
use printer::{Output, Printer};
use stdin::Bookmark;

pub fn run(args: Args, console: &mut Console) -> Result<i32, Failure> {
    let flags = &args.flags;
    if flags.version {
        console.buffer.extend(concat!("furet ", env!("CARGO_PKG_VERSION"), "\n").bytes());
        return Ok(0);
    }
    if flags.list_files {
        return listing::list_files(flags, console);
    }
    let Request { patterns: written, mut builder, mut read, mut walk, has_paths, stats } =
        flags.common.request(console, true, flags.searches_current_directory())?;
    flags.files.configure(&mut walk)?;
    let syntax = choose_syntax(&args, &mut builder, &written);
    let patterns = syntax.translate(&written)?;
    if syntax.dialect == Dialect::Extended
        && args.given_dialect().is_none()
        && let Some(hint) = hints::about_fixed_strings(&written)
    {
        console.say(format_args!("hint: {hint}"));
    }
    let output = flags.output();
    if selects_none(flags, &patterns) && output != Output::FilesWithout && !flags.json {
        return Ok(1);
    }

    let reads_stdin = match has_paths {
        true => flags.common.paths().iter().any(|operand| operand == "-"),
        false => !flags.searches_current_directory(),
    };
    let has_limit = flags.most_lines() < usize::MAX;
    let bookmark = reads_stdin.then(|| Bookmark::new(flags.label())).flatten();
    let prints_lines = output == Output::Lines;
    read.output(console.output_file().filter(|_| prints_lines && flags.most_lines() > 1));
    read.swap_nul_and_newline(flags.null_data);
    console.is_eager |= flags.line_buffered;
    let has_several = walk.has_several() || flags.common.archives;
    let format = LineFormat::new(flags, console, has_several, syntax.is_bytes);
    let mut search = FileSearch::from_patterns(builder, patterns);
    search.read_options(&read).invert_match(flags.invert_match).detect_binary(format.detects_nul);
    search.line_numbers(prints_lines && (format.numbers || flags.json));
    search.offsets((prints_lines && (format.offsets || flags.json)) || (has_limit && reads_stdin));
    search.matches_in_lines(prints_lines && (format.shows_matches() || flags.json));

    let inputs = walk.standard_input(flags.label()).inputs();
    let mut report = Report::new(console, &search, stats);
    report.is_silent = flags.no_messages;
    let mut printer = Printer::new(report, flags, &format, bookmark);
    if printer.prints_blocks_apart() {
        search.write_lines(inputs, |lines, out| format.write_block(lines, out), &mut printer)?;
    } else {
        search.lines(inputs, &mut printer)?;
    }
    if printer.matched_no_line()
        && let Some(hint) = hints::about_escapes(&written, syntax, args.given_dialect().is_some())
    {
        printer.report.console.say(format_args!("hint: {hint}"));
    }
    printer.finish()
}

/// How the patterns are read. Sets the options of `builder` that follow from it.
fn choose_syntax(args: &Args, builder: &mut Builder, patterns: &Patterns) -> Syntax {
    let own_syntax = has_own_syntax(builder).then_some(Dialect::Fixed);
    let dialect = args.given_dialect().or(own_syntax).or(args.link).unwrap_or(Dialect::Extended);
    let syntax = Syntax {
        dialect,
        is_bytes: builder.get_alphabet() == Alphabet::Bytes,
        ignores_case: args.ignores_case,
        null_data: args.flags.null_data,
    };
    builder.regex(dialect != Dialect::Fixed);
    if args.flags.smart_case {
        builder.ignore_case(syntax.are_lower_case(patterns));
    } else if args.flags.no_ignore_case {
        builder.ignore_case(false);
    }
    syntax
}

/// Whether no line can be selected, so that no input need be read.
fn selects_none(flags: &Flags, patterns: &Patterns) -> bool {
    let matches_all = patterns.count() == 1
        && patterns.label(0).is_empty()
        && !flags.common.word_regexp
        && !flags.common.line_regexp;
    flags.most_lines() == 0 || if flags.invert_match { matches_all } else { patterns.count() == 0 }
}
