//! Finds every occurrence of a literal, a dictionary or an approximate pattern.

pub mod compare;
mod costs;
mod simd;

pub use costs::{Costs, CostsError};
