//! Lists of patterns: one on each line, named ones in FASTA or FASTQ, or a column of a table.
//!
//! A list is decompressed and decoded as any input is, except that a named encoding applies only if
//! the list is not UTF-8, so that one list serves texts in any encoding.

use std::io::Cursor;

use furet::unstable::io::LONGEST_PATTERN;
use furet::{Alphabet, Builder, MAGIC, PatternList};

use super::block::Block;
use super::contents::read_while;
use super::open::{Opened, open};
use super::sniff::format_of_name;
use super::table::{self, Column};
use crate::error::{Error, ErrorKind};
use crate::info::InputInfo;
use crate::options::{Format, ReadOptions};
use crate::source::byte_stream::ByteStream;
use crate::source::input::Input;
use crate::source::transcode::Transcoder;
use crate::warning::{Warning, WarningKind};

/// Reads lists of patterns.
///
/// A list has one pattern on each line, ended by LF, CRLF or CR; empty lines are skipped. One in
/// FASTA or FASTQ gives named patterns, and so can a table. It may be compressed or in any encoding,
/// unless its patterns are bytes that are not written in hexadecimal.
///
/// ```
/// use furet_io::{Column, Input, ListReader};
///
/// let table = Input::reader("sites.csv", &b"Enzyme;Site\nEcoRI;GAATTC\nBamHI;GGATCC\n"[..]);
/// let (builder, mut patterns) = (furet::Builder::default(), furet::PatternList::new());
/// let mut reader = ListReader::new(&builder);
/// reader.pattern_column(Column::Name("site".into())).name_column(Column::Number(1));
/// assert!(reader.read(table, &mut patterns)?.is_empty());
/// assert_eq!(*patterns.finish().label(1), *b"BamHI");
/// # Ok::<(), furet_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ListReader {
    builder: Builder,
    options: ReadOptions,
    format: Option<Format>,
    pattern_column: Option<Column>,
    name_column: Option<Column>,
}

type Push<'a> = &'a mut dyn FnMut(&[u8], &[u8]) -> Result<(), ErrorKind>;

impl ListReader {
    /// A reader of patterns that are meant for `builder`.
    pub fn new(builder: &Builder) -> ListReader {
        let (options, format, pattern_column, name_column) = Default::default();
        ListReader { builder: builder.clone(), options, format, pattern_column, name_column }
    }

    /// Takes the encoding and the threads of `options`.
    pub fn read_options(&mut self, options: &ReadOptions) -> &mut Self {
        self.options = options.clone();
        self
    }

    /// The format of the lists, [`Format::Text`] for lines. It is guessed by default.
    pub fn format(&mut self, format: impl Into<Option<Format>>) -> &mut Self {
        self.format = format.into();
        self
    }

    /// Reads lists as tables, with their patterns in this column. Cells are separated by tabs, commas
    /// or semicolons, may be quoted, and are trimmed. Empty patterns are skipped.
    pub fn pattern_column(&mut self, column: impl Into<Option<Column>>) -> &mut Self {
        self.pattern_column = column.into();
        self
    }

    /// The column of a table that names its patterns. Several may share a name.
    pub fn name_column(&mut self, column: impl Into<Option<Column>>) -> &mut Self {
        self.name_column = column.into();
        self
    }

    /// Adds the patterns of `list` to `patterns`, and warns of what may make them miss. A
    /// [`WarningKind::ListIsSequences`] is meant for [`ReadOptions::warn_before_text`].
    ///
    /// # Errors
    /// If it cannot be read, is no list, lacks a column or passes a limit.
    pub fn read(&self, list: Input, patterns: &mut PatternList) -> Result<Vec<Warning>, Error> {
        let mut guessing = ReadOptions::new();
        guessing.format(self.pattern_column.as_ref().map(|_| Format::Text).or(self.format));
        // The alphabet has no bearing on a list; naming one spares the guess.
        guessing
            .bytes(self.reads_bytes())
            .threads(self.options.threads)
            .alphabet(Alphabet::Protein);
        let Opened { info, stream, .. } = open(list, &guessing)?;
        let mut push = |name: &[u8], text: &[u8]| match text {
            [] => Ok(()),
            _ => {
                patterns.push_named(name, text).map_err(|error| ErrorKind::Limit(error.to_string()))
            }
        };
        let warnings = self.parse(stream, &info, &mut push).map_err(|kind| info.error(kind))?;
        let warnings = warnings.into_iter().filter(|_| !self.builder.get_hex());
        Ok(warnings.chain(info.late_warnings.take()).map(|kind| info.warning(kind)).collect())
    }

    /// Hexadecimal digits are text, however they were saved.
    fn reads_bytes(&self) -> bool {
        self.builder.get_alphabet() == Alphabet::Bytes && !self.builder.get_hex()
    }

    fn parse(
        &self,
        stream: ByteStream,
        info: &InputInfo,
        push: Push,
    ) -> Result<Vec<WarningKind>, ErrorKind> {
        let format = self.format.filter(|_| self.reads_bytes()).unwrap_or(info.format);
        // The parser of FASTA takes only residues.
        let holds_expressions = self.builder.get_regex() && format == Format::Fasta;
        let mut block = read_whole(stream, if holds_expressions { Format::Text } else { format })?;
        let mut warnings = Vec::new();
        for warning in &info.warnings {
            match warning {
                WarningKind::UnreadContainer(name) => return Err(ErrorKind::ListIsContainer(name)),
                WarningKind::NearlySequences(format) => {
                    warnings.push(WarningKind::ListNearlySequences(*format))
                }
                WarningKind::PartlyUtf16 => warnings.push(warning.clone()),
                _ => {}
            }
        }
        if block.text.starts_with(&MAGIC) {
            return Err(ErrorKind::ListIsSaved);
        }
        let is_guessed = self.format.is_none() && self.pattern_column.is_none();
        if format != Format::Text && is_guessed && format_of_name(&info.path).is_none() {
            warnings.push(WarningKind::ListIsSequences(format));
        }
        if format != Format::Text && !holds_expressions {
            for (record, line) in block.text.split_inclusive(|&byte| byte == b'\n').enumerate() {
                push(block.label(record), &line[..line.len() - 1])?;
            }
            return Ok(warnings);
        }
        if !self.reads_bytes() {
            block = self.decode(block, &mut warnings)?;
        }
        let text = &block.text[..];
        if let Some(patterns) = &self.pattern_column {
            table::read(text, patterns, self.name_column.as_ref(), push)?;
        } else if holds_expressions {
            read_expressions(text, push)?;
        } else if is_guessed && self.builder.get_regex() && are_named_motifs(text) {
            read_expressions(text, push)?;
            warnings = vec![WarningKind::ListIsSequences(Format::Fasta)];
        } else {
            warnings.extend(self.read_lines(text, push)?);
            if is_guessed && !self.builder.get_whole_lines() && table::looks_like_table(text) {
                warnings.push(WarningKind::ListLooksLikeTable);
            }
        }
        Ok(warnings)
    }

    /// Applies the named encoding to a list that is not UTF-8.
    fn decode(&self, block: Block, warnings: &mut Vec<WarningKind>) -> Result<Block, ErrorKind> {
        let is_utf8 = simdutf8::basic::from_utf8(&block.text).is_ok();
        match self.options.encoding.filter(|encoding| !encoding.is_utf8()) {
            // ISO-2022-JP is ASCII, and so valid UTF-8, but for the meaning of its escapes.
            Some(encoding)
                if !is_utf8 || (encoding.has_escapes() && block.text.contains(&0x1B)) =>
            {
                let stream = ByteStream::direct(Cursor::new(block.text.into_vec()), 0, None);
                read_whole(
                    ByteStream::decoded(Transcoder::new(stream, encoding, false)),
                    Format::Text,
                )
            }
            _ => {
                warnings.extend((!is_utf8).then_some(WarningKind::ListNotUtf8));
                Ok(block)
            }
        }
    }

    /// Warns of the first line that is padded.
    fn read_lines(&self, text: &[u8], push: Push) -> Result<Option<WarningKind>, ErrorKind> {
        let (reads_bytes, mut warning) = (self.reads_bytes(), None);
        for line in lines(text) {
            // Lists joined by `cat` keep their byte-order marks.
            let line =
                line.strip_prefix("\u{FEFF}".as_bytes()).filter(|_| !reads_bytes).unwrap_or(line);
            push(b"", line)?;
            let may_be_padded =
                [line.first(), line.last()].iter().flatten().any(|end| !end.is_ascii_graphic());
            if may_be_padded && warning.is_none() {
                warning = padding(line, self.builder.get_whole_lines());
            }
        }
        Ok(warning)
    }
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let ends = memchr::memchr2_iter(b'\n', b'\r', text).chain([text.len()]);
    ends.scan(0, |start, end| Some(&text[std::mem::replace(start, end + 1)..end]))
}

/// A pattern that must fill its line may well be an indented one.
fn padding(line: &[u8], may_be_indented: bool) -> Option<WarningKind> {
    const SHOWN: usize = 40;
    let is_space = |symbol: char| symbol.is_whitespace() || symbol == '\u{200B}';
    let end = String::from_utf8_lossy(&line[line.len().saturating_sub(SHOWN)..]);
    if end.ends_with(is_space) {
        return Some(WarningKind::ListPadded(end.into_owned()));
    }
    let start = String::from_utf8_lossy(&line[..line.len().min(SHOWN)]);
    (start.starts_with(is_space) && !may_be_indented)
        .then(|| WarningKind::ListIndented(start.into_owned()))
}

/// Whether names after `>` alternate with expressions whose letters are capitals.
fn are_named_motifs(text: &[u8]) -> bool {
    let lines: Vec<&[u8]> = lines(text).filter(|line| !line.is_empty()).take(200).collect();
    let is_motif = |line: &[u8]| {
        let count = |is_kind: fn(&u8) -> bool| line.iter().filter(|byte| is_kind(byte)).count();
        line[0] != b'>' && count(u8::is_ascii_uppercase) > 2 * count(u8::is_ascii_lowercase)
    };
    let is_pair = |pair: &[&[u8]]| matches!(pair, [[b'>', ..], motif] if is_motif(motif));
    !lines.is_empty() && lines.chunks(2).all(is_pair)
}

/// FASTA whose records are regular expressions, which may be wrapped.
fn read_expressions(text: &[u8], push: Push) -> Result<(), ErrorKind> {
    let (mut name, mut expression) = (None, Vec::new());
    for line in lines(text).map(<[u8]>::trim_ascii) {
        match line {
            [] | [b';', ..] => {}
            [b'>', header @ ..] => {
                push(name.unwrap_or_default(), &std::mem::take(&mut expression))?;
                name = header.trim_ascii_start().split(u8::is_ascii_whitespace).next();
            }
            _ if name.is_some() => expression.extend_from_slice(line),
            _ => {
                let above = &text[..line.as_ptr().addr() - text.as_ptr().addr()];
                let line = memchr::memchr_iter(b'\n', above).count() + 1;
                let reason = "a header must start with '>'".to_owned();
                return Err(ErrorKind::Malformed { format: Format::Fasta, line, reason });
            }
        }
    }
    push(name.unwrap_or_default(), &expression)
}

/// Refuses a line as soon as it is too long for a pattern, since the input may never end.
fn read_whole(stream: ByteStream, format: Format) -> Result<Block, ErrorKind> {
    let (mut seen, mut line_start) = (0, 0);
    read_while(stream, format, |block| {
        let last_end = memchr::memrchr2(b'\n', b'\r', &block.text[seen..]);
        line_start = last_end.map_or(line_start, |at| seen + at + 1);
        seen = block.text.len();
        if seen - line_start > LONGEST_PATTERN {
            let reason = format!("a pattern passes the limit of {LONGEST_PATTERN} bytes");
            return Err(ErrorKind::Limit(reason));
        }
        Ok(true)
    })
}
