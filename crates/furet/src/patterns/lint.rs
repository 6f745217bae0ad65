//! Patterns that the alphabet of sequences cannot hold, and so probably say something else.
//!
//! Only the first pattern at fault is named, so that a long list earns one warning.

use super::{List, is_literal};
use crate::config::{Alphabet, Config};
use crate::error::{Warning, printable};
use crate::text::iupac::{IUPAC, is_ambiguous_base};

/// The warning of the first `most` patterns of `list`, if they earn one.
pub(crate) fn lint(list: &List, most: usize, config: &Config) -> Option<Warning> {
    if !config.alphabet.is_sequence() {
        return None;
    }
    let mut warning = None;
    list.for_first_texts(most, |id, text| {
        let is_base = |byte: u8| matches!(byte | 0x20, b'a' | b'c' | b'g' | b't');
        if warning.is_none() && !text.iter().fold(true, |all, &byte| all & is_base(byte)) {
            let pattern = || printable(&list.label(id));
            warning = match config.regex {
                true => of_expression(text, config.alphabet, pattern),
                false => of_literal(text, config, pattern),
            };
        }
    });
    warning
}

fn is_residue(symbol: char, alphabet: Alphabet) -> bool {
    match (u8::try_from(symbol.to_ascii_lowercase()), alphabet) {
        (Ok(b'-' | b'u'), _) => true,
        (Ok(byte), Alphabet::Dna) => IUPAC[1..].contains(&byte),
        (Ok(byte), _) => byte.is_ascii_alphabetic() || byte == b'*',
        (Err(_), _) => false,
    }
}

fn of_literal(text: &[u8], config: &Config, pattern: impl Fn() -> String) -> Option<Warning> {
    let (alphabet, symbols) = (config.alphabet, String::from_utf8_lossy(text));
    let is_foreign =
        |&symbol: &char| !is_residue(symbol, alphabet) && Some(symbol) != config.wildcard;
    let symbol = symbols.chars().find(is_foreign)?;
    let is_operator = symbol.is_ascii() && !is_literal(&[symbol as u8]);
    Some(Warning::ForeignSymbol {
        pattern: pattern(),
        symbol,
        in_nucleotides: alphabet == Alphabet::Dna,
        is_operator,
    })
}

/// Looks only at the letters that stand for themselves outside a class: whoever writes `[RY]` or
/// `[^N]` means those letters, and so does an expression with no base, such as `N{10,}`.
fn of_expression(text: &[u8], alphabet: Alphabet, pattern: impl Fn() -> String) -> Option<Warning> {
    let (mut letters, mut bytes) = (Vec::new(), text.iter().copied().peekable());
    while let Some(byte) = bytes.next() {
        let ends: &[u8] = match byte {
            b'[' => b"]",
            b'{' => b"}",
            b'(' if bytes.peek() == Some(&b'?') => b":)>",
            // What follows these may be letters that name a class or a code.
            b'\\' if matches!(bytes.next(), Some(b'p' | b'P' | b'x' | b'u' | b'U')) => return None,
            _ => {
                letters.extend(byte.is_ascii_alphabetic().then_some(byte));
                continue;
            }
        };
        bytes.find(|byte| ends.contains(byte));
    }
    if let Some(&letter) = letters.iter().find(|&&letter| !is_residue(letter.into(), alphabet)) {
        let (pattern, symbol) = (pattern(), letter.into());
        return Some(Warning::ForeignSymbol {
            pattern,
            symbol,
            in_nucleotides: alphabet == Alphabet::Dna,
            is_operator: false,
        });
    }
    let is_code = |letter: &&u8| is_ambiguous_base(letter.to_ascii_lowercase());
    let code = *letters.iter().find(is_code)?;
    if alphabet != Alphabet::Dna || letters.iter().all(|letter| letter.eq_ignore_ascii_case(&b'N'))
    {
        return None;
    }
    let set = IUPAC.iter().position(|known| known.eq_ignore_ascii_case(&code))?;
    let bases = "ACGT".char_indices().filter(|(bit, _)| set >> bit & 1 != 0).map(|(_, base)| base);
    Some(Warning::CodeInExpression {
        pattern: pattern(),
        code: code.into(),
        bases: bases.collect(),
    })
}
