//! Finds every occurrence of a literal, a dictionary, a regular expression or an approximate pattern.
//!
//! ```
//! let searcher = furet::Searcher::builder().build(["he", "she", "hers"])?;
//! let found: Vec<_> = searcher.find_iter(b"ushers").map(|m| (m.id(), m.range())).collect();
//! assert_eq!(found, [(1, 1..4), (0, 2..4), (2, 2..6)]);
//! # Ok::<(), furet::Error>(())
//! ```
//!
//! [`Searcher`] searches slices, readers and [`Stream`]s, on one thread or several; [`Builder`] has
//! the options. A searcher can be saved as a [`Dictionary`], a fixed text can have an `Index`, and
//! [`compare`] and `suffix` work on any symbols. The crate `furet-io` searches files and
//! directories, with their compression, encodings and formats.
//!
//! The kernels use AVX-512, AVX2 or portable vectors, as the CPU allows; the environment variable
//! `FURET_SIMD=avx512|avx2|portable` caps the choice.
//!
//! # Cargo features
//!
//! These are on by default. Without any, furet searches for literals and lists, with every kind of
//! folding, and needs no C compiler. A request that needs a missing one is refused with its name.
//!
//! | feature | adds |
//! |---|---|
//! | `regex` | regular expressions |
//! | `approximate` | errors, wildcards and IUPAC codes |
//! | `files` | saving a dictionary to a file, and mapping one |
//! | `index` | `Index` and `suffix`; it implies `files`, and needs a C compiler |
//!
//! Features named `unstable-*` serve furet's own crates and tests. They are off by default, and what
//! they add may change in any release.

// Much of the crate serves one feature alone, so only a build with all of them can tell dead code.
#![cfg_attr(
    not(all(feature = "unstable-io", feature = "unstable-trace", feature = "unstable-test")),
    allow(dead_code, unused_imports, unused_macros)
)]

#[cfg(not(target_pointer_width = "64"))]
compile_error!("furet needs a 64-bit target: offsets into streams are `usize`");

// Each module imports only from those after it.
#[cfg(any(feature = "unstable-io", feature = "unstable-trace", feature = "unstable-test"))]
pub mod unstable;

mod api;

mod dictionary;
#[cfg(feature = "index")]
mod index;

mod search;

mod plan;

mod engine;

mod patterns;

mod text;

mod config;

pub mod compare;
mod store;
#[cfg(feature = "index")]
pub mod suffix;

mod pages;

mod error;
mod matches;
mod simd;

pub use api::{
    Builder, Dictionary, FindInReader, FindIter, PatternList, Patterns, Searcher, Steps, Stream,
    algorithms,
};
pub use compare::costs::{Costs, CostsError};
pub use config::{Alphabet, Fragment, Select, Strands};
pub use error::{Error, Fault, OutOfMemory, Refusal, Warning};
#[cfg(feature = "index")]
pub use index::{Index, IndexBuilder, IndexKind, Repeat};
pub use matches::{Match, Strand};
pub use store::MAGIC;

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
