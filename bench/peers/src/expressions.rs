//! The `regex` crate's engine, as a peer and as the oracle for furet's count.

use anyhow::Result;
use bench_job::{Job, Syntax};
use regex_automata::meta::{Config, Regex};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

fn build(patterns: &[Vec<u8>], syntax: Syntax, config: Config) -> Result<Regex> {
    let patterns =
        patterns.iter().map(|bytes| str::from_utf8(bytes)).collect::<Result<Vec<_>, _>>()?;
    let unicode = syntax == Syntax::UnicodeRegex;
    let syntax = syntax::Config::new().unicode(unicode).utf8(false).multi_line(true);
    let config = config.nfa_size_limit(None).utf8_empty(false);
    Ok(Regex::builder().syntax(syntax).configure(config).build_many(&patterns)?)
}

/// The meta engine as the `regex` crate uses it: the first alternative that matches wins.
pub fn leftmost_first(job: &Job) -> Result<()> {
    crate::serve(
        job,
        |patterns| build(patterns, job.syntax, Config::new()),
        |regex, text| regex.find_iter(text).count(),
    )
}

/// furet's rule: within each line, the leftmost start and then the longest match.
pub fn leftmost_longest(job: &Job) -> Result<()> {
    let config = |kind| Config::new().match_kind(kind).hybrid_cache_capacity(1 << 30);
    let build = |patterns: &[Vec<u8>]| {
        let first = build(patterns, job.syntax, config(MatchKind::LeftmostFirst))?;
        Ok((first, build(patterns, job.syntax, config(MatchKind::All))?))
    };
    crate::serve(job, build, |(first, longest), text| {
        let mut count = 0;
        for line in text.split(|&byte| byte == b'\n') {
            let mut rest = Input::new(line.strip_suffix(b"\r").unwrap_or(line));
            while let Some(found) = first.search(&rest) {
                rest.set_start(found.start());
                let end = longest.search_half(&rest.clone().anchored(Anchored::Yes));
                let end = end.expect("a match starts here").offset();
                count += usize::from(end > found.start());
                rest.set_start(end.max(found.start() + 1));
            }
        }
        count
    })
}
