//! Everyday commands on large files, on a repository and on compressed reads.

use super::Group;
use super::commands::row;
use crate::command::{Agreement, Tool};

pub fn group() -> Group {
    let grep = |name: &str, arguments: &str, ours: &str, theirs: &str| {
        let furet = Tool::new("command", format!("furet grep {ours}{arguments}"));
        row(
            &format!("files/{name}"),
            [furet, Tool::new("ripgrep", format!("rg {theirs}{arguments}"))],
        )
    };
    let against_release = |name: &str, arguments: &str| {
        let furet = Tool::new("command", format!("furet {arguments}"));
        let release = Tool::new("first release", format!("furet-release {arguments}"));
        row(&format!("files/{name}"), [furet, release].map(|tool| tool.patience(60)))
    };
    let motif = |path: &str| Tool::new("command", format!("furet find -c GAATTC workloads/{path}"));
    let in_repository = "-n Shakespeare derived/repository";
    let rows = [
        grep("rare-word", "-nF Mahershalalhashbaz derived/bible-320m.txt", "", ""),
        grep("chinese", "-c 天下 derived/chinese-120m.txt", "", ""),
        grep("russian-any-case", "-ci человек derived/russian-120m.txt", "", ""),
        grep("tree", in_repository, "", "--no-ignore --hidden "),
        grep("tree-git-ignore", in_repository, "--git-ignore ", ""),
        row(
            "files/gzip-reads",
            [
                motif("reads.fq.gz"),
                motif("reads.fq").agreement(Agreement::Oracle),
                Tool::new("igzip -t", "igzip -t workloads/reads.fq.gz")
                    .agreement(Agreement::Silent),
            ],
        ),
        against_release("print-rows", "find -f words-all.txt bible.txt"),
        against_release("whole-words", "find -cw -f words-all.txt english.txt"),
    ];
    Group::new("Whole commands: large files, a repository, compressed reads", rows)
}
