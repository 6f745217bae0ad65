//! The one use of threads: sources are cut into tasks, tasks run anywhere, and their results are
//! consumed in order.
//!
//! Every thread does whichever of those is free to do, so nobody waits while there is work, and
//! several sources advance at once when the first has nothing more to give.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Scope};
use std::time::{Duration, Instant};

/// Waking a thread takes about this long, so one with nothing to do first watches for as long.
const SPIN: Duration = Duration::from_micros(40);

/// So many of the lightest results, such as those of small files, take the place of one task.
pub const FULL_WEIGHT: usize = 32;

/// Sources are listed this far ahead, so that no thread waits while another reads a directory.
const SOURCES_AHEAD: usize = 48;

/// What a source gives.
pub enum Step<Task> {
    /// A task, and more may follow.
    Task(Task),
    /// Its last task.
    Last(Task),
    /// Nothing yet, after a short wait: the run checks whether it is still wanted.
    Idle,
}

/// What the consumer wants next. Each asks for less than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flow {
    /// The next result.
    Continue,
    /// Nothing more from this source.
    SkipSource,
    /// Nothing more at all.
    Stop,
}

/// Work that can be spread over threads.
pub trait Job: Sync {
    /// Cut into tasks by one thread at a time.
    type Source: Send;
    /// Run by any thread.
    type Task;
    /// Consumed in order.
    type Done: Send;

    /// The next task of `source`.
    fn step(&self, source: &mut Self::Source) -> Step<Self::Task>;
    /// Whether what is left of `source` would repay starting a thread.
    fn is_worth_a_thread(&self, _source: &Self::Source) -> bool {
        true
    }
    /// Runs a task.
    fn work(&self, task: Self::Task) -> Self::Done;
    /// The memory that a result holds, from 1 to [`FULL_WEIGHT`], which is that of a running task.
    fn weight(_done: &Self::Done) -> usize {
        FULL_WEIGHT
    }
}

/// How much runs at once.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Threads, the caller's included.
    pub threads: usize,
    /// Tasks begun and not yet consumed; the first source may always have one more per thread.
    pub tasks: usize,
}

/// The number of cores that this process may use.
pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

struct Lane<J: Job> {
    /// `None` while a thread is stepping it, and once it has ended.
    source: Option<J::Source>,
    ended: bool,
    skipped: bool,
    /// One slot for each task begun and not yet consumed.
    results: VecDeque<Option<J::Done>>,
    consumed: usize,
}

struct State<J: Job, I, C> {
    /// Each is `None` while a thread is using it.
    sources: Option<I>,
    consumer: Option<C>,
    sources_ended: bool,
    lanes: VecDeque<Lane<J>>,
    lanes_retired: usize,
    /// The weight of the tasks begun and not yet consumed.
    in_flight: usize,
    /// The lanes whose source is free to be stepped.
    waiting: usize,
    threads: usize,
    sleepers: usize,
    stopped: bool,
}

struct Run<'j, J: Job, I, C> {
    job: &'j J,
    limits: Limits,
    state: Mutex<State<J, I, C>>,
    changed: Condvar,
    /// Counts the times that work was left for another thread.
    offers: AtomicUsize,
}

type Guard<'a, J, I, C> = MutexGuard<'a, State<J, I, C>>;

/// Runs `job` over `sources`, and hands each result to `consumer`, in order. Threads are started
/// only once there is work for them.
pub fn run<J, I, C>(job: &J, limits: Limits, sources: I, consumer: C)
where
    J: Job,
    I: Iterator<Item = J::Source> + Send,
    C: FnMut(J::Done) -> Flow + Send,
{
    let state = State {
        sources: Some(sources),
        consumer: Some(consumer),
        sources_ended: false,
        lanes: VecDeque::new(),
        lanes_retired: 0,
        in_flight: 0,
        waiting: 0,
        threads: 1,
        sleepers: 0,
        stopped: false,
    };
    let run = Run {
        job,
        limits,
        state: Mutex::new(state),
        changed: Condvar::new(),
        offers: AtomicUsize::new(0),
    };
    thread::scope(|scope| run.serve(scope));
}

/// Stops the run when a thread leaves it, be it by a panic.
struct Leaving<'a, 'j, J: Job, I, C>(&'a Run<'j, J, I, C>);

impl<J: Job, I, C> Drop for Leaving<'_, '_, J, I, C> {
    fn drop(&mut self) {
        self.0.lock().stopped = true;
        self.0.offers.fetch_add(1, Relaxed);
        self.0.changed.notify_all();
    }
}

impl<J: Job, I, C> Run<'_, J, I, C> {
    fn lock(&self) -> Guard<'_, J, I, C> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<J, I, C> Run<'_, J, I, C>
where
    J: Job,
    I: Iterator<Item = J::Source> + Send,
    C: FnMut(J::Done) -> Flow + Send,
{
    fn serve<'scope>(&'scope self, scope: &'scope Scope<'scope, '_>) {
        let _leaving = Leaving(self);
        let mut state = self.lock();
        while !state.stopped {
            state.retire();
            if state.sources_ended && state.lanes.is_empty() {
                break;
            }
            state = if state.can_consume() {
                self.consume(state)
            } else if state.can_open() {
                self.open(state, scope)
            } else if let Some(index) = state.lane_to_step(self.limits) {
                self.step_and_work(state, index, scope)
            } else {
                self.wait(state)
            };
        }
    }

    fn wait(&self, state: Guard<'_, J, I, C>) -> Guard<'_, J, I, C> {
        let (seen, start) = (self.offers.load(Relaxed), Instant::now());
        drop(state);
        while self.offers.load(Relaxed) == seen && start.elapsed() < SPIN {
            std::hint::spin_loop();
        }
        let mut state = self.lock();
        if self.offers.load(Relaxed) == seen && !state.stopped {
            state.sleepers += 1;
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.sleepers -= 1;
        }
        state
    }

    /// Releases the lock before a long piece of work, and wakes a thread if there is more to do.
    fn leave(&self, state: Guard<'_, J, I, C>) {
        let more =
            state.can_consume() || state.lane_to_step(self.limits).is_some() || state.can_open();
        if more {
            self.offers.fetch_add(1, Relaxed);
        }
        let wake = more && state.sleepers > 0;
        drop(state);
        if wake {
            self.changed.notify_one();
        }
    }

    fn leave_and_recruit<'scope>(
        &'scope self,
        mut state: Guard<'_, J, I, C>,
        scope: &'scope Scope<'scope, '_>,
    ) {
        let recruit = state.sleepers == 0 && state.threads < self.limits.threads;
        state.threads += usize::from(recruit);
        self.leave(state);
        if recruit {
            // If the system has no thread to give, the others do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, || self.serve(scope));
        }
    }

    fn open<'scope>(
        &'scope self,
        mut state: Guard<'_, J, I, C>,
        scope: &'scope Scope<'scope, '_>,
    ) -> Guard<'scope, J, I, C> {
        let mut sources = state.sources.take().expect("checked by can_open");
        self.leave(state);
        let batch: Vec<J::Source> = sources.by_ref().take(SOURCES_AHEAD).collect();
        let mut state = self.lock();
        state.sources_ended = batch.len() < SOURCES_AHEAD;
        state.sources = Some(sources);
        state.waiting += batch.len();
        let lane = |source| Lane {
            source: Some(source),
            ended: false,
            skipped: false,
            results: VecDeque::new(),
            consumed: 0,
        };
        state.lanes.extend(batch.into_iter().map(lane));
        if state.lanes.len() > 1 && state.threads < self.limits.threads {
            self.leave_and_recruit(state, scope);
            return self.lock();
        }
        state
    }

    fn step_and_work<'scope>(
        &'scope self,
        mut state: Guard<'_, J, I, C>,
        index: usize,
        scope: &'scope Scope<'scope, '_>,
    ) -> Guard<'scope, J, I, C> {
        let number = state.lanes_retired + index;
        let mut source = state.lanes[index].source.take().expect("checked by lane_to_step");
        state.in_flight += FULL_WEIGHT;
        state.waiting -= 1;
        self.leave(state);
        let step = self.job.step(&mut source);
        let source = (!matches!(step, Step::Last(_))).then_some(source);
        let is_worth_it = source.as_ref().is_some_and(|source| self.job.is_worth_a_thread(source));

        let mut state = self.lock();
        let source = source.filter(|_| !state.lane(number).skipped);
        state.waiting += usize::from(source.is_some());
        let lane = state.lane(number);
        lane.source = source;
        lane.ended = lane.source.is_none();
        let (Step::Task(task) | Step::Last(task)) = step else {
            state.in_flight -= FULL_WEIGHT;
            return state;
        };
        let slot = lane.consumed + lane.results.len();
        lane.results.push_back(None);
        if state.waiting == 0 || (state.lanes.len() == 1 && !is_worth_it) {
            self.leave(state)
        } else {
            self.leave_and_recruit(state, scope)
        }
        let done = self.job.work(task);

        let mut state = self.lock();
        state.in_flight -= FULL_WEIGHT - J::weight(&done);
        let lane = state.lane(number);
        lane.results[slot - lane.consumed] = Some(done);
        state
    }

    fn consume(&self, mut state: Guard<'_, J, I, C>) -> Guard<'_, J, I, C> {
        let mut consumer = state.consumer.take().expect("checked by can_consume");
        let done = state.lanes[0].results[0].take().expect("checked by can_consume");
        let (skipped, weight) = (state.lanes[0].skipped, J::weight(&done));
        self.leave(state);
        let flow = if skipped { Flow::Continue } else { consumer(done) };

        let mut state = self.lock();
        state.consumer = Some(consumer);
        state.in_flight -= weight;
        state.stopped |= flow == Flow::Stop;
        let lane = &mut state.lanes[0];
        lane.results.pop_front();
        lane.consumed += 1;
        if flow == Flow::SkipSource {
            lane.skipped = true;
            let was_waiting = lane.source.take().is_some();
            lane.ended |= was_waiting;
            state.waiting -= usize::from(was_waiting);
        }
        state
    }
}

impl<J: Job, I, C> State<J, I, C> {
    fn lane(&mut self, number: usize) -> &mut Lane<J> {
        &mut self.lanes[number - self.lanes_retired]
    }

    fn retire(&mut self) {
        while self.lanes.front().is_some_and(|lane| lane.ended && lane.results.is_empty()) {
            self.lanes.pop_front();
            self.lanes_retired += 1;
        }
    }

    fn can_consume(&self) -> bool {
        self.consumer.is_some()
            && self.lanes.front().is_some_and(|lane| matches!(lane.results.front(), Some(Some(_))))
    }

    fn has_room(&self, limits: Limits) -> bool {
        self.in_flight / FULL_WEIGHT < limits.tasks
    }

    fn lane_to_step(&self, limits: Limits) -> Option<usize> {
        let index = (self.waiting > 0)
            .then(|| self.lanes.iter().position(|lane| lane.source.is_some()))??;
        let is_owed = index == 0 && self.lanes[0].results.len() < limits.threads;
        (self.has_room(limits) || is_owed).then_some(index)
    }

    fn can_open(&self) -> bool {
        !self.sources_ended && self.sources.is_some() && self.waiting < SOURCES_AHEAD
    }
}
