//! From options and patterns to a searcher.

use super::{PatternList, Patterns, Searcher};
use crate::Error;
use crate::compare::costs::Costs;
use crate::config::{
    Algorithm, Alphabet, Config, Fragment, Group, Purpose, Request, Select, Strands, Tuning,
};
#[cfg(feature = "index")]
use crate::index::guests;

/// Every name that [`Builder::algorithm`] takes, with what it is for.
pub fn algorithms() -> impl Iterator<Item = (&'static str, &'static str)> {
    let all = Algorithm::LISTED.iter().copied();
    #[cfg(feature = "index")]
    let all = all.chain(guests::ALGORITHMS);
    all
}

/// Options for a [`Searcher`]. Building refuses those that contradict each other, and says why.
///
/// ```
/// use furet::{Searcher, Select};
///
/// let searcher = Searcher::builder()
///     .ignore_case(true)
///     .whole_words(true)
///     .select(Select::Leftmost)
///     .build(["ice", "ice cream"])?;
/// let found: Vec<_> = searcher.find_iter(b"Ice cream, a slice, ICE").map(|m| m.range()).collect();
/// assert_eq!(found, [0..9, 20..23]);
/// # Ok::<(), furet::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Builder {
    pub(crate) request: Request,
    pub(crate) purpose: Purpose,
    pub(crate) tuning: Tuning,
}

impl Builder {
    /// Compares under Unicode simple case folding; ASCII only with [`Alphabet::Bytes`].
    pub fn ignore_case(&mut self, yes: bool) -> &mut Self {
        self.request.ignore_case = Some(yes);
        self
    }

    /// Lets `e` match `é`, composed or not, and the reverse. It applies to [`Alphabet::Text`].
    pub fn ignore_accents(&mut self, yes: bool) -> &mut Self {
        self.request.ignore_accents = Some(yes);
        self
    }

    /// Allows no letter, mark, digit or `_` just before or after an occurrence.
    pub fn whole_words(&mut self, yes: bool) -> &mut Self {
        self.request.whole_words = Some(yes);
        self
    }

    /// Keeps only occurrences that fill a line, which ends with LF or CRLF.
    pub fn whole_lines(&mut self, yes: bool) -> &mut Self {
        self.request.whole_lines = Some(yes);
        self
    }

    /// Chooses among overlapping occurrences. The default is [`Select::Places`] with edits,
    /// [`Select::Leftmost`] for exact regular expressions, and otherwise [`Select::All`].
    pub fn select(&mut self, select: Select) -> &mut Self {
        self.request.select = Some(select);
        self
    }

    /// Says what the symbols are. The default is [`Alphabet::Text`].
    pub fn alphabet(&mut self, alphabet: Alphabet) -> &mut Self {
        self.request.alphabet = Some(alphabet);
        self
    }

    /// Picks the strands of [`Alphabet::Dna`]. The default is both.
    pub fn strands(&mut self, strands: Strands) -> &mut Self {
        self.request.strands = Some(strands);
        self
    }

    /// Reads patterns as hexadecimal bytes, `??` for any and spaces ignored. It implies
    /// [`Alphabet::Bytes`].
    pub fn hex(&mut self, yes: bool) -> &mut Self {
        self.request.hex = Some(yes);
        self
    }

    /// Reads patterns as regular expressions, in the syntax of the `regex` crate. A fragment is
    /// never empty and stays within a line, unless [`Builder::multiline`] is on. No search takes
    /// more than O(mn).
    ///
    /// ```
    /// use furet::{Searcher, Select};
    ///
    /// let spans = |searcher: Searcher| searcher.find_iter(b"a123").map(|m| m.range()).collect::<Vec<_>>();
    /// let mut builder = Searcher::builder();
    /// assert_eq!(spans(builder.regex(true).build(["[0-9]+", "a|a1"])?), [0..2, 2..4]);
    /// assert_eq!(spans(builder.select(Select::All).build(["[0-9]+"])?), [1..2, 2..3, 3..4]);
    /// # Ok::<(), furet::Error>(())
    /// ```
    pub fn regex(&mut self, yes: bool) -> &mut Self {
        self.request.regex = Some(yes);
        self
    }

    /// Lets regular expressions, and patterns with errors, match across lines. `^` and `$` stay the
    /// ends of a line, `\A` and `\z` are those of the text, and `.` takes a newline only under
    /// `(?s)`. A match never leaves its sequence, with this option or without.
    ///
    /// ```
    /// let mut builder = furet::Searcher::builder();
    /// builder.max_errors(1).multiline(true);
    /// assert_eq!(builder.build(["New York"])?.find(b"in New\nYork").unwrap().range(), 3..11);
    /// # Ok::<(), furet::Error>(())
    /// ```
    pub fn multiline(&mut self, yes: bool) -> &mut Self {
        self.request.multiline = Some(yes);
        self
    }

    /// Reports, for each match of a regular expression, the span of one of its groups, given by its
    /// number or its name. A match in which the group is empty or unused is not reported. Within a
    /// match, groups are assigned as the `regex` crate prefers.
    ///
    /// ```
    /// let searcher = furet::Searcher::builder().regex(true).group("n").build(["id=(?<n>[0-9]+)"])?;
    /// let spans: Vec<_> = searcher.find_iter(b"id=42 id=7").map(|found| found.range()).collect();
    /// assert_eq!(spans, [3..5, 9..10]);
    /// # Ok::<(), furet::Error>(())
    /// ```
    pub fn group(&mut self, number_or_name: impl ToString) -> &mut Self {
        self.request.group = Some(Group::parse(&number_or_name.to_string()));
        self
    }

    /// Picks the fragment that [`Select::All`] reports for each end of a regular expression.
    pub fn fragment(&mut self, fragment: Fragment) -> &mut Self {
        self.request.fragment = Some(fragment);
        self
    }

    /// Allows insertions, deletions and substitutions of symbols, the first included, that cost at
    /// most `limit` in all. Each costs 1 unless [`Builder::costs`] says otherwise.
    ///
    /// ```
    /// let searcher = furet::Searcher::builder().max_errors(1).build(["kitten"])?;
    /// let found: Vec<_> = searcher.find_iter(b"mitten kiten").map(|m| (m.range(), m.cost())).collect();
    /// assert_eq!(found, [(0..6, 1), (7..12, 1)]);
    /// # Ok::<(), furet::Error>(())
    /// ```
    pub fn max_errors(&mut self, limit: u32) -> &mut Self {
        self.request.max_errors = Some(limit);
        self
    }

    /// Allows substitutions only.
    pub fn hamming(&mut self, yes: bool) -> &mut Self {
        self.request.hamming = Some(yes);
        self
    }

    /// Weighs the edits: an insertion is an extra symbol in the text, a deletion a missing one.
    pub fn costs(&mut self, costs: Costs) -> &mut Self {
        self.request.costs = Some(costs);
        self
    }

    /// Makes `wildcard`, in a pattern, match any one symbol of a line.
    pub fn wildcard(&mut self, wildcard: char) -> &mut Self {
        self.request.wildcard = Some(wildcard);
        self
    }

    /// Makes the wildcard in the text match any symbol too, and an IUPAC code there match any code
    /// that shares a base with it.
    pub fn text_wildcards(&mut self, yes: bool) -> &mut Self {
        self.request.text_wildcards = Some(yes);
        self
    }

    /// Keeps the patterns as a succinct automaton and nothing else, in about a byte for each
    /// distinct prefix. Exact searches run on it, many times slower than the default engine.
    pub fn compact(&mut self, yes: bool) -> &mut Self {
        self.request.compact = Some(yes);
        self
    }

    /// Forces one of [`algorithms`](crate::algorithms). The matches are the same, or building
    /// fails with the reason.
    pub fn algorithm(&mut self, name: &str) -> &mut Self {
        self.request.algorithm = Some(Algorithm::named(name));
        #[cfg(feature = "index")]
        if let Some(guest) = guests::named(name) {
            self.request.algorithm = Some(Algorithm::Guest(guest));
        }
        self
    }

    /// Takes every option that has been set on `later`, even to its default value, and keeps the
    /// others. This is how options are laid over those of a saved dictionary.
    ///
    /// ```
    /// use furet::Searcher;
    ///
    /// let mut builder = Searcher::builder();
    /// builder.ignore_case(true).whole_words(true);
    /// builder.overwrite(Searcher::builder().ignore_case(false));
    /// assert_eq!(builder.build(["cat"])?.count(b"Cat, cat, cats"), 1);
    /// # Ok::<(), furet::Error>(())
    /// ```
    pub fn overwrite(&mut self, later: &Builder) -> &mut Self {
        self.request.overwrite(&later.request);
        self
    }

    /// The alphabet in effect, which is [`Alphabet::Bytes`] for hexadecimal patterns.
    pub fn get_alphabet(&self) -> Alphabet {
        self.request.alphabet()
    }

    /// Whether [`Builder::hex`] is on.
    pub fn get_hex(&self) -> bool {
        self.request.hex == Some(true)
    }

    /// Whether [`Builder::multiline`] is on.
    pub fn get_multiline(&self) -> bool {
        self.request.multiline == Some(true)
    }

    /// Whether [`Builder::ignore_accents`] is on.
    pub fn get_ignore_accents(&self) -> bool {
        self.request.ignore_accents == Some(true)
    }

    /// Whether [`Builder::regex`] is on.
    pub fn get_regex(&self) -> bool {
        self.request.regex == Some(true)
    }

    /// Whether [`Builder::whole_lines`] is on.
    pub fn get_whole_lines(&self) -> bool {
        self.request.whole_lines == Some(true)
    }

    /// The [`Builder::wildcard`], if there is one.
    pub fn get_wildcard(&self) -> Option<char> {
        self.request.wildcard
    }

    /// Whether a match can have a cost: the limit of errors is above 0, or there is none and the
    /// best are selected.
    pub fn allows_errors(&self) -> bool {
        self.request.allows_errors()
    }

    /// Builds a searcher for `patterns`. A repeated pattern counts once, and an empty list matches
    /// nothing.
    ///
    /// # Errors
    /// If a pattern is empty, malformed or would match everywhere, a limit is passed, or the options contradict each other.
    pub fn build(&self, patterns: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<Searcher, Error> {
        self.build_named(patterns.into_iter().map(|pattern| ([], pattern)))
    }

    /// Like [`Builder::build`], from pairs of a name and a pattern. Only a repeat of both counts once.
    ///
    /// # Errors
    /// As for [`Builder::build`].
    pub fn build_named<N: AsRef<[u8]>, P: AsRef<[u8]>>(
        &self,
        patterns: impl IntoIterator<Item = (N, P)>,
    ) -> Result<Searcher, Error> {
        let patterns = patterns.into_iter();
        let mut list = PatternList::with_capacity(patterns.size_hint().0);
        for (name, pattern) in patterns {
            list.push_named(name, pattern)?;
        }
        self.build_from(list.finish())
    }

    /// Like [`Builder::build`], from patterns that several searchers may share.
    ///
    /// # Errors
    /// As for [`Builder::build`].
    pub fn build_from(&self, patterns: Patterns) -> Result<Searcher, Error> {
        Searcher::build(self, patterns)
    }

    pub(super) fn resolve(&self) -> Result<Config, Error> {
        Config::resolve(&self.request, self.purpose, self.tuning)
    }
}
