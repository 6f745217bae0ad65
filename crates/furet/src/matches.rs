//! A match: one occurrence of one pattern.

use std::fmt;
use std::ops::Range;

/// The strand of an occurrence. Anything but DNA has only `Plus`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Strand {
    /// The text as it is written.
    Plus,
    /// Its reverse complement.
    Minus,
}

/// One occurrence of one pattern. Matches order by start, end, id and strand, as searches give them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Match {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) id: u32,
    /// The strand above the kind above the cost, which keeps a match to three words.
    pub(crate) tag: u32,
}

const MINUS: u32 = 1 << 31;
const KIND_SHIFT: u32 = 28;
pub(crate) const HIGHEST_COST: usize = (1 << KIND_SHIFT) - 1;

/// What a hit is. All but `Match` and `RunEnd` are markers, which only selection reads: none leaves
/// the library.
///
/// With edits, a long run of ends of equal cost is a match only if the cost is higher on both sides.
/// Its two edges may lie in different windows, so each is reported, and selection pairs them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Match,
    /// The last end of a long run, which is a match unless the run began with `RunRose`.
    RunEnd,
    /// The first end of a long run whose cost is above that of the end before.
    RunRose,
    /// The first end of any other long run.
    RunFell,
    /// The end of a sequence, where the best matches of that sequence are settled.
    SequenceEnd,
}

impl Match {
    #[inline]
    pub(crate) fn exact(start: usize, end: usize, id: u32) -> Match {
        Match { start, end, id, tag: 0 }
    }

    #[inline]
    pub(crate) fn with(self, cost: u32, kind: Kind) -> Match {
        Match { tag: self.tag & MINUS | (kind as u32) << KIND_SHIFT | cost, ..self }
    }

    #[inline]
    pub(crate) fn kind(&self) -> Kind {
        [Kind::Match, Kind::RunEnd, Kind::RunRose, Kind::RunFell, Kind::SequenceEnd]
            [(self.tag >> KIND_SHIFT & 7) as usize]
    }

    /// Whether it only informs selection, and can never become a match.
    #[inline]
    pub(crate) fn is_marker(&self) -> bool {
        !matches!(self.kind(), Kind::Match | Kind::RunEnd)
    }

    /// Whether selection is sure to keep some match, because of this hit.
    #[inline]
    pub(crate) fn shows_a_match(&self) -> bool {
        self.kind() != Kind::SequenceEnd
    }

    /// The same occurrence, found in the reverse complement of a text of `length` bytes.
    #[inline]
    pub(crate) fn mirrored(self, length: usize) -> Match {
        Match { start: length - self.end, end: length - self.start, tag: self.tag ^ MINUS, ..self }
    }

    #[inline]
    pub(crate) fn on(self, strand: Strand) -> Match {
        Match { tag: self.tag & !MINUS | if strand == Strand::Minus { MINUS } else { 0 }, ..self }
    }

    /// The same occurrence, `by` bytes further.
    #[inline]
    pub(crate) fn shifted(self, by: usize) -> Match {
        Match { start: self.start + by, end: self.end + by, ..self }
    }

    /// The offset of its first byte.
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// The offset just past its last byte.
    #[inline]
    pub fn end(&self) -> usize {
        self.end
    }

    /// `start..end`, never empty.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The pattern's index, from 0, among those kept: a repeated pattern counts once.
    /// [`Searcher::pattern`](crate::Searcher::pattern) gives the pattern back, and
    /// [`Patterns::positions`](crate::Patterns::positions) its places in the caller's list.
    #[inline]
    pub fn id(&self) -> usize {
        self.id as usize
    }

    /// The cost of its edits; 0 when exact.
    #[inline]
    pub fn cost(&self) -> u32 {
        self.tag & HIGHEST_COST as u32
    }

    /// The strand that holds it. Offsets are always those of the text as written.
    #[inline]
    pub fn strand(&self) -> Strand {
        if self.tag & MINUS == 0 { Strand::Plus } else { Strand::Minus }
    }
}

impl fmt::Debug for Match {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Match").field("range", &self.range()).field("id", &self.id))
            .field("cost", &self.cost())
            .field("strand", &self.strand())
            .finish()
    }
}
