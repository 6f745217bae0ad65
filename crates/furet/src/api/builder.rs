//! From options and patterns to a searcher.

use crate::config::options::{Alphabet, Fragment, Options, Select, Settings, Strands};
use crate::dictionary::compile;
use crate::engine::Engine;
use crate::engine::guest::Guest;
use crate::index::guests;
use crate::patterns::preparation::Prepared;
use crate::patterns::{PatternList, Patterns};
use crate::search::reach::Reach;
use crate::simd::Level;
use crate::{Costs, Error, Searcher};

/// Options for a [`Searcher`]. They combine freely.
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
    pub(crate) options: Options,
}

impl Builder {
    /// Compares under Unicode simple case folding; ASCII only with [`Alphabet::Bytes`].
    pub fn ignore_case(&mut self, yes: bool) -> &mut Self {
        self.options.ignore_case = yes;
        self
    }

    /// Lets `e` match `é`, composed or not, and the reverse. It applies to [`Alphabet::Text`].
    pub fn ignore_accents(&mut self, yes: bool) -> &mut Self {
        self.options.ignore_accents = yes;
        self
    }

    /// Allows no letter, mark, digit or `_` just before or after an occurrence.
    pub fn whole_words(&mut self, yes: bool) -> &mut Self {
        self.options.whole_words = yes;
        self
    }

    /// Keeps only occurrences that fill a line, which ends with LF or CRLF.
    pub fn whole_lines(&mut self, yes: bool) -> &mut Self {
        self.options.whole_lines = yes;
        self
    }

    /// Chooses among overlapping occurrences. The default is [`Select::Places`] with edits,
    /// [`Select::Leftmost`] for exact regular expressions, and otherwise [`Select::All`].
    pub fn select(&mut self, select: Select) -> &mut Self {
        self.options.select = Some(select);
        self
    }

    /// Says what the symbols are. The default is [`Alphabet::Text`].
    pub fn alphabet(&mut self, alphabet: Alphabet) -> &mut Self {
        self.options.alphabet = alphabet;
        self
    }

    /// Picks the strands of [`Alphabet::Dna`]. The default is both.
    pub fn strands(&mut self, strands: Strands) -> &mut Self {
        self.options.strands = strands;
        self
    }

    /// Reads patterns as hexadecimal bytes, `??` for any and spaces ignored. It implies
    /// [`Alphabet::Bytes`].
    pub fn hex(&mut self, yes: bool) -> &mut Self {
        self.options.hex = yes;
        self
    }

    /// Reads patterns as regular expressions, in the syntax of the `regex` crate. A fragment is
    /// never empty and stays within a line, and no search takes more than O(mn).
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
        self.options.regex = yes;
        self
    }

    /// Picks the fragment that [`Select::All`] reports for each end of a regular expression.
    pub fn fragment(&mut self, fragment: Fragment) -> &mut Self {
        self.options.fragment = fragment;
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
        self.options.max_errors = Some(limit);
        self
    }

    /// Allows substitutions only.
    pub fn hamming(&mut self, yes: bool) -> &mut Self {
        self.options.hamming = yes;
        self
    }

    /// Weighs the edits: an insertion is an extra symbol in the text, a deletion a missing one.
    pub fn costs(&mut self, costs: Costs) -> &mut Self {
        self.options.costs = Some(costs);
        self
    }

    /// Makes `wildcard`, in a pattern, match any one symbol of a line.
    pub fn wildcard(&mut self, wildcard: char) -> &mut Self {
        self.options.wildcard = Some(wildcard);
        self
    }

    /// Makes the wildcard in the text match any symbol too, and an IUPAC code there match any code
    /// that shares a base with it.
    pub fn text_wildcards(&mut self, yes: bool) -> &mut Self {
        self.options.text_wildcards = yes;
        self
    }

    /// Keeps the patterns as a succinct automaton and nothing else, in about a byte for each
    /// distinct prefix. Exact searches run on it, many times slower than the default engine.
    pub fn compact(&mut self, yes: bool) -> &mut Self {
        self.options.compact = yes;
        self
    }

    /// Forces one of [`algorithms`](crate::algorithms). The matches are the same, or building
    /// fails with the reason.
    pub fn algorithm(&mut self, name: &str) -> &mut Self {
        (self.options.algorithm, self.options.guest) = (Some(name.to_owned()), guests::named(name));
        self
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
            list.push(name.as_ref(), pattern.as_ref())?;
        }
        self.build_from(list.finish())
    }

    /// Builds on patterns that several searchers share.
    #[doc(hidden)]
    pub fn build_from(&self, mut patterns: Patterns) -> Result<Searcher, Error> {
        let options = self.options.resolved()?;
        let given = patterns.clone();
        if options.compact && !patterns.is_compiled_as(true) {
            patterns = compile(&patterns, &options)?;
        }
        let served = patterns.compiled().and_then(|compiled| compiled.serve(&options));
        let is_compiled = served.is_some();
        let (prepared, engine) = match served {
            Some(served) => served,
            None => {
                let mut prepared = Prepared::new(&given, &options)?;
                prepared.narrow_folding(&options);
                let engine = Engine::new(&prepared, &options)?;
                (prepared, engine)
            }
        };
        let Prepared { folding, boundary, mut crosses_lines, has_empty, .. } = prepared;
        crosses_lines &= !(options.has_lines() && matches!(engine, Engine::Regex(_)));
        // Four bytes more show the character on either side.
        let context = engine.span().map_or(0, |span| {
            folding.as_ref().map_or(span + 4, |folding| folding.source_span(span + 4))
        });
        let select = options.select.unwrap_or(Select::All);
        let is_plain = folding.is_none() && boundary.is_none() && engine.is_exact();
        Ok(Searcher {
            short: engine.short().filter(|_| is_plain && select == Select::All),
            patterns,
            select,
            reach: Reach {
                context,
                looks_back: options.has_indels(),
                has_anchors: matches!(&engine, Engine::Regex(regex) if regex.has_anchors()),
                crosses_lines,
                whole_lines: options.picks_lines || engine.span().is_none(),
            },
            matches_empty: has_empty,
            is_compiled,
            asked: self.options.clone(),
            is_plain,
            options,
            folding,
            boundary,
            engine,
        })
    }

    /// What a command must know of options that may come from a saved dictionary.
    #[doc(hidden)]
    pub fn settings(&self) -> Settings {
        let options = &self.options;
        Settings {
            allows_errors: options.allows_errors(),
            is_hex: options.hex,
            reads_bytes: options.hex || options.alphabet == Alphabet::Bytes,
            has_own_syntax: options.hex || options.wildcard.is_some(),
            whole_lines: options.whole_lines,
        }
    }

    /// Forces an algorithm that the library does not have.
    #[doc(hidden)]
    pub fn guest(&mut self, guest: Guest) -> &mut Self {
        (self.options.algorithm, self.options.guest) = (Some(guest.name.clone()), Some(guest));
        self
    }

    /// Builds for an [`Index`](crate::Index).
    #[doc(hidden)]
    pub fn for_index(&mut self) -> &mut Self {
        self.options.for_index = true;
        self
    }

    /// Builds for [`Searcher::matching_lines`].
    #[doc(hidden)]
    pub fn picks_lines(&mut self) -> &mut Self {
        self.options.picks_lines = true;
        self
    }

    /// Caps the instruction set as `FURET_SIMD` does, and forces how much text is scanned at a time.
    #[doc(hidden)]
    pub fn tune(&mut self, level: &str, step: Option<usize>) -> &mut Self {
        (self.options.level, self.options.step) = (Level::capped(level), step);
        self
    }
}
