//! The engines, behind one door. Each sees one strand of folded text and nothing else.

pub(crate) mod approximate;
pub(crate) mod guest;
pub(crate) mod hits;
pub(crate) mod literal;
pub(crate) mod matcher;
pub(crate) mod places;
pub(crate) mod regex;
pub(crate) mod succinct;

use std::ops::Range;
use std::sync::Arc;

use crate::config::options::Options;
use crate::engine::approximate::Approximate;
use crate::engine::hits::Hits;
use crate::engine::literal::{self as exact, Exact, RabinKarp, Short};
use crate::engine::matcher::Matcher;
use crate::engine::regex::Regex;
use crate::engine::succinct::Succinct;
use crate::index::{deferred::Deferred, guests};
use crate::patterns::preparation::Prepared;
use crate::{Error, Strand};

/// Every name that [`Builder::algorithm`](crate::Builder::algorithm) takes, with what it is for.
pub fn algorithms() -> impl Iterator<Item = (&'static str, &'static str)> {
    exact::ALGORITHMS
        .into_iter()
        .chain(approximate::ALGORITHMS)
        .chain(regex::ALGORITHMS)
        .chain(guests::ALGORITHMS)
}

#[derive(Debug)]
pub(crate) enum Engine {
    Exact(Arc<Exact>),
    Matcher(Arc<dyn Matcher>),
    Approximate(Box<Approximate>),
    Regex(Box<Regex>),
    Deferred(Box<Deferred>),
}

#[derive(Default)]
pub(crate) struct Scratch {
    exact: exact::Scratch,
    matcher: matcher::Scratch,
    approximate: approximate::Scratch,
}

impl Engine {
    pub(crate) fn new(prepared: &Prepared, options: &Options) -> Result<Engine, Error> {
        if options.regex {
            regex::engine(prepared, options)
        } else if options.for_index && options.algorithm.is_none() {
            Ok(Engine::Deferred(Box::new(Deferred::new(prepared, options)?)))
        } else {
            Engine::for_literals(prepared, options)
        }
    }

    pub(crate) fn for_literals(prepared: &Prepared, options: &Options) -> Result<Engine, Error> {
        let forced = options.algorithm.as_deref();
        let is_forced = approximate::ALGORITHMS.iter().any(|&(name, _)| Some(name) == forced);
        Ok(if is_forced || approximate::is_needed(prepared, options) {
            Engine::Approximate(Box::new(Approximate::new(prepared, options)?))
        } else if let Some(guest) = &options.guest {
            Engine::Matcher(Arc::new(guest.matcher(&prepared.folded)?))
        } else if forced == Some(succinct::NAME) {
            Engine::Matcher(Arc::new(Succinct::new(&prepared.folded, options.level)))
        } else if forced == Some(exact::RABIN_KARP) {
            Engine::Matcher(Arc::new(RabinKarp::new(Arc::clone(&prepared.folded), options.level)))
        } else {
            Engine::Exact(Arc::new(Exact::new(
                Arc::clone(&prepared.folded),
                options.level,
                forced,
            )?))
        })
    }

    /// How much folded text, on either side of a start, decides the occurrences there. `None` if
    /// it takes the whole line: then the starts given to [`Engine::scan`] are whole lines.
    pub(crate) fn span(&self) -> Option<usize> {
        match self {
            Engine::Exact(exact) => Some(exact.longest()),
            Engine::Matcher(matcher) => Some(matcher.longest()),
            Engine::Approximate(approximate) => approximate.span(),
            Engine::Regex(regex) => regex.span(),
            Engine::Deferred(deferred) => deferred.span,
        }
    }

    /// The most starts to scan at a time. A copy of the text, which `folds` makes, must stay in cache.
    pub(crate) fn longest_step(&self, folds: bool) -> usize {
        match self {
            Engine::Approximate(approximate) if approximate.is_sliced() => {
                approximate::SLICED_WINDOW
            }
            _ if folds || !self.is_exact() => 64 << 10,
            _ => 1 << 20,
        }
    }

    /// Appends, in order, the occurrences that start in `starts`.
    pub(crate) fn scan(
        &self,
        text: &[u8],
        starts: Range<usize>,
        strand: Strand,
        scratch: &mut Scratch,
        hits: &mut Hits,
    ) {
        match self {
            Engine::Regex(regex) => regex.scan(text, starts, strand, scratch, hits),
            Engine::Deferred(deferred) => {
                deferred.engine().scan(text, starts, strand, scratch, hits)
            }
            Engine::Exact(exact) => exact.scan(text, starts, &mut scratch.exact, hits),
            Engine::Matcher(matcher) => matcher.scan(text, starts, &mut scratch.matcher, hits),
            Engine::Approximate(approximate) => {
                approximate.scan(text, starts, &mut scratch.approximate, hits)
            }
        }
    }

    /// SAM's operation for each column of a cheapest alignment of pattern `id` with all of the
    /// folded `fragment`; `None` if every symbol simply matches.
    pub(crate) fn align(&self, id: usize, fragment: &[u8], cost: usize) -> Option<Vec<u8>> {
        match self {
            Engine::Exact(_) | Engine::Matcher(_) => None,
            Engine::Approximate(approximate) => Some(approximate.align(id, fragment, cost)),
            Engine::Regex(regex) => regex.align(id, fragment, cost),
            Engine::Deferred(deferred) => deferred.align(id, fragment, cost),
        }
    }

    /// Only exact engines count without listing, and copy none of the text.
    pub(crate) fn is_exact(&self) -> bool {
        matches!(self, Engine::Exact(_) | Engine::Matcher(_))
            || matches!(self, Engine::Deferred(deferred) if deferred.is_exact)
    }

    pub(crate) fn short(&self) -> Option<Short> {
        match self {
            Engine::Exact(exact) => exact.short(),
            _ => None,
        }
    }

    pub(crate) fn describe(&self) -> String {
        match self {
            Engine::Exact(exact) => exact.describe(),
            Engine::Matcher(matcher) => matcher.describe(),
            Engine::Approximate(approximate) => approximate.describe(),
            Engine::Regex(regex) => regex.describe(),
            Engine::Deferred(deferred) => deferred.describe(),
        }
    }
}
