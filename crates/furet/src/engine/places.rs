//! Places: the ends of one pattern's fragments with errors that selection will use.
//!
//! A match with edits shows at several adjacent ends, at costs that fall and rise again. A *place*
//! is the last end of a run of equal costs that is a local minimum, or any end of cost 0. Engines
//! pick them here, while the costs are at hand, so that selection sees few hits.

use crate::config::{Config, Select};
use crate::matches::Kind;

/// A run of equal costs that is longer than this is not judged within a window.
pub(crate) const LONG_RUN: usize = 16;

/// Which ends selection will use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Every,
    Places,
    BestOfText,
    BestOfLine,
}

impl Wanted {
    pub(crate) fn of(config: &Config) -> Wanted {
        match config.select {
            Select::Best if config.alphabet.is_sequence() => Wanted::BestOfLine,
            Select::Best => Wanted::BestOfText,
            Select::Places | Select::Leftmost | Select::Each if config.has_indels() => {
                Wanted::Places
            }
            _ => Wanted::Every,
        }
    }

    pub(crate) fn is_best(self) -> bool {
        matches!(self, Wanted::BestOfText | Wanted::BestOfLine)
    }
}

/// The best fragment that ends after so many symbols.
#[derive(Clone, Copy, Debug)]
pub(crate) struct End {
    pub end: usize,
    pub cost: usize,
    /// `None` until it is needed.
    pub start: Option<usize>,
}

/// Picks from `ends`, which are in order. Whether a long run of equal costs is a place depends on
/// both its edges, which may lie in different windows, so each edge is reported for selection to pair.
pub(crate) fn choose(
    ends: &[End],
    wanted: Wanted,
    has_indels: bool,
    chosen: &mut Vec<(End, Kind)>,
) {
    chosen.clear();
    let least = ends.iter().map(|end| end.cost).min();
    let mut first = 0;
    for run in ends.chunk_by(|a, b| a.end + 1 == b.end && a.cost == b.cost) {
        let (head, tail) = (run[0], run[run.len() - 1]);
        let is_lower = |index: usize, end: usize| {
            ends.get(index).is_some_and(|next| next.end == end && next.cost < head.cost)
        };
        let (rose, falls) = (
            is_lower(usize::wrapping_sub(first, 1), head.end - 1),
            is_lower(first + run.len(), tail.end + 1),
        );
        first += run.len();
        if wanted.is_best() && Some(head.cost) != least {
            continue;
        }
        if wanted == Wanted::Every || !has_indels || head.cost == 0 {
            chosen.extend(run.iter().map(|&end| (end, Kind::Match)));
        } else if wanted.is_best() || run.len() <= LONG_RUN {
            chosen.extend((!rose && !falls).then_some((tail, Kind::Match)));
        } else {
            chosen.push((head, if rose { Kind::RunRose } else { Kind::RunFell }));
            chosen.extend((!falls).then_some((tail, Kind::RunEnd)));
        }
    }
}
