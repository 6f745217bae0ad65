use std::collections::BTreeSet;

use fastrand::Rng;

use super::bits::NewBits;
use super::*;
use crate::patterns::Strings;

fn build(patterns: &[impl AsRef<[u8]>]) -> Succinct {
    let mut strings = Strings::with_capacity(0);
    patterns.iter().for_each(|pattern| strings.push(pattern.as_ref()).unwrap());
    Succinct::new(&strings, Level::detect())
}

fn failures(automaton: &Succinct) -> Vec<usize> {
    dispatch!(automaton.level, simd => (1..automaton.states).map(|state| automaton.failure(simd, state)).collect())
}

#[test]
fn the_worked_example() {
    let automaton = build(&["ABC", "B", "BC", "CA"]);
    let prefixes = ["", "A", "CA", "B", "AB", "C", "BC", "ABC"];
    dispatch!(automaton.level, simd => {
        for (byte, expected) in [(b'A', "10000100"), (b'B', "11000000"), (b'C', "10011000")] {
            let edges = automaton.next.by(byte).unwrap();
            for (state, bit) in expected.chars().enumerate() {
                let (before, moves) = edges.parents.probe(simd, state);
                assert_eq!(moves, bit == '1');
                let longer = format!("{}{}", prefixes[state], char::from(byte));
                assert!(!moves || prefixes[edges.first + before] == longer);
            }
        }
        let opening: Vec<_> = (0..8).map(|state| automaton.fail.opening(simd, state).at).collect();
        let drawn: String = (0..16).map(|at| if opening.contains(&at) { '(' } else { ')' }).collect();
        assert_eq!(drawn, "((())(())((())))");
        let reported = |state| {
            let innermost = automaton.report.enclosing(automaton.report_place(simd, state));
            let chain = std::iter::successors(innermost, |&place| automaton.report.enclosing(place));
            chain.map(|place| automaton.bounds.select(simd, place.at)).collect::<Vec<_>>()
        };
        assert_eq!([4, 7, 5].map(reported), [vec![3], vec![7, 6], vec![]]);
    });
    assert_eq!(failures(&automaton), [0, 1, 0, 3, 0, 5, 6]);
}

#[test]
fn states_links_and_spellings_follow_their_definitions() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let (symbols, longest) = ([1, 2, 4, 30, 256][rng.usize(..5)], [4, 12, 300][rng.usize(..3)]);
        let text: Vec<u8> = (0..400).map(|_| rng.usize(..symbols) as u8).collect();
        let patterns: Vec<&[u8]> = (0..rng.usize(..=3000 / longest))
            .map(|_| &text[rng.usize(..100)..][..rng.usize(..=longest)])
            .collect();
        let automaton = build(&patterns);
        let prefixes = patterns.iter().flat_map(|text| (0..=text.len()).map(|end| &text[..end]));
        let reversed: BTreeSet<Vec<u8>> =
            prefixes.chain([&[][..]]).map(|text| text.iter().rev().copied().collect()).collect();
        let reversed: Vec<_> = reversed.into_iter().collect();
        let expected = reversed[1..].iter().map(|text| {
            let state = |end| reversed.binary_search_by(|other| other[..].cmp(&text[..end])).ok();
            (0..text.len()).rev().find_map(state).unwrap()
        });
        assert_eq!(failures(&automaton), expected.collect::<Vec<_>>(), "{seed}");
        let mut spelt = Vec::new();
        automaton.spell(0..patterns.len(), |_, text| spelt.push(text.to_vec()));
        assert_eq!(spelt, patterns, "{seed}");
    }
}

#[test]
fn a_long_run_is_built_in_near_linear_time() {
    let automaton = build(&[vec![b'a'; 200_000]]);
    assert!(failures(&automaton).into_iter().eq(0..200_000));
}

#[test]
fn parents_are_found_at_any_depth_and_distance() {
    for (seed, level) in (0..12).zip(Level::available().into_iter().cycle()) {
        let mut rng = Rng::with_seed(seed);
        let (nodes, run) = (100_000, [1, 3, 100, 5000][seed as usize % 4]);
        let (mut bits, mut open, mut parents) = (NewBits::zeros(2 * nodes), vec![], vec![]);
        while parents.len() < nodes {
            for _ in 0..rng.usize(..=run).min(nodes - parents.len()) {
                bits.set(2 * parents.len() - open.len());
                parents.push(open.last().copied());
                open.push(parents.len() - 1);
            }
            open.truncate(open.len().saturating_sub(rng.usize(..=2 * run)).max(1));
        }
        let tree = Tree::new(bits);
        for (node, parent) in parents.into_iter().enumerate() {
            let found = dispatch!(level, simd => tree.enclosing(tree.opening(simd, node)));
            assert_eq!(found.map(Place::node), parent, "{seed} {node}");
        }
    }
}

#[test]
fn sets_rank_and_select_clustered_and_repeated_numbers() {
    for (seed, level) in (0..60).zip(Level::available().into_iter().cycle()) {
        let mut rng = Rng::with_seed(seed);
        let (most, count) = (rng.u32(1..20_000), [0, 1, 40, 3000][rng.usize(..4)]);
        let from = [0, most - most / 100][rng.usize(..2)];
        let mut numbers: Vec<u32> = (0..count).map(|_| rng.u32(from..=most)).collect();
        numbers.sort_unstable();
        let repeats = Set::Sparse(EliasFano::new(&numbers, most as usize));
        let mut distinct = numbers.clone();
        distinct.dedup();
        for (set, numbers) in [(repeats, numbers), (Set::new(&distinct, most as usize), distinct)] {
            dispatch!(level, simd => {
                for number in 0..=most {
                    let rank = numbers.partition_point(|&other| other < number);
                    assert_eq!(set.probe(simd, number as usize), (rank, numbers.get(rank) == Some(&number)));
                }
                assert!((0..numbers.len()).all(|rank| set.select(simd, rank) == numbers[rank] as usize));
            });
        }
    }
}
