//! Searching an [`Index`] with a [`Searcher`].

use super::{Builder, Searcher};
use crate::config::Purpose;
use crate::error::{Error, Refusal};
use crate::index::{Index, Query};
use crate::matches::Match;
use crate::search::scheduler::Flow;

impl Index {
    /// A builder of searchers for this index. It has the text's alphabet, and puts off the tables of
    /// a scan until one is needed. Any other searcher of that alphabet serves too, at more cost.
    pub fn searcher(&self) -> Builder {
        let mut builder = Builder::default();
        builder.alphabet(self.alphabet()).purpose = Purpose::Index;
        builder
    }

    /// The matches, as [`Searcher::find_iter`] would give them.
    ///
    /// # Errors
    /// If the searcher has another alphabet; if it ignores case in a text or in bytes, and the index
    /// was not built to; or if the search comes upon damage or a changed file.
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
        let matches = self.whole_query(searcher, threads)?.locate()?.into_matches();
        self.check_unchanged().map(|()| matches)
    }

    /// By id, the number of each pattern's matches, on `threads` threads; 0 means one per core.
    ///
    /// # Errors
    /// As for [`Index::find`].
    pub fn tally(&self, searcher: &Searcher, threads: usize) -> Result<Vec<usize>, Error> {
        let query = self.whole_query(searcher, threads)?;
        if let Some(counts) = query.counts() {
            return self.check_unchanged().map(|()| counts);
        }
        let mut counts = vec![0; searcher.pattern_count()];
        query.locate()?.stream(0..self.parts.alphabets().len(), |_, matches| {
            matches.iter().for_each(|found| counts[found.id()] += 1);
            Flow::Continue
        });
        self.check_unchanged().map(|()| counts)
    }

    /// [`Index::count`], if a look-up of the patterns tells it, as it does for most literals. Its
    /// time then does not depend on the number of matches. `None` also where `count` would fail.
    pub fn quick_count(&self, searcher: &Searcher) -> Option<usize> {
        let counts = self.whole_query(searcher, 1).ok()?.counts()?;
        self.check_unchanged().ok().map(|()| counts.iter().sum())
    }

    fn whole_query<'a>(
        &'a self,
        searcher: &'a Searcher,
        threads: usize,
    ) -> Result<Query<'a>, Error> {
        let wanted = searcher.scanner().config.alphabet;
        match self.parts.alphabets().iter().find(|&&alphabet| alphabet != wanted) {
            None => self.look_up(searcher.scanner(), &searcher.patterns().list, threads),
            Some(other) => Err(Error::refusal(
                Refusal::IndexAlphabet,
                format!("the index has the alphabet {other:?}, and the searcher has {wanted:?}"),
            )),
        }
    }
}
