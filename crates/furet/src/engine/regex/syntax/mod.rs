//! From the text of an expression to a tree over the symbols of the folded text.

mod adapt;
mod parse;
pub(super) mod symbol;
pub(super) mod tree;

pub(crate) use parse::{Groups, Parser, minds_case};
