//! Bit slicing: the text is cut into as many stripes as a vector has bits, and each bit follows its
//! own stripe.
//!
//! A cell of the table of distances is then five logical operations for all the stripes at once,
//! with no shift and no addition, whatever the number of errors. Each stripe must first read as far
//! as an occurrence reaches, so this pays on long windows only.

#![allow(unsafe_code)]

mod kernels;
mod transpose;

use std::ops::Range;

use super::candidates::Candidates;
use super::symbols::{Symbols, index_among};
use crate::pages::at_least;
use crate::simd::{Level, MAX_BYTES, Simd, Vector, dispatch, low_bits, set_bits};
pub(super) use kernels::{MOST_MISMATCHES, MOST_ROWS, ROWS_AT_ONCE};
use transpose::Lookup;
pub(super) use transpose::PLANES_AT_ONCE;

/// The window that suits them: stripes are long beside their lead, and the text stays in cache.
pub(crate) const SLICED_WINDOW: usize = 128 << 10;
/// Longer stripes would take the planes out of the cache.
const LONGEST_SHARE: usize = 640;
/// The plane of a row that differs from nothing: a wildcard, or padding.
const BLANK: u32 = 0;

#[derive(Debug)]
struct Probe {
    id: u32,
    /// The plane of each row, after as many blank ones as make whole steps.
    planes: Vec<u32>,
    padding: usize,
    /// From the last row to the end of the pattern.
    to_end: usize,
}

#[derive(Debug)]
pub(super) struct Slices {
    lookups: Vec<Lookup>,
    probes: Vec<Probe>,
    errors: usize,
    has_indels: bool,
    /// The most symbols that the rows of a probe can match.
    lead: usize,
    level: Level,
}

#[derive(Default)]
pub(super) struct SliceBuffers {
    planes: Vec<u8>,
    states: Vec<[[u8; MAX_BYTES]; 2]>,
    offsets: Vec<usize>,
}

/// For each code, a vector for each column: the stripes whose symbol there differs from the code.
struct Sliced<'a> {
    planes: &'a [u8],
    /// The bytes from one plane to the next.
    pitch: usize,
    columns: usize,
}

impl Slices {
    /// Each of `stretches` is a pattern and the rows to read, more than `errors`.
    pub(super) fn new(
        symbols: &Symbols,
        stretches: &[(u32, Range<usize>)],
        errors: usize,
        has_indels: bool,
        level: Level,
    ) -> Slices {
        let mut codes = Vec::new();
        let probes = stretches.iter().map(|(id, rows)| {
            let pattern = symbols.pattern(*id as usize).codes;
            let padding = rows.len().next_multiple_of(ROWS_AT_ONCE) - rows.len();
            let mut planes = vec![BLANK; padding];
            planes.extend(pattern[rows.clone()].iter().map(|&code| match code {
                _ if symbols.chance(code) == 1.0 => BLANK,
                _ => 1 + index_among(&mut codes, code) as u32,
            }));
            Probe { id: *id, planes, padding, to_end: pattern.len() - rows.end }
        });
        let probes: Vec<Probe> = probes.collect();
        let rows = probes.iter().map(|probe| probe.planes.len()).max().unwrap_or(0);
        let lead = rows + if has_indels { errors } else { 0 };
        let lookup = |codes: &[_]| Lookup::new(codes.iter().map(|&code| *symbols.accepts(code)));
        let lookups = codes.chunks(PLANES_AT_ONCE).map(lookup).collect();
        Slices { lookups, probes, errors, has_indels, lead, level }
    }

    pub(super) fn pattern_count(&self) -> usize {
        self.probes.len()
    }

    /// In a shorter window, the stripes would do little but start.
    pub(super) fn shortest_window(&self) -> usize {
        4 * self.level.bytes() * self.lead
    }

    pub(super) fn find(
        &self,
        text: &[u8],
        buffers: &mut SliceBuffers,
        candidates: &mut Candidates,
    ) {
        let stripes = 8 * self.level.bytes();
        let own = text.len().saturating_sub(self.lead).max(1);
        let parts = own.div_ceil(stripes * LONGEST_SHARE);
        let share = own.div_ceil(parts * stripes).max(self.lead / 4);
        for base in (0..own).step_by(stripes * share) {
            dispatch!(self.level, simd => self.search(simd, text, base, share, buffers, candidates));
        }
    }

    /// Searches stripes that start every `share` symbols from `base` on, and overlap by the lead.
    #[inline(always)]
    fn search<S: Simd>(
        &self,
        simd: S,
        text: &[u8],
        base: usize,
        share: usize,
        buffers: &mut SliceBuffers,
        candidates: &mut Candidates,
    ) {
        let columns = (share + self.lead).next_multiple_of(kernels::COLUMNS_AT_ONCE);
        // The line to spare keeps a column's vectors out of one another's cache sets.
        let pitch = columns.next_multiple_of(64) * S::BYTES + MAX_BYTES;
        let length = (1 + PLANES_AT_ONCE * self.lookups.len()) * pitch;
        let planes = at_least(&mut buffers.planes, length + MAX_BYTES);
        let misalignment = planes.as_ptr().addr().wrapping_neg() % MAX_BYTES;
        let planes = &mut planes[misalignment..][..length];
        let (blank, drawn) = planes.split_at_mut(pitch);
        blank.fill(0);
        transpose::draw(simd, &self.lookups, &text[base..], share, columns, drawn, pitch);
        let sliced = Sliced { planes, pitch, columns };
        for probe in &self.probes {
            let slack = if self.has_indels && probe.to_end > 0 { self.errors } else { 0 };
            let out = &mut Proposals { probe, base, share, slack, length: text.len(), candidates };
            let (errors, states, offsets) =
                (self.errors, &mut buffers.states, &mut buffers.offsets);
            match (self.has_indels, errors) {
                (true, ..32) if probe.planes.len() - errors <= 32 => {
                    kernels::edits::<S, 6>(simd, &sliced, probe, errors, states, out)
                }
                (true, _) => kernels::edits::<S, 9>(simd, &sliced, probe, errors, states, out),
                (false, ..8) => {
                    kernels::mismatches::<S, 3>(simd, &sliced, probe, errors, offsets, out)
                }
                (false, _) => {
                    kernels::mismatches::<S, 6>(simd, &sliced, probe, errors, offsets, out)
                }
            }
        }
    }
}

/// Turns stripes and columns into candidates.
struct Proposals<'a> {
    probe: &'a Probe,
    base: usize,
    share: usize,
    /// How far an end may be from where the probe puts it.
    slack: usize,
    length: usize,
    candidates: &'a mut Candidates,
}

impl Proposals<'_> {
    /// In each of `stripes`, the probe may end with one of these `columns`.
    #[inline(always)]
    fn add<S: Simd>(&mut self, stripes: S::Vector, columns: Range<usize>) {
        if stripes.zeros::<64>() != low_bits(S::BYTES / 8) {
            let mut lanes = [0u64; MAX_BYTES / 8];
            stripes.store(bytemuck::cast_slice_mut(&mut lanes));
            self.push(&lanes[..S::BYTES / 8], columns);
        }
    }

    #[cold]
    fn push(&mut self, lanes: &[u64], columns: Range<usize>) {
        for (lane, &bits) in lanes.iter().enumerate() {
            let starts = set_bits(bits).map(|bit| self.base + (64 * lane + bit) * self.share);
            for start in starts.take_while(|start| start + columns.start < self.length) {
                let end = start + 1 + self.probe.to_end;
                let first = (end + columns.start).saturating_sub(self.slack);
                self.candidates.push(self.probe.id, first..end + columns.end + self.slack);
            }
        }
    }
}
