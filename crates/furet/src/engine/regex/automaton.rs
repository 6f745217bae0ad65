//! The normalised ε-automaton of an expression, by Thompson's construction.
//!
//! It has one initial state that nothing enters and one final state that nothing leaves. A state has
//! either one arc with a label or at most two empty ones, the preferred first. An expression of
//! size m gives at most 2m states and 4m arcs, and only the arcs that close a loop go to a lower state.

use foldhash::HashMap;
use regex_automata::util::look::{Look, LookMatcher};
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use crate::text::unicode::{first_char, last_char};

pub(super) type State = u32;

/// What a byte that is not UTF-8 is taken for: only `.` and negated classes hold it.
pub(super) const INVALID: u32 = char::MAX as u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Label {
    Empty,
    /// An assertion, as the bits of a [`Look`].
    Look(u32),
    /// A symbol of the class of this rank.
    Class(u32),
}

#[derive(Clone, Debug)]
pub(super) struct SymbolSet {
    ascii: u128,
    /// First and last members, in order.
    pub ranges: Vec<(u32, u32)>,
}

impl SymbolSet {
    #[inline]
    pub(super) fn contains(&self, symbol: u32) -> bool {
        if symbol < 128 {
            return self.ascii >> symbol & 1 != 0;
        }
        self.ranges
            .get(self.ranges.partition_point(|range| range.1 < symbol))
            .is_some_and(|range| range.0 <= symbol)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Automaton {
    /// By state, the arcs that leave it.
    pub arcs: Vec<Vec<(Label, State)>>,
    pub initial: State,
    pub last: State,
    pub classes: Vec<SymbolSet>,
    /// Whether symbols are characters, not bytes.
    pub decodes: bool,
}

impl Automaton {
    pub(super) fn new(tree: &Hir, decodes: bool) -> Automaton {
        let automaton =
            Automaton { arcs: Vec::new(), initial: 0, last: 0, classes: Vec::new(), decodes };
        let mut builder = Builder { automaton, ranks: HashMap::default() };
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
            decodes: self.decodes,
        }
    }

    /// The symbol that `text` starts with, and its length.
    #[inline]
    pub(super) fn first_symbol(&self, text: &[u8]) -> Option<(u32, usize)> {
        text.first().map(|&byte| self.symbol(byte, || first_char(text)))
    }

    /// The symbol that `text` ends with, and its length.
    #[inline]
    pub(super) fn last_symbol(&self, text: &[u8]) -> Option<(u32, usize)> {
        text.last().map(|&byte| self.symbol(byte, || last_char(text)))
    }

    #[inline]
    fn symbol(&self, byte: u8, decode: impl FnOnce() -> Option<char>) -> (u32, usize) {
        if byte.is_ascii() || !self.decodes {
            (byte.into(), 1)
        } else {
            decode().map_or((INVALID, 1), |symbol| (symbol.into(), symbol.len_utf8()))
        }
    }

    /// Whether an arc with this label reads `symbol`.
    #[inline]
    pub(super) fn reads(&self, label: Label, symbol: u32) -> bool {
        matches!(label, Label::Class(rank) if self.classes[rank as usize].contains(symbol))
    }
}

impl Label {
    /// Whether an arc with this label may be taken at `line[at]` without reading.
    #[inline]
    pub(super) fn is_free(self, line: &[u8], at: usize) -> bool {
        match self {
            Label::Empty => true,
            Label::Look(bits) => {
                Look::from_repr(bits).is_some_and(|look| LookMatcher::new().matches(look, line, at))
            }
            Label::Class(_) => false,
        }
    }
}

struct Builder {
    automaton: Automaton,
    ranks: HashMap<Vec<(u32, u32)>, u32>,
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

    fn class(&mut self, ranges: Vec<(u32, u32)>) -> Part {
        let classes = &mut self.automaton.classes;
        let rank = *self.ranks.entry(ranges).or_insert_with_key(|ranges| {
            let members = ranges.iter().flat_map(|range| range.0..=range.1.min(127));
            classes.push(SymbolSet {
                ascii: members.fold(0, |bits, member| bits | 1 << member),
                ranges: ranges.clone(),
            });
            classes.len() as u32 - 1
        });
        self.arc(Label::Class(rank))
    }

    /// Joins the parts that `build` makes of `items`, end to end.
    fn chain<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut build: impl FnMut(&mut Self, T) -> Part,
    ) -> Part {
        let mut whole: Option<Part> = None;
        for item in items {
            let (first, last) = build(self, item);
            whole.inspect(|&(_, end)| self.link(end, first));
            whole = Some((whole.map_or(first, |whole| whole.0), last));
        }
        whole.unwrap_or_else(|| self.arc(Label::Empty))
    }

    fn build(&mut self, tree: &Hir) -> Part {
        match tree.kind() {
            HirKind::Empty => self.arc(Label::Empty),
            HirKind::Look(look) => self.arc(Label::Look(look.as_repr())),
            HirKind::Capture(capture) => self.build(&capture.sub),
            // On bytes, such a class stands for alternatives that the parser has merged.
            HirKind::Class(Class::Unicode(class))
                if !self.automaton.decodes && !class.is_ascii() =>
            {
                let members = class.iter().flat_map(|range| range.start()..=range.end());
                let words = members.map(|member| Hir::literal(member.to_string().into_bytes()));
                self.alternation(&words.collect::<Vec<_>>())
            }
            HirKind::Class(Class::Unicode(class)) => self.class(
                class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
            ),
            HirKind::Class(Class::Bytes(class)) => self.class(
                class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
            ),
            HirKind::Literal(literal) => {
                let symbols: Vec<u32> = match str::from_utf8(&literal.0) {
                    Ok(text) if self.automaton.decodes => text.chars().map(u32::from).collect(),
                    _ => literal.0.iter().map(|&byte| byte.into()).collect(),
                };
                self.chain(symbols, |builder, symbol| builder.class(vec![(symbol, symbol)]))
            }
            HirKind::Concat(parts) => self.chain(parts, Self::build),
            HirKind::Alternation(branches) => self.alternation(branches),
            HirKind::Repetition(repetition) => self.repetition(repetition),
        }
    }

    fn alternation(&mut self, branches: &[Hir]) -> Part {
        let forks: Vec<State> = branches[1..].iter().map(|_| self.state()).collect();
        let parts: Vec<Part> = branches.iter().map(|branch| self.build(branch)).collect();
        let end = self.state();
        for (rank, &fork) in forks.iter().enumerate() {
            self.fork(
                fork,
                parts[rank].0,
                forks.get(rank + 1).copied().unwrap_or(parts[rank + 1].0),
                true,
            );
        }
        parts.iter().for_each(|part| self.link(part.1, end));
        (forks[0], end)
    }

    fn repetition(&mut self, Repetition { min, max, greedy, sub }: &Repetition) -> Part {
        let start = self.state();
        let (mut at, mut optional) = (start, Vec::new());
        let mut last_copy = start;
        for copy in 0..max.unwrap_or(*min).max(1) {
            let (first, last) = self.build(sub);
            if copy < *min {
                self.link(at, first)
            } else {
                optional.push((at, first))
            }
            (last_copy, at) = (first, last);
        }
        let end = self.state();
        for (from, first) in optional {
            self.fork(from, first, end, *greedy);
        }
        if max.is_none() {
            self.fork(at, last_copy, end, *greedy)
        } else {
            self.link(at, end)
        }
        (start, end)
    }
}
