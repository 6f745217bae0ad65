//! The engine of a searcher that is meant for an index, which answers most requests without errors
//! by itself. The tables of a scan are built only when some text has to be scanned.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::{approximate, for_literals};
use crate::Error;
use crate::config::Config;
use crate::engine::{Engine, EngineBuffers, Hits, Properties};
use crate::matches::Strand;
use crate::patterns::Prepared;

pub(super) struct Deferred {
    prepared: Prepared,
    config: Config,
    /// They promise no more than those of the real engine.
    properties: Properties,
    engine: OnceLock<Arc<dyn Engine>>,
}

impl Deferred {
    /// For literals without errors, and with no algorithm forced.
    pub(super) fn new(prepared: &Prepared, config: &Config) -> Result<Deferred, Error> {
        let longest = prepared.folded.lengths().max().unwrap_or(0);
        let properties = match prepared.is_exact(config) {
            true => Properties::exact(longest),
            false => Properties::inexact(Some(approximate::span_without_errors(longest, config)?)),
        };
        let (prepared, config) = (prepared.clone(), config.clone());
        Ok(Deferred { prepared, config, properties, engine: OnceLock::new() })
    }
}

impl Engine for Deferred {
    fn properties(&self) -> Properties {
        self.properties
    }

    fn scan(
        &self,
        text: &[u8],
        starts: Range<usize>,
        strand: Strand,
        buffers: &mut EngineBuffers,
        hits: &mut Hits,
    ) {
        let build = || for_literals(&self.prepared, &self.config).expect("only errors are refused");
        self.engine.get_or_init(build).scan(text, starts, strand, buffers, hits);
    }

    fn describe(&self) -> String {
        self.engine.get().map_or_else(|| "the index alone".into(), |engine| engine.describe())
    }
}
