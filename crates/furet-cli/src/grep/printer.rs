//! The ordered share of grep: limits, context, binary files and summaries.

use std::io;
use std::ops::Range;
use std::path::Path;

use furet_io::{Error, ErrorKind, Events, Flow, InputInfo, Lines, Sink, Warning, WarningKind};

use super::args::Flags;
use super::colors::Part;
use super::context::{Context, line_start};
use super::format::LineFormat;
use super::json::Json;
use super::line::{Borrowed, LineReader, joined_lines};
use super::stdin::Bookmark;
use crate::Failure;
use crate::report::Report;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Output {
    Lines,
    Count,
    FilesWith,
    FilesWithout,
    Nothing,
}

pub struct Printer<'a> {
    pub report: Report<'a>,
    flags: &'a Flags,
    output: Output,
    format: &'a LineFormat,
    context: Context,
    input: InputState,
    json: Option<Json>,
    bookmark: Option<Bookmark<'a>>,
    /// Under `-v`, the length of all the selected lines.
    inverted_bytes: usize,
}

#[derive(Default)]
struct InputState {
    name: Vec<u8>,
    selected: usize,
    /// Whether a NUL has been seen.
    is_binary: bool,
    /// Whether a line was withheld as binary.
    has_withheld: bool,
}

impl<'a> Printer<'a> {
    pub fn new(
        report: Report<'a>,
        flags: &'a Flags,
        format: &'a LineFormat,
        bookmark: Option<Bookmark<'a>>,
    ) -> Self {
        let (output, context) = (flags.output(), Context::new(flags.context()));
        let (input, json) =
            (InputState::default(), (flags.json && output == Output::Lines).then(Json::new));
        Printer { report, flags, output, format, context, input, json, bookmark, inverted_bytes: 0 }
    }

    /// Whether every input was searched to its end, and the patterns matched nowhere.
    pub fn matched_no_line(&self) -> bool {
        let reads_all = matches!(self.output, Output::Lines | Output::Count)
            && self.flags.most_lines() == usize::MAX;
        !self.report.has_failed
            && match self.flags.invert_match {
                true => reads_all && self.inverted_bytes == self.report.bytes,
                false => !self.report.has_found,
            }
    }

    pub fn finish(mut self) -> Result<i32, Failure> {
        if let Some(json) = self.json {
            json.summary(self.report.console);
        }
        if let Some(bookmark) = self.bookmark {
            bookmark.place().map_err(|error| Error::io(self.flags.label(), error))?;
        }
        self.report.finish()
    }

    /// Whether the lines that a block prints do not depend on those before it.
    pub fn prints_blocks_apart(&self) -> bool {
        self.output == Output::Lines
            && !self.context.separates
            && self.json.is_none()
            && self.flags.most_lines() == usize::MAX
    }

    fn is_satisfied(&self) -> bool {
        self.input.selected >= self.flags.most_lines()
    }

    /// Keeps what is needed of a block once the search is over.
    fn take_notes(&mut self, lines: &Lines) {
        if self.flags.invert_match {
            self.inverted_bytes += lines.runs().iter().map(Range::len).sum::<usize>();
        }
        if let Some(bookmark) = &mut self.bookmark
            && matches!(self.output, Output::Lines | Output::Count)
            && self.flags.most_lines() < usize::MAX
        {
            bookmark.note(lines, self.flags.most_lines().saturating_sub(self.input.selected));
        }
        if let Some(json) = &mut self.json
            && json.binary_offset.is_none()
            && !self.flags.null_data
        {
            json.binary_offset = lines.first_nul().map(|nul| lines.offset_at(nul));
        }
    }

    /// Prints what comes after the lines of an input, or in their place.
    fn summarize(&mut self, path: &Path) {
        let (console, name) = (&mut *self.report.console, &self.input.name);
        let selected = self.input.selected.min(self.flags.most_lines());
        self.report.has_found |= selected > 0;
        match self.output {
            Output::Count => {
                if self.format.names_files {
                    self.format.name(console, name, b':');
                }
                console.buffer.extend(format!("{selected}\n").bytes());
            }
            Output::FilesWith if selected > 0 => self.format.name(console, name, b'\n'),
            Output::FilesWithout if selected == 0 => self.format.name(console, name, b'\n'),
            Output::Lines if self.input.has_withheld && !self.flags.binary_without_match => {
                console.say(format_args!("{}: binary file matches", path.display()));
            }
            _ => {}
        }
        if let Some(json) = &mut self.json {
            json.end(console, name);
        }
        console.flush_if_full();
    }

    /// False if the line is withheld as binary.
    #[inline]
    fn print(&mut self, input: &InputInfo, line: &Borrowed, is_selected: bool) -> bool {
        let console = &mut *self.report.console;
        let is_printed = match &mut self.json {
            Some(json) => {
                json.line(console, input, line, &self.format.restore(line.text), is_selected);
                true
            }
            None => self.format.print(console, input, line, is_selected),
        };
        if is_printed {
            self.context.printed_to = Some(line.position + line.text.len());
        }
        self.input.has_withheld |= !is_printed;
        is_printed
    }

    /// Prints the context that is due from `gap`, and says where it stopped.
    fn print_trailing(&mut self, reader: &mut LineReader, mut gap: Range<usize>) -> usize {
        for line in reader.lines.split(gap.clone()).take(self.context.due) {
            if !self.print(reader.lines.input(), &reader.get(line.clone()), false) {
                self.context.due = 0;
                break;
            }
            (gap.start, self.context.due) = (line.end, self.context.due - 1);
        }
        gap.start
    }

    /// Prints what comes between two selected lines.
    fn print_gap(&mut self, reader: &mut LineReader, gap: Range<usize>) {
        let (lines, unprinted) = (reader.lines, self.print_trailing(reader, gap.clone()));
        let start = self.context.leading(lines.text(), unprinted..gap.end);
        let earlier = std::mem::take(&mut self.context.earlier);
        let first = earlier.front().map_or(lines.position() + start, |line| line.position);
        if std::mem::replace(&mut self.context.has_group, true)
            && self.context.printed_to != Some(first)
            && let Some(separator) = self.flags.group_separator()
        {
            self.format.paint(self.report.console, Part::Separator, separator);
            self.report.console.buffer.push(b'\n');
        }
        earlier.iter().for_each(|line| _ = self.print(lines.input(), &line.convert(), false));
        lines
            .split(start..gap.end)
            .for_each(|line| _ = self.print(lines.input(), &reader.get(line), false));
    }

    /// Prints those lines of `runs` that come before `binary_from`.
    fn print_lines(
        &mut self,
        lines: &Lines,
        runs: impl Iterator<Item = Range<usize>>,
        binary_from: usize,
    ) -> Flow {
        let (reader, mut done) = (&mut LineReader::new(lines), 0);
        for run in runs {
            if self.prints_blocks_apart()
                && run.end <= binary_from
                && self.format.print_bare(self.report.console, &lines.text()[run.clone()])
            {
                self.input.selected += 1;
                self.report.console.flush_if_full();
                continue;
            }
            let wanted = self.flags.most_lines() - self.input.selected;
            for line in joined_lines(lines, run, self.json.is_some()).take(wanted) {
                self.input.selected += 1;
                if line.end > binary_from {
                    self.print_trailing(reader, done..binary_from);
                    (self.input.has_withheld, self.context.has_group) = (true, true);
                    return Flow::SkipInput;
                }
                if self.context.separates {
                    self.print_gap(reader, done..line.start);
                }
                let is_printed = self.print(lines.input(), &reader.get(line.clone()), true);
                self.context.due = if is_printed { self.context.after } else { 0 };
                done = line.end;
            }
        }
        if self.context.separates {
            let unprinted = self.print_trailing(reader, done..binary_from);
            self.context.remember(reader, unprinted);
        }
        if self.is_satisfied() && self.context.due == 0 { Flow::SkipInput } else { Flow::Continue }
    }
}

impl Sink<Lines<'_>> for Printer<'_> {
    fn accept(&mut self, lines: &Lines) -> Flow {
        self.take_notes(lines);
        if let Some(written) = lines.written().filter(|_| !self.input.is_binary) {
            self.input.selected += lines.runs().len();
            self.report.console.verbatim(written);
            return Flow::Continue;
        }
        let text = lines.text();
        let first_nul = || self.format.detects_nul.then(|| lines.first_nul())?;
        let binary_from = match self.input.is_binary {
            true => 0,
            false => first_nul().map_or(text.len(), |nul| line_start(text, nul)),
        };
        self.input.is_binary |= binary_from < text.len();
        let gives_up = self.input.is_binary && self.flags.binary_without_match;
        let end = match () {
            () if self.is_satisfied() => 0,
            () if gives_up => binary_from,
            () => text.len(),
        };
        let runs = lines.runs().iter().take_while(|run| run.start < end);
        let mut runs = runs.map(|run| run.start..run.end.min(end));
        let flow = match self.output {
            Output::Lines => self.print_lines(lines, runs, binary_from),
            Output::Count => {
                self.input.selected += match gives_up {
                    true => runs.flat_map(|run| lines.split(run)).count(),
                    false => lines.count(),
                };
                if self.is_satisfied() { Flow::SkipInput } else { Flow::Continue }
            }
            _ if runs.next().is_none() => Flow::Continue,
            Output::Nothing => self.report.succeed(),
            Output::FilesWith | Output::FilesWithout => {
                self.input.selected = 1;
                Flow::SkipInput
            }
        };
        if gives_up { Flow::SkipInput } else { flow }
    }
}

impl Events for Printer<'_> {
    fn begin(&mut self, input: &InputInfo) -> Flow {
        self.context.begin_input();
        let mut name = std::mem::take(&mut self.input.name);
        input.path().as_os_str().as_encoded_bytes().clone_into(&mut name);
        let is_binary = input.looks_binary() && !self.flags.text;
        self.input = InputState { name, is_binary, ..InputState::default() };
        self.report.begin(input)
    }

    fn warning(&mut self, warning: &Warning) {
        let is_needless = match warning.kind() {
            // Under -z, `(?s)` does what it says.
            WarningKind::Patterns(furet::Warning::NeedsMultiline { .. }) => self.flags.null_data,
            WarningKind::UnreadContainer(_) => self.flags.binary_without_match,
            _ => false,
        };
        if !is_needless {
            self.report.warning(warning);
        }
    }

    fn progress(&mut self, input: &InputInfo, bytes: usize) -> Flow {
        if let Some(json) = &mut self.json {
            json.progress(bytes);
        }
        self.report.progress(input, bytes)
    }

    fn end(&mut self, input: &InputInfo) -> Flow {
        self.summarize(input.path());
        self.report.end(input)
    }

    fn error(&mut self, error: Error) -> Flow {
        if let Some(json) = self.json.as_mut().filter(|json| json.has_begun()) {
            json.end(self.report.console, &self.input.name);
        }
        let is_directory = matches!(error.kind(), ErrorKind::Io(cause) if cause.kind() == io::ErrorKind::IsADirectory);
        let directory = error.path().filter(|_| is_directory).map(Path::to_owned);
        let flow = self.report.error(error);
        // Under `-d read`, GNU grep sums up a directory as it would an empty file.
        if let Some(path) = directory {
            let name = path.as_os_str().as_encoded_bytes().to_vec();
            self.input = InputState { name, ..InputState::default() };
            self.summarize(&path);
        }
        flow
    }
}
