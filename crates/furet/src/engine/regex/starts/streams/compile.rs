//! From trees to operations on streams.
//!
//! With k errors, each point of a tree has k + 1 streams: the offsets from which the rest of the
//! tree matches with at most that many. Where the exact operations would be too many, the streams
//! allow more than the tree does, never less.

use regex_syntax::hir::Look;

use super::runs::{Run, Shape};
use super::{EVERYWHERE, Operation, Register, Step, Streams};
use crate::engine::regex::dfa::byte_set::ByteSet;
use crate::engine::regex::dfa::codes::Codes;
use crate::engine::regex::syntax::symbol::{Decoder, Neighbour, holds_between};
use crate::engine::regex::syntax::tree::{Class, Node, Repeat};

const MOST_STEPS: usize = 4000;
/// A counted repeat is written out up to this size; the rest of it is taken for a loop.
const MOST_WRITTEN_OUT: usize = 96;
/// The same for a run of one class, which takes few steps for its length.
pub(super) const LONGEST_RUN: u32 = 512;
/// About how many cycles a byte takes: to be reversed, for each class, each loop and each other step.
const COSTS: [f32; 4] = [0.08, 0.11, 0.05, 0.015];

/// The errors that a match may have.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Errors {
    pub most: usize,
    pub has_indels: bool,
    /// Whether an error may be a newline.
    pub cross_lines: bool,
}

impl Errors {
    /// The most bytes in a match of `tree` with these errors.
    pub(crate) fn longest(self, tree: &Node, decoder: Decoder) -> Option<usize> {
        let extra = if self.has_indels { self.most } else { 0 };
        Some((tree.longest_by(&|_| 1)? + extra) * decoder.widest())
    }
}

struct Compiler<'a> {
    codes: &'a Codes,
    errors: Errors,
    /// Step i writes register i + 1, until registers are assigned.
    operations: Vec<Operation>,
    sets: Vec<ByteSet>,
    set_of_class: foldhash::HashMap<Class, usize>,
    /// The set of the symbols that an error may be.
    any: usize,
    needs_recoding: bool,
}

/// By number of errors, a register.
type Levels = Vec<Register>;

impl Streams {
    /// The streams of the starts of any of `trees`, unless they would take too many steps.
    pub(crate) fn new(trees: &[&Node], codes: &Codes, errors: Errors) -> Option<Streams> {
        let size: usize = trees.iter().map(|tree| tree.items().len()).sum();
        if size.max(1).saturating_mul(errors.most + 1) > MOST_STEPS {
            return None;
        }
        let mut compiler = Compiler {
            codes,
            errors,
            operations: Vec::new(),
            sets: Vec::new(),
            set_of_class: Default::default(),
            any: 0,
            needs_recoding: errors.most > 0,
        };
        if errors.most > 0 {
            compiler.any = compiler.set(ByteSet::new(|byte| byte != b'\n' || errors.cross_lines));
        }
        let shape = trees
            .first()
            .filter(|_| trees.len() == 1 && errors.most == 0)
            .and_then(|tree| Shape::of(tree));
        let (mut starts, mut rest) = (None, EVERYWHERE);
        for tree in trees {
            let (front, back) = tree.items().split_at(shape.map_or(0, |shape| shape.0.rest));
            let levels = compiler.prepend_all(back, vec![EVERYWHERE; errors.most + 1])?;
            rest = if shape.is_some() { levels[0] } else { rest };
            let own = compiler.prepend_all(front, levels)?[errors.most];
            starts = Some(starts.map_or(own, |others| compiler.push(Operation::Or(others, own))));
        }
        let set = shape.and_then(|(shape, class)| Some(compiler.class(class?, shape.counts())));
        let needs_recoding = compiler.needs_recoding && codes.decoder.is_utf8;
        (codes.can_recode() || !needs_recoding).then_some(())?;
        let (steps, [result, rest], registers) =
            assign_registers(compiler.operations, [starts?, rest]);
        let run = shape.map(|(shape, _)| Run { shape, set, rest });
        let loops =
            steps.iter().filter(|step| matches!(step.operation, Operation::Star(..))).count();
        let counts = [1, compiler.sets.len(), loops, steps.len() - loops];
        let cost = counts.iter().zip(COSTS).map(|(&count, cost)| count as f32 * cost).sum();
        Some(Streams { steps, sets: compiler.sets, result, registers, needs_recoding, run, cost })
    }
}

impl Compiler<'_> {
    fn push(&mut self, operation: Operation) -> Register {
        self.operations.push(operation);
        self.operations.len()
    }

    fn or(&mut self, one: Register, other: Register) -> Register {
        match (one, other) {
            (EVERYWHERE, _) | (_, EVERYWHERE) => EVERYWHERE,
            _ => self.push(Operation::Or(one, other)),
        }
    }

    fn set(&mut self, set: ByteSet) -> usize {
        self.sets.iter().position(|other| *other == set).unwrap_or_else(|| {
            self.sets.push(set);
            self.sets.len() - 1
        })
    }

    /// The set of `class`. If it `counts`, a character must not pass for several of its members.
    fn class(&mut self, class: &Class, counts: bool) -> usize {
        let index = self.set_of_class.get(class).copied().unwrap_or_else(|| {
            let index = self.set(self.codes.recoded_set(|symbol| class.contains(symbol)));
            *self.set_of_class.entry(class.clone()).or_insert(index)
        });
        self.needs_recoding |= self.sets[index].holds_high_bytes().is_none_or(|all| all && counts)
            || (!self.codes.can_recode() && class.plain_ranges().any(|range| range.1 >= 128));
        index
    }

    /// The streams before `node`, from those after it.
    fn prepend(&mut self, node: &Node, after: Levels) -> Option<Levels> {
        if self.operations.len() > MOST_STEPS {
            return None;
        }
        Some(match node {
            Node::Class(class) => {
                let set = self.class(class, true);
                self.symbol(set, &after)
            }
            Node::Look(look) => self.look(*look, &after),
            Node::Group(_, body) => self.prepend(body, after)?,
            Node::Concat(parts) => self.prepend_all(parts, after)?,
            Node::Alternation(branches) => {
                let first = self.prepend(&branches[0], after.clone())?;
                branches[1..].iter().try_fold(first, |others, branch| {
                    let own = self.prepend(branch, after.clone())?;
                    Some(self.union(&others, &own))
                })?
            }
            Node::Repeat(repeat) => self.repeat(repeat, after)?,
        })
    }

    fn prepend_all(&mut self, parts: &[Node], after: Levels) -> Option<Levels> {
        parts.iter().rev().try_fold(after, |after, part| self.prepend(part, after))
    }

    fn union(&mut self, one: &Levels, other: &Levels) -> Levels {
        one.iter().zip(other).map(|(&one, &other)| self.or(one, other)).collect()
    }

    fn symbol(&mut self, set: usize, after: &Levels) -> Levels {
        let mut before = vec![self.push(Operation::Advance(after[0], set, None))];
        for (level, pair) in after.windows(2).enumerate() {
            // A wrong symbol; with indels also an extra one, or a missing one.
            let with_error = match self.errors.has_indels {
                true => {
                    Operation::Advance(self.or(pair[0], before[level]), self.any, Some(pair[0]))
                }
                false => Operation::Advance(pair[0], self.any, None),
            };
            let with_error = self.push(with_error);
            before.push(self.push(Operation::Advance(pair[1], set, Some(with_error))));
        }
        before
    }

    fn look(&mut self, look: Look, after: &Levels) -> Levels {
        let decoder = self.codes.decoder;
        // A stream knows only whether each neighbour is in one set.
        let (set, inside) = match look {
            Look::Start | Look::StartLF | Look::End | Look::EndLF => {
                (ByteSet::NEWLINE, Neighbour::Edge)
            }
            Look::StartCRLF | Look::EndCRLF => {
                (ByteSet::new(|byte| matches!(byte, b'\n' | b'\r')), Neighbour::Edge)
            }
            _ if regex_syntax::hir::LookSet::singleton(look).contains_word_unicode() => {
                self.needs_recoding = true;
                let is_word = |symbol| {
                    matches!(decoder.neighbour(symbol), Neighbour::AsciiWord | Neighbour::OtherWord)
                };
                (self.codes.recoded_set(is_word), Neighbour::AsciiWord)
            }
            _ => (
                ByteSet::new(|byte| byte.is_ascii_alphanumeric() || byte == b'_'),
                Neighbour::AsciiWord,
            ),
        };
        let kinds = [Neighbour::Other, inside];
        let holds = kinds.map(|before| kinds.map(|after| holds_between(look, before, after)));
        let set = self.set(set);
        let mut before: Levels = Vec::new();
        for &level in after {
            let own = self.push(Operation::Look(level, set, holds, inside == Neighbour::Edge));
            before.push(match before.last().filter(|_| self.errors.has_indels) {
                Some(&fewer) => self.push(Operation::Advance(fewer, self.any, Some(own))),
                None => own,
            });
        }
        before
    }

    /// Any number of the symbols that `body` reads.
    fn star(&mut self, body: &Node, after: &Levels) -> Levels {
        let mut sets = Vec::new();
        body.for_each(&mut |node| {
            if let Node::Class(class) = node {
                sets.push(self.class(class, false));
            }
        });
        let set = match sets[..] {
            [only] => only,
            _ => {
                self.set(ByteSet::new(|byte| sets.iter().any(|&set| self.sets[set].contains(byte))))
            }
        };
        let mut before: Levels = Vec::new();
        for &level in after {
            let from = match before.last() {
                Some(&fewer) => self.push(Operation::Advance(fewer, self.any, Some(level))),
                None => level,
            };
            before.push(if from == EVERYWHERE {
                from
            } else {
                self.push(Operation::Star(from, set))
            });
        }
        before
    }

    fn repeat(
        &mut self,
        Repeat { body, min, max, .. }: &Repeat,
        mut levels: Levels,
    ) -> Option<Levels> {
        let run =
            if let (Node::Class(class), 0) = (body, self.errors.most) { Some(class) } else { None };
        let most = if run.is_some() {
            LONGEST_RUN
        } else {
            (MOST_WRITTEN_OUT / body.size()).max(1) as u32
        };
        let required = most.min(*min);
        let optional = max.filter(|&max| max <= most).map(|max| max - required);
        if optional.is_none() {
            levels = self.star(body, &levels);
        }
        if let Some(class) = run {
            let set = self.class(class, optional.is_some());
            let mut runs = vec![self.push(Operation::Advance(EVERYWHERE, set, None))];
            // Up to n more is up to 1 more, then up to 2 more, 4 more, and so on.
            let (mut at, mut left, mut length) = (levels[0], optional.unwrap_or(0), 1);
            while left > 0 && at != EVERYWHERE {
                let more = self.run(at, length.min(left), &mut runs);
                at = self.or(at, more);
                (left, length) = (left - length.min(left), (2 * length).min(LONGEST_RUN));
            }
            return Some(vec![self.run(at, required, &mut runs)]);
        }
        for _ in 0..optional.unwrap_or(0) {
            let more = self.prepend(body, levels.clone())?;
            levels = self.union(&levels, &more);
        }
        (0..required).try_fold(levels, |after, _| self.prepend(body, after))
    }

    /// The offsets `length` members before one of `after`. `runs[i]` holds those that 2^i members follow.
    fn run(&mut self, mut after: Register, mut length: u32, runs: &mut Vec<Register>) -> Register {
        while length > 0 {
            let power = length.ilog2().min(5) as usize;
            for half in runs.len() - 1..power {
                runs.push(self.push(Operation::Shift(runs[half], 1 << half, runs[half])));
            }
            after = match after {
                EVERYWHERE => runs[power],
                _ => self.push(Operation::Shift(after, 1 << power, runs[power])),
            };
            length -= 1 << power;
        }
        after
    }
}

/// Drops the operations that `results` do not need, and lets a register serve again after its last
/// use. Gives the steps, the results' registers and the number of registers.
fn assign_registers(
    mut operations: Vec<Operation>,
    results: [Register; 2],
) -> (Vec<Step>, [Register; 2], usize) {
    let mut last_use = vec![None; operations.len() + 1];
    results.iter().for_each(|&result| last_use[result] = Some(usize::MAX));
    for (index, operation) in operations.iter_mut().enumerate().rev() {
        if last_use[index + 1].is_some() {
            operation.inputs().for_each(|input| _ = last_use[*input].get_or_insert(index));
        }
    }
    let (mut assigned, mut free, mut count) = (vec![EVERYWHERE; last_use.len()], Vec::new(), 1);
    let mut steps = Vec::new();
    for (index, mut operation) in operations.into_iter().enumerate() {
        if last_use[index + 1].is_none() {
            continue;
        }
        let to = free.pop().unwrap_or_else(|| {
            count += 1;
            count - 1
        });
        assigned[index + 1] = to;
        for input in operation.inputs() {
            let is_last = *input != EVERYWHERE && last_use[*input] == Some(index);
            *input = assigned[*input];
            if is_last && !free.contains(input) {
                free.push(*input);
            }
        }
        steps.push(Step { to, operation });
    }
    (steps, results.map(|result| assigned[result]), count)
}
