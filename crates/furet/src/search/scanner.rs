//! An engine, with all that the scan adds around it.

use std::sync::Arc;

use super::Reach;
use super::buffers::{Borrowed, ScanBuffers};
use crate::config::{Alphabet, Config, Select};
use crate::engine::{Engine, Properties};
use crate::matches::{Match, Strand};
use crate::patterns::Prepared;
use crate::plan::{Plan, Prefilter};
use crate::text::boundary::Boundary;
use crate::text::fold::Folding;
use crate::text::fold::strand::reverse_complement;
use crate::text::unicode::LONGEST_CHARACTER;

/// The part of a searcher that reads text.
pub struct Scanner {
    pub(crate) config: Config,
    pub(crate) folding: Option<Folding>,
    pub(crate) boundary: Option<Boundary>,
    pub(crate) engine: Arc<dyn Engine>,
    pub(crate) prefilter: Option<Prefilter>,
    pub(crate) properties: Properties,
    pub(crate) reach: Reach,
    /// Whether a pattern is empty, which only a search for lines allows.
    pub(super) has_empty: bool,
    /// Whether the engine's hits in the text as it stands need no more work.
    pub(crate) is_plain: bool,
    /// The patterns as the engine sees them, if an index is to look them up.
    pub(crate) for_index: Option<Prepared>,
}

impl Scanner {
    pub(crate) fn new(plan: Plan, config: Config) -> Scanner {
        let Plan { prepared, for_index, engine, prefilter } = plan;
        let properties = engine.properties();
        let Prepared { folding, boundary, crosses_lines, has_empty, .. } = prepared;
        let source_span = |span| folding.as_ref().map_or(span, |folding| folding.source_span(span));
        Scanner {
            reach: Reach {
                context: properties.span.map_or(0, |span| source_span(span + LONGEST_CHARACTER)),
                crosses_lines: crosses_lines && !(config.has_lines() && properties.stays_in_line),
                whole_lines: config.picks_lines() || properties.span.is_none(),
                looks_back: config.has_indels(),
                has_anchors: properties.has_anchors,
            },
            is_plain: folding.is_none() && boundary.is_none() && properties.is_exact,
            config,
            folding,
            boundary,
            engine,
            prefilter,
            properties,
            has_empty,
            for_index,
        }
    }

    /// How a text must be cut into windows.
    pub fn reach(&self) -> Reach {
        self.reach
    }

    /// What the symbols are.
    pub fn alphabet(&self) -> Alphabet {
        self.config.alphabet
    }

    /// The selection in effect. With [`Select::All`], every hit is a match.
    pub fn select(&self) -> Select {
        self.config.select
    }

    /// Whether the lines of a text give, together, the matches that each would give as a text of
    /// its own.
    pub fn keeps_lines_apart(&self) -> bool {
        !self.reach.crosses_lines && self.config.select != Select::Best
    }

    /// Calls `callback` with the text of a match as the engine saw it.
    pub(crate) fn with_folded<R>(
        &self,
        found: &Match,
        matched: &[u8],
        callback: impl FnOnce(&[u8]) -> R,
    ) -> R {
        let Some(folding) = &self.folding else { return callback(matched) };
        let ScanBuffers { folded, reversed, .. } = &mut Borrowed::take().scan;
        let fragment = folding.apply(matched, folded).text;
        callback(match found.strand() {
            Strand::Plus => fragment,
            Strand::Minus => reverse_complement(self.config.level, fragment, reversed),
        })
    }
}
