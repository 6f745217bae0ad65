//! Selection. It can depend on text arbitrarily far back, so it runs on the ordered stream of
//! occurrences and carries its state from one window to the next.

use crate::Match;
use crate::options::Select;

/// Chooses among rows, each of which wraps a match whose offsets count from the start of the stream.
#[derive(Debug)]
pub struct Selector {
    select: Select,
    /// Per strand, the end of the last row kept.
    covered: [usize; 2],
}

impl Selector {
    pub(crate) fn new(select: Select) -> Selector {
        Selector { select, covered: [0; 2] }
    }

    /// Keeps the chosen rows. All those of one start must come in one call.
    #[inline]
    pub fn filter<Row: AsRef<Match>>(&mut self, rows: &mut Vec<Row>) {
        if self.select == Select::Leftmost {
            self.keep_leftmost(rows);
        }
    }

    fn keep_leftmost<Row: AsRef<Match>>(&mut self, rows: &mut Vec<Row>) {
        let (mut rank, mut kept) = (0, 0);
        while rank < rows.len() {
            let start = rows[rank].as_ref().start;
            // Per strand, the end and the rank of the longest row at this start.
            let mut longest = [(0, usize::MAX); 2];
            while let Some(row) = rows.get(rank).map(Row::as_ref).filter(|row| row.start == start) {
                let strand = row.strand() as usize;
                if start >= self.covered[strand] && row.end > longest[strand].0 {
                    longest[strand] = (row.end, rank);
                }
                rank += 1;
            }
            self.covered = [0, 1].map(|strand| self.covered[strand].max(longest[strand].0));
            let (plus, minus) = (longest[0].1, longest[1].1);
            for chosen in
                [plus.min(minus), plus.max(minus)].into_iter().filter(|&chosen| chosen < rank)
            {
                rows.swap(kept, chosen);
                kept += 1;
            }
        }
        rows.truncate(kept);
    }
}
