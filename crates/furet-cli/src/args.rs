//! The arguments that `find` and `grep` share.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Instant;

use clap::ValueHint;
use furet::{Builder, Costs, Patterns};
use furet_io::{ReadOptions, Walk, dictionary_request};

use crate::Failure;
use crate::algorithms::Algorithm;
use crate::console::Console;
use crate::fatal::map_dictionary;
use crate::list_args::{ListArgs, set_if};

#[derive(clap::Args)]
pub struct Common {
    /// The pattern, unless -e, -f or --dict gives some, then the files and directories; none, or -, is
    /// standard input
    #[arg(value_name = "PATTERN|PATH", value_hint = ValueHint::AnyPath)]
    pub operands: Vec<OsString>,

    #[command(flatten)]
    list: ListArgs,
    /// The patterns and options of a dictionary that `furet compile` saved
    #[arg(long, value_name = "FILE", conflicts_with_all = ["patterns", "lists"], help_heading = "Patterns")]
    dict: Vec<PathBuf>,
    /// Patterns are literal, as they are by default for find
    #[arg(short = 'F', long, help_heading = "Patterns")]
    pub fixed_strings: bool,
    /// Patterns are regular expressions, in the syntax of the regex crate, as they are by default for grep
    #[arg(short = 'E', long, conflicts_with = "fixed_strings", help_heading = "Patterns")]
    pub extended_regexp: bool,
    /// Allow no letter, mark, digit or _ just before or after
    #[arg(short, long, help_heading = "Patterns")]
    pub word_regexp: bool,
    /// Match whole lines only
    #[arg(short = 'x', long, help_heading = "Patterns")]
    pub line_regexp: bool,
    /// Let expressions, and patterns with errors, match across lines
    #[arg(short = 'U', long, help_heading = "Patterns")]
    multiline: bool,
    /// Report this group of each match of an expression: its number or its name
    #[arg(long, value_name = "N|NAME", help_heading = "Patterns")]
    group: Option<String>,
    /// Allow edits that cost at most N in all: 1 each, on any symbol, the first included
    #[arg(short = 'k', long, value_name = "N", help_heading = "Patterns")]
    max_errors: Option<u32>,
    /// With -k: substitutions only
    #[arg(long, help_heading = "Patterns")]
    hamming: bool,
    /// With -k: the cost of an extra text symbol, of a missing pattern symbol, of a substitution
    #[arg(long, value_name = "I,D,S", value_parser = parse_costs, help_heading = "Patterns")]
    costs: Option<Costs>,
    /// In a pattern, C matches any one symbol
    #[arg(long, value_name = "C", conflicts_with = "hex", help_heading = "Patterns")]
    wildcard: Option<char>,
    /// Wildcards and IUPAC codes in the text match too
    #[arg(long, help_heading = "Patterns")]
    text_wildcards: bool,
    /// Force an engine or a classical algorithm; `furet algorithms` lists them
    #[arg(long, value_name = "NAME", help_heading = "Patterns")]
    algorithm: Option<String>,

    /// Search the members of tar and zip archives, named ARCHIVE{MEMBER}
    #[arg(long, conflicts_with_all = ["bytes", "hex"], help_heading = "Inputs")]
    pub archives: bool,
    /// In directories, skip what git would ignore
    #[arg(long, help_heading = "Inputs")]
    pub git_ignore: bool,
    /// Threads, also within one file [default: all cores]
    #[arg(short = 'j', long, value_name = "N", help_heading = "Inputs")]
    threads: Option<usize>,
    /// Say which engine ran, on how many bytes and for how long
    #[arg(long, help_heading = "Inputs")]
    stats: bool,
}

/// A search, as far as the shared arguments define it.
pub struct Request {
    pub patterns: Patterns,
    pub builder: Builder,
    pub read: ReadOptions,
    pub walk: Walk,
    /// Whether any path was given.
    pub has_paths: bool,
    /// When the command started, if it is to report its time.
    pub stats: Option<Instant>,
}

/// Whether patterns are hexadecimal or have a wildcard, and so are no expressions.
pub fn has_own_syntax(builder: &Builder) -> bool {
    builder.get_hex() || builder.get_wildcard().is_some()
}

pub fn parse_costs(text: &str) -> Result<Costs, String> {
    let numbers: Result<Vec<u32>, _> = text.split(',').map(|cost| cost.trim().parse()).collect();
    let Ok(&[insert, delete, substitute]) = numbers.as_deref() else {
        return Err(format!("expected three whole numbers from 1 to {}, as in 1,1,2", u32::MAX));
    };
    Costs::new(insert, delete, substitute).map_err(|error| error.to_string())
}

pub fn block_size() -> Result<Option<usize>, Failure> {
    let Some(value) = std::env::var_os("FURET_BLOCK_SIZE").filter(|value| !value.is_empty()) else {
        return Ok(None);
    };
    let size = value
        .to_str()
        .and_then(|value| value.parse().ok())
        .filter(|size| (1..=1 << 30).contains(size));
    Ok(Some(size.ok_or("FURET_BLOCK_SIZE must be a number of bytes, from 1 to 1073741824")?))
}

pub fn check_level() -> Result<(), Failure> {
    match std::env::var("FURET_SIMD").unwrap_or_default().as_str() {
        "" | "avx512" | "avx2" | "portable" => Ok(()),
        _ => Err("FURET_SIMD must be avx512, avx2 or portable".into()),
    }
}

impl Common {
    /// The operands, but for one that is the pattern.
    pub fn paths(&self) -> &[OsString] {
        let has_pattern = self.list.is_empty() && self.dict.is_empty();
        self.operands.get(usize::from(has_pattern)..).unwrap_or_default()
    }

    /// Reads the lists. As in grep, `splits_lines` makes each line of a typed pattern one of its
    /// own, unless -U is given, and `recursive` makes no path mean the current directory.
    pub fn request(
        &self,
        console: &mut Console,
        splits_lines: bool,
        recursive: bool,
    ) -> Result<Request, Failure> {
        let stats = self.stats.then(Instant::now);
        check_level()?;
        let (mut typed, mut paths) = (&self.list.patterns[..], &self.operands[..]);
        if self.list.is_empty() && self.dict.is_empty() {
            (typed, paths) =
                paths.split_at_checked(1).ok_or("no pattern was given; --help shows examples")?;
        }
        let mut read = ReadOptions::new();
        read.encoding(self.list.encoding)
            .archives(self.archives)
            .threads(self.threads.unwrap_or(0))
            .block_size(block_size()?);
        let mut builder = self.list.builder();
        set_if(&mut builder, self.word_regexp, Builder::whole_words);
        set_if(&mut builder, self.line_regexp, Builder::whole_lines);
        set_if(&mut builder, self.multiline, Builder::multiline);
        set_if(&mut builder, self.hamming, Builder::hamming);
        set_if(&mut builder, self.text_wildcards, Builder::text_wildcards);
        if self.extended_regexp || self.fixed_strings {
            builder.regex(self.extended_regexp);
        }
        if let Some(group) = &self.group {
            builder.group(group);
        }
        if let Some(limit) = self.max_errors {
            builder.max_errors(limit);
        }
        if let Some(costs) = self.costs {
            builder.costs(costs);
        }
        if let Some(wildcard) = self.wildcard {
            builder.wildcard(wildcard);
        }
        if let Some(name) = &self.algorithm {
            Algorithm::find(name)?.force(&mut builder);
        }
        let splits_lines = splits_lines && !self.multiline;
        let typed = typed.iter().flat_map(|typed| {
            typed.as_encoded_bytes().split(|&byte| splits_lines && byte == b'\n')
        });
        let (builder, patterns) = match &self.dict[..] {
            [] => (builder.clone(), self.list.read(typed, &builder, &mut read, console)?),
            [path] => dictionary_request(map_dictionary(path)?, path, &builder, &read)?,
            _ => return Err("--dict takes one dictionary; compile the lists together".into()),
        };
        let walk = walk(paths, recursive, self.git_ignore);
        Ok(Request { patterns, builder, read, walk, has_paths: !paths.is_empty(), stats })
    }
}

/// No path means the current directory if `recursive`, or else standard input.
pub fn walk(paths: &[OsString], recursive: bool, git_ignore: bool) -> Walk {
    let mut walk = match paths {
        [] if recursive => Walk::current_directory(),
        [] => Walk::new(["-"]),
        _ => Walk::new(paths),
    };
    walk.standard_input("-").git_ignore(git_ignore);
    walk
}
