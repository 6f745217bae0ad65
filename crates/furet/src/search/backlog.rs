//! A queue for the matches that wait behind an unsettled one.
//!
//! They pile up along a homopolymer or a tandem repeat, where the same few come again and again,
//! each time a little further on. The queue notices such a period and then only counts, so its
//! memory does not grow with the length of the repeat.

use std::collections::VecDeque;

use crate::matches::Match;

/// The most items in a period, and how many are stored between two looks for one.
const LONGEST_PERIOD: usize = 1024;
const STORED_PER_LOOK: usize = 4 * LONGEST_PERIOD;

/// Something that may come again further on in a text.
pub trait Recurring: Clone + PartialEq {
    /// Where it is.
    fn position(&self) -> usize;
    /// The same, `distance` further on.
    fn advanced(&self, distance: usize) -> Self;
}

impl Recurring for Match {
    fn position(&self) -> usize {
        self.start
    }

    fn advanced(&self, distance: usize) -> Match {
        self.shifted(distance)
    }
}

/// A first-in, first-out queue of items whose positions never decrease.
#[derive(Debug)]
pub struct Backlog<T> {
    /// The items that come before any of `cycles`.
    head: VecDeque<T>,
    cycles: VecDeque<Cycle<T>>,
    length: usize,
}

/// The items that follow one period, and then those that come after.
#[derive(Debug)]
struct Cycle<T> {
    /// The items of one period, just before the first that is counted.
    period: Vec<T>,
    /// How far each period lies from the last.
    distance: usize,
    /// The numbers of the counted items that are still in the queue.
    counted: std::ops::Range<usize>,
    tail: VecDeque<T>,
}

impl<T: Recurring> Cycle<T> {
    /// The cycle that `items` end with, if they do for long enough.
    fn ending(items: &VecDeque<T>) -> Option<Cycle<T>> {
        let last = items.len() - 1;
        (1..=LONGEST_PERIOD).find_map(|size| {
            let distance = items[last].position() - items[last - size].position();
            let recurs = |at: usize| items[at - size].advanced(distance) == items[at];
            (last - 2 * LONGEST_PERIOD..=last).rev().all(recurs).then(|| {
                let period = items.range(last + 1 - size..).cloned().collect();
                Cycle { period, distance, counted: 0..0, tail: VecDeque::new() }
            })
        })
    }

    fn item(&self, number: usize) -> T {
        let size = self.period.len();
        self.period[number % size].advanced((number / size + 1) * self.distance)
    }
}

impl<T> Default for Backlog<T> {
    fn default() -> Self {
        Backlog { head: VecDeque::new(), cycles: VecDeque::new(), length: 0 }
    }
}

impl<T: Recurring> Backlog<T> {
    /// The number of items.
    pub fn len(&self) -> usize {
        self.length
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// Empties it, and keeps its room.
    pub fn clear(&mut self) {
        self.head.clear();
        self.cycles.clear();
        self.length = 0;
    }

    /// Adds an item at the back.
    pub fn push(&mut self, item: T) {
        self.length += 1;
        let stored = match self.cycles.back_mut() {
            Some(cycle) => {
                if cycle.tail.is_empty() && cycle.item(cycle.counted.end) == item {
                    cycle.counted.end += 1;
                    return;
                }
                &mut cycle.tail
            }
            None => &mut self.head,
        };
        stored.push_back(item);
        if stored.len().is_multiple_of(STORED_PER_LOOK) {
            let cycle = Cycle::ending(stored);
            self.cycles.extend(cycle);
        }
    }

    /// The item at the front.
    pub fn front(&self) -> Option<&T> {
        self.head.front()
    }

    /// Takes the item at the front, if `is_wanted` accepts it.
    pub fn pop_if(&mut self, is_wanted: impl FnOnce(&T) -> bool) -> Option<T> {
        self.front().filter(|&item| is_wanted(item))?;
        let item = self.head.pop_front();
        self.length -= 1;
        // The head is empty only if the whole queue is.
        while self.head.is_empty()
            && let Some(cycle) = self.cycles.front_mut()
        {
            match cycle.counted.next() {
                Some(number) => self.head.push_back(cycle.item(number)),
                None => self.head = self.cycles.pop_front()?.tail,
            }
        }
        item
    }

    /// Drops the items that `keep` refuses.
    pub fn retain(&mut self, mut keep: impl FnMut(&T) -> bool) {
        let mut old = std::mem::take(self);
        std::iter::from_fn(|| old.pop_if(|_| true))
            .filter(&mut keep)
            .for_each(|item| self.push(item));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_a_queue_that_stores_a_repeat_once() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut backlog, mut plain, mut at) = (Backlog::default(), VecDeque::new(), 0);
        for _ in 0..12 {
            let period =
                Vec::from_iter((0..rng.usize(1..50)).map(|_| (rng.usize(..3), rng.u32(..4))));
            for &(step, id) in period.iter().cycle().take(rng.usize(..100_000)) {
                at += step;
                backlog.push(Match::exact(at, at + 5, id));
                plain.push_back(Match::exact(at, at + 5, id));
            }
            let stored: usize = backlog.cycles.iter().map(|cycle| cycle.tail.len()).sum();
            assert!(
                backlog.head.len() + stored <= 2 * STORED_PER_LOOK * (backlog.cycles.len() + 1)
            );
            for _ in 0..rng.usize(..=2 * plain.len()) {
                assert_eq!(backlog.pop_if(|_| true), plain.pop_front());
            }
            assert_eq!((backlog.len(), backlog.pop_if(|_| false)), (plain.len(), None));
        }
    }
}
