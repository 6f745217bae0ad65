//! Selection. It can depend on text arbitrarily far back, so it runs on the ordered stream of
//! occurrences and carries its state from one window to the next.

use foldhash::{HashMap, HashSet};

use crate::config::options::Select;
use crate::matches::Kind;
use crate::{Match, Strand};

/// Chooses among occurrences whose offsets count from the start of the stream.
#[derive(Debug, Default)]
pub struct Selector {
    select: Option<Select>,
    /// Whether the stream tells of long runs, whose edges must be paired.
    has_runs: bool,
    /// Per strand, the end of the last row kept.
    covered: [usize; 2],
    /// Rows that wait for a later one to settle them, or one before them.
    held: Vec<Match>,
    /// The patterns whose current run on the plus strand rose.
    risen: HashSet<u32>,
    /// The minus strand's runs come end first: by pattern, the row that waits for its run's start.
    unsettled: HashMap<u32, Match>,
    /// By pattern, the least cost so far.
    least: HashMap<u32, u32>,
    /// How many rows were held when those that are no longer the best were last dropped.
    pruned: usize,
}

impl Selector {
    pub(crate) fn new(select: Select, has_indels: bool) -> Selector {
        let mut selector = Selector::default();
        selector.restart(select, has_indels);
        selector
    }

    pub(crate) fn restart(&mut self, select: Select, has_indels: bool) {
        self.has_runs = has_indels && matches!(select, Select::Places | Select::Leftmost);
        (self.select, self.covered, self.pruned) = (Some(select), [0; 2], 0);
        self.held.clear();
        self.risen.clear();
        self.unsettled.clear();
        self.least.clear();
    }

    /// Replaces the next occurrences by the matches that are settled. All the occurrences of one
    /// start must come in one call.
    #[inline]
    pub fn filter(&mut self, rows: &mut Vec<Match>) {
        if self.has_runs {
            self.pair_runs(rows);
        }
        match self.select {
            Some(Select::Leftmost) => self.keep_leftmost(rows),
            Some(Select::Best) => self.keep_best(rows),
            _ => {}
        }
    }

    /// The rows that are held back, in order. Some of them may never be given.
    pub fn held(&self) -> &[Match] {
        &self.held
    }

    /// At the end of the stream, puts the last matches in `rows`, which is empty.
    pub fn finish(&mut self, rows: &mut Vec<Match>) {
        self.unsettled.clear();
        self.filter(rows);
        self.release_best(rows);
    }

    fn pair_runs(&mut self, rows: &mut Vec<Match>) {
        if self.held.is_empty() && rows.iter().all(|row| row.kind() == Kind::Row) {
            return;
        }
        for row in rows.drain(..) {
            let plain = row.with(row.cost(), Kind::Row);
            match (row.kind(), row.strand()) {
                (Kind::RunRose, Strand::Plus) => _ = self.risen.insert(row.id),
                (Kind::RunFell, Strand::Plus) => _ = self.risen.remove(&row.id),
                (Kind::RunEnd, Strand::Plus) if self.risen.contains(&row.id) => {}
                (Kind::RunEnd, Strand::Minus) => {
                    self.unsettled.insert(row.id, plain);
                    self.held.push(plain);
                }
                (kind @ (Kind::RunRose | Kind::RunFell), Strand::Minus) => {
                    let end = self.unsettled.remove(&row.id).filter(|_| kind == Kind::RunRose);
                    if let Some(rank) = end.and_then(|end| self.held.binary_search(&end).ok()) {
                        self.held.remove(rank);
                    }
                }
                _ => self.held.push(plain),
            }
        }
        let waiting = self.unsettled.values().map(Match::start).min().unwrap_or(usize::MAX);
        rows.extend(self.held.drain(..self.held.partition_point(|row| row.start < waiting)));
    }

    fn keep_best(&mut self, rows: &mut Vec<Match>) {
        // Those that are settled go after the newcomers, which are removed at the end.
        let count = rows.len();
        for rank in 0..count {
            let row = rows[rank];
            if row.kind() == Kind::SequenceEnd {
                self.release_best(rows);
                continue;
            }
            let least = self.least.entry(row.id).or_insert(row.cost());
            if row.cost() <= *least {
                *least = row.cost();
                self.held.push(row);
            }
        }
        rows.drain(..count);
        if self.held.len() > 2 * self.pruned {
            self.held.retain(|row| row.cost() == self.least[&row.id]);
            self.pruned = self.held.len();
        }
    }

    fn release_best(&mut self, rows: &mut Vec<Match>) {
        rows.extend(self.held.drain(..).filter(|row| row.cost() == self.least[&row.id]));
        self.least.clear();
        self.pruned = 0;
    }

    fn keep_leftmost(&mut self, rows: &mut Vec<Match>) {
        let (mut rank, mut kept) = (0, 0);
        while rank < rows.len() {
            let start = rows[rank].start;
            // Per strand, the end and the rank of the longest row at this start.
            let mut longest = [(0, usize::MAX); 2];
            while let Some(row) = rows.get(rank).filter(|row| row.start == start) {
                let strand = row.strand() as usize;
                if start >= self.covered[strand] && row.end > longest[strand].0 {
                    longest[strand] = (row.end, rank);
                }
                rank += 1;
            }
            self.covered = [0, 1].map(|strand| self.covered[strand].max(longest[strand].0));
            let (plus, minus) = (longest[0].1, longest[1].1);
            for chosen in
                [plus.min(minus), plus.max(minus)].into_iter().filter(|&chosen| chosen < rank)
            {
                rows.swap(kept, chosen);
                kept += 1;
            }
        }
        rows.truncate(kept);
    }
}
