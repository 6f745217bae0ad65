//! `furet compile` and `--dict`.

use std::fs;

use crate::run::{FURET, Folder, Outcome, gzip, outcome};

impl Folder {
    #[track_caller]
    fn compiles(&self, line: &str) -> &Folder {
        let silence = Outcome { status: 0, out: String::new(), err: String::new() };
        assert_eq!(outcome(&mut self.command(&format!("compile {line}"))), silence);
        self
    }
}

#[test]
fn a_dictionary_prints_what_its_list_prints() {
    let folder = Folder::of("Ice cream, a slice of café\r\nthe CAFE\na.b axb\n\u{7f}ELF")
        .with("words", gzip("ice\r\nIce cream\r\ncafé\r\na.b\r\nice\r\n".as_bytes()))
        .with("plain", "ice\ncafé\n")
        .with("hex", "7f 45\n454C46\n")
        .with("sites.fa", ">EcoRI\nGAATTC\n>again\nGAATTC\n>other\nTTCA\n")
        .with("kmers", "GAATTC\nTTCA\n")
        .with("g.fa", ">one\nttGAAT\nTCAtgaa\n>two\nUUCAGAA\n");
    let text = ["find t", "find -w t", "find --tally t", "find -k 1 t", "grep -no t", "grep -cF t"];
    let bases = ["find g.fa", "find --circular --strand plus g.fa", "find -k 1 --hamming g.fa"];
    for (list, searches) in [
        ("-f words", &text[..]),
        ("-i --ignore-accents -f words", &text),
        ("--bytes -i -f plain", &text[..3]),
        ("--hex -f hex", &text[..3]),
        ("-f sites.fa", &bases),
        ("-f kmers", &bases),
    ] {
        for form in ["", "--compact"] {
            folder.compiles(&format!("{list} {form} -o d"));
            for search in searches {
                let listed = outcome(&mut folder.command(&format!("{search} {list}")));
                assert!(listed.status < 2 && !listed.out.is_empty(), "{search} {list}");
                assert_eq!(folder.run(&format!("{search} --dict d")), listed, "{list} {form}");
            }
        }
    }
}

#[test]
fn what_a_dictionary_cannot_serve_is_named() {
    let folder = Folder::of("word").with("list", "word\n");
    folder.compiles("-f list -o d").compiles("--bytes -f list -o raw");
    folder.refuses("find --dict d --bytes t", "d cannot serve --bytes");
    folder.refuses("find --dict d --hex t", "d cannot serve --hex");
    folder.refuses("find --dict raw --encoding latin1 t", "raw cannot serve --encoding");
    folder.refuses("find --dict raw --input fasta t", "cannot serve --input");
    folder.refuses("find --dict d -e word t", "cannot be used with");
    folder.refuses("find --dict list t", "list is not a furet dictionary");
    folder.refuses("find -f d t", "a dictionary goes with --dict");
    folder.refuses("find --dict none t", "none: No such file");
    folder.refuses("compile -o d", "no patterns");
    folder.refuses("compile -f list -o ./list", "./list: is also the output");
    folder.refuses("compile -f list -o -", "not to standard output");
    folder.refuses("compile -f list -o no/d", "no/d: No such file");

    let mut bytes = fs::read(folder.path().join("d")).unwrap();
    let folder = folder.with("cut", &bytes[..bytes.len() - 1]);
    let word = bytes.windows(4).position(|word| word == b"word").unwrap();
    bytes[word] = b'c';
    folder.refuses("find --dict cut t", "cut is truncated");
    folder
        .with("changed", bytes)
        .refuses("grep --dict changed t", "changed is a damaged dictionary");
}

#[test]
fn a_list_in_a_code_page_is_decoded_when_compiled_or_refused() {
    let folder = Folder::of(b"caf\xE9\n");
    assert!(outcome(&mut folder.command("compile -f t -o d")).err.contains("--encoding"));
    folder.refuses("find --dict d --encoding latin1 t", "d cannot serve --encoding");
    folder.compiles("--encoding latin1 -f t -o d");
    folder.finds("--dict d --encoding latin1 --columns match t", "café");
}

#[test]
fn saving_spares_the_inputs() {
    let folder = Folder::new().with("-", "one\n").with("a.txt", "one\n").with("b.txt", "two\n");
    for line in
        ["compile -o a.txt -f b.txt", "index build -o a.txt b.txt", "survey --svg a.txt b.txt"]
    {
        folder.refuses(line, "a.txt: looks like an input");
    }
    for line in ["compile -f - -o ./-", "index build -o ./-", "survey --svg ./- -"] {
        folder.refuses(line, "is also the output");
    }
    folder.refuses("index build -o - a.txt", "not to standard output");
    folder.compiles("-f a.txt -o d.txt").compiles("-f b.txt -o d.txt");
    assert_eq!(fs::read(folder.path().join("a.txt")).unwrap(), b"one\n");
}

#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_old_dictionary() {
    let many: String = (0..20_000).map(|number| format!("{number}\n")).collect();
    let folder = Folder::of("old").with("many", many);
    folder.compiles("-e old -o d");
    // Past the limit on the size of a file, a write is an error, whatever the shell does with the signal.
    for (signal, status) in [("", Some(2)), ("trap \"\" XFSZ;", Some(2))] {
        let line =
            format!("-c '{signal} ulimit -c 0; ulimit -f 20; exec \"$0\" compile -f many -o d'");
        let output = folder.program("sh", &line).arg(FURET).output().unwrap();
        assert_eq!(output.status.code(), status);
        folder.finds("--dict d --columns match t", "old");
    }
}
