//! From the text of an expression to a tree that fits the folded lines it will meet.

use std::fmt::Write;

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{
    self, Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look,
    Repetition,
};
use unicode_normalization::UnicodeNormalization;

use crate::config::{Alphabet, Config};
use crate::text::fold::{Folded, Folding};

const DEEPEST: u32 = 200;
/// The most symbols, classes and operators, with counted repeats written out.
const LARGEST: usize = 100_000;
/// A class with more members than this is not folded member by member.
const SMALL_CLASS: usize = 1000;

/// A class that holds the last character also holds every byte that is not UTF-8.
pub(super) fn is_negated(class: &ClassUnicode) -> bool {
    class.ranges().last().is_some_and(|range| range.end() == char::MAX)
}

fn syntax_tree(pattern: &[u8], config: &Config) -> Result<(String, Ast), String> {
    if pattern.len() > 10 * LARGEST {
        return Err(format!("passes the limit of {} bytes for an expression", 10 * LARGEST));
    }
    let source: String = match config.alphabet {
        Alphabet::Text => str::from_utf8(pattern)
            .map_err(|_| "is not UTF-8, as an expression for text must be")?
            .nfc()
            .collect(),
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
            *leaf = Ast::group(ast::Group { span, kind: ast::GroupKind::CaptureIndex(1), ast });
        }
    }
}

/// The tree of `pattern`, or why it has none.
pub(super) fn parse(
    pattern: &[u8],
    config: &Config,
    folding: Option<&Folding>,
) -> Result<Hir, String> {
    let (source, mut tree) = syntax_tree(pattern, config)?;
    let is_text = config.alphabet == Alphabet::Text;
    if !is_text && sets_flag(&tree, ast::Flag::Unicode, true) {
        return Err("sets the flag u, but bytes and sequences have no characters".into());
    }
    keep_apart(&mut tree, is_text);
    let mut translator = hir::translate::TranslatorBuilder::new();
    translator
        .unicode(is_text)
        .utf8(is_text)
        .case_insensitive(config.ignore_case || config.alphabet.is_sequence());
    let tree = translator
        .build()
        .translate(&source, &tree)
        .map_err(|error| explain(&source, error.span(), error.kind()))?;
    if size(&tree) > LARGEST {
        return Err(format!(
            "passes the limit of {LARGEST} symbols and operators, with its counted repeats written out"
        ));
    }
    if config.has_lines()
        && any_part(
            &tree,
            &|part| matches!(part, HirKind::Literal(literal) if literal.0.contains(&b'\n')),
        )
    {
        return Err(
            "holds a line break, which no line does; a literal, or an expression on bytes, may"
                .into(),
        );
    }
    Ok(map_leaves(&tree, &|leaf| Adapter { config, folding }.leaf(leaf)))
}

/// The number of symbols, classes and operators, with counted repeats written out.
pub(super) fn size(tree: &Hir) -> usize {
    match tree.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Capture(capture) => size(&capture.sub),
        HirKind::Repetition(Repetition { min, max, sub, .. }) => {
            (size(sub) + 1).saturating_mul(max.unwrap_or(*min).max(1) as usize).min(LARGEST + 1)
        }
        kind => kind.subs().len().max(1) + kind.subs().iter().map(size).sum::<usize>(),
    }
}

/// The word of an expression that has only one, and no assertion.
pub(super) fn only_word(tree: &Hir) -> Option<Vec<u8>> {
    match tree.kind() {
        HirKind::Literal(literal) => Some(literal.0.to_vec()),
        HirKind::Repetition(Repetition { min: min @ 1.., max, sub, .. }) if *max == Some(*min) => {
            Some(only_word(sub)?.repeat(*min as usize))
        }
        HirKind::Concat(parts) => {
            Some(parts.iter().map(only_word).collect::<Option<Vec<_>>>()?.concat())
        }
        _ => None,
    }
}

/// Whether `test` holds for some part of `tree`.
pub(super) fn any_part(tree: &Hir, test: &impl Fn(&HirKind) -> bool) -> bool {
    test(tree.kind()) || tree.kind().subs().iter().any(|part| any_part(part, test))
}

/// `tree` without its groups, and with each leaf replaced.
pub(super) fn map_leaves(tree: &Hir, replace: &impl Fn(&Hir) -> Hir) -> Hir {
    let parts = || tree.kind().subs().iter().map(|part| map_leaves(part, replace)).collect();
    match tree.kind() {
        HirKind::Capture(capture) => map_leaves(&capture.sub, replace),
        HirKind::Repetition(repetition) => {
            Hir::repetition(repetition.with(map_leaves(&repetition.sub, replace)))
        }
        HirKind::Concat(_) => Hir::concat(parts()),
        HirKind::Alternation(_) => Hir::alternation(parts()),
        _ => replace(tree),
    }
}

struct Adapter<'a> {
    config: &'a Config,
    folding: Option<&'a Folding>,
}

impl Adapter<'_> {
    fn leaf(&self, leaf: &Hir) -> Hir {
        match leaf.kind() {
            HirKind::Literal(literal)
                if self.fold(&literal.0).contains(&b'\n') && self.config.has_lines() =>
            {
                Hir::fail()
            }
            HirKind::Literal(literal) => Hir::literal(self.fold(&literal.0)),
            HirKind::Class(Class::Unicode(class)) => Hir::class(match class.to_byte_class() {
                Some(ascii) if self.config.alphabet != Alphabet::Text => {
                    Class::Bytes(self.bytes(ascii))
                }
                _ => Class::Unicode(self.characters(class.clone())),
            }),
            HirKind::Class(Class::Bytes(class)) => {
                Hir::class(Class::Bytes(self.bytes(class.clone())))
            }
            HirKind::Look(Look::Start | Look::StartCRLF) if self.config.has_lines() => {
                Hir::look(Look::StartLF)
            }
            HirKind::Look(Look::End | Look::EndCRLF) if self.config.has_lines() => {
                Hir::look(Look::EndLF)
            }
            _ => leaf.clone(),
        }
    }

    fn fold(&self, bytes: &[u8]) -> Vec<u8> {
        self.folding.map_or(bytes.to_vec(), |folding| {
            folding.apply(bytes, &mut Folded::default()).text.to_vec()
        })
    }

    /// A class becomes what its members fold to, so that the cases of a letter make a literal; a
    /// negated one leaves out what the others fold to. Case alone leaves a large class as it is.
    fn characters(&self, mut class: ClassUnicode) -> ClassUnicode {
        let is_negated = is_negated(&class);
        let flip = |class: &mut ClassUnicode| {
            if is_negated {
                class.negate()
            }
        };
        flip(&mut class);
        let is_small = class.iter().map(ClassUnicodeRange::len).sum::<usize>() <= SMALL_CLASS;
        if let Some(folding) = self.folding.filter(|folding| is_small || folding.strips_accents()) {
            let members = class
                .iter()
                .flat_map(|range| range.start()..=range.end())
                .map(|member| folding.fold_alone(member));
            class = ClassUnicode::new(members.map(|member| ClassUnicodeRange::new(member, member)));
        }
        flip(&mut class);
        class.difference(&ClassUnicode::new([ClassUnicodeRange::new('\n', '\n')]));
        class
    }

    fn bytes(&self, class: ClassBytes) -> ClassBytes {
        let mut members: Vec<u8> =
            class.iter().flat_map(|range| range.start()..=range.end()).collect();
        members.retain(|&member| member != b'\n' || !self.config.has_lines());
        members.retain(|&member| member != b'\r' || self.config.alphabet != Alphabet::Dna);
        // A negated class that leaves out T or U leaves out the base.
        let is_base = |member: &u8| {
            self.config.alphabet == Alphabet::Dna && b"tu".contains(&member.to_ascii_lowercase())
        };
        if members.len() > 128 && members.iter().filter(|member| is_base(member)).count() < 4 {
            members.retain(|member| !is_base(member));
        }
        ClassBytes::new(
            self.fold(&members).into_iter().map(|member| ClassBytesRange::new(member, member)),
        )
    }
}
