//! A short list in a long text: a shuffle filter whose fingerprints are fitted to that text.
//!
//! A pattern's first bytes may be the commonest of the text: spaces in code, lead bytes in UTF-8.
//! So once enough text has come to repay it, a sample decides which bytes of each pattern to look
//! for ([`Fit`]). The search then counts its false candidates, and fits again, with longer
//! fingerprints, if they are many more than expected. The fit decides only the speed: every
//! candidate is compared with the patterns of its groups.
//!
//! The list's tiers may still be faster, if the patterns are long or many. They are then tried first,
//! on a budget of what the fitted filter would cost.

mod fit;
mod search;

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::LiteralBuffers;
use super::budget::{Budget, GaveUp, Handover};
use super::bytes::load128;
use super::frequency::Sample;
use super::tier::Tier;
use crate::engine::Hits;
use crate::patterns::Strings;
use crate::simd::Level;
use fit::Fit;
use search::Search;

pub(super) const MOST_PATTERNS: usize = 64;
/// Fewer starts than this are not worth a lock.
const FEWEST_STARTS: usize = 512;
/// Fitting takes about as long as it saves on this much text, for each pattern.
const BYTES_TO_REPAY: usize = 4 << 10;
/// After this much text, which may have changed, the filter is fitted afresh.
const LIFETIME: usize = 32 << 20;
/// How many times more candidates there usually are than if bytes were independent.
const USUAL_EXCESS: f64 = 3.0;
/// A fitted filter mispredicts more branches than its work shows, so the tiers are given this edge.
const TIERS_SHARE: f64 = 0.75;

/// A pattern, ready to be compared.
#[derive(Debug)]
struct Member {
    /// Its first 16 bytes, and the bits of them that it has.
    head: u128,
    head_mask: u128,
    length: usize,
    id: u32,
}

/// A fit, and how it has fared.
#[derive(Debug, Default)]
struct Learnt {
    fit: Option<Fit>,
    /// The factor on the expected candidates that it was chosen for.
    excess: f64,
    /// The text that has come since, whichever filter read it.
    age: usize,
    /// The text that the fit has read, with the work and the false candidates there.
    bytes: usize,
    work: usize,
    false_candidates: usize,
}

#[derive(Debug)]
pub(super) struct Few {
    members: Vec<Member>,
    /// What the tiers cost for each byte of text before any candidate.
    tiers_cost: f64,
    from_tiers: Handover,
    /// Whether it is fitted even to a short text, and always used.
    is_forced: bool,
    level: Level,
    learnt: Mutex<Learnt>,
}

impl Few {
    /// `None` unless the list is short.
    pub(super) fn new(
        patterns: &Strings,
        tiers: &[Tier],
        level: Level,
        is_forced: bool,
    ) -> Option<Few> {
        let members = (0..).zip(patterns.iter()).filter(|(_, pattern)| !pattern.is_empty());
        let members = members.map(|(id, pattern)| Member {
            head: load128(pattern, 0),
            head_mask: u128::MAX >> (128 - 8 * pattern.len().min(16)),
            length: pattern.len(),
            id,
        });
        (patterns.len() <= MOST_PATTERNS).then(|| Few {
            members: members.collect(),
            tiers_cost: TIERS_SHARE
                * tiers.iter().map(|tier| tier.pass_cost(level.bytes())).sum::<f64>(),
            from_tiers: Handover::new(0),
            is_forced,
            level,
            learnt: Mutex::default(),
        })
    }

    fn learnt(&self) -> MutexGuard<'_, Learnt> {
        self.learnt.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The filter for the first `count` starts of `text`, with its cost as far as it is known. `None`
    /// if there has been too little text for one.
    fn fit(&self, patterns: &Strings, text: &[u8], count: usize) -> Option<Fit> {
        let mut learnt = (count >= FEWEST_STARTS || self.is_forced).then(|| self.learnt())?;
        let Learnt { excess, age, bytes, false_candidates, .. } = *learnt;
        let repaying = BYTES_TO_REPAY * (self.members.len() + 8);
        let new_excess = match &learnt.fit {
            None => (age + text.len() >= repaying || self.is_forced).then_some(USUAL_EXCESS),
            Some(_) if age >= LIFETIME => Some(USUAL_EXCESS),
            Some(fit) => {
                let seen = false_candidates as f64 / (fit.candidates * bytes as f64);
                (false_candidates > repaying / 128 && seen > 2.0 * excess).then_some(seen)
            }
        };
        if let Some(excess) = new_excess {
            let mut texts = [&[][..]; MOST_PATTERNS];
            for (text, member) in texts.iter_mut().zip(&self.members) {
                *text = patterns.get(member.id as usize);
            }
            let texts = &texts[..self.members.len()];
            let fit = Fit::new(texts, &Sample::of(text), excess, self.level.bytes());
            *learnt = Learnt { fit: Some(fit), excess, ..Learnt::default() };
        }
        learnt.age += count;
        let mut fit = learnt.fit?;
        if learnt.bytes > 0 {
            let kernel_cost = fit.shuffles.shape().cost(self.level.bytes());
            fit.cost = kernel_cost + learnt.work as f64 / learnt.bytes as f64;
        }
        Some(fit)
    }

    /// Appends, in order, the occurrences that start in `starts`. `scan_tiers` does the same.
    pub(super) fn scan(
        &self,
        patterns: &Strings,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut LiteralBuffers,
        hits: &mut Hits,
        budget: &mut Budget,
        scan_tiers: impl Fn(&mut LiteralBuffers, &mut Hits, &mut Budget) -> Result<(), GaveUp>,
    ) -> Result<(), GaveUp> {
        let Some(fit) = self.fit(patterns, &text[starts.start..], starts.len()) else {
            return scan_tiers(buffers, hits, budget);
        };
        if self.tiers_cost < fit.cost && !self.is_forced {
            // Doubled, since giving up for one dense stretch also loses the next ones.
            let saving = 2.0 * (fit.cost - self.tiers_cost) * starts.len() as f64;
            let (allowance, before) = (budget.left.min(saving as usize + 100), hits.checkpoint());
            if self.from_tiers.attempt(allowance, |share| scan_tiers(buffers, hits, share)).is_ok()
            {
                return Ok(());
            }
            hits.rewind(before);
        }
        let (bytes, left, mut false_candidates) = (starts.len(), budget.left, 0);
        let search = Search { members: &self.members, fit: &fit, patterns, text, starts };
        let outcome = search.run(self.level, buffers, hits, budget, &mut false_candidates);
        let mut learnt = self.learnt();
        learnt.bytes += bytes;
        learnt.work += left - budget.left;
        learnt.false_candidates += false_candidates;
        outcome
    }

    /// `None` unless the fitted filter has read most of the text lately.
    pub(super) fn describe(&self) -> Option<String> {
        let learnt = self.learnt();
        let shape = learnt.fit.filter(|_| 2 * learnt.bytes > learnt.age)?.shuffles.shape();
        let unit = if shape.has_high_nibbles { "bytes" } else { "low nibbles" };
        Some(format!("shuffle-filter ({} rare {unit}, {} apart)", shape.length, shape.step))
    }
}
