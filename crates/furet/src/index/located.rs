//! The last step of a search: windows are scanned, merged with the occurrences that the index gave,
//! and selected.

use std::collections::VecDeque;
use std::ops::Range;

use super::Index;
use crate::config::Select;
use crate::matches::Match;
use crate::pages;
use crate::search::Scanner;
use crate::search::map_in_order;
use crate::search::scheduler::Flow;
use crate::search::{Window, WindowStream};

/// The starts that one task scans, and what a window counts for at the least.
const TASK_SIZE: usize = 256 << 10;
const LEAST_WINDOW: usize = 1024;
/// A task that has found this many leaves the rest to its consumer.
const ROOM: usize = 32 << 10;

/// A search whose occurrences and windows are known. Offsets count in the whole text.
pub struct Located<'a> {
    index: &'a Index,
    scanner: &'a Scanner,
    threads: usize,
    /// In order, and in no window.
    occurrences: Vec<Match>,
    /// The starts to scan, in order and apart.
    windows: Vec<Range<usize>>,
}

/// Starts within one part.
type Stretch = (usize, Range<usize>);

/// Sorts matches, whose starts are below `length`: into stretches of the text that fit the cache,
/// into stretches of one or two matches, then by comparison.
fn sort(batches: Vec<Vec<Match>>, length: usize) -> Vec<Match> {
    fn spread<'m>(
        matches: impl Iterator<Item = &'m Match> + Clone,
        into: &mut [Match],
        buckets: usize,
        bucket: impl Fn(&Match) -> usize,
    ) -> Vec<usize> {
        let mut ends = vec![0; buckets + 1];
        matches.clone().for_each(|found| ends[bucket(found) + 1] += 1);
        (1..buckets).for_each(|later| ends[later] += ends[later - 1]);
        for found in matches {
            into[ends[bucket(found)]] = *found;
            ends[bucket(found)] += 1;
        }
        ends.pop();
        ends
    }
    let shift =
        |length: usize, buckets: usize| (length / buckets.max(1) + 1).next_power_of_two().ilog2();
    let count = batches.iter().map(Vec::len).sum();
    let mut sorted = Vec::with_capacity(count);
    pages::prefer_huge(&sorted);
    sorted.resize(count, Match::exact(0, 0, 0));
    let coarse = shift(length, count / 4096);
    let ends = spread(batches.iter().flatten(), &mut sorted, (length >> coarse) + 1, |found| {
        found.start >> coarse
    });
    let (mut start, mut copy) = (0, Vec::new());
    for end in ends {
        let stretch = &mut sorted[std::mem::replace(&mut start, end)..end];
        stretch.clone_into(&mut copy);
        let (fine, low) = (shift(1 << coarse, 2 * copy.len()), (1 << coarse) - 1);
        let mut start = 0;
        for end in
            spread(copy.iter(), stretch, (low >> fine) + 1, |found| (found.start & low) >> fine)
        {
            stretch[std::mem::replace(&mut start, end)..end].sort_unstable();
        }
    }
    sorted
}

impl<'a> Located<'a> {
    pub(super) fn new(
        index: &'a Index,
        scanner: &'a Scanner,
        threads: usize,
        occurrences: Vec<Vec<Match>>,
        mut windows: Vec<Range<usize>>,
    ) -> Self {
        windows.retain(|window| window.start < window.end.min(index.length));
        windows.sort_unstable_by_key(|window| window.start);
        // Windows whose contexts would meet are scanned as one.
        windows.dedup_by(|next, last| {
            let meet = next.start <= last.end.saturating_add(scanner.reach.context);
            last.end = if meet { last.end.max(next.end) } else { last.end };
            meet
        });
        let mut occurrences = sort(occurrences, index.length);
        if !windows.is_empty() {
            let mut ahead = windows.iter().peekable();
            occurrences.retain(|found| {
                while ahead.next_if(|window| window.end <= found.start).is_some() {}
                ahead.peek().is_none_or(|window| found.start < window.start)
            });
        }
        Located { index, scanner, threads, occurrences, windows }
    }

    /// What the index did, for people to read.
    pub fn plan(&self) -> String {
        let scanned: usize = self
            .windows
            .iter()
            .map(|window| window.end.min(self.index.length) - window.start)
            .sum();
        match (self.occurrences.len(), self.windows.len()) {
            _ if scanned == self.index.length => "its whole text is scanned".into(),
            (found, 0) => format!("{found} occurrence(s) located"),
            (found, windows) => {
                format!(
                    "{found} occurrence(s) located, {scanned} bytes scanned in {windows} window(s)"
                )
            }
        }
    }

    pub(crate) fn into_matches(self) -> Vec<Match> {
        if self.windows.is_empty() && self.scanner.config.select == Select::All {
            return self.occurrences;
        }
        let mut all = Vec::new();
        self.stream(0..self.index.parts.alphabets.len(), |_, matches| {
            all.extend_from_slice(matches);
            Flow::Continue
        });
        all
    }

    /// Calls `callback` with the matches of `parts`, which have the scanner's alphabet, in order: some at a
    /// time, each time with their part.
    pub fn stream(
        &self,
        parts: Range<usize>,
        callback: impl FnMut(usize, &[Match]) -> Flow + Send,
    ) {
        let starts = &self.index.parts.starts;
        let (start, end) = (starts[parts.start], starts[parts.end]);
        let mut merger = Merger {
            located: self,
            occurrences: &self.occurrences
                [self.occurrences.partition_point(|found| found.start < start)..],
            part: parts.start,
            stream: WindowStream::new(self.scanner),
            callback,
            flow: Flow::Continue,
        };
        let mut windows = self.windows_within(start..end);
        let tasks = std::iter::from_fn(|| {
            let (mut task, mut size) = (VecDeque::new(), 0);
            while size < TASK_SIZE
                && let Some(window) = windows.next()
            {
                size += window.1.len().max(LEAST_WINDOW);
                task.push_back(window);
            }
            Some(task).filter(|task| !task.is_empty())
        });
        map_in_order(
            tasks,
            self.threads,
            |mut task| (self.scan(&mut task), task),
            |(found, mut rest)| {
                merger.add(&found);
                while !rest.is_empty() && merger.flow == Flow::Continue {
                    merger.add(&self.scan(&mut rest));
                }
                merger.flow
            },
        );
        merger.add_occurrences(end);
        merger.end_part();
    }

    /// The windows in `range`, cut at the parts' ends and to the size of a task.
    fn windows_within(&self, range: Range<usize>) -> impl Iterator<Item = Stretch> + Send {
        let (parts, reach) = (&self.index.parts, self.scanner.reach);
        let size = self.scanner.config.step.unwrap_or(reach.block_size(TASK_SIZE));
        let first = self.windows.partition_point(|window| window.end <= range.start);
        let windows =
            self.windows[first..].iter().take_while(move |window| window.start < range.end);
        windows.flat_map(move |window| {
            let mut left =
                window.start.max(range.start)..window.end.min(range.end).min(self.index.length);
            std::iter::from_fn(move || {
                let part = (!left.is_empty()).then(|| parts.at(left.start))?;
                let most = left.end.min(parts.range(part).end);
                let mut end = most.min(left.start + size);
                if reach.whole_lines && end < most {
                    end = if reach.crosses_lines { most } else { self.line_end(end - 1..most) };
                }
                let starts = left.start..end;
                left.start = if end == most { end + 1 } else { end };
                Some((part, starts))
            })
        })
    }

    /// Just past the first newline in `range`, or else its end.
    fn line_end(&self, range: Range<usize>) -> usize {
        const STEP: usize = 4096;
        let mut buffer = Vec::new();
        let newline = range.clone().step_by(STEP).find_map(|from| {
            let text = self.index.slice(from..range.end.min(from + STEP), &mut buffer);
            Some(from + memchr::memchr(b'\n', text)?)
        });
        newline.map_or(range.end, |newline| newline + 1)
    }

    /// The occurrences in the first of `windows`, which are removed, as far as there is room.
    fn scan(&self, windows: &mut VecDeque<Stretch>) -> Vec<Match> {
        let (mut found, mut buffer) = (Vec::new(), Vec::new());
        let context = self.scanner.reach.context;
        while found.len() < ROOM
            && let Some((part, starts)) = windows.pop_front()
        {
            let within = self.index.parts.range(part);
            let from = starts.start.saturating_sub(context).max(within.start);
            let text = self.index.slice(from..within.end.min(starts.end + context), &mut buffer);
            let mut window = Window::new(starts.start - from..starts.end - from, from);
            window.scan_ahead(self.scanner, text, (ROOM - found.len()) * size_of::<Match>());
            let (hits, left) = window.into_parts();
            found.extend(hits);
            if !left.is_empty() {
                windows.push_front((part, left));
            }
        }
        found
    }
}

/// Puts the two kinds of occurrences in one order, and selects within each part.
struct Merger<'a, F> {
    located: &'a Located<'a>,
    /// Those of the index that are left.
    occurrences: &'a [Match],
    part: usize,
    stream: WindowStream,
    callback: F,
    flow: Flow,
}

impl<F: FnMut(usize, &[Match]) -> Flow> Merger<'_, F> {
    /// Adds the next occurrences from windows, and those of the index that come before.
    fn add(&mut self, mut scanned: &[Match]) {
        while let Some(first) = scanned.first() {
            self.add_occurrences(first.start);
            let next = self.occurrences.first().map_or(usize::MAX, Match::start);
            let (before, after) =
                scanned.split_at(scanned.partition_point(|found| found.start <= next));
            self.select(before);
            scanned = after;
        }
    }

    fn add_occurrences(&mut self, end: usize) {
        while let Some(last) = self.occurrences.iter().take(4096).next_back()
            && self.occurrences[0].start < end
        {
            let end = end.min(last.start + 1);
            let (before, after) = self
                .occurrences
                .split_at(self.occurrences.partition_point(|found| found.start < end));
            self.select(before);
            self.occurrences = after;
        }
    }

    fn select(&mut self, mut matches: &[Match]) {
        let parts = &self.located.index.parts;
        while let Some(first) = matches.first() {
            if first.start > parts.range(self.part).end {
                self.end_part();
                self.part = parts.at(first.start);
            }
            let end = parts.range(self.part).end;
            let (within, after) =
                matches.split_at(matches.partition_point(|found| found.start <= end));
            self.give(Window::of_hits(within.to_vec()));
            matches = after;
        }
    }

    fn end_part(&mut self) {
        self.give(Window::end());
    }

    fn give(&mut self, window: Window) {
        self.stream.open(window);
        while let Some(matches) = self.stream.step(self.located.scanner, &[]) {
            if !matches.is_empty() && self.flow == Flow::Continue {
                self.flow = (self.callback)(self.part, matches);
            }
        }
    }
}
