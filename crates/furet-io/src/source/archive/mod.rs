//! The members of tar and zip archives, as inputs.
//!
//! One thread reads an archive from start to end, and hands each member on as a stream. It keeps a
//! few chunks ahead of the search, and nothing is ever written to disk. A member that nobody reads
//! any more is passed over. Damage is an error of the member that it cuts short, and of the archive
//! if no later member can be found.

mod tar;
mod zip;

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::Duration;

use super::byte_stream::{ByteStream, CHUNK};
use super::container::TAR;
use super::input::{Input, Origin};
use crate::error::{self, Error};

/// How many members may wait for the search.
const MEMBERS_AHEAD: usize = 6;
/// An archive nested deeper than this is likely made to exhaust its reader.
const MOST_NESTED: usize = 8;

/// Gives the members of an archive in order, until it is disconnected.
type Members = Receiver<Result<Input, Error>>;

/// Archives that are being read, each a member of the one before.
#[derive(Default)]
pub(crate) struct OpenArchives(Vec<Members>);

pub(crate) enum Member {
    Next(Result<Input, Error>),
    /// None has come within the time allowed.
    NotYet,
    NoMore,
}

impl OpenArchives {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Starts to read the archive named `path`. `file`, if any, holds the same bytes as `stream`.
    pub(crate) fn open(
        &mut self,
        format: &'static str,
        path: &Path,
        stream: ByteStream,
        file: Option<Arc<File>>,
    ) -> Result<(), error::ErrorKind> {
        if self.0.len() == MOST_NESTED {
            let reason = format!("passes the limit of {MOST_NESTED} nested archives");
            return Err(error::ErrorKind::Limit(reason));
        }
        self.0.push(start_reading(format, path, stream, file)?);
        Ok(())
    }

    /// The next member of the innermost archive that has one. The member before it must have been
    /// read to its end or dropped.
    pub(crate) fn next(&mut self, patience: Duration) -> Member {
        while let Some(members) = self.0.last() {
            match members.recv_timeout(patience) {
                Ok(member) => return Member::Next(member),
                Err(RecvTimeoutError::Timeout) => return Member::NotYet,
                Err(RecvTimeoutError::Disconnected) => drop(self.0.pop()),
            }
        }
        Member::NoMore
    }
}

fn start_reading(
    format: &'static str,
    path: &Path,
    stream: ByteStream,
    file: Option<Arc<File>>,
) -> io::Result<Members> {
    let (sender, members) = sync_channel(MEMBERS_AHEAD);
    let outlet = MemberSender { archive: path.to_owned(), format, sender };
    // As with a pipe, nobody waits for this thread.
    std::thread::Builder::new().spawn(move || {
        let read = || match format {
            TAR => tar::read(stream, &outlet),
            _ => zip::read(stream, file, &outlet),
        };
        let outcome = catch_unwind(AssertUnwindSafe(read))
            .unwrap_or_else(|_| Err(io::Error::other("the thread that reads it has panicked")));
        if let Err(error) = outcome {
            let _ = outlet.fail(outlet.archive.clone(), error);
        }
    })?;
    Ok(members)
}

struct MemberSender {
    archive: PathBuf,
    format: &'static str,
    sender: SyncSender<Result<Input, Error>>,
}

impl MemberSender {
    /// `archive{member}`
    fn label(&self, name: &str) -> PathBuf {
        let mut label = self.archive.clone().into_os_string();
        label.push(format!("{{{name}}}"));
        label.into()
    }

    /// Fails once the search has ended.
    fn deliver(&self, member: Result<Input, Error>) -> io::Result<()> {
        self.sender.send(member).map_err(|_| ErrorKind::BrokenPipe.into())
    }

    fn fail(&self, path: PathBuf, cause: io::Error) -> io::Result<()> {
        let kind = match cause.kind() {
            _ if cause.raw_os_error().is_some() => error::ErrorKind::Io(cause),
            ErrorKind::OutOfMemory => error::ErrorKind::OutOfMemory(cause.to_string()),
            _ => error::ErrorKind::Archive(self.explain(&cause)),
        };
        self.deliver(Err(Error::new(path, kind)))
    }

    fn explain(&self, cause: &io::Error) -> io::Error {
        io::Error::other(match cause.kind() {
            ErrorKind::UnexpectedEof => format!("the {} archive is truncated", self.format),
            _ => format!("the {} archive cannot be read: {cause}", self.format),
        })
    }

    /// Hands on a member of `size` bytes, for as long as the search reads it. The inner result is
    /// the error that cut it short, which the search has been given too.
    fn send(&self, name: &str, size: u64, mut content: impl Read) -> io::Result<io::Result<()>> {
        let (chunks, stream) = ByteStream::channel();
        let origin = Origin::Member(name.into(), Box::new(stream));
        self.deliver(Ok(Input { path: self.label(name), origin }))?;
        let mut left = size;
        let error = loop {
            let mut chunk = Vec::with_capacity(left.min(CHUNK as u64) as usize);
            let outcome = content.by_ref().take(CHUNK as u64).read_to_end(&mut chunk);
            left = left.saturating_sub(chunk.len() as u64);
            let is_wanted = chunk.is_empty() || chunks.send(chunk).is_ok();
            match outcome {
                Ok(CHUNK) if is_wanted => {}
                Ok(count) if count == CHUNK || left == 0 => return Ok(Ok(())),
                Ok(_) => break ErrorKind::UnexpectedEof.into(),
                Err(error) => break error,
            }
        };
        chunks.fail(self.explain(&error));
        Ok(Err(error))
    }
}
