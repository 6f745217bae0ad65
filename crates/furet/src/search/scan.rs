//! The one path from text to ordered hits: fold, search each strand, apply the boundaries, and map
//! the offsets back.
//!
//! Starts are scanned a *step* at a time. Steps grow while hits are rare and shrink while they are
//! dense, which bounds memory and keeps the hits in cache until they are used.

use std::ops::Range;

use super::Scanner;
use super::buffers::{Borrowed, ScanBuffers};
use crate::config::{Select, Strands};
use crate::engine::{Hits, Need, Properties};
use crate::matches::{Kind, Match, Strand};
use crate::text::fold::Folding;
use crate::text::fold::strand::reverse_complement;
use crate::text::unicode::{LONGEST_CHARACTER, first_char};

/// A step that finds more than this is taken again, shorter, so that memory stays bounded.
const MOST_HITS: usize = 32 << 10;
/// Steps grow or shrink to find about this many, which stay in cache until they are used.
const USUAL_HITS: usize = 3000;

/// The starts of a window that are still to be searched.
#[derive(Clone, Debug, Default)]
pub struct Cursor {
    /// Those starts.
    pub starts: Range<usize>,
    step: usize,
}

impl Cursor {
    /// A cursor over `starts`.
    #[inline]
    pub fn new(starts: Range<usize>) -> Cursor {
        Cursor { starts, step: 64 << 10 }
    }

    /// One whose first results come soon.
    pub(crate) fn eager(starts: Range<usize>) -> Cursor {
        Cursor { starts, step: 8 << 10 }
    }
}

impl Scanner {
    /// What the selection needs of the engine.
    pub(super) fn need(&self) -> Need {
        let sees_all = self.boundary.is_some() || self.config.strands != Strands::Plus;
        if self.config.select == Select::Leftmost && !sees_all {
            Need::Longest
        } else {
            Need::Every
        }
    }

    /// What counting needs of the engine, if selection keeps every hit.
    pub(super) fn need_to_count(&self) -> Need {
        let needs_no_check = self.boundary.is_none() || self.properties.applies_boundaries;
        let keeps_all = needs_no_check && self.config.strands == Strands::Plus;
        if self.properties.is_exact && keeps_all { Need::Count } else { Need::Every }
    }

    /// Replaces `buffers.hits` by the hits of the cursor's next step.
    /// False once there are no starts left.
    pub(super) fn advance(
        &self,
        text: &[u8],
        cursor: &mut Cursor,
        need: Need,
        buffers: &mut ScanBuffers,
    ) -> bool {
        if cursor.starts.is_empty() {
            return false;
        }
        let text = self.reach.visible(text, cursor.starts.end);
        let longest_step = self.reach.block_size(match self.folding {
            Some(_) if self.prefilter.is_some() => 4 * Properties::CACHED_STEP,
            Some(_) if self.properties.is_exact => Properties::CACHED_STEP,
            _ => self.properties.longest_step,
        });
        // The minus strand is scanned with its context, whose hits no shorter step would shed.
        let shortest_step =
            if self.config.strands == Strands::Plus { 1 } else { self.reach.context.max(1) };
        let most_hits = MOST_HITS.max(self.properties.span.unwrap_or(0));
        loop {
            let step = self.config.step.unwrap_or(cursor.step).min(cursor.starts.len());
            let mut starts = cursor.starts.start..cursor.starts.start + step;
            if self.properties.span.is_none() {
                starts.end = self.reach.line_cut(&text[..cursor.starts.end], starts.end);
            }
            let can_shrink = self.properties.span.is_some()
                || self.reach.line_cut(text, starts.start + 1) < starts.end;
            let can_retry = can_shrink
                && step > shortest_step
                && self.config.step.is_none()
                && need != Need::Count;
            buffers.hits.reset(need, if can_retry { most_hits } else { usize::MAX });
            if self.scan_step(text, starts.clone(), buffers) {
                starts.end = buffers.hits.stopped_at.unwrap_or(starts.end);
                self.mark_sequence_ends(text, starts.clone(), &mut buffers.hits);
                let found = buffers.hits.list.len();
                if found < USUAL_HITS
                    || (cursor.step < 2 * self.reach.context && 4 * found < most_hits)
                {
                    cursor.step = (2 * cursor.step).min(longest_step);
                } else if found > 4 * USUAL_HITS && cursor.step > 16 * self.reach.context {
                    cursor.step /= 2;
                }
                cursor.starts.start = starts.end;
                return true;
            }
            cursor.step = (step / 4).max(shortest_step);
        }
    }

    /// Appends the hits that start in `starts`. False if they passed their limit.
    fn scan_step(&self, text: &[u8], starts: Range<usize>, buffers: &mut ScanBuffers) -> bool {
        let Some(folding) = &self.folding else {
            self.engine.scan(text, starts, Strand::Plus, &mut buffers.engine, &mut buffers.hits);
            return self.apply_boundary(text, 0, &mut buffers.hits);
        };
        let Some(prefilter) = &self.prefilter else {
            return self.scan_folded(folding, text, starts, buffers);
        };
        self.scan_candidates(prefilter, folding, text, starts.clone(), buffers).unwrap_or_else(
            || {
                let size = self.reach.block_size(Properties::CACHED_STEP);
                (starts.clone().step_by(size)).all(|from| {
                    self.scan_folded(folding, text, from..starts.end.min(from + size), buffers)
                })
            },
        )
    }

    /// [`Scanner::scan_step`] on a copy of the text that is folded whole.
    pub(super) fn scan_folded(
        &self,
        folding: &Folding,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut ScanBuffers,
    ) -> bool {
        let ScanBuffers { hits, folded, reversed, engine, .. } = buffers;
        let first = hits.list.len();
        let from = match self.properties.span {
            None if self.reach.is_sealed(text, starts.start) => starts.start,
            // An engine that stopped inside a line must see the character before.
            None => starts.start.saturating_sub(folding.source_span(LONGEST_CHARACTER)),
            Some(_) => self.reach.context_start(text, starts.start),
        };
        let source = &text[from..text.len().min(starts.end + self.reach.context)];
        let view = folding.apply(source, folded);
        let starts = view.to_folded(starts.start - from)..view.to_folded(starts.end - from);
        if self.config.strands != Strands::Minus {
            self.engine.scan(view.text, starts.clone(), Strand::Plus, engine, hits);
        }
        if self.config.strands != Strands::Plus && !hits.is_full() {
            let (length, first_minus) = (view.text.len(), hits.list.len());
            let minus = reverse_complement(self.config.level, view.text, reversed);
            let earliest = (length - starts.end).saturating_sub(self.properties.span.unwrap_or(0));
            self.engine.scan(minus, earliest..length - starts.start, Strand::Minus, engine, hits);
            if hits.is_full() {
                return false;
            }
            hits.list[first_minus..].reverse();
            hits.list[first_minus..].iter_mut().for_each(|hit| *hit = hit.mirrored(length));
            hits.retain_from(first_minus, |hit| starts.contains(&hit.start));
            hits.sort_from(first);
        }
        if !self.apply_boundary(view.text, first, hits) {
            return false;
        }
        if !view.keeps_offsets() {
            for hit in &mut hits.list[first..] {
                (hit.start, hit.end) = (view.to_source(hit.start), view.to_source(hit.end));
                // Part of what one character folds to stands for that character.
                if hit.end == hit.start {
                    hit.end += first_char(&source[hit.start..]).map_or(1, char::len_utf8);
                }
            }
            hits.sort_from(first);
        }
        hits.list[first..].iter_mut().for_each(|hit| *hit = hit.shifted(from));
        hits.stopped_at = hits.stopped_at.map(|offset| from + view.to_source(offset));
        true
    }

    /// Tells selection where each sequence ends, if it looks for the best of each.
    fn mark_sequence_ends(&self, text: &[u8], starts: Range<usize>, hits: &mut Hits) {
        if self.config.select == Select::Best && self.config.alphabet.is_sequence() {
            let newlines =
                memchr::memchr_iter(b'\n', &text[starts.clone()]).map(|at| starts.start + at);
            hits.list.extend(newlines.map(|at| Match::exact(at, at, 0).with(0, Kind::SequenceEnd)));
            hits.sort_from(0);
        }
    }

    fn apply_boundary(&self, text: &[u8], first: usize, hits: &mut Hits) -> bool {
        if hits.is_full() {
            return false;
        }
        if let Some(boundary) = self.boundary.filter(|_| !self.properties.applies_boundaries) {
            hits.retain_from(first, |hit| boundary.allows(text, hit.start, hit.end));
        }
        true
    }

    /// The number of matches that start in `starts`, if selection keeps every hit.
    pub(crate) fn count(&self, text: &[u8], starts: Range<usize>) -> Option<usize> {
        if self.config.select != Select::All {
            return None;
        }
        let buffers = &mut Borrowed::take().scan;
        if self.is_plain && self.config.step.is_none() {
            buffers.hits.reset(Need::Count, usize::MAX);
            self.scan_step(text, starts, buffers);
            return Some(buffers.hits.total());
        }
        let (mut cursor, mut count) = (Cursor::new(starts), 0);
        while self.advance(text, &mut cursor, self.need_to_count(), buffers) {
            count += buffers.hits.total();
        }
        Some(count)
    }

    /// Whether `text` holds a match. Any hit shows that it does, so nothing is selected.
    pub(crate) fn is_match(&self, text: &[u8]) -> bool {
        let buffers = &mut Borrowed::take().scan;
        if self.is_plain {
            buffers.hits.reset(Need::Count, 0);
            return !self.scan_step(text, 0..text.len(), buffers);
        }
        let mut cursor = Cursor::eager(0..text.len());
        while self.advance(text, &mut cursor, self.need(), buffers) {
            if buffers.hits.list.iter().any(Match::shows_a_match) {
                return true;
            }
        }
        false
    }
}
