//! A search of a short text allocates nothing.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use furet::compare::{Metric, distance};
use furet::{Alphabet, Costs, Searcher, Select};

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call goes straight to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises are those that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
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
fn a_distance_to_a_short_slice_allocates_nothing() {
    let (short, long) = (b"ACGT".repeat(16), b"GATTACA".repeat(500));
    let weighted = Metric::Weighted(Costs::new(2, 2, 3).unwrap());
    let before = ALLOCATIONS.get();
    for metric in [Metric::Levenshtein, Metric::Indel, weighted] {
        assert_eq!(distance(&short, &long, metric), distance(&long, &short, metric));
    }
    assert_eq!(ALLOCATIONS.get(), before);
}
