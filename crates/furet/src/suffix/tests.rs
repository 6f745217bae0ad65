use super::*;

fn from_one(starts: &[usize]) -> Vec<usize> {
    starts.iter().map(|start| start + 1).collect()
}

fn shared<T: Eq>(a: &[T], b: &[T]) -> usize {
    a.iter().zip(b).take_while(|(a, b)| a == b).count()
}

fn random_text(random: &mut fastrand::Rng, symbols: u32, longest: usize) -> Vec<u32> {
    let mut text = Vec::new();
    for _ in 0..random.usize(..=longest) {
        let from = random.usize(..=text.len());
        match random.u8(..12) {
            0 => text.extend_from_within(from..text.len().min(from + 9)),
            _ => text.push(random.u32(..symbols)),
        }
    }
    text
}

#[test]
fn textbook_examples() {
    let array = SuffixArray::of_bytes(b"GCATCGCAGAGAGTATACAGTACG");
    assert_eq!(
        from_one(array.starts()),
        [17, 22, 8, 10, 19, 12, 15, 3, 7, 18, 2, 23, 5, 24, 9, 11, 6, 1, 20, 13, 16, 21, 14, 4]
    );
    assert_eq!(
        array.lcp(),
        [0, 2, 1, 4, 2, 4, 1, 2, 0, 3, 2, 1, 2, 0, 1, 3, 1, 3, 1, 3, 0, 3, 2, 1]
    );
    assert_eq!(from_one(array.find(b"GCAGAGAG")), [6]);
    assert_eq!(from_one(SuffixTree::ukkonen(b"CUICUI").to_array().starts()), [4, 1, 6, 3, 5, 2]);
    let tree = SuffixTree::mccreight(b"AAGCAGCAGTATTAGCA");
    assert_eq!(from_one(tree.find(b"AGCA")), [14, 2, 5]);
    assert_eq!(tree.find(b"AGCT"), []);
}

#[test]
fn arrays_and_trees_agree_with_brute_force() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..1500 {
        let symbols = [1, 2, 2, 3, 4, 10_000][round % 6];
        let text = random_text(&mut random, symbols, if round % 30 == 5 { 600 } else { 40 });
        let mut starts = Vec::from_iter(0..text.len());
        starts.sort_by_key(|&start| &text[start..]);
        let array = SuffixArray::new(&text);
        assert_eq!(array.starts(), starts);
        let lcp = starts.windows(2).map(|pair| shared(&text[pair[0]..], &text[pair[1]..]));
        assert!(array.lcp().iter().copied().eq([0].into_iter().chain(lcp).take(text.len())));

        let tree = SuffixTree::mccreight(&text);
        assert_eq!(tree, SuffixTree::ukkonen(&text));
        assert_eq!(tree, SuffixTree::from_array(&array));
        assert_eq!((tree.to_array().starts(), tree.to_array().lcp()), (&starts[..], array.lcp()));
        for node in tree.nodes().skip(1) {
            assert_eq!([node.parent().unwrap().path(), node.edge()].concat(), node.path());
            assert_eq!(node.suffix_link().is_none(), node.children().len() < 2);
            assert!(node.suffix_link().is_none_or(|link| link.path() == &node.path()[1..]));
        }

        for _ in 0..10 {
            let from = random.usize(..=text.len());
            let mut pattern = text[from..random.usize(from..=text.len())].to_vec();
            pattern.extend(random_text(&mut random, symbols, 1));
            let mut expected = starts.clone();
            expected.retain(|&start| text[start..].starts_with(&pattern));
            assert_eq!(array.find(&pattern), expected);
            assert_eq!(array.find_with_lcp(&pattern), expected);
            assert_eq!(tree.find(&pattern), expected);
        }
    }
}

#[test]
fn repeats_and_common_substrings_are_the_longest() {
    let mut random = fastrand::Rng::with_seed(2);
    for round in 0..600 {
        let [a, b] = [0; 2].map(|_| random_text(&mut random, [1, 2, 4, 50][round % 4], 20));
        let answers = [
            (&a, SuffixArray::new(&a).longest_repeat(), true),
            (&b, longest_common_substring(&a, &b), false),
        ];
        for (other, found, is_repeat) in answers {
            let pairs = (0..a.len()).flat_map(|i| (0..other.len()).map(move |j| (i, j)));
            let lengths = pairs.filter(|(i, j)| !is_repeat || i < j);
            let longest = lengths.map(|(i, j)| shared(&a[i..], &other[j..])).max();
            assert_eq!(found.as_ref().map(|found| found.0.len()), longest.filter(|&n| n > 0));
            assert!(found.is_none_or(|(first, second)| a[first] == other[second]));
        }
    }
}

#[test]
fn a_long_run_takes_linear_work_and_no_stack() {
    let text = vec![b'a'; 300_000];
    let (array, mut comparisons) = (SuffixArray::of_bytes(&text), [0, 0]);
    for uses_lcp in [false, true] {
        let total = &mut comparisons[usize::from(uses_lcp)];
        let ranks = array.bisect(&text[..1000], uses_lcp, |probe| *total += probe.comparisons);
        assert_eq!(ranks, 999..text.len());
    }
    assert!(comparisons[0] > 30_000 && comparisons[1] <= 2 * (1000 + 19), "{comparisons:?}");
    let mut steps = 0;
    let tree = SuffixTree::watched_mccreight(&text, |_| steps += 1);
    assert!(tree == SuffixTree::watched_ukkonen(&text, |_| steps += 1));
    assert!(tree == SuffixTree::from_array(&array));
    assert!(steps <= 14 * text.len(), "{steps}");
}
