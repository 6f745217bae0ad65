//! How one line is printed.

use std::ops::Range;

use furet_io::{Block, LineIndex, SourceOffsets};

use super::colors::{Colors, Part};
use crate::console::Console;

/// A match within a line, and its offset in the input.
pub type Mark = (Range<usize>, usize);

/// A line, whose text and marks are borrowed from a block or owned.
pub struct Line<Text, Marks> {
    /// With its line end, if it has one.
    pub text: Text,
    pub marks: Marks,
    /// Where it starts in the whole decoded text.
    pub position: usize,
    pub number: usize,
    pub offset: usize,
}

pub type Borrowed<'a> = Line<&'a [u8], &'a [Mark]>;

impl<Text: AsRef<[u8]>, Marks: AsRef<[Mark]>> Line<Text, Marks> {
    /// The same line, its text and marks borrowed or copied.
    pub fn convert<'a, T: From<&'a [u8]>, M: From<&'a [Mark]>>(&'a self) -> Line<T, M> {
        let Line { position, number, offset, .. } = *self;
        Line {
            text: self.text.as_ref().into(),
            marks: self.marks.as_ref().into(),
            position,
            number,
            offset,
        }
    }
}

/// Makes the lines of one block.
pub struct Lines<'a> {
    pub text: &'a [u8],
    block: &'a Block,
    offsets: SourceOffsets<'a>,
    matches: &'a [Range<usize>],
    /// The index, and the number of the block's first line, if lines are numbered.
    numbering: Option<(LineIndex, usize)>,
    marks: Vec<Mark>,
}

impl<'a> Lines<'a> {
    pub fn new(
        block: &'a Block,
        matches: &'a [Range<usize>],
        numbering: Option<(LineIndex, usize)>,
    ) -> Self {
        Lines {
            text: block.own_text(),
            block,
            offsets: SourceOffsets::new(block),
            matches,
            numbering,
            marks: Vec::new(),
        }
    }

    /// Where `text[at]` is in the whole decoded text.
    pub fn position(&self, at: usize) -> usize {
        self.block.position + self.block.own.start + at
    }

    #[inline]
    pub fn get(&mut self, span: Range<usize>) -> Borrowed<'_> {
        let own = self.block.own.start;
        let offset = self.offsets.of(own + span.start);
        self.marks.clear();
        let later = &self.matches[self.matches.partition_point(|found| found.start < span.start)..];
        for found in later.iter().take_while(|found| found.start < span.end) {
            self.marks.push((
                found.start - span.start..found.end.min(span.end) - span.start,
                self.offsets.of(own + found.start),
            ));
        }
        let number = self
            .numbering
            .as_mut()
            .map_or(0, |(index, first)| *first + index.feeds_before(self.text, span.start));
        Line {
            position: self.position(span.start),
            text: &self.text[span],
            marks: &self.marks,
            number,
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
    pub fn paint(&self, console: &mut Console, part: Part, bytes: &[u8]) {
        match &self.colors {
            Some(colors) => colors.paint(console, part, bytes),
            None => console.text(bytes),
        }
    }

    /// A file's name, then `separator` or a NUL.
    #[inline]
    pub fn name(&self, console: &mut Console, name: &[u8], separator: u8) {
        self.paint(console, Part::FileName, name);
        match separator {
            _ if self.null => console.buffer.push(0),
            b'\n' => console.buffer.push(b'\n'),
            _ => self.paint(console, Part::Separator, &[separator]),
        }
    }

    #[inline]
    fn head(
        &self,
        console: &mut Console,
        name: &[u8],
        number: usize,
        offset: usize,
        separator: u8,
    ) {
        if self.names_files {
            self.name(console, name, separator);
        }
        for (is_wanted, part, value) in
            [(self.numbers, Part::LineNumber, number), (self.offsets, Part::Offset, offset)]
        {
            if is_wanted {
                self.paint(console, part, itoa::Buffer::new().format(value).as_bytes());
                self.paint(console, Part::Separator, &[separator]);
            }
        }
    }

    /// Prints a selected line, or one of context.
    #[inline]
    pub fn print(&self, console: &mut Console, name: &[u8], line: &Borrowed, is_selected: bool) {
        let (separator, part) =
            if is_selected { (b':', Part::SelectedMatch) } else { (b'-', Part::ContextMatch) };
        if self.only_matching {
            for (span, offset) in line.marks {
                self.head(console, name, line.number, *offset, separator);
                self.paint(console, part, &line.text[span.clone()]);
                console.buffer.push(b'\n');
                console.flush_if_full();
            }
            return;
        }
        self.head(console, name, line.number, line.offset, separator);
        let mut printed = 0;
        for (span, _) in line.marks.iter().filter(|(span, _)| span.end > span.start) {
            let start = span.start.max(printed);
            console.text(&line.text[printed..start]);
            printed = span.end.max(start);
            self.paint(console, part, &line.text[start..printed]);
        }
        console.text(&line.text[printed..]);
        if !line.text.ends_with(b"\n") {
            console.buffer.push(b'\n');
        }
        console.flush_if_full();
    }
}
