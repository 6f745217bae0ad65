//! One slice, searched by several threads.

use std::ops::Range;

use crate::search::reach::Reach;
use crate::search::scan::Cursor;
use crate::search::schedule::{self, Flow, Job, Limits, Step};
use crate::{Match, Searcher};

const BLOCK_SIZE: usize = 1 << 20;

/// Applies `work` to the blocks of a range of starts.
struct Blocks<'t, F> {
    /// The text, if blocks must end with its lines.
    lines: Option<(&'t [u8], Reach)>,
    size: usize,
    work: F,
}

impl<T: Send, F: Fn(Range<usize>) -> T + Sync> Job for Blocks<'_, F> {
    type Source = Range<usize>;
    type Task = Range<usize>;
    type Done = T;

    fn step(&self, starts: &mut Range<usize>) -> Step<Range<usize>> {
        let end = starts.end.min(starts.start + self.size);
        let block = starts.start..self.lines.map_or(end, |(text, reach)| reach.line_cut(text, end));
        starts.start = block.end;
        if block.end == starts.end { Step::Last(block) } else { Step::Task(block) }
    }

    fn work(&self, block: Range<usize>) -> T {
        (self.work)(block)
    }
}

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
        let mut matches = Vec::new();
        self.select_parallel(text, threads, |batch| matches.extend_from_slice(batch));
        matches
    }

    /// The number of matches, found by `threads` threads; 0 means one per core.
    pub fn count_parallel(&self, text: &[u8], threads: usize) -> usize {
        let mut count = 0;
        if self.count_window(text, 0..0).is_some() {
            let work = |starts| self.count_window(text, starts).unwrap_or(0);
            self.for_each_block(text, threads, work, |found| count += found);
        } else {
            self.select_parallel(text, threads, |batch| count += batch.len());
        }
        count
    }

    fn select_parallel(&self, text: &[u8], threads: usize, mut take: impl FnMut(&[Match]) + Send) {
        let work = |starts| {
            let mut found = Vec::new();
            self.scan_batches(text, &mut Cursor::new(starts), |batch| {
                found.extend_from_slice(batch);
                true
            });
            found
        };
        let mut selector = self.selector();
        self.for_each_block(text, threads, work, |mut found| {
            selector.filter(&mut found);
            take(&found);
        });
        let mut rest = Vec::new();
        selector.finish(&mut rest);
        take(&rest);
    }

    fn for_each_block<T: Send>(
        &self,
        text: &[u8],
        threads: usize,
        work: impl Fn(Range<usize>) -> T + Sync,
        mut take: impl FnMut(T) + Send,
    ) {
        let threads = if threads == 0 { schedule::cores() } else { threads };
        let blocks = Blocks {
            lines: self.reach.whole_lines.then_some((text, self.reach)),
            size: self.options.step.unwrap_or(self.reach.block_size(BLOCK_SIZE)),
            work,
        };
        let limits = Limits { threads, tasks: threads.saturating_mul(4) };
        schedule::run(&blocks, limits, std::iter::once(0..text.len()), |done| {
            take(done);
            Flow::Continue
        });
    }
}
