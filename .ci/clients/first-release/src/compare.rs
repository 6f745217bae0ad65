//! The modules `compare` and `suffix`.

use std::hash::Hash;
use std::ops::Range;

use furet::Costs;
use furet::compare::{self, Edit, Error, Metric, Op, Script};
use furet::suffix::{self, Node, SuffixArray, SuffixTree};

use crate::{Data, Value};

implements!(Metric: Value + Default);
implements!(Op, Edit: Value);
implements!(Script, SuffixTree<u8>: Data + Clone + Eq);
implements!(Error: Data + Clone + Eq + std::error::Error);
implements!(SuffixArray<u8>: Data + Clone);
implements!(Node<u8>: Data + Copy);

fn distances<T: Eq + Hash>(a: &[T], b: &[T]) -> Result<(), Error> {
    let _ = [Metric::Indel, Metric::Hamming, Metric::Weighted(Costs::default())];
    let _: [usize; _] = [compare::levenshtein(a, b), compare::lcs_length(a, b)];
    let Script { distance, edits, .. } = compare::script::<T>(a, b, Metric::Levenshtein)?;
    let _: [u64; _] = [distance, compare::distance::<T>(a, b, Metric::Levenshtein)?];
    let edits: Vec<Edit> = edits;
    let Edit { op: Op::Insert | Op::Delete | Op::Substitute, a, b, .. } = edits[0];
    let _: [usize; _] = [a, b];
    Ok(())
}

fn subsequence<T: Eq + Hash + Clone>(a: &[T], b: &[T]) -> Vec<T> {
    compare::lcs(a, b)
}

fn lengths(error: Error) -> Option<(usize, usize)> {
    match error {
        Error::UnequalLengths { a, b, .. } => Some((a, b)),
        Error::Overflow => None,
        _ => unreachable!(),
    }
}

fn array<'t, T: Ord>(text: &'t [T], pattern: &[T]) -> &'t [T] {
    let _: SuffixArray<u8> = SuffixArray::of_bytes(b"banana");
    let array: SuffixArray<'t, T> = SuffixArray::new(text);
    let _: [&[usize]; _] =
        [array.starts(), array.lcp(), array.find(pattern), array.find_with_lcp(pattern)];
    let _: [Option<(Range<usize>, Range<usize>)>; _] =
        [array.longest_repeat(), suffix::longest_common_substring(text, pattern)];
    array.text()
}

fn tree<'t, T: Ord>(text: &'t [T], array: &SuffixArray<'t, T>) -> SuffixArray<'t, T> {
    let [tree, ..] =
        [SuffixTree::mccreight(text), SuffixTree::ukkonen(text), SuffixTree::from_array(array)];
    let root: Node<'_, T> = tree.root();
    let _: [usize; _] = [root.id(), tree.nodes().len(), root.children().len()];
    let _: bool = root.is_leaf();
    let _: [&[T]; _] = [root.path(), root.edge()];
    let _: [&[usize]; _] = [root.starts(), tree.find(text)];
    let _: [Option<Node<'_, T>>; _] = [
        tree.node(text),
        tree.nodes().next(),
        root.parent(),
        root.suffix_link(),
        root.children().next_back(),
        root.child(&text[0]),
    ];
    tree.to_array()
}
