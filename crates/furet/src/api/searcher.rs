//! The library's front.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Read};

use crate::config::options::{Alphabet, Options, Select};
use crate::engine::Engine;
use crate::engine::hits::Need;
use crate::engine::literal::Short;
use crate::matches::Kind;
use crate::patterns::Patterns;
use crate::search::reach::Reach;
use crate::search::scan::{Cursor, Scratch};
use crate::search::select::Selector;
use crate::text::boundary::Boundary;
use crate::text::fold::Folding;
use crate::{Builder, Error, FindInReader, FindIter, Match};

/// Patterns ready to be searched for.
///
/// A searcher is `Send + Sync`, and a search of a slice allocates nothing once its thread has made
/// one like it. Offsets count bytes.
pub struct Searcher {
    pub(crate) patterns: Patterns,
    pub(crate) options: Options,
    /// The options before they were resolved, which are those to save.
    pub(crate) asked: Options,
    /// Whether the engine is the one that came with the patterns.
    pub(crate) is_compiled: bool,
    pub(crate) select: Select,
    pub(crate) folding: Option<Folding>,
    pub(crate) boundary: Option<Boundary>,
    pub(crate) engine: Engine,
    pub(crate) reach: Reach,
    /// Whether a pattern is empty, which only grep allows.
    pub(crate) matches_empty: bool,
    /// Whether the engine's occurrences in the text as it stands are the matches.
    pub(crate) is_plain: bool,
    pub(crate) short: Option<Short>,
}

impl Searcher {
    /// A searcher for one literal.
    ///
    /// # Errors
    /// If the pattern is empty, or longer than 16 MiB.
    pub fn new(pattern: impl AsRef<[u8]>) -> Result<Searcher, Error> {
        Builder::default().build([pattern])
    }

    /// The way to lists of patterns, and to every option.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// The matches in `text`, ordered by start, end, id and strand.
    #[inline]
    pub fn find_iter<'s, 't>(&'s self, text: &'t [u8]) -> FindIter<'s, 't> {
        FindIter::new(self, text)
    }

    /// The number of matches in `text`, often without listing them.
    #[inline]
    pub fn count(&self, text: &[u8]) -> usize {
        match self.mask(text) {
            Some(0) => 0,
            Some(mask) => mask.count_ones() as usize,
            None => self
                .count_window(text, 0..text.len())
                .unwrap_or_else(|| self.find_iter(text).count()),
        }
    }

    /// Whether `text` holds a match. The search stops soon after the first.
    #[inline]
    pub fn is_match(&self, text: &[u8]) -> bool {
        self.mask(text).map_or_else(|| self.has_occurrence(text), |mask| mask != 0)
    }

    fn has_occurrence(&self, text: &[u8]) -> bool {
        let mut scratch = Scratch::take();
        if self.is_plain {
            scratch.hits.reset(Need::Count, 0);
            return !self.scan_window(text, 0..text.len(), &mut scratch);
        }
        let mut cursor = Cursor::eager(0..text.len());
        while self.advance(text, &mut cursor, self.need(), &mut scratch) {
            if scratch.hits.list.iter().any(|hit| hit.kind() != Kind::SequenceEnd) {
                return true;
            }
        }
        false
    }

    /// The matches in a stream, in bounded memory and as its lines arrive. Its bytes are searched
    /// as they are: nothing is decompressed or decoded.
    ///
    /// ```
    /// let searcher = furet::Searcher::new("ana")?;
    /// let mut starts = Vec::new();
    /// for found in searcher.find_in_reader(&b"bananas"[..]) {
    ///     starts.push(found?.start());
    /// }
    /// assert_eq!(starts, [1, 3]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn find_in_reader<R: Read>(&self, reader: R) -> FindInReader<'_, R> {
        FindInReader::new(self, reader)
    }

    /// The number of matches in a stream.
    ///
    /// # Errors
    /// Those of the reader.
    pub fn count_in_reader(&self, reader: impl Read) -> io::Result<usize> {
        self.find_in_reader(reader).try_fold(0, |count, found| found.map(|_| count + 1))
    }

    /// Whether a stream holds a match. Reading stops soon after the first.
    ///
    /// # Errors
    /// Those of the reader.
    pub fn is_match_in_reader(&self, reader: impl Read) -> io::Result<bool> {
        Ok(self.find_in_reader(reader).next().transpose()?.is_some())
    }

    /// The number of distinct patterns; ids are below it.
    pub fn pattern_count(&self) -> usize {
        self.patterns.count()
    }

    /// The name of the pattern with this id, or else its text as given. A
    /// [compact](Builder::compact) searcher spells it anew at each call.
    ///
    /// # Panics
    /// If no pattern has this id.
    pub fn pattern(&self, id: usize) -> Cow<'_, [u8]> {
        self.patterns.label(id)
    }

    /// [`Searcher::pattern`] for a match whose text is `matched`, which spares a compact searcher
    /// the spelling.
    #[doc(hidden)]
    #[inline]
    pub fn pattern_of(&self, found: &Match, matched: &[u8]) -> Cow<'_, [u8]> {
        match self.patterns.compact_of(found.id()) {
            Some(compact) if self.is_compiled && matched.is_ascii() => {
                let mut given = Vec::with_capacity(matched.len());
                self.with_folded(found, matched, |text| {
                    compact.unfold(found.id(), text, &mut given)
                });
                given.into()
            }
            _ => self.pattern(found.id()),
        }
    }

    /// The engine and the instruction set in use, for people to read: the wording may change.
    pub fn plan(&self) -> String {
        let origin = match self.patterns.compiled() {
            Some(_) if !self.is_compiled => ", built from the dictionary's patterns",
            _ => "",
        };
        format!("{} on {}{origin}", self.engine.describe(), self.options.level.name())
    }

    /// The starts of a plain literal in a short text.
    #[inline]
    pub(crate) fn mask(&self, text: &[u8]) -> Option<u128> {
        self.short.as_ref()?.mask(text)
    }

    /// What it was built from.
    #[doc(hidden)]
    pub fn request(&self) -> (Builder, Patterns) {
        (Builder { options: self.asked.clone() }, self.patterns.clone())
    }

    #[doc(hidden)]
    pub fn alphabet(&self) -> Alphabet {
        self.options.alphabet
    }

    #[doc(hidden)]
    pub fn select(&self) -> Select {
        self.select
    }

    #[doc(hidden)]
    pub fn wants_whole_lines(&self) -> bool {
        self.options.whole_lines
    }

    #[doc(hidden)]
    pub fn reach(&self) -> Reach {
        self.reach
    }

    #[doc(hidden)]
    #[inline]
    pub fn selector(&self) -> Selector {
        Selector::new(self.select, self.options.has_indels())
    }
}

impl fmt::Debug for Searcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Searcher").field("patterns", &self.pattern_count()))
            .field("plan", &self.plan())
            .finish_non_exhaustive()
    }
}
