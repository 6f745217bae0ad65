//! For tests and fuzzers: ways to reach the paths that small inputs would never take.

use crate::api::Builder;
use crate::config::Tuning;
use crate::index::IndexBuilder;
use crate::simd::Level;
pub use crate::store::reseal;

/// Unstable.
impl Builder {
    /// Caps the instruction set as `FURET_SIMD` does, and forces how much text is scanned at a time.
    pub fn tune(&mut self, level: &str, step: Option<usize>) -> &mut Self {
        self.tuning = Tuning { level: Level::capped(level), step };
        self
    }
}

/// Unstable.
impl IndexBuilder {
    /// Takes the 64-bit positions that only the longest texts need.
    pub fn wide(&mut self, yes: bool) -> &mut Self {
        self.is_wide = yes;
        self
    }
}
