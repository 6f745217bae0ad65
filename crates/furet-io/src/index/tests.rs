use std::io::Cursor;

use furet::unstable::test::reseal;
use furet::{IndexKind, Searcher};

use super::*;
use crate::{Events, FileMatch, FileSearch, Flow, Input, ReadOptions, Sink};

#[derive(Default)]
struct Rows(Vec<String>);

impl Events for Rows {
    fn begin(&mut self, input: &InputInfo) -> Flow {
        self.0.push(input.path().display().to_string());
        Flow::Continue
    }

    fn warning(&mut self, _: &Warning) {}

    fn error(&mut self, error: Error) -> Flow {
        panic!("{error}")
    }
}

impl Sink<FileMatch<'_>> for Rows {
    fn accept(&mut self, found: &FileMatch) -> Flow {
        let place = (found.range(), found.line(), found.column());
        self.0.push(format!("{:?}", (place, found.record(), found.text())));
        Flow::Continue
    }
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
    let mut search = FileSearch::new(Searcher::new("acca").unwrap());
    let (options, mut scanned) = (ReadOptions::new(), Rows::default());
    search.record_numbers(true).find(inputs(), &mut scanned).unwrap();
    assert!(scanned.0.len() > 100);

    let rows = |bytes: &[u8]| {
        let files = FileIndex::new(Index::from_bytes(bytes).ok()?, "index").ok()?;
        let mut rows = Rows::default();
        (0..files.index().text_length()).step_by(1000).for_each(|offset| _ = files.locate(offset));
        search.find(&files, &mut rows).ok()?;
        Some(rows.0)
    };
    for kind in [IndexKind::SuffixArray, IndexKind::Fm] {
        let builder = Index::builder().kind(kind).clone();
        let draft = IndexDraft::read(inputs(), &options, builder, usize::MAX, &mut Rows::default());
        let index = draft.build(true).unwrap();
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
