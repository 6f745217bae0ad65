//! An iterator's items, worked on by several threads and consumed in order.

use std::iter::Peekable;
use std::marker::PhantomData;

use super::scheduler::{self, Flow, Job, Limits, Step};

struct Each<I, F>(F, PhantomData<fn(I)>);

impl<I, T, F> Job for Each<I, F>
where
    I: Iterator<Item: Send> + Send,
    T: Send,
    F: Fn(I::Item) -> T + Sync,
{
    type Source = Peekable<I>;
    type Task = I::Item;
    type Done = T;

    fn step(&self, items: &mut Peekable<I>) -> Step<I::Item> {
        let item = items.next().expect("the last item ends the source");
        if items.peek().is_some() { Step::Task(item) } else { Step::Last(item) }
    }

    fn work(&self, item: I::Item) -> T {
        (self.0)(item)
    }
}

/// Applies `work` to each item on any thread, and calls `callback` with the results in order.
/// `threads` is 0 for one per core.
pub(crate) fn map_in_order<I: Iterator<Item: Send> + Send, T: Send>(
    items: I,
    threads: usize,
    work: impl Fn(I::Item) -> T + Sync,
    mut callback: impl FnMut(T) -> Flow + Send,
) {
    const MOST_THREADS: usize = 64;
    let mut items = items.peekable();
    // One query is one task, and must not pay for counting the cores.
    let Some(first) = items.next() else { return };
    if items.peek().is_none() {
        callback(work(first));
        return;
    }
    let threads = if threads == 0 { scheduler::cores() } else { threads }.min(MOST_THREADS);
    let source = std::iter::once(first).chain(items).peekable();
    let limits = Limits { threads, tasks: 4 * threads };
    scheduler::run(&Each(work, PhantomData), limits, std::iter::once(source), callback);
}
