//! The ways to find starts that read every byte of a block.

use super::candidates::Offsets;
use super::recode::Recoder;
use super::streams::Streams;
use super::{Block, FinderBuffers, Shared};
use crate::engine::literal::byte_frequency;
use crate::engine::regex::dfa::byte_set::ByteSet;
use crate::engine::regex::dfa::codes::lead_byte;
use crate::engine::regex::dfa::{Dfa, Full, QueryId};
use crate::engine::regex::syntax::symbol::{Decoder, Direction, INVALID};
use crate::engine::regex::syntax::tree::Node;
use crate::pages::at_least;
use crate::simd::{Simd, Vector, dispatch, low_bits};

/// About how many cycles a byte takes.
const FIRST_BYTES_COST: f32 = 0.12;
const SWEEP_COST: f32 = 2.4;

#[derive(Debug)]
pub(super) enum Scanner {
    /// The bytes that a match can start with; if `is_anchored`, at the start of a line. Best where
    /// they are rare, or where most of them do start one.
    FirstBytes {
        bytes: ByteSet,
        is_anchored: bool,
    },
    Streams(Streams),
    /// This backward, unanchored query. It alone finds no false starts.
    Sweep(QueryId),
}

#[derive(Default)]
pub(super) struct SweepBuffers {
    recoder: Recoder,
    flags: Vec<u8>,
}

/// Adds the bytes that the words of `tree` start with, and says whether one is empty.
fn add_first_bytes(tree: &Node, decoder: Decoder, bytes: &mut [bool; 256]) -> bool {
    let mut add = |part: &Node| add_first_bytes(part, decoder, bytes);
    match tree {
        Node::Class(class) => {
            let byte =
                |symbol: u32| if decoder.is_utf8 { lead_byte(symbol) } else { symbol as usize };
            class.plain_ranges().for_each(|range| bytes[byte(range.0)..=byte(range.1)].fill(true));
            if class.contains(INVALID) {
                bytes[128..].fill(true);
            }
            false
        }
        Node::Alternation(branches) => branches.iter().fold(false, |any, branch| add(branch) | any),
        Node::Repeat(repeat) => add(&repeat.body) | (repeat.min == 0),
        _ => tree.children().iter().all(add),
    }
}

impl Scanner {
    /// With `wants_empty`, the starts of empty matches are found too.
    pub(super) fn first_bytes(trees: &[&Node], decoder: Decoder, wants_empty: bool) -> Scanner {
        let mut bytes = [false; 256];
        for tree in trees {
            if add_first_bytes(tree, decoder, &mut bytes) && wants_empty {
                bytes.fill(true);
            }
        }
        let is_anchored = trees.iter().all(|tree| tree.is_anchored());
        Scanner::FirstBytes { bytes: ByteSet::new(|byte| bytes[usize::from(byte)]), is_anchored }
    }

    /// About how many cycles a byte takes, false starts aside.
    pub(super) fn cost(&self) -> f32 {
        match self {
            Scanner::FirstBytes { is_anchored, .. } => {
                FIRST_BYTES_COST * (1.0 + f32::from(*is_anchored))
            }
            Scanner::Streams(streams) => streams.cost,
            Scanner::Sweep(_) => SWEEP_COST,
        }
    }

    /// The least that a byte is likely to take, false starts included.
    pub(super) fn estimate(&self) -> f32 {
        let Scanner::FirstBytes { bytes, is_anchored: false } = self else { return self.cost() };
        let starts: f64 = (0..128).filter(|&byte| bytes.contains(byte)).map(byte_frequency).sum();
        self.cost() + (2.0 * starts as f32).min(0.15)
    }

    /// Adds the block's candidates to `offsets`, and gives the cycles that recoding took.
    pub(super) fn mark(
        &self,
        shared: &Shared,
        block: &Block,
        dfa: &mut Dfa,
        buffers: &mut FinderBuffers,
        offsets: &mut Offsets,
    ) -> f32 {
        let (Block { text, starts, horizon }, level, queries) =
            (block.clone(), shared.level, &shared.queries);
        match self {
            Scanner::FirstBytes { bytes, is_anchored } => {
                dispatch!(level, simd => mark_first_bytes(simd, (*bytes, *is_anchored), block, offsets));
                0.0
            }
            Scanner::Streams(streams) => streams.mark(shared, block, &mut buffers.streams, offsets),
            Scanner::Sweep(query) => dispatch!(level, simd => {
                let query = (queries, *query);
                buffers.sweep.sweep(simd, (shared, query.1), block, dfa, offsets).unwrap_or_else(#[inline(always)] |Full| {
                    dfa.accepts(simd, query, text, starts.start..horizon, Direction::Backward, |starts| {
                        offsets.insert(starts);
                        true
                    });
                    0.0
                })
            }),
        }
    }
}

#[inline(always)]
fn mark_first_bytes<S: Simd>(
    simd: S,
    (bytes, is_anchored): (ByteSet, bool),
    block: &Block,
    offsets: &mut Offsets,
) {
    const WORDS: usize = 32;
    let (text, newline) = (block.text, ByteSet::NEWLINE);
    let mut starts_line =
        u64::from(text[..block.starts.start].last().is_none_or(|&byte| byte == b'\n'));
    let (mut masks, mut newlines, mut padded) = ([0; WORDS], [0; WORDS], [0; 64]);
    let mut at = block.starts.start;
    while at < block.starts.end {
        let mut source = &text[at..text.len().min(at + 64 * WORDS).min(block.starts.end + 63)];
        if source.len() < 64 {
            padded[..source.len()].copy_from_slice(source);
            source = &padded;
        }
        let count = source.len() / 64;
        bytes.masks(simd, source, &mut masks);
        if is_anchored {
            newline.masks(simd, source, &mut newlines);
            for (mask, newlines) in masks.iter_mut().zip(&newlines[..count]) {
                *mask &= newlines << 1 | std::mem::replace(&mut starts_line, newlines >> 63);
            }
        }
        offsets.insert_masks(at, &masks[..count]);
        at += 64 * count;
    }
}

impl SweepBuffers {
    /// Fails if the text cannot be recoded, or the table fills up.
    #[inline(always)]
    fn sweep<S: Simd>(
        &mut self,
        simd: S,
        (Shared { queries, limits, .. }, query): (&Shared, QueryId),
        block: &Block,
        dfa: &mut Dfa,
        offsets: &mut Offsets,
    ) -> Result<f32, Full> {
        let (codes, text, mut cost) = (&queries.codes, block.text, 0.0);
        codes.can_recode().then_some(()).ok_or(Full)?;
        // A start is flagged when the symbol before it is read.
        let first = codes
            .decoder
            .read(text, block.starts.start, Direction::Backward)
            .map_or(0, |read| read.1);
        let (mut row, mut end) =
            (dfa.sweep_start(queries, query, text, block.horizon), block.horizon);
        while end > first {
            let from = codes
                .decoder
                .round_up(text, end.saturating_sub(limits.scanned_block.max(4)).max(first));
            cost += self.recoder.recode(simd, codes, &text[from..end]);
            let recoded = self.recoder.recoded(&text[from..end]);
            let flags = at_least(&mut self.flags, recoded.len() + S::BYTES);
            row = dfa.sweep((queries, query), row, recoded, flags)?;
            let mut cursor = 0;
            for at in (0..recoded.len()).step_by(S::BYTES) {
                let mask = simd.load(&flags[at..]).shl::<16>(7).signs::<8>()
                    & low_bits(recoded.len() - at);
                self.recoder.mark(simd, (at + 1, mask), from, &mut cursor, offsets);
            }
            end = from;
        }
        offsets.insert_mask(
            0,
            u64::from(block.starts.start == 0 && dfa.accepts_at_edge(queries, row)),
        );
        Ok(cost)
    }
}
