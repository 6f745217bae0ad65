//! The ordered parallel search of inputs.

pub(crate) mod circle;
pub(crate) mod line_index;
pub(crate) mod locate;
pub(crate) mod ranged;
pub(crate) mod rows;
pub(crate) mod scan;
pub(crate) mod searchers;
pub(crate) mod stream;
