use std::io::Cursor;

use furet::internal::{Flow, PatternList, reseal};
use furet::{Builder, IndexKind};

use super::*;
use crate::{Events, Input, ReadOptions, Row, RowSink, Searchers, Wanted, find_rows};

#[derive(Default)]
struct Rows(Vec<String>);

impl Events for Rows {
    fn begin(&mut self, profile: &Profile) {
        self.0.push(profile.path.display().to_string());
    }

    fn fail(&mut self, error: Error) -> Flow {
        panic!("{error}")
    }
}

impl RowSink for Rows {
    fn row(&mut self, row: &Row) {
        let Row { start, end, line, column, record, text, .. } = row;
        self.0.push(format!("{:?}", (start, end, line, column, record, text)));
    }

    fn count(&mut self, _: usize) {}
}

#[test]
fn rows_are_those_of_a_scan_and_damaged_notes_never_crash_them() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = |symbols: &[&str], count| -> String {
        (0..count).map(|_| symbols[random.usize(..symbols.len())]).collect()
    };
    let utf16 = ("\u{FEFF}".to_owned() + &text(&["a", "c", "é", "𐐨", "\n"], 2500))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let files: [(&str, Vec<u8>); 4] = [
        ("long line", text(&["a", "c", "é", "€"], 3000).into()),
        ("empty", Vec::new()),
        ("utf-16", utf16),
        (
            "r.fa",
            (">r\n".to_owned() + &text(&["ACCA", "ca", "TTGG", "G\nT", "\n>s t\n"], 400)).into(),
        ),
    ];
    let inputs = || {
        files.clone().into_iter().map(|(name, bytes)| Ok(Input::reader(name, Cursor::new(bytes))))
    };
    let mut patterns = PatternList::default();
    patterns.push(b"acca").unwrap();
    let searchers = Searchers::new(Builder::default(), patterns.finish());
    let (options, mut scanned) =
        (ReadOptions { offsets: true, ..ReadOptions::default() }, Rows::default());
    find_rows(inputs(), &options, &searchers, Wanted::Lines, &mut scanned);
    assert!(scanned.0.len() > 100);

    let rows = |bytes: &[u8]| {
        let files = FileIndex::new(Index::from_bytes(bytes).ok()?, Path::new("index")).ok()?;
        let mut rows = Rows::default();
        (0..files.index().text_length()).step_by(1000).for_each(|offset| _ = files.place(offset));
        files.search(&searchers, 1).ok()?.rows(Wanted::Lines, &mut rows).ok()?;
        Some(rows.0)
    };
    for kind in [IndexKind::SuffixArray, IndexKind::Fm] {
        let builder = Index::builder().kind(kind).clone();
        let gathered = gather(inputs(), &options, builder, usize::MAX, &mut Rows::default());
        let index = gathered.build(true).unwrap();
        let sound = index.to_bytes();
        assert_eq!(rows(&sound).unwrap(), scanned.0);
        let mut changed = 0;
        for _ in 0..1000 {
            let note = index.note(random.usize(..notes::NOTES)).unwrap();
            let at = memchr::memmem::rfind(&sound, note).unwrap() + random.usize(..note.len());
            let (mut bytes, byte) = (sound.clone(), random.choice([0, 1, 0x80, 0xFF]).unwrap());
            bytes[at..].iter_mut().take(random.choice([1, 16]).unwrap()).for_each(|to| *to = byte);
            reseal(&mut bytes);
            changed += usize::from(rows(&bytes).as_ref() != Some(&scanned.0));
        }
        assert!(changed > 100);
    }
}
