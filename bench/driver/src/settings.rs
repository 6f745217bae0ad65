//! The command line, and the paths that `bench/run` passes in the environment.

use std::path::PathBuf;

use anyhow::{Context, Result};
use lexopt::prelude::*;

#[derive(Default)]
pub struct Settings {
    pub filters: Vec<String>,
    pub skipped: Vec<String>,
    /// The commit that stands in for the peers.
    pub against: Option<String>,
    pub furet_only: bool,
    pub list: bool,
    pub tsv: Option<PathBuf>,
}

impl Settings {
    pub fn from_command_line() -> Result<Self> {
        let mut settings = Settings::default();
        let mut parser = lexopt::Parser::from_env();
        while let Some(argument) = parser.next()? {
            match argument {
                Long("furet-only") => settings.furet_only = true,
                Long("against") => settings.against = Some(parser.value()?.string()?),
                Long("skip") => settings.skipped.push(parser.value()?.string()?),
                Long("list") => settings.list = true,
                Long("tsv") => settings.tsv = Some(parser.value()?.into()),
                Value(filter) => settings.filters.push(filter.string()?),
                _ => return Err(argument.unexpected().into()),
            }
        }
        Ok(settings)
    }
}

pub fn corpus_folder() -> Result<PathBuf> {
    path_from("BENCH_CORPUS")
}

pub fn furet_program() -> Result<PathBuf> {
    path_from("BENCH_FURET")
}

/// The command of the first release, which is the peer of rows that have no other.
pub fn release_program() -> Result<PathBuf> {
    path_from("BENCH_RELEASE")
}

/// The built source tree of the commit that `--against` names.
pub fn baseline_tree() -> Result<PathBuf> {
    path_from("BENCH_BASELINE")
}

pub fn peers_worker() -> Result<PathBuf> {
    path_from("BENCH_PEERS")
}

/// The interpreter that has the Python peers, and the worker of this name.
pub fn python_worker(script: &str) -> Result<[PathBuf; 2]> {
    Ok([path_from("BENCH_PYTHON")?, path_from("BENCH_PYTHON_WORKERS")?.join(script)])
}

fn path_from(variable: &str) -> Result<PathBuf> {
    let path = std::env::var_os(variable);
    path.map(PathBuf::from).with_context(|| format!("{variable} is not set; use bench/run"))
}
