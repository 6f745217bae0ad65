//! Myers' bit vectors: the least number of edits at each end, 64 rows of the table to a word.
//! With Ukkonen's cut-off, only the words that can still hold a cost within the limit are computed.

use super::symbols::{Code, Symbols, WILD};
use crate::compare::recurrence::{Myers, Recurrence};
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
    pub(super) fn new(symbols: &Symbols, used: &[Code]) -> Classes {
        let codes: Vec<Code> = used.iter().copied().filter(|&code| code != WILD).collect();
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

/// The carry into the first row: an occurrence may start anywhere, at no cost.
pub(super) const FREE_START: [u64; 2] = Myers::CARRIES[1];

/// One word of a column, and the cost at its last row.
#[derive(Clone, Copy, Default)]
struct Word {
    state: [u64; 2],
    cost: usize,
}

impl Word {
    #[inline(always)]
    fn advance(&mut self, differs: u64, carry: [u64; 2]) -> [u64; 2] {
        let [no_rise, fall] = Myers::step(&mut self.state, differs, carry);
        self.cost = self.cost + 1 - (no_rise >> 63) as usize - (fall >> 63) as usize;
        [no_rise, fall]
    }
}

/// A pattern's rows end with its last word; the first word starts with rows that match anything.
#[derive(Default)]
pub(super) struct BitVectors {
    /// For each class, the rows that it does not match.
    differs: Vec<u64>,
    column: Vec<Word>,
    words: usize,
    padding: usize,
}

impl BitVectors {
    pub(super) fn load(&mut self, classes: &Classes, pattern: &[Code]) {
        let words = pattern.len().div_ceil(64);
        (self.words, self.padding) = (words, 64 * words - pattern.len());
        let first = self.real_rows(0);
        let differs = at_least(&mut self.differs, classes.count * words);
        differs.fill(!0);
        differs.iter_mut().step_by(words).for_each(|word| *word = first);
        for (row, &code) in (self.padding..).zip(pattern) {
            for &class in &classes.accepted[usize::from(code)] {
                differs[usize::from(class) * words + row / 64] &= !(1 << (row % 64));
            }
        }
    }

    /// The rows of a word that are the pattern's.
    pub(super) fn real_rows(&self, word: usize) -> u64 {
        if word == 0 { !0 << self.padding } else { !0 }
    }

    /// The words of the rows that `code` does not match, and others after them.
    #[inline(always)]
    pub(super) fn differs(&self, classes: &Classes, code: u8) -> &[u64] {
        &self.differs[usize::from(classes.of_code[usize::from(code)]) * self.words..]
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
        let mut first = Word { state: [self.real_rows(0), 0], cost: 64 - self.padding };
        if self.words == 1 {
            for (at, &code) in text.iter().enumerate() {
                first.advance(self.differs(classes, code)[0], FREE_START);
                if first.cost <= limit {
                    limit = found(at + 1, first.cost);
                }
            }
            return;
        }
        let mut column = std::mem::take(&mut self.column);
        column.clear();
        column.push(first);
        for (at, &code) in text.iter().enumerate() {
            // The last row within the limit moves down by one at most in a column.
            while let Some(last) =
                column.last().filter(|last| last.cost <= limit && column.len() < self.words)
            {
                column.push(Word { state: [!0, 0], cost: last.cost + 64 });
            }
            let mut carry = FREE_START;
            for (word, &differs) in column.iter_mut().zip(self.differs(classes, code)) {
                carry = word.advance(differs, carry);
            }
            while matches!(column[..], [.., above, last] if last.cost >= limit + 64 && above.cost > limit)
            {
                column.pop();
            }
            if let Some(last) = column.get(self.words - 1).filter(|last| last.cost <= limit) {
                limit = found(at + 1, last.cost);
            }
        }
        self.column = column;
    }
}
