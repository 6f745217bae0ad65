//! Whole commands on all cores, from start to exit.

use super::{Group, Row};
use crate::command::{self, Agreement, Tool};

pub fn lines() -> Group {
    let ignoring_case = "-iF -f words-10k.txt english.txt";
    let gzipped = "-nF Shakespeare derived/english.txt.gz";
    let tree = "-nF Shakespeare derived/tree";
    let tiny = "-F Shakespeare derived/tiny.txt";
    let rows = [
        grep("literal", "-nF Shakespeare derived/english-x10.txt"),
        grep("words-100", "-F -f words-100.txt english.txt"),
        grep("words-10k", "-F -f words-10k.txt english.txt"),
        grep("words-100k", "-F -f words-100k.txt english.txt"),
        row(
            "command/grep-i-words-10k",
            [
                furet(ignoring_case),
                ripgrep(ignoring_case),
                ugrep(ignoring_case),
                // A UTF-8 locale would make it many times slower.
                gnu_grep(ignoring_case).in_c_locale(),
            ],
        ),
        russian("russian", "russian.txt"),
        russian("russian-x30", "derived/russian-x30.txt"),
        row(
            "command/grep-gzip",
            [furet(gzipped), ripgrep(&format!("-z {gzipped}")), ugrep(&format!("-z {gzipped}"))],
        ),
        row(
            "command/grep-tree",
            [
                furet(tree),
                // The others look for no ignore files either.
                ripgrep(&format!("--no-ignore {tree}")),
                ugrep(&format!("-r {tree}")),
                gnu_grep(&format!("-r {tree}")),
            ],
        ),
        row(
            "command/grep-k2",
            [
                furet("-k 2 Shakespeare english.txt"),
                // ugrep allows no error in the first letter, so tre-agrep is the oracle.
                ugrep("-Z2 Shakespeare english.txt").agreement(Agreement::MayMiss),
                // In a UTF-8 locale it stops, silently, at the first invalid byte.
                Tool::new("tre-agrep", "tre-agrep -2 Shakespeare english.txt")
                    .in_c_locale()
                    .patience(60),
            ],
        ),
        row("command/start-up", [furet(tiny), ripgrep(tiny)]),
    ];
    Group::new("Whole commands: lines", rows)
}

pub fn sequences() -> Group {
    let rows = [
        locate("site", "GAATTC", "-p GAATTC"),
        locate("iupac", "AGAGTTTGATCMTGGCTCAG", "-d -p AGAGTTTGATCMTGGCTCAG"),
        locate("mismatches", "-k 2 --hamming AGAGTTTGATCCTGGCTCAG", "-m 2 -p AGAGTTTGATCCTGGCTCAG"),
    ];
    Group::new("Whole commands: genomes.fa, both strands", rows)
}

/// These only count, so that draining the output takes no core from the search.
pub fn threads() -> Group {
    let rows = [
        ("find-words-100k", "find", "-f words-100k.txt derived/english-x10.txt"),
        ("grep-words-10k", "grep", "-aF -f words-10k.txt derived/english-x10.txt"),
        ("find-reads", "find", "GAATTC workloads/reads.fq"),
        ("find-guides-k3", "find", "-k 3 -f guides-100.txt genomes.fa"),
    ];
    let rows = rows.map(|(name, subcommand, arguments)| {
        let tools = [("-j 2", 2), ("furet -j 1", 1)].map(|(label, threads)| {
            Tool::new(label, format!("furet {subcommand} -c -j {threads} {arguments}")).patience(60)
        });
        row(&format!("threads/{name}"), tools)
    });
    Group::new("Two threads against one, in one file", rows)
}

pub fn row(name: &str, tools: impl IntoIterator<Item = Tool>) -> Row {
    let tools: Vec<_> = tools.into_iter().collect();
    Row::new(name.to_owned(), move |name, settings| {
        Ok(vec![command::race(name, &tools, settings)?])
    })
}

fn grep(name: &str, arguments: &str) -> Row {
    let tools = [furet, ripgrep, ugrep, gnu_grep].map(|tool| tool(arguments));
    row(&format!("command/grep-{name}"), tools)
}

/// Without ugrep, whose `-i` does not fold Cyrillic in version 3.11.
fn russian(name: &str, path: &str) -> Row {
    let tools = [furet, ripgrep, gnu_grep].map(|tool| tool(&format!("-iF человек {path}")));
    row(&format!("command/grep-i-{name}"), tools)
}

fn locate(name: &str, furet: &str, seqkit: &str) -> Row {
    let furet = Tool::new("find", format!("furet find {furet} genomes.fa"));
    let seqkit = Tool::new("seqkit locate", format!("seqkit locate {seqkit} genomes.fa"));
    let seqkit = seqkit.agreement(Agreement::RowsAfterHeader).patience(120);
    row(&format!("command/find-{name}"), [furet, seqkit])
}

// Every tool gets `-a`, because a few bytes of english.txt are not UTF-8.

pub fn furet(arguments: &str) -> Tool {
    Tool::new("grep", format!("furet grep -a {arguments}"))
}

pub fn ripgrep(arguments: &str) -> Tool {
    Tool::new("ripgrep", format!("rg -a {arguments}"))
}

pub fn ugrep(arguments: &str) -> Tool {
    Tool::new("ugrep", format!("ugrep -a {arguments}"))
}

fn gnu_grep(arguments: &str) -> Tool {
    Tool::new("GNU grep", format!("grep -a {arguments}"))
}
