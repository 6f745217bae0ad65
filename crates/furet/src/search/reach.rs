//! How a text is cut into windows that can be searched apart.
//!
//! A window owns a range of starts and carries some context on both sides. Every match
//! belongs to the one window that owns its start.

use std::ops::Range;

use crate::text::lines::line_end;
use crate::text::unicode::next_boundary;

/// What a search must see around the starts that it answers for.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    /// Bytes needed on each side.
    pub context: usize,
    /// Whether a match can hold a newline. If not, none looks past one either.
    pub crosses_lines: bool,
    /// Whether windows must be cut between lines; if matches cross them, nowhere.
    pub whole_lines: bool,
    /// Whether the text before a start can take a match away from it.
    pub looks_back: bool,
    /// Whether a pattern asks for the start or the end of a line.
    pub has_anchors: bool,
}

impl Reach {
    /// How many starts a window should own, so that context is a small part of the work.
    pub fn block_size(&self, usual: usize) -> usize {
        usual.max(4 * self.context)
    }

    /// The first place from `at` on where `text` may be cut between whole lines.
    pub(crate) fn line_cut(&self, text: &[u8], at: usize) -> usize {
        if self.crosses_lines { text.len() } else { line_end(text, at.saturating_sub(1)) }
    }

    /// In a stream that has given `text` so far: where the starts from `from` on stop being
    /// decided. The text before `fresh` was seen by an earlier call, which decided nothing.
    pub fn decided(&self, text: &[u8], from: usize, fresh: usize) -> usize {
        let fresh = fresh.max(from);
        let last_line = || memchr::memrchr(b'\n', &text[fresh..]).map_or(from, |at| fresh + at + 1);
        if self.whole_lines {
            return if self.crosses_lines { from } else { last_line() };
        }
        let far_from_end = next_boundary(text, text.len().saturating_sub(self.context)).max(from);
        if self.crosses_lines {
            return far_from_end;
        }
        memchr::memrchr(b'\n', &text[far_from_end..])
            .map_or(far_from_end, |at| far_from_end + at + 1)
    }

    /// Whether to search these decided starts now. With a long pattern and short reads, waiting
    /// for more keeps the time linear.
    pub fn is_worth_a_window(&self, text: &[u8], starts: Range<usize>) -> bool {
        const CHEAP_CONTEXT: usize = 4096;
        let ends_line = self.is_sealed(text, starts.end);
        !starts.is_empty() && (ends_line || starts.len() + CHEAP_CONTEXT >= self.context)
    }

    /// Where the window that owns the starts from `from` on must begin.
    pub fn context_start(&self, text: &[u8], from: usize) -> usize {
        if self.is_sealed(text, from) { from } else { from.saturating_sub(self.context) }
    }

    /// What the starts before `end` may see. A stream may have given only part of the next line,
    /// whose cut would pass for the end of a word, and offer a false best.
    #[inline]
    pub(crate) fn visible<'t>(&self, text: &'t [u8], end: usize) -> &'t [u8] {
        if self.is_sealed(text, end) { &text[..end] } else { text }
    }

    /// Whether the texts on the two sides of `at` have no bearing on each other.
    #[inline]
    pub(super) fn is_sealed(&self, text: &[u8], at: usize) -> bool {
        !self.crosses_lines && text[..at].ends_with(b"\n")
    }
}
