//! Scanning behind a [`Prefilter`], so that only the text near its candidates is folded.
//!
//! Most candidates are settled by comparing their characters with the pattern. Where that meets
//! anything that composition may change, and around every escape, the starts are *in doubt*: they
//! are folded and scanned as they would be without a prefilter, and only that scan speaks for them.

use std::ops::Range;

use super::Scanner;
use super::buffers::ScanBuffers;
use crate::engine::{Engine, Hits, Need};
use crate::matches::{Match, Strand};
use crate::plan::{Anchor, Escapes, Prefilter};
use crate::simd::{Simd, Vector, dispatch, set_bits};
use crate::text::fold::Folding;
use crate::text::unicode::{attaches, first_char, is_stable, last_char};

/// The bytes of text for each candidate, below which folding everything costs less: for one that is
/// compared, and for one that is folded.
const COMPARED_SPACING: usize = 24;
const FOLDED_SPACING: usize = 512;
/// So many candidates are always worth a look.
const FEW: usize = 8;

#[derive(Default)]
pub(super) struct CandidateBuffers {
    anchors: Hits,
    escapes: Hits,
    certain: Vec<Match>,
    in_doubt: Vec<Range<usize>>,
}

/// What the text around a candidate shows without being folded.
enum Verdict {
    Match(Range<usize>),
    NoMatch,
    InDoubt,
}

impl Scanner {
    /// Like [`Scanner::scan_folded`]; `None`, with nothing done, if candidates are too dense.
    pub(super) fn scan_candidates(
        &self,
        prefilter: &Prefilter,
        folding: &Folding,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut ScanBuffers,
    ) -> Option<bool> {
        self.judge_candidates(prefilter, folding, text, starts, buffers)?;
        let first = buffers.hits.list.len();
        for index in 0..buffers.candidates.in_doubt.len() {
            let starts = buffers.candidates.in_doubt[index].clone();
            if !self.scan_folded(folding, text, starts, buffers) {
                return Some(false);
            }
        }
        let ScanBuffers { hits, candidates: CandidateBuffers { certain, in_doubt, .. }, .. } =
            buffers;
        for found in certain.iter() {
            let next = in_doubt.partition_point(|starts| starts.end <= found.start);
            if in_doubt.get(next).is_none_or(|starts| found.start < starts.start) {
                hits.push(found.start, found.end - found.start, found.id);
            }
        }
        hits.sort_from(first);
        Some(!hits.is_full())
    }

    /// Finds the matches that are certain, and the starts that are in doubt, in order and apart.
    fn judge_candidates(
        &self,
        prefilter: &Prefilter,
        folding: &Folding,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut ScanBuffers,
    ) -> Option<()> {
        let ScanBuffers { candidates, engine, .. } = buffers;
        let CandidateBuffers { anchors, escapes, certain, in_doubt } = candidates;
        let places = starts.start..text.len().min(starts.end + prefilter.lead);
        let most_folded = FEW + starts.len() / FOLDED_SPACING;
        let most_compared = FEW + starts.len() / COMPARED_SPACING;
        let most = if prefilter.patterns.is_some() { most_compared } else { most_folded };
        anchors.reset(Need::Every, most);
        prefilter.spellings.scan(text, places.clone(), Strand::Plus, engine, anchors);
        escapes.reset(Need::Every, most_folded);
        match prefilter.escapes.as_ref().filter(|_| !anchors.is_full()) {
            Some(&Escapes::Byte { value, mask }) => {
                dispatch!(self.config.level, simd => find_byte(simd, text, places, [value, mask], escapes));
            }
            Some(Escapes::Strings(finder)) => {
                finder.scan(text, places, Strand::Plus, engine, escapes)
            }
            None => {}
        }
        (!anchors.is_full() && !escapes.is_full()).then_some(())?;

        certain.clear();
        for hit in &anchors.list {
            let Anchor { id, offset } = prefilter.anchors[hit.id()];
            let verdict = prefilter.patterns.as_ref().map_or(Verdict::InDoubt, |patterns| {
                let (before, after) = patterns.get(id as usize).split_at(offset as usize);
                self.compare(folding, text, hit.start, before, after)
            });
            match verdict {
                Verdict::Match(span) if starts.contains(&span.start) => {
                    certain.push(Match::exact(span.start, span.end, id));
                }
                Verdict::InDoubt => escapes.list.push(*hit),
                _ => {}
            }
        }
        (!escapes.is_full()).then_some(())?;
        escapes.sort_from(0);

        in_doubt.clear();
        for hit in &escapes.list {
            let from = hit.start.saturating_sub(prefilter.lead).max(starts.start);
            let to = starts.end.min(hit.start + 1);
            match in_doubt.last_mut() {
                // Two scans whose contexts would meet cost more than one.
                Some(last) if from <= last.end + self.reach.context => last.end = to,
                _ => in_doubt.push(from..to),
            }
        }
        Some(())
    }

    /// Compares the text on both sides of `at` with the two halves of a folded pattern.
    #[inline]
    fn compare(
        &self,
        folding: &Folding,
        text: &[u8],
        at: usize,
        mut before: &[u8],
        mut after: &[u8],
    ) -> Verdict {
        let has_mark_at = |at: usize| first_char(&text[at..]).is_some_and(attaches);
        // A pattern is composed already, so the same characters fold to it, unless case changes them.
        let keeps_case = !folding.lowers_case();
        let (mut start, mut end) = (at, at);
        if keeps_case && text[..at].ends_with(before) && text[at..].starts_with(after) {
            (start, end, before, after) = (at - before.len(), at + after.len(), &[], &[]);
        }
        // `None` if the two characters match. The text's ends at `next`.
        let differ = |wanted: char, seen: char, next: usize| {
            let folds_to_it = || is_stable(seen) && folding.fold_alone(seen) == wanted;
            if (keeps_case && seen == wanted) || folds_to_it() {
                None
            } else if is_stable(seen) && !has_mark_at(next) {
                Some(Verdict::NoMatch)
            } else {
                Some(Verdict::InDoubt)
            }
        };
        while let Some(wanted) = first_char(after) {
            let Some(seen) = first_char(&text[end..]) else { return Verdict::NoMatch };
            (end, after) = (end + seen.len_utf8(), &after[wanted.len_utf8()..]);
            if let Some(verdict) = differ(wanted, seen, end) {
                return verdict;
            }
        }
        while let Some(wanted) = last_char(before) {
            let Some(seen) = last_char(&text[..start]) else { return Verdict::NoMatch };
            if let Some(verdict) = differ(wanted, seen, start) {
                return verdict;
            }
            (start, before) =
                (start - seen.len_utf8(), &before[..before.len() - wanted.len_utf8()]);
        }
        if has_mark_at(start) || has_mark_at(end) {
            return Verdict::InDoubt;
        }
        let Some(boundary) = self.boundary else { return Verdict::Match(start..end) };
        let neighbours = [last_char(&text[..start]), first_char(&text[end..])];
        match neighbours.into_iter().flatten().all(is_stable) {
            false => Verdict::InDoubt,
            true if boundary.allows(text, start, end) => Verdict::Match(start..end),
            true => Verdict::NoMatch,
        }
    }
}

/// Lists the `places` whose byte has `value` in the bits of `mask`. Most texts have none.
#[inline(always)]
fn find_byte<S: Simd>(
    simd: S,
    text: &[u8],
    places: Range<usize>,
    [value, mask]: [u8; 2],
    hits: &mut Hits,
) {
    const STRETCH: usize = 256;
    let (values, masks) = (simd.splat::<8>(value.into()), simd.splat::<8>(mask.into()));
    for (from, stretch) in (places.start..).step_by(STRETCH).zip(text[places].chunks(STRETCH)) {
        if let Some(whole) = stretch.first_chunk::<STRETCH>() {
            let mut least = masks;
            for at in (0..STRETCH).step_by(S::BYTES) {
                least = least.min8((simd.load(&whole[at..]) & masks) ^ values);
            }
            if least.zeros::<8>() == 0 {
                continue;
            }
        }
        for at in (0..stretch.len()).step_by(S::BYTES) {
            let found = ((simd.load_partial(&stretch[at..]) & masks) ^ values).zeros::<8>();
            set_bits(found).for_each(|bit| hits.push(from + at + bit, 1, 0));
        }
        if hits.is_full() {
            return;
        }
    }
}
