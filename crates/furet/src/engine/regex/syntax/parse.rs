//! Reads an expression with `regex-syntax`, within the documented limits.

use std::fmt::Write;

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{self, Hir, HirKind, Repetition};
use unicode_normalization::UnicodeNormalization;

use super::symbol::Decoder;
use super::tree::{Classes, Node};
use crate::config::{Alphabet, Config};
use crate::text::fold::Folding;
use crate::text::unicode::attaches;

const DEEPEST: u32 = 200;
/// The most symbols, classes and operators, with counted repeats written out.
const LARGEST: usize = 100_000;
/// The number of a group that the expression itself does not have.
pub(super) const NO_GROUP: u32 = u32::MAX;

/// `source` with each letter joined to the marks that follow it, so that a quantifier or a class
/// takes them as one. A character that stands alone is kept: it may be the end of a range.
fn join_marks(source: &str) -> String {
    let symbols: Vec<char> = source.chars().collect();
    let mut joined = String::with_capacity(source.len());
    for cluster in symbols.chunk_by(|_, &next| attaches(next)) {
        match cluster {
            [alone] => joined.push(*alone),
            [sign, ..] if sign.is_ascii_punctuation() && !"<=>".contains(*sign) => {
                joined.extend(cluster);
            }
            _ => joined.extend(cluster.iter().copied().nfc()),
        }
    }
    joined
}

fn syntax_tree(pattern: &[u8], config: &Config) -> Result<(String, Ast), String> {
    if pattern.len() > 10 * LARGEST {
        return Err(format!("passes the limit of {} bytes for an expression", 10 * LARGEST));
    }
    let source: String = match config.alphabet {
        Alphabet::Text => join_marks(
            str::from_utf8(pattern)
                .map_err(|_| "is not UTF-8, as an expression for text must be")?,
        ),
        _ => pattern.iter().fold(String::new(), |mut source, &byte| {
            let _ = if byte.is_ascii() {
                source.write_char(byte.into())
            } else {
                write!(source, "\\x{byte:02X}")
            };
            source
        }),
    };
    let tree = ast::parse::ParserBuilder::new()
        .nest_limit(DEEPEST)
        .empty_min_range(true)
        .build()
        .parse(&source);
    let tree = tree.map_err(|error| explain(&source, error.span(), error.kind()))?;
    Ok((source, tree))
}

/// The error, under the stretch of the expression around it.
fn explain(source: &str, span: &ast::Span, what: &dyn std::fmt::Display) -> String {
    let shown = |symbol: char| if symbol.is_control() { ' ' } else { symbol };
    let before: Vec<char> = source[..span.start.offset].chars().rev().take(40).map(shown).collect();
    let after: String = source[span.start.offset..].chars().take(40).map(shown).collect();
    let carets =
        "^".repeat(source[span.start.offset..span.end.offset].chars().count().clamp(1, 40));
    let (indent, before) = (" ".repeat(before.len()), String::from_iter(before.into_iter().rev()));
    format!("is not a valid expression: {what}\n    {before}{after}\n    {indent}{carets}")
}

/// Whether some part of `tree` turns `flag` on, or off.
fn sets_flag(tree: &Ast, flag: ast::Flag, on: bool) -> bool {
    let sets = |flags: &ast::Flags| flags.flag_state(flag) == Some(on);
    let within = |part: &Ast| sets_flag(part, flag, on);
    match tree {
        Ast::Flags(set) => sets(&set.flags),
        Ast::Group(group) => group.flags().is_some_and(sets) || within(&group.ast),
        Ast::Repetition(repetition) => within(&repetition.ast),
        Ast::Concat(concat) => concat.asts.iter().any(within),
        Ast::Alternation(alternation) => alternation.asts.iter().any(within),
        _ => false,
    }
}

/// Whether `pattern` turns off the case folding that the options turn on.
pub(crate) fn minds_case(pattern: &[u8], config: &Config) -> bool {
    memchr::memmem::find(pattern, b"(?").is_some()
        && syntax_tree(pattern, config)
            .is_ok_and(|(_, tree)| sets_flag(&tree, ast::Flag::CaseInsensitive, false))
}

/// Puts a group around the leaves that must be folded alone. The translator would merge
/// alternatives into one class: a negated one with its neighbours, and bytes into characters.
fn keep_apart(tree: &mut Ast, is_text: bool) {
    let within = |part: &mut Ast| keep_apart(part, is_text);
    match tree {
        Ast::Group(group) => within(&mut group.ast),
        Ast::Repetition(repetition) => within(&mut repetition.ast),
        Ast::Concat(concat) => concat.asts.iter_mut().for_each(within),
        Ast::Alternation(alternation) => alternation.asts.iter_mut().for_each(within),
        Ast::Literal(literal) if is_text || literal.c.is_ascii() => {}
        Ast::Empty(_) | Ast::Flags(_) | Ast::Assertion(_) => {}
        leaf => {
            let span = *leaf.span();
            let ast = Box::new(std::mem::replace(leaf, Ast::empty(span)));
            *leaf =
                Ast::group(ast::Group { span, kind: ast::GroupKind::CaptureIndex(NO_GROUP), ast });
        }
    }
}

/// The groups of an expression.
#[derive(Debug)]
pub(crate) struct Groups {
    /// The tree, with its groups.
    pub tree: Node,
    /// The name of each group that has one, from group 1 on.
    pub names: Vec<Option<String>>,
}

/// Parses the expressions of one list, which share their classes.
pub(crate) struct Parser<'a> {
    config: &'a Config,
    pub(super) folding: Option<&'a Folding>,
    pub(super) alphabet: Alphabet,
    pub(super) is_multiline: bool,
    /// Whether the last pattern has `(?-R)`, and so takes the CR of a CRLF for an ordinary character.
    pub(super) sees_cr: bool,
    pub decoder: Decoder,
    pub classes: Classes,
    /// Whether the last pattern lets `.` take a newline, which matches may not hold.
    pub wants_multiline: bool,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(config: &'a Config, folding: Option<&'a Folding>) -> Parser<'a> {
        let (alphabet, has_lines) = (config.alphabet, config.has_lines());
        Parser {
            config,
            folding,
            alphabet,
            is_multiline: config.multiline,
            sees_cr: false,
            wants_multiline: false,
            decoder: Decoder { is_utf8: alphabet == Alphabet::Text, has_lines },
            classes: Classes::default(),
        }
    }

    /// Whether a match stays within one line.
    pub(crate) fn keeps_to_lines(&self) -> bool {
        self.decoder.has_lines && !self.is_multiline
    }

    /// The tree of `pattern` and its groups if it has any, or why it is refused.
    pub(crate) fn parse(&mut self, pattern: &[u8]) -> Result<(Node, Option<Groups>), String> {
        let (source, mut tree) = syntax_tree(pattern, self.config)?;
        let is_text = self.decoder.is_utf8;
        if !is_text && sets_flag(&tree, ast::Flag::Unicode, true) {
            return Err("sets the flag u, but bytes and sequences have no characters".into());
        }
        self.wants_multiline = self.keeps_to_lines()
            && !self.alphabet.is_sequence()
            && sets_flag(&tree, ast::Flag::DotMatchesNewLine, true)
            && source.contains('.');
        self.sees_cr = sets_flag(&tree, ast::Flag::CRLF, false);
        let mut names = Vec::new();
        list_groups(&tree, &mut names);
        keep_apart(&mut tree, is_text);
        let tree = hir::translate::TranslatorBuilder::new()
            .unicode(is_text)
            .utf8(is_text)
            .multi_line(self.is_multiline)
            .case_insensitive(self.config.ignore_case || self.alphabet.is_sequence())
            .build()
            .translate(&source, &tree)
            .map_err(|error| explain(&source, error.span(), error.kind()))?;
        if size(&tree) > LARGEST {
            return Err(format!(
                "passes the limit of {LARGEST} symbols and operators, with its counted repeats written out"
            ));
        }
        if self.keeps_to_lines() && holds_newline(&tree) {
            return Err(
                "holds a line break, which no line does; a multiline search (-U) lets matches leave their line"
                    .into(),
            );
        }
        let groups = (!names.is_empty()).then(|| Groups { tree: self.adapt(&tree, true), names });
        Ok((self.adapt(&tree, false), groups))
    }
}

/// Appends the name, or `None`, of each capturing group, in the order of their numbers.
fn list_groups(tree: &Ast, names: &mut Vec<Option<String>>) {
    match tree {
        Ast::Group(group) => {
            match &group.kind {
                ast::GroupKind::CaptureIndex(_) => names.push(None),
                ast::GroupKind::CaptureName { name, .. } => names.push(Some(name.name.clone())),
                ast::GroupKind::NonCapturing(_) => {}
            }
            list_groups(&group.ast, names);
        }
        Ast::Repetition(repetition) => list_groups(&repetition.ast, names),
        Ast::Concat(concat) => concat.asts.iter().for_each(|part| list_groups(part, names)),
        Ast::Alternation(either) => either.asts.iter().for_each(|part| list_groups(part, names)),
        _ => {}
    }
}

fn holds_newline(tree: &Hir) -> bool {
    matches!(tree.kind(), HirKind::Literal(literal) if literal.0.contains(&b'\n'))
        || tree.kind().subs().iter().any(holds_newline)
}

/// The number of symbols, classes and operators, with counted repeats written out.
fn size(tree: &Hir) -> usize {
    match tree.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Capture(capture) => size(&capture.sub),
        HirKind::Repetition(Repetition { min, max, sub, .. }) => {
            (size(sub) + 1).saturating_mul(max.unwrap_or(*min).max(1) as usize).min(LARGEST + 1)
        }
        kind => kind.subs().len().max(1) + kind.subs().iter().map(size).sum::<usize>(),
    }
}
