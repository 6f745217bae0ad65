//! Finds every occurrence of a literal, a dictionary or an approximate pattern.

mod simd;
