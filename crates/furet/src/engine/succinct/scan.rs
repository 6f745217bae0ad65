//! Runs the succinct automaton over many stretches of text in turn. Each step needs the cache line
//! that the step before chose, so one reader would do little but wait.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::memo::{Memo, Memos, Report};
use super::skip::Sampling;
use super::tree::Place;
use super::{ROOT, Succinct};
use crate::config::Algorithm;
use crate::engine::forward::ForwardBuffers;
use crate::engine::{Engine, EngineBuffers, Hits, Properties};
use crate::matches::Strand;
use crate::pages::at_least;
use crate::simd::{Simd, dispatch, set_bits};

const LANES: usize = 48;
/// A lane reads one pattern length before its share, which is at least this many.
const SHORTEST_SHARE: usize = 4;

/// After remembered moves have missed too often, this many times as much is read without them.
const PAUSE: usize = 32;
/// An automaton of fewer states mostly stays in cache, where one lane hardly waits.
const CACHED_STATES: usize = 1 << 20;
const NO_NODE: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
pub(super) struct Lane {
    pub at: usize,
    end: usize,
    pub state: usize,
    /// No fewer than the bytes of its state. It bounds the failures even in a damaged file.
    credit: usize,
}

impl Succinct {
    /// Like [`Succinct::read`], in one lane and from memory where it can. It gives up, saying
    /// false, once lanes would be faster.
    #[inline(always)]
    fn recall(
        &self,
        simd: impl Simd,
        text: &[u8],
        states: &mut [u32],
        moves: &mut Memo<u32>,
    ) -> bool {
        let mut probes_left = text.len() / if self.states < CACHED_STATES { 1 } else { 8 };
        let mut state = ROOT as u32;
        for (&byte, after) in text.iter().zip(states) {
            let mut from = state;
            *after = match (moves.get(state, byte), self.next.by(byte)) {
                (Some(next), _) => next,
                (None, None) => moves.put(state, byte, ROOT as u32),
                (None, Some(edges)) => loop {
                    let Some(left) = probes_left.checked_sub(1) else { return false };
                    probes_left = left;
                    let next = match edges.parents.probe(simd, from as usize) {
                        (before, true) => Some((edges.first + before) as u32),
                        _ if from == ROOT as u32 => Some(from),
                        _ => {
                            from = self.failure(simd, from as usize) as u32;
                            moves.get(from, byte)
                        }
                    };
                    if let Some(next) = next {
                        moves.put(from, byte, next);
                        break moves.put(state, byte, next);
                    }
                },
            };
            state = *after;
        }
        true
    }

    /// Writes, for each byte, the state after it.
    #[inline(always)]
    fn read(&self, simd: impl Simd, text: &[u8], states: &mut [u32]) {
        let mut active = (text.len() / (SHORTEST_SHARE * self.longest)).clamp(1, LANES);
        let mut lanes = [Lane::default(); LANES];
        for (index, lane) in lanes[..active].iter_mut().enumerate() {
            // What a lane writes before its share, the lane before overwrites later.
            lane.at = (index * text.len() / active).saturating_sub(self.longest);
            lane.end = (index + 1) * text.len() / active;
        }
        while let Some(steps) = lanes[..active].iter().map(|lane| lane.end - lane.at).min() {
            for _ in 0..steps {
                self.step(simd, &mut lanes[..active], text, states);
            }
            for index in (0..active).rev() {
                if lanes[index].at == lanes[index].end {
                    active -= 1;
                    lanes[index] = lanes[active];
                }
            }
        }
    }

    /// Every lane takes a transition or a failure link, and asks for what its next step reads.
    #[inline(always)]
    pub(super) fn step(
        &self,
        simd: impl Simd,
        lanes: &mut [Lane],
        text: &[u8],
        states: &mut [u32],
    ) {
        let prefetch_next = |lane: &Lane| {
            if let Some(edges) = text.get(lane.at).and_then(|&byte| self.next.by(byte)) {
                edges.parents.prefetch(lane.state);
            }
        };
        // A list would be stores to places not yet known, and later loads may wait for those.
        let mut failing = 0;
        for (index, lane) in lanes.iter_mut().enumerate() {
            let Some(edges) = self.next.by(text[lane.at]) else {
                states[lane.at] = ROOT as u32;
                (lane.at, lane.state, lane.credit) = (lane.at + 1, ROOT, 0);
                continue;
            };
            let (before, moves) = edges.parents.probe(simd, lane.state);
            let fails = !moves & (lane.state != ROOT) & (lane.credit > 0);
            let kept = select_unpredictable(fails, lane.state, ROOT);
            lane.state = select_unpredictable(moves, edges.first + before, kept);
            states[lane.at] = lane.state as u32;
            lane.at += usize::from(!fails);
            lane.credit = lane.credit + usize::from(moves) - usize::from(fails);
            failing |= u64::from(fails) << index;
            prefetch_next(lane);
        }
        set_bits(failing).for_each(|index| self.fail.prefetch(lanes[index].state));
        for index in set_bits(failing) {
            let lane = &mut lanes[index];
            lane.state = self.failure(simd, lane.state);
            prefetch_next(lane);
        }
    }

    /// Reports the patterns that `states`, those after each byte from `from` on, end with.
    #[inline(always)]
    fn report(
        &self,
        simd: impl Simd,
        states: &[u32],
        from: usize,
        starts: &Range<usize>,
        memos: &mut Memos,
        hits: &mut Hits,
    ) {
        const BATCH: usize = 64;
        let node_of = |place: Option<Place>| place.map_or(NO_NODE, |place| place.node() as u32);
        for (base, states) in (from..).step_by(BATCH).zip(states.chunks(BATCH)) {
            let reporting = states.iter().rfold(0, |mask, &state| {
                let word = self.reporting.get(state as usize / 64).unwrap_or(&0);
                mask << 1 | word >> (state % 64) & 1
            });
            for offset in set_bits(reporting) {
                let end = base + offset + 1;
                let state = states[offset];
                let mut node = match memos.nodes.get(state, 0) {
                    Some(node) => node,
                    None => {
                        let place = self.report_place(simd, state as usize);
                        memos.nodes.put(state, 0, node_of(self.report.enclosing(place)))
                    }
                };
                while node != NO_NODE {
                    let Report { id, length, shorter } = match memos.reports.get(node, 0) {
                        Some(report) => report,
                        None => {
                            self.ids.prefetch(node as usize);
                            let opening = self.report.opening(simd, node as usize);
                            let shorter = node_of(self.report.enclosing(opening));
                            let report = Report {
                                id: self.id(node as usize) as u32,
                                length: self.length(node as usize) as u32,
                                shorter: if shorter < node { shorter } else { NO_NODE },
                            };
                            memos.reports.put(node, 0, report)
                        }
                    };
                    let start = end.wrapping_sub(length as usize);
                    if length == 0 || !starts.contains(&start) {
                        break;
                    }
                    hits.push(start, length as usize, id);
                    node = shorter;
                }
                if hits.is_full() {
                    return;
                }
            }
        }
    }
}

impl Succinct {
    /// Appends, in any order, the hits that start in `starts`.
    pub(super) fn find(
        &self,
        text: &[u8],
        starts: Range<usize>,
        buffers: &mut ForwardBuffers,
        hits: &mut Hits,
    ) {
        if self.longest == 0 {
            return;
        }
        let ForwardBuffers { states, memos, kept, .. } = buffers;
        let (mut text, mut none) = (&text[starts.start..], Memos::default());
        let whole = 0..text.len();
        let mut stretches = std::slice::from_ref(&whole);
        let states = at_least(states, text.len() + 1);
        let has_memos = memos.claim(self.owner, text.len());
        let memos = if has_memos { memos } else { &mut none };
        let is_tried = has_memos && memos.pause == 0;
        if !(is_tried
            && dispatch!(self.level, simd => self.recall(simd, text, states, &mut memos.moves)))
        {
            memos.pause =
                if is_tried { PAUSE * text.len() } else { memos.pause.saturating_sub(text.len()) };
            if let Some(sampling) =
                Sampling::new(&self.next, self.states, self.lengths.least().min(self.longest))
            {
                dispatch!(self.level, simd => self.skip(simd, sampling, text, kept));
                (text, stretches) = (&kept.text, &kept.stretches);
            }
            dispatch!(self.level, simd => self.read(simd, text, states));
        }
        dispatch!(self.level, simd => {
            let mut at = 0;
            for stretch in stretches {
                let states = &states[at..at + stretch.len()];
                self.report(simd, states, starts.start + stretch.start, &starts, memos, hits);
                at += stretch.len() + 1;
            }
        });
    }
}

impl Engine for Succinct {
    fn properties(&self) -> Properties {
        Properties::exact(self.longest)
    }

    fn scan(
        &self,
        text: &[u8],
        starts: Range<usize>,
        _: Strand,
        buffers: &mut EngineBuffers,
        hits: &mut Hits,
    ) {
        buffers.forward.scan_in_order(
            text,
            starts,
            self.longest,
            hits,
            |text, starts, buffers, hits| {
                self.find(text, starts, buffers, hits);
            },
        );
    }

    fn describe(&self) -> String {
        format!("{} of {} states", Algorithm::Succinct.name(), self.states)
    }
}
