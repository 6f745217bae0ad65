//! FASTA and FASTQ.

use fastrand::Rng;

use crate::run::{Folder, gzip};

pub const SITE: &str = "--columns record,start,end,strand";

#[test]
fn sites_cross_wraps_and_never_records() {
    Folder::of(">s one\nACG\nTAC\n>u\nGT\n")
        .finds(&format!("{SITE} --strand plus ACGT t"), "s 0 4 +");
    Folder::of("\n>s\r\nttc\r\n\r\ngCG")
        .finds(&format!("{SITE},match --strand plus CG t"), "s 2 4 + cg|s 4 6 + CG");
    Folder::of(">s\rTTC\rG\r>empty\r>u\rCG")
        .finds(&format!("{SITE} --strand plus CG t"), "s 2 4 +|u 0 2 +");
    Folder::of(">s\nAGGATCCA\n")
        .finds("GGATCC t", "t s 1 7 + GGATCC GGATCC|t s 1 7 - GGATCC GGATCC");
    Folder::of(">s\nGUUCCCC\n").finds(&format!("{SITE} AAC t"), "s 0 3 -");
    Folder::of(">s\nGTT--AAC--\n").finds("--format bed AAC t", "s 0 3 AAC 0 -|s 5 8 AAC 0 +");
    Folder::of("@r1\nAGGGT\n+\n@GGGG\n@r2\nTTTTT\n+r2\nGGGGG")
        .finds(&format!("{SITE} GGG t"), "r1 1 4 +");
    Folder::new()
        .with("t.fq", "@e\n\n+\n\n@w\nAGG\nGT\n+\n@@\n+@@\n\n")
        .finds(&format!("{SITE} GGG t.fq"), "w 1 4 +");
    Folder::new()
        .with("t.fa.gz", gzip(b"; note\n> s\nAA CG \n"))
        .finds(&format!("{SITE} AACG t.fa.gz"), "s 0 4 +");
}

#[test]
fn what_is_guessed_can_be_overridden() {
    let protein = Folder::of(">p\nMKATLLEQGATEEF\n");
    protein.finds(&format!("{SITE} KAT t"), "p 1 4 +").finds("ATC t", "");
    protein
        .finds(&format!("{SITE} --alphabet dna ATC t"), "p 8 11 -")
        .finds("--input text KAT t", "t 2 2 KAT KAT");
    Folder::of("> Thanks\nAll\n").finds("Thanks t", "t 1 3 Thanks Thanks");
    Folder::of(">you\nwrote this\n").finds("wrote t", "t 2 1 wrote wrote");
    Folder::of("@alice\nhello\n").finds("hello t", "t 2 1 hello hello");
    assert!(
        protein
            .command("find --stats K t")
            .output()
            .unwrap()
            .stderr
            .starts_with(b"furet: t: read as FASTA, proteins")
    );
}

#[test]
fn named_patterns() {
    let folder = Folder::of(">s\nTTAACGG\n").with("l", ">a x\nAA\nCG\n>b\naacg\n>a\nAACG\n>none\n");
    folder.finds("--columns pattern,id,start -f l t", "a 0 2|b 1 2");
}

#[test]
fn circles() {
    let folder = Folder::of(">s\nTGCCCA\n>u\nTGC\n");
    folder.finds(&format!("{SITE},match --circular CATGC t"), "s 4 9 + CATGC").finds("CATGC t", "");
    folder
        .finds(&format!("{SITE} --circular GCATG t"), "s 4 9 -")
        .finds("-c --circular TGC t", "2");
    // Every end of the second circle costs the same.
    Folder::of(">b\nGG\n>c\nAAAAAAAAAAAA\n")
        .finds("--circular --strand plus -k 1 --columns line AAAAC t", "2");
}

#[test]
fn records_come_out_as_they_went_in() {
    let (first, second) = ("@a x\r\nACGT\r\n+\r\nIIII\r\n", "@b\nTTTT\n+b\n@III\n");
    let folder = Folder::of([first, second, first].concat())
        .with("u", ">a x\nAC\nGT\n>e\n>b\nTT")
        .with("text", "AC");
    assert_eq!(
        folder.run("find --format records CG t u").out,
        [first, first, ">a x\nAC\nGT\n"].concat()
    );
    assert_eq!(
        folder.run("find --format records -v CG t u").out,
        [second, ">e\n>b\nTT\n"].concat()
    );
    folder
        .finds("--format records -c AA t u", "t 1|u 1")
        .refuses("find --format records AC text", "not FASTA");
}

#[test]
fn a_malformed_record_is_named_by_its_line() {
    for (name, text, message) in [
        (
            "t",
            "@r1\nTTTTT\n+\nIIIII\n@r2\nTTTT\n+\nII\n",
            "t: line 8: malformed FASTQ: 2 qualities for 4",
        ),
        ("t.fq", "@r1\nTT\n+\nII\n@r2\nTT", "line 5: malformed FASTQ: the record is cut short"),
        ("t.fq", "@r1\nTT\n@r2\nTT\n+\nII\n", "line 1: malformed FASTQ: the record has no '+'"),
        ("t.fq", "@r1\nTT\n+\nII\nTT\n", "line 5: malformed FASTQ: a header must start with '@'"),
        ("t.fa", ">a\r\nAC\r\nGT>b\r\nAC\r\n", "line 3: malformed FASTA: '>' is not a residue"),
        ("t.fa", ">a\nAC\nGT\n\n61 acgt\n", "line 5: malformed FASTA: '6'"),
        ("t.fq", "@r\nTT\n+\n\tII\n", "line 4: malformed FASTQ: 3 qualities for 2"),
        ("t.fa", "ACGT\n", "line 1: malformed FASTA: a header must start with '>'"),
    ] {
        Folder::new().with(name, text).refuses(&format!("find -c ACGT {name}"), message);
    }
    Folder::new()
        .with("t.fa", format!(">{}\nA", "n".repeat(70_000)))
        .refuses("find A t.fa", "name passes the limit");
}

#[test]
fn any_layout_gives_the_same_sites() {
    for seed in 0..25 {
        let mut rng = Rng::with_seed(seed);
        let (mut fasta, mut fastq, mut rows) = (String::new(), String::new(), Vec::new());
        let (end, width) = (
            rng.choice(["\n", "\r\n", "\n\n"]).unwrap(),
            rng.choice([1, 7, 60, 64, 70, 1000]).unwrap(),
        );
        for name in 0..rng.usize(1..6) {
            let bases: String = (0..rng.usize(..400) + 4 * usize::from(name == 0))
                .map(|_| rng.choice("ACGTacgtN-".chars().collect::<Vec<_>>()).unwrap())
                .collect();
            let lines: String = bases
                .as_bytes()
                .chunks(width)
                .flat_map(|line| [str::from_utf8(line).unwrap(), end])
                .collect();
            fasta += &format!(">r{name} a > b{end}{lines}");
            fastq += &format!("@r{name}{end}{bases}{end}+{end}{}{end}", "@".repeat(bases.len()));
            for (start, window) in bases.to_uppercase().as_bytes().windows(3).enumerate() {
                let strand =
                    [(b"AAC", '+'), (b"GTT", '-')].into_iter().find(|(site, _)| *site == window);
                rows.extend(
                    strand.map(|(_, strand)| format!("r{name} {start} {} {strand}", start + 3)),
                );
            }
        }
        for text in [fasta, fastq] {
            Folder::of(text).finds(&format!("{SITE} AAC t"), &rows.join("|"));
        }
    }
}
