//! Runs furet beside its peers and prints the ratios. Start it through `bench/run`.

mod baseline;
mod command;
mod corpus;
mod derived;
mod furet_worker;
mod groups;
mod library;
mod machine;
mod report;
mod settings;
mod tsv;

use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Result, ensure};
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
    let selected = select(&names, &settings)?;
    if settings.list {
        println!("{}", selected.join("\n"));
        return Ok(ExitCode::SUCCESS);
    }

    let heading = machine::heading(&settings)?;
    println!("{heading}");
    let mut status = ExitCode::SUCCESS;
    for group in &mut groups {
        group.rows.retain(|row| selected.contains(&row.name.as_str()));
        let mut lines = Vec::new();
        for Row { name, measure } in &group.rows {
            let started = Instant::now();
            let measured = match settings.against {
                Some(_) => baseline::race(name),
                None => measure(name, &settings),
            };
            eprintln!("{name}: {:.1} s", started.elapsed().as_secs_f64());
            if let Some(path) = &settings.tsv {
                tsv::update(path, &heading, &names, name, measured.as_deref().unwrap_or_default())?;
            }
            match measured {
                Ok(measured) => lines.extend(measured),
                Err(error) => {
                    println!("\n**FAILED** {name}: {error:#}");
                    status = ExitCode::FAILURE;
                }
            }
        }
        report::print(group, &lines);
    }
    Ok(status)
}

/// A row's whole name selects only that row, or `words-10` could not be run without `words-100k`.
fn select<'a>(names: &'a [String], settings: &Settings) -> Result<Vec<&'a str>> {
    let Settings { filters, skipped, .. } = settings;
    let selects = |filter: &String, name: &str| {
        if names.contains(filter) { name == filter } else { name.contains(filter) }
    };
    for filter in filters.iter().chain(skipped) {
        ensure!(
            names.iter().any(|name| selects(filter, name)),
            "no row's name holds {filter:?}; --list shows them"
        );
    }
    let wanted = |name: &&str| {
        (filters.is_empty() || filters.iter().any(|filter| selects(filter, name)))
            && !skipped.iter().any(|filter| selects(filter, name))
    };
    Ok(names.iter().map(String::as_str).filter(wanted).collect())
}
