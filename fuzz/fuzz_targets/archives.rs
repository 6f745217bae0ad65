//! Any bytes as an archive or a compressed stream. Nothing may panic, and the number of threads may
//! not change the rows.
#![no_main]

use std::io::Cursor;

use furet::Searcher;
use furet_io::{FileSearch, Flow, Input, ReadOptions};

/// A few bytes may unpack to any number of rows.
const MOST_ROWS: usize = 1000;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, rest @ ..] = data else { return };
    let starts: [&[u8]; 8] = [
        b"",
        b"",
        b"PK\x03\x04",
        b"\x1F\x8B\x08",
        b"x\x9C",
        b"]\0\0\x01\0",
        b"\xFD7zXZ\0",
        b"\x28\xB5\x2F\xFD",
    ];
    let mut bytes = [starts[usize::from(choice & 7)], rest].concat();
    if choice & 8 != 0 {
        bytes.chunks_exact_mut(512).for_each(seal_tar_header);
    }
    let [one, several] = [1, 3].map(|threads| {
        let (mut search, mut rows) = (FileSearch::new(Searcher::new("a").unwrap()), Vec::new());
        search.read_options(ReadOptions::new().archives(true).threads(threads));
        let outcome = search.for_each(Input::reader("-", Cursor::new(bytes.clone())), |found| {
            rows.push((found.input().path().to_owned(), found.range()));
            if rows.len() < MOST_ROWS { Flow::Continue } else { Flow::Stop }
        });
        outcome.map(|_| rows).ok()
    });
    assert_eq!(one, several);
});

/// Gives a block the checksum that lets it pass for a header.
fn seal_tar_header(block: &mut [u8]) {
    block[148..156].fill(b' ');
    let sum: u32 = block.iter().map(|&byte| u32::from(byte)).sum();
    block[148..155].copy_from_slice(format!("{sum:06o}\0").as_bytes());
}
