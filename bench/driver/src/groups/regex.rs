//! `grep` with regular expressions, beside ripgrep.

use super::Group;
use super::commands::{furet, ripgrep, row, ugrep};
use crate::command::{Agreement, Tool};

/// Arguments are split at spaces, hence `\x20`.
const EXPRESSIONS: [(&str, &str); 10] = [
    ("log-level", r"(ERROR|WARN(ING)?|FATAL).*(timeout|refused|denied)"),
    ("log-request", r#""(GET|POST)\x20/[a-z/]+\x20HTTP/1\.[01]"\x205[0-9]{2}"#),
    ("ipv4", r"\b10\.([0-9]{1,3}\.){2}[0-9]{1,3}\b"),
    ("email", r"[\w.+-]+@[\w-]+\.[a-z]{2,}"),
    ("date", r"\d{4}-(0[1-9]|1[0-2])-\d{2}[^T]"),
    ("adverb", r"[A-Z][a-z]+ing\s+[a-z]+ly"),
    ("long-words", r"[a-z]{12,}\s[a-z]{12,}"),
    ("word-pair", r"\w{15}\s+\w{12}"),
    ("cyrillic", r"[А-Я][а-я]+(ович|евич)\s[А-Я]"),
    ("zinc-finger", r"C[A-Z]{2,4}C[A-Z]{3}[LIVMFYWC][A-Z]{8}H[A-Z]{3,5}H"),
];

pub fn group() -> Group {
    let rows = [("file", "mixed.txt"), ("tree", "sources")].into_iter().flat_map(|(kind, path)| {
        EXPRESSIONS.map(|(name, expression)| {
            let arguments = format!("-n {expression} derived/{path}");
            row(
                &format!("regex/{kind}/{name}"),
                [furet(&arguments), ripgrep(&format!("-uu {arguments}"))],
            )
        })
    });
    Group::new("Regular expressions: one large file, and a source tree", rows).with_mean()
}

pub fn others() -> Group {
    let adverb = r"[A-Z][a-z]+ing\s+[a-z]+ly english.txt";
    let with_errors = "(Shake|Spen)s[a-z]+are?";
    let agrep = Tool::new("tre-agrep", format!("tre-agrep -1 {with_errors} english.txt"));
    let promoter = "find -cE --hamming -k 2 TTGACA.{15,19}TATAAT ecoli.fa";
    // fuzznuc has a row for each start and end, so the first release checks furet's count instead.
    let fuzznuc = "fuzznuc -auto -sequence ecoli.fa -pattern TTGACAN(15,19)TATAAT -pmismatch 2 \
                   -complement -outfile /dev/null";
    let rows = [
        row(
            "command/find-regex-mismatches",
            [
                Tool::new("find", format!("furet {promoter}")),
                Tool::new("fuzznuc", fuzznuc).agreement(Agreement::Silent),
                Tool::new("first release", format!("furet-release {promoter}"))
                    .agreement(Agreement::Oracle)
                    .patience(60),
            ],
        ),
        row("command/grep-regex", [furet(adverb), ripgrep(adverb), ugrep(adverb)]),
        row(
            "command/grep-regex-k1",
            [furet(&format!("-k 1 {with_errors} english.txt")), agrep.in_c_locale().patience(120)],
        ),
    ];
    Group::new("Whole commands: expressions", rows)
}
