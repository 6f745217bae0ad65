//! Searching slices on several threads.

use std::ops::ControlFlow;

use super::Searcher;
use crate::matches::Match;
use crate::search::{count_in_parallel, find_in_parallel};

impl Searcher {
    /// The matches of [`Searcher::find_iter`], found by `threads` threads; 0 means one per core.
    ///
    /// ```
    /// let text = "to be or not to be ".repeat(200_000);
    /// let searcher = furet::Searcher::builder().build(["be", "not"])?;
    /// assert_eq!(searcher.find_parallel(text.as_bytes(), 0).len(), 600_000);
    /// # Ok::<(), furet::Error>(())
    /// ```
    pub fn find_parallel(&self, text: &[u8], threads: usize) -> Vec<Match> {
        let mut all = Vec::new();
        let _ = self.find_in_each([text], threads, |_, matches| {
            all.extend_from_slice(matches);
            ControlFlow::Continue(())
        });
        all
    }

    /// The number of matches, found by `threads` threads; 0 means one per core.
    pub fn count_parallel(&self, text: &[u8], threads: usize) -> usize {
        count_in_parallel(self.scanner(), text, threads)
    }

    /// Searches each of many texts apart, such as the rows of a column, on `threads` threads; 0
    /// means one per core. On short texts it is several times faster than a search for each.
    ///
    /// `callback` gets the index of a text and some of its matches, in order. It is also called now
    /// and then with none, so that it can always stop the search by breaking.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// let rows = ["no match", "a cat", "cat and cat"];
    /// let mut found = Vec::new();
    /// let searcher = furet::Searcher::new("cat")?;
    /// let _ = searcher.find_in_each(rows.map(str::as_bytes), 0, |row, matches| {
    ///     found.extend(matches.iter().map(|found| (row, found.start())));
    ///     ControlFlow::Continue(())
    /// });
    /// assert_eq!(found, [(1, 2), (2, 0), (2, 8)]);
    /// # Ok::<(), furet::Error>(())
    /// ```
    pub fn find_in_each<'t>(
        &self,
        texts: impl IntoIterator<Item = &'t [u8], IntoIter: Send>,
        threads: usize,
        callback: impl FnMut(usize, &[Match]) -> ControlFlow<()> + Send,
    ) -> ControlFlow<()> {
        find_in_parallel(self.scanner(), texts.into_iter(), threads, callback)
    }
}
