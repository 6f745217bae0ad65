//! One request, built for each alphabet that the inputs turn out to have.

use std::sync::OnceLock;

use furet::{Alphabet, Builder, Patterns, Searcher, Select};

use crate::error::{Error, ErrorKind};
use crate::info::InputInfo;

const ALPHABETS: [Alphabet; 4] =
    [Alphabet::Text, Alphabet::Bytes, Alphabet::Dna, Alphabet::Protein];

/// What a searcher is built for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Matches,
    /// Lines as grep picks them, where an empty match counts.
    Lines,
    /// Look-ups, which need the tables of a scan only if they fall back on one.
    Index,
}

type Built = OnceLock<Result<Searcher, furet::Error>>;

/// The searchers of a request, each built when an input first needs it.
pub(crate) struct Searchers {
    pub builder: Builder,
    pub patterns: Patterns,
    /// By purpose, then by alphabet.
    built: [[Built; 4]; 3],
}

impl Searchers {
    pub(crate) fn new(builder: Builder, patterns: Patterns) -> Searchers {
        Searchers { builder, patterns, built: Default::default() }
    }

    /// This searcher for its own alphabet, and its like for the others.
    pub(crate) fn of(searcher: Searcher) -> Searchers {
        let (builder, patterns) = (searcher.to_builder(), searcher.patterns().clone());
        let (mut searchers, alphabet) =
            (Searchers::new(builder, patterns), furet::unstable::io::scanner(&searcher).alphabet());
        searchers.built[Purpose::Matches as usize][alphabet as usize] = Ok(searcher).into();
        searchers
    }

    #[inline]
    pub(crate) fn get(
        &self,
        purpose: Purpose,
        alphabet: Alphabet,
    ) -> Result<&Searcher, &furet::Error> {
        let slot = |purpose: Purpose| &self.built[purpose as usize][alphabet as usize];
        let build = || {
            let mut builder = self.builder.clone();
            match purpose {
                Purpose::Matches => &mut builder,
                Purpose::Lines => builder.picks_lines().select(Select::Leftmost),
                Purpose::Index => builder.for_index(),
            };
            builder.alphabet(alphabet).build_from(self.patterns.clone())
        };
        // A searcher that is ready to scan serves an index too.
        let ready = (purpose == Purpose::Index).then(|| slot(Purpose::Matches).get()).flatten();
        ready.unwrap_or_else(|| slot(purpose).get_or_init(build)).as_ref()
    }

    pub(crate) fn for_input(
        &self,
        purpose: Purpose,
        input: &InputInfo,
    ) -> Result<&Searcher, ErrorKind> {
        self.get(purpose, input.alphabet).map_err(|error| ErrorKind::Patterns(error.clone()))
    }

    /// The searcher of an input that has begun.
    pub(crate) fn of_begun(&self, purpose: Purpose, input: &InputInfo) -> &Searcher {
        self.get(purpose, input.alphabet).expect("an input begins only once its searcher is built")
    }

    pub(crate) fn built(&self) -> impl Iterator<Item = &Result<Searcher, furet::Error>> {
        self.built.iter().flatten().filter_map(OnceLock::get)
    }

    /// Fails if no input has asked for a searcher, and none could have had one.
    pub(crate) fn check_if_unused(&self, purpose: Purpose) -> Result<(), Error> {
        let is_refused = |alphabet| self.get(purpose, alphabet).is_err();
        if self.built().next().is_none()
            && ALPHABETS.into_iter().all(is_refused)
            && let Err(error) = self.get(purpose, Alphabet::Text)
        {
            return Err(ErrorKind::Patterns(error.clone()).into());
        }
        Ok(())
    }
}
