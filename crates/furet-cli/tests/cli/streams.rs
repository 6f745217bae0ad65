//! Pipes that stay open, outputs that fail, files that change, memory that is short.
#![cfg(target_os = "linux")]

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::channel;
use std::time::Duration;

use crate::run::{FURET, Folder, Outcome, outcome};

fn spawn(mut command: Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Fails in place of hanging.
fn soon<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    let (sender, receiver) = channel();
    std::thread::spawn(move || sender.send(work()));
    receiver.recv_timeout(Duration::from_secs(60)).expect("an answer")
}

#[test]
fn a_live_pipe_is_answered_line_by_line() {
    for (line, answers) in
        [("grep -F x", ["x1\n", "ax2\n"]), ("find -iw --columns line -e x1 -e AX2", ["1\n", "3\n"])]
    {
        let folder = Folder::new();
        let mut child = spawn(folder.command(line));
        let (mut input, mut output) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
        soon(move || {
            for (sent, expected) in ["x1\nno\na", "x2\n"].into_iter().zip(answers) {
                input.write_all(sent.as_bytes()).unwrap();
                let mut answer = String::new();
                output.read_line(&mut answer).unwrap();
                assert_eq!(answer, expected);
            }
        });
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_satisfied_search_leaves_a_live_pipe() {
    for line in ["grep -Fq x", "grep -Fm1 x", "grep -Fl x"] {
        let folder = Folder::new();
        let mut child = spawn(folder.command(line));
        let mut input = child.stdin.take().unwrap();
        input.write_all(b"x\n").unwrap();
        assert!(soon(move || child.wait().unwrap().success()));
    }
}

#[test]
fn a_closed_pipe_ends_the_run_in_silence() {
    let folder = Folder::new();
    let mut child = spawn(folder.command("find --hex 00 /dev/zero"));
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = soon(move || child.wait_with_output().unwrap());
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn outputs_that_cannot_be_written() {
    let folder = Folder::of("x\n");
    for line in ["find x t", "grep -F x t", "find -c x t"] {
        let Outcome { status, err, .. } =
            outcome(folder.command(line).stdout(File::create("/dev/full").unwrap()));
        assert_eq!(
            (status, &*err),
            (2, "furet: cannot write the output: No space left on device\n")
        );
    }
    let appended = File::options().append(true).open(folder.path().join("t")).unwrap();
    assert!(
        outcome(folder.command("grep -F x t").stdout(appended))
            .err
            .contains("t: input file is also the output")
    );
}

#[test]
fn a_file_truncated_midway_is_an_error() {
    let folder = Folder::of("x\n".repeat(10_000_000));
    let mut child = spawn(folder.command("grep -F -j 2 x t"));
    // The full pipe holds the search back.
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 10]).unwrap();
    File::create(folder.path().join("t")).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(output.stderr, b"furet: t: the file was truncated while it was being searched\n");
}

/// Runs `furet ARGUMENTS` on what `source` prints, with 64 MiB for its data.
fn capped(source: &str, arguments: &str) -> Outcome {
    let script = format!("({source}) 2>/dev/null | (ulimit -d 65536; exec \"$0\" {arguments})");
    outcome(Command::new("sh").args(["-c", &script, FURET]))
}

#[test]
fn memory_stays_bounded() {
    let bases = "head -c 150000000 /dev/zero | tr '\\0' A";
    assert_eq!(capped(bases, "find -j 2 -c AAA").out, "149999998\n");
    assert_eq!(
        capped(&format!("echo '>s'; {bases}; echo C"), "find -j 2 --columns start GTT").out,
        "149999998\n"
    );
    let runs: String = (1..=40).map(|length| format!(" -e {}", "A".repeat(length))).collect();
    assert!(
        capped("head -c 500000 /dev/zero | tr '\\0' A", &format!("find -j 2 --tally {runs}"))
            .out
            .starts_with("A\t500000\n")
    );
}

#[test]
fn what_must_be_held_and_cannot_is_refused() {
    for (source, arguments, message) in [
        ("cat /dev/zero", "grep -j 2 -F x", "must be held whole, and memory is short"),
        (
            "echo '>s'; yes ACGT",
            "find -j 2 --circular AC",
            "must be held whole, and memory is short",
        ),
        ("cat /dev/zero", "find -f - /dev/null", "a pattern passes the limit"),
        ("yes", "find -f - /dev/null", "do not fit"),
    ] {
        let Outcome { status, err, .. } = capped(source, arguments);
        assert!(status == 2 && err.contains(message), "{arguments}: {err}");
    }
}
