//! The engine for regular expressions. Patterns that are really literals go to the other engines,
//! alone or beside the expressions.

use std::sync::Arc;

use crate::Error;
use crate::config::{Algorithm, Config};
use crate::engine::Engine;
#[cfg(feature = "regex")]
use crate::engine::literal::{Exact, Strategy};
#[cfg(feature = "regex")]
pub(super) use crate::engine::regex::minds_case;
#[cfg(feature = "regex")]
use crate::engine::regex::{Parsed, Parser, Parts, Regex};
#[cfg(feature = "regex")]
use crate::error::{Warning, printable};
use crate::patterns::Prepared;
#[cfg(feature = "regex")]
use crate::patterns::{Strings, is_literal};

/// Up to this many bytes of literals join the expressions, so that one DFA reads dense text once.
#[cfg(feature = "regex")]
const MOST_JOINED: usize = 2000;

#[cfg(feature = "regex")]
pub(super) fn engine(prepared: &Prepared, config: &Config) -> Result<Arc<dyn Engine>, Error> {
    let simulates = matches!(config.algorithm, Some(Algorithm::Thompson));
    let mut parser = Parser::new(config, prepared.folding.as_ref());
    let Split { literals, mut expressions, warnings } =
        split(prepared, config, &mut parser, simulates)?;
    if expressions.is_empty() {
        return super::for_literals(&prepared.with_folded(literals), config);
    }
    if config.algorithm.is_some() && !simulates {
        return Err(config.unserved("does not serve regular expressions"));
    }
    let holds_newline = |literal: &[u8]| parser.keeps_to_lines() && literal.contains(&b'\n');
    if let Some(id) = literals.iter().position(holds_newline) {
        let reason = "holds a line break, which it cannot beside expressions";
        return Err(prepared.patterns.error(id, reason));
    }
    // A literal may hold part of a character or of a line end, which an expression cannot.
    let joins = !config.allows_errors()
        && literals.bytes().len() <= MOST_JOINED
        && literals.are_utf8()
        && !literals.bytes().contains(&b'\r');
    let written = expressions.len();
    for (id, word) in literals.iter().enumerate().filter(|(_, word)| joins && !word.is_empty()) {
        let parsed = Parsed::new(id, (parser.literal(word), None), &parser, config);
        expressions.push(parsed.map_err(|reason| prepared.patterns.error(id, reason))?);
    }
    let joined_literals = expressions.len() - written;
    let literals = (!joins && !literals.bytes().is_empty())
        .then(|| super::for_literals(&prepared.with_folded(literals), config))
        .transpose()?;
    let planner = &|words| -> Arc<dyn Engine> {
        Arc::new(Exact::new(Arc::new(words), config.level, Strategy::Cheapest))
    };
    let parts = Parts { expressions, joined_literals, literals, simulates, warnings, planner };
    Ok(Arc::new(Regex::new(parts, &parser, prepared, config)?))
}

#[cfg(feature = "regex")]
struct Split {
    /// The folded patterns that are literals, with the others empty.
    literals: Strings,
    expressions: Vec<Parsed>,
    warnings: Vec<Warning>,
}

#[cfg(feature = "regex")]
fn split(
    prepared: &Prepared,
    config: &Config,
    parser: &mut Parser,
    simulates: bool,
) -> Result<Split, Error> {
    // Where one pattern minds case and the others do not, the text is not folded.
    let is_folded = prepared.folding.as_ref().is_some_and(|folding| folding.lowers_case());
    let keeps_literals = !simulates
        && config.narrowing_group().is_none()
        && (is_folded || !(config.ignore_case || config.alphabet.is_sequence()));
    let (mut literals, mut expressions) =
        (Strings::with_capacity(prepared.folded.len()), Vec::new());
    let mut warnings = Vec::new();
    for (id, (given, folded)) in prepared.texts.iter().zip(prepared.folded.iter()).enumerate() {
        if keeps_literals && is_literal(given) {
            literals.push(folded)?;
            continue;
        }
        let refusal = |reason| prepared.patterns.error(id, reason);
        let (tree, groups) = parser.parse(given).map_err(refusal)?;
        if parser.wants_multiline && warnings.is_empty() {
            warnings
                .push(Warning::NeedsMultiline { pattern: printable(&prepared.patterns.label(id)) });
        }
        let word = tree.only_word(parser.decoder).filter(|_| keeps_literals);
        literals.push(word.as_deref().unwrap_or_default())?;
        if word.is_none() {
            expressions.push(Parsed::new(id, (tree, groups), parser, config).map_err(refusal)?);
        }
    }
    Ok(Split { literals, expressions, warnings })
}

#[cfg(not(feature = "regex"))]
pub(super) fn engine(_: &Prepared, _: &Config) -> Result<Arc<dyn Engine>, Error> {
    Err(super::needs_feature("regular expressions", "regex"))
}

#[cfg(not(feature = "regex"))]
pub(super) fn minds_case(_: &[u8], _: &Config) -> bool {
    false
}
