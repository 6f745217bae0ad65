//! Files as people have them, searched by all cores with the results in order.
//!
//! ```text
//! file -> decompress -> decode -> records -> blocks -> search on N threads -> consume in order
//! ```
//!
//! This crate serves furet's own programs. Its interface may change in any release.

mod error;
mod format;
mod index;
mod search;
mod source;

pub use error::{Error, describe};
pub use format::block::{Block, Record, SourceOffsets};
pub use format::list::{read_list, read_whole};
pub use furet::internal::Flow;
pub use index::{FileIndex, Gathered, IndexSearch, gather};
pub use search::line_index::LineIndex;
pub use search::locate::Row;
pub use search::rows::{RowSink, Wanted, find_rows};
pub use search::scan::{Consumer, Events, Search, scan};
pub use search::searchers::Searchers;
pub use source::encoding::Encoding;
pub use source::input::{Format, Input, Profile, ReadOptions};
pub use source::walk::{Inputs, Walk};
