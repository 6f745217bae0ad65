//! From the longest pattern at a start to the whole occurrences there, in time linear in their number.
//!
//! The other patterns at that start are prefixes of the longest. Whether a prefix ends at a boundary
//! depends on the character after it, which is the longest pattern's own unless the prefix ends in
//! its last few bytes. So those few are tested against the text, and a link that is computed
//! beforehand leads past all the others that would fail.

use std::ops::Range;

use crate::engine::{Hits, Need};
use crate::matches::Match;
use crate::patterns::Strings;
use crate::text::boundary::Boundary;

/// This many bytes after a place decide whether an occurrence may end there.
const DECIDING_BYTES: usize = 4;
/// The node of the empty string, which is never reported.
const ROOT: u32 = 0;

/// One distinct pattern.
#[derive(Debug, Default)]
struct Node {
    length: usize,
    /// Where its ids are in `Prefixes::sorted_ids`.
    ids: Range<u32>,
    /// The longest pattern that is a proper prefix of it.
    parent: u32,
    /// The longest prefix that this pattern's own bytes show to end at a boundary.
    whole_prefix: u32,
}

#[derive(Debug)]
pub(super) struct Prefixes {
    nodes: Vec<Node>,
    node_of_id: Vec<u32>,
    /// In the order of the patterns, and ascending among equal ones.
    sorted_ids: Vec<u32>,
    boundary: Boundary,
}

impl Prefixes {
    pub(super) fn new(patterns: &Strings, boundary: Boundary) -> Prefixes {
        let pattern = |id: u32| patterns.get(id as usize);
        let mut sorted_ids: Vec<u32> = (0..patterns.len() as u32).collect();
        sorted_ids.retain(|&id| !pattern(id).is_empty());
        sorted_ids.sort_by_key(|&id| pattern(id));
        let (mut nodes, mut node_of_id) = (vec![Node::default()], vec![ROOT; patterns.len()]);
        // The prefixes of the last pattern, itself included, shortest first.
        let mut path: Vec<(u32, &[u8])> = Vec::new();
        for ids in sorted_ids.chunk_by(|&a, &b| pattern(a) == pattern(b)) {
            let (node, text) = (nodes.len() as u32, pattern(ids[0]));
            while path.pop_if(|(_, prefix)| !text.starts_with(prefix)).is_some() {}
            let is_whole =
                |end| end + DECIDING_BYTES <= text.len() && boundary.allows_end(text, end);
            let whole_prefix = path.iter().rfind(|(_, prefix)| is_whole(prefix.len()));
            let first = nodes[node as usize - 1].ids.end;
            nodes.push(Node {
                length: text.len(),
                ids: first..first + ids.len() as u32,
                parent: path.last().map_or(ROOT, |&(node, _)| node),
                whole_prefix: whole_prefix.map_or(ROOT, |&(node, _)| node),
            });
            ids.iter().for_each(|&id| node_of_id[id as usize] = node);
            path.push((node, text));
        }
        Prefixes { nodes, node_of_id, sorted_ids, boundary }
    }

    /// Reports, in order, the whole occurrences at `start`, where `longest` is the id of a pattern
    /// that no longer one outdoes.
    pub(super) fn report(&self, text: &[u8], start: usize, longest: u32, hits: &mut Hits) {
        let mut node = &self.nodes[self.node_of_id[longest as usize] as usize];
        // An automaton from a forged file may name a pattern that is not there.
        if start + node.length > text.len() || !self.boundary.allows_start(text, start) {
            return;
        }
        let first = hits.list.len();
        while node.length > 0 {
            let mut near = node;
            while near.length > 0 && near.length + DECIDING_BYTES > node.length {
                if self.boundary.allows_end(text, start + near.length) {
                    self.push_descending(start, near, hits);
                }
                near = &self.nodes[near.parent as usize];
            }
            node = &self.nodes[node.whole_prefix as usize];
        }
        hits.list[first..].reverse();
    }

    fn push_descending(&self, start: usize, node: &Node, hits: &mut Hits) {
        let ids = &self.sorted_ids[node.ids.start as usize..node.ids.end as usize];
        match hits.need {
            Need::Count => hits.counted += ids.len(),
            _ => hits
                .list
                .extend(ids.iter().rev().map(|&id| Match::exact(start, start + node.length, id))),
        }
    }
}
