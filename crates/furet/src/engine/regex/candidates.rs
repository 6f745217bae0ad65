//! Which lines each expression must look at: those that hold one of its required literals, or
//! those that one DFA picks for all the expressions that have none.

use std::ops::Range;
use std::sync::Arc;

use memchr::{memchr, memrchr};
use regex_syntax::hir::Hir;

use super::expression::{Caches, Expression};
use super::line::Line;
use super::required;
use crate::Error;
use crate::config::{Alphabet, Config};
use crate::engine::literal::{self, Exact, Strategy};
use crate::engine::{Engine, Hits, Need};
use crate::patterns::Strings;

/// Where literals hit more often than once in this many bytes, the DFA reads everything.
const SPARSE: usize = 64;
/// The sets of literals are tried again on this much text, after so many hits.
const TRIAL: (usize, usize) = (8 << 10, 1000);
/// A match no longer than this is looked for around its literal, not in the whole line.
const SHORT_MATCH: usize = 256;

/// A stretch of one line, and the rank of the expression that may match in it.
#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub span: Range<usize>,
    pub expression: usize,
    /// Whether it is known to match there, if perhaps only emptily and against the boundaries.
    pub is_certain: bool,
}

#[derive(Debug)]
pub(super) struct Finder {
    /// One search for all the required literals; a lone expression may have other sets to choose from.
    literals: Vec<Exact>,
    /// By literal, the rank of its expression, if there are several.
    owners: Vec<usize>,
    /// The ranks of the expressions that have no literal, and their union if there are several.
    pub bare: Vec<usize>,
    union: Option<Expression>,
    has_lines: bool,
    has_errors: bool,
}

#[derive(Default)]
pub(super) struct Scratch {
    exact: literal::LiteralBuffers,
    hits: Hits,
    offsets: Vec<usize>,
    union: Caches,
    /// The set of literals in use, and how many of its hits there have been since it was chosen.
    set: usize,
    hits_since_trial: usize,
    gathered: Vec<u8>,
    /// By expression, its last candidate.
    last: Vec<usize>,
    pub list: Vec<Candidate>,
}

/// The line that holds `text[at]`, without its end, as far as it lies `within`.
#[inline]
pub(super) fn line_around(text: &[u8], at: usize, within: Range<usize>) -> Range<usize> {
    let start = memrchr(b'\n', &text[within.start..at])
        .map_or(within.start, |feed| within.start + feed + 1);
    let feed = memchr(b'\n', &text[at..text.len().min(within.end + 1)]).map(|feed| at + feed);
    start..feed.map_or(within.end, |feed| feed - usize::from(text[start..feed].ends_with(b"\r")))
}

impl Finder {
    pub(super) fn new(
        expressions: &[Expression],
        config: &Config,
        has_dfas: bool,
    ) -> Result<Finder, Error> {
        let mut sets = vec![
            Strings::with_capacity(0);
            if expressions.len() == 1 { required::MOST_SETS } else { 1 }
        ];
        let (mut owners, mut bare) = (Vec::new(), Vec::new());
        for (rank, expression) in expressions.iter().enumerate() {
            let is_filtered = has_dfas && expression.with_errors.is_none();
            let found = if is_filtered {
                required::literal_sets(&expression.tree, config.alphabet)
            } else {
                Vec::new()
            };
            bare.extend(found.is_empty().then_some(rank));
            for (set, literals) in sets.iter_mut().zip(found) {
                literals.iter().try_for_each(|literal| set.push(literal))?;
            }
            owners.resize(sets[0].len(), rank);
        }
        let union = (bare.len() > 1).then(|| {
            let tree =
                Hir::alternation(bare.iter().map(|&rank| expressions[rank].tree.clone()).collect());
            Expression::new(0, tree, config.alphabet == Alphabet::Text, has_dfas)
        });
        let sets = sets.into_iter().filter(|set| !set.bytes().is_empty());
        let literals =
            sets.map(|set| Exact::new(Arc::new(set), config.level, Strategy::Cheapest)).collect();
        Ok(Finder {
            literals,
            owners,
            bare,
            union,
            has_lines: config.has_lines(),
            has_errors: config.allows_errors(),
        })
    }

    /// Replaces `scratch.list` by the candidates of `text`, in the order of their starts.
    pub(super) fn find(
        &self,
        expressions: &[Expression],
        caches: &mut [Caches],
        text: &[u8],
        scratch: &mut Scratch,
    ) {
        scratch.list.clear();
        if let Some(literals) = self.choose_literals(text, scratch) {
            let can_sweep = expressions.len() == 1 && self.has_lines;
            scratch
                .hits
                .reset(Need::Every, if can_sweep { text.len() / SPARSE + 16 } else { usize::MAX });
            literals.find(text, 0..text.len(), &mut scratch.exact, &mut scratch.hits);
            scratch.hits_since_trial += scratch.hits.total();
            if scratch.hits.is_full() {
                self.sweep(
                    &expressions[0],
                    &mut caches[0],
                    &[0],
                    text,
                    &mut scratch.offsets,
                    &mut scratch.list,
                );
            } else {
                self.around_hits(expressions, text, scratch);
                if can_sweep && scratch.list.len() > 8 {
                    confirm(&expressions[0], &mut caches[0], text, scratch);
                }
            }
        }
        match (&self.union, &self.bare[..]) {
            (Some(union), bare) => self.sweep(
                union,
                &mut scratch.union,
                bare,
                text,
                &mut scratch.offsets,
                &mut scratch.list,
            ),
            (None, bare @ &[rank]) => self.sweep(
                &expressions[rank],
                &mut caches[rank],
                bare,
                text,
                &mut scratch.offsets,
                &mut scratch.list,
            ),
            _ => {}
        }
        scratch.list.sort_by_key(|candidate| candidate.span.start);
    }

    /// What is rare in most texts may be on every line of this one, so the text itself decides.
    fn choose_literals(&self, text: &[u8], scratch: &mut Scratch) -> Option<&Exact> {
        if self.literals.len() > 1 && scratch.hits_since_trial > TRIAL.1 {
            let mut hits_of = |set: &usize| {
                scratch.hits.reset(Need::Count, usize::MAX);
                self.literals[*set].find(
                    text,
                    0..text.len().min(TRIAL.0),
                    &mut scratch.exact,
                    &mut scratch.hits,
                );
                scratch.hits.total()
            };
            (scratch.set, scratch.hits_since_trial) =
                ((0..self.literals.len()).min_by_key(&mut hits_of)?, 0);
        }
        self.literals.get(scratch.set)
    }

    fn around_hits(
        &self,
        expressions: &[Expression],
        text: &[u8],
        Scratch { hits, last, list, .. }: &mut Scratch,
    ) {
        last.resize(expressions.len(), 0);
        for hit in &hits.list {
            let expression = self.owners.get(hit.id as usize).copied().unwrap_or(0);
            let properties = expressions[expression].tree.properties();
            // Assertions would take the edges of a shorter stretch for those of the line.
            let most = properties
                .maximum_len()
                .filter(|&most| most <= SHORT_MATCH && properties.look_set().is_empty());
            let within = most.map_or(0..text.len(), |most| {
                hit.start.saturating_sub(most)..text.len().min(hit.start + most)
            });
            let previous =
                list.get_mut(last[expression]).filter(|previous| previous.expression == expression);
            if most.is_none()
                && previous.as_ref().is_some_and(|previous| hit.start <= previous.span.end)
            {
                continue;
            }
            let span = if self.has_lines { line_around(text, hit.start, within) } else { within };
            match previous.filter(|previous| span.start <= previous.span.end) {
                Some(previous) => previous.span.end = previous.span.end.max(span.end),
                None => {
                    last[expression] = list.len();
                    list.push(Candidate { span, expression, is_certain: false });
                }
            }
        }
    }

    /// Adds, for each of `ranks`, the lines in which `picker` may match.
    fn sweep(
        &self,
        picker: &Expression,
        caches: &mut Caches,
        ranks: &[usize],
        text: &[u8],
        offsets: &mut Vec<usize>,
        list: &mut Vec<Candidate>,
    ) {
        let mut add = |span: Range<usize>, is_certain: bool| {
            list.extend(ranks.iter().map(|&expression| Candidate {
                span: span.clone(),
                expression,
                is_certain: is_certain && ranks.len() == 1,
            }));
        };
        if !self.has_lines {
            return add(0..text.len(), false);
        }
        offsets.clear();
        let is_exact = !self.has_errors;
        if is_exact
            && memchr(b'\r', text).is_none()
            && picker.matching_lines(caches, text, offsets).is_ok()
        {
            offsets.sort_unstable();
            // The last line may have been found both within and at its end.
            offsets.dedup_by(|next, kept| {
                *next + 1 == text.len() && memchr(b'\n', &text[*kept..*next]).is_none()
            });
            return offsets.iter().for_each(|&at| add(line_around(text, at, 0..text.len()), true));
        }
        let mut start = 0;
        while start < text.len() {
            let span = line_around(text, start, start..text.len());
            start = crate::text::lines::line_end(text, span.end);
            match is_exact.then(|| {
                picker.occurs(
                    caches,
                    &Line {
                        text: &text[span.clone()],
                        offset: span.start,
                        source: text,
                        boundary: None,
                    },
                )
            }) {
                Some(Ok(false)) => {}
                verdict => add(span, matches!(verdict, Some(Ok(true)))),
            }
        }
    }

    pub(super) fn describe(&self) -> Option<String> {
        self.literals.first().map(Exact::describe)
    }
}

/// Keeps the candidates that match. Side by side in one buffer, the DFA reads several at once.
fn confirm(
    expression: &Expression,
    caches: &mut Caches,
    text: &[u8],
    Scratch { offsets, gathered, list, .. }: &mut Scratch,
) {
    gathered.clear();
    offsets.clear();
    for candidate in &*list {
        gathered.extend_from_slice(&text[candidate.span.clone()]);
        gathered.push(b'\n');
    }
    if expression.matching_lines(caches, gathered, offsets).is_ok() {
        offsets.sort_unstable();
        let (mut offsets, mut end) = (offsets.iter().peekable(), 0);
        list.retain_mut(|candidate| {
            end += candidate.span.len() + 1;
            candidate.is_certain = offsets.next_if(|&&at| at < end).is_some();
            candidate.is_certain
        });
    }
}
