//! One literal and a few, in texts of many scripts.
//!
//! The peers compare bytes, while furet compares composed forms. The patterns are those for which
//! the two rules give the same matches.

use std::iter::repeat_with;

use anyhow::Result;
use bench_job::{Job, Shape};
use fastrand::Rng;
use memchr::memmem;
use unicode_normalization::UnicodeNormalization;

use super::{Group, Row};
use crate::corpus::{self, Patterns};
use crate::library::Library::{self, Peer};
use crate::library::{COUNT, FIND_ITER, Race};

const ENGLISH: [&str; 2] = ["bible", "source"];
const LARGE: [&str; 3] = ["russian", "chinese", "japanese"];
/// Translations of a program's messages.
const SMALL: [&str; 7] = [
    "korean",
    "hindi",
    "arabic",
    "greek",
    "vietnamese",
    "korean-decomposed",
    "vietnamese-decomposed",
];
const PATTERNS_PER_ROW: usize = 20;
const LISTS_PER_ROW: usize = 8;

pub fn one_literal() -> Group {
    const LIBRARIES: &[Library] = &[COUNT, FIND_ITER, Peer("memchr"), Peer("StringZilla")];
    let rows = [&ENGLISH[..], &LARGE, &SMALL].concat().into_iter().flat_map(|text| {
        [4, 8, 16, 32].map(|length| {
            Row::new(format!("script/{text}/{length}"), move |name, settings| {
                let (text, mut rng) = (Text::load(text)?, corpus::seeded());
                let cuts = repeat_with(|| text.cut(length, &mut rng)).flatten();
                let patterns = cuts.take(PATTERNS_PER_ROW).collect();
                let job = text.into_job(patterns, Shape::EachPattern);
                Ok(vec![Race::run(&job, LIBRARIES, settings)?.scans(name)])
            })
        })
    });
    Group::new("One literal of 4 to 32 characters, preparation included", rows).with_mean()
}

pub fn few_literals() -> Group {
    const LIBRARIES: &[Library] =
        &[COUNT, FIND_ITER, Peer("Hyperscan"), Peer("aho-corasick"), Peer("aho-corasick Teddy")];
    let texts = [&ENGLISH[..], &LARGE, &SMALL].concat();
    let rows = texts.into_iter().flat_map(|text| {
        let sizes: &[usize] = if SMALL.contains(&text) { &[4] } else { &[2, 4, 8] };
        sizes.iter().map(move |&size| {
            Row::new(format!("few/{text}/{size}"), move |name, settings| {
                let (text, mut rng) = (Text::load(text)?, corpus::seeded());
                let patterns = (0..LISTS_PER_ROW).flat_map(|_| text.list(size, &mut rng)).collect();
                let job = text.into_job(patterns, Shape::Lists(size));
                Ok(vec![Race::run(&job, LIBRARIES, settings)?.scans(name)])
            })
        })
    });
    Group::new("Lists of 2 to 8 literals of 4 to 16 characters: prebuilt searchers", rows)
        .with_mean()
}

struct Text {
    content: String,
    /// Whether a pattern must hold a letter outside ASCII, as the text also quotes English.
    is_other_script: bool,
}

impl Text {
    fn load(name: &str) -> Result<Text> {
        let content = String::from_utf8_lossy(&corpus::text(name)?).into_owned();
        Ok(Text { content, is_other_script: !ENGLISH.contains(&name) })
    }

    fn into_job(self, patterns: Patterns, shape: Shape) -> Job {
        Job { patterns, text: self.content.into_bytes(), shape, ..Job::default() }
    }

    /// `length` characters of one line, from a random letter on, if that place gives a pattern.
    fn cut(&self, length: usize, rng: &mut Rng) -> Option<Vec<u8>> {
        let rest = self.content.get(rng.usize(..self.content.len())..)?;
        let pattern = &rest[..rest.char_indices().nth(length)?.0];
        let is_native = |c: char| c.is_alphabetic() && !(self.is_other_script && c.is_ascii());
        let is_fit = pattern.starts_with(char::is_alphabetic)
            && pattern.contains(is_native)
            && !pattern.contains(['\n', '\r'])
            && self.never_composes_with_neighbours(pattern);
        is_fit.then(|| pattern.into())
    }

    /// A list in which no pattern is a prefix of another.
    fn list(&self, size: usize, rng: &mut Rng) -> Patterns {
        let mut list = Patterns::new();
        while list.len() < size {
            let cut = self.cut(rng.usize(4..=16), rng);
            list.extend(cut.filter(|new| {
                list.iter().all(|old| !old.starts_with(new) && !new.starts_with(old))
            }));
        }
        list
    }

    fn never_composes_with_neighbours(&self, pattern: &str) -> bool {
        let composed: String = pattern.nfc().collect();
        memmem::find_iter(self.content.as_bytes(), pattern).all(|start| {
            let before = self.content[..start].char_indices().nth_back(1).map_or(0, |(at, _)| at);
            let length = self.content[before..start + pattern.len()].chars().count();
            let context = self.content[before..].chars().take(length + 2);
            context.nfc().collect::<String>().contains(&composed)
        })
    }
}
