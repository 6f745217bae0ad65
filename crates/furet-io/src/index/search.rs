//! A search in an index, told to its caller as a scan of the files would be.
//!
//! Each group of nearby matches gets a small block of its own, so that the same code locates them.
//! The index may be a mapped file that another program writes into. So matches are copied out of it a
//! batch at a time, and a batch is given only once the file is known not to have changed.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use furet::unstable::io::{Query, prefetch_labels};
use furet::{Alphabet, Match, Refusal};

use super::FileIndex;
use super::notes::SPACING;
use crate::error::{Error, ErrorKind, IndexMismatch};
use crate::format::block::{Block, Record};
use crate::info::InputInfo;
use crate::search::file_search::{FileSearch, FindIn};
use crate::search::matches::file_match::{FileMatch, Location};
use crate::search::matches::locate::Locator;
use crate::search::matches::output::Output;
use crate::search::numbering::{Extent, LineIndex};
use crate::search::searchers::Purpose;
use crate::search::sink::{Announcer, Flow};

/// A batch ends once its copies pass this size.
const BATCH_BYTES: usize = 256 << 10;

impl FileIndex {
    /// Why this index cannot stand for inputs that are read as `search` asks.
    fn mismatch(&self, search: &FileSearch) -> Option<IndexMismatch> {
        let (asked, wants_bytes) = (&search.read_options, search.reading().bytes);
        let holds_bytes = self.index.alphabet() == Alphabet::Bytes;
        let asks_layout = asked.format.is_some() || asked.alphabet.is_some();
        let of_input = |input: InputInfo| match (asked.format, asked.alphabet) {
            (Some(format), _) if format != input.format => Some(IndexMismatch::Format),
            (_, Some(alphabet)) if input.is_sequences() && alphabet != input.alphabet => {
                Some(IndexMismatch::Alphabet)
            }
            _ => None,
        };
        match () {
            () if self.inputs.is_empty() => None,
            () if wants_bytes && !holds_bytes => Some(IndexMismatch::NotBytes),
            () if holds_bytes && !wants_bytes => Some(IndexMismatch::OnlyBytes),
            () if search.circular => Some(IndexMismatch::Circular),
            () if asked.encoding.is_some() => Some(IndexMismatch::Encoding),
            () if asks_layout => {
                (0..self.inputs.len()).find_map(|input| of_input(self.input(input)))
            }
            () => None,
        }
    }

    /// Looks the patterns up, once for each alphabet of the inputs.
    fn look_up<'a>(&'a self, search: &'a FileSearch) -> Result<Vec<(Alphabet, Query<'a>)>, Error> {
        let refusal = |mismatch| Error::new(&self.path, ErrorKind::Index(mismatch));
        self.mismatch(search).map_or(Ok(()), |mismatch| Err(refusal(mismatch)))?;
        let mut queries: Vec<(Alphabet, Query)> = Vec::new();
        for &alphabet in self.index.parts().alphabets() {
            if queries.iter().all(|query| query.0 != alphabet) {
                let searcher = (search.searchers.get(Purpose::Index, alphabet))
                    .map_err(|error| ErrorKind::Patterns(error.clone()))?;
                let query = self.index.query(searcher, search.read_options.threads);
                queries.push((
                    alphabet,
                    query.map_err(|error| match error {
                        furet::Error::Options { kind: Refusal::IndexCase, .. } => {
                            refusal(IndexMismatch::IgnoreCase)
                        }
                        other => ErrorKind::Saved(other).into(),
                    })?,
                ));
            }
        }
        search.searchers.check_if_unused(Purpose::Index)?;
        Ok(queries)
    }
}

impl FindIn for &FileIndex {
    fn find(self, search: &FileSearch, output: Output) -> Result<(), Error> {
        let queries = self.look_up(search)?;
        let mut reporter = Reporter::new(self, search, output);
        if let Some(counts) = reporter.counts_without_locating(&queries) {
            self.check_unchanged()?;
            reporter.give_counts(&counts);
            return Ok(());
        }
        let located = queries.into_iter().map(|(alphabet, query)| Ok((alphabet, query.locate()?)));
        let located: Vec<_> = located.collect::<Result<_, _>>().map_err(ErrorKind::Saved)?;
        let (mut first, mut flow) = (0, Ok(Flow::Continue));
        for alike in self.index.parts().alphabets().chunk_by(|a, b| a == b) {
            let (_, located) =
                located.iter().find(|each| each.0 == alike[0]).expect("one for each alphabet");
            located.stream(first..first + alike.len(), |input, matches| {
                flow = reporter.give(input, matches);
                flow.as_ref().map_or(Flow::Stop, |&flow| flow).for_scheduler()
            });
            if std::mem::replace(&mut flow, Ok(Flow::Continue))? == Flow::Stop {
                return Ok(());
            }
            first += alike.len();
        }
        self.check_unchanged()?;
        reporter.finish(located.iter().map(|(_, located)| located.plan()));
        Ok(())
    }
}

/// Gives the caller each input's events, around its matches.
struct Reporter<'a, 'o> {
    files: &'a FileIndex,
    search: &'a FileSearch,
    output: Output<'o>,
    announcer: Announcer,
    /// The number of inputs that have begun, and the last of them.
    begun: usize,
    input: Option<InputInfo>,
    /// What the caller wants of the current input.
    flow: Flow,
    /// Its `position` counts in the whole text.
    block: Block,
    unpacked: Vec<u8>,
    /// The matches to give next, each with the ranges of its record and its text in `copies`.
    batch: Vec<(Location, Range<usize>, Range<usize>)>,
    copies: Vec<u8>,
}

impl<'a, 'o> Reporter<'a, 'o> {
    fn new(files: &'a FileIndex, search: &'a FileSearch, output: Output<'o>) -> Self {
        let ((block, unpacked, batch, copies), flow) = (Default::default(), Flow::Continue);
        let announcer = Announcer::new(&search.read_options);
        Reporter {
            files,
            search,
            output,
            announcer,
            begun: 0,
            input: None,
            flow,
            block,
            unpacked,
            batch,
            copies,
        }
    }

    /// Each pattern's count, if the numbers of suffixes tell it and the caller needs no more.
    fn counts_without_locating(&self, queries: &[(Alphabet, Query)]) -> Option<Vec<usize>> {
        let is_enough = match self.output {
            Output::Tally(..) => true,
            Output::Count(..) => self.files.inputs.len() == 1,
            _ => false,
        };
        queries.first().filter(|_| is_enough).and_then(|(_, query)| query.counts())
    }

    fn give_counts(&mut self, counts: &[usize]) {
        self.move_to(0);
        self.output.add(counts.iter().sum());
        if let Output::Tally(_, tally) = &mut self.output {
            tally.copy_from_slice(counts);
        }
        self.finish(["counted without locating".to_owned()].into_iter());
    }

    fn finish(&mut self, plans: impl Iterator<Item = String>) {
        self.move_to(self.files.inputs.len());
        if self.flow != Flow::Stop {
            plans.for_each(|plan| self.output.events().index_plan(&plan));
        }
    }

    /// Ends the inputs before this one, and begins it.
    fn move_to(&mut self, number: usize) {
        while self.begun <= number && self.flow != Flow::Stop {
            if let Some(input) = self.input.take()
                && (self.output.end() == Flow::Stop
                    || self.output.events().end(&input) == Flow::Stop)
            {
                self.flow = Flow::Stop;
            } else if let Some(entry) = self.files.inputs.get(self.begun) {
                let input = self.input.insert(self.files.input(self.begun));
                self.output.begin();
                let searcher = self.search.searchers.of_begun(Purpose::Index, input);
                self.flow = self.announcer.begin(self.output.events(), input, Some(searcher));
                let is_invalid = entry.is_invalid_utf8 != 0 && self.flow == Flow::Continue;
                if is_invalid && !self.search.patterns().are_ascii() {
                    self.announcer.invalid_utf8(self.output.events(), input);
                }
            }
            self.begun += 1;
        }
    }

    /// Takes the next matches of an input.
    fn give(&mut self, number: usize, mut matches: &[Match]) -> Result<Flow, Error> {
        self.move_to(number);
        let start = self.files.index.parts().range(number).start;
        let done = matches.last().map_or(0, |last| last.start().saturating_sub(start));
        if self.output.locates() {
            prefetch_labels(self.search.patterns(), matches);
            while !matches.is_empty() && self.flow == Flow::Continue {
                matches = &matches[self.give_batch(number, matches)?..];
            }
        } else if self.flow == Flow::Continue {
            self.files.check_unchanged()?;
            self.output.give(matches, |_| unreachable!("counts locate nothing"));
        }
        if let Some(input) = &self.input {
            input.bytes_read.store(done as u64, Relaxed);
            self.flow = self.flow.and_then(|| self.output.events().progress(input, 0));
        }
        // The index streams several inputs as one, so the rest of a skipped input still comes.
        Ok(if self.flow == Flow::Stop { Flow::Stop } else { Flow::Continue })
    }

    /// Gives the first of `matches`, and says how many.
    fn give_batch(&mut self, number: usize, matches: &[Match]) -> Result<usize, Error> {
        self.batch.clear();
        self.copies.clear();
        while self.batch.len() < matches.len() && self.copies.len() <= BATCH_BYTES {
            let rest = &matches[self.batch.len()..];
            self.locate_nearby(number, rest).ok_or_else(|| self.files.damaged())?;
        }
        self.files.check_unchanged()?;
        let input = self.input.as_ref().expect("its matches have just been located");
        let searcher = self.search.searchers.of_begun(Purpose::Index, input);
        let mut batch = self.batch.iter().cloned();
        self.flow = self.output.give(&matches[..self.batch.len()], |_| {
            let (location, record, text) = batch.next().expect("one for each match");
            let (record, text) = (&self.copies[record], &self.copies[text]);
            FileMatch { input, searcher, location, record, text }
        });
        Ok(self.batch.len())
    }

    /// Adds the first of `matches` and those close behind it to the batch. `None` after damage.
    fn locate_nearby(&mut self, number: usize, matches: &[Match]) -> Option<()> {
        let (files, input, block) = (self.files, self.input.as_ref()?, &mut self.block);
        let (part, first) = (files.index.parts().range(number), matches[0].start());
        let has_lines = self.search.counts_lines(input);
        block.clear();
        let (mut limit, mut before) = (part.end, Extent::default());
        if input.is_sequences() {
            let (index, record, name) = files.record_at(number, first)?;
            (block.position, limit, before.lines) = (first, record.end, index);
            block.labels.extend_from_slice(name);
            block.records.push(Record { line: record.start, residues: record, label: 0 });
        } else {
            let checkpoint = files.checkpoint(number, first - part.start)?;
            let is_decoded = files.widths(number, 0..1)?.len() == 1;
            let skipped =
                if has_lines || is_decoded { 0 } else { first - part.start - checkpoint.offset };
            block.position = part.start + checkpoint.offset + skipped;
            block.source_offset = checkpoint.source_offset + skipped;
            before = Extent { lines: checkpoint.lines, columns: checkpoint.columns };
        }
        // Reading on costs less than starting again, up to a point.
        let gap = if has_lines { SPACING / 2 } else { 256 };
        let (mut count, mut end) = (1, matches[0].end());
        while let Some(next) = matches.get(count).filter(|next| next.start() < limit.min(end + gap))
        {
            (count, end) = (count + 1, end.max(next.end()));
        }
        block.text.extend_from_slice(files.index.read(block.position..end, &mut self.unpacked));
        if !input.is_sequences() {
            let range = block.position - part.start..end - part.start;
            block.widths.extend_from_slice(files.widths(number, range)?);
        }
        block.own = 0..block.text.len();
        let lines = has_lines.then(|| LineIndex::new(&block.text));
        let searcher = self.search.searchers.of_begun(Purpose::Index, input);
        let mut locator =
            Locator::new(input, searcher, block, lines.as_ref().map(|lines| (lines, before)));
        for &found in matches.iter().take(count) {
            let FileMatch { location, record, text, .. } = locator.locate(found);
            let [record, text] = [record, text].map(|bytes| {
                self.copies.extend_from_slice(bytes);
                self.copies.len() - bytes.len()..self.copies.len()
            });
            self.batch.push((location, record, text));
            if self.copies.len() > BATCH_BYTES {
                break;
            }
        }
        Some(())
    }
}
