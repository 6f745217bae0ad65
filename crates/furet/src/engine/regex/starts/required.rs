//! The literals of a rule: a few words, one of which every match holds at a known point of the rule.

use std::sync::Arc;

use crate::config::Alphabet;
use crate::engine::literal::byte_frequency;
use crate::engine::regex::syntax::symbol::Decoder;
use crate::engine::regex::syntax::tree::{Class, Node, Repeat, spell};

/// Words that would hit more often than this for each byte of text are of no use.
const MOST_HITS: f64 = 0.02;
/// About how many cycles a hit takes.
const HIT_COST: f64 = 80.0;
const LARGEST_CLASS: usize = 12;
/// A class does not multiply the words past this number, nor an alternation past the next.
const MOST_SPELLINGS: usize = 128;
const MOST_WORDS: usize = 4096;
/// A word stops growing at this length, unless it is the whole rule.
const LONG_ENOUGH: usize = 24;
/// Words are tried from this many items of a rule.
const MOST_TRIED: usize = 96;

/// A rule, split where its words stand.
pub(super) struct Required {
    pub words: Vec<Vec<u8>>,
    /// What comes before the words.
    pub before: Node,
    /// What comes after them; or, unless they are exact, from their start on.
    pub after: Node,
    /// Whether the words are all that their part of the rule matches, and always match it.
    pub is_exact: bool,
    /// About how many cycles each byte of text will take.
    pub cost: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Extractor<'a> {
    /// A large list resembles the text that it is for, so what it often repeats will often hit.
    pub repeats: &'a Repeats<'a>,
    pub decoder: Decoder,
    pub alphabet: Alphabet,
    /// Whether the words are searched in a copy of the text whose ASCII is in lower case.
    pub lowers: bool,
}

fn is_letter(item: &Node) -> bool {
    matches!(item, Node::Class(class) if class.members(1).is_some())
}

/// How often each run of plain letters occurs in a list.
#[derive(Default)]
pub(super) struct Repeats<'a> {
    counts: foldhash::HashMap<&'a [Node], u32>,
    letters: usize,
}

impl<'a> Repeats<'a> {
    pub(super) fn add(&mut self, tree: &'a Node) {
        if let Node::Alternation(branches) = tree {
            return branches.iter().for_each(|branch| self.add(branch));
        }
        for run in tree.items().split(|item| !is_letter(item)).filter(|run| !run.is_empty()) {
            *self.counts.entry(run).or_default() += 1;
            self.letters += run.len();
        }
    }

    /// How often the run that `items` start with would hit, for each byte of a text like the list.
    fn hits(&self, items: &[Node]) -> f64 {
        let run = &items[..items.iter().take_while(|item| is_letter(item)).count()];
        f64::from(self.counts.get(run).map_or(0, |count| count - 1))
            / (2 * self.letters + 4000) as f64
    }
}

/// How the matches of some items begin.
#[derive(Clone)]
struct Prefixes {
    /// Those that reach the end of the items, and so can grow.
    open: Vec<Vec<u8>>,
    closed: Vec<Vec<u8>>,
    is_exact: bool,
}

impl Prefixes {
    fn empty() -> Prefixes {
        Prefixes { open: vec![Vec::new()], closed: Vec::new(), is_exact: true }
    }

    fn close(&mut self) {
        self.closed.append(&mut self.open);
        self.is_exact = false;
    }

    fn words(&self) -> impl Iterator<Item = &Vec<u8>> + Clone {
        self.open.iter().chain(&self.closed)
    }

    fn merge(&mut self, mut other: Prefixes) {
        self.open.append(&mut other.open);
        self.closed.append(&mut other.closed);
        self.is_exact &= other.is_exact;
    }
}

impl Extractor<'_> {
    /// The cheapest words of `rule`, if any are rare enough.
    pub(super) fn required(self, rule: &Node) -> Option<Required> {
        if let Some(whole) = self.whole(rule) {
            return Some(whole);
        }
        let items = unrolled(rule);
        let mut best: Option<(f64, usize, usize)> = None;
        for first in 0..items.len().min(MOST_TRIED) {
            // A word is no better without its first letter.

            if matches!(items[first], Node::Look(_)) || (first > 0 && is_letter(&items[first - 1]))
            {
                continue;
            }
            let (mut prefixes, repeated) = (Prefixes::empty(), self.repeats.hits(&items[first..]));
            for (last, item) in items.iter().enumerate().skip(first) {
                self.extend(&mut prefixes, item);
                let cost = self.cost(&prefixes).map(|cost| cost + HIT_COST * repeated);
                if let Some(cost) = cost.filter(|&cost| best.is_none_or(|best| cost < best.0)) {
                    best = Some((cost, first, last + 1));
                }
                if prefixes.open.iter().all(|word| word.len() >= LONG_ENOUGH) {
                    break;
                }
            }
        }
        let (cost, first, end) = best?;
        let mut prefixes = Prefixes::empty();
        items[first..end].iter().for_each(|item| self.extend(&mut prefixes, item));
        Some(split(prefixes, &items[..first], &items[first..], end - first, cost))
    }

    /// A rule that is a few words and nothing else.
    fn whole(self, rule: &Node) -> Option<Required> {
        let mut prefixes = Prefixes::empty();
        for item in rule.items() {
            self.extend(&mut prefixes, item);
            (prefixes.is_exact && prefixes.open.len() <= 4).then_some(())?;
        }
        let cost = self.cost(&prefixes)?;
        Some(split(prefixes, &[], &[], 0, cost))
    }

    fn cost(self, prefixes: &Prefixes) -> Option<f64> {
        let frequency = |byte: u8| match self.alphabet {
            Alphabet::Dna => 0.16,
            Alphabet::Protein => 0.04,
            _ => byte_frequency(byte),
        };
        // Neighbours go together, so each byte after the first tells less than it would alone.
        let hits = |word: &Vec<u8>| {
            word.iter().map(|&byte| (1.6 * frequency(byte)).min(1.0)).product::<f64>() / 1.6
        };
        let (hits, count) =
            (prefixes.words().map(hits).sum::<f64>(), prefixes.words().count() as f64);
        let shortest = prefixes.words().map(Vec::len).min()? as f64;
        (hits < MOST_HITS).then(|| HIT_COST * hits + (0.004 + 0.03 / shortest) * count.sqrt())
    }

    fn extend(self, prefixes: &mut Prefixes, node: &Node) {
        if prefixes.open.is_empty() {
            prefixes.is_exact = false;
            return;
        }
        match node {
            Node::Look(_) => prefixes.is_exact = false,
            Node::Class(class) => self.extend_by_class(prefixes, class),
            Node::Concat(_) | Node::Group(..) => {
                node.children().iter().for_each(|part| self.extend(prefixes, part));
            }
            Node::Alternation(branches) => {
                let mut all = Prefixes { open: Vec::new(), ..prefixes.clone() };
                for branch in branches.iter() {
                    let mut own = Prefixes { open: prefixes.open.clone(), ..Prefixes::empty() };
                    self.extend(&mut own, branch);
                    all.merge(own);
                    if all.open.len() + all.closed.len() > MOST_WORDS {
                        return prefixes.close();
                    }
                }
                *prefixes = all;
            }
            Node::Repeat(repeat) => {
                (0..repeat.min.min(32)).for_each(|_| self.extend(prefixes, &repeat.body));
                match repeat.max.map(|max| max - repeat.min).filter(|_| repeat.min <= 32) {
                    Some(0) => {}
                    Some(1) if prefixes.open.len() <= MOST_SPELLINGS => {
                        let mut more =
                            Prefixes { open: prefixes.open.clone(), ..Prefixes::empty() };
                        self.extend(&mut more, &repeat.body);
                        prefixes.merge(more);
                    }
                    _ => prefixes.close(),
                }
            }
        }
    }

    fn extend_by_class(self, prefixes: &mut Prefixes, class: &Class) {
        let Some(members) = class.members(2 * LARGEST_CLASS) else { return prefixes.close() };
        let mut members: Vec<u32> = members.collect();
        // Whether a CR matches depends on what follows it.
        prefixes.is_exact &= !class.contains(b'\r'.into());
        for member in members.iter_mut().filter(|_| self.lowers) {
            if u8::try_from(*member).is_ok_and(|byte| byte.is_ascii_alphabetic()) {
                prefixes.is_exact &= class.contains(*member ^ 0x20);
                *member |= 0x20;
            }
        }
        members.sort_unstable();
        members.dedup();
        match members[..] {
            [only] => prefixes.open.iter_mut().for_each(|word| spell(only, self.decoder, word)),
            [_, ..]
                if members.len() <= LARGEST_CLASS
                    && members.len() * prefixes.open.len() <= MOST_SPELLINGS =>
            {
                let words = std::mem::take(&mut prefixes.open);
                for (word, &member) in
                    words.iter().flat_map(|word| members.iter().map(move |member| (word, member)))
                {
                    let mut word = word.clone();
                    spell(member, self.decoder, &mut word);
                    prefixes.open.push(word);
                }
            }
            _ => prefixes.close(),
        }
    }
}

/// The words stand for the first `covered` items of `rest`.
fn split(
    prefixes: Prefixes,
    before: &[Node],
    rest: &[Node],
    covered: usize,
    cost: f64,
) -> Required {
    let Prefixes { open: mut words, closed, is_exact } = prefixes;
    words.extend(closed);
    words.sort_unstable();
    // Unless its end matters, a word finds nothing that its prefix does not.
    words.dedup_by(|next, kept| if is_exact { next == kept } else { next.starts_with(kept) });
    let after = Node::concat(rest[if is_exact { covered } else { 0 }..].iter().cloned());
    Required { words, before: Node::concat(before.iter().cloned()), after, is_exact, cost }
}

/// The items of `rule`, with the first copy of each repeated group written out.
fn unrolled(rule: &Node) -> Vec<Node> {
    let mut items = Vec::new();
    for item in rule.items() {
        match item {
            Node::Repeat(repeat) if repeat.min > 0 && matches!(repeat.body, Node::Concat(_)) => {
                items.extend_from_slice(repeat.body.items());
                let (min, max) = (repeat.min - 1, repeat.max.map(|max| max - 1));
                items.push(Node::Repeat(Arc::new(Repeat { min, max, ..Repeat::clone(repeat) })));
            }
            _ => items.push(item.clone()),
        }
    }
    items
}

/// `rule` as one rule for each branch of its largest alternation, if they are not too large in all.
pub(super) fn distributed(rule: &Node) -> Option<Vec<Node>> {
    const LARGEST: usize = 1 << 19;
    let items = unrolled(rule);
    let alternations =
        items.iter().enumerate().filter(|(_, item)| matches!(item, Node::Alternation(_)));
    let (index, alternation) = alternations.max_by_key(|(_, item)| item.size())?;
    let branches = alternation.children();
    let with = |branch: &Node| {
        Node::concat(items[..index].iter().chain([branch]).chain(&items[index + 1..]).cloned())
    };
    (branches.len() * (rule.size().saturating_sub(alternation.size()) + 1) <= LARGEST)
        .then(|| branches.iter().map(with).collect())
}
