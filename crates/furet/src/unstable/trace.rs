//! For `furet explain` and the classical algorithms: the engines' tables and steps, and a way to
//! run an algorithm from outside as an engine.

use std::ops::Range;

use crate::api::Builder;
pub use crate::compare::solver::divisions;
use crate::config::Algorithm;
pub use crate::config::{Guest, GuestSearch};
pub use crate::engine::approximate::convolution::convolve;
pub use crate::engine::literal::rabin_karp::trace::{Lookup, RabinKarpTrace};
pub use crate::engine::regex::trace::{Reading, Stage, Thompson};
pub use crate::engine::succinct::trace::SuccinctTrace;
pub use crate::index::FmTrace;
pub use crate::suffix::step::{Probe, Step};
use crate::suffix::{SuffixArray, SuffixTree};

/// Unstable.
impl Builder {
    /// Forces an algorithm that the library does not have.
    pub fn guest(&mut self, guest: Guest) -> &mut Self {
        self.request.algorithm = Some(Algorithm::Guest(guest));
        self
    }
}

/// Unstable.
impl<T: Ord> SuffixArray<'_, T> {
    /// The range of the sorted suffixes that start with `pattern`. `watch` is told of each probe.
    pub fn trace(&self, pattern: &[T], uses_lcp: bool, watch: impl FnMut(Probe)) -> Range<usize> {
        self.bisect(pattern, uses_lcp, watch)
    }
}

/// Unstable.
impl<'t, T: Ord> SuffixTree<'t, T> {
    /// [`SuffixTree::mccreight`], which tells `watch` of each step.
    pub fn trace_mccreight(text: &'t [T], watch: impl FnMut(Step)) -> Self {
        Self::watched_mccreight(text, watch)
    }

    /// [`SuffixTree::ukkonen`], which tells `watch` of each step.
    pub fn trace_ukkonen(text: &'t [T], watch: impl FnMut(Step)) -> Self {
        Self::watched_ukkonen(text, watch)
    }
}
