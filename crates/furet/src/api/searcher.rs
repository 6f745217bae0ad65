//! A searcher, and what it can tell of itself. Its searches are in the files beside this one.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use super::{Builder, Patterns};
use crate::config::Select;
use crate::engine::literal::Short;
use crate::error::{Error, Warning};
use crate::matches::Match;
use crate::plan::Plan;
use crate::search::Scanner;

/// Patterns ready to be searched for.
///
/// A searcher never changes. It is `Send + Sync`, and a clone shares its tables. A search of a slice
/// for literals allocates nothing once its thread has made one like it. Offsets count bytes.
#[derive(Clone)]
pub struct Searcher(Arc<Shared>);

struct Shared {
    scanner: Scanner,
    /// The way to search short texts, if there is one literal and every hit is a match.
    short: Option<Short>,
    patterns: Patterns,
    builder: Builder,
    /// Whether the engine is the one that came with the patterns.
    is_compiled: bool,
}

impl Searcher {
    /// A searcher for one literal.
    ///
    /// # Errors
    /// If the pattern is empty, or longer than 16 MiB.
    pub fn new(pattern: impl AsRef<[u8]>) -> Result<Searcher, Error> {
        Builder::default().build([pattern])
    }

    /// The way to lists of patterns, and to every option.
    pub fn builder() -> Builder {
        Builder::default()
    }

    pub(super) fn build(builder: &Builder, mut patterns: Patterns) -> Result<Searcher, Error> {
        let (config, given) = (builder.resolve()?, patterns.list.clone());
        if config.compact {
            let (list, compiled) = patterns.compile(&config)?;
            patterns = Patterns { list, compiled: Some(compiled) };
        }
        let served = patterns.compiled.as_ref().and_then(|compiled| compiled.serve(&config));
        let is_compiled = served.is_some();
        let scanner = Scanner::new(served.map_or_else(|| Plan::new(&given, &config), Ok)?, config);
        let keeps_hits = scanner.is_plain && scanner.config.select == Select::All;
        let short = keeps_hits.then(|| scanner.engine.short()).flatten();
        let builder = builder.clone();
        Ok(Searcher(Arc::new(Shared { scanner, short, patterns, builder, is_compiled })))
    }

    /// A builder with the options that this searcher was built with.
    pub fn to_builder(&self) -> Builder {
        self.0.builder.clone()
    }

    /// The patterns, with their names and their places in the caller's list.
    #[inline]
    pub fn patterns(&self) -> &Patterns {
        &self.0.patterns
    }

    /// The number of distinct patterns; ids are below it.
    pub fn pattern_count(&self) -> usize {
        self.patterns().count()
    }

    /// The name of the pattern with this id, or else its text as given. A
    /// [compact](Builder::compact) searcher spells it anew at each call.
    ///
    /// # Panics
    /// If no pattern has this id.
    pub fn pattern(&self, id: usize) -> Cow<'_, [u8]> {
        self.patterns().label(id)
    }

    /// [`Searcher::pattern`] for a match whose text is `matched`. A compact searcher gets it from
    /// that text much sooner than it can spell it.
    ///
    /// # Panics
    /// It may, if the match is not one of this searcher's.
    #[inline]
    pub fn pattern_of(&self, found: &Match, matched: &[u8]) -> Cow<'_, [u8]> {
        let Patterns { list, compiled } = self.patterns();
        match compiled.as_ref().and_then(|compiled| compiled.compact()) {
            Some(compact)
                if self.0.is_compiled && matched.is_ascii() && !list.has_name(found.id()) =>
            {
                let mut given = Vec::with_capacity(matched.len());
                self.scanner().with_folded(found, matched, |folded| {
                    compact.unfold(found.id(), folded, &mut given);
                });
                given.into()
            }
            _ => self.pattern(found.id()),
        }
    }

    /// The signs that the request does not do what was meant. Most requests have none.
    pub fn warnings(&self) -> Vec<Warning> {
        // A saved dictionary must open at once, however large it is.
        let most = if self.patterns().compiled.is_some() { 1000 } else { usize::MAX };
        let mut warnings = self.scanner().engine.warnings();
        warnings.extend(crate::patterns::lint(&self.patterns().list, most, &self.scanner().config));
        warnings
    }

    /// The engine and the instruction set in use, for people to read: the wording may change.
    pub fn plan(&self) -> String {
        let origin = match self.patterns().compiled {
            Some(_) if !self.0.is_compiled => ", built from the dictionary's patterns",
            _ => "",
        };
        let Scanner { engine, config, prefilter, .. } = self.scanner();
        let near = if prefilter.is_some() { ", near unfolded anchors," } else { "" };
        format!("{}{near} on {}{origin}", engine.describe(), config.level.name())
    }

    #[inline]
    pub(crate) fn scanner(&self) -> &Scanner {
        &self.0.scanner
    }

    #[inline]
    pub(super) fn short(&self) -> Option<&Short> {
        self.0.short.as_ref()
    }
}

impl fmt::Debug for Searcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Searcher").field("patterns", &self.pattern_count()))
            .field("plan", &self.plan())
            .finish_non_exhaustive()
    }
}
