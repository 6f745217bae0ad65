//! The lines that hold a match, as grep wants them.

use std::ops::Range;

use memchr::{memchr, memrchr};

use crate::engine::Engine;
use crate::engine::hits::Need;
use crate::matches::Kind;
use crate::search::scan::{Cursor, Scratch};
use crate::{Match, Searcher};

/// The end of the line that holds `text[at]`, past its line feed.
#[inline]
pub fn line_end(text: &[u8], at: usize) -> usize {
    memchr(b'\n', &text[at..]).map_or(text.len(), |feed| at + feed + 1)
}

/// The start of the line that holds `text[at]`.
#[inline]
pub fn line_start(text: &[u8], at: usize) -> usize {
    memrchr(b'\n', &text[..at]).map_or(0, |feed| feed + 1)
}

/// Runs of consecutive lines, in order.
#[derive(Debug, Default)]
pub struct Runs(Vec<Range<usize>>);

impl Runs {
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

    /// Adds the line that holds `text[at]`, unless it is in already.
    #[inline]
    fn add(&mut self, text: &[u8], at: usize) {
        let known = self.end();
        if at >= known {
            let line = known + line_start(&text[known..], at - known)..line_end(text, at);
            match self.0.last_mut() {
                Some(run) if run.end == line.start => run.end = line.end,
                _ => self.0.push(line),
            }
        }
    }
}

impl Searcher {
    /// The lines of `text` that hold a match. If `matches` is given, it gets the selected ones.
    #[doc(hidden)]
    pub fn matching_lines(&self, text: &[u8], matches: Option<&mut Vec<Range<usize>>>) -> Runs {
        let (need, wants_matches) = (self.need(), matches.is_some());
        let runs = match &self.engine {
            Engine::Regex(regex)
                if self.options.picks_lines && (!wants_matches || regex.may_match_empty()) =>
            {
                if wants_matches {
                    self.lines_of(text, need, matches);
                }
                self.lines_of(text, Need::Lines, None)
            }
            _ => self.lines_of(text, need, matches),
        };
        if self.matches_empty { self.with_empty_matches(text, runs) } else { runs }
    }

    fn lines_of(
        &self,
        text: &[u8],
        need: Need,
        mut matches: Option<&mut Vec<Range<usize>>>,
    ) -> Runs {
        let mut runs = Runs::default();
        let mut scratch = Scratch::take();
        let mut selector = self.selector();
        let mut cursor = Cursor::new(0..text.len());
        while self.advance(text, &mut cursor, need, &mut scratch) {
            let found = &mut scratch.hits.list;
            let occurrences = found.iter().filter(|found| found.kind() != Kind::SequenceEnd);
            occurrences.for_each(|found| runs.add(text, found.start));
            if let Some(matches) = &mut matches {
                selector.filter(found);
                matches.extend(found.iter().map(Match::range));
            } else {
                cursor.starts.start = cursor.starts.start.max(runs.end());
            }
        }
        runs
    }

    fn with_empty_matches(&self, text: &[u8], others: Runs) -> Runs {
        let mut others = others.0.into_iter().peekable();
        let mut runs = Runs::default();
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
                runs.add(text, start);
            }
            start = end;
        }
        runs
    }
}
