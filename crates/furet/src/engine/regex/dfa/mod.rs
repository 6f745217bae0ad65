//! A lazy DFA over codes. One table serves every query of every expression, so one limit bounds it
//! all, and rules that share a part share its states.
//!
//! A state is the offset of its row. An entry is the next state plus three flags. `ACCEPTS` tells
//! of a match that finishes *before* the symbol, once assertions have seen both neighbours.
//! Learning an entry takes O(m), and a full table is forgotten, so a walk takes O(m) a symbol at worst.

pub(super) mod byte_set;
pub(super) mod codes;
mod learn;
pub(super) mod program;
mod query;
mod sweep;
pub(super) mod trie;
mod walk;

use std::sync::Arc;

use foldhash::HashMap;
use regex_syntax::hir::LookSet;

use super::syntax::symbol::Neighbour;

use byte_set::ByteSet;
use program::{Instruction, Pc, Program};
pub(super) use query::{Branch, Queries, Query, QueryId};
pub(super) use sweep::Full;

const ACCEPTS: u32 = 1;
/// The symbol leads back to the same state, which has a set of such bytes to skip.
const LOOPS: u32 = 2;
/// No match can follow.
const DEAD: u32 = 4;
const FLAGS: u32 = 7;
/// An entry that is still to be learnt. It leads to row 0, which holds nothing else.
const UNKNOWN: u32 = DEAD | LOOPS;

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    query: QueryId,
    /// The symbol last read.
    behind: Neighbour,
    /// The instructions to go on from, the preferred first.
    threads: Arc<[Pc]>,
}

/// One thread's table.
#[derive(Default)]
pub(crate) struct Dfa {
    program: Program,
    /// By instruction, the `Accept` that ends its branch if the branch prefers.
    preferring: Vec<Option<Pc>>,
    /// By query, its first instruction once it is compiled.
    roots: Vec<Option<Pc>>,
    /// By query and neighbour, the first state, or 0.
    starts: Vec<[u32; 8]>,
    /// A row has an entry for each code and for the edge, then one that stays unknown. Its last item
    /// is the state's index.
    table: Vec<u32>,
    stride: usize,
    /// Beside each entry that accepts, the expression.
    winners: Vec<u32>,
    states: Vec<State>,
    /// By state, the bytes that it skips, once they are known.
    loops: Vec<Option<ByteSet>>,
    rows: HashMap<State, u32>,
    simplified: HashMap<(u32, Neighbour), Neighbour>,
    bytes: usize,
    most_bytes: usize,
    stack: Vec<Pc>,
    next: Vec<Pc>,
    /// By instruction, the last round that visited it, and that added it to `next`.
    rounds: Vec<[u64; 2]>,
    round: u64,
    /// About how many cycles have gone into walking.
    pub work: usize,
    /// How many instructions learning has visited.
    pub visits: usize,
}

impl Dfa {
    /// Must come before the first walk. The table may take `most_bytes`.
    #[inline]
    pub(super) fn prepare(&mut self, queries: &Queries, most_bytes: usize) {
        const INSTRUCTION_BYTES: usize = 44;
        if self.table.is_empty()
            || self.program.instructions.len() * INSTRUCTION_BYTES > most_bytes / 2
            || self.bytes > most_bytes
        {
            self.reset(queries);
        }
        self.most_bytes = most_bytes;
    }

    #[cold]
    fn reset(&mut self, queries: &Queries) {
        *self = Dfa {
            stride: (queries.codes.symbols.len() + 3).next_multiple_of(FLAGS as usize + 1),
            roots: vec![None; queries.list.len()],
            starts: vec![[0; 8]; queries.list.len()],
            ..Dfa::default()
        };
        self.forget();
    }

    /// Drops every state.
    fn forget(&mut self) {
        // What is forgotten was learnt in vain, which should weigh on the method that filled the table.
        self.visits += self.bytes;
        for state in self.states.drain(..) {
            self.starts[state.query as usize] = [0; 8];
        }
        self.table.clear();
        self.table.resize(self.stride, UNKNOWN);
        self.winners.resize(self.stride, 0);
        self.loops.clear();
        self.rows.clear();
        self.bytes = 0;
    }

    fn is_full(&self) -> bool {
        self.bytes > self.most_bytes
    }

    fn root(&mut self, queries: &Queries, id: QueryId) -> Pc {
        if let Some(root) = self.roots[id as usize] {
            return root;
        }
        let (query, mut firsts, mut plain) = (queries.get(id), Vec::new(), Vec::new());
        for same in query.branches.chunk_by(|a, b| a.expression == b.expression && !a.prefers) {
            self.preferring.resize(self.program.instructions.len(), None);
            let accept = self.program.push(Instruction::Accept(same[0].expression));
            if same[0].prefers {
                firsts.push(self.program.compile(&same[0].tree, query.direction, accept));
                self.preferring.resize(self.program.instructions.len(), Some(accept));
            } else {
                plain.extend(same.iter().map(|branch| (branch.tree.items(), accept)));
            }
        }
        if !plain.is_empty() {
            firsts.push(self.program.compile_any(plain, query.direction, 0));
        }
        let root = self.program.any_of(&firsts);
        self.preferring.resize(self.program.instructions.len(), None);
        self.rounds.resize(self.program.instructions.len(), [0; 2]);
        *self.roots[id as usize].insert(root)
    }

    /// The first state of a query. Other rows may be forgotten to make room for it.
    #[inline(always)]
    fn start(&mut self, queries: &Queries, id: QueryId, behind: Neighbour) -> u32 {
        match self.starts[id as usize][behind as usize] {
            0 => self.learn_start(queries, id, behind),
            row => row,
        }
    }

    #[cold]
    #[inline(never)]
    fn learn_start(&mut self, queries: &Queries, id: QueryId, behind: Neighbour) -> u32 {
        if self.is_full() {
            self.forget();
        }
        let root = self.root(queries, id);
        self.next.clear();
        self.next.extend(queries.get(id).is_anchored.then_some(root));
        let state = self.next_state(queries, id, behind);
        let row = self.row_of(state);
        self.starts[id as usize][behind as usize] = row;
        row
    }

    /// The root from which an unanchored query starts a match at each symbol.
    fn restart(&self, queries: &Queries, id: QueryId) -> Option<Pc> {
        self.roots[id as usize].filter(|_| !queries.get(id).is_anchored)
    }

    /// As much of `behind` as the threads in `next` can tell.
    fn simplify(&mut self, queries: &Queries, query: QueryId, behind: Neighbour) -> Neighbour {
        let threads = self.next.iter().copied().chain(self.restart(queries, query));
        let looks =
            threads.fold(LookSet::empty(), |all, pc| all.union(self.program.looks[pc as usize]));
        *self.simplified.entry((looks.bits, behind)).or_insert_with(|| behind.simplified(looks))
    }

    /// The state of the threads in `next`.
    fn next_state(&mut self, queries: &Queries, query: QueryId, behind: Neighbour) -> State {
        State {
            query,
            behind: self.simplify(queries, query, behind),
            threads: self.next[..].into(),
        }
    }

    fn row_of(&mut self, state: State) -> u32 {
        *self.rows.entry(state).or_insert_with_key(|state| {
            let row = self.table.len();
            self.table.resize(row + self.stride - 1, UNKNOWN);
            self.table.push(self.states.len() as u32);
            self.winners.resize(row + self.stride, 0);
            self.states.push(state.clone());
            self.loops.push(None);
            self.bytes += 8 * self.stride + 4 * state.threads.len() + 192;
            row as u32
        })
    }

    #[inline(always)]
    fn index_of(&self, row: u32) -> usize {
        self.table[row as usize + self.stride - 1] as usize
    }

    /// Forgets every state but that of `row`, and gives its new row.
    #[cold]
    #[inline(never)]
    fn make_room(&mut self, row: u32) -> u32 {
        let state = self.states[self.index_of(row)].clone();
        self.forget();
        self.row_of(state)
    }
}
