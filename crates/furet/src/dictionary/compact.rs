//! Patterns kept as nothing but their succinct automaton. That holds them folded, so each has a
//! note of how it was spelt, and only one that fits no rule is stored.

use std::io::Write;
use std::ops::Range;
use std::sync::Arc;

use crate::Error;
use crate::engine::succinct::{EliasFano, Packed, Succinct};
use crate::patterns::{Speller, Strings};
use crate::simd::{Level, dispatch};
use crate::store::{Reader, Writer};

/// From a folded pattern to the given one.
type Rule = fn(&[u8], &mut Vec<u8>);

/// Each is saved as its index, so the list only ever grows.
const RULES: [Rule; 8] = [
    |folded, out| out.extend_from_slice(folded),
    |folded, out| out.extend(folded.iter().map(u8::to_ascii_uppercase)),
    |folded, out| {
        out.extend_from_slice(folded);
        out.iter_mut().take(1).for_each(u8::make_ascii_uppercase);
    },
    |folded, out| hexadecimal(folded, "", false, out),
    |folded, out| hexadecimal(folded, "", true, out),
    |folded, out| hexadecimal(folded, " ", false, out),
    |folded, out| hexadecimal(folded, " ", true, out),
    |folded, out| {
        let as_rna = |base: u8| if base == b't' { b'U' } else { base.to_ascii_uppercase() };
        out.extend(folded.iter().copied().map(as_rna));
    },
];

fn hexadecimal(bytes: &[u8], separator: &str, in_capitals: bool, out: &mut Vec<u8>) {
    for (index, byte) in bytes.iter().enumerate() {
        let _ = write!(out, "{}{byte:02x}", if index > 0 { separator } else { "" });
    }
    if in_capitals {
        out.make_ascii_uppercase();
    }
}

#[derive(Debug)]
pub(crate) struct Compact {
    pub(super) automaton: Arc<Succinct>,
    /// By id, an index in [`RULES`].
    rules: Packed,
    /// The ids that fit none, and their patterns.
    odd_ids: EliasFano,
    odd_texts: Strings,
    level: Level,
}

impl Compact {
    pub(super) fn new(
        given: &Strings,
        folded: &Strings,
        automaton: Arc<Succinct>,
    ) -> Result<Compact, Error> {
        let (mut rules, mut odd_ids) = (Vec::with_capacity(given.len()), Vec::new());
        let (mut odd_texts, mut spelt) = (Strings::with_capacity(0), Vec::new());
        for (id, (given, folded)) in (0..).zip(given.iter().zip(folded.iter())) {
            let rule = RULES.iter().position(|rule| {
                spelt.clear();
                rule(folded, &mut spelt);
                spelt == given
            });
            rules.push(rule.unwrap_or(0) as u8);
            if rule.is_none() {
                odd_ids.push(id);
                odd_texts.push(given)?;
            }
        }
        Ok(Compact {
            automaton,
            rules: Packed::new(rules.iter().map(|&rule| usize::from(rule))),
            odd_ids: EliasFano::new(&odd_ids, given.len()),
            odd_texts,
            level: Level::detect(),
        })
    }

    /// Replaces `out` by the pattern `id` as it was given, from what it folds to.
    pub(crate) fn unfold(&self, id: usize, folded: &[u8], out: &mut Vec<u8>) {
        out.clear();
        match dispatch!(self.level, simd => self.odd_ids.probe(simd, id)) {
            (index, true) if index < self.odd_texts.len() => out.extend(self.odd_texts.get(index)),
            _ => RULES[self.rules.get(id) % RULES.len()](folded, out),
        }
    }

    pub(crate) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        self.automaton.save(writer);
        self.rules.save(writer);
        self.odd_ids.save(writer);
        self.odd_texts.save("odd", writer);
    }

    pub(crate) fn load(reader: &mut Reader, level: Level) -> Result<Compact, Error> {
        Ok(Compact {
            automaton: Arc::new(Succinct::load(reader, level)?),
            rules: Packed::load(reader)?,
            odd_ids: EliasFano::load(reader)?,
            odd_texts: Strings::load("odd", reader)?,
            level,
        })
    }
}

impl Speller for Compact {
    fn count(&self) -> usize {
        self.automaton.count()
    }

    fn spell(&self, ids: Range<usize>, callback: &mut dyn FnMut(usize, &[u8])) {
        let mut given = Vec::new();
        self.automaton.spell(ids, |id, folded| {
            self.unfold(id, folded, &mut given);
            callback(id, &given);
        });
    }
}
