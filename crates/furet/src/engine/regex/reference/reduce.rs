//! Reductions that keep an automaton's language, and so shorten each step of its simulation.
//!
//! Two states joined by an empty arc merge if the same words reach both (pre-inclusion) or leave
//! both (post-inclusion). An assertion counts as a letter. The result is small, not minimal.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::automaton::{Automaton, Label, State};

/// Looking no further along empty arcs keeps the reductions near linear; it only misses some.
const NEAR: usize = 48;
const MOST_ROUNDS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reduction {
    /// For `q -ε-> r`: every other arc into `r` also goes into `q`.
    PreInclusion,
    /// Likewise, but an empty arc into `r` needs only an empty path into `q`.
    EmptyPreInclusion,
    /// For `q -ε-> r`: every other arc out of `q` also comes out of `r`.
    PostInclusion,
    /// Likewise, but an empty arc out of `q` needs only an empty path out of `r`.
    EmptyPostInclusion,
    /// An arc goes if another with its label lies on a path between the same states.
    ArcRemoval,
    /// States with the same arcs out merge.
    StateMerging,
}

pub(super) const REDUCTIONS: [Reduction; 6] = [
    Reduction::PreInclusion,
    Reduction::PostInclusion,
    Reduction::EmptyPreInclusion,
    Reduction::EmptyPostInclusion,
    Reduction::ArcRemoval,
    Reduction::StateMerging,
];

const OUT: usize = 0;
const IN: usize = 1;

struct Graph {
    /// By state, its arcs out and its arcs in, each with the state at its other end.
    arcs: Vec<[BTreeSet<(Label, State)>; 2]>,
    /// The final state, and the initial one: where paths out and paths in may stop.
    ends: [State; 2],
}

impl Graph {
    fn of(&self, state: State, side: usize) -> &BTreeSet<(Label, State)> {
        &self.arcs[state as usize][side]
    }

    fn add(&mut self, from: State, label: Label, to: State) {
        if label != Label::Empty || from != to {
            self.arcs[from as usize][OUT].insert((label, to));
            self.arcs[to as usize][IN].insert((label, from));
        }
    }

    fn remove(&mut self, from: State, label: Label, to: State) {
        self.arcs[from as usize][OUT].remove(&(label, to));
        self.arcs[to as usize][IN].remove(&(label, from));
    }

    fn merge(&mut self, one: State, other: State) {
        let degree = |state: State| self.of(state, OUT).len() + self.of(state, IN).len();
        let (kept, gone) = if degree(one) >= degree(other) { (one, other) } else { (other, one) };
        let rename = |state: State| if state == gone { kept } else { state };
        let [leaving, entering] = std::mem::take(&mut self.arcs[gone as usize]);
        let leaving = leaving.into_iter().map(|(label, to)| (gone, label, to));
        for (from, label, to) in
            leaving.chain(entering.into_iter().map(|(label, from)| (from, label, gone)))
        {
            self.remove(from, label, to);
            self.add(rename(from), label, rename(to));
        }
        self.ends = self.ends.map(rename);
    }

    /// Some of the states that empty arcs join to `state` on one side, itself included.
    fn near(&self, state: State, side: usize) -> Vec<State> {
        let mut found = vec![state];
        let mut done = 0;
        while done < found.len() && found.len() < NEAR {
            for &(_, next) in
                self.of(found[done], side).iter().take_while(|arc| arc.0 == Label::Empty).take(NEAR)
            {
                if !found.contains(&next) {
                    found.push(next);
                }
            }
            done += 1;
        }
        found
    }

    /// Whether, on one side, `wide` has every arc that `narrow` has besides the empty one between them.
    fn includes(&self, wide: State, narrow: State, side: usize, by_paths: bool) -> bool {
        let covers = |arc: &(Label, State)| {
            *arc == (Label::Empty, wide)
                || self.of(wide, side).contains(arc)
                || (by_paths && arc.0 == Label::Empty && self.near(wide, side).contains(&arc.1))
        };
        narrow != self.ends[side]
            && self.of(narrow, side).len() <= NEAR
            && self.of(narrow, side).iter().all(covers)
    }

    fn has_detour(&self, from: State, label: Label, to: State) -> bool {
        let arrivals = self.near(to, IN);
        self.near(from, OUT).into_iter().any(|via| {
            let twins = self.of(via, OUT).range((label, 0)..=(label, State::MAX)).take(NEAR);
            twins
                .into_iter()
                .any(|&(_, next)| (via, next) != (from, to) && arrivals.contains(&next))
        })
    }

    /// Applies one reduction throughout, and says whether it changed anything.
    fn apply(&mut self, reduction: Reduction) -> bool {
        let mut changed = false;
        let mut by_arcs: HashMap<BTreeSet<(Label, State)>, State> = HashMap::default();
        for state in (0..self.arcs.len() as State).rev() {
            let arcs = self.of(state, OUT).clone();
            if reduction == Reduction::StateMerging {
                if state != self.ends[OUT] && !arcs.is_empty() {
                    let twin = by_arcs
                        .insert(arcs.clone(), state)
                        .filter(|&twin| *self.of(twin, OUT) == arcs && twin != self.ends[OUT]);
                    changed |= twin.map(|twin| self.merge(twin, state)).is_some();
                }
                continue;
            }
            for (label, to) in arcs {
                let applies = self.of(state, OUT).contains(&(label, to))
                    && match (reduction, label == Label::Empty) {
                        (Reduction::PreInclusion, true) => self.includes(state, to, IN, false),
                        (Reduction::EmptyPreInclusion, true) => self.includes(state, to, IN, true),
                        (Reduction::PostInclusion, true) => self.includes(to, state, OUT, false),
                        (Reduction::EmptyPostInclusion, true) => {
                            self.includes(to, state, OUT, true)
                        }
                        (Reduction::ArcRemoval, false) => self.has_detour(state, label, to),
                        _ => false,
                    };
                match (applies, label) {
                    (true, Label::Empty) => self.merge(state, to),
                    (true, _) => self.remove(state, label, to),
                    (false, _) => {}
                }
                changed |= applies;
            }
        }
        changed
    }
}

impl Automaton {
    /// An automaton of the same language, which is no longer normalised and has no preferences.
    pub(super) fn reduced(&self, reductions: &[Reduction]) -> Automaton {
        let mut graph = Graph {
            arcs: vec![Default::default(); self.arcs.len()],
            ends: [self.last, self.initial],
        };
        for (from, leaving) in (0..).zip(&self.arcs) {
            leaving.iter().for_each(|&(label, to)| graph.add(from, label, to));
        }
        for _ in 0..MOST_ROUNDS {
            if reductions.iter().filter(|&&reduction| graph.apply(reduction)).count() == 0 {
                break;
            }
        }
        let is_kept =
            |&state: &State| graph.ends.contains(&state) || !graph.of(state, IN).is_empty();
        let kept: Vec<State> = (0..self.arcs.len() as State).filter(is_kept).collect();
        let index = |state: State| kept.partition_point(|&other| other < state) as State;
        let arcs = kept.iter().map(|&state| {
            graph.of(state, OUT).iter().map(|&(label, to)| (label, index(to))).collect()
        });
        Automaton {
            arcs: arcs.collect(),
            initial: index(graph.ends[IN]),
            last: index(graph.ends[OUT]),
            classes: self.classes.clone(),
            decoder: self.decoder,
        }
    }
}
