//! Assigns the groups of a match that is already known. Of the paths that read exactly the match, the
//! one that the `regex` crate prefers decides. Pike's simulation finds it in O(mn).

use std::ops::Range;

use super::dfa::program::{Instruction, Pc, Program};
use super::syntax::Groups;
use super::syntax::symbol::{Decoder, Direction};
use crate::pages::at_least;

const UNSET: usize = usize::MAX;

#[derive(Debug)]
pub(crate) struct GroupFinder {
    program: Program,
    root: Pc,
    /// Two for each group, the whole match included.
    slots: usize,
    decoder: Decoder,
}

/// The paths that have reached one offset, the preferred first.
#[derive(Default)]
struct Threads {
    instructions: Vec<Pc>,
    /// Each one's slots, end to end.
    slots: Vec<usize>,
}

enum Task {
    Follow(Pc),
    Restore(u32, usize),
}

#[derive(Default)]
pub(crate) struct GroupBuffers {
    threads: [Threads; 2],
    slots: Vec<usize>,
    tasks: Vec<Task>,
    /// By instruction, the last round that visited it.
    rounds: Vec<u64>,
    round: u64,
}

impl GroupBuffers {
    /// The span of a group in the match that was last assigned, unless the match did not use it.
    pub(crate) fn group(&self, number: usize) -> Option<Range<usize>> {
        let &[start, end] = self.slots.get(2 * number..2 * number + 2)? else { return None };
        (start != UNSET && end != UNSET).then_some(start..end)
    }
}

impl GroupFinder {
    pub(crate) fn new(groups: &Groups, decoder: Decoder) -> GroupFinder {
        let mut program = Program::default();
        let accept = program.push(Instruction::Accept(0));
        let root = program.compile(&groups.tree, Direction::Forward, accept);
        GroupFinder { program, root, slots: 2 * groups.names.len() + 2, decoder }
    }

    /// Assigns the groups of the match at `span` in `text`; [`GroupBuffers::group`] then gives them.
    pub(crate) fn assign(&self, text: &[u8], span: Range<usize>, buffers: &mut GroupBuffers) {
        at_least(&mut buffers.rounds, self.program.instructions.len());
        let [mut current, mut next] = std::mem::take(&mut buffers.threads);
        current.instructions.clear();
        current.slots.clear();
        current.instructions.push(self.root);
        current.slots.extend([span.start, span.end]);
        current.slots.resize(self.slots, UNSET);
        let (mut at, mut is_assigned) = (span.start, false);
        while !current.instructions.is_empty() && !is_assigned {
            let read = self.decoder.read(text, at, Direction::Forward).filter(|_| at < span.end);
            buffers.round += 1;
            next.instructions.clear();
            next.slots.clear();
            for (&pc, slots) in current.instructions.iter().zip(current.slots.chunks(self.slots)) {
                buffers.slots.clear();
                buffers.slots.extend_from_slice(slots);
                is_assigned =
                    self.follow(pc, (text, at), read.map(|read| read.0), buffers, &mut next);
                if is_assigned {
                    break;
                }
            }
            at = read.map_or(at, |read| read.1);
            std::mem::swap(&mut current, &mut next);
        }
        buffers.slots.truncate(if is_assigned { self.slots } else { 0 });
        buffers.threads = [current, next];
    }

    /// Adds to `next` the paths from `pc` that read `symbol`. With none left to read, stops at the
    /// first path that accepts, and says whether there is one.
    fn follow(
        &self,
        pc: Pc,
        (text, at): (&[u8], usize),
        symbol: Option<u32>,
        GroupBuffers { slots, tasks, rounds, round, .. }: &mut GroupBuffers,
        next: &mut Threads,
    ) -> bool {
        tasks.clear();
        tasks.push(Task::Follow(pc));
        while let Some(task) = tasks.pop() {
            let mut pc = match task {
                Task::Follow(pc) => pc,
                Task::Restore(slot, offset) => {
                    slots[slot as usize] = offset;
                    continue;
                }
            };
            while std::mem::replace(&mut rounds[pc as usize], *round) != *round {
                match self.program.instructions[pc as usize] {
                    Instruction::Read(ref class, after)
                        if symbol.is_some_and(|one| class.contains(one)) =>
                    {
                        next.instructions.push(after);
                        next.slots.extend_from_slice(slots);
                    }
                    Instruction::Assert(look, after) if self.decoder.holds(look, text, at) => {
                        pc = after
                    }
                    Instruction::Fork(first, second) => {
                        tasks.push(Task::Follow(second));
                        pc = first;
                    }
                    Instruction::Save(slot, after) => {
                        tasks.push(Task::Restore(
                            slot,
                            std::mem::replace(&mut slots[slot as usize], at),
                        ));
                        pc = after;
                    }
                    Instruction::Accept(_) if symbol.is_none() => return true,
                    _ => {}
                }
            }
        }
        false
    }
}
