//! Any bytes as a text and as a list: BGZF, encodings, FASTA and FASTQ. Nothing may panic, and the
//! size of blocks may not change the rows.
#![no_main]

use std::io::Cursor;

use furet::{Builder, PatternList};
use furet_io::{Column, Encoding, FileSearch, Flow, Format, Input, ListReader, ReadOptions};

static SEARCH: std::sync::LazyLock<FileSearch> = std::sync::LazyLock::new(|| {
    FileSearch::new(Builder::default().ignore_case(true).build(["ac", "G", "é"]).unwrap())
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, size, bytes @ ..] = data else { return };
    let input = || Input::reader("-", Cursor::new(bytes.to_vec()));
    let formats = [None, None, Some(Format::Fasta), Some(Format::Fastq)];
    let labels = ["", "", "utf-16be", "utf-32", "latin1", "gb18030", "shift_jis", "iso-2022-jp"];
    let mut options = ReadOptions::new();
    options.format(formats[usize::from(choice & 3)]).threads(1 + usize::from(choice >> 6));
    options.encoding(labels[usize::from(choice >> 2 & 7)].parse::<Encoding>().ok());
    let mut lists = ListReader::new(Builder::default().regex(size & 1 != 0));
    lists.read_options(&options).pattern_column((size & 2 != 0).then_some(Column::Number(2)));
    let _ = lists.read(input(), &mut PatternList::default());

    let [whole, cut] = [None, Some(usize::from(*size) + 1)].map(|block_size| {
        let (mut search, mut rows) = (SEARCH.clone(), Vec::new());
        search.read_options(options.block_size(block_size));
        search.circular(choice & 32 != 0).record_numbers(true);
        let outcome = search.for_each(input(), |found| {
            let place = (found.range(), found.line(), found.column());
            rows.push((place, found.record().map(<[u8]>::to_vec), found.text().to_vec()));
            Flow::Continue
        });
        outcome.map(|_| rows).map_err(|error| error.to_string())
    });
    assert_eq!(whole, cut);
});
