//! An expression with errors: Myers and Miller's table, whose rows are the automaton's states, in
//! O(m) a symbol. Only the rows between the first and the last that are within the limit are computed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use foldhash::HashMap;

use super::Stretch;
use super::automaton::{Automaton, Label};
use crate::compare::costs::Costs;
use crate::engine::places::End;
use crate::engine::regex::syntax::symbol::{CR_OF_LINE_END, Direction};

/// A cost above a start, so that the least is the cheapest and then the leftmost.
type Cell = u64;
const START_BITS: u32 = 34;
const UNREACHED: Cell = 1 << 62;

#[derive(Debug)]
pub(crate) struct WithErrors {
    automaton: Automaton,
    insert: Cell,
    delete: Cell,
    substitute: Cell,
    /// The least cell that is over the limit.
    too_dear: Cell,
    /// Whether no fragment holds a line end, even as an error.
    keeps_to_lines: bool,
}

/// One column of the table. Every cell outside `active` is `UNREACHED`.
#[derive(Default)]
struct Column {
    cells: Vec<Cell>,
    active: Range<usize>,
}

impl Column {
    fn clear(&mut self, rows: usize) {
        self.cells[std::mem::take(&mut self.active)].fill(UNREACHED);
        self.cells.resize(rows.max(self.cells.len()), UNREACHED);
    }

    #[inline]
    fn lower(&mut self, row: usize, cell: Cell) {
        self.cells[row] = self.cells[row].min(cell);
        let first = if self.active.is_empty() { row } else { self.active.start.min(row) };
        self.active = first..self.active.end.max(row + 1);
    }
}

/// The ends of fragments, which count symbols while their starts count bytes.
#[derive(Default)]
pub(crate) struct Ends {
    pub list: Vec<End>,
    /// Each one's offset in bytes.
    offsets: Vec<usize>,
    columns: [Column; 2],
}

impl Ends {
    pub(crate) fn fragment(&self, end: &End) -> Range<usize> {
        end.start.unwrap_or(0)..self.offsets[self.list.partition_point(|other| other.end < end.end)]
    }
}

impl WithErrors {
    /// `automaton` is normalised.
    pub(crate) fn new(
        automaton: Automaton,
        costs: Costs,
        has_indels: bool,
        limit: usize,
        keeps_to_lines: bool,
    ) -> WithErrors {
        let step = |cost: u32, is_allowed: bool| {
            (if is_allowed { (cost as usize).min(limit + 1) } else { limit + 1 } as Cell)
                << START_BITS
        };
        WithErrors {
            insert: step(costs.insert(), has_indels),
            delete: step(costs.delete(), has_indels),
            substitute: step(costs.substitute(), true),
            too_dear: (limit as Cell + 1) << START_BITS,
            keeps_to_lines,
            automaton,
        }
    }

    /// Follows the arcs that read nothing at `text[at]`, and those whose symbol is left out. States
    /// are in order but for loops, so the sweep rarely has to go back.
    fn complete(&self, column: &mut Column, text: &[u8], at: usize) {
        let mut from = column.active.start;
        while from < column.active.end {
            let mut state = std::mem::replace(&mut from, usize::MAX);
            while state < column.active.end {
                let own = column.cells[state];
                for &(label, to) in
                    self.automaton.arcs[state].iter().filter(|_| own < self.too_dear)
                {
                    let cell = match label {
                        Label::Class(_) => own + self.delete,
                        _ if self.automaton.is_free(label, text, at) => own,
                        _ => continue,
                    };
                    if cell < column.cells[to as usize].min(self.too_dear) {
                        column.lower(to as usize, cell);
                        from = if (to as usize) < state { from.min(to as usize) } else { from };
                    }
                }
                state += 1;
            }
        }
    }

    /// Moves `column` past `symbol` into `next`, which is clear, and clears it.
    fn step(&self, column: &mut Column, symbol: u32, next: &mut Column) {
        for state in std::mem::take(&mut column.active) {
            let cell = std::mem::replace(&mut column.cells[state], UNREACHED);
            if cell + self.insert < self.too_dear {
                next.lower(state, cell + self.insert);
            }
            if cell < self.too_dear
                && let [(label @ Label::Class(_), to)] = self.automaton.arcs[state][..]
            {
                let change = if self.automaton.reads(label, symbol) { 0 } else { self.substitute };
                if cell + change < self.too_dear {
                    next.lower(to as usize, cell + change);
                }
            }
        }
    }

    /// Finds each end that is within the limit, with its least cost and leftmost start, among the
    /// fragments of `stretch` that start where `may_start` allows. Stops past the end of a line, or
    /// once no fragment can go on, and gives that offset.
    pub(crate) fn ends(
        &self,
        stretch: &Stretch,
        mut may_start: impl FnMut(usize) -> bool,
        Ends { list, offsets, columns: [column, next] }: &mut Ends,
    ) -> usize {
        let (text, first) = (stretch.text, stretch.range.start);
        list.clear();
        offsets.clear();
        column.clear(self.automaton.arcs.len());
        next.clear(self.automaton.arcs.len());
        let (mut at, mut symbols) = (first, 0);
        while at < stretch.range.end
            && let Some((symbol, after)) = self.automaton.decoder.read(text, at, Direction::Forward)
        {
            if self.keeps_to_lines && (symbol == b'\n'.into() || symbol == CR_OF_LINE_END) {
                return after;
            }
            if may_start(at) && stretch.may_begin(Direction::Forward, at) {
                column.lower(self.automaton.initial as usize, (at - first) as Cell);
                self.complete(column, text, at);
            }
            self.step(column, symbol, next);
            std::mem::swap(column, next);
            (at, symbols) = (after, symbols + 1);
            if column.active.is_empty() {
                break;
            }
            self.complete(column, text, at);
            let cell = column.cells[self.automaton.last as usize];
            if cell < self.too_dear && stretch.may_finish(Direction::Forward, at) {
                list.push(End {
                    end: symbols,
                    cost: (cell >> START_BITS) as usize,
                    start: Some(first + (cell & ((1 << START_BITS) - 1)) as usize),
                });
                offsets.push(at);
            }
        }
        at
    }

    /// SAM's operations for a cheapest alignment of all of `fragment` with a word of the language,
    /// by Dijkstra's search.
    pub(crate) fn align(&self, fragment: &[u8]) -> Option<Vec<u8>> {
        let (start, goal) = ((0, self.automaton.initial), (fragment.len(), self.automaton.last));
        let mut came_from = HashMap::default();
        let mut queue = BinaryHeap::from([(Reverse(0), start, start, None)]);
        while let Some((Reverse(cost), node @ (at, state), from, operation)) =
            queue.pop().filter(|_| !came_from.contains_key(&goal))
        {
            if came_from.contains_key(&node) || cost >= self.too_dear {
                continue;
            }
            came_from.insert(node, (from, operation));
            let mut go =
                |step: Cell, to, operation| queue.push((Reverse(cost + step), to, node, operation));
            let symbol = self.automaton.decoder.read(fragment, at, Direction::Forward);
            symbol.inspect(|&(_, after)| go(self.insert, (after, state), Some(b'D')));
            for &(label, to) in &self.automaton.arcs[state as usize] {
                if !matches!(label, Label::Class(_)) {
                    go(0, (at, to), None);
                    continue;
                }
                go(self.delete, (at, to), Some(b'I'));
                match symbol {
                    Some((symbol, after)) if self.automaton.reads(label, symbol) => {
                        go(0, (after, to), Some(b'='))
                    }
                    Some((_, after)) => go(self.substitute, (after, to), Some(b'X')),
                    None => {}
                }
            }
        }
        let (mut node, mut operations) = (goal, Vec::new());
        while node != start {
            let &(from, operation) = came_from.get(&node)?;
            operations.extend(operation);
            node = from;
        }
        operations.reverse();
        Some(operations)
    }
}
