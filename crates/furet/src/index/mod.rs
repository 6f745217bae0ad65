//! A text that is indexed once and searched many times.
//!
//! The text is folded, byte for byte, into keys, whose suffixes are sorted. A searcher's patterns
//! become seeds, which are looked up there. The rows of a whole pattern are its occurrences; those of
//! a piece are windows of the stored text, for the ordinary scan.

mod build;
mod fm;
pub(crate) mod guests;
mod keys;
mod located;
mod query;
mod repeats;
mod saved;
mod seeds;
mod sorted;
mod text;

use std::fmt;
use std::ops::Range;

use crate::Error;
use crate::config::Alphabet;
use crate::error::{Fault, Refusal};
use crate::store::{Reader, Table};
pub use build::IndexBuilder;
pub use fm::trace::FmTrace;
use keys::Suffixes;
pub use located::Located;
pub use query::Query;
pub use repeats::Repeat;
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
    pub(crate) parts: Parts,
    /// How often each byte occurs in the keys.
    counts: Table<u64>,
    suffixes: Suffixes,
    /// `None` if the suffix array's keys are the text.
    packed: Option<PackedText>,
    /// The stretches whose keys a composing or case-folding search would not see as they are.
    irregular: Table<[usize; 2]>,
    pub(crate) notes: Vec<Table<u8>>,
    /// The file that it was loaded from.
    file: Option<Reader>,
}

/// The texts of an index lie end to end, with a newline between two. No match crosses one.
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

    /// The bytes of the text in `range`, as they were given; `None` if it reaches past the end.
    pub fn text(&self, range: Range<usize>) -> Option<Vec<u8>> {
        (range.start <= range.end && range.end <= self.length)
            .then(|| self.slice(range, &mut Vec::new()).to_vec())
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
    pub(crate) fn slice<'a>(&'a self, range: Range<usize>, buffer: &'a mut Vec<u8>) -> &'a [u8] {
        match (&self.packed, &self.suffixes) {
            (Some(packed), _) => packed.get(range, buffer),
            (None, Suffixes::Sorted(sorted)) => &sorted.keys[range],
            (None, Suffixes::Fm(_)) => unreachable!("an FM-index always packs its text"),
        }
    }

    /// The error for damage that a search has come upon.
    pub(crate) fn damage_error(&self) -> Error {
        let sign = "its tables contradict each other";
        let unnamed = || Error::Saved {
            path: None,
            kind: Fault::Damaged,
            reason: format!("is a damaged index: {sign}"),
        };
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
    Error::refusal(Refusal::Memory, reason)
}
