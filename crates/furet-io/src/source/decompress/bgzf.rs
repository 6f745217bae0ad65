//! BGZF: gzip members that state their own size, and so can be inflated in parallel.
//!
//! A task is a few whole blocks. It is cut short rather than wait for a live pipe.

use std::io::{self, BufRead, ErrorKind};
use std::marker::PhantomData;
use std::time::Duration;

use furet::unstable::io::{Flow, Job, Limits, Step, run};

use super::codecs::{Decoder, Progress};
use super::pump::OUTPUT_CHUNK;
use crate::source::byte_stream::{ByteStream, ChunkSender, FOREVER};

pub(super) const HEADER: usize = 18;
/// The CRC and the length.
const TRAILER: usize = 8;
const LARGEST_BLOCK: usize = 64 << 10;
const BLOCKS_PER_TASK: usize = OUTPUT_CHUNK / LARGEST_BLOCK;
const MOST_THREADS: usize = 16;

/// The size of the member that `bytes` start with, if it is a BGZF block.
pub(super) fn block_size(bytes: &[u8]) -> Option<usize> {
    match *bytes {
        [0x1F, 0x8B, 8, 4, _, _, _, _, _, _, 6, 0, b'B', b'C', 2, 0, low, high, ..] => {
            Some(usize::from(u16::from_le_bytes([low, high])) + 1)
                .filter(|&size| size >= HEADER + TRAILER)
        }
        _ => None,
    }
}

/// Whether `bytes` start with a whole block, or with enough to tell that they start with none.
fn is_decisive(bytes: &[u8]) -> bool {
    bytes.len() >= block_size(bytes).unwrap_or(HEADER)
}

/// The bytes of whole blocks; then whether the last is empty, or else the error that follows them.
type Blocks = (Vec<u8>, io::Result<bool>);

struct Inflate<'a>(PhantomData<&'a ()>);

impl<'a> Job for Inflate<'a> {
    type Source = &'a mut ByteStream;
    type Task = Blocks;
    type Done = Blocks;

    fn step(&self, stream: &mut &'a mut ByteStream) -> Step<Blocks> {
        let mut blocks = Vec::new();
        for _ in 0..BLOCKS_PER_TASK {
            let patience = if blocks.is_empty() { FOREVER } else { Duration::ZERO };
            let bytes = stream.look_ahead(patience, is_decisive);
            if !is_decisive(bytes) && !blocks.is_empty() {
                break;
            }
            let block = match block_size(bytes) {
                Some(size) if size <= bytes.len() => &bytes[..size],
                None => return Step::Last((blocks, Ok(false))),
                Some(_) => {
                    let error = stream.take_error().and(Err(ErrorKind::UnexpectedEof.into()));
                    return Step::Last((blocks, error));
                }
            };
            let (size, is_empty) = (block.len(), block.ends_with(&[0; 4]));
            blocks.extend_from_slice(block);
            stream.consume(size);
            if is_empty {
                return Step::Last((blocks, Ok(true)));
            }
        }
        Step::Task((blocks, Ok(false)))
    }

    fn work(&self, (blocks, after): Blocks) -> Blocks {
        let mut text = Vec::with_capacity(OUTPUT_CHUNK + 1);
        let outcome = inflate(&blocks, &mut text).and(after);
        (text, outcome)
    }
}

fn inflate(mut blocks: &[u8], text: &mut Vec<u8>) -> io::Result<()> {
    while !blocks.is_empty() {
        let Progress { used, is_done } = Decoder::gzip().decode(blocks, text)?;
        if text.len() > OUTPUT_CHUNK {
            return Err(io::Error::other("a BGZF block holds more than 64 KiB"));
        }
        if !is_done {
            return Err(io::Error::other("a BGZF block is longer than it says"));
        }
        blocks = &blocks[used..];
    }
    Ok(())
}

/// Inflates blocks up to an empty one, or to anything else, and says which it was. The format ends
/// with an empty block, so that a cut between blocks shows.
pub(super) fn decompress(
    stream: &mut ByteStream,
    threads: usize,
    sender: &ChunkSender,
) -> io::Result<bool> {
    let threads = threads.min(MOST_THREADS);
    let mut outcome = Ok(false);
    let limits = Limits { threads, tasks: 2 * threads };
    run(&Inflate(PhantomData), limits, std::iter::once(stream), |(text, after)| {
        outcome = sender.send(text).and(after);
        if outcome.is_ok() { Flow::Continue } else { Flow::Stop }
    });
    outcome
}
