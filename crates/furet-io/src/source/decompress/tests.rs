use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use flate2::GzBuilder;

use super::pump::OUTPUT_CHUNK;
use super::*;

fn gzip(builder: GzBuilder, text: &[u8]) -> Vec<u8> {
    let mut encoder = builder.write(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

fn bgzf_block(text: &[u8]) -> Vec<u8> {
    let mut block = gzip(GzBuilder::new().extra(*b"BC\x02\0\0\0"), text);
    let size = block.len() as u16 - 1;
    block[16..18].copy_from_slice(&size.to_le_bytes());
    block
}

fn zstd_frame(text: &[u8]) -> Vec<u8> {
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.include_checksum(true).and_then(|()| encoder.write_all(text)).unwrap();
    encoder.finish().unwrap()
}

type Compress = fn(&[u8]) -> Vec<u8>;

const FORMATS: [(Compression, Compress); 4] = [
    (Compression::Gzip, |text| gzip(GzBuilder::new(), text)),
    (Compression::Gzip, |text| {
        gzip(GzBuilder::new().filename("a").comment("b").extra(*b"c"), text)
    }),
    (Compression::Gzip, |text| text.chunks(60_000).chain([&[][..]]).flat_map(bgzf_block).collect()),
    (Compression::Zstd, zstd_frame),
];

/// A stream that gives each piece as it arrives.
fn pipe(pieces: Receiver<Vec<u8>>) -> ByteStream {
    ByteStream::from_thread(move |sender| pieces.iter().try_for_each(|piece| sender.send(piece)))
        .unwrap()
}

/// The text up to the error, if there is one.
fn decode(compression: Compression, bytes: &[u8], piece: usize) -> (Vec<u8>, io::Result<usize>) {
    let (writer, pieces) = channel();
    bytes.chunks(piece).for_each(|piece| writer.send(piece.to_vec()).unwrap());
    drop(writer);
    let mut text = Vec::new();
    let outcome = compression.undo(pipe(pieces), 2).unwrap().read_to_end(&mut text);
    (text, outcome)
}

#[test]
fn members_may_end_anywhere_in_a_chunk() {
    let mut rng = fastrand::Rng::with_seed(1);
    let lengths = [OUTPUT_CHUNK, 0, OUTPUT_CHUNK - 1, 1, 2 * OUTPUT_CHUNK + 1, 5];
    let members =
        lengths.map(|length| Vec::from_iter((0..length).map(|_| b"AAAAAAC\n"[rng.usize(..8)])));
    for (compression, compress) in FORMATS {
        let bytes = members.each_ref().map(|member| compress(member)).concat();
        for piece in [bytes.len(), 4096, 17] {
            let (text, outcome) = decode(compression, &bytes, piece);
            assert!(outcome.is_ok() && text == members.concat(), "{compression:?}: {outcome:?}");
        }
    }
}

#[test]
fn no_cut_and_no_flipped_bit_gives_another_text_without_an_error() {
    let text: Vec<u8> =
        (0..30).flat_map(|number| format!("line {number}\n").into_bytes()).collect();
    for (compression, compress) in FORMATS {
        let whole = compress(&text);
        for at in 1..whole.len() {
            let (start, outcome) = decode(compression, &whole[..at], 7);
            assert!(outcome.is_err() && text.starts_with(&start), "{compression:?} cut at {at}");
            let mut flipped = whole.clone();
            flipped[at] ^= 1 << (at % 8);
            let (decoded, outcome) = decode(compression, &flipped, 64);
            assert!(outcome.is_err() || decoded == text, "{compression:?} flipped at {at}");
        }
    }
}

#[test]
fn what_a_live_pipe_has_sent_is_decoded_while_it_stays_open() {
    let mut flushed = GzBuilder::new().write(Vec::new(), flate2::Compression::fast());
    flushed.write_all(b"hello\n").and_then(|()| flushed.flush()).unwrap();
    for (compression, sent) in [
        (Compression::Gzip, flushed.get_ref().clone()),
        (Compression::Gzip, gzip(GzBuilder::new(), b"hello\n")),
        (Compression::Gzip, bgzf_block(b"hello\n")),
        (Compression::Zstd, zstd_frame(b"hello\n")),
    ] {
        for threads in [1, 3] {
            let (writer, pieces) = channel();
            writer.send(sent.clone()).unwrap();
            let mut stream = compression.undo(pipe(pieces), threads).unwrap();
            let text = stream.look_ahead(Duration::from_secs(60), |text| text.len() >= 6);
            assert_eq!(text, b"hello\n", "{compression:?}");
        }
    }
}
