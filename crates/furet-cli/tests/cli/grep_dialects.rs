//! The dialects of `furet grep`, its hints about them, and the names of GNU's programs.

use fastrand::Rng;

use crate::grep::{agrees, draw, has_gnu_grep, rounds};
use crate::run::{Folder, Outcome, outcome};

/// Characters that are operators somewhere, among letters.
const TEXT: [&str; 22] = [
    "a", "a", "b", "b", "ab", "é", "É", "1", " ", "*", "+", "?", "(", ")", "{", "|", "^", "$",
    "\\", "]", "\n", "\n",
];

/// An expression in GNU's syntax. `escape` is what its operators start with.
fn expression(rng: &mut Rng, escape: &str, depth: usize) -> String {
    const ATOMS: &str = r"a a b b é 1 . ] } \. \* \\ \^ \$ \[ \w \W \s \S [ab] [^a] []a] [^]b] [a-b] [\]
        [[] [a^] [+-] [--1] [(-+] [&&a] [~~b] [[.a.]-b] [[=b=]] [[:alpha:]] [^[:punct:]] [[:upper:][:digit:]]";
    let other = if escape.is_empty() { "\\" } else { "" };
    let branch = |rng: &mut Rng| {
        let mut branch = rng.choice(["", "", "", "", "", "^", r"\<", r"\b"]).unwrap().to_owned();
        if branch.is_empty() && !escape.is_empty() {
            branch += rng.choice(["", "", "", "", "", "*", r"\+", "a^", "$a"]).unwrap();
        }
        for _ in 0..rng.usize(1..4) {
            branch += &match rng.u8(..10) {
                0 if depth > 0 => {
                    format!("{escape}({}{escape})", expression(rng, escape, depth - 1))
                }
                1 => format!("{other}{}", rng.choice(["+", "?", "(", "{", "|"]).unwrap()),
                _ => rng.choice(Vec::from_iter(ATOMS.split_whitespace())).unwrap().into(),
            };
            while rng.u8(..4) == 0 {
                let repeat = rng.choice(["*", "%+", "%?", "%{2%}", "%{1,%}", "%{,2%}", "%{1,2%}"]);
                branch += &repeat.unwrap().replace('%', escape);
            }
        }
        branch + rng.choice(["", "", "", "", "", "", "$", r"\>"]).unwrap()
    };
    Vec::from_iter((0..rng.usize(1..3)).map(|_| branch(rng))).join(&format!("{escape}|"))
}

#[test]
fn basic_expressions_as_gnu_grep() {
    if !has_gnu_grep() {
        return;
    }
    let mut selecting = 0;
    for seed in 0..200 * rounds() {
        let rng = &mut Rng::with_seed(seed);
        let folder = Folder::of(draw(rng, &TEXT, 120));
        let flags = rng.choice(["-nob", "-ob", "-n", "-cv", "-nx", "-ci"]).unwrap();
        let arguments = format!("-G {flags} -e '{}' t", expression(rng, "\\", 2));
        selecting += u64::from(agrees(&folder, &arguments).status == 0);
    }
    assert!(selecting > 60 * rounds(), "{selecting}");
}

#[cfg(unix)]
fn as_link(folder: &Folder, name: &str, arguments: &str) -> Outcome {
    let link = folder.path().join(name);
    if !link.exists() {
        std::os::unix::fs::symlink(crate::run::FURET, &link).unwrap();
    }
    outcome(&mut folder.program(link.to_str().unwrap(), arguments))
}

#[cfg(unix)]
#[test]
fn egrep_reads_gnu_extended_expressions() {
    if !has_gnu_grep() {
        return;
    }
    for seed in 0..200 * rounds() {
        let rng = &mut Rng::with_seed(seed);
        let folder = Folder::of(draw(rng, &TEXT, 120));
        let arguments = format!("-nob -e '{}' t", expression(rng, "", 2));
        let expected = outcome(&mut folder.program("grep", &format!("-E {arguments}")));
        assert_eq!(as_link(&folder, "egrep", &arguments), expected, "{arguments}, seed {seed}");
    }
}

#[cfg(unix)]
#[test]
fn links_have_the_defaults_of_their_names() {
    let folder = Folder::of("a+b\naab\na.b\na{\n");
    for (name, arguments, lines) in [
        ("grep", "a+b t", "a+b\n"),
        ("grep", "-E a+b t", "aab\n"),
        ("grep", "-U -1 -m1 a.b t", "a+b\naab\n"),
        ("grep", "-Uc 'a+b\naab' t", "2\n"),
        ("grep", "-cF --multiline 'b\naab' t", "2\n"),
        ("egrep", "-e a+b -e a{ t", "aab\na{\n"),
        ("fgrep", "a.b t", "a.b\n"),
    ] {
        let expected = Outcome { status: 0, out: lines.into(), err: String::new() };
        assert_eq!(as_link(&folder, name, arguments), expected, "{name} {arguments}");
    }
}

#[test]
fn bad_expressions_are_refused_by_name() {
    let folder = Folder::of("a\n");
    for (arguments, message) in [
        (r"-G \(a\)\1", "backreferences"),
        (r"-P (a)\1", "backreferences"),
        ("-P a(?=b)", "look-around"),
        (r"-G \(a", "never closed"),
        (r"-G a\)", "closes no group"),
        (r"-G a\{2,1\}", "interval"),
        (r"-G a\{1", "interval"),
        (r"-G a\", "ends with a backslash"),
        ("-G []", "never closed"),
        ("-G [b-a]", "range"),
        ("-G [a-c-e]", "range"),
        ("-G [[.ab.]]", "collating"),
        ("-G [:space:]", "[[:space:]]"),
        ("[^:space:]", "[[:space:]]"),
        ("-G [[:word:]]", "'word'"),
        ("-E x[a[:digits:]]", "'digits'"),
        ("-zP (?m)^a", "(?m)"),
        ("-G -E a", "cannot be used with"),
    ] {
        folder.refuses(&format!("grep {arguments} t"), message);
    }
}

#[test]
fn a_bad_pattern_in_a_list_is_named_with_its_line() {
    let long = "x".repeat(70);
    Folder::of("a\n")
        .with("good", "a+\n")
        .with("rules", "ok\r\n\r\n(bad\r\n\\(worse\r\n")
        .with("long", format!("{long}(a)\n{long}(b\n"))
        .refuses("grep -f good -f rules t", "rules:3: pattern '(bad'")
        .refuses("find -E -f rules t", "rules:3: pattern '(bad'")
        .refuses("grep -G -f rules t", r"rules:4: pattern '\(worse'")
        .refuses("grep -f long t", "long:2: ");
}

#[test]
fn posix_classes_cover_unicode() {
    let symbols =
        "aZ5_ ~\t\x0B\x7F\u{85}\u{A0}«²éÉǅжЖ٣中€\u{2003}\u{2028}\u{200B}\u{3000}😀\u{378}";
    let folder = Folder::of(String::from_iter(symbols.chars().flat_map(|symbol| [symbol, '\n'])));
    let count = |arguments: &str| folder.run(&format!("grep -c {arguments} t")).out;
    assert_eq!(count("[[:upper:]]"), "4\n");
    for ascii in ["-P [[:upper:]]", "--bytes [[:upper:]]", "(?-u)[[:upper:]]"] {
        assert_eq!(count(ascii), "1\n", "{ascii}");
    }
    if has_gnu_grep() {
        for class in
            "alnum alpha blank cntrl digit graph lower print punct space upper xdigit".split(' ')
        {
            agrees(&folder, &format!("-nE [[:{class}:]] t"));
            agrees(&folder, &format!("-nGi [^[:{class}:]] t"));
        }
    }
}

#[test]
fn an_expression_that_names_cr_sees_that_of_a_line_end() {
    let folder = Folder::of("a\r\nb\nc\rd\n");
    for (arguments, lines) in [
        (r"-c \r$", "1\n"),
        ("-Gn '\r$'", "1:a\r\n"),
        (r"-n [^\r]$", "2:b\n3:c\rd\n"),
        (r"-o .\x0D", "a\r\nc\r\n"),
        (r"-c -e a$ -e x\r$", "1\n"),
        (r"-cx .\r", "1\n"),
        (r"-cx -e a -e .x\r", "1\n"),
        (r"-cP \r$", "0\n"),
    ] {
        assert_eq!(folder.run(&format!("grep {arguments} t")).out, lines, "{arguments}");
    }
}

#[test]
fn hints_are_rare_and_exact() {
    let hosts = String::from_iter((0..100).map(|number| format!("host{number}.org\n")));
    let folder = Folder::of("warn\na|b\n").with("hosts", &hosts).with("rules", hosts + "a+\n");
    for (arguments, flag) in [
        (r"warn\|fail", "-G"),
        (r"-q a\{2\}", "-G"),
        (r"-c \(warn\)", "-G"),
        (r"-v warn\+", "-G"),
        (r"-G \d", "-P"),
        ("-f hosts", "-F"),
        (r"a\|b", ""),
        (r"-v a\|b", ""),
        (r"-E warn\|fail", ""),
        (r"x[\+\?]", ""),
        (r"x\\+", ""),
        (r"main\(", ""),
        ("-E -f hosts", ""),
        ("-f rules", ""),
        ("-e a.org -e b.org", ""),
    ] {
        let said = folder.run(&format!("grep {arguments} t")).err;
        let is_hint = said.lines().count() == 1 && said.contains(&format!("; {flag} "));
        assert!(if flag.is_empty() { said.is_empty() } else { is_hint }, "{arguments}: {said}");
    }
}

#[test]
fn lists_and_dictionaries_are_translated_too() {
    let folder =
        Folder::of("f(x)\nc++\nÉ\n").with("code", "f(x)\nc++\n").with("class", "[[:upper:]]\n");
    for list in ["code", "class"] {
        assert_eq!(
            outcome(&mut folder.command(&format!("compile -f {list} -o {list}.d"))).status,
            0
        );
    }
    assert_eq!(folder.run("grep -G --dict code.d t").out, "f(x)\nc++\n");
    assert_eq!(folder.run("grep --dict class.d t").out, "É\n");
    let engine = |flag| outcome(&mut folder.command(&format!("grep {flag} --stats -f code t"))).err;
    assert_eq!(engine("-G").lines().next(), engine("-F").lines().next());
}
