//! From a text to its matches, whatever the engine.
//!
//! A text is cut into *windows* that can be searched apart (`reach`). A [`Scanner`] turns a window
//! into ordered hits: it folds the text, runs the engine on each strand and applies the boundaries
//! (`scan`). Selection then chooses the matches among the hits (`selection`). It may depend on text
//! arbitrarily far back, so windows are scanned on any thread (`scheduler`), and selected in order.
//!
//! [`WindowStream`] is the one loop that scans, selects and finishes. Slices, readers, threads,
//! files and indexes differ only in how they make its windows.

mod backlog;
mod buffers;
mod candidates;
mod lines;
mod parallel;
mod reach;
mod scan;
mod scanner;
pub(crate) mod scheduler;
pub(crate) mod selection;
mod tasks;
mod window;

pub use backlog::{Backlog, Recurring};
pub use lines::LineRuns;
pub(crate) use parallel::{count_in_parallel, find_in_parallel};
pub use reach::Reach;
pub(crate) use scan::Cursor;
pub use scanner::Scanner;
pub(crate) use tasks::map_in_order;
pub use window::{Window, WindowStream};
