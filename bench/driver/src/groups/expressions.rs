//! Sets of regular expressions in the library, on the first 2 MB of a text.
//!
//! The peers define a match differently: the `regex` crate prefers the first alternative, and
//! Hyperscan reports every end. So an oracle that follows furet's rule checks furet's count.

use anyhow::Result;
use bench_job::{Job, Syntax};

use super::{Group, Row};
use crate::corpus;
use crate::library::Library::{Oracle, UnlikePeer};
use crate::library::{FIND_ITER, Race};

const TEXT_LEN: usize = 2_000_000;

/// Each job and its text. `bench/workloads` writes the expressions to `JOB.TEXT.re`.
const JOBS: [(&str, &str); 20] = [
    ("secrets", "source"),
    ("secrets", "access"),
    ("secrets-joined", "source"),
    ("dates", "source"),
    ("stamps", "access"),
    ("lexer", "source"),
    ("fields", "access"),
    ("assignments", "access"),
    ("words", "bible"),
    ("words", "russian"),
    ("long-words", "russian"),
    ("letters", "bible"),
    ("letters", "russian"),
    ("han", "chinese"),
    ("suffix", "bible"),
    ("comment", "source"),
    ("names", "bible"),
    ("names", "russian"),
    ("phrases", "bible"),
    ("addresses", "access"),
];

pub fn group() -> Group {
    let rows = JOBS.map(|(set, text)| {
        Row::new(format!("expressions/{set}/{text}"), move |name, settings| {
            let job = job(set, text)?;
            let mut libraries = vec![FIND_ITER, Oracle("leftmost-longest")];
            // The `regex` crate takes minutes on these.
            if !set.starts_with("secrets") {
                libraries.push(UnlikePeer("regex-automata"));
            }
            // Hyperscan refuses `\b` with Unicode classes.
            if !(job.syntax == Syntax::UnicodeRegex && set.ends_with("words")) {
                libraries.push(UnlikePeer("Hyperscan"));
            }
            let race = Race::run(&job, &libraries, settings)?;
            Ok(vec![race.scans(name), race.builds(name)])
        })
    });
    Group::new("Sets of regular expressions: all matches, then the build", rows).with_mean()
}

fn job(set: &str, text_name: &str) -> Result<Job> {
    let mut text = match text_name {
        "access" => corpus::read("workloads/access.log")?,
        _ => corpus::text(text_name)?,
    };
    text.truncate(TEXT_LEN);
    text.truncate(memchr::memrchr(b'\n', &text).map_or(0, |newline| newline + 1));
    let list = String::from_utf8(corpus::read(&format!("workloads/{set}.{text_name}.re"))?)?;
    let syntax = match text_name {
        "russian" | "chinese" => Syntax::UnicodeRegex,
        _ => Syntax::AsciiRegex,
    };
    Ok(Job { patterns: corpus::distinct(list.lines()).collect(), text, syntax, ..Job::default() })
}
