//! Circular records, which are searched with some of their residues repeated on both sides.
//!
//! An occurrence that starts in the repeats is a copy of one that starts in the circle, and is
//! dropped. There is one exception. Where every end of a circle costs the same, as in a tandem
//! repeat, the run of equal costs stops only where the repeats do, so the circle's one match lies
//! there. A pattern that is seen only in the repeats is therefore given its cheapest such *stray*.

use std::collections::BTreeMap;

use furet::{Match, Strand};

use super::file_match::{HeldMatch, Location};
use super::locate::Locator;
use crate::format::block::Block;

/// What has been seen of the current record.
#[derive(Default)]
pub(super) struct Circle {
    /// The position of its line.
    line: Option<usize>,
    /// By pattern and strand, the cheapest stray; `None` once there is a match in the circle.
    strays: BTreeMap<(usize, Strand), Option<HeldMatch>>,
    /// The strays of the records that have ended, each with the position of the next record.
    ended: Vec<(usize, HeldMatch)>,
}

impl Circle {
    /// Whether to keep `found`, the next occurrence in `block`.
    pub(super) fn keeps(&mut self, block: &Block, found: &Match, locator: &Locator) -> bool {
        let at = found.start();
        let record = block.record_at(at - block.position);
        let (line, residues) = (block.records[record].line, &block.records[record].residues);
        if self.line.replace(line) != Some(line) {
            self.end_record(line);
        }
        let key = (found.id(), found.strand());
        if residues.contains(&at) {
            self.strays.insert(key, None);
            return true;
        }
        let is_cheaper = |stray: &Option<HeldMatch>| {
            stray.as_ref().is_some_and(|stray| found.cost() < stray.location.found.cost())
        };
        // Only edits can leave a stray.
        if found.cost() > 0 && residues.start > line && self.strays.get(&key).is_none_or(is_cheaper)
        {
            let start = (at + residues.len() - residues.start) % residues.len();
            let text = &block.text[at - block.position..found.end() - block.position];
            let location = Location {
                found: *found,
                start,
                end: start + text.len(),
                line: locator.line_at(at),
                column: start + 1,
            };
            self.strays.insert(key, Some(HeldMatch::new(location, block.label(record), text)));
        }
        false
    }

    /// Ends the current record, before the one at `next`.
    pub(super) fn end_record(&mut self, next: usize) {
        let strays = std::mem::take(&mut self.strays).into_values().flatten();
        self.ended.extend(strays.map(|stray| (next, stray)));
    }

    /// Takes the strays of the records that have ended, each with the position that it comes before.
    pub(super) fn take_ended(&mut self) -> impl Iterator<Item = (usize, HeldMatch)> {
        self.ended.drain(..)
    }
}
