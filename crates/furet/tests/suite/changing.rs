//! Saved files that are written into while they are in use, as by `cp new.dict live.dict`.

use std::fs;

use furet::{Dictionary, Error, Fault, Index, IndexKind, Searcher};

fn words(count: usize) -> impl Iterator<Item = String> {
    (0..count).map(|number| format!("word{number}."))
}

#[test]
fn a_loaded_dictionary_no_longer_needs_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("live.dict");
    for compact in [false, true] {
        Searcher::builder().compact(compact).build(words(5000)).unwrap().save(&path).unwrap();
        let searcher = Searcher::load(&path).unwrap();
        fs::write(&path, Searcher::new("new").unwrap().to_bytes().unwrap()).unwrap();
        assert_eq!(searcher.count(b"word4999. and new word17."), 2);
    }
}

#[test]
#[allow(unsafe_code)]
fn a_mapped_dictionary_outlives_being_saved_over() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("live.dict");
    Searcher::builder().build(words(5000)).unwrap().save(&path).unwrap();
    // SAFETY: the file is this test's own, and saving replaces it by renaming.
    let dictionary = unsafe { Dictionary::map(&path) }.unwrap();
    Searcher::new("new").unwrap().save(&path).unwrap();
    assert_eq!(dictionary.searcher(&Searcher::builder()).unwrap().count(b"word4999. new"), 1);
}

#[test]
#[cfg(unix)]
#[allow(unsafe_code)]
fn a_mapped_index_that_changes_gives_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let (path, searcher) = (folder.path().join("live.idx"), Searcher::new("word17.").unwrap());
    let is_changed = |error| matches!(error, Error::Saved { kind: Fault::Changed, .. });
    for kind in [IndexKind::SuffixArray, IndexKind::Fm] {
        let index = |count| Index::builder().kind(kind).build(String::from_iter(words(count)));
        for replacement in [Vec::new(), index(9000).unwrap().to_bytes()] {
            index(5000).unwrap().save(&path).unwrap();
            // SAFETY: an index checks every read, and the safety net is what is being tested.
            let mapped = unsafe { Index::map(&path) }.unwrap();
            let loaded = Index::load(&path).unwrap();
            assert_eq!(mapped.count(&searcher), Ok(1));
            fs::write(&path, replacement).unwrap();
            // This reads pages that may be gone, with no check before.
            assert_eq!(mapped.text(0..mapped.text_length()).unwrap().len(), loaded.text_length());
            assert!(is_changed(mapped.find(&searcher).unwrap_err()));
            assert!(is_changed(mapped.verify().unwrap_err()));
            assert_eq!(loaded.count(&searcher), Ok(1));
        }
    }
}
