//! Plain files: each thread reads its own block. They are not memory-mapped, so that a file
//! truncated meanwhile gives an error and not a signal.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::sync::Arc;

use furet::internal::{Reach, line_end, next_boundary};

use crate::error::describe;
use crate::format::block::Block;

/// A stretch of a file.
#[derive(Clone)]
pub(crate) struct Ranged {
    pub file: Arc<File>,
    /// All of the file's text: from past its mark to its end when it was opened.
    pub extent: Range<usize>,
    pub starts: Range<usize>,
    pub reach: Reach,
}

impl Ranged {
    /// Takes the first `size` starts away.
    pub(crate) fn split_off(&mut self, size: usize) -> Ranged {
        let starts = self.starts.start..self.starts.end.min(self.starts.start + size);
        self.starts.start = starts.end;
        Ranged { starts, ..self.clone() }
    }

    pub(crate) fn read(&self, block: &mut Block) -> Result<(), String> {
        /// Most lines end within this many bytes, which saves a second read.
        const USUAL_LINE: usize = 512;
        let (before, after) = if self.reach.whole_lines {
            (1, USUAL_LINE)
        } else {
            (self.reach.context + 4, self.reach.context + 4)
        };
        let from = self.starts.start.saturating_sub(before).max(self.extent.start);
        block.clear_all_but_text();
        (block.position, block.source_offset) = (from - self.extent.start, from);
        block.text.resize((self.starts.end + after).min(self.extent.end) - from, 0);
        self.read_at(&mut block.text, from)?;
        let (start, end) = (self.starts.start - from, self.starts.end - from);
        if !self.reach.whole_lines {
            block.own = next_boundary(&block.text, start)..next_boundary(&block.text, end);
            return Ok(());
        }
        let first_line = if start == 0 { 0 } else { line_end(&block.text[..end], start - 1) };
        if first_line < end {
            block.own = first_line..self.read_to_line_end(block, from, end - 1)?;
        }
        Ok(())
    }

    /// Reads on until the line that holds `block.text[at]` is whole, and gives its end.
    fn read_to_line_end(
        &self,
        block: &mut Block,
        from: usize,
        mut at: usize,
    ) -> Result<usize, String> {
        loop {
            let (end, length) = (line_end(&block.text, at), block.text.len());
            if block.text[..end].ends_with(b"\n") || from + length == self.extent.end {
                return Ok(end);
            }
            let more = (length / 8).clamp(4096, 8 << 20).min(self.extent.end - from - length);
            block.hold(more)?;
            block.text.resize(length + more, 0);
            self.read_at(&mut block.text[length..], from + length)?;
            at = length;
        }
    }

    fn read_at(&self, into: &mut [u8], offset: usize) -> Result<(), String> {
        read_exact_at(&self.file, into, offset as u64).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => "the file was truncated while it was being searched".into(),
            _ => describe(&error),
        })
    }
}

#[cfg(unix)]
fn read_exact_at(file: &File, into: &mut [u8], offset: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, into, offset)
}

#[cfg(windows)]
fn read_exact_at(file: &File, mut into: &mut [u8], mut offset: u64) -> io::Result<()> {
    while !into.is_empty() {
        match std::os::windows::fs::FileExt::seek_read(file, into, offset)? {
            0 => return Err(ErrorKind::UnexpectedEof.into()),
            count => (into, offset) = (&mut into[count..], offset + count as u64),
        }
    }
    Ok(())
}
