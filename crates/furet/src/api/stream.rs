//! Searching bytes that arrive over time, in bounded memory.
//!
//! A [`Stream`] keeps the starts that are not decided yet, with their context. Each time that more
//! bytes decide some, those become a window. Pushing and reading differ only in who fills the buffer.

use std::io::{self, ErrorKind, Read};
use std::ops::{ControlFlow, Range};
use std::{fmt, iter::FusedIterator};

use super::Searcher;
use crate::matches::Match;
use crate::search::{Window, WindowStream};

/// How much is taken in at a time.
const BLOCK_SIZE: usize = 128 << 10;

/// A search of a text that is pushed into it piece by piece: packets, chunks of a download, the
/// output of a decoder.
///
/// It gives the matches of [`Searcher::find_iter`] on the whole text, however that is cut. Each comes
/// as soon as no later byte can change it, at the latest once its line has ended, unless it may
/// cross lines or the best are selected. Offsets count from the start of the stream.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let mut stream = furet::Searcher::new("needle")?.stream();
/// let mut starts = Vec::new();
/// let mut keep = |found: furet::Match| {
///     starts.push(found.start());
///     if starts.len() < 2 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
/// };
/// for piece in ["a nee", "dle, a needl", "e, and a third needle"] {
///     if stream.push(piece.as_bytes(), &mut keep).is_break() {
///         break;
///     }
/// }
/// let _ = stream.finish(&mut keep);
/// assert_eq!(starts, [2, 12]);
/// # Ok::<(), furet::Error>(())
/// ```
pub struct Stream {
    searcher: Searcher,
    windows: WindowStream,
    /// The text is `buffer[..filled]`; the rest is room that has been zeroed before.
    buffer: Vec<u8>,
    filled: usize,
    /// Where the buffer starts in the stream.
    offset: usize,
    /// The starts before this offset of the buffer have been put in windows.
    decided: usize,
    is_stopped: bool,
}

impl Stream {
    /// Searches the next piece of the text, and calls `callback` with each match that is settled.
    ///
    /// If the callback breaks, the search is over: this call and every later one return
    /// [`ControlFlow::Break`], and report nothing more.
    pub fn push(
        &mut self,
        mut piece: &[u8],
        mut callback: impl FnMut(Match) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        while !piece.is_empty() && !self.is_stopped {
            let room = self.room(piece.len());
            let (taken, rest) = piece.split_at(room.len());
            room.copy_from_slice(taken);
            self.accept(taken.len());
            self.report(&mut callback);
            piece = rest;
        }
        self.flow()
    }

    /// Ends the text, and calls `callback` with the matches that were waiting for what came next.
    /// A stream that is dropped without this call loses them.
    pub fn finish(mut self, callback: impl FnMut(Match) -> ControlFlow<()>) -> ControlFlow<()> {
        self.accept_end();
        self.report(callback);
        self.flow()
    }

    fn flow(&self) -> ControlFlow<()> {
        if self.is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn report(&mut self, mut callback: impl FnMut(Match) -> ControlFlow<()>) {
        while !self.is_stopped
            && let Some(matches) = self.step()
        {
            self.is_stopped = matches.iter().copied().try_for_each(&mut callback).is_break();
        }
    }

    /// Drops the text that is no longer needed, and gives room for up to `wanted` more bytes.
    fn room(&mut self, wanted: usize) -> &mut [u8] {
        let reach = self.searcher.scanner().reach;
        let dropped = reach.context_start(&self.buffer[..self.filled], self.decided);
        if dropped > 0 {
            self.buffer.copy_within(dropped..self.filled, 0);
            (self.filled, self.decided) = (self.filled - dropped, self.decided - dropped);
            self.offset += dropped;
        }
        let end = self.filled + wanted.min(reach.block_size(BLOCK_SIZE));
        self.buffer.resize(self.buffer.len().max(end), 0);
        &mut self.buffer[self.filled..end]
    }

    /// Takes in `count` bytes that were written to the room, and opens a window if they decide enough.
    fn accept(&mut self, count: usize) {
        let (reach, fresh) = (self.searcher.scanner().reach, self.filled);
        self.filled += count;
        let text = &self.buffer[..self.filled];
        let starts = self.decided..reach.decided(text, self.decided, fresh);
        if reach.is_worth_a_window(text, starts.clone()) {
            self.decided = starts.end;
            self.windows.open(Window::new(starts, self.offset));
        }
    }

    fn accept_end(&mut self) {
        self.windows.open(Window::new(self.decided..self.filled, self.offset).ending_if(true));
    }

    fn step(&mut self) -> Option<&[Match]> {
        self.windows.step(self.searcher.scanner(), &self.buffer[..self.filled])
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Stream").field("searcher", &self.searcher))
            .field("pushed", &(self.offset + self.filled))
            .finish_non_exhaustive()
    }
}

impl Searcher {
    /// A [`Stream`] at the start of a text. It holds a clone of the searcher, and borrows nothing.
    pub fn stream(&self) -> Stream {
        Stream {
            searcher: self.clone(),
            windows: WindowStream::new(self.scanner()),
            buffer: Vec::new(),
            filled: 0,
            offset: 0,
            decided: 0,
            is_stopped: false,
        }
    }

    /// The matches in what `reader` gives, in bounded memory and as its lines arrive. Its bytes are
    /// searched as they are: nothing is decompressed or decoded.
    ///
    /// ```
    /// let searcher = furet::Searcher::new("ana")?;
    /// let mut starts = Vec::new();
    /// for found in searcher.find_in_reader(&b"bananas"[..]) {
    ///     starts.push(found?.start());
    /// }
    /// assert_eq!(starts, [1, 3]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn find_in_reader<R: Read>(&self, reader: R) -> FindInReader<'_, R> {
        FindInReader { searcher: self, stream: self.stream(), reader: Some(reader), indexes: 0..0 }
    }

    /// The number of matches in what `reader` gives.
    ///
    /// # Errors
    /// Those of the reader.
    pub fn count_in_reader(&self, reader: impl Read) -> io::Result<usize> {
        self.find_in_reader(reader).try_fold(0, |count, found| found.map(|_| count + 1))
    }

    /// Whether what `reader` gives holds a match. Reading stops soon after the first.
    ///
    /// # Errors
    /// Those of the reader.
    pub fn is_match_in_reader(&self, reader: impl Read) -> io::Result<bool> {
        Ok(self.find_in_reader(reader).next().transpose()?.is_some())
    }
}

/// The iterator of [`Searcher::find_in_reader`]. It ends after an error.
pub struct FindInReader<'s, R> {
    searcher: &'s Searcher,
    stream: Stream,
    /// `None` once it has ended or failed.
    reader: Option<R>,
    /// The matches that are left of the stream's last step.
    indexes: Range<usize>,
}

impl<R: Read> Iterator for FindInReader<'_, R> {
    type Item = io::Result<Match>;

    fn next(&mut self) -> Option<io::Result<Match>> {
        loop {
            if let Some(index) = self.indexes.next() {
                return Some(Ok(self.stream.windows.matches()[index]));
            }
            if let Some(matches) = self.stream.step() {
                self.indexes = 0..matches.len();
                continue;
            }
            match self.reader.as_mut()?.read(self.stream.room(usize::MAX)) {
                Ok(0) => {
                    self.reader = None;
                    self.stream.accept_end();
                }
                Ok(count) => self.stream.accept(count),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                // What is held back was waiting for text that will not come, and is never given.
                Err(error) => {
                    self.reader = None;
                    return Some(Err(error));
                }
            }
        }
    }
}

impl<R: Read> FusedIterator for FindInReader<'_, R> {}

impl<R> fmt::Debug for FindInReader<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FindInReader").field("searcher", self.searcher).finish_non_exhaustive()
    }
}
