//! The matches of a stream, in bounded memory.

use std::io::{self, ErrorKind, Read};
use std::{fmt, iter::FusedIterator};

use crate::search::scan::Cursor;
use crate::search::select::Selector;
use crate::{Match, Searcher};

const READ_SIZE: usize = 128 << 10;

/// The iterator of [`Searcher::find_in_reader`]. It ends after an error.
pub struct FindInReader<'s, R> {
    searcher: &'s Searcher,
    /// `None` once it has ended or failed.
    reader: Option<R>,
    buffer: Vec<u8>,
    filled: usize,
    /// The offset in the stream of the buffer's first byte.
    offset: usize,
    cursor: Cursor,
    selector: Selector,
    ready: Vec<Match>,
    given: usize,
}

impl<'s, R: Read> FindInReader<'s, R> {
    pub(crate) fn new(searcher: &'s Searcher, reader: R) -> Self {
        FindInReader {
            searcher,
            reader: Some(reader),
            buffer: Vec::new(),
            filled: 0,
            offset: 0,
            cursor: Cursor::new(0..0),
            selector: searcher.selector(),
            ready: Vec::new(),
            given: 0,
        }
    }

    /// Reads until some starts are decided, so that a live stream is answered as it arrives.
    fn read_window(&mut self, mut reader: R) -> io::Result<()> {
        let reach = self.searcher.reach;
        let dropped = reach.context_start(&self.buffer[..self.filled], self.cursor.starts.end);
        self.buffer.copy_within(dropped..self.filled, 0);
        (self.filled, self.offset) = (self.filled - dropped, self.offset + dropped);
        let from = self.cursor.starts.end - dropped;
        self.cursor.starts = from..from;
        loop {
            let (fresh, room) = (self.filled, self.filled + reach.block_size(READ_SIZE));
            self.buffer.resize(self.buffer.len().max(room), 0);
            match reader.read(&mut self.buffer[fresh..room]) {
                Ok(0) => {
                    self.cursor.starts.end = self.filled;
                    return Ok(());
                }
                Ok(count) => self.filled += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(error),
            }
            let text = &self.buffer[..self.filled];
            let end = reach.decided(text, from, fresh);
            if reach.is_worth_a_window(text, from..end) {
                self.cursor.starts.end = end;
                self.reader = Some(reader);
                return Ok(());
            }
        }
    }
}

impl<R: Read> Iterator for FindInReader<'_, R> {
    type Item = io::Result<Match>;

    fn next(&mut self) -> Option<io::Result<Match>> {
        while self.given == self.ready.len() {
            self.ready.clear();
            self.given = 0;
            if self.cursor.starts.is_empty() {
                let Some(reader) = self.reader.take() else {
                    self.selector.finish(&mut self.ready);
                    self.ready.first()?;
                    break;
                };
                if let Err(error) = self.read_window(reader) {
                    // What was held back was waiting for text that will not come.
                    self.selector = self.searcher.selector();
                    return Some(Err(error));
                }
            }
            self.searcher.scan_batches(&self.buffer[..self.filled], &mut self.cursor, |batch| {
                self.ready.extend(batch.iter().map(|found| found.shifted(self.offset)));
                self.ready.is_empty()
            });
            self.selector.filter(&mut self.ready);
        }
        self.given += 1;
        Some(Ok(self.ready[self.given - 1]))
    }
}

impl<R: Read> FusedIterator for FindInReader<'_, R> {}

impl<R> fmt::Debug for FindInReader<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FindInReader").field("searcher", self.searcher).finish_non_exhaustive()
    }
}
