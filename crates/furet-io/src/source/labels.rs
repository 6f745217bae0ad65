//! The names that people give encodings: WHATWG's labels, and those of DOS, Windows and Python.

use super::encoding::Kind;

/// The DOS code pages that WHATWG lacks.
pub(super) const CODE_PAGES: [(u16, &str); 15] = [
    (437, "CP437"),
    (720, "CP720"),
    (737, "CP737"),
    (775, "CP775"),
    (850, "CP850"),
    (852, "CP852"),
    (855, "CP855"),
    (857, "CP857"),
    (858, "CP858"),
    (860, "CP860"),
    (861, "CP861"),
    (862, "CP862"),
    (863, "CP863"),
    (865, "CP865"),
    (869, "CP869"),
];

fn whatwg(label: &str) -> Option<Kind> {
    encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Kind::Whatwg)
}

/// The encoding of this label, whatever its case and its punctuation.
pub(super) fn find(label: &str) -> Option<Kind> {
    let bare = label.to_ascii_lowercase().replace(['-', '_', ' '], "");
    let number = ["cp", "ibm", "ms", "windows", "dos", "oem", ""]
        .iter()
        .find_map(|prefix| bare.strip_prefix(prefix)?.parse().ok());
    let part = bare.strip_prefix("iso8859").map(|part| format!("iso-8859-{part}"));
    (whatwg(label).or_else(|| whatwg(&label.replace('_', "-"))).or_else(|| whatwg(&bare)))
        .or_else(|| whatwg(&part?))
        .or_else(|| of_code_page(number?))
        .or_else(|| of_alias(&bare))
}

fn of_code_page(number: u16) -> Option<Kind> {
    match number {
        866 => whatwg("ibm866"),
        932 => whatwg("shift_jis"),
        936 => whatwg("gbk"),
        950 => whatwg("big5"),
        1200 => whatwg("utf-16le"),
        1201 => whatwg("utf-16be"),
        65001 => whatwg("utf-8"),
        874 | 949 | 1250..=1258 => whatwg(&format!("windows-{number}")),
        _ => CODE_PAGES.iter().position(|page| page.0 == number).map(Kind::CodePage),
    }
}

fn of_alias(bare: &str) -> Option<Kind> {
    whatwg(match bare {
        "utf32" | "utf32le" | "u32" => return Some(Kind::Utf32 { big_endian: false }),
        "utf32be" => return Some(Kind::Utf32 { big_endian: true }),
        "utf8sig" | "utf8bom" | "u8" => "utf-8",
        "utf16" | "utf16le" | "u16" | "ucs2" | "ucs2le" => "utf-16le",
        "utf16be" | "ucs2be" => "utf-16be",
        "latin" => "latin1",
        "latin7" => "iso-8859-13",
        "latin8" => "iso-8859-14",
        "latin9" => "iso-8859-15",
        "latin10" => "iso-8859-16",
        "macroman" => "macintosh",
        "maccyrillic" => "x-mac-cyrillic",
        "shiftjis" | "mskanji" => "shift_jis",
        "eucjp" | "ujis" => "euc-jp",
        "iso2022jp" => "iso-2022-jp",
        "euckr" | "uhc" | "ksx1001" => "euc-kr",
        "euccn" => "gbk",
        "big5hkscs" => "big5",
        "koi8r" => "koi8-r",
        "koi8u" => "koi8-u",
        "tis620" => "tis-620",
        _ => return None,
    })
}
