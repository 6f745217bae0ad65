//! Aho and Corasick's automaton in a few bits a state (Belazzougui, 2010).
//!
//! States are numbered by their reversed prefixes. Those that one byte leads to are then adjacent
//! and in the order of their parents, so `next` is a rank in the set of those parents. That order is
//! also the preorder of the failure links, which leaves only their parentheses to store. The
//! patterns are not kept: `next`, run backwards by select, spells them.

mod bits;
mod build;
mod memo;
mod order;
mod packed;
mod saved;
mod scan;
mod set;
mod skip;
#[cfg(test)]
mod tests;
pub(crate) mod trace;
mod tree;
mod trie;

use std::sync::OnceLock;

use crate::simd::{Level, Simd, dispatch};
use crate::store::Table;
pub(crate) use bits::{Bits, NewBits};
pub(crate) use memo::Memos;
pub(crate) use packed::{Packed, width_of};
pub(crate) use set::EliasFano;
use set::Set;
pub(crate) use skip::Kept;
use tree::{Place, Tree};

const ROOT: usize = 0;

/// The transitions by one byte.
#[derive(Debug)]
struct Edges {
    byte: u8,
    /// The first state that they lead to, and how many there are.
    first: usize,
    count: usize,
    parents: Set,
}

#[derive(Debug)]
struct Next {
    /// For the bytes in use, in order.
    edges: Vec<Edges>,
    /// By byte, its index in `edges`, or one past them.
    edge_of: [u16; 256],
}

impl Next {
    /// `set` gives the parents of `count` states from `first` on.
    fn new<E>(
        counts: [usize; 256],
        mut set: impl FnMut(usize, usize) -> Result<Set, E>,
    ) -> Result<Next, E> {
        let (mut next, mut first) = (Next { edges: Vec::new(), edge_of: [256; 256] }, ROOT + 1);
        for (byte, count) in (0..=255).zip(counts).filter(|&(_, count)| count > 0) {
            next.edge_of[usize::from(byte)] = next.edges.len() as u16;
            next.edges.push(Edges { byte, first, count, parents: set(first, count)? });
            first += count;
        }
        Ok(next)
    }

    #[inline(always)]
    fn by(&self, byte: u8) -> Option<&Edges> {
        self.edges.get(usize::from(self.edge_of[usize::from(byte)]))
    }

    /// The transitions that lead to `state`, unless it is the root.
    #[inline(always)]
    fn to(&self, state: usize) -> Option<&Edges> {
        self.edges[..self.edges.partition_point(|edges| edges.first <= state)].last()
    }
}

#[derive(Debug)]
pub(crate) struct Succinct {
    next: Next,
    fail: Tree,
    /// The patterns, each under the longest that it ends with. The other states are all leaves of
    /// the tree of report links, so `bounds` stands for them.
    report: Tree,
    /// For each parenthesis of `report`, the first state after it.
    bounds: EliasFano,
    /// A bit for each state that ends with a pattern.
    reporting: Table<u64>,
    /// By node of `report`.
    ids: Packed,
    lengths: Packed,
    /// The inverse of `ids`, made when a pattern is first spelt.
    nodes_by_id: OnceLock<Vec<u32>>,
    states: usize,
    count: usize,
    longest: usize,
    level: Level,
    /// Tells its [`Memos`] from those of others.
    owner: u64,
}

impl Succinct {
    /// The number of patterns.
    pub(crate) fn count(&self) -> usize {
        self.count
    }

    /// The state of the longest proper suffix of `state`'s prefix.
    #[inline(always)]
    fn failure(&self, simd: impl Simd, state: usize) -> usize {
        self.fail.enclosing(self.fail.opening(simd, state)).map_or(ROOT, Place::node)
    }

    /// The place of `state` among the parentheses of `report`, inside those of its patterns.
    #[inline(always)]
    fn report_place(&self, simd: impl Simd, state: usize) -> Place {
        self.report.place(self.bounds.probe(simd, state + 1).0)
    }

    #[inline(always)]
    fn id(&self, node: usize) -> usize {
        self.ids.get(node).min(self.count.saturating_sub(1))
    }

    #[inline(always)]
    fn length(&self, node: usize) -> usize {
        self.lengths.get(node).min(self.longest)
    }

    /// Shows `take` the patterns of these ids, which are spelt side by side from their ends so
    /// that cache misses overlap.
    pub(crate) fn spell(&self, ids: std::ops::Range<usize>, mut take: impl FnMut(usize, &[u8])) {
        const TOGETHER: usize = 16;
        let nodes = self.nodes_by_id.get_or_init(|| {
            let mut nodes = vec![0; self.count];
            (0..self.count).for_each(|node| nodes[self.id(node)] = node as u32);
            nodes
        });
        let mut texts: [Vec<u8>; TOGETHER] = Default::default();
        for (first, nodes) in ids.clone().step_by(TOGETHER).zip(nodes[ids].chunks(TOGETHER)) {
            let mut states = [ROOT; TOGETHER];
            dispatch!(self.level, simd => {
                for (state, &node) in states.iter_mut().zip(nodes) {
                    *state = self.bounds.select(simd, self.report.opening(simd, node as usize).at);
                }
                for _ in 0..nodes.iter().map(|&node| self.length(node as usize)).max().unwrap_or(0) {
                    for (state, text) in states[..nodes.len()].iter_mut().zip(&mut texts) {
                        if let Some(edges) = self.next.to(*state) {
                            text.push(edges.byte);
                            *state = edges.parents.select(simd, *state - edges.first);
                        }
                    }
                }
            });
            for (id, text) in (first..).zip(&mut texts[..nodes.len()]) {
                text.reverse();
                take(id, text);
                text.clear();
            }
        }
    }
}
