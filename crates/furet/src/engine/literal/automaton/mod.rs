//! Aho and Corasick's automaton in a double array: linear whatever the text and the patterns.
//!
//! It is built on the reversed patterns and reads the text backwards, so that what it finds at a
//! position is what starts there, and occurrences come out in order with no sorting.
#![allow(unsafe_code)]

mod build;
mod saved;
mod table;

use std::hint::select_unpredictable;
use std::ops::Range;
use std::ptr::read_volatile;

use crate::engine::{Hits, Need};
use crate::matches::Match;
use crate::pages::at_least;
use crate::store::{Table, plain_data};

const ROOT: u32 = 0;
/// Stretches of text read in turn, so that their cache misses overlap.
const LANES: usize = 8;
const INLINE: usize = 7;

plain_data! {
    /// The child of a state by class `c` is the node at `base + c`, if its `parent` is that state.
    #[derive(Debug)]
    #[repr(align(16))]
    struct Node {
        base: u32,
        parent: u32,
        fail: u32,
        /// The longest pattern that the state ends with, as an index into `outputs`.
        output: u32,
    }
}

plain_data! {
    /// The start of a chain that goes from longer patterns to shorter, and from higher ids to lower.
    #[derive(Debug, Default)]
    #[repr(align(64))]
    struct Output {
        /// The length and the id of its first patterns, last to first. They are nearly always all.
        patterns: [[u32; 2]; INLINE],
        /// The chain after the very first.
        next: u32,
        count: u32,
    }
}

impl Output {
    fn first(&self) -> [u32; 2] {
        self.patterns[INLINE - 1]
    }
}

#[derive(Default)]
pub(super) struct AutomatonBuffers {
    /// For each position, a state and then its chain.
    chains: Vec<u32>,
    /// For each occurrence, its position, and its length and id.
    positions: Vec<u32>,
    patterns: Vec<[u32; 2]>,
}

plain_data! {
    #[derive(Debug, Default)]
    #[repr(align(16))]
    struct Symbol {
        /// Bytes that no pattern holds are of class 0, which has no transition.
        class: u32,
        /// The state that it leads to from the root.
        restart: u32,
        /// Zero for class 0, with which every state fails straight to the root.
        failure_mask: u32,
        padding: u32,
    }
}

#[derive(Debug)]
pub(super) struct Automaton {
    symbols: [Symbol; 256],
    /// Holds every `fail`, and every `base` plus any class.
    nodes: Table<Node>,
    /// Index 0 is the empty chain.
    outputs: Table<Output>,
    longest: usize,
    /// Every transition, if they are few enough.
    table: Option<table::Table>,
    /// False if it came from a file, whose patterns could be longer than their states are deep.
    is_trusted: bool,
}

/// A reader that has consumed the text from `at` on.
#[derive(Clone, Copy, Default)]
struct Lane {
    at: usize,
    state: u32,
}

/// The share of a text that each lane but the last reads, and how much it reads first. A lane warms
/// up on the start of the next one's share, which that one overwrites later.
fn shares(length: usize, longest: usize) -> (usize, usize) {
    if length / LANES >= 4 * longest { (length / LANES, longest) } else { (0, 0) }
}

impl Automaton {
    /// Reports, in order, the occurrences that start in `starts`.
    pub(super) fn scan(
        &self,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut AutomatonBuffers,
        hits: &mut Hits,
    ) {
        for starts in self.pieces(starts) {
            let reaches_end = starts.end + self.longest >= text.len();
            self.read_piece(text, starts.clone(), buffers);
            let first = hits.list.len();
            self.report(starts, buffers, hits);
            if !self.is_trusted && reaches_end {
                hits.retain_from(first, |hit| hit.end <= text.len());
            }
            if hits.is_full() {
                return;
            }
        }
    }

    /// Calls `found` with each of `starts` that has an occurrence, in order, and with the id of a
    /// longest pattern there, until it returns false.
    pub(super) fn for_each_longest(
        &self,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut AutomatonBuffers,
        mut found: impl FnMut(usize, u32) -> bool,
    ) {
        for starts in self.pieces(starts) {
            self.read_piece(text, starts.clone(), buffers);
            for (start, &state) in starts.zip(&buffers.chains) {
                let output = &self.outputs[self.nodes[state as usize].output as usize];
                if output.count > 0 && !found(start, output.first()[1]) {
                    return;
                }
            }
        }
    }

    /// Cuts `starts` into pieces that stay in cache, and are long beside the patterns.
    fn pieces(&self, starts: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let piece = (8 << 10).max(4 * self.longest).max((64 * self.longest).min(1 << 20));
        starts.clone().step_by(piece).map(move |base| base..starts.end.min(base + piece))
    }

    /// Leaves the state at each of `starts` in `buffers.chains`.
    fn read_piece(&self, text: &[u8], starts: Range<usize>, buffers: &mut AutomatonBuffers) {
        let window = &text[starts.start..text.len().min(starts.end + self.longest)];
        let states = at_least(&mut buffers.chains, window.len());
        match &self.table {
            Some(table) => table.read(window, self.longest, states),
            None => self.read(window, states),
        }
    }

    /// Takes one transition, or one failure link without consuming. It has no branch to mispredict.
    ///
    /// # Safety
    /// `lane.at` must be from 1 to the length of `text` and of `states`.
    #[inline(always)]
    unsafe fn step(&self, lane: &mut Lane, text: &[u8], states: &mut [u32]) {
        // SAFETY: the caller vouches for the position. A state is the root, a `fail` or a child
        // just read, and `nodes` holds all of those and all their possible children. The volatile
        // read only keeps the compiler from moving it behind a branch.
        unsafe {
            let symbol = &self.symbols[usize::from(*text.get_unchecked(lane.at - 1))];
            let node = self.nodes.get_unchecked(lane.state as usize);
            let target = node.base + symbol.class;
            let moves = self.nodes.get_unchecked(target as usize).parent == lane.state;
            // A failure to the root is followed at once by the root's transition.
            let fail = node.fail & symbol.failure_mask;
            let otherwise =
                select_unpredictable(fail == ROOT, read_volatile(&symbol.restart), fail);
            lane.state = select_unpredictable(moves, target, otherwise);
            *states.get_unchecked_mut(lane.at - 1) = lane.state;
            lane.at -= usize::from(moves | (fail == ROOT));
        }
    }

    /// Writes, for each position, the state after reading back to it.
    #[inline(never)]
    fn read(&self, text: &[u8], states: &mut [u32]) {
        assert_eq!(text.len(), states.len());
        let (share, warm_up) = shares(text.len(), self.longest);
        let mut lanes: [Lane; LANES] =
            std::array::from_fn(|index| Lane { at: (index + 1) * share + warm_up, state: ROOT });
        lanes[LANES - 1].at = text.len();
        // A lane fails no more often than it moves, unless a file made a loop of failure links.
        let mut steps_left = 2 * text.len();
        while let Some(steps @ 1..) = (0..LANES).map(|index| lanes[index].at - index * share).min()
        {
            let Some(left) = steps_left.checked_sub(steps) else { return states.fill(ROOT) };
            steps_left = left;
            for _ in 0..steps {
                for lane in &mut lanes {
                    // SAFETY: a step consumes one byte at most, and every lane has `steps` left.
                    unsafe { self.step(lane, text, states) };
                }
            }
        }
        for (index, mut lane) in lanes.into_iter().enumerate() {
            for steps_left in (0..=2 * text.len()).rev() {
                if lane.at == index * share {
                    break;
                } else if steps_left == 0 {
                    return states.fill(ROOT);
                }
                // SAFETY: the lane has a byte left, and none starts past the end of the text.
                unsafe { self.step(&mut lane, text, states) };
            }
        }
    }

    #[inline(never)]
    fn report(&self, starts: Range<usize>, buffers: &mut AutomatonBuffers, hits: &mut Hits) {
        let chains = &mut buffers.chains[..starts.len()];
        let mut total = 0;
        for chain in &mut *chains {
            *chain = self.nodes[*chain as usize].output;
            total += self.outputs[*chain as usize].count as usize;
        }
        let outputs = chains.iter().map(|&chain| &self.outputs[chain as usize]).enumerate();
        let found = |at: usize, [length, id]: [u32; 2]| {
            Match::exact(starts.start + at, starts.start + at + length as usize, id)
        };
        if hits.need == Need::Longest {
            for (at, mut output) in outputs.filter(|(_, output)| output.count > 0) {
                while output.patterns[INLINE - 2][0] == output.first()[0] {
                    output = &self.outputs[output.next as usize];
                }
                hits.list.push(found(at, output.first()));
            }
        } else if hits.need == Need::Count || hits.total() + total > hits.limit {
            hits.counted += total;
        } else if total > 0 {
            // These fill backwards. Every position writes `INLINE` entries, and the next ones
            // overwrite those too many, so that there is no branch to mispredict.
            let mut end = INLINE + total;
            let (positions, patterns) =
                (at_least(&mut buffers.positions, end), at_least(&mut buffers.patterns, end));
            for (at, mut output) in outputs.rev() {
                while output.count as usize > INLINE {
                    end -= 1;
                    (positions[end], patterns[end]) = (at as u32, output.first());
                    output = &self.outputs[output.next as usize];
                }
                positions[end - INLINE..][..INLINE].fill(at as u32);
                patterns[end - INLINE..][..INLINE].copy_from_slice(&output.patterns);
                end -= output.count as usize;
            }
            let occurrences = positions[INLINE..].iter().zip(&patterns[INLINE..]);
            hits.list.extend(occurrences.map(|(&at, &pattern)| found(at as usize, pattern)));
        }
    }
}
