//! One pattern, with all that is needed to search it.

use regex_syntax::hir::Look;

use super::dfa::{Branch, Queries, Query, QueryId};
use super::groups::GroupFinder;
use super::reference::{Automaton, Reference, WithErrors};
use super::syntax::symbol::Direction;
use super::syntax::tree::Node;
use super::syntax::{Groups, Parser};
use crate::config::{Config, Group, Select};
use crate::matches::HIGHEST_COST;

/// A pattern that has been read and accepted.
pub(crate) struct Parsed {
    pub(super) id: u32,
    pub(super) tree: Node,
    with_errors: Option<Box<WithErrors>>,
    group: Option<(Box<GroupFinder>, usize)>,
}

#[derive(Debug)]
pub(super) struct Expression {
    pub id: u32,
    pub tree: Node,
    pub is_lazy: bool,
    /// The most bytes in an exact match.
    pub longest: Option<usize>,
    /// Reads forwards from a start, with the preferences of lazy quantifiers if they count.
    pub from_start: QueryId,
    /// If fragments are chosen by their ends: finds those, and reads backwards from one.
    pub by_end: Option<(QueryId, QueryId)>,
    pub reference: Reference,
    pub with_errors: Option<Box<WithErrors>>,
    /// The group that stands for each match.
    pub group: Option<(Box<GroupFinder>, usize)>,
}

/// The most that the errors of a match may cost.
pub(super) fn cost_limit(config: &Config) -> usize {
    config.max_errors.map_or(HIGHEST_COST - 1, |limit| (limit as usize).min(HIGHEST_COST - 1))
}

impl Parsed {
    /// Fails with the reason if the request makes no sense for this pattern.
    pub(crate) fn new(
        id: usize,
        (mut tree, groups): (Node, Option<Groups>),
        parser: &Parser,
        config: &Config,
    ) -> Result<Parsed, String> {
        let mut with_errors = None;
        if config.allows_errors() {
            let (costs, limit) = (config.costs, cost_limit(config));
            if config.select != Select::Best && limit >= tree.shortest() * costs.delete() as usize {
                return Err(format!(
                    "would match everywhere: with {limit} as the limit of errors, all of it may be missing"
                ));
            }
            let automaton = Automaton::new(&tree, parser.decoder);
            let (has_indels, keeps_to_lines) = (config.has_indels(), parser.keeps_to_lines());
            with_errors = Some(Box::new(WithErrors::new(
                automaton,
                costs,
                has_indels,
                limit,
                keeps_to_lines,
            )));
        } else if config.whole_lines && config.has_lines() {
            // Finders know nothing of boundaries, and this spares them most starts.
            tree = Node::concat([Node::Look(Look::StartLF), tree, Node::Look(parser.line_end())]);
        }
        let group = match config.narrowing_group() {
            Some(wanted) => {
                let missing = || format!("has no group {wanted}");
                let groups = groups.ok_or_else(missing)?;
                let index = match wanted {
                    Group::Number(number) => {
                        Some(number - 1).filter(|&index| index < groups.names.len())
                    }
                    Group::Name(name) => {
                        groups.names.iter().position(|own| own.as_ref() == Some(name))
                    }
                };
                Some((
                    Box::new(GroupFinder::new(&groups, parser.decoder)),
                    1 + index.ok_or_else(missing)?,
                ))
            }
            None => None,
        };
        Ok(Parsed { id: id as u32, tree, with_errors, group })
    }

    /// `prefers` tells whether a DFA may follow lazy quantifiers, and `by_end` whether ends are wanted.
    pub(super) fn compile(self, prefers: bool, by_end: bool, queries: &mut Queries) -> Expression {
        let Parsed { id, tree, with_errors, group } = self;
        let (is_lazy, decoder) = (tree.is_lazy(), queries.codes.decoder);
        let branches =
            vec![Branch { expression: id, tree: tree.clone(), prefers: is_lazy && prefers }];
        Expression {
            from_start: queries.add(Query {
                branches,
                direction: Direction::Forward,
                is_anchored: true,
            }),
            by_end: by_end.then(|| {
                let ends = queries.add_trees([tree.clone()], Direction::Forward, false);
                (ends, queries.add_trees([tree.clone()], Direction::Backward, true))
            }),
            longest: tree.longest(decoder),
            reference: Reference::new(tree.clone(), decoder),
            id,
            tree,
            is_lazy,
            with_errors,
            group,
        }
    }
}
