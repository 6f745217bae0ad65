//! Texts and lists as people save them.

use std::io::Write;

use crate::find::SPAN;
use crate::run::{Folder, gzip, outcome};

fn utf16(text: &str, big_endian: bool) -> Vec<u8> {
    text.encode_utf16()
        .flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
        .collect()
}

fn utf32(text: &str, big_endian: bool) -> Vec<u8> {
    text.chars()
        .map(u32::from)
        .flat_map(if big_endian { u32::to_be_bytes } else { u32::to_le_bytes })
        .collect()
}

fn bgzf_block(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::GzBuilder::new()
        .extra(*b"BC\x02\0\0\0")
        .write(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    let mut block = encoder.finish().unwrap();
    let size = block.len() as u16 - 1;
    block[16..18].copy_from_slice(&size.to_le_bytes());
    block
}

type Compress = fn(&[u8]) -> Vec<u8>;

const COMPRESSORS: [(&str, Compress); 5] = [
    ("gzip", gzip),
    ("gzip", |bytes| bytes.chunks(50).chain([&[][..]]).flat_map(bgzf_block).collect()),
    ("xz", |bytes| liblzma::encode_all(bytes, 1).unwrap()),
    ("zstd", |bytes| {
        let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
        encoder.include_checksum(true).and_then(|()| encoder.write_all(bytes)).unwrap();
        encoder.finish().unwrap()
    }),
    ("bzip2", |bytes| {
        let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }),
];

#[test]
fn every_member_of_a_compressed_file() {
    let first = format!("{}nee", "hay ".repeat(300));
    for (_, compress) in COMPRESSORS {
        let members = [compress(first.as_bytes()), compress(b""), compress(b"dle\n")].concat();
        let folder =
            Folder::of(&members).with("l", compress(b"needle\n")).with("twice", gzip(&members));
        folder.finds(&format!("{SPAN} -f l t twice"), "1200 1206 0|1200 1206 0");
    }
    Folder::of([gzip(b"x"), vec![0; 600]].concat()).finds("-c x t", "1");
    Folder::of("BZh9 is text").finds("-c text t", "1");
    Folder::of(gzip(b"x")).finds("--hex --columns start 1f8b t", "0");
}

#[test]
fn a_damaged_stream_is_an_error_and_never_a_short_count() {
    let text: String = (0..60).map(|number| format!("line {number}\n")).collect();
    for (name, compress) in COMPRESSORS {
        let whole = compress(text.as_bytes());
        let mut flipped = whole.clone();
        flipped[40] ^= 0x10;
        let cuts = (10..whole.len())
            .step_by(13)
            .chain([whole.len() - 1, whole.len() - bgzf_block(b"").len()])
            // A cut between two blocks of BGZF earns a warning instead.
            .filter(|&cut| !whole[cut..].starts_with(&bgzf_block(b"")[..16]));
        for damaged in cuts
            .map(|cut| whole[..cut].to_vec())
            .chain([flipped, [&whole[..], b"junk after it"].concat()])
        {
            let result = outcome(&mut Folder::of(&damaged).command("find -c line t"));
            assert!(
                result.status == 2
                    && result.out.is_empty()
                    && result.err.contains(&format!("t: the {name} stream")),
                "{result:?}"
            );
        }
    }
}

#[test]
fn bgzf_without_its_closing_block_is_searched_with_a_warning() {
    let folder = Folder::of(bgzf_block(b"a\na\n")).with("a", "a");
    for (line, out) in [("find -c a t", "2\n"), ("grep a t", "a\na\n"), ("find -c -f t a", "1\n")] {
        let result = folder.run(line);
        assert_eq!((result.status, &result.out[..]), (0, out));
        assert!(result.err.contains("t: warning: BGZF without its closing block"), "{result:?}");
    }
}

#[test]
fn offsets_point_into_the_file_whatever_its_encoding() {
    let text = "le café 𝄞\net le thé\n";
    let place = "--columns start,end,line,column,match";
    for big_endian in [false, true] {
        Folder::of(utf16(&format!("\u{FEFF}{text}"), big_endian))
            .finds(&format!("{place} thé t"), "36 42 2 7 thé");
        Folder::of(utf16(text, big_endian)).finds(&format!("{place} 𝄞 t"), "16 20 1 9 𝄞");
        Folder::of(utf32(&format!("\u{FEFF}{text}"), big_endian))
            .finds(&format!("{place} thé t"), "68 80 2 7 thé");
        Folder::of(utf32(text, big_endian)).finds(&format!("{SPAN} le t"), "0 8 0|52 60 0");
        Folder::of(utf16("привет, мир\n", big_endian)).finds(&format!("{SPAN} мир t"), "16 22 0");
        Folder::of(utf16("東京都の天気は晴れです\n明日\n", big_endian))
            .finds(&format!("{SPAN} 天気 t"), "8 12 0");
    }
    Folder::of("\u{FEFF}ab\nab\n").finds(&format!("{place} -x ab t"), "3 5 1 1 ab|6 8 2 1 ab");
    Folder::of(gzip(&utf16("\u{FEFF}ab", false))).finds(&format!("{SPAN} b t"), "4 6 0");
    Folder::of(b"un caf\xE9 noir").finds(
        &format!("{place} --encoding latin1 -e café -e noir t"),
        "3 7 1 4 café|8 12 1 9 noir",
    );
    Folder::of(b"a\x93\x8C\x8B\x9E\xB1\x81 b")
        .finds(&format!("{SPAN} --encoding shift_jis -e 京 -e b t"), "3 5 0|8 9 1");
    Folder::of("\u{FEFF}é").finds(&format!("{SPAN} --encoding koi8-r é t"), "3 5 0");
}

#[test]
fn legacy_text_earns_one_warning() {
    let folder = Folder::of(b"caf\xE9 lait\n".repeat(30)).with("l", b"caf\xE9\n");
    folder.finds("-c lait t", "30").finds("-c --encoding windows-1252 -f l t", "30");
    let result = folder.run("find café t");
    assert_eq!((result.status, result.err.matches("--encoding").count()), (1, 1));
    assert!(folder.run("find -f l t").err.starts_with("furet: l: warning"));
    assert!(Folder::of(b"PK\x03\x04").run("find x t").err.contains("zip is not unpacked"));
}

#[test]
fn what_is_taken_as_it_stands_earns_a_warning() {
    assert!(
        Folder::of("a\rb\r")
            .run("find b t")
            .err
            .contains("t: warning: its lines end with CR alone")
    );
    let padded = Folder::of("cat dog").with("l", "cat \ndog \n").run("find -c -f l t");
    assert!(padded.out == "1\n" && padded.err.contains("white space at the end of a line"));
}

#[test]
fn an_option_of_sequences_that_has_no_effect_earns_one_warning() {
    let folder = Folder::of("GATTACA\n").with("p.fa", ">p\nMEEPL\n").with("d.fa", ">d\nGATTACA\n");
    let warning = |path, what, option| {
        format!("furet: {path}: warning: is read as {what}, so {option} has no effect on it\n")
    };
    let text = "text, not as FASTA or FASTQ";
    for (line, expected) in [
        ("find --alphabet dna TAC d.fa t t", warning("t", text, "--alphabet")),
        ("find --circular TAC p.fa t", warning("t", text, "--circular")),
        ("find --strand minus TAC d.fa p.fa", warning("p.fa", "proteins", "--strand")),
        ("find --strand plus TAC p.fa t", String::new()),
    ] {
        assert_eq!(folder.run(line).err, expected);
    }
    let built = crate::run::outcome(&mut folder.command("index build --alphabet dna -o i t"));
    assert!(built.err.contains(&warning("t", text, "--alphabet")), "{built:?}");
}

#[test]
fn lists_however_they_were_saved() {
    for list in [
        b"cat\n\ndog\ncat\n".to_vec(),
        b"cat\r\ndog\r\n\r\n".to_vec(),
        "\u{FEFF}cat\rdog".into(),
        "\u{FEFF}cat\n\u{FEFF}dog\n".into(),
        utf16("\u{FEFF}cat\r\ndog\r\n", false),
        utf16("cat\ndog", true),
        utf32("\u{FEFF}cat\ndog", true),
    ] {
        Folder::of("cat dog")
            .with("l", &list)
            .with("-", &list)
            .finds(&format!("{SPAN} -f l t"), "0 3 0|4 7 1")
            .finds("-c -f - t", "2");
    }
    Folder::of("a")
        .with("l", vec![b'a'; 17 << 20])
        .refuses("find -f l t", "l: a pattern passes the limit");
}

#[test]
fn case_accents_and_composition() {
    Folder::of("İİ CAT").finds(&format!("{SPAN} -i cat t"), "5 8 0");
    Folder::of("\u{212A}elvin")
        .finds(&format!("{SPAN} -i kelvin t"), "0 8 0")
        .finds("-i --bytes kelvin t", "");
    Folder::of("да\nну ПРИВЕТ").finds("--columns line,column,match -i привет t", "2 4 ПРИВЕТ");
    let folder = Folder::of("cafe\u{301} café CAFE");
    folder.finds(&format!("{SPAN} café t"), "0 6 0|7 12 0").finds("-w cafe t", "");
    folder.finds(&format!("{SPAN} -iw --ignore-accents cafè t"), "0 6 0|7 12 0|13 17 0");
    Folder::of("1 ≠ 2").finds("--ignore-accents = t", "");
}
