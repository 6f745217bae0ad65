//! The lines around selected ones, which may lie in other blocks.

use std::collections::VecDeque;
use std::ops::Range;

use furet::internal::line_start;

use super::line::{Line, Lines, Mark};

#[derive(Default)]
pub struct Context {
    pub before: usize,
    pub after: usize,
    /// Whether a line of `--` goes between groups.
    pub separates: bool,
    /// Whether any input has had a group yet.
    pub has_group: bool,
    /// Where the last line printed ends in the whole text of this input.
    pub printed_to: Option<usize>,
    /// How many lines are still due after the last selected one.
    pub due: usize,
    /// The last unprinted lines of earlier blocks.
    pub earlier: VecDeque<Line<Vec<u8>, Vec<Mark>>>,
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
    pub fn remember(&mut self, lines: &mut Lines, unprinted: usize) {
        let text = lines.text;
        let start = self.leading(text, unprinted..text.len());
        self.earlier.extend(spans(text, start..text.len()).map(|span| lines.get(span).convert()));
    }
}

/// The lines of `text[run]`.
pub fn spans(text: &[u8], mut run: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let start = Some(run.start).filter(|&start| start < run.end)?;
        run.start = furet::internal::line_end(text, start);
        Some(start..run.start)
    })
}
