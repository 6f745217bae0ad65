//! Bytes that arrive over time: from a file, from another thread, or through a decoder.
//!
//! A reader can look ahead without consuming, and can give up waiting. An error is held back until
//! every byte before it has been consumed, so nothing that was read is lost.

use std::io::{self, BufRead, ErrorKind, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::Duration;

use super::buffer::Buffer;
use super::transcode::Transcoder;

/// How much is read at a time; also how far GNU grep looks for a NUL before it prints a line.
pub(crate) const CHUNK: usize = 96 << 10;
pub(crate) const FOREVER: Duration = Duration::MAX;
/// A pipe that is silent for this long is judged on what it has given.
pub(crate) const SNIFF_PATIENCE: Duration = Duration::from_millis(500);

/// What a refill brought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    More,
    /// Nothing within the time allowed.
    Idle,
    /// Nothing ever again; see [`ByteStream::take_error`].
    End,
}

/// The sending side of [`ByteStream::from_thread`].
pub(crate) struct ChunkSender(SyncSender<io::Result<Vec<u8>>>);

impl ChunkSender {
    /// Fails once nobody listens.
    pub(crate) fn send(&self, chunk: Vec<u8>) -> io::Result<()> {
        self.0.send(Ok(chunk)).map_err(|_| ErrorKind::BrokenPipe.into())
    }

    /// Ends the stream with `error`.
    pub(crate) fn fail(self, error: io::Error) {
        let _ = self.0.send(Err(error));
    }

    /// Sends all that `reader` gives, as it gives it.
    pub(crate) fn copy(&self, mut reader: impl Read, buffer: &mut [u8]) -> io::Result<()> {
        loop {
            match reader.read(buffer) {
                Ok(0) => return Ok(()),
                Ok(count) => self.send(buffer[..count].to_vec())?,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }
}

/// A reader that never waits for long.
struct Direct {
    reader: Box<dyn Read + Send>,
    offset: u64,
    left: Option<u64>,
}

enum Origin {
    Direct(Direct),
    Thread(Receiver<io::Result<Vec<u8>>>),
    Decoded(Box<Transcoder>),
    Ended,
}

pub(crate) struct ByteStream {
    origin: Origin,
    buffer: Buffer,
    /// If a decoder keeps them: for each byte of `buffer`, how many of the input's it stands for.
    widths: Vec<u8>,
    consumed: usize,
    /// Kept back until what came before it has been used.
    error: Option<io::Error>,
    swaps_nul_and_newline: bool,
}

/// Counts what is read through it.
pub(crate) struct Counted<R>(pub R, pub Arc<AtomicU64>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.0.read(into).inspect(|&count| _ = self.1.fetch_add(count as u64, Relaxed))
    }
}

impl ByteStream {
    fn new(origin: Origin) -> ByteStream {
        ByteStream {
            origin,
            buffer: Buffer::default(),
            widths: Vec::new(),
            consumed: 0,
            error: None,
            swaps_nul_and_newline: false,
        }
    }

    /// What `reader` gives, which is at `offset` of its file and has `left` bytes to go, if known.
    pub(crate) fn direct(
        reader: impl Read + Send + 'static,
        offset: u64,
        left: Option<u64>,
    ) -> ByteStream {
        ByteStream::new(Origin::Direct(Direct { reader: Box::new(reader), offset, left }))
    }

    /// What `reader` gives, which may keep its thread waiting.
    pub(crate) fn from_pipe(reader: impl Read + Send + 'static) -> io::Result<ByteStream> {
        // A pipe holds its bytes from the start of a page.
        ByteStream::from_thread(|sender| {
            sender.copy(reader, Buffer::default().room_to_read(CHUNK, 0))
        })
    }

    pub(crate) fn decoded(transcoder: Transcoder) -> ByteStream {
        ByteStream::new(Origin::Decoded(Box::new(transcoder)))
    }

    /// A stream of what another thread sends, which ends when the sender is dropped.
    pub(crate) fn channel() -> (ChunkSender, ByteStream) {
        let (sender, receiver) = sync_channel(8);
        (ChunkSender(sender), ByteStream::new(Origin::Thread(receiver)))
    }

    /// What `produce` sends from a thread of its own. Nobody waits for that thread, so a search
    /// can end while it is blocked on a silent pipe.
    pub(crate) fn from_thread(
        produce: impl FnOnce(&ChunkSender) -> io::Result<()> + Send + 'static,
    ) -> io::Result<ByteStream> {
        let (sender, stream) = ByteStream::channel();
        std::thread::Builder::new().spawn(move || {
            // Where panics unwind, one must not pass for the end of the input.
            let outcome = catch_unwind(AssertUnwindSafe(|| produce(&sender)))
                .unwrap_or_else(|_| Err(io::Error::other("the thread that reads it has panicked")));
            if let Err(error) = outcome {
                sender.fail(error);
            }
        })?;
        Ok(stream)
    }

    pub(crate) fn available(&self) -> &[u8] {
        &self.buffer[self.consumed..]
    }

    /// The widths of the available bytes, or nothing if none are kept.
    pub(crate) fn widths(&self) -> &[u8] {
        self.widths.get(self.consumed..).unwrap_or_default()
    }

    /// Exchanges the two in the available bytes, and in all that follow.
    pub(crate) fn swap_nul_and_newline(&mut self) {
        self.swaps_nul_and_newline = true;
        self.swap_from(self.consumed);
    }

    fn swap_from(&mut self, start: usize) {
        if self.swaps_nul_and_newline {
            for byte in &mut self.buffer[start..] {
                *byte ^= if matches!(*byte, 0 | b'\n') { b'\n' } else { 0 };
            }
        }
    }

    /// Whether nothing will follow what is available.
    pub(crate) fn has_ended(&self) -> bool {
        matches!(self.origin, Origin::Ended)
    }

    /// Whether all of the stream is available as it stands, and no error follows.
    pub(crate) fn is_whole(&self) -> bool {
        self.has_ended() && self.error.is_none() && self.widths.is_empty()
    }

    /// Takes up to `most` of the available bytes, without a copy if that is all of them.
    pub(crate) fn take_bytes(&mut self, most: usize) -> Buffer {
        if self.consumed == 0 && self.widths.is_empty() && self.buffer.len() <= most {
            return std::mem::take(&mut self.buffer);
        }
        let bytes = self.available()[..most.min(self.available().len())].to_vec();
        self.consume(bytes.len());
        bytes.into()
    }

    pub(crate) fn take_error(&mut self) -> io::Result<()> {
        self.error.take().map_or(Ok(()), Err)
    }

    /// Adds to what is available, waiting at most `patience`.
    pub(crate) fn refill(&mut self, patience: Duration) -> Status {
        if matches!(self.origin, Origin::Ended) {
            return Status::End;
        }
        self.buffer.discard(self.consumed);
        self.widths.drain(..self.consumed.min(self.widths.len()));
        self.consumed = 0;
        let before = self.buffer.len();
        let outcome = match &mut self.origin {
            Origin::Ended => Ok(Status::End),
            Origin::Direct(direct) => direct.read_chunk(&mut self.buffer),
            Origin::Decoded(transcoder) => {
                transcoder.refill(patience, &mut self.buffer, &mut self.widths)
            }
            Origin::Thread(receiver) => match receiver.recv_timeout(patience) {
                Ok(chunk) => chunk.map(|chunk| {
                    match before {
                        0 => self.buffer = chunk.into(),
                        _ => self.buffer.extend_from_slice(&chunk),
                    }
                    Status::More
                }),
                Err(RecvTimeoutError::Timeout) => Ok(Status::Idle),
                Err(RecvTimeoutError::Disconnected) => Ok(Status::End),
            },
        };
        self.swap_from(before);
        match outcome {
            Ok(status @ (Status::More | Status::Idle)) => return status,
            Ok(Status::End) => {}
            Err(error) => self.error = Some(error),
        }
        self.origin = Origin::Ended;
        if self.buffer.len() > before { Status::More } else { Status::End }
    }

    /// Refills until `is_enough`, the end, or a silence of `patience`.
    pub(crate) fn look_ahead(
        &mut self,
        patience: Duration,
        is_enough: impl Fn(&[u8]) -> bool,
    ) -> &[u8] {
        while !is_enough(self.available()) && self.refill(patience) == Status::More {}
        self.available()
    }
}

impl Direct {
    fn read_chunk(&mut self, buffer: &mut Buffer) -> io::Result<Status> {
        // Asking for a byte more than is left shows the end without another call.
        let wanted = self.left.map_or(CHUNK, |left| CHUNK.min(left as usize + 1));
        let room = buffer.room_to_read(wanted, self.offset as usize);
        let count = loop {
            match self.reader.read(room) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => break outcome?,
            }
        };
        buffer.advance(count);
        self.offset += count as u64;
        self.left = self.left.and_then(|left| left.checked_sub(count as u64));
        let has_ended = count == 0 || (count < wanted && self.left == Some(0));
        Ok(if has_ended { Status::End } else { Status::More })
    }
}

impl BufRead for ByteStream {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.look_ahead(FOREVER, |bytes| !bytes.is_empty()).is_empty() {
            self.take_error()?;
        }
        Ok(self.available())
    }

    fn consume(&mut self, count: usize) {
        self.consumed += count;
    }
}

impl Read for ByteStream {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(into)?;
        self.consume(count);
        Ok(count)
    }
}
