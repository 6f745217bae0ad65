//! `furet compile`: saves a list with its engine.

use std::io::{IsTerminal, stderr};
use std::path::PathBuf;

use furet_io::ReadOptions;

use crate::args::check_level;
use crate::console::Console;
use crate::list_args::ListArgs;
use crate::{Failure, destination};

const EXAMPLES: &str = "\
Examples:
  furet compile -i -f names.txt -o names.dict
  furet find -w --dict names.dict mail/          the other options are chosen when searching
  furet compile --compact -f kmers.fa.gz -o kmers.dict";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "furet compile [OPTIONS] (-e PATTERN | -f LIST)... -o FILE")]
pub struct Args {
    /// The file to write; an old one is replaced only once the new one is whole
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Save only a succinct automaton: about a byte for each distinct prefix, and slower searches
    #[arg(long)]
    compact: bool,
    #[command(flatten)]
    list: ListArgs,
}

pub fn run(Args { output, compact, list }: &Args, console: &mut Console) -> Result<(), Failure> {
    check_level()?;
    if list.is_empty() {
        return Err("no patterns were given: -f names a list".into());
    }
    destination::check(output, &list.lists)?;
    let typed = list.patterns.iter().map(|typed| typed.as_encoded_bytes());
    let patterns =
        list.read(typed, &list.builder(), ReadOptions::new().encoding(list.encoding), console)?;
    let size = list.builder().compact(*compact).compile(&patterns, output)?;
    if stderr().is_terminal() {
        let (count, size) = (patterns.count(), indicatif::DecimalBytes(size as u64));
        console.say(format_args!("{}: {count} pattern(s) in {size}", output.display()));
    }
    Ok(())
}
