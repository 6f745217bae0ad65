//! Ferragina and Manzini's index (2000): the Burrows-Wheeler transform in a wavelet tree, and the
//! starts of one suffix in [`SAMPLING`]. Row 0 is the empty suffix.

mod digits;
mod prefixes;
mod shape;
pub(super) mod trace;
mod transform;

use std::ops::Range;

use crate::Error;
use crate::engine::succinct::{Bits, NewBits, Packed};
use crate::simd::{Level, dispatch};
use crate::store::{Reader, Writer};
use crate::suffix::sort::Position;
use digits::Digits;
use prefixes::Prefixes;
use shape::{ABSENT, Node};

/// The suffixes that start at a multiple of this are sampled.
const SAMPLING: usize = 24;
/// Marks are ranked, and never selected.
const NO_HINTS: usize = 62;
/// So many walks take turns, each while the others wait for memory.
const LANES: usize = 32;

pub(super) struct Fm {
    rows: usize,
    nodes: Vec<Node>,
    prefixes: Prefixes,
    digits: Digits,
    /// Where the rows of each of `prefixes`' strings start and end.
    table: Packed,
    /// The rows that are sampled.
    marks: Bits,
    /// Their starts, divided by [`SAMPLING`].
    samples: Packed,
}

/// Gives each of `lanes` turns until `step` says that it is done.
#[inline(always)]
fn interleave<L>(mut waiting: impl Iterator<Item = L>, mut step: impl FnMut(&mut L) -> bool) {
    let mut lanes: Vec<L> = waiting.by_ref().take(LANES).collect();
    while !lanes.is_empty() {
        let mut turn = 0;
        while let Some(lane) = lanes.get_mut(turn) {
            if step(lane) {
                match waiting.next() {
                    Some(next) => *lane = next,
                    None => _ = lanes.swap_remove(turn),
                }
            }
            turn += 1;
        }
    }
}

impl Fm {
    /// `starts` is the suffix array of `keys`, whose bytes have these `counts`.
    pub(super) fn new<P: Position>(keys: &[u8], starts: &[P], counts: &[u64]) -> Fm {
        let ((nodes, length), rows) = (shape::nodes(counts), keys.len() + 1);
        let (mut marks, mut samples) = (NewBits::zeros(rows + 1), Vec::new());
        samples.reserve_exact(keys.len() / SAMPLING + 1);
        for (row, start) in [P::new(keys.len())].iter().chain(starts).enumerate() {
            if start.get().is_multiple_of(SAMPLING) {
                marks.set(row);
                samples.push(P::new(start.get() / SAMPLING));
            }
        }
        let mut fm = Fm {
            rows,
            digits: transform::digits(keys, starts, &nodes, length),
            nodes,
            prefixes: Prefixes::new(counts),
            table: Packed::new(0..0usize),
            marks: marks.finish(NO_HINTS),
            samples: Packed::new(samples.iter().map(|sample| sample.get())),
        };
        let mut bounds = vec![0, rows];
        for _ in 0..fm.prefixes.depth {
            let longer = fm.prefixes.common.iter().flat_map(|&byte| {
                let fm = &fm;
                bounds.iter().map(move |&row| fm.prepend(byte, row))
            });
            bounds = longer.collect();
        }
        fm.table = Packed::new(bounds.iter().copied());
        fm
    }

    pub(super) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        self.digits.save(writer);
        self.table.save(writer);
        self.marks.save(writer);
        self.samples.save(writer);
    }

    pub(super) fn load(reader: &mut Reader, length: usize, counts: &[u64]) -> Result<Fm, Error> {
        let ((nodes, digits), prefixes) = (shape::nodes(counts), Prefixes::new(counts));
        Ok(Fm {
            rows: length + 1,
            nodes,
            digits: Digits::load(reader, digits)?,
            table: Packed::load_exactly(reader, 2 * prefixes.count())?,
            prefixes,
            marks: Bits::load(reader, NO_HINTS)?,
            samples: Packed::load_exactly(reader, length / SAMPLING + 1)?,
        })
    }

    /// The first row that starts with `byte`, which the text holds, and goes on as `row` or a later one.
    fn prepend(&self, byte: u8, mut row: usize) -> usize {
        let mut node = 0;
        loop {
            (node, row) =
                self.descend(node, self.nodes[node].digits[usize::from(byte)].into(), row);
            if node == 0 {
                return row;
            }
        }
    }

    /// From a place in a node, by a digit: the next node and the place there, which is asked for.
    #[inline(always)]
    fn descend(&self, node: usize, digit: usize, at: usize) -> (usize, usize) {
        let branch = self.nodes[node].branches[digit % 4];
        let at = branch.shift.wrapping_add(self.digits.rank(digit, at));
        self.digits.prefetch(at);
        (branch.next, at)
    }

    /// Sets each of `found` to the rows that start with its key, which is read backwards.
    pub(super) fn find(&self, keys: &[&[u8]], found: &mut [Range<usize>]) {
        let entries = Vec::from_iter(keys.iter().map(|key| self.prefixes.rank(key)));
        let searches = keys.iter().zip(found).enumerate().map(|(turn, (&key, found))| {
            self.table
                .prefetch(2 * entries.get(turn + LANES).and_then(|entry| *entry).unwrap_or(0));
            let (rest, rows) = entries[turn].map_or((key, 0..self.rows), |entry| {
                let rows = self.table.get(2 * entry)..self.table.get(2 * entry + 1);
                (&key[..key.len() - self.prefixes.depth], rows)
            });
            self.digits.prefetch(rows.start);
            self.digits.prefetch(rows.end);
            (rest, rows, 0, found)
        });
        dispatch!(Level::detect(), _simd => interleave(
            searches,
            #[inline(always)]
            |(rest, rows, node, found): &mut (&[u8], Range<usize>, usize, &mut Range<usize>)| {
                let digit = rest.last().map(|&byte| self.nodes[*node].digits[usize::from(byte)]);
                let Some(digit @ ..ABSENT) = digit.filter(|_| rows.start < rows.end) else {
                    let is_found = rest.is_empty() && rows.start < rows.end && rows.end <= self.rows;
                    **found = if is_found { rows.clone() } else { 0..0 };
                    return true;
                };
                (_, rows.start) = self.descend(*node, digit.into(), rows.start);
                (*node, rows.end) = self.descend(*node, digit.into(), rows.end);
                *rest = &rest[..rest.len() - usize::from(*node == 0)];
                false
            }
        ));
    }

    /// Replaces each row by where its suffix starts, or by [`usize::MAX`] if damage shows. It walks
    /// back through the text to a sampled suffix.
    pub(super) fn locate(&self, rows: &mut [usize]) {
        let walks = rows.iter_mut().map(|row| {
            self.digits.prefetch(*row);
            self.marks.prefetch(*row);
            (*row, 0, 0, row)
        });
        dispatch!(Level::detect(), _simd => interleave(
            walks,
            #[inline(always)]
            |(at, node, steps, found): &mut (usize, usize, usize, &mut usize)| {
                // Only the root's places are rows, and no later one is marked.
                let row = (*at).min(self.rows);
                if self.marks.word_from(row) & 1 != 0 || *steps == SAMPLING {
                    let sample = self.marks.rank(row);
                    self.samples.prefetch(sample);
                    **found = sample.wrapping_mul(2 * SAMPLING).wrapping_add(*steps);
                    return true;
                }
                (*node, *at) = self.descend(*node, self.digits.get(*at), *at);
                self.marks.prefetch((*at).min(self.rows));
                *steps += usize::from(*node == 0);
                false
            }
        ));
        for found in rows {
            *found = match *found % (2 * SAMPLING) {
                steps @ ..SAMPLING => self.samples.get(*found / (2 * SAMPLING)) * SAMPLING + steps,
                _ => usize::MAX,
            };
        }
    }
}
