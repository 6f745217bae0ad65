//! Expressions with errors. Bit streams mark the offsets at which a match within the limit may
//! start, and the table of costs is computed only from those, for as long as a cell stays within it.

use std::ops::Range;

use super::Pass;
use crate::engine::Need;
use crate::engine::places::{self, End};
use crate::engine::regex::Expression;
use crate::engine::regex::dfa::codes::Codes;
use crate::engine::regex::reference::Ends;
use crate::engine::regex::starts::Block;
use crate::engine::regex::starts::candidates::Offsets;
use crate::engine::regex::starts::streams::{Errors, StreamBuffers, Streams};
use crate::matches::{Kind, Match};
use crate::text::lines::line_end;

/// An anchored expression no longer than this is searched in the heads of the lines alone.
const LONGEST_HEAD: usize = 256;

#[derive(Debug)]
struct Filter {
    /// `None` if there are too many errors for streams.
    streams: Option<Streams>,
    reads_heads: bool,
}

#[derive(Debug)]
pub(crate) struct ErrorFilters {
    /// By expression.
    filters: Vec<Filter>,
    /// How many bytes of each line the anchored expressions need.
    head: usize,
}

#[derive(Default)]
pub(super) struct ErrorBuffers {
    ends: Ends,
    chosen: Vec<(End, Kind)>,
    /// The heads of a block's lines, each with a newline; and where each starts, there and in the text.
    heads: Vec<u8>,
    lines: Vec<(usize, usize)>,
    head_streams: StreamBuffers,
    head_offsets: Offsets,
}

impl ErrorFilters {
    pub(crate) fn new(
        expressions: &[Expression],
        codes: &Codes,
        errors: Errors,
        simulates: bool,
    ) -> ErrorFilters {
        let mut head = 0;
        let filter = |Expression { tree, .. }: &Expression| {
            let streams = (!simulates).then(|| Streams::new(&[tree], codes, errors)).flatten();
            let is_anchored = streams.is_some() && !errors.cross_lines && tree.is_anchored();
            let length = errors
                .longest(tree, codes.decoder)
                .filter(|&bytes| is_anchored && bytes <= LONGEST_HEAD);
            // An assertion may look at one symbol more.
            head = head.max(length.map_or(0, |length| length + codes.decoder.widest()));
            Filter { streams, reads_heads: length.is_some() }
        };
        ErrorFilters { filters: expressions.iter().map(filter).collect(), head }
    }

    pub(crate) fn has_streams(&self) -> bool {
        self.filters.iter().any(|filter| filter.streams.is_some())
    }
}

impl ErrorBuffers {
    fn gather_heads(&mut self, block: &Block, head: usize) {
        self.heads.clear();
        self.lines.clear();
        self.head_streams.forget_text();
        let (text, first) = (block.text, block.starts.start);
        let later =
            memchr::memchr_iter(b'\n', &text[block.starts.clone()]).map(|at| first + at + 1);
        for start in [first].into_iter().chain(later).filter(|&start| start < block.starts.end) {
            let line = &text[start..text.len().min(start + head)];
            self.lines.push((self.heads.len(), start));
            self.heads
                .extend_from_slice(&line[..memchr::memchr(b'\n', line).unwrap_or(line.len())]);
            self.heads.push(b'\n');
        }
    }
}

impl Pass<'_> {
    pub(super) fn search_with_errors(&mut self, filters: &ErrorFilters, starts: Range<usize>) {
        let (regex, text, first) = (self.regex, self.text, self.hits.list.len());
        // Whether an end is a place depends on its neighbours, whose fragments may start outside.
        let (span, decoder) =
            (regex.properties.span.unwrap_or(0), regex.shared.queries.codes.decoder);
        let mut from = decoder.round_up(text, starts.start.saturating_sub(span));
        let end = decoder.round_up(text, text.len().min(starts.end + span));
        let size = regex.shared.limits.block;
        while from < end && !self.hits.is_full() {
            let is_cut = regex.properties.stays_in_line && end - from > size + size / 8;
            let horizon = if is_cut { line_end(&text[..end], from + size) } else { end };
            let block = Block { text, starts: from..horizon, horizon };
            if filters.head > 0 {
                self.work.errors.gather_heads(&block, filters.head);
            }
            for (expression, filter) in regex.expressions.iter().zip(&filters.filters) {
                self.mark_with_errors(filter, &block);
                self.verify_with_errors(expression, &block);
            }
            from = horizon;
        }
        if !self.hits.is_full() {
            self.hits.retain_from(first, |hit| starts.contains(&hit.start));
        }
    }

    fn mark_with_errors(&mut self, filter: &Filter, block: &Block) {
        let (shared, work) = (&self.regex.shared, &mut *self.work);
        let offsets = &mut work.candidates.offsets;
        offsets.reset(block.starts.clone());
        let Some(streams) = &filter.streams else { return offsets.insert(block.starts.clone()) };
        if !filter.reads_heads {
            streams.mark(shared, block, &mut work.finder.streams, offsets);
            return;
        }
        let ErrorBuffers { heads, lines, head_streams, head_offsets, .. } = &mut work.errors;
        head_offsets.reset(0..heads.len());
        streams.mark(
            shared,
            &Block { text: heads, starts: 0..heads.len(), horizon: heads.len() },
            head_streams,
            head_offsets,
        );
        let mut at = head_offsets.next(0);
        while at != usize::MAX {
            if let Ok(index) = lines.binary_search_by_key(&at, |line| line.0) {
                offsets.insert_mask(lines[index].1, 1);
            }
            at = head_offsets.next(at + 1);
        }
    }

    fn verify_with_errors(&mut self, expression: &Expression, block: &Block) {
        let (regex, Some(with_errors)) = (self.regex, &expression.with_errors) else { return };
        let mut from = block.starts.start;
        while let start @ ..usize::MAX = self.work.candidates.offsets.next(from) {
            let stretch = self.stretch(
                regex.shared.queries.codes.decoder.round_up(self.text, start)..block.horizon,
            );
            let (offsets, ErrorBuffers { ends, chosen, .. }) =
                (&self.work.candidates.offsets, &mut self.work.errors);
            from = with_errors.ends(&stretch, |at| offsets.contains(at), ends).max(start + 1);
            if ends.list.is_empty() {
                continue;
            }
            if self.hits.need == Need::Lines {
                self.hits.list.push(Match::exact(start, start, expression.id));
                from = line_end(self.text, start);
            } else {
                places::choose(&ends.list, regex.wanted, regex.has_indels, chosen);
                self.hits.list.extend(chosen.iter().map(|(end, kind)| {
                    let span = ends.fragment(end);
                    Match::exact(span.start, span.end, expression.id).with(end.cost as u32, *kind)
                }));
            }
            if self.hits.is_full() {
                return;
            }
        }
    }
}
