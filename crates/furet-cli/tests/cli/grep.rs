//! `furet grep`, against GNU grep where that is installed.

use fastrand::Rng;

use crate::run::{Folder, Outcome, gzip, outcome};

const FLAGS: [&str; 42] = [
    "-i",
    "-w",
    "-x",
    "-v",
    "-c",
    "-l",
    "-L",
    "-n",
    "-n",
    "-b",
    "-o",
    "-o",
    "-h",
    "-H",
    "-q",
    "-s",
    "-m 0",
    "-m 1",
    "-m 3",
    "-A 1",
    "-A 3",
    "-B 1",
    "-B 4",
    "-C 0",
    "-C 2",
    "-a",
    "-I",
    "-Z",
    "--color=always",
    "--color=always",
    "--color",
    "-T",
    "-Tnb",
    "-1",
    "-n2",
    "-1 --group-separator=@@",
    "--group-separator ''",
    "-0 --no-group-separator",
    "--line-buffered",
    "--include=t",
    "--exclude=[t]",
    "--max-count=2 --after-context=2",
];

pub fn rounds() -> u64 {
    std::env::var("FURET_TEST_ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}

pub fn has_gnu_grep() -> bool {
    let version = std::process::Command::new("grep").arg("--version").output();
    let is_gnu = version.is_ok_and(|version| version.stdout.starts_with(b"grep (GNU grep) 3."));
    if !is_gnu {
        eprintln!("skipped: GNU grep 3 is not installed");
    }
    is_gnu
}

#[track_caller]
pub fn agrees(folder: &Folder, arguments: &str) -> Outcome {
    let mut expected = outcome(&mut folder.program("grep", arguments));
    expected.err = expected.err.replace("grep: ", "furet: ");
    let texts = || {
        ["t", "u"].map(|name| {
            std::fs::read(folder.path().join(name)).unwrap_or_default().escape_ascii().to_string()
        })
    };
    assert_eq!(folder.run(&format!("grep {arguments}")), expected, "{arguments} on {:?}", texts());
    expected
}

pub fn draw(rng: &mut Rng, pieces: &[&str], most: usize) -> String {
    (0..rng.usize(..=most)).map(|_| *rng.choice(pieces).unwrap()).collect()
}

#[test]
fn prints_what_gnu_grep_prints() {
    if !has_gnu_grep() {
        return;
    }
    let mut selecting = 0;
    for seed in 0..400 * rounds() {
        let rng = &mut Rng::with_seed(seed);
        let pieces = ["a", "b", "ab", "A", "é", "É", " ", "_", ".", "\n", "\n", "\n"];
        let folder = ["t", "u", "-"]
            .into_iter()
            .fold(Folder::new(), |folder, name| folder.with(name, draw(rng, &pieces, 70)));
        let mut arguments = String::from("-F");
        for _ in 0..rng.usize(..5) {
            arguments = format!("{arguments} {}", rng.choice(FLAGS).unwrap());
        }
        for _ in 0..rng.usize(1..4) {
            let first = if rng.u8(..25) == 0 { "" } else { rng.choice(&pieces[..7]).unwrap() };
            arguments = format!(
                "{arguments} -e '{first}{}'",
                draw(rng, &pieces[..9], if first.is_empty() { 0 } else { 2 })
            );
        }
        let paths = rng.choice(["t", "t", "t u", "", "u - t", "absent t"]).unwrap();
        selecting += u64::from(agrees(&folder, &format!("{arguments} {paths}")).status == 0);
    }
    assert!(selecting > 150 * rounds());
}

#[test]
fn binary_files_and_directories_as_gnu_grep() {
    if !has_gnu_grep() {
        return;
    }
    let folder = Folder::of("one a\ntwo\nnul \0\nthree a\n")
        .with("u", b"one a\ncaf\xE9 a\ntwo\nthree a\n")
        .with("d/e/f.c", "a\n")
        .with("empty", "");
    for flags in [
        "",
        "-a",
        "-I",
        "-c",
        "-l",
        "-o",
        "-n -C 1",
        "-I -c",
        "-I -L",
        "-v",
        "-m 1",
        "--binary-files=text -b",
    ] {
        agrees(&folder, &format!("-F {flags} a t u"));
    }
    for arguments in [
        "-r a d",
        "-r a d/",
        "-rh a d",
        "-r --include=*.h a d",
        "-r --exclude-dir=e a d",
        "-r --include=f.* a",
        "--exclude=*.c a d/e/f.c",
        "-cf empty u",
        "-avf empty u",
        "-a -e 'two\nthree' u",
    ] {
        agrees(&folder, &format!("-F {arguments}"));
    }
}

#[test]
fn expressions_as_gnu_grep() {
    if !has_gnu_grep() {
        return;
    }
    let expressions = [
        "a|ab",
        "^a*$",
        "b+$",
        "^$",
        "a*",
        "[^a ]+",
        "\\<é.",
        "(a|b_){2,}",
        "\\w\\b",
        "x?",
        "A.*b",
        "a\\.b|^é",
        "[[:space:]]\\W",
    ];
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let folder =
            Folder::of(draw(rng, &["a", "b", "ab", "A", "é", " ", "_", ".", "\n", "\n"], 90));
        let flags =
            rng.choice(["-nob", "-n", "-c", "-v", "-x", "-io", "--color=always", "-cw"]).unwrap();
        agrees(&folder, &format!("-E {flags} '{}' t", rng.choice(expressions).unwrap()));
    }
}

#[test]
fn what_differs_on_purpose() {
    let lines = |folder: Folder, arguments: &str| folder.run(&format!("grep {arguments}")).out;
    assert_eq!(lines(Folder::of("cat\r\ncats\r\n"), "-Fx cat t"), "cat\r\n");
    assert_eq!(lines(Folder::of("a\0a\n"), "-Fc a t"), "1\n");
    assert_eq!(lines(Folder::of("a\nb\n").with("l", "b\r\n\r\n"), "-Ff l t"), "b\n");
    assert_eq!(lines(Folder::of(gzip(b"x\nneedle\n")), "-Fnb needle t"), "2:2:needle\n");
    assert_eq!(lines(Folder::of("cafe\u{301}\ncafe\n"), "-Fo café t"), "cafe\u{301}\n");
    assert_eq!(lines(Folder::of(b"\xFF\xFEx\0\n\0\xE9\0b\0\n\0"), "-Fob b t"), "8:b\n");
    assert_eq!(lines(Folder::new().with("d/b", "x").with("d/a", "x"), "-F x d"), "d/a:x\nd/b:x\n");
}

#[test]
fn a_late_nul_makes_the_rest_binary() {
    let folder = Folder::of(format!("a\n{}\0\na\n", "-\n".repeat(200_000)));
    let Outcome { status, out, err } = outcome(&mut folder.command("grep -F a t"));
    assert_eq!((status, &*out, &*err), (0, "a\n", "furet: t: binary file matches\n"));
}
