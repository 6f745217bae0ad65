//! Finds every occurrence of a literal, a dictionary, a regular expression or an approximate pattern.
//!
//! ```
//! let searcher = furet::Searcher::builder().build(["he", "she", "hers"])?;
//! let found: Vec<_> = searcher.find_iter(b"ushers").map(|m| (m.id(), m.range())).collect();
//! assert_eq!(found, [(1, 1..4), (0, 2..4), (2, 2..6)]);
//! # Ok::<(), furet::Error>(())
//! ```
//!
//! [`Searcher`] searches slices and readers, on one thread or several; [`Builder`] has the options.
//! A searcher can be [saved](Searcher::save), a fixed text can have an [`Index`], and [`compare`] and
//! [`suffix`] work on any symbols.
//! The kernels use AVX-512, AVX2 or portable vectors, as the CPU allows; the environment variable
//! `FURET_SIMD=avx512|avx2|portable` caps the choice.

#[cfg(not(target_pointer_width = "64"))]
compile_error!("furet needs a 64-bit target: offsets into streams are `usize`");

mod api;
pub mod compare;
mod config;
mod dictionary;
mod engine;
mod error;
mod index;
mod matches;
mod pages;
mod patterns;
mod search;
mod simd;
mod store;
pub mod suffix;
mod text;

pub use api::builder::Builder;
pub use api::iter::FindIter;
pub use api::reader::FindInReader;
pub use api::searcher::Searcher;
pub use compare::costs::{Costs, CostsError};
pub use config::options::{Alphabet, Fragment, Select, Strands};
pub use engine::algorithms;
pub use error::Error;
pub use index::{Index, IndexBuilder, IndexKind, Repeat};
pub use matches::{Match, Strand};

/// The manual's Rust examples run as tests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../../README.md")]
    struct Readme;
    #[doc = include_str!("../../../docs/guide.md")]
    struct Guide;
    #[doc = include_str!("../../../docs/dictionaries.md")]
    struct Dictionaries;
    #[doc = include_str!("../../../docs/indexes.md")]
    struct Indexes;
    #[doc = include_str!("../../../docs/algorithms.md")]
    struct Algorithms;
}

/// What furet's other crates share with this one. Like everything hidden from the documentation,
/// it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::compare::solver::divisions;
    pub use crate::config::options::Settings;
    pub use crate::dictionary::open_dictionary;
    pub use crate::engine::approximate::convolution::convolve;
    pub use crate::engine::guest::{Guest, GuestSearch};
    pub use crate::engine::literal::rabin_karp::trace::{Lookup, RabinKarpTrace};
    pub use crate::engine::regex::is_literal;
    pub use crate::engine::regex::trace::{Reading, Stage, Thompson};
    pub use crate::engine::succinct::trace::SuccinctTrace;
    pub use crate::index::{FmTrace, Located, Parts, Query};
    pub use crate::patterns::{LONGEST_PATTERN, PatternList, Patterns};
    pub use crate::search::lines::{line_end, line_start};
    pub use crate::search::reach::Reach;
    pub use crate::search::scan::Cursor;
    pub use crate::search::schedule::{FULL_WEIGHT, Flow, Job, Limits, Step, cores, run};
    pub use crate::search::select::Selector;
    pub use crate::store::{MAGIC, reseal};
    pub use crate::text::bulk::{Census, UNWRAP_SLACK, unwrap_letters};
    pub use crate::text::unicode::{count_symbols, next_boundary};
}
