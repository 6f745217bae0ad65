//! Inputs that one thread at a time reads and cuts, as their bytes arrive.

use std::io::BufRead;
use std::time::Duration;

use super::cutter::{Cutter, Ending};
use crate::error::ErrorKind;
use crate::format::block::Block;
use crate::source::byte_stream::{ByteStream, Status};

/// How long a silent pipe keeps a thread from noticing that the search is over.
pub(super) const PATIENCE: Duration = Duration::from_millis(20);

pub(super) struct Stream {
    bytes: ByteStream,
    pub cutter: Cutter,
    /// Whether the bytes are the text to search, with no parsing.
    is_text: bool,
    ending: Option<Ending>,
}

impl Stream {
    pub(super) fn new(bytes: ByteStream, cutter: Cutter, is_text: bool) -> Stream {
        Stream { bytes, cutter, is_text, ending: None }
    }

    /// The next block, of about `size` starts, and the input's ending if it is the last. `None` if
    /// the input is silent for now. `spare` gives the buffers for another block.
    pub(super) fn cut(
        &mut self,
        size: usize,
        spare: impl FnOnce() -> Block,
    ) -> Option<(Block, Option<Ending>)> {
        while self.ending.is_none() && !self.cutter.is_ready() {
            match self.fill(size) {
                Ok(Status::End) => {
                    let ending = self.bytes.take_error().map_err(ErrorKind::from);
                    self.ending = Some(self.cutter.end(ending));
                }
                Ok(status) => {
                    self.cutter.decide();
                    if status == Status::Idle && !self.cutter.is_ready() {
                        return None;
                    }
                }
                Err(kind) => self.ending = Some(self.cutter.end(Err(kind))),
            }
        }
        if !self.cutter.reach.whole_lines && self.cutter.pending.own.len() > 2 * size {
            // A record that had to be read whole is still shared among the threads.
            return Some((self.cutter.cut_part(size, spare()), None));
        }
        Some(match self.ending.take() {
            Some(ending) => (self.cutter.cut_last(&ending), Some(ending)),
            None => (self.cutter.cut(spare()), None),
        })
    }

    /// Gives the cutter `size` bytes, or all that come without waiting.
    fn fill(&mut self, size: usize) -> Result<Status, ErrorKind> {
        let mut left = size;
        while left > 0 {
            if self.bytes.available().is_empty() {
                match self.bytes.refill(if left == size { PATIENCE } else { Duration::ZERO }) {
                    Status::More => continue,
                    status => return Ok(status),
                }
            }
            let count = left.min(self.bytes.available().len());
            self.cutter.push(&self.bytes.available()[..count])?;
            let widths = self.bytes.widths().get(..count).filter(|_| self.is_text);
            self.cutter.pending.widths.extend_from_slice(widths.unwrap_or_default());
            self.bytes.consume(count);
            left -= count;
        }
        Ok(Status::More)
    }
}
