//! One literal: sampled grams if it is long, vector probes otherwise.

use std::ops::Range;

use super::budget::{Budget, GaveUp};
use super::grams::{self, Grams};
use super::probes::Probes;
use crate::engine::Hits;
use crate::simd::Level;
use crate::simd::positions::Positions;

#[derive(Debug)]
pub(super) struct Literal {
    pub probes: Probes,
    grams: Option<Grams>,
}

impl Literal {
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

    pub(super) fn new(pattern: &[u8], sampled: bool) -> Literal {
        Literal { probes: Probes::new(pattern), grams: sampled.then(|| Grams::new(pattern)) }
    }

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
        if let Some(grams) = &self.grams {
            // Common grams, such as runs of spaces, are no trouble for probes.
            let mut share =
                Budget { left: starts.len() / 16 + 4 * Budget::comparison(pattern.len()) + 64 };
            let before = hits.checkpoint();
            if grams.scan(pattern, text, starts.clone(), hits, &mut share).is_ok() {
                return Ok(());
            }
            hits.rewind(before);
        }
        self.probes.scan(level, pattern, text, starts, positions, hits, budget)
    }

    pub(super) fn describe(&self) -> String {
        match &self.grams {
            Some(grams) => format!("sampled-grams (one every {} bytes)", grams.stride()),
            None => "vector-probes".into(),
        }
    }
}
