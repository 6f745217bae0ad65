//! Where engines put what they find.

use crate::Match;

/// How much of the occurrences the caller will use. An engine may always give more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Need {
    #[default]
    Every,
    /// All of them, in any order.
    Unordered,
    /// At each start, only the longest with the lowest id.
    Longest,
    /// Only something, be it empty, in each line that holds one.
    Lines,
    /// Only their number.
    Count,
}

#[derive(Default)]
pub(crate) struct Hits {
    pub list: Vec<Match>,
    /// Those found and not listed.
    pub counted: usize,
    pub need: Need,
    /// Engines may stop once they have found more than this.
    pub limit: usize,
}

impl Hits {
    #[inline]
    pub(crate) fn reset(&mut self, need: Need, limit: usize) {
        self.list.clear();
        (self.counted, self.need, self.limit) = (0, need, limit);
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

    /// Says that there would be too many.
    pub(crate) fn overflow(&mut self) {
        self.counted = self.limit + 1;
    }

    /// A state to [`Hits::rewind`] to.
    #[inline]
    pub(crate) fn mark(&self) -> (usize, usize) {
        (self.list.len(), self.counted)
    }

    pub(crate) fn rewind(&mut self, (listed, counted): (usize, usize)) {
        self.list.truncate(listed);
        self.counted = counted;
    }

    /// Orders the hits from `first` on, which are a few ordered runs.
    pub(crate) fn sort_from(&mut self, first: usize) {
        if self.need != Need::Unordered {
            self.list[first..].sort();
        }
    }

    /// Keeps, of the hits from `first` on, those that `keep` accepts.
    pub(crate) fn retain_from(&mut self, first: usize, mut keep: impl FnMut(&Match) -> bool) {
        let mut kept = first;
        for rank in first..self.list.len() {
            let hit = self.list[rank];
            self.list[kept] = hit;
            kept += usize::from(keep(&hit));
        }
        self.list.truncate(kept);
    }
}
