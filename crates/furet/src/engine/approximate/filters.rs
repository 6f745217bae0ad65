//! The filters of a plan, built and run together.

use super::candidates::Candidates;
use super::pieces::{self, Pieces};
use super::plan::{Plan, Planner};
use super::planes::Planes;
use super::slices::{self, Slices};
use super::stripes::{Prefix, Stripes};
use super::window::Window;
use crate::Error;
use crate::patterns::counted;
use crate::simd::Level;

#[derive(Debug)]
pub(super) struct Filters {
    pieces: Option<Pieces>,
    planes: Option<Planes>,
    pub slices: Option<Slices>,
    /// The patterns that [`Stripes`] filter, and by how many rows.
    prefixes: Vec<(u32, usize)>,
    unfiltered: Vec<u32>,
    errors: usize,
    level: Level,
}

#[derive(Default)]
pub(super) struct FilterBuffers {
    planes: Vec<u8>,
    pieces: pieces::PieceBuffers,
    slices: slices::SliceBuffers,
    stripes: Stripes,
}

impl Filters {
    pub(super) fn new(planner: &Planner, plan: Plan) -> Result<Filters, Error> {
        let Planner { symbols, errors, has_indels, level, .. } = *planner;
        Ok(Filters {
            pieces: (!plan.pieces.is_empty())
                .then(|| Pieces::new(symbols, plan.pieces, errors, has_indels, level))
                .transpose()?,
            planes: (!plan.planes.is_empty())
                .then(|| Planes::new(symbols, &plan.planes, errors, has_indels, level)),
            slices: (!plan.slices.is_empty())
                .then(|| Slices::new(symbols, &plan.slices, errors, has_indels, level)),
            prefixes: plan.prefixes,
            unfiltered: plan.unfiltered,
            errors,
            level,
        })
    }

    /// Adds every end that an occurrence in `window` may have.
    pub(super) fn find(
        &self,
        window: &Window,
        buffers: &mut FilterBuffers,
        candidates: &mut Candidates,
    ) {
        let (engine, codes) = (window.engine, window.text.codes);
        self.unfiltered.iter().for_each(|&id| candidates.push(id, 0..codes.len() + 1));
        for &(id, rows) in &self.prefixes {
            let pattern = engine.symbols.pattern(id as usize).codes;
            let prefix = Prefix { id, pattern, rows, errors: self.errors };
            buffers.stripes.find(self.level, &engine.classes, prefix, codes, candidates);
        }
        if let Some(planes) = &self.planes {
            planes.find(codes, &mut buffers.planes, candidates);
        }
        if let Some(slices) = &self.slices {
            slices.find(codes, &mut buffers.slices, candidates);
        }
        if let Some(pieces) = &self.pieces {
            let allows = |start, end| (window.allows_start(start), window.allows_end(end));
            pieces.find(codes, allows, &mut buffers.pieces, candidates);
            add_near_wildcards(window, &pieces.ids, candidates);
        }
    }

    /// `scan` names what serves the patterns that have no filter.
    pub(super) fn describe(&self, scan: &str) -> String {
        let counts = [
            ("bit-planes", self.planes.as_ref().map_or(0, Planes::pattern_count)),
            ("bit-slices", self.slices.as_ref().map_or(0, Slices::pattern_count)),
            ("myers", self.prefixes.len()),
            (scan, self.unfiltered.len()),
        ];
        let others = counts.into_iter().filter(|&(_, count)| count > 0);
        (self.pieces.iter().map(Pieces::describe))
            .chain(others.map(|(name, count)| format!("{name} for {}", counted(count))))
            .reduce(|all, part| all + " + " + &part)
            .unwrap_or_else(|| "none (no pattern)".into())
    }
}

/// Pieces are blind to wildcards in the text, so whatever may hold one is a candidate.
fn add_near_wildcards(window: &Window, ids: &[u32], candidates: &mut Candidates) {
    let (engine, codes) = (window.engine, window.text.codes);
    if engine.symbols.text_wildcards.is_empty() {
        return;
    }
    let margin = engine.margin.unwrap_or(codes.len());
    let mut wildcards =
        (0..codes.len()).filter(|&at| engine.symbols.text_wildcards.contains(codes[at])).peekable();
    while let Some(first) = wildcards.next() {
        let mut last = first;
        while let Some(next) = wildcards.next_if(|&next| next <= last + margin) {
            last = next;
        }
        ids.iter().for_each(|&id| {
            candidates.push(id, first + 1..last + engine.longest_fragment(id as usize) + 1)
        });
    }
}
