//! The suffix tree: its construction, then the descent along a pattern.

use std::ops::Range;

use furet::suffix::{Node, SuffixTree};
use furet::unstable::trace::Step as Work;

use super::model::{Explanation, Graph, Kind, Occurrence, Step, Table, listed};
use super::subject::Subject;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Construction {
    /// Inserts the suffixes, from the longest
    #[default]
    Mccreight,
    /// Reads the text from the left
    Ukkonen,
}

pub fn explain(subject: &Subject, construction: Construction, out: &mut Explanation) {
    let (text, mut work) = (&subject.text[..], Vec::new());
    let tree = match construction {
        Construction::Mccreight => SuffixTree::trace_mccreight(text, |step| work.push(step)),
        Construction::Ukkonen => SuffixTree::trace_ukkonen(text, |step| work.push(step)),
    };
    let drawing = Drawing { graph: graph(&tree, subject), tree: &tree, subject };
    work.into_iter().for_each(|work| drawing.construct(work, out));
    subject.patterns.iter().for_each(|pattern| drawing.search(pattern, out));
    out.graphs.push(drawing.graph);

    let array = tree.to_array();
    let mut leaves = Table::new(
        "The suffix array: the leaves after the first, and where each forks",
        0..text.len(),
    );
    leaves.row("start", array.starts().iter().copied());
    leaves.row("LCP", array.lcp().iter().copied());
    out.tables.push(leaves);
}

fn graph(tree: &SuffixTree<u8>, subject: &Subject) -> Graph {
    let mut graph = Graph {
        grows: true,
        ..Graph::new(
            format!(
                "The tree, with {} after the text; a leaf holds its suffix's start",
                subject.end_marker()
            ),
            tree.nodes().len(),
            |_| false,
        )
    };
    for node in tree.nodes() {
        let drawn = &mut graph.nodes[node.id()];
        drawn.is_final = node.is_leaf();
        (drawn.label, drawn.name) = match node.is_leaf() {
            true => (node.starts()[0].to_string(), None),
            false => (String::new(), Some(format!("({})", subject.word(node.path())))),
        };
        if let Some(parent) = node.parent() {
            let label = subject.symbols(node.edge()).concat()
                + if node.is_leaf() { subject.end_marker() } else { "" };
            graph.arc(parent.id(), label, node.id());
        }
    }
    for node in tree.nodes() {
        node.suffix_link().inspect(|link| graph.link(node.id(), Kind::SuffixLink, link.id()));
    }
    graph
}

struct Drawing<'a> {
    subject: &'a Subject,
    tree: &'a SuffixTree<'a, u8>,
    graph: Graph,
}

impl<'a> Drawing<'a> {
    fn node(&self, path: &Range<usize>) -> Node<'a, u8> {
        self.tree.node(&self.subject.text[path.clone()]).expect("a factor of the text")
    }

    /// The text in `range`, which may hold the end marker.
    fn word(&self, range: &Range<usize>) -> String {
        let symbol = |at| {
            self.subject
                .text
                .get(at)
                .map_or(self.subject.end_marker().into(), |&code| self.subject.symbol(code))
        };
        range.clone().map(symbol).collect()
    }

    fn name(&self, path: &Range<usize>) -> String {
        if path.is_empty() { "the root".into() } else { format!("node {}", self.word(path)) }
    }

    /// Lights `node`, and the arcs down to it from the node `top`.
    fn light_path(&self, top: usize, mut node: Node<u8>, step: &mut Step) {
        step.states.push(node.id());
        while let Some(parent) = node.parent().filter(|_| node.id() != top) {
            step.arcs.extend(self.graph.between(parent.id(), node.id()));
            node = parent;
        }
    }

    fn light_link(&self, path: &Range<usize>, step: &mut Step) {
        let node = self.node(path);
        if let Some(link) = node.suffix_link() {
            step.states.extend([node.id(), link.id()]);
            step.arcs.extend(self.graph.between(node.id(), link.id()));
        }
    }

    fn construct(&self, work: Work, out: &mut Explanation) {
        let n = self.subject.text.len();
        let in_text = |range: &Range<usize>| range.start.min(n)..range.end.min(n);
        let shorter = |path: &Range<usize>| self.name(&(path.start + 1..path.end));
        match &work {
            &Work::Suffix(start) => {
                out.step(format!("Insert suffix {start}, {}.", self.word(&(start..n + 1))))
                    .reads(start..n)
                    .states
                    .push(0);
            }
            &Work::Phase(at) => {
                let says = format!(
                    "Read {} at {at}. Every leaf grows by itself.",
                    self.word(&(at..at + 1))
                );
                out.step(says).reads(in_text(&(at..at + 1))).states.push(0);
            }
            Work::Follow(path) => {
                let says = format!(
                    "Follow the suffix link from {} to {}.",
                    self.name(path),
                    shorter(path)
                );
                self.light_link(path, out.step(says));
            }
            Work::Link(path) => {
                self.light_link(
                    path,
                    out.step(format!("Link {} to {}.", self.name(path), shorter(path))),
                );
            }
            Work::Rescan(range) => {
                let says =
                    format!("Rescan {}, which must be there, an edge at a time.", self.word(range));
                out.step(says).reads(in_text(range));
            }
            Work::Scan(range) => {
                out.step(format!("The tree already goes on with {}.", self.word(range)))
                    .reads(in_text(range));
            }
            Work::Split(path) => {
                let step = out.step(format!("Split an edge with the new {}.", self.name(path)));
                step.reads(path.clone()).states.push(self.node(path).id());
            }
            Work::Leaf(path) => {
                let leaf =
                    self.tree.nodes().find(|node| node.is_leaf() && node.starts() == [path.start]);
                let step = out.step(format!("Add leaf {} under {}.", path.start, self.name(path)));
                self.light_path(self.node(path).id(), leaf.expect("each suffix has a leaf"), step);
            }
        }
    }

    fn search(&self, pattern: &[u8], out: &mut Explanation) {
        let mut last = self.tree.root();
        for length in 1..=pattern.len() {
            let (symbol, prefix) =
                (self.subject.symbol(pattern[length - 1]), self.subject.word(&pattern[..length]));
            let Some(node) = self.tree.node(&pattern[..length]) else {
                let says =
                    format!("Search: no path goes on with {symbol}, so {prefix} does not occur.");
                return self.light_path(0, last, out.step(says));
            };
            self.light_path(
                0,
                node,
                out.step(format!("Search: go down by {symbol}, to spell {prefix}.")),
            );
            last = node;
        }
        let starts = last.starts();
        let step = out.step(format!("The leaves below are the occurrences: {}.", listed(starts)));
        step.found.extend(starts.iter().map(|&start| Occurrence::exact(0, start, pattern.len())));
        let leaves =
            self.tree.nodes().filter(|node| node.is_leaf() && starts.contains(&node.starts()[0]));
        leaves.for_each(|leaf| self.light_path(last.id(), leaf, step));
    }
}
