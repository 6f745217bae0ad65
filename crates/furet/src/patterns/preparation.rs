//! What the options make of a list before any engine sees it: its folding and its boundaries.

use std::sync::Arc;

use super::{List, Strings, is_literal};
use crate::config::{Alphabet, Config};
use crate::error::{Error, Refusal, printable};
use crate::text::boundary::Boundary;
use crate::text::fold::{Folded, Folding};
use crate::text::iupac::is_ambiguous_base;
use crate::text::unicode::first_char;

/// What engines are built from.
#[derive(Clone)]
pub(crate) struct Prepared {
    /// As given, to name them in errors.
    pub patterns: List,
    /// The same, with hexadecimal digits decoded.
    pub texts: Arc<Strings>,
    pub folding: Option<Folding>,
    pub folded: Arc<Strings>,
    /// Folded too.
    pub wildcard: Option<char>,
    /// The offsets in `folded` of the bytes that hexadecimal patterns leave open.
    pub gaps: Vec<usize>,
    pub boundary: Option<Boundary>,
    /// Whether a match may hold a newline.
    pub crosses_lines: bool,
    /// Whether a pattern is empty, which only a search for lines allows.
    pub has_empty: bool,
    /// Whether no pattern is an expression, or each stands for itself.
    pub are_literals: bool,
}

impl Prepared {
    /// `minds_case` says whether an expression turns case folding off for a part of itself.
    pub(crate) fn new(
        patterns: &List,
        config: &Config,
        minds_case: impl Fn(&[u8]) -> bool,
    ) -> Result<Prepared, Error> {
        let patterns = patterns.spelt_out()?;
        let (texts, gaps) = match config.hex {
            true => patterns.decode_hex().map(|(texts, gaps)| (Arc::new(texts), gaps))?,
            false => (patterns.texts()?, Vec::new()),
        };
        let empty = texts.lengths().position(|length| length == 0);
        if let Some(id) = empty.filter(|_| !config.picks_lines()) {
            return Err(patterns.error(id, "is empty, and would match everywhere"));
        }
        let ascii = texts.bytes().is_ascii();
        let boundary = Boundary::new(config, ascii || texts.are_utf8());
        let are_literals = !config.regex || is_literal(texts.bytes());
        let minds_case = || !are_literals && texts.iter().any(&minds_case);
        let ignores_case = config.ignore_case || config.alphabet.is_sequence();
        let folding = Folding::new(config, ignores_case && !minds_case(), ascii);
        let holds_newline = memchr::memchr(b'\n', texts.bytes()).is_some();
        if holds_newline && config.stays_in_line() {
            let id = texts.iter().position(|text| text.contains(&b'\n')).unwrap_or(0);
            if config.picks_lines() {
                return Err(patterns.error(id, "holds a line break, so no line can match it"));
            }
            if config.allows_errors() && config.alphabet == Alphabet::Text {
                let pattern = printable(&patterns.label(id));
                let reason = format!(
                    "pattern '{pattern}' holds a line break, but a match with errors stays in its line"
                );
                return Err(Error::refusal(Refusal::NeedsMultiline, reason));
            }
        }
        let mut crosses_lines = holds_newline
            || !config.has_lines()
            || (config.multiline && (config.allows_errors() || !are_literals));
        let (mut folded, mut wildcard) = (Arc::clone(&texts), config.wildcard);
        if let Some(folding) = &folding {
            let changed = Some(fold_all(&texts, folding)?).filter(|folded| *folded != *texts);
            folded = changed.map_or(folded, Arc::new);
            wildcard = wildcard
                .map(|wildcard| fold_wildcard(wildcard, folding, config, &texts, &folded))
                .transpose()?;
        }
        crosses_lines |= config.alphabet == Alphabet::Dna && folded.bytes().contains(&b'\n');
        Ok(Prepared {
            patterns,
            texts,
            folding,
            folded,
            wildcard,
            gaps,
            boundary,
            crosses_lines,
            has_empty: empty.is_some(),
            are_literals,
        })
    }

    /// Stops folding the characters of a text that could match nothing anyway.
    pub(crate) fn narrow_folding(&mut self, config: &Config) {
        if let Some(folding) = self.folding.as_mut()
            && self.are_literals
            && !config.text_wildcards
        {
            folding.narrow(self.folded.bytes());
        }
    }

    pub(crate) fn with_folded(&self, folded: Strings) -> Prepared {
        Prepared { folded: Arc::new(folded), ..self.clone() }
    }

    /// Whether a match is nothing but a folded pattern in the folded text.
    pub(crate) fn is_exact(&self, config: &Config) -> bool {
        self.are_literals && !self.is_approximate(config)
    }

    /// Whether anything but equal bytes may match a literal.
    pub(crate) fn is_approximate(&self, config: &Config) -> bool {
        let bytes = self.folded.bytes();
        let in_patterns = |wildcard: char| {
            memchr::memmem::find(bytes, wildcard.encode_utf8(&mut [0; 4]).as_bytes()).is_some()
        };
        let is_ambiguous = || {
            bytes.chunks(4096).any(|chunk| {
                chunk.iter().fold(false, |any, &letter| any | is_ambiguous_base(letter))
            })
        };
        config.allows_errors()
            || !self.gaps.is_empty()
            || self.wildcard.is_some_and(|wildcard| config.text_wildcards || in_patterns(wildcard))
            || (config.alphabet == Alphabet::Dna
                && !config.regex
                && (config.text_wildcards || is_ambiguous()))
    }
}

/// The wildcard as it stands in folded patterns. In text, nothing else may fold to the same.
fn fold_wildcard(
    wildcard: char,
    folding: &Folding,
    config: &Config,
    texts: &Strings,
    folded: &Strings,
) -> Result<char, Error> {
    let count = |strings: &Strings, symbol: &[u8]| {
        memchr::memmem::find_iter(strings.bytes(), symbol).count()
    };
    let (given, mut buffer) = (wildcard.to_string(), Folded::default());
    let symbol = folding.apply(given.as_bytes(), &mut buffer).text;
    let is_distinct =
        config.alphabet.is_sequence() || count(texts, given.as_bytes()) == count(folded, symbol);
    let refusal = || {
        Error::conflict(format!(
            "the wildcard {wildcard:?} folds like another character of the patterns; choose one such as '?'"
        ))
    };
    first_char(symbol)
        .filter(|first| first.len_utf8() == symbol.len() && is_distinct)
        .ok_or_else(refusal)
}

/// `texts`, each folded as a text will be.
pub(crate) fn fold_all(texts: &Strings, folding: &Folding) -> Result<Strings, Error> {
    let mut buffer = Folded::default();
    if texts.bytes().is_ascii() {
        let mut bytes = Vec::with_capacity(texts.bytes().len());
        for chunk in texts.bytes().chunks(1 << 16) {
            bytes.extend_from_slice(folding.apply(chunk, &mut buffer).text);
        }
        return Ok(texts.with_bytes(bytes));
    }
    let mut folded = Strings::with_capacity(texts.len());
    for text in texts.iter() {
        folded.push(folding.apply(text, &mut buffer).text)?;
    }
    Ok(folded)
}
