//! `-k`, wildcards and IUPAC codes on the command line.

use crate::find::SPAN;
use crate::run::Folder;
use crate::sequences::SITE;

const COST: &str = "--columns start,end,cost";

#[test]
fn edits_count_characters_and_stay_in_a_line() {
    Folder::of("mitten").finds("-k 1 kitten t", "t 1 1 kitten 1 mitten");
    Folder::of("кут")
        .finds(&format!("{COST},cigar -k 1 кот t"), "0 6 1 1=1X1=")
        .finds("-k 1 --bytes кот t", "");
    Folder::of("e\u{301}te\u{301}").finds(&format!("{COST} -k 1 été t"), "0 7 0");
    Folder::of("ab\ncd")
        .finds("-k 1 abcd t", "")
        .refuses("find -k 3 abc t", "'abc' would match everywhere");
    Folder::of("ACT")
        .finds("-k 1 --hamming ACGT t", "")
        .refuses("find -k 1 --costs 1,0,1 ACGT t", "at least 1");
    Folder::of("colorful colour").finds(&format!("{COST} -k 1 -w color t"), "9 15 1");
    Folder::of("colr colour").finds(&format!("{COST} -k 1 --costs 1,9,9 color t"), "5 11 1");
}

#[test]
fn selections() {
    let folder = Folder::of("xxabcdxx");
    folder
        .finds(&format!("{COST} -k 2 abcd t"), "2 6 0")
        .finds(&format!("{COST} -k 1 --select all abcd t"), "2 5 1|2 6 0|2 7 1");
    let folder = Folder::of("a compote,\na commuter\nor commuter").with("u", "a cat");
    folder.finds(
        "--columns path,line,cost,match --select best computer t u",
        "t 2 1 commuter|t 3 1 commuter|u 1 6 cat",
    );
    folder
        .finds("--columns line --select best -x 'or computer' t", "3")
        .finds("-c --select best computer t", "2");
    Folder::of(">a\nCCACGTACC\n>b\nCCACTTACC\n")
        .finds(&format!("{SITE},cost --strand plus --select best ACGTA t"), "a 2 7 + 0|b 2 7 + 1");
}

/// Whether a long run of equal costs is a place is settled many blocks away.
#[test]
fn runs_across_blocks() {
    let (a, t) = ("A".repeat(200), "T".repeat(200));
    Folder::of(format!("G{a}")).finds(&format!("{COST} -k 1 CAAAA t"), "196 201 1");
    Folder::of(format!("C{a}")).finds(&format!("{COST} -k 1 CAAAA t"), "0 5 0");
    let minus = format!("{SITE},cost,match -k 1 CAAAA t");
    Folder::of(format!(">s\n{t}C\n")).finds(&minus, "s 0 5 - 1 TTTTT");
    Folder::of(format!(">s\n{t}G\n")).finds(&minus, "s 196 201 - 0 TTTTG");
}

#[test]
fn wildcards_and_codes() {
    Folder::of("abc aéc a\nc #bc").finds(&format!("{SPAN} --wildcard # a#c t"), "0 3 0|4 8 0");
    Folder::of("#bc").finds(&format!("{SPAN} --wildcard # --text-wildcards a#c t"), "0 3 0");
    Folder::of(b"\xFFM\n\0").finds(&format!("{SPAN} --hex '4d ?? 00' t"), "1 4 0");
    let folder = Folder::of(">s\nACGACN\n");
    folder.finds(&format!("{SITE} --strand plus ACN t"), "s 0 3 +|s 3 6 +").finds("ACT t", "");
    folder.finds(&format!("{SITE} --strand plus --text-wildcards ACT t"), "s 3 6 +");
    Folder::of(">s\nTCCT\n").finds(&format!("{SITE},cigar -k 1 --hamming ARGT t"), "s 0 4 - 1X3=");
    Folder::of(format!(">s\n{}\n", "N".repeat(3000))).finds("-k 2 GGRYACCTT t", "");
}

#[test]
fn a_site_across_the_origin_comes_once() {
    Folder::of(">s\nGATTACACCCCCCCCCCCCTG\n")
        .finds(&format!("{SITE},cost --circular -k 2 TGGATTACA t"), "s 19 28 + 0");
}

#[test]
fn a_circle_whose_ends_all_cost_the_same_has_one_place() {
    let folder = Folder::of(format!(">a\n{}\n>b\n{}\n>c\nGGGG\n", "AC".repeat(5), "GT".repeat(90)));
    for select in ["places", "leftmost", "best"] {
        folder.finds(
            &format!("--columns record,strand,cost --circular --select {select} -k 1 ACAG t"),
            "a + 1|b - 1",
        );
    }
}

#[test]
fn grep_selects_lines_and_marks_places() {
    let folder = Folder::of("Shakspere wrote\nnothing\nby Chakespeare\n");
    assert_eq!(
        folder.run("grep -k 2 -n Shakespeare t").out,
        "1:Shakspere wrote\n3:by Chakespeare\n"
    );
    assert_eq!(folder.run("grep -k 1 -o Shakespeare t").out, "Chakespeare\n");
}
