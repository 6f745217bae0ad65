//! `furet compare`, run as a user runs it.

use serde_json::{Value, json};

use crate::run::{Folder, Outcome, gzip, outcome};

type Files<'a> = &'a [(&'a str, &'a [u8])];

/// Standard output, or the message of a refusal. The file named `-` is standard input.
fn compare_in(files: Files, arguments: &[&str]) -> Result<String, String> {
    let folder = files.iter().fold(Folder::new(), |folder, (name, bytes)| folder.with(name, bytes));
    match outcome(folder.command("compare").args(arguments)) {
        Outcome { status: 0, out, err } if err.is_empty() => Ok(out),
        Outcome { status: 2, out, err } if out.is_empty() => Err(err),
        other => panic!("{other:?}"),
    }
}

fn strings(options: &str, a: &str, b: &str) -> Result<String, String> {
    let options: Vec<_> = options.split_whitespace().collect();
    compare_in(&[], &[&options[..], &["--strings", "--", a, b]].concat())
}

fn files(options: &str, a: &[u8], b: &[u8]) -> Result<String, String> {
    let options: Vec<_> = options.split_whitespace().collect();
    compare_in(&[("a", a), ("b", b)], &[&options[..], &["a", "b"]].concat())
}

fn parsed(output: Result<String, String>) -> Value {
    serde_json::from_str(&output.unwrap()).unwrap()
}

#[test]
fn each_metric_prints_one_number() {
    for (options, number) in [("", "7\n"), ("--metric indel", "10\n"), ("--metric lcs", "4\n")] {
        assert_eq!(strings(options, "COMPUTER", "ORDINATEUR").unwrap(), number);
    }
    assert_eq!(strings("--metric hamming", "abcd", "bcda").unwrap(), "4\n");
    assert_eq!(strings("--costs 5,1,2", "cat", "cuts").unwrap(), "7\n");
    assert_eq!(strings("", "", "").unwrap(), "0\n");
}

#[test]
fn scripts_as_rows() {
    let rows = "3\nsubstitute\t0\t0\tk\ts\nsubstitute\t4\t4\te\ti\ninsert\t6\t6\t\tg\n";
    assert_eq!(strings("--script", "kitten", "sitting").unwrap(), rows);
    assert_eq!(strings("--script", "é\t", "é").unwrap(), "1\ndelete\t1\t1\t\\t\t\n");
    assert_eq!(strings("--script --metric lcs", "COMPUTER", "ORDINATEUR").unwrap(), "4\nOTER\n");
}

#[test]
fn json_objects() {
    assert_eq!(parsed(strings("--format json", "ab", "b")), json!({"distance": 1}));
    assert_eq!(
        parsed(strings("--format json --script", "abc", "bcd")),
        json!({"distance": 2, "edits": [{"op": "delete", "a": 0, "b": 0}, {"op": "insert", "a": 3, "b": 2}]})
    );
    assert_eq!(
        parsed(strings("--format json --metric lcs --by word", "a \"b\" c d", "\"b\" d e")),
        json!({"length": 2, "subsequence": "\"b\" d"})
    );
    assert_eq!(
        parsed(files("--format json --metric lcs --script", b"\xFF", b"\xFF")),
        json!({"length": 1, "subsequence": "\u{FFFD}", "subsequence_hex": "ff", "edits": []})
    );
}

#[test]
fn symbols() {
    assert_eq!(strings("", "été", "ete").unwrap(), "2\n");
    assert_eq!(strings("--by byte", "été", "ete").unwrap(), "4\n");
    assert_eq!(strings("--by word", " one\u{2003}two\n three", "one 2 three ").unwrap(), "1\n");
    assert_eq!(files("--by line", b"a\r\nb\r\n\r\nc", b"a\nb\nc\n").unwrap(), "1\n");
    assert_eq!(files("", b"\xE9\xFE", "é\u{FFFD}".as_bytes()).unwrap(), "2\n");
    assert_eq!(files("--by word", b"a\xFFb c", b"a\xFEb c").unwrap(), "1\n");
}

#[test]
fn files_are_decompressed_and_decoded() {
    let utf8 = "été\n".as_bytes();
    assert_eq!(files("", &gzip(utf8), b"\xFF\xFE\xE9\0t\0\xE9\0\n\0").unwrap(), "0\n");
    assert_eq!(files("--encoding latin1", b"\xE9t\xE9", b"\xC9t\xE9s").unwrap(), "2\n");
    assert_eq!(files("--bytes", &gzip(utf8), b"").unwrap(), format!("{}\n", gzip(utf8).len()));
    assert_eq!(compare_in(&[("-", b"abc"), ("b", b"abd")], &["-", "b"]).unwrap(), "1\n");
}

#[test]
fn a_single_record_gives_its_residues() {
    let (a, b) = (b">one\nACGT\nacgt\n", b">two words\r\nACGTACG\r\n");
    assert_eq!(files("--script", a, b).unwrap(), "1\ndelete\t7\t7\tT\t\n");
    assert_eq!(files("--by line", a, b).unwrap(), "3\n");
    assert_eq!(files("--input text", b">x\nAC\n>y\nGT\n", b">x\nAC\n>z\nGT\n").unwrap(), "1\n");
}

#[test]
fn the_alignment_is_coloured_and_escaped() {
    let shown = |options: &str, a: &str, b: &str| {
        let output = strings(&format!("--script --color always {options}"), a, b).unwrap();
        output.replace("\x1b[1;31m", "<").replace("\x1b[1;32m", "{").replace("\x1b[m", ">")
    };
    assert_eq!(
        shown("", "a\x1bb", "a語bc"),
        "2\n\nA 0  a<\\x1B>b<->\n     |    | \nB 0  a{語>  b{c>\n"
    );
    assert_eq!(
        shown("--by word", "to be", "to see"),
        "1\n\nA 0  to <be> \n     ||    \nB 0  to {see>\n"
    );
    assert_eq!(shown("--by line", "a\nb\nc", "a\nB\nc\nd"), "2\nA 1  <b>\nB 1  {B>\nB 3  {d>\n");
    let same = "x".repeat(120);
    assert_eq!(shown("", &same, &format!("{same}y")), "1\n\nA 120  <->\n        \nB 120  {y>\n");
}

#[test]
fn refusals_give_the_reason() {
    for (outcome, reason) in [
        (strings("--metric hamming", "été", "ab"), "A has 3 symbols and B has 2"),
        (strings("--costs 1,0,1", "a", "b"), "a deletion must be at least 1"),
        (strings("--costs 1,2", "a", "b"), "three whole numbers"),
        (strings("--costs 1,1,1 --metric lcs", "a", "b"), "only to --metric levenshtein"),
        (files("", b">x\nAC\n>y\nGT\n", b""), "a: holds 2 sequences"),
        (files("", &gzip(b"some text")[..15], b""), "furet: a: "),
        (compare_in(&[], &["kitten", "sitting"]), "--strings"),
        (compare_in(&[], &["-", "-"]), "only one"),
    ] {
        assert!(outcome.as_ref().is_err_and(|message| message.contains(reason)), "{outcome:?}");
    }
}
