//! Maximal repeats: the intervals of the LCP array whose suffixes do not all follow one symbol.

use std::cmp::Reverse;

use super::keys::{self, NARROW};
use super::{Index, short_of_memory};
use crate::Error;
use crate::config::Alphabet;
use crate::pages;
use crate::simd::prefetch;
use crate::suffix::sort::{Position, permuted_lcp, sort_into};

/// Stands between parts and between sequences, and equals nothing, not even itself.
const BREAK: u16 = 256;
/// Marks a byte beyond ASCII that is a symbol by itself, and no part of a character.
const LONE: u16 = 512;
/// What comes before suffixes that do not all follow the same symbol.
const MIXED: u64 = BREAK as u64;

fn is_inside_character(symbol: Option<&u16>) -> bool {
    matches!(symbol, Some(0x80..0xC0))
}

/// The symbol that ends at `end`, all its bytes in one number.
fn symbol_before(symbols: &[u16], end: usize) -> u64 {
    let before = &symbols[..end];
    let start = before.iter().rposition(|symbol| !is_inside_character(Some(symbol)));
    start.map_or(MIXED, |start| {
        before[start..].iter().fold(0, |all, &byte| all << 16 | u64::from(byte))
    })
}

/// A string that occurs several times, and less often if it is lengthened on either side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Repeat {
    /// Its length, in bytes.
    pub length: usize,
    /// The number of its occurrences, which may overlap.
    pub count: usize,
    /// Where the first of them starts.
    pub first: usize,
}

/// Suffixes that share a prefix, as far as they have been read.
struct Interval {
    repeat: Repeat,
    /// The symbol before all of them, or [`MIXED`].
    before: u64,
}

impl Interval {
    fn absorb(&mut self, inner: &Interval) {
        self.repeat.count += inner.repeat.count;
        self.repeat.first = self.repeat.first.min(inner.repeat.first);
        self.before = if self.before == inner.before { self.before } else { MIXED };
    }
}

impl Index {
    /// The maximal repeats of at least `min_length` bytes, the longest first, then the earliest.
    /// Case is ignored if the index ignores it, and no repeat leaves its sequence or its strand,
    /// or cuts a character of text.
    /// It takes linear time, and 10 bytes of memory for each of the text; 18 past 2³¹.
    ///
    /// ```
    /// let repeats = furet::Index::new("to be or not to be")?.repeats(2)?;
    /// let found: Vec<_> = repeats.iter().map(|r| (r.length, r.count, r.first)).collect();
    /// assert_eq!(found, [(5, 2, 0)]);
    /// # Ok::<(), furet::Error>(())
    /// ```
    ///
    /// # Errors
    /// If that memory cannot be had.
    pub fn repeats(&self, min_length: usize) -> Result<Vec<Repeat>, Error> {
        // The saved order will not do: it has the newline between parts among the real ones.
        let mut keys = self.slice(0..self.length, &mut Vec::new()).to_vec();
        keys::fold_in_place(&mut keys, &self.parts, self.ignores_case);
        let mut symbols: Vec<u16> = keys.iter().map(|&key| key.into()).collect();
        for (part, alphabet) in self.parts.alphabets.iter().enumerate() {
            let range = self.parts.range(part);
            symbols.get_mut(range.end).into_iter().for_each(|between| *between = BREAK);
            mark_lone_bytes(&keys[range.clone()], *alphabet, &mut symbols[range.clone()]);
            if alphabet.is_sequence() {
                let newlines =
                    symbols[range].iter_mut().filter(|symbol| **symbol == u16::from(b'\n'));
                newlines.for_each(|newline| *newline = BREAK);
            }
        }
        drop(keys);
        self.check_unchanged()?;
        let mut repeats = match self.length > NARROW {
            true => maximal_repeats::<u64>(&symbols, min_length.max(1))?,
            false => maximal_repeats::<u32>(&symbols, min_length.max(1))?,
        };
        repeats.sort_unstable_by_key(|repeat| (Reverse(repeat.length), repeat.first));
        Ok(repeats)
    }

    /// About the memory that [`Index::repeats`] takes, beside its answer.
    pub fn repeats_memory(&self) -> usize {
        self.length * if self.length > NARROW { 18 } else { 10 }
    }
}

fn mark_lone_bytes(keys: &[u8], alphabet: Alphabet, symbols: &mut [u16]) {
    if alphabet != Alphabet::Text {
        return symbols.iter_mut().filter(|byte| **byte >= 0x80).for_each(|byte| *byte |= LONE);
    }
    let mut end = 0;
    for chunk in keys.utf8_chunks() {
        end += chunk.valid().len() + chunk.invalid().len();
        symbols[end - chunk.invalid().len()..end].iter_mut().for_each(|byte| *byte |= LONE);
    }
}

fn maximal_repeats<P: Position>(symbols: &[u16], min_length: usize) -> Result<Vec<Repeat>, Error> {
    const AHEAD: usize = 32;
    let mut starts = bytemuck::try_zeroed_vec::<P>(symbols.len())
        .map_err(|()| short_of_memory(symbols.len()))?;
    pages::prefer_huge(&starts);
    sort_into(symbols, &mut starts);
    let shared = permuted_lcp(symbols, &starts, |a, b| a == b && *a != BREAK);
    let (mut repeats, mut open) = (Vec::new(), Vec::<Interval>::new());
    for (rank, first) in starts.iter().map(|start| start.get()).enumerate() {
        prefetch(&shared, starts.get(rank + AHEAD).map_or(0, |ahead| ahead.get()));
        let mut next = starts.get(rank + 1).map_or(0, |next| shared[next.get()].get());
        if open.is_empty() && next < min_length || is_inside_character(symbols.get(first)) {
            continue;
        }
        while is_inside_character(symbols.get(first + next)) {
            next -= 1;
        }
        let before = symbol_before(symbols, first);
        let mut inner = Interval { repeat: Repeat { length: 0, count: 1, first }, before };
        while let Some(mut outer) = open.pop_if(|outer| outer.repeat.length > next) {
            outer.absorb(&inner);
            repeats.extend((outer.before == MIXED).then_some(outer.repeat));
            inner = outer;
        }
        match open.last_mut() {
            Some(outer) if outer.repeat.length == next => outer.absorb(&inner),
            _ if next < min_length => {}
            _ => open.push(Interval { repeat: Repeat { length: next, ..inner.repeat }, ..inner }),
        }
    }
    Ok(repeats)
}
