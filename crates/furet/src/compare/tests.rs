//! Every method, at every vector level, against the plain recurrence.

use fastrand::Rng;

use super::solver::{Solver, Thresholds};
use super::weights::Weights;
use super::{Edit, Error, Op};
use crate::Costs;
use crate::simd::Level;

const THRESHOLDS: [Thresholds; 4] = [
    Thresholds::TUNED,
    Thresholds { small_matrix: 1, transitions_per_symbol: 0, margin: 1 },
    Thresholds { small_matrix: 40, transitions_per_symbol: 1, margin: 3 },
    Thresholds { small_matrix: 1, transitions_per_symbol: 1000, margin: 1 },
];

/// Levenshtein, indel, their lopsided forms, then weights in narrow and in wide lanes.
const COSTS: [[u32; 3]; 9] = [
    [1, 1, 1],
    [1, 1, 2],
    [1, 3, 2],
    [2, 1, 7],
    [1, 2, 1],
    [2, 2, 3],
    [90, 70, 1],
    [16_000, 16_767, 9],
    [u32::MAX, u32::MAX - 1, u32::MAX - 7],
];

fn wagner_fischer(a: &[u32], b: &[u32], costs: [u32; 3]) -> u64 {
    let [insert, delete, substitute] = costs.map(u64::from);
    let mut row: Vec<u64> = (0..=b.len() as u64).map(|j| j * insert).collect();
    for x in a {
        let mut diagonal = row[0];
        row[0] += delete;
        for (j, y) in b.iter().enumerate() {
            let aligned = diagonal + if x == y { 0 } else { substitute };
            diagonal = row[j + 1];
            row[j + 1] = aligned.min(diagonal + delete).min(row[j] + insert);
        }
    }
    row[b.len()]
}

/// What the edits make of `a`, and what they cost.
fn apply(edits: &[Edit], a: &[u32], b: &[u32], costs: [u32; 3]) -> (Vec<u32>, u64) {
    let (mut built, mut next, mut cost) = (Vec::new(), 0, 0);
    for edit in edits {
        built.extend(&a[next..edit.a]);
        assert_eq!(built.len(), edit.b);
        built.extend((edit.op != Op::Delete).then(|| b[edit.b]));
        next = edit.a + usize::from(edit.op != Op::Insert);
        cost += u64::from(costs[edit.op as usize]);
    }
    built.extend(&a[next..]);
    (built, cost)
}

fn check(a: &[u32], b: &[u32], prices: [u32; 3], thresholds: Thresholds) {
    let expected = wagner_fischer(a, b, prices);
    let costs = Costs::new(prices[0], prices[1], prices[2]).unwrap();
    let weights = Weights::reduce(costs, a.len(), b.len()).unwrap();
    let mut first_script = None;
    for level in Level::available() {
        let solver = Solver { weights, thresholds, level: Some(level) };
        let case = (solver, a.len(), b.len());
        assert_eq!(
            weights.restore(solver.cost(a, b), costs, a.len(), b.len()),
            expected,
            "{case:?}"
        );
        let edits = solver.edits(a, b);
        assert!(apply(&edits, a, b, prices) == (b.to_vec(), expected), "{case:?}");
        assert!(weights != Weights::INDEL || edits.iter().all(|edit| edit.op != Op::Substitute));
        assert!(*first_script.get_or_insert_with(|| edits.clone()) == edits, "{case:?}");
    }
}

fn random(rng: &mut Rng, len: usize, alphabet: u32) -> Vec<u32> {
    (0..len).map(|_| rng.u32(..alphabet)).collect()
}

/// A sequence of `len` symbols, and one that is unrelated, edited, rotated or much shorter.
fn pair(rng: &mut Rng, len: usize) -> (Vec<u32>, Vec<u32>) {
    let alphabet = rng.choice([2, 4, 5, 26, 300, 10_000]).unwrap();
    let mut a = random(rng, len, alphabet);
    let mut b = a.clone();
    match rng.u8(..6) {
        0 => b = random(rng, len, alphabet),
        1 => {
            b = {
                let len = rng.usize(..=len);
                random(rng, len, alphabet)
            }
        }
        2 => b.rotate_left(rng.usize(..=len / 4)),
        _ => {
            for _ in 0..=len / rng.choice([4, 30, 200]).unwrap() {
                let longest = if rng.u8(..20) == 0 { 40 } else { 1 };
                let (start, added) = (rng.usize(..=b.len()), rng.usize(..=longest));
                let end = b.len().min(start + rng.usize(..=longest));
                b.splice(start..end, random(rng, added, alphabet));
            }
        }
    }
    // Ends that differ keep trimming from moving the length off the boundary under test.
    if len > 0 && rng.u8(..4) > 0 {
        (a[0], a[len - 1]) = (alphabet, alphabet);
    }
    if rng.bool() { (a, b) } else { (b, a) }
}

#[test]
fn every_short_binary_pair() {
    let words = (1..16u32).map(|code| (0..code.ilog2()).map(|bit| code >> bit & 1).collect());
    let words: Vec<Vec<u32>> = words.collect();
    for (a, b) in words.iter().flat_map(|a| words.iter().map(move |b| (a, b))) {
        for (thresholds, costs) in THRESHOLDS.into_iter().flat_map(|t| COSTS.map(|c| (t, c))) {
            check(a, b, costs, thresholds);
        }
    }
}

#[test]
fn lengths_around_blocks() {
    let mut rng = Rng::with_seed(1);
    for len in (0..20).chain(62..68).chain(126..131).chain(223..228).chain(254..259) {
        for costs in COSTS {
            let (a, b) = pair(&mut rng, len);
            for thresholds in THRESHOLDS {
                check(&a, &b, costs, thresholds);
            }
        }
    }
}

#[test]
fn lengths_around_strips() {
    let mut rng = Rng::with_seed(2);
    for len in [512, 1024, 2048, 4096].into_iter().flat_map(|len| len - 1..=len + 1) {
        for costs in [COSTS[0], COSTS[1], COSTS[0], COSTS[1], COSTS[rng.usize(4..COSTS.len())]] {
            let (a, b) = pair(&mut rng, len);
            check(&a, &b, costs, THRESHOLDS[rng.usize(..3)]);
        }
    }
}

#[test]
fn repetitive_pairs() {
    let mut rng = Rng::with_seed(3);
    for (period, costs) in (1..4).flat_map(|period| COSTS.map(|costs| (period, costs))) {
        let [a, b] = [7, 8].map(|stray| {
            let len = rng.u32(700..720);
            (0..len)
                .map(|at| if rng.u8(..80) == 0 { stray } else { at % period })
                .collect::<Vec<_>>()
        });
        check(&a, &b, costs, Thresholds::TUNED);
    }
}

#[test]
fn sums_that_could_overflow_are_refused() {
    let dearest = Costs::new(u32::MAX, u32::MAX, 1).unwrap();
    assert!(Weights::reduce(dearest, 250_000_000, 250_000_000).is_ok());
    assert_eq!(Weights::reduce(dearest, 1 << 30, 1 << 30), Err(Error::Overflow));
}
