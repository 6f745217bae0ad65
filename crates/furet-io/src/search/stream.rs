//! Inputs that can only be read in order, cut into blocks as they arrive.

use std::io::BufRead;
use std::time::Duration;

use furet::internal::{Reach, next_boundary};

use crate::error::describe;
use crate::format::block::Block;
use crate::format::sequence::Parser;
use crate::source::byte_stream::{ByteStream, Status};

/// How long a silent pipe keeps a thread from noticing that the search is over.
const PATIENCE: Duration = Duration::from_millis(20);

pub(crate) enum Cut {
    Block(Block),
    /// The last block, and the error that ended the input, if any.
    Last(Block, Result<(), String>),
    Idle,
}

pub(crate) struct Stream {
    feed: ByteStream,
    parser: Option<Parser>,
    pub reach: Reach,
    /// Its `own` holds the starts that are decided and not yet given out.
    pending: Block,
    /// How much of the pending text has been looked at for a place to cut.
    seen: usize,
    ending: Option<Result<(), String>>,
}

impl Stream {
    pub(crate) fn new(
        feed: ByteStream,
        parser: Option<Parser>,
        reach: Reach,
        mark: usize,
    ) -> Stream {
        let pending = Block { source_offset: mark, ..Block::default() };
        Stream { feed, parser, reach, pending, seen: 0, ending: None }
    }

    /// The next block, of about `size` starts. `spare` gives the buffers for another.
    pub(crate) fn cut(&mut self, size: usize, spare: impl FnOnce() -> Block) -> Cut {
        while self.ending.is_none()
            && !self.reach.is_worth_a_window(&self.pending.text, self.pending.own.clone())
        {
            let outcome = self.fill(size);
            self.decide();
            match outcome {
                Ok(Status::More) => {}
                Ok(Status::Idle)
                    if self
                        .reach
                        .is_worth_a_window(&self.pending.text, self.pending.own.clone()) => {}
                Ok(Status::Idle) => return Cut::Idle,
                Ok(Status::End) => {
                    self.pending.own.end = self.pending.text.len();
                    self.ending = Some(Ok(()));
                }
                Err(cause) => self.ending = Some(Err(cause)),
            }
        }
        let (text, own) = (&self.pending.text, self.pending.own.clone());
        let from = self.reach.context_start(text, own.start);
        if !self.reach.whole_lines && own.len() > 2 * size {
            // A record that had to be read whole is still shared among the threads.
            let end = next_boundary(text, own.start + size);
            let mut block = spare();
            block.copy_window(&self.pending, from..text.len().min(end + self.reach.context));
            (block.own, self.pending.own.start) = (own.start - from..end - from, end);
            return Cut::Block(block);
        }
        if let Some(ending) = self.ending.take() {
            self.pending.is_whole = self.pending.position + own.start == 0;
            return Cut::Last(std::mem::take(&mut self.pending), ending);
        }
        let block = std::mem::replace(&mut self.pending, spare());
        let kept = self.reach.context_start(&block.text, own.end);
        self.pending.copy_window(&block, kept..block.text.len());
        (self.pending.own, self.seen) =
            (own.end - kept..own.end - kept, self.seen.saturating_sub(kept));
        Cut::Block(block)
    }

    fn decide(&mut self) {
        let settled = self
            .parser
            .as_ref()
            .map_or(self.pending.text.len(), |parser| parser.settled(&self.pending));
        self.pending.own.end =
            self.reach.decided(&self.pending.text[..settled], self.pending.own.end, self.seen);
        self.seen = settled;
    }

    /// Moves `size` bytes from the feed to the pending block, or all that come without waiting.
    fn fill(&mut self, size: usize) -> Result<Status, String> {
        let mut left = size;
        while left > 0 {
            if self.feed.available().is_empty() {
                match self.feed.refill(if left == size { PATIENCE } else { Duration::ZERO }) {
                    Status::More => continue,
                    Status::Idle => return Ok(Status::Idle),
                    Status::End => return self.finish().map(|()| Status::End),
                }
            }
            if self.parser.is_none()
                && self.pending.text.is_empty()
                && let Some(whole) = self.feed.take_whole(left)
            {
                self.pending.text = whole;
                continue;
            }
            let bytes = &self.feed.available()[..left.min(self.feed.available().len())];
            self.pending.hold(bytes.len())?;
            if let Some(parser) = &mut self.parser {
                parser.parse(bytes, &mut self.pending)?;
            } else {
                self.pending.text.extend_from_slice(bytes);
                self.pending
                    .widths
                    .extend_from_slice(self.feed.widths().get(..bytes.len()).unwrap_or_default());
            }
            left -= bytes.len();
            self.feed.consume(bytes.len());
        }
        Ok(Status::More)
    }

    fn finish(&mut self) -> Result<(), String> {
        self.feed.take_error().map_err(|error| describe(&error))?;
        self.parser.as_mut().map_or(Ok(()), |parser| parser.finish(&mut self.pending))
    }
}
