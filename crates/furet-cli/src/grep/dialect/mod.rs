//! grep's dialects, translated into the one that the library reads.
//!
//! [`posix`] turns GNU's syntax into the `regex` crate's, and [`rewrite`] then gives that grep's
//! meaning. A pattern that needs neither is left as it is, so a list of words stays on the literal
//! engines and a dictionary keeps its own. A translated pattern is named by what the user wrote.

mod expression;
pub mod hints;
mod posix;
mod rewrite;

use std::borrow::Cow;

use furet::{PatternList, Patterns};

use crate::Failure;
use crate::bad_pattern::BadPattern;
use expression::Expression;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// `-F`
    Fixed,
    /// `-G`: GNU's basic syntax.
    Basic,
    /// `-E` under the name of one of GNU's programs: their extended syntax.
    GnuExtended,
    /// `-E`, and the default: the `regex` crate's syntax, with grep's classes.
    Extended,
    /// `-P`: the `regex` crate's syntax as it is.
    Perl,
}

/// How patterns are read.
#[derive(Clone, Copy)]
pub struct Syntax {
    pub dialect: Dialect,
    /// Whether symbols are bytes, not characters.
    pub is_bytes: bool,
    pub ignores_case: bool,
    /// Whether NUL and newline are exchanged in the text, and so must be in patterns.
    pub null_data: bool,
}

/// Exchanges NUL and newline, which `-z` does to the text on its way in and on its way out.
pub fn swap_nul_and_newline(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().map(|&byte| if matches!(byte, 0 | b'\n') { byte ^ b'\n' } else { byte }).collect()
}

/// Whether a byte is an operator in some dialect.
fn is_operator(byte: &u8) -> bool {
    matches!(byte, b'$' | b'('..=b'+' | b'.' | b'?' | b'[' | b'\\' | b'^' | b'{' | b'|')
}

impl Syntax {
    /// The same patterns, as the library must be given them.
    pub fn translate(self, patterns: &Patterns) -> Result<Patterns, Failure> {
        let is_native = matches!(self.dialect, Dialect::Fixed | Dialect::Perl);
        if !self.null_data && (is_native || patterns.are_literal()) {
            return Ok(patterns.clone());
        }
        let mut changes = Vec::new();
        try_for_each(patterns, |id, name, text| {
            let refusal =
                |reason| BadPattern::new(if name.is_empty() { text } else { name }, reason);
            let translation = self.translate_one(text).map_err(refusal)?;
            if *translation != *text {
                changes.push((id, translation.into_owned()));
            }
            Ok(())
        })?;
        if changes.is_empty() {
            return Ok(patterns.clone());
        }
        let (mut list, mut changes) = (PatternList::new(), changes.into_iter().peekable());
        try_for_each(patterns, |id, name, text| {
            Ok(match changes.next_if(|change| change.0 == id) {
                Some((_, translation)) if name.is_empty() => list.push_named(text, translation),
                Some((_, translation)) => list.push_named(name, translation),
                None => list.push_named(name, text),
            }?)
        })?;
        Ok(list.finish())
    }

    /// `-S`: whether the patterns have a literal character, and no capital among those.
    pub fn are_lower_case(self, patterns: &Patterns) -> bool {
        let (mut has_literal, mut has_capital) = (false, false);
        let mut note = |symbol: char| {
            has_literal = true;
            has_capital |= symbol.is_uppercase() && (symbol.is_ascii() || !self.is_bytes);
        };
        patterns.for_each_named(|_, text| {
            if self.is_literal(text) {
                String::from_utf8_lossy(text).chars().for_each(&mut note);
            } else if let Ok(text) = self.native_syntax(text)
                && let Some(expression) = Expression::parse(&text, self.is_bytes)
            {
                expression.for_each_literal(|literal, _| note(literal.c));
            }
        });
        has_literal && !has_capital
    }

    fn is_literal(self, text: &[u8]) -> bool {
        self.dialect == Dialect::Fixed || !text.iter().any(is_operator)
    }

    fn native_syntax(self, text: &[u8]) -> Result<Cow<'_, [u8]>, String> {
        match self.dialect {
            Dialect::Basic | Dialect::GnuExtended => posix::translate(text, self).map(Cow::Owned),
            _ => Ok(text.into()),
        }
    }

    fn translate_one(self, text: &[u8]) -> Result<Cow<'_, [u8]>, String> {
        if self.is_literal(text) {
            return Ok(if self.null_data {
                swap_nul_and_newline(text).into()
            } else {
                text.into()
            });
        }
        let text = self.native_syntax(text)?;
        Ok(rewrite::rewrite(&text, self)?.map_or(text, |source| source.into_bytes().into()))
    }
}

/// Calls `callback` with each id, name and text, until it fails.
fn try_for_each(
    patterns: &Patterns,
    mut callback: impl FnMut(usize, &[u8], &[u8]) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let (mut id, mut outcome) = (0, Ok(()));
    patterns.for_each_named(|name, text| {
        if outcome.is_ok() {
            outcome = callback(id, name, text);
        }
        id += 1;
    });
    outcome
}
