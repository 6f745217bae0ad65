//! GNU grep's rarer flags: records, tabs, separators, directories, devices and shared input.

use fastrand::Rng;

use crate::grep::{agrees, draw, has_gnu_grep, rounds};
use crate::run::{FURET, Folder, gzip, outcome};

#[test]
fn null_data_as_gnu_grep() {
    if !has_gnu_grep() {
        return;
    }
    let patterns =
        ["-F ab", "-G a.b", "-G ^b", "-E a$", "-E [^a]+", r"-E a\sb", r"-E \S+", "-E [[:space:]]a"];
    for seed in 0..100 * rounds() {
        let rng = &mut Rng::with_seed(seed);
        let folder = Folder::of(draw(rng, &["a", "b", "ab", "é", " ", "\n", "\0", "\0"], 60));
        let flags = rng.choice([
            "",
            "-nb",
            "-ob",
            "-c",
            "-v",
            "-x",
            "-w",
            "-l",
            "-1",
            "-HT",
            "--color=always",
        ]);
        agrees(&folder, &format!("-z {} {} t", flags.unwrap(), rng.choice(patterns).unwrap()));
    }
}

#[test]
fn null_data_lets_perl_expressions_cross_lines() {
    let folder = Folder::of("a\nb\0a b\0").with("z", gzip(b"a\0b\0")).with("u", "a\0b\0c\0d\0");
    for (arguments, records) in [
        (r"-Po a\nb t", "a\nb\0"),
        ("-Po a.b t", "a b\0"),
        ("-Po (?s)a.b t", "a\nb\0a b\0"),
        (r"-Po [^\n]+b t", "a b\0"),
        ("-n b z", "2:b\0"),
        ("-n c u", "3:c\0"),
    ] {
        let printed = folder.run(&format!("grep -z {arguments}"));
        assert_eq!((&*printed.out, &*printed.err), (records, ""), "{arguments}");
    }
}

#[test]
fn values_are_not_taken_for_a_number_of_context_lines() {
    let folder = Folder::of("a\n-1\nb\n");
    for arguments in
        ["-e -1 t", "-ie -1 t", "-e-1 t", "--regexp -1 t", "--pattern -1 t", "-m -1 -e 1 t"]
    {
        assert_eq!(folder.run(&format!("grep {arguments}")).out, "-1\n", "{arguments}");
    }
    assert_eq!(outcome(&mut folder.command("grep -- -1 t")).out, "-1\n");
    assert_eq!(folder.run("grep -n10e -1 t").out, "1-a\n2:-1\n3-b\n");
}

#[test]
fn version() {
    let printed = |line| outcome(&mut Folder::new().command(line));
    assert_eq!(printed("grep --version"), printed("--version"));
}

#[cfg(unix)]
#[test]
fn links_directories_and_devices_as_gnu_grep() {
    if !has_gnu_grep() {
        return;
    }
    let folder =
        Folder::of("a\n").with("e/f.c", "a\n").with("skip", "\n*.h \r\n*.c\n").with("-", "a\n");
    for (link, target) in
        [("d/l", "../e"), ("loop/x/up", ".."), ("dead/l", "nowhere"), ("dev/null", "/dev/null")]
    {
        let link = folder.path().join(link);
        std::fs::create_dir_all(link.parent().unwrap()).unwrap();
        std::os::unix::fs::symlink(target, link).unwrap();
    }
    for arguments in [
        "-R a d",
        "-r a d",
        "-R a loop t",
        "-Rs a loop t",
        "-R a dead t",
        "-Rc a dev",
        "-Rc -D skip a dev",
        "-c -D skip a /dev/null t -",
        "-c -D read a /dev/null t",
        "-d skip a e t",
        "-r -d skip a e",
        "-d skip -r a e",
        "-d read a e t",
        "-d read -c a t e",
        "-d read -L a t e",
        "-d recurse a e",
        "-r --exclude-from skip a e t",
        "-r --exclude-from skip --include f.* a e t",
        "-r --exclude-from absent a e",
    ] {
        agrees(&folder, arguments);
    }
}

#[cfg(unix)]
#[test]
fn a_file_on_standard_input_is_left_after_the_last_line() {
    let long = "x\n".repeat(200_000);
    let folder = Folder::of("a\nb\nc\nb\nd\n").with("u", format!("{long}b\nc\n"));
    for (script, expected) in [
        ("{ $0 grep -m1 b; echo; cat; } <t", "b\n\nc\nb\nd\n"),
        ("{ $0 grep -m1 b -; $0 grep -cm1 b; cat; } <t", "b\n1\nd\n"),
        ("{ $0 grep -m1 -A1 b; echo; cat; } <t", "b\nc\n\nc\nb\nd\n"),
        ("{ $0 grep -vm2 b; echo; cat; } <t", "a\nc\n\nb\nd\n"),
        ("{ $0 grep -m1 b; echo; cat; } <u", "b\n\nc\n"),
        ("{ $0 grep -m2 b; echo; cat; } <u", "b\n\n"),
        ("{ $0 grep -m1 d t; head -n1; } <t", "d\na\n"),
    ] {
        assert_eq!(
            outcome(folder.program("sh", "-c").args([script, FURET])).out,
            expected,
            "{script}"
        );
    }
}
