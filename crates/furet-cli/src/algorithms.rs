//! The names that `--algorithm` takes: the library's engines, and the classical algorithms.

use std::io::{self, Write};

use furet::Builder;
use furet::unstable::trace::Guest;
use furet_classic::List;
use furet_classic::catalogue::{self, Entry};

use crate::Failure;

/// Some classical tables take 2 KiB for each byte of a pattern.
const LONGEST_CLASSICAL_PATTERN: usize = 1 << 20;
/// The classical Aho-Corasick automaton takes about 200 bytes for each byte of a list.
const LARGEST_CLASSICAL_LIST: usize = 16 << 20;

#[derive(Clone, Copy)]
pub enum Algorithm {
    /// Its name and what it is for.
    Engine(&'static str, &'static str),
    Classical(&'static Entry),
}

fn all() -> impl Iterator<Item = Algorithm> {
    let engines = furet::algorithms().map(|(name, purpose)| Algorithm::Engine(name, purpose));
    engines.chain(catalogue::all().map(Algorithm::Classical))
}

impl Algorithm {
    /// By its name or an alias, in any case.
    pub fn find(wanted: &str) -> Result<Algorithm, Failure> {
        let engine = || all().find(|known| known.name().eq_ignore_ascii_case(wanted));
        catalogue::find(wanted).map(Algorithm::Classical).or_else(engine).ok_or_else(|| {
            let part = wanted.to_ascii_lowercase();
            let alike: Vec<_> =
                all().map(Algorithm::name).filter(|name| name.contains(&part)).take(5).collect();
            let hint = if alike.is_empty() {
                String::new()
            } else {
                format!(" (perhaps {}?)", alike.join(", "))
            };
            format!("no algorithm is named {wanted:?}{hint}; `furet algorithms` lists them").into()
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Algorithm::Engine(name, _) => name,
            Algorithm::Classical(entry) => entry.name,
        }
    }

    /// Its idea, and who had it.
    pub fn summary(self) -> String {
        match self {
            Algorithm::Engine(_, purpose) => purpose.into(),
            Algorithm::Classical(&Entry { summary, authors: "", .. }) => summary.into(),
            Algorithm::Classical(&Entry { summary, authors, year, .. }) => {
                format!(
                    "{summary} ({authors}{})",
                    year.map(|year| format!(", {year}")).unwrap_or_default()
                )
            }
        }
    }

    pub fn force(self, builder: &mut Builder) {
        match self {
            Algorithm::Engine(name, _) => builder.algorithm(name),
            Algorithm::Classical(entry) => builder.guest(guest(entry)),
        };
    }
}

fn guest(entry: &'static Entry) -> Guest {
    Guest::new(entry.name, |patterns| {
        let lengths = || patterns.iter().map(|pattern| pattern.len());
        if lengths().any(|length| length > LONGEST_CLASSICAL_PATTERN) {
            return Err(format!("has a limit of {LONGEST_CLASSICAL_PATTERN} bytes for a pattern"));
        }
        if lengths().sum::<usize>() > LARGEST_CLASSICAL_LIST {
            return Err(format!("has a limit of {LARGEST_CLASSICAL_LIST} bytes for a list"));
        }
        let list = List::new(entry, patterns);
        Ok(Box::new(move |text, found| list.search(text, |rank, start| found(start, rank))))
    })
}

/// One a line: the name, the family, the idea, the aliases.
pub fn write(out: &mut impl Write) -> io::Result<()> {
    let width = all().map(|algorithm| algorithm.name().len()).max().unwrap_or(0);
    for algorithm in all() {
        let (family, aliases) = match algorithm {
            Algorithm::Engine(..) => ("engine", &[][..]),
            Algorithm::Classical(entry) => (entry.family.name(), entry.aliases),
        };
        write!(out, "{:width$}  {family:12}  {}", algorithm.name(), algorithm.summary())?;
        if !aliases.is_empty() {
            write!(out, " [{}]", aliases.join(", "))?;
        }
        writeln!(out)?;
    }
    Ok(())
}
