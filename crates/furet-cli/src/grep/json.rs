//! `--json`: ripgrep's messages, one on each line.
//!
//! An input that prints a line has a `begin` before its `match` and `context` messages, and an `end`
//! after them. One `summary` closes the output.

use std::time::{Duration, Instant};

use base64::prelude::{BASE64_STANDARD, Engine};
use furet_io::InputInfo;
use serde::Serialize;

use super::line::Borrowed;
use crate::console::Console;

#[derive(Serialize)]
#[serde(tag = "type", content = "data", rename_all = "lowercase")]
enum Message<'a> {
    Begin { path: Data<'a> },
    Match(Found<'a>),
    Context(Found<'a>),
    End { path: Data<'a>, binary_offset: Option<usize>, stats: Stats },
    Summary { elapsed_total: Elapsed, stats: Stats },
}

/// Text, or Base64 for what is not UTF-8.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Data<'a> {
    Text(&'a str),
    Bytes(String),
}

impl<'a> Data<'a> {
    fn new(bytes: &'a [u8]) -> Data<'a> {
        str::from_utf8(bytes)
            .map_or_else(|_| Data::Bytes(BASE64_STANDARD.encode(bytes)), Data::Text)
    }

    fn path(input: &'a InputInfo) -> Data<'a> {
        Data::new(input.path().as_os_str().as_encoded_bytes())
    }
}

#[derive(Serialize)]
struct Found<'a> {
    path: Data<'a>,
    lines: Data<'a>,
    line_number: usize,
    absolute_offset: usize,
    submatches: Vec<Submatch<'a>>,
}

#[derive(Serialize)]
struct Submatch<'a> {
    r#match: Data<'a>,
    start: usize,
    end: usize,
}

#[derive(Clone, Default, Serialize)]
struct Elapsed {
    secs: u64,
    nanos: u32,
    human: String,
}

impl From<Duration> for Elapsed {
    fn from(time: Duration) -> Elapsed {
        let human = format!("{:.6}s", time.as_secs_f64());
        Elapsed { secs: time.as_secs(), nanos: time.subsec_nanos(), human }
    }
}

#[derive(Clone, Default, Serialize)]
struct Stats {
    elapsed: Elapsed,
    searches: usize,
    searches_with_match: usize,
    bytes_searched: usize,
    bytes_printed: usize,
    matched_lines: usize,
    matches: usize,
}

pub struct Json {
    started: Instant,
    total: Stats,
    input_started: Instant,
    input: Stats,
    /// Where the input's first NUL is.
    pub binary_offset: Option<usize>,
}

impl Json {
    pub fn new() -> Json {
        let (started, total, input) = (Instant::now(), Stats::default(), Stats::default());
        Json { started, total, input_started: started, input, binary_offset: None }
    }

    /// Whether the current input has printed anything.
    pub fn has_begun(&self) -> bool {
        self.input.bytes_printed > 0
    }

    pub fn progress(&mut self, bytes: usize) {
        self.input.bytes_searched += bytes;
    }

    /// `text` is that of `line` as it is to be shown.
    pub fn line(
        &mut self,
        console: &mut Console,
        input: &InputInfo,
        line: &Borrowed,
        text: &[u8],
        is_selected: bool,
    ) {
        if !self.has_begun() {
            self.input.bytes_printed = print(console, &Message::Begin { path: Data::path(input) });
        }
        let submatches = line.matches.iter().map(|(span, _)| Submatch {
            r#match: Data::new(&text[span.clone()]),
            start: span.start,
            end: span.end,
        });
        let found = Found {
            path: Data::path(input),
            lines: Data::new(text),
            line_number: line.number,
            absolute_offset: line.offset,
            submatches: submatches.collect(),
        };
        if is_selected {
            self.input.matched_lines += line.text.split_inclusive(|&byte| byte == b'\n').count();
            self.input.matches += line.matches.len();
        }
        let message = if is_selected { Message::Match(found) } else { Message::Context(found) };
        self.input.bytes_printed += print(console, &message);
    }

    /// Ends an input, whether or not it was read to its end.
    pub fn end(&mut self, console: &mut Console, path: &[u8]) {
        let started = std::mem::replace(&mut self.input_started, Instant::now());
        let stats = std::mem::take(&mut self.input);
        let stats = Stats {
            elapsed: started.elapsed().into(),
            searches: 1,
            searches_with_match: usize::from(stats.matched_lines > 0),
            ..stats
        };
        self.total.searches += 1;
        self.total.searches_with_match += stats.searches_with_match;
        self.total.bytes_searched += stats.bytes_searched;
        self.total.bytes_printed += stats.bytes_printed;
        self.total.matched_lines += stats.matched_lines;
        self.total.matches += stats.matches;
        let binary_offset = self.binary_offset.take();
        if stats.bytes_printed > 0 {
            print(console, &Message::End { path: Data::new(path), binary_offset, stats });
        }
    }

    pub fn summary(self, console: &mut Console) {
        let elapsed = Elapsed::from(self.started.elapsed());
        let stats = Stats { elapsed: elapsed.clone(), ..self.total };
        print(console, &Message::Summary { elapsed_total: elapsed, stats });
    }
}

/// Gives the length of the message.
fn print(console: &mut Console, message: &Message) -> usize {
    let mut line = serde_json::to_vec(message).expect("it holds only strings and numbers");
    line.push(b'\n');
    console.text(&line);
    console.flush_if_full();
    line.len()
}
