//! The one loop that scans, selects and finishes.
//!
//! A text reaches a [`WindowStream`] as a series of windows, in order. Any thread may have scanned a
//! window ahead, as far as its room allowed; the stream scans what is left, and selects. Hits stay
//! inside these two types, so their callers see nothing but matches.

use std::ops::Range;

use super::buffers::{Borrowed, Buffers};
use super::{Cursor, Scanner};
use crate::config::Select;
use crate::matches::Match;

/// A range of starts in a piece of text, with the hits that have been found there so far.
///
/// The piece must hold the context that [`Reach`](super::Reach) asks for around those starts. It is
/// not kept here, but given again to each call.
#[derive(Debug, Default)]
pub struct Window {
    /// The starts that are still to be scanned, as offsets in the piece.
    cursor: Cursor,
    /// Where the piece starts in the whole text. Hits and matches count from the whole text's start.
    offset: usize,
    hits: Vec<Match>,
    /// The matches that were counted ahead, and not listed.
    counted: usize,
    is_last: bool,
}

impl Window {
    /// The window of `starts` in a piece that lies at `offset` of the whole text.
    #[inline]
    pub fn new(starts: Range<usize>, offset: usize) -> Window {
        Window { cursor: Cursor::new(starts), offset, ..Window::default() }
    }

    /// The only window of a text of `length` bytes. Its first matches come soon.
    #[inline]
    pub(crate) fn whole(length: usize) -> Window {
        Window { cursor: Cursor::eager(0..length), is_last: true, ..Window::default() }
    }

    /// A window with no text, whose ordered hits were found some other way.
    pub(crate) fn of_hits(hits: Vec<Match>) -> Window {
        Window { hits, ..Window::default() }
    }

    /// A window with no starts, which only ends the text.
    pub fn end() -> Window {
        Window::default().ending_if(true)
    }

    /// Says whether the text ends with this window, so that the matches held back are given too.
    pub fn ending_if(self, is_last: bool) -> Window {
        Window { is_last, ..self }
    }

    /// Scans until there are no starts left, or the hits take `room` bytes.
    pub fn scan_ahead(&mut self, scanner: &Scanner, text: &[u8], room: usize) {
        let buffers = &mut Borrowed::take().scan;
        while self.memory() < room
            && scanner.advance(text, &mut self.cursor, scanner.need(), buffers)
        {
            self.hits.extend(buffers.hits.list.iter().map(|hit| hit.shifted(self.offset)));
        }
    }

    /// Like [`Window::scan_ahead`], for a window that only [`WindowStream::count_step`] will read.
    pub fn count_ahead(&mut self, scanner: &Scanner, text: &[u8], room: usize) {
        match scanner.count(text, self.cursor.starts.clone()) {
            Some(count) => (self.counted, self.cursor) = (self.counted + count, Cursor::default()),
            None => self.scan_ahead(scanner, text, room),
        }
    }

    /// The bytes that its hits take.
    pub fn memory(&self) -> usize {
        size_of_val(&self.hits[..])
    }

    /// Whether there are no starts left to scan.
    pub fn is_scanned(&self) -> bool {
        self.cursor.starts.is_empty()
    }

    /// Takes the matches found so far, if selection keeps every hit and so needs no other window.
    pub fn take_matches(&mut self, scanner: &Scanner) -> Option<Vec<Match>> {
        (scanner.config.select == Select::All).then(|| std::mem::take(&mut self.hits))
    }

    /// Whether nothing is left of it but to end the text.
    fn is_finishing(&self) -> bool {
        self.is_last && self.hits.is_empty() && self.is_scanned()
    }

    /// The hits found so far, and the starts that are left, as offsets in the whole text.
    pub(crate) fn into_parts(self) -> (Vec<Match>, Range<usize>) {
        let left = self.cursor.starts;
        (self.hits, self.offset + left.start..self.offset + left.end)
    }
}

/// Turns the windows of one text, in order, into its matches.
pub struct WindowStream(Borrowed);

impl WindowStream {
    /// A stream at the start of a text. Every later call must be given the same scanner.
    #[inline]
    pub fn new(scanner: &Scanner) -> WindowStream {
        let mut buffers = Borrowed::take();
        buffers.selector.restart(scanner.config.select, scanner.config.has_indels());
        (buffers.window, buffers.has_hit) = (Window::default(), false);
        WindowStream(buffers)
    }

    /// Moves on to the next window. After the one that ends a text, another text starts.
    #[inline]
    pub fn open(&mut self, window: Window) {
        self.0.window = window;
    }

    /// Does a bounded amount of work on the open window, whose piece is `text`, and gives the
    /// matches that this has settled, perhaps none. `None` once the window is done.
    #[inline]
    pub fn step(&mut self, scanner: &Scanner, text: &[u8]) -> Option<&[Match]> {
        self.step_with(scanner, text, |_| {})
    }

    /// Like [`WindowStream::step`], but selection sees only the hits that `keep` accepts.
    pub fn step_where(
        &mut self,
        scanner: &Scanner,
        text: &[u8],
        mut keep: impl FnMut(&Match) -> bool,
    ) -> Option<&[Match]> {
        self.step_with(scanner, text, |hits| hits.retain(|hit| hit.is_marker() || keep(hit)))
    }

    fn step_with(
        &mut self,
        scanner: &Scanner,
        text: &[u8],
        filter: impl FnOnce(&mut Vec<Match>),
    ) -> Option<&[Match]> {
        let Buffers { scan, window, selector, has_hit } = &mut *self.0;
        if selector.has_more() && !window.is_finishing() {
            scan.hits.list.clear();
        } else if !window.hits.is_empty() {
            scan.hits.list = std::mem::take(&mut window.hits);
        } else if scanner.advance(text, &mut window.cursor, scanner.need(), scan) {
            if window.offset > 0 {
                scan.hits.list.iter_mut().for_each(|hit| *hit = hit.shifted(window.offset));
            }
        } else {
            scan.hits.list.clear();
            window.is_last.then(|| selector.finish(&mut scan.hits.list))?;
            window.is_last = selector.has_more();
            return Some(&scan.hits.list);
        }
        filter(&mut scan.hits.list);
        *has_hit = *has_hit || scan.hits.list.iter().any(Match::shows_a_match);
        selector.filter(&mut scan.hits.list);
        Some(&scan.hits.list)
    }

    /// Like [`WindowStream::step`], but gives only the number of matches, which is often found
    /// without listing them.
    pub fn count_step(&mut self, scanner: &Scanner, text: &[u8]) -> Option<usize> {
        let Buffers { scan, window, has_hit, .. } = &mut *self.0;
        let count = if window.counted > 0 {
            std::mem::take(&mut window.counted)
        } else if scanner.config.select == Select::All
            && scanner.advance(text, &mut window.cursor, scanner.need_to_count(), scan)
        {
            scan.hits.total()
        } else {
            return self.step(scanner, text).map(<[Match]>::len);
        };
        *has_hit |= count > 0;
        Some(count)
    }

    /// The matches that the last [`WindowStream::step`] gave.
    #[inline]
    pub fn matches(&self) -> &[Match] {
        &self.0.scan.hits.list
    }

    /// The hits that the last step has held back, in order. A later step may give some of them, when
    /// their window's text is gone.
    pub fn newly_held(&self) -> &[Match] {
        self.0.selector.newly_held()
    }

    /// Whether `hit`, which was held back, still is.
    pub fn is_held(&self, hit: &Match) -> bool {
        self.0.selector.is_held(hit)
    }

    /// The number of hits that are held back.
    pub fn held_count(&self) -> usize {
        self.0.selector.held_count()
    }

    /// Whether a match has been given, or is sure to be.
    pub fn has_match(&self) -> bool {
        self.0.has_hit
    }
}
