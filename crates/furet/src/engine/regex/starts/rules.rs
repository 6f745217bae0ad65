//! Splits expressions into rules, and finds the literals of each.

use super::required::{self, Extractor, Repeats, Required};
use super::triggers;
use crate::config::Alphabet;
use crate::engine::regex::Expression;
use crate::engine::regex::dfa::{Queries, QueryId};
use crate::engine::regex::syntax::tree::Node;

/// An alternation with more branches than this is always split into rules.
const WIDE_ALTERNATION: usize = 1000;

/// One way for an expression to match.
#[derive(Clone)]
pub(super) struct Rule {
    pub id: u32,
    pub tree: Node,
    /// Whether its expression is.
    pub is_lazy: bool,
    /// Its expression's own query.
    pub query: QueryId,
}

/// Rules with their literals, and those that have none.
#[derive(Default)]
pub(super) struct Rules {
    pub triggered: Vec<(Rule, Required)>,
    pub bare: Vec<Rule>,
}

impl Rules {
    /// Splits `rule` further where its own literals would be poor, to `depth` levels.
    fn add(&mut self, rule: Rule, extractor: Extractor, depth: u32) {
        if let Node::Alternation(branches) = &rule.tree {
            let part = |tree: &Node| Rule { tree: tree.clone(), ..rule.clone() };
            return branches.iter().for_each(|branch| self.add(part(branch), extractor, depth));
        }
        let is_wide = rule.tree.items().iter().any(|item| item.children().len() > WIDE_ALTERNATION);
        let required = extractor.required(&rule.tree);
        if depth > 0
            && (is_wide || required.is_none())
            && let Some(trees) = required::distributed(&rule.tree)
        {
            let (mut parts, depth) =
                (Rules::default(), if trees.len() > 16 { 0 } else { depth - 1 });
            trees
                .into_iter()
                .for_each(|tree| parts.add(Rule { tree, ..rule.clone() }, extractor, depth));
            if parts.bare.is_empty() || is_wide {
                self.bare.append(&mut parts.bare);
                return self.triggered.append(&mut parts.triggered);
            }
        }
        match required {
            Some(required) => self.triggered.push((rule, required)),
            None => self.bare.push(rule),
        }
    }

    /// The rules of `expressions`, and whether their literals are in lower case.
    pub(super) fn of(
        expressions: &[&Expression],
        queries: &Queries,
        alphabet: Alphabet,
    ) -> (Rules, bool) {
        let mut repeats = Repeats::default();
        expressions.iter().for_each(|expression| repeats.add(&expression.tree));
        let split = |lowers: bool| {
            let (mut rules, decoder) = (Rules::default(), queries.codes.decoder);
            for &&Expression { id, ref tree, is_lazy, from_start: query, .. } in expressions {
                let rule = Rule { id, tree: tree.clone(), is_lazy, query };
                rules.add(rule, Extractor { repeats: &repeats, decoder, alphabet, lowers }, 2);
            }
            let costs = rules.triggered.iter().map(|(_, required)| required.cost);
            let cost = costs.sum::<f64>() + rules.bare.len() as f64;
            (rules, cost + if lowers { triggers::LOWERING_COST.into() } else { 0.0 })
        };
        let is_case_pair = |node: &Node| {
            let Node::Class(class) = node else { return false };
            class.members(4).is_some_and(|mut all| {
                all.any(|one| (65..=90).contains(&one) && class.contains(one + 32))
            })
        };
        let pairs =
            expressions.iter().filter(|expression| expression.tree.any(&is_case_pair)).count();
        let lowered = (pairs > 0).then(|| split(true));
        // The spellings of many rules' cases would be too many to try.
        let is_large =
            || pairs > 8 || expressions.iter().map(|one| one.tree.size()).sum::<usize>() > 1000;
        match lowered {
            Some((lowered, _)) if is_large() => (lowered, true),
            Some((lowered, cost)) => Some(split(false))
                .filter(|plain| plain.1 <= cost)
                .map_or((lowered, true), |plain| (plain.0, false)),
            None => (split(false).0, false),
        }
    }
}
