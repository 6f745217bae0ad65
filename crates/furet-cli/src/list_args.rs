//! The arguments that say what the patterns are, which `compile` shares with `find` and `grep`.

use std::ffi::OsString;
use std::path::PathBuf;

use furet::{Alphabet, Builder, PatternList, Patterns};
use furet_io::{Encoding, Input, ReadOptions, read_list};

use crate::Failure;
use crate::console::Console;

#[derive(clap::Args)]
pub struct ListArgs {
    /// A pattern; repeatable
    #[arg(
        short = 'e',
        long = "regexp",
        visible_alias = "pattern",
        value_name = "PATTERN",
        allow_hyphen_values = true,
        help_heading = "Patterns"
    )]
    pub patterns: Vec<OsString>,
    /// A file of patterns: one a line, or FASTA or FASTQ for named ones; repeatable
    #[arg(short = 'f', long = "file", value_name = "LIST", help_heading = "Patterns")]
    pub lists: Vec<PathBuf>,
    /// Ignore case, in any script
    #[arg(short, long, help_heading = "Patterns")]
    ignore_case: bool,
    /// Let e match é, and the reverse
    #[arg(long, conflicts_with_all = ["bytes", "hex"], help_heading = "Patterns")]
    ignore_accents: bool,
    /// Patterns are hexadecimal bytes, ?? for any, spaces ignored; implies --bytes
    #[arg(long, help_heading = "Patterns")]
    hex: bool,
    /// Symbols are bytes: nothing is decoded or decompressed, and -i and -w know ASCII only
    #[arg(long, help_heading = "Inputs")]
    bytes: bool,
    /// The encoding of inputs that have no byte-order mark, and of lists that are not UTF-8
    #[arg(long, value_name = "LABEL", conflicts_with_all = ["bytes", "hex"], help_heading = "Inputs")]
    pub encoding: Option<Encoding>,
}

/// Turns an option on if its flag was given, and otherwise leaves it unset.
pub fn set_if(builder: &mut Builder, is_given: bool, set: fn(&mut Builder, bool) -> &mut Builder) {
    if is_given {
        set(builder, true);
    }
}

impl ListArgs {
    pub fn is_empty(&self) -> bool {
        self.patterns.is_empty() && self.lists.is_empty()
    }

    /// Sets only what was given, so that a dictionary keeps its own options.
    pub fn builder(&self) -> Builder {
        let mut builder = Builder::default();
        set_if(&mut builder, self.ignore_case, Builder::ignore_case);
        set_if(&mut builder, self.ignore_accents, Builder::ignore_accents);
        set_if(&mut builder, self.hex, Builder::hex);
        if self.bytes {
            builder.alphabet(Alphabet::Bytes);
        }
        builder
    }

    /// The `typed` patterns, then those of the lists.
    pub fn read<'a>(
        &self,
        typed: impl Iterator<Item = &'a [u8]>,
        read: &ReadOptions,
        console: &mut Console,
    ) -> Result<Patterns, Failure> {
        let mut patterns = PatternList::default();
        for pattern in typed {
            patterns.push(pattern)?;
        }
        for path in &self.lists {
            let list =
                if path.as_os_str() == "-" { Input::standard(path) } else { Input::file(path) };
            for warning in read_list(list, &self.builder(), read, &mut patterns)? {
                console.say(crate::advice::warning(&warning, None));
            }
        }
        Ok(patterns.finish())
    }
}
