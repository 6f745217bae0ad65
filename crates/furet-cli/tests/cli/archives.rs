//! Archives, and the containers that are only named.

use std::io::Write;

use zip::write::SimpleFileOptions;

use crate::run::{Folder, gzip, outcome};

type Members<'a> = &'a [(&'a str, &'a [u8])];

fn tar(members: Members) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, content) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        builder.append_data(&mut header, name, *content).unwrap();
    }
    builder.into_inner().unwrap()
}

/// As a writer that cannot seek makes it, with each size after its data.
fn zip(members: Members) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new_stream(Vec::new());
    for (name, content) in members {
        writer.start_file(*name, SimpleFileOptions::default()).unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn members_are_read_as_files_are() {
    let long = "d/".repeat(80) + "x";
    let members: Members = &[
        ("log.gz", &gzip(b"no\nGACC\n")),
        ("empty", b""),
        ("s.fa", b"> a\nTTGAC\nCTT\n"),
        ("wide", b"\xFF\xFEG\0A\0C\0C\0"),
        (&long, b"GACC"),
    ];
    for pack in [tar, zip] {
        for archive in [pack(members), gzip(&pack(members))] {
            let folder = Folder::of(&archive).with("-", &archive).with("u", "GACC");
            for name in ["t", "-"] {
                let rows = format!(
                    "{name}{{log.gz}} 3|{name}{{s.fa}} 2|{name}{{wide}} 2|{name}{{{long}}} 0|u 0"
                );
                folder.finds(&format!("--archives --columns path,start GACC {name} u"), &rows);
            }
        }
    }
}

#[test]
fn names_are_shown_and_each_member_is_counted() {
    let folder =
        Folder::of([tar(&[("a", b"x\nx\n"), ("b", b"")]), tar(&[("c", b"y\nx")])].concat());
    assert_eq!(folder.run("grep --archives -n x t").out, "t{a}:1:x\nt{a}:2:x\nt{c}:2:x\n");
    assert_eq!(folder.run("grep --archives -c x t").out, "t{a}:2\nt{b}:0\nt{c}:1\n");
    folder.finds("--archives -c x t", "t{a} 2|t{b} 0|t{c} 1");
}

#[test]
fn a_member_that_has_given_enough_does_not_end_its_archive() {
    let large = b"x\n".repeat(600_000);
    for pack in [tar, zip] {
        let folder = Folder::of(pack(&[("a", &large), ("b", b"y"), ("c", &large), ("d", b"x")]));
        let listed = outcome(&mut folder.command("grep --archives -l x t"));
        assert_eq!((&listed.out[..], &listed.err[..]), ("t{a}\nt{c}\nt{d}\n", ""));
    }
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth| {
        (0..depth).fold(b"x".to_vec(), |inner, level| [tar, zip][level % 2](&[("m", &inner)]))
    };
    Folder::of(nested(8)).finds("--archives --columns path x t", &format!("t{}", "{m}".repeat(8)));
    Folder::of(nested(9)).refuses("find --archives x t", "limit of 8 nested archives");
}

#[test]
fn damage_is_an_error_and_never_a_short_count() {
    let text = b"some line\n".repeat(200);
    let members: Members = &[("a", &text), ("b", &text)];
    let (whole, packed, zipped) = (tar(members), gzip(&tar(members)), zip(members));
    let flipped =
        |bytes: &[u8], at: usize| [&bytes[..at], &[bytes[at] ^ 4], &bytes[at + 1..]].concat();
    for (damaged, message) in [
        (&whole[..4000], "t{b}: the tar archive is truncated"),
        (&whole[..2600], "t: the tar archive"),
        (&flipped(&whole, 2560), "t: the tar archive cannot be read"),
        (&packed[..packed.len() - 2], "the gzip stream is truncated"),
        (&zipped[..zipped.len() - 30], "t: the zip archive"),
        (&flipped(&zipped, 36), "t{a}: the zip archive"),
    ] {
        Folder::of(damaged).refuses("find --archives -c line t", message);
    }
    // zip's table of contents leads past the damage.
    assert_eq!(
        Folder::of(flipped(&zipped, 36)).run("find --archives -c line t").out,
        "t{b}\t200\n"
    );
}

#[test]
fn what_is_not_unpacked_is_named() {
    let folder = Folder::new()
        .with("a.tgz", gzip(&tar(&[("a", b"")])))
        .with("a.zip", zip(&[("a", b"")]))
        .with("a.bam", gzip(b"BAM\x01\0\0\0\0"))
        .with("cram", b"CRAM\x03\0")
        .with("pdf", "%PDF-1.7\n")
        .with("parquet", b"PAR1\x15\0")
        .with("a.snappy", b"\0\0\0\x01\0\0\0\x03\x01\0a");
    for (name, said) in [
        ("a.tgz", "tar is not unpacked, so only its raw bytes are searched; --archives"),
        ("a.zip", "zip is not unpacked, so only its raw bytes are searched; --archives"),
        ("a.bam", "BAM"),
        ("cram", "CRAM"),
        ("pdf", "PDF"),
        ("parquet", "Parquet"),
        ("a.snappy", "Hadoop's Snappy"),
    ] {
        let err = |flags| outcome(&mut folder.command(&format!("grep {flags} needle {name}"))).err;
        assert!(err("").contains(&format!("{name}: warning: {said}")), "{}", err(""));
        assert_eq!([err("-I"), err("-s")], ["", ""]);
    }
    for text in ["CRAM files\n", "ORCHARD\n", "PAR1 is a gene\n", "x^2\n"] {
        Folder::of(text).with("t.lz4", text).finds("needle t t.lz4", "");
    }
}
