//! Circular records, which are searched with some of their residues repeated on both sides.

use std::collections::BTreeMap;

use furet::{Match, Strand};

use crate::format::block::Block;
use crate::search::locate::{KeptRow, Row};

/// Keeps the occurrences that start in the circle itself; those in the repeats are their twins.
///
/// Where every end of a circle costs the same, as in a tandem repeat, its one place has no twin:
/// that run only stops where the repeats do. So a pattern seen only there is given a row there.
#[derive(Default)]
pub(crate) struct Circle {
    /// Where the current record's line starts.
    line: Option<usize>,
    /// By pattern and strand, its cheapest row in the repeats; `None` once it has one in the circle.
    strays: BTreeMap<(usize, Strand), Option<KeptRow>>,
}

impl Circle {
    /// Whether the record of this rank is the current one; it is from now on.
    pub(crate) fn stays_in(&mut self, block: &Block, rank: usize) -> bool {
        self.line.replace(block.records[rank].line) == Some(block.records[rank].line)
    }

    /// Whether to keep `found`, whose offsets are the block's, in the record of this rank.
    pub(crate) fn keeps(&mut self, block: &Block, rank: usize, found: &Match) -> bool {
        let (residues, key) = (&block.records[rank].residues, (found.id(), found.strand()));
        if found.is_sign() {
            return true;
        }
        let at = block.position + found.start();
        if residues.contains(&at) {
            self.strays.insert(key, None);
            return true;
        }
        // Only edits can leave a pattern with no twin.
        let is_cheaper = |stray: &Option<KeptRow>| {
            stray.as_ref().is_some_and(|stray| found.cost() < stray.row().found.cost())
        };
        if found.cost() > 0
            && residues.start > block.records[rank].line
            && self.strays.get(&key).is_none_or(is_cheaper)
        {
            let start = (at + residues.len() - residues.start) % residues.len();
            let (record, text) = (block.label(rank), &block.text[found.range()]);
            let row = Row {
                found: *found,
                start,
                end: start + text.len(),
                line: 0,
                column: start + 1,
                record,
                text,
            };
            self.strays.insert(key, Some(KeptRow::of(row)));
        }
        false
    }

    /// The rows that are still owed to the record that has just ended.
    pub(crate) fn owed(&mut self) -> impl Iterator<Item = KeptRow> + use<> {
        std::mem::take(&mut self.strays).into_values().flatten()
    }
}
