//! Selection: which hits become matches.
//!
//! It can depend on text arbitrarily far back, so it reads the ordered hits of the whole text and
//! carries its state from one window to the next. Matches come out in order, and no marker does.

use foldhash::{HashMap, HashSet};

use super::Backlog;
use crate::config::Select;
use crate::matches::Kind;
use crate::{Match, Strand};

/// Hits that have waited are given about so many at a time.
const BATCH: usize = 16 << 10;

/// Chooses among hits whose offsets count from the start of the stream.
#[derive(Debug, Default)]
pub(super) struct Selector {
    select: Option<Select>,
    /// Whether the stream tells of long runs, whose edges must be paired.
    has_runs: bool,
    /// Per strand, the end of the last hit kept.
    covered: [usize; 2],
    /// The same for each pattern, as long as that end is ahead.
    covered_by: HashMap<(u32, Strand), usize>,
    /// The hits from the first unsettled one on, and those of them that have turned out to be no
    /// matches.
    waiting: Backlog<Match>,
    cancelled: HashSet<Match>,
    /// The best hits so far, among some that are no longer the best.
    best: Vec<Match>,
    /// The hits that the last call added to `waiting` or to `best`.
    newly_held: Vec<Match>,
    /// The patterns whose current run on the plus strand rose.
    risen: HashSet<u32>,
    /// The minus strand's runs come end first: by pattern, the hit that waits for its run's start.
    unsettled: HashMap<u32, Match>,
    /// By pattern, the least cost so far.
    least: HashMap<u32, u32>,
    /// How many hits were held when those that are no longer the best were last dropped.
    pruned: usize,
}

impl Selector {
    pub(super) fn restart(&mut self, select: Select, has_indels: bool) {
        self.has_runs =
            has_indels && matches!(select, Select::Places | Select::Leftmost | Select::Each);
        (self.select, self.covered, self.pruned) = (Some(select), [0; 2], 0);
        self.waiting.clear();
        self.cancelled.clear();
        self.best.clear();
        self.risen.clear();
        self.unsettled.clear();
        self.least.clear();
        self.covered_by.clear();
    }

    /// Replaces the next hits by the matches that are settled. All the hits of one
    /// start must come in one call.
    #[inline]
    pub(super) fn filter(&mut self, hits: &mut Vec<Match>) {
        self.newly_held.clear();
        if self.has_runs {
            self.pair_runs(hits);
        }
        match self.select {
            Some(Select::Leftmost) => self.keep_leftmost(hits),
            Some(Select::Each) => self.keep_each(hits),
            Some(Select::Best) => self.keep_best(hits),
            _ => {}
        }
    }

    /// Whether settled hits are still waiting, which [`Selector::filter`] gives without new ones.
    pub(super) fn has_more(&self) -> bool {
        self.waiting.front().is_some_and(|hit| hit.start < self.first_unsettled())
    }

    /// The number of hits that are held back.
    pub(super) fn held_count(&self) -> usize {
        self.waiting.len() + self.best.len()
    }

    /// The hits that the last call has held back, in order.
    pub(super) fn newly_held(&self) -> &[Match] {
        &self.newly_held[self.newly_held.partition_point(|hit| !self.is_held(hit))..]
    }

    /// Whether `hit`, which was held back, still is.
    pub(super) fn is_held(&self, hit: &Match) -> bool {
        self.waiting.front().is_some_and(|first| first <= hit)
            || self.best.binary_search(hit).is_ok()
    }

    /// At the end of a text, puts its last matches in `hits`, which is empty. Once there are no
    /// [more](Selector::has_more), it starts afresh.
    pub(super) fn finish(&mut self, hits: &mut Vec<Match>) {
        self.unsettled.clear();
        self.filter(hits);
        if self.waiting.is_empty() {
            self.release_best(hits);
            self.risen.clear();
            self.covered = [0; 2];
            self.covered_by.clear();
        }
    }

    fn first_unsettled(&self) -> usize {
        self.unsettled.values().map(Match::start).min().unwrap_or(usize::MAX)
    }

    fn pair_runs(&mut self, hits: &mut Vec<Match>) {
        if self.waiting.is_empty() && hits.iter().all(|hit| hit.kind() == Kind::Match) {
            return;
        }
        for hit in hits.drain(..) {
            let plain = hit.with(hit.cost(), Kind::Match);
            match (hit.kind(), hit.strand()) {
                (Kind::RunRose, Strand::Plus) => _ = self.risen.insert(hit.id),
                (Kind::RunFell, Strand::Plus) => _ = self.risen.remove(&hit.id),
                (Kind::RunEnd, Strand::Plus) if self.risen.contains(&hit.id) => {}
                (Kind::RunEnd, Strand::Minus) => {
                    self.unsettled.insert(hit.id, plain);
                    self.newly_held.push(plain);
                }
                (kind @ (Kind::RunRose | Kind::RunFell), Strand::Minus) => {
                    let end = self.unsettled.remove(&hit.id);
                    self.cancelled.extend(end.filter(|_| kind == Kind::RunRose));
                }
                _ => self.newly_held.push(plain),
            }
        }
        self.newly_held.iter().for_each(|&hit| self.waiting.push(hit));
        let mut end = self.first_unsettled();
        while let Some(hit) = self.waiting.pop_if(|hit| hit.start < end) {
            hits.extend((self.cancelled.is_empty() || !self.cancelled.remove(&hit)).then_some(hit));
            if hits.len() >= BATCH {
                end = hit.start + 1;
            }
        }
    }

    fn keep_best(&mut self, hits: &mut Vec<Match>) {
        // Those that are settled go after the newcomers, which are removed at the end.
        let (count, first) = (hits.len(), hits.first().map(Match::start));
        for index in 0..count {
            let hit = hits[index];
            if hit.kind() == Kind::SequenceEnd {
                self.release_best(hits);
                continue;
            }
            let least = self.least.entry(hit.id).or_insert(hit.cost());
            if hit.cost() <= *least {
                *least = hit.cost();
                self.best.push(hit);
            }
        }
        hits.drain(..count);
        if self.best.len() > 2 * self.pruned {
            self.best.retain(|hit| hit.cost() == self.least[&hit.id]);
            self.pruned = self.best.len();
        }
        let earlier = |hit: &Match| first.is_none_or(|first| hit.start < first);
        self.newly_held.extend_from_slice(&self.best[self.best.partition_point(earlier)..]);
    }

    fn release_best(&mut self, hits: &mut Vec<Match>) {
        hits.extend(self.best.drain(..).filter(|hit| hit.cost() == self.least[&hit.id]));
        self.least.clear();
        self.pruned = 0;
    }

    fn keep_each(&mut self, hits: &mut Vec<Match>) {
        // Backwards, the first hit of a pattern at a start is its longest.
        hits.chunk_by_mut(|a, b| a.start == b.start).for_each(<[Match]>::reverse);
        hits.retain(|hit| {
            let covered = self.covered_by.entry((hit.id, hit.strand())).or_default();
            let is_free = hit.start >= *covered;
            *covered = if is_free { hit.end } else { *covered };
            is_free
        });
        hits.chunk_by_mut(|a, b| a.start == b.start).for_each(<[Match]>::reverse);
        if let Some(last) = hits.last() {
            self.covered_by.retain(|_, end| *end > last.start);
        }
    }

    fn keep_leftmost(&mut self, hits: &mut Vec<Match>) {
        // An expression's hits have often been chosen already.
        let follows = |covered, hit: &Match| {
            (hit.start >= covered && hit.strand() == Strand::Plus).then_some(hit.end)
        };
        if let Some(covered) = hits.iter().try_fold(self.covered[0], follows) {
            self.covered[0] = covered;
            return;
        }
        let (mut index, mut kept) = (0, 0);
        while index < hits.len() {
            let start = hits[index].start;
            // Per strand, the end and the index of the longest hit at this start.
            let mut longest = [(0, usize::MAX); 2];
            while let Some(hit) = hits.get(index).filter(|hit| hit.start == start) {
                let strand = hit.strand() as usize;
                if start >= self.covered[strand] && hit.end > longest[strand].0 {
                    longest[strand] = (hit.end, index);
                }
                index += 1;
            }
            self.covered = [0, 1].map(|strand| self.covered[strand].max(longest[strand].0));
            let (plus, minus) = (longest[0].1, longest[1].1);
            for chosen in
                [plus.min(minus), plus.max(minus)].into_iter().filter(|&chosen| chosen < index)
            {
                hits.swap(kept, chosen);
                kept += 1;
            }
        }
        hits.truncate(kept);
    }
}
