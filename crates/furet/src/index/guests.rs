//! The suffix structures as engines of a scan: each window is indexed, then asked for every pattern.

use super::IndexKind;
use super::keys::{Suffixes, count_bytes};
use crate::config::Guest;
use crate::suffix::{SuffixArray, SuffixTree};

/// The engines that can be forced, and what each is for.
pub(crate) const ALGORITHMS: [(&str, &str); 3] = [
    ("suffix-array", "for study: sorts each window's suffixes, and bisects them in O(m + log n)"),
    (
        "suffix-tree",
        "for study: builds each window's tree by Ukkonen's construction, and descends it",
    ),
    ("fm-index", "for study: builds each window's FM-index, searches it backwards and locates"),
];

type Search = fn(&[u8], &[&[u8]], &mut dyn FnMut(&[usize], usize));

pub(crate) fn named(name: &str) -> Option<Guest> {
    let listed = ALGORITHMS.iter().position(|known| known.0 == name)?;
    let search = [by_array as Search, by_tree, by_fm_index][listed];
    Some(Guest::new(name, move |patterns| {
        let patterns: Vec<Vec<u8>> = patterns.iter().map(|pattern| pattern.to_vec()).collect();
        Ok(Box::new(move |text, report| {
            let patterns: Vec<&[u8]> = patterns.iter().map(Vec::as_slice).collect();
            search(text, &patterns, &mut |starts, pattern_index| {
                starts.iter().for_each(|&start| report(start, pattern_index));
            });
        }))
    }))
}

fn by_array(text: &[u8], patterns: &[&[u8]], report: &mut dyn FnMut(&[usize], usize)) {
    let array = SuffixArray::of_bytes(text);
    (0..)
        .zip(patterns)
        .for_each(|(pattern_index, pattern)| report(array.find_with_lcp(pattern), pattern_index));
}

fn by_tree(text: &[u8], patterns: &[&[u8]], report: &mut dyn FnMut(&[usize], usize)) {
    let tree = SuffixTree::ukkonen(text);
    (0..)
        .zip(patterns)
        .for_each(|(pattern_index, pattern)| report(tree.find(pattern), pattern_index));
}

fn by_fm_index(text: &[u8], patterns: &[&[u8]], report: &mut dyn FnMut(&[usize], usize)) {
    let index = Suffixes::new(IndexKind::Fm, text.to_vec(), &count_bytes(text), false)
        .expect("memory for a window");
    for (pattern_index, rows) in index.find(patterns).into_iter().enumerate() {
        let mut starts = Vec::from_iter(rows);
        index.locate(&mut starts);
        report(&starts, pattern_index);
    }
}
