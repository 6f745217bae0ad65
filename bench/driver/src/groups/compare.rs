//! Distances, edit scripts and common subsequences of pairs. What is "found" is the sum of the
//! distances, of the scripts' lengths or of the subsequences' lengths.

use anyhow::Result;
use bench_job::Job;
use fastrand::Rng;

use super::{Group, Row};
use crate::corpus::{self, Patterns};
use crate::library::{Library, Race};
use crate::report::{Figure, Line, Unit};
use crate::settings::Settings;

const STRETCH: usize = 100_000;

#[derive(Clone, Copy)]
enum Pairs {
    Unrelated,
    Words,
    /// Stretches of this length, each beside a copy with 1% of edits.
    Alike(usize),
}

pub fn group() -> Group {
    let cases = [
        ("unrelated-100k", Pairs::Unrelated),
        ("words-20", Pairs::Words),
        ("alike-1k", Pairs::Alike(1_000)),
        ("alike-10k", Pairs::Alike(10_000)),
        ("alike-100k", Pairs::Alike(100_000)),
        ("alike-1m", Pairs::Alike(1_000_000)),
    ];
    let mut rows = Vec::new();
    for (case, pairs) in cases {
        for method in ["distance", "script", "lcs_length"] {
            if peers(pairs, method).is_empty() {
                continue;
            }
            rows.push(Row::new(format!("compare/{case}/{method}"), move |name, settings| {
                Ok(vec![race(name, pairs, method, settings)?])
            }));
        }
    }
    Group::new("Comparing two sequences", rows)
}

fn peers(pairs: Pairs, method: &str) -> Vec<&'static str> {
    let mut peers = if method == "lcs_length" { vec![] } else { vec!["RapidFuzz hinted", "edlib"] };
    // Without a hint RapidFuzz fills the whole matrix, which takes it over half a minute.
    if !matches!(pairs, Pairs::Alike(length) if length > STRETCH) {
        peers.insert(0, "RapidFuzz");
    }
    peers
}

fn race(name: &str, pairs: Pairs, method: &'static str, settings: &Settings) -> Result<Line> {
    let mut libraries = vec![Library::Furet(method)];
    libraries
        .extend(peers(pairs, method).into_iter().map(|peer| Library::PythonPeer(peer, method)));
    let race =
        Race::run(&Job { patterns: pairs.sequences()?, ..Job::default() }, &libraries, settings)?;

    let furet = vec![Figure::new("compare", race.timings[0].scan_seconds * 1e3)];
    let peers =
        race.timings[1..].iter().map(|peer| Figure::new(peer.name, peer.scan_seconds * 1e3));
    let line = Line::new(name, Unit::Milliseconds, furet, peers.collect());
    Ok(Line { count: Some(race.count), ..line })
}

impl Pairs {
    /// The sequences, two by two.
    fn sequences(self) -> Result<Patterns> {
        Ok(match self {
            Pairs::Unrelated => corpus::cut(&corpus::text("ecoli")?, 2, STRETCH),
            Pairs::Words => corpus::cut(&corpus::list("words-100k")?.concat(), 40_000, 20),
            Pairs::Alike(length) => {
                let mut rng = corpus::seeded();
                let stretches =
                    corpus::cut(&corpus::text("ecoli")?, STRETCH.div_ceil(length), length);
                stretches.into_iter().flat_map(|bases| [mutate(&bases, &mut rng), bases]).collect()
            }
        })
    }
}

/// Deletes, inserts or substitutes, equally often, at one base in a hundred.
fn mutate(bases: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut mutant = Vec::new();
    for &base in bases {
        let other = *b"ACGT"
            .iter()
            .filter(|&&other| other != base)
            .nth(rng.usize(..3))
            .expect("three are left");
        match rng.u32(..300) {
            0 => {}
            1 => mutant.extend([other, base]),
            2 => mutant.push(other),
            _ => mutant.push(base),
        }
    }
    mutant
}
