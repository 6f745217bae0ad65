//! Occurrences in files, as rows: selected, and located by line or by record.

use std::collections::BTreeMap;

use furet::Match;
use furet::internal::{Cursor, Flow, Reach, Selector, line_start};

use crate::error::Error;
use crate::format::block::Block;
use crate::search::circle::Circle;
use crate::search::line_index::LineIndex;
use crate::search::locate::{KeptRow, Locator, Place, Row, symbols};
use crate::search::scan::{Consumer, Events, Search, scan};
use crate::search::searchers::Searchers;
use crate::source::input::{Format, Input, Profile, ReadOptions};

/// How much a sink needs to know. Each costs more than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// The number of rows.
    Count,
    /// Rows, whose `line` and `column` are 0.
    Rows,
    /// Rows with their line and column in text.
    LinesOfText,
    /// Rows with their line and column in sequences too.
    Lines,
}

impl Wanted {
    pub(crate) fn has_lines(self, profile: &Profile) -> bool {
        self == Wanted::Lines || (self == Wanted::LinesOfText && profile.format == Format::Text)
    }
}

/// Takes the rows of each input, in order.
pub trait RowSink: Events {
    /// Takes a row.
    fn row(&mut self, row: &Row);
    /// Takes, if only [`Wanted::Count`], a number of rows in place of the rows.
    fn count(&mut self, rows: usize);
}

struct Finder<'a> {
    searchers: &'a Searchers,
    wanted: Wanted,
    circular: bool,
}

#[derive(Default)]
struct Found {
    count: usize,
    matches: Vec<Match>,
    /// The starts that were left unsearched for want of room.
    rest: Option<Cursor>,
    lines: LineIndex,
    /// The symbols after the block's last line feed.
    last_line: usize,
}

impl Search for Finder<'_> {
    type Found = Found;

    fn reach(&self, profile: &Profile) -> Result<Reach, String> {
        self.searchers.reach(profile)
    }

    fn search(&self, profile: &Profile, block: &Block, room: usize) -> Found {
        let searcher = self.searchers.of(profile);
        let mut found = Found::default();
        if self.wanted == Wanted::Count
            && !self.circular
            && let Some(count) = searcher.count_window(&block.text, block.own.clone())
        {
            return Found { count, ..found };
        }
        let mut cursor = Cursor::new(block.own.clone());
        searcher.scan_batches(&block.text, &mut cursor, |batch| {
            found.matches.extend_from_slice(batch);
            Self::weight(&found) < room
        });
        found.rest = Some(cursor);
        if self.wanted.has_lines(profile) {
            let text = block.own_text();
            found.lines = LineIndex::new(text);
            found.last_line = symbols(profile, &text[line_start(text, text.len())..]);
        }
        found
    }

    fn weight(found: &Found) -> usize {
        size_of_val(&found.matches[..])
    }

    fn needs_utf8(&self) -> bool {
        self.searchers.need_utf8()
    }
}

struct Selection<'a, S> {
    finder: &'a Finder<'a>,
    sink: &'a mut S,
    selector: Selector,
    /// The rows that the selector holds back, which may outlive their block.
    kept: BTreeMap<Match, KeptRow>,
    place: Place,
    circle: Circle,
}

impl<S: RowSink> Selection<'_, S> {
    fn give(&mut self, matches: &mut Vec<Match>, block: &Block, locator: &mut Locator) {
        if !self.finder.circular || block.records.is_empty() {
            return self.select(matches, block, locator);
        }
        let rank_of = |found: &Match| block.record_at(found.start());
        for of_record in matches.chunk_by(|a, b| rank_of(a) == rank_of(b)) {
            let rank = rank_of(&of_record[0]);
            if !self.circle.stays_in(block, rank) {
                self.give_owed();
            }
            let mut kept = of_record
                .iter()
                .copied()
                .filter(|found| self.circle.keeps(block, rank, found))
                .collect();
            self.select(&mut kept, block, locator);
        }
    }

    fn give_owed(&mut self) {
        for kept in self.circle.owed() {
            if self.finder.wanted == Wanted::Count {
                self.sink.count(1)
            } else {
                self.sink.row(&kept.row())
            }
        }
    }

    fn select(&mut self, matches: &mut Vec<Match>, block: &Block, locator: &mut Locator) {
        matches.iter_mut().for_each(|found| *found = found.shifted(block.position));
        let Some(first) = matches.first().map(Match::start) else { return };
        self.selector.filter(matches);
        if self.finder.wanted == Wanted::Count {
            return self.sink.count(matches.len());
        }
        for &found in &*matches {
            match found.start() < first {
                true => self.sink.row(&self.kept[&found].row()),
                false => self.sink.row(&locator.row(found)),
            }
        }
        let held = self.selector.held();
        if self.kept.len() > 2 * held.len() {
            self.kept.retain(|found, _| held.binary_search(found).is_ok());
        }
        let newcomers = &held[held.partition_point(|found| found.start() < first)..];
        self.kept.extend(newcomers.iter().map(|&found| (found, KeptRow::of(locator.row(found)))));
    }
}

impl<S: RowSink> Consumer<Found> for Selection<'_, S> {
    fn take(&mut self, profile: &Profile, block: &Block, mut found: Found) -> Flow {
        let Some(mut cursor) = found.rest else {
            self.sink.count(found.count);
            return Flow::Continue;
        };
        let (block_start, line_feeds) = (self.place, found.lines.census.line_feeds);
        let lines = self.finder.wanted.has_lines(profile).then_some(found.lines);
        let mut locator = Locator::new(profile, block, lines, block_start);
        self.give(&mut found.matches, block, &mut locator);
        self.finder.searchers.of(profile).scan_batches(&block.text, &mut cursor, |batch| {
            batch.clone_into(&mut found.matches);
            self.give(&mut found.matches, block, &mut locator);
            true
        });
        self.place.lines += line_feeds;
        self.place.columns = found.last_line + if line_feeds == 0 { self.place.columns } else { 0 };
        Flow::Continue
    }
}

impl<S: RowSink> Events for Selection<'_, S> {
    fn begin(&mut self, profile: &Profile) {
        (self.selector, self.place) =
            (self.finder.searchers.of(profile).selector(), Place::default());
        self.kept.clear();
        self.circle = Circle::default();
        self.sink.begin(profile);
    }

    fn invalid_utf8(&mut self, profile: &Profile) {
        self.sink.invalid_utf8(profile);
    }

    fn block_done(&mut self, profile: &Profile, block: &Block) -> Flow {
        self.sink.block_done(profile, block)
    }

    fn end(&mut self, profile: &Profile) -> Flow {
        let mut rest = Vec::new();
        self.selector.finish(&mut rest);
        match self.finder.wanted {
            Wanted::Count => self.sink.count(rest.len()),
            _ => rest.iter().for_each(|found| self.sink.row(&self.kept[found].row())),
        }
        self.give_owed();
        self.sink.end(profile)
    }

    fn fail(&mut self, error: Error) -> Flow {
        self.sink.fail(error)
    }
}

/// Gives `sink` the rows of `inputs`, in order.
pub fn find_rows(
    inputs: impl Iterator<Item = Result<Input, Error>> + Send,
    options: &ReadOptions,
    searchers: &Searchers,
    wanted: Wanted,
    sink: &mut impl RowSink,
) {
    let finder = Finder { searchers, wanted, circular: options.circular };
    scan(
        inputs,
        options,
        &finder,
        &mut Selection {
            finder: &finder,
            sink,
            selector: Selector::default(),
            kept: BTreeMap::new(),
            place: Place::default(),
            circle: Circle::default(),
        },
    );
}
