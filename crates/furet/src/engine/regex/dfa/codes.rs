//! Symbols that no class and no assertion tells apart share a code, and automata run on codes.
//! `\w` is then one column of a table, where its UTF-8 automaton has hundreds of states.
//!
//! The codes that non-ASCII symbols have come first, and code 0 is that of an invalid byte.

use std::sync::{LazyLock, OnceLock};

use foldhash::{HashMap, HashSet};
use regex_syntax::hir::{self, HirKind, LookSet};

use super::byte_set::ByteSet;
use super::trie::ByteTrie;
use crate::engine::regex::syntax::symbol::{
    ANY_CR, CR_OF_LINE_END, Decoder, Direction, INVALID, Neighbour, wide_symbol,
};
use crate::engine::regex::syntax::tree::{Class, Node};

/// In place of the code of a byte whose symbol depends on the bytes around it.
pub(super) const DECODE: u32 = u32::MAX;
const PAGE: usize = 256;

static WORD_RANGES: LazyLock<Vec<(u32, u32)>> =
    LazyLock::new(|| match regex_syntax::parse(r"\w").map(hir::Hir::into_kind) {
        Ok(HirKind::Class(hir::Class::Unicode(class))) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).collect()
        }
        _ => unreachable!("\\w is a class"),
    });

#[derive(Debug)]
pub(crate) struct Codes {
    pub decoder: Decoder,
    /// By code, one of its symbols.
    pub symbols: Vec<u32>,
    /// By code, what assertions see; then the same for the edge of the text.
    pub neighbours: Vec<Neighbour>,
    /// By byte, its code or `DECODE`.
    pub(super) of_byte: [u32; 256],
    /// By page of symbols, where its codes start in `paged`.
    pages: Vec<u32>,
    paged: Vec<u32>,
    /// How many codes the non-ASCII symbols have.
    pub wide_codes: usize,
    /// By byte of a recoded text, its code. Such a text has 128 plus its code for a non-ASCII symbol.
    pub of_recoded: [u32; 256],
    /// The lead bytes of the characters that cannot be taken for a few invalid bytes.
    pub leads: ByteSet,
    /// By symbol under 256, whether a class holds it.
    is_read: [bool; 256],
    trie: OnceLock<ByteTrie>,
}

/// Splits the symbols into the runs that start at `edges`, and gives each run the index of its
/// part in the coarsest partition that separates each of `sets` from the rest.
fn partition(sets: &[&[(u32, u32)]], edges: &[u32]) -> Vec<u32> {
    let (mut parts, mut count) = (vec![0; edges.len()], 1);
    let mut renamed = HashMap::default();
    for set in sets {
        renamed.clear();
        for &(first, last) in *set {
            let runs = edges.partition_point(|&edge| edge < first)
                ..edges.partition_point(|&edge| edge <= last);
            for part in &mut parts[runs] {
                *part = *renamed.entry(*part).or_insert_with(|| {
                    count += 1;
                    count - 1
                });
            }
        }
    }
    parts
}

impl Codes {
    /// With `counts_symbols`, even the characters that no class holds are told from invalid bytes.
    pub(crate) fn new<'a>(
        trees: impl Iterator<Item = &'a Node>,
        decoder: Decoder,
        counts_symbols: bool,
    ) -> Codes {
        let (mut classes, mut looks) = (HashSet::<&Class>::default(), LookSet::empty());
        for tree in trees {
            tree.for_each(&mut |node| match node {
                Node::Class(class) => _ = classes.insert(class),
                Node::Look(look) => looks.set_insert(*look),
                _ => {}
            });
        }
        let simplified = Neighbour::ALL.map(|kind| kind.simplified(looks));
        let is_seen = |kind: Neighbour| simplified[kind as usize] != Neighbour::Other;
        let cr = if decoder.has_lines { (CR_OF_LINE_END, ANY_CR) } else { (13, 13) };
        let (cr, mut sets) = ([cr], vec![&[(10, 10)][..]]);
        sets.extend(is_seen(Neighbour::Cr).then_some(&cr[..]));
        sets.extend(
            looks.contains_word().then_some(&[(48, 57), (65, 90), (95, 95), (97, 122)][..]),
        );
        sets.extend(is_seen(Neighbour::OtherWord).then(|| &WORD_RANGES[..]));
        sets.extend(is_seen(Neighbour::Invalid).then_some(&[(INVALID, INVALID)][..]));
        sets.extend(classes.iter().map(|class| &class.ranges[..]));

        let mut edges = vec![0, 128, INVALID, CR_OF_LINE_END];
        edges.extend(sets.iter().copied().flatten().flat_map(|range| [range.0, range.1 + 1]));
        // Surrogates are no characters, so they must not lend a code its symbol.
        let is_symbol = |edge: &u32| !(0xD800..0xE000).contains(edge) && *edge <= ANY_CR;
        edges.push(0xE000);
        edges.retain(is_symbol);
        edges.sort_unstable();
        edges.dedup();
        let parts = partition(&sets, &edges);
        let run_of = |symbol: u32| edges.partition_point(|&edge| edge <= symbol) - 1;

        let (mut symbols, mut code_of_part) = (Vec::new(), HashMap::default());
        let (mut codes, mut wide_codes) = (vec![0; edges.len()], 0);
        let wide = (run_of(128)..=run_of(INVALID)).rev();
        for run in wide.chain(0..edges.len()) {
            codes[run] = *code_of_part.entry(parts[run]).or_insert_with(|| {
                symbols.push(edges[run]);
                wide_codes += usize::from((128..=INVALID).contains(&edges[run]));
                symbols.len() as u32 - 1
            });
        }
        let code = |symbol: u32| codes[run_of(symbol)];
        let neighbours = symbols.iter().map(|&symbol| decoder.neighbour(symbol));

        let counts_symbols = counts_symbols || classes.iter().any(|class| class.contains(INVALID));
        let mut leads = [false; 256];
        for run in (run_of(128)..run_of(INVALID)).filter(|&run| counts_symbols || codes[run] != 0) {
            leads[lead_byte(edges[run])..=lead_byte(edges[run + 1] - 1)].fill(true);
        }
        let (pages, paged) = paginate(&edges, &codes);
        Codes {
            decoder,
            neighbours: neighbours
                .chain([Neighbour::Edge])
                .map(|kind| simplified[kind as usize])
                .collect(),
            of_byte: std::array::from_fn(|byte| match byte as u32 {
                13 if decoder.has_lines => DECODE,
                128.. if decoder.is_utf8 => DECODE,
                byte => code(byte),
            }),
            of_recoded: std::array::from_fn(|byte| match byte as u32 {
                13 if decoder.has_lines => code(ANY_CR),
                128.. if decoder.is_utf8 && byte - 128 < wide_codes => byte as u32 - 128,
                128.. if decoder.is_utf8 => 0,
                byte => code(byte),
            }),
            leads: ByteSet::new(|byte| decoder.is_utf8 && leads[usize::from(byte)]),
            is_read: std::array::from_fn(|byte| {
                classes.iter().any(|class| class.contains(byte as u32))
            }),
            trie: OnceLock::new(),
            symbols,
            pages,
            paged,
            wide_codes,
        }
    }

    #[inline(always)]
    pub(crate) fn of(&self, symbol: u32) -> u32 {
        self.paged[self.pages[symbol as usize / PAGE] as usize + symbol as usize % PAGE]
    }

    /// The code that stands for the edge of the text.
    #[inline(always)]
    pub(super) fn edge(&self) -> u32 {
        self.symbols.len() as u32
    }

    /// The code that is read from `at`, and the offset on its other side.
    #[inline(always)]
    pub(super) fn read(&self, text: &[u8], at: usize, direction: Direction) -> (u32, usize) {
        let is_forward = direction == Direction::Forward;
        let (place, next) =
            if is_forward { (at, at + 1) } else { (at.wrapping_sub(1), at.wrapping_sub(1)) };
        let Some(&byte) = text.get(place) else { return (self.edge(), at) };
        let code = self.of_byte[usize::from(byte)];
        if code != DECODE {
            return (code, next);
        }
        if self.decoder.is_utf8 && !byte.is_ascii() {
            if is_forward {
                if let Some((symbol, width)) = wide_symbol(&text[at..]) {
                    return (self.of(symbol), at + width);
                }
            } else if at >= 3 {
                let lead = at - 2 - usize::from(text[at - 2] < 0xC0);
                if let Some((symbol, _)) =
                    wide_symbol(&text[lead..at]).filter(|read| lead + read.1 == at)
                {
                    return (self.of(symbol), lead);
                }
            }
        }
        self.decode(text, at, direction)
    }

    #[inline(never)]
    fn decode(&self, text: &[u8], at: usize, direction: Direction) -> (u32, usize) {
        let read = self.decoder.read(text, at, direction);
        read.map_or((self.edge(), at), |(symbol, next)| (self.of(symbol), next))
    }

    /// The bytes that may be part of a symbol that some class holds.
    pub(crate) fn bytes_in_classes(&self) -> ByteSet {
        ByteSet::new(|byte| {
            (self.decoder.is_utf8 && !byte.is_ascii()) || self.is_read[usize::from(byte)]
        })
    }

    /// Whether each non-ASCII symbol can be recoded as one byte.
    pub(crate) fn can_recode(&self) -> bool {
        !self.decoder.is_utf8 || self.wide_codes < 128
    }

    /// Needs [`Codes::can_recode`].
    #[inline]
    pub(crate) fn trie(&self) -> &ByteTrie {
        self.trie.get_or_init(|| ByteTrie::new(|symbol| self.of(symbol.into())))
    }

    /// The bytes of a recoded text whose symbols pass `test`.
    pub(crate) fn recoded_set(&self, test: impl Fn(u32) -> bool) -> ByteSet {
        let wide: Vec<bool> =
            self.symbols[..self.wide_codes].iter().map(|&one| test(one)).collect();
        ByteSet::new(|byte| match byte {
            128.. if self.decoder.is_utf8 => wide[self.of_recoded[usize::from(byte)] as usize],
            _ => test(byte.into()),
        })
    }
}

/// The first byte of a character's UTF-8.
pub(crate) fn lead_byte(symbol: u32) -> usize {
    (match symbol {
        ..0x80 => symbol,
        0x80..0x800 => 0xC0 | symbol >> 6,
        0x800..0x1_0000 => 0xE0 | symbol >> 12,
        _ => 0xF0 | symbol >> 18,
    }) as usize
}

/// A two-level table of `codes`, in which the pages that hold one code are shared.
fn paginate(edges: &[u32], codes: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let count = ANY_CR as usize / PAGE + 1;
    let (mut pages, mut paged) = (Vec::with_capacity(count), Vec::new());
    let (mut uniform, mut run) = (HashMap::default(), 0);
    let end_of = |run: usize| edges.get(run + 1).map_or(count * PAGE, |&edge| edge as usize);
    while pages.len() < count {
        let first = pages.len() * PAGE;
        while end_of(run) <= first {
            run += 1;
        }
        let whole_pages = (end_of(run) - first) / PAGE;
        let fresh = paged.len() as u32;
        let page =
            if whole_pages > 0 { *uniform.entry(codes[run]).or_insert(fresh) } else { fresh };
        pages.resize(pages.len() + whole_pages.max(1), page);
        for symbol in (first..first + PAGE).filter(|_| page == fresh) {
            run += usize::from(end_of(run) <= symbol);
            paged.push(codes[run]);
        }
    }
    (pages, paged)
}
