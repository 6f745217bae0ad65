//! The corpus' files, and seeded patterns taken from them.

use std::collections::HashSet;

use anyhow::{Context, Result};
use fastrand::Rng;

use crate::settings::corpus_folder;

pub type Patterns = Vec<Vec<u8>>;

pub fn read(name: &str) -> Result<Vec<u8>> {
    let path = corpus_folder()?.join(name);
    std::fs::read(&path).with_context(|| path.display().to_string())
}

/// The text `NAME.txt`, which either `bench/corpus` or `bench/workloads` has built.
pub fn text(name: &str) -> Result<Vec<u8>> {
    read(&format!("{name}.txt")).or_else(|_| read(&format!("workloads/{name}.txt")))
}

/// The lines of `NAME.txt`.
pub fn list(name: &str) -> Result<Patterns> {
    let text = text(name)?;
    Ok(distinct(text.split(|&byte| byte == b'\n').filter(|line| !line.is_empty())).collect())
}

/// Drops repeats, which furet would count once and a peer each time.
pub fn distinct(items: impl IntoIterator<Item: Into<Vec<u8>>>) -> impl Iterator<Item = Vec<u8>> {
    let mut seen = HashSet::new();
    items.into_iter().map(Into::into).filter(move |item| seen.insert(item.clone()))
}

pub fn seeded() -> Rng {
    Rng::with_seed(1977)
}

/// Fragments of one length from random places of the text.
pub fn cut(text: &[u8], count: usize, length: usize) -> Patterns {
    let mut rng = seeded();
    (0..count).map(|_| text[rng.usize(..=text.len() - length)..][..length].to_vec()).collect()
}
