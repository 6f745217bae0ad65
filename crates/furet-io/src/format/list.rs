//! Lists of patterns: one on each line, or named ones in FASTA or FASTQ.
//!
//! A list is opened as any input is, except that a named encoding applies only if the list is not
//! UTF-8, so that one list serves texts in any encoding.

use std::io::Cursor;

use furet::unstable::io::LONGEST_PATTERN;
use furet::{Alphabet, Builder, MAGIC, PatternList};

use super::block::Block;
use super::contents::read_while;
use super::open::{Opened, open};
use crate::error::{Error, ErrorKind};
use crate::info::InputInfo;
use crate::options::{Format, ReadOptions};
use crate::source::byte_stream::ByteStream;
use crate::source::input::Input;
use crate::source::transcode::Transcoder;
use crate::warning::{Warning, WarningKind};

/// Adds the patterns of a list to `patterns`, and warns of what may make them miss.
///
/// A list has one pattern on each line, ended by LF, CRLF or CR; empty lines are skipped. One in
/// FASTA or FASTQ gives named patterns. It may be compressed or in any encoding, unless `builder`,
/// which the patterns are meant for, searches bytes that are not written in hexadecimal. Of
/// `options`, only the encoding and the threads count.
///
/// # Errors
/// If it cannot be read, is no list, or passes a limit.
pub fn read_list(
    input: Input,
    builder: &Builder,
    options: &ReadOptions,
    patterns: &mut PatternList,
) -> Result<Vec<Warning>, Error> {
    // Hexadecimal digits are text, however they were saved.
    let bytes = builder.get_alphabet() == Alphabet::Bytes && !builder.get_hex();
    let mut guessing = ReadOptions::new();
    // The alphabet has no bearing on a list; naming one spares the guess.
    guessing.bytes(bytes).threads(options.threads).alphabet(Alphabet::Protein);
    let Opened { info, stream, .. } = open(input, &guessing)?;
    let options = ReadOptions { bytes, ..options.clone() };
    let warnings = read(stream, &info, &options, patterns).map_err(|kind| info.error(kind))?;
    let warnings = warnings.into_iter().filter(|_| !builder.get_hex());
    Ok(warnings.chain(info.late_warnings.take()).map(|kind| info.warning(kind)).collect())
}

fn read(
    stream: ByteStream,
    info: &InputInfo,
    options: &ReadOptions,
    patterns: &mut PatternList,
) -> Result<Vec<WarningKind>, ErrorKind> {
    let mut block = read_whole(stream, info.format)?;
    if let Some(container) = info.container() {
        return Err(ErrorKind::ListIsContainer(container));
    }
    if block.text.starts_with(&MAGIC) {
        return Err(ErrorKind::ListIsSaved);
    }
    let mut push = |name: &[u8], text: &[u8]| match text {
        [] => Ok(()),
        _ => patterns.push_named(name, text).map_err(|error| ErrorKind::Limit(error.to_string())),
    };
    let mut warnings = Vec::new();
    if info.is_sequences() {
        for (record, line) in block.text.split_inclusive(|&byte| byte == b'\n').enumerate() {
            push(block.label(record), &line[..line.len() - 1])?;
        }
        return Ok(warnings);
    }
    if !options.bytes && simdutf8::basic::from_utf8(&block.text).is_err() {
        match options.encoding.filter(|encoding| !encoding.is_utf8()) {
            Some(encoding) => {
                let stream = ByteStream::direct(Cursor::new(block.text.into_vec()), 0, None);
                let decoded = ByteStream::decoded(Transcoder::new(stream, encoding, false));
                block = read_whole(decoded, Format::Text)?;
            }
            None => warnings.push(WarningKind::ListNotUtf8),
        }
    }
    let (text, mut start, mut padded) = (&block.text[..], 0, None);
    for end in memchr::memchr2_iter(b'\n', b'\r', text).chain([text.len()]) {
        let line = &text[start..end];
        // Lists joined by `cat` keep their byte-order marks.
        let line =
            line.strip_prefix("\u{FEFF}".as_bytes()).filter(|_| !options.bytes).unwrap_or(line);
        push(b"", line)?;
        padded = padded.or(matches!(line, [.., b' ' | b'\t']).then_some(line));
        start = end + 1;
    }
    warnings.extend(padded.map(|line| {
        let end = String::from_utf8_lossy(&line[line.len().saturating_sub(40)..]);
        WarningKind::ListPadded(end.into_owned())
    }));
    Ok(warnings)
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
