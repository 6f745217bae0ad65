//! Plain text files: each thread reads its own block.
//!
//! A range of the file is only nominal. Its thread moves both ends forward to the next place where
//! the text may be cut, by a rule that looks only at the bytes there, so neighbours agree.

use std::fs::File;
use std::ops::Range;
use std::sync::Arc;

use furet::unstable::io::{Reach, line_end, next_boundary};

use crate::error::ErrorKind;
use crate::format::block::Block;
use crate::source::plain_file::read_range;

/// Most lines end within this many bytes, which saves a second read.
pub(super) const USUAL_LINE: usize = 512;

/// A range of a file.
#[derive(Clone)]
pub(super) struct Ranged {
    pub file: Arc<File>,
    /// All of the file's text: from past its byte-order mark to its end when it was opened.
    pub extent: Range<usize>,
    pub starts: Range<usize>,
    pub reach: Reach,
    /// Where lines need not stay whole, a cut still moves this far to reach the end of one, since
    /// a thread can then select the block's matches by itself.
    pub slack: usize,
}

impl Ranged {
    /// Takes the first `size` starts away.
    pub(super) fn split_off(&mut self, size: usize) -> Ranged {
        let starts = self.starts.start..self.starts.end.min(self.starts.start + size);
        self.starts.start = starts.end;
        Ranged { starts, ..self.clone() }
    }

    pub(super) fn read(&self, block: &mut Block) -> Result<(), ErrorKind> {
        let (before, after) = match self.reach.whole_lines {
            true => (1, USUAL_LINE),
            false => (self.reach.context + 4, self.reach.context + 4 + self.slack),
        };
        let from = self.starts.start.saturating_sub(before).max(self.extent.start);
        block.clear();
        (block.position, block.source_offset) = (from - self.extent.start, from);
        let to = (self.starts.end + after).min(self.extent.end);
        read_range(&self.file, from..to, &mut block.text)?;
        let (start, end) = (self.starts.start - from, self.starts.end - from);
        if !self.reach.whole_lines {
            block.own = self.cut(&block.text, start)..self.cut(&block.text, end);
            block.starts_mid_line = block.own.start > 0 && block.text[block.own.start - 1] != b'\n';
            return Ok(());
        }
        let first_line = if start == 0 { 0 } else { line_end(&block.text[..end], start - 1) };
        if first_line < end {
            block.own = first_line..self.read_to_line_end(block, from, end - 1)?;
        }
        Ok(())
    }

    /// The place to cut from `at` on: the start of a line if one is near, or else of a character.
    fn cut(&self, text: &[u8], at: usize) -> usize {
        let Some(last) = at.checked_sub(1) else { return 0 };
        let near = &text[last..text.len().min(last + self.slack)];
        memchr::memchr(b'\n', near).map_or_else(|| next_boundary(text, at), |newline| at + newline)
    }

    /// Reads on until the line that holds `block.text[at]` is whole, and gives its end.
    fn read_to_line_end(
        &self,
        block: &mut Block,
        from: usize,
        mut at: usize,
    ) -> Result<usize, ErrorKind> {
        loop {
            let (end, length) = (line_end(&block.text, at), block.text.len());
            if block.text[..end].ends_with(b"\n") || from + length == self.extent.end {
                return Ok(end);
            }
            let more = (length / 8).clamp(4096, 8 << 20).min(self.extent.end - from - length);
            block.reserve(more)?;
            read_range(&self.file, from + length..from + length + more, &mut block.text)?;
            at = length;
        }
    }
}
