//! The planner: the only code that chooses and builds an engine.
//!
//! It prepares the patterns, then picks the family of engine from the request: exact literals,
//! errors and wildcards, or regular expressions. A forced algorithm is either used or refused by
//! name. Within a family, the engine chooses its own filters by their estimated cost.

mod approximate;
mod deferred;
mod expressions;
mod literals;
mod prefilter;

use std::sync::Arc;

use crate::Error;
use crate::config::{Config, Purpose};
use crate::engine::Engine;
use crate::patterns::{List, Prepared};
use deferred::Deferred;
pub(crate) use literals::{for_saving, from_saved, succinct};
pub(crate) use prefilter::{Anchor, Escapes, Prefilter};

/// An engine, and the patterns as it sees them.
pub(crate) struct Plan {
    /// With a saved engine, its patterns are only the list's stand-in.
    pub prepared: Prepared,
    /// The list itself, if an index is to look it up and it has been prepared anyway.
    pub for_index: Option<Prepared>,
    pub engine: Arc<dyn Engine>,
    pub prefilter: Option<Prefilter>,
}

impl Plan {
    pub(crate) fn new(patterns: &List, config: &Config) -> Result<Plan, Error> {
        let mut prepared = prepare(patterns, config)?;
        prepared.narrow_folding(config);
        let engine = if config.regex {
            expressions::engine(&prepared, config)?
        } else if config.purpose == Purpose::Index
            && config.algorithm.is_none()
            && !config.allows_errors()
        {
            Arc::new(Deferred::new(&prepared, config)?)
        } else {
            for_literals(&prepared, config)?
        };
        let scans = config.purpose != Purpose::Index;
        let prefilter =
            scans.then(|| Prefilter::new(&prepared.folded, &prepared, config)).flatten();
        let for_index = (!scans).then(|| prepared.clone());
        Ok(Plan { prepared, for_index, engine, prefilter })
    }
}

/// The patterns as an engine for `config` would see them.
pub(crate) fn prepare(patterns: &List, config: &Config) -> Result<Prepared, Error> {
    Prepared::new(patterns, config, |pattern| expressions::minds_case(pattern, config))
}

/// The engine for patterns that are no expressions.
fn for_literals(prepared: &Prepared, config: &Config) -> Result<Arc<dyn Engine>, Error> {
    if approximate::is_forced(config) || prepared.is_approximate(config) {
        approximate::engine(prepared, config)
    } else {
        literals::engine(prepared, config)
    }
}

/// The error for a request that this build cannot serve.
#[cfg(not(all(feature = "approximate", feature = "regex")))]
fn needs_feature(what: &str, feature: &str) -> Error {
    let reason = format!("{what} need furet's Cargo feature \"{feature}\"");
    Error::refusal(crate::error::Refusal::Feature, reason)
}
