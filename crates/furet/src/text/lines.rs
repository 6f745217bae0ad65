//! The ends of lines. A line ends just past its newline, or with the text.

use memchr::{memchr, memrchr};

/// The end of the line that holds `text[at]`, past its newline.
#[inline]
pub fn line_end(text: &[u8], at: usize) -> usize {
    memchr(b'\n', &text[at..]).map_or(text.len(), |newline| at + newline + 1)
}

/// The start of the line that holds `text[at]`.
#[inline]
pub fn line_start(text: &[u8], at: usize) -> usize {
    memrchr(b'\n', &text[..at]).map_or(0, |newline| newline + 1)
}
