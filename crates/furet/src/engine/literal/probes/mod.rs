//! One short literal: compare a few of its bytes, the *probes*, across a vector, and verify the
//! starts that pass.
//!
//! The search begins with the two bytes that are rarest, in a sample of the text if it is long.
//! While too many false candidates pass, it adds the byte that rules most of them out, so it ends
//! with two or three probes on prose and six or more on DNA. Once every byte is a probe, the
//! candidates are the occurrences.

mod kernel;

use std::ops::Range;

use super::budget::{Budget, GaveUp};
use super::bytes::common_prefix;
use super::frequency::{Sample, rarity};
use crate::engine::{Hits, Need};
use crate::matches::Match;
use crate::simd::positions::Positions;
use crate::simd::{Level, dispatch};
use kernel::{Goal, Kernel};

const MOST_PROBES: usize = 8;
/// A probe costs about as much as one candidate in this many bytes.
const BYTES_PER_CANDIDATE: usize = 800;
/// A new probe is chosen on this many false candidates, and no fewer.
const WITNESSES: usize = 6;

/// Offsets into the pattern, all distinct.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Probes {
    offsets: [usize; MOST_PROBES],
    count: usize,
}

/// The false candidates of one round.
#[derive(Default)]
struct Failures {
    count: usize,
    /// The first few of them.
    starts: [usize; WITNESSES],
    /// An offset at which the last one differs from the pattern.
    mismatch: usize,
}

impl Probes {
    const NONE: Probes = Probes { offsets: [0; MOST_PROBES], count: 0 };

    /// The two bytes that are rarest in texts at large.
    pub(super) fn new(pattern: &[u8]) -> Probes {
        let mut probes = Probes::NONE;
        for _ in 0..pattern.len().min(3) {
            probes.add_rarest(pattern);
        }
        // The third is kept in reserve for texts too short to learn from.
        probes.count = probes.count.min(2);
        probes
    }

    /// The two bytes that are rarest in `sample`.
    pub(super) fn fitted(pattern: &[u8], sample: &Sample) -> Probes {
        // Among bytes that the sample has equally often, or lacks, the usual rarity decides.
        let frequency = |at: usize| {
            8 * usize::from(sample.count(pattern[at]) + 1) - usize::from(rarity(pattern[at])) / 26
        };
        let offsets = || 0..pattern.len().min(256);
        let mut probes = Probes::NONE;
        let first = offsets().min_by_key(|&at| frequency(at)).expect("the pattern is not empty");
        probes.add(first);
        // A byte is likelier near another of the same word, and likelier still if it is the same.
        let dependence = |at: usize| {
            [3, 2, 2].get(at.abs_diff(first) - 1).unwrap_or(&1)
                * if pattern[at] == pattern[first] { 4 } else { 1 }
        };
        let others = offsets().filter(|&at| at != first);
        if let Some(second) = others.min_by_key(|&at| frequency(at) * dependence(at)) {
            probes.add(second);
        }
        probes
    }

    /// Whether these probes would let few starts pass in a text like `sample`.
    pub(super) fn are_selective(&self, pattern: &[u8], sample: &Sample) -> bool {
        let share = |&at: &usize| f64::from(sample.count(pattern[at])) / Sample::BYTES as f64;
        let passing: f64 = self.offsets[..self.count].iter().map(share).product();
        passing * (BYTES_PER_CANDIDATE as f64) < 4.0
    }

    fn add_rarest(&mut self, pattern: &[u8]) {
        let taken = &self.offsets[..self.count];
        // A neighbour of a probe, or the same byte again, tells less.
        let is_new = |at: usize| {
            taken.iter().all(|&old| old.abs_diff(at) > 1 && pattern[old] != pattern[at])
        };
        let free = (0..pattern.len().min(48)).filter(|at| !taken.contains(at));
        if let Some(best) = free.max_by_key(|&at| rarity(pattern[at]) + 20 * u8::from(is_new(at))) {
            self.add(best);
        }
    }

    /// Adds the offset at which most of `failures` differ from the pattern. No probe is there yet,
    /// since they all passed.
    fn add_decisive(&mut self, pattern: &[u8], window: &[u8], failures: &Failures) {
        let from = failures.mismatch.saturating_sub(16);
        let offsets = from..pattern.len().min(from + 48);
        let mut differing = [0u8; 48];
        for start in failures.starts {
            let pairs = window[start..][offsets.clone()].iter().zip(&pattern[offsets.clone()]);
            differing.iter_mut().zip(pairs).for_each(|(count, (a, b))| *count += u8::from(a != b));
        }
        let merit = |&at: &usize| (differing[at - from], at == failures.mismatch);
        self.add(offsets.max_by_key(merit).expect("the mismatch is among them"));
    }

    fn add(&mut self, offset: usize) {
        self.offsets[self.count] = offset;
        self.count += 1;
    }

    /// Reports the occurrences that start in `starts`, at each of which the pattern fits.
    pub(super) fn scan(
        mut self,
        level: Level,
        pattern: &[u8],
        text: &[u8],
        mut starts: Range<usize>,
        positions: &mut Positions,
        hits: &mut Hits,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        // The mean distance between the candidates of the last round.
        let mut gap = usize::MAX;
        while !starts.is_empty() && !hits.is_full() {
            let exact = self.count == pattern.len();
            let goal = match hits.need {
                Need::Count if exact && hits.limit == usize::MAX => Goal::Count,
                _ if hits.limit == 0 => Goal::Sparse(1),
                _ if gap > 400 => Goal::Sparse(if gap == usize::MAX { 8 } else { 24 }),
                _ if gap < 36 => Goal::Crowded(if exact { 512 } else { 192 }),
                _ => Goal::Dense(if exact { 512 } else { 48 }),
            };
            let first = starts.start;
            let window = &text[first..starts.end + pattern.len() - 1];
            let (scanned, counted) = self.filter(level, pattern, window, goal, positions);
            let candidates = positions.as_slice();
            starts.start += scanned;
            gap = scanned / candidates.len().max(1);
            if exact && hits.need == Need::Count {
                hits.counted += counted + candidates.len();
            } else if exact {
                let starts = candidates.iter().map(|&at| first + at as usize);
                hits.list.extend(starts.map(|start| Match::exact(start, start + pattern.len(), 0)));
            } else {
                let (failures, decided) = verify(pattern, window, first, candidates, hits, budget)?;
                starts.start = starts.start.max(first + decided);
                // Where all the bytes can be probes, true candidates too can be spared.
                let is_short = pattern.len() <= MOST_PROBES;
                let wasted = if is_short { candidates.len() } else { failures.count };
                if wasted >= WITNESSES
                    && wasted * BYTES_PER_CANDIDATE > scanned
                    && self.count < MOST_PROBES
                {
                    match failures.count {
                        WITNESSES.. => self.add_decisive(pattern, window, &failures),
                        _ => self.add_rarest(pattern),
                    }
                    gap = usize::MAX;
                }
            }
        }
        Ok(())
    }

    /// Runs the probes until `goal` is met. Gives the starts passed, and the candidates counted.
    fn filter(
        &self,
        level: Level,
        pattern: &[u8],
        window: &[u8],
        goal: Goal,
        out: &mut Positions,
    ) -> (usize, usize) {
        macro_rules! by_count {
            ($($count:literal)*) => {
                match self.count {
                    $($count => dispatch!(level, simd => {
                        Kernel::<_, $count>::new(simd, self, pattern, window).run(goal, out)
                    }),)*
                    _ => unreachable!("1 to {MOST_PROBES} probes"),
                }
            };
        }
        by_count!(1 2 3 4 5 6 7 8)
    }

    /// The three likely rarest offsets; a shorter pattern repeats one.
    pub(super) fn first_three(&self) -> [usize; 3] {
        [self.offsets[0], self.offsets[1], self.offsets[2]]
    }
}

/// Reports the occurrences among `candidates` of `window`, which starts at `origin` in the text.
/// Gives the false candidates, and the first start that is still open, which may be past them all.
fn verify(
    pattern: &[u8],
    window: &[u8],
    origin: usize,
    candidates: &[u32],
    hits: &mut Hits,
    budget: &mut Budget,
) -> Result<(Failures, usize), GaveUp> {
    let (mut failures, mut open) = (Failures::default(), 0);
    for at in candidates.iter().map(|&at| at as usize) {
        if at < open {
            continue;
        }
        let same = common_prefix(&window[at..], pattern);
        budget.spend(Budget::comparison(same))?;
        if same < pattern.len() {
            failures.starts[failures.count.min(WITNESSES - 1)] = at;
            (failures.count, failures.mismatch) = (failures.count + 1, same);
            continue;
        }
        hits.push(origin + at, pattern.len(), 0);
        // Two occurrences in a row that overlap give a period. For as long as the text keeps it,
        // there is one occurrence in each period, and no other.
        let (period, follows) = (at + 1 - open, open > 0);
        open = at + 1;
        if follows && period < pattern.len() {
            let end = at + pattern.len();
            let most =
                hits.limit.saturating_sub(hits.total()).saturating_add(1).saturating_mul(period);
            let rest = &window[end..window.len().min(end.saturating_add(most))];
            let repeats = common_prefix(rest, &window[end - period..]) / period;
            (1..=repeats)
                .for_each(|count| hits.push(origin + at + count * period, pattern.len(), 0));
            open += repeats * period;
        }
    }
    Ok((failures, open))
}
