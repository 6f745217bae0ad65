//! POSIX's basic and extended syntax, with GNU's extensions, written again in the `regex` crate's.
//!
//! The two differ mostly in which operators take a backslash. In the basic one, an operator is also an
//! ordinary character wherever it would have no meaning. Groups keep their numbers, and named classes
//! are left for [`rewrite`](super::rewrite).

use super::rewrite::{check_brackets, unknown_class};
use super::{Dialect, Syntax};

const CLASSES: [&str; 12] = [
    "alnum", "alpha", "blank", "cntrl", "digit", "graph", "lower", "print", "punct", "space",
    "upper", "xdigit",
];
const UNCLOSED_BRACKET: &str = "a [ is never closed";
const BAD_INTERVAL: &str = "an interval must hold a count, or two in order with a comma between";

pub fn translate(pattern: &[u8], syntax: Syntax) -> Result<Vec<u8>, String> {
    let mut translator = Translator {
        rest: pattern,
        out: Vec::with_capacity(pattern.len() + 8),
        syntax,
        is_basic: syntax.dialect == Dialect::Basic,
        last: Last::Nothing,
        open_groups: Vec::new(),
    };
    while !translator.rest.is_empty() {
        translator.last = translator.token()?;
    }
    match translator.open_groups[..] {
        [] => Ok(translator.out),
        _ => Err("a group is never closed".into()),
    }
}

/// What the current branch ends with, and where that starts in the output.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    Nothing,
    Assertion(usize),
    Atom(usize),
    Repetition(usize),
}

/// What brackets hold, apart from ranges.
enum Member<'a> {
    Symbol(&'a [u8]),
    Class(&'a [u8]),
}

struct Translator<'a> {
    rest: &'a [u8],
    out: Vec<u8>,
    syntax: Syntax,
    is_basic: bool,
    last: Last,
    /// Where each starts in the output.
    open_groups: Vec<usize>,
}

impl<'a> Translator<'a> {
    /// The next character, or byte.
    fn take(&mut self) -> Option<&'a [u8]> {
        let start = self.rest[..self.rest.len().min(4)].utf8_chunks().next()?;
        let character = start.valid().chars().next().filter(|_| !self.syntax.is_bytes);
        self.rest.split_off(..character.map_or(1, char::len_utf8))
    }

    fn skip(&mut self, prefix: &[u8]) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn push_literal(&mut self, symbol: &[u8], special: &[u8]) {
        if special.contains(&symbol[0]) {
            self.out.push(b'\\');
        }
        self.out.extend_from_slice(symbol);
    }

    /// Translates one atom or operator.
    fn token(&mut self) -> Result<Last, String> {
        let is_escaped = self.skip(b"\\");
        let symbol = self.take().ok_or("it ends with a backslash")?;
        let start = self.out.len();
        let is_operator = is_escaped == self.is_basic;
        let can_repeat = !self.is_basic || matches!(self.last, Last::Atom(_) | Last::Repetition(_));
        let ends_branch =
            self.rest.is_empty() || self.rest.starts_with(br"\)") || self.rest.starts_with(br"\|");
        let (atom, assertion) = (Last::Atom(start), Last::Assertion(start));
        let (translation, last) = match (symbol[0], is_escaped) {
            (b'(', _) if is_operator => {
                self.open_groups.push(start);
                ("(", Last::Nothing)
            }
            (b')', _) if is_operator && (self.is_basic || !self.open_groups.is_empty()) => {
                (")", Last::Atom(self.open_groups.pop().ok_or(r"a \) closes no group")?))
            }
            (b'|', _) if is_operator => ("|", Last::Nothing),
            (b'*', false) if can_repeat => return Ok(self.repeat(symbol)),
            (b'+' | b'?', _) if is_operator && can_repeat => return Ok(self.repeat(symbol)),
            (b'{', _) if is_operator && can_repeat => match self.interval()? {
                Some(interval) => return Ok(self.repeat(interval.as_bytes())),
                None => (r"\{", atom),
            },
            (b'^', false) if !self.is_basic || self.last == Last::Nothing => ("^", assertion),
            (b'$', false) if !self.is_basic || ends_branch => ("$", assertion),
            (b'.', false) => (".", atom),
            (b'[', false) => return self.brackets().map(|()| atom),
            (b'1'..=b'9', true) => return Err("backreferences are not supported".into()),
            (b'w', true) => (r"\w", atom),
            (b'W', true) => (r"\W", atom),
            (b's', true) => ("[[:space:]]", atom),
            (b'S', true) => ("[^[:space:]]", atom),
            (b'b', true) => (r"\b", assertion),
            (b'B', true) => (r"\B", assertion),
            (b'<', true) => (r"\<", assertion),
            (b'>', true) => (r"\>", assertion),
            (b'`', true) => (r"\A", assertion),
            (b'\'', true) => (r"\z", assertion),
            _ => {
                self.push_literal(symbol, br"\.+*?()|[{^$");
                return Ok(atom);
            }
        };
        self.out.extend_from_slice(translation.as_bytes());
        Ok(last)
    }

    fn repeat(&mut self, operator: &[u8]) -> Last {
        let start = match self.last {
            Last::Nothing => return Last::Nothing,
            Last::Atom(start) => start,
            // Without a group, `*?` would be lazy, and `\b{` would start the name of a boundary.
            Last::Assertion(start) | Last::Repetition(start) => {
                self.out.splice(start..start, *b"(?:");
                self.out.push(b')');
                start
            }
        };
        self.out.extend_from_slice(operator);
        Last::Repetition(start)
    }

    /// Reads what follows an opening brace. `None` if that is an ordinary character.
    fn interval(&mut self) -> Result<Option<String>, String> {
        let length = self.rest.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b',')).count();
        let (counts, after) = self.rest.split_at(length);
        let Some(after) = after.strip_prefix(if self.is_basic { &br"\}"[..] } else { b"}" }) else {
            return if self.is_basic { Err(BAD_INTERVAL.into()) } else { Ok(None) };
        };
        self.rest = after;
        let counts = String::from_utf8_lossy(counts);
        let number = |digits: &str| digits.parse::<u32>().map_err(|_| BAD_INTERVAL);
        let (least, most) = match counts.split_once(',') {
            Some((least, most)) => (if least.is_empty() { "0" } else { least }, most),
            None => (&*counts, &*counts),
        };
        if number(least)? > if most.is_empty() { u32::MAX } else { number(most)? } {
            return Err(BAD_INTERVAL.into());
        }
        Ok(Some(format!("{{{least},{most}}}")))
    }

    /// Translates what follows a `[`. In there, a backslash is an ordinary character.
    fn brackets(&mut self) -> Result<(), String> {
        const SPECIAL: &[u8] = br"\[]^-&~:";
        let is_negated = self.skip(b"^");
        self.out.extend_from_slice(if is_negated { b"[^" } else { b"[" });
        let inside = self.rest;
        // A `]` that comes first is a member.
        while self.rest.len() == inside.len() || !self.skip(b"]") {
            let first = self.member()?;
            let last = if self.has_range() { self.skip(b"-").then(|| self.member()) } else { None };
            match (first, last.transpose()?) {
                (Member::Class(name), None) => self.out.extend([b"[:", name, b":]"].concat()),
                (Member::Symbol(symbol), None) => self.push_literal(symbol, SPECIAL),
                // UTF-8 sorts as its characters do.
                (Member::Symbol(first), Some(Member::Symbol(last)))
                    if first <= last && !self.has_range() =>
                {
                    self.push_literal(first, SPECIAL);
                    self.out.push(b'-');
                    self.push_literal(last, SPECIAL);
                }
                _ => return Err("a range must go from one character up to another".into()),
            }
        }
        self.out.push(b']');
        check_brackets(&String::from_utf8_lossy(&inside[..inside.len() - self.rest.len() - 1]))
    }

    /// Whether the member just read starts a range.
    fn has_range(&self) -> bool {
        matches!(self.rest, [b'-', next, ..] if *next != b']')
    }

    fn member(&mut self) -> Result<Member<'a>, String> {
        let [b'[', kind @ (b':' | b'.' | b'='), ref inside @ ..] = *self.rest else {
            return Ok(Member::Symbol(self.take().ok_or(UNCLOSED_BRACKET)?));
        };
        let length = memchr::memmem::find(inside, &[kind, b']']).ok_or(UNCLOSED_BRACKET)?;
        let name = &inside[..length];
        self.rest = &inside[length + 2..];
        let shown = String::from_utf8_lossy(name);
        match kind {
            b':' if CLASSES.contains(&&*shown) => Ok(Member::Class(name)),
            b':' => Err(unknown_class(&shown)),
            _ if shown.chars().count() == 1 => Ok(Member::Symbol(name)),
            _ => Err(format!("a collating element must be one character, not '{shown}'")),
        }
    }
}
