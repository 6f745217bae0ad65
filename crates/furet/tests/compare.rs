//! `furet::compare` as a caller sees it. Its unit tests hold the oracle and walk the thresholds.

use std::fmt::Debug;
use std::hash::{Hash, Hasher};

use fastrand::Rng;
use furet::Costs;
use furet::compare::{Error, Metric, Op, distance, lcs, lcs_length, levenshtein, script};

fn weighted(insert: u32, delete: u32, substitute: u32) -> Metric {
    Metric::Weighted(Costs::new(insert, delete, substitute).unwrap())
}

/// The distance, once the script is seen to turn `a` into `b` at that cost.
fn checked_distance<T: Eq + Hash + Clone>(a: &[T], b: &[T], metric: Metric) -> u64 {
    let script = script(a, b, metric).unwrap();
    let mut rest = 0;
    let mut edited = Vec::new();
    for edit in &script.edits {
        edited.extend_from_slice(&a[rest..edit.a]);
        rest = if edit.op == Op::Insert { edit.a } else { edit.a + 1 };
        if edit.op != Op::Delete {
            edited.push(b[edit.b].clone());
        }
    }
    assert!([&edited, &a[rest..]].concat() == b, "{metric:?}");
    assert_eq!(distance(a, b, metric), Ok(script.distance));
    script.distance
}

fn check_lcs<T: Eq + Hash + Clone + Debug>(a: &[T], b: &[T]) {
    let common = lcs(a, b);
    for mut sequence in [a.iter(), b.iter()] {
        assert!(common.iter().all(|symbol| sequence.any(|other| other == symbol)));
    }
    assert_eq!(lcs_length(a, b), common.len());
    assert_eq!(
        checked_distance(a, b, Metric::Indel),
        (a.len() + b.len() - 2 * common.len()) as u64
    );
}

#[test]
fn computer_and_ordinateur() {
    let (a, b) = (b"COMPUTER", b"ORDINATEUR");
    assert_eq!(checked_distance(a, b, Metric::Levenshtein), 7);
    assert_eq!(checked_distance(a, b, Metric::Indel), 10);
    assert_eq!(checked_distance(a, b, Metric::Weighted(Costs::default())), 7);
    assert_eq!(lcs(a, b), b"OTER");
}

#[test]
fn an_insertion_is_an_extra_symbol_in_b() {
    assert_eq!(checked_distance(b"", b"abc", weighted(5, 7, 1)), 15);
    assert_eq!(checked_distance(b"abc", b"", weighted(5, 7, 1)), 21);
}

#[test]
fn the_largest_costs_do_not_overflow() {
    let most = u64::from(u32::MAX);
    let metric = weighted(u32::MAX, u32::MAX - 1, u32::MAX - 2);
    assert_eq!(checked_distance(&[0; 300], &[1; 500], metric), 200 * most + 300 * (most - 2));
}

#[test]
fn hamming_only_substitutes() {
    assert_eq!(checked_distance(b"abcdef", b"bcdefa", Metric::Hamming), 6);
    assert_eq!(checked_distance(b"", b"", Metric::Hamming), 0);
}

#[test]
fn refusals_give_the_reason() {
    let error = distance(b"abc", b"abcde", Metric::Hamming).unwrap_err();
    assert!(matches!(error, Error::UnequalLengths { a: 3, b: 5, .. }));
    assert!(error.to_string().ends_with("A has 3 symbols and B has 5"));
    assert_eq!(script(b"abc", b"abcde", Metric::Hamming), Err(error));
    let zero = Costs::new(1, 0, 1).unwrap_err().to_string();
    assert!(zero.starts_with("the cost of a deletion must be at least 1"));
}

#[test]
fn symbols_that_all_hash_alike_stay_apart() {
    #[derive(Clone, Debug, PartialEq, Eq)]
    struct Opaque(u8);
    impl Hash for Opaque {
        fn hash<H: Hasher>(&self, _: &mut H) {}
    }
    let mut rng = Rng::with_seed(1);
    for len in [5, 64, 65, 600] {
        let [a, b] = [(); 2].map(|()| (0..len).map(|_| rng.u8(..20)).collect::<Vec<_>>());
        let [x, y] = [&a, &b].map(|bytes| bytes.iter().copied().map(Opaque).collect::<Vec<_>>());
        assert_eq!(levenshtein(&x, &y), levenshtein(&a, &b));
        check_lcs(&x, &y);
    }
}

#[test]
fn many_distinct_lines() {
    let old: Vec<String> = (0..40_000).map(|line| format!("line {line}")).collect();
    let mut new = old.clone();
    new.iter_mut().step_by(100).for_each(|line| line.push('!'));
    new.drain(20_001..20_051);
    assert_eq!(checked_distance(&old, &new, Metric::Levenshtein), 450);
    assert_eq!(checked_distance(&old, &new, weighted(2, 4, 5)), 400 * 5 + 50 * 4);
    check_lcs(&old, &new);
}

#[test]
fn unrelated_characters() {
    let mut rng = Rng::with_seed(2);
    for letters in ['a'..='d', 'а'..='я', '一'..='龥'] {
        let [a, b] =
            [3000, 5000].map(|len| (0..len).map(|_| rng.char(letters.clone())).collect::<Vec<_>>());
        assert_eq!(checked_distance(&a, &b, Metric::Levenshtein), levenshtein(&b, &a) as u64);
        check_lcs(&a, &b);
    }
}
