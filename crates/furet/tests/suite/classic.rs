//! The classical algorithms, behind the same folding, strands, steps and threads as the engines.

use fastrand::Rng;
use furet::Alphabet;
use furet::unstable::trace::Guest;
use furet_classic::{List, catalogue};

use crate::exact::{random_request, unicode_request};
use crate::harness::{check_searchers, for_seeds};
use crate::oracle::Request;

fn check(request: &Request, text: &[u8], rng: &mut Rng) -> usize {
    let (expected, step) =
        (request.rows(text), rng.bool().then(|| rng.usize(1..=70) + text.len() / 50));
    for entry in catalogue::all() {
        let guest = Guest::new(entry.name, |patterns| {
            let list = List::new(entry, patterns);
            Ok(Box::new(move |text, found| list.search(text, |rank, start| found(start, rank))))
        });
        let searcher =
            request.builder().tune("portable", step).guest(guest).build(&request.patterns).unwrap();
        assert_eq!(searcher.plan().split(' ').next(), Some(entry.name));
        check_searchers(&[searcher], request, text, &expected, rng);
    }
    expected.len()
}

#[test]
fn literals_and_lists() {
    for_seeds(60, |rng| {
        let (request, text) = random_request(rng, 700, &[1, 1, 2, 5]);
        check(&request, &text, rng)
    });
}

#[test]
fn unicode() {
    for_seeds(20, |rng| {
        let (request, text) = unicode_request(rng);
        check(&request, &text, rng)
    });
}

#[test]
fn both_strands_and_a_list_too_large_to_keep_prepared() {
    let mut rng = Rng::with_seed(1);
    let text: Vec<_> = (0..200).map(|_| b"ACGTacgu"[rng.usize(..8)]).collect();
    for count in [3, 140] {
        let mut request = Request::of(text.windows(12).take(count));
        request.alphabet = Alphabet::Dna;
        assert!(check(&request, &text, &mut rng) >= count);
    }
}
