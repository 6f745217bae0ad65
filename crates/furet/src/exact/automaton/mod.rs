//! Aho and Corasick's automaton in a double array: linear whatever the text and the patterns.
//!
//! It is built on the reversed patterns and reads the text backwards, so that what it finds at a
//! position is what starts there, and occurrences come out in order with no sorting.
#![allow(unsafe_code)]

mod build;

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::Match;
use crate::hits::{Hits, Need};

const ROOT: u32 = 0;
/// Stretches of text read in turn, so that their cache misses overlap.
const LANES: usize = 8;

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

/// A link of a chain that goes from longer patterns to shorter, and from higher ids to lower.
#[derive(Clone, Copy, Debug, Default)]
struct Output {
    id: u32,
    length: u32,
    next: u32,
    /// The length of the chain from here.
    count: u32,
}

#[derive(Debug)]
pub(super) struct Automaton {
    /// Bytes that no pattern holds are of class 0, which has no transition.
    classes: [u16; 256],
    /// Holds every `fail`, and every `base` plus any class.
    nodes: Vec<Node>,
    /// Rank 0 is the empty chain.
    outputs: Vec<Output>,
    longest: usize,
}

/// A reader that has consumed the text from `at` on.
#[derive(Clone, Copy, Default)]
struct Lane {
    state: u32,
    at: usize,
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
        let piece = (16 << 10).max(4 * self.longest);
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

    /// Takes one transition, or one failure link without consuming. It has no branch to mispredict.
    ///
    /// # Safety
    /// `lane.at` must be from 1 to the length of `text` and of `chains`.
    #[inline(always)]
    unsafe fn step(&self, lane: &mut Lane, text: &[u8], chains: &mut [u32]) {
        // SAFETY: the caller vouches for the position. A state is the root, a `fail` or a child
        // just read, and `nodes` holds all of those and all their possible children.
        unsafe {
            let class = u32::from(self.classes[usize::from(*text.get_unchecked(lane.at - 1))]);
            let node = self.nodes.get_unchecked(lane.state as usize);
            let target = node.base + class;
            let child = self.nodes.get_unchecked(target as usize);
            let moves = child.parent == lane.state;
            *chains.get_unchecked_mut(lane.at - 1) = select_unpredictable(moves, child.output, 0);
            lane.at -= usize::from(moves | (lane.state == ROOT) | (class == 0));
            lane.state = select_unpredictable(
                moves,
                target,
                select_unpredictable(class == 0, ROOT, node.fail),
            );
        }
    }

    /// Writes, for each position, the chain of the patterns that start there.
    fn read(&self, text: &[u8], chains: &mut [u32]) {
        assert_eq!(text.len(), chains.len());
        let share = text.len() / LANES;
        let mut lanes = [Lane::default(); LANES];
        let mut floors = [0; LANES];
        // A lane warms up on the start of the next one's share, which that one overwrites later.
        if share >= 4 * self.longest + 16 {
            for rank in 0..LANES {
                floors[rank] = rank * share;
                lanes[rank].at = (rank + 1) * share + self.longest;
            }
        }
        lanes[LANES - 1].at = text.len();
        loop {
            let steps =
                lanes.iter().zip(floors).map(|(lane, floor)| lane.at - floor).min().unwrap_or(0);
            if steps == 0 {
                break;
            }
            for _ in 0..steps {
                for lane in &mut lanes {
                    // SAFETY: a step consumes one byte at most, and every lane has `steps` left.
                    unsafe { self.step(lane, text, chains) };
                }
            }
        }
        for (mut lane, floor) in lanes.into_iter().zip(floors) {
            while lane.at > floor {
                // SAFETY: the loop's condition, and no lane starts past the end of the text.
                unsafe { self.step(&mut lane, text, chains) };
            }
        }
    }

    fn report(&self, base: usize, chains: &[u32], hits: &mut Hits) {
        if hits.need == Need::Count {
            hits.counted += chains
                .iter()
                .map(|&chain| self.outputs[chain as usize].count as usize)
                .sum::<usize>();
            return;
        }
        for (start, &chain) in (base..).zip(chains).filter(|&(_, &chain)| chain != 0) {
            let mut output = &self.outputs[chain as usize];
            let first = hits.list.len();
            let shortest = if hits.need == Need::Longest { output.length } else { 1 };
            while output.length >= shortest {
                hits.list.push(Match::exact(start, start + output.length as usize, output.id));
                output = &self.outputs[output.next as usize];
            }
            hits.list[first..].reverse();
            if hits.is_full() {
                return;
            }
        }
    }
}
