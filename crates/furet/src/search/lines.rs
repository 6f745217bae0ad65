//! The lines that hold a match, as grep wants them.

use std::ops::Range;

use super::buffers::Borrowed;
use super::{Cursor, Scanner, Window, WindowStream};
use crate::config::Select;
use crate::engine::Need;
use crate::text::lines::{line_end, line_start};

/// Runs of consecutive lines, in order.
#[derive(Debug, Default)]
pub struct LineRuns(Vec<Range<usize>>);

impl LineRuns {
    /// These runs or, if `invert`, the other lines of a text of `length` bytes.
    pub fn inverted_if(self, invert: bool, length: usize) -> Vec<Range<usize>> {
        if !invert {
            return self.0;
        }
        let starts = std::iter::once(0).chain(self.0.iter().map(|run| run.end));
        let ends = self.0.iter().map(|run| run.start).chain([length]);
        starts.zip(ends).map(|(start, end)| start..end).filter(|run| !run.is_empty()).collect()
    }

    fn end(&self) -> usize {
        self.0.last().map_or(0, |run| run.end)
    }

    /// Adds the lines that `span` touches. It is not empty, and starts no earlier than the last.
    #[inline]
    fn add(&mut self, text: &[u8], span: Range<usize>) {
        let known = self.end();
        if span.end > known {
            let start = known + line_start(&text[known..], span.start.saturating_sub(known));
            self.append(start..line_end(text, span.end - 1));
        }
    }

    #[inline]
    fn append(&mut self, lines: Range<usize>) {
        match self.0.last_mut() {
            Some(run) if run.end >= lines.start => run.end = run.end.max(lines.end),
            _ => self.0.push(lines),
        }
    }

    fn union(mut self, other: LineRuns) -> LineRuns {
        self.0.extend(other.0);
        self.0.sort_unstable_by_key(|run| run.start);
        let mut all = LineRuns::default();
        self.0.into_iter().for_each(|run| all.append(run));
        all
    }
}

impl Scanner {
    /// The lines of `text` that a match touches. If `matches` is given, their spans are appended to it.
    pub fn matching_lines(&self, text: &[u8], matches: Option<&mut Vec<Range<usize>>>) -> LineRuns {
        let runs = if self.config.multiline && self.reach.crosses_lines {
            let touched = self.lines_of_matches(text, matches.unwrap_or(&mut Vec::new()));
            match self.properties.may_match_empty {
                true => touched.union(self.lines_of_hits(text)),
                false => touched,
            }
        } else {
            let matches_show_lines = self.config.select != Select::Best
                && self.config.group.is_none()
                && !self.properties.may_match_empty;
            let runs = matches.map(|matches| self.lines_of_matches(text, matches));
            runs.filter(|_| matches_show_lines).unwrap_or_else(|| self.lines_of_hits(text))
        };
        if self.has_empty { self.with_empty_matches(text, runs) } else { runs }
    }

    fn lines_of_matches(&self, text: &[u8], spans: &mut Vec<Range<usize>>) -> LineRuns {
        let (mut runs, mut stream) = (LineRuns::default(), WindowStream::new(self));
        stream.open(Window::new(0..text.len(), 0).ending_if(true));
        while let Some(matches) = stream.step(self, text) {
            for found in matches {
                runs.add(text, found.range());
                spans.push(found.range());
            }
        }
        runs
    }

    /// Needs no selection, and skips the rest of a line once it has a hit.
    fn lines_of_hits(&self, text: &[u8]) -> LineRuns {
        let picks_lines = self.config.picks_lines() && self.properties.picks_lines;
        let need = if picks_lines { Need::Lines } else { self.need() };
        let (mut runs, mut cursor) = (LineRuns::default(), Cursor::new(0..text.len()));
        let buffers = &mut Borrowed::take().scan;
        while self.advance(text, &mut cursor, need, buffers) {
            for hit in buffers.hits.list.iter().filter(|hit| hit.shows_a_match()) {
                runs.add(text, hit.start..hit.start + 1);
            }
            cursor.starts.start = cursor.starts.start.max(runs.end());
        }
        runs
    }

    fn with_empty_matches(&self, text: &[u8], others: LineRuns) -> LineRuns {
        let mut others = others.0.into_iter().peekable();
        let mut runs = LineRuns::default();
        let mut start = 0;
        while start < text.len() {
            let end = line_end(text, start);
            let line = text[start..end]
                .strip_suffix(b"\n")
                .map_or(&text[start..end], |line| line.strip_suffix(b"\r").unwrap_or(line));
            let is_allowed =
                |at| self.boundary.is_none_or(|boundary| boundary.allows(line, at, at));
            others.next_if(|run| run.end <= start);
            if others.peek().is_some_and(|run| run.start <= start)
                || (0..=line.len()).any(is_allowed)
            {
                runs.add(text, start..end);
            }
            start = end;
        }
        runs
    }
}
