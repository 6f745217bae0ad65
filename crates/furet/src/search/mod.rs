//! From a text to its matches.

pub(crate) mod lines;
pub(crate) mod reach;
pub(crate) mod scan;
pub(crate) mod schedule;
pub(crate) mod select;
