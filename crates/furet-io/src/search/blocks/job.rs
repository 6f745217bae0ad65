//! The scheduler's view of a search: inputs are opened and cut into pieces, and a piece is read,
//! parsed and searched by one thread, while its block is in that core's cache.
//!
//! Blocks shrink where results are dense, so that memory stays bounded. Where files are small, as in
//! most trees, several make one task, since scheduling one costs about as much as searching it.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use furet::Alphabet;
use furet::unstable::io::{FULL_WEIGHT, Job, Limits, Reach, Step, check_utf8};

use super::chunked::ChunkBuffers;
use super::cutter::Ending;
use super::pieces::{Piece, Pieces, SMALL_FILE, Unfinished};
use super::stream::PATIENCE;
use super::{OpenInput, Pool, Search, Work};
use crate::error::Error;
use crate::format::block::Block;
use crate::format::open::{Opened, open};
use crate::options::ReadOptions;
use crate::source::archive::{Member, OpenArchives};
use crate::source::input::{Input, Origin};
use crate::source::mixed::shows_utf16_text;
use crate::warning::WarningKind;

/// A block is read, searched and printed within the second-level cache.
const BLOCK_SIZE: usize = 256 << 10;
/// Fresh memory costs more than filling it, so a small file takes blocks from this size up.
const SMALL_FILE_BLOCK: usize = 64 << 10;
/// Blocks shrink to this where they are dense in results.
const SMALLEST_BLOCK: usize = 2 << 10;
/// All the blocks in flight and their results together take about this much.
const MEMORY: usize = 24 << 20;
/// More would not fit in `MEMORY`.
const MOST_THREADS: usize = 32;
/// The most inputs that are opened one after another, by whichever thread is free.
const LARGEST_GROUP: usize = 16;

/// Consecutive inputs.
pub(super) struct Group {
    current: Option<Box<Pieces>>,
    /// The archives whose members come before the rest.
    archives: OpenArchives,
    rest: std::vec::IntoIter<Result<Input, Error>>,
}

/// A block that has been searched.
pub(super) struct Done<Found> {
    pub input: Arc<OpenInput>,
    /// Emptied if nothing more is needed of it; `length` is that of its own text.
    pub block: Block,
    pub length: usize,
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
    group_size: AtomicUsize,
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
            group_size: 1.into(),
            blocks: Pool::default(),
            chunk_buffers: Pool::default(),
        }
    }

    /// Groups `inputs`, the more the longer that small files have been coming. A stream, which may
    /// keep a thread waiting, is alone in its group.
    pub(super) fn groups(
        &self,
        inputs: impl Iterator<Item = Result<Input, Error>> + Send,
    ) -> impl Iterator<Item = Group> + Send {
        let is_stream = |input: &Result<Input, Error>| {
            input.as_ref().is_ok_and(|input| !matches!(input.origin, Origin::Path))
        };
        let mut inputs = inputs.peekable();
        std::iter::from_fn(move || {
            let mut group = vec![inputs.next()?];
            let more = if is_stream(&group[0]) { 0 } else { self.group_size.load(Relaxed) - 1 };
            group.extend(std::iter::from_fn(|| inputs.next_if(|next| !is_stream(next))).take(more));
            Some(Group {
                current: None,
                archives: OpenArchives::default(),
                rest: group.into_iter(),
            })
        })
    }

    /// Gives `None` for an archive, which joins `archives`.
    fn open(&self, input: Input, archives: &mut OpenArchives) -> Result<Option<Pieces>, Error> {
        let opened = open(input, self.options)?;
        if let Some(format) = opened.info.archive().filter(|_| self.options.archives) {
            let Opened { info, stream, file } = opened;
            archives.open(format, &info.path, stream, file).map_err(|kind| info.error(kind))?;
            return Ok(None);
        }
        let prepared = self.search.prepare(&opened.info).map_err(|kind| opened.info.error(kind))?;
        Ok(Some(Pieces::new(opened, prepared, self.options.block_size)))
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

    /// Takes note of whether an input was a small file.
    fn adapt_group_size(&self, was_small: bool) {
        let size = self.group_size.load(Relaxed);
        let wanted = if was_small { LARGEST_GROUP.min(size + 1) } else { size.div_ceil(2) };
        if wanted != size {
            self.group_size.store(wanted, Relaxed);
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

    fn search_piece(&self, piece: Piece, room: usize) -> Done<S::Found> {
        let Piece { input, number, unfinished, ending, .. } = piece;
        let (mut block, own_ending) = self.finish_block(unfinished);
        let found = self.search.search(Work { input: &input, block: &block, number, room });
        let (text, length) = (block.own_text(), block.own.len());
        self.adapt_size(length, S::weight(&found));
        // In text that is not UTF-8, patterns that are not ASCII may be spelt otherwise.
        let is_invalid_utf8 = input.info.alphabet == Alphabet::Text
            && !input.is_invalid_utf8.load(Relaxed)
            && self.search.searcher(&input.info).is_some_and(|own| !own.patterns().are_ascii())
            && !check_utf8(text).unwrap_or_else(|| simdutf8::basic::from_utf8(text).is_ok());
        let info = &input.info;
        let is_unseen_text =
            info.alphabet == Alphabet::Text && !info.looks_binary && !block.is_whole;
        if is_unseen_text && info.encoding.is_utf8() && shows_utf16_text(text) {
            info.late_warnings.push(WarningKind::PartlyUtf16);
        }
        // Freed here, a small file's memory is still in this core's cache for the next one.
        if block.is_whole && !S::needs_text(&found) {
            block = Block::default();
        }
        Done { input, block, length, found, is_invalid_utf8, ending: own_ending.or(ending) }
    }
}

impl<S: Search> Job for ScanJob<'_, S> {
    type Source = Group;
    /// Some small files, or one piece of another input.
    type Task = Vec<Result<Piece, Error>>;
    type Done = Vec<Result<Done<S::Found>, Error>>;

    fn step(&self, group: &mut Group) -> Step<Self::Task> {
        let size = |reach, length| self.size(reach, length);
        if let Some(pieces) = &mut group.current {
            let mut task = Vec::new();
            if !pieces.input.is_over.load(Relaxed) {
                let Some(piece) = pieces.next(size, &self.blocks) else { return Step::Idle };
                task.push(Ok(piece));
            }
            group.current.take_if(|_| !matches!(&task[..], [Ok(piece)] if !piece.is_last));
            return group.step_with(task);
        }
        let (mut task, mut bytes) = (Vec::with_capacity(group.rest.len()), 0);
        while bytes < SMALL_FILE_BLOCK.min(self.block_size.load(Relaxed))
            && task.len() < LARGEST_GROUP
        {
            let input = match group.archives.next(PATIENCE) {
                Member::Next(input) => Some(input),
                Member::NotYet if task.is_empty() => return Step::Idle,
                Member::NotYet => None,
                Member::NoMore => group.rest.next(),
            };
            let Some(input) = input else { break };
            let mut pieces = match input.and_then(|input| self.open(input, &mut group.archives)) {
                Ok(Some(pieces)) => pieces,
                Ok(None) => continue,
                Err(error) => {
                    task.push(Err(error));
                    continue;
                }
            };
            let whole = pieces.whole_length();
            self.adapt_group_size(whole.is_some());
            let Some(length) = whole else {
                group.current = Some(Box::new(pieces));
                return if task.is_empty() { self.step(group) } else { Step::Task(task) };
            };
            task.extend(pieces.next(size, &self.blocks).map(Ok));
            bytes += length;
        }
        group.step_with(task)
    }

    fn is_worth_a_thread(&self, group: &Group) -> bool {
        group.current.as_ref().is_none_or(|pieces| pieces.is_worth_a_thread())
    }

    fn weight(done: &Self::Done) -> usize {
        // Records and widths may take several times their text, and an open input holds buffers.
        let bytes = done.iter().flatten().map(|Done { block, found, ending, .. }| match ending {
            Some(_) if block.records.is_empty() => block.text.capacity() + S::weight(found),
            _ => 2 * BLOCK_SIZE,
        });
        (bytes.sum::<usize>() / (2 * BLOCK_SIZE / FULL_WEIGHT)).clamp(1, FULL_WEIGHT)
    }

    fn work(&self, task: Self::Task) -> Self::Done {
        let mut room = self.room;
        let search = |piece: Result<Piece, Error>| {
            let done = self.search_piece(piece?, room);
            room = room.saturating_sub(S::weight(&done.found));
            Ok(done)
        };
        task.into_iter().map(search).collect()
    }
}

impl Group {
    fn step_with<Task>(&self, task: Task) -> Step<Task> {
        let has_ended = self.current.is_none() && self.archives.is_empty() && self.rest.len() == 0;
        if has_ended { Step::Last(task) } else { Step::Task(task) }
    }
}
