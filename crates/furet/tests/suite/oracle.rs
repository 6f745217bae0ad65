//! What a search must find, by brute force and with none of the library's code.

use furet::{Alphabet, Builder, Match, Select, Strand, Strands};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{canonical_combining_class, is_combining_mark};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Row {
    pub start: usize,
    pub end: usize,
    pub id: usize,
    pub minus: bool,
    pub cost: u32,
}

impl From<Match> for Row {
    fn from(found: Match) -> Row {
        let minus = found.strand() == Strand::Minus;
        Row { start: found.start(), end: found.end(), id: found.id(), minus, cost: found.cost() }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Request {
    pub patterns: Vec<Vec<u8>>,
    pub alphabet: Alphabet,
    pub strands: Strands,
    pub select: Option<Select>,
    pub ignore_case: bool,
    pub ignore_accents: bool,
    pub words: bool,
    pub lines: bool,
}

/// Invalid bytes are symbols above every character.
const INVALID: u32 = 0x11_0000;
const FEED: u32 = b'\n' as u32;

impl Request {
    pub fn of(patterns: impl IntoIterator<Item: AsRef<[u8]>>) -> Request {
        Request {
            patterns: patterns.into_iter().map(|pattern| pattern.as_ref().to_vec()).collect(),
            ..Request::default()
        }
    }

    pub fn builder(&self) -> Builder {
        let mut builder = Builder::default();
        builder.alphabet(self.alphabet).strands(self.strands);
        builder.ignore_case(self.ignore_case).ignore_accents(self.ignore_accents);
        builder.whole_words(self.words).whole_lines(self.lines);
        if let Some(select) = self.select {
            builder.select(select);
        }
        builder
    }

    /// The folded symbols of `text`, and the offset of each and of the end.
    fn symbols(&self, text: &[u8]) -> (Vec<u32>, Vec<usize>) {
        if self.alphabet != Alphabet::Text {
            let fold = |&byte: &u8| match (self.alphabet, byte.to_ascii_lowercase()) {
                (Alphabet::Bytes, _) if !self.ignore_case => byte,
                (Alphabet::Dna, b'u') => b't',
                (_, lower) => lower,
            };
            return (text.iter().map(fold).map(u32::from).collect(), (0..=text.len()).collect());
        }
        let compose =
            self.ignore_accents || self.patterns.iter().any(|pattern| !pattern.is_ascii());
        let (mut symbols, mut offsets, mut at) = (Vec::new(), Vec::new(), 0);
        for chunk in text.utf8_chunks() {
            let characters: Vec<_> = chunk.valid().char_indices().collect();
            let attaches = |next: char| {
                canonical_combining_class(next) != 0 || ('\u{1161}'..='\u{11C2}').contains(&next)
            };
            for cluster in characters.chunk_by(|_, next| compose && attaches(next.1)) {
                let mut parts: Vec<char> = cluster.iter().map(|part| part.1).collect();
                if self.ignore_accents && parts[0].is_alphabetic() {
                    parts = parts
                        .into_iter()
                        .nfd()
                        .filter(|part| !('\u{300}'..='\u{36F}').contains(part))
                        .collect();
                }
                if compose {
                    parts = parts.into_iter().nfc().collect();
                }
                for (rank, part) in parts.into_iter().enumerate() {
                    symbols.push(if self.ignore_case { fold_case(part) } else { part }.into());
                    offsets.push(at + cluster[rank.min(cluster.len() - 1)].0);
                }
            }
            at += chunk.valid().len();
            for &byte in chunk.invalid() {
                symbols.push(INVALID + u32::from(byte));
                offsets.push(at);
                at += 1;
            }
        }
        offsets.push(at);
        (symbols, offsets)
    }

    fn allows(&self, text: &[u32], start: usize, end: usize) -> bool {
        let is_word = |&symbol: &u32| {
            let symbol = char::from_u32(symbol)
                .filter(|symbol| symbol.is_ascii() || self.alphabet == Alphabet::Text);
            symbol.is_some_and(|symbol| {
                symbol.is_alphanumeric() || symbol == '_' || is_combining_mark(symbol)
            })
        };
        let (before, after) = (&text[..start], &text[end..]);
        let has_lines = self.alphabet != Alphabet::Bytes;
        let starts_line = before.is_empty() || has_lines && before.ends_with(&[FEED]);
        let ends_line =
            after.is_empty() || has_lines && (after[0] == FEED || after.starts_with(&[13, FEED]));
        let in_word = before.last().is_some_and(is_word) || after.first().is_some_and(is_word);
        (!self.lines || starts_line && ends_line) && !(self.words && in_word)
    }

    /// The start, end and cost of each occurrence of `pattern` on one strand.
    fn occurrences(&self, pattern: &[u32], text: &[u32]) -> Vec<(usize, usize, u32)> {
        let starts = (0..text.len()).filter(|&start| text[start..].starts_with(pattern));
        let spans = starts.map(|start| (start, start + pattern.len(), 0));
        spans.filter(|&(start, end, _)| self.allows(text, start, end)).collect()
    }

    pub fn rows(&self, text: &[u8]) -> Vec<Row> {
        let (plus, offsets) = self.symbols(text);
        let minus: Vec<u32> = plus.iter().rev().map(|&base| complement(base)).collect();
        let mut distinct = std::collections::HashSet::new();
        let mut rows = Vec::new();
        for (id, pattern) in
            self.patterns.iter().filter(|&pattern| distinct.insert(pattern)).enumerate()
        {
            let pattern = self.symbols(pattern).0;
            if self.alphabet != Alphabet::Dna || self.strands != Strands::Minus {
                let found = self.occurrences(&pattern, &plus).into_iter();
                rows.extend(found.map(|(start, end, cost)| Row {
                    start: offsets[start],
                    end: offsets[end],
                    id,
                    minus: false,
                    cost,
                }));
            }
            if self.alphabet == Alphabet::Dna && self.strands != Strands::Plus {
                let found = self.occurrences(&pattern, &minus).into_iter();
                rows.extend(found.map(|(start, end, cost)| Row {
                    start: text.len() - end,
                    end: text.len() - start,
                    id,
                    minus: true,
                    cost,
                }));
            }
        }
        if self.select == Some(Select::Leftmost) {
            rows.sort_by_key(|row| (row.start, std::cmp::Reverse(row.end), row.id));
            let mut covered = [0, 0];
            rows.retain(|row| {
                let covered = &mut covered[usize::from(row.minus)];
                let is_free = row.start >= *covered;
                *covered = if is_free { row.end } else { *covered };
                is_free
            });
        }
        rows.sort();
        rows
    }
}

fn fold_case(symbol: char) -> char {
    let single = |changed: String, or: char| {
        if changed.chars().count() == 1 { changed.chars().next().unwrap() } else { or }
    };
    let upper = single(symbol.to_uppercase().collect(), symbol);
    single(upper.to_lowercase().collect(), symbol)
}

pub fn complement(base: u32) -> u32 {
    let rank = "acgtrykmbvdh".chars().position(|code| code as u32 == base);
    rank.map_or(base, |rank| b"tgcayrmkvbhd"[rank].into())
}
