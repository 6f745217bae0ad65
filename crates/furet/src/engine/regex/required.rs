//! Literals of which every match holds one, wherever they stand in the expression.

use regex_syntax::hir::literal::Extractor;
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::config::Alphabet;
use crate::engine::literal::byte_frequency;

/// With more hits than this for each byte of text, the DFA alone is faster.
const MOST_HITS: f64 = 0.04;
/// What one more literal costs the filter, in hits for each byte.
const COST_OF_LITERAL: f64 = 2e-5;
/// How many parts of a concatenation are joined into one literal, and at how many this is tried.
const JOINED: usize = 24;
const TRIED: usize = 64;
pub(super) const MOST_SETS: usize = 4;

struct Required {
    literals: Vec<Vec<u8>>,
    /// The expected hits for each byte of text.
    hits: f64,
}

impl Required {
    fn cost(&self) -> f64 {
        self.hits
            + COST_OF_LITERAL * (self.literals.len() as f64).sqrt()
            + if self.is_slow() { MOST_HITS / 3.0 } else { 0.0 }
    }

    /// Many short literals must be hashed at every byte.
    fn is_slow(&self) -> bool {
        self.literals.len() > 16 && self.literals.iter().any(|literal| literal.len() < 5)
    }
}

/// The rarest sets found, best first, leaving out those that are too common to help.
pub(super) fn literal_sets(tree: &Hir, alphabet: Alphabet) -> Vec<Vec<Vec<u8>>> {
    let frequency = |byte: u8| match alphabet {
        Alphabet::Dna => 0.25,
        Alphabet::Protein => 0.06,
        _ => byte_frequency(byte),
    };
    let mut choices = choices(tree, &frequency);
    choices.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
    let mut sets: Vec<Vec<Vec<u8>>> = Vec::new();
    for (rank, required) in
        choices.into_iter().filter(|required| required.cost() < MOST_HITS).enumerate()
    {
        let (is_eligible, literals) = (rank == 0 || !required.is_slow(), required.literals);
        // A part of an earlier set's literals hits wherever those do.
        let is_part = |set: &Vec<Vec<u8>>| {
            set[..1].iter().any(|whole| {
                literals.iter().any(|part| memchr::memmem::find(whole, part).is_some())
            })
        };
        if is_eligible
            && sets.len() < MOST_SETS
            && !literals.is_empty()
            && !sets.iter().any(is_part)
        {
            sets.push(literals);
        }
    }
    sets
}

fn rarest(tree: &Hir, frequency: &impl Fn(u8) -> f64) -> Option<Required> {
    choices(tree, frequency).into_iter().min_by(|a, b| a.cost().total_cmp(&b.cost()))
}

fn choices(tree: &Hir, frequency: &impl Fn(u8) -> f64) -> Vec<Required> {
    let mut choices = vec![prefixes(tree, frequency)];
    match tree.kind() {
        HirKind::Repetition(repetition) if repetition.min > 0 => {
            choices.push(rarest(&repetition.sub, frequency))
        }
        HirKind::Concat(parts) => {
            for (rank, part) in parts.iter().enumerate().take(TRIED) {
                choices.push(rarest(part, frequency));
                let joined: Vec<Hir> = parts[rank..].iter().take(JOINED).cloned().collect();
                choices.push(prefixes(&Hir::concat(joined), frequency));
            }
        }
        HirKind::Alternation(branches) => {
            let all: Option<Vec<Required>> =
                branches.iter().map(|branch| rarest(branch, frequency)).collect();
            choices.push(all.map(|all| Required {
                hits: all.iter().map(|required| required.hits).sum(),
                literals: all.into_iter().flat_map(|required| required.literals).collect(),
            }));
        }
        HirKind::Class(Class::Unicode(class)) => {
            // A class as large as `\d` still starts with few bytes, and most text has few of its others.
            let first_byte = |symbol: char| symbol.encode_utf8(&mut [0; 4]).as_bytes()[0];
            let mut bytes: Vec<u8> = class
                .iter()
                .flat_map(|range| first_byte(range.start())..=first_byte(range.end()))
                .collect();
            bytes.dedup();
            let is_foreign =
                bytes.first().is_some_and(u8::is_ascii) && class.maximum_len() != Some(1);
            let hits = bytes
                .iter()
                .map(|&byte| if is_foreign && !byte.is_ascii() { 1e-4 } else { frequency(byte) })
                .sum();
            choices.push((!super::parse::is_negated(class)).then(|| Required {
                literals: bytes.into_iter().map(|byte| vec![byte]).collect(),
                hits,
            }));
        }
        _ => {}
    }
    choices.into_iter().flatten().collect()
}

/// The best length of the literals that `tree` starts with.
fn prefixes(tree: &Hir, frequency: &impl Fn(u8) -> f64) -> Option<Required> {
    let sequence = Extractor::new().limit_class(30).limit_total(600).extract(tree);
    let whole = sequence.literals().filter(|_| sequence.min_literal_len() > Some(0))?;
    let cut_to = |length: usize| {
        let mut literals: Vec<Vec<u8>> = whole
            .iter()
            .map(|literal| literal.as_bytes().iter().take(length).copied().collect())
            .collect();
        literals.sort_unstable();
        literals.dedup();
        // Neighbours go together, so each byte after the first tells less than it would alone.
        let hits = |literal: &Vec<u8>| {
            literal.iter().map(|&byte| (1.6 * frequency(byte)).min(1.0)).product::<f64>() / 1.6
        };
        Required { hits: literals.iter().map(hits).sum(), literals }
    };
    [1, 2, 3, 4, 6, 8, usize::MAX]
        .into_iter()
        .map(cut_to)
        .min_by(|a, b| a.cost().total_cmp(&b.cost()))
}
