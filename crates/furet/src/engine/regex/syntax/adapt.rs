//! Fits a parsed expression to the text that it will meet, which is folded and has line ends.

use std::sync::{Arc, LazyLock};

use regex_syntax::hir::{self, ClassBytes, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

use super::parse::{NO_GROUP, Parser};
use super::symbol::{ANY_CR, CR_OF_LINE_END, INVALID};
use super::tree::{Node, Repeat};
use crate::config::Alphabet;
use crate::text::fold::Folded;
use crate::text::unicode::{attaches, is_stable};

/// A class with more members than this is not folded member by member.
const SMALL_CLASS: usize = 1000;
const CR: u32 = b'\r' as u32;
const NEWLINE: u32 = b'\n' as u32;

/// The characters that composition replaces even when they stand alone, such as U+F900.
static REPLACED: LazyLock<ClassUnicode> = LazyLock::new(|| {
    let all = ('\u{300}'..='\u{2FFFF}').filter(|&symbol| !is_stable(symbol) && !attaches(symbol));
    class_of(all)
});

fn class_of(members: impl IntoIterator<Item = char>) -> ClassUnicode {
    ClassUnicode::new(members.into_iter().map(|member| ClassUnicodeRange::new(member, member)))
}

fn members(class: &ClassUnicode) -> impl Iterator<Item = char> {
    class.iter().flat_map(|range| range.start()..=range.end())
}

impl Parser<'_> {
    /// The tree of `parsed`, with its groups if `keeps_groups`.
    pub(super) fn adapt(&mut self, parsed: &Hir, keeps_groups: bool) -> Node {
        let mut parts = |parts: &[Hir]| -> Vec<Node> {
            parts.iter().map(|part| self.adapt(part, keeps_groups)).collect()
        };
        match parsed.kind() {
            HirKind::Empty => Node::concat([]),
            HirKind::Concat(items) => Node::concat(parts(items)),
            HirKind::Alternation(branches) => {
                let branches = parts(branches);
                self.alternation(branches)
            }
            HirKind::Capture(group) if keeps_groups && group.index != NO_GROUP => {
                Node::Group(group.index, Arc::new(self.adapt(&group.sub, keeps_groups)))
            }
            HirKind::Capture(group) => self.adapt(&group.sub, keeps_groups),
            HirKind::Repetition(repeat) => {
                let body = self.adapt(&repeat.sub, keeps_groups);
                Node::Repeat(Arc::new(Repeat {
                    body,
                    min: repeat.min,
                    max: repeat.max,
                    is_greedy: repeat.greedy,
                }))
            }
            HirKind::Look(look) => Node::Look(self.look(*look)),
            HirKind::Literal(literal) => self.word(&self.fold(&literal.0)),
            HirKind::Class(hir::Class::Bytes(class)) => self.bytes(class),
            HirKind::Class(hir::Class::Unicode(class)) => match class.to_byte_class() {
                Some(ascii) if !self.decoder.is_utf8 => self.bytes(&ascii),
                _ => self.characters(class.clone()),
            },
        }
    }

    /// Branches that are all classes make one class.
    fn alternation(&mut self, branches: Vec<Node>) -> Node {
        let mut all: Vec<(u32, u32)> = Vec::new();
        for branch in &branches {
            let Node::Class(class) = branch else { return Node::Alternation(branches.into()) };
            all.extend(class.ranges.iter());
        }
        all.sort_unstable();
        all.dedup_by(|next, kept| {
            let joins =
                next.0 <= kept.1 + 1 && kept.1 < INVALID.min(next.1 + 1) && next.0 < INVALID;
            if joins {
                kept.1 = next.1;
            }
            joins || next.1 <= kept.1
        });
        Node::Class(self.classes.intern(&all))
    }

    fn look(&self, look: Look) -> Look {
        match look {
            _ if !self.decoder.has_lines => look,
            Look::Start | Look::End if self.is_multiline => look,
            Look::Start | Look::StartCRLF => Look::StartLF,
            Look::End | Look::EndLF => self.line_end(),
            _ => look,
        }
    }

    /// The end of a line, to the last pattern.
    pub(crate) fn line_end(&self) -> Look {
        if self.sees_cr { Look::EndLF } else { Look::EndCRLF }
    }

    /// The tree of a pattern that is a literal, and already folded.
    pub(crate) fn literal(&mut self, word: &[u8]) -> Node {
        self.sees_cr = false;
        self.word(word)
    }

    fn word(&mut self, word: &[u8]) -> Node {
        let symbols: Vec<u32> = match str::from_utf8(word) {
            Ok(text) if self.decoder.is_utf8 => text.chars().map(u32::from).collect(),
            _ => word.iter().map(|&byte| byte.into()).collect(),
        };
        Node::concat(symbols.into_iter().map(|symbol| self.class(vec![(symbol, symbol)], false)))
    }

    /// The class of `ranges`, with what it holds of line ends and of invalid bytes.
    fn class(&mut self, mut ranges: Vec<(u32, u32)>, is_negated: bool) -> Node {
        let holding =
            |symbol| ranges.iter().position(|range| (range.0..=range.1).contains(&symbol));
        let (has_cr, newline) = (holding(CR).is_some(), holding(NEWLINE));
        let has_lines = self.decoder.has_lines;
        if let Some(index) = newline.filter(|_| has_lines && !self.is_multiline) {
            let (first, last) = ranges[index];
            let halves = [(first, NEWLINE - 1), (NEWLINE + 1, last)];
            ranges.splice(index..=index, halves.into_iter().filter(|half| half.0 <= half.1));
        }
        // `.` and `[^\n]` stop before the whole line end.
        let takes_line_end =
            self.sees_cr || (self.is_multiline && (newline.is_some() || !is_negated));
        let others = [
            (INVALID, is_negated && self.decoder.is_utf8),
            (CR_OF_LINE_END, has_lines && has_cr && takes_line_end),
            (ANY_CR, has_lines && has_cr),
        ];
        ranges.extend(others.into_iter().filter(|other| other.1).map(|other| (other.0, other.0)));
        Node::Class(self.classes.intern(&ranges))
    }

    fn fold(&self, bytes: &[u8]) -> Vec<u8> {
        self.folding.map_or(bytes.to_vec(), |folding| {
            folding.apply(bytes, &mut Folded::default()).text.to_vec()
        })
    }

    /// A class becomes what its members fold to, so that the cases of a letter make a literal; a
    /// negated one leaves out what the others fold to. Case alone leaves a large class as it is.
    fn characters(&mut self, mut class: ClassUnicode) -> Node {
        let is_negated = class.ranges().last().is_some_and(|range| range.end() == char::MAX);
        if is_negated {
            class.negate();
        }
        let words = self.add_composed_forms(&mut class);
        let is_small = class.iter().map(ClassUnicodeRange::len).sum::<usize>() <= SMALL_CLASS;
        if let Some(folding) = self.folding.filter(|folding| is_small || folding.strips_accents()) {
            class = class_of(members(&class).map(|member| folding.fold_alone(member)));
        }
        if is_negated {
            class.negate();
        }
        let ranges = class.iter().map(|range| (range.start().into(), range.end().into()));
        let class = self.class(ranges.collect(), is_negated);
        if is_negated || !is_small || words.is_empty() {
            return class;
        }
        Node::Alternation(
            words.iter().map(|word| self.word(word.as_bytes())).chain([class]).collect(),
        )
    }

    /// Composed text never holds U+F900, but U+8C48 in its place, which the class must then take
    /// too. Gives the replacements that are several characters long.
    fn add_composed_forms(&self, class: &mut ClassUnicode) -> Vec<String> {
        let mut words = Vec::new();
        if !self.folding.is_some_and(|folding| folding.composes()) || class.is_ascii() {
            return words;
        }
        let holds = |symbol: char| {
            let index = class.ranges().partition_point(|range| range.end() < symbol);
            class.ranges().get(index).filter(|range| range.start() <= symbol)
        };
        let mut added = Vec::new();
        for (member, range) in members(&REPLACED).filter_map(|one| Some((one, holds(one)?))) {
            let form = self.fold(member.encode_utf8(&mut [0; 4]).as_bytes());
            let form = String::from_utf8_lossy(&form);
            let mut parts = form.chars();
            match (parts.next(), parts.next()) {
                // A range of signs that happens to hold the kelvin's does not ask for K.
                (Some(only), None) if range.len() == 1 || only > '\u{FF}' => added.push(only),
                (Some(first), Some(_)) if holds(first).is_none() => words.push(form.into_owned()),
                _ => {}
            }
        }
        class.union(&class_of(added));
        words
    }

    fn bytes(&mut self, class: &ClassBytes) -> Node {
        let is_dna = self.alphabet == Alphabet::Dna;
        let mut members: Vec<u8> =
            class.iter().flat_map(|range| range.start()..=range.end()).collect();
        let is_negated = members.len() > 128;
        members.retain(|&member| member != b'\r' || !is_dna);
        // A negated class that leaves out T or U leaves out the base.
        for base in [b"tu", b"TU"] {
            if is_dna && is_negated && !base.iter().all(|letter| members.contains(letter)) {
                members.retain(|member| !base.contains(member));
            }
        }
        let folded = self.fold(&members).into_iter();
        let class = ClassBytes::new(folded.map(|member| hir::ClassBytesRange::new(member, member)));
        let ranges = class.iter().map(|range| (range.start().into(), range.end().into()));
        self.class(ranges.collect(), is_negated)
    }
}
