//! The scheduler's view of a search: inputs are opened and cut into tasks, and a task is read,
//! parsed and searched by one thread, while its block is in that core's cache.
//!
//! Blocks shrink where results are dense, so that memory stays bounded.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use furet::Alphabet;
use furet::unstable::io::{FULL_WEIGHT, Job, Limits, Reach, Step};

use super::chunked::{Chunk, ChunkBuffers, Chunks, Rest};
use super::cutter::{Cutter, Ending};
use super::ranged::{Ranged, USUAL_LINE};
use super::stream::Stream;
use super::{OpenInput, Pool, Search, Work};
use crate::error::Error;
use crate::format::block::Block;
use crate::format::open::{Opened, open};
use crate::format::parser;
use crate::options::ReadOptions;
use crate::source::byte_stream::CHUNK;
use crate::source::input::Input;

/// A block is read, searched and printed within the second-level cache.
const BLOCK_SIZE: usize = 256 << 10;
/// Fresh memory costs more than filling it, so a small file takes blocks from this size up.
const SMALL_FILE_BLOCK: usize = 64 << 10;
/// A file under this size gets no second thread until its pace shows `WORTH_A_THREAD` to go.
const SMALL_FILE: usize = 16 << 20;
/// Starting a thread, giving it memory and ending it can take half as long on a virtual machine.
const WORTH_A_THREAD: Duration = Duration::from_millis(3);
/// Blocks shrink to this where they are dense in results.
const SMALLEST_BLOCK: usize = 2 << 10;
/// All the blocks in flight and their results together take about this much.
const MEMORY: usize = 24 << 20;
/// More would not fit in `MEMORY`.
const MOST_THREADS: usize = 32;

pub(super) enum Source {
    Unopened(Option<Result<Input, Error>>),
    /// With the number of tasks that it has given.
    Open(Arc<OpenInput>, Cutting, usize),
}

pub(super) enum Cutting {
    /// With the time when it was opened.
    Ranged(Ranged, Instant),
    Chunked(Chunks, Reach),
    Stream(Box<Stream>),
}

/// What is left to do for a block before it can be searched.
enum Unfinished {
    Nothing(Block),
    Read(Ranged),
    Parse(Chunk),
}

pub(super) struct Task {
    input: Arc<OpenInput>,
    number: usize,
    unfinished: Unfinished,
    ending: Option<Ending>,
}

pub(super) struct Done<Found> {
    pub input: Arc<OpenInput>,
    pub block: Block,
    pub found: Found,
    pub is_invalid_utf8: bool,
    pub ending: Option<Ending>,
}

pub(super) struct ScanJob<'a, S> {
    search: &'a S,
    options: &'a ReadOptions,
    pub limits: Limits,
    room: usize,
    block_size: AtomicUsize,
    blocks: Pool<Block>,
    chunk_buffers: Pool<ChunkBuffers>,
}

impl<'a, S: Search> ScanJob<'a, S> {
    pub(super) fn new(search: &'a S, options: &'a ReadOptions) -> Self {
        let threads = options.thread_count().min(MOST_THREADS);
        let tasks = (threads + 6).max(2 * threads).min(MOST_THREADS + 8);
        ScanJob {
            search,
            options,
            limits: Limits { threads, tasks },
            room: (MEMORY / (tasks + threads)).saturating_sub(BLOCK_SIZE).min(1 << 20),
            block_size: BLOCK_SIZE.into(),
            blocks: Pool::default(),
            chunk_buffers: Pool::default(),
        }
    }

    fn open(&self, input: Input) -> Result<Source, Error> {
        let Opened { info, stream, file } = open(input, self.options)?;
        let (reach, parsing) = self.search.prepare(&info).map_err(|kind| info.error(kind))?;
        let extent = info.bom_length..info.size.unwrap_or(0) as usize;
        let forced_size = self.options.block_size;
        let is_text = !info.is_sequences();
        // A circle is searched only once it is whole, and so is a text with nowhere to cut.
        let is_held_whole = parsing.overlap.is_some() || (reach.whole_lines && reach.crosses_lines);
        let is_large = extent.end > forced_size.unwrap_or(CHUNK).max(extent.start);
        let file = file.filter(|_| is_large && !is_held_whole);
        if file.is_some() {
            info.bytes_read.store(extent.start as u64, Relaxed);
        }
        let cutter = || Cutter::new(parser(info.format, parsing), reach, info.bom_length);
        let chunked =
            |rest| Cutting::Chunked(Chunks::new(rest, (info.format, parsing), cutter()), reach);
        let cutting = match file {
            Some(file) if is_text => {
                let slack = forced_size.map_or(USUAL_LINE, |size| USUAL_LINE.min(size / 2));
                let ranged = Ranged { file, starts: extent.clone(), extent, reach, slack };
                Cutting::Ranged(ranged, Instant::now())
            }
            Some(file) => chunked(Rest::File(file, extent)),
            None if is_text || is_held_whole => {
                Cutting::Stream(Box::new(Stream::new(stream, cutter(), is_text)))
            }
            None => chunked(Rest::Stream(Box::new(stream))),
        };
        let input = OpenInput { info, ledger: Default::default(), is_invalid_utf8: false.into() };
        Ok(Source::Open(Arc::new(input), cutting, 0))
    }

    /// The size of the next block of an input of `length` bytes.
    fn size(&self, reach: Reach, length: usize) -> usize {
        let most = (length / (SMALL_FILE / BLOCK_SIZE)).max(SMALL_FILE_BLOCK);
        let adapted = || reach.block_size(self.block_size.load(Relaxed).min(most));
        self.options.block_size.unwrap_or_else(adapted)
    }

    /// Takes note that `length` bytes gave results of this `weight`.
    fn adapt_size(&self, length: usize, weight: usize) {
        let size = self.block_size.load(Relaxed);
        if weight > self.room / 2 {
            self.block_size.store((size.min(length) / 2).max(SMALLEST_BLOCK), Relaxed);
        } else if weight < self.room / 8 && size < BLOCK_SIZE {
            self.block_size.store((2 * size).min(BLOCK_SIZE), Relaxed);
        }
    }

    pub(super) fn recycle(&self, block: Block) {
        if (SMALLEST_BLOCK..=8 * BLOCK_SIZE).contains(&block.text.capacity()) && !block.is_whole {
            self.blocks.give_back(block, self.limits.tasks);
        }
    }

    fn finish_block(&self, unfinished: Unfinished) -> (Block, Option<Ending>) {
        match unfinished {
            Unfinished::Nothing(block) => (block, None),
            Unfinished::Read(ranged) => {
                let mut block = self.blocks.take();
                match ranged.read(&mut block) {
                    Ok(()) => (block, None),
                    Err(kind) => (Block::default(), Some(Err(kind))),
                }
            }
            Unfinished::Parse(chunk) => {
                let mut buffers = self.chunk_buffers.take();
                let parsed = chunk.parse(&mut buffers, || self.blocks.take());
                self.chunk_buffers.give_back(buffers, self.limits.threads);
                parsed
            }
        }
    }
}

impl<S: Search> Job for ScanJob<'_, S> {
    type Source = Source;
    type Task = Result<Task, Error>;
    type Done = Result<Done<S::Found>, Error>;

    fn step(&self, source: &mut Source) -> Step<Self::Task> {
        let (input, cutting, count) = match source {
            Source::Open(input, cutting, count) => (input, cutting, count),
            Source::Unopened(input) => {
                match input.take().expect("opened once").and_then(|input| self.open(input)) {
                    Ok(opened) => *source = opened,
                    Err(error) => return Step::Last(Err(error)),
                }
                return self.step(source);
            }
        };
        let (unfinished, ending, is_last);
        match cutting {
            Cutting::Ranged(ranged, _) => {
                let range = ranged.split_off(self.size(ranged.reach, ranged.extent.len()));
                input.info.bytes_read.fetch_add(range.starts.len() as u64, Relaxed);
                is_last = ranged.starts.is_empty();
                (unfinished, ending) = (Unfinished::Read(range), is_last.then_some(Ok(())));
            }
            Cutting::Chunked(chunks, reach) => {
                let size = self.size(*reach, usize::MAX);
                let Some(chunk) = chunks.next(size) else { return Step::Idle };
                input.info.bytes_read.fetch_add(chunk.unread() as u64, Relaxed);
                is_last = chunk.ending.is_some();
                (unfinished, ending) = (Unfinished::Parse(chunk), None);
            }
            Cutting::Stream(stream) => {
                let size = self.size(stream.cutter.reach, usize::MAX);
                let Some(cut) = stream.cut(size, || self.blocks.take()) else { return Step::Idle };
                is_last = cut.1.is_some();
                (unfinished, ending) = (Unfinished::Nothing(cut.0), cut.1);
            }
        }
        let task = Ok(Task { input: Arc::clone(input), number: *count, unfinished, ending });
        *count += 1;
        if is_last { Step::Last(task) } else { Step::Task(task) }
    }

    fn is_worth_a_thread(&self, source: &Source) -> bool {
        let Source::Open(_, Cutting::Ranged(Ranged { extent, starts, .. }, opened), _) = source
        else {
            return true;
        };
        // The first blocks, in cold caches, say little of the pace.
        let (taken, spent) = (starts.start - extent.start, opened.elapsed());
        let to_go = spent.mul_f64(starts.len() as f64 / taken as f64);
        extent.len() >= SMALL_FILE
            || self.options.block_size.is_some()
            || (spent > WORTH_A_THREAD / 4 && to_go > WORTH_A_THREAD)
    }

    fn weight(done: &Self::Done) -> usize {
        // Records and widths may take several times their text, and an open input holds buffers.
        let bytes = done.as_ref().map_or(0, |Done { block, found, ending, .. }| match ending {
            Some(_) if block.records.is_empty() => block.text.capacity() + S::weight(found),
            _ => usize::MAX,
        });
        (bytes / (2 * BLOCK_SIZE / FULL_WEIGHT)).clamp(1, FULL_WEIGHT)
    }

    fn work(&self, task: Self::Task) -> Self::Done {
        let Task { input, number, unfinished, ending } = task?;
        let (block, own_ending) = self.finish_block(unfinished);
        // In text that is not UTF-8, patterns that are not ASCII may be spelt otherwise.
        let is_checked = input.info.alphabet == Alphabet::Text
            && !input.is_invalid_utf8.load(Relaxed)
            && self.search.searcher(&input.info).is_some_and(|own| !own.patterns().are_ascii());
        let found =
            self.search.search(Work { input: &input, block: &block, number, room: self.room });
        self.adapt_size(block.own.len(), S::weight(&found));
        let is_invalid_utf8 = is_checked && simdutf8::basic::from_utf8(block.own_text()).is_err();
        Ok(Done { input, block, found, is_invalid_utf8, ending: own_ending.or(ending) })
    }
}
