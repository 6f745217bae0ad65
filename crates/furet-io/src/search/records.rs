//! The search for the FASTA or FASTQ records that hold a match. A record is one line of a block, so
//! this is a search for lines.

use std::ops::Range;

use furet::unstable::io::{Reach, scanner};

use super::blocks::{Consumer, OpenInput, Search, Work, scan};
use super::file_search::FileSearch;
use super::searchers::Purpose;
use super::sink::{Events, Flow, Sink};
use crate::error::{Error, ErrorKind};
use crate::format::ParseOptions;
use crate::format::block::Block;
use crate::info::InputInfo;
use crate::source::input::Input;

/// A FASTA or FASTQ record that a search has selected.
#[derive(Clone, Copy, Debug)]
pub struct Record<'a> {
    source: &'a [u8],
}

impl<'a> Record<'a> {
    /// All its lines as they stand in the input, decoded. The last has a line end too.
    pub fn source(&self) -> &'a [u8] {
        self.source
    }
}

/// Runs of consecutive records, by their indexes in a block.
type Runs = Vec<Range<usize>>;

struct RecordSearch<'a>(&'a FileSearch);

impl Search for RecordSearch<'_> {
    type Found = Runs;

    fn prepare(&self, input: &InputInfo) -> Result<(Reach, ParseOptions), ErrorKind> {
        if !input.is_sequences() {
            return Err(ErrorKind::NotSequences);
        }
        let reach = scanner(self.0.searchers.for_input(Purpose::Matches, input)?).reach();
        let parsing = ParseOptions { keeps_source: true, ..self.0.parsing(input, reach)? };
        Ok((Reach { whole_lines: true, ..reach }, parsing))
    }

    fn search(&self, Work { input, block, .. }: Work) -> Runs {
        let (searcher, text) =
            (self.0.searchers.of_begun(Purpose::Matches, &input.info), block.own_text());
        let runs = scanner(searcher)
            .matching_lines(text, None)
            .inverted_if(self.0.invert_match, text.len());
        let record = |at: usize| block.record_at(block.own.start + at);
        runs.iter().map(|run| record(run.start)..record(run.end - 1) + 1).collect()
    }

    fn weight(found: &Runs) -> usize {
        size_of_val(&found[..])
    }

    fn searcher(&self, input: &InputInfo) -> Option<&furet::Searcher> {
        Some(self.0.searchers.of_begun(Purpose::Matches, input))
    }
}

struct RecordConsumer<'a>(&'a mut dyn for<'r> Sink<Record<'r>>);

impl Consumer<Runs> for RecordConsumer<'_> {
    fn events(&mut self) -> &mut dyn Events {
        self.0
    }

    fn take(&mut self, _: &OpenInput, block: &Block, found: Runs) -> Flow {
        let accept = |record| self.0.accept(&Record { source: block.label(record) });
        let mut flows = found.into_iter().flatten().map(accept);
        flows.find(|&flow| flow != Flow::Continue).unwrap_or(Flow::Continue)
    }
}

/// Gives `sink` the selected records of `inputs`.
pub(super) fn find(
    search: &FileSearch,
    inputs: impl Iterator<Item = Result<Input, Error>> + Send,
    sink: &mut dyn for<'r> Sink<Record<'r>>,
) -> Result<(), Error> {
    let mut options = search.reading();
    options.keeps_widths = false;
    scan(inputs, &options, &RecordSearch(search), &mut RecordConsumer(sink))?;
    search.searchers.check_if_unused(Purpose::Matches)
}
