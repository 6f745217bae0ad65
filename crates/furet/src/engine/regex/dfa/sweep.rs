//! Reads a whole recoded text backwards, in several lanes at once so that no lookup waits for the
//! one before, and flags each offset at which a match starts.
//!
//! Each lane begins as if no match were under way. The lane after it is then followed into it until
//! both are in the same state, which takes a few symbols as a rule.

use super::{ACCEPTS, Dfa, FLAGS, Queries, QueryId, UNKNOWN};
use crate::engine::regex::syntax::symbol::{Direction, Neighbour};

const LANES: usize = 8;
/// The lanes take this many steps between two looks for an entry that was not known.
const STEPS: usize = 16;

/// The table is full, and cannot be forgotten while lanes hold its rows.
pub(crate) struct Full;

impl Dfa {
    /// The state in which the backward, unanchored `query` begins at `text[at]`.
    pub(crate) fn sweep_start(
        &mut self,
        queries: &Queries,
        query: QueryId,
        text: &[u8],
        at: usize,
    ) -> u32 {
        let behind = queries.codes.read(text, at, Direction::Forward).0;
        self.start(queries, query, queries.codes.neighbours[behind as usize])
    }

    /// Reads `recoded` from its end, in the state `row`, and gives the last state. The low bit of
    /// `flags[i]` tells whether a match starts just after `recoded[i]`.
    pub(crate) fn sweep(
        &mut self,
        (queries, query): (&Queries, QueryId),
        row: u32,
        recoded: &[u8],
        flags: &mut [u8],
    ) -> Result<u32, Full> {
        let length = recoded.len() / (LANES * STEPS) * STEPS;
        let (lanes, rest) = recoded.split_at(LANES * length);
        let mut row = self.steps(queries, row, rest, &mut flags[lanes.len()..])?;
        if length == 0 {
            return Ok(row);
        }
        if self.is_full() {
            return Err(Full);
        }
        let guess = self.start(queries, query, Neighbour::Other);
        let mut rows = [guess; LANES];
        rows[LANES - 1] = row;
        let inputs: [&[[u8; STEPS]]; LANES] =
            std::array::from_fn(|lane| lanes[lane * length..][..length].as_chunks().0);
        for group in (0..length / STEPS).rev() {
            let bytes = inputs.map(|input| input[group]);
            let mut found = [[0; STEPS]; LANES];
            let mut next = rows;
            let (table, codes) = (&self.table[..], &queries.codes.of_recoded);
            for step in (0..STEPS).rev() {
                for lane in 0..LANES {
                    let entry =
                        table[next[lane] as usize + codes[usize::from(bytes[lane][step])] as usize];
                    (next[lane], found[lane][step]) = (entry & !FLAGS, entry as u8);
                }
            }
            for lane in 0..LANES {
                if next[lane] == 0 {
                    next[lane] = self.steps(queries, rows[lane], &bytes[lane], &mut found[lane])?;
                }
                flags[lane * length + group * STEPS..][..STEPS].copy_from_slice(&found[lane]);
            }
            rows = next;
        }
        row = rows[LANES - 1];
        for lane in (0..LANES - 1).rev() {
            let (mut guessed, mut at) = (guess, (lane + 1) * length);
            while row != guessed && at > lane * length {
                at -= 1;
                guessed = self.steps(queries, guessed, &lanes[at..=at], &mut [0])?;
                row = self.steps(queries, row, &lanes[at..=at], &mut flags[at..])?;
                self.work += 8;
            }
            row = if row == guessed { rows[lane] } else { row };
        }
        Ok(row)
    }

    /// Whether a match starts at the edge of the text, which a sweep has reached in the state `row`.
    pub(crate) fn accepts_at_edge(&mut self, queries: &Queries, row: u32) -> bool {
        let edge = queries.codes.edge();
        if self.table[(row + edge) as usize] == UNKNOWN {
            self.learn(queries, row, edge);
        }
        self.table[(row + edge) as usize] & ACCEPTS != 0
    }

    /// [`Dfa::sweep`] for one lane, learning what it needs.
    #[inline]
    fn steps(
        &mut self,
        queries: &Queries,
        mut row: u32,
        recoded: &[u8],
        flags: &mut [u8],
    ) -> Result<u32, Full> {
        for (&byte, flag) in recoded.iter().zip(flags).rev() {
            let code = queries.codes.of_recoded[usize::from(byte)];
            if self.table[(row + code) as usize] == UNKNOWN {
                if self.is_full() {
                    return Err(Full);
                }
                self.learn(queries, row, code);
            }
            let entry = self.table[(row + code) as usize];
            (row, *flag) = (entry & !FLAGS, entry as u8);
        }
        Ok(row)
    }
}
