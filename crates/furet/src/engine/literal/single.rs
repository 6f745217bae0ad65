//! One literal: sampled grams if it is long, vector probes otherwise. In a long text, a sample of
//! that text picks the probes, and may overrule the grams.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::budget::{Budget, GaveUp};
use super::frequency::Sample;
use super::grams::{self, Grams};
use super::probes::Probes;
use crate::engine::Hits;
use crate::simd::Level;
use crate::simd::positions::Positions;

/// Fewer starts than this are not worth a lock.
const FEWEST_STARTS: usize = 2048;
/// Taking a sample costs about as much as it saves on this much text.
const BYTES_TO_REPAY: usize = 192 << 10;
/// After this much text, which may have changed, a new sample is taken.
const LIFETIME: usize = 16 << 20;
/// Grams that are read less often than this are never overruled.
const LONG_STRIDE: usize = 48;

#[derive(Clone, Copy, Debug)]
struct Fit {
    probes: Probes,
    /// Whether the sample showed them to let few starts pass.
    is_selective: bool,
}

#[derive(Debug)]
pub(super) struct Single {
    /// Those for texts too short to sample.
    pub probes: Probes,
    grams: Option<Grams>,
    /// Whether even a short text is sampled.
    is_forced: bool,
    /// The fit to the last sample, and the text that was searched since.
    learnt: Mutex<(Option<Fit>, usize)>,
}

impl Single {
    /// Whether sampling reads this pattern's texts faster than vectors do.
    pub(super) fn suits_grams(pattern: &[u8], level: Level) -> bool {
        // The fewer the symbols, the more probes it takes to rule a start out.
        let shortest = match (level.bytes(), grams::variety(pattern)) {
            (64, ..=5) => 24,
            (..32, _) | (_, ..=5) => 16,
            (_, ..=9) => 40,
            (_, ..=44) => 64,
            _ => 96,
        };
        pattern.len() >= shortest
    }

    pub(super) fn new(pattern: &[u8], has_grams: bool, is_forced: bool) -> Single {
        let grams = has_grams.then(|| Grams::new(pattern));
        Single { probes: Probes::new(pattern), grams, is_forced, learnt: Mutex::default() }
    }

    /// The probes for the first `count` starts of `text`.
    fn fit(&self, pattern: &[u8], text: &[u8], count: usize) -> Fit {
        let unfitted = Fit { probes: self.probes, is_selective: false };
        if (count < FEWEST_STARTS && !self.is_forced) || pattern.len() <= 2 {
            return unfitted;
        }
        let (fit, bytes) = &mut *self.learnt.lock().unwrap_or_else(PoisonError::into_inner);
        let repays = self.is_forced || *bytes + text.len() >= BYTES_TO_REPAY;
        if *bytes >= LIFETIME || (fit.is_none() && repays) {
            let sample = Sample::of(text);
            let probes = Probes::fitted(pattern, &sample);
            let is_selective = probes.are_selective(pattern, &sample);
            (*fit, *bytes) = (Some(Fit { probes, is_selective }), 0);
        }
        *bytes += count;
        fit.unwrap_or(unfitted)
    }

    /// Reports, in order, the occurrences that start in `starts`.
    pub(super) fn scan(
        &self,
        level: Level,
        pattern: &[u8],
        text: &[u8],
        starts: Range<usize>,
        positions: &mut Positions,
        hits: &mut Hits,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let starts = starts.start..starts.end.min((text.len() + 1).saturating_sub(pattern.len()));
        if starts.is_empty() {
            return Ok(());
        }
        let fit = || self.fit(pattern, &text[starts.start..], starts.len());
        let early_fit =
            self.grams.as_ref().filter(|grams| grams.stride() < LONG_STRIDE).map(|_| fit());
        if let Some(grams) = &self.grams
            && !early_fit.is_some_and(|fit| fit.is_selective)
        {
            // Common grams, such as runs of spaces, are no trouble for probes.
            let mut share =
                Budget { left: starts.len() / 16 + 4 * Budget::comparison(pattern.len()) + 64 };
            let before = hits.checkpoint();
            if grams.scan(pattern, text, starts.clone(), hits, &mut share).is_ok() {
                return Ok(());
            }
            hits.rewind(before);
        }
        let Fit { probes, .. } = early_fit.unwrap_or_else(fit);
        probes.scan(level, pattern, text, starts, positions, hits, budget)
    }

    pub(super) fn describe(&self) -> String {
        match &self.grams {
            Some(grams) => format!("sampled-grams (one every {} bytes)", grams.stride()),
            None => "vector-probes".into(),
        }
    }
}
