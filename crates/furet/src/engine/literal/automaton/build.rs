//! Builds the automaton level by level, by a radix sort of the patterns from their last byte.

use super::table::Table;
use super::{Automaton, INLINE, Node, Output, ROOT, Symbol};
use crate::pages::prefer_huge;
use crate::patterns::Strings;
use crate::simd::prefetch;

const FREE: Node = Node { base: 0, parent: u32::MAX, fail: ROOT, output: 0 };
/// A state with several children looks for room only among this many last slots.
const SEARCHED_SLOTS: usize = 512;

/// A pattern on its way down the trie.
#[derive(Clone, Copy)]
struct Descent {
    state: u32,
    /// The class of its next byte.
    class: u32,
    id: u32,
    /// Just past that byte in the buffer of patterns.
    cursor: u32,
    /// How many bytes are left, that one included.
    left: u32,
}

/// Which slots of the double array are taken.
struct Slots {
    taken: Vec<u64>,
    first_free: usize,
    end: usize,
}

impl Slots {
    /// The free slots among 64 from `from`.
    fn free_from(&self, from: usize) -> u64 {
        let word = |index: usize| u128::from(self.taken.get(index).copied().unwrap_or(0));
        !((word(from / 64) | word(from / 64 + 1) << 64) >> (from % 64)) as u64
    }

    /// Takes a slot for each of `classes`, which ascend, and gives their base.
    fn take(&mut self, classes: &[u32]) -> u32 {
        let lowest = classes[0] as usize;
        let from = if classes.len() == 1 {
            self.first_free
        } else {
            self.end.saturating_sub(SEARCHED_SLOTS)
        };
        let mut base = from.max(self.first_free).saturating_sub(lowest);
        loop {
            let fits = classes
                .iter()
                .fold(!0, |fits, &class| fits & self.free_from(base + class as usize));
            if fits != 0 {
                base += fits.trailing_zeros() as usize;
                break;
            }
            base += 64;
        }
        if classes.len() == 1 {
            self.first_free = base + lowest + 1;
        }
        self.end = self.end.max(base + classes[classes.len() - 1] as usize + 1);
        self.taken.resize(self.end.div_ceil(64), 0);
        for slot in classes.iter().map(|&class| base + class as usize) {
            self.taken[slot / 64] |= 1 << (slot % 64);
        }
        base as u32
    }
}

impl Automaton {
    pub(in crate::engine::literal) fn new(patterns: &Strings) -> Automaton {
        let bytes = patterns.bytes();
        let mut classes = [0u16; 256];
        bytes.iter().for_each(|&byte| classes[usize::from(byte)] = 1);
        for (index, class) in classes.iter_mut().filter(|class| **class != 0).enumerate() {
            *class = index as u16 + 1;
        }
        let mut trie = Trie { nodes: vec![FREE; 257], outputs: vec![Output::default()] };
        // Growing a table would move it off its huge pages; what is never touched costs nothing.
        let _ = trie.nodes.try_reserve(bytes.len() + 2048);
        trie.outputs.reserve(patterns.len());
        prefer_huge(&trie.nodes);
        prefer_huge(&trie.outputs);
        let mut descents: Vec<Descent> =
            (patterns.lengths().enumerate().filter(|&(_, length)| length > 0))
                .map(|(id, length)| {
                    let left = length as u32;
                    Descent {
                        state: ROOT,
                        class: 0,
                        id: id as u32,
                        cursor: patterns.offset(id) + left,
                        left,
                    }
                })
                .collect();
        let mut slots = Slots { taken: vec![1], first_free: 1, end: 1 };
        let (mut spare, mut children) = (Vec::new(), Vec::new());
        let mut depth = 0;
        let is_small = Table::suits(bytes.len());
        let mut by_depth = Vec::new();
        while !descents.is_empty() {
            depth += 1;
            for descent in &mut descents {
                descent.class = classes[usize::from(bytes[descent.cursor as usize - 1])].into();
            }
            for family in descents.chunk_by_mut(|a, b| a.state == b.state) {
                sort_by_class(family, &mut spare);
                children.clear();
                children
                    .extend(family.chunk_by(|a, b| a.class == b.class).map(|same| same[0].class));
                let base = slots.take(&children);
                trie.add_children(family, base, depth);
                by_depth.extend(children.iter().filter(|_| is_small).map(|class| base + class));
            }
            descents.retain(|descent| descent.left > 0);
        }
        let symbols = classes.map(|class| {
            let child = trie.nodes[ROOT as usize].base + u32::from(class);
            let exists = trie.nodes[child as usize].parent == ROOT;
            let failure_mask = if class == 0 { 0 } else { u32::MAX };
            Symbol {
                class: class.into(),
                restart: if exists { child } else { ROOT },
                failure_mask,
                padding: 0,
            }
        });
        let mut automaton = Automaton {
            symbols,
            nodes: trie.nodes.into(),
            outputs: trie.outputs.into(),
            table: None,
            longest: patterns.lengths().max().unwrap_or(0),
            is_trusted: true,
        };
        automaton.table = is_small.then(|| Table::new(&automaton, &by_depth, slots.end)).flatten();
        automaton
    }
}

/// The automaton while it grows.
struct Trie {
    nodes: Vec<Node>,
    outputs: Vec<Output>,
}

impl Trie {
    /// Gives the state of `family` its children, and moves each pattern down to its own.
    fn add_children(&mut self, family: &mut [Descent], base: u32, depth: u32) {
        let parent = family[0].state;
        if self.nodes.len() < base as usize + 257 {
            self.nodes.resize(base as usize + 1024, FREE);
        }
        self.nodes[parent as usize].base = base;
        for same in family.chunk_by_mut(|a, b| a.class == b.class) {
            let state = base + same[0].class;
            let fail = self.failure(parent, same[0].class);
            let mut output = self.nodes[fail as usize].output;
            for descent in same {
                *descent = Descent {
                    state,
                    cursor: descent.cursor - 1,
                    left: descent.left - 1,
                    ..*descent
                };
                if descent.left == 0 {
                    let Output { mut patterns, count, .. } = self.outputs[output as usize];
                    patterns.copy_within(1.., 0);
                    patterns[INLINE - 1] = [depth, descent.id];
                    self.outputs.push(Output { patterns, next: output, count: count + 1 });
                    output = self.outputs.len() as u32 - 1;
                }
            }
            self.nodes[state as usize] = Node { base: 0, parent, fail, output };
            prefetch(&self.nodes, self.nodes[fail as usize].base as usize);
        }
    }

    /// The failure link of the child of `state` by `class`.
    fn failure(&self, mut state: u32, class: u32) -> u32 {
        while state != ROOT {
            state = self.nodes[state as usize].fail;
            let target = self.nodes[state as usize].base + class;
            if self.nodes[target as usize].parent == state {
                return target;
            }
        }
        ROOT
    }
}

/// A stable sort, so that equal patterns stay in the order of their ids.
fn sort_by_class(family: &mut [Descent], spare: &mut Vec<Descent>) {
    if family.len() < 48 {
        return family.sort_by_key(|descent| descent.class);
    }
    let mut starts = [0u32; 258];
    family.iter().for_each(|descent| starts[descent.class as usize + 1] += 1);
    for class in 1..starts.len() {
        starts[class] += starts[class - 1];
    }
    spare.clear();
    spare.extend_from_slice(family);
    for descent in &*spare {
        family[starts[descent.class as usize] as usize] = *descent;
        starts[descent.class as usize] += 1;
    }
}
