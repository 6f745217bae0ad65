//! Myers' bit vectors: the least number of edits at each end, 64 rows of the table to a word.
//! With Ukkonen's cut-off, only the words that can still hold a cost within the limit are computed.

use super::symbols::{Code, Symbols, WILD};
use crate::pages::at_least;

/// The codes that some pattern tells apart, numbered from 0 so that tables stay small.
#[derive(Debug)]
pub(super) struct Classes {
    of_code: [u8; 256],
    count: usize,
    /// By pattern code, the classes that match it.
    accepted: Vec<Vec<u8>>,
}

impl Classes {
    pub(super) fn new(symbols: &Symbols) -> Classes {
        let codes: Vec<Code> =
            symbols.used_codes().into_iter().filter(|&code| code != WILD).collect();
        let mut is_told = [false; 256];
        codes
            .iter()
            .flat_map(|&code| symbols.accepts(code).iter())
            .for_each(|told| is_told[usize::from(told)] = true);
        // The codes that no pattern tells apart share class 0, if there are any.
        let mut count = usize::from(is_told.contains(&false));
        let of_code = is_told.map(|is_told| {
            count += usize::from(is_told);
            if is_told { (count - 1) as u8 } else { 0 }
        });
        let mut accepted = vec![Vec::new(); WILD as usize];
        for code in codes {
            accepted[usize::from(code)] =
                symbols.accepts(code).iter().map(|told| of_code[usize::from(told)]).collect();
        }
        accepted.push((0..count).map(|class| class as u8).collect());
        Classes { of_code, count, accepted }
    }
}

/// One word of a column: where the cost rises and falls from row to row, and that of its last row.
#[derive(Clone, Copy, Default)]
struct Word {
    rises: u64,
    falls: u64,
    cost: usize,
}

impl Word {
    fn rising_to(cost: usize) -> Word {
        Word { rises: !0, falls: 0, cost }
    }

    /// Moves one column on. Takes whether the row above rose and fell; gives the same of row `last`.
    #[inline(always)]
    fn advance(&mut self, matches: u64, (rose, fell): (u64, u64), last: usize) -> (u64, u64) {
        let vertical = matches | self.falls;
        let matches = matches | fell;
        let horizontal = ((matches & self.rises).wrapping_add(self.rises) ^ self.rises) | matches;
        let (rises, falls) = (self.falls | !(horizontal | self.rises), self.rises & horizontal);
        let out = (rises >> last & 1, falls >> last & 1);
        let (rises, falls) = (rises << 1 | rose, falls << 1 | fell);
        *self = Word {
            rises: falls | !(vertical | rises),
            falls: rises & vertical,
            cost: self.cost + out.0 as usize - out.1 as usize,
        };
        out
    }
}

#[derive(Default)]
pub(super) struct Myers {
    /// For each class, the rows that it matches.
    matches: Vec<u64>,
    words: Vec<Word>,
    rows: usize,
}

impl Myers {
    pub(super) fn load(&mut self, classes: &Classes, pattern: &[Code]) {
        let words = pattern.len().div_ceil(64);
        self.rows = pattern.len();
        let matches = at_least(&mut self.matches, classes.count * words);
        matches.fill(0);
        for (row, &code) in pattern.iter().enumerate() {
            for &class in &classes.accepted[usize::from(code)] {
                matches[usize::from(class) * words + row / 64] |= 1 << (row % 64);
            }
        }
    }

    /// Calls `found` with each end in `text` that costs at most `limit`, and its cost. `found` gives
    /// the limit from there on, which must not grow.
    #[inline]
    pub(super) fn scan(
        &mut self,
        classes: &Classes,
        text: &[u8],
        mut limit: usize,
        mut found: impl FnMut(usize, usize) -> usize,
    ) {
        let (rows, count) = (self.rows, self.rows.div_ceil(64));
        let class = |code: u8| usize::from(classes.of_code[usize::from(code)]);
        if count == 1 {
            let mut word = Word::rising_to(rows);
            for (at, &code) in text.iter().enumerate() {
                word.advance(self.matches[class(code)], (0, 0), rows - 1);
                if word.cost <= limit {
                    limit = found(at + 1, word.cost);
                }
            }
            return;
        }
        let height = |rank: usize| (rows - 64 * rank).min(64);
        let words = at_least(&mut self.words, count);
        let mut active = (limit / 64 + 1).min(count);
        for (rank, word) in words[..active].iter_mut().enumerate() {
            *word = Word::rising_to(64 * rank + height(rank));
        }
        for (at, &code) in text.iter().enumerate() {
            // The last row within the limit moves down by one at most in a column.
            if active < count && words[active - 1].cost <= limit {
                words[active] = Word::rising_to(words[active - 1].cost + height(active));
                active += 1;
            }
            let mut carry = (0, 0);
            for (rank, (word, &matches)) in
                words[..active].iter_mut().zip(&self.matches[class(code) * count..]).enumerate()
            {
                carry = word.advance(matches, carry, height(rank) - 1);
            }
            while active > 1
                && words[active - 1].cost >= limit + height(active - 1)
                && words[active - 2].cost > limit
            {
                active -= 1;
            }
            if active == count && words[count - 1].cost <= limit {
                limit = found(at + 1, words[count - 1].cost);
            }
        }
    }
}
