//! The ordered parallel scan of many inputs, whatever is looked for.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use furet::internal::{self, FULL_WEIGHT, Flow, Job, Limits, Reach, Step};

use crate::error::Error;
use crate::format::block::Block;
use crate::format::sequence::Parser;
use crate::search::ranged::Ranged;
use crate::search::stream::{Cut, Stream};
use crate::source::byte_stream::CHUNK;
use crate::source::input::{Format, Input, Opened, Profile, ReadOptions};

/// A block is read, searched and printed within the second-level cache.
const BLOCK_SIZE: usize = 256 << 10;
/// Fresh memory costs more than filling it, so a small file takes blocks from this size up.
const SMALL_FILE_BLOCK: usize = 64 << 10;
/// A file under this size gets no second thread until its pace shows `WORTH_A_THREAD` to go.
const SMALL_FILE: usize = 16 << 20;
/// Starting a thread, giving it memory and ending it can take half as long on a virtual machine.
const WORTH_A_THREAD: Duration = Duration::from_millis(3);
/// Blocks shrink to this where they are dense in results.
const SMALLEST_BLOCK: usize = 8 << 10;
/// All the blocks in flight and their results together take about this much.
const MEMORY: usize = 24 << 20;
/// More would not fit in `MEMORY`.
const MOST_THREADS: usize = 32;

/// What workers do with each block.
pub trait Search: Sync {
    /// What they find in one.
    type Found: Send;

    /// How this input must be cut.
    ///
    /// # Errors
    /// The reason, if it cannot be searched.
    fn reach(&self, profile: &Profile) -> Result<Reach, String>;

    /// Searches a block. What is found should take no more than `room` bytes.
    fn search(&self, profile: &Profile, block: &Block, room: usize) -> Self::Found;

    /// The bytes that `found` takes.
    fn weight(found: &Self::Found) -> usize;

    /// Whether to tell of input that is not UTF-8, in which the patterns may be spelt otherwise.
    fn needs_utf8(&self) -> bool;
}

/// What happens to each input in turn: `begin`, blocks, then `end` or `fail`. An input that
/// cannot be opened only fails.
pub trait Events: Send {
    /// An input starts.
    fn begin(&mut self, _profile: &Profile) {}
    /// The input is not UTF-8, and the search needs it to be. Comes once at most.
    fn invalid_utf8(&mut self, _profile: &Profile) {}
    /// A block's results have all been given.
    fn block_done(&mut self, _profile: &Profile, _block: &Block) -> Flow {
        Flow::Continue
    }
    /// The input was searched as far as was wanted.
    fn end(&mut self, _profile: &Profile) -> Flow {
        Flow::Continue
    }
    /// The input could not be searched to its end.
    fn fail(&mut self, error: Error) -> Flow;
}

/// Takes what workers found, in order.
pub trait Consumer<Found>: Events {
    /// Takes one block's.
    fn take(&mut self, profile: &Profile, block: &Block, found: Found) -> Flow;
}

enum Source {
    Unopened(Option<Result<Input, Error>>),
    /// With the time when it was opened.
    Ranged(Arc<Profile>, Ranged, Instant),
    Stream(Arc<Profile>, Box<Stream>),
}

struct Task {
    profile: Arc<Profile>,
    block: Block,
    unread: Option<Ranged>,
    ending: Option<Result<(), String>>,
}

struct Done<Found> {
    task: Task,
    found: Found,
    is_invalid_utf8: bool,
}

struct Scan<'a, S> {
    search: &'a S,
    options: &'a ReadOptions,
    room: usize,
    block_size: AtomicUsize,
    spare: Mutex<Vec<Block>>,
    most_spare: usize,
}

impl<S: Search> Scan<'_, S> {
    fn open(&self, input: Input) -> Result<Source, Error> {
        let Opened { profile, feed, file } = input.open(self.options)?;
        let reach = self.search.reach(&profile).map_err(|cause| profile.error(cause))?;
        let (mark, size) = (profile.mark, profile.size.unwrap_or(0) as usize);
        if let Some(file) = file.filter(|_| {
            !(reach.whole_lines && reach.crosses_lines)
                && size > self.options.block_size.unwrap_or(CHUNK).max(mark)
        }) {
            profile.read.store(mark as u64, Relaxed);
            return Ok(Source::Ranged(
                Arc::new(profile),
                Ranged { file, extent: mark..size, starts: mark..size, reach },
                Instant::now(),
            ));
        }
        if self.options.circular && profile.format != Format::Text && reach.has_anchors {
            return Err(profile.error("a circular record has no ends for ^ and $ to match"));
        }
        let wrap = self.options.circular.then(|| {
            let after = if reach.context == 0 { usize::MAX } else { reach.context };
            (if reach.looks_back { after } else { 0 }, after)
        });
        let parser = (profile.format != Format::Text)
            .then(|| Parser::new(profile.format, self.options.keep_records, wrap));
        Ok(Source::Stream(Arc::new(profile), Box::new(Stream::new(feed, parser, reach, mark))))
    }

    /// The size of the next block of an input of `length` bytes.
    fn size(&self, reach: Reach, length: usize) -> usize {
        let most = (length / (SMALL_FILE / BLOCK_SIZE)).max(SMALL_FILE_BLOCK);
        self.options
            .block_size
            .unwrap_or_else(|| reach.block_size(self.block_size.load(Relaxed).min(most)))
    }

    fn spare_block(&self) -> Block {
        self.spare.lock().unwrap_or_else(PoisonError::into_inner).pop().unwrap_or_default()
    }

    fn recycle(&self, block: Block) {
        if (SMALL_FILE_BLOCK..=8 * BLOCK_SIZE).contains(&block.text.capacity()) {
            let mut spare = self.spare.lock().unwrap_or_else(PoisonError::into_inner);
            if spare.len() < self.most_spare {
                spare.push(block);
            }
        }
    }
}

impl<S: Search> Job for Scan<'_, S> {
    type Source = Source;
    type Task = Result<Task, Error>;
    type Done = Result<Done<S::Found>, Error>;

    fn step(&self, source: &mut Source) -> Step<Self::Task> {
        let (profile, block, unread, ending) = match source {
            Source::Unopened(input) => {
                match input.take().expect("opened once").and_then(|input| self.open(input)) {
                    Ok(opened) => *source = opened,
                    Err(error) => return Step::Last(Err(error)),
                }
                return self.step(source);
            }
            Source::Ranged(profile, ranged, _) => {
                let unread = ranged.split_off(self.size(ranged.reach, ranged.extent.len()));
                profile.read.fetch_add(unread.starts.len() as u64, Relaxed);
                (
                    profile,
                    self.spare_block(),
                    Some(unread),
                    ranged.starts.is_empty().then_some(Ok(())),
                )
            }
            Source::Stream(profile, stream) => {
                match stream.cut(self.size(stream.reach, usize::MAX), || self.spare_block()) {
                    Cut::Block(block) => (profile, block, None, None),
                    Cut::Last(block, ending) => (profile, block, None, Some(ending)),
                    Cut::Idle => return Step::Idle,
                }
            }
        };
        let task = Task { profile: Arc::clone(profile), block, unread, ending };
        if task.ending.is_some() { Step::Last(Ok(task)) } else { Step::Task(Ok(task)) }
    }

    fn is_worth_a_thread(&self, source: &Source) -> bool {
        let Source::Ranged(_, Ranged { extent, starts, .. }, opened) = source else { return true };
        // The first blocks, in cold caches, say little of the pace.
        let (taken, spent) = (starts.start - extent.start, opened.elapsed());
        let to_go = spent.mul_f64(starts.len() as f64 / taken as f64);
        extent.len() >= SMALL_FILE
            || self.options.block_size.is_some()
            || (spent > WORTH_A_THREAD / 4 && to_go > WORTH_A_THREAD)
    }

    fn weight(done: &Self::Done) -> usize {
        // Records and widths may take several times their text, and an open input holds buffers.
        let bytes = done.as_ref().map_or(0, |Done { task, found, .. }| match task.ending {
            Some(_) if task.block.records.is_empty() => {
                task.block.text.capacity() + S::weight(found)
            }
            _ => usize::MAX,
        });
        (bytes / (2 * BLOCK_SIZE / FULL_WEIGHT)).clamp(1, FULL_WEIGHT)
    }

    fn work(&self, task: Self::Task) -> Self::Done {
        let mut task = task?;
        if let Some(Err(cause)) = task.unread.take().map(|unread| unread.read(&mut task.block)) {
            task.block = Block::default();
            task.ending = Some(Err(cause));
        }
        let found = self.search.search(&task.profile, &task.block, self.room);
        let size = self.block_size.load(Relaxed);
        match S::weight(&found) {
            weight if weight > self.room / 2 => {
                self.block_size.store((size / 2).max(SMALLEST_BLOCK), Relaxed)
            }
            weight if weight < self.room / 8 && size < BLOCK_SIZE => {
                self.block_size.store(2 * size, Relaxed)
            }
            _ => {}
        }
        let is_checked = self.search.needs_utf8()
            && !task.profile.is_warned.load(Relaxed)
            && task.profile.alphabet == furet::Alphabet::Text;
        let is_invalid_utf8 =
            is_checked && simdutf8::basic::from_utf8(task.block.own_text()).is_err();
        Ok(Done { task, found, is_invalid_utf8 })
    }
}

/// Runs `search` over `inputs` on all threads, and gives `consumer` the results in order.
pub fn scan<S: Search>(
    inputs: impl Iterator<Item = Result<Input, Error>> + Send,
    options: &ReadOptions,
    search: &S,
    consumer: &mut impl Consumer<S::Found>,
) {
    let threads = options.thread_count().min(MOST_THREADS);
    let limits = Limits { threads, tasks: (threads + 6).max(2 * threads).min(MOST_THREADS + 8) };
    let room = (MEMORY / (limits.tasks + threads)).saturating_sub(BLOCK_SIZE).min(1 << 20);
    let job = Scan {
        search,
        options,
        room,
        block_size: BLOCK_SIZE.into(),
        spare: Mutex::default(),
        most_spare: limits.tasks,
    };
    let mut begun = false;
    internal::run(&job, limits, inputs.map(|input| Source::Unopened(Some(input))), |done| {
        let Done { task: Task { profile, block, ending, .. }, found, is_invalid_utf8 } = match done
        {
            Ok(done) => done,
            Err(error) => return consumer.fail(error),
        };
        if !std::mem::replace(&mut begun, true) {
            consumer.begin(&profile);
        }
        if is_invalid_utf8 && !profile.is_warned.swap(true, Relaxed) {
            consumer.invalid_utf8(&profile);
        }
        let flow =
            consumer.take(&profile, &block, found).max(consumer.block_done(&profile, &block));
        job.recycle(block);
        let ended = match (flow, ending) {
            (Flow::Continue, None) | (Flow::Stop, _) => return flow,
            (Flow::Continue, Some(Err(cause))) => consumer.fail(profile.error(cause)),
            _ => consumer.end(&profile),
        };
        begun = false;
        ended.max(Flow::SkipSource)
    });
}
