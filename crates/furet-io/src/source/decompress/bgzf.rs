//! BGZF: gzip members that state their own size, and so can be inflated in parallel.

use std::io::{self, BufRead, ErrorKind, Read};

use furet::internal::{self, Flow, Job, Limits, Step};

use crate::source::byte_stream::{ByteStream, ChunkSender, FOREVER};

const HEADER: usize = 18;
const LARGEST_BLOCK: usize = 64 << 10;
const BLOCKS_PER_TASK: usize = 4;
const MOST_THREADS: usize = 16;

/// The size of the member that `stream` is at, if it is a BGZF block.
pub(super) fn next_block_size(stream: &mut ByteStream) -> Option<usize> {
    match *stream.look_ahead(FOREVER, |start| start.len() >= HEADER) {
        [0x1F, 0x8B, 8, 4, _, _, _, _, _, _, 6, 0, b'B', b'C', 2, 0, low, high, ..] => {
            Some(usize::from(u16::from_le_bytes([low, high])) + 1)
                .filter(|&size| size >= HEADER + 8)
        }
        _ => None,
    }
}

/// Whole blocks, and the error that follows them, if any.
type Blocks = (Vec<u8>, io::Result<()>);

struct Inflate<'a>(std::marker::PhantomData<&'a ()>);

impl<'a> Job for Inflate<'a> {
    type Source = &'a mut ByteStream;
    type Task = Blocks;
    type Done = Blocks;

    fn step(&self, stream: &mut &'a mut ByteStream) -> Step<Blocks> {
        let mut blocks = Vec::new();
        let truncated = || Err(ErrorKind::UnexpectedEof.into());
        for _ in 0..BLOCKS_PER_TASK {
            let Some(size) = next_block_size(stream) else {
                // The format ends with an empty block, so that a cut between blocks shows.
                let outcome = if stream.available().is_empty() {
                    stream.take_error().and(truncated())
                } else {
                    Ok(())
                };
                return Step::Last((blocks, outcome));
            };
            let Some(block) = stream.look_ahead(FOREVER, |bytes| bytes.len() >= size).get(..size)
            else {
                return Step::Last((blocks, stream.take_error().and(truncated())));
            };
            let is_empty = block.ends_with(&[0; 4]);
            blocks.extend_from_slice(block);
            stream.consume(size);
            if is_empty {
                return Step::Last((blocks, Ok(())));
            }
        }
        Step::Task((blocks, Ok(())))
    }

    fn work(&self, (blocks, after): Blocks) -> Blocks {
        let most = BLOCKS_PER_TASK * LARGEST_BLOCK;
        let mut text = Vec::with_capacity(most + 1);
        if blocks.is_empty() {
            return (text, after);
        }
        let outcome = match flate2::bufread::MultiGzDecoder::new(&blocks[..])
            .take(most as u64 + 1)
            .read_to_end(&mut text)
        {
            Ok(length) if length > most => {
                Err(io::Error::other("a BGZF block holds more than 64 KiB"))
            }
            Ok(_) => after,
            Err(error) => Err(error),
        };
        (text, outcome)
    }
}

/// Inflates blocks up to an empty one, or to a member of another kind.
pub(super) fn inflate(
    stream: &mut ByteStream,
    threads: usize,
    sender: &ChunkSender,
) -> io::Result<()> {
    let threads = threads.min(MOST_THREADS);
    let mut outcome = Ok(());
    let limits = Limits { threads, tasks: 2 * threads };
    internal::run(
        &Inflate(std::marker::PhantomData),
        limits,
        std::iter::once(stream),
        |(text, after)| {
            outcome = sender.send(text).and(after);
            if outcome.is_ok() { Flow::Continue } else { Flow::Stop }
        },
    );
    outcome
}
