//! Searches files as people have them, on all cores and with the results in order.
//!
//! ```
//! use furet_io::{FileSearch, Flow, Input};
//!
//! let genes = Input::reader("genes.fa", &b">lacZ\nCCGAA\nTTCA\n"[..]);
//! let mut sites = Vec::new();
//! FileSearch::new(furet::Searcher::new("GAATTC")?).for_each(genes, |found| {
//!     sites.push((found.range(), found.strand()));
//!     Flow::Continue
//! })?;
//! assert_eq!(sites, [(2..8, furet::Strand::Plus), (2..8, furet::Strand::Minus)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`FileSearch`] takes [`Input`]s, a [`Walk`] of directories or a [`FileIndex`], and gives
//! matches, counts, lines or records to a closure or a [`Sink`]. Compression, encodings, FASTA and
//! FASTQ are recognised, unless [`ReadOptions`] say otherwise. Every input goes the same way:
//!
//! ```text
//! read -> decompress -> decode -> parse -> cut into blocks -> search on N threads -> give in order
//! ```
//!
//! A [`ListReader`] reads a list of patterns, and [`Contents`] a whole input, by the same rules.
//! [`dictionary_request`] puts a saved dictionary in place of a list.

mod error;
mod format;
mod index;
mod info;
mod options;
mod search;
mod source;
mod warning;

pub use error::{DictionaryMismatch, Error, ErrorKind, IndexMismatch, describe};
pub use format::contents::Contents;
pub use format::dictionary::dictionary_request;
pub use format::list::ListReader;
pub use format::table::Column;
pub use index::{CharOffsets, FileIndex, IndexDraft};
pub use info::InputInfo;
pub use options::{Format, ReadOptions};
pub use search::file_search::{FileSearch, Texts};
pub use search::lines::Lines;
pub use search::matches::file_match::FileMatch;
pub use search::records::Record;
pub use search::sink::{Events, Flow, Sink};
pub use search::split::Splitting;
pub use source::encoding::{Encoding, UnknownEncoding};
pub use source::input::Input;
pub use source::walk::{Inputs, Walk};
pub use warning::{Warning, WarningKind};

/// The manual's examples run as tests.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/files.md")]
struct Manual;
