//! Runs a fitted filter over a stretch of text, and verifies its candidates.
//!
//! A candidate is the place of a fingerprint, which each pattern has at its own offset. So the
//! filter reads a little past the last start, and the occurrences come slightly out of order.

use std::ops::Range;

use super::Member;
use super::fit::{Fit, WINDOWS};
use crate::engine::Hits;
use crate::engine::literal::LiteralBuffers;
use crate::engine::literal::budget::{Budget, GaveUp};
use crate::engine::literal::bytes::{equal, load128};
use crate::engine::literal::shuffles::GROUPS;
use crate::matches::Match;
use crate::patterns::Strings;
use crate::simd::positions::BATCH;
use crate::simd::{Level, dispatch, low_bits, set_bits};

pub(super) struct Search<'a> {
    pub members: &'a [Member],
    pub fit: &'a Fit,
    pub patterns: &'a Strings,
    pub text: &'a [u8],
    pub starts: Range<usize>,
}

impl Search<'_> {
    /// Reports the occurrences in order, and adds to the count of `false_candidates`.
    pub(super) fn run(
        &self,
        level: Level,
        buffers: &mut LiteralBuffers,
        hits: &mut Hits,
        budget: &mut Budget,
        false_candidates: &mut usize,
    ) -> Result<(), GaveUp> {
        let (groups, candidates) = buffers.for_shuffles();
        let (first, end) = (hits.list.len(), self.text.len().min(self.starts.end + WINDOWS));
        let mut base = self.starts.start;
        while base < end && !hits.is_full() {
            // Later batches start at a cache line, so that fewer of their reads span two.
            let count = (BATCH - (self.text.as_ptr().addr() + base) % 64).min(end - base);
            self.fit.shuffles.probe(level, &self.text[base..], count, groups, candidates);
            if let offsets @ [_, ..] = candidates.as_slice() {
                *false_candidates +=
                    dispatch!(level, _simd => self.verify(base, offsets, groups, hits, budget))?;
            }
            base += count;
        }
        sort_nearly_sorted(&mut hits.list[first..], budget)
    }

    /// Reports the patterns whose fingerprints are at `offsets` from `base`, and gives the number of
    /// offsets that have none.
    #[inline(always)]
    fn verify(
        &self,
        base: usize,
        offsets: &[u32],
        groups: &[u8; BATCH],
        hits: &mut Hits,
        budget: &mut Budget,
    ) -> Result<usize, GaveUp> {
        let (text, members, fit) = (self.text, self.members, self.fit);
        let (first, count) = (self.starts.start, self.starts.len());
        // Bit `index` stands for member `index`, whose group is `index % GROUPS`.
        let (repeat, existing) = (u64::MAX / low_bits(GROUPS), low_bits(members.len()));
        let (mut compared, mut false_candidates) = (0, 0);
        for offset in offsets.iter().map(|&offset| offset as usize) {
            let mut is_false = true;
            for index in set_bits((u64::from(groups[offset % BATCH]) * repeat) & existing) {
                let (member, start) =
                    (&members[index], (base + offset).wrapping_sub(fit.offsets[index].into()));
                compared += 1;
                if start.wrapping_sub(first) >= count
                    || (load128(text, start) ^ member.head) & member.head_mask != 0
                {
                    continue;
                }
                let Some(window) = text.get(start..start + member.length) else { continue };
                if member.length > 16 {
                    budget.spend(member.length / 16)?;
                    if !equal(window, self.patterns.get(member.id as usize)) {
                        continue;
                    }
                }
                hits.push(start, member.length, member.id);
                is_false = false;
            }
            false_candidates += usize::from(is_false);
        }
        budget.spend(2 * (offsets.len() + compared)).map(|()| false_candidates)
    }
}

/// An insertion sort. An occurrence is out of place only among those that start near it.
fn sort_nearly_sorted(hits: &mut [Match], budget: &mut Budget) -> Result<(), GaveUp> {
    for next in 1..hits.len() {
        if hits[next].start <= hits[next - 1].start {
            let (hit, mut place) = (hits[next], next);
            while place > 0 && hit < hits[place - 1] {
                hits[place] = hits[place - 1];
                place -= 1;
            }
            hits[place] = hit;
            budget.spend(next - place)?;
        }
    }
    Ok(())
}
