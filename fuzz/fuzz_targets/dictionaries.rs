//! Saved dictionaries with any bytes changed and their checksums mended. Loading and searching may
//! fail or find anything, but never panic or hang.
#![no_main]

use std::sync::LazyLock;

use furet::{Builder, Select};

static TEXT: LazyLock<Vec<u8>> = LazyLock::new(|| {
    (0u32..4000).map(|at| b"abcdefghij"[(at * at / 7 + at / 13) as usize % 10]).collect()
});

/// Both forms of lists that call for each kind of table.
static FILES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let list = |count: usize, shortest: usize| {
        (0..count).map(move |rank| &TEXT[rank % 3800..][..shortest + rank % 11])
    };
    let lists = [list(1, 5), list(6, 4), list(200, 1), list(200, 40), list(7000, 1)];
    let save = |list, compact| Builder::default().compact(compact).build(list)?.to_bytes();
    let forms = lists.into_iter().flat_map(|list| [save(list.clone(), false), save(list, true)]);
    forms.map(Result::unwrap).collect()
});

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, flags, changes @ ..] = data else { return };
    let original = &FILES[usize::from(*choice) % FILES.len()];
    let number = |at: usize| usize::from_le_bytes(*original[at..].first_chunk().unwrap());
    let mut file = original.clone();
    for &[section, low, middle, high, byte] in changes.as_chunks().0 {
        // One choice more than there are sections stands for the header and the directory.
        let (start, length) = match 40 + 40 * (usize::from(section) % (number(24) + 1)) {
            entry if entry == 40 + 40 * number(24) => (0, entry),
            entry => (number(entry + 16), number(entry + 24)),
        };
        let offset = u32::from_le_bytes([low, middle, high, 0]) as usize;
        offset.checked_rem(length).into_iter().for_each(|offset| file[start + offset] = byte);
    }
    furet::unstable::test::reseal(&mut file);
    let mut builder = Builder::default();
    builder.tune(["avx512", "avx2", "portable"][usize::from(flags % 3)], None);
    builder.whole_words(flags & 4 != 0).ignore_case(flags & 0xE0 == 0xE0);
    builder.select(if flags & 8 == 0 { Select::All } else { Select::Leftmost });
    let Ok(searcher) = builder.load_bytes(&file) else { return };
    let text = &TEXT[..300];
    for found in searcher.find_iter(text).take(20) {
        searcher.pattern(found.id());
        searcher.cigar(&found, &text[found.range()]);
    }
    searcher.count(text);
});
