//! Opening an input, and finding out what it is: its compression, its encoding, its format, then its
//! alphabet. Each guess looks at the start of what the step before it gives, and consumes nothing.

use std::fs::File;
use std::io::BufRead;
use std::sync::Arc;

use super::sniff;
use crate::error::{Error, ErrorKind};
use crate::info::InputInfo;
use crate::options::{Format, ReadOptions};
use crate::source::byte_stream::{ByteStream, CHUNK, FOREVER};
use crate::source::container;
use crate::source::decompress::Compression;
use crate::source::encoding::Encoding;
use crate::source::input::{Bytes, Input, Origin};
use crate::source::mixed::has_utf16_text;
use crate::source::transcode::Transcoder;
use crate::warning::WarningKind;

/// A file compressed more often than this is likely made to exhaust its reader.
const MOST_LAYERS: usize = 4;

pub(crate) struct Opened {
    pub info: InputInfo,
    /// UTF-8 from just past the byte-order mark, unless the options ask for bytes.
    pub stream: ByteStream,
    /// The file, if it holds the stream's bytes as they are.
    pub file: Option<Arc<File>>,
}

pub(crate) fn open(input: Input, options: &ReadOptions) -> Result<Opened, Error> {
    // A member's format is guessed from its own name.
    let own_name = if let Origin::Member(name, _) = &input.origin { name } else { &input.path };
    let mut info = InputInfo::new(own_name.clone());
    let identified = identify(input.origin, options, &mut info);
    info.path = input.path;
    match identified {
        Ok((stream, file)) => Ok(Opened { info, stream, file }),
        Err(kind) => Err(Error::new(info.path, kind)),
    }
}

fn identify(
    origin: Origin,
    options: &ReadOptions,
    info: &mut InputInfo,
) -> Result<Bytes, ErrorKind> {
    if let Origin::Part(_, format, alphabet) = origin {
        (info.format, info.alphabet) = (format, alphabet);
        return origin.open(options, info);
    }
    let (mut stream, mut file) = origin.open(options, info)?;
    if options.bytes {
        find_lines(&mut stream, &mut file, options, info);
        return Ok((stream, file));
    }
    for layer in 0.. {
        let Some(compression) = Compression::detect(&mut stream) else { break };
        if layer == MOST_LAYERS {
            let reason = format!("passes the limit of {MOST_LAYERS} layers of compression");
            return Err(ErrorKind::Limit(reason));
        }
        info.compression.get_or_insert(compression.name());
        let warnings = info.late_warnings.clone();
        (stream, file) = (compression.undo(stream, options.thread_count(), warnings)?, None);
    }
    info.warnings
        .extend(container::detect(&info.path, &mut stream).map(WarningKind::UnreadContainer));
    if options.archives && info.archive().is_some() {
        return Ok((stream, file));
    }
    let named = options.encoding.or(options.swaps_nul_and_newline.then(Encoding::utf8));
    (info.encoding, info.bom_length) = Encoding::detect(&mut stream, named);
    stream.consume(info.bom_length);
    if !info.encoding.is_utf8() {
        let mut transcoder = Transcoder::new(stream, info.encoding, options.keeps_widths);
        if info.encoding.is_utf16() {
            let warnings = info.late_warnings.clone();
            transcoder.watch_for_utf8(move || warnings.push(WarningKind::PartlyUtf16));
        }
        (stream, file) = (ByteStream::decoded(transcoder), None);
    }
    find_lines(&mut stream, &mut file, options, info);
    if info.looks_binary && info.encoding.is_utf8() && has_utf16_text(stream.available()) {
        info.warnings.push(WarningKind::PartlyUtf16);
    }
    let resembled;
    (info.format, resembled) = options
        .format
        .map_or_else(|| sniff::format(&info.path, &mut stream), |format| (format, None));
    info.warnings.extend(resembled.map(WarningKind::NearlySequences));
    let is_text_file = info.format == Format::Text && info.size.is_some() && !info.looks_binary;
    if is_text_file && has_bare_returns(stream.available()) {
        info.warnings.push(WarningKind::BareReturns);
    }
    info.alphabet = match info.format {
        Format::Text => options.text_alphabet,
        format => {
            options.alphabet.unwrap_or_else(|| sniff::alphabet(&info.path, format, &mut stream))
        }
    };
    Ok((stream, file))
}

/// Makes lines of records that end with a NUL, if asked to. Otherwise a NUL shows a binary input.
fn find_lines(
    stream: &mut ByteStream,
    file: &mut Option<Arc<File>>,
    options: &ReadOptions,
    info: &mut InputInfo,
) {
    if options.swaps_nul_and_newline {
        stream.swap_nul_and_newline();
        *file = None;
    } else {
        info.looks_binary = starts_binary(stream);
    }
}

fn starts_binary(stream: &mut ByteStream) -> bool {
    let start = stream.look_ahead(FOREVER, |start| !start.is_empty());
    memchr::memchr(0, &start[..start.len().min(CHUNK)]).is_some()
}

fn has_bare_returns(start: &[u8]) -> bool {
    memchr::memchr(b'\n', start).is_none() && start.trim_ascii_end().contains(&b'\r')
}
