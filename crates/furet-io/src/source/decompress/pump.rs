//! The loop that drives a decoder.
//!
//! A decoder writes straight into the chunk that is sent, so its thread copies nothing. A chunk is
//! sent when it is full, and whenever the input would keep the thread waiting: what a live pipe has
//! delivered is searched at once.

use std::io::{self, BufRead, ErrorKind};
use std::time::Duration;

use super::codecs::{Decoder, Progress};
use crate::source::byte_stream::{ByteStream, ChunkSender, FOREVER};

/// Large enough to make waking the searching thread cheap, and small enough to stay in cache.
pub(super) const OUTPUT_CHUNK: usize = 256 << 10;

pub(super) struct Pump<'a> {
    pub(super) input: ByteStream,
    pub(super) sender: &'a ChunkSender,
    chunk: Vec<u8>,
}

impl Pump<'_> {
    /// Runs `decode`, and sends what it has decoded even if it then fails.
    pub(super) fn run(
        input: ByteStream,
        sender: &ChunkSender,
        decode: impl FnOnce(&mut Pump) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut pump = Pump { input, sender, chunk: Vec::new() };
        let outcome = decode(&mut pump);
        pump.flush().and(outcome)
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        if self.chunk.is_empty() {
            Ok(())
        } else {
            self.sender.send(std::mem::take(&mut self.chunk))
        }
    }

    /// The available input: at least `wanted` bytes, unless it ends before.
    pub(super) fn peek(&mut self, wanted: usize) -> io::Result<&[u8]> {
        if self.input.look_ahead(Duration::ZERO, |bytes| bytes.len() >= wanted).len() < wanted {
            self.flush()?;
            self.input.look_ahead(FOREVER, |bytes| bytes.len() >= wanted);
        }
        self.input.fill_buf()
    }

    /// Consumes a run of zeros, and gives its length.
    pub(super) fn skip_zeros(&mut self) -> io::Result<usize> {
        let mut skipped = 0;
        while let zeros @ 1.. = self.peek(1)?.iter().take_while(|&&byte| byte == 0).count() {
            self.input.consume(zeros);
            skipped += zeros;
        }
        Ok(skipped)
    }

    /// Decodes one member.
    pub(super) fn member(&mut self, decoder: &mut Decoder) -> io::Result<()> {
        loop {
            if self.chunk.capacity() == 0 {
                self.chunk.reserve_exact(OUTPUT_CHUNK);
            }
            let Progress { used, is_done } =
                decoder.decode(self.input.available(), &mut self.chunk)?;
            self.input.consume(used);
            // A decoder that has filled the chunk may have more to write without more input.
            let is_full = self.chunk.len() == self.chunk.capacity();
            if is_full {
                self.flush()?;
            }
            if is_done {
                return Ok(());
            }
            if !is_full && self.peek(1)?.is_empty() {
                return Err(ErrorKind::UnexpectedEof.into());
            }
        }
    }
}
