//! The one path from text to ordered occurrences: fold, search each strand, apply the boundaries,
//! map the offsets back.

use std::cell::Cell;
use std::ops::{Deref, DerefMut, Range};

use crate::config::options::{Select, Strands};
use crate::engine::hits::{Hits, Need};
use crate::matches::Kind;
use crate::search::select::Selector;
use crate::text::fold::{Folded, strand::reverse_complement};
use crate::text::unicode::first_char;
use crate::{Match, Searcher, Strand, engine};

/// A step that finds more than this is taken again, shorter, so that memory stays bounded.
const MOST_HITS: usize = 32 << 10;
/// Steps grow or shrink to find about this many, which stay in cache until they are used.
const USUAL_HITS: usize = 3000;

#[derive(Default)]
pub(crate) struct Buffers {
    pub hits: Hits,
    /// The state of a [`FindIter`](crate::FindIter), kept here so that the iterator fits in registers.
    pub cursor: Cursor,
    pub selector: Selector,
    folded: Folded,
    reversed: Vec<u8>,
    engine: engine::Scratch,
}

thread_local! {
    static SPARE: Cell<Option<Box<Buffers>>> = const { Cell::new(None) };
}

/// Buffers borrowed from the thread, so that a search allocates nothing once they have grown.
pub(crate) struct Scratch(Option<Box<Buffers>>);

impl Scratch {
    #[inline]
    pub(crate) fn take() -> Scratch {
        Scratch(Some(SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default()))
    }
}

impl Drop for Scratch {
    #[inline]
    fn drop(&mut self) {
        keep(self.0.take());
    }
}

fn keep(buffers: Option<Box<Buffers>>) {
    // A thread that is ending has nowhere to keep them, and no more use for them.
    let _ = SPARE.try_with(|spare| spare.set(buffers));
}

impl Deref for Scratch {
    type Target = Buffers;

    #[inline]
    fn deref(&self) -> &Buffers {
        self.0.as_ref().expect("held until dropped")
    }
}

impl DerefMut for Scratch {
    #[inline]
    fn deref_mut(&mut self) -> &mut Buffers {
        self.0.as_mut().expect("held until dropped")
    }
}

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

impl Searcher {
    /// What the selection needs of the engine.
    pub(crate) fn need(&self) -> Need {
        let sees_all = self.boundary.is_some() || self.options.strands != Strands::Plus;
        if self.select == Select::Leftmost && !sees_all { Need::Longest } else { Need::Every }
    }

    /// Whether the engine can count the occurrences by itself.
    pub(crate) fn engine_counts(&self) -> bool {
        self.engine.is_exact() && self.boundary.is_none() && self.options.strands == Strands::Plus
    }

    /// Replaces `buffers.hits` by the occurrences of the cursor's next starts, before selection.
    /// False once there are no starts left.
    pub(crate) fn advance(
        &self,
        text: &[u8],
        cursor: &mut Cursor,
        need: Need,
        buffers: &mut Buffers,
    ) -> bool {
        if cursor.starts.is_empty() {
            return false;
        }
        let text = self.reach.visible(text, cursor.starts.end);
        let longest_step = self.reach.block_size(self.engine.longest_step(self.folding.is_some()));
        // The minus strand is scanned with its context, whose hits no shorter step would shed.
        let shortest_step =
            if self.options.strands == Strands::Plus { 1 } else { self.reach.context.max(1) };
        let most_hits = MOST_HITS.max(self.engine.span().unwrap_or(0));
        loop {
            let step = self.options.step.unwrap_or(cursor.step).min(cursor.starts.len());
            let mut starts = cursor.starts.start..cursor.starts.start + step;
            if self.engine.span().is_none() {
                starts.end = self.reach.line_cut(&text[..cursor.starts.end], starts.end);
            }
            let can_shrink = self.engine.span().is_some()
                || self.reach.line_cut(text, starts.start + 1) < starts.end;
            let can_retry = can_shrink
                && step > shortest_step
                && self.options.step.is_none()
                && need != Need::Count;
            buffers.hits.reset(need, if can_retry { most_hits } else { usize::MAX });
            if self.scan_window(text, starts.clone(), buffers) {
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

    /// False if the hits passed their limit.
    pub(crate) fn scan_window(
        &self,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut Buffers,
    ) -> bool {
        let Buffers { hits, folded, reversed, engine, .. } = buffers;
        let Some(folding) = &self.folding else {
            self.engine.scan(text, starts, Strand::Plus, engine, hits);
            return self.apply_boundary(text, hits);
        };
        let from = self.reach.context_start(text, starts.start);
        let source = &text[from..text.len().min(starts.end + self.reach.context)];
        let view = folding.apply(source, folded);
        let starts = view.to_folded(starts.start - from)..view.to_folded(starts.end - from);
        if self.options.strands != Strands::Minus {
            self.engine.scan(view.text, starts.clone(), Strand::Plus, engine, hits);
        }
        if self.options.strands != Strands::Plus && !hits.is_full() {
            let (length, first) = (view.text.len(), hits.list.len());
            let minus = reverse_complement(self.options.level, view.text, reversed);
            let earliest = (length - starts.end).saturating_sub(self.engine.span().unwrap_or(0));
            self.engine.scan(minus, earliest..length - starts.start, Strand::Minus, engine, hits);
            if hits.is_full() {
                return false;
            }
            hits.list[first..].reverse();
            hits.list[first..].iter_mut().for_each(|hit| *hit = hit.mirrored(length));
            hits.retain_from(first, |hit| starts.contains(&hit.start));
            hits.sort_from(0);
        }
        if !self.apply_boundary(view.text, hits) {
            return false;
        }
        if !view.keeps_offsets() {
            for hit in &mut hits.list {
                (hit.start, hit.end) = (view.to_source(hit.start), view.to_source(hit.end));
                // Part of what one character folds to stands for that character.
                if hit.end == hit.start {
                    hit.end += first_char(&source[hit.start..]).map_or(1, char::len_utf8);
                }
            }
            hits.sort_from(0);
        }
        hits.list.iter_mut().for_each(|hit| *hit = hit.shifted(from));
        true
    }

    /// Shows `take` the text of a match as the engine saw it.
    pub(crate) fn with_folded<R>(
        &self,
        found: &Match,
        matched: &[u8],
        take: impl FnOnce(&[u8]) -> R,
    ) -> R {
        let Some(folding) = &self.folding else { return take(matched) };
        let Buffers { folded, reversed, .. } = &mut *Scratch::take();
        let fragment = folding.apply(matched, folded).text;
        take(match found.strand() {
            Strand::Plus => fragment,
            Strand::Minus => reverse_complement(self.options.level, fragment, reversed),
        })
    }

    /// Tells selection where each sequence ends, if it looks for the best of each.
    fn mark_sequence_ends(&self, text: &[u8], starts: Range<usize>, hits: &mut Hits) {
        if self.select == Select::Best && self.options.alphabet.is_sequence() {
            let feeds =
                memchr::memchr_iter(b'\n', &text[starts.clone()]).map(|feed| starts.start + feed);
            hits.list
                .extend(feeds.map(|feed| Match::exact(feed, feed, 0).with(0, Kind::SequenceEnd)));
            hits.sort_from(0);
        }
    }

    fn apply_boundary(&self, text: &[u8], hits: &mut Hits) -> bool {
        if hits.is_full() {
            return false;
        }
        // An expression applies them itself, and may stand for a whole line by an empty fragment.
        if let Some(boundary) =
            self.boundary.filter(|_| !matches!(self.engine, engine::Engine::Regex(_)))
        {
            hits.retain_from(0, |hit| boundary.allows(text, hit.start, hit.end));
        }
        true
    }

    /// Shows `take` the occurrences of the cursor's starts, before selection, a batch at a time,
    /// until it says to stop.
    #[doc(hidden)]
    pub fn scan_batches(
        &self,
        text: &[u8],
        cursor: &mut Cursor,
        mut take: impl FnMut(&[Match]) -> bool,
    ) {
        let mut scratch = Scratch::take();
        while self.advance(text, cursor, self.need(), &mut scratch) && take(&scratch.hits.list) {}
    }

    /// The number of matches that start in `starts`, if selection keeps them all.
    #[doc(hidden)]
    pub fn count_window(&self, text: &[u8], starts: Range<usize>) -> Option<usize> {
        if self.select != Select::All {
            return None;
        }
        let mut scratch = Scratch::take();
        if self.is_plain && self.options.step.is_none() {
            scratch.hits.reset(Need::Count, usize::MAX);
            self.scan_window(text, starts, &mut scratch);
            return Some(scratch.hits.total());
        }
        let need = if self.engine_counts() { Need::Count } else { Need::Every };
        let (mut cursor, mut count) = (Cursor::new(starts), 0);
        while self.advance(text, &mut cursor, need, &mut scratch) {
            count += scratch.hits.total();
        }
        Some(count)
    }
}
