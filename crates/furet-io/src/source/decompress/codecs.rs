//! One member of each format, decoded by that format's library.

use std::io::{self, ErrorKind};

use flate2::FlushDecompress;
use liblzma::stream as lzma;
use zstd::stream::raw::{self as zstandard, DParameter, InBuffer, Operation, OutBuffer};

/// The largest windows that `gzip` and `zstd --long` may have used, as powers of two.
const DEFLATE_WINDOW_LOG: u8 = 15;
const ZSTD_WINDOW_LOG: u32 = 31;

/// What one call of a decoder did.
pub(super) struct Progress {
    /// How many bytes of the input it used.
    pub(super) used: usize,
    /// Whether the member is complete, checked and all written.
    pub(super) is_done: bool,
}

/// The state of one member, which its format may call a frame or a stream.
pub(super) enum Decoder {
    Deflate(flate2::Decompress),
    Zstd(zstandard::Decoder<'static>),
    Lzma(lzma::Stream),
    Bzip2(bzip2::Decompress),
}

impl Decoder {
    pub(super) fn gzip() -> Decoder {
        Decoder::Deflate(flate2::Decompress::new_gzip(DEFLATE_WINDOW_LOG))
    }

    pub(super) fn zlib() -> Decoder {
        Decoder::Deflate(flate2::Decompress::new(true))
    }

    /// This one goes on from one frame to the next.
    pub(super) fn zstd() -> io::Result<Decoder> {
        let mut decoder = zstandard::Decoder::new()?;
        decoder.set_parameter(DParameter::WindowLogMax(ZSTD_WINDOW_LOG))?;
        Ok(Decoder::Zstd(decoder))
    }

    pub(super) fn xz() -> io::Result<Decoder> {
        lzma::Stream::new_stream_decoder(u64::MAX, 0).map(Decoder::Lzma).map_err(lzma_error)
    }

    pub(super) fn lzma() -> io::Result<Decoder> {
        lzma::Stream::new_lzma_decoder(u64::MAX).map(Decoder::Lzma).map_err(lzma_error)
    }

    pub(super) fn bzip2() -> Decoder {
        Decoder::Bzip2(bzip2::Decompress::new(false))
    }

    /// Takes some of `input`, and appends to `output` as much as its capacity allows.
    pub(super) fn decode(&mut self, input: &[u8], output: &mut Vec<u8>) -> io::Result<Progress> {
        let (used, is_done) = match self {
            Decoder::Deflate(state) => {
                let before = state.total_in();
                let status = state.decompress_vec(input, output, FlushDecompress::None);
                let status = status.map_err(|error| {
                    io::Error::other(error.message().unwrap_or("invalid data").to_owned())
                })?;
                (state.total_in() - before, status == flate2::Status::StreamEnd)
            }
            Decoder::Zstd(state) => {
                let (mut input, filled) = (InBuffer::around(input), output.len());
                let wanted = state.run(&mut input, &mut OutBuffer::around_pos(output, filled));
                (input.pos() as u64, wanted.map_err(zstd_error)? == 0)
            }
            Decoder::Lzma(state) => {
                let before = state.total_in();
                let status =
                    state.process_vec(input, output, lzma::Action::Run).map_err(lzma_error)?;
                (state.total_in() - before, status == lzma::Status::StreamEnd)
            }
            Decoder::Bzip2(state) => {
                let before = state.total_in();
                let status = state.decompress_vec(input, output).map_err(io::Error::other)?;
                if status == bzip2::Status::MemNeeded {
                    return Err(ErrorKind::OutOfMemory.into());
                }
                (state.total_in() - before, status == bzip2::Status::StreamEnd)
            }
        };
        Ok(Progress { used: used as usize, is_done })
    }
}

fn lzma_error(error: lzma::Error) -> io::Error {
    match error {
        lzma::Error::Mem | lzma::Error::MemLimit => ErrorKind::OutOfMemory.into(),
        other => io::Error::other(other),
    }
}

/// The crate gives only the library's message.
fn zstd_error(error: io::Error) -> io::Error {
    if error.to_string().starts_with("Allocation error") {
        ErrorKind::OutOfMemory.into()
    } else {
        error
    }
}
