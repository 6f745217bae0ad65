//! Shell patterns, as `fnmatch` and git read them.
//!
//! `*`, `?` and `[...]` are special, and a backslash quotes the next character. Braces are ordinary.

use std::ffi::OsStr;
use std::ops::RangeInclusive;

/// One element of a pattern.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Character(char),
    /// `?`
    Any,
    /// `*`
    Star,
    /// `[...]`
    Class {
        is_negated: bool,
        ranges: Vec<RangeInclusive<char>>,
    },
    /// A `[` that opens no valid class, or a final backslash. The shell takes it for itself, and git
    /// for a rule that matches nothing.
    Unfinished(char),
}

/// The ranges of each POSIX class, by their first and last characters.
const NAMED_CLASSES: [(&str, &str); 12] = [
    ("alnum", "09AZaz"),
    ("alpha", "AZaz"),
    ("blank", "\t\t  "),
    ("cntrl", "\0\x1F\x7F\x7F"),
    ("digit", "09"),
    ("graph", "!~"),
    ("lower", "az"),
    ("print", " ~"),
    ("punct", "!/:@[`{~"),
    ("space", "\t\r  "),
    ("upper", "AZ"),
    ("xdigit", "09AFaf"),
];

pub(super) fn parse(mut pattern: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    while let Some(character) = take(&mut pattern) {
        tokens.push(match character {
            '?' => Token::Any,
            '*' => Token::Star,
            '\\' => take(&mut pattern).map_or(Token::Unfinished('\\'), Token::Character),
            '[' => parse_class(&mut pattern).unwrap_or(Token::Unfinished('[')),
            _ => Token::Character(character),
        });
    }
    tokens
}

fn take(text: &mut &str) -> Option<char> {
    let first = text.chars().next()?;
    *text = &text[first.len_utf8()..];
    Some(first)
}

fn take_unquoted(text: &mut &str) -> Option<char> {
    take(text).and_then(|first| if first == '\\' { take(text) } else { Some(first) })
}

/// Reads what follows a `[`. If that is no class, `pattern` stays where it is.
fn parse_class(pattern: &mut &str) -> Option<Token> {
    let is_negated = pattern.starts_with(['!', '^']);
    let mut rest = &pattern[usize::from(is_negated)..];
    let mut ranges = Vec::new();
    // A `]` that comes first is a member.
    while ranges.is_empty() || !rest.starts_with(']') {
        let named = rest.strip_prefix("[:").and_then(|inside| inside.split_once(']'));
        if let Some((name, after)) = named.filter(|(name, _)| name.ends_with(':')) {
            let (_, ends) =
                NAMED_CLASSES.iter().find(|(known, _)| name[..name.len() - 1] == **known)?;
            ranges.extend(
                ends.as_bytes().chunks(2).map(|pair| char::from(pair[0])..=char::from(pair[1])),
            );
            rest = after;
            continue;
        }
        let first = take_unquoted(&mut rest)?;
        let mut last = first;
        if let Some(after) = rest.strip_prefix('-').filter(|after| !after.starts_with(']')) {
            rest = after;
            last = take_unquoted(&mut rest)?.max(first);
        }
        ranges.push(first..=last);
    }
    *pattern = &rest[1..];
    Some(Token::Class { is_negated, ranges })
}

/// `--include` and `--exclude`: the last pattern that matches decides. If none does, a name is kept
/// unless the first pattern is one to include.
#[derive(Clone, Debug, Default)]
pub(super) struct NameFilter {
    /// Each pattern, and whether it includes.
    patterns: Vec<(Vec<Token>, bool)>,
}

impl NameFilter {
    pub(super) fn push(&mut self, pattern: &str, includes: bool) {
        self.patterns.push((parse(pattern.trim_end_matches('/')), includes));
    }

    /// Judges an entry by `names`, any of which a pattern may match.
    pub(super) fn keeps(&self, names: &[impl AsRef<OsStr>]) -> bool {
        let Some(&(_, first_includes)) = self.patterns.first() else { return true };
        let decisive = self.patterns.iter().rfind(|(tokens, _)| {
            names.iter().any(|name| matches(tokens, &name.as_ref().to_string_lossy()))
        });
        decisive.map_or(!first_includes, |&(_, includes)| includes)
    }
}

/// Compares characters, where `globset` would compare bytes. After a mismatch only the last star
/// needs to take more, so the time is at most the product of the two lengths.
fn matches(mut tokens: &[Token], mut name: &str) -> bool {
    let mut after_star = None;
    loop {
        let agrees = match (tokens.first(), name.chars().next()) {
            (None, None) => return true,
            (Some(Token::Star), _) => {
                tokens = &tokens[1..];
                after_star = Some((tokens, name));
                continue;
            }
            (None, _) | (_, None) => false,
            (Some(Token::Any), _) => true,
            (Some(&(Token::Character(wanted) | Token::Unfinished(wanted))), Some(found)) => {
                wanted == found
            }
            (Some(Token::Class { is_negated, ranges }), Some(found)) => {
                ranges.iter().any(|range| range.contains(&found)) != *is_negated
            }
        };
        if agrees {
            tokens = &tokens[1..];
            take(&mut name);
            continue;
        }
        let Some((later_tokens, later_name)) = &mut after_star else { return false };
        if take(later_name).is_none() {
            return false;
        }
        (tokens, name) = (later_tokens, later_name);
    }
}
