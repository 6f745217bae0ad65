//! A text that is indexed once and searched many times.
//!
//! The text is folded, byte for byte, into keys, whose suffixes are sorted. A searcher's patterns
//! become seeds, which are looked up there. The rows of a whole pattern are its occurrences; those of
//! a piece are windows of the stored text, for the ordinary scan.

mod build;
pub(crate) mod deferred;
mod fm;
pub(crate) mod guests;
mod keys;
mod query;
mod repeats;
mod saved;
mod seeds;
mod sorted;
mod stream;
mod tasks;
mod text;

use std::fmt;
use std::ops::Range;

use crate::search::schedule::Flow;
use crate::store::{Reader, Table};
use crate::{Alphabet, Builder, Error, Match, Searcher};
pub use build::IndexBuilder;
pub use fm::trace::FmTrace;
use keys::Suffixes;
pub use query::Query;
pub use repeats::Repeat;
pub use stream::Located;
use text::PackedText;

/// How an [`Index`] holds its text's suffixes. Both give the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IndexKind {
    /// The fastest, in about 5 bytes a symbol.
    #[default]
    SuffixArray,
    /// The smallest: about 1 byte a base of DNA, and 2 a byte of English.
    Fm,
}

/// A text, ready for searches that cost their patterns' length and their matches, not its own.
///
/// It gives the very matches that the searcher would find in the text. What it cannot narrow down,
/// such as a regular expression or too many errors, it finds by scanning the text that it holds.
///
/// ```
/// use furet::{Alphabet, Index, IndexKind};
///
/// let index = Index::builder().kind(IndexKind::Fm).alphabet(Alphabet::Dna).build("GATTACAGGTAATC")?;
/// let searcher = index.searcher().build(["gatta"])?;
/// assert_eq!(index.count(&searcher)?, 2);
/// let found: Vec<_> = index.find(&searcher)?.iter().map(|m| m.range()).collect();
/// assert_eq!(found, [0..5, 9..14]);
/// # Ok::<(), furet::Error>(())
/// ```
pub struct Index {
    length: usize,
    ignores_case: bool,
    parts: Parts,
    /// How often each byte occurs in the keys.
    counts: Table<u64>,
    suffixes: Suffixes,
    /// `None` if the suffix array's keys are the text.
    packed: Option<PackedText>,
    /// The stretches whose keys a composing or case-folding search would not see as they are.
    irregular: Table<[usize; 2]>,
    notes: Vec<Table<u8>>,
    /// The file that it was loaded from.
    file: Option<Reader>,
}

/// The texts of an index lie end to end, with a line feed between two. No match crosses one.
#[derive(Clone, Debug)]
pub struct Parts {
    /// Where each starts, and where another would.
    starts: Vec<usize>,
    alphabets: Vec<Alphabet>,
}

impl Parts {
    /// Parts of these alphabets and lengths.
    pub fn new(parts: impl IntoIterator<Item = (Alphabet, usize)>) -> Parts {
        let (mut starts, mut alphabets) = (vec![0usize], Vec::new());
        for (alphabet, length) in parts {
            starts.push(starts[alphabets.len()].saturating_add(length).saturating_add(1));
            alphabets.push(alphabet);
        }
        Parts { starts, alphabets }
    }

    /// Each one's alphabet.
    pub fn alphabets(&self) -> &[Alphabet] {
        &self.alphabets
    }

    /// Where one is in the whole text.
    pub fn range(&self, part: usize) -> Range<usize> {
        self.starts[part]..self.starts[part + 1] - 1
    }

    /// The one that holds this offset, or ends there.
    pub fn at(&self, offset: usize) -> usize {
        self.starts[1..].partition_point(|&next| next <= offset)
    }

    fn length(&self) -> usize {
        self.starts[self.alphabets.len()].saturating_sub(1)
    }
}

impl Index {
    /// The suffix array of a text.
    ///
    /// # Errors
    /// If memory is short.
    pub fn new(text: impl Into<Vec<u8>>) -> Result<Index, Error> {
        Index::builder().build(text)
    }

    /// The way to the FM-index, to sequences and to searches that ignore case.
    pub fn builder() -> IndexBuilder {
        IndexBuilder::default()
    }

    /// A builder of searchers for this index. It has the text's alphabet, and puts off the tables of
    /// a scan until one is needed. Any other searcher of that alphabet serves too, at more cost.
    pub fn searcher(&self) -> Builder {
        let mut builder = Builder::default();
        builder.alphabet(self.alphabet()).for_index();
        builder
    }

    /// The matches, as [`Searcher::find_iter`] would give them.
    ///
    /// # Errors
    /// If the searcher has another alphabet; if it ignores case in a text or in bytes, and the index
    /// was not built to; or if the search comes upon damage.
    pub fn find(&self, searcher: &Searcher) -> Result<Vec<Match>, Error> {
        self.find_parallel(searcher, 1)
    }

    /// The number of matches. Literals are counted without being located.
    ///
    /// # Errors
    /// As for [`Index::find`].
    pub fn count(&self, searcher: &Searcher) -> Result<usize, Error> {
        Ok(self.tally(searcher, 1)?.iter().sum())
    }

    /// The same as [`Index::find`], on `threads` threads; 0 means one per core.
    ///
    /// # Errors
    /// As for [`Index::find`].
    pub fn find_parallel(&self, searcher: &Searcher, threads: usize) -> Result<Vec<Match>, Error> {
        Ok(self.whole_query(searcher, threads)?.locate()?.into_matches())
    }

    /// By id, the number of each pattern's matches, on `threads` threads; 0 means one per core.
    ///
    /// # Errors
    /// As for [`Index::find`].
    pub fn tally(&self, searcher: &Searcher, threads: usize) -> Result<Vec<usize>, Error> {
        let query = self.whole_query(searcher, threads)?;
        if let Some(counts) = query.counts() {
            return Ok(counts);
        }
        let mut counts = vec![0; searcher.pattern_count()];
        query.locate()?.stream(0..self.parts.alphabets.len(), |_, matches| {
            matches.iter().for_each(|found| counts[found.id()] += 1);
            Flow::Continue
        });
        Ok(counts)
    }

    fn whole_query<'a>(
        &'a self,
        searcher: &'a Searcher,
        threads: usize,
    ) -> Result<Query<'a>, Error> {
        let wanted = searcher.options.alphabet;
        match self.parts.alphabets.iter().find(|&&alphabet| alphabet != wanted) {
            None => self.query(searcher, threads),
            Some(other) => Err(Error::options(format!(
                "the index has the alphabet {other:?}, and the searcher has {wanted:?}"
            ))),
        }
    }

    /// The bytes of the text in `range`, as they were given; `None` if it reaches past the end.
    pub fn text(&self, range: Range<usize>) -> Option<Vec<u8>> {
        (range.start <= range.end && range.end <= self.length)
            .then(|| self.read(range, &mut Vec::new()).to_vec())
    }

    /// The length of the text, in bytes.
    pub fn text_length(&self) -> usize {
        self.length
    }

    /// How it holds the suffixes.
    pub fn kind(&self) -> IndexKind {
        match self.suffixes {
            Suffixes::Sorted(_) => IndexKind::SuffixArray,
            Suffixes::Fm(_) => IndexKind::Fm,
        }
    }

    /// What the text's symbols are.
    pub fn alphabet(&self) -> Alphabet {
        self.parts.alphabets.first().copied().unwrap_or_default()
    }

    /// Whether it was built with [`IndexBuilder::ignore_case`].
    pub fn ignores_case(&self) -> bool {
        self.ignores_case
    }

    /// The text of `range`, in place or unpacked into `buffer`.
    #[doc(hidden)]
    pub fn read<'a>(&'a self, range: Range<usize>, buffer: &'a mut Vec<u8>) -> &'a [u8] {
        match (&self.packed, &self.suffixes) {
            (Some(packed), _) => packed.get(range, buffer),
            (None, Suffixes::Sorted(sorted)) => &sorted.keys[range],
            (None, Suffixes::Fm(_)) => unreachable!("an FM-index always packs its text"),
        }
    }

    #[doc(hidden)]
    pub fn parts(&self) -> &Parts {
        &self.parts
    }

    /// What its builder saved with it.
    #[doc(hidden)]
    pub fn note(&self, rank: usize) -> Option<&[u8]> {
        self.notes.get(rank).map(|note| &note[..])
    }

    /// The error for damage that a search has come upon.
    #[doc(hidden)]
    pub fn damaged(&self) -> Error {
        let sign = "its tables contradict each other";
        let unnamed = || Error::Saved { path: None, reason: format!("is a damaged index: {sign}") };
        self.file.as_ref().map_or_else(unnamed, |file| file.damaged(sign))
    }
}

impl fmt::Debug for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Index").field("kind", &self.kind()))
            .field("text_length", &self.length)
            .finish_non_exhaustive()
    }
}

fn short_of_memory(length: usize) -> Error {
    let reason = format!("memory is short for sorting the suffixes of {length} bytes");
    Error::Options { reason }
}
