//! Short memory, failed saves, and files that are written into while they are in use.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

use crate::run::{FURET, Folder, Outcome, outcome};

fn numbers(count: u64) -> String {
    (0..count).map(|number| format!("{:032b}\n", number * 2_654_435_761 % (1 << 32))).collect()
}

/// Runs `furet` with these arguments, under the shell's `ulimit` with these.
fn limited(folder: &Folder, limits: &str, line: &str) -> Outcome {
    let script = format!("ulimit -c 0; ulimit {limits}; exec \"$0\" {line}");
    outcome(Command::new("sh").args(["-c", &script, FURET]).current_dir(folder.path()))
}

#[test]
fn short_memory_is_an_error_wherever_it_strikes() {
    let folder = Folder::of(numbers(400_000));
    for line in ["compile --compact -f t -o d", "find -cj1 --algorithm double-array -f t t"] {
        for kilobytes in [60_000, 90_000] {
            let Outcome { status, err, .. } = limited(&folder, &format!("-v {kilobytes}"), line);
            assert!(status == 2 && err.contains("memory"), "{line} in {kilobytes}: {err}");
            assert!(!err.contains("panicked"), "{err}");
        }
    }
}

#[test]
fn a_failed_save_leaves_nothing_behind() {
    let folder = Folder::of(numbers(9000));
    let Outcome { status, err, .. } = limited(&folder, "-f 50", "index build -o i t");
    assert!(status == 2 && err.starts_with("furet: i: "), "{err}");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

/// Copies `new` over `live` once the search has printed a row, and gives the search's message.
fn search_while_overwritten(folder: &Folder, arguments: &str) -> String {
    let mut command = folder.command(&format!("find --columns pattern,match {arguments}"));
    let mut search = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut rows, mut all) = (BufReader::new(search.stdout.take().unwrap()), String::new());
    rows.read_line(&mut all).unwrap();
    std::fs::copy(folder.path().join("new"), folder.path().join("live")).unwrap();
    rows.read_to_string(&mut all).unwrap();
    let output = search.wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr).into_owned();
    assert_eq!(output.status.code(), Some(2), "{message}");
    let is_right = |row: &str| row.split_once('\t').is_some_and(|(a, b)| a == b);
    assert!(all.split_inclusive('\n').filter_map(|row| row.strip_suffix('\n')).all(is_right));
    message
}

#[test]
fn a_dictionary_that_is_written_into_ends_the_search() {
    let folder = Folder::of(numbers(60_000)).with("other", numbers(90_000).replace('0', "x"));
    for (form, replacement) in [("", "-e x"), ("", "-f other"), ("--compact", "-f other")] {
        for line in [format!("-f t -o live {form}"), format!("{replacement} -o new")] {
            assert_eq!(outcome(&mut folder.command(&format!("compile {line}"))).status, 0);
        }
        let message = search_while_overwritten(&folder, "--dict live t t t t");
        assert!(message.starts_with("furet: live was written into"), "{message}");
    }
}

#[test]
fn an_index_that_is_written_into_ends_the_search() {
    let folder = Folder::of(numbers(9000)).with("short", "x").with("long", numbers(12_000));
    for (kind, replacement) in [("sa", "short"), ("sa", "long"), ("fm", "short")] {
        for line in ["-o live t".to_owned(), format!("-o new {replacement}")] {
            let line = format!("index build --kind {kind} {line}");
            assert_eq!(outcome(&mut folder.command(&line)).status, 0);
        }
        let message = search_while_overwritten(&folder, "--index live -e 0 -e 1");
        assert!(message.contains("live was written into"), "{message}");
    }
}

#[test]
fn rows_behind_a_homopolymer_take_no_memory_of_their_own() {
    let folder = Folder::of(format!(">x\nCCC{}CCC\n", "A".repeat(600_000)));
    let patterns = "-k 3 -e TTTTTTTTTTTTTTTTTTTTCGT -e AAAAAAAAAA";
    let Outcome { status, out, err } =
        limited(&folder, "-v 110000", &format!("find -j1 {patterns} --columns start,end,id t"));
    assert_eq!((status, &*err), (0, ""));
    let homopolymers = out.lines().filter(|row| row.ends_with("\t1"));
    assert!(homopolymers.eq((3..=599_993).map(|start| format!("{start}\t{}\t1", start + 10))));
    assert_eq!(out.lines().filter(|row| row.ends_with("\t0")).count(), 1);
}
