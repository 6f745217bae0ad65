//! The library's errors and warnings, with the flags that answer them.

use furet::Refusal;
use furet_io::{DictionaryMismatch, Error, ErrorKind, IndexMismatch, Warning, WarningKind};

const MULTILINE: &str = "; -U lets matches cross lines";

/// The message of any failure.
pub fn failure(failure: &(dyn std::error::Error + 'static)) -> String {
    (failure.downcast_ref().map(error).or_else(|| failure.downcast_ref().map(request_error)))
        .unwrap_or_else(|| failure.to_string())
}

fn request_error(error: &furet::Error) -> String {
    match error {
        furet::Error::Options { kind: Refusal::NeedsMultiline, .. } => {
            format!("{error}{MULTILINE}")
        }
        _ => error.to_string(),
    }
}

pub fn error(error: &Error) -> String {
    let path = error.path().unwrap_or("".as_ref()).display();
    let advice = match error.kind() {
        // Patterns are prepared for the first input of each kind, and their fault is not its own.
        ErrorKind::Patterns(refusal) => return request_error(refusal),
        ErrorKind::Index(mismatch) => match index_refusal(*mismatch) {
            Some(refusal) => return format!("{path} {refusal}"),
            None => "",
        },
        ErrorKind::Dictionary(mismatch) => match dictionary_refusal(*mismatch) {
            Some(refusal) => return format!("{path} cannot serve {refusal}"),
            None => "",
        },
        ErrorKind::DirectoryLoop => return format!("{path}: warning: {}", error.kind()),
        ErrorKind::Malformed { .. } => " (--input text searches the file as it stands)",
        ErrorKind::NotSequences => ", which --format records needs; `furet grep` prints lines",
        ErrorKind::ListIsSaved => "; a dictionary goes with --dict",
        ErrorKind::NotFileIndex => "; use `furet index build`",
        _ => "",
    };
    format!("{error}{advice}")
}

fn dictionary_refusal(mismatch: DictionaryMismatch) -> Option<&'static str> {
    Some(match mismatch {
        DictionaryMismatch::NotHex => "--hex, as it was compiled without it",
        DictionaryMismatch::NotBytes => "--bytes, as it was compiled without it",
        DictionaryMismatch::EncodingOfBytes => "--encoding, as it was compiled for bytes",
        DictionaryMismatch::NotDecoded => {
            "--encoding, as its list was not UTF-8 and was compiled without it"
        }
        DictionaryMismatch::AccentsOfBytes => "--ignore-accents, as it was compiled for bytes",
        DictionaryMismatch::WildcardInHex => "--wildcard, as it was compiled with --hex",
        _ => return None,
    })
}

fn index_refusal(mismatch: IndexMismatch) -> Option<&'static str> {
    Some(match mismatch {
        IndexMismatch::NotBytes => "cannot serve --bytes or --hex; build it with --bytes",
        IndexMismatch::OnlyBytes => "was built with --bytes, and serves only --bytes and --hex",
        IndexMismatch::Format => "cannot serve this --input; build it with the same",
        IndexMismatch::Alphabet => "cannot serve this --alphabet; build it with the same",
        IndexMismatch::IgnoreCase => "cannot serve -i; build it with -i",
        _ => return None,
    })
}

/// `index` is the one that the inputs come from, if any; it has settled how they are read.
pub fn warning(warning: &Warning, index: Option<&std::path::Path>) -> String {
    let advice = match (warning.kind(), index) {
        (WarningKind::Patterns(warning @ furet::Warning::NeedsMultiline { .. }), _) => {
            return format!("warning: {warning}{MULTILINE}");
        }
        (WarningKind::Patterns(warning @ furet::Warning::ForeignSymbol { is_operator, .. }), _) => {
            let advice = match is_operator {
                true => "-E reads patterns as regular expressions",
                false => "--wildcard lets a symbol match any, and --alphabet or --input changes the guess",
            };
            return format!("warning: {warning}; {advice}");
        }
        (WarningKind::Patterns(warning), _) => return format!("warning: {warning}"),
        (WarningKind::InvalidUtf8, Some(_)) => "; build the index with --encoding".into(),
        (WarningKind::InvalidUtf8 | WarningKind::ListNotUtf8, _) => {
            "; name its encoding with --encoding".into()
        }
        (WarningKind::UnreadContainer("tar" | "zip"), None) => {
            "; --archives searches its members".into()
        }
        (WarningKind::UnreadContainer(_), _) => "; unpack or convert it first".into(),
        (WarningKind::NearlySequences(format), _) => {
            format!("; --input {} names the fault, and --input text accepts it", format.to_string().to_lowercase())
        }
        (WarningKind::ListNearlySequences(format), _) => {
            format!("; --list-format {} names the fault, and --list-format lines accepts it", format.to_string().to_lowercase())
        }
        (WarningKind::PartlyUtf16, _) => "; search it with --encoding utf-8 and with --encoding utf-16, or with --bytes".into(),
        (WarningKind::ListIsSequences(_), _) => "; --list-format lines takes each line, and --list-format fasta or fastq confirms the guess".into(),
        (WarningKind::ListLooksLikeTable, _) => "; --pattern-column picks a column, and --list-format lines keeps the lines".into(),
        (WarningKind::ChangedSinceIndexed, Some(index)) => {
            format!("; {} holds its old text", index.display())
        }
        _ => String::new(),
    };
    format!("{}: warning: {}{advice}", warning.path().display(), warning.kind())
}
