//! `--format records`: a record is one line of a block, so this is a search for lines.

use std::ops::Range;

use furet::internal::Reach;
use furet_io::{
    Block, Consumer, Error, Flow, Format, Input, Profile, ReadOptions, RowSink, Search, Searchers,
    scan,
};

use super::printer::{Mode, Printer};

struct RecordSearch<'a> {
    searchers: &'a Searchers,
    invert: bool,
}

/// Runs of consecutive records, by their ranks in a block.
pub struct Chosen(Vec<Range<usize>>);

impl Search for RecordSearch<'_> {
    type Found = Chosen;

    fn reach(&self, profile: &Profile) -> Result<Reach, String> {
        if profile.format == Format::Text {
            return Err(
                "is not FASTA or FASTQ, which --format records needs; `furet grep` prints lines"
                    .into(),
            );
        }
        Ok(Reach { whole_lines: true, ..self.searchers.reach(profile)? })
    }

    fn search(&self, profile: &Profile, block: &Block, _room: usize) -> Chosen {
        let text = block.own_text();
        let runs = self
            .searchers
            .of(profile)
            .matching_lines(text, None)
            .inverted_if(self.invert, text.len());
        let rank = |at: usize| block.record_at(block.own.start + at);
        Chosen(runs.iter().map(|run| rank(run.start)..rank(run.end - 1) + 1).collect())
    }

    fn weight(found: &Chosen) -> usize {
        size_of_val(&found.0[..])
    }

    fn needs_utf8(&self) -> bool {
        false
    }
}

impl Consumer<Chosen> for Printer<'_> {
    fn take(&mut self, _: &Profile, block: &Block, found: Chosen) -> Flow {
        for ranks in found.0 {
            self.count(ranks.len());
            if matches!(self.mode, Mode::Rows) {
                ranks.for_each(|rank| self.report.console.text(block.label(rank)));
                self.report.console.flush_if_full();
            }
        }
        Flow::Continue
    }
}

pub fn print(
    inputs: impl Iterator<Item = Result<Input, Error>> + Send,
    read: ReadOptions,
    invert: bool,
    printer: &mut Printer,
) {
    let search = RecordSearch { searchers: printer.report.searchers, invert };
    scan(inputs, &ReadOptions { keep_records: true, ..read }, &search, printer);
}
