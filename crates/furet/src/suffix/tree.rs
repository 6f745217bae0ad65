//! The compact suffix tree. Its nodes lie in one table, in preorder, so nothing recurses.

use std::fmt;
use std::ops::Range;

use super::array::SuffixArray;
use super::draft::{Draft, ROOT, Vertex, group};
use super::step::Step;
use super::{mccreight, ukkonen};

/// The compact tree of a text's suffixes, with suffix links.
///
/// The text is taken to end with a marker that is smaller than any symbol, so each suffix has a
/// leaf, the empty one included. Trees of one text are equal, however they were built.
///
/// ```
/// let tree = furet::suffix::SuffixTree::mccreight(b"banana");
/// assert_eq!(tree.find(b"an"), [3, 1]);
/// let node = tree.node(b"an").unwrap();
/// assert_eq!((node.path(), node.edge()), (&b"ana"[..], &b"na"[..]));
/// assert_eq!(node.suffix_link().unwrap().path(), b"na");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SuffixTree<'t, T> {
    text: &'t [T],
    /// Each one's `start` is that of its first leaf.
    vertices: Vec<Vertex>,
    /// By node, its range of `leaves`.
    spans: Vec<Range<usize>>,
    /// The leaves' suffixes, from left to right.
    leaves: Vec<usize>,
    /// By node, where its children start in `children`.
    families: Vec<usize>,
    children: Vec<usize>,
}

impl<'t, T: Ord> SuffixTree<'t, T> {
    /// McCreight's construction, which inserts the suffixes from the longest.
    pub fn mccreight(text: &'t [T]) -> Self {
        Self::watched_mccreight(text, |_| {})
    }

    /// Ukkonen's construction, which reads the text from the left.
    pub fn ukkonen(text: &'t [T]) -> Self {
        Self::watched_ukkonen(text, |_| {})
    }

    pub(crate) fn watched_mccreight(text: &'t [T], watch: impl FnMut(Step)) -> Self {
        let mut draft = Draft::new(text, watch);
        mccreight::build(&mut draft);
        Self::arranged(text, draft.finish())
    }

    pub(crate) fn watched_ukkonen(text: &'t [T], watch: impl FnMut(Step)) -> Self {
        let mut draft = Draft::new(text, watch);
        ukkonen::build(&mut draft);
        Self::arranged(text, draft.finish())
    }

    /// The tree of an array's text, in linear time.
    pub fn from_array(array: &SuffixArray<'t, T>) -> Self {
        let text = array.text();
        let mut vertices = vec![Vertex::new(0, 0, ROOT), Vertex::new(text.len(), 1, ROOT)];
        // Each leaf forks from the path to the last one. Nodes that it climbs past are complete,
        // and so siblings are completed in their order.
        let (mut last, mut order) = (1, Vec::new());
        for (&start, &shared) in array.starts().iter().zip(array.lcp()) {
            let mut fork = last;
            while vertices[fork].depth > shared {
                order.push(fork);
                (last, fork) = (fork, vertices[fork].parent);
            }
            if vertices[fork].depth < shared {
                vertices.push(Vertex::new(start, shared, fork));
                fork = vertices.len() - 1;
                vertices[last].parent = fork;
            }
            last = vertices.len();
            vertices.push(Vertex::new(start, text.len() + 1 - start, fork));
        }
        while last != ROOT {
            order.push(last);
            last = vertices[last].parent;
        }
        let mut tree = Self::arranged(text, (vertices, order));
        tree.find_links();
        tree
    }

    /// The array of its text, with the common prefixes, in linear time.
    pub fn to_array(&self) -> SuffixArray<'t, T> {
        // In preorder, the node after a leaf hangs from where the next leaf forks.
        let forks = self.nodes().zip(&self.vertices[1..]).filter(|(node, _)| node.is_leaf());
        let lcp = Vec::from_iter(forks.map(|(_, next)| self.vertices[next.parent].depth));
        SuffixArray::of_starts(self.text, self.leaves[1..].to_vec(), lcp.into())
    }

    /// The root, whose path is empty.
    pub fn root(&self) -> Node<'_, T> {
        self.at(ROOT)
    }

    /// Every node, before its children, which are in the order of their symbols.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node<'_, T>> {
        (0..self.vertices.len()).map(|id| self.at(id))
    }

    /// The highest node whose path starts with `pattern`, in O(m log σ).
    pub fn node(&self, pattern: &[T]) -> Option<Node<'_, T>> {
        let (mut node, mut rest) = (self.root(), pattern);
        while let Some(first) = rest.first() {
            node = node.child(first)?;
            let (on_edge, beyond) = rest.split_at(rest.len().min(node.edge().len()));
            rest = node.edge().starts_with(on_edge).then_some(beyond)?;
        }
        Some(node)
    }

    /// Where `pattern` starts, in the order of the suffixes, as [`SuffixArray::find`] gives it.
    pub fn find(&self, pattern: &[T]) -> &[usize] {
        match pattern {
            [] => &self.leaves[1..],
            _ => self.node(pattern).map_or(&[], Node::starts),
        }
    }

    fn at(&self, id: usize) -> Node<'_, T> {
        Node { tree: self, id }
    }

    /// Renumbers `drafted` in preorder. `order` has all but the root, with siblings in their order.
    fn arranged(text: &'t [T], (drafted, order): (Vec<Vertex>, Vec<usize>)) -> Self {
        let count = drafted.len();
        let (families, children) = group(order.into_iter(), count, |node| drafted[node].parent);
        let (mut vertices, mut spans) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let (mut ids, mut leaves, mut waiting) = (vec![ROOT; count], Vec::new(), vec![ROOT]);
        while let Some(node) = waiting.pop() {
            ids[node] = vertices.len();
            vertices.push(drafted[node]);
            spans.push(leaves.len()..leaves.len() + 1);
            match &children[families[node]..families[node + 1]] {
                [] => leaves.push(drafted[node].start),
                family => waiting.extend(family.iter().rev()),
            }
        }
        drop((drafted, families, children));
        for (id, vertex) in vertices.iter_mut().enumerate().rev() {
            (vertex.parent, vertex.link) = (ids[vertex.parent], ids[vertex.link]);
            vertex.start = leaves[spans[id].start];
            spans[vertex.parent].end = spans[vertex.parent].end.max(spans[id].end);
        }
        let (families, children) = group(1..count, count, |node| vertices[node].parent);
        SuffixTree { text, vertices, spans, leaves, families, children }
    }

    /// A node over the leaf of some suffix links to an ancestor of the next suffix's leaf: the one
    /// that is one symbol less deep.
    fn find_links(&mut self) {
        let forks = (1..self.vertices.len()).filter(|&id| !self.at(id).is_leaf());
        let (starts, askers) = group(forks, self.leaves.len(), |id| self.vertices[id].start + 1);
        let mut last_at_depth = vec![ROOT; self.leaves.len()];
        for id in 0..self.vertices.len() {
            let Vertex { start, depth, .. } = self.vertices[id];
            if !self.at(id).is_leaf() {
                last_at_depth[depth] = id;
                continue;
            }
            for &asker in &askers[starts[start]..starts[start + 1]] {
                self.vertices[asker].link = last_at_depth[self.vertices[asker].depth - 1];
            }
        }
    }
}

/// A node of a [`SuffixTree`].
pub struct Node<'a, T> {
    tree: &'a SuffixTree<'a, T>,
    id: usize,
}

impl<'a, T: Ord> Node<'a, T> {
    /// Its rank in [`SuffixTree::nodes`].
    pub fn id(self) -> usize {
        self.id
    }

    /// Whether its path is a whole suffix, followed by the end marker.
    pub fn is_leaf(self) -> bool {
        self.family().is_empty()
    }

    /// The symbols from the root to it, without a leaf's end marker.
    pub fn path(self) -> &'a [T] {
        let path = self.vertex().path();
        &self.tree.text[path.start..path.end.min(self.tree.text.len())]
    }

    /// The last of those, from its parent on. It is empty if the marker is alone there.
    pub fn edge(self) -> &'a [T] {
        &self.path()[self.tree.vertices[self.vertex().parent].depth..]
    }

    /// Where the suffixes of the leaves under it start, in their order.
    pub fn starts(self) -> &'a [usize] {
        &self.tree.leaves[self.tree.spans[self.id].clone()]
    }

    /// `None` for the root.
    pub fn parent(self) -> Option<Self> {
        (self.id != ROOT).then(|| self.tree.at(self.vertex().parent))
    }

    /// The node of its path less the first symbol; `None` for the root and for leaves.
    pub fn suffix_link(self) -> Option<Self> {
        (self.id != ROOT && !self.is_leaf()).then(|| self.tree.at(self.vertex().link))
    }

    /// Its children, in the order of their edges.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        self.family().iter().map(move |&id| self.tree.at(id))
    }

    /// The child whose edge starts with `symbol`.
    pub fn child(self, symbol: &T) -> Option<Self> {
        let order = |&id: &usize| self.tree.at(id).edge().first().cmp(&Some(symbol));
        Some(self.tree.at(self.family()[self.family().binary_search_by(order).ok()?]))
    }

    fn vertex(self) -> Vertex {
        self.tree.vertices[self.id]
    }

    fn family(self) -> &'a [usize] {
        &self.tree.children[self.tree.families[self.id]..self.tree.families[self.id + 1]]
    }
}

impl<T> Clone for Node<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Node<'_, T> {}

impl<T> fmt::Debug for Node<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Node").field("id", &self.id).finish_non_exhaustive()
    }
}
