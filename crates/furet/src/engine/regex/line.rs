//! A stretch of a line, read in either direction.

use std::ops::Range;

use crate::text::boundary::Boundary;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub(super) fn opposite(self) -> Direction {
        if self == Direction::Forward { Direction::Backward } else { Direction::Forward }
    }
}

/// Which fragments are wanted: reading in `direction`, one for each place where some finish.
#[derive(Clone, Copy, Debug)]
pub(super) struct Goal {
    pub direction: Direction,
    pub longest: bool,
    /// Whether the first will do, even an empty one.
    pub any: bool,
}

/// Offsets count from the start of `text`, whose edges are taken for those of a line.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub text: &'a [u8],
    /// Where `text` lies in `source`, which boundaries look at.
    pub offset: usize,
    pub source: &'a [u8],
    pub boundary: Option<Boundary>,
}

impl Line<'_> {
    /// Whether a fragment that is read in `direction` may begin at `at`.
    #[inline]
    pub(super) fn may_begin(&self, direction: Direction, at: usize) -> bool {
        self.boundary.is_none_or(|boundary| match direction {
            Direction::Forward => boundary.allows_start(self.source, self.offset + at),
            Direction::Backward => boundary.allows_end(self.source, self.offset + at),
        })
    }

    #[inline]
    pub(super) fn may_finish(&self, direction: Direction, at: usize) -> bool {
        self.may_begin(direction.opposite(), at)
    }

    /// The edge at which reading in `direction` begins.
    pub(super) fn edge(&self, direction: Direction) -> usize {
        if direction == Direction::Forward { 0 } else { self.text.len() }
    }
}

/// The fragment between two offsets, in either order.
pub(super) fn between(one: usize, other: usize) -> Range<usize> {
    one.min(other)..one.max(other)
}
