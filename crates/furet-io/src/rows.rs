//! Occurrences in files, as rows: selected, and located by line or by record.

use std::sync::OnceLock;

use furet::internal::{Cursor, Flow, Patterns, Reach, Selector, count_symbols, line_start};
use furet::{Alphabet, Builder, Match, Searcher};

use crate::block::{Block, SourceOffsets};
use crate::error::Error;
use crate::input::{Format, Input, Profile, ReadOptions};
use crate::line_index::LineIndex;
use crate::scan::{Consumer, Events, Search, scan};

/// The searcher for each alphabet, built when an input first needs it.
pub struct Searchers {
    builder: Builder,
    patterns: Patterns,
    needs_utf8: bool,
    built: [OnceLock<Result<Searcher, furet::Error>>; 4],
}

impl Searchers {
    /// Searchers for `patterns`, with every option of `builder` but its alphabet.
    pub fn new(builder: Builder, patterns: Patterns) -> Searchers {
        Searchers {
            builder,
            needs_utf8: !patterns.are_ascii(),
            patterns,
            built: Default::default(),
        }
    }

    /// The patterns.
    pub fn patterns(&self) -> &Patterns {
        &self.patterns
    }

    /// See [`Search::needs_utf8`].
    pub fn need_utf8(&self) -> bool {
        self.needs_utf8
    }

    /// The searcher for `alphabet`.
    ///
    /// # Errors
    /// If the request cannot be served.
    pub fn get(&self, alphabet: Alphabet) -> Result<&Searcher, &furet::Error> {
        let build = || self.builder.clone().alphabet(alphabet).build_from(self.patterns.clone());
        self.built[alphabet as usize].get_or_init(build).as_ref()
    }

    /// The searcher of an input whose search has begun.
    pub fn of(&self, profile: &Profile) -> &Searcher {
        self.get(profile.alphabet).expect("an input begins only once its searcher is built")
    }

    /// Those built so far, or why one could not be.
    pub fn built(&self) -> impl Iterator<Item = &Result<Searcher, furet::Error>> {
        self.built.iter().filter_map(OnceLock::get)
    }

    /// See [`Search::reach`].
    ///
    /// # Errors
    /// If the request cannot be served.
    pub fn reach(&self, profile: &Profile) -> Result<Reach, String> {
        self.get(profile.alphabet).map(Searcher::reach).map_err(ToString::to_string)
    }
}

/// An occurrence in a file.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    /// Its id, cost and strand.
    pub found: Match,
    /// Bytes of the input after decompression, or residues of the record.
    pub start: usize,
    /// Likewise.
    pub end: usize,
    /// From 1; in a sequence, the rank of its record.
    pub line: usize,
    /// From 1, in symbols.
    pub column: usize,
    /// The name of its record; empty in a text.
    pub record: &'a [u8],
    /// Its text, decoded.
    pub text: &'a [u8],
}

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
    fn has_lines(self, profile: &Profile) -> bool {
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

fn symbols(profile: &Profile, text: &[u8]) -> usize {
    if profile.alphabet == Alphabet::Text { count_symbols(text) } else { text.len() }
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

/// Lines and symbols of the last line that come before some offset.
#[derive(Clone, Copy, Default)]
struct Place {
    lines: usize,
    columns: usize,
}

/// Turns the matches of one block, in order, into rows.
struct Locator<'a> {
    profile: &'a Profile,
    block: &'a Block,
    offsets: SourceOffsets<'a>,
    lines: Option<LineIndex>,
    block_start: Place,
    /// An offset in the block's own text, and its place.
    known: (usize, Place),
    record: usize,
}

impl<'a> Locator<'a> {
    /// `found` counts from the start of the whole text.
    #[inline]
    fn row(&mut self, found: Match) -> Row<'a> {
        let block = self.block;
        let span = found.start() - block.position..found.end() - block.position;
        let mut row = Row {
            found,
            start: 0,
            end: 0,
            line: 0,
            column: 0,
            record: b"",
            text: &block.text[span.clone()],
        };
        if let Some(lines) = &mut self.lines {
            let (text, at) = (block.own_text(), span.start - block.own.start);
            let (mut from, mut place) = self.known;
            if let Some(feed) = memchr::memrchr(b'\n', &text[from..at]) {
                from += feed + 1;
                place = Place {
                    lines: self.block_start.lines + lines.feeds_before(text, from),
                    columns: 0,
                };
            }
            place.columns += symbols(self.profile, &text[from..at]);
            (self.known, row.line, row.column) = ((at, place), place.lines + 1, place.columns + 1);
        }
        if block.records.is_empty() {
            (row.start, row.end) = (self.offsets.of(span.start), self.offsets.of(span.end));
        } else {
            while block.records.get(self.record + 1).is_some_and(|next| next.line <= found.start())
            {
                self.record += 1;
            }
            let origin = block.records[self.record].residues.start;
            (row.start, row.end, row.record) =
                (found.start() - origin, found.end() - origin, block.label(self.record));
            row.column = row.start + 1;
        }
        row
    }
}

struct Selection<'a, S> {
    finder: &'a Finder<'a>,
    sink: &'a mut S,
    selector: Option<Selector>,
    place: Place,
}

impl<S: RowSink> Selection<'_, S> {
    fn give(&mut self, matches: &mut Vec<Match>, locator: &mut Locator) {
        let block = locator.block;
        if self.finder.circular && !block.records.is_empty() {
            let residues = |found: &Match| &block.records[block.record_at(found.start())].residues;
            matches.retain(|found| residues(found).contains(&(block.position + found.start())));
        }
        matches.iter_mut().for_each(|found| *found = found.shifted(block.position));
        self.selector.as_mut().expect("the input has begun").filter(matches);
        if self.finder.wanted == Wanted::Count {
            self.sink.count(matches.len());
        } else {
            matches.iter().for_each(|&found| self.sink.row(&locator.row(found)));
        }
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
        let offsets = SourceOffsets::new(block);
        let mut locator = Locator {
            profile,
            block,
            offsets,
            lines,
            block_start,
            known: (0, block_start),
            record: 0,
        };
        self.give(&mut found.matches, &mut locator);
        self.finder.searchers.of(profile).scan_batches(&block.text, &mut cursor, |batch| {
            batch.clone_into(&mut found.matches);
            self.give(&mut found.matches, &mut locator);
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
            (Some(self.finder.searchers.of(profile).selector()), Place::default());
        self.sink.begin(profile);
    }

    fn invalid_utf8(&mut self, profile: &Profile) {
        self.sink.invalid_utf8(profile);
    }

    fn block_done(&mut self, profile: &Profile, block: &Block) -> Flow {
        self.sink.block_done(profile, block)
    }

    fn end(&mut self, profile: &Profile) -> Flow {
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
        &mut Selection { finder: &finder, sink, selector: None, place: Place::default() },
    );
}
