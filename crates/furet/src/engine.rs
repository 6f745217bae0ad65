//! The engines, behind one door. Each sees one strand of folded text and nothing else.

use std::ops::Range;
use std::sync::Arc;

use crate::Error;
use crate::exact::{self, Exact};
use crate::hits::Hits;
use crate::options::Options;
use crate::strings::Strings;

/// Every name that [`Builder::algorithm`](crate::Builder::algorithm) takes, with what it is for.
pub fn algorithms() -> impl Iterator<Item = (&'static str, &'static str)> {
    exact::ALGORITHMS.into_iter()
}

#[derive(Debug)]
pub(crate) enum Engine {
    Exact(Exact),
}

#[derive(Default)]
pub(crate) struct Scratch {
    exact: exact::Scratch,
}

impl Engine {
    pub(crate) fn new(patterns: Arc<Strings>, options: &Options) -> Result<Engine, Error> {
        Ok(Engine::Exact(Exact::new(patterns, options.level, options.algorithm.as_deref())?))
    }

    /// How much folded text, on either side of a start, decides the occurrences there.
    pub(crate) fn span(&self) -> usize {
        match self {
            Engine::Exact(exact) => exact.longest(),
        }
    }

    /// Appends, in order, the occurrences that start in `starts`.
    pub(crate) fn scan(
        &self,
        text: &[u8],
        starts: Range<usize>,
        scratch: &mut Scratch,
        hits: &mut Hits,
    ) {
        match self {
            Engine::Exact(exact) => exact.scan(text, starts, &mut scratch.exact, hits),
        }
    }

    pub(crate) fn describe(&self) -> String {
        match self {
            Engine::Exact(exact) => exact.describe(),
        }
    }
}
