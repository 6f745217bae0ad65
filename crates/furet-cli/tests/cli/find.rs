//! `furet find` on plain text.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::run::{Folder, outcome, tsv};

pub const SPAN: &str = "--columns start,end,id";

#[test]
fn every_occurrence_with_its_place() {
    Folder::of("ATATATA").finds(&format!("{SPAN} ATA t"), "0 3 0|2 5 0|4 7 0");
    Folder::of("x\nla californie\n").finds("for t", "t 2 8 for for").finds("fort t", "");
    Folder::of("ABCA")
        .with("l", "ABC\nB\nBC\nCA\n")
        .finds(&format!("{SPAN} -f l t"), "0 3 0|1 2 1|1 3 2|2 4 3");
    Folder::of("a.b axb")
        .with("l", "a.b\n".repeat(40))
        .finds(&format!("{SPAN} -e x -f l t"), "0 3 1|5 6 0");
    Folder::of("x\n").with("l", "").finds("-f l t", "");
    Folder::of("a\tb\nc").finds("--columns match -e 'a\tb\nc' t", r"a\tb\nc");
    Folder::of(b"\xFF\xE9 \\x").finds(r"--columns column,match \x t", r"4 \\x");
}

#[test]
fn boundaries_apply_before_selection() {
    let leftmost = format!("{SPAN} --select leftmost");
    Folder::of("newer").finds(&format!("{leftmost} -e new -e newer t"), "0 5 1");
    Folder::of("new york").finds(&format!("{leftmost} -e york -e 'new yorker' t"), "4 8 0");
    Folder::of("ice creamy").finds(&format!("{leftmost} -w -e ice -e 'ice cream' t"), "0 3 0");
    Folder::of("über ber").finds(&format!("{SPAN} -w ber t"), "6 9 0");
    Folder::of("cat\r\ndog\ncats").finds(&format!("{SPAN} -x -e cat -e dog t"), "0 3 0|5 8 1");
    Folder::of("a".repeat(1001)).finds("-c --select leftmost aaa t", "333");
}

#[test]
fn counts_and_tallies() {
    let folder = Folder::of("err\n\0\nerr\n").with("u", "none");
    folder.finds("-c err t", "2").finds("-c err t u", "t 2|u 0");
    folder.finds("--tally -e r -e x -e n t u", "r 4|x 0|n 2");
    folder.finds("--tally --header --format tsv -e r t", "pattern count|r 4");
    folder.finds("-c --format jsonl err t u", r#"{"path":"t","count":2}|{"path":"u","count":0}"#);
    assert_eq!(folder.run("find -c x t").status, 1);
}

#[test]
fn formats() {
    let folder = Folder::of(b"say \"a\\\x01\xFF\"");
    folder.finds("--header --columns end,id,cost,strand say t", "end id cost strand|3 0 0 +");
    folder.finds("--format bed say t", "t 0 3 say 0 +");
    folder.finds("--color always --columns id,match say t", "0 \x1b[1;31msay\x1b[m");
    let row: Value =
        serde_json::from_str(&folder.run("find --format jsonl --hex 22615c01ff t").out).unwrap();
    let text = json!({"path": "t", "line": 1, "column": 5, "pattern": "22615c01ff", "match": "\"a\\\u{1}\u{FFFD}", "match_hex": "22615c01ff"});
    assert_eq!(row, text);
}

#[test]
fn directories_in_sorted_order_and_standard_input() {
    let folder = ["d/b", "d/a/z", "d/.hidden", "d/c.log", "d/.git/x", "-"]
        .into_iter()
        .fold(Folder::new(), |folder, name| folder.with(name, "x"));
    let folder = folder.with("d/.gitignore", "*.log");
    folder.finds("--columns path x d - d/b", "d/.git/x|d/.hidden|d/a/z|d/b|d/c.log|-|d/b");
    folder
        .finds("--columns path --git-ignore x d", "d/.hidden|d/a/z|d/b")
        .finds("--columns path x", "-");
}

#[test]
fn errors_name_their_cause_and_spare_the_other_files() {
    let folder = Folder::of("abc").with("bad\x1b[2J", b"\x1F\x8B\x08");
    let result = folder.run("find --columns path a absent t");
    assert_eq!(
        (result.status, &*result.out, &*result.err),
        (2, "t\n", "furet: absent: No such file or directory\n")
    );
    folder.refuses("find a 'bad\x1b[2J'", r"bad\x1B[2J: the gzip stream is truncated");
    folder
        .refuses("find '' t", "empty")
        .refuses("find", "no pattern")
        .refuses("find -f absent t", "absent: No such");
    folder.refuses("find -f . t", "Is a directory").refuses("find -v a t", "--format records");
    folder.refuses("find --hex 4 t", "hexadecimal").refuses("find --algorithm quick a t", "quick");
    folder.refuses("find --encoding klingon a t", "not a known encoding");
}

#[test]
fn stats_help_completions_and_manual() {
    let folder = Folder::of("abc");
    let run = |line: &str| outcome(&mut folder.command(line));
    assert!(run("find --stats -c b t").err.contains("engine: vector-probes"));
    for name in run("algorithms").out.lines().map(|line| line.split(' ').next().unwrap()) {
        let forced = run(&format!("find --algorithm {name} --columns start b t"));
        assert!(
            forced.out == "1\n" || (forced.status == 2 && forced.err.contains(name)),
            "{forced:?}"
        );
    }
    assert!(
        run("grep --help").out.contains("Examples:") && run("find -h").out.contains("Examples:")
    );
    assert!(run("completions bash").out.contains("--ignore-accents"));
    assert!(run("man").out.contains(".TH furet 1") && run("man find").out.contains("tally"));
}

/// More rows than a worker may hold, in several files of several blocks.
#[test]
fn threads_never_change_the_output() {
    let mut rng = Rng::with_seed(1);
    let text: String =
        (0..400_000).map(|_| rng.choice(['a', 'a', 'a', 'b', 'é', '\n']).unwrap()).collect();
    let mut expected = String::new();
    for (number, line) in text.lines().enumerate() {
        for (column, (at, _)) in line.char_indices().enumerate() {
            for pattern in
                ["a", "aa", "aaé"].into_iter().filter(|pattern| line[at..].starts_with(pattern))
            {
                expected += &tsv(&format!("{} {} {pattern}", number + 1, column + 1));
            }
        }
    }
    let folder = Folder::of(&text).with("z", crate::run::gzip(text.as_bytes()));
    for threads in [1, 2, 5] {
        let line = format!("find -j {threads} --columns line,column,match -e aaé -e a -e aa t z t");
        assert!(outcome(&mut folder.command(&line)).out == expected.repeat(3), "{threads} threads");
    }
}
