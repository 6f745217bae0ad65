//! The engines for exact literals.

use std::sync::Arc;

use crate::Error;
use crate::config::{Algorithm, Config};
use crate::engine::Engine;
use crate::engine::guest::GuestEngine;
use crate::engine::literal::{Exact, RabinKarp, SHORTEST_SAMPLED, Strategy, WholeWords};
use crate::engine::succinct::Succinct;
use crate::patterns::Prepared;
use crate::text::boundary::Boundary;

pub(super) fn engine(prepared: &Prepared, config: &Config) -> Result<Arc<dyn Engine>, Error> {
    let patterns = Arc::clone(&prepared.folded);
    let only_length = if patterns.len() == 1 { patterns.bytes().len() } else { 0 };
    let strategy = match &config.algorithm {
        None => Strategy::Cheapest,
        Some(Algorithm::VectorProbes) if only_length > 0 => Strategy::Probes,
        Some(Algorithm::VectorProbes) => return Err(config.unserved("serves one pattern only")),
        Some(Algorithm::SampledGrams) if only_length >= SHORTEST_SAMPLED => Strategy::SampledGrams,
        Some(Algorithm::SampledGrams) => {
            let why = format!("serves one pattern of {SHORTEST_SAMPLED} bytes or more");
            return Err(config.unserved(&why));
        }
        Some(Algorithm::ShuffleFilter) => Strategy::Shuffles,
        Some(Algorithm::GramFilter) => Strategy::GramFilter,
        Some(Algorithm::DoubleArray) => Strategy::Automaton,
        Some(Algorithm::Succinct) => return Ok(succinct(prepared, config)),
        Some(Algorithm::RabinKarp) => return Ok(Arc::new(RabinKarp::new(patterns, config.level))),
        Some(Algorithm::Guest(guest)) => {
            let engine = GuestEngine::new(guest, &patterns).map_err(|why| config.unserved(&why))?;
            return Ok(Arc::new(engine));
        }
        Some(_) => return Err(config.unserved("does not serve exact literals")),
    };
    Ok(match whole_boundary(prepared) {
        Some(boundary) => Arc::new(WholeWords::new(patterns, boundary, config.level, strategy)),
        None => Arc::new(Exact::new(patterns, config.level, strategy)),
    })
}

/// The engine for a request that the saved `exact` serves.
pub(crate) fn from_saved(exact: Arc<Exact>, prepared: &Prepared) -> Arc<dyn Engine> {
    match whole_boundary(prepared) {
        Some(boundary) => Arc::new(WholeWords::around(exact, boundary)),
        None => exact,
    }
}

/// The boundary, if it asks for whole words or lines. Those are the same on both strands, so the
/// engine may apply it to either.
fn whole_boundary(prepared: &Prepared) -> Option<Boundary> {
    prepared.boundary.filter(Boundary::is_whole)
}

/// The engine of a plain dictionary, whose tables are the same on every CPU.
pub(crate) fn for_saving(prepared: &Prepared, config: &Config) -> Arc<Exact> {
    Arc::new(Exact::for_any_cpu(Arc::clone(&prepared.folded), config.level))
}

/// The engine of a compact dictionary.
pub(crate) fn succinct(prepared: &Prepared, config: &Config) -> Arc<Succinct> {
    Arc::new(Succinct::new(&prepared.folded, config.level))
}
