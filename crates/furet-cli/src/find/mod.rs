//! `furet find`: one row for each occurrence.

mod columns;
mod printer;

use std::path::PathBuf;

use clap::ValueEnum;
use furet::{Alphabet, Strands};
use furet_io::{FileSearch, Texts};

use crate::Failure;
use crate::args::{Common, Request, has_own_syntax};
use crate::console::{Color, Console};
use crate::report::Report;
use columns::{Column, Style, Table};
use printer::{Mode, Printer};

const EXAMPLES: &str = "\
Examples:
  furet find ana book.txt                       every occurrence, overlaps included
  furet find -iw -f words.txt --tally docs/     how often each word occurs
  furet find --select leftmost -f names.txt --format jsonl mail.txt.gz
  furet find --format bed GAATTC genome.fa      sites on both strands, as BED
  furet find -E '[0-9]{4}-[0-9]{2}' log.txt     a regular expression
  furet find -k 2 -iw Shakespeare scan.txt      a name, with up to two edits
  furet find -k 3 --hamming -f guides.fa genome.fa
  furet find --format records -v -f adapters.fa reads.fq.gz
  furet find --hex '7f 45 4c 46' --columns path,start firmware.bin

Exit status: 0 if something was found, 1 if nothing was, 2 after an error.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "furet find [OPTIONS] PATTERN [PATH]...\n       furet find [OPTIONS] (-e PATTERN | -f LIST)... [PATH]...\n       furet find [OPTIONS] --dict FILE [PATH]...")]
pub struct Args {
    #[command(flatten)]
    common: Common,

    /// Search the texts of an index, from `furet index build`, in place of paths
    #[arg(long, value_name = "INDEX", conflicts_with_all = ["circular", "encoding", "git_ignore"], help_heading = "Inputs")]
    index: Vec<PathBuf>,

    /// What the inputs are [default: guessed from each one's name and start]
    #[arg(long, conflicts_with_all = ["bytes", "hex"], help_heading = "Sequences")]
    input: Option<Layout>,
    /// What the residues are [default: guessed from each input's start]
    #[arg(long, help_heading = "Sequences")]
    alphabet: Option<Residues>,
    /// Which strands of nucleotides to search [default: both]
    #[arg(long, help_heading = "Sequences")]
    strand: Option<Strand>,
    /// Let an occurrence cross the origin of its record
    #[arg(long, help_heading = "Sequences")]
    circular: bool,

    /// Which occurrences to report [default: places with edits, leftmost for an exact -E, or else all]
    #[arg(long, help_heading = "Rows")]
    select: Option<Select>,
    /// With -E --select all, which fragment to report for each end [default: shortest]
    #[arg(long, help_heading = "Rows")]
    fragment: Option<Fragment>,
    /// The columns, separated by commas [default: path,line,column,pattern,match for text;
    /// path,record,start,end,strand,pattern,match for sequences; cost before match if costs can differ]
    #[arg(
        long,
        value_delimiter = ',',
        value_name = "NAMES",
        hide_possible_values = false,
        help_heading = "Rows"
    )]
    columns: Vec<Column>,
    /// How to print
    #[arg(long, default_value = "tsv", help_heading = "Rows")]
    format: Format,
    /// Start with the columns' names, as on a terminal
    #[arg(long, help_heading = "Rows")]
    header: bool,
    /// Print the number of rows, for each path if there are several
    #[arg(short, long, help_heading = "Rows")]
    count: bool,
    /// Print each pattern with its number of rows, zeros included
    #[arg(long, conflicts_with = "count", help_heading = "Rows")]
    tally: bool,
    /// With --format records, print the records that hold no occurrence
    #[arg(short = 'v', long, help_heading = "Rows")]
    invert_match: bool,
    /// When to use colour
    #[arg(
        long,
        alias = "colour",
        value_name = "WHEN",
        default_value = "auto",
        help_heading = "Rows"
    )]
    color: Color,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Layout {
    Text,
    Fasta,
    Fastq,
}

impl From<Layout> for furet_io::Format {
    fn from(layout: Layout) -> Self {
        match layout {
            Layout::Text => Self::Text,
            Layout::Fasta => Self::Fasta,
            Layout::Fastq => Self::Fastq,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Residues {
    #[value(alias = "rna")]
    Dna,
    Protein,
}

impl From<Residues> for Alphabet {
    fn from(residues: Residues) -> Self {
        match residues {
            Residues::Dna => Self::Dna,
            Residues::Protein => Self::Protein,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Fragment {
    Shortest,
    Longest,
}

#[derive(Clone, Copy, ValueEnum)]
enum Strand {
    Both,
    Plus,
    Minus,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Select {
    /// Every occurrence of every pattern, overlaps included; with edits or -E, one for each end
    All,
    /// With edits, one row for each place: where the cost is 0 or at a local minimum
    Places,
    /// Each pattern's cheapest places in each file or record; needs no -k
    Best,
    /// No overlaps on a strand: the leftmost, then the longest, then the first pattern
    Leftmost,
    /// Leftmost, for each pattern apart
    Each,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// Cells separated by tabs, with \t \n \r \\ and \xNN escaped
    Tsv,
    /// One JSON object a line
    Jsonl,
    /// BED6: record, start, end, pattern, cost, strand
    Bed,
    /// The FASTA or FASTQ records that hold an occurrence
    Records,
}

impl Args {
    fn check(&self) -> Result<(), &'static str> {
        let is_records = self.format == Format::Records;
        if self.invert_match && !is_records {
            return Err(
                "-v needs --format records; `furet grep -v` prints the lines that do not match",
            );
        }
        if !self.columns.is_empty() && matches!(self.format, Format::Bed | Format::Records) {
            return Err("--columns goes with --format tsv or jsonl only");
        }
        if !self.index.is_empty() && is_records {
            return Err(
                "--index cannot serve --format records: it holds no descriptions or qualities",
            );
        }
        if self.index.len() > 1 {
            return Err(
                "--index takes one index; build one of all the texts, or search each in turn",
            );
        }
        if self.tally && is_records {
            return Err("--tally counts rows, and --format records has none");
        }
        Ok(())
    }

    fn sequence_options(&self) -> Vec<&'static str> {
        let options = [
            ("--alphabet", self.alphabet.is_some()),
            ("--strand", matches!(self.strand, Some(Strand::Both | Strand::Minus))),
            ("--circular", self.circular),
        ];
        options.into_iter().filter_map(|(option, is_given)| is_given.then_some(option)).collect()
    }

    fn shape(&self, Request { builder, read, .. }: &mut Request) {
        read.format(self.input.map(Into::into)).alphabet(self.alphabet.map(Into::into));
        if let Some(strand) = self.strand {
            builder.strands(match strand {
                Strand::Both => Strands::Both,
                Strand::Plus => Strands::Plus,
                Strand::Minus => Strands::Minus,
            });
        }
        if let Some(fragment) = self.fragment {
            builder.fragment(match fragment {
                Fragment::Shortest => furet::Fragment::Shortest,
                Fragment::Longest => furet::Fragment::Longest,
            });
        }
        if let Some(select) = self.select {
            builder.select(match select {
                Select::All => furet::Select::All,
                Select::Places => furet::Select::Places,
                Select::Best => furet::Select::Best,
                Select::Each => furet::Select::Each,
                Select::Leftmost => furet::Select::Leftmost,
            });
        }
    }

    fn print(
        &self,
        search: &FileSearch,
        texts: impl Texts,
        table: &Table,
        printer: &mut Printer,
    ) -> Result<(), furet_io::Error> {
        if self.count {
            search.count(texts, printer)
        } else if self.tally {
            search.tally(texts, printer).map(|counts| printer.print_tally(search, &counts))
        } else {
            search.write(texts, |matches, out| table.write(matches, out), printer)
        }
    }

    fn table(&self, costs_differ: bool, console: &Console) -> Table {
        let style = Style {
            json: self.format == Format::Jsonl,
            terminal: console.is_terminal,
            color: self.format == Format::Tsv && console.uses(self.color),
            header: self.format == Format::Tsv && (self.header || console.is_terminal),
        };
        match self.format {
            Format::Bed => Table::bed(style),
            _ => Table::new(style, &self.columns, costs_differ),
        }
    }
}

pub fn run(args: Args, console: &mut Console) -> Result<i32, Failure> {
    args.check()?;
    let mut request = args.common.request(console, false, false)?;
    args.shape(&mut request);
    let Request { patterns, builder, mut read, walk, has_paths, stats } = request;
    if builder.get_alphabet() == Alphabet::Bytes && args.input.is_some() {
        return Err("the dictionary cannot serve --input, as it was compiled for bytes".into());
    }
    if has_paths && !args.index.is_empty() {
        return Err("--index takes the place of paths; give one or the other".into());
    }
    if args.common.archives && !args.index.is_empty() {
        return Err("an index cannot serve --archives: it holds each file as it stands".into());
    }
    let index_path = args.index.first().map(PathBuf::as_path);
    let index = index_path.map(|path| crate::index::open(path, console)).transpose()?;
    let table = args.table(builder.allows_errors(), console);
    let mode = if args.count {
        Mode::Count {
            names_paths: index
                .as_ref()
                .map_or(walk.has_several() || args.common.archives, |index| index.names_paths()),
        }
    } else if args.tally {
        Mode::Tally
    } else {
        read.output(console.output_file());
        Mode::Rows
    };
    let has_chosen_syntax =
        args.common.extended_regexp || args.common.fixed_strings || has_own_syntax(&builder);
    let mut search = FileSearch::from_patterns(builder, patterns);
    search.read_options(&read).circular(args.circular).invert_match(args.invert_match);
    table.ask(&mut search);

    let mut report = Report::new(console, &search, stats);
    (report.index, report.guesses.sequence_options) = (index_path, args.sequence_options());
    report.bytes = index.as_ref().map_or(0, |index| index.index().text_length());
    let mut printer = Printer::new(report, &table, mode);
    match &index {
        Some(index) => args.print(&search, index, &table, &mut printer)?,
        None if args.format == Format::Records => search.records(walk, &mut printer)?,
        None => args.print(&search, walk, &table, &mut printer)?,
    }
    if !has_chosen_syntax {
        printer.report.hint_at_expressions();
    }
    printer.report.finish()
}
