//! One literal, in long texts and in short ones.

use anyhow::Result;
use bench_job::{Job, SLICE_LEN, Shape};

use super::{Group, Row};
use crate::corpus;
use crate::library::Library::{self, Furet, Peer};
use crate::library::{COUNT, FIND_ITER, Race};

const PATTERNS_PER_ROW: usize = 20;
/// Too many for the branch predictor to learn, and few enough to stay in cache.
const SHORT_TEXTS: usize = 10_000;

pub fn long_texts() -> Group {
    let libraries = &[COUNT, FIND_ITER, Peer("memchr"), Peer("StringZilla"), Peer("Hyperscan")];
    let rows = ["bible", "protein", "ecoli"].into_iter().flat_map(|text| {
        [2, 4, 8, 16, 32, 64, 256, 1024].map(|length| {
            let name = format!("literal/{text}/{length}");
            row(name, move || corpus::text(text), length, Shape::EachPattern, libraries)
        })
    });
    let title = "One literal: all occurrences, preparation included";
    Group::new(title, rows).with_mean()
}

pub fn short_texts() -> Group {
    let methods: [(_, &[_]); _] = [
        ("all", &[COUNT, FIND_ITER, Peer("memchr")]),
        ("any", &[Furet("is_match"), Peer("memchr is_match")]),
    ];
    let rows = methods.into_iter().flat_map(|(method, libraries)| {
        [1, 2, 4, 8, 16, 32, 64].map(|length| {
            row(
                format!("short/{method}/{length}"),
                english_slices,
                length,
                Shape::Slices,
                libraries,
            )
        })
    });
    Group::new("One literal in texts of 100 bytes: prebuilt searchers", rows)
}

fn english_slices() -> Result<Vec<u8>> {
    let english = corpus::text("english")?;
    let slices = english.chunks_exact(SLICE_LEN);
    let step = slices.len() / SHORT_TEXTS;
    Ok(slices.step_by(step).take(SHORT_TEXTS).flatten().copied().collect())
}

fn row(
    name: String,
    text: impl Fn() -> Result<Vec<u8>> + 'static,
    length: usize,
    shape: Shape,
    libraries: &'static [Library],
) -> Row {
    Row::new(name, move |name, settings| {
        let text = text()?;
        let patterns = corpus::cut(&text, PATTERNS_PER_ROW, length);
        let job = Job { patterns, text, shape, ..Job::default() };
        Ok(vec![Race::run(&job, libraries, settings)?.scans(name)])
    })
}
