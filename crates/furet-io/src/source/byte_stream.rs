//! Bytes that arrive over time: from a file, from another thread, or through a decoder.

use std::io::{self, BufRead, ErrorKind, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::Duration;

use crate::source::transcode::Transcoder;

/// How much is read at a time; also how far GNU grep looks for a NUL before it prints a line.
pub(crate) const CHUNK: usize = 96 << 10;
pub(crate) const FOREVER: Duration = Duration::MAX;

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

enum Origin {
    /// A reader that never waits for long, and its length if known.
    Direct(Box<dyn Read + Send>, Option<u64>),
    Thread(Receiver<io::Result<Vec<u8>>>),
    Decoded(Box<Transcoder>),
    Ended,
}

pub(crate) struct ByteStream {
    origin: Origin,
    buffer: Vec<u8>,
    /// Beside `buffer`, if a decoder keeps them: see [`Block`](crate::Block).
    widths: Vec<u8>,
    consumed: usize,
    /// Kept back until what came before it has been used.
    error: Option<io::Error>,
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
        ByteStream { origin, buffer: Vec::new(), widths: Vec::new(), consumed: 0, error: None }
    }

    pub(crate) fn direct(reader: impl Read + Send + 'static, length: Option<u64>) -> ByteStream {
        ByteStream::new(Origin::Direct(Box::new(reader), length))
    }

    pub(crate) fn decoded(transcoder: Transcoder) -> ByteStream {
        ByteStream::new(Origin::Decoded(Box::new(transcoder)))
    }

    /// What `produce` sends from a thread of its own. Nobody waits for that thread, so a search
    /// can end while it is blocked on a silent pipe.
    pub(crate) fn from_thread(
        produce: impl FnOnce(&ChunkSender) -> io::Result<()> + Send + 'static,
    ) -> io::Result<ByteStream> {
        let (sender, receiver) = sync_channel(8);
        std::thread::Builder::new().spawn(move || {
            let outlet = ChunkSender(sender);
            // Where panics unwind, one must not pass for the end of the input.
            let outcome = catch_unwind(AssertUnwindSafe(|| produce(&outlet)))
                .unwrap_or_else(|_| Err(io::Error::other("the thread that reads it has panicked")));
            if let Err(error) = outcome {
                let _ = outlet.0.send(Err(error));
            }
        })?;
        Ok(ByteStream::new(Origin::Thread(receiver)))
    }

    pub(crate) fn available(&self) -> &[u8] {
        &self.buffer[self.consumed..]
    }

    /// The widths of the available bytes, or nothing if none are kept.
    pub(crate) fn widths(&self) -> &[u8] {
        self.widths.get(self.consumed..).unwrap_or_default()
    }

    /// Spares a small file a copy: all that is left, if it has been read and is at most `most` bytes.
    pub(crate) fn take_whole(&mut self, most: usize) -> Option<Vec<u8>> {
        let is_whole =
            matches!(self.origin, Origin::Ended) && self.consumed == 0 && self.widths.is_empty();
        (is_whole && self.buffer.len() <= most).then(|| std::mem::take(&mut self.buffer))
    }

    pub(crate) fn take_error(&mut self) -> io::Result<()> {
        self.error.take().map_or(Ok(()), Err)
    }

    /// Adds to what is available, waiting at most `patience`.
    pub(crate) fn refill(&mut self, patience: Duration) -> Status {
        let before = self.buffer.len() - self.consumed;
        if self.consumed > 0 {
            self.buffer.copy_within(self.consumed.., 0);
        }
        // A read goes over the old bytes, which spares zeroing its room.
        if !matches!(self.origin, Origin::Direct(..)) {
            self.buffer.truncate(before);
        }
        self.widths.drain(..self.consumed.min(self.widths.len()));
        self.consumed = 0;
        let outcome = match &mut self.origin {
            Origin::Ended => return Status::End,
            Origin::Direct(reader, left) => read_chunk(reader, left, &mut self.buffer, before),
            Origin::Decoded(transcoder) => {
                transcoder.refill(patience, &mut self.buffer, &mut self.widths)
            }
            Origin::Thread(receiver) => match receiver.recv_timeout(patience) {
                Ok(chunk) => chunk.map(|chunk| {
                    if before == 0 {
                        self.buffer = chunk
                    } else {
                        self.buffer.extend(chunk)
                    }
                    Status::More
                }),
                Err(RecvTimeoutError::Timeout) => Ok(Status::Idle),
                Err(RecvTimeoutError::Disconnected) => Ok(Status::End),
            },
        };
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

/// Reads into `buffer`, past the `before` bytes that it keeps.
fn read_chunk(
    reader: &mut dyn Read,
    left: &mut Option<u64>,
    buffer: &mut Vec<u8>,
    before: usize,
) -> io::Result<Status> {
    // Asking for a byte more than is left shows the end without another call.
    let wanted = left.map_or(CHUNK, |left| CHUNK.min(left as usize + 1));
    buffer.resize(before + wanted, 0);
    let outcome = loop {
        match reader.read(&mut buffer[before..]) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            outcome => break outcome,
        }
    };
    buffer.truncate(before + *outcome.as_ref().unwrap_or(&0));
    let count = outcome?;
    *left = left.and_then(|left| left.checked_sub(count as u64));
    Ok(if count == 0 || (count < wanted && *left == Some(0)) { Status::End } else { Status::More })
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
