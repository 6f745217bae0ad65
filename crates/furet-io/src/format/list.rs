//! Inputs that are read whole: lists of patterns, and the two sides of a comparison.

use std::io::{BufRead, Cursor};

use furet::internal::{LONGEST_PATTERN, MAGIC, PatternList};

use crate::error::{Error, describe};
use crate::format::block::Block;
use crate::format::sequence::Parser;
use crate::source::byte_stream::ByteStream;
use crate::source::input::{Format, Input, Opened, Profile, ReadOptions};
use crate::source::transcode::Transcoder;

/// All the text of an input as one block: decoded, and for sequences one record a line.
///
/// # Errors
/// If it cannot be read, or does not fit in memory.
pub fn read_whole(input: Input, options: &ReadOptions) -> Result<(Profile, Block), Error> {
    read_lines_up_to(input, options, usize::MAX)
}

fn read_lines_up_to(
    input: Input,
    options: &ReadOptions,
    longest: usize,
) -> Result<(Profile, Block), Error> {
    let Opened { profile, feed, .. } = input.open(options)?;
    let parser = (profile.format != Format::Text).then(|| Parser::new(profile.format, false, None));
    let block = drain(feed, parser, longest).map_err(|cause| profile.error(cause))?;
    Ok((profile, block))
}

fn drain(
    mut feed: ByteStream,
    mut parser: Option<Parser>,
    longest: usize,
) -> Result<Block, String> {
    let mut block = Block::default();
    let mut line_start = 0;
    loop {
        let bytes = feed.fill_buf().map_err(|error| describe(&error))?;
        let (length, before) = (bytes.len(), block.text.len());
        block.hold(length).map_err(|_| {
            format!("it must be held whole, and over {} MiB do not fit", before >> 20)
        })?;
        match &mut parser {
            Some(parser) if length == 0 => parser.finish(&mut block)?,
            Some(parser) => parser.parse(bytes, &mut block)?,
            None => block.text.extend_from_slice(bytes),
        }
        if length == 0 {
            return Ok(Block { own: 0..block.text.len(), ..block });
        }
        feed.consume(length);
        line_start = memchr::memrchr2(b'\n', b'\r', &block.text[before..])
            .map_or(line_start, |at| before + at + 1);
        if block.text.len() - line_start > longest {
            return Err(format!("a pattern passes the limit of {longest} bytes"));
        }
    }
}

/// Adds the patterns of a list to `patterns`: its lines, or its named sequences. `options.encoding`
/// applies only if the list is not UTF-8. Gives warnings of what may make them miss.
///
/// # Errors
/// If it cannot be read, or passes a limit.
pub fn read_list(
    input: Input,
    options: &ReadOptions,
    patterns: &mut PatternList,
) -> Result<Vec<String>, Error> {
    let guessing = ReadOptions {
        raw: options.raw,
        threads: options.threads,
        alphabet: Some(furet::Alphabet::Protein),
        ..ReadOptions::default()
    };
    let (profile, mut block) = read_lines_up_to(input, &guessing, LONGEST_PATTERN)?;
    let refuse = |error: furet::Error| profile.error(error.to_string());
    if let Some(container) = profile.unread_container {
        return Err(profile.error(format!(
            "is a {container} file, not a list; save it as text, one pattern a line"
        )));
    }
    if block.text.starts_with(&MAGIC) {
        return Err(profile.error(
            "is a file that furet saved, not a list; a dictionary goes with --dict".to_owned(),
        ));
    }
    if profile.format != Format::Text {
        for (rank, residues) in block.text.split_inclusive(|&byte| byte == b'\n').enumerate() {
            if residues.len() > 1 {
                patterns
                    .push_named(block.label(rank), &residues[..residues.len() - 1])
                    .map_err(refuse)?;
            }
        }
        return Ok(Vec::new());
    }
    let mut is_understood = options.raw || simdutf8::basic::from_utf8(&block.text).is_ok();
    if let Some(encoding) =
        options.encoding.filter(|encoding| !is_understood && !encoding.is_utf8())
    {
        let decoded = ByteStream::decoded(Transcoder::new(
            ByteStream::direct(Cursor::new(block.text), None),
            encoding,
            false,
        ));
        (block, is_understood) =
            (drain(decoded, None, LONGEST_PATTERN).map_err(|cause| profile.error(cause))?, true);
    }
    let (mut start, mut padded) = (0, None);
    for end in memchr::memchr2_iter(b'\n', b'\r', &block.text).chain([block.text.len()]) {
        let line = &block.text[start..end];
        // Lists joined by `cat` keep their marks.
        let line =
            line.strip_prefix("\u{FEFF}".as_bytes()).filter(|_| !options.raw).unwrap_or(line);
        if !line.is_empty() {
            patterns.push(line).map_err(refuse)?;
            padded = padded.or(matches!(line, [.., b' ' | b'\t']).then_some(line));
        }
        start = end + 1;
    }
    let undecoded = (!is_understood).then(|| {
        "not valid UTF-8, so its patterns are taken as bytes; name its encoding with --encoding"
            .to_owned()
    });
    let padded = padded.map(|line| {
        let end = String::from_utf8_lossy(&line[line.len().saturating_sub(40)..]);
        format!("white space at the end of a line is part of its pattern, as in {end:?}")
    });
    Ok(undecoded.into_iter().chain(padded).collect())
}
