//! The walk, against git on random trees and on cases worked out by hand.

use std::fs;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use furet_io::Walk;
use tempfile::TempDir;

fn tree(files: &[(&str, &str)]) -> TempDir {
    let root = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, content)| write(&root.path().join(name), content));
    root
}

fn write(path: &Path, content: &str) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, content).unwrap();
}

fn git(directory: &Path, arguments: &str) -> String {
    let mut command = Command::new("git");
    // A hook that runs the tests sets these to its own repository.
    command.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE").env_remove("GIT_WORK_TREE");
    let output = command.args(arguments.split(' ')).current_dir(directory).output().unwrap();
    assert!(output.status.success(), "git {arguments}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// The files of a walk of `root`, named from there.
fn files(root: &Path, configure: impl Fn(&mut Walk) -> &mut Walk) -> Vec<String> {
    let name = |path: &Path| path.strip_prefix(root).unwrap().to_str().unwrap().to_owned();
    configure(&mut Walk::new([root])).inputs().map(|input| name(input.unwrap().path())).collect()
}

fn not_ignored(root: &Path) -> Vec<String> {
    files(root, |walk| walk.git_ignore(true))
}

const DIRECTORIES: [&str; 5] = ["a", "b", "ab", "a.d", "{a,b}"];
const FILES: [&str; 17] = [
    "c", "ac", "a.c", "b.c", "a1", "B", ".c", "é", "c ", "!c", "#c", "[c", "]", "-", "a\\", "*",
    "{c,B}",
];
const GLOBS: [&str; 33] = [
    "*",
    "**",
    "***",
    "?",
    "??",
    "a*",
    "*c",
    "*.c",
    "*.?",
    "a**c",
    "a?c",
    "[ab]",
    "[!a]*",
    "[^a-b]*",
    "a[!x]c",
    "a[/.]c",
    "[]-]",
    "[!]]",
    "[\\]]",
    "[c-a]",
    "[+--]",
    "[[:upper:]]",
    "a[[:digit:]c]",
    "[[:nothing:]]",
    "[[:punct:]]c",
    "\\!c",
    "\\#c",
    "\\[c",
    "\\*",
    "c\\ ",
    "a\\\\",
    "*.{c,d}",
    "[é]?",
];

fn random_directory(rng: &mut Rng) -> String {
    (0..rng.usize(..4)).map(|_| format!("{}/", rng.choice(DIRECTORIES).unwrap())).collect()
}

fn random_rules(rng: &mut Rng) -> String {
    let rule = |rng: &mut Rng| {
        let name = |rng: &mut Rng| {
            let kind = rng.choice([&DIRECTORIES[..], &FILES, &GLOBS, &GLOBS, &GLOBS[..2]]).unwrap();
            *rng.choice(kind).unwrap()
        };
        let length = rng.choice([1, 1, 1, 2, 2, 3]).unwrap();
        let path = Vec::from_iter((0..length).map(|_| name(rng))).join("/");
        let start = rng.choice(["", "", "", "/", "!", "!/"]).unwrap();
        let end = rng.choice(["\n", "\n", "\n", "/\n", " \n", "\r\n"]).unwrap();
        format!("{start}{path}{end}")
    };
    (0..rng.usize(..7)).map(|_| rule(rng)).collect()
}

#[test]
fn ignores_what_git_ignores() {
    for seed in 0..6 {
        let (mut rng, repository) = (Rng::with_seed(seed), tree(&[]));
        let root = repository.path();
        git(root, "init --quiet");
        for _ in 0..300 {
            write(&root.join(random_directory(&mut rng) + rng.choice(FILES).unwrap()), "");
        }
        let mut rule_files = vec![".git/info/exclude".to_owned(), ".gitignore".to_owned()];
        rule_files.extend((0..5).map(|_| random_directory(&mut rng) + ".gitignore"));
        for _ in 0..40 {
            let rules =
                Vec::from_iter(rule_files.iter().map(|name| (name, random_rules(&mut rng))));
            rules.iter().for_each(|(name, rules)| write(&root.join(name), rules));
            let listed = git(root, "ls-files -coz --exclude-standard");
            let mut expected: Vec<_> = listed.split_terminator('\0').collect();
            expected.sort_by_key(|path| Path::new(*path));
            assert_eq!(not_ignored(root), expected, "{rules:?}");

            // A walk that starts lower down still obeys the rules above it.
            if let Some((directory, _)) =
                rng.choice(&expected).and_then(|path| path.rsplit_once('/'))
            {
                let prefix = format!("{directory}/");
                let under: Vec<_> =
                    expected.iter().filter_map(|path| path.strip_prefix(&prefix)).collect();
                assert_eq!(not_ignored(&root.join(directory)), under, "{directory}: {rules:?}");
            }
        }
    }
}

#[test]
fn no_rule_comes_from_above_the_repository() {
    let home = tree(&[(".gitignore", "*"), ("p/sub/a", ""), ("plain/b", "")]);
    git(&home.path().join("p"), "init --quiet");
    assert_eq!(not_ignored(&home.path().join("p")), ["sub/a"]);
    assert_eq!(not_ignored(&home.path().join("p/sub")), ["a"]);
    assert_eq!(not_ignored(&home.path().join("plain")), ["b"]);
}

#[test]
fn a_nested_repository_has_its_own_rules() {
    let outer =
        tree(&[(".gitignore", "*.o"), ("a.o", ""), ("in/a.o", ""), ("in/b", ""), ("z/b", "")]);
    git(outer.path(), "init --quiet");
    git(&outer.path().join("in"), "init --quiet");
    write(&outer.path().join("in/.git/info/exclude"), "/b");
    assert_eq!(not_ignored(outer.path()), [".gitignore", "in/a.o", "z/b"]);
}

#[test]
fn a_linked_work_tree_shares_the_excludes_of_the_main_one() {
    let root = tree(&[("main/a", "")]);
    let (main, linked) = (root.path().join("main"), root.path().join("linked"));
    git(&main, "init --quiet");
    git(
        &main,
        "-c user.name=a -c user.email=a -c commit.gpgsign=false commit -q --allow-empty -m a",
    );
    git(&main, "worktree add --quiet ../linked");
    write(&main.join(".git/info/exclude"), "b");
    write(&linked.join("a"), "");
    write(&linked.join("b"), "");
    assert_eq!(not_ignored(&linked), ["a"]);
}

#[test]
fn patterns_match_the_characters_of_names() {
    let names = ["[a", "a1.c", "café.txt", "d/b.c", "{a,b}", "日本.txt"];
    let root = tree(&names.map(|name| (name, "")));
    for (glob, expected) in [
        ("caf?.txt", "café.txt"),
        ("[!a-z]?.*", "日本.txt"),
        ("*[èé]*", "café.txt"),
        ("{a,b}", "{a,b}"),
        ("[a", "[a"),
        ("*[[:digit:]].c", "a1.c"),
        ("*.c", "a1.c d/b.c"),
        ("*a*t*t", "café.txt"),
        ("\\*", ""),
    ] {
        assert_eq!(files(root.path(), |walk| walk.include(glob)).join(" "), expected, "{glob}");
    }
    assert_eq!(files(root.path(), |walk| walk.include("*.c").exclude("a*")), ["d/b.c"]);
    assert_eq!(
        files(root.path(), |walk| walk.exclude("*").include("*.c").exclude_dir("d/")),
        ["a1.c"]
    );
}

/// Permissions stop nobody who runs the tests as root, but a path longer than `PATH_MAX` does.
#[cfg(target_os = "linux")]
#[test]
fn what_cannot_be_read_is_reported_and_the_walk_goes_on() {
    let root = tree(&[("d/.gitignore", "x"), ("d/a", ""), ("d/subdirectory/b", ""), ("d/z", "")]);
    let mut deep = root.path().join("deep");
    while let room @ 2.. = 4088 - deep.as_os_str().len() {
        deep.push("n".repeat(room.min(200) - 1));
    }
    fs::create_dir_all(&deep).unwrap();
    fs::rename(root.path().join("d"), deep.join("d")).unwrap();
    let seen: Vec<_> = (Walk::new([root.path()]).git_ignore(true).exclude(".*").inputs())
        .map(|input| match input {
            Ok(input) => input.path().file_name().unwrap().display().to_string(),
            Err(error) => error.to_string().rsplit('/').next().unwrap().to_owned(),
        })
        .collect();
    let errors = [".gitignore: File name too long", "subdirectory: File name too long"];
    assert_eq!(seen, [errors[0], "a", errors[1], "z"]);
}
