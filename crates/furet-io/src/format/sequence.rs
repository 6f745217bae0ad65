//! What FASTA and FASTQ share: line ends, headers, residues and circles.
//!
//! Bytes are parsed as they come, so no record has to fit in memory unless it is a circle. A line
//! ends with LF, CRLF or CR. Each format's [`Grammar`] says what the other lines mean.

use std::fmt::Display;

use furet::unstable::io::{UNWRAP_SLACK, unwrap_letters};
use memchr::memchr2;

use super::block::{Block, Record};
use super::{ParseOptions, Parser};
use crate::error::ErrorKind;
use crate::options::Format;

const LONGEST_NAME: usize = 64 << 10;

/// The vector kernels take this many bytes at a time, which bounds the room that they need.
pub(super) const KERNEL_WINDOW: usize = 32 << 10;

/// Letters, gaps, stops and unknowns.
pub(super) fn is_residue(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || b"-*.?~".contains(&byte)
}

/// The rules of one format.
pub(super) trait Grammar: Default + Send {
    const FORMAT: Format;

    /// Reads some of `bytes`, which start with no line end, and says how many.
    fn read(
        &mut self,
        state: &mut State,
        bytes: &[u8],
        block: &mut Block,
    ) -> Result<usize, ErrorKind>;

    /// Reads whole records at once if `bytes` start with some, and says how many bytes that took.
    fn read_records(&mut self, _state: &mut State, _bytes: &[u8], _block: &mut Block) -> usize {
        0
    }

    /// Ends a line that is neither a header nor skipped.
    fn end_line(&mut self, _state: &mut State, _block: &mut Block) -> Result<(), ErrorKind> {
        Ok(())
    }

    /// Ends the record that is open when the input ends.
    fn finish(&mut self, state: &mut State, block: &mut Block) -> Result<(), ErrorKind>;

    /// See [`Parser::guess_start`].
    fn guess_start(state: &mut State, bytes: &[u8]) -> Option<usize>;

    /// Whether `state` is the one that [`Grammar::guess_start`] assumes.
    fn is_checkpoint(state: &State) -> bool;
}

/// Who reads the rest of the current line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    Name,
    /// Nobody: it is a description or a comment.
    Skipped,
    Grammar,
}

/// Where a parser is in its input.
pub(super) struct State {
    format: Format,
    pub options: ParseOptions,
    reading: Reading,
    /// From 1.
    pub line: usize,
    pub at_line_start: bool,
    after_return: bool,
    pub in_record: bool,
    /// The rest describe the current record.
    pub header_line: usize,
    name_length: usize,
    pub residues: usize,
}

impl State {
    pub(super) fn malformed(&self, line: usize, reason: impl Display) -> ErrorKind {
        ErrorKind::Malformed { format: self.format, line, reason: reason.to_string() }
    }

    /// The error for a `byte` that has no meaning here, in a format whose headers start with `header`.
    pub(super) fn unexpected(&self, byte: u8, header: char) -> ErrorKind {
        let reason = match self.in_record {
            true => format!("'{}' is not a residue", byte.escape_ascii()),
            false => format!("a header must start with '{header}'"),
        };
        self.malformed(self.line, reason)
    }

    pub(super) fn skip_line(&mut self) {
        self.reading = Reading::Skipped;
    }

    /// To be called at the first byte of a header.
    pub(super) fn begin_record(&mut self, block: &mut Block) {
        block.records.push(Record::new(block.position + block.text.len(), block.labels.len()));
        (self.reading, self.in_record, self.header_line) = (Reading::Name, true, self.line);
        (self.name_length, self.residues) = (0, 0);
    }

    pub(super) fn end_record(&mut self, block: &mut Block) -> Result<(), ErrorKind> {
        if let Some((before, after)) = self.options.overlap {
            let length = self.residues;
            let (before, after) = (before.min(length), after.min(length));
            let start = block.text.len() - length;
            block.reserve(before + after)?;
            block.text.room(before + after);
            block.text.advance(before + after);
            let line = &mut block.text[start..];
            line.copy_within(..length, before);
            line.copy_within(length..length + before, 0);
            line.copy_within(before..before + after, before + length);
            let record = block.records.last_mut().expect("a record is open");
            record.residues = record.line + before..record.line + before + length;
        }
        block.text.extend_from_slice(b"\n");
        self.in_record = false;
        Ok(())
    }

    /// Copies the residues that `bytes` start with, and says how many bytes that took.
    pub(super) fn read_residues(
        &mut self,
        bytes: &[u8],
        across_lines: bool,
        block: &mut Block,
    ) -> usize {
        let (read, written) = if bytes[0].is_ascii_alphabetic() {
            let window = &bytes[..bytes.len().min(KERNEL_WINDOW)];
            let room = block.text.room(window.len() + UNWRAP_SLACK);
            let done = unwrap_letters(window, room, across_lines);
            block.text.advance(done.written);
            (done.read, done.written)
        } else {
            let count = bytes.iter().take_while(|&&byte| is_residue(byte)).count();
            block.text.extend_from_slice(&bytes[..count]);
            (count, count)
        };
        self.residues += written;
        self.line += read - written;
        read
    }

    fn read_name(&mut self, bytes: &[u8], block: &mut Block) -> Result<usize, ErrorKind> {
        let is_end = |byte: &u8| matches!(byte, b' ' | b'\t' | b'\n' | b'\r');
        let length = bytes.iter().position(is_end).unwrap_or(bytes.len());
        if length == 0 {
            // Blanks before the name are skipped, and those after it end it.
            if self.name_length > 0 {
                self.skip_line();
            }
            return Ok(1);
        }
        self.name_length += length;
        if self.name_length > LONGEST_NAME {
            return Err(ErrorKind::Limit(format!(
                "line {}: a record's name passes the limit of {LONGEST_NAME} bytes",
                self.line
            )));
        }
        if !self.options.keeps_source {
            block.labels.extend_from_slice(&bytes[..length]);
        }
        Ok(length)
    }
}

/// Appends each record to a block as one line of residues.
pub(super) struct SequenceParser<G> {
    state: State,
    grammar: G,
}

impl<G: Grammar> SequenceParser<G> {
    pub(super) fn new(options: ParseOptions) -> Self {
        let state = State {
            format: G::FORMAT,
            options,
            reading: Reading::Grammar,
            line: 1,
            at_line_start: true,
            after_return: false,
            in_record: false,
            header_line: 0,
            name_length: 0,
            residues: 0,
        };
        SequenceParser { state, grammar: G::default() }
    }

    #[inline]
    fn end_line(&mut self, block: &mut Block) -> Result<(), ErrorKind> {
        if std::mem::replace(&mut self.state.reading, Reading::Grammar) == Reading::Grammar {
            self.grammar.end_line(&mut self.state, block)?;
        }
        self.state.line += 1;
        Ok(())
    }
}

impl<G: Grammar> Parser for SequenceParser<G> {
    fn parse(&mut self, mut bytes: &[u8], block: &mut Block) -> Result<(), ErrorKind> {
        while let Some(&first) = bytes.first() {
            // A line ends with its LF, or else just after its CR.
            if std::mem::take(&mut self.state.after_return) && first != b'\n' {
                self.end_line(block)?;
            }
            let state = &mut self.state;
            if let used @ 1.. = self.grammar.read_records(state, bytes, block) {
                (bytes, state.at_line_start) = (&bytes[used..], true);
                continue;
            }
            let used = match state.reading {
                _ if first == b'\n' || first == b'\r' => 1,
                Reading::Name => state.read_name(bytes, block)?,
                Reading::Skipped => memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len()),
                Reading::Grammar => self.grammar.read(state, bytes, block)?,
            };
            if state.options.keeps_source && state.in_record {
                block.labels.extend_from_slice(&bytes[..used]);
            }
            state.at_line_start = matches!(bytes[used - 1], b'\n' | b'\r');
            state.after_return = first == b'\r';
            if first == b'\n' {
                self.end_line(block)?;
            }
            bytes = &bytes[used..];
        }
        Ok(())
    }

    fn finish(&mut self, block: &mut Block) -> Result<(), ErrorKind> {
        if !self.state.in_record {
            return Ok(());
        }
        if self.state.options.keeps_source && !self.state.at_line_start {
            block.labels.push(b'\n');
        }
        self.grammar.finish(&mut self.state, block)
    }

    /// A circle is not final until it is whole.
    fn settled(&self, block: &Block) -> usize {
        match block.records.last() {
            Some(record) if self.state.in_record && self.state.options.overlap.is_some() => {
                record.line - block.position
            }
            _ => block.text.len(),
        }
    }

    fn guess_start(&mut self, bytes: &[u8]) -> Option<usize> {
        self.state.options.overlap.is_none().then(|| G::guess_start(&mut self.state, bytes))?
    }

    fn checkpoint(&self) -> Option<usize> {
        let state = &self.state;
        (state.reading == Reading::Grammar && !state.after_return && G::is_checkpoint(state))
            .then_some(state.line - 1)
    }

    fn add_lines(&mut self, count: usize) {
        self.state.line += count;
        self.state.header_line += count;
    }
}
