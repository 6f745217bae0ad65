//! `furet compare`: how far apart two texts are, and the edits between them.

mod alignment;
mod printer;
mod symbols;

use std::ffi::{OsStr, OsString};
use std::io::{IsTerminal, stderr};

use clap::{ValueEnum, ValueHint};
use furet::Costs;
use furet::compare::Metric;
use furet_io::{Contents, Encoding, Input, ReadOptions};

use crate::Failure;
use crate::args::check_level;
use crate::console::{Color, Console};
use crate::find::Layout;
use crate::report::peculiarities;
use printer::Printer;
use symbols::By;

const EXAMPLES: &str = "\
Examples:
  furet compare --strings kitten sitting                    the edit distance: 3
  furet compare --strings --script kitten sitting           and the edits
  furet compare --strings --metric lcs --script COMPUTER ORDINATEUR
  furet compare --by word --script draft.txt final.txt      the words that changed
  furet compare --costs 2,2,3 --script --format json old.fa new.fa.gz

Exit status: 0, whether or not A and B differ; 2 after an error.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The file to start from; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    a: OsString,
    /// The file to turn it into
    #[arg(value_hint = ValueHint::FilePath)]
    b: OsString,

    /// What to measure
    #[arg(long, default_value = "levenshtein", help_heading = "Comparison")]
    metric: Measure,
    /// The costs of an insertion, a deletion and a substitution, each at least 1 [default: 1,1,1]
    #[arg(long, value_name = "I,D,S", value_parser = crate::args::parse_costs, help_heading = "Comparison")]
    costs: Option<Costs>,
    /// What a symbol is
    #[arg(
        long,
        default_value = "char",
        default_value_if("bytes", "true", "byte"),
        help_heading = "Comparison"
    )]
    by: By,

    /// A and B are the strings themselves
    #[arg(long, conflicts_with_all = ["input", "encoding"], help_heading = "Inputs")]
    strings: bool,
    /// What the files are [default: guessed from each one's name and start; text for words and
    /// lines]
    #[arg(long, help_heading = "Inputs")]
    input: Option<Layout>,
    /// The encoding of files that have no byte-order mark
    #[arg(long, value_name = "LABEL", help_heading = "Inputs")]
    encoding: Option<Encoding>,
    /// Symbols are bytes, and nothing is decoded or decompressed
    #[arg(long, conflicts_with_all = ["by", "input", "encoding"], help_heading = "Inputs")]
    bytes: bool,

    /// Add the edits, as an alignment on a terminal; with lcs, the subsequence
    #[arg(long, help_heading = "Output")]
    script: bool,
    /// How to print
    #[arg(long, default_value = "text", help_heading = "Output")]
    format: Format,
    /// When to use colour; always also shows the alignment in a pipe
    #[arg(
        long,
        alias = "colour",
        value_name = "WHEN",
        default_value = "auto",
        help_heading = "Output"
    )]
    color: Color,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Measure {
    /// Insertions, deletions and substitutions
    Levenshtein,
    /// Insertions and deletions
    Indel,
    /// Substitutions, between equal lengths
    Hamming,
    /// The length of a longest common subsequence
    Lcs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// The number, then a row for each edit: its kind, its positions in A and B, their symbols
    Text,
    /// One object
    Json,
}

pub fn run(args: &Args, console: &mut Console) -> Result<(), Failure> {
    check_level()?;
    let metric = match (args.metric, args.costs) {
        (Measure::Levenshtein, costs) => costs.map_or(Metric::Levenshtein, Metric::Weighted),
        (_, Some(_)) => return Err("--costs applies only to --metric levenshtein".into()),
        (Measure::Indel | Measure::Lcs, None) => Metric::Indel,
        (Measure::Hamming, None) => Metric::Hamming,
    };
    if !args.strings && args.a == "-" && args.b == "-" {
        return Err("only one of A and B can be standard input".into());
    }
    let (a, b) = (args.read(&args.a, console)?, args.read(&args.b, console)?);
    let mut printer = Printer { args, metric, console };
    match args.by {
        By::Char if !(a.is_ascii() && b.is_ascii()) => {
            printer.compare(&symbols::characters(&a), &symbols::characters(&b))
        }
        By::Char | By::Byte => printer.compare(&a, &b),
        By::Word => printer.compare(&symbols::words(&a), &symbols::words(&b)),
        By::Line => printer.compare(&symbols::lines(&a), &symbols::lines(&b)),
    }
}

impl Args {
    /// The text of an operand; for a sequence, its residues in upper case.
    fn read(&self, operand: &OsStr, console: &mut Console) -> Result<Vec<u8>, Failure> {
        if self.strings {
            return Ok(operand.as_encoded_bytes().to_vec());
        }
        let input = if operand == "-" { Input::standard(operand) } else { Input::file(operand) };
        let is_missing = operand != "-" && matches!(input.path().try_exists(), Ok(false));
        let implied = matches!(self.by, By::Word | By::Line).then_some(furet_io::Format::Text);
        let mut options = ReadOptions::new();
        options
            .bytes(self.bytes)
            .encoding(self.encoding)
            .format(self.input.map(Into::into).or(implied));
        let advice = if is_missing { "; --strings compares the arguments themselves" } else { "" };
        let contents = Contents::read(input, &options)
            .map_err(|error| crate::advice::error(&error) + advice)?;
        let path = contents.info().path().display();
        let guess = peculiarities(contents.info());
        if !guess.is_empty() && stderr().is_terminal() {
            console.say(format_args!("{path}: read as {guess}"));
        }
        if let records @ 2.. = contents.record_count() {
            let advice = "--input text compares the file as it stands";
            return Err(format!("{path}: holds {records} sequences, not one; {advice}").into());
        }
        let is_sequence = contents.info().format() != furet_io::Format::Text;
        let mut text = contents.into_text();
        if is_sequence {
            text.pop_if(|last| *last == b'\n');
            text.make_ascii_uppercase();
        }
        Ok(text)
    }
}
