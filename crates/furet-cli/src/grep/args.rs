//! The flags of `furet grep`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{ArgAction, ArgMatches, Command, FromArgMatches};

use super::dialect::Dialect;
use super::files::FileFlags;
use super::printer::Output;
use super::stdin;
use crate::args::Common;
use crate::console::Color;

const EXAMPLES: &str = "\
Examples:
  furet grep -n '[0-9]+ ms$' logs/
  furet grep -k 2 Shakespeare scan.txt
  furet grep -nF 'connection reset' server.log.gz
  furet grep -Fwi -f names.txt -r --include '*.txt' .
  furet grep -G 'warn\\|fail' server.log
  furet grep -S --vimgrep --git-ignore -t rust needle
  tail -f server.log | furet grep -F -f alerts.txt

Exit status: 0 if a line was selected, 1 if none was, 2 after an error.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, disable_help_flag = true)]
#[command(
    override_usage = "furet grep [OPTIONS] PATTERN [PATH]...\n       furet grep [OPTIONS] (-e PATTERN | -f LIST)... [PATH]..."
)]
pub struct Flags {
    #[command(flatten)]
    pub common: Common,

    /// Patterns are basic regular expressions, as GNU grep reads them
    #[arg(short = 'G', long, conflicts_with_all = ["fixed_strings", "extended_regexp"], help_heading = "Patterns")]
    basic_regexp: bool,
    /// As -E, but POSIX classes are ASCII and a CRLF is one line end, as in the regex crate and in find
    #[arg(short = 'P', long, conflicts_with_all = ["fixed_strings", "extended_regexp", "basic_regexp"], help_heading = "Patterns")]
    perl_regexp: bool,
    /// Ignore case, unless a pattern holds a capital
    #[arg(
        short = 'S',
        long,
        overrides_with = "ignore_case",
        conflicts_with = "hex",
        help_heading = "Patterns"
    )]
    pub smart_case: bool,
    /// Cancel an earlier -i or -S
    #[arg(long, overrides_with_all = ["ignore_case", "smart_case"], help_heading = "Patterns")]
    pub no_ignore_case: bool,

    /// Lines end with a NUL byte, in the input and the output
    #[arg(short = 'z', long, conflicts_with = "hex", help_heading = "Inputs")]
    pub null_data: bool,
    /// Print the lines of binary files too
    #[arg(short = 'a', long, overrides_with = "binary_without_match", help_heading = "Inputs")]
    pub text: bool,
    /// Take binary files to hold no match
    #[arg(short = 'I', help_heading = "Inputs")]
    pub binary_without_match: bool,
    /// The long form of -a (text) and -I (without-match)
    #[arg(long, value_name = "TYPE", value_parser = ["binary", "text", "without-match"], overrides_with_all = ["text", "binary_without_match"], help_heading = "Inputs")]
    binary_files: Option<String>,
    /// The name of standard input [default: "(standard input)"]
    #[arg(long, help_heading = "Inputs")]
    label: Option<PathBuf>,

    /// Select the lines that do not match
    #[arg(short = 'v', long, help_heading = "Lines")]
    pub invert_match: bool,
    /// Stop reading a file after N selected lines
    #[arg(short, long, value_name = "N", allow_negative_numbers = true, help_heading = "Lines")]
    max_count: Option<i64>,
    /// Print the number of selected lines
    #[arg(short, long, help_heading = "Lines")]
    count: bool,
    /// Print the names of the files that have a selected line
    #[arg(short = 'l', long, overrides_with = "files_without_match", help_heading = "Lines")]
    files_with_matches: bool,
    /// Print the names of the files that have none
    #[arg(short = 'L', long, help_heading = "Lines")]
    files_without_match: bool,
    /// Print nothing, and stop at the first selected line
    #[arg(short, long, visible_alias = "silent", help_heading = "Lines")]
    quiet: bool,
    /// Say nothing of files that cannot be read
    #[arg(short = 's', long, help_heading = "Lines")]
    pub no_messages: bool,
    /// Print each match on a line of its own
    #[arg(short, long, help_heading = "Lines")]
    pub only_matching: bool,
    /// Print line numbers
    #[arg(short = 'n', long, help_heading = "Lines")]
    pub line_number: bool,
    /// Print byte offsets
    #[arg(short, long, help_heading = "Lines")]
    pub byte_offset: bool,
    /// Print the file's name, even if there is only one
    #[arg(short = 'H', long, overrides_with = "no_filename", help_heading = "Lines")]
    pub with_filename: bool,
    /// Never print the file's name
    #[arg(short = 'h', long, help_heading = "Lines")]
    pub no_filename: bool,
    /// End file names with a NUL byte
    #[arg(short = 'Z', long, help_heading = "Lines")]
    pub null: bool,
    /// Print N lines after each selected one
    #[arg(short = 'A', long, value_name = "N", help_heading = "Lines")]
    after_context: Option<usize>,
    /// Print N lines before each selected one
    #[arg(short = 'B', long, value_name = "N", help_heading = "Lines")]
    before_context: Option<usize>,
    /// Print N lines on both sides; also written -N
    #[arg(short = 'C', long, value_name = "N", help_heading = "Lines")]
    context: Option<usize>,
    /// The line between groups of context
    #[arg(
        long,
        value_name = "SEP",
        default_value = "--",
        allow_hyphen_values = true,
        help_heading = "Lines"
    )]
    group_separator: OsString,
    /// Print no line between groups of context
    #[arg(long, overrides_with = "group_separator", help_heading = "Lines")]
    no_group_separator: bool,
    /// Pad numbers, and start each line's text at a tab stop
    #[arg(short = 'T', long, help_heading = "Lines")]
    pub initial_tab: bool,
    /// Print a note in place of a line of more than N bytes
    #[arg(short = 'M', long, value_name = "N", help_heading = "Lines")]
    pub max_columns: Option<usize>,
    /// When to use colour
    #[arg(long, alias = "colour", value_name = "WHEN", default_value = "auto", num_args = 0..=1, require_equals = true, default_missing_value = "auto", help_heading = "Lines")]
    pub color: Color,
    /// Write results as soon as they are found; those of a pipe always are
    #[arg(long, help_heading = "Lines")]
    pub line_buffered: bool,

    /// Print the column of each line's first match, in bytes from 1; implies -n
    #[arg(long, help_heading = "For editors")]
    pub column: bool,
    /// Print a line once for each match, after its file, line and column
    #[arg(long, help_heading = "For editors")]
    pub vimgrep: bool,
    /// Print ripgrep's JSON messages
    #[arg(long, conflicts_with_all = ["count", "files_with_matches", "files_without_match", "vimgrep"], help_heading = "For editors")]
    pub json: bool,
    /// Take no pattern, and print the paths that would be searched
    #[arg(long = "files", conflicts_with_all = ["patterns", "lists", "dict", "json"], help_heading = "For editors")]
    pub list_files: bool,

    /// Print the version
    #[arg(short = 'V', long)]
    pub version: bool,
    /// Print help
    #[arg(long, action = ArgAction::Help)]
    help: Option<bool>,

    #[command(flatten)]
    pub files: FileFlags,
}

impl Flags {
    /// Whether no path means the current directory. With ripgrep's flags it does as in ripgrep:
    /// unless something is to be read on standard input.
    pub(super) fn searches_current_directory(&self) -> bool {
        let is_as_ripgrep = self.vimgrep || self.json || self.files.filters_tree();
        self.files.is_recursive() || (is_as_ripgrep && !stdin::is_redirected())
    }

    /// The name of standard input.
    pub(super) fn label(&self) -> &Path {
        let usual = if self.vimgrep || self.json { "<stdin>" } else { "(standard input)" };
        self.label.as_deref().unwrap_or(usual.as_ref())
    }

    pub(super) fn group_separator(&self) -> Option<&[u8]> {
        (!self.no_group_separator && !self.json).then(|| self.group_separator.as_encoded_bytes())
    }

    pub(super) fn output(&self) -> Output {
        let choices = [
            (self.quiet, Output::Nothing),
            (self.files_with_matches, Output::FilesWith),
            (self.files_without_match, Output::FilesWithout),
            (self.count, Output::Count),
        ];
        choices.into_iter().find(|choice| choice.0).map_or(Output::Lines, |choice| choice.1)
    }

    pub(super) fn most_lines(&self) -> usize {
        self.max_count.and_then(|count| count.try_into().ok()).unwrap_or(usize::MAX)
    }

    /// The lines wanted before and after, if any context was asked for.
    pub(super) fn context(&self) -> Option<(usize, usize)> {
        let (before, after) =
            (self.before_context.or(self.context), self.after_context.or(self.context));
        before.or(after).map(|_| (before.unwrap_or(0), after.unwrap_or(0)))
    }
}

/// The flags, with what only the parser's own record or the program's name can tell.
pub struct Args {
    pub(super) flags: Flags,
    pub(super) ignores_case: bool,
    /// The default dialect of the program that the binary was called as, if not furet.
    pub link: Option<Dialect>,
}

impl Args {
    pub(super) fn given_dialect(&self) -> Option<Dialect> {
        let extended = if self.link.is_some() { Dialect::GnuExtended } else { Dialect::Extended };
        let choices = [
            (self.flags.common.fixed_strings, Dialect::Fixed),
            (self.flags.basic_regexp, Dialect::Basic),
            (self.flags.common.extended_regexp, extended),
            (self.flags.perl_regexp, Dialect::Perl),
        ];
        choices.into_iter().find_map(|(is_given, dialect)| is_given.then_some(dialect))
    }
}

impl FromArgMatches for Args {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Args, clap::Error> {
        let mut flags = Flags::from_arg_matches(matches)?;
        flags.text |= flags.binary_files.as_deref() == Some("text");
        flags.binary_without_match |= flags.binary_files.as_deref() == Some("without-match");
        flags.text |= flags.json && !flags.binary_without_match;
        flags.files.note_order(matches);
        Ok(Args { flags, ignores_case: matches.get_flag("ignore_case"), link: None })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Args::from_arg_matches(matches).map(|args| *self = args)
    }
}

impl clap::Args for Args {
    fn augment_args(command: Command) -> Command {
        Flags::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Flags::augment_args_for_update(command)
    }
}
