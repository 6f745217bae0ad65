//! From patterns to seeds: keys, one of which every occurrence holds.
//!
//! A literal is its own seed, on each strand. With k errors, one of k + 1 pieces is intact. A piece
//! with wildcards or IUPAC codes grows from its longest plain run into the spellings that the text has.

use std::ops::Range;

use super::{Index, keys};
use crate::config::{Alphabet, Config, Strands};
use crate::matches::Strand;
use crate::patterns::Prepared;
use crate::search::Scanner;
use crate::text::fold::strand::reverse_complement;
use crate::text::fold::{Folded, Folding};
use crate::text::iupac::{bases_within, is_ambiguous_base};
use crate::text::unicode::next_boundary;

#[derive(Clone, Copy)]
pub(super) enum Role {
    /// The key is an occurrence of this pattern, if its case and its boundaries are right.
    Whole { id: u32, length: u32, strand: Strand },
    /// An occurrence may start up to so many bytes before the key.
    Piece { lead: usize },
}

#[derive(Clone)]
pub(super) struct Seed {
    pub rows: Range<usize>,
    pub role: Role,
}

/// The seeds that the text holds, of some patterns.
#[derive(Default)]
pub(super) struct Seeds {
    pub list: Vec<Seed>,
    /// Whether a key holds a newline, and so may cross from one part to the next.
    pub may_cross: bool,
}

/// Keys that wait to be looked up together.
#[derive(Default)]
struct Batch {
    bytes: Vec<u8>,
    /// Where each ends.
    keys: Vec<(usize, Role)>,
}

impl Batch {
    fn push(&mut self, key: &[u8], role: Role) {
        self.bytes.extend_from_slice(key);
        self.keys.push((self.bytes.len(), role));
    }

    fn look_up(self, index: &Index) -> Seeds {
        let mut start = 0;
        let keys =
            self.keys.iter().map(|&(end, _)| &self.bytes[std::mem::replace(&mut start, end)..end]);
        let found = index.suffixes.find(&Vec::from_iter(keys)).into_iter().zip(self.keys);
        let mut list = Vec::with_capacity(found.len());
        list.extend(
            found.filter(|(rows, _)| !rows.is_empty()).map(|(rows, (_, role))| Seed { rows, role }),
        );
        Seeds { list, may_cross: memchr::memchr(b'\n', &self.bytes).is_some() }
    }
}

/// A symbol of a pattern, on one strand.
#[derive(Clone, Copy)]
enum Symbol<'a> {
    Plain(&'a [u8]),
    Bases(u8),
    Any,
}

pub(super) struct Seeder<'a> {
    index: &'a Index,
    literals: &'a Prepared,
    config: &'a Config,
    /// What the keys have had done that the patterns have not.
    pub folding: Option<Folding>,
    is_exact: bool,
    errors: usize,
    strands: &'static [Strand],
    /// The bytes of the keys, if each is a symbol.
    alphabet: Option<Vec<u8>>,
}

impl<'a> Seeder<'a> {
    /// `None` if the number of errors has no limit.
    pub(super) fn new(
        index: &'a Index,
        scanner: &'a Scanner,
        literals: &'a Prepared,
    ) -> Option<Self> {
        let config = &scanner.config;
        let costs = config.costs;
        let cheapest = costs.cheapest();
        let is_folded = scanner.folding.as_ref().is_some_and(Folding::lowers_case);
        let alphabet =
            Vec::from_iter((0..=255).filter(|&byte| index.counts[usize::from(byte)] > 0));
        Some(Seeder {
            index,
            literals,
            config,
            folding: keys::folding(config.alphabet, index.ignores_case).filter(|_| !is_folded),
            errors: if config.allows_errors() {
                (config.max_errors? / cheapest) as usize
            } else {
                0
            },
            is_exact: scanner.properties.is_exact,
            strands: match config.strands {
                Strands::Both => &[Strand::Plus, Strand::Minus],
                Strands::Plus => &[Strand::Plus],
                Strands::Minus => &[Strand::Minus],
            },
            alphabet: Some(alphabet)
                .filter(|bytes| config.alphabet != Alphabet::Text || bytes.is_ascii()),
        })
    }

    fn key<'k>(&self, bytes: &'k [u8], buffer: &'k mut Folded) -> &'k [u8] {
        self.folding.as_ref().map_or(bytes, |folding| folding.apply(bytes, buffer).text)
    }

    fn on_strand<'k>(&self, bytes: &'k [u8], strand: Strand, buffer: &'k mut Vec<u8>) -> &'k [u8] {
        match strand {
            Strand::Plus => bytes,
            Strand::Minus => reverse_complement(self.config.level, bytes, buffer),
        }
    }

    /// The seeds of these patterns; `None` if one has none, so that only a scan will do.
    pub(super) fn of_patterns(&self, ids: Range<usize>) -> Option<Seeds> {
        let (mut batch, mut reversed, mut folded) =
            (Batch::default(), Vec::new(), Folded::default());
        let stops = self.stops();
        for id in ids {
            let pattern = self.literals.folded.get(id);
            let is_literal = self.is_exact
                || (!self.config.allows_errors()
                    && self.literals.gaps.is_empty()
                    && !pattern.iter().fold(false, |any, &byte| any | stops[usize::from(byte)]));
            for &strand in self.strands {
                let bytes = self.on_strand(pattern, strand, &mut reversed);
                if is_literal {
                    let role = Role::Whole { id: id as u32, length: bytes.len() as u32, strand };
                    batch.push(self.key(bytes, &mut folded), role);
                } else {
                    self.add_pieces(id, bytes, strand, &mut batch)?;
                }
            }
        }
        Some(batch.look_up(self.index))
    }

    /// By byte, whether it may start a symbol that is not plain, or is a line end, of which the
    /// approximate engine takes its own view.
    fn stops(&self) -> [bool; 256] {
        let wildcard = self.literals.wildcard.map(|wildcard| wildcard.to_string().as_bytes()[0]);
        std::array::from_fn(|byte| {
            let byte = byte as u8;
            Some(byte) == wildcard || self.is_code(byte) || self.ends_line(byte)
        })
    }

    fn is_code(&self, byte: u8) -> bool {
        self.config.alphabet == Alphabet::Dna && is_ambiguous_base(byte)
    }

    fn ends_line(&self, byte: u8) -> bool {
        self.config.has_lines() && matches!(byte, b'\n' | b'\r')
    }

    /// The seeds that belong to no pattern: the text's own wildcards, and the ends of the sequences
    /// if the best of each is wanted. `span` is that of the longest occurrence.
    pub(super) fn of_text(&self, span: usize, needs_line_ends: bool) -> Seeds {
        let (mut batch, mut reversed, mut folded) =
            (Batch::default(), Vec::new(), Folded::default());
        if self.config.text_wildcards {
            let role = Role::Piece { lead: span };
            (0..=255).filter(|&byte| self.is_code(byte)).for_each(|code| batch.push(&[code], role));
            for wildcard in self.literals.wildcard.iter().map(char::to_string) {
                for &strand in self.strands {
                    let bytes = self.on_strand(wildcard.as_bytes(), strand, &mut reversed);
                    batch.push(self.key(bytes, &mut folded), role);
                }
            }
        }
        if needs_line_ends {
            batch.push(b"\n", Role::Piece { lead: 0 });
        }
        batch.look_up(self.index)
    }

    /// The symbols of pattern `id`, whose `bytes` are those of this strand.
    fn symbols<'k>(&self, id: usize, bytes: &'k [u8], strand: Strand) -> Vec<Symbol<'k>> {
        let (written, offset) = (self.literals.folded.get(id), self.literals.folded.offset(id));
        let wildcard = self.literals.wildcard.map(String::from).unwrap_or_default();
        let (mut symbols, mut start) = (Vec::with_capacity(bytes.len()), 0);
        while start < bytes.len() {
            let is_text = self.config.alphabet == Alphabet::Text;
            let end = if is_text { next_boundary(bytes, start + 1) } else { start + 1 };
            let from = if strand == Strand::Plus { start } else { bytes.len() - end };
            let is_open = written[from..from + end - start] == *wildcard.as_bytes()
                || self.literals.gaps.binary_search(&(offset as usize + from)).is_ok();
            symbols.push(match bytes[start] {
                _ if is_open => Symbol::Any,
                code if self.is_code(code) => Symbol::Bases(code),
                _ => Symbol::Plain(&bytes[start..end]),
            });
            start = end;
        }
        symbols
    }

    fn add_pieces(&self, id: usize, bytes: &[u8], strand: Strand, batch: &mut Batch) -> Option<()> {
        let symbols = self.symbols(id, bytes, strand);
        // Pieces get equal shares of the symbols that tell something.
        let telling = Vec::from_iter(
            (0..symbols.len())
                .filter(|&at| !matches!(symbols[at], Symbol::Any | Symbol::Bases(b'n'))),
        );
        let pieces = Some(self.errors + 1).filter(|&pieces| pieces <= telling.len())?;
        let cut = |piece: usize| match piece {
            0 => 0,
            _ => telling.get(piece * telling.len() / pieces).copied().unwrap_or(symbols.len()),
        };
        let widest = if self.alphabet.is_some() { 1 } else { 4 };
        for piece in 0..pieces {
            let (spellings, is_complete) = self.spell(&symbols[cut(piece)..cut(piece + 1)]);
            let is_whole = is_complete && !self.config.allows_errors() && self.folding.is_none();
            for key in spellings {
                let role = match is_whole && !key.iter().any(|&byte| self.ends_line(byte)) {
                    _ if key.is_empty() => return None,
                    true => Role::Whole { id: id as u32, length: key.len() as u32, strand },
                    false => Role::Piece { lead: widest * (cut(piece + 1) + self.errors) },
                };
                batch.push(&key, role);
            }
        }
        Some(())
    }

    /// The bytes that a symbol which is not plain matches in this text, if each is a symbol.
    fn choices(&self, symbol: Symbol) -> Option<Vec<u8>> {
        let mut choices = self.alphabet.clone()?;
        if let Symbol::Bases(code) = symbol {
            choices.retain(|&byte| bases_within(code).any(|base| base == byte));
        }
        Some(choices)
    }

    /// Every spelling that the text may hold of some stretch of `piece`, and whether that is all of it.
    fn spell(&self, piece: &[Symbol]) -> (Vec<Vec<u8>>, bool) {
        let is_plain = |symbol: &&Symbol| matches!(symbol, Symbol::Plain(_));
        let key_of = |run: &[Symbol]| {
            let plain = run
                .iter()
                .flat_map(|symbol| if let Symbol::Plain(bytes) = *symbol { bytes } else { &[] });
            self.key(&Vec::from_iter(plain.copied()), &mut Folded::default()).to_vec()
        };
        let (mut spelt, mut start) = (0..0, 0);
        for run in piece.split(|symbol| !is_plain(&symbol)) {
            if run.len() > spelt.len() {
                spelt = start..start + run.len();
            }
            start += run.len() + 1;
        }
        let mut spellings = vec![key_of(&piece[spelt.clone()])];
        // The bytes that may be looked up, which keeps the work well under a scan's.
        let mut budget = (self.index.length / 128).clamp(4096, 1 << 20);
        while spelt.len() < piece.len() && !spellings.is_empty() {
            let (before, after) = (&piece[..spelt.start], &piece[spelt.end..]);
            let sides = [(after.first(), true), (before.last(), false)].into_iter();
            let sides =
                sides.filter_map(|(next, is_after)| Some((self.choices(*next?)?, is_after)));
            let Some((choices, is_after)) = sides.min_by_key(|side| side.0.len()) else { break };
            let run = match is_after {
                true => &after[1..][..after[1..].iter().take_while(is_plain).count()],
                false => {
                    let plain = before.iter().rev().skip(1).take_while(is_plain).count();
                    &before[before.len() - 1 - plain..before.len() - 1]
                }
            };
            let plain = key_of(run);
            let work = spellings.len() * choices.len() * (spellings[0].len() + 1 + plain.len());
            let Some(left) = budget.checked_sub(work) else { break };
            let mut longer = Vec::new();
            for (spelling, &byte) in
                spellings.iter().flat_map(|old| choices.iter().map(move |byte| (old, byte)))
            {
                let [first, last] = if is_after { [spelling, &plain] } else { [&plain, spelling] };
                longer.push([first, &[byte][..], last].concat());
            }
            let mut found = self
                .index
                .suffixes
                .find(&Vec::from_iter(longer.iter().map(Vec::as_slice)))
                .into_iter();
            longer.retain(|_| found.next().is_some_and(|rows| !rows.is_empty()));
            (budget, spellings) = (left, longer);
            if is_after { spelt.end += 1 + run.len() } else { spelt.start -= 1 + run.len() }
        }
        (spellings, spelt.len() == piece.len())
    }
}
