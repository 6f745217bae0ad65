//! Folding, Unicode, lines and boundaries.

pub(crate) mod boundary;
pub(crate) mod bulk;
pub(crate) mod fold;
pub(crate) mod unicode;
