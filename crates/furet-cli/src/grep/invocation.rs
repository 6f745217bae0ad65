//! What grep's command line has beyond clap's reach: the names of links, and `-NUM`.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use clap::{Arg, ArgAction, Command};

use super::dialect::Dialect;

/// The default dialect of the program that the binary was called as, if that is one of GNU's.
pub fn dialect_of_link(program: &OsStr) -> Option<Dialect> {
    match Path::new(program).file_stem()?.to_str()? {
        "grep" => Some(Dialect::Basic),
        "egrep" => Some(Dialect::GnuExtended),
        "fgrep" => Some(Dialect::Fixed),
        _ => None,
    }
}

/// Under the name of one of GNU's programs, `-U` is theirs.
pub fn for_link(grep: Command) -> Command {
    let binary = Arg::new("binary").short('U').long("binary").action(ArgAction::SetTrue);
    grep.mut_arg("multiline", |multiline| multiline.short(None))
        .arg(binary.help("Change nothing, as in GNU grep on Unix").help_heading("Inputs"))
}

/// Replaces each `-NUM` among the arguments of `grep`, also in a cluster such as `-n3`, with
/// `--context=NUM`.
pub fn expand_context(grep: &Command, arguments: Vec<OsString>) -> Vec<OsString> {
    let needs_value = |is_named: &dyn Fn(&Arg) -> bool| {
        let flag = grep.get_arguments().find(|flag| is_named(flag));
        flag.is_some_and(|flag| flag.get_action().takes_values() && !flag.is_require_equals_set())
    };
    let (mut expanded, mut arguments) = (Vec::new(), arguments.into_iter());
    while let Some(argument) = arguments.next() {
        let text = argument.to_str().unwrap_or_default();
        let value_follows = if text == "--" {
            expanded.push(argument);
            break;
        } else if let Some(long) = text.strip_prefix("--") {
            expanded.push(argument.clone());
            needs_value(&|flag| {
                flag.get_long() == Some(long)
                    || flag.get_all_aliases().is_some_and(|names| names.contains(&long))
            })
        } else if let Some(cluster) = text.strip_prefix('-').filter(|rest| !rest.is_empty()) {
            let takes_value = |letter| needs_value(&|flag| flag.get_short() == Some(letter));
            let (switches, rest) =
                cluster.split_at(cluster.find(takes_value).unwrap_or(cluster.len()));
            if switches.contains(|symbol: char| symbol.is_ascii_digit()) {
                let numbers = switches.split(|symbol: char| !symbol.is_ascii_digit());
                let number = numbers.rev().find(|digits| !digits.is_empty()).unwrap_or_default();
                let others = switches.replace(|symbol: char| symbol.is_ascii_digit(), "") + rest;
                expanded.push(format!("--context={number}").into());
                expanded.extend((!others.is_empty()).then(|| format!("-{others}").into()));
            } else {
                expanded.push(argument.clone());
            }
            rest.len() == 1
        } else {
            expanded.push(argument);
            false
        };
        if value_follows {
            expanded.extend(arguments.next());
        }
    }
    expanded.extend(arguments);
    expanded
}
