//! What walks look for. The queries are listed when the engine is built, and each thread compiles
//! those that its text needs.

use std::sync::Arc;

use foldhash::HashMap;

use super::codes::Codes;
use crate::engine::regex::syntax::symbol::Direction;
use crate::engine::regex::syntax::tree::Node;

/// One tree of a [`Query`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Branch {
    /// What a match reports. The lowest wins.
    pub expression: u32,
    pub tree: Node,
    /// Whether a match cuts off those of this branch that its quantifiers like less.
    pub prefers: bool,
}

/// What a walk looks for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Query {
    pub branches: Vec<Branch>,
    pub direction: Direction,
    /// Whether matches begin only where the walk does.
    pub is_anchored: bool,
}

pub(crate) type QueryId = u32;

/// All that the threads' DFAs share.
#[derive(Debug)]
pub(crate) struct Queries {
    pub codes: Codes,
    pub(super) list: Vec<Arc<Query>>,
    ids: HashMap<Arc<Query>, QueryId>,
}

impl Queries {
    pub(crate) fn new(codes: Codes) -> Queries {
        Queries { codes, list: Vec::new(), ids: HashMap::default() }
    }

    /// The id of `query`, which equal queries share.
    pub(crate) fn add(&mut self, query: Query) -> QueryId {
        *self.ids.entry(Arc::new(query)).or_insert_with_key(|query| {
            self.list.push(Arc::clone(query));
            self.list.len() as QueryId - 1
        })
    }

    /// A query for any of `trees`, whose matches do not say whose they are.
    pub(crate) fn add_trees(
        &mut self,
        trees: impl IntoIterator<Item = Node>,
        direction: Direction,
        is_anchored: bool,
    ) -> QueryId {
        let branches =
            trees.into_iter().map(|tree| Branch { expression: 0, tree, prefers: false }).collect();
        self.add(Query { branches, direction, is_anchored })
    }

    pub(crate) fn get(&self, id: QueryId) -> &Query {
        &self.list[id as usize]
    }
}
