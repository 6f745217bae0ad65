//! The engine for errors, wildcards and IUPAC codes.

use std::sync::Arc;

use crate::Error;
use crate::config::{Algorithm, Config};
use crate::engine::Engine;
#[cfg(feature = "approximate")]
use crate::engine::approximate::{self, Approximate, Strategy};
use crate::patterns::Prepared;

/// Whether the request forces one of this engine's algorithms, which serve exact literals too.
pub(super) fn is_forced(config: &Config) -> bool {
    use Algorithm::{BitPlanes, BitSlices, Convolution, ExactPieces, Myers, Sellers};
    matches!(
        config.algorithm,
        Some(BitPlanes | BitSlices | ExactPieces | Myers | Convolution | Sellers)
    )
}

#[cfg(feature = "approximate")]
pub(super) fn engine(prepared: &Prepared, config: &Config) -> Result<Arc<dyn Engine>, Error> {
    let has_indels = config.has_indels();
    let strategy = match &config.algorithm {
        None => Ok(Strategy::Cheapest),
        Some(Algorithm::BitPlanes) => Ok(Strategy::Planes),
        Some(Algorithm::BitSlices) => Ok(Strategy::Slices),
        Some(Algorithm::ExactPieces) => Ok(Strategy::Pieces),
        Some(Algorithm::Myers) if has_indels => Ok(Strategy::Stripes),
        Some(Algorithm::Myers) => Err("serves only searches with edits"),
        Some(Algorithm::Convolution) if !has_indels => Ok(Strategy::Convolution),
        Some(Algorithm::Convolution) => Err("does not serve insertions and deletions"),
        Some(Algorithm::Sellers) if has_indels || !config.allows_errors() => Ok(Strategy::Table),
        Some(Algorithm::Sellers) => Err("does not serve substitutions alone"),
        Some(_) => Err("serves exact literals only: no errors, wildcards or IUPAC codes"),
    };
    let strategy = strategy.map_err(|why| config.unserved(why))?;
    Ok(Arc::new(Approximate::new(prepared, config, strategy)?))
}

/// No less than the span of the engine for a request without errors, which it never refuses.
#[cfg(feature = "approximate")]
pub(super) fn span_without_errors(longest: usize, config: &Config) -> Result<usize, Error> {
    Ok(approximate::span_without_errors(longest, config))
}

#[cfg(not(feature = "approximate"))]
pub(super) fn engine(_: &Prepared, _: &Config) -> Result<Arc<dyn Engine>, Error> {
    Err(turned_off())
}

#[cfg(not(feature = "approximate"))]
pub(super) fn span_without_errors(_: usize, _: &Config) -> Result<usize, Error> {
    Err(turned_off())
}

#[cfg(not(feature = "approximate"))]
fn turned_off() -> Error {
    super::needs_feature("errors, wildcards and IUPAC codes", "approximate")
}
