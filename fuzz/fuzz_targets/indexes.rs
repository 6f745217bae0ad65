//! An index of any text gives the matches of a scan. Once damaged, it may give anything, but no
//! search of it may panic or hang.
#![no_main]

use std::io::Cursor;

use furet::unstable::test::reseal;
use furet::{Alphabet, Builder, Index, IndexKind};
use furet_io::{
    Error, Events, FileIndex, FileSearch, Flow, IndexDraft, Input, ReadOptions, Warning,
};

struct Ignore;

impl Events for Ignore {
    fn warning(&mut self, _: &Warning) {}

    fn error(&mut self, _: Error) -> Flow {
        Flow::Stop
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(([flags, modes, damage @ ..], rest)) = data.split_first_chunk::<14>() else { return };
    let Some(split) = rest.iter().position(|&byte| byte == 0).filter(|&split| split < 40) else {
        return;
    };
    let (patterns, text) = (rest[..split].split(|&byte| byte == 1), &rest[split + 1..]);
    let is_set = |bit: u8| flags >> bit & 1 != 0;
    let alphabet =
        [Alphabet::Text, Alphabet::Bytes, Alphabet::Dna, Alphabet::Protein][usize::from(modes & 3)];
    let mut indexing = Index::builder();
    indexing.kind(if is_set(0) { IndexKind::Fm } else { IndexKind::SuffixArray });
    indexing.wide(is_set(1)).ignore_case(is_set(2)).alphabet(alphabet);
    let mut builder = Builder::default();
    builder.alphabet(alphabet).ignore_case(is_set(2) && is_set(3)).whole_words(is_set(4));
    builder.hamming(is_set(5)).text_wildcards(is_set(6)).max_errors(u32::from(modes >> 2 & 3));
    if is_set(7) {
        builder.wildcard('?');
    }
    let Ok(scanner) = builder.build(patterns.clone()) else { return };
    let searcher = builder.for_index().build(patterns.clone()).unwrap();
    let (index, scanned) = (indexing.build(text).unwrap(), Vec::from_iter(scanner.find_iter(text)));
    assert_eq!(index.find(&searcher).unwrap(), scanned);
    assert_eq!(index.count(&searcher).unwrap(), scanned.len());

    let inputs = text.split(|&byte| byte == 2).take(3);
    let inputs = inputs.map(|text| Ok(Input::reader("-", Cursor::new(text.to_vec()))));
    let mut options = ReadOptions::new();
    options.threads(1).bytes(alphabet == Alphabet::Bytes);
    let draft = IndexDraft::read(inputs, &options, indexing, 1 << 20, &mut Ignore);
    let Ok(mut bytes) = draft.build(true).map(|index| index.to_bytes()) else { return };
    for &[low, high, length, value] in damage.as_chunks().0 {
        let at = usize::from(u16::from_le_bytes([low, high])) % bytes.len();
        bytes[at..].iter_mut().take(usize::from(length % 16)).for_each(|byte| *byte = value);
    }
    reseal(&mut bytes);
    let Ok(index) = Index::from_bytes(&bytes) else { return };
    let Ok(files) = FileIndex::new(index, "index") else { return };
    for repeat in files.index().repeats(2).unwrap().iter().take(3) {
        let _ = files.locate(repeat.first);
    }
    let mut search = FileSearch::new(searcher);
    search.read_options(&options).record_numbers(true);
    let _ = search.tally(&files, &mut Ignore);
    let _ = search.for_each(&files, |_| Flow::Continue);
});
