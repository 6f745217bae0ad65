//! Runs furet beside its peers and prints the ratios. Start it through `bench/run`.

mod command;
mod corpus;
mod derived;
mod furet_worker;
mod groups;
mod library;
mod machine;
mod report;
mod settings;

use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use groups::Row;
use settings::Settings;

fn main() -> Result<ExitCode> {
    if let [flag, method] = &std::env::args().skip(1).collect::<Vec<_>>()[..]
        && flag == furet_worker::FLAG
    {
        furet_worker::serve(method)?;
        return Ok(ExitCode::SUCCESS);
    }
    let settings = Settings::from_command_line()?;
    let mut groups = groups::all();
    let names: Vec<_> =
        groups.iter().flat_map(|group| &group.rows).map(|row| row.name.clone()).collect();
    let selected = select(&names, &settings.filters)?;
    if settings.list {
        println!("{}", selected.join("\n"));
        return Ok(ExitCode::SUCCESS);
    }

    println!("{}", machine::heading(&settings)?);
    let mut saved = String::from(report::TSV_HEADER);
    let mut status = ExitCode::SUCCESS;
    for group in &mut groups {
        group.rows.retain(|row| selected.contains(&row.name.as_str()));
        let mut lines = Vec::new();
        for Row { name, measure } in &group.rows {
            eprintln!("{name}");
            match measure(name, &settings) {
                Ok(measured) => lines.extend(measured),
                Err(error) => {
                    println!("\n**FAILED** {name}: {error:#}");
                    status = ExitCode::FAILURE;
                }
            }
        }
        report::print(group, &lines);
        saved.extend(lines.iter().map(report::tsv));
        if let Some(path) = &settings.tsv {
            std::fs::write(path, &saved).with_context(|| path.display().to_string())?;
        }
    }
    Ok(status)
}

/// A row's whole name selects only that row, or `words-10` could not be run without `words-100k`.
fn select<'a>(names: &'a [String], filters: &[String]) -> Result<Vec<&'a str>> {
    let selects = |filter: &String, name: &str| {
        if names.contains(filter) { name == filter } else { name.contains(filter) }
    };
    for filter in filters {
        ensure!(
            names.iter().any(|name| selects(filter, name)),
            "no row's name holds {filter:?}; --list shows them"
        );
    }
    let wanted = |name: &&str| filters.is_empty() || filters.iter().any(|f| selects(f, name));
    Ok(names.iter().map(String::as_str).filter(wanted).collect())
}
