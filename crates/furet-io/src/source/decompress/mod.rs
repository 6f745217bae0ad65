//! Compression, recognised by content and undone on a thread of its own.
//!
//! That thread sets the pace of a search, so it does little but decode. Every member is read and
//! checked, and whatever was decoded before an error reaches the search before the error does.

mod bgzf;
mod codecs;
mod detect;
mod pump;
#[cfg(test)]
mod tests;

use std::io::{self, ErrorKind};

use self::codecs::Decoder;
use self::pump::Pump;
use crate::source::byte_stream::ByteStream;
use crate::warning::{LateWarnings, WarningKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compression {
    Gzip,
    Zlib,
    Zstd,
    Xz,
    Lzma,
    Bzip2,
}

/// What is wrong around members that are sound in themselves.
#[derive(Debug, thiserror::Error)]
enum Framing {
    #[error("has trailing data after its end")]
    Trailing,
    #[error("is damaged: it has a run of zeros where data should be")]
    Zeros,
}

impl Compression {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Compression::Gzip => "gzip",
            Compression::Zlib => "zlib",
            Compression::Zstd => "zstd",
            Compression::Xz => "xz",
            Compression::Lzma => "lzma",
            Compression::Bzip2 => "bzip2",
        }
    }

    pub(crate) fn undo(
        self,
        stream: ByteStream,
        threads: usize,
        warnings: LateWarnings,
    ) -> io::Result<ByteStream> {
        ByteStream::from_thread(move |sender| {
            Pump::run(stream, sender, |pump| self.decode_members(pump, threads, &warnings))
                .map_err(|error| self.explain(error))
        })
    }

    fn decode_members(
        self,
        pump: &mut Pump,
        threads: usize,
        warnings: &LateWarnings,
    ) -> io::Result<()> {
        let (mut reusable, mut lacks_closing_block) = (None, false);
        loop {
            // Tapes and some archivers pad the end with zeros, and xz allows them between members.
            let zeros = pump.skip_zeros()?;
            // No gzip member is shorter than a BGZF header, so this waits for no more than is due.
            let start = pump.peek(if self == Compression::Gzip { bgzf::HEADER } else { 1 })?;
            let is_padding = start.is_empty() || (self == Compression::Xz && zeros % 4 == 0);
            if zeros > 0 && (lacks_closing_block || !is_padding) {
                return Err(io::Error::other(Framing::Zeros));
            } else if start.is_empty() {
                break;
            } else if !self.may_start(start) {
                return Err(io::Error::other(Framing::Trailing));
            } else if bgzf::block_size(start).is_some() {
                pump.flush()?;
                lacks_closing_block = !bgzf::decompress(&mut pump.input, threads, pump.sender)?;
            } else {
                let mut decoder = reusable.take().map_or_else(|| self.decoder(), Ok)?;
                pump.member(&mut decoder)?;
                reusable = Some(decoder).filter(|_| self == Compression::Zstd);
                lacks_closing_block = false;
            }
        }
        if lacks_closing_block {
            warnings.push(WarningKind::UnclosedBgzf);
        }
        Ok(())
    }

    fn decoder(self) -> io::Result<Decoder> {
        match self {
            Compression::Gzip => Ok(Decoder::gzip()),
            Compression::Zlib => Ok(Decoder::zlib()),
            Compression::Zstd => Decoder::zstd(),
            Compression::Xz => Decoder::xz(),
            Compression::Lzma => Decoder::lzma(),
            Compression::Bzip2 => Ok(Decoder::bzip2()),
        }
    }

    fn explain(self, error: io::Error) -> io::Error {
        let name = self.name();
        match error.kind() {
            _ if error.raw_os_error().is_some() => error,
            ErrorKind::OutOfMemory => {
                let reason = format!("out of memory: the {name} stream's window does not fit");
                io::Error::new(ErrorKind::OutOfMemory, reason)
            }
            ErrorKind::UnexpectedEof => io::Error::other(format!("the {name} stream is truncated")),
            _ if error.get_ref().is_some_and(|cause| cause.is::<Framing>()) => {
                io::Error::other(format!("the {name} stream {error}"))
            }
            _ => io::Error::other(format!("the {name} stream is corrupt: {error}")),
        }
    }
}
