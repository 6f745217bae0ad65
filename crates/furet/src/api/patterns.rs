//! Patterns that outlive one searcher: gathered once, then built with any options.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use crate::Error;
use crate::config::Config;
use crate::dictionary::Compiled;
use crate::patterns::{Gathering, List, is_literal};

/// Patterns being gathered, one at a time, for [`Builder::build_from`](crate::Builder::build_from).
///
/// ```
/// use furet::{PatternList, Searcher};
///
/// let mut list = PatternList::new();
/// list.push("colour")?;
/// list.push_named("US spelling", "color")?;
/// let patterns = list.finish();
/// let exact = Searcher::builder().build_from(patterns.clone())?;
/// let any_case = Searcher::builder().ignore_case(true).build_from(patterns)?;
/// assert_eq!((exact.count(b"Color"), any_case.count(b"Color")), (0, 1));
/// # Ok::<(), furet::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PatternList(Gathering);

impl Default for PatternList {
    fn default() -> PatternList {
        PatternList::new()
    }
}

impl PatternList {
    /// An empty list.
    pub fn new() -> PatternList {
        PatternList::with_capacity(0)
    }

    pub(super) fn with_capacity(count: usize) -> PatternList {
        PatternList(Gathering::with_capacity(count))
    }

    /// Adds a pattern.
    ///
    /// # Errors
    /// If it is longer than 16 MiB, or the list passes a limit.
    #[inline]
    pub fn push(&mut self, pattern: impl AsRef<[u8]>) -> Result<(), Error> {
        self.push_named([], pattern)
    }

    /// Adds a pattern with its name. An empty name is none.
    ///
    /// # Errors
    /// As for [`PatternList::push`].
    #[inline]
    pub fn push_named(
        &mut self,
        name: impl AsRef<[u8]>,
        pattern: impl AsRef<[u8]>,
    ) -> Result<(), Error> {
        self.0.push(name.as_ref(), pattern.as_ref())
    }

    /// Drops the repeats of both a name and a pattern, and gives the others their ids, in order.
    pub fn finish(self) -> Patterns {
        Patterns { list: self.0.finish(), compiled: None }
    }
}

/// Distinct patterns, each under its id. A clone shares them.
#[derive(Clone)]
pub struct Patterns {
    pub(crate) list: List,
    /// The engine that they were saved with, or that holds them in compact form.
    pub(super) compiled: Option<Arc<Compiled>>,
}

impl Patterns {
    /// How many there are. Ids are below it.
    pub fn count(&self) -> usize {
        self.list.count()
    }

    /// The name of the pattern with this id, or else its text as given.
    ///
    /// # Panics
    /// If no pattern has this id.
    #[inline]
    pub fn label(&self, id: usize) -> Cow<'_, [u8]> {
        self.list.label(id)
    }

    /// Calls `callback` with each id and its label, in order. For a
    /// [compact](crate::Builder::compact) list, this is much faster than asking for each.
    pub fn for_each_label(&self, callback: impl FnMut(usize, &[u8])) {
        self.list.for_each_label(callback);
    }

    /// Calls `callback` with each pattern's name, empty if it has none, and its text, in order.
    pub fn for_each_named(&self, callback: impl FnMut(&[u8], &[u8])) {
        self.list.for_each_named(callback);
    }

    /// The places, from 0 and in order, that the pattern with this id had in the caller's list.
    /// They differ from the id once a repeat has been dropped.
    ///
    /// ```
    /// let searcher = furet::Searcher::builder().build(["a", "a", "b", "a", "b"])?;
    /// let found = searcher.find(b"b").unwrap();
    /// assert_eq!(found.id(), 1);
    /// assert_eq!(Vec::from_iter(searcher.patterns().positions(found.id())), [2, 4]);
    /// # Ok::<(), furet::Error>(())
    /// ```
    ///
    /// # Panics
    /// If no pattern has this id.
    pub fn positions(&self, id: usize) -> impl Iterator<Item = usize> {
        assert!(id < self.count(), "no pattern has the id {id}");
        self.list.positions(id)
    }

    /// Whether they are all ASCII.
    pub fn are_ascii(&self) -> bool {
        self.list.are_ascii()
    }

    /// Whether they are all valid UTF-8.
    pub fn are_utf8(&self) -> bool {
        self.list.are_utf8()
    }

    /// Whether none holds an operator of regular expressions, so that they mean the same with
    /// [`Builder::regex`](crate::Builder::regex) as without.
    pub fn are_literal(&self) -> bool {
        self.compiled.as_ref().is_some_and(|compiled| compiled.is_literal())
            || self.list.texts().is_ok_and(|texts| is_literal(texts.bytes()))
    }

    /// The same patterns with an engine that can be saved, in the form that `config` asks for.
    pub(super) fn compile(&self, config: &Config) -> Result<(List, Arc<Compiled>), Error> {
        match &self.compiled {
            Some(compiled) if compiled.compact().is_some() == config.compact => {
                Ok((self.list.clone(), Arc::clone(compiled)))
            }
            _ => Compiled::new(&self.list, config).map(|(list, engine)| (list, Arc::new(engine))),
        }
    }
}

impl fmt::Debug for Patterns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Patterns").field("count", &self.count()).finish_non_exhaustive()
    }
}
