//! Where engines put what they find.
//!
//! A *hit* is what an engine reports, before selection; a *match* is a hit that selection has kept.
//! Both are held as a [`Match`], but a hit may also be a marker that only selection reads.

use crate::matches::Match;

/// How much of the hits the caller will use. An engine may always give more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Need {
    /// All of them, in order.
    #[default]
    Every,
    /// All of them, in any order.
    Unordered,
    /// At each start, only the longest with the lowest id.
    Longest,
    /// One hit for each matching line. Its span may be empty.
    Lines,
    /// Only their number.
    Count,
}

#[derive(Default)]
pub(crate) struct Hits {
    pub list: Vec<Match>,
    /// The number of hits that were found and not listed.
    pub counted: usize,
    pub need: Need,
    /// Engines may stop once they have found more than this.
    pub limit: usize,
    /// See [`Hits::stop_at`].
    pub stopped_at: Option<usize>,
    /// Room for merging, so that sorting allocates nothing.
    spare: Vec<Match>,
}

impl Hits {
    #[inline]
    pub(crate) fn reset(&mut self, need: Need, limit: usize) {
        self.list.clear();
        (self.counted, self.need, self.limit) = (0, need, limit);
        self.stopped_at = None;
    }

    #[inline]
    pub(crate) fn push(&mut self, start: usize, length: usize, id: u32) {
        if self.need == Need::Count {
            self.counted += 1;
        } else {
            self.list.push(Match::exact(start, start + length, id));
        }
    }

    #[inline]
    pub(crate) fn total(&self) -> usize {
        self.list.len() + self.counted
    }

    #[inline]
    pub(crate) fn is_full(&self) -> bool {
        self.total() > self.limit
    }

    /// Says that only the starts before `offset` have been covered, so that a long line need not have
    /// all its hits listed at once. The next scan starts there, with at least one character before
    /// it. An engine may do so only when the plus strand alone is searched.
    pub(crate) fn stop_at(&mut self, offset: usize) {
        self.stopped_at = Some(offset);
    }

    /// Says that there would be too many.
    pub(crate) fn overflow(&mut self) {
        self.counted = self.limit + 1;
    }

    /// A state to [`Hits::rewind`] to.
    #[inline]
    pub(crate) fn checkpoint(&self) -> (usize, usize) {
        (self.list.len(), self.counted)
    }

    pub(crate) fn rewind(&mut self, (listed, counted): (usize, usize)) {
        self.list.truncate(listed);
        self.counted = counted;
    }

    /// Orders the hits from index `first` on. It is fastest where they are a few ordered runs, one
    /// for each strand, tier or pattern.
    pub(crate) fn sort_from(&mut self, first: usize) {
        if self.need != Need::Unordered {
            sort_runs(&mut self.list[first..], &mut self.spare);
        }
    }

    /// Keeps, of the hits from index `first` on, those that `keep` accepts.
    pub(crate) fn retain_from(&mut self, first: usize, mut keep: impl FnMut(&Match) -> bool) {
        let mut kept = first;
        for index in first..self.list.len() {
            let hit = self.list[index];
            self.list[kept] = hit;
            kept += usize::from(keep(&hit));
        }
        self.list.truncate(kept);
    }
}

/// A natural merge sort, unless there are many runs. The standard stable sort would allocate.
fn sort_runs(hits: &mut [Match], spare: &mut Vec<Match>) {
    const MOST_RUNS: usize = 32;
    let (mut bounds, mut runs) = ([0; MOST_RUNS + 1], 1);
    for index in (1..hits.len()).filter(|&index| hits[index] < hits[index - 1]) {
        if runs == MOST_RUNS {
            return hits.sort_unstable();
        }
        (bounds[runs], runs) = (index, runs + 1);
    }
    bounds[runs] = hits.len();
    merge_runs(hits, &bounds[..=runs], spare);
}

/// Merges the ordered runs that lie between consecutive `bounds`.
fn merge_runs(hits: &mut [Match], bounds: &[usize], spare: &mut Vec<Match>) {
    let &[start, _, .., end] = bounds else { return };
    let half = bounds.len() / 2;
    merge_runs(hits, &bounds[..=half], spare);
    merge_runs(hits, &bounds[half..], spare);
    spare.clear();
    spare.extend_from_slice(&hits[start..bounds[half]]);
    let (mut left, mut right, mut to) = (0, bounds[half], start);
    while left < spare.len() && right < end {
        let (a, b) = (&spare[left], &hits[right]);
        let takes_right = if a.start == b.start { b < a } else { b.start < a.start };
        hits[to] = *std::hint::select_unpredictable(takes_right, b, a);
        left += usize::from(!takes_right);
        right += usize::from(takes_right);
        to += 1;
    }
    hits[to..right].copy_from_slice(&spare[left..]);
}
