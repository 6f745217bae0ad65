//! FASTA and FASTQ, parsed on all threads.
//!
//! The input is cut into chunks of bytes with no regard for its records, and its one [`Cutter`] is
//! passed from each chunk's thread to the next. While a thread waits for it, it guesses where in its
//! chunk a parser could start, and parses from there. When the cutter comes, only the bytes before
//! that place remain to be parsed, and they show whether the guess was right. If it was not, or if
//! the rest is malformed, the cutter's own parser reads the whole chunk. So records, errors and line
//! numbers are always those of one parser reading the input in order.
//!
//! A thread waits only for the chunk before its own, which another thread is already working on.

use std::fs::File;
use std::ops::Range;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::{Duration, Instant};

use super::cutter::{Cutter, Ending};
use super::stream::PATIENCE;
use crate::error::ErrorKind;
use crate::format::block::Block;
use crate::format::{ParseOptions, Parser, parser};
use crate::options::Format;
use crate::source::buffer::Buffer;
use crate::source::byte_stream::{ByteStream, Status};
use crate::source::plain_file::read_range;

/// What is left of an input.
pub(super) enum Rest {
    File(Arc<File>, Range<usize>),
    Stream(Box<ByteStream>),
}

/// An input being cut into chunks.
pub(super) struct Chunks {
    rest: Rest,
    format: (Format, ParseOptions),
    /// Gives the cutter once the last chunk handed out is done with it.
    turn: Receiver<Cutter>,
}

enum Bytes {
    Unread(Arc<File>, Range<usize>),
    Read(Buffer),
}

pub(super) struct Chunk {
    bytes: Bytes,
    /// How the input's bytes ended, if these are the last.
    pub ending: Option<Ending>,
    format: (Format, ParseOptions),
    turn: Receiver<Cutter>,
    next: SyncSender<Cutter>,
}

/// A thread's buffers for a chunk's bytes, and for what it parses of them before its turn.
#[derive(Default)]
pub(super) struct ChunkBuffers {
    bytes: Buffer,
    ahead: Block,
}

impl Chunks {
    pub(super) fn new(rest: Rest, format: (Format, ParseOptions), cutter: Cutter) -> Chunks {
        let (first, turn) = sync_channel(1);
        let _ = first.send(cutter);
        Chunks { rest, format, turn }
    }

    /// The next chunk, of at most `size` bytes. `None` if the input is silent for now.
    pub(super) fn next(&mut self, size: usize) -> Option<Chunk> {
        let (bytes, ending) = match &mut self.rest {
            Rest::File(file, left) => {
                let range = left.start..left.end.min(left.start + size);
                left.start = range.end;
                (Bytes::Unread(Arc::clone(file), range), (left.start == left.end).then_some(Ok(())))
            }
            Rest::Stream(stream) => {
                if stream.available().is_empty() && stream.refill(PATIENCE) == Status::Idle {
                    return None;
                }
                // Small pieces, such as the lines of a busy pipe, share a chunk.
                let is_enough = |bytes: &[u8]| bytes.len() >= size / 8;
                stream.look_ahead(Duration::ZERO, is_enough);
                let bytes = stream.take_bytes(size);
                let is_last = stream.has_ended() && stream.available().is_empty();
                (Bytes::Read(bytes), is_last.then(|| stream.take_error().map_err(ErrorKind::from)))
            }
        };
        let (next, following) = sync_channel(1);
        let turn = std::mem::replace(&mut self.turn, following);
        Some(Chunk { bytes, ending, format: self.format, turn, next })
    }
}

impl Chunk {
    /// The bytes of its file that it will read.
    pub(super) fn unread(&self) -> usize {
        if let Bytes::Unread(_, range) = &self.bytes { range.len() } else { 0 }
    }

    /// Parses the chunk. Gives the block that it completes, which may be empty, and the input's
    /// ending if that is the last. `spare` gives the buffers for another block.
    pub(super) fn parse(
        self,
        buffers: &mut ChunkBuffers,
        spare: impl FnOnce() -> Block,
    ) -> (Block, Option<Ending>) {
        let Chunk { bytes, mut ending, format, turn, next } = self;
        let bytes = match &bytes {
            Bytes::Read(bytes) => bytes,
            Bytes::Unread(file, range) => {
                buffers.bytes.clear();
                if let Err(kind) = read_range(file, range.clone(), &mut buffers.bytes) {
                    ending = Some(Err(kind));
                }
                &buffers.bytes
            }
        };
        let early = turn.try_recv().ok();
        let guess = early.is_none().then(|| Guess::parse(format, bytes, &mut buffers.ahead));
        // The cutter never comes if an earlier chunk has ended the input with an error.
        let Some(mut cutter) = early.or_else(|| wait_for(&turn)) else {
            return (Block::default(), None);
        };
        let parsed = match guess.flatten() {
            Some(guess) => guess.join(bytes, &mut cutter),
            None => cutter.push(bytes),
        };
        if let Some(ending) = parsed.err().map(Err).or(ending) {
            let ending = cutter.end(ending);
            return (cutter.cut_last(&ending), Some(ending));
        }
        cutter.decide();
        let block = if cutter.is_ready() { cutter.cut(spare()) } else { Block::default() };
        let _ = next.send(cutter);
        (block, None)
    }
}

/// The cutter mostly comes sooner than a sleeping thread would wake, so this watches for it first.
fn wait_for(turn: &Receiver<Cutter>) -> Option<Cutter> {
    const SPIN: Duration = Duration::from_micros(30);
    let start = Instant::now();
    while start.elapsed() < SPIN {
        match turn.try_recv() {
            Ok(cutter) => return Some(cutter),
            Err(_) => std::hint::spin_loop(),
        }
    }
    turn.recv().ok()
}

/// The end of a chunk, parsed from a place that was guessed.
struct Guess<'a> {
    start: usize,
    parser: Box<dyn Parser>,
    block: &'a Block,
}

impl<'a> Guess<'a> {
    fn parse(format: (Format, ParseOptions), bytes: &[u8], block: &'a mut Block) -> Option<Self> {
        let mut parser = parser(format.0, format.1);
        let start = parser.guess_start(bytes)?;
        block.clear();
        parser.parse(&bytes[start..], block).ok()?;
        Some(Guess { start, parser, block })
    }

    /// Gives `cutter` the whole chunk.
    fn join(mut self, bytes: &[u8], cutter: &mut Cutter) -> Result<(), ErrorKind> {
        cutter.push(&bytes[..self.start])?;
        let Some(lines) = cutter.parser.checkpoint() else {
            return cutter.push(&bytes[self.start..]);
        };
        self.parser.add_lines(lines);
        cutter.parser = self.parser;
        cutter.pending.append(self.block)
    }
}

#[cfg(test)]
mod tests;
