//! What was asked.

pub(crate) mod options;
