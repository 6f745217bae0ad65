//! An expression with errors: Myers and Miller's table, whose rows are the automaton's states, in
//! O(m) a symbol. Columns that recur are remembered as the states of a DFA, which picks the lines.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use foldhash::HashMap;

use super::automaton::{Automaton, Label};
use super::line::{Direction, Line};
use crate::Costs;
use crate::engine::places::End;

/// A cost above a start, so that the least is the cheapest and then the leftmost.
type Cell = u64;
const START_BITS: u32 = 34;
const UNREACHED: Cell = 1 << 62;
/// The remembered columns and transitions are forgotten when they take more than this.
const MOST_REMEMBERED: usize = 8 << 20;

#[derive(Debug)]
pub(super) struct WithErrors {
    automaton: Automaton,
    insert: Cell,
    delete: Cell,
    substitute: Cell,
    /// The least cell that is over the limit.
    too_dear: Cell,
    /// Where each run starts of the symbols that all classes treat alike, and its kind.
    runs: Vec<(u32, u32)>,
    ascii_kinds: [u32; 128],
    kinds: usize,
}

/// A state is the offset of its row in `next`.
#[derive(Default)]
pub(super) struct Memory {
    columns: Vec<Box<[Cell]>>,
    states: HashMap<Box<[Cell]>, u32>,
    next: Vec<u32>,
}

/// The ends of a line, which count symbols while their starts count bytes.
#[derive(Default)]
pub(super) struct Ends {
    pub list: Vec<End>,
    /// Each one's offset in bytes.
    offsets: Vec<usize>,
    cells: Vec<Cell>,
    next: Vec<Cell>,
}

impl Ends {
    pub(super) fn fragment(&self, end: &End) -> Range<usize> {
        end.start.unwrap_or(0)..self.offsets[self.list.partition_point(|other| other.end < end.end)]
    }
}

const UNKNOWN: u32 = u32::MAX;
const ACCEPTS: u32 = u32::MAX - 1;

impl WithErrors {
    /// `automaton` is normalised.
    pub(super) fn new(
        automaton: Automaton,
        costs: Costs,
        has_indels: bool,
        limit: usize,
    ) -> WithErrors {
        let step = |cost: u32, is_allowed: bool| {
            (if is_allowed { (cost as usize).min(limit + 1) } else { limit + 1 } as Cell)
                << START_BITS
        };
        let edges = automaton
            .classes
            .iter()
            .flat_map(|class| &class.ranges)
            .flat_map(|range| [range.0, range.1 + 1]);
        let edges: std::collections::BTreeSet<u32> = edges.chain([0]).collect();
        let mut kinds = HashMap::<Vec<bool>, u32>::default();
        let mut kind_of = |symbol: u32| {
            let count = kinds.len() as u32;
            *kinds
                .entry(automaton.classes.iter().map(|class| class.contains(symbol)).collect())
                .or_insert(count)
        };
        WithErrors {
            insert: step(costs.insert(), has_indels),
            delete: step(costs.delete(), has_indels),
            substitute: step(costs.substitute(), true),
            too_dear: (limit as Cell + 1) << START_BITS,
            runs: edges.into_iter().map(|symbol| (symbol, kind_of(symbol))).collect(),
            ascii_kinds: std::array::from_fn(|symbol| kind_of(symbol as u32)),
            kinds: kinds.len(),
            automaton,
        }
    }

    /// Follows the arcs that read nothing, and those whose symbol is left out. States are in order
    /// but for loops, so a second sweep is rarely needed and settles it.
    fn complete(&self, cells: &mut [Cell], is_free: impl Fn(Label) -> bool) {
        let mut again = true;
        while std::mem::take(&mut again) {
            for (state, arcs) in self.automaton.arcs.iter().enumerate() {
                if cells[state] >= self.too_dear {
                    cells[state] = UNREACHED;
                    continue;
                }
                for &(label, to) in arcs {
                    let cell = match label {
                        Label::Class(_) => cells[state] + self.delete,
                        _ if is_free(label) => cells[state],
                        _ => UNREACHED,
                    };
                    again |= cell < cells[to as usize] && (to as usize) < state;
                    cells[to as usize] = cells[to as usize].min(cell);
                }
            }
        }
    }

    /// Lets a fragment start at `origin`, then reads `symbol`; the assertions hold before and after it.
    fn step(
        &self,
        cells: &mut [Cell],
        next: &mut Vec<Cell>,
        origin: Option<usize>,
        symbol: u32,
        is_free: [&dyn Fn(Label) -> bool; 2],
    ) {
        if let Some(origin) = origin {
            cells[self.automaton.initial as usize] = origin as Cell;
            self.complete(cells, is_free[0]);
        }
        next.clear();
        next.extend(cells.iter().map(|cell| cell + self.insert));
        for (arcs, &cell) in
            self.automaton.arcs.iter().zip(&*cells).filter(|(_, cell)| **cell < self.too_dear)
        {
            if let [(label @ Label::Class(_), to)] = arcs[..] {
                let change = if self.automaton.reads(label, symbol) { 0 } else { self.substitute };
                next[to as usize] = next[to as usize].min(cell + change);
            }
        }
        self.complete(next, is_free[1]);
    }

    /// Finds each end of `line` that is within the limit, with its least cost and leftmost start.
    pub(super) fn ends(&self, line: &Line, Ends { list, offsets, cells, next }: &mut Ends) {
        let (text, mut at, mut symbols) = (line.text, 0, 0);
        list.clear();
        offsets.clear();
        cells.clear();
        cells.resize(self.automaton.arcs.len(), UNREACHED);
        while let Some((symbol, length)) = self.automaton.first_symbol(&text[at..]) {
            let origin = line.may_begin(Direction::Forward, at).then_some(at);
            self.step(
                cells,
                next,
                origin,
                symbol,
                [&|label| label.is_free(text, at), &|label| label.is_free(text, at + length)],
            );
            std::mem::swap(cells, next);
            (at, symbols) = (at + length, symbols + 1);
            let cell = cells[self.automaton.last as usize];
            if cell < self.too_dear && line.may_finish(Direction::Forward, at) {
                list.push(End {
                    end: symbols,
                    cost: (cell >> START_BITS) as usize,
                    start: Some((cell & ((1 << START_BITS) - 1)) as usize),
                });
                offsets.push(at);
            }
        }
    }

    /// SAM's operations for a cheapest alignment of all of `fragment` with a word of the language,
    /// by Dijkstra's search.
    pub(super) fn align(&self, fragment: &[u8]) -> Option<Vec<u8>> {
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
            let symbol = self.automaton.first_symbol(&fragment[at..]);
            symbol.inspect(|(_, length)| go(self.insert, (at + length, state), Some(b'D')));
            for &(label, to) in &self.automaton.arcs[state as usize] {
                if !matches!(label, Label::Class(_)) {
                    go(0, (at, to), None);
                    continue;
                }
                go(self.delete, (at, to), Some(b'I'));
                match symbol {
                    Some((symbol, length)) if self.automaton.reads(label, symbol) => {
                        go(0, (at + length, to), Some(b'='))
                    }
                    Some((_, length)) => go(self.substitute, (at + length, to), Some(b'X')),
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

    /// Whether `line` has an end within the limit, taking every assertion to hold.
    pub(super) fn may_match(&self, memory: &mut Memory, mut line: &[u8]) -> bool {
        if memory.columns.is_empty() {
            self.state_of(memory, vec![UNREACHED; self.automaton.arcs.len()]);
        }
        let mut state = 0;
        while let Some((symbol, length)) = self.automaton.first_symbol(line) {
            let kind = match self.ascii_kinds.get(symbol as usize) {
                Some(&kind) => kind,
                None => self.runs[self.runs.partition_point(|run| run.0 <= symbol) - 1].1,
            };
            let mut next = memory.next[(state + kind) as usize];
            if next >= ACCEPTS {
                next = if next == UNKNOWN { self.learn(memory, state, kind, symbol) } else { next };
                if next == ACCEPTS {
                    return true;
                }
            }
            (state, line) = (next, &line[length..]);
        }
        false
    }

    #[cold]
    fn learn(&self, memory: &mut Memory, state: u32, kind: u32, symbol: u32) -> u32 {
        let (mut cells, mut next) =
            (memory.columns[state as usize / self.kinds].clone(), Vec::new());
        self.step(&mut cells, &mut next, Some(0), symbol, [&|_| true; 2]);
        let is_full = memory.columns.len() * (16 * cells.len() + 4 * self.kinds) > MOST_REMEMBERED;
        if is_full {
            *memory = Memory::default();
            self.state_of(memory, vec![UNREACHED; cells.len()]);
        }
        let target = if next[self.automaton.last as usize] < self.too_dear {
            ACCEPTS
        } else {
            self.state_of(memory, next)
        };
        if !is_full {
            memory.next[(state + kind) as usize] = target;
        }
        target
    }

    fn state_of(&self, memory: &mut Memory, column: Vec<Cell>) -> u32 {
        *memory.states.entry(column.into()).or_insert_with_key(|column| {
            memory.columns.push(column.clone());
            memory.next.resize(memory.next.len() + self.kinds, UNKNOWN);
            (memory.next.len() - self.kinds) as u32
        })
    }
}

/// The number of symbols in the shortest word of a normalised automaton, if it has any.
pub(super) fn shortest_word(automaton: &Automaton) -> Option<usize> {
    let mut lengths = vec![None; automaton.arcs.len()];
    lengths[automaton.initial as usize] = Some(0);
    for (state, arcs) in automaton.arcs.iter().enumerate() {
        for &(label, to) in arcs {
            let length =
                lengths[state].map(|length| length + usize::from(matches!(label, Label::Class(_))));
            lengths[to as usize] = length.into_iter().chain(lengths[to as usize]).min();
        }
    }
    lengths[automaton.last as usize]
}
