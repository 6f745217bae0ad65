use furet::unstable::io::Reach;

use super::*;

/// The text, each record's position and label, and the error.
type Parsed = (Vec<u8>, Vec<(usize, Vec<u8>)>, Option<String>);

/// Parses `chunks` in order, each from a guessed place if `guesses`. Counts the right guesses.
fn parse<'a>(
    format: (Format, ParseOptions),
    chunks: impl Iterator<Item = &'a [u8]>,
    guesses: Option<&mut usize>,
) -> Parsed {
    let (crosses_lines, whole_lines, looks_back, has_anchors) = Default::default();
    let reach = Reach { context: 0, crosses_lines, whole_lines, looks_back, has_anchors };
    let mut cutter = Cutter::new(parser(format.0, format.1), reach, 0);
    let (mut ahead, mut guesses, mut chunks) = (Block::default(), guesses, chunks);
    let parsed = chunks.try_for_each(|chunk| {
        match guesses.as_mut().zip(Guess::parse(format, chunk, &mut ahead)) {
            Some((count, guess)) => {
                **count += 1;
                guess.join(chunk, &mut cutter)
            }
            None => cutter.push(chunk),
        }
    });
    let error = cutter.end(parsed).err().map(|kind| kind.to_string());
    let block = &cutter.pending;
    let record = |index: usize| (block.records[index].line, block.label(index).to_vec());
    (block.text.to_vec(), (0..block.records.len()).map(record).collect(), error)
}

/// Records whose wrapped qualities look like records, with a fault now and then.
fn sample(random: &mut fastrand::Rng, format: Format) -> Vec<u8> {
    let newline = random.choice(["\n", "\n", "\n", "\r\n", "\r"]).unwrap().as_bytes();
    let width = random.choice([1, 2, 3, 40, 1000, 1000]).unwrap();
    let longest = random.choice([4, 30, 200]).unwrap();
    let mut text = Vec::new();
    for _ in 0..random.usize(1..30) {
        let mut line = |symbols: &[u8], length: usize, width: usize, text: &mut Vec<u8>| {
            let bytes: Vec<u8> = (0..length).map(|_| *random.choice(symbols).unwrap()).collect();
            for part in bytes.chunks(width).chain((length == 0).then_some(&[][..])) {
                text.extend([part, newline].concat());
            }
        };
        let length = text.len() * 7 % longest;
        text.push(if format == Format::Fasta { b'>' } else { b'@' });
        line(b"rrrrrr1234 \t@>", 1 + length % 50, 100, &mut text);
        line(if length.is_multiple_of(9) { b"ACgt-" } else { b"ACgt" }, length, width, &mut text);
        if format == Format::Fastq {
            text.push(b'+');
            line(b"r@", length % 3, 100, &mut text);
            line(b"@+A", length, width, &mut text);
        }
    }
    for _ in 0..random.choice([0, 0, 1, 2]).unwrap() {
        let at = random.usize(..text.len());
        match random.choice(b"\n\r \t@+>;1A\0x").unwrap() {
            b'x' => _ = text.remove(at),
            &byte => text.insert(at, byte),
        }
    }
    text
}

#[test]
fn guessed_starts_and_vector_kernels_give_what_a_byte_at_a_time_gives() {
    let mut random = fastrand::Rng::with_seed(7);
    let (mut guesses, mut errors) = (0, 0);
    for round in 0..4000 {
        let format = [Format::Fasta, Format::Fastq][round % 2];
        let text = sample(&mut random, format);
        let format = (format, ParseOptions { keeps_source: random.bool(), overlap: None });
        let expected = parse(format, text.chunks(1), None);
        errors += usize::from(expected.2.is_some());
        let context = text.escape_ascii();
        assert_eq!(parse(format, text.chunks(text.len() + 1), None), expected, "{context}");
        let size = random.usize(1..500);
        assert_eq!(parse(format, text.chunks(size), Some(&mut guesses)), expected, "{context}");
    }
    assert!(guesses > 5000 && (400..2500).contains(&errors), "{guesses} guesses, {errors} errors");
}
