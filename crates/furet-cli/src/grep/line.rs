//! One line of a block, with its matches and its place in the input.

use std::ops::Range;

use furet_io::Lines;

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

    /// `line` may be several, as [`joined_lines`] gives them.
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

/// The lines of `run`. If `joins`, those that one match spans come as one.
pub fn joined_lines<'a>(
    lines: &'a Lines,
    run: Range<usize>,
    joins: bool,
) -> impl Iterator<Item = Range<usize>> + 'a {
    let (mut parts, matches) = (lines.split(run), lines.matches());
    let is_crossed = move |at: usize| {
        let next = matches.get(matches.partition_point(|found| found.end <= at));
        next.is_some_and(|found| found.start < at)
    };
    std::iter::from_fn(move || {
        let mut line = parts.next()?;
        while joins && is_crossed(line.end) {
            line.end = parts.next()?.end;
        }
        Some(line)
    })
}
