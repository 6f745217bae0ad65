//! What is allocated: nothing by a warm search, and little by a compact build.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use furet::compare::{Metric, distance};
use furet::{Alphabet, Costs, PatternList, Searcher, Select};

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    static HELD: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
}

fn hold(bytes: isize) {
    ALLOCATIONS.set(ALLOCATIONS.get() + usize::from(bytes > 0));
    HELD.set(HELD.get() + bytes);
    PEAK.set(PEAK.get().max(HELD.get()));
}

struct Counting;

// SAFETY: every call goes straight to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        hold(layout.size() as isize);
        // SAFETY: the caller's promises are those that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        hold(size as isize - layout.size() as isize);
        // SAFETY: the caller's promises are those that `System` needs.
        unsafe { System.realloc(pointer, layout, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        hold(-(layout.size() as isize));
        // SAFETY: the caller's promises are those that `System` needs.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn a_second_search_allocates_nothing() {
    let text = "Le café du matin, le thé du soir, GATTACA at night: the words come again and again, the same.".as_bytes();
    for searcher in [
        Searcher::new("the"),
        Searcher::builder().build(["the", "a", "words come"]),
        Searcher::builder()
            .ignore_case(true)
            .whole_words(true)
            .select(Select::Leftmost)
            .build(["THÉ", "le"]),
        Searcher::builder().max_errors(1).build(["word", "matins"]),
        Searcher::builder().alphabet(Alphabet::Dna).build(["TGTAATC"]),
    ] {
        let searcher = searcher.unwrap();
        let search =
            || (searcher.count(text), searcher.find_iter(text).count(), searcher.is_match(text));
        let (first, before) = (search(), ALLOCATIONS.get());
        assert_eq!((search(), ALLOCATIONS.get()), (first, before), "{searcher:?}");
        assert!(first.2);
    }
}

#[test]
fn a_second_search_of_a_long_text_allocates_nothing() {
    let mut rng = fastrand::Rng::with_seed(1);
    let bases: Vec<u8> = (0..1_400_000).map(|_| b"ACGT"[rng.usize(..4)]).collect();
    let words = "Ёж и йод, и\u{306}од и ещё немного текста. ".repeat(9000).into_bytes();
    let dna = || Searcher::builder().alphabet(Alphabet::Dna).clone();
    for (searcher, text) in [
        (dna().build(["GATC"]), &bases),
        (dna().select(Select::Leftmost).build(["GATC", "ACGTAC", "TTA"]), &bases),
        (dna().max_errors(1).build(["GATTACA", "CCGGNTAA"]), &bases),
        (Searcher::builder().ignore_case(true).build(["йод", "ЁЖ"]), &words),
    ] {
        let searcher = searcher.unwrap();
        let search = || (searcher.count(text), searcher.clone().find_iter(text).count());
        // Steps and filters settle on the text during the first two.
        let (_, first, before) = (search(), search(), ALLOCATIONS.get());
        assert_eq!((search(), ALLOCATIONS.get()), (first, before), "{searcher:?}");
        assert!(first.0 > 1000);
    }
}

#[test]
fn a_distance_to_a_short_slice_allocates_nothing() {
    let (short, long) = (b"ACGT".repeat(16), b"GATTACA".repeat(500));
    let weighted = Metric::Weighted(Costs::new(2, 2, 3).unwrap());
    let before = ALLOCATIONS.get();
    for metric in [Metric::Levenshtein, Metric::Indel, weighted] {
        assert_eq!(distance(&short, &long, metric), distance(&long, &short, metric));
    }
    assert_eq!(ALLOCATIONS.get(), before);
}

#[test]
fn a_compact_build_takes_at_most_16_bytes_a_state() {
    let mut rng = fastrand::Rng::with_seed(1);
    // Overlapping reads, short words, and one long run.
    for (letters, count, lengths) in
        [(4, 2000, 100..101), (26, 60_000, 1..7), (1, 1, 100_000..100_001)]
    {
        let text: Vec<u8> = (0..200_000).map(|_| b'a' + rng.u8(..letters)).collect();
        let mut list = PatternList::default();
        for _ in 0..count {
            list.push(&text[rng.usize(..100_000)..][..rng.usize(lengths.clone())]).unwrap();
        }
        let (patterns, before) = (list.finish(), HELD.get());
        PEAK.set(before);
        let searcher = Searcher::builder().compact(true).build_from(patterns.clone()).unwrap();
        let (peak, plan) = (PEAK.get() - before, searcher.plan());
        let states: isize = plan.split(' ').find_map(|word| word.parse().ok()).unwrap();
        assert!(peak <= 16 * states, "{peak} bytes for {plan}");
    }
}
