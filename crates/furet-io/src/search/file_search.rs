//! The public front of every search: its patterns, its options, and one method for each kind of result.

use std::fmt;
use std::sync::Arc;

use furet::unstable::io::Reach;
use furet::{Alphabet, Builder, Patterns, Searcher};

use super::lines::{self, Lines};
use super::matches::file_match::FileMatch;
use super::matches::{self, output::Output};
use super::records::{self, Record};
use super::searchers::{Purpose, Searchers};
use super::sink::{Callback, Events, Flow, Sink};
use crate::error::{Error, ErrorKind};
use crate::format::ParseOptions;
use crate::info::InputInfo;
use crate::options::ReadOptions;
use crate::source::input::Input;
use crate::warning::Warning;

/// Patterns, and how to search files for them. A clone is cheap, and shares the searchers.
///
/// Inputs are decompressed, decoded and parsed as their contents ask, and searched on all cores in
/// bounded memory, with the results in order. The patterns are prepared for each alphabet that the
/// inputs turn out to have, so one search serves texts, DNA on both strands and proteins. If the
/// patterns' own alphabet is DNA or protein, every input is searched in that.
///
/// An input that cannot be read is reported to [`Events::error`], and the search can go on. A method
/// itself fails only if the search cannot run: with [`ErrorKind::Patterns`], or for an index with
/// [`ErrorKind::Index`] or [`ErrorKind::Saved`].
#[derive(Clone)]
pub struct FileSearch {
    pub(crate) searchers: Arc<Searchers>,
    pub(crate) read_options: ReadOptions,
    pub(crate) circular: bool,
    pub(crate) line_numbers: bool,
    record_numbers: bool,
    offsets: bool,
    pub(crate) invert_match: bool,
    pub(crate) matches_in_lines: bool,
    pub(crate) detect_binary: bool,
}

/// What matches can be searched for in: any iterator of `Result<Input, Error>`, such as an
/// [`Input`] or a directory's walk, or a [`&FileIndex`](crate::FileIndex).
#[expect(private_bounds, reason = "only this crate can implement it")]
pub trait Texts: FindIn {}

impl<T: FindIn> Texts for T {}

pub(crate) trait FindIn {
    fn find(self, search: &FileSearch, output: Output) -> Result<(), Error>;
}

impl<I: IntoIterator<Item = Result<Input, Error>, IntoIter: Send>> FindIn for I {
    fn find(self, search: &FileSearch, output: Output) -> Result<(), Error> {
        matches::find(search, self.into_iter(), output)
    }
}

impl FileSearch {
    /// A search for the patterns of `searcher`, with its options.
    pub fn new(searcher: Searcher) -> FileSearch {
        FileSearch::with(Searchers::of(searcher))
    }

    /// A search for `patterns` with the options of `builder`. Nothing is built until an input needs
    /// it, which spares a large list the searchers of alphabets that no input has.
    pub fn from_patterns(builder: Builder, patterns: Patterns) -> FileSearch {
        FileSearch::with(Searchers::new(builder, patterns))
    }

    fn with(searchers: Searchers) -> FileSearch {
        FileSearch {
            searchers: Arc::new(searchers),
            read_options: ReadOptions::new(),
            circular: false,
            line_numbers: true,
            record_numbers: false,
            offsets: true,
            invert_match: false,
            matches_in_lines: false,
            detect_binary: false,
        }
    }

    /// How inputs are read, and on how many threads.
    pub fn read_options(&mut self, options: &ReadOptions) -> &mut Self {
        self.read_options = options.clone();
        self
    }

    /// Lets a match cross the origin of its record. Each record is then held whole. A match that
    /// must fill its record has no origin to cross, so this changes nothing for it.
    pub fn circular(&mut self, yes: bool) -> &mut Self {
        self.circular = yes && !self.searchers.builder.get_whole_lines();
        self
    }

    /// Counts the lines of texts, which costs a pass over them. On by default.
    pub fn line_numbers(&mut self, yes: bool) -> &mut Self {
        self.line_numbers = yes;
        self
    }

    /// Gives a match in FASTA or FASTQ the number of its record as its [line](FileMatch::line).
    pub fn record_numbers(&mut self, yes: bool) -> &mut Self {
        self.record_numbers = yes;
        self
    }

    /// Makes offsets count the input's own bytes even if it is not UTF-8, which slows decoding.
    /// Otherwise they count the decoded text. On by default.
    pub fn offsets(&mut self, yes: bool) -> &mut Self {
        self.offsets = yes;
        self
    }

    /// Selects the lines or the records that hold no match. It has no bearing on matches.
    pub fn invert_match(&mut self, yes: bool) -> &mut Self {
        self.invert_match = yes;
        self
    }

    /// Finds where the matches of each line are, for [`Lines::matches`].
    pub fn matches_in_lines(&mut self, yes: bool) -> &mut Self {
        self.matches_in_lines = yes;
        self
    }

    /// Has the threads look for NUL bytes, so that [`Lines::first_nul`] costs the caller nothing.
    pub fn detect_binary(&mut self, yes: bool) -> &mut Self {
        self.detect_binary = yes;
        self
    }

    /// The patterns.
    pub fn patterns(&self) -> &Patterns {
        &self.searchers.patterns
    }

    /// The searcher for matches in `alphabet`, which is built at the first call.
    ///
    /// # Errors
    /// If the patterns cannot be searched for in that alphabet.
    #[inline]
    pub fn searcher(&self, alphabet: Alphabet) -> Result<&Searcher, furet::Error> {
        self.searchers.get(Purpose::Matches, alphabet).map_err(Clone::clone)
    }

    /// The [plan](Searcher::plan) of each searcher that has been built so far.
    pub fn plans(&self) -> Vec<String> {
        self.searchers.built().flatten().map(Searcher::plan).collect()
    }

    /// Calls `callback` with each match, and gives the warnings.
    ///
    /// # Errors
    /// If the search cannot run, and at the first input that cannot be read.
    pub fn for_each(
        &self,
        texts: impl Texts,
        callback: impl FnMut(&FileMatch) -> Flow + Send,
    ) -> Result<Vec<Warning>, Error> {
        let mut sink = Callback::new(callback);
        self.find(texts, &mut sink)?;
        sink.finish()
    }

    /// Gives `sink` each match.
    ///
    /// # Errors
    /// If the search cannot run.
    pub fn find(
        &self,
        texts: impl Texts,
        sink: &mut impl for<'a> Sink<FileMatch<'a>>,
    ) -> Result<(), Error> {
        texts.find(self, Output::Matches(sink))
    }

    /// Formats the matches on all threads, and gives `sink` their text in order.
    ///
    /// `write` appends the text of some consecutive matches of one input to a buffer. It is never
    /// given none, and may be given some that come after the search has been stopped.
    ///
    /// # Errors
    /// If the search cannot run.
    pub fn write(
        &self,
        texts: impl Texts,
        write: impl Fn(&[FileMatch], &mut Vec<u8>) + Sync,
        sink: &mut impl Sink<[u8]>,
    ) -> Result<(), Error> {
        texts.find(self, Output::Text(sink, &write, Vec::new()))
    }

    /// Gives `sink` the number of each input's matches, just before its [end](Events::end).
    ///
    /// # Errors
    /// If the search cannot run.
    pub fn count(&self, texts: impl Texts, sink: &mut impl Sink<usize>) -> Result<(), Error> {
        texts.find(self, Output::Count(sink, 0))
    }

    /// By id, the number of each pattern's matches in all the inputs.
    ///
    /// # Errors
    /// If the search cannot run.
    pub fn tally(&self, texts: impl Texts, events: &mut impl Events) -> Result<Vec<usize>, Error> {
        let mut counts = vec![0; self.patterns().count()];
        texts.find(self, Output::Tally(events, &mut counts))?;
        Ok(counts)
    }

    /// Calls `callback` with each block of [lines](FileSearch::lines), and gives the warnings.
    ///
    /// # Errors
    /// If the search cannot run, and at the first input that cannot be read.
    pub fn for_each_block(
        &self,
        inputs: impl IntoIterator<Item = Result<Input, Error>, IntoIter: Send>,
        callback: impl FnMut(&Lines) -> Flow + Send,
    ) -> Result<Vec<Warning>, Error> {
        let mut sink = Callback::new(callback);
        self.lines(inputs, &mut sink)?;
        sink.finish()
    }

    /// Gives `sink` the lines of each input a block at a time, with those that hold a match
    /// selected. As in grep, every input is read as text, and an empty match selects its line.
    ///
    /// # Errors
    /// If the search cannot run.
    pub fn lines(
        &self,
        inputs: impl IntoIterator<Item = Result<Input, Error>, IntoIter: Send>,
        sink: &mut impl for<'a> Sink<Lines<'a>>,
    ) -> Result<(), Error> {
        lines::find(self, inputs.into_iter(), None, sink)
    }

    /// [`FileSearch::lines`], with formatting on all threads.
    ///
    /// `write` appends the text of a block's selected lines to a buffer, which `sink` then finds in
    /// [`Lines::written`]. It returns false to give up, as it should once it has written a
    /// megabyte. It is not called for every block, so `sink` must be able to do without.
    ///
    /// # Errors
    /// If the search cannot run.
    pub fn write_lines(
        &self,
        inputs: impl IntoIterator<Item = Result<Input, Error>, IntoIter: Send>,
        write: impl Fn(&Lines, &mut Vec<u8>) -> bool + Sync,
        sink: &mut impl for<'a> Sink<Lines<'a>>,
    ) -> Result<(), Error> {
        lines::find(self, inputs.into_iter(), Some(&write), sink)
    }

    /// Gives `sink` each FASTA or FASTQ record that holds a match. Any other input is an error.
    ///
    /// # Errors
    /// If the search cannot run.
    pub fn records(
        &self,
        inputs: impl IntoIterator<Item = Result<Input, Error>, IntoIter: Send>,
        sink: &mut impl for<'a> Sink<Record<'a>>,
    ) -> Result<(), Error> {
        records::find(self, inputs.into_iter(), sink)
    }
}

impl FileSearch {
    /// The caller's options, with what the patterns imply.
    pub(crate) fn reading(&self) -> ReadOptions {
        let (mut options, alphabet) =
            (self.read_options.clone(), self.searchers.builder.get_alphabet());
        options.bytes |= alphabet == Alphabet::Bytes;
        options.text_alphabet = if options.bytes { Alphabet::Bytes } else { alphabet };
        if matches!(alphabet, Alphabet::Dna | Alphabet::Protein) {
            options.alphabet.get_or_insert(alphabet);
        }
        options.keeps_widths = self.offsets;
        options
    }

    pub(crate) fn counts_lines(&self, input: &InputInfo) -> bool {
        if input.is_sequences() { self.record_numbers } else { self.line_numbers }
    }

    pub(crate) fn has_circles(&self, input: &InputInfo) -> bool {
        self.circular && input.is_sequences()
    }

    /// How to parse `input` for a searcher of this `reach`.
    pub(crate) fn parsing(
        &self,
        input: &InputInfo,
        reach: Reach,
    ) -> Result<ParseOptions, ErrorKind> {
        if !self.has_circles(input) {
            return Ok(ParseOptions::default());
        }
        if reach.has_anchors {
            return Err(ErrorKind::AnchorInCircle);
        }
        // A searcher that sets no bound on its context needs the whole record again.
        let after = if reach.context == 0 { usize::MAX } else { reach.context };
        let before = if reach.looks_back { after } else { 0 };
        Ok(ParseOptions { keeps_source: false, overlap: Some((before, after)) })
    }
}

impl fmt::Debug for FileSearch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("FileSearch").field("patterns", &self.patterns().count()))
            .field("read_options", &self.read_options)
            .finish_non_exhaustive()
    }
}
