//! The workers' share: which lines of a block are selected.

use std::ops::Range;

use furet::internal::{Census, Reach};
use furet_io::{Block, LineIndex, Profile, Search, Searchers};

pub struct LineSearch<'a> {
    pub searchers: &'a Searchers,
    pub invert: bool,
    pub finds_matches: bool,
    pub indexes_lines: bool,
    pub counts: bool,
}

/// Offsets count in the block's own text.
#[derive(Default)]
pub struct Selected {
    pub runs: Vec<Range<usize>>,
    pub matches: Vec<Range<usize>>,
    pub lines: LineIndex,
    pub count: usize,
}

impl Search for LineSearch<'_> {
    type Found = Selected;

    fn reach(&self, profile: &Profile) -> Result<Reach, String> {
        self.searchers.reach(profile)
    }

    fn search(&self, profile: &Profile, block: &Block, _room: usize) -> Selected {
        let text = block.own_text();
        let mut found = Selected::default();
        let runs = self
            .searchers
            .of(profile)
            .matching_lines(text, self.finds_matches.then_some(&mut found.matches));
        found.runs = runs.inverted_if(self.invert, text.len());
        // Most files of a tree are one block with nothing to print.
        if self.indexes_lines && !(block.is_whole && found.runs.is_empty()) {
            found.lines = LineIndex::new(text);
        }
        if self.counts {
            let lines =
                |run: &Range<usize>| Census::of(&text[run.start..run.end - 1]).line_feeds + 1;
            found.count = found.runs.iter().map(lines).sum();
        }
        found
    }

    fn weight(found: &Selected) -> usize {
        size_of_val(&found.runs[..]) + size_of_val(&found.matches[..])
    }

    fn needs_utf8(&self) -> bool {
        self.searchers.need_utf8()
    }
}
