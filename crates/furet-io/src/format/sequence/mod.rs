//! FASTA and FASTQ, parsed as the bytes come, so that no record has to fit in memory.

pub(crate) mod sniff;

use furet::internal::{UNWRAP_SLACK, unwrap_letters};
use memchr::{memchr2, memchr3};

use crate::format::block::{Block, Record};
use crate::source::input::Format;

const LONGEST_NAME: usize = 64 << 10;

/// Letters, gaps, stops and unknowns.
pub(crate) fn is_residue(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || b"-*.?~".contains(&byte)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    /// Before a header.
    Between,
    Name,
    /// In a header after its name, or in a comment.
    Description,
    Residues,
    /// In FASTQ's `+` line.
    Plus,
    Qualities,
}

/// Appends each record to a block as one line of residues.
pub(crate) struct Parser {
    fastq: bool,
    keep_records: bool,
    /// If sequences are circles, how many residues to repeat before and after.
    wrap: Option<(usize, usize)>,
    state: State,
    in_record: bool,
    line: usize,
    at_line_start: bool,
    after_return: bool,
    header_line: usize,
    name_length: usize,
    residues: usize,
    residue_lines: usize,
    qualities: usize,
    letters: Vec<u8>,
}

impl Parser {
    pub(crate) fn new(format: Format, keep_records: bool, wrap: Option<(usize, usize)>) -> Parser {
        Parser {
            fastq: format == Format::Fastq,
            keep_records,
            wrap,
            state: State::Between,
            in_record: false,
            line: 1,
            at_line_start: true,
            after_return: false,
            header_line: 0,
            name_length: 0,
            residues: 0,
            residue_lines: 0,
            qualities: 0,
            letters: Vec::new(),
        }
    }

    /// How much of the block's text will not change: a circle is not final until it is whole.
    pub(crate) fn settled(&self, block: &Block) -> usize {
        match block.records.last() {
            Some(record) if self.in_record && self.wrap.is_some() => record.line - block.position,
            _ => block.text.len(),
        }
    }

    fn malformed(&self, line: usize, cause: impl std::fmt::Display) -> String {
        let format = if self.fastq { "FASTQ" } else { "FASTA" };
        format!(
            "line {line}: malformed {format}: {cause} (--input text searches the file as it stands)"
        )
    }

    pub(crate) fn parse(&mut self, mut bytes: &[u8], block: &mut Block) -> Result<(), String> {
        while let Some(&first) = bytes.first() {
            // A line ends with its LF, or else just after its CR.
            if std::mem::take(&mut self.after_return) && first != b'\n' {
                self.end_line(block)?;
            }
            let used =
                if first == b'\n' || first == b'\r' { 1 } else { self.within_line(bytes, block)? };
            if self.keep_records && self.in_record {
                block.labels.extend_from_slice(&bytes[..used]);
            }
            if first == b'\n' {
                self.end_line(block)?;
            }
            (self.at_line_start, self.after_return) =
                (matches!(bytes[used - 1], b'\n' | b'\r'), first == b'\r');
            bytes = &bytes[used..];
        }
        Ok(())
    }

    /// Reads some of `bytes`, which do not start with a line end, and says how many.
    #[inline]
    fn within_line(&mut self, bytes: &[u8], block: &mut Block) -> Result<usize, String> {
        let rest_of_line = || memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len());
        let header = if self.fastq { b'@' } else { b'>' };
        match (self.state, bytes[0]) {
            (State::Description | State::Plus, _) => return Ok(rest_of_line()),
            (State::Name, b' ' | b'\t') if self.name_length > 0 => self.state = State::Description,
            (State::Qualities, b' ')
            | (State::Between | State::Name | State::Residues, b' ' | b'\t') => {}
            (State::Name, _) => {
                let length = bytes
                    .iter()
                    .position(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r'))
                    .unwrap_or(bytes.len());
                self.name_length += length;
                if self.name_length > LONGEST_NAME {
                    return Err(format!(
                        "line {}: a record's name passes the limit of {LONGEST_NAME} bytes",
                        self.line
                    ));
                }
                if !self.keep_records {
                    block.labels.extend_from_slice(&bytes[..length]);
                }
                return Ok(length);
            }
            (State::Qualities, _) => {
                let length = memchr3(b'\n', b'\r', b' ', bytes).unwrap_or(bytes.len());
                self.qualities += length;
                return Ok(length);
            }
            (State::Between, first) if first == header => self.begin_record(block),
            (State::Residues, b'>') if self.at_line_start && !self.fastq => {
                self.end_record(block)?;
                self.begin_record(block);
            }
            (State::Residues, b'+') if self.at_line_start && self.fastq => self.state = State::Plus,
            (_, b';') if self.at_line_start && !self.fastq => self.state = State::Description,
            (State::Residues, first) if is_residue(first) => {
                return Ok(self.read_residues(bytes, block));
            }
            (State::Residues, b'@') if self.at_line_start && self.fastq => {
                return Err(self.malformed(self.header_line, "the record has no '+' line"));
            }
            (State::Residues, other) => {
                return Err(self.malformed(
                    self.line,
                    format_args!("'{}' is not a residue", other.escape_ascii()),
                ));
            }
            (State::Between, _) => {
                return Err(self.malformed(
                    self.line,
                    format_args!("a header must start with '{}'", header as char),
                ));
            }
        }
        Ok(1)
    }

    fn read_residues(&mut self, bytes: &[u8], block: &mut Block) -> usize {
        const MOST_AT_ONCE: usize = 16 << 10;
        self.residue_lines += usize::from(self.at_line_start);
        let (read, residues) = if bytes[0].is_ascii_alphabetic() {
            self.letters.resize(MOST_AT_ONCE + UNWRAP_SLACK, 0);
            let done = unwrap_letters(
                &bytes[..bytes.len().min(MOST_AT_ONCE)],
                &mut self.letters,
                !self.fastq,
            );
            (done.read, &self.letters[..done.written])
        } else {
            let gaps = bytes.iter().take_while(|&&byte| is_residue(byte)).count();
            (gaps, &bytes[..gaps])
        };
        block.text.extend_from_slice(residues);
        self.residues += residues.len();
        self.line += read - residues.len();
        read
    }

    #[inline]
    fn end_line(&mut self, block: &mut Block) -> Result<(), String> {
        match self.state {
            State::Name | State::Description => {
                self.state = if self.in_record { State::Residues } else { State::Between }
            }
            State::Plus => self.state = State::Qualities,
            // Qualities are wrapped only where the residues are.
            State::Qualities
                if self.qualities >= self.residues
                    || (self.residue_lines == 1 && self.qualities > 0) =>
            {
                self.end_record(block)?;
            }
            State::Between | State::Residues | State::Qualities => {}
        }
        self.line += 1;
        Ok(())
    }

    fn begin_record(&mut self, block: &mut Block) {
        let line = block.position + block.text.len();
        block.records.push(Record { line, residues: line..usize::MAX, label: block.labels.len() });
        (self.state, self.in_record, self.header_line) = (State::Name, true, self.line);
        (self.name_length, self.residues, self.residue_lines, self.qualities) = (0, 0, 0, 0);
    }

    fn end_record(&mut self, block: &mut Block) -> Result<(), String> {
        if self.fastq && self.qualities != self.residues {
            let cause = format_args!("{} qualities for {} residues", self.qualities, self.residues);
            return Err(self.malformed(self.line, cause));
        }
        if let Some((before, after)) = self.wrap {
            let (before, after) = (before.min(self.residues), after.min(self.residues));
            let start = block.text.len() - self.residues;
            block.hold(before + after)?;
            let last = block.text[block.text.len() - before..].to_vec();
            block.text.extend_from_within(start..start + after);
            block.text.splice(start..start, last);
            let record = block.records.last_mut().expect("a record is open");
            record.residues = record.line + before..record.line + before + self.residues;
        }
        block.text.push(b'\n');
        (self.state, self.in_record) = (State::Between, false);
        Ok(())
    }

    pub(crate) fn finish(&mut self, block: &mut Block) -> Result<(), String> {
        if !self.in_record {
            return Ok(());
        }
        if self.fastq && !matches!(self.state, State::Plus | State::Qualities) {
            return Err(self.malformed(self.header_line, "the record is cut short"));
        }
        if self.keep_records && !self.at_line_start {
            block.labels.push(b'\n');
        }
        self.end_record(block)
    }
}
