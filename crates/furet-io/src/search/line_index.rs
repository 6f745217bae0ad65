//! Line numbers within a block, for which workers do most of the counting.

use furet::internal::Census;

const PAGE: usize = 4096;

/// The line feeds of a text, counted a page at a time.
#[derive(Debug, Default)]
pub struct LineIndex {
    /// The line feeds before each page.
    before: Vec<usize>,
    /// The census of the whole text.
    pub census: Census,
    /// The last offset asked about, and its answer.
    known: (usize, usize),
}

impl LineIndex {
    /// Indexes `text`.
    pub fn new(text: &[u8]) -> LineIndex {
        let mut census = Census::default();
        let before = text.chunks(PAGE).map(|page| {
            let (before, page) = (census.line_feeds, Census::of(page));
            census = Census {
                line_feeds: before + page.line_feeds,
                has_nul: census.has_nul | page.has_nul,
                has_high: census.has_high | page.has_high,
            };
            before
        });
        LineIndex { before: before.collect(), census, known: (0, 0) }
    }

    /// The number of line feeds in `text[..at]`, where `text` is the one indexed.
    #[inline]
    pub fn feeds_before(&mut self, text: &[u8], at: usize) -> usize {
        let page = at / PAGE;
        if !(page * PAGE..=at).contains(&self.known.0) {
            self.known =
                (page * PAGE, self.before.get(page).copied().unwrap_or(self.census.line_feeds));
        }
        self.known = (at, self.known.1 + Census::of(&text[self.known.0..at]).line_feeds);
        self.known.1
    }
}
