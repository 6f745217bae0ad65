//! The arguments that say what the patterns are, which `compile` shares with `find` and `grep`.

use std::ffi::OsString;
use std::path::PathBuf;

use furet::{Alphabet, Builder, PatternList, Patterns};
use furet_io::{Column, Encoding, Format, Input, ListReader, ReadOptions, WarningKind};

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
    /// What the lists are [default: guessed from each one's name and start]
    #[arg(
        long,
        value_name = "FORMAT",
        requires = "lists",
        hide_short_help = true,
        help_heading = "Patterns"
    )]
    list_format: Option<ListFormat>,
    /// The lists are tables, with their patterns in this column: a number from 1, or a header's name
    #[arg(
        long,
        value_name = "COLUMN",
        requires = "lists",
        conflicts_with = "list_format",
        hide_short_help = true,
        help_heading = "Patterns"
    )]
    pattern_column: Option<Column>,
    /// The column that names each pattern
    #[arg(
        long,
        value_name = "COLUMN",
        requires = "pattern_column",
        hide_short_help = true,
        help_heading = "Patterns"
    )]
    name_column: Option<Column>,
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

#[derive(Clone, Copy, clap::ValueEnum)]
enum ListFormat {
    Lines,
    Fasta,
    Fastq,
}

impl From<ListFormat> for Format {
    fn from(format: ListFormat) -> Format {
        match format {
            ListFormat::Lines => Format::Text,
            ListFormat::Fasta => Format::Fasta,
            ListFormat::Fastq => Format::Fastq,
        }
    }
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

    /// The `typed` patterns, then those of the lists, which are meant for `builder`.
    pub fn read<'a>(
        &self,
        typed: impl Iterator<Item = &'a [u8]>,
        builder: &Builder,
        read: &mut ReadOptions,
        console: &mut Console,
    ) -> Result<Patterns, Failure> {
        let mut patterns = PatternList::default();
        for pattern in typed {
            patterns.push(pattern)?;
        }
        let mut reader = ListReader::new(builder);
        reader.read_options(read).format(self.list_format.map(Format::from));
        reader.pattern_column(self.pattern_column.clone()).name_column(self.name_column.clone());
        for path in &self.lists {
            let list =
                if path.as_os_str() == "-" { Input::standard(path) } else { Input::file(path) };
            for warning in reader.read(list, &mut patterns)? {
                match warning.kind() {
                    WarningKind::ListIsSequences(_) => _ = read.warn_before_text(warning),
                    _ => console.say(crate::advice::warning(&warning, None)),
                }
            }
        }
        Ok(patterns.finish())
    }
}
