//! An open input, cut into pieces that any thread can turn into blocks.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use furet::unstable::io::Reach;

use super::chunked::{Chunk, Chunks, Rest};
use super::cutter::{Cutter, Ending};
use super::ranged::{Ranged, USUAL_LINE};
use super::stream::Stream;
use super::{OpenInput, Pool};
use crate::format::block::Block;
use crate::format::open::Opened;
use crate::format::{ParseOptions, parser};
use crate::source::byte_stream::CHUNK;

/// A file under this size gets no second thread until its pace shows `WORTH_A_THREAD` to go.
pub(super) const SMALL_FILE: usize = 16 << 20;
/// Starting a thread, giving it memory and ending it can take half as long on a virtual machine.
const WORTH_A_THREAD: Duration = Duration::from_millis(3);

/// What is left of an open input.
pub(super) struct Pieces {
    pub input: Arc<OpenInput>,
    reach: Reach,
    cutting: Cutting,
    /// The number of pieces given.
    count: usize,
    /// Since when the search has been what the input waits for, and when a piece was last given.
    pace: Option<(Instant, Instant)>,
}

enum Cutting {
    /// A small text, which opening it has read.
    Whole(Block),
    Ranged(Ranged),
    Chunked(Chunks),
    Stream(Box<Stream>),
}

/// What is left to do for a block before it can be searched.
pub(super) enum Unfinished {
    Nothing(Block),
    Read(Ranged),
    Parse(Chunk),
}

pub(super) struct Piece {
    pub input: Arc<OpenInput>,
    /// How many of the input's pieces come before it.
    pub number: usize,
    pub unfinished: Unfinished,
    /// How the input ended, if that is known already.
    pub ending: Option<Ending>,
    pub is_last: bool,
}

impl Pieces {
    pub(super) fn new(
        Opened { info, mut stream, file }: Opened,
        (reach, parsing): (Reach, ParseOptions),
        forced_size: Option<usize>,
    ) -> Pieces {
        let extent = info.bom_length..info.size.unwrap_or(0) as usize;
        let is_text = !info.is_sequences();
        // A circle is searched only once it is whole, and so is a text with nowhere to cut.
        let is_held_whole = parsing.overlap.is_some() || (reach.whole_lines && reach.crosses_lines);
        let small = forced_size.unwrap_or(CHUNK);
        let file = file.filter(|_| extent.end > small.max(extent.start) && !is_held_whole);
        if file.is_some() {
            info.bytes_read.store(extent.start as u64, Relaxed);
        }
        let cutter = || Cutter::new(parser(info.format, parsing), reach, info.bom_length);
        let chunked = |rest| Cutting::Chunked(Chunks::new(rest, (info.format, parsing), cutter()));
        let cutting = match file {
            Some(file) if is_text => {
                let slack = forced_size.map_or(USUAL_LINE, |size| USUAL_LINE.min(size / 2));
                Cutting::Ranged(Ranged { file, starts: extent.clone(), extent, reach, slack })
            }
            Some(file) => chunked(Rest::File(file, extent)),
            None if is_text && stream.is_whole() && stream.available().len() <= small => {
                let (text, source_offset) = (stream.take_bytes(small), info.bom_length);
                let own = 0..text.len();
                Cutting::Whole(Block {
                    text,
                    own,
                    source_offset,
                    is_whole: true,
                    ..Block::default()
                })
            }
            None if is_text || is_held_whole => {
                Cutting::Stream(Box::new(Stream::new(stream, cutter(), is_text)))
            }
            None => chunked(Rest::Stream(Box::new(stream))),
        };
        let is_paced = forced_size.is_none() && !matches!(cutting, Cutting::Whole(_));
        let pace = is_paced.then(Instant::now).map(|now| (now, now));
        Pieces { input: Arc::new(OpenInput::new(info)), reach, cutting, count: 0, pace }
    }

    /// The next piece; `None` if the input is silent for now. `size` gives the size of a block for
    /// a search of some reach in an input of some length.
    pub(super) fn next(
        &mut self,
        size: impl Fn(Reach, usize) -> usize,
        blocks: &Pool<Block>,
    ) -> Option<Piece> {
        let asked = self.pace.filter(|_| self.has_own_thread()).map(|_| Instant::now());
        let bytes_read = &self.input.info.bytes_read;
        let (unfinished, ending) = match &mut self.cutting {
            Cutting::Whole(block) => (Unfinished::Nothing(std::mem::take(block)), Some(Ok(()))),
            Cutting::Ranged(ranged) => {
                let range = ranged.split_off(size(self.reach, ranged.extent.len()));
                bytes_read.fetch_add(range.starts.len() as u64, Relaxed);
                (Unfinished::Read(range), ranged.starts.is_empty().then_some(Ok(())))
            }
            Cutting::Chunked(chunks) => {
                let chunk = chunks.next(size(self.reach, usize::MAX))?;
                bytes_read.fetch_add(chunk.unread() as u64, Relaxed);
                (Unfinished::Parse(chunk), None)
            }
            Cutting::Stream(stream) => {
                let (block, ending) = stream.cut(size(self.reach, usize::MAX), || blocks.take())?;
                (Unfinished::Nothing(block), ending)
            }
        };
        if let Some((asked, (since, last))) = asked.zip(self.pace) {
            let now = Instant::now();
            self.pace = Some((if now - asked > asked - last { now } else { since }, now));
        }
        let is_last = match &unfinished {
            Unfinished::Parse(chunk) => chunk.ending.is_some(),
            _ => ending.is_some(),
        };
        let (input, number) = (Arc::clone(&self.input), self.count);
        self.count += 1;
        Some(Piece { input, number, unfinished, ending, is_last })
    }

    /// The length of the input, if it is a small text that has been read whole.
    pub(super) fn whole_length(&self) -> Option<usize> {
        if let Cutting::Whole(block) = &self.cutting { Some(block.text.len()) } else { None }
    }

    /// Whether another thread makes the text, which needs no more work before it is cut.
    fn has_own_thread(&self) -> bool {
        let info = &self.input.info;
        (info.compression.is_some() || info.size.is_none()) && info.encoding.is_utf8()
    }

    /// Whether what is left would repay starting another thread.
    pub(super) fn is_worth_a_thread(&self) -> bool {
        let Some((since, last)) = self.pace else { return true };
        match &self.cutting {
            Cutting::Ranged(Ranged { extent, starts, .. }) if extent.len() < SMALL_FILE => {
                // The first blocks, in cold caches, say little of the pace.
                let (taken, spent) = (starts.start - extent.start, since.elapsed());
                let to_go = spent.mul_f64(starts.len() as f64 / taken.max(1) as f64);
                spent > WORTH_A_THREAD / 4 && to_go > WORTH_A_THREAD
            }
            // While the search keeps up, one more thread would only slow the decompressor.
            _ if self.has_own_thread() => last - since > WORTH_A_THREAD,
            _ => true,
        }
    }
}
