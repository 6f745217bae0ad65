//! The suffix array, with its common prefixes and Manber and Myers' two searches (1993).

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::OnceLock;

use super::sort::{permuted_lcp, rank_symbols, sort_bytes, sort_ranks};
use super::step::Probe;

/// The starts of a text's suffixes, in the suffixes' order.
///
/// ```
/// let array = furet::suffix::SuffixArray::of_bytes(b"banana");
/// assert_eq!(array.starts(), [5, 3, 1, 0, 4, 2]);
/// assert_eq!(array.lcp(), [0, 1, 3, 0, 0, 2]);
/// assert_eq!(array.find(b"ana"), [3, 1]);
/// ```
#[derive(Clone, Debug)]
pub struct SuffixArray<'t, T> {
    text: &'t [T],
    starts: Vec<usize>,
    lcp: OnceLock<Vec<usize>>,
    /// For each range of ranks that a binary search can meet, at its middle: the prefix shared by
    /// the two suffixes just outside it.
    fences: OnceLock<Vec<usize>>,
}

impl<'t> SuffixArray<'t, u8> {
    /// The same as [`SuffixArray::new`], but faster: bytes need no ranking.
    pub fn of_bytes(text: &'t [u8]) -> Self {
        Self::of_starts(text, sort_bytes(text), OnceLock::new())
    }
}

impl<'t, T: Ord> SuffixArray<'t, T> {
    /// Sorts the suffixes of `text`. One that is a prefix of another comes first.
    pub fn new(text: &'t [T]) -> Self {
        Self::of_starts(text, sort_ranks(rank_symbols(text)), OnceLock::new())
    }

    pub(super) fn of_starts(text: &'t [T], starts: Vec<usize>, lcp: OnceLock<Vec<usize>>) -> Self {
        SuffixArray { text, starts, lcp, fences: OnceLock::new() }
    }

    /// The text.
    pub fn text(&self) -> &'t [T] {
        self.text
    }

    /// The array itself: by rank, where each suffix starts.
    pub fn starts(&self) -> &[usize] {
        &self.starts
    }

    /// By rank, the length of the longest prefix that a suffix shares with the one before it; 0 for
    /// the first. The first call computes them, in linear time.
    pub fn lcp(&self) -> &[usize] {
        self.lcp.get_or_init(|| {
            let by_start = permuted_lcp(self.text, &self.starts, T::eq);
            self.starts.iter().map(|&start| by_start[start]).collect()
        })
    }

    /// Where `pattern` starts, in the order of the suffixes, in O(m log n).
    pub fn find(&self, pattern: &[T]) -> &[usize] {
        &self.starts[self.bisect(pattern, false, |_| {})]
    }

    /// The same in O(m + log n): no symbol of the pattern is matched twice. The first call builds
    /// two more tables, in linear time.
    pub fn find_with_lcp(&self, pattern: &[T]) -> &[usize] {
        &self.starts[self.bisect(pattern, true, |_| {})]
    }

    /// Two places, maybe overlapping, of a longest run of symbols that occurs twice; the smallest
    /// in the symbols' order if several are as long. `None` if no symbol is repeated.
    pub fn longest_repeat(&self) -> Option<(Range<usize>, Range<usize>)> {
        self.longest_shared(|_, _| true)
    }

    /// The longest prefix of two neighbouring suffixes whose starts `may_pair`, in both.
    pub(super) fn longest_shared(
        &self,
        may_pair: impl Fn(usize, usize) -> bool,
    ) -> Option<(Range<usize>, Range<usize>)> {
        let (pair, &length) = (self.starts.windows(2).zip(self.lcp().get(1..)?).rev())
            .filter(|&(pair, &length)| length > 0 && may_pair(pair[0], pair[1]))
            .max_by_key(|&(_, length)| length)?;
        let (first, second) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
        Some((first..first + length, second..second + length))
    }

    /// The ranks of the suffixes that start with `pattern`; `watch` is shown each step.
    pub(crate) fn bisect(
        &self,
        pattern: &[T],
        uses_lcp: bool,
        mut watch: impl FnMut(Probe),
    ) -> Range<usize> {
        let [start, end] = [false, true].map(|seeks_end| {
            let mut ranks = 0..self.starts.len();
            // How much of the pattern the suffixes just before and just after `ranks` hold.
            let mut held = [0, 0];
            while !ranks.is_empty() {
                let middle = ranks.start.midpoint(ranks.end);
                let (shared, order, comparisons) = match uses_lcp {
                    true => self.infer(pattern, &ranks, held),
                    false => self.compare(pattern, middle, 0),
                };
                watch(Probe { seeks_end, ranks: ranks.clone(), middle, comparisons, order });
                if order.is_lt() || (seeks_end && order.is_eq()) {
                    (ranks.start, held[0]) = (middle + 1, shared);
                } else {
                    (ranks.end, held[1]) = (middle, shared);
                }
            }
            ranks.start
        });
        start..end
    }

    /// How much of `pattern` the suffix of this rank holds, which is at least `known`; their order;
    /// and the comparisons made.
    fn compare(&self, pattern: &[T], rank: usize, known: usize) -> (usize, Ordering, usize) {
        let (suffix, rest) = (&self.text[self.starts[rank] + known..], &pattern[known..]);
        let more = suffix.iter().zip(rest).take_while(|(a, b)| a == b).count();
        match (suffix.get(more), rest.get(more)) {
            (Some(symbol), Some(wanted)) => (known + more, symbol.cmp(wanted), more + 1),
            (None, Some(_)) => (known + more, Ordering::Less, more),
            (_, None) => (known + more, Ordering::Equal, more),
        }
    }

    /// The same for the middle of `ranks`, from what it shares with the neighbour of that range
    /// which holds more of the pattern.
    fn infer(
        &self,
        pattern: &[T],
        ranks: &Range<usize>,
        [before, after]: [usize; 2],
    ) -> (usize, Ordering, usize) {
        let middle = ranks.start.midpoint(ranks.end);
        let (held, half, side) = match before >= after {
            true => (before, ranks.start..middle, Ordering::Less),
            false => (after, middle + 1..ranks.end, Ordering::Greater),
        };
        match self.fence(half) {
            shared if shared < held => (shared, side.reverse(), 0),
            shared if shared > held && held < pattern.len() => (held, side, 0),
            _ => self.compare(pattern, middle, held),
        }
    }

    /// The prefix shared by the suffixes just before and just after `ranks`.
    fn fence(&self, ranks: Range<usize>) -> usize {
        if ranks.is_empty() {
            return self.lcp().get(ranks.start).copied().unwrap_or(0);
        }
        let fences = self.fences.get_or_init(|| {
            let mut fences = vec![0; self.starts.len()];
            fill_fences(self.lcp(), 0..self.starts.len(), &mut fences);
            fences
        });
        fences[ranks.start.midpoint(ranks.end)]
    }
}

/// Each call halves `ranks`, so they nest at most 64 deep.
fn fill_fences(lcp: &[usize], ranks: Range<usize>, fences: &mut [usize]) -> usize {
    if ranks.is_empty() {
        return lcp.get(ranks.start).copied().unwrap_or(0);
    }
    let middle = ranks.start.midpoint(ranks.end);
    let before = fill_fences(lcp, ranks.start..middle, fences);
    fences[middle] = before.min(fill_fences(lcp, middle + 1..ranks.end, fences));
    fences[middle]
}
