//! The lines around selected ones, which may lie in other blocks.

use std::collections::VecDeque;
use std::ops::Range;

use super::line::{Line, LineReader, Span};

#[derive(Default)]
pub struct Context {
    pub before: usize,
    pub after: usize,
    /// Whether any was asked for, be it of no lines, so that groups are told apart.
    pub separates: bool,
    /// Whether any input has had a group yet.
    pub has_group: bool,
    /// Where the last line printed ends in the whole text of this input.
    pub printed_to: Option<usize>,
    /// How many lines are still due after the last selected one.
    pub due: usize,
    /// The last unprinted lines of earlier blocks.
    pub earlier: VecDeque<Line<Vec<u8>, Vec<Span>>>,
}

impl Context {
    pub fn new(lines: Option<(usize, usize)>) -> Context {
        let (before, after) = lines.unwrap_or((0, 0));
        Context { before, after, separates: lines.is_some(), ..Context::default() }
    }

    pub fn begin_input(&mut self) {
        (self.printed_to, self.due) = (None, 0);
        self.earlier.clear();
    }

    /// Of the lines in `gap`, where those start that lead up to its end. Keeps in `earlier` the
    /// ones that come before them.
    pub fn leading(&mut self, text: &[u8], gap: Range<usize>) -> usize {
        let (mut start, mut wanted) = (gap.end, self.before);
        while wanted > 0 && start > gap.start {
            (start, wanted) = (line_start(text, start - 1), wanted - 1);
        }
        self.earlier
            .drain(..self.earlier.len().saturating_sub(if start == 0 { wanted } else { 0 }));
        start
    }

    /// Keeps the end of a block, from `unprinted` on, for the next one.
    pub fn remember(&mut self, reader: &mut LineReader, unprinted: usize) {
        let (lines, end) = (reader.lines, reader.lines.text().len());
        let start = self.leading(lines.text(), unprinted..end);
        self.earlier.extend(lines.split(start..end).map(|line| reader.get(line).convert()));
    }
}

/// The start of the line that holds `text[at]`.
pub fn line_start(text: &[u8], at: usize) -> usize {
    memchr::memrchr(b'\n', &text[..at]).map_or(0, |newline| newline + 1)
}
