//! A short list in a long text: a shuffle filter whose fingerprints are fitted to that text.
//!
//! A pattern's first bytes may be the commonest of the text: spaces in code, lead bytes in UTF-8.
//! So once enough text has come to repay it, a sample decides which bytes of each pattern to look
//! for ([`Fit`]). The search then counts its false candidates, and fits again, with longer
//! fingerprints, if they are many more than expected. The fit decides only the speed: every
//! candidate is compared with the patterns of its groups.

mod fit;
mod search;

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::LiteralBuffers;
use super::budget::{Budget, GaveUp};
use super::bytes::load128;
use super::frequency::Sample;
use super::shuffles::{GROUPS, has_shuffle};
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

/// A pattern, ready to be compared.
#[derive(Debug)]
struct Member {
    /// Its first 16 bytes, and the bits of them that it has.
    head: u128,
    head_mask: u128,
    length: usize,
    id: u32,
}

/// What the searches so far have learnt.
#[derive(Debug)]
struct Learnt {
    fit: Option<Fit>,
    /// The factor on the expected candidates that `fit` was chosen for.
    excess: f64,
    /// The text that was searched since then, and its false candidates.
    bytes: usize,
    false_candidates: usize,
}

#[derive(Debug)]
pub(super) struct Few {
    members: Vec<Member>,
    /// The cost of the filters that serve when this one does not.
    rival_cost: f64,
    /// Whether even a short text is sampled, as when the algorithm is forced.
    fits_at_once: bool,
    level: Level,
    learnt: Mutex<Learnt>,
}

impl Few {
    /// `None` unless the list is short. `tiers` are the filters that serve when this one does not.
    pub(super) fn new(
        patterns: &Strings,
        tiers: &[Tier],
        level: Level,
        fits_at_once: bool,
    ) -> Option<Few> {
        if patterns.len() > MOST_PATTERNS {
            return None;
        }
        let members = (0..).zip(patterns.iter()).filter(|(_, pattern)| !pattern.is_empty());
        let members = members.map(|(id, pattern)| Member {
            head: load128(pattern, 0),
            head_mask: u128::MAX >> (128 - 8 * pattern.len().min(16)),
            length: pattern.len(),
            id,
        });
        let learnt = Learnt { fit: None, excess: USUAL_EXCESS, bytes: 0, false_candidates: 0 };
        // What passes for groups of one or two is nearly a pattern, and would pass the tiers too.
        let always_wins = patterns.len() <= 2 * GROUPS && has_shuffle(level.bytes());
        let rival_cost = match always_wins || tiers.iter().all(Tier::has_shuffles) {
            true => f64::INFINITY,
            false => 1.5 * tiers.iter().map(|tier| tier.pass_cost(level.bytes())).sum::<f64>(),
        };
        Some(Few {
            members: members.collect(),
            rival_cost,
            fits_at_once,
            level,
            learnt: learnt.into(),
        })
    }

    fn learnt(&self) -> MutexGuard<'_, Learnt> {
        self.learnt.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The filter for the first `count` starts of `text`, unless the rival would be faster.
    fn filter(&self, patterns: &Strings, text: &[u8], count: usize) -> Option<Fit> {
        let mut learnt = (count >= FEWEST_STARTS || self.fits_at_once).then(|| self.learnt())?;
        let Learnt { excess, bytes, false_candidates, .. } = *learnt;
        let repaying = BYTES_TO_REPAY * (self.members.len() + 8);
        let new_excess = match &learnt.fit {
            None => (bytes + text.len() >= repaying || self.fits_at_once).then_some(USUAL_EXCESS),
            Some(_) if bytes >= LIFETIME => Some(USUAL_EXCESS),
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
            let fit = Fit::new(
                &texts[..self.members.len()],
                &Sample::of(text),
                excess,
                self.level.bytes(),
            );
            *learnt = Learnt { fit: Some(fit), excess, bytes: 0, false_candidates: 0 };
        }
        learnt.bytes += count;
        learnt.fit.filter(|fit| fit.cost < self.rival_cost)
    }

    /// Reports, in order, the occurrences that start in `starts`, or leaves them to the rival and
    /// gives `None`.
    pub(super) fn scan(
        &self,
        patterns: &Strings,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut LiteralBuffers,
        hits: &mut Hits,
        budget: &mut Budget,
    ) -> Option<Result<(), GaveUp>> {
        let fit = self.filter(patterns, &text[starts.start..], starts.len())?;
        let search = Search { members: &self.members, fit: &fit, patterns, text, starts };
        let mut false_candidates = 0;
        let outcome = search.run(self.level, buffers, hits, budget, &mut false_candidates);
        if false_candidates > 0 {
            self.learnt().false_candidates += false_candidates;
        }
        Some(outcome)
    }

    pub(super) fn describe(&self) -> Option<String> {
        let fit = self.learnt().fit.filter(|fit| fit.cost < self.rival_cost)?;
        let shape = fit.shuffles.shape();
        let unit = if shape.has_high_nibbles { "bytes" } else { "low nibbles" };
        Some(format!("shuffle-filter ({} rare {unit}, {} apart)", shape.length, shape.step))
    }
}
