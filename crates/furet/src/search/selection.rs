//! Selection: which hits become matches.
//!
//! It can depend on text arbitrarily far back, so it reads the ordered hits of the whole text and
//! carries its state from one window to the next. Matches come out in order, and no marker does.

use foldhash::{HashMap, HashSet};

use crate::config::Select;
use crate::matches::Kind;
use crate::{Match, Strand};

/// Chooses among hits whose offsets count from the start of the stream.
#[derive(Debug, Default)]
pub struct Selector {
    select: Option<Select>,
    /// Whether the stream tells of long runs, whose edges must be paired.
    has_runs: bool,
    /// Per strand, the end of the last hit kept.
    covered: [usize; 2],
    /// The same for each pattern, as long as that end is ahead.
    covered_by: HashMap<(u32, Strand), usize>,
    /// Hits that wait for a later one to settle them, or one before them.
    held: Vec<Match>,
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
    pub(crate) fn restart(&mut self, select: Select, has_indels: bool) {
        self.has_runs =
            has_indels && matches!(select, Select::Places | Select::Leftmost | Select::Each);
        (self.select, self.covered, self.pruned) = (Some(select), [0; 2], 0);
        self.held.clear();
        self.risen.clear();
        self.unsettled.clear();
        self.least.clear();
        self.covered_by.clear();
    }

    /// Replaces the next hits by the matches that are settled. All the hits of one
    /// start must come in one call.
    #[inline]
    pub fn filter(&mut self, hits: &mut Vec<Match>) {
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

    /// The hits that are held back, in order. Some of them may never be given.
    pub fn held(&self) -> &[Match] {
        &self.held
    }

    /// At the end of a text, puts its last matches in `hits`, which is empty, and starts afresh.
    pub fn finish(&mut self, hits: &mut Vec<Match>) {
        self.unsettled.clear();
        self.filter(hits);
        self.release_best(hits);
        self.risen.clear();
        self.covered = [0; 2];
        self.covered_by.clear();
    }

    fn pair_runs(&mut self, hits: &mut Vec<Match>) {
        if self.held.is_empty() && hits.iter().all(|hit| hit.kind() == Kind::Match) {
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
                    self.held.push(plain);
                }
                (kind @ (Kind::RunRose | Kind::RunFell), Strand::Minus) => {
                    let end = self.unsettled.remove(&hit.id).filter(|_| kind == Kind::RunRose);
                    if let Some(index) = end.and_then(|end| self.held.binary_search(&end).ok()) {
                        self.held.remove(index);
                    }
                }
                _ => self.held.push(plain),
            }
        }
        let waiting = self.unsettled.values().map(Match::start).min().unwrap_or(usize::MAX);
        hits.extend(self.held.drain(..self.held.partition_point(|hit| hit.start < waiting)));
    }

    fn keep_best(&mut self, hits: &mut Vec<Match>) {
        // Those that are settled go after the newcomers, which are removed at the end.
        let count = hits.len();
        for index in 0..count {
            let hit = hits[index];
            if hit.kind() == Kind::SequenceEnd {
                self.release_best(hits);
                continue;
            }
            let least = self.least.entry(hit.id).or_insert(hit.cost());
            if hit.cost() <= *least {
                *least = hit.cost();
                self.held.push(hit);
            }
        }
        hits.drain(..count);
        if self.held.len() > 2 * self.pruned {
            self.held.retain(|hit| hit.cost() == self.least[&hit.id]);
            self.pruned = self.held.len();
        }
    }

    fn release_best(&mut self, hits: &mut Vec<Match>) {
        hits.extend(self.held.drain(..).filter(|hit| hit.cost() == self.least[&hit.id]));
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
