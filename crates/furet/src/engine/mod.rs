//! The engines, behind one trait.
//!
//! An engine sees one strand of folded text, and reports the hits that start in a given range, in
//! order. Case, strands, selection and threads are added around it by `search`, which knows of an
//! engine only its [`Properties`]. Engines are chosen and built by `plan`, and never change
//! afterwards, so any number of threads may share one.

#[cfg(feature = "approximate")]
pub(crate) mod approximate;
mod forward;
pub(crate) mod guest;
mod hits;
pub(crate) mod literal;
pub(crate) mod places;
#[cfg(feature = "regex")]
pub(crate) mod regex;
pub(crate) mod succinct;

use std::ops::Range;

pub(crate) use hits::{Hits, Need};

use crate::error::Warning;
use crate::matches::Strand;

/// A way to find patterns in folded text.
pub(crate) trait Engine: Send + Sync {
    /// What the scan must know of it. The answer never changes.
    fn properties(&self) -> Properties;

    /// Appends to `hits`, in order, those that start in `starts`. It may stop once `hits` is full.
    /// On the minus strand, `text` is the reverse complement.
    fn scan(
        &self,
        text: &[u8],
        starts: Range<usize>,
        strand: Strand,
        buffers: &mut EngineBuffers,
        hits: &mut Hits,
    );

    /// SAM's operation for each column of a cheapest alignment of pattern `id` with all of the
    /// folded `fragment`; `None` if every symbol simply matches.
    fn align(&self, _id: usize, _fragment: &[u8], _cost: usize) -> Option<Vec<u8>> {
        None
    }

    /// Its name and its plan, for people to read.
    fn describe(&self) -> String;

    /// What it has noticed of the patterns that the user should know.
    fn warnings(&self) -> Vec<Warning> {
        Vec::new()
    }

    /// A search for texts of a few vectors, which callers inline, if there is just one literal.
    fn short(&self) -> Option<literal::Short> {
        None
    }
}

/// How an engine must be driven, and what it does by itself.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Properties {
    /// How many bytes of folded text, on either side of a start, decide the hits there. `None` if
    /// it takes the whole line: the starts given to [`Engine::scan`] are then whole lines.
    pub span: Option<usize>,
    /// The most starts worth scanning in one call.
    pub longest_step: usize,
    /// Whether every hit is a pattern, byte for byte. Such an engine honours [`Need::Count`].
    pub is_exact: bool,
    /// Whether it keeps to whole words and lines by itself, so that the scan need not check them.
    pub applies_boundaries: bool,
    /// Whether it honours [`Need::Lines`].
    pub picks_lines: bool,
    /// Whether a line may match with no hit to show for it.
    pub may_match_empty: bool,
    /// Whether no hit holds a newline, even if a pattern does.
    pub stays_in_line: bool,
    /// Whether a pattern asks for the start or the end of a line.
    pub has_anchors: bool,
}

impl Properties {
    /// A step of this size leaves room in the second-level cache for a copy of its text.
    pub(crate) const CACHED_STEP: usize = 64 << 10;

    /// Those of an exact engine whose longest pattern has so many bytes.
    pub(crate) fn exact(longest: usize) -> Properties {
        Properties { is_exact: true, longest_step: 1 << 20, ..Properties::inexact(Some(longest)) }
    }

    /// Those of an engine that promises nothing but its span.
    pub(crate) fn inexact(span: Option<usize>) -> Properties {
        Properties {
            span,
            longest_step: Properties::CACHED_STEP,
            is_exact: false,
            applies_boundaries: false,
            picks_lines: false,
            may_match_empty: false,
            stays_in_line: false,
            has_anchors: false,
        }
    }
}

/// The memory that engines reuse from one scan to the next. Each thread keeps one for all searchers.
#[derive(Default)]
pub(crate) struct EngineBuffers {
    literal: literal::LiteralBuffers,
    forward: forward::ForwardBuffers,
    #[cfg(feature = "approximate")]
    approximate: approximate::ApproximateBuffers,
}
