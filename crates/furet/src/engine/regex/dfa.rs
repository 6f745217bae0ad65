//! The lazy DFAs of `regex-automata`, driven a byte at a time. One pass marks where fragments
//! finish, and an anchored one in the other direction finds where each began.
#![allow(unsafe_code)]

use std::ops::Range;

use memchr::memchr;
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::line::{Direction, Line};
use super::parse::map_leaves;
use crate::text::lines::line_end;

/// Stretches of text read in turn, so that no lookup waits for the one before.
const LANES: usize = 4;
const LARGEST_NFA: usize = 32 << 20;
const CACHE_SIZE: usize = 4 << 20;

/// The DFA cannot answer: it met a Unicode word boundary beside a non-ASCII byte, or did too much work.
pub(super) struct Stuck;

#[derive(Debug)]
pub(super) struct Dfa {
    dfa: DFA,
    direction: Direction,
}

/// Whether a class holds the symbol that a byte that is not UTF-8 is taken for.
pub(super) fn holds_invalid(part: &HirKind) -> bool {
    matches!(part, HirKind::Class(Class::Unicode(class)) if super::parse::is_negated(class))
}

impl Dfa {
    /// `None` if it would be too large. If it `decodes`, bytes that are not UTF-8 must come as 0xFF.
    pub(super) fn new(
        tree: &Hir,
        decodes: bool,
        direction: Direction,
        kind: MatchKind,
    ) -> Option<Dfa> {
        let with_invalid = |leaf: &Hir| {
            if decodes && holds_invalid(leaf.kind()) {
                Hir::alternation(vec![leaf.clone(), Hir::literal([0xFF])])
            } else {
                leaf.clone()
            }
        };
        let config = thompson::Config::new()
            .utf8(false)
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(LARGEST_NFA));
        let nfa = thompson::Compiler::new()
            .configure(config.reverse(direction == Direction::Backward))
            .build_from_hir(&map_leaves(tree, &with_invalid));
        let config = DFA::config()
            .match_kind(kind)
            .unicode_word_boundary(true)
            .cache_capacity(CACHE_SIZE)
            .skip_cache_capacity_check(true);
        Some(Dfa {
            dfa: DFA::builder().configure(config).build_from_nfa(nfa.ok()?).ok()?,
            direction,
        })
    }

    pub(super) fn cache(&self) -> Box<Cache> {
        Box::new(self.dfa.create_cache())
    }

    fn start(
        &self,
        cache: &mut Cache,
        behind: Option<u8>,
        anchored: Anchored,
    ) -> Result<LazyStateID, Stuck> {
        self.dfa
            .start_state(cache, &start::Config::new().anchored(anchored).look_behind(behind))
            .map_err(|_| Stuck)
    }

    /// Reads from `from` to the line's edge, and shows `finish` each offset at which a match
    /// finishes, until it says to stop. Gives the number of bytes read.
    #[inline]
    pub(super) fn read(
        &self,
        cache: &mut Cache,
        line: &Line,
        from: usize,
        anchored: Anchored,
        mut finish: impl FnMut(usize) -> bool,
    ) -> Result<usize, Stuck> {
        let (before, after) = line.text.split_at(from);
        match self.direction {
            Direction::Forward => {
                let state = self.start(cache, before.last().copied(), anchored)?;
                self.follow(cache, state, after.iter(), |read| finish(from + read))
            }
            Direction::Backward => {
                let state = self.start(cache, after.first().copied(), anchored)?;
                self.follow(cache, state, before.iter().rev(), |read| finish(from - read))
            }
        }
    }

    #[inline]
    fn follow<'a>(
        &self,
        cache: &mut Cache,
        mut state: LazyStateID,
        bytes: impl ExactSizeIterator<Item = &'a u8>,
        mut finish: impl FnMut(usize) -> bool,
    ) -> Result<usize, Stuck> {
        let length = bytes.len();
        for (read, &byte) in bytes.enumerate() {
            state = self.dfa.next_state(cache, state, byte).map_err(|_| Stuck)?;
            if state.is_tagged() {
                if state.is_quit() {
                    return Err(Stuck);
                }
                // A match shows one byte late.
                if state.is_dead() || (state.is_match() && !finish(read)) {
                    return Ok(read);
                }
            }
        }
        if self.dfa.next_eoi_state(cache, state).map_err(|_| Stuck)?.is_match() {
            finish(length);
        }
        Ok(length)
    }

    /// Appends an offset in each line of `text` that holds a match, be it empty, in any order.
    /// Lines end with LF alone.
    pub(super) fn matching_lines(
        &self,
        cache: &mut Cache,
        text: &[u8],
        found: &mut Vec<usize>,
    ) -> Result<(), Stuck> {
        let (clears, start) = (cache.clear_count(), self.start(cache, None, Anchored::No)?);
        let cuts: [usize; LANES + 1] = std::array::from_fn(|rank| {
            if rank == 0 { 0 } else { line_end(text, text.len() * rank / LANES) }
        });
        let mut lanes: [Lane; LANES] =
            std::array::from_fn(|rank| Lane { left: cuts[rank]..cuts[rank + 1], state: start });
        let mut sweep = Sweep { dfa: &self.dfa, cache, text, start, clears, found };
        sweep.run(&mut lanes)?;
        lanes.iter_mut().try_for_each(|lane| sweep.run(std::array::from_mut(lane)))?;
        let last = lanes
            .iter()
            .zip(&cuts)
            .rfind(|(_, from)| **from < text.len())
            .filter(|_| !text.ends_with(b"\n"));
        if let Some((lane, _)) = last
            && self.dfa.next_eoi_state(cache, lane.state).map_err(|_| Stuck)?.is_match()
        {
            found.push(text.len() - 1);
        }
        Ok(())
    }
}

struct Lane {
    left: Range<usize>,
    state: LazyStateID,
}

struct Sweep<'a> {
    dfa: &'a DFA,
    cache: &'a mut Cache,
    text: &'a [u8],
    start: LazyStateID,
    /// How often the cache had been cleared when `start` was made.
    clears: usize,
    found: &'a mut Vec<usize>,
}

impl Sweep<'_> {
    /// Runs until a lane has nothing left.
    fn run<const COUNT: usize>(&mut self, lanes: &mut [Lane; COUNT]) -> Result<(), Stuck> {
        while let Some(steps @ 1..) = lanes.iter().map(|lane| lane.left.len()).min() {
            // Clearing the cache voids the states of the other lanes.
            if self.cache.clear_count() != self.clears || self.start.is_tagged() {
                return Err(Stuck);
            }
            let stretches = lanes.each_ref().map(|lane| &self.text[lane.left.start..][..steps]);
            let mut states = lanes.each_ref().map(|lane| lane.state);
            let mut done = 0;
            while done < steps {
                let mut next = states;
                for (state, stretch) in next.iter_mut().zip(stretches) {
                    // SAFETY: a lane's state is untagged and comes from this cache, which has not
                    // been cleared since; and every stretch holds `steps` bytes.
                    *state = unsafe {
                        self.dfa.next_state_untagged_unchecked(
                            self.cache,
                            *state,
                            *stretch.get_unchecked(done),
                        )
                    };
                }
                if next.iter().any(LazyStateID::is_tagged) {
                    break;
                }
                (states, done) = (next, done + 1);
            }
            for (lane, state) in lanes.iter_mut().zip(states) {
                (lane.left.start, lane.state) = (lane.left.start + done, state);
                if done < steps {
                    self.step(lane)?;
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn step(&mut self, lane: &mut Lane) -> Result<(), Stuck> {
        let at = lane.left.start;
        let state =
            self.dfa.next_state(self.cache, lane.state, self.text[at]).map_err(|_| Stuck)?;
        if self.cache.clear_count() != self.clears || (state.is_tagged() && !state.is_match()) {
            return Err(Stuck);
        }
        (lane.left.start, lane.state) = (at + 1, state);
        if state.is_match() {
            self.found.push(at);
            lane.left.start = memchr(b'\n', &self.text[at..lane.left.end])
                .map_or(lane.left.end, |feed| at + feed + 1);
            lane.state = self.start;
        }
        Ok(())
    }
}
