//! The engine for regular expressions. Patterns that are really literals go to the other engines,
//! alone or beside the expressions.

use std::sync::Arc;

use crate::Error;
use crate::config::{Algorithm, Config};
use crate::engine::Engine;
#[cfg(feature = "regex")]
pub(super) use crate::engine::regex::minds_case;
#[cfg(feature = "regex")]
use crate::engine::regex::{self, Regex};
use crate::patterns::Prepared;

#[cfg(feature = "regex")]
pub(super) fn engine(prepared: &Prepared, config: &Config) -> Result<Arc<dyn Engine>, Error> {
    let has_dfas = !matches!(config.algorithm, Some(Algorithm::Thompson));
    let (literals, expressions) = regex::split(prepared, config, has_dfas)?;
    if expressions.is_empty() {
        return super::for_literals(&prepared.with_folded(literals), config);
    }
    if config.algorithm.is_some() && has_dfas {
        return Err(config.unserved("does not serve regular expressions"));
    }
    let holds_newline = |literal: &[u8]| config.has_lines() && literal.contains(&b'\n');
    if let Some(id) = literals.iter().position(holds_newline) {
        let reason = "holds a line break, which it cannot beside expressions";
        return Err(prepared.patterns.error(id, reason));
    }
    let literals = (!literals.bytes().is_empty())
        .then(|| super::for_literals(&prepared.with_folded(literals), config))
        .transpose()?;
    Ok(Arc::new(Regex::new(expressions, literals, prepared.boundary, config, has_dfas)?))
}

#[cfg(not(feature = "regex"))]
pub(super) fn engine(_: &Prepared, _: &Config) -> Result<Arc<dyn Engine>, Error> {
    Err(super::needs_feature("regular expressions", "regex"))
}

#[cfg(not(feature = "regex"))]
pub(super) fn minds_case(_: &[u8], _: &Config) -> bool {
    false
}
