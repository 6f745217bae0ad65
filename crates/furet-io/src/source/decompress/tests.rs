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

const FORMATS: [(Compression, Compress); 7] = [
    (Compression::Gzip, |text| gzip(GzBuilder::new(), text)),
    (Compression::Gzip, |text| {
        gzip(GzBuilder::new().filename("a").comment("b").extra(*b"c"), text)
    }),
    (Compression::Gzip, |text| text.chunks(60_000).chain([&[][..]]).flat_map(bgzf_block).collect()),
    (Compression::Zstd, zstd_frame),
    (Compression::Zlib, |text| {
        read_all(flate2::read::ZlibEncoder::new(text, flate2::Compression::fast()))
    }),
    (Compression::Xz, |text| liblzma::encode_all(text, 0).unwrap()),
    (Compression::Bzip2, |text| {
        read_all(bzip2::read::BzEncoder::new(text, bzip2::Compression::fast()))
    }),
];

fn read_all(mut reader: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).unwrap();
    bytes
}

/// A stream that gives each piece as it arrives.
fn pipe(pieces: Receiver<Vec<u8>>) -> ByteStream {
    ByteStream::from_thread(move |sender| pieces.iter().try_for_each(|piece| sender.send(piece)))
        .unwrap()
}

/// The text up to the error, if there is one. A warning counts as an error.
fn decode(compression: Compression, bytes: &[u8], piece: usize) -> (Vec<u8>, io::Result<usize>) {
    let (writer, pieces) = channel();
    bytes.chunks(piece).for_each(|piece| writer.send(piece.to_vec()).unwrap());
    drop(writer);
    let (mut text, warnings) = (Vec::new(), LateWarnings::default());
    let outcome =
        compression.undo(pipe(pieces), 2, warnings.clone()).unwrap().read_to_end(&mut text);
    (
        text,
        outcome.and_then(|length| {
            warnings.take().pop().map_or(Ok(length), |kind| Err(io::Error::other(kind)))
        }),
    )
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
            let mut stream = compression.undo(pipe(pieces), threads, Default::default()).unwrap();
            let text = stream.look_ahead(Duration::from_secs(60), |text| text.len() >= 6);
            assert_eq!(text, b"hello\n", "{compression:?}");
        }
    }
}

#[test]
fn zeros_may_only_pad_the_end() {
    for (compression, compress) in FORMATS {
        let (member, zeros) = (compress(b"a\n"), vec![0; 601]);
        let said = |parts: &[&[u8]]| {
            decode(compression, &parts.concat(), 100).1.map_err(|error| error.to_string())
        };
        assert_eq!(said(&[&member, &zeros]), Ok(2), "{compression:?}");
        assert!(
            said(&[&member, &zeros, &member]).is_err_and(|error| error.contains("run of zeros"))
        );
        assert!(said(&[&member, b"junk"]).is_err_and(|error| error.contains("trailing data")));
        // That is xz's own padding.
        assert_eq!(said(&[&member, &zeros[1..], &member]).is_ok(), compression == Compression::Xz);
    }
}

#[test]
fn bgzf_without_its_closing_block_is_whole_unless_zeros_stand_in_its_place() {
    let blocks = [bgzf_block(b"a\n"), bgzf_block(b"b\n")].concat();
    let (text, outcome) = decode(Compression::Gzip, &blocks, 9);
    assert_eq!(text, b"a\nb\n");
    assert_eq!(outcome.unwrap_err().to_string(), WarningKind::UnclosedBgzf.to_string());
    let (_, outcome) = decode(Compression::Gzip, &[blocks, vec![0; 64]].concat(), 9);
    assert!(outcome.is_err_and(|error| error.to_string().contains("run of zeros")));
}

#[test]
fn short_signatures_are_checked_further() {
    let detect = |bytes: &[u8]| {
        Compression::detect(&mut ByteStream::direct(io::Cursor::new(bytes.to_vec()), 0, None))
    };
    let zlib =
        |text: &[u8]| read_all(flate2::read::ZlibEncoder::new(text, flate2::Compression::best()));
    let options = liblzma::stream::LzmaOptions::new_preset(0).unwrap();
    let encoder = liblzma::stream::Stream::new_lzma_encoder(&options).unwrap();
    let lzma = read_all(liblzma::read::XzEncoder::new_stream(&b"a\n"[..], encoder));
    assert_eq!(detect(&lzma), Some(Compression::Lzma));
    assert_eq!(decode(Compression::Lzma, &lzma, 5).0, b"a\n");
    assert_eq!(detect(&zlib(b"tree tops\n")), Some(Compression::Zlib));
    assert_eq!(detect(&zlib(&b"long ".repeat(9000))), Some(Compression::Zlib));

    let utf32: Vec<u8> = "]abc".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    let powers = (b' '..=b'~').map(|digit| [&b"x^"[..], &[digit; 9000]].concat());
    let others =
        [zlib(b"blob 2\0a\n"), b"x^2 + y^2\n".to_vec(), utf32, [&b"]"[..], &[0; 99]].concat()];
    for bytes in powers.chain(others) {
        assert_eq!(detect(&bytes), None, "{}", bytes[..9].escape_ascii());
    }
}
