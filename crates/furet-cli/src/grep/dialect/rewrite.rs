//! Gives an expression in the `regex` crate's syntax the meaning that it has in grep.
//!
//! - POSIX classes cover Unicode, and one that is unknown or lacks its outer brackets is an error.
//! - An expression that names a CR takes that of a CRLF for an ordinary character.
//! - Under `-z`, NUL and newline are exchanged, as they are in the text.
//!
//! The tree is visited in the order of the source, which is copied with some spans replaced.

use regex_syntax::ast::{self, AssertionKind, Ast, ClassAsciiKind, ClassSetItem, Flag, Span};
use regex_syntax::hir::{Class, HirKind};

use super::expression::Expression;
use super::{Dialect, Syntax};

/// The new source. `None` if there is plainly nothing to change, or if `pattern` does not parse.
pub fn rewrite(pattern: &[u8], syntax: Syntax) -> Result<Option<String>, String> {
    let may_change = syntax.null_data
        || pattern.contains(&b'\r')
        || (pattern.windows(2))
            .any(|pair| matches!(pair, [b'[' | b'^', b':'] | [b'\\', b'r' | b'x' | b'u' | b'U']));
    let expression = may_change.then(|| Expression::parse(pattern, syntax.is_bytes)).flatten();
    let Some(expression) = expression else { return Ok(None) };
    let mut names_cr = false;
    expression.for_each_literal(|literal, _| names_cr |= literal.c == '\r');
    let is_perl = syntax.dialect == Dialect::Perl;
    let rewriter = Rewriter {
        source: &expression.source,
        copied: 0,
        out: if names_cr && !is_perl { "(?-R)".into() } else { String::new() },
        syntax,
        flags: Flags {
            unicode: !syntax.is_bytes,
            ignores_case: syntax.ignores_case,
            dot_takes_newline: !is_perl,
            anchors_take_newline: false,
        },
        outer_flags: Vec::new(),
    };
    ast::visit(&expression.tree, rewriter).map(Some)
}

/// Refuses brackets that hold only `:name:`, since a class was surely meant.
pub fn check_brackets(inside: &str) -> Result<(), String> {
    let is_name =
        |name: &&str| name.contains(|symbol| symbol != ':') && !name.contains(['-', '[', '\\']);
    match between_colons(inside).filter(is_name) {
        Some(name) => Err(format!("a character class is written [[:{name}:]], not [:{name}:]")),
        None => Ok(()),
    }
}

pub fn unknown_class(name: &str) -> String {
    format!("no character class is named '{name}'")
}

fn between_colons(inside: &str) -> Option<&str> {
    inside.strip_prefix(':')?.strip_suffix(':')
}

/// The members that GNU's C library gives a class in a UTF-8 locale, unless they are all ASCII.
fn unicode_members(kind: &ClassAsciiKind, ignores_case: bool) -> Option<String> {
    // The spaces that forbid a line break count as punctuation.
    const SPACE: &str = r"[\s--\x{85}\x{A0}\x{2007}\x{202F}]";
    const CONTROL: &str = r"\p{Cc}\p{Zl}\p{Zp}";
    const ALPHANUMERIC: &str = r"\p{Alphabetic}\d";
    use ClassAsciiKind::*;
    Some(match kind {
        Alnum => ALPHANUMERIC.into(),
        Alpha => format!("{ALPHANUMERIC}--0-9"),
        Lower | Upper if ignores_case => return unicode_members(&Alpha, true),
        Lower => r"\p{Lowercase}\x{1C5}\x{1C8}\x{1CB}\x{1F2}".into(),
        Upper => r"\p{Uppercase}\p{Lt}".into(),
        Space => SPACE.into(),
        Blank => format!(r"{SPACE}&&\t\p{{Zs}}"),
        Cntrl => CONTROL.into(),
        Print => format!(r"\P{{Cn}}--{CONTROL}"),
        Graph => format!(r"\P{{Cn}}--{CONTROL}{SPACE}"),
        Punct => format!(r"\P{{Cn}}--{CONTROL}{SPACE}{ALPHANUMERIC}"),
        Ascii | Digit | Word | Xdigit => return None,
    })
}

#[derive(Clone, Copy)]
struct Flags {
    unicode: bool,
    ignores_case: bool,
    dot_takes_newline: bool,
    anchors_take_newline: bool,
}

impl Flags {
    fn set(&mut self, given: &ast::Flags) {
        for (flag, state) in [
            (Flag::Unicode, &mut self.unicode),
            (Flag::CaseInsensitive, &mut self.ignores_case),
            (Flag::DotMatchesNewLine, &mut self.dot_takes_newline),
            (Flag::MultiLine, &mut self.anchors_take_newline),
        ] {
            *state = given.flag_state(flag).unwrap_or(*state);
        }
    }
}

struct Rewriter<'a> {
    source: &'a str,
    /// How much of the source `out` stands for.
    copied: usize,
    out: String,
    syntax: Syntax,
    flags: Flags,
    /// Those outside each open group.
    outer_flags: Vec<Flags>,
}

impl<'a> Rewriter<'a> {
    fn text(&self, span: &Span) -> &'a str {
        &self.source[span.start.offset..span.end.offset]
    }

    fn replace(&mut self, span: &Span, text: &str) {
        self.out.extend([&self.source[self.copied..span.start.offset], text]);
        self.copied = span.end.offset;
    }

    /// What brackets hold, without a `^`.
    fn inside(&self, brackets: &ast::ClassBracketed) -> &'a str {
        let text = self.text(&brackets.span);
        let inside = &text[1..text.len() - 1];
        inside.strip_prefix('^').unwrap_or(inside)
    }

    /// Whether `node` is a class that the exchange of NUL and newline changes: one with just one of them.
    fn is_swapped_class(&self, node: &Ast) -> bool {
        if !self.syntax.null_data
            || !matches!(node, Ast::ClassPerl(_) | Ast::ClassUnicode(_) | Ast::ClassBracketed(_))
        {
            return false;
        }
        let mut parser = regex_syntax::ParserBuilder::new();
        let parsed =
            parser.unicode(self.flags.unicode).utf8(false).build().parse(self.text(node.span()));
        let Ok(parsed) = parsed else { return false };
        let holds = |byte: u8| match parsed.kind() {
            HirKind::Literal(literal) => *literal.0 == [byte],
            HirKind::Class(Class::Bytes(class)) => {
                class.iter().any(|range| (range.start()..=range.end()).contains(&byte))
            }
            HirKind::Class(Class::Unicode(class)) => {
                class.iter().any(|range| (range.start()..=range.end()).contains(&char::from(byte)))
            }
            _ => false,
        };
        holds(0) != holds(b'\n')
    }

    fn swap_nul_and_newline(&mut self, node: &Ast) -> Result<(), String> {
        match node {
            Ast::Literal(literal) if literal.c == '\n' => self.replace(node.span(), r"\x00"),
            Ast::Literal(literal) if literal.c == '\0' => self.replace(node.span(), r"\n"),
            Ast::Dot(span) if self.flags.dot_takes_newline => self.replace(span, r"[^\n]"),
            Ast::Dot(span) => self.replace(span, r"[^\n\x00]"),
            Ast::Assertion(assertion)
                if self.flags.anchors_take_newline
                    && matches!(
                        assertion.kind,
                        AssertionKind::StartLine | AssertionKind::EndLine
                    ) =>
            {
                return Err("under -z, ^ and $ are a record's ends and cannot take (?m); -U in \
                            place of -z lets matches cross lines"
                    .into());
            }
            _ if self.is_swapped_class(node) => self.replace(&Span::splat(node.span().start), "["),
            _ => {}
        }
        Ok(())
    }
}

impl ast::Visitor for Rewriter<'_> {
    type Output = String;
    type Err = String;

    fn finish(self) -> Result<String, String> {
        Ok(self.out + &self.source[self.copied..])
    }

    fn visit_pre(&mut self, node: &Ast) -> Result<(), String> {
        match node {
            Ast::Flags(set) => self.flags.set(&set.flags),
            Ast::Group(group) => {
                self.outer_flags.push(self.flags);
                group.flags().into_iter().for_each(|given| self.flags.set(given));
            }
            Ast::ClassBracketed(brackets) if self.syntax.dialect == Dialect::Extended => {
                check_brackets(self.inside(brackets))?;
            }
            _ => {}
        }
        if self.syntax.null_data { self.swap_nul_and_newline(node) } else { Ok(()) }
    }

    fn visit_post(&mut self, node: &Ast) -> Result<(), String> {
        if let Ast::Group(_) = node {
            self.flags = self.outer_flags.pop().unwrap_or(self.flags);
        } else if self.is_swapped_class(node) {
            self.replace(&Span::splat(node.span().end), r"~~\n\x00]");
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), String> {
        match item {
            _ if self.syntax.dialect == Dialect::Perl => {}
            ClassSetItem::Ascii(class) if self.flags.unicode => {
                if let Some(members) = unicode_members(&class.kind, self.flags.ignores_case) {
                    let negation = if class.negated { "^" } else { "" };
                    self.replace(&class.span, &format!("[{negation}{members}]"));
                }
            }
            // The parser takes a class that it does not know for brackets within brackets.
            ClassSetItem::Bracketed(brackets) if !brackets.negated => {
                if let Some(name) = between_colons(self.inside(brackets)) {
                    return Err(unknown_class(name));
                }
            }
            _ => {}
        }
        Ok(())
    }
}
