//! Whether an input holds sequences, and of what.
//!
//! Only its name and its first 64 KiB count, so that a file and a pipe get the same verdict.

use std::path::Path;

use furet::Alphabet;

use super::block::Block;
use super::near_miss::{Letters, Verdict, judge};
use super::sequence::is_residue;
use super::{ParseOptions, parser};
use crate::options::Format;
use crate::source::byte_stream::{ByteStream, FOREVER, SNIFF_PATIENCE};

const SAMPLE: usize = 64 << 10;

/// A file's last extension that is not one of compression, in lower case.
fn extension(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    let is_compression =
        |extension: &&str| ["gz", "bgz", "bgzf", "zst", "zstd", "xz", "bz2"].contains(extension);
    name.split_once('.')?
        .1
        .rsplit('.')
        .find(|extension| !is_compression(extension))
        .map(str::to_owned)
}

pub(super) fn format_of_name(path: &Path) -> Option<Format> {
    match extension(path)?.as_str() {
        "fa" | "fasta" | "fna" | "faa" | "ffn" | "frn" | "fas" | "mfa" => Some(Format::Fasta),
        "fq" | "fastq" => Some(Format::Fastq),
        _ => None,
    }
}

/// Whether a sample, whose last line may be cut, is sequences. `None` if more must be seen.
fn reads_as(format: Format, sample: &[u8]) -> Option<bool> {
    let mut lines =
        sample.split(|&byte| byte == b'\n' || byte == b'\r').map(<[u8]>::trim_ascii_end);
    if lines.next()?.get(1).is_some_and(u8::is_ascii_whitespace) {
        return Some(false);
    }
    let mut has_residues = false;
    for line in lines.filter(|line| !line.is_empty()) {
        match (format, line[0]) {
            (Format::Fasta, b'>') => {}
            (Format::Fastq, b'+') => return Some(has_residues),
            _ if line.iter().all(|&byte| is_residue(byte)) => has_residues = true,
            _ => return Some(false),
        }
    }
    // A first read may be longer than the sample.
    (has_residues && (format == Format::Fasta || sample.len() > SAMPLE / 2)).then_some(true)
}

fn sample(bytes: &[u8]) -> &[u8] {
    bytes[..bytes.len().min(SAMPLE)].trim_ascii_start()
}

/// The format, and the one that a text resembles, if any.
pub(super) fn format(path: &Path, stream: &mut ByteStream) -> (Format, Option<Format>) {
    let start = stream
        .look_ahead(SNIFF_PATIENCE, |bytes| bytes.len() >= SAMPLE || !sample(bytes).is_empty());
    let by_content = match sample(start).first() {
        Some(b'>') => Some(Format::Fasta),
        Some(b'@') => Some(Format::Fastq),
        _ => None,
    };
    if let Some(by_name) = format_of_name(path) {
        return (by_content.unwrap_or(by_name), None);
    }
    if let Some(format) = by_content.filter(|&format| is_tidy(format, stream)) {
        return (format, None);
    }
    // A text is not kept waiting unless it starts as sequences could.
    let is_worth_a_wait = matches!(sample(stream.available()).first(), Some(b'>' | b'@' | b';'));
    let is_judged = |bytes: &[u8]| {
        !is_worth_a_wait || bytes.len() >= SAMPLE || judge(sample(bytes)) == Verdict::Text
    };
    match judge(sample(stream.look_ahead(SNIFF_PATIENCE, is_judged))) {
        Verdict::Sequences(format) => (format, None),
        Verdict::NearMiss(format) => (Format::Text, Some(format)),
        Verdict::Text | Verdict::Undecided => (Format::Text, None),
    }
}

fn is_tidy(format: Format, stream: &mut ByteStream) -> bool {
    let is_full = |bytes: &[u8]| bytes.len() >= SAMPLE;
    // A slow pipe that has sent only a header says nothing yet.
    stream.look_ahead(FOREVER, |bytes| is_full(bytes) || reads_as(format, sample(bytes)).is_some());
    let bytes = stream.look_ahead(SNIFF_PATIENCE, |bytes| {
        is_full(bytes) || reads_as(format, sample(bytes)) == Some(false)
    });
    reads_as(format, sample(bytes)) == Some(true)
}

pub(super) fn alphabet(path: &Path, format: Format, stream: &mut ByteStream) -> Alphabet {
    if extension(path).is_some_and(|extension| extension == "faa") {
        return Alphabet::Protein;
    }
    let residues = |bytes: &[u8]| {
        let mut block = Block::default();
        // The search itself will report what is malformed.
        let _ = parser(format, ParseOptions::default())
            .parse(&bytes[..bytes.len().min(SAMPLE)], &mut block);
        let mut letters = Letters::default();
        letters.add(&block.text);
        letters
    };
    stream.look_ahead(FOREVER, |bytes| bytes.len() >= SAMPLE || residues(bytes).total() > 0);
    let letters = residues(stream.look_ahead(SNIFF_PATIENCE, |bytes| bytes.len() >= SAMPLE));
    if letters.are_nucleotides() { Alphabet::Dna } else { Alphabet::Protein }
}
