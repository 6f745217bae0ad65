//! A window of coded text, with its lines and boundaries, and the way back to bytes.

use std::ops::Range;

use memchr::{memchr, memrchr};

use super::Approximate;
use super::symbols::Coded;
use crate::Match;
use crate::engine::Hits;
use crate::matches::Kind;

pub(super) struct Window<'a> {
    pub engine: &'a Approximate,
    pub text: Coded<'a>,
    /// The whole text in bytes, and where the window starts in it.
    pub source: &'a [u8],
    pub offset: usize,
    /// The starts to report, in symbols.
    pub starts: Range<usize>,
}

/// Ends that lie in one line.
pub(super) struct Segment {
    /// Where the line starts, or some place far enough back.
    pub floor: usize,
    pub ends: Range<usize>,
    /// Whether a line ended since the last segment of the same range.
    pub follows_break: bool,
}

impl Window<'_> {
    #[inline]
    fn byte_of(&self, at: usize) -> usize {
        self.offset + self.text.offset_of(at)
    }

    #[inline]
    pub(super) fn allows_start(&self, at: usize) -> bool {
        self.engine
            .boundary
            .is_none_or(|boundary| boundary.allows_start(self.source, self.byte_of(at)))
    }

    #[inline]
    pub(super) fn allows_end(&self, at: usize) -> bool {
        self.engine
            .boundary
            .is_none_or(|boundary| boundary.allows_end(self.source, self.byte_of(at)))
    }

    /// Splits `ends` by line. No occurrence is longer than `longest`.
    pub(super) fn segments(
        &self,
        mut ends: Range<usize>,
        longest: usize,
        has_lines: bool,
    ) -> impl Iterator<Item = Segment> {
        let text = self.text.codes;
        let far_back = ends.start.saturating_sub(longest);
        let mut floor = far_back;
        if has_lines && !ends.is_empty() {
            floor += memrchr(b'\n', &text[far_back..ends.start]).map_or(0, |newline| newline + 1);
        }
        let mut follows_break = floor > far_back;
        std::iter::from_fn(move || {
            while !ends.is_empty() {
                let ahead = &text[ends.start..ends.end.min(text.len())];
                let newline = if has_lines {
                    memchr(b'\n', ahead).map(|newline| ends.start + newline)
                } else {
                    None
                };
                let last = newline.map_or(ends.end - 1, |newline| {
                    newline - usize::from(text[..newline].ends_with(b"\r"))
                });
                let segment =
                    Segment { floor, ends: ends.start.max(floor + 1)..last + 1, follows_break };
                floor = newline.map_or(ends.end, |newline| newline + 1);
                (ends.start, follows_break) = (floor, true);
                if !segment.ends.is_empty() {
                    return Some(segment);
                }
            }
            None
        })
    }

    /// Reports a fragment, if its start is this window's.
    #[inline]
    pub(super) fn report(
        &self,
        hits: &mut Hits,
        id: usize,
        fragment: Range<usize>,
        cost: usize,
        kind: Kind,
    ) {
        if self.starts.contains(&fragment.start) {
            let found =
                Match::exact(self.byte_of(fragment.start), self.byte_of(fragment.end), id as u32);
            hits.list.push(found.with(cost as u32, kind));
        }
    }
}
