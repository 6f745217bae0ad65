//! `find -E`.

use crate::find::SPAN;
use crate::run::Folder;
use crate::sequences::SITE;

#[test]
fn fragments() {
    let (folder, digits) = (Folder::of("a123"), format!("{SPAN} -E [0-9]+ t"));
    folder.finds(&digits, "1 4 0").finds(&format!("{digits} --select all"), "1 2 0|2 3 0|3 4 0");
    folder.finds(&format!("{digits} --select all --fragment longest"), "1 2 0|1 3 0|1 4 0");
    Folder::of("ab")
        .finds(&format!("{SPAN} -E a|ab t"), "0 2 0")
        .finds(&format!("{SPAN} -E --select all -e a+b -e ab t"), "0 2 0|0 2 1");
    Folder::of("baab")
        .finds(&format!("{SPAN} -E a* t"), "1 3 0")
        .refuses("find -E a{2,1} t", "^^^^^");
}

#[test]
fn a_bad_expression_is_refused_with_nothing_to_search() {
    let folder = Folder::new();
    folder.refuses("find -E a( .", "unclosed group").refuses("grep -r a( .", "unclosed group");
    folder.finds("-E a+ .", "").finds("--hex 00 .", "");
}

#[test]
fn lines_and_characters() {
    Folder::of("\u{FEFF}ab\r\nab\nabc").finds(&format!("{SPAN} -E ^ab$ t"), "3 5 0|7 9 0");
    Folder::of("a\nb a b")
        .finds(&format!(r"{SPAN} -E a\sb t"), "4 7 0")
        .finds(&format!(r"{SPAN} -E --bytes a\s+b t"), "0 3 0|4 7 0");
    Folder::of("thé, e\u{301}té").finds(&format!(r"{SPAN} -E \bé. t"), "6 10 0");
    Folder::of(b"caf\xE9!").finds(&format!("{SPAN} -E caf.! t"), "0 5 0");
    Folder::of("Élève élu")
        .finds(&format!("{SPAN} -Eiw --ignore-accents el[eu](ve)? t"), "0 7 0|8 12 0");
}

#[test]
fn sequences() {
    Folder::of(">s\nGGTTCC\n").finds(&format!("{SITE} -E GGA+C t"), "s 1 6 -");
    Folder::of(">s\nTGA\naTCT\n").finds(&format!("{SITE} --strand plus -E GA+TC t"), "s 1 6 +");
    Folder::of(">s\nATCCCGA\n")
        .finds(&format!("{SITE} --strand plus --circular -E GA+T t"), "s 5 9 +");
}

#[test]
fn a_circle_has_no_ends() {
    Folder::of(">s\nACGGGT\n").refuses("find --circular -E GT$ t", "no ends for ^ and $");
}

#[test]
fn every_class_ignores_accents() {
    Folder::of("café")
        .finds("-E --ignore-accents caf[^é] t", "")
        .finds(r"-cE --ignore-accents caf[\x80-\x{fff}] t", "1");
}

#[test]
fn errors() {
    let folder = Folder::of("eror 404\nnothing\nerror 5O3\n");
    folder.finds("--columns line,end,cost -E -k 1 'error [0-9]{3}' t", "1 8 1|3 26 1");
    assert_eq!(folder.run("grep -k 1 -c '^error [0-9]{3}$' t").out, "2\n");
}

#[test]
fn long_rows_in_utf16_have_their_offsets() {
    let text = format!("\u{FEFF}𐐨{}", "é".repeat(700));
    let folder = Folder::of(Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)));
    let rows = String::from_iter((1..=700).map(|length| format!("6 {}|", 6 + 2 * length)));
    folder.finds("-E --select all --fragment longest --columns start,end é+ t", &rows);
}
