//! What a search must find, by brute force and with none of the library's code.

use crate::tree::Tree;
use furet::{Alphabet, Builder, Costs, Fragment, Match, Select, Strand, Strands};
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
    pub multiline: bool,
    pub max_errors: Option<u32>,
    pub hamming: bool,
    pub costs: Option<Costs>,
    pub wildcard: Option<char>,
    pub text_wildcards: bool,
    /// If patterns are expressions, their trees, and which fragment of each end is wanted.
    pub expressions: Option<(Vec<Tree>, Fragment)>,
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

    pub fn holds_newline(&self) -> bool {
        self.patterns.iter().any(|pattern| pattern.contains(&b'\n'))
    }

    pub fn builder(&self) -> Builder {
        let mut builder = Builder::default();
        builder.alphabet(self.alphabet).strands(self.strands);
        // Left unset, these keep what a dictionary has saved.
        self.ignore_case.then(|| builder.ignore_case(true));
        self.ignore_accents.then(|| builder.ignore_accents(true));
        builder.whole_words(self.words).whole_lines(self.lines);
        builder.multiline(self.multiline).hamming(self.hamming).text_wildcards(self.text_wildcards);
        self.expressions.as_ref().map(|(_, fragment)| builder.regex(true).fragment(*fragment));
        self.select.map(|select| builder.select(select));
        self.max_errors.map(|limit| builder.max_errors(limit));
        self.costs.map(|costs| builder.costs(costs));
        self.wildcard.map(|wildcard| builder.wildcard(wildcard));
        builder
    }

    /// The folded symbols of `text`, and the offset of each and of the end.
    pub fn symbols(&self, text: &[u8]) -> (Vec<u32>, Vec<usize>) {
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

    pub fn matches(&self, wanted: u32, seen: u32) -> bool {
        let bases = |code: u32| {
            let codes =
                "a=a c=c g=g t=t r=ag y=ct s=cg w=at k=gt m=ac b=cgt d=agt h=act v=acg n=acgt";
            codes
                .split(' ')
                .find(|entry| u32::from(entry.as_bytes()[0]) == code)
                .map(|entry| &entry[2..])
        };
        let wildcard = self.wildcard.map(u32::from);
        if wanted == seen
            || Some(wanted) == wildcard
            || (self.text_wildcards && Some(seen) == wildcard)
        {
            return true;
        }
        match (self.alphabet == Alphabet::Dna).then(|| bases(wanted).zip(bases(seen))).flatten() {
            Some((wanted, seen)) if self.text_wildcards => {
                seen.chars().any(|base| wanted.contains(base))
            }
            Some((wanted, seen)) => seen.chars().all(|base| wanted.contains(base)),
            None => false,
        }
    }

    fn is_leftmost(&self) -> bool {
        self.select.map_or(self.expressions.is_some() && self.limit() == 0, |select| {
            matches!(select, Select::Leftmost | Select::Each)
        })
    }

    pub fn limit(&self) -> u32 {
        self.max_errors.unwrap_or(if self.select == Some(Select::Best) { u32::MAX } else { 0 })
    }

    /// The cost of each fragment that `text` starts with and that is within the limit, by length.
    fn fragments(&self, pattern: &[u32], text: &[u32]) -> Vec<(usize, u32)> {
        if self.hamming || self.limit() == 0 {
            let wrong =
                pattern.iter().zip(text).filter(|&(&wanted, &seen)| !self.matches(wanted, seen));
            let cost = wrong.take(self.limit() as usize + 1).count() as u32;
            return Vec::from_iter(
                (pattern.len() <= text.len() && cost <= self.limit())
                    .then_some((pattern.len(), cost)),
            );
        }
        let costs = self.costs.unwrap_or_default();
        let mut column: Vec<u32> =
            (0..=pattern.len() as u32).map(|rows| rows * costs.delete()).collect();
        let mut found = Vec::new();
        for (at, &seen) in text.iter().enumerate() {
            let before = column.clone();
            column[0] += costs.insert();
            for (row, &wanted) in pattern.iter().enumerate() {
                let diagonal =
                    before[row] + if self.matches(wanted, seen) { 0 } else { costs.substitute() };
                column[row + 1] = diagonal
                    .min(before[row + 1] + costs.insert())
                    .min(column[row] + costs.delete());
            }
            if column.iter().all(|&cost| cost > self.limit()) {
                break;
            }
            found.extend(
                Some((at + 1, column[pattern.len()])).filter(|&(_, cost)| cost <= self.limit()),
            );
        }
        found
    }

    /// The start, end and cost of each occurrence of `pattern` on one strand.
    fn occurrences(&self, rank: usize, pattern: &[u32], text: &[u32]) -> Vec<(usize, usize, u32)> {
        let has_wildcard = self.wildcard.is_some_and(|wildcard| pattern.contains(&wildcard.into()));
        let is_literal = self.expressions.is_none()
            && self.limit() == 0
            && (pattern.contains(&FEED) || (!has_wildcard && self.alphabet != Alphabet::Dna));
        let crosses_lines = is_literal
            || (self.multiline
                && self.alphabet == Alphabet::Text
                && (self.limit() > 0 || self.expressions.is_some()));
        let mut by_end = std::collections::BTreeMap::new();
        let mut line_end = text.len();
        let mut every = Vec::new();
        let wants_shortest = self.limit() == 0
            && self
                .expressions
                .as_ref()
                .is_some_and(|(_, fragment)| *fragment == Fragment::Shortest);
        for start in (0..text.len()).rev() {
            if !crosses_lines
                && self.alphabet != Alphabet::Bytes
                && (text[start] == FEED || text[start..].starts_with(&[13, FEED]))
            {
                line_end = start;
            }
            let fragments = match &self.expressions {
                Some((trees, _)) => {
                    let line_start = text[..start]
                        .iter()
                        .rposition(|&symbol| {
                            symbol == FEED && self.alphabet != Alphabet::Bytes && !crosses_lines
                        })
                        .map_or(0, |feed| feed + 1);
                    trees[rank].fragments(self, &text[line_start..line_end], start - line_start)
                }
                None => self.fragments(pattern, &text[start..line_end]),
            };
            for (length, cost) in fragments {
                if self.allows(text, start, start + length) {
                    let best = by_end.entry(start + length).or_insert((cost, start));
                    *best = if wants_shortest { *best } else { (cost, start).min(*best) };
                    every.push((start, start + length, cost));
                }
            }
        }
        if self.limit() == 0 && self.is_leftmost() {
            return every;
        }
        let cost_at = |end: usize| by_end.get(&end).map_or(u32::MAX, |best| best.0);
        let is_place = |end: usize, cost: u32| {
            let before =
                || (0..end).rev().map(cost_at).find(|&other| other != cost).unwrap_or(u32::MAX);
            cost == 0 || (cost_at(end + 1) > cost && before() > cost)
        };
        let keeps_all = self.hamming || self.select == Some(Select::All);
        let chosen = by_end.iter().filter(|&(&end, &(cost, _))| keeps_all || is_place(end, cost));
        chosen.map(|(&end, &(cost, start))| (start, end, cost)).collect()
    }

    pub fn rows(&self, text: &[u8]) -> Vec<Row> {
        let (plus, offsets) = self.symbols(text);
        let minus: Vec<u32> = plus.iter().rev().map(|&base| complement(base)).collect();
        let mut distinct = std::collections::HashSet::new();
        let mut rows = Vec::new();
        for (id, (rank, pattern)) in self
            .patterns
            .iter()
            .enumerate()
            .filter(|&(_, pattern)| distinct.insert(pattern))
            .enumerate()
        {
            let pattern = self.symbols(pattern).0;
            if self.alphabet != Alphabet::Dna || self.strands != Strands::Minus {
                let found = self.occurrences(rank, &pattern, &plus).into_iter();
                rows.extend(found.map(|(start, end, cost)| Row {
                    start: offsets[start],
                    end: offsets[end],
                    id,
                    minus: false,
                    cost,
                }));
            }
            if self.alphabet == Alphabet::Dna && self.strands != Strands::Plus {
                let found = self.occurrences(rank, &pattern, &minus).into_iter();
                rows.extend(found.map(|(start, end, cost)| Row {
                    start: text.len() - end,
                    end: text.len() - start,
                    id,
                    minus: true,
                    cost,
                }));
            }
        }
        if self.select == Some(Select::Best) {
            let is_sequence = matches!(self.alphabet, Alphabet::Dna | Alphabet::Protein);
            let scope = |row: &Row| {
                (
                    row.id,
                    text[..row.start].iter().filter(|&&byte| is_sequence && byte == b'\n').count(),
                )
            };
            let mut least = std::collections::HashMap::new();
            for row in &rows {
                least
                    .entry(scope(row))
                    .and_modify(|cost| *cost = row.cost.min(*cost))
                    .or_insert(row.cost);
            }
            rows.retain(|row| row.cost == least[&scope(row)]);
        }
        if self.is_leftmost() {
            rows.sort_by_key(|row| (row.start, std::cmp::Reverse(row.end), row.id));
            let mut covered = std::collections::HashMap::new();
            rows.retain(|row| {
                let pattern = (self.select == Some(Select::Each)).then_some(row.id);
                let covered = covered.entry((pattern, row.minus)).or_insert(0);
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
