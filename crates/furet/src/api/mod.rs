//! The library's front.

pub(crate) mod builder;
pub(crate) mod cigar;
pub(crate) mod iter;
pub(crate) mod parallel;
pub(crate) mod reader;
pub(crate) mod searcher;
