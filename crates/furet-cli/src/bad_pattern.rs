//! A pattern that is refused, and the line of a list that it comes from.
//!
//! Lists do not keep their line numbers, which only a failure needs. The line is found by reading
//! them again, so one that came through a pipe has none.

use std::error::Error;
use std::fmt;
use std::path::PathBuf;

use furet_io::{Contents, ErrorKind, Format, Input, ReadOptions};

/// An expression that the command itself refuses.
#[derive(Debug)]
pub struct BadPattern {
    label: Vec<u8>,
    reason: String,
}

impl BadPattern {
    pub fn new(label: &[u8], reason: String) -> BadPattern {
        BadPattern { label: label.to_vec(), reason }
    }
}

impl fmt::Display for BadPattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "pattern '{}' is not a valid expression: {}", shorten(&self.label), self.reason)
    }
}

impl Error for BadPattern {}

/// The start of a pattern, for a message.
pub fn shorten(pattern: &[u8]) -> String {
    const SHOWN: usize = 60;
    let text = String::from_utf8_lossy(pattern);
    let mut symbols = text.chars();
    let start: String = symbols.by_ref().take(SHOWN).collect();
    start + symbols.next().map_or("", |_| "…")
}

/// `list:line`, if `failure` is the fault of a pattern in one of these `lists`.
pub fn locate(failure: &(dyn Error + 'static), lists: &[&PathBuf]) -> Option<String> {
    if let Some(BadPattern { label, .. }) = failure.downcast_ref() {
        return find_line(lists, |line| line == label);
    }
    let refusal = match failure.downcast_ref().map(furet_io::Error::kind) {
        Some(ErrorKind::Patterns(refusal)) => refusal,
        _ => failure.downcast_ref()?,
    };
    let furet::Error::Pattern { pattern, .. } = refusal else { return None };
    let Some(start) = pattern.strip_suffix('…') else {
        return find_line(lists, |line| escaped(line) == *pattern);
    };
    // Several long expressions may start alike.
    let is_refused = |line: &[u8]| furet::Searcher::builder().regex(true).build([line]).is_err();
    find_line(lists, |line| escaped(line).starts_with(start) && is_refused(line))
}

/// As the library's errors show a pattern.
fn escaped(line: &[u8]) -> String {
    let mut shown = String::new();
    for symbol in String::from_utf8_lossy(line).chars() {
        match symbol.is_control() {
            true => shown.extend(symbol.escape_default()),
            false => shown.push(symbol),
        }
    }
    shown
}

fn find_line(lists: &[&PathBuf], is_wanted: impl Fn(&[u8]) -> bool) -> Option<String> {
    lists.iter().filter(|path| path.is_file()).find_map(|path| {
        let contents = Contents::read(Input::file(path), ReadOptions::new().format(Format::Text));
        let text = contents.ok()?.into_text();
        let mut lines = text
            .split(|&byte| byte == b'\n')
            .flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r'));
        let index = lines.position(|line| !line.is_empty() && is_wanted(line))?;
        Some(format!("{}:{}", path.display(), index + 1))
    })
}
