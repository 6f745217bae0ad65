//! Fills in the table: one step of the subset construction for each entry that a walk needs.

use super::byte_set::ByteSet;
use super::codes::DECODE;
use super::program::Instruction;
use super::{DEAD, Dfa, LOOPS, Queries, State, UNKNOWN};
use crate::engine::regex::syntax::symbol::{CR_OF_LINE_END, Direction, holds_between};

/// What learning an entry takes besides its visits, in visits.
const LEARNING_OVERHEAD: usize = 60;
/// A state looks for its loop only if that visits at most this many instructions.
const LOOP_SEARCH: usize = 20_000;
/// An unanchored query looks for loops only while the table has fewer states than this.
const FEW_STATES: usize = 256;

impl Dfa {
    /// Puts in `next` the threads that follow `state` past `code`. Gives the lowest expression with
    /// a match that finishes before it.
    fn follow(&mut self, queries: &Queries, state: &State, code: u32) -> Option<u32> {
        let ahead = queries.codes.neighbours[code as usize];
        let (before, after) = match queries.get(state.query).direction {
            Direction::Forward => (state.behind, ahead),
            Direction::Backward => (ahead, state.behind),
        };
        let symbol = queries.codes.symbols.get(code as usize);
        let (mut winner, mut cut, mut is_ordered) = (None::<u32>, None, false);
        self.round += 1;
        self.next.clear();
        self.stack.extend(self.restart(queries, state.query));
        self.stack.extend(state.threads.iter().rev());
        while let Some(pc) = self.stack.pop() {
            let preferring = self.preferring[pc as usize];
            if std::mem::replace(&mut self.rounds[pc as usize][0], self.round) == self.round
                || (cut.is_some() && preferring == cut)
            {
                continue;
            }
            self.visits += 1;
            match self.program.instructions[pc as usize] {
                Instruction::Read(ref class, next) => {
                    if symbol.is_some_and(|&symbol| class.contains(symbol))
                        && std::mem::replace(&mut self.rounds[next as usize][1], self.round)
                            != self.round
                    {
                        self.next.push(next);
                        is_ordered |= preferring.is_some();
                    }
                }
                Instruction::Assert(look, next) => {
                    self.stack.extend(holds_between(look, before, after).then_some(next));
                }
                Instruction::Fork(first, second) => self.stack.extend([second, first]),
                Instruction::Save(_, next) => self.stack.push(next),
                Instruction::Accept(expression) => {
                    winner = Some(winner.map_or(expression, |other| other.min(expression)));
                    cut = preferring;
                }
            }
        }
        if !is_ordered {
            self.next.sort_unstable();
        }
        winner
    }

    /// Fills the entry of `row` for `code`.
    #[cold]
    #[inline(never)]
    pub(super) fn learn(&mut self, queries: &Queries, row: u32, code: u32) {
        let state = self.states[self.index_of(row)].clone();
        self.visits += LEARNING_OVERHEAD;
        let visits = self.visits;
        let winner = self.follow(queries, &state, code);
        let is_anchored = queries.get(state.query).is_anchored;
        let mut entry = DEAD;
        if code != queries.codes.edge() && !(is_anchored && self.next.is_empty()) {
            let next =
                self.next_state(queries, state.query, queries.codes.neighbours[code as usize]);
            entry = self.row_of(next);
        }
        let is_small = (self.visits - visits) * self.stride <= LOOP_SEARCH;
        // Sweeps do not skip, and an unanchored walk gains most where no match is under way.
        let may_skip = is_anchored || state.threads.is_empty() || self.states.len() < FEW_STATES;
        if entry == row && is_small && may_skip && self.loops[self.index_of(row)].is_none() {
            self.learn_loop(queries, row, &state, winner);
        }
        let slot = (row + code) as usize;
        if self.table[slot] == UNKNOWN {
            (self.table[slot], self.winners[slot]) =
                (entry | u32::from(winner.is_some()), winner.unwrap_or(0));
        }
    }

    /// Finds all the codes that lead from `state` back to it with this `winner`.
    fn learn_loop(&mut self, queries: &Queries, row: u32, state: &State, winner: Option<u32>) {
        let codes = &queries.codes;
        let (mut stays, mut always_accepts) = (Vec::new(), true);
        for code in 0..=codes.edge() {
            let found = self.follow(queries, state, code);
            always_accepts &= found == winner;
            stays.push(
                found == winner
                    && code != codes.edge()
                    && self.next[..] == state.threads[..]
                    && self.simplify(queries, state.query, codes.neighbours[code as usize])
                        == state.behind,
            );
        }
        // A skip cannot tell where the last character began, which matters if matches stop with it.
        let skips_wide =
            (winner.is_none() || always_accepts) && !stays[..codes.wide_codes].contains(&false);
        let skips_cr = [13, CR_OF_LINE_END].iter().all(|&cr| stays[codes.of(cr) as usize]);
        let skips = |byte: u8| match codes.of_byte[usize::from(byte)] {
            DECODE if byte == b'\r' => skips_cr,
            DECODE => skips_wide,
            code => stays[code as usize],
        };
        for code in (0..stays.len()).filter(|&code| stays[code]) {
            let slot = row as usize + code;
            self.table[slot] = row | LOOPS | u32::from(winner.is_some());
            self.winners[slot] = winner.unwrap_or(0);
        }
        let index = self.index_of(row);
        self.loops[index] = Some(ByteSet::new(skips));
    }
}
