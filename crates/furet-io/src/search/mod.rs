//! The search of many inputs, on all cores and with its results in order.
//!
//! [`blocks`] cuts inputs into blocks and runs a search over them. [`matches`] and [`lines`] are the
//! searches, and [`file_search`] is their public front.

pub(crate) mod blocks;
pub(crate) mod file_search;
pub(crate) mod lines;
pub(crate) mod matches;
pub(crate) mod numbering;
pub(crate) mod records;
pub(crate) mod searchers;
pub(crate) mod sink;
pub(crate) mod split;
