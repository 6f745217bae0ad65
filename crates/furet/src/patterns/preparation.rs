//! What the options make of a list before any engine sees it: its folding and its boundaries.

use std::sync::Arc;

use crate::Error;
use crate::config::options::{Alphabet, Options};
use crate::engine::regex;
use crate::patterns::strings::Strings;
use crate::patterns::{Patterns, fold_all};
use crate::text::boundary::Boundary;
use crate::text::fold::{Folded, Folding};
use crate::text::unicode::first_char;

/// What engines are built from.
#[derive(Clone)]
pub(crate) struct Prepared {
    /// As given, to name them in errors.
    pub patterns: Patterns,
    /// The same, with hexadecimal digits decoded.
    pub texts: Arc<Strings>,
    pub folding: Option<Folding>,
    pub folded: Arc<Strings>,
    /// Folded too.
    pub wildcard: Option<char>,
    /// The offsets in `folded` of the bytes that hexadecimal patterns leave open.
    pub gaps: Vec<usize>,
    pub boundary: Option<Boundary>,
    pub crosses_lines: bool,
    pub has_empty: bool,
    are_literals: bool,
}

impl Prepared {
    pub(crate) fn new(patterns: &Patterns, options: &Options) -> Result<Prepared, Error> {
        let patterns = patterns.spelt_out()?;
        let (texts, gaps) = match options.hex {
            true => patterns.decode_hex().map(|(texts, gaps)| (Arc::new(texts), gaps))?,
            false => (patterns.texts()?, Vec::new()),
        };
        let empty = texts.lengths().position(|length| length == 0);
        if let Some(id) = empty.filter(|_| !options.picks_lines) {
            return Err(patterns.error(id, "is empty, and would match everywhere"));
        }
        let ascii = texts.bytes().is_ascii();
        let boundary = Boundary::new(options, ascii || texts.are_utf8());
        let are_literals = !options.regex || regex::is_literal(texts.bytes());
        let minds_case =
            || !are_literals && texts.iter().any(|text| regex::minds_case(text, options));
        let folding = Folding::new(options, options.ignore_case && !minds_case(), ascii);
        let mut crosses_lines =
            !options.has_lines() || memchr::memchr(b'\n', texts.bytes()).is_some();
        if options.picks_lines && crosses_lines {
            let id = texts.iter().position(|text| text.contains(&b'\n')).unwrap_or(0);
            return Err(patterns.error(id, "holds a line break, so no line can match it"));
        }
        let (mut folded, mut wildcard) = (Arc::clone(&texts), options.wildcard);
        if let Some(folding) = &folding {
            let changed = Some(fold_all(&texts, folding)?).filter(|folded| *folded != *texts);
            folded = changed.map_or(folded, Arc::new);
            wildcard = wildcard
                .map(|wildcard| fold_wildcard(wildcard, folding, options, &texts, &folded))
                .transpose()?;
        }
        crosses_lines |= options.alphabet == Alphabet::Dna && folded.bytes().contains(&b'\n');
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
    pub(crate) fn narrow_folding(&mut self, options: &Options) {
        if let Some(folding) = self.folding.as_mut()
            && self.are_literals
            && !options.text_wildcards
        {
            folding.narrow(self.folded.bytes());
        }
    }

    pub(crate) fn with_folded(&self, folded: Strings) -> Prepared {
        Prepared { folded: Arc::new(folded), ..self.clone() }
    }

    /// Whether a match is nothing but a folded pattern in the folded text.
    pub(crate) fn is_exact(&self, options: &Options) -> bool {
        self.are_literals && !crate::engine::approximate::is_needed(self, options)
    }
}

/// The wildcard as it stands in folded patterns. In text, nothing else may fold to the same.
fn fold_wildcard(
    wildcard: char,
    folding: &Folding,
    options: &Options,
    texts: &Strings,
    folded: &Strings,
) -> Result<char, Error> {
    let count = |strings: &Strings, symbol: &[u8]| {
        memchr::memmem::find_iter(strings.bytes(), symbol).count()
    };
    let (given, mut buffer) = (wildcard.to_string(), Folded::default());
    let symbol = folding.apply(given.as_bytes(), &mut buffer).text;
    let is_distinct =
        options.alphabet.is_sequence() || count(texts, given.as_bytes()) == count(folded, symbol);
    let refusal = || {
        Error::options(format!(
            "the wildcard {wildcard:?} folds like another character of the patterns; choose one such as '?'"
        ))
    };
    first_char(symbol)
        .filter(|first| first.len_utf8() == symbol.len() && is_distinct)
        .ok_or_else(refusal)
}
