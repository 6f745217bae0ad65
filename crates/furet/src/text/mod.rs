//! What furet knows of text, whatever the patterns: characters, lines, words and folding.
//!
//! Text is UTF-8 in which each invalid byte is a symbol of its own, so no input is ever refused.

pub(crate) mod boundary;
pub(crate) mod bulk;
pub(crate) mod fold;
pub(crate) mod iupac;
pub(crate) mod lines;
pub(crate) mod reads;
pub(crate) mod unicode;
#[cfg(feature = "unstable-io")]
pub(crate) mod validate;
