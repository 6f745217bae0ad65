//! How one line is printed.

use std::ops::Range;

use furet_io::Lines;

use super::colors::{Colors, Part};
use crate::console::{Draft, Out};

/// A match within a line, and its offset in the input.
pub type Span = (Range<usize>, usize);

/// A line, whose text and matches are borrowed from a block or owned.
pub struct Line<Text, Spans> {
    /// With its line end, if it has one.
    pub text: Text,
    pub matches: Spans,
    /// Where it starts in the whole decoded text.
    pub position: usize,
    pub number: usize,
    pub offset: usize,
}

pub type Borrowed<'a> = Line<&'a [u8], &'a [Span]>;

impl<Text: AsRef<[u8]>, Spans: AsRef<[Span]>> Line<Text, Spans> {
    /// The same line, its text and matches borrowed or copied.
    pub fn convert<'a, T: From<&'a [u8]>, S: From<&'a [Span]>>(&'a self) -> Line<T, S> {
        let Line { position, number, offset, .. } = *self;
        let (text, matches) = (self.text.as_ref().into(), self.matches.as_ref().into());
        Line { text, matches, position, number, offset }
    }
}

/// Makes a [`Line`] of any line of a block.
pub struct LineReader<'a> {
    pub lines: &'a Lines<'a>,
    matches: Vec<Span>,
}

impl<'a> LineReader<'a> {
    pub fn new(lines: &'a Lines<'a>) -> Self {
        LineReader { lines, matches: Vec::new() }
    }

    #[inline]
    pub fn get(&mut self, line: Range<usize>) -> Borrowed<'_> {
        let (lines, all) = (self.lines, self.lines.matches());
        let offset = lines.offset_at(line.start);
        self.matches.clear();
        // A match that crosses lines has a part in each, without its newline.
        let end = line.end - usize::from(lines.text()[..line.end].ends_with(b"\n"));
        let later = &all[all.partition_point(|found| found.end <= line.start)..];
        for found in later.iter().take_while(|found| found.start < end) {
            let part = found.start.max(line.start)..found.end.min(end);
            if !part.is_empty() {
                let offset = lines.offset_at(part.start);
                self.matches.push((part.start - line.start..part.end - line.start, offset));
            }
        }
        Line {
            position: lines.position() + line.start,
            number: lines.number_at(line.start).unwrap_or(0),
            text: &lines.text()[line],
            matches: &self.matches,
            offset,
        }
    }
}

pub struct LineFormat {
    pub names_files: bool,
    pub numbers: bool,
    pub offsets: bool,
    pub only_matching: bool,
    pub null: bool,
    pub colors: Option<Colors>,
    /// Whether the selected lines are those with no match.
    pub is_inverted: bool,
    /// Whether a line that is not UTF-8 is binary.
    pub wants_utf8: bool,
    /// Whether a NUL makes the rest of its input binary.
    pub detects_nul: bool,
    pub for_terminal: bool,
}

impl LineFormat {
    /// Whether lines are printed as they stand.
    pub fn is_bare(&self) -> bool {
        !(self.names_files
            || self.numbers
            || self.offsets
            || self.only_matching
            || self.colors.is_some())
    }

    #[inline]
    pub fn is_printable(&self, text: &[u8]) -> bool {
        !self.wants_utf8 || text.is_ascii() || simdutf8::basic::from_utf8(text).is_ok()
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

    #[inline]
    fn head(&self, out: &mut impl Out, name: &[u8], number: usize, offset: usize, separator: u8) {
        if self.names_files {
            self.name(out, name, separator);
        }
        for (is_wanted, part, value) in
            [(self.numbers, Part::LineNumber, number), (self.offsets, Part::Offset, offset)]
        {
            if is_wanted {
                self.paint(out, part, itoa::Buffer::new().format(value).as_bytes());
                self.separator(out, separator);
            }
        }
    }

    /// Prints a selected line, or one of context. False if it is withheld as binary, or if `out`
    /// has no room for it.
    #[inline]
    pub fn print(
        &self,
        out: &mut impl Out,
        name: &[u8],
        line: &Borrowed,
        is_selected: bool,
    ) -> bool {
        let (separator, part) =
            if is_selected { (b':', Part::SelectedMatch) } else { (b'-', Part::ContextMatch) };
        // Past the limit of -m, a line that matches is context like any other.
        let matches = if is_selected != self.is_inverted { line.matches } else { &[] };
        if self.only_matching {
            return matches.iter().all(|(span, _)| self.is_printable(&line.text[span.clone()]))
                && matches.iter().all(|(span, offset)| {
                    self.head(out, name, line.number, *offset, separator);
                    self.paint(out, part, &line.text[span.clone()]);
                    out.buffer().push(b'\n');
                    out.end_line()
                });
        }
        if !self.is_printable(line.text) {
            return false;
        }
        self.head(out, name, line.number, line.offset, separator);
        let mut printed = 0;
        for (span, _) in matches.iter().filter(|(span, _)| span.end > span.start) {
            let start = span.start.max(printed);
            out.text(&line.text[printed..start]);
            printed = span.end.max(start);
            self.paint(out, part, &line.text[start..printed]);
        }
        out.text(&line.text[printed..]);
        if !line.text.ends_with(b"\n") {
            out.buffer().push(b'\n');
        }
        out.end_line()
    }

    /// Prints a whole run of selected lines at once, if they are printed as they stand.
    #[inline]
    pub fn print_bare(&self, out: &mut impl Out, run: &[u8]) -> bool {
        let is_bare = self.is_bare() && run.ends_with(b"\n") && self.is_printable(run);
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
        let name = lines.input().path().as_os_str().as_encoded_bytes();
        let (out, mut reader) =
            (&mut Draft::new(buffer, self.for_terminal), LineReader::new(lines));
        !is_binary
            && lines.text().len() <= Draft::ROOM
            && lines.runs().iter().all(|run| {
                self.print_bare(out, &lines.text()[run.clone()])
                    || lines
                        .split(run.clone())
                        .all(|line| self.print(out, name, &reader.get(line), true))
            })
    }
}
