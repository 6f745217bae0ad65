//! The normalised ε-automaton of an expression, by Thompson's construction.
//!
//! It has one initial state that nothing enters and one final state that nothing leaves. A state has
//! either one arc with a label or at most two empty ones, the preferred first. An expression of
//! size m gives at most 2m states and 4m arcs, and only the arcs that close a loop go to a lower state.

use foldhash::HashMap;
use regex_syntax::hir::Look;

use crate::engine::regex::syntax::symbol::Decoder;
use crate::engine::regex::syntax::tree::{Class, Node, Repeat};

pub(super) type State = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Label {
    Empty,
    /// An assertion, as the bits of a [`Look`].
    Look(u32),
    /// A symbol of the class of this index.
    Class(u32),
}

#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    /// By state, the arcs that leave it.
    pub(super) arcs: Vec<Vec<(Label, State)>>,
    pub initial: State,
    pub last: State,
    pub classes: Vec<Class>,
    pub decoder: Decoder,
}

impl Automaton {
    pub(crate) fn new(tree: &Node, decoder: Decoder) -> Automaton {
        let automaton =
            Automaton { arcs: Vec::new(), initial: 0, last: 0, classes: Vec::new(), decoder };
        let mut builder = Builder { automaton, indexes: HashMap::default() };
        let (initial, last) = builder.build(tree);
        Automaton { initial, last, ..builder.automaton }
    }

    /// The automaton that reads the same fragments backwards.
    pub(super) fn reversed(&self) -> Automaton {
        let mut arcs = vec![Vec::new(); self.arcs.len()];
        for (from, leaving) in (0..).zip(&self.arcs) {
            leaving.iter().for_each(|&(label, to)| arcs[to as usize].push((label, from)));
        }
        Automaton {
            arcs,
            initial: self.last,
            last: self.initial,
            classes: self.classes.clone(),
            decoder: self.decoder,
        }
    }

    /// Whether an arc with this label reads `symbol`.
    #[inline]
    pub(super) fn reads(&self, label: Label, symbol: u32) -> bool {
        matches!(label, Label::Class(index) if self.classes[index as usize].contains(symbol))
    }

    /// Whether an arc with this label may be taken at `text[at]` without reading.
    #[inline]
    pub(super) fn is_free(&self, label: Label, text: &[u8], at: usize) -> bool {
        match label {
            Label::Empty => true,
            Label::Look(bits) => {
                Look::from_repr(bits).is_some_and(|look| self.decoder.holds(look, text, at))
            }
            Label::Class(_) => false,
        }
    }
}

struct Builder {
    automaton: Automaton,
    indexes: HashMap<Class, u32>,
}

/// The initial and the final state of a part.
type Part = (State, State);

impl Builder {
    fn state(&mut self) -> State {
        self.automaton.arcs.push(Vec::new());
        self.automaton.arcs.len() as State - 1
    }

    fn link(&mut self, from: State, to: State) {
        self.automaton.arcs[from as usize].push((Label::Empty, to));
    }

    /// Links `from` to `more` and to `enough`, the preferred first.
    fn fork(&mut self, from: State, more: State, enough: State, greedy: bool) {
        for to in if greedy { [more, enough] } else { [enough, more] } {
            self.link(from, to);
        }
    }

    fn arc(&mut self, label: Label) -> Part {
        let (from, to) = (self.state(), self.state());
        self.automaton.arcs[from as usize].push((label, to));
        (from, to)
    }

    fn class(&mut self, class: &Class) -> Part {
        let classes = &mut self.automaton.classes;
        let index = *self.indexes.entry(class.clone()).or_insert_with(|| {
            classes.push(class.clone());
            classes.len() as u32 - 1
        });
        self.arc(Label::Class(index))
    }

    fn concat(&mut self, parts: &[Node]) -> Part {
        let mut whole: Option<Part> = None;
        for part in parts {
            let (first, last) = self.build(part);
            whole.inspect(|&(_, end)| self.link(end, first));
            whole = Some((whole.map_or(first, |whole| whole.0), last));
        }
        whole.unwrap_or_else(|| self.arc(Label::Empty))
    }

    fn build(&mut self, tree: &Node) -> Part {
        match tree {
            Node::Look(look) => self.arc(Label::Look(look.as_repr())),
            Node::Group(_, body) => self.build(body),
            Node::Class(class) => self.class(class),
            Node::Concat(parts) => self.concat(parts),
            Node::Alternation(branches) => self.alternation(branches),
            Node::Repeat(repeat) => self.repeat(repeat),
        }
    }

    fn alternation(&mut self, branches: &[Node]) -> Part {
        let forks: Vec<State> = branches[1..].iter().map(|_| self.state()).collect();
        let parts: Vec<Part> = branches.iter().map(|branch| self.build(branch)).collect();
        let end = self.state();
        for (index, &fork) in forks.iter().enumerate() {
            self.fork(
                fork,
                parts[index].0,
                forks.get(index + 1).copied().unwrap_or(parts[index + 1].0),
                true,
            );
        }
        parts.iter().for_each(|part| self.link(part.1, end));
        (forks[0], end)
    }

    fn repeat(&mut self, Repeat { min, max, is_greedy, body }: &Repeat) -> Part {
        let start = self.state();
        let (mut at, mut optional) = (start, Vec::new());
        let mut last_copy = start;
        for copy in 0..max.unwrap_or(*min).max(1) {
            let (first, last) = self.build(body);
            if copy < *min {
                self.link(at, first)
            } else {
                optional.push((at, first))
            }
            (last_copy, at) = (first, last);
        }
        let end = self.state();
        for (from, first) in optional {
            self.fork(from, first, end, *is_greedy);
        }
        if max.is_none() {
            self.fork(at, last_copy, end, *is_greedy)
        } else {
            self.link(at, end)
        }
        (start, end)
    }
}
