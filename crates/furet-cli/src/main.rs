//! The `furet` command.

mod advice;
mod algorithms;
mod args;
mod bad_pattern;
mod compare;
mod compile;
mod console;
mod destination;
mod escape;
mod explain;
mod fatal;
mod find;
mod generate;
mod grep;
mod index;
mod list_args;
mod progress;
mod report;
mod survey;

use std::path::PathBuf;

use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};

use console::Console;

#[global_allocator]
static ALLOCATOR: fatal::Allocator = fatal::Allocator;

/// Why a command could not run at all.
type Failure = Box<dyn std::error::Error>;

const EXAMPLES: &str = "\
Examples:
  furet find -f words.txt book.txt        every occurrence of every word
  furet find GAATTC genome.fa.gz          a motif, on both strands
  furet grep -nF -f names.txt logs/       the lines that hold a name

Exit status: 0 if something was found, 1 if nothing was, 2 after an error.";

/// Finds every occurrence of literals, word lists and motifs in text, logs and genomes.
#[derive(Parser)]
#[command(name = "furet", version, after_help = EXAMPLES, args_override_self = true, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Print one row for each occurrence
    Find(find::Args),
    /// Print the lines that match, as grep does
    Grep(Box<grep::Args>),
    /// Save a list as a dictionary, which find and grep open at once with --dict
    Compile(compile::Args),
    /// Index texts once, to search them many times
    Index(index::Args),
    /// Print the edit distance, the edits or a longest common subsequence of two texts
    Compare(compare::Args),
    /// List the names that --algorithm takes
    Algorithms,
    /// Show an algorithm's tables, its automaton and each of its steps on a short text
    Explain(explain::Args),
    /// Race the classical algorithms and furet's engine, by alphabet and pattern length
    Survey(survey::Args),
    /// Print a completion script for a shell
    Completions(generate::Completions),
    /// Print the manual page, or that of one command
    Man(generate::Man),
}

fn run(command: Command, console: &mut Console) -> Result<i32, Failure> {
    match command {
        Command::Find(args) => return find::run(args, console),
        Command::Grep(args) => return grep::run(*args, console),
        Command::Compile(args) => compile::run(&args, console)?,
        Command::Index(args) => return index::run(args, console),
        Command::Compare(args) => compare::run(&args, console)?,
        Command::Algorithms => algorithms::write(&mut console.buffer)?,
        Command::Explain(args) => explain::run(&args, console)?,
        Command::Survey(args) => survey::run(&args, console)?,
        Command::Completions(args) => args.write(&mut console.buffer),
        Command::Man(args) => args.write(&mut console.buffer)?,
    }
    Ok(0)
}

/// Under the name `grep`, `egrep` or `fgrep`, the binary is `furet grep`.
fn parse() -> (Cli, ArgMatches) {
    let (mut command, mut arguments) = (Cli::command(), Vec::from_iter(std::env::args_os()));
    let link = arguments.first().and_then(|program| grep::invocation::dialect_of_link(program));
    if link.is_some() {
        arguments.splice(..1, ["furet".into(), "grep".into()]);
        command = command.mut_subcommand("grep", grep::invocation::for_link);
    }
    if arguments.get(1).is_some_and(|name| name == "grep")
        && let Some(grep) = command.find_subcommand("grep")
    {
        arguments = grep::invocation::expand_context(grep, arguments);
    }
    let matches = command.get_matches_from(arguments);
    let mut cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    if let Command::Grep(args) = &mut cli.command {
        args.link = link;
    }
    (cli, matches)
}

/// The files that `-f` named.
fn lists(matches: &ArgMatches) -> Vec<&PathBuf> {
    let lists = matches.subcommand().and_then(|(_, own)| own.try_get_many("lists").ok()?);
    lists.into_iter().flatten().collect()
}

fn main() {
    fatal::install();
    let (cli, matches) = parse();
    let mut console = Console::new();
    let status = run(cli.command, &mut console).unwrap_or_else(|failure| {
        let place = bad_pattern::locate(&*failure, &lists(&matches));
        console
            .say(place.map_or(String::new(), |place| place + ": ") + &advice::failure(&*failure));
        2
    });
    console.exit(status)
}
