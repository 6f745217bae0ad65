//! `-U`, `--group` and `--select each`.

use crate::run::Folder;

#[test]
fn expressions_cross_lines_on_request() {
    let folder = Folder::of("in New\nYork\n");
    folder.finds(r"-U -E --columns start,end,line New\s+York t", "3 11 1");
    folder.finds(r"-E New\s+York t", "");
    Folder::of("a1\na2\n")
        .finds(r"-U -E --columns match \Aa. t", "a1")
        .finds("-U -E --columns match ^a. t", "a1|a2");
    let warned = folder.run("find -E (?s)New.York t");
    assert!(warned.status == 1 && warned.err.contains("warning") && warned.err.contains("-U"));
}

#[test]
fn errors_cross_lines_on_request() {
    let folder = Folder::of("hello\nworld\n");
    folder.refuses("find -k 1 hello\nwurld t", "-U lets matches cross lines");
    folder.finds("-U -k 1 --columns start,end,cost hello\nwurld t", "0 11 1");
    folder.finds("-U -k 1 --columns start,end,cost 'hello world' t", "0 11 1");
}

#[test]
fn grep_prints_every_line_that_a_match_touches() {
    let folder = Folder::of("x\n- BEGIN\n\nkey\nEND -\ny\n");
    let printed = |flags: &str| folder.run(&format!("grep {flags} (?s)BEGIN.*?END t")).out;
    assert_eq!(printed("-nU"), "2:- BEGIN\n3:\n4:key\n5:END -\n");
    assert_eq!(printed("-noU"), "2:BEGIN\n4:key\n5:END\n");
    assert_eq!(printed("-vU"), "x\ny\n");
    assert_eq!(folder.run("grep -cUF key\nEND t").out, "2\n");
}

#[test]
fn a_row_can_be_a_group() {
    let folder = Folder::of("id=42 id=7 id=\n");
    folder.finds("-E --group 1 --columns start,match id=([0-9]*) t", "3 42|9 7");
    assert_eq!(folder.run("grep -o --group n id=(?<n>[0-9]+) t").out, "42\n7\n");
    folder.refuses("find --group 1 id t", "only regular expressions have groups");
    folder.refuses("find -E --group 2 id=([0-9]+) t", "group");
}

#[test]
fn one_rule_need_not_hide_another() {
    let (folder, rules) = (Folder::of("token=abc_123\n"), r"-E -e token=\w+ -e abc_\w+");
    folder.finds(&format!("{rules} --columns id t"), "0");
    folder
        .finds(&format!("{rules} --select each --columns id,match t"), "0 token=abc_123|1 abc_123");
}
