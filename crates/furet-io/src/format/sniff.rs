//! Whether an input holds sequences, and of what.
//!
//! Only its name and its first 64 KiB count, so that a file and a pipe get the same verdict.

use std::path::Path;

use furet::Alphabet;

use super::block::Block;
use super::sequence::is_residue;
use super::{ParseOptions, parser};
use crate::options::Format;
use crate::source::byte_stream::{ByteStream, FOREVER, SNIFF_PATIENCE};

const SAMPLE: usize = 64 << 10;

fn format_of_name(path: &Path) -> Option<Format> {
    let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    let is_compression =
        |extension: &&str| ["gz", "bgz", "bgzf", "zst", "zstd", "xz", "bz2"].contains(extension);
    match name.split_once('.')?.1.rsplit('.').find(|extension| !is_compression(extension))? {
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

pub(crate) fn format(path: &Path, stream: &mut ByteStream) -> Format {
    let start = stream
        .look_ahead(SNIFF_PATIENCE, |bytes| bytes.len() >= SAMPLE || !sample(bytes).is_empty());
    let by_content = match sample(start).first() {
        Some(b'>') => Some(Format::Fasta),
        Some(b'@') => Some(Format::Fastq),
        _ => None,
    };
    if let Some(by_name) = format_of_name(path) {
        return by_content.unwrap_or(by_name);
    }
    let Some(format) = by_content else { return Format::Text };
    let is_full = |bytes: &[u8]| bytes.len() >= SAMPLE;
    // A slow pipe that has sent only a header says nothing yet.
    stream.look_ahead(FOREVER, |bytes| is_full(bytes) || reads_as(format, sample(bytes)).is_some());
    let bytes = stream.look_ahead(SNIFF_PATIENCE, |bytes| {
        is_full(bytes) || reads_as(format, sample(bytes)) == Some(false)
    });
    if reads_as(format, sample(bytes)) == Some(true) { format } else { Format::Text }
}

pub(crate) fn alphabet(format: Format, stream: &mut ByteStream) -> Alphabet {
    let residues = |bytes: &[u8]| {
        let mut block = Block::default();
        // The search itself will report what is malformed.
        let _ = parser(format, ParseOptions::default())
            .parse(&bytes[..bytes.len().min(SAMPLE)], &mut block);
        let mut letters = block.text.into_vec();
        letters.retain(u8::is_ascii_alphabetic);
        letters
    };
    stream.look_ahead(FOREVER, |bytes| bytes.len() >= SAMPLE || !residues(bytes).is_empty());
    let mut counts = [0; 32];
    for letter in residues(stream.look_ahead(SNIFF_PATIENCE, |bytes| bytes.len() >= SAMPLE)) {
        counts[usize::from(letter & 31)] += 1;
    }
    let count = |letters: &[u8]| {
        letters.iter().map(|letter| counts[usize::from(letter & 31)]).sum::<usize>()
    };
    let total: usize = counts.iter().sum();
    let is_nucleic = 10 * count(b"ACGTUN") >= 9 * total || count(b"ACGTURYSWKMBDHVN") == total;
    if is_nucleic { Alphabet::Dna } else { Alphabet::Protein }
}
