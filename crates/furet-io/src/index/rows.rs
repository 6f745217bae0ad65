//! The rows of a search in an index. Each group of nearby matches gets a small block of its own, so
//! that they are located as a scan's are.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use furet::internal::{Flow, Query};
use furet::{Alphabet, Match};

use super::FileIndex;
use super::notes::{Checkpoint, FORMATS, Note, Notes, RecordEntry, SPACING};
use crate::format::block::{Block, Record};
use crate::search::line_index::LineIndex;
use crate::search::locate::{Locator, Place};
use crate::search::rows::{RowSink, Wanted};
use crate::search::searchers::Searchers;
use crate::source::input::{Format, Profile};

const COUNTED: &str = "counted without locating";

/// Patterns that have been looked up in an index.
pub struct IndexSearch<'a> {
    files: &'a FileIndex,
    searchers: &'a Searchers,
    queries: Vec<(Alphabet, Query<'a>)>,
}

impl FileIndex {
    /// Looks up the patterns of `searchers`, on `threads` threads.
    ///
    /// # Errors
    /// If they cannot be built, or they ignore case and the index does not.
    pub fn search<'a>(
        &'a self,
        searchers: &'a Searchers,
        threads: usize,
    ) -> Result<IndexSearch<'a>, furet::Error> {
        let mut queries: Vec<(Alphabet, Query)> = Vec::new();
        for &alphabet in self.index.parts().alphabets() {
            if queries.iter().all(|query| query.0 != alphabet) {
                let searcher = searchers.get(alphabet).map_err(Clone::clone)?;
                queries.push((alphabet, self.index.query(searcher, threads)?));
            }
        }
        Ok(IndexSearch { files: self, searchers, queries })
    }

    /// The record of a sequence that holds `offset` of the whole text: its rank, its extent there, its name.
    fn record_at(&self, input: usize, offset: usize) -> Option<(usize, Range<usize>, &[u8])> {
        let (notes, part) = (Notes(&self.index), self.index.parts().range(input));
        let (first, count) = (self.inputs[input].places[0], self.record_count(input));
        let entry =
            |rank: usize| notes.entry::<RecordEntry>(Note::Records, first.checked_add(rank)?);
        let (mut rank, mut after, mut end) = (0, count, part.len());
        while rank + 1 < after {
            match (rank.midpoint(after), entry(rank.midpoint(after))?.offset) {
                (middle, start) if start <= offset - part.start => rank = middle,
                (middle, start) => (after, end) = (middle, start.min(part.len())),
            }
        }
        let record =
            entry(rank).filter(|record| count > 0 && record.offset <= offset - part.start)?;
        Some((
            rank,
            part.start + record.offset..part.start + end,
            notes.bytes(Note::Names, record.name)?,
        ))
    }

    /// The last checkpoint of a text up to `offset`, which both count from its start.
    fn checkpoint(&self, input: usize, offset: usize) -> Option<Checkpoint> {
        let first = self.inputs[input].places[0];
        let nearest = (0..=offset / SPACING).rev().take(2);
        let is_sound = |mark: &Checkpoint| {
            mark.offset <= offset
                && mark.lines.max(mark.columns) <= offset
                && mark.source_offset < usize::MAX / 2
        };
        nearest
            .filter_map(|rank| {
                Notes(&self.index).entry(Note::Checkpoints, first.checked_add(rank)?)
            })
            .find(is_sound)
    }

    /// Where an offset of the whole text is, as a row's `record` and `start` would say.
    pub fn place(&self, offset: usize) -> Option<(usize, &[u8], usize)> {
        let input = self.index.parts().at(offset);
        if FORMATS[self.inputs[input].format] != Format::Text {
            return self
                .record_at(input, offset)
                .map(|(_, record, name)| (input, name, offset - record.start));
        }
        let offset = offset - self.index.parts().range(input).start;
        let mark = self.checkpoint(input, offset)?;
        let passed = match self.widths(input, mark.offset..offset)? {
            [] => offset - mark.offset,
            widths => widths.iter().map(|&width| usize::from(width)).sum(),
        };
        Some((input, b"", mark.source_offset + passed))
    }

    /// Nothing if the input was not decoded.
    fn widths(&self, input: usize, range: Range<usize>) -> Option<&[u8]> {
        match Notes(&self.index).bytes(Note::Widths, self.inputs[input].widths)? {
            [] => Some(&[]),
            widths => widths.get(range),
        }
    }
}

impl IndexSearch<'_> {
    /// By id, the number of rows in all the inputs, if the index tells it without locating them.
    pub fn counts(&self) -> Option<Vec<usize>> {
        self.queries.first().and_then(|(_, query)| query.counts())
    }

    /// Tells `sink` of each input, and of none of its rows, whose [`counts`](Self::counts) were enough.
    pub fn skip_rows(&self, sink: &mut impl RowSink) -> Vec<String> {
        Teller::new(self.files, self.searchers, Wanted::Count, sink)
            .move_to(self.files.inputs.len());
        vec![COUNTED.into()]
    }

    /// Gives `sink` the rows of each input, in order, and says what the index did for them.
    ///
    /// # Errors
    /// If the search comes upon damage.
    pub fn rows(
        self,
        wanted: Wanted,
        sink: &mut impl RowSink,
    ) -> Result<Vec<String>, furet::Error> {
        let (files, inputs) = (self.files, self.files.inputs.len());
        let mut teller = Teller::new(files, self.searchers, wanted, sink);
        if let Some(counts) =
            (wanted == Wanted::Count && inputs == 1).then(|| self.counts()).flatten()
        {
            teller.move_to(0);
            teller.sink.count(counts.iter().sum());
            teller.move_to(inputs);
            return Ok(vec![COUNTED.into()]);
        }
        let located =
            self.queries.into_iter().map(|(alphabet, query)| Ok((alphabet, query.locate()?)));
        let located: Vec<_> = located.collect::<Result<_, furet::Error>>()?;
        let (mut first, mut flow) = (0, Some(Flow::Continue));
        for alike in files.index.parts().alphabets().chunk_by(|a, b| a == b) {
            let (_, located) =
                located.iter().find(|each| each.0 == alike[0]).expect("one for each alphabet");
            located.stream(first..first + alike.len(), |input, matches| {
                flow = teller.give(input, matches);
                flow.unwrap_or(Flow::Stop)
            });
            if flow.ok_or_else(|| files.index.damaged())? == Flow::Stop {
                return Ok(Vec::new());
            }
            first += alike.len();
        }
        teller.move_to(inputs);
        Ok(located.iter().map(|(_, located)| located.plan()).collect())
    }
}

struct Teller<'a, S> {
    files: &'a FileIndex,
    searchers: &'a Searchers,
    wanted: Wanted,
    sink: &'a mut S,
    /// The inputs that have begun, and the last of them.
    begun: usize,
    profile: Option<Profile>,
    /// Its `position` counts in the whole text.
    block: Block,
    unpacked: Vec<u8>,
}

impl<'a, S: RowSink> Teller<'a, S> {
    fn new(
        files: &'a FileIndex,
        searchers: &'a Searchers,
        wanted: Wanted,
        sink: &'a mut S,
    ) -> Self {
        let (block, unpacked) = Default::default();
        Teller { files, searchers, wanted, sink, begun: 0, profile: None, block, unpacked }
    }

    /// Ends the inputs before this one, and begins it.
    fn move_to(&mut self, input: usize) {
        while self.begun <= input {
            self.profile.take().map(|profile| self.sink.end(&profile));
            if let Some(entry) = self.files.inputs.get(self.begun) {
                let profile = self.profile.insert(self.files.profile(self.begun));
                self.sink.begin(profile);
                if self.searchers.need_utf8() && entry.is_invalid_utf8 != 0 {
                    self.sink.invalid_utf8(profile);
                }
            }
            self.begun += 1;
        }
    }

    /// `None` after damage.
    fn give(&mut self, input: usize, mut matches: &[Match]) -> Option<Flow> {
        self.move_to(input);
        let done = matches.last()?.start() - self.files.index.parts().range(input).start;
        if self.wanted == Wanted::Count {
            self.sink.count(std::mem::take(&mut matches).len());
        }
        self.searchers.patterns().prefetch_labels(matches);
        while !matches.is_empty() {
            matches = &matches[self.give_nearby(input, matches)?..];
        }
        let profile = self.profile.as_ref()?;
        profile.read.store(done as u64, Relaxed);
        Some(self.sink.block_done(profile, &Block::default()))
    }

    /// Gives the first of `matches` and those close behind it, and says how many.
    fn give_nearby(&mut self, input: usize, matches: &[Match]) -> Option<usize> {
        let (files, profile, block) = (self.files, self.profile.as_ref()?, &mut self.block);
        let (part, first) = (files.index.parts().range(input), matches[0].start());
        let has_lines = self.wanted.has_lines(profile);
        block.clear();
        let (mut limit, mut place) = (part.end, Place::default());
        if profile.format == Format::Text {
            let mark = files.checkpoint(input, first - part.start)?;
            let is_decoded = files.widths(input, 0..1)?.len() == 1;
            let skipped =
                if has_lines || is_decoded { 0 } else { first - part.start - mark.offset };
            (block.position, block.source_offset) =
                (part.start + mark.offset + skipped, mark.source_offset + skipped);
            place = Place { lines: mark.lines, columns: mark.columns };
        } else {
            let (rank, record, name) = files.record_at(input, first)?;
            (block.position, limit, place.lines) = (first, record.end, rank);
            block.labels.extend_from_slice(name);
            block.records.push(Record { line: record.start, residues: record, label: 0 });
        }
        // Reading on costs less than starting again, up to a point.
        let gap = if has_lines { SPACING / 2 } else { 256 };
        let (mut count, mut end) = (1, matches[0].end());
        while let Some(next) = matches.get(count).filter(|next| next.start() < limit.min(end + gap))
        {
            (count, end) = (count + 1, end.max(next.end()));
        }
        block.text.extend_from_slice(files.index.read(block.position..end, &mut self.unpacked));
        if profile.format == Format::Text {
            block.widths.extend_from_slice(
                files.widths(input, block.position - part.start..end - part.start)?,
            );
        }
        block.own = 0..block.text.len();
        let mut locator =
            Locator::new(profile, block, has_lines.then(|| LineIndex::new(&block.text)), place);
        matches[..count].iter().for_each(|&found| self.sink.row(&locator.row(found)));
        Some(count)
    }
}
