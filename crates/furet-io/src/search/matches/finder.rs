//! A thread's share of a search for matches: as much of a block as needs no other block's results.

use furet::unstable::io::{Reach, Window, WindowStream, line_start, scanner};
use furet::{Match, Searcher, Select};

use super::locate::Locator;
use super::output::{Output, WriteMatches, write_some};
use crate::error::ErrorKind;
use crate::format::ParseOptions;
use crate::format::block::Block;
use crate::info::InputInfo;
use crate::search::blocks::{Pool, Search, Work};
use crate::search::file_search::FileSearch;
use crate::search::numbering::{Extent, LineIndex, symbol_count};
use crate::search::searchers::Purpose;

/// Fewer matches than this get a new buffer for their text, and leave the large ones to others.
const MANY_MATCHES: usize = 256;

pub(super) struct Finder<'a> {
    pub search: &'a FileSearch,
    counts: bool,
    locates: bool,
    write: Option<WriteMatches<'a>>,
    pub texts: Pool<Vec<u8>>,
}

/// What a thread made of a block.
pub(super) struct Found {
    pub matches: Matches,
    /// That of the block's own text, if matches are to have a line.
    pub lines: Option<LineIndex>,
}

pub(super) enum Matches {
    /// The number of the selected matches.
    Counted(usize),
    /// The text of the first selected matches, and the others.
    Selected(Vec<u8>, Vec<Match>),
    /// The block, scanned as far as there was room.
    Unselected(Window),
}

impl<'a> Finder<'a> {
    pub(super) fn new<'o: 'a>(search: &'a FileSearch, output: &Output<'o>) -> Self {
        Finder {
            search,
            counts: matches!(output, Output::Count(..)),
            locates: output.locates(),
            write: if let Output::Text(_, write, _) = output { Some(*write) } else { None },
            texts: Pool::default(),
        }
    }

    pub(super) fn searcher_of(&self, input: &InputInfo) -> &'a Searcher {
        self.search.searchers.of_begun(Purpose::Matches, input)
    }

    /// Whether the matches selected in `block` are the same whatever the other blocks hold.
    fn stands_alone(&self, input: &InputInfo, block: &Block) -> bool {
        let scanner = scanner(self.searcher_of(input));
        let has_whole_lines = !block.starts_mid_line && block.own_text().ends_with(b"\n");
        // The best matches are chosen in each record, but in a text as a whole.
        let forgets_at_line_ends = !scanner.reach().crosses_lines
            && (scanner.select() != Select::Best || input.is_sequences());
        !self.search.has_circles(input)
            && (scanner.select() == Select::All
                || block.is_whole
                || (has_whole_lines && forgets_at_line_ends))
    }

    /// Counts the lines of a block, and enters them in its input's ledger.
    fn number_lines(work: Work) -> LineIndex {
        let text = work.block.own_text();
        let index = LineIndex::new(text);
        if !work.block.is_whole {
            let last_line = &text[line_start(text, text.len())..];
            let columns = symbol_count(work.input.info.alphabet, last_line);
            work.input
                .ledger
                .enter(work.number, Extent { lines: index.census.line_feeds, columns });
        }
        index
    }

    fn find(&self, work: Work) -> Matches {
        let Work { input, block, room, .. } = work;
        let (scanner, text) = (scanner(self.searcher_of(&input.info)), &block.text[..]);
        let stands_alone = self.stands_alone(&input.info, block);
        let mut window = Window::new(block.own.clone(), block.position);
        if self.counts && stands_alone {
            window.count_ahead(scanner, text, room);
        } else {
            window.scan_ahead(scanner, text, room);
        }
        if !(stands_alone && window.is_scanned()) {
            return Matches::Unselected(window);
        }
        if !self.counts
            && let Some(matches) = window.take_matches(scanner)
        {
            return Matches::Selected(Vec::new(), matches);
        }
        let mut stream = WindowStream::new(scanner);
        stream.open(window.ending_if(true));
        if self.counts {
            return Matches::Counted(std::iter::from_fn(|| stream.count_step(scanner, text)).sum());
        }
        let mut matches = Vec::new();
        while let Some(settled) = stream.step(scanner, text) {
            matches.extend_from_slice(settled);
        }
        Matches::Selected(Vec::new(), matches)
    }

    /// Moves as many of `matches` into `text` as fit, unless their line numbers are not known yet.
    fn write_ahead(&self, work: Work, found: &mut Found) -> Option<()> {
        let Matches::Selected(text, matches) = &mut found.matches else { return None };
        let write = self.write.filter(|_| !matches.is_empty())?;
        let lines = match &found.lines {
            Some(index) => Some((index, work.input.ledger.before(work.number)?)),
            None => None,
        };
        if matches.len() >= MANY_MATCHES {
            *text = self.texts.take();
            text.clear();
        }
        let input = &work.input.info;
        let mut locator = Locator::new(input, self.searcher_of(input), work.block, lines);
        let count = write_some(write, matches, |found| locator.locate(found), text, work.room);
        *matches = matches[count..].to_vec();
        Some(())
    }
}

impl Search for Finder<'_> {
    type Found = Found;

    fn prepare(&self, input: &InputInfo) -> Result<(Reach, ParseOptions), ErrorKind> {
        let reach = scanner(self.search.searchers.for_input(Purpose::Matches, input)?).reach();
        Ok((reach, self.search.parsing(input, reach)?))
    }

    fn search(&self, work: Work) -> Found {
        let has_lines = self.locates && self.search.counts_lines(&work.input.info);
        // Later blocks need the count of this one's lines, and the sooner the better.
        let early = (has_lines && !work.block.is_whole).then(|| Finder::number_lines(work));
        let matches = self.find(work);
        let is_empty = matches!(&matches, Matches::Selected(_, matches) if matches.is_empty());
        let lines = early.or_else(|| (has_lines && !is_empty).then(|| Finder::number_lines(work)));
        let mut found = Found { matches, lines };
        self.write_ahead(work, &mut found);
        found
    }

    fn weight(found: &Found) -> usize {
        match &found.matches {
            Matches::Counted(_) => 0,
            Matches::Selected(text, matches) => text.len() + size_of_val(&matches[..]),
            Matches::Unselected(window) => window.memory(),
        }
    }

    fn needs_text(found: &Found) -> bool {
        match &found.matches {
            Matches::Counted(_) => false,
            Matches::Selected(_, unwritten) => !unwritten.is_empty(),
            Matches::Unselected(_) => true,
        }
    }

    fn searcher(&self, input: &InputInfo) -> Option<&furet::Searcher> {
        Some(self.searcher_of(input))
    }
}
