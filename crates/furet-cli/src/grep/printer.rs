//! The ordered share of grep: limits, context, binary files and summaries.

use std::ops::Range;

use furet_io::{Error, Events, Flow, InputInfo, Lines, Sink, Warning};

use super::args::Flags;
use super::colors::Part;
use super::context::{Context, line_start};
use super::line::{Borrowed, LineFormat, LineReader};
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
    pub fn new(report: Report<'a>, flags: &'a Flags, format: &'a LineFormat) -> Self {
        let (output, context) = (flags.output(), Context::new(flags.context()));
        Printer { report, flags, output, format, context, input: InputState::default() }
    }

    /// Whether the lines that a block prints do not depend on those before it.
    pub fn prints_blocks_apart(&self) -> bool {
        self.output == Output::Lines
            && !self.context.separates
            && self.flags.most_lines() == usize::MAX
    }

    fn is_satisfied(&self) -> bool {
        self.input.selected >= self.flags.most_lines()
    }

    /// False if the line is withheld as binary.
    #[inline]
    fn print(&mut self, line: &Borrowed, is_selected: bool) -> bool {
        let is_printed =
            self.format.print(self.report.console, &self.input.name, line, is_selected);
        if is_printed {
            self.context.printed_to = Some(line.position + line.text.len());
        }
        self.input.has_withheld |= !is_printed;
        is_printed
    }

    /// Prints the context that is due from `gap`, and says where it stopped.
    fn print_trailing(&mut self, reader: &mut LineReader, mut gap: Range<usize>) -> usize {
        for line in reader.lines.split(gap.clone()).take(self.context.due) {
            if !self.print(&reader.get(line.clone()), false) {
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
        {
            self.format.paint(self.report.console, Part::Separator, b"--");
            self.report.console.buffer.push(b'\n');
        }
        earlier.iter().for_each(|line| _ = self.print(&line.convert(), false));
        lines.split(start..gap.end).for_each(|line| _ = self.print(&reader.get(line), false));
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
            for line in lines.split(run).take(self.flags.most_lines() - self.input.selected) {
                self.input.selected += 1;
                if line.end > binary_from {
                    self.print_trailing(reader, done..binary_from);
                    (self.input.has_withheld, self.context.has_group) = (true, true);
                    return Flow::SkipInput;
                }
                if self.context.separates {
                    self.print_gap(reader, done..line.start);
                }
                let is_printed = self.print(&reader.get(line.clone()), true);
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
        self.report.warning(warning);
    }

    fn progress(&mut self, input: &InputInfo, bytes: usize) -> Flow {
        self.report.progress(input, bytes)
    }

    fn end(&mut self, input: &InputInfo) -> Flow {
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
                console.say(format_args!("{}: binary file matches", input.path().display()));
            }
            _ => {}
        }
        console.flush_if_full();
        self.report.end(input)
    }

    fn error(&mut self, error: Error) -> Flow {
        self.report.error(error)
    }
}
