//! Sets of regular expressions in the library, on the first 2 MB of a text.
//!
//! The peers define a match differently: the `regex` crate prefers the first alternative, and
//! Hyperscan reports every end. So an oracle that follows furet's rule checks furet's count.

use anyhow::Result;
use bench_job::{Job, Syntax};

use super::{Group, Row};
use crate::corpus;
use crate::library::Library::{Oracle, Peer, UnlikePeer};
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

/// Single expressions of other kinds, each with its text.
const OTHERS: [(&str, &str, &str); 12] = [
    ("urls", "source", r"(?:https?|ftp)://[A-Za-z0-9.-]+(?::[0-9]+)?(?:/[A-Za-z0-9_./%?=&#~+-]*)?"),
    ("emails", "access", r"[A-Za-z0-9._+-]+@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+"),
    (
        "ipv4",
        "access",
        r"\b(?:(?:25[0-5]|2[0-4][0-9]|1?[0-9]?[0-9])\.){3}(?:25[0-5]|2[0-4][0-9]|1?[0-9]?[0-9])\b",
    ),
    ("csv-line", "bible", r#"^(?:"[^"\n]*"|[^,"\n]*)(?:,(?:"[^"\n]*"|[^,"\n]*)){3,}$"#),
    ("tokenizer", "russian", r"'(?:s|t|re|ve|m|ll|d)| ?\p{L}+| ?\p{N}+| ?[^\s\p{L}\p{N}]+|[ \t]+"),
    ("strings", "source", r#""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"#),
    ("counted", "bible", r"[A-Z][^.\n]{100,300}\."),
    ("many-states", "bible", r"[a-q][^u-z\n]{13}x"),
    ("lazy-gaps", "bible", r"\b[A-Z][a-z]+ .*? of .*?[,.;]"),
    ("lazy-brackets", "source", r"\(.*?\)|\[.*?\]"),
    ("no-literal", "bible", r"(?:[a-z]+ ){4}[A-Z][a-z]+"),
    ("numbers", "access", r"[-+]?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"),
];

pub fn group() -> Group {
    let rows = JOBS.map(|(set, text)| {
        Row::new(format!("expressions/{set}/{text}"), move |name, settings| {
            let list = corpus::read(&format!("workloads/{set}.{text}.re"))?;
            let job = job(&String::from_utf8(list)?, text)?;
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

pub fn others() -> Group {
    let rows = OTHERS.map(|(kind, text, expression)| {
        Row::new(format!("expressions/{kind}/{text}"), move |name, settings| {
            // With a lazy quantifier, furet prefers what the `regex` crate does.
            let libraries = match kind.starts_with("lazy") {
                true => vec![FIND_ITER, Peer("regex-automata")],
                false => vec![FIND_ITER, Oracle("leftmost-longest"), UnlikePeer("regex-automata")],
            };
            let race = Race::run(&job(expression, text)?, &libraries, settings)?;
            Ok(vec![race.scans(name), race.builds(name)])
        })
    });
    Group::new("Single expressions of other kinds: all matches, then the build", rows).with_mean()
}

fn job(list: &str, text_name: &str) -> Result<Job> {
    let mut text = match text_name {
        "access" => corpus::read("workloads/access.log")?,
        _ => corpus::text(text_name)?,
    };
    text.truncate(TEXT_LEN);
    text.truncate(memchr::memrchr(b'\n', &text).map_or(0, |newline| newline + 1));
    let syntax = match text_name {
        "russian" | "chinese" => Syntax::UnicodeRegex,
        _ => Syntax::AsciiRegex,
    };
    Ok(Job { patterns: corpus::distinct(list.lines()).collect(), text, syntax, ..Job::default() })
}
