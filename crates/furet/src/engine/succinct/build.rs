//! Builds the succinct automaton without ever holding a pointer-based one.
//!
//! In the order of reversed prefixes, the states that end with a given one follow it directly, and
//! are its subtree of failure links. So both trees come from knowing where those intervals end.

use std::sync::OnceLock;

use super::bits::NewBits;
use super::order;
use super::packed::Packed;
use super::set::{EliasFano, Set};
use super::tree::Tree;
use super::trie::Trie;
use super::{Next, Succinct};
use crate::patterns::Strings;
use crate::simd::{Level, dispatch, prefetch};

const AHEAD: usize = 16;

impl Succinct {
    pub(crate) fn new(patterns: &Strings, level: Level) -> Succinct {
        let trie = Trie::new(patterns);
        let states = trie.states;
        // The three tables of the sort serve every later step too.
        let [ranks, mut by_rank, mut ends] = order::ranks(&trie);
        let next = transitions(&trie, &ranks, &mut by_rank);
        interval_ends(&trie, &ranks, &next, &mut ends, level);
        let fail = failure_tree(&ends, &mut by_rank);

        trie.walk(|branch| by_rank[ranks[branch.last()] as usize] = ends[branch.last()]);
        let (mut starts, ends) = (ends, by_rank);
        starts.clear();
        trie.walk(|branch| starts.push(ranks[branch.last()]));
        drop(ranks);
        let mut in_order: Vec<[u32; 2]> =
            starts.into_iter().zip(trie.into_sorted()).map(<[u32; 2]>::from).collect();
        in_order.sort_unstable_by_key(|&[start, id]| u64::from(start) << 32 | u64::from(id));
        let intervals = in_order.iter().map(|&[start, _]| (start, ends[start as usize]));
        let (report, bounds, reporting) = report_tree(intervals, states);
        drop(ends);

        let ids = in_order.iter().map(|&[_, id]| id);
        Succinct {
            next,
            fail,
            report,
            bounds: EliasFano::new(&bounds, states + 1),
            reporting: reporting.into(),
            lengths: Packed::new(ids.clone().map(|id| patterns.get(id as usize).len())),
            ids: Packed::new(ids.map(|id| id as usize)),
            nodes_by_id: OnceLock::new(),
            states,
            count: patterns.len(),
            longest: patterns.lengths().max().unwrap_or(0),
            level,
            owner: super::memo::new_owner(),
        }
    }
}

fn transitions(trie: &Trie, ranks: &[u32], parents: &mut [u32]) -> Next {
    trie.walk(|branch| {
        for (state, parent, _) in branch.edges() {
            prefetch(parents, ranks.get(state + AHEAD).map_or(0, |&rank| rank as usize));
            parents[ranks[state] as usize] = ranks[parent];
        }
    });
    let set = |first: usize, count: usize| Ok(Set::new(&parents[first..][..count], trie.states));
    Next::new(trie.counts, set).unwrap_or_else(|never: std::convert::Infallible| match never {})
}

/// By state of `trie`, the end of its interval: the image of its parent's by their byte.
fn interval_ends(trie: &Trie, ranks: &[u32], next: &Next, ends: &mut [u32], level: Level) {
    ends[0] = trie.states as u32;
    trie.walk(|branch| {
        dispatch!(level, simd => for (state, parent, byte) in branch.edges() {
            let (start, end) = (ranks[parent], ends[parent]);
            ends[state] = match next.by(byte).filter(|_| end > start + 1) {
                Some(edges) => (edges.first + edges.parents.probe(simd, end as usize).0) as u32,
                None => ranks[state] + 1,
            };
            // An interval is mostly short, so a later rank falls close to that state's start.
            let later = branch.text.get(branch.text.len() + state + 3 - branch.states.end);
            if let Some(edges) = later.and_then(|&byte| next.by(byte)) {
                edges.parents.prefetch(ranks[state + 2] as usize);
            }
        })
    });
}

fn failure_tree(ends: &[u32], closing: &mut [u32]) -> Tree {
    closing.fill(0);
    for (state, &end) in ends.iter().enumerate() {
        prefetch(closing, ends.get(state + AHEAD).map_or(0, |&end| end as usize));
        // Those that close after the last state need no place.
        closing.get_mut(end as usize).into_iter().for_each(|count| *count += 1);
    }
    let mut parentheses = NewBits::zeros(2 * ends.len());
    closing.iter().fold(0, |at, &closing| {
        parentheses.set(at + closing as usize);
        at + closing as usize + 1
    });
    Tree::new(parentheses)
}

/// From the patterns' intervals, in order: how they nest, the state at each parenthesis, and a
/// bit for each state inside one. Of equal patterns, each is the parent of the next.
fn report_tree(
    intervals: impl ExactSizeIterator<Item = (u32, u32)>,
    states: usize,
) -> (Tree, Vec<u32>, Vec<u64>) {
    let mut parentheses = NewBits::zeros(2 * intervals.len());
    let (mut bounds, mut open) = (Vec::with_capacity(2 * intervals.len()), Vec::new());
    let (mut reporting, mut covered) = (vec![0; states.div_ceil(64)], 0);
    for (start, end) in intervals {
        bounds.extend(std::iter::from_fn(|| open.pop_if(|&mut end| end <= start)));
        parentheses.set(bounds.len());
        bounds.push(start);
        open.push(end);
        // The root's pattern is empty, and never reported.
        if start > 0 && start >= covered {
            (start..end).for_each(|state| reporting[state as usize / 64] |= 1 << (state % 64));
            covered = end;
        }
    }
    bounds.extend(open.into_iter().rev());
    (Tree::new(parentheses), bounds, reporting)
}
