//! Untidy files and requests that cannot match: each gives the right rows, or says why it may not.

use crate::run::{Folder, gzip, outcome};
use crate::sequences::SITE;

impl Folder {
    /// Checks that a command says one line on standard error, a warning that holds `words`.
    #[track_caller]
    fn warns(&self, line: &str, words: &str) -> &Folder {
        let err = outcome(&mut self.command(line)).err;
        assert!(
            err.lines().count() == 1 && err.contains("warning") && err.contains(words),
            "{line}: {err}"
        );
        self
    }
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn untidy_nucleotides_are_sequences() {
    for text in [
        "> a\nTTGAC\nCTT\n",
        ">a\nTTGA CC\n",
        "; made by hand\n>a x\nTTGA\n;note\nCC\n",
        "@ a\nTTGA CC\n+\nIIIIII\n",
        "@a\nTTGACC\n+\nIIII\n@I\n",
    ] {
        Folder::of(text).finds(&format!("{SITE} GACC t"), "a 2 6 +");
    }
    Folder::new()
        .with("p.faa", ">p\nACDK\n>q\nGATGAT\n")
        .finds("ATC p.faa", "")
        .finds("-c --alphabet dna ATC p.faa", "2");
}

#[test]
fn other_near_misses_earn_a_warning_and_prose_does_not() {
    for text in [
        "> p\nMKVLAAGIVGLLLAQWERTYHHP\n",
        ">a\n 1 ACGTACGTAC ACGTACGTAC\n21 ACGTACGTAC\n",
        "Exported on Monday\n>a\nACGTACGTACACGTACGTAC\n",
        "@r\nACGTAC_TACACGTACGTACA\n+\nIIIIIIIIIIIIIIIIIIIII\n",
    ] {
        Folder::of(text).warns("find AC t", "--input fast").finds("--input text ZZ t", "");
    }
    for text in [
        "> Thanks\nDan\n",
        "> a\n> b\n> c\n",
        "; init\n(setq a 1)\n",
        "@Test\nvoid a() {}\n",
        "> Q\nYES I AM VERY SURE OF THAT, THANKS\n",
    ] {
        Folder::of(text).finds("ZZ t", "");
    }
}

#[test]
fn faulty_qualities_are_errors() {
    for (text, message) in [
        ("@r\nACGT\n+\nI\u{1}II\n", "line 4: malformed FASTQ: '\\x01' is not a quality"),
        ("@r\nACGT\n+\nII\u{7F}I\n", "line 4: malformed FASTQ: '\\x7f' is not a quality"),
        ("@r\nACGTACGTAC\n+\nIII\n@s\nAC\n+\nII\n", "line 4: malformed FASTQ: 3 qualities for 10"),
    ] {
        let padded = format!("{text}{}", "@z\nACGT\n+\nIIII\n".repeat(9));
        Folder::new().with("t.fq", padded).refuses("find -c AC t.fq", message);
    }
}

#[test]
fn patterns_that_the_alphabet_cannot_hold() {
    let folder = Folder::of(">s\nGGAATTCC\n").with("p", ">p\nMEEPL\n").with("text", "GACIAT\n");
    folder.warns("find GACIAT t t", "'GACIAT' holds 'I'").warns("find 'GA AT' t", "holds ' '");
    folder
        .warns("find GAAT[TC]C t", "-E")
        .warns("find -E GRATTC+ t", "[AG]")
        .warns("find ME1 p", "amino acid");
    folder
        .finds("-c GRATTC t", "2")
        .finds("-c --wildcard ? GA?TTC t", "2")
        .finds("-c GACIAT text", "1");
    folder.finds("-E N{3,} t", "").finds("-E (?i)A[RY]\\w t", "").finds("-c -E ME+P p", "1");
}

#[test]
fn lists_that_may_not_be_what_they_seem() {
    let folder =
        |list: &str| Folder::of("Paris, tea >foo\n").with("l", list).with("s", ">s\nACGT\n");
    for table in ["name,country\r\nParis,France\r\n", "a\tb\nc\td\n", "Title\na;1\nb;2\nc;3\n"] {
        folder(table)
            .warns("find -f l t", "--pattern-column")
            .finds("--list-format lines -f l t", "");
    }
    for list in ["Doe, Jane\nRoe, Ann\n", "1,000\n2,500\n", "x = 1;\ny = 2;\n", "a{1,2}\nb{3,}\n"] {
        folder(list).finds("-f l t", "");
    }
    folder("tea\u{A0}\n").warns("find -f l t", "at the end").warns("grep -f l t", "at the end");
    folder("\u{3000}tea\n").warns("find -f l t", "at the start");
    folder(">foo\nbar\n")
        .warns("find -f l t t", "--list-format lines")
        .finds("-c --list-format lines -f l t", "1");
    folder(">site\nACGT\n").finds("-c -f l s", "2");
    folder(">site one\nA[CG]\nG+T\n")
        .finds("-E --strand plus --list-format fasta --columns pattern -f l s", "site");
    folder(">site\nA[CG]G+T\n").finds("-E --strand plus --columns pattern -f l s", "site");
}

#[test]
fn a_table_gives_patterns_and_names() {
    for table in [
        b"City,Country\nParis,France\n,None\n\"Rome, RM\",Italy\n".to_vec(),
        b"Cities\r\n\r\n city ;COUNTRY\r\nParis ; France\r\nRome, RM;Italy\r\n".to_vec(),
        gzip(&utf16("\u{FEFF}country\tcity\nFrance\tParis\nItaly\tRome, RM\n")),
    ] {
        let folder = Folder::of("city: Paris or Rome, RM\n").with("l", table);
        folder.finds(
            "--columns pattern,start --pattern-column city --name-column country -f l t",
            "France 6|Italy 15",
        );
        folder.refuses("find --pattern-column town -f l t", "l: has no column \"town\"");
        folder.refuses("find --pattern-column 3 -f l t", "l: has no column 3");
    }
    Folder::of("b d")
        .with("l", "a,b\nc,d\n")
        .finds("--columns pattern --pattern-column 2 --name-column 1 -f l t", "a|c");
}

#[test]
fn a_file_that_is_partly_utf16() {
    let (steps, errors) = ("step is ok\n", utf16(&"disk error 7\n".repeat(40)));
    for count in [12, 30_000] {
        let folder = Folder::of([steps.repeat(count).as_bytes(), &errors].concat());
        assert_eq!(
            outcome(&mut folder.warns("grep -c step t", "UTF-16").command("grep -c step t")).out,
            format!("{count}\n")
        );
    }
    let folder = Folder::of([&errors, steps.repeat(2).as_bytes()].concat());
    assert_eq!(
        outcome(&mut folder.warns("find step t", "UTF-16").command("find -c step t")).out,
        "2\n"
    );
    Folder::of([&utf16("\u{FEFF}"), &errors.repeat(200), steps.as_bytes()].concat())
        .warns("find step t", "UTF-16");
    Folder::of([b"\x7FELF\x02\x01\0\0\0", &errors[..]].concat()).finds("step t", "");
    Folder::of(utf16(&"\u{FEFF}上海の上に、あいうえおかき上\n".repeat(50)))
        .finds("-c 上海 t", "50");
}

#[test]
fn encodings_by_their_other_names() {
    for (labels, text, pattern) in [
        (&["cp850", "IBM850", "cp437"][..], &b"Gr\x94\xE1e"[..], "Größe"),
        (&["cp932", "shift-jis", "ms_kanji"], b"\x93\xFA\x96\x7B", "日本"),
        (&["ks_c_5601-1987", "cp949", "euc_kr"], b"\xC7\xD1\xB1\xB9", "한국"),
        (&["iso_8859-1:1987", "latin_1", "iso8859_15"], b"caf\xE9", "café"),
        (&["utf_16_be"], b"\0a\0b", "ab"),
    ] {
        for label in labels {
            let span = format!("0 {}", text.len());
            Folder::of(text)
                .finds(&format!("--columns start,end --encoding {label} {pattern} t"), &span);
        }
    }
    let japan = b"\x1B$BF|K\\\x1B(B\n";
    Folder::of(japan)
        .with("l", japan)
        .finds("--columns match --encoding iso2022_jp -f l t", "日本");
}

#[test]
fn a_file_of_any_format_that_shrinks_is_an_error() {
    use std::io::Read;
    let fasta = format!(">x\n{}", "ACGTTGCAAC\n".repeat(400_000));
    for bytes in [utf16(&fasta), fasta.into_bytes()] {
        let folder = Folder::of(&bytes);
        let mut command = folder.command("find -j1 ACGTT t");
        let piped = std::process::Stdio::piped;
        let mut child = command.stdout(piped()).stderr(piped()).spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        let file = std::fs::File::options().write(true).open(folder.path().join("t")).unwrap();
        file.set_len(bytes.len() as u64 * 3 / 8 * 2).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("truncated"));
    }
}
