//! The patterns: as the caller gave them, and as engines want them.
//!
//! A [`Gathering`] gathers them and drops the repeats, which gives a [`List`]. There a pattern's
//! id is its index, and it keeps that id in every later form. [`Prepared`] is a list as one request
//! sees it: decoded, folded, and with its boundaries.

mod gather;
mod lint;
mod list;
mod preparation;
mod repeats;
mod strings;

pub(crate) use gather::Gathering;
pub(crate) use lint::lint;
pub(crate) use list::{List, Speller, Texts};
pub(crate) use preparation::{Prepared, fold_all};
pub(crate) use strings::Strings;

/// The longest pattern, in bytes. Each block of text overlaps the next by this much.
pub const LONGEST_PATTERN: usize = 16 << 20;
pub(crate) const MOST_PATTERNS: usize = 100_000_000;

/// Whether `pattern`, read as a regular expression, stands for itself.
pub fn is_literal(pattern: &[u8]) -> bool {
    !pattern.iter().fold(false, |any, byte| {
        any | matches!(
            byte,
            b'\\' | b'.' | b'+' | b'*' | b'?' | b'(' | b')' | b'|' | b'[' | b'{' | b'^' | b'$'
        )
    })
}

/// "1 pattern" or "2 patterns", for a plan.
pub(crate) fn counted(patterns: usize) -> String {
    format!("{patterns} pattern{}", if patterns == 1 { "" } else { "s" })
}
