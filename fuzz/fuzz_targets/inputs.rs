//! Any bytes as a text and as a list: BGZF, encodings, FASTA and FASTQ. Nothing may panic, and the
//! size of blocks may not change the rows.
#![no_main]

use std::io::Cursor;

use furet::internal::PatternList;
use furet_io::{
    Block, Error, Events, Flow, Format, Input, Profile, ReadOptions, Row, RowSink, Searchers,
    Wanted,
};

#[derive(Debug, Default, PartialEq)]
struct Rows {
    rows: Vec<([usize; 4], Vec<u8>, Vec<u8>)>,
    failure: Option<String>,
}

impl Events for Rows {
    fn begin(&mut self, _: &Profile) {}

    fn invalid_utf8(&mut self, _: &Profile) {}

    fn block_done(&mut self, _: &Profile, _: &Block) -> Flow {
        Flow::Continue
    }

    fn end(&mut self, _: &Profile) -> Flow {
        Flow::Continue
    }

    fn fail(&mut self, error: Error) -> Flow {
        *self = Rows { rows: Vec::new(), failure: Some(error.cause) };
        Flow::Stop
    }
}

impl RowSink for Rows {
    fn row(&mut self, row: &Row) {
        self.rows.push((
            [row.start, row.end, row.line, row.column],
            row.record.into(),
            row.text.into(),
        ));
    }

    fn count(&mut self, _: usize) {}
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, size, bytes @ ..] = data else { return };
    let input = || Input::reader("-", Cursor::new(bytes.to_vec()));
    let options = ReadOptions {
        format: [None, None, Some(Format::Fasta), Some(Format::Fastq)][usize::from(choice & 3)],
        encoding: ["", "", "utf-16be", "utf-32", "latin1", "gb18030", "shift_jis", "iso-2022-jp"]
            [usize::from(choice >> 2 & 7)]
        .parse()
        .ok(),
        circular: choice & 32 != 0,
        keep_records: choice & 64 != 0,
        offsets: true,
        threads: 1,
        ..ReadOptions::default()
    };
    let _ = furet_io::read_list(input(), &options, &mut PatternList::default());

    static SEARCHERS: std::sync::LazyLock<Searchers> = std::sync::LazyLock::new(|| {
        let mut patterns = PatternList::default();
        ["ac", "G", "é"].iter().for_each(|pattern| patterns.push(pattern.as_bytes()).unwrap());
        Searchers::new(furet::Builder::default().ignore_case(true).clone(), patterns.finish())
    });
    let [whole, cut] = [None, Some(usize::from(*size) + 1)].map(|block_size| {
        let mut rows = Rows::default();
        furet_io::find_rows(
            [Ok(input())].into_iter(),
            &ReadOptions { block_size, ..options.clone() },
            &SEARCHERS,
            Wanted::Lines,
            &mut rows,
        );
        // A kept record is whole only for a search that holds whole records.
        rows.rows.iter_mut().filter(|_| options.keep_records).for_each(|row| row.1.clear());
        rows
    });
    assert_eq!(whole, cut);
});
