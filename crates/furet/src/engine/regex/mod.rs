//! Regular expressions. Patterns that are really literals go to the other engines. For the rest,
//! required literals and a lazy DFA pick the lines, and the ε-automaton answers what DFAs cannot.

mod automaton;
mod candidates;
mod dfa;
mod errors;
mod expression;
mod line;
mod parse;
mod preferred;
mod reduce;
mod required;
mod simulate;
#[cfg(test)]
mod tests;
pub(crate) mod trace;

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use regex_syntax::hir::{Hir, Look};

use crate::config::{Alphabet, Config, Fragment, Select};
use crate::engine::places::{self, End, Wanted};
use crate::engine::{Engine, EngineBuffers, Hits, Need, Properties};
use crate::matches::{HIGHEST_COST, Kind};
use crate::patterns::Prepared;
use crate::patterns::{Strings, is_literal};
use crate::text::boundary::Boundary;
use crate::{Error, Match, Strand};
use candidates::{Candidate, Finder};
use errors::WithErrors;
use expression::{Caches, Choice, Expression};
use line::{Direction, Goal, Line};
pub(crate) use parse::minds_case;

/// Sequences and bytes are cut into windows if no match is longer than this.
const LONGEST_WINDOWED: usize = 16 << 10;

#[derive(Default)]
struct Workspace {
    caches: Vec<Caches>,
    candidates: candidates::Scratch,
    expression: expression::Scratch,
    readable: Vec<u8>,
    ends: errors::Ends,
    chosen: Vec<(End, Kind)>,
}

pub(crate) struct Regex {
    /// The patterns that are literals; the others are empty in it.
    literals: Option<Arc<dyn Engine>>,
    expressions: Vec<Expression>,
    finder: Finder,
    boundary: Option<Boundary>,
    select: Select,
    fragment: Fragment,
    wanted: Wanted,
    has_indels: bool,
    /// Whether a class holds the bytes that are not UTF-8.
    holds_invalid: bool,
    span: Option<usize>,
    /// A DFA's cache serves only that DFA, so these are kept here and not by thread.
    workspaces: Mutex<Vec<Workspace>>,
}

/// The patterns that are literals, with the others empty, and then the others. Without `has_dfas`,
/// all are left to the ε-automaton.
pub(crate) fn split(
    prepared: &Prepared,
    config: &Config,
    has_dfas: bool,
) -> Result<(Strings, Vec<Expression>), Error> {
    // Where one pattern minds case and the others do not, the text is not folded.
    let keeps_literals = has_dfas
        && (!config.ignore_case
            || prepared.folding.as_ref().is_some_and(|folding| folding.lowers_case()));
    let (mut literals, mut expressions) =
        (Strings::with_capacity(prepared.folded.len()), Vec::new());
    for (id, (given, folded)) in prepared.texts.iter().zip(prepared.folded.iter()).enumerate() {
        if keeps_literals && is_literal(given) {
            literals.push(folded)?;
            continue;
        }
        let tree = parse::parse(given, config, prepared.folding.as_ref())
            .map_err(|reason| prepared.patterns.error(id, reason))?;
        match parse::only_word(&tree) {
            Some(word) if keeps_literals => literals.push(&word)?,
            _ => {
                literals.push(b"")?;
                expressions.push(
                    expression(id, tree, has_dfas, config)
                        .map_err(|reason| prepared.patterns.error(id, reason))?,
                );
            }
        }
    }
    Ok((literals, expressions))
}

fn expression(
    id: usize,
    mut tree: Hir,
    has_dfas: bool,
    config: &Config,
) -> Result<Expression, String> {
    // The DFA that picks lines knows nothing of boundaries, and this spares it most lines.
    if config.whole_lines && config.has_lines() && !config.allows_errors() {
        tree = Hir::concat(vec![Hir::look(Look::StartLF), tree, Hir::look(Look::EndLF)]);
    }
    let mut expression =
        Expression::new(id as u32, tree, config.alphabet == Alphabet::Text, has_dfas);
    if config.allows_errors() {
        let (automaton, costs) = (expression.normalised().clone(), config.costs);
        let limit = config
            .max_errors
            .map_or(HIGHEST_COST - 1, |limit| (limit as usize).min(HIGHEST_COST - 1));
        if config.select != Select::Best
            && errors::shortest_word(&automaton)
                .is_some_and(|length| limit >= length * costs.delete() as usize)
        {
            return Err(format!(
                "would match everywhere: with {limit} as the limit of errors, all of it may be missing"
            ));
        }
        expression.with_errors =
            Some(WithErrors::new(automaton, costs, config.has_indels(), limit));
    }
    Ok(expression)
}

impl Regex {
    /// `literals` is the engine for the patterns that are no expressions.
    pub(crate) fn new(
        expressions: Vec<Expression>,
        literals: Option<Arc<dyn Engine>>,
        boundary: Option<Boundary>,
        config: &Config,
        has_dfas: bool,
    ) -> Result<Regex, Error> {
        let spans = expressions
            .iter()
            .map(|expression| expression.tree.properties().maximum_len())
            .chain(literals.as_ref().map(|literals| literals.properties().span));
        let span = spans.collect::<Option<Vec<_>>>().and_then(|spans| spans.into_iter().max());
        let is_windowed =
            config.alphabet != Alphabet::Text && !config.picks_lines() && !config.allows_errors();
        Ok(Regex {
            finder: Finder::new(&expressions, config, has_dfas)?,
            holds_invalid: config.alphabet == Alphabet::Text
                && expressions
                    .iter()
                    .any(|expression| parse::any_part(&expression.tree, &dfa::holds_invalid)),
            span: span.filter(|&span| is_windowed && span <= LONGEST_WINDOWED).map(|span| span + 1),
            select: config.select,
            fragment: config.fragment,
            wanted: Wanted::of(config),
            has_indels: config.has_indels(),
            workspaces: Mutex::default(),
            literals,
            expressions,
            boundary,
        })
    }
}

impl Engine for Regex {
    fn properties(&self) -> Properties {
        let mut trees = self.expressions.iter().map(|expression| expression.tree.properties());
        Properties {
            applies_boundaries: true,
            picks_lines: true,
            stays_in_line: true,
            may_match_empty: trees.clone().any(|tree| tree.minimum_len() == Some(0)),
            has_anchors: trees.any(|tree| tree.look_set().contains_anchor()),
            ..Properties::inexact(self.span)
        }
    }

    fn scan(
        &self,
        text: &[u8],
        starts: Range<usize>,
        strand: Strand,
        buffers: &mut EngineBuffers,
        hits: &mut Hits,
    ) {
        let first = hits.list.len();
        if let Some(literals) = &self.literals {
            literals.scan(text, starts.clone(), strand, buffers, hits);
            if hits.is_full() {
                return;
            }
            hits.retain_from(first, |hit| {
                self.boundary.is_none_or(|boundary| boundary.allows(text, hit.start, hit.end))
            });
        }
        let spare = || self.workspaces.lock().unwrap_or_else(PoisonError::into_inner);
        let mut workspace = spare().pop().unwrap_or_default();
        let reach = self.span.unwrap_or(0);
        let window = starts.start.saturating_sub(reach)..text.len().min(starts.end + reach);
        let listed = hits.list.len();
        self.scan_expressions(text, window, strand, first..listed, &mut workspace, hits);
        spare().push(workspace);
        if !hits.is_full() {
            hits.retain_from(listed, |hit| starts.contains(&hit.start));
            hits.sort_from(first);
        }
    }

    fn align(&self, id: usize, fragment: &[u8], cost: usize) -> Option<Vec<u8>> {
        match self.expressions.binary_search_by_key(&(id as u32), |expression| expression.id) {
            Ok(rank) => self.expressions[rank].with_errors.as_ref()?.align(fragment),
            Err(_) => self.literals.as_ref()?.align(id, fragment, cost),
        }
    }

    fn describe(&self) -> String {
        let (count, bare) = (self.expressions.len(), self.finder.bare.len());
        let how = if self.expressions[0].with_errors.is_some() {
            "ε-automaton with errors"
        } else {
            "lazy DFA and ε-automaton"
        };
        let filter = self
            .finder
            .describe()
            .map(|filter| format!(", {} of them behind {filter}", count - bare));
        let literals = self.literals.as_ref().map(|literals| literals.describe() + " + ");
        format!(
            "{}{how} for {count} expressions{}",
            literals.unwrap_or_default(),
            filter.unwrap_or_default()
        )
    }
}

impl Regex {
    /// `of_literals` are the ranks in `hits` of the literals' occurrences.
    fn scan_expressions(
        &self,
        source: &[u8],
        window: Range<usize>,
        strand: Strand,
        of_literals: Range<usize>,
        workspace: &mut Workspace,
        hits: &mut Hits,
    ) {
        let Workspace { caches, candidates, expression: scratch, readable, ends, chosen } =
            workspace;
        caches.resize_with(self.expressions.len(), Caches::default);
        let text = if self.holds_invalid {
            with_invalid_marked(&source[window.clone()], readable)
        } else {
            &source[window.clone()]
        };
        self.finder.find(&self.expressions, caches, text, candidates);
        let wants_lines = hits.need == Need::Lines;
        let (mut covered, mut settled) = (0, 0);
        for (rank, Candidate { span, expression, is_certain }) in candidates.list.iter().enumerate()
        {
            let line = Line {
                text: &text[span.clone()],
                offset: window.start + span.start,
                source,
                boundary: self.boundary,
            };
            let (expression, caches) = (&self.expressions[*expression], &mut caches[*expression]);
            let row = |fragment: &Range<usize>| {
                Match::exact(
                    line.offset + fragment.start,
                    line.offset + fragment.end,
                    expression.id,
                )
            };
            if wants_lines {
                if span.start >= settled
                    && (*is_certain && self.boundary.is_none()
                        || self.matches(expression, caches, &line, scratch, ends))
                {
                    hits.list.push(row(&(0..0)));
                    settled = span.end;
                }
            } else if let Some(with_errors) = &expression.with_errors {
                if with_errors.may_match(&mut caches.memory, line.text) {
                    with_errors.ends(&line, ends);
                    places::choose(&ends.list, self.wanted, self.has_indels, chosen);
                    hits.list.extend(
                        chosen.iter().map(|(end, kind)| {
                            row(&ends.fragment(end)).with(end.cost as u32, *kind)
                        }),
                    );
                }
            } else {
                let literals = &hits.list[of_literals.clone()];
                let before = literals.partition_point(|hit| hit.start < line.offset + span.len());
                let is_alone = self.span.is_none()
                    && span.start >= covered
                    && candidates.list.get(rank + 1).is_none_or(|next| next.span.start >= span.end)
                    && literals[..before].last().is_none_or(|hit| {
                        hit.start
                            + self
                                .literals
                                .as_ref()
                                .and_then(|literals| literals.properties().span)
                                .unwrap_or(0)
                            <= line.offset
                    });
                let (goal, choice) = self.goal(strand, is_alone);
                expression.fragments(caches, &line, goal, choice, scratch);
                hits.list.extend(scratch.fragments.iter().map(row));
            }
            covered = covered.max(span.end);
            if hits.is_full() {
                return;
            }
        }
    }

    fn goal(&self, strand: Strand, is_alone: bool) -> (Goal, Choice) {
        if self.select != Select::Leftmost {
            return (
                Goal {
                    direction: Direction::Forward,
                    longest: self.fragment == Fragment::Longest,
                    any: false,
                },
                Choice::Every,
            );
        }
        // The longest at each start, which on the minus strand is an end of the text that is read.
        let direction =
            if strand == Strand::Plus { Direction::Backward } else { Direction::Forward };
        (
            Goal { direction, longest: true, any: false },
            if is_alone { Choice::LeftmostAlone } else { Choice::Leftmost },
        )
    }

    /// Whether `line` holds a match, be it empty.
    fn matches(
        &self,
        expression: &Expression,
        caches: &mut Caches,
        line: &Line,
        scratch: &mut expression::Scratch,
        ends: &mut errors::Ends,
    ) -> bool {
        if let Some(with_errors) = &expression.with_errors {
            let is_whole_answer =
                self.boundary.is_none() && expression.tree.properties().look_set().is_empty();
            return with_errors.may_match(&mut caches.memory, line.text)
                && (is_whole_answer || {
                    with_errors.ends(line, ends);
                    !ends.list.is_empty()
                });
        }
        if self.boundary.is_none()
            && let Ok(occurs) = expression.occurs(caches, line)
        {
            return occurs;
        }
        expression.fragments(
            caches,
            line,
            Goal { direction: Direction::Forward, longest: false, any: true },
            Choice::Every,
            scratch,
        );
        !scratch.fragments.is_empty()
    }
}

/// `text`, or a copy in which each byte that is not UTF-8 is 0xFF.
fn with_invalid_marked<'a>(text: &'a [u8], copy: &'a mut Vec<u8>) -> &'a [u8] {
    if simdutf8::basic::from_utf8(text).is_ok() {
        return text;
    }
    copy.clear();
    for chunk in text.utf8_chunks() {
        copy.extend_from_slice(chunk.valid().as_bytes());
        copy.resize(copy.len() + chunk.invalid().len(), 0xFF);
    }
    copy
}
