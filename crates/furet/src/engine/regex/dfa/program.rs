//! The compact automaton that the DFA and the assignment of groups follow: one instruction for
//! each class, assertion and choice. Trees are compiled into it when they are first needed.

use regex_syntax::hir::{Look, LookSet};

use crate::engine::regex::syntax::symbol::Direction;
use crate::engine::regex::syntax::tree::{Class, Node, Repeat};

/// The index of an instruction.
pub(crate) type Pc = u32;

#[derive(Clone, Debug)]
pub(crate) enum Instruction {
    Read(Class, Pc),
    Assert(Look, Pc),
    /// Goes both ways, the preferred first.
    Fork(Pc, Pc),
    /// Notes the offset in this slot: twice a group's number for its start, and one more for its end.
    Save(u32, Pc),
    /// A match of the expression of this index.
    Accept(u32),
}

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub instructions: Vec<Instruction>,
    /// By instruction, the assertions that may be met from it before a symbol is read.
    pub looks: Vec<LookSet>,
}

impl Program {
    pub(crate) fn push(&mut self, instruction: Instruction) -> Pc {
        let from = |pc: Pc| self.looks[pc as usize];
        let looks = match instruction {
            Instruction::Read(..) | Instruction::Accept(_) => LookSet::empty(),
            Instruction::Assert(look, next) => from(next).insert(look),
            Instruction::Fork(first, second) => from(first).union(from(second)),
            Instruction::Save(_, next) => from(next),
        };
        self.looks.push(looks);
        self.instructions.push(instruction);
        self.instructions.len() as Pc - 1
    }

    /// Adds the instructions that read `tree` in `direction` and go on to `next`, and gives the first.
    pub(crate) fn compile(&mut self, tree: &Node, direction: Direction, next: Pc) -> Pc {
        match tree {
            Node::Class(class) => self.push(Instruction::Read(class.clone(), next)),
            Node::Look(look) => self.push(Instruction::Assert(*look, next)),
            Node::Concat(parts) => {
                let prepend = |next, part| self.compile(part, direction, next);
                match direction {
                    Direction::Forward => parts.iter().rev().fold(next, prepend),
                    Direction::Backward => parts.iter().fold(next, prepend),
                }
            }
            Node::Alternation(branches) => {
                let firsts: Vec<Pc> =
                    branches.iter().map(|branch| self.compile(branch, direction, next)).collect();
                self.any_of(&firsts)
            }
            Node::Repeat(repeat) => self.repeat(repeat, direction, next),
            Node::Group(number, body) => {
                let end = self.push(Instruction::Save(2 * number + 1, next));
                let body = self.compile(body, direction, end);
                self.push(Instruction::Save(2 * number, body))
            }
        }
    }

    /// Like [`Program::compile`] for any of `branches`, each with its own next instruction, and with no
    /// preference among them. Those that begin alike share their beginning, which keeps states small.
    pub(crate) fn compile_any(
        &mut self,
        branches: Vec<(&[Node], Pc)>,
        direction: Direction,
        depth: usize,
    ) -> Pc {
        const DEEPEST: usize = 32;
        // The items that are read first, and the others.
        fn split(items: &[Node], count: usize, direction: Direction) -> (&[Node], &[Node]) {
            let (front, back) = items.split_at(if direction == Direction::Forward {
                count
            } else {
                items.len() - count
            });
            if direction == Direction::Forward { (front, back) } else { (back, front) }
        }
        let (mut groups, mut indexes) =
            (Vec::<Vec<(&[Node], Pc)>>::new(), foldhash::HashMap::default());
        let (mut pending, mut firsts) = (branches, Vec::new());
        while let Some((items, next)) = pending.pop() {
            match items {
                [] => firsts.push(next),
                [Node::Alternation(all)] => {
                    pending.extend(all.iter().map(|one| (one.items(), next)))
                }
                _ if depth > DEEPEST => groups.push(vec![(items, next)]),
                _ => {
                    let index =
                        *indexes.entry(split(items, 1, direction).0).or_insert(groups.len());
                    groups.resize_with(groups.len().max(index + 1), Vec::new);
                    groups[index].push((items, next));
                }
            }
        }
        for group in groups {
            let (mut items, mut next) = group[0];
            if group.len() > 1 {
                let shares = |count: &usize| {
                    let item = |items| split(split(items, count - 1, direction).1, 1, direction).0;
                    group
                        .iter()
                        .all(|other| other.0.len() >= *count && item(other.0) == item(items))
                };
                let count = (1..).take_while(shares).count();
                let rests =
                    group.iter().map(|&(items, next)| (split(items, count, direction).1, next));
                next = self.compile_any(rests.collect(), direction, depth + 1);
                items = split(items, count, direction).0;
            }
            let prepend = |next, item: &Node| match item {
                Node::Alternation(_) => {
                    self.compile_any(vec![(std::slice::from_ref(item), next)], direction, depth + 1)
                }
                _ => self.compile(item, direction, next),
            };
            firsts.push(match direction {
                Direction::Forward => items.iter().rev().fold(next, prepend),
                Direction::Backward => items.iter().fold(next, prepend),
            });
        }
        self.any_of(&firsts)
    }

    /// An instruction that leads to all of `choices`, the first preferred. There must be one.
    pub(crate) fn any_of(&mut self, choices: &[Pc]) -> Pc {
        let forks = choices.iter().copied().rev();
        forks.reduce(|rest, first| self.push(Instruction::Fork(first, rest))).unwrap_or(0)
    }

    fn repeat(&mut self, repeat: &Repeat, direction: Direction, next: Pc) -> Pc {
        let Repeat { body, min, max, is_greedy } = repeat;
        let fork = |more| {
            if *is_greedy { Instruction::Fork(more, next) } else { Instruction::Fork(next, more) }
        };
        let (mut first, mut required) = (next, *min);
        if let Some(max) = max {
            for _ in *min..*max {
                let more = self.compile(body, direction, first);
                first = self.push(fork(more));
            }
        } else {
            let again = self.push(fork(next));
            self.looks[again as usize].set_union(body.looks());
            let more = self.compile(body, direction, again);
            self.instructions[again as usize] = fork(more);
            // A body that can be empty runs once before its loop, as in the `regex` crate.
            first = match (min, body.shortest()) {
                (0, 0) => self.push(fork(more)),
                (0, _) => again,
                _ => more,
            };
            required = min.saturating_sub(1);
        }
        (0..required).fold(first, |next, _| self.compile(body, direction, next))
    }
}
