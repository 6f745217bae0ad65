//! The documented types. They hold no search logic: each puts a plain face on the layers below.

mod builder;
mod cigar;
mod dictionary;
#[cfg(feature = "index")]
mod index;
mod parallel;
mod patterns;
mod searcher;
mod slice;
mod stream;

pub use builder::{Builder, algorithms};
pub use dictionary::Dictionary;
pub use patterns::{PatternList, Patterns};
pub use searcher::Searcher;
pub use slice::{FindIter, Steps};
pub use stream::{FindInReader, Stream};
