//! Aho and Corasick's automaton in a double array: linear whatever the text and the patterns.
//!
//! It is built on the reversed patterns and reads the text backwards, so that what it finds at a
//! position is what starts there, and occurrences come out in order with no sorting.
#![allow(unsafe_code)]

mod build;

use std::hint::select_unpredictable;
use std::ops::Range;
use std::ptr::read_volatile;

use crate::Match;
use crate::hits::{Hits, Need};
use crate::simd::prefetch;

const ROOT: u32 = 0;
/// Stretches of text read in turn, so that their cache misses overlap.
const LANES: usize = 16;
const INLINE: usize = 3;

/// The child of a state by class `c` is the node at `base + c`, if its `parent` is that state.
#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
struct Node {
    base: u32,
    parent: u32,
    fail: u32,
    /// The longest pattern that the state ends with, as a rank in `outputs`.
    output: u32,
}

/// The start of a chain that goes from longer patterns to shorter, and from higher ids to lower.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
struct Output {
    /// The length and the id of its first patterns, which are nearly always all of them.
    first: [(u32, u32); INLINE],
    /// The chain after the very first.
    next: u32,
    count: u32,
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))]
struct Symbol {
    /// Bytes that no pattern holds are of class 0, which has no transition.
    class: u32,
    /// The state that it leads to from the root.
    restart: u32,
    /// Zero for class 0, with which every state fails straight to the root.
    failure_mask: u32,
}

#[derive(Debug)]
pub(super) struct Automaton {
    symbols: [Symbol; 256],
    /// Holds every `fail`, and every `base` plus any class.
    nodes: Vec<Node>,
    /// Rank 0 is the empty chain.
    outputs: Vec<Output>,
    longest: usize,
}

/// A reader that has consumed the text from `at` on.
#[derive(Clone, Copy, Default)]
struct Lane {
    at: usize,
    state: u32,
    /// Where the state's child by the next byte would be.
    target: u32,
}

impl Automaton {
    /// Reports, in order, the occurrences that start in `starts`.
    pub(super) fn scan(
        &self,
        text: &[u8],
        starts: Range<usize>,
        chains: &mut Vec<u32>,
        hits: &mut Hits,
    ) {
        let piece = (16 << 10).max(4 * self.longest).max((64 * self.longest).min(1 << 20));
        for base in starts.clone().step_by(piece) {
            let count = piece.min(starts.end - base);
            let window = &text[base..text.len().min(base + count + self.longest)];
            if chains.len() < window.len() {
                chains.resize(window.len(), 0);
            }
            self.read(window, &mut chains[..window.len()]);
            self.report(base, &chains[..count], hits);
            if hits.is_full() {
                return;
            }
        }
    }

    /// Takes one transition, or one failure link without consuming, and asks for the node of the
    /// next step. It has no branch to mispredict.
    ///
    /// # Safety
    /// `lane.at` must be from 1 to the length of `text` and of `chains`.
    #[inline(always)]
    unsafe fn step(&self, lane: &mut Lane, text: &[u8], chains: &mut [u32]) {
        // SAFETY: the caller vouches for the position. A state is the root, a `fail` or a child
        // just read, and `nodes` holds all of those and all their possible children. The volatile
        // read only keeps the compiler from moving it behind a branch.
        unsafe {
            let symbol =
                |at: usize| &self.symbols[usize::from(*text.get_unchecked(at.saturating_sub(1)))];
            let node = |state: u32| self.nodes.get_unchecked(state as usize);
            let (Lane { at, state, target }, read) = (*lane, symbol(lane.at));
            let moves = node(target).parent == state;
            // A failure to the root is followed at once by the root's transition.
            let fail = node(state).fail & read.failure_mask;
            let otherwise = select_unpredictable(fail == ROOT, read_volatile(&read.restart), fail);
            let state = select_unpredictable(moves, target, otherwise);
            *chains.get_unchecked_mut(at - 1) = node(state).output;
            let at = at - usize::from(moves | (fail == ROOT));
            *lane = Lane { at, state, target: node(state).base + symbol(at).class };
            prefetch(&self.nodes, lane.target as usize);
        }
    }

    /// Writes, for each position, the chain of the patterns that start there.
    fn read(&self, text: &[u8], chains: &mut [u32]) {
        assert_eq!(text.len(), chains.len());
        // A lane warms up on the start of the next one's share, which that one overwrites later.
        let count = (text.len() / (4 * self.longest + 16)).clamp(1, LANES);
        let share = text.len() / count;
        // No node has the root for a parent and sits at the root, so the first step restarts.
        let mut lanes: [Lane; LANES] = std::array::from_fn(|rank| Lane {
            at: (rank + 1) * share + self.longest,
            state: ROOT,
            target: ROOT,
        });
        let lanes = &mut lanes[..count];
        lanes[count - 1].at = text.len();
        let left = |(rank, lane): (usize, &Lane)| lane.at - rank * share;
        while let Some(steps @ 1..) = lanes.iter().enumerate().map(left).min() {
            for _ in 0..steps {
                for lane in &mut *lanes {
                    // SAFETY: a step consumes one byte at most, and every lane has `steps` left.
                    unsafe { self.step(lane, text, chains) };
                }
            }
        }
        for (rank, lane) in lanes.iter_mut().enumerate() {
            while lane.at > rank * share {
                // SAFETY: the loop's condition, and no lane starts past the end of the text.
                unsafe { self.step(lane, text, chains) };
            }
        }
    }

    fn report(&self, base: usize, chains: &[u32], hits: &mut Hits) {
        let chains = (base..base + chains.len())
            .zip(chains)
            .map(|(start, &chain)| (start, &self.outputs[chain as usize]));
        let total: usize = chains.clone().map(|(_, output)| output.count as usize).sum();
        let found = |start: usize, (length, id): (u32, u32)| {
            Match::exact(start, start + length as usize, id)
        };
        if hits.need == Need::Longest {
            for (start, mut output) in chains.filter(|(_, output)| output.count > 0) {
                while output.first[1].0 == output.first[0].0 {
                    output = &self.outputs[output.next as usize];
                }
                hits.list.push(found(start, output.first[0]));
            }
        } else if hits.need == Need::Count || hits.total() + total > hits.limit {
            hits.counted += total;
        } else if total > 0 {
            // The list is filled backwards. Every position writes `INLINE` matches, and the next
            // ones overwrite those too many, so that there is no branch to mispredict.
            let listed = hits.list.len();
            hits.list.resize(listed + total, Match::exact(0, 0, 0));
            let mut unfilled = &mut hits.list[listed..];
            for (start, mut output) in chains.rev() {
                let (end, count) = (unfilled.len(), output.count as usize);
                if count <= INLINE && end >= INLINE {
                    for (slot, pattern) in
                        unfilled[end - INLINE..].iter_mut().rev().zip(output.first)
                    {
                        *slot = found(start, pattern);
                    }
                } else {
                    for slot in unfilled[end - count..].iter_mut().rev() {
                        *slot = found(start, output.first[0]);
                        output = &self.outputs[output.next as usize];
                    }
                }
                unfilled = &mut unfilled[..end - count];
            }
        }
    }
}
