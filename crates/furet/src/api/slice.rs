//! Searching a slice on the caller's thread.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use super::Searcher;
use crate::matches::Match;
use crate::search::{Window, WindowStream};

impl Searcher {
    /// The first of the matches that [`Searcher::find_iter`] gives. The search stops soon after it.
    ///
    /// ```
    /// let searcher = furet::Searcher::builder().build(["she", "he"])?;
    /// assert_eq!(searcher.find(b"ushers").map(|found| found.range()), Some(1..4));
    /// assert_eq!(searcher.find(b"users"), None);
    /// # Ok::<(), furet::Error>(())
    /// ```
    #[inline]
    pub fn find(&self, text: &[u8]) -> Option<Match> {
        self.find_iter(text).next()
    }

    /// The matches in `text`, ordered by start, end, id and strand.
    #[inline]
    pub fn find_iter<'s, 't>(&'s self, text: &'t [u8]) -> FindIter<'s, 't> {
        let (mask, stream) = match self.mask(text) {
            Some(mask) => (mask, None),
            None => (0, Some(self.stream_over(text))),
        };
        FindIter { searcher: self, text, mask, indexes: 0..0, stream }
    }

    /// The number of matches in `text`, often without listing them.
    #[inline]
    pub fn count(&self, text: &[u8]) -> usize {
        match self.mask(text) {
            Some(0) => 0,
            Some(mask) => mask.count_ones() as usize,
            None => self.count_long(text),
        }
    }

    fn count_long(&self, text: &[u8]) -> usize {
        self.scanner().count(text, 0..text.len()).unwrap_or_else(|| {
            let mut steps = self.steps(text);
            std::iter::from_fn(|| steps.next_count()).sum()
        })
    }

    /// Whether `text` holds a match. The search stops soon after the first.
    #[inline]
    pub fn is_match(&self, text: &[u8]) -> bool {
        self.mask(text).map_or_else(|| self.scanner().is_match(text), |mask| mask != 0)
    }

    /// A search of `text` that the caller drives a step at a time, and so can abandon even where
    /// nothing matches.
    ///
    /// ```
    /// use std::time::{Duration, Instant};
    ///
    /// let (searcher, text) = (furet::Searcher::new("needle")?, "hay needle ".repeat(100_000));
    /// let deadline = Instant::now() + Duration::from_secs(60);
    /// let (mut steps, mut count) = (searcher.steps(text.as_bytes()), 0);
    /// while let Some(matches) = steps.next_matches() && Instant::now() < deadline {
    ///     count += matches.len();
    /// }
    /// assert_eq!(count, 100_000);
    /// # Ok::<(), furet::Error>(())
    /// ```
    pub fn steps<'s, 't>(&'s self, text: &'t [u8]) -> Steps<'s, 't> {
        Steps { searcher: self, text, stream: self.stream_over(text) }
    }

    /// Whether a match can depend on all of its line, as with most regular expressions. A step then
    /// takes whole lines, however long, and a stream holds the current one in memory.
    pub fn needs_whole_lines(&self) -> bool {
        self.scanner().reach.whole_lines
    }

    /// The starts of a plain literal, if the text is short.
    #[inline]
    fn mask(&self, text: &[u8]) -> Option<u128> {
        self.short()?.mask(text)
    }

    fn stream_over(&self, text: &[u8]) -> WindowStream {
        let mut stream = WindowStream::new(self.scanner());
        stream.open(Window::whole(text.len()));
        stream
    }
}

/// The iterator of [`Searcher::find_iter`].
pub struct FindIter<'s, 't> {
    searcher: &'s Searcher,
    text: &'t [u8],
    /// The starts that are left of one literal in a short text, which needs no `stream`.
    mask: u128,
    /// The matches that are left of the stream's last step.
    indexes: Range<usize>,
    stream: Option<WindowStream>,
}

/// Steps until there are matches, and gives their number, which is 0 only at the end.
fn refill(stream: &mut WindowStream, searcher: &Searcher, text: &[u8]) -> usize {
    let mut counts = std::iter::from_fn(|| stream.step(searcher.scanner(), text).map(<[_]>::len));
    counts.find(|&count| count > 0).unwrap_or(0)
}

impl Iterator for FindIter<'_, '_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        let Some(stream) = &mut self.stream else {
            let start = (self.mask != 0).then(|| self.mask.trailing_zeros() as usize)?;
            self.mask &= self.mask - 1;
            return Some(Match::exact(start, start + self.searcher.short()?.length(), 0));
        };
        if self.indexes.is_empty() {
            self.indexes = 0..refill(stream, self.searcher, self.text);
        }
        stream.matches().get(self.indexes.next()?).copied()
    }
}

impl FusedIterator for FindIter<'_, '_> {}

impl fmt::Debug for FindIter<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FindIter").field("searcher", self.searcher).finish_non_exhaustive()
    }
}

/// The search of [`Searcher::steps`]. A step reads up to about a megabyte, unless the searcher
/// [needs whole lines](Searcher::needs_whole_lines).
pub struct Steps<'s, 't> {
    searcher: &'s Searcher,
    text: &'t [u8],
    stream: WindowStream,
}

impl Steps<'_, '_> {
    /// Takes a step, and gives the matches that it has settled, perhaps none. `None` at the end.
    pub fn next_matches(&mut self) -> Option<&[Match]> {
        self.stream.step(self.searcher.scanner(), self.text)
    }

    /// Like [`Steps::next_matches`], but only counts them, which is often faster.
    pub fn next_count(&mut self) -> Option<usize> {
        self.stream.count_step(self.searcher.scanner(), self.text)
    }

    /// Whether the steps so far show that the text holds a match, even one that is not settled yet.
    pub fn has_match(&self) -> bool {
        self.stream.has_match()
    }
}

impl fmt::Debug for Steps<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Steps").field("searcher", self.searcher).finish_non_exhaustive()
    }
}
