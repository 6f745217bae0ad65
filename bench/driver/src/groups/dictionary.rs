//! A list of literals: the speed of the scan and the time of the build.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::iter::repeat_with;

use anyhow::Result;
use bench_job::Job;

use super::{Group, Row};
use crate::corpus::{self, Patterns, distinct, seeded};
use crate::library::Library::{self, Peer, PeerOnPrefix};
use crate::library::{COUNT, FIND_ITER, Race};

pub const DFA: Library = Peer("aho-corasick DFA");
pub const NFA: Library = Peer("aho-corasick NFA");
const PEERS: &[Library] = &[DFA, NFA, Peer("daachorse"), Peer("Hyperscan")];
const READS_PEERS: &[Library] =
    &[DFA, NFA, Peer("daachorse"), PeerOnPrefix("Hyperscan", 1_000_000)];

pub fn group() -> Group {
    let rows = [
        listed("words-10", "english", PEERS),
        listed("words-100", "english", PEERS),
        listed("words-1k", "english", PEERS),
        listed("words-10k", "english", PEERS),
        listed("words-100k", "english", PEERS),
        listed("words-all", "bible", PEERS),
        listed("reads-100k", "dna", READS_PEERS),
        listed("kmers-1m", "dna", &[DFA, NFA]),
        generated("mixed-100", || in_english(|_| with_short_patterns("words-100"))),
        generated("mixed-10k", || in_english(|_| with_short_patterns("words-10k"))),
        generated("any-300", || in_english(|_| any_words(300))),
        generated("any-3k", || in_english(|_| any_words(3_000))),
        generated("phrases-100", || in_english(|text| Ok(phrases(text, 100)))),
        generated("phrases-10k", || in_english(|text| Ok(phrases(text, 10_000)))),
        generated("frequent-1k", || in_english(|text| Ok(frequent_words(text, 1_000)))),
        generated("urls-10k", urls_in_log),
    ];
    Group::new("A dictionary: all occurrences, then the build", rows)
}

fn row(name: &str, job: impl Fn() -> Result<Job> + 'static, peers: &'static [Library]) -> Row {
    Row::new(format!("dictionary/{name}"), move |name, settings| {
        let race = Race::run(&job()?, &[&[COUNT, FIND_ITER], peers].concat(), settings)?;
        Ok(vec![race.scans(name), race.builds(name)])
    })
}

/// A list of the corpus in one of its texts.
fn listed(list: &'static str, text: &'static str, peers: &'static [Library]) -> Row {
    let job =
        || Ok(Job { patterns: corpus::list(list)?, text: corpus::text(text)?, ..Job::default() });
    row(list, job, peers)
}

/// A shape of list that the corpus lacks.
fn generated(name: &str, job: fn() -> Result<Job>) -> Row {
    row(name, job, PEERS)
}

fn in_english(patterns: impl Fn(&[u8]) -> Result<Patterns>) -> Result<Job> {
    let text = corpus::text("english")?;
    Ok(Job { patterns: patterns(&text)?, text, ..Job::default() })
}

/// A filter as narrow as the shortest pattern would let most of the text through.
fn with_short_patterns(list: &str) -> Result<Patterns> {
    let short = ["Q", "ox", "ax", "ivy", "gem", "lamp", "stone"].map(Vec::from);
    Ok(distinct(corpus::list(list)?.into_iter().chain(short)).collect())
}

/// Words of the whole dictionary, whatever their length.
fn any_words(count: usize) -> Result<Patterns> {
    Ok(seeded().choose_multiple(corpus::list("words-all")?, count))
}

/// Runs of three to eight words of a line, which often start and end with common ones.
fn phrases(text: &[u8], count: usize) -> Patterns {
    let lines: Vec<_> = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii).collect();
    let mut rng = seeded();
    let attempts = repeat_with(|| {
        let words: Vec<_> = lines[rng.usize(..lines.len())].split(|&byte| byte == b' ').collect();
        let length = rng.usize(3..=8);
        let phrase = rng.choice(words.windows(length))?;
        phrase.iter().all(|word| !word.is_empty()).then(|| phrase.join(&b' '))
    });
    distinct(attempts.flatten()).take(count).collect()
}

fn frequent_words(text: &[u8], count: usize) -> Patterns {
    let mut tally = HashMap::<&[u8], usize>::new();
    for word in text.split(|byte| !byte.is_ascii_alphabetic()).filter(|word| !word.is_empty()) {
        *tally.entry(word).or_default() += 1;
    }
    let mut ranked: Vec<_> =
        tally.into_iter().map(|(word, times)| (Reverse(times), word)).collect();
    ranked.sort_unstable();
    ranked.into_iter().take(count).map(|(_, word)| word.to_vec()).collect()
}

/// Every line of the log holds the patterns' shared prefix and suffix; one in ten holds a pattern.
fn urls_in_log() -> Result<Job> {
    let url = |word: &Vec<u8>| {
        [b"https://www.example.org/dictionary/english/entries/", &word[..], b"/index.html"].concat()
    };
    let urls: Patterns = corpus::list("words-100k")?.iter().map(url).collect();
    let mut rng = seeded();
    let mut text = Vec::new();
    for _ in 0..200_000 {
        text.extend(format!("{} GET ", rng.u32(..)).bytes());
        text.extend(&urls[rng.usize(..urls.len())]);
        text.extend(format!(" 200 {}\n", rng.u16(..)).bytes());
    }
    Ok(Job { patterns: urls[..10_000].to_vec(), text, ..Job::default() })
}
