//! `furet index`: builds an index, describes it, checks it and lists its repeats.

mod build;
mod memory;

use std::io::Write;
use std::path::{Path, PathBuf};

use furet::{Alphabet, Index, IndexKind};
use furet_io::{FileIndex, Format};

use crate::console::Console;
use crate::report::peculiarities;
use crate::{Failure, advice, escape};

const EXAMPLES: &str = "\
Examples:
  furet index build -o genome.idx genome.fa.gz
  furet find --index genome.idx -k 1 -f probes.fa
  furet index build --kind fm -i -o logs.idx logs/
  furet index repeats --min-length 1000 genome.idx";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Index files, directories or standard input, for `furet find --index`
    Build(build::Args),
    /// Describe an index and its inputs
    Info { index: PathBuf },
    /// Check every byte of an index
    Verify { index: PathBuf },
    /// List the maximal repeats, longest first: length, count, first position, text
    ///
    /// The position counts from 0, as the column `start` does. It follows `PATH:` if there are
    /// several inputs, and `RECORD:` in sequences.
    Repeats {
        index: PathBuf,
        /// The fewest bytes or residues that a repeat has
        #[arg(long, default_value_t = 50, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
        min_length: u64,
    },
}

pub fn run(args: Args, console: &mut Console) -> Result<i32, Failure> {
    match args.action {
        Action::Build(args) => return build::run(&args, console),
        Action::Info { index } => describe(&open(&index, console)?, console)?,
        Action::Verify { index } => {
            map(&index)?.verify()?;
            escape::cell(
                &mut console.buffer,
                index.as_os_str().as_encoded_bytes(),
                console.is_terminal,
            );
            console.buffer.extend_from_slice(b": ok\n");
        }
        Action::Repeats { index, min_length } => {
            return list_repeats(&open(&index, console)?, min_length as usize, console);
        }
    }
    Ok(0)
}

/// Opens an index without reading it.
#[allow(unsafe_code)]
fn map(path: &Path) -> Result<Index, furet::Error> {
    // SAFETY: a command cannot keep others from writing into the file, so it relies on the net that
    // `Index::map` describes: nothing read from the index is shown before `check_unchanged`.
    unsafe { Index::map(path) }
}

/// Opens an index, and warns of the inputs that have changed since it was built.
pub fn open(path: &Path, console: &mut Console) -> Result<FileIndex, Failure> {
    const MOST_NAMED: usize = 5;
    let files = FileIndex::new(map(path)?, path)?;
    let mut changed = files.changed_inputs();
    for warning in changed.by_ref().take(MOST_NAMED) {
        console.say(advice::warning(&warning, Some(path)));
    }
    if let more @ 1.. = changed.count() {
        console.say(format_args!("warning: {more} more inputs have changed"));
    }
    Ok(files)
}

fn describe(files: &FileIndex, console: &mut Console) -> Result<(), Failure> {
    let (index, inputs, out) = (files.index(), 0..files.input_count(), &mut console.buffer);
    let symbols = |input: usize| files.symbol_count(input);
    let (total, size) = (inputs.clone().map(symbols).sum::<usize>(), index.size());
    let records =
        inputs.clone().fold(0usize, |sum, input| sum.saturating_add(files.record_count(input)));
    let options = [("-i", index.ignores_case()), ("--bytes", index.alphabet() == Alphabet::Bytes)];
    let options: Vec<_> = options.iter().filter(|option| option.1).map(|option| option.0).collect();
    writeln!(out, "kind\t{}", if index.kind() == IndexKind::Fm { "fm" } else { "sa" })?;
    writeln!(
        out,
        "options\t{}",
        if options.is_empty() { "none".into() } else { options.join(" ") }
    )?;
    writeln!(out, "symbols\t{total}\nbytes\t{size}")?;
    writeln!(out, "bytes per symbol\t{:.2}", size as f64 / total.max(1) as f64)?;
    writeln!(out, "inputs\t{}\nrecords\t{records}", inputs.len())?;
    for input in inputs {
        let info = files.input(input);
        let what = if info.format() == Format::Text { "text".into() } else { peculiarities(&info) };
        out.extend_from_slice(b"input\t");
        escape::cell(out, info.path().as_os_str().as_encoded_bytes(), console.is_terminal);
        writeln!(out, "\t{what}\t{}", symbols(input))?;
    }
    Ok(index.check_unchanged()?)
}

fn list_repeats(
    files: &FileIndex,
    min_length: usize,
    console: &mut Console,
) -> Result<i32, Failure> {
    let (index, is_terminal) = (files.index(), console.is_terminal);
    // It is read whole anyway.
    index.verify()?;
    memory::check("finding the repeats", index.repeats_memory(), memory::available())?;
    let repeats = console.working("sorting suffixes", || index.repeats(min_length))?;
    if is_terminal {
        console.buffer.extend_from_slice(b"length\tcount\tposition\ttext\n");
    }
    for repeat in &repeats {
        let (input, record, start) = files.locate(repeat.first)?;
        let (info, out) = (files.input(input), &mut console.buffer);
        write!(out, "{}\t{}\t", repeat.length, repeat.count)?;
        let path = files.names_paths().then(|| info.path().as_os_str().as_encoded_bytes());
        for name in path.into_iter().chain(record) {
            escape::cell(out, name, is_terminal);
            out.push(b':');
        }
        write!(out, "{start}\t")?;
        let text = index.text(repeat.first..repeat.first + repeat.length).unwrap_or_default();
        index.check_unchanged()?;
        escape::cell(out, &text, is_terminal);
        out.push(b'\n');
        console.flush_if_full();
    }
    Ok(repeats.is_empty().into())
}
