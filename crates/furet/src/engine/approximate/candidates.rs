//! What filters hand to verification: for each pattern, where its occurrences may end.

use std::ops::Range;

/// A window with more ranges than this is searched again in smaller ones.
const MOST: usize = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate {
    pub id: u32,
    first: u32,
    last: u32,
}

impl Candidate {
    pub(super) fn ends(&self) -> Range<usize> {
        self.first as usize..self.last as usize + 1
    }

    /// Takes in `other`, if it is of the same pattern and touches this one.
    #[inline]
    fn absorb(&mut self, other: Candidate) -> bool {
        let touches =
            self.id == other.id && other.first <= self.last + 1 && self.first <= other.last + 1;
        if touches {
            (self.first, self.last) = (self.first.min(other.first), self.last.max(other.last));
        }
        touches
    }
}

#[derive(Default)]
pub(super) struct Candidates {
    list: Vec<Candidate>,
    /// The length at which the list is next merged.
    crowded: usize,
    may_give_up: bool,
}

impl Candidates {
    pub(super) fn reset(&mut self, may_give_up: bool) {
        self.list.clear();
        (self.crowded, self.may_give_up) = (2 * MOST, may_give_up);
    }

    /// Adds the ends within `slack` of `end`.
    #[inline]
    pub(super) fn push_around(&mut self, id: u32, end: usize, slack: usize) {
        self.push(id, end.saturating_sub(slack)..end + slack + 1);
    }

    #[inline]
    pub(super) fn push(&mut self, id: u32, ends: Range<usize>) {
        let candidate = Candidate { id, first: ends.start as u32, last: ends.end as u32 - 1 };
        if !self.list.last_mut().is_some_and(|last| last.absorb(candidate)) && !self.has_given_up()
        {
            self.list.push(candidate);
            if self.list.len() >= self.crowded {
                self.crowded = 2 * self.merged().len().max(MOST);
            }
        }
    }

    #[inline]
    pub(super) fn has_given_up(&self) -> bool {
        self.may_give_up && self.crowded > 2 * MOST
    }

    /// The candidates by pattern and position, with none touching another.
    pub(super) fn merged(&mut self) -> &[Candidate] {
        self.list.sort_unstable();
        self.list.dedup_by(|next, kept| kept.absorb(*next));
        &self.list
    }
}
