//! Slices, searched by several threads.
//!
//! A long text is cut into windows, which are scanned ahead anywhere and selected in order. Vector
//! kernels gain little on a short text, so short ones are copied one to a line and searched
//! together, wherever that gives the same matches.

use std::ops::ControlFlow;

use super::scheduler::Flow;
use super::{Scanner, Window, WindowStream, map_in_order};
use crate::matches::Match;

const WINDOW_SIZE: usize = 1 << 20;
/// A longer text gains nothing from being copied next to others.
const LONGEST_JOINED: usize = 8 << 10;
/// The short texts of a task, joined, stay in the second-level cache.
const GROUP_SIZE: usize = 128 << 10;
/// What each text counts for in its group, beside its bytes.
const TEXT_OVERHEAD: usize = 16;

enum Task<'t> {
    /// Short texts, the first of which has this index.
    Group(usize, Vec<&'t [u8]>),
    /// A window of the long text with this index.
    Window(usize, &'t [u8], Window),
}

enum Done<'t> {
    Group(GroupMatches),
    Window(usize, &'t [u8], Window),
}

#[derive(Default)]
struct GroupMatches {
    matches: Vec<Match>,
    /// The index of a text, and how many of `matches` in a row are its own.
    runs: Vec<(usize, usize)>,
}

/// The windows of `text`, of which the last ends it.
fn windows<'a>(scanner: &Scanner, text: &'a [u8]) -> impl Iterator<Item = Window> + Send + use<'a> {
    let reach = scanner.reach;
    let usual = WINDOW_SIZE.min(4 * scanner.properties.longest_step);
    let size = scanner.config.step.unwrap_or(reach.block_size(usual));
    let mut start = 0;
    std::iter::from_fn(move || {
        let end = (start < text.len()).then(|| text.len().min(start + size))?;
        let end = if reach.whole_lines { reach.line_cut(text, end) } else { end };
        Some(Window::new(std::mem::replace(&mut start, end)..end, 0).ending_if(end == text.len()))
    })
}

fn tasks<'t>(
    scanner: &Scanner,
    texts: impl Iterator<Item = &'t [u8]> + Send,
) -> impl Iterator<Item = Task<'t>> + Send {
    let longest = scanner.config.step.unwrap_or(LONGEST_JOINED);
    let mut texts = texts.enumerate().peekable();
    // The long text that is being cut, with its index and its remaining windows.
    let mut long: Option<(usize, &'t [u8], _)> = None;
    std::iter::from_fn(move || {
        loop {
            if let Some((index, text, rest)) = &mut long
                && let Some(window) = Iterator::next(rest)
            {
                return Some(Task::Window(*index, text, window));
            }
            let &(first, text) = texts.peek()?;
            if text.len() > longest {
                texts.next();
                long = Some((first, text, windows(scanner, text)));
                continue;
            }
            let (mut group, mut size) = (Vec::new(), 0);
            while size < GROUP_SIZE
                && let Some((_, text)) = texts.next_if(|(_, text)| text.len() <= longest)
            {
                size += text.len() + TEXT_OVERHEAD;
                group.push(text);
            }
            return Some(Task::Group(first, group));
        }
    })
}

impl GroupMatches {
    fn of(scanner: &Scanner, first: usize, texts: &[&[u8]]) -> GroupMatches {
        // A newline would make a last CR part of the line's end.
        let can_join = |text: &[u8]| scanner.keeps_lines_apart() && !text.ends_with(b"\r");
        let (mut found, mut joined, mut index) = (GroupMatches::default(), Vec::new(), first);
        for alike in texts.chunk_by(|a, b| can_join(a) && can_join(b)) {
            if let [text] = alike {
                found.search(scanner, text, index, alike);
            } else {
                joined.clear();
                for text in alike {
                    joined.extend_from_slice(text);
                    joined.push(b'\n');
                }
                found.search(scanner, &joined, index, alike);
            }
            index += alike.len();
        }
        found.runs.push((index - 1, 0));
        found
    }

    /// Searches `joined`, which is `texts` one to a line. The first of them has the index `first`.
    fn search(&mut self, scanner: &Scanner, joined: &[u8], first: usize, texts: &[&[u8]]) {
        let (mut stream, mut current, mut start) = (WindowStream::new(scanner), 0, 0);
        stream.open(Window::new(0..joined.len(), 0).ending_if(true));
        while let Some(matches) = stream.step(scanner, joined) {
            for found in matches {
                while found.start > start + texts[current].len() {
                    (start, current) = (start + texts[current].len() + 1, current + 1);
                }
                self.matches.push(Match {
                    start: found.start - start,
                    end: found.end - start,
                    ..*found
                });
                match self.runs.last_mut() {
                    Some((index, count)) if *index == first + current => *count += 1,
                    _ => self.runs.push((first + current, 1)),
                }
            }
        }
    }

    fn report(
        &self,
        mut callback: impl FnMut(usize, &[Match]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut rest = &self.matches[..];
        self.runs.iter().try_for_each(|&(index, count)| {
            callback(index, rest.split_off(..count).unwrap_or_default())
        })
    }
}

/// Calls `callback` with the index of each text and its matches, some at a time and in order, and
/// at least once for each task. `threads` is 0 for one per core.
pub(crate) fn find_in_parallel<'t>(
    scanner: &Scanner,
    texts: impl Iterator<Item = &'t [u8]> + Send,
    threads: usize,
    mut callback: impl FnMut(usize, &[Match]) -> ControlFlow<()> + Send,
) -> ControlFlow<()> {
    let work = |task| match task {
        Task::Group(first, texts) => Done::Group(GroupMatches::of(scanner, first, &texts)),
        Task::Window(index, text, mut window) => {
            window.scan_ahead(scanner, text, usize::MAX);
            Done::Window(index, text, window)
        }
    };
    let (mut stream, mut flow) = (None, ControlFlow::Continue(()));
    let mut report = |done| match done {
        Done::Group(found) => GroupMatches::report(&found, &mut callback),
        Done::Window(index, text, window) => {
            let stream = stream.get_or_insert_with(|| WindowStream::new(scanner));
            stream.open(window);
            while let Some(matches) = stream.step(scanner, text) {
                callback(index, matches)?;
            }
            callback(index, &[])
        }
    };
    map_in_order(tasks(scanner, texts), threads, work, |done| {
        flow = report(done);
        if flow.is_break() { Flow::Stop } else { Flow::Continue }
    });
    flow
}

/// The number of matches in `text`. `threads` is 0 for one per core.
pub(crate) fn count_in_parallel(scanner: &Scanner, text: &[u8], threads: usize) -> usize {
    let work = |mut window: Window| {
        window.count_ahead(scanner, text, usize::MAX);
        window
    };
    let (mut stream, mut count) = (None, 0);
    map_in_order(windows(scanner, text), threads, work, |window| {
        let stream = stream.get_or_insert_with(|| WindowStream::new(scanner));
        stream.open(window);
        count += std::iter::from_fn(|| stream.count_step(scanner, text)).sum::<usize>();
        Flow::Continue
    });
    count
}
