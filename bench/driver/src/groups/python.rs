//! The Python package beside other packages, and on Spark. `peers/search.py` has the jobs.

use bench_job::Job;

use super::{Group, Row};
use crate::corpus;
use crate::library::{Library, Race};

pub fn group() -> Group {
    let cases = [
        ("text/pyahocorasick", "words-10k", Some("pyahocorasick")),
        ("text/ahocorasick_rs", "words-10k", Some("ahocorasick_rs")),
        ("column", "words-10k", Some("ahocorasick_rs")),
        ("calls", "words-10k", Some("ahocorasick_rs")),
        ("spark-column", "words-1k", Some("rlike")),
        ("spark-files", "words-10k", None),
        ("spark-files-with-lines", "words-10k", None),
    ];
    let rows = cases.map(|(case, list, peer)| {
        let method = case.split('/').next().unwrap_or(case);
        Row::new(format!("python/{case}"), move |name, settings| {
            let (patterns, text) = (corpus::list(list)?, corpus::text("english")?);
            let mut libraries = vec![Library::Python("furet", method)];
            libraries.extend(peer.map(|peer| Library::Python(peer, method)));
            let race = Race::run(&Job { patterns, text, ..Job::default() }, &libraries, settings)?;
            Ok(vec![race.totals(name)])
        })
    });
    Group::new("From Python", rows)
}
