//! From a file of git's rules to a matcher of the `ignore` crate.
//!
//! That crate's dialect is not quite git's: braces are alternatives, a negated class matches `/`,
//! and classes know neither backslashes nor POSIX names. So each rule is parsed as git parses it, and
//! written again in a form on which the two agree.

use std::io;
use std::ops::RangeInclusive;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::glob::{self, Token};

const SLASH: Token = Token::Character('/');

/// A matcher for paths that start in the file's directory. A rule that is not UTF-8 is left out.
pub(super) fn compile(content: &[u8]) -> io::Result<Gitignore> {
    let content = content.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(content);
    let mut builder = GitignoreBuilder::new(".");
    for line in content.split(|&byte| byte == b'\n') {
        let line = str::from_utf8(line.strip_suffix(b"\r").unwrap_or(line));
        if let Some(rule) = line.ok().and_then(translate) {
            builder.add_line(None, &rule).map_err(io::Error::other)?;
        }
    }
    builder.build().map_err(io::Error::other)
}

/// `None` for a comment, and for a rule that matches nothing.
fn translate(line: &str) -> Option<String> {
    let line = Some(without_final_spaces(line)).filter(|line| !line.starts_with('#'))?;
    let (negation, line) = line.strip_prefix('!').map_or(("", line), |rest| ("!", rest));
    let (ending, line) = line.strip_suffix('/').map_or(("", line), |rest| ("/", rest));
    let is_anchored = line.contains('/');
    let tokens = glob::parse(line.strip_prefix('/').unwrap_or(line));

    let mut rule = format!("{negation}{}", if is_anchored { "" } else { "**/" });
    for name in tokens.split(|token| *token == SLASH) {
        if is_anchored {
            rule.push('/');
        }
        match name {
            [] => return None,
            [_, _, ..] if is_anchored && name.iter().all(|token| *token == Token::Star) => {
                rule += "**"
            }
            _ => push_name(&mut rule, name)?,
        }
    }
    Some(rule + ending)
}

/// Spaces at the end do not count, unless a backslash quotes one.
fn without_final_spaces(line: &str) -> &str {
    let trimmed = line.trim_end_matches(' ');
    let backslashes = trimmed.len() - trimmed.trim_end_matches('\\').len();
    &line[..line.len().min(trimmed.len() + backslashes % 2)]
}

fn push_name(rule: &mut String, name: &[Token]) -> Option<()> {
    for token in name {
        match *token {
            Token::Character(special @ ('*' | '?' | '[' | '{' | '}' | '\\' | ' ')) => {
                rule.extend(['[', special, ']']);
            }
            Token::Character(plain) => rule.push(plain),
            Token::Any => rule.push('?'),
            Token::Star if rule.ends_with('*') => {}
            Token::Star => rule.push('*'),
            Token::Class { is_negated, ref ranges } => push_class(rule, is_negated, ranges),
            Token::Unfinished(_) => return None,
        }
    }
    Some(())
}

/// Lists the ASCII members one by one, each where it has no other meaning: `]` first and `-` last.
/// NUL, which no name holds, keeps the class from being empty or starting with `!`.
fn push_class(rule: &mut String, is_negated: bool, ranges: &[RangeInclusive<char>]) {
    let has = |member: &char| ranges.iter().any(|range| range.contains(member));
    rule.push_str(if is_negated { "[!" } else { "[" });
    rule.extend(Some(']').filter(has));
    rule.push('\0');
    rule.extend(('\x01'..='\x7F').filter(|member| !"]-/".contains(*member)).filter(has));
    for range in ranges.iter().filter(|range| !range.end().is_ascii()) {
        rule.push(*range.start().max(&'\u{80}'));
        if range.start() < range.end() {
            rule.extend(['-', *range.end()]);
        }
    }
    rule.extend(is_negated.then_some('/'));
    rule.extend(Some('-').filter(has));
    rule.push(']');
}
