//! How one line is printed: the fields that come before it, then its text.

use std::borrow::Cow;

use furet_io::{InputInfo, Lines};

use super::args::Flags;
use super::colors::{Colors, Part};
use super::dialect::swap_nul_and_newline;
use super::line::{Borrowed, LineReader, Span};
use super::printer::Output;
use crate::console::{Console, Draft, Out};

pub struct LineFormat {
    pub names_files: bool,
    pub numbers: bool,
    columns: bool,
    pub offsets: bool,
    initial_tab: bool,
    only_matching: bool,
    /// Whether a line is printed once for each of its matches.
    repeats_lines: bool,
    /// A line of more bytes is replaced with a note.
    longest: usize,
    /// Whether a NUL follows file names.
    null: bool,
    /// Whether NUL and newline were exchanged in the text.
    null_data: bool,
    colors: Option<Colors>,
    /// Whether the selected lines are those with no match.
    is_inverted: bool,
    /// Whether a line that is not UTF-8 is binary.
    wants_utf8: bool,
    /// Whether a NUL makes the rest of its input binary.
    pub detects_nul: bool,
    for_terminal: bool,
    /// Whether lines are printed as they stand.
    is_bare: bool,
}

/// One line of output.
struct Row<'a> {
    text: &'a [u8],
    number: usize,
    column: Option<usize>,
    offset: usize,
    is_selected: bool,
}

impl LineFormat {
    pub fn new(flags: &Flags, console: &Console, has_several: bool, is_bytes: bool) -> LineFormat {
        let columns = flags.column || flags.vimgrep;
        let minds_binary = flags.output() == Output::Lines || flags.binary_without_match;
        let mut format = LineFormat {
            names_files: flags.with_filename
                || ((has_several || flags.vimgrep) && !flags.no_filename),
            numbers: flags.line_number || columns,
            columns,
            offsets: flags.byte_offset,
            initial_tab: flags.initial_tab,
            only_matching: flags.only_matching,
            repeats_lines: flags.vimgrep,
            longest: flags.max_columns.filter(|&bytes| bytes > 0).unwrap_or(usize::MAX),
            null: flags.null,
            null_data: flags.null_data,
            colors: console.uses(flags.color).then(Colors::from_environment),
            is_inverted: flags.invert_match,
            wants_utf8: !(flags.text || is_bytes || columns),
            detects_nul: minds_binary && !flags.text && !flags.null_data,
            for_terminal: console.is_terminal,
            is_bare: false,
        };
        let changes_text =
            format.shows_matches() || format.null_data || format.longest < usize::MAX;
        format.is_bare = !(format.has_fields() || changes_text);
        format
    }

    /// Whether it needs to know where the matches of a line are.
    pub fn shows_matches(&self) -> bool {
        self.only_matching || self.columns || self.colors.is_some()
    }

    fn has_fields(&self) -> bool {
        self.names_files || self.numbers || self.offsets
    }

    #[inline]
    fn is_printable(&self, text: &[u8]) -> bool {
        !self.wants_utf8 || text.is_ascii() || simdutf8::basic::from_utf8(text).is_ok()
    }

    /// The text of a line as its input has it.
    #[inline]
    pub fn restore<'a>(&self, text: &'a [u8]) -> Cow<'a, [u8]> {
        if self.null_data { swap_nul_and_newline(text).into() } else { text.into() }
    }

    #[inline]
    pub fn paint(&self, out: &mut impl Out, part: Part, bytes: &[u8]) {
        match &self.colors {
            Some(colors) => colors.paint(out, part, bytes),
            None => out.text(bytes),
        }
    }

    #[inline]
    fn separator(&self, out: &mut impl Out, separator: u8) {
        match &self.colors {
            Some(colors) => colors.paint(out, Part::Separator, &[separator]),
            None => out.buffer().push(separator),
        }
    }

    /// A file's name, then `separator` or a NUL.
    #[inline]
    pub fn name(&self, out: &mut impl Out, name: &[u8], separator: u8) {
        self.paint(out, Part::FileName, name);
        match separator {
            _ if self.null => out.buffer().push(0),
            b'\n' => out.buffer().push(b'\n'),
            _ => self.separator(out, separator),
        }
    }

    /// `-T` pads a number to the width of the largest that the input could give.
    #[inline]
    fn number(&self, out: &mut impl Out, input: &InputInfo, part: Part, value: usize) {
        if !self.initial_tab {
            return self.paint(out, part, itoa::Buffer::new().format(value).as_bytes());
        }
        let size = input.size().filter(|_| input.compression().is_none());
        let largest = size.map_or(i64::MAX as u64, |size| size + u64::from(self.numbers));
        let width = largest.max(1).ilog10() as usize + 1;
        self.paint(out, part, format!("{value:width$}").as_bytes());
    }

    #[inline]
    fn fields(&self, out: &mut impl Out, input: &InputInfo, row: &Row) {
        let separator = if row.is_selected { b':' } else { b'-' };
        if self.names_files {
            self.name(out, input.path().as_os_str().as_encoded_bytes(), separator);
        }
        for (part, value) in [
            (Part::LineNumber, self.numbers.then_some(row.number)),
            (Part::Offset, row.column.filter(|_| self.columns)),
            (Part::Offset, self.offsets.then_some(row.offset)),
        ] {
            if let Some(value) = value {
                self.number(out, input, part, value);
                self.separator(out, separator);
            }
        }
        if self.initial_tab && self.has_fields() && row.text != [self.line_end()] {
            out.buffer().push(b'\t');
        }
    }

    fn line_end(&self) -> u8 {
        if self.null_data { 0 } else { b'\n' }
    }

    /// What `-M` prints in place of a line.
    fn omission(&self, row: &Row, matches: usize) -> String {
        match (matches, row.is_selected) {
            (1.., _) if !self.only_matching => {
                format!("[Omitted long line with {matches} matches]")
            }
            (_, true) => "[Omitted long matching line]".into(),
            (_, false) => "[Omitted long context line]".into(),
        }
    }

    /// `marked` are the spans to colour, of the `matches` that the line has.
    #[inline]
    fn row(
        &self,
        out: &mut impl Out,
        input: &InputInfo,
        row: &Row,
        marked: &[Span],
        matches: usize,
    ) -> bool {
        self.fields(out, input, row);
        if row.text.len() > self.longest {
            out.buffer().extend(self.omission(row, matches).bytes().chain([self.line_end()]));
            return out.end_line();
        }
        let part = if row.is_selected { Part::SelectedMatch } else { Part::ContextMatch };
        let mut printed = 0;
        for (span, _) in marked {
            let start = span.start.max(printed);
            out.text(&row.text[printed..start]);
            printed = span.end.max(start);
            self.paint(out, part, &row.text[start..printed]);
        }
        let rest = &row.text[printed..];
        if self.null_data {
            out.text(rest.strip_suffix(b"\0").unwrap_or(rest));
        } else {
            out.text(rest);
        }
        if self.null_data || !rest.ends_with(b"\n") {
            out.buffer().push(self.line_end());
        }
        out.end_line()
    }

    /// Prints a selected line, or one of context. False if it is withheld as binary, or if `out`
    /// has no room for it.
    #[inline]
    pub fn print(
        &self,
        out: &mut impl Out,
        input: &InputInfo,
        line: &Borrowed,
        is_selected: bool,
    ) -> bool {
        // Past the limit of -m, a line that matches is context like any other.
        let has_match = is_selected != self.is_inverted;
        let matches = if has_match { line.matches } else { &[] };
        let text = &*self.restore(line.text);
        let row = Row { text, number: line.number, column: None, offset: line.offset, is_selected };
        let row_of =
            |(span, offset): &Span| Row { column: Some(span.start + 1), offset: *offset, ..row };
        if self.only_matching {
            return matches.iter().all(|(span, _)| self.is_printable(&text[span.clone()]))
                && matches.iter().all(|found| {
                    let row = Row { text: &text[found.0.clone()], ..row_of(found) };
                    self.row(out, input, &row, &[(0..row.text.len(), row.offset)], 1)
                });
        }
        if !self.is_printable(text) {
            return false;
        }
        if self.repeats_lines && !matches.is_empty() {
            let mut each = matches.chunks(1);
            return each
                .all(|found| self.row(out, input, &row_of(&found[0]), found, matches.len()));
        }
        // An empty match has no span.
        let column = has_match.then(|| matches.first().map_or(0, |(span, _)| span.start) + 1);
        self.row(out, input, &Row { column, ..row }, matches, matches.len())
    }

    /// Prints a whole run of selected lines at once, if they are printed as they stand.
    #[inline]
    pub fn print_bare(&self, out: &mut impl Out, run: &[u8]) -> bool {
        let is_bare = self.is_bare && run.ends_with(b"\n") && self.is_printable(run);
        if is_bare {
            out.text(run);
        }
        is_bare
    }

    /// On any thread: writes the selected lines of a block, unless some of it is binary or they are
    /// too many.
    pub fn write_block(&self, lines: &Lines, buffer: &mut Vec<u8>) -> bool {
        let is_binary =
            self.detects_nul && (lines.input().looks_binary() || lines.first_nul().is_some());
        let (out, mut reader) =
            (&mut Draft::new(buffer, self.for_terminal), LineReader::new(lines));
        !is_binary
            && lines.text().len() <= Draft::ROOM
            && lines.runs().iter().all(|run| {
                self.print_bare(out, &lines.text()[run.clone()])
                    || lines
                        .split(run.clone())
                        .all(|line| self.print(out, lines.input(), &reader.get(line), true))
            })
    }
}
