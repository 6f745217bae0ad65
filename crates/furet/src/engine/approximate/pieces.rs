//! Exact pieces, found by the dictionary engine.
//!
//! A pattern with `e` errors is cut into `e + 1` parts, taken two by two. Some pair holds one error
//! at most, and so one of its parts is exact. Each hit of a part's piece is therefore followed by a
//! test, on a vector of patterns at once, that the symbols next to it in its pair are within one edit.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;

use super::candidates::Candidates;
use super::symbols::{Code, Symbols};
use crate::Error;
use crate::engine::literal::{self, Exact, Strategy};
use crate::engine::{Engine, Hits, Need};
use crate::patterns::Strings;
use crate::patterns::counted;
use crate::simd::{Level, MAX_BYTES, Simd, Vector, dispatch, low_bits, set_bits};

/// A longer piece would be no rarer.
const LONGEST_PIECE: usize = 32;
/// The neighbours of a piece that are tested; the last byte of their word holds the flags below.
pub(super) const NEIGHBOURS: usize = 7;
const LEFTWARDS: u64 = 1 << 56;
const STARTS_PATTERN: u64 = 1 << 57;
const ENDS_PATTERN: u64 = 1 << 58;

/// A run of solid symbols in a pattern, and the stretch next to it that has one error at most.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub rows: Range<usize>,
    pub neighbours: Range<usize>,
}

/// Cuts `pattern` into `into`, or leaves that empty if it has too few solid symbols.
pub(super) fn cut(symbols: &Symbols, pattern: &[Code], errors: usize, into: &mut Vec<Piece>) {
    into.clear();
    let is_solid = |row: &usize| symbols.is_solid(pattern[*row]);
    let (solid, parts) = ((0..pattern.len()).filter(is_solid).count(), errors.saturating_add(1));
    if solid < parts {
        return;
    }
    let mut solid_rows = (0..pattern.len()).filter(is_solid);
    let mut start = 0;
    for part in 1..=parts {
        let mut end = part * solid / parts;
        let mut longest = start..end.min(start + LONGEST_PIECE);
        if solid < pattern.len() {
            let last =
                solid_rows.nth(end - (part - 1) * solid / parts - 1).filter(|_| part < parts);
            end = last.map_or(pattern.len(), |last| last + 1);
            let mut run_start = start;
            longest = start..start;
            for row in start..end {
                if !is_solid(&row) {
                    run_start = row + 1;
                } else if row + 1 - run_start > longest.len() && longest.len() < LONGEST_PIECE {
                    longest = run_start..row + 1;
                }
            }
        }
        into.push(Piece { rows: longest, neighbours: start..end });
        start = end;
    }
    for pair in into.chunks_mut(2) {
        let extent = pair[0].neighbours.start..pair[pair.len() - 1].neighbours.end;
        for piece in pair {
            let left =
                extent.start.max(piece.rows.start.saturating_sub(NEIGHBOURS))..piece.rows.start;
            let right = piece.rows.end..extent.end.min(piece.rows.end + NEIGHBOURS);
            let worth = |rows: &Range<usize>| rows.clone().filter(is_solid).count();
            piece.neighbours = if worth(&left) > worth(&right) { left } else { right };
        }
    }
}

/// One piece of one pattern.
#[derive(Clone, Copy)]
struct Use {
    piece: u32,
    owner: Owner,
    neighbours: u64,
    cared: u64,
}

#[derive(Clone, Copy, Debug)]
struct Owner {
    id: u32,
    /// From the start of the piece to the end of the pattern.
    to_end: u32,
}

#[derive(Debug)]
pub(super) struct Pieces {
    exact: Exact,
    /// By distinct piece, where its uses start in the three lists below.
    bounds: Vec<u32>,
    owners: Vec<Owner>,
    /// The neighbours, nearest first, and the flags.
    neighbours: Vec<u64>,
    /// All ones in the bytes of the neighbours that are solid.
    cared: Vec<u64>,
    pub ids: Vec<u32>,
    /// How far an end may be from where the piece puts it.
    slack: usize,
    level: Level,
}

#[derive(Default)]
pub(super) struct PieceBuffers {
    exact: literal::LiteralBuffers,
    hits: Hits,
}

impl Pieces {
    pub(super) fn new(
        symbols: &Symbols,
        ids: Vec<u32>,
        errors: usize,
        has_indels: bool,
        level: Level,
    ) -> Result<Pieces, Error> {
        let (mut pieces, mut uses) = (Vec::new(), Vec::new());
        let (mut indexes, mut distinct) = (HashMap::default(), Strings::with_capacity(0));
        for &id in &ids {
            let pattern = symbols.pattern(id as usize).codes;
            cut(symbols, pattern, errors, &mut pieces);
            for Piece { rows, neighbours: beside } in &pieces {
                let piece = *indexes.entry(&pattern[rows.clone()]).or_insert(distinct.len() as u32);
                if piece as usize == distinct.len() {
                    let bytes: [u8; LONGEST_PIECE] = std::array::from_fn(|at| {
                        pattern[(rows.start + at).min(rows.end - 1)] as u8
                    });
                    distinct.push(&bytes[..rows.len()])?;
                }
                let leftwards = beside.start < rows.start;
                let flag = |flag: u64, is_set: bool| if is_set { flag } else { 0 };
                let mut neighbours = flag(LEFTWARDS, leftwards)
                    | flag(STARTS_PATTERN, rows.start == 0)
                    | flag(ENDS_PATTERN, rows.end == pattern.len());
                let mut cared = 0;
                for row in beside.clone().filter(|&row| symbols.is_solid(pattern[row])) {
                    let shift =
                        8 * if leftwards { beside.end - 1 - row } else { row - beside.start };
                    (neighbours, cared) =
                        (neighbours | u64::from(pattern[row]) << shift, cared | 0xFF << shift);
                }
                uses.push(Use {
                    piece,
                    owner: Owner { id, to_end: (pattern.len() - rows.start) as u32 },
                    neighbours,
                    cared,
                });
            }
        }
        uses.sort_by_key(|used| used.piece);
        let ends = uses.chunk_by(|a, b| a.piece == b.piece).scan(0, |end, same| {
            *end += same.len() as u32;
            Some(*end)
        });
        let padded =
            |field: fn(&Use) -> u64| uses.iter().map(field).chain([0; MAX_BYTES / 8]).collect();
        Ok(Pieces {
            exact: Exact::new(Arc::new(distinct), level, Strategy::Cheapest),
            bounds: std::iter::once(0).chain(ends).collect(),
            owners: uses.iter().map(|used| used.owner).collect(),
            neighbours: padded(|used| used.neighbours),
            cared: padded(|used| used.cared),
            ids,
            slack: if has_indels { errors } else { 0 },
            level,
        })
    }

    /// `allows` says whether an occurrence may start, and whether it may end, where a piece does.
    pub(super) fn find(
        &self,
        text: &[u8],
        allows: impl Fn(usize, usize) -> (bool, bool),
        buffers: &mut PieceBuffers,
        candidates: &mut Candidates,
    ) {
        const STEP: usize = 16 << 10;
        for base in (0..text.len()).step_by(STEP) {
            buffers.hits.reset(Need::Unordered, usize::MAX);
            self.exact.find(
                text,
                base..text.len().min(base + STEP),
                &mut buffers.exact,
                &mut buffers.hits,
            );
            dispatch!(self.level, simd => {
                for hit in &buffers.hits.list {
                    // Errors at an edge count against the piece there, so an exact one is the edge.
                    let (may_start, may_end) = allows(hit.start, hit.end);
                    let barred = (u64::from(!may_start) * STARTS_PATTERN) | (u64::from(!may_end) * ENDS_PATTERN);
                    self.test(simd, text, hit, barred, candidates);
                }
            });
            if candidates.has_given_up() {
                return;
            }
        }
    }

    #[inline(always)]
    fn test<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        hit: &crate::Match,
        barred: u64,
        candidates: &mut Candidates,
    ) {
        let left = match text[..hit.start].last_chunk() {
            Some(&bytes) => u64::from_be_bytes(bytes),
            None => text[..hit.start].iter().fold(0, |word, &code| word << 8 | u64::from(code)),
        };
        let right = match text[hit.end..].first_chunk() {
            Some(&bytes) => u64::from_le_bytes(bytes),
            None => text[hit.end..].iter().rfold(0, |word, &code| word << 8 | u64::from(code)),
        };
        let (zero, [left, right]) =
            (simd.splat::<8>(0), [simd.splat::<64>(left), simd.splat::<64>(right)]);
        let uses = self.bounds[hit.id as usize] as usize..self.bounds[hit.id as usize + 1] as usize;
        for first in uses.clone().step_by(S::BYTES / 8) {
            let wanted = simd.load(bytemuck::cast_slice(&self.neighbours[first..]));
            let cared = simd.load(bytemuck::cast_slice(&self.cared[first..]));
            let rightwards = (wanted & simd.splat::<64>(LEFTWARDS)).equal::<64>(zero);
            let seen = (right & rightwards) | (left & !rightwards);
            let wrong = !wanted.equal::<8>(seen) & cared;
            // The cared bytes from the first wrong one on, and those after it.
            let from_wrong = wrong | zero.sub::<64>(wrong);
            let (from, after) = (from_wrong & cared, from_wrong.shl::<64>(8) & cared);
            let substituted = (wrong & after).zeros::<64>();
            let extra = ((wanted ^ seen.shr::<64>(8)) & from).zeros::<64>();
            let missing = ((wanted ^ seen.shl::<64>(8)) & after).zeros::<64>();
            let allowed = (wanted & simd.splat::<64>(barred)).zeros::<64>();
            for lane in
                set_bits((substituted | extra | missing) & allowed & low_bits(uses.end - first))
            {
                let Owner { id, to_end } = self.owners[first + lane];
                candidates.push_around(id, hit.start + to_end as usize, self.slack);
            }
        }
    }

    pub(super) fn describe(&self) -> String {
        format!("exact-pieces for {}, through {}", counted(self.ids.len()), self.exact.describe())
    }
}
