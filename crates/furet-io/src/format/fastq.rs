//! FASTQ: an `@` header, residues, a `+` line, and as many qualities as residues.
//!
//! Residues and qualities may be wrapped, and a line of qualities may start with `@` or `+`, so only
//! their number tells where a record ends. A thread that starts in the middle can therefore only
//! guess where a header is. Records of the usual four lines go through one vector kernel.

use furet::unstable::io::{UNWRAP_SLACK, unwrap_reads};
use memchr::{memchr_iter, memchr3};

use super::block::{Block, Record};
use super::sequence::{Grammar, KERNEL_WINDOW, State, is_residue};
use crate::error::ErrorKind;
use crate::options::Format;

/// What has been read of the current record.
#[derive(Default)]
pub(super) struct Fastq {
    residue_lines: usize,
    /// `None` before its `+` line.
    qualities: Option<usize>,
    /// If only the qualities are wrapped: how far below the header their first line is, and its length.
    first_line: Option<(usize, usize)>,
    /// The first control byte among the qualities, and how far below the header it is.
    control: Option<(usize, u8)>,
}

impl Fastq {
    fn end_record(&mut self, state: &mut State, block: &mut Block) -> Result<(), ErrorKind> {
        let (Fastq { qualities, first_line, control, .. }, header) =
            (std::mem::take(self), state.header_line);
        let Some(count) = qualities else {
            return Err(state.malformed(header, "the record is cut short"));
        };
        if count != state.residues {
            // A short line of qualities is likelier than a faulty wrap.
            let (below, count) = first_line.unwrap_or((state.line - header, count));
            let reason = format!("{count} qualities for {} residues", state.residues);
            return Err(state.malformed(header + below, reason));
        }
        if let Some((below, byte)) = control {
            let reason = format!("'{}' is not a quality", byte.escape_ascii());
            return Err(state.malformed(header + below, reason));
        }
        state.end_record(block)
    }
}

impl Grammar for Fastq {
    const FORMAT: Format = Format::Fastq;

    #[inline]
    fn read(
        &mut self,
        state: &mut State,
        bytes: &[u8],
        block: &mut Block,
    ) -> Result<usize, ErrorKind> {
        match (bytes[0], &mut self.qualities) {
            (b' ', _) | (b'\t', None) => {}
            (_, Some(qualities)) => {
                let length = memchr3(b'\n', b'\r', b' ', bytes).unwrap_or(bytes.len());
                *qualities += length;
                let line = &bytes[..length];
                if self.control.is_none()
                    && line.iter().fold(false, |any, byte| any | byte.is_ascii_control())
                {
                    let byte = line.iter().copied().find(u8::is_ascii_control);
                    self.control = byte.map(|byte| (state.line - state.header_line, byte));
                }
                return Ok(length);
            }
            (b'@', _) if !state.in_record => state.begin_record(block),
            (first, _) if state.in_record && is_residue(first) => {
                self.residue_lines += usize::from(state.at_line_start);
                return Ok(state.read_residues(bytes, false, block));
            }
            (b'+', _) if state.in_record && state.at_line_start => {
                self.qualities = Some(0);
                state.skip_line();
            }
            (b'@', _) if state.at_line_start => {
                return Err(state.malformed(state.header_line, "the record has no '+' line"));
            }
            (other, _) => return Err(state.unexpected(other, '@')),
        }
        Ok(1)
    }

    #[inline]
    fn read_records(&mut self, state: &mut State, bytes: &[u8], block: &mut Block) -> usize {
        if state.in_record || state.options.overlap.is_some() {
            return 0;
        }
        let window = &bytes[..bytes.len().min(KERNEL_WINDOW)];
        let (position, before) = (block.position + block.text.len(), block.records.len());
        let keeps_source = state.options.keeps_source;
        let Block { text, records, labels, .. } = block;
        let done = unwrap_reads(window, text.room(window.len() + UNWRAP_SLACK), |read| {
            records.push(Record::new(position + read.written_at, labels.len()));
            labels.extend_from_slice(&window[if keeps_source { read.source } else { read.name }]);
        });
        text.advance(done.written);
        state.line += 4 * (records.len() - before);
        done.read
    }

    #[inline]
    fn end_line(&mut self, state: &mut State, block: &mut Block) -> Result<(), ErrorKind> {
        let Some(count) = self.qualities else { return Ok(()) };
        if count < state.residues && (self.residue_lines != 1 || count == 0) {
            return Ok(());
        }
        // Where only the qualities are wrapped, all their lines but the last must have one length.
        // Otherwise a short line could take the next record for the rest of its qualities.
        let is_regular = |&(_, width): &(usize, usize)| count.is_multiple_of(width);
        if count < state.residues
            && is_regular(self.first_line.get_or_insert((state.line - state.header_line, count)))
        {
            return Ok(());
        }
        self.end_record(state, block)
    }

    fn finish(&mut self, state: &mut State, block: &mut Block) -> Result<(), ErrorKind> {
        self.end_record(state, block)
    }

    /// The first line that starts with `@` and is followed by residues and a `+` line.
    fn guess_start(_: &mut State, bytes: &[u8]) -> Option<usize> {
        let is_header = |&start: &usize| {
            let mut lines = bytes[start..].split(|&byte| byte == b'\n').skip(1).peekable();
            let is_residues =
                |line: &&[u8]| line.trim_ascii_end().iter().all(|&byte| is_residue(byte));
            std::iter::from_fn(|| lines.next_if(is_residues)).count() > 0
                && lines.next().is_some_and(|line| line.starts_with(b"+"))
        };
        let line_starts = memchr_iter(b'\n', bytes).map(|newline| newline + 1);
        line_starts.filter(|&start| bytes.get(start) == Some(&b'@')).find(is_header)
    }

    fn is_checkpoint(state: &State) -> bool {
        !state.in_record
    }
}
