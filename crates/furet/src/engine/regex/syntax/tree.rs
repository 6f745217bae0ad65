//! The tree of an expression. Equal classes are one shared object, and subtrees are shared when
//! cloned, so thousands of rules that use `\w` hold its ranges once.

use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use foldhash::HashMap;
use regex_syntax::hir::{Look, LookSet};

use super::symbol::{Decoder, INVALID};

#[derive(Debug)]
pub(crate) struct SymbolSet {
    /// Its index among the classes of one [`Classes`].
    pub index: u32,
    ascii: u128,
    /// First and last members, in order.
    pub ranges: Arc<[(u32, u32)]>,
}

impl SymbolSet {
    #[inline]
    pub(crate) fn contains(&self, symbol: u32) -> bool {
        if symbol < 128 {
            return self.ascii >> symbol & 1 != 0;
        }
        self.ranges
            .get(self.ranges.partition_point(|range| range.1 < symbol))
            .is_some_and(|range| range.0 <= symbol)
    }

    /// Its characters or bytes, without the symbols that stand for something else.
    pub(crate) fn plain_ranges(&self) -> impl DoubleEndedIterator<Item = (u32, u32)> {
        self.ranges.iter().copied().filter(|range| range.0 < INVALID)
    }

    /// Its members, if it has at most `most` and they all have a spelling.
    pub(crate) fn members(&self, most: usize) -> Option<impl Iterator<Item = u32>> {
        let members = || self.plain_ranges().flat_map(|range| range.0..=range.1);
        (members().nth(most).is_none() && !self.contains(INVALID)).then(members)
    }
}

/// Classes of one [`Classes`] are equal if their members are.
#[derive(Clone, Debug)]
pub(crate) struct Class(Arc<SymbolSet>);

impl Deref for Class {
    type Target = SymbolSet;

    #[inline]
    fn deref(&self) -> &SymbolSet {
        &self.0
    }
}

impl PartialEq for Class {
    fn eq(&self, other: &Class) -> bool {
        self.index == other.index
    }
}

impl Eq for Class {}

impl Hash for Class {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

/// Makes each distinct class once.
#[derive(Default)]
pub(crate) struct Classes(HashMap<Arc<[(u32, u32)]>, Class>);

impl Classes {
    pub(crate) fn intern(&mut self, ranges: &[(u32, u32)]) -> Class {
        if let Some(class) = self.0.get(ranges) {
            return class.clone();
        }
        let members = ranges.iter().flat_map(|range| range.0..=range.1.min(127));
        let class = Class(Arc::new(SymbolSet {
            index: self.0.len() as u32,
            ascii: members.fold(0, |bits, member| bits | 1 << member),
            ranges: ranges.into(),
        }));
        self.0.insert(Arc::clone(&class.ranges), class.clone());
        class
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    Class(Class),
    Look(Look),
    /// With no parts, the empty string. No part is itself a concatenation.
    Concat(Arc<[Node]>),
    /// Two branches or more, the preferred first.
    Alternation(Arc<[Node]>),
    Repeat(Arc<Repeat>),
    /// A group of this number. Only the trees that assign groups have any.
    Group(u32, Arc<Node>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Repeat {
    pub body: Node,
    pub min: u32,
    pub max: Option<u32>,
    pub is_greedy: bool,
}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Node::Class(class) => class.hash(state),
            Node::Look(look) => look.as_repr().hash(state),
            Node::Repeat(repeat) => (repeat.min, repeat.max, &repeat.body).hash(state),
            _ => self.children().hash(state),
        }
    }
}

impl Node {
    pub(crate) fn concat(parts: impl IntoIterator<Item = Node>) -> Node {
        let mut flat = Vec::new();
        parts.into_iter().for_each(|part| flat.extend_from_slice(part.items()));
        if flat.len() == 1 { flat.swap_remove(0) } else { Node::Concat(flat.into()) }
    }

    /// The parts of a concatenation; anything else is its own only part.
    pub(crate) fn items(&self) -> &[Node] {
        if let Node::Concat(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub(crate) fn children(&self) -> &[Node] {
        match self {
            Node::Class(_) | Node::Look(_) => &[],
            Node::Concat(parts) | Node::Alternation(parts) => parts,
            Node::Repeat(repeat) => std::slice::from_ref(&repeat.body),
            Node::Group(_, body) => std::slice::from_ref(body),
        }
    }

    /// Calls `visit` with this node and each one under it.
    pub(crate) fn for_each<'a>(&'a self, visit: &mut impl FnMut(&'a Node)) {
        visit(self);
        self.children().iter().for_each(|child| child.for_each(visit));
    }

    pub(crate) fn any(&self, test: &impl Fn(&Node) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.any(test))
    }

    pub(crate) fn looks(&self) -> LookSet {
        let own =
            if let Node::Look(look) = self { LookSet::singleton(*look) } else { LookSet::empty() };
        self.children().iter().fold(own, |looks, child| looks.union(child.looks()))
    }

    /// The number of symbols, classes and operators, with counted repeats written out.
    pub(crate) fn size(&self) -> usize {
        let under: usize = self.children().iter().map(Node::size).sum();
        match self {
            Node::Repeat(repeat) => (under + 1) * repeat.max.unwrap_or(repeat.min).max(1) as usize,
            Node::Alternation(branches) => under + branches.len(),
            _ => under + 1,
        }
    }

    /// The number of symbols in its shortest word.
    pub(crate) fn shortest(&self) -> usize {
        let lengths = self.children().iter().map(Node::shortest);
        match self {
            Node::Class(_) => 1,
            Node::Alternation(_) => lengths.min().unwrap_or(0),
            Node::Repeat(repeat) => repeat.min as usize * lengths.sum::<usize>(),
            _ => lengths.sum(),
        }
    }

    /// The length of its longest word, if it has one, with `width` giving that of each class.
    pub(crate) fn longest_by(&self, width: &impl Fn(&Class) -> usize) -> Option<usize> {
        let mut lengths = self.children().iter().map(|child| child.longest_by(width));
        match self {
            Node::Class(class) => Some(width(class)),
            Node::Alternation(_) => lengths.try_fold(0, |most, length| Some(most.max(length?))),
            Node::Repeat(repeat) => Some(repeat.max? as usize * lengths.next()??),
            _ => lengths.sum(),
        }
    }

    /// The number of bytes in its longest word, if it has one.
    pub(crate) fn longest(&self, decoder: Decoder) -> Option<usize> {
        self.longest_by(&|class| {
            let last = class.plain_ranges().next_back().and_then(|range| char::from_u32(range.1));
            last.map_or(1, char::len_utf8).min(decoder.widest())
        })
    }

    /// Whether every word begins at the start of a line or of the text.
    pub(crate) fn is_anchored(&self) -> bool {
        match self {
            Node::Look(look) => matches!(look, Look::Start | Look::StartLF),
            Node::Concat(parts) => parts.first().is_some_and(Node::is_anchored),
            Node::Alternation(branches) => branches.iter().all(Node::is_anchored),
            _ => false,
        }
    }

    /// Whether a quantifier prefers fewer repeats.
    pub(crate) fn is_lazy(&self) -> bool {
        self.any(&|node| {
            matches!(node, Node::Repeat(repeat) if !repeat.is_greedy && repeat.max != Some(repeat.min))
        })
    }

    /// The word of an expression that has only one, and no assertion.
    pub(crate) fn only_word(&self, decoder: Decoder) -> Option<Vec<u8>> {
        let mut word = Vec::new();
        for item in self.items() {
            match item {
                Node::Class(class) => spell(class.members(1)?.next()?, decoder, &mut word),
                Node::Repeat(repeat) if repeat.max == Some(repeat.min) => {
                    word.extend(repeat.body.only_word(decoder)?.repeat(repeat.min as usize));
                }
                _ => return None,
            }
        }
        Some(word).filter(|word| !word.is_empty())
    }
}

/// Appends the bytes of a character or of a byte.
pub(crate) fn spell(symbol: u32, decoder: Decoder, word: &mut Vec<u8>) {
    match char::from_u32(symbol).filter(|_| decoder.is_utf8) {
        Some(symbol) => word.extend_from_slice(symbol.encode_utf8(&mut [0; 4]).as_bytes()),
        None => word.push(symbol as u8),
    }
}
