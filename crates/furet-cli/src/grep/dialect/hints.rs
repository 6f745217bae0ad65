//! Signs that patterns were written for another dialect than the one that they are read in.

use furet::Patterns;

use super::expression::Expression;
use super::{Dialect, Syntax, is_operator};
use crate::bad_pattern::shorten;

/// A list of this many patterns was hardly written by hand.
const LONG_LIST: usize = 100;

/// For a search with no dialect given: a long list of names, such as those of hosts, wants `-F`.
pub fn about_fixed_strings(patterns: &Patterns) -> Option<&'static str> {
    let mut has_only_dots = patterns.count() >= LONG_LIST && !patterns.are_literal();
    if has_only_dots {
        patterns.for_each_named(|_, text| {
            has_only_dots &= text.iter().all(|byte| *byte == b'.' || !is_operator(byte));
        });
    }
    has_only_dots.then_some(
        "the list's only operator is '.', which matches any character; \
         -F reads the patterns as they stand, and is faster",
    )
}

/// For a search that matched no line: an escape that is an operator only in another dialect.
pub fn about_escapes(patterns: &Patterns, syntax: Syntax, is_given: bool) -> Option<String> {
    let (flag, dialect) = match syntax.dialect {
        Dialect::Extended if !is_given => ("-G", "grep's basic syntax"),
        Dialect::Basic | Dialect::GnuExtended => ("-P", "Perl's escapes"),
        _ => return None,
    };
    let find = |text: &[u8]| match syntax.dialect {
        Dialect::Extended => basic_operator(text, syntax.is_bytes),
        _ => perl_escape(text),
    };
    let mut hint = None;
    if !patterns.are_literal() {
        patterns.for_each_named(|_, text| {
            if hint.is_none()
                && let Some(symbol) = find(text)
            {
                hint = Some(format!(
                    "in '{}', \\{symbol} stands for the character {symbol}; {flag} reads {dialect}",
                    shorten(text)
                ));
            }
        });
    }
    hint
}

/// The first of `\|`, `\{`, `\+`, `\?` and `\(…\)` outside brackets.
fn basic_operator(text: &[u8], is_bytes: bool) -> Option<char> {
    text.windows(2).find(|pair| matches!(pair, [b'\\', b'|' | b'{' | b'+' | b'?' | b'(']))?;
    let (mut found, mut has_opened) = (None, false);
    let expression = Expression::parse(text, is_bytes)?;
    expression.for_each_literal(|literal, is_in_brackets| match literal.c {
        _ if is_in_brackets || literal.kind != regex_syntax::ast::LiteralKind::Meta => {}
        '|' | '{' | '+' | '?' => found = found.or(Some(literal.c)),
        '(' => has_opened = true,
        ')' if has_opened => found = found.or(Some('(')),
        _ => {}
    });
    found
}

/// The first of `\d`, `\D`, `\t` and `\r`, which GNU's syntax takes for letters.
fn perl_escape(text: &[u8]) -> Option<char> {
    let mut bytes = text.iter();
    loop {
        bytes.find(|&&byte| byte == b'\\')?;
        if let letter @ (b'd' | b'D' | b't' | b'r') = *bytes.next()? {
            return Some(letter.into());
        }
    }
}
