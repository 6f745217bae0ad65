//! The flags that `furet grep` shares with ripgrep.

use serde_json::{Value, json};

use crate::run::{Folder, Outcome};

#[track_caller]
fn prints(folder: &Folder, cases: &[(&str, &str)]) {
    for &(arguments, lines) in cases {
        let expected =
            Outcome { status: lines.is_empty().into(), out: lines.into(), err: String::new() };
        assert_eq!(folder.run(&format!("grep {arguments}")), expected, "{arguments}");
    }
}

#[test]
fn smart_case() {
    prints(
        &Folder::of("Été x\nété x\n"),
        &[
            ("-Sc été t", "2\n"),
            ("-Sc Été t", "1\n"),
            (r"-Sc été\W\S t", "2\n"),
            (r"-Sc \p{Lu} t", "1\n"),
            (r"-GSc é[[:alpha:]]\+é t", "2\n"),
            ("-Sc -e été -e Z t", "1\n"),
            ("-Sic Été t", "2\n"),
            ("-iSc Été t", "1\n"),
            ("-i --no-ignore-case -c été t", "1\n"),
        ],
    );
}

#[test]
fn columns_and_long_lines() {
    prints(
        &Folder::of("é ab ab\nc\nab\n").with("latin", b"\xE9 ab\n").with("-", "ab\n"),
        &[
            ("--column ab t", "1:4:é ab ab\n3:1:ab\n"),
            ("--column -b -A1 -m1 ab t", "1:4:0:é ab ab\n2-9-c\n"),
            ("--column -v ab t", "2:c\n"),
            ("--vimgrep ab t", "t:1:4:é ab ab\nt:1:7:é ab ab\nt:3:1:ab\n"),
            ("--vimgrep -hob ab t", "1:4:3:ab\n1:7:6:ab\n3:1:11:ab\n"),
            ("--vimgrep ab latin -", "latin:1:3:\\xe9 ab\n<stdin>:1:1:ab\n"),
            ("-M3 ab t", "[Omitted long matching line]\nab\n"),
            ("-M3 -B1 c t", "[Omitted long context line]\nc\n"),
            ("-M3 --column ab t", "1:4:[Omitted long line with 2 matches]\n3:1:ab\n"),
            ("-M0 é t", "é ab ab\n"),
        ],
    );
}

#[test]
fn types_globs_and_depth() {
    let names = ["d/a.rs", "d/b.py", "d/c.py", "d/e/f.py", "d/x.log"];
    let folder = names.into_iter().fold(Folder::new(), |folder, name| folder.with(name, "x\n"));
    let folder = folder.with("d/.gitignore", "*.log\n.gitignore\n");
    prints(
        &folder,
        &[
            ("-l -t py -g !c* x d", "d/b.py\nd/e/f.py\n"),
            ("-l -t rust x", "d/a.rs\n"),
            ("--files --git-ignore --type-not py", "d/a.rs\n"),
            ("--files --git-ignore -g *.{log,rs}", "d/a.rs\nd/x.log\n"),
            ("--files -g d/*.py", "d/b.py\nd/c.py\n"),
            ("--files -t py -g !e/ -Z d", "d/b.py\0d/c.py\0"),
            ("--files -t py --max-depth 1 d", "d/b.py\nd/c.py\n"),
            ("--files -t py --max-depth 0 d d/a.rs", "d/a.rs\n"),
            ("--files -t go", ""),
        ],
    );
    folder
        .refuses("grep -t pyth x d", "pyth")
        .refuses("grep -g [a x d", "[a")
        .refuses("grep --files absent", "absent: No such file")
        .refuses("grep --json -c x d", "cannot be used with");
}

/// The messages, without their times.
fn messages(folder: &Folder, arguments: &str) -> Vec<Value> {
    let output = folder.command(&format!("grep --json {arguments}")).output().unwrap();
    let parse = |line| {
        let mut message: Value = serde_json::from_str(line).unwrap();
        if let Some(stats) = message["data"].get_mut("stats") {
            assert!(stats.as_object_mut().unwrap().remove("elapsed").unwrap()["nanos"].is_u64());
        }
        message
    };
    str::from_utf8(&output.stdout).unwrap().lines().map(parse).collect()
}

#[test]
fn json_messages() {
    let folder = Folder::of(b"a \"b\"\nc\n\xE9b\0\n").with("u", "none\n");
    let path = json!({"text": "t"});
    let line = |kind, lines, number, offset, submatches| {
        json!({"type": kind, "data": {
            "path": path, "lines": lines, "line_number": number, "absolute_offset": offset, "submatches": submatches,
        }})
    };
    let b_at = |start: usize| json!([{"match": {"text": "b"}, "start": start, "end": start + 1}]);
    let lines = [
        json!({"type": "begin", "data": {"path": path}}),
        line("match", json!({"text": "a \"b\"\n"}), 1, 0, b_at(3)),
        line("context", json!({"text": "c\n"}), 2, 6, json!([])),
        line("match", json!({"bytes": "6WIACg=="}), 3, 8, b_at(1)),
    ];
    let printed: usize = lines.iter().map(|message| message.to_string().len() + 1).sum();
    let stats = |searches: usize, bytes: usize| {
        json!({
            "searches": searches, "searches_with_match": 1, "bytes_searched": bytes,
            "bytes_printed": printed, "matched_lines": 2, "matches": 2,
        })
    };
    let found = messages(&folder, "-A1 b u t");
    assert_eq!(found[..4], lines);
    assert_eq!(
        found[4],
        json!({"type": "end", "data": {"path": path, "binary_offset": 10, "stats": stats(1, 12)}})
    );
    assert_eq!((&found[5]["type"], &found[5]["data"]["stats"]), (&json!("summary"), &stats(2, 17)));
    assert_eq!((found.len(), messages(&folder, "z t").len()), (6, 1));
}

#[test]
fn json_keeps_a_match_that_crosses_lines_whole() {
    let found = messages(&Folder::of("a\nb\nb\n"), "-UF -e 'a\nb' -e b t");
    assert_eq!(
        found[1]["data"]["submatches"],
        json!([{"match": {"text": "a\nb"}, "start": 0, "end": 3}])
    );
    assert_eq!(found[2]["data"]["line_number"], 3);
}
