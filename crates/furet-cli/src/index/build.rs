//! `furet index build`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{ValueEnum, ValueHint};
use furet::{Index, IndexKind};
use furet_io::{Encoding, Error, Events, Flow, IndexDraft, InputInfo, ReadOptions, Warning};

use super::memory;
use crate::args::{block_size, check_level};
use crate::console::Console;
use crate::find::{Layout, Residues};
use crate::report::Guesses;
use crate::{Failure, advice};

#[derive(clap::Args)]
pub struct Args {
    /// The files and directories; none, or -, is standard input
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<OsString>,
    /// The index to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The structure; both give the same rows
    #[arg(long, default_value = "sa")]
    kind: Kind,
    /// Serve searches of text with -i too
    #[arg(short, long)]
    ignore_case: bool,

    /// Index raw bytes, for searches with --bytes or --hex
    #[arg(long, conflicts_with_all = ["encoding", "input", "alphabet"], help_heading = "Inputs")]
    bytes: bool,
    /// The encoding of inputs that have no byte-order mark
    #[arg(long, value_name = "LABEL", help_heading = "Inputs")]
    encoding: Option<Encoding>,
    /// What the inputs are [default: guessed from each one's name and start]
    #[arg(long, help_heading = "Inputs")]
    input: Option<Layout>,
    /// What the residues are [default: guessed from each input's start]
    #[arg(long, help_heading = "Inputs")]
    alphabet: Option<Residues>,
    /// In directories, skip what git would ignore
    #[arg(long, help_heading = "Inputs")]
    git_ignore: bool,
    /// Threads that read; one sorts [default: all cores]
    #[arg(short = 'j', long, value_name = "N", help_heading = "Inputs")]
    threads: Option<usize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// The suffix array: the fastest, in about 5 bytes a symbol
    Sa,
    /// The FM-index: the smallest, in 1 to 2
    Fm,
}

struct Reading<'a> {
    console: &'a mut Console,
    guesses: Guesses,
}

impl Events for Reading<'_> {
    fn begin(&mut self, input: &InputInfo) -> Flow {
        self.guesses.tell(input, self.console);
        Flow::Continue
    }

    fn warning(&mut self, warning: &Warning) {
        self.console.say(advice::warning(warning, None));
    }

    fn progress(&mut self, input: &InputInfo, _: usize) -> Flow {
        self.console.flush_if_due(input);
        Flow::Continue
    }

    fn error(&mut self, error: Error) -> Flow {
        self.console.say(advice::error(&error));
        Flow::Continue
    }
}

pub fn run(args: &Args, console: &mut Console) -> Result<i32, Failure> {
    check_level()?;
    let (output, name) = (&args.output, args.output.display());
    // Better now than after the sort.
    let standard_input = [OsString::from("-")];
    crate::destination::check(
        output,
        if args.paths.is_empty() { &standard_input } else { &args.paths },
    )?;
    if output.is_dir() {
        return Err(format!("{name}: Is a directory").into());
    }
    if let Some(folder) = output.parent().filter(|folder| !folder.as_os_str().is_empty()) {
        folder.metadata().map_err(|error| format!("{name}: {}", furet_io::describe(&error)))?;
    }
    let mut guesses = Guesses::new(false);
    guesses.sequence_options.extend(args.alphabet.map(|_| "--alphabet"));
    let mut read = ReadOptions::new();
    read.bytes(args.bytes).encoding(args.encoding).output(output.metadata().ok());
    read.format(args.input.map(Into::into)).alphabet(args.alphabet.map(Into::into));
    read.threads(args.threads.unwrap_or(0)).block_size(block_size()?);
    let walk = crate::args::walk(&args.paths, false, args.git_ignore);
    let names_paths = walk.has_several();
    // An earlier index may lie among the files. Any other input that is the output is refused.
    let old = output
        .canonicalize()
        .ok()
        .filter(|old| names_paths && old.is_file() && super::map(old).is_ok());
    let is_old = |path: &Path| {
        old.is_some() && path.file_name() == output.file_name() && path.canonicalize().ok() == old
    };
    let inputs =
        walk.inputs().filter(|input| !input.as_ref().is_ok_and(|input| is_old(input.path())));

    let mut builder = Index::builder();
    builder.ignore_case(args.ignore_case).kind(match args.kind {
        Kind::Sa => IndexKind::SuffixArray,
        Kind::Fm => IndexKind::Fm,
    });
    let available = memory::available();
    let draft =
        IndexDraft::read(inputs, &read, builder, available, &mut Reading { console, guesses });
    let symbols = draft.length();
    if draft.has_failed() {
        return Err(
            format!("{name} was not written, as it would miss what could not be read").into()
        );
    }
    let more = if draft.is_cut_short() { " or more" } else { "" };
    let work = format!("{name}: indexing {symbols} symbols{more}");
    if !draft.fits() {
        return Err(memory::shortage(&work, draft.memory(), available).into());
    }
    // The readers' threads, and other programs, have taken some since.
    memory::check(&work, draft.memory(), memory::available().saturating_add(symbols))?;
    let index =
        console.working(&format!("sorting {symbols} suffixes"), || draft.build(names_paths))?;
    console.working("writing", || index.save(output))?;
    Ok(0)
}
