//! One request, built for each alphabet that the inputs turn out to have.

use std::sync::OnceLock;

use furet::internal::{Patterns, Reach};
use furet::{Alphabet, Builder, Searcher};

use crate::source::input::Profile;

/// The searcher for each alphabet, built when an input first needs it.
pub struct Searchers {
    builder: Builder,
    patterns: Patterns,
    needs_utf8: bool,
    built: [OnceLock<Result<Searcher, furet::Error>>; 4],
}

impl From<Searcher> for Searchers {
    /// This searcher for its own alphabet, and its like for the others.
    fn from(searcher: Searcher) -> Searchers {
        let (builder, patterns) = searcher.request();
        let mut searchers = Searchers::new(builder, patterns);
        let alphabet = searcher.alphabet();
        searchers.built[alphabet as usize] = Ok(searcher).into();
        searchers
    }
}

impl Searchers {
    /// Searchers for `patterns`, with every option of `builder` but its alphabet.
    pub fn new(builder: Builder, patterns: Patterns) -> Searchers {
        Searchers {
            builder,
            needs_utf8: !patterns.are_ascii(),
            patterns,
            built: Default::default(),
        }
    }

    /// The patterns.
    pub fn patterns(&self) -> &Patterns {
        &self.patterns
    }

    /// See [`Search::needs_utf8`](crate::Search::needs_utf8).
    pub fn need_utf8(&self) -> bool {
        self.needs_utf8
    }

    /// The searcher for `alphabet`.
    ///
    /// # Errors
    /// If the request cannot be served.
    pub fn get(&self, alphabet: Alphabet) -> Result<&Searcher, &furet::Error> {
        let build = || self.builder.clone().alphabet(alphabet).build_from(self.patterns.clone());
        self.built[alphabet as usize].get_or_init(build).as_ref()
    }

    /// The searcher of an input whose search has begun.
    pub fn of(&self, profile: &Profile) -> &Searcher {
        self.get(profile.alphabet).expect("an input begins only once its searcher is built")
    }

    /// Those built so far, or why one could not be.
    pub fn built(&self) -> impl Iterator<Item = &Result<Searcher, furet::Error>> {
        self.built.iter().filter_map(OnceLock::get)
    }

    /// If no input has asked for a searcher, the reason why none could have had one.
    pub fn unnoticed_refusal(&self) -> Option<&furet::Error> {
        let alphabets = [Alphabet::Text, Alphabet::Bytes, Alphabet::Dna, Alphabet::Protein];
        let is_unused = self.built().next().is_none();
        (is_unused && alphabets.into_iter().all(|alphabet| self.get(alphabet).is_err()))
            .then(|| self.get(Alphabet::Text).err())?
    }

    /// See [`Search::reach`](crate::Search::reach).
    ///
    /// # Errors
    /// If the request cannot be served.
    pub fn reach(&self, profile: &Profile) -> Result<Reach, String> {
        self.get(profile.alphabet).map(Searcher::reach).map_err(ToString::to_string)
    }
}
