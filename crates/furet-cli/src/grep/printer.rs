//! The ordered share of grep: limits, context, binary files and summaries.

use std::ops::Range;

use furet::internal::line_start;
use furet_io::{Block, Consumer, Error, Events, Flow, Profile};

use super::args::Flags;
use super::colors::Part;
use super::context::{Context, spans};
use super::line::{Borrowed, Line, LineFormat, Lines};
use super::search::Selected;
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
    format: LineFormat,
    context: Context,
    /// Whether a line that is not UTF-8 is binary.
    wants_utf8: bool,
    input: InputState,
}

#[derive(Default)]
struct InputState {
    name: Vec<u8>,
    selected: usize,
    line_feeds: usize,
    /// Whether a NUL has been seen.
    is_binary: bool,
    /// Whether a line was withheld as binary.
    has_withheld: bool,
    /// Whether the lines of this block must be checked for UTF-8.
    checks_utf8: bool,
}

impl<'a> Printer<'a> {
    pub fn new(report: Report<'a>, flags: &'a Flags, format: LineFormat, decodes: bool) -> Self {
        let (output, context) = (flags.output(), Context::new(flags.context()));
        Printer {
            report,
            flags,
            output,
            format,
            context,
            wants_utf8: decodes && !flags.text,
            input: InputState::default(),
        }
    }

    fn is_satisfied(&self) -> bool {
        self.input.selected >= self.flags.most_lines()
    }

    fn is_printable(&self, text: &[u8]) -> bool {
        !self.input.checks_utf8 || simdutf8::basic::from_utf8(text).is_ok()
    }

    /// False if the line is withheld as binary.
    #[inline]
    fn print(&mut self, line: &Borrowed, is_selected: bool) -> bool {
        // Past the limit of -m, a line that matches is context like any other.
        let marks = if is_selected != self.flags.invert_match { line.marks } else { &[] };
        let is_printable = match self.format.only_matching {
            true => marks.iter().all(|(span, _)| self.is_printable(&line.text[span.clone()])),
            false => self.is_printable(line.text),
        };
        if is_printable {
            self.format.print(
                self.report.console,
                &self.input.name,
                &Line { marks, ..*line },
                is_selected,
            );
            self.context.printed_to = Some(line.position + line.text.len());
        }
        self.input.has_withheld |= !is_printable;
        is_printable
    }

    /// Prints the context that is due from `gap`, and says where it stopped.
    fn print_trailing(&mut self, lines: &mut Lines, mut gap: Range<usize>) -> usize {
        for span in spans(lines.text, gap.clone()).take(self.context.due) {
            if !self.print(&lines.get(span.clone()), false) {
                self.context.due = 0;
                break;
            }
            (gap.start, self.context.due) = (span.end, self.context.due - 1);
        }
        gap.start
    }

    /// Prints what comes between two selected lines.
    fn print_gap(&mut self, lines: &mut Lines, gap: Range<usize>) {
        let unprinted = self.print_trailing(lines, gap.clone());
        let start = self.context.leading(lines.text, unprinted..gap.end);
        let earlier = std::mem::take(&mut self.context.earlier);
        let first = earlier.front().map_or(lines.position(start), |line| line.position);
        if std::mem::replace(&mut self.context.has_group, true)
            && self.context.printed_to != Some(first)
        {
            self.format.paint(self.report.console, Part::Separator, b"--");
            self.report.console.buffer.push(b'\n');
        }
        let checks_utf8 = std::mem::replace(&mut self.input.checks_utf8, self.wants_utf8);
        earlier.iter().for_each(|line| _ = self.print(&line.convert(), false));
        self.input.checks_utf8 = checks_utf8;
        spans(lines.text, start..gap.end).for_each(|span| _ = self.print(&lines.get(span), false));
    }

    /// Prints the selected lines that come before `binary_from`.
    fn print_lines(&mut self, block: &Block, found: Selected, binary_from: usize) -> Flow {
        let census = found.lines.census;
        let numbering = self.format.numbers.then_some((found.lines, self.input.line_feeds + 1));
        let mut lines = Lines::new(block, &found.matches, numbering);
        self.input.line_feeds += census.line_feeds;
        self.input.checks_utf8 = self.wants_utf8 && census.has_high;
        let is_bare = self.format.is_bare()
            && !self.context.separates
            && self.flags.most_lines() == usize::MAX;
        let (text, mut done) = (lines.text, 0);
        for run in found.runs {
            if is_bare
                && run.end <= binary_from
                && text[..run.end].ends_with(b"\n")
                && self.is_printable(&text[run.clone()])
            {
                self.input.selected += 1;
                self.report.console.text(&text[run]);
                self.report.console.flush_if_full();
                continue;
            }
            for span in spans(text, run).take(self.flags.most_lines() - self.input.selected) {
                self.input.selected += 1;
                if span.end > binary_from {
                    self.print_trailing(&mut lines, done..binary_from);
                    (self.input.has_withheld, self.context.has_group) = (true, true);
                    return Flow::SkipSource;
                }
                if self.context.separates {
                    self.print_gap(&mut lines, done..span.start);
                }
                self.context.due =
                    if self.print(&lines.get(span.clone()), true) { self.context.after } else { 0 };
                done = span.end;
            }
        }
        if self.context.separates {
            let unprinted = self.print_trailing(&mut lines, done..binary_from);
            self.context.remember(&mut lines, unprinted);
        }
        if self.is_satisfied() && self.context.due == 0 { Flow::SkipSource } else { Flow::Continue }
    }
}

impl Consumer<Selected> for Printer<'_> {
    fn take(&mut self, _: &Profile, block: &Block, mut found: Selected) -> Flow {
        let text = block.own_text();
        let binary_from =
            match (self.input.is_binary, found.lines.census.has_nul && !self.flags.text) {
                (true, _) => 0,
                (false, true) => line_start(text, memchr::memchr(0, text).unwrap_or(0)),
                (false, false) => text.len(),
            };
        self.input.is_binary |= binary_from < text.len();
        let gives_up = self.input.is_binary && self.flags.binary_without_match;
        if gives_up || self.is_satisfied() {
            found.runs.iter_mut().for_each(|run| run.end = run.end.min(binary_from));
            found.runs.retain(|run| run.start < run.end && !self.is_satisfied());
        }
        let flow = match self.output {
            Output::Lines => self.print_lines(block, found, binary_from),
            Output::Count if gives_up => {
                self.input.selected +=
                    found.runs.into_iter().flat_map(|run| spans(text, run)).count();
                Flow::SkipSource
            }
            Output::Count => {
                self.input.selected += found.count;
                if self.is_satisfied() { Flow::SkipSource } else { Flow::Continue }
            }
            _ if found.runs.is_empty() => Flow::Continue,
            Output::Nothing => self.report.succeed(),
            Output::FilesWith | Output::FilesWithout => {
                self.input.selected = 1;
                Flow::SkipSource
            }
        };
        if gives_up { Flow::SkipSource } else { flow }
    }
}

impl Events for Printer<'_> {
    fn begin(&mut self, profile: &Profile) {
        self.report.begin(profile);
        self.context.begin_input();
        let mut name = std::mem::take(&mut self.input.name);
        profile.path.as_os_str().as_encoded_bytes().clone_into(&mut name);
        self.input = InputState {
            name,
            is_binary: profile.looks_binary && !self.flags.text,
            ..InputState::default()
        };
    }

    fn invalid_utf8(&mut self, profile: &Profile) {
        self.report.invalid_utf8(profile);
    }

    fn block_done(&mut self, profile: &Profile, block: &Block) -> Flow {
        self.report.block_done(profile, block)
    }

    fn end(&mut self, profile: &Profile) -> Flow {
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
                console.say(format_args!("{}: binary file matches", profile.path.display()));
            }
            _ => {}
        }
        console.flush_if_full();
        self.report.end(profile)
    }

    fn fail(&mut self, error: Error) -> Flow {
        self.report.fail(error)
    }
}
