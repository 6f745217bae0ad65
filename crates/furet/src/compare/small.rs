//! Matrices small enough to fill whole, without vectors, and to store for a traceback.

use std::hash::Hash;

use super::alphabet::Positions;
use super::recurrence::{Myers, Recurrence, Subsequence};
use super::weights::Weights;
use super::{Edit, Op};
use crate::simd::low_bits;

/// The rows in a machine word.
pub(super) const BLOCK: usize = 64;

/// How many steps the matrix takes to fill, and how many entries to store.
pub(super) fn size(weights: Weights, rows: usize, columns: usize) -> usize {
    match weights {
        Weights::LEVENSHTEIN | Weights::INDEL => rows.div_ceil(BLOCK).saturating_mul(columns),
        _ => rows.saturating_mul(columns),
    }
}

/// The least cost. Allocates nothing if `a` fits in one block.
#[inline]
pub(super) fn cost<T: Eq + Hash>(weights: Weights, a: &[T], b: &[T]) -> u64 {
    let saved = match weights {
        Weights::LEVENSHTEIN => fill_bits::<Myers, T>(a, b, |_| ()),
        Weights::INDEL => fill_bits::<Subsequence, T>(a, b, |_| ()),
        _ if a.len() <= BLOCK => fill_cells(weights, a, b, &mut [0; BLOCK][..a.len()], |_| ()),
        _ => fill_cells(weights, a, b, &mut vec![0; a.len()], |_| ()),
    };
    weights.gap * (a.len() + b.len()) as u64 - saved
}

/// Appends a cheapest script, last edit first.
pub(super) fn trace<T: Eq + Hash>(weights: Weights, a: &[T], b: &[T], edits: &mut Vec<Edit>) {
    match weights {
        Weights::LEVENSHTEIN => trace_bits::<Myers, T>(weights, a, b, edits),
        Weights::INDEL => trace_bits::<Subsequence, T>(weights, a, b, edits),
        _ => {
            let mut cells = Vec::with_capacity(a.len() * b.len());
            fill_cells(weights, a, b, &mut vec![0; a.len()], |column| {
                cells.extend_from_slice(column)
            });
            walk_back(weights, a, b, edits, |row, column| cells[column * a.len() + row]);
        }
    }
}

fn trace_bits<R: Recurrence, T: Eq + Hash>(
    weights: Weights,
    a: &[T],
    b: &[T],
    edits: &mut Vec<Edit>,
) {
    let mut states = Vec::with_capacity(size(weights, a.len(), b.len()));
    fill_bits::<R, T>(a, b, |state| states.push(state));
    walk_back(weights, a, b, edits, |row, column| {
        R::vertical(states[row / BLOCK * b.len() + column], 1 << (row % BLOCK)).into()
    });
}

/// Shows `visit` each block's state in each column; returns the total saving of the last column.
#[inline(always)]
fn fill_bits<R: Recurrence, T: Eq + Hash>(
    a: &[T],
    b: &[T],
    mut visit: impl FnMut([u64; 2]),
) -> u64 {
    let mut carries = if a.len() > BLOCK { vec![R::CARRIES[0]; b.len()] } else { Vec::new() };
    let mut saved = 0;
    for block in a.chunks(BLOCK) {
        let positions = Positions::new(block);
        let mut state = R::border(!0);
        if carries.is_empty() {
            for symbol in b {
                R::step(&mut state, !positions.of(symbol), R::CARRIES[0]);
                visit(state);
            }
        }
        for (symbol, carry) in b.iter().zip(&mut carries) {
            *carry = R::step(&mut state, !positions.of(symbol), *carry);
            visit(state);
        }
        saved += u64::from(R::vertical(state, low_bits(block.len())));
    }
    saved
}

/// Wagner and Fischer's recurrence on savings. Shows `visit` the vertical savings of each column;
/// returns the total of the last.
fn fill_cells<T: Eq>(
    weights: Weights,
    a: &[T],
    b: &[T],
    column: &mut [u64],
    mut visit: impl FnMut(&[u64]),
) -> u64 {
    for y in b {
        let mut horizontal = 0;
        for (x, vertical) in a.iter().zip(&mut *column) {
            let diagonal =
                if x == y { weights.match_saving() } else { weights.substitute_saving() };
            let best = diagonal.max(*vertical).max(horizontal);
            (*vertical, horizontal) = (best - horizontal, best - *vertical);
        }
        visit(column);
    }
    column.iter().sum()
}

/// Follows a cheapest path from the last cell; `vertical(i, j)` is the saving at `a[i]`, `b[j]`.
fn walk_back<T: Eq>(
    weights: Weights,
    a: &[T],
    b: &[T],
    edits: &mut Vec<Edit>,
    vertical: impl Fn(usize, usize) -> u64,
) {
    let (mut i, mut j) = (a.len(), b.len());
    while i > 0 && j > 0 {
        if a[i - 1] == b[j - 1] {
            (i, j) = (i - 1, j - 1);
            continue;
        }
        let on_the_left = if j > 1 { vertical(i - 1, j - 2) } else { 0 };
        let op = if vertical(i - 1, j - 1) == 0 {
            Op::Delete
        } else if on_the_left >= weights.substitute_saving() {
            Op::Insert
        } else {
            Op::Substitute
        };
        i -= usize::from(op != Op::Insert);
        j -= usize::from(op != Op::Delete);
        edits.push(Edit { op, a: i, b: j });
    }
    edits.extend((0..i).rev().map(|a| Edit { op: Op::Delete, a, b: 0 }));
    edits.extend((0..j).rev().map(|b| Edit { op: Op::Insert, a: 0, b }));
}
