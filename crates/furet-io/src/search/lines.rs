//! The search for lines, as grep does it.
//!
//! The caller is given each block whole, with its selected lines marked, so that it can print the
//! lines around them too. A block holds whole lines, however long they are.

use std::ops::Range;

use furet::unstable::io::{Reach, line_end, scanner};

use super::blocks::{Consumer, OpenInput, Pool, Search, Work, scan};
use super::file_search::FileSearch;
use super::numbering::{Extent, LineIndex};
use super::searchers::Purpose;
use super::sink::{Events, Flow, Sink};
use crate::error::{Error, ErrorKind};
use crate::format::ParseOptions;
use crate::format::block::{Block, SourceOffsets};
use crate::info::InputInfo;
use crate::options::Format;
use crate::source::input::Input;

/// Some consecutive whole lines of an input, and which of them are selected.
///
/// Every range and index counts in [`Lines::text`]. An input's blocks follow one another with no gap,
/// except that a small input with no selected line may give none.
#[derive(Debug)]
pub struct Lines<'a> {
    input: &'a InputInfo,
    block: &'a Block,
    found: &'a Selected,
    offsets: SourceOffsets<'a>,
    /// The number of the first line, if lines are numbered.
    first_number: Option<usize>,
}

impl<'a> Lines<'a> {
    /// The input that holds them.
    pub fn input(&self) -> &'a InputInfo {
        self.input
    }

    /// All the lines, decoded, selected or not.
    #[inline]
    pub fn text(&self) -> &'a [u8] {
        self.block.own_text()
    }

    /// Each selected line, with its line end if it has one.
    pub fn selected(&self) -> impl Iterator<Item = Range<usize>> + use<'a> {
        let text = self.text();
        self.runs().iter().flat_map(move |run| split_lines(text, run.clone()))
    }

    /// The runs of consecutive selected lines.
    pub fn runs(&self) -> &'a [Range<usize>] {
        &self.found.runs
    }

    /// Each line of `range`, which must start where a line does.
    pub fn split(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> + use<'a> {
        split_lines(self.text(), range)
    }

    /// The number of selected lines.
    pub fn count(&self) -> usize {
        self.found.count.unwrap_or_else(|| count_lines(self.text(), self.runs()))
    }

    /// The leftmost matches that do not overlap, in order, if
    /// [`FileSearch::matches_in_lines`] asked for them.
    pub fn matches(&self) -> &'a [Range<usize>] {
        &self.found.matches
    }

    /// The number, from 1, of the line that holds `text()[at]`; `None` if
    /// [`FileSearch::line_numbers`] is off. It is fastest when asked in order.
    #[inline]
    pub fn number_at(&self, at: usize) -> Option<usize> {
        Some(self.first_number? + self.found.index.as_ref()?.newlines_before(self.text(), at))
    }

    /// The offset of `text()[at]` in the input after decompression; see [`FileSearch::offsets`]. It
    /// is fastest when asked in order.
    #[inline]
    pub fn offset_at(&self, at: usize) -> usize {
        self.offsets.of(self.block.own.start + at)
    }

    /// How many bytes of decoded text come before these lines.
    #[inline]
    pub fn position(&self) -> usize {
        self.block.position + self.block.own.start
    }

    /// The first NUL byte, by which grep knows a binary file. See [`FileSearch::detect_binary`].
    pub fn first_nul(&self) -> Option<usize> {
        let may_have_one = self.found.index.as_ref().is_none_or(|index| index.census.has_nul);
        may_have_one.then(|| memchr::memchr(0, self.text()))?
    }

    /// What the function given to [`FileSearch::write_lines`] wrote for these lines, if it was
    /// called and did not give up.
    pub fn written(&self) -> Option<&'a [u8]> {
        self.found.is_written.then_some(&self.found.written)
    }
}

fn split_lines(text: &[u8], mut range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let start = Some(range.start).filter(|&start| start < range.end)?;
        range.start = line_end(text, start);
        Some(start..range.start)
    })
}

fn count_lines(text: &[u8], runs: &[Range<usize>]) -> usize {
    let newlines = |run: Range<usize>| memchr::memchr_iter(b'\n', &text[run]).count();
    runs.iter().map(|run| newlines(run.start..run.end - 1) + 1).sum()
}

/// The caller's function that appends the text of a block's lines to a buffer, or gives up.
pub(super) type WriteLines<'a> = &'a (dyn Fn(&Lines, &mut Vec<u8>) -> bool + Sync);

/// What a thread made of a block.
#[derive(Debug, Default)]
struct Selected {
    runs: Vec<Range<usize>>,
    matches: Vec<Range<usize>>,
    index: Option<LineIndex>,
    count: Option<usize>,
    written: Vec<u8>,
    is_written: bool,
}

struct LineSearch<'a> {
    search: &'a FileSearch,
    write: Option<WriteLines<'a>>,
    texts: Pool<Vec<u8>>,
}

impl LineSearch<'_> {
    fn lines<'a>(
        &self,
        input: &'a InputInfo,
        block: &'a Block,
        found: &'a Selected,
        before: Extent,
    ) -> Lines<'a> {
        let first_number = self.search.line_numbers.then_some(before.lines + 1);
        Lines { input, block, found, offsets: SourceOffsets::new(block), first_number }
    }

    fn index(&self, work: Work) -> Option<LineIndex> {
        let is_wanted = self.search.line_numbers || self.search.detect_binary;
        let index = is_wanted.then(|| LineIndex::new(work.block.own_text()))?;
        if self.search.line_numbers && !work.block.is_whole {
            let extent = Extent { lines: index.census.line_feeds, columns: 0 };
            work.input.ledger.enter(work.number, extent);
        }
        Some(index)
    }

    /// Does nothing if the lines' numbers are not known yet.
    fn write_ahead(&self, work: Work, write: WriteLines, found: &mut Selected) -> Option<()> {
        let before = match self.search.line_numbers {
            true => work.input.ledger.before(work.number)?,
            false => Extent::default(),
        };
        let mut text = if work.block.is_whole { Vec::new() } else { self.texts.take() };
        text.clear();
        found.is_written =
            write(&self.lines(&work.input.info, work.block, found, before), &mut text);
        found.written = text;
        Some(())
    }
}

impl Search for LineSearch<'_> {
    type Found = Selected;

    fn prepare(&self, input: &InputInfo) -> Result<(Reach, ParseOptions), ErrorKind> {
        Ok((
            scanner(self.search.searchers.for_input(Purpose::Lines, input)?).reach(),
            Default::default(),
        ))
    }

    fn search(&self, work: Work) -> Selected {
        let (search, text) = (self.search, work.block.own_text());
        let mut found = Selected::default();
        // Later blocks need the count of this one's lines, and the sooner the better.
        if !work.block.is_whole {
            found.index = self.index(work);
        }
        let searcher = search.searchers.of_begun(Purpose::Lines, &work.input.info);
        let runs = scanner(searcher)
            .matching_lines(text, search.matches_in_lines.then_some(&mut found.matches));
        found.runs = runs.inverted_if(search.invert_match, text.len());
        // Most files of a tree are one block with nothing selected.
        if found.runs.is_empty() {
            return found;
        }
        if work.block.is_whole {
            found.index = self.index(work);
        }
        match self.write {
            Some(write) => _ = self.write_ahead(work, write, &mut found),
            None => found.count = Some(count_lines(text, &found.runs)),
        }
        found
    }

    fn weight(found: &Selected) -> usize {
        size_of_val(&found.runs[..]) + size_of_val(&found.matches[..]) + found.written.len()
    }

    fn needs_text(found: &Selected) -> bool {
        !found.runs.is_empty()
    }

    fn searcher(&self, input: &InputInfo) -> Option<&furet::Searcher> {
        Some(self.search.searchers.of_begun(Purpose::Lines, input))
    }
}

struct LineConsumer<'a> {
    search: &'a LineSearch<'a>,
    sink: &'a mut dyn for<'l> Sink<Lines<'l>>,
}

impl Consumer<Selected> for LineConsumer<'_> {
    fn events(&mut self) -> &mut dyn Events {
        self.sink
    }

    fn take(&mut self, input: &OpenInput, block: &Block, found: Selected) -> Flow {
        const MOST_SPARE: usize = 40;
        let before = input.ledger.consume();
        if block.own.is_empty() {
            return Flow::Continue;
        }
        let flow = self.sink.accept(&self.search.lines(&input.info, block, &found, before));
        if !block.is_whole && found.written.capacity() > 0 {
            self.search.texts.give_back(found.written, MOST_SPARE);
        }
        flow
    }
}

/// Gives `sink` the lines of `inputs`, which are all read as text.
pub(super) fn find(
    search: &FileSearch,
    inputs: impl Iterator<Item = Result<Input, Error>> + Send,
    write: Option<WriteLines>,
    sink: &mut dyn for<'l> Sink<Lines<'l>>,
) -> Result<(), Error> {
    let mut options = search.reading();
    options.format(Format::Text);
    if let Err(error) = search.searchers.get(Purpose::Lines, options.text_alphabet) {
        return Err(ErrorKind::Patterns(error.clone()).into());
    }
    let search = LineSearch { search, write, texts: Pool::default() };
    scan(inputs, &options, &search, &mut LineConsumer { search: &search, sink })
}
