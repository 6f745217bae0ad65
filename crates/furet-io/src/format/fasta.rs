//! FASTA: a `>` header, then any number of lines of residues. A `;` starts a comment line.
//!
//! A line's first byte tells what it is, so a thread can start at any line after the first header,
//! or in the middle of a long line of residues.

use super::block::Block;
use super::sequence::{Grammar, State, is_residue};
use crate::error::ErrorKind;
use crate::options::Format;

#[derive(Default)]
pub(super) struct Fasta;

impl Grammar for Fasta {
    const FORMAT: Format = Format::Fasta;

    #[inline]
    fn read(
        &mut self,
        state: &mut State,
        bytes: &[u8],
        block: &mut Block,
    ) -> Result<usize, ErrorKind> {
        match bytes[0] {
            first if state.in_record && is_residue(first) => {
                return Ok(state.read_residues(bytes, true, block));
            }
            b' ' | b'\t' => {}
            b'>' if !state.in_record => state.begin_record(block),
            b'>' if state.at_line_start => {
                state.end_record(block)?;
                state.begin_record(block);
            }
            b';' if state.at_line_start => state.skip_line(),
            other => return Err(state.unexpected(other, '>')),
        }
        Ok(1)
    }

    fn finish(&mut self, state: &mut State, block: &mut Block) -> Result<(), ErrorKind> {
        state.end_record(block)
    }

    fn guess_start(state: &mut State, bytes: &[u8]) -> Option<usize> {
        const LONG_LINE: usize = 4096;
        state.in_record = true;
        let head = &bytes[..bytes.len().min(LONG_LINE)];
        // A residue means the same at the start of a line as in its middle.
        if !head.is_empty() && head.iter().all(|&byte| is_residue(byte)) {
            return Some(0);
        }
        Some(memchr::memchr(b'\n', bytes)? + 1)
    }

    fn is_checkpoint(state: &State) -> bool {
        state.in_record
    }
}
