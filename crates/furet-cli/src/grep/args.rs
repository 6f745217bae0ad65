//! The flags of `furet grep`.

use std::path::PathBuf;

use clap::{ArgAction, ArgMatches, Command, FromArgMatches};
use furet_io::Walk;

use super::printer::Output;
use crate::args::Common;
use crate::console::Color;

const EXAMPLES: &str = "\
Examples:
  furet grep -n '[0-9]+ ms$' logs/
  furet grep -k 2 Shakespeare scan.txt
  furet grep -nF 'connection reset' server.log.gz
  furet grep -Fwi -f names.txt -r --include '*.txt' .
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

    /// With no path, search the current directory; a directory is always searched whole
    #[arg(short, long, help_heading = "Inputs")]
    pub recursive: bool,
    /// Search only the files whose name matches; repeatable
    #[arg(long, value_name = "GLOB", help_heading = "Inputs")]
    include: Vec<String>,
    /// Skip the files whose name matches; repeatable
    #[arg(long, value_name = "GLOB", help_heading = "Inputs")]
    exclude: Vec<String>,
    /// Skip the directories whose name matches; repeatable
    #[arg(long, value_name = "GLOB", help_heading = "Inputs")]
    exclude_dir: Vec<String>,
    /// Print the lines of binary files too
    #[arg(short = 'a', long, overrides_with = "binary_without_match", help_heading = "Inputs")]
    pub text: bool,
    /// Take binary files to hold no match
    #[arg(short = 'I', help_heading = "Inputs")]
    pub binary_without_match: bool,
    /// The long form of -a (text) and -I (without-match)
    #[arg(long, value_name = "TYPE", value_parser = ["binary", "text", "without-match"], overrides_with_all = ["text", "binary_without_match"], help_heading = "Inputs")]
    binary_files: Option<String>,
    /// The name of standard input
    #[arg(long, default_value = "(standard input)", help_heading = "Inputs")]
    pub label: PathBuf,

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
    /// Print N lines on both sides
    #[arg(short = 'C', long, value_name = "N", help_heading = "Lines")]
    context: Option<usize>,
    /// When to use colour
    #[arg(long, alias = "colour", value_name = "WHEN", default_value = "auto", num_args = 0..=1, require_equals = true, default_missing_value = "auto", help_heading = "Lines")]
    pub color: Color,
    /// Write results as soon as they are found; those of a pipe always are
    #[arg(long, help_heading = "Lines")]
    pub line_buffered: bool,

    /// Print help
    #[arg(long, action = ArgAction::Help)]
    help: Option<bool>,
}

impl Flags {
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

/// The flags, and the order of the globs, which only the parser's own record keeps.
pub struct Args {
    pub(super) flags: Flags,
    /// Each glob's place on the command line, its text, and whether it includes.
    globs: Vec<(usize, String, bool)>,
}

impl Args {
    pub(super) fn add_globs(&self, walk: &mut Walk) {
        for (_, glob, includes) in &self.globs {
            if *includes {
                walk.include(glob)
            } else {
                walk.exclude(glob)
            };
        }
        for glob in &self.flags.exclude_dir {
            walk.exclude_dir(glob);
        }
    }
}

impl FromArgMatches for Args {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Args, clap::Error> {
        let mut flags = Flags::from_arg_matches(matches)?;
        flags.text |= flags.binary_files.as_deref() == Some("text");
        flags.binary_without_match |= flags.binary_files.as_deref() == Some("without-match");
        let mut globs = Vec::new();
        for (name, values) in [("include", &flags.include), ("exclude", &flags.exclude)] {
            let places = matches.indices_of(name).into_iter().flatten();
            globs.extend(
                places.zip(values).map(|(place, glob)| (place, glob.clone(), name == "include")),
            );
        }
        globs.sort();
        Ok(Args { flags, globs })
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
