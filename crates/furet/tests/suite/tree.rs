//! Random regular expressions, and their least edit distance to fragments, straight from the
//! definition of each operator.

use std::fmt;

use fastrand::Rng;

use crate::oracle::Request;

const NEVER: u32 = u32::MAX / 4;

#[derive(Clone, Debug)]
pub enum Tree {
    /// Its members, and whether it is negated.
    Class(&'static str, bool),
    /// `^`, `$`, `\b`, `\A` or `\z`.
    Look(&'static str),
    Concat(Vec<Tree>),
    Either(Vec<Tree>),
    Repeat(Box<Tree>, usize, Option<usize>),
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let join = |parts: &[Tree], separator: &str| {
            parts.iter().map(Tree::to_string).collect::<Vec<_>>().join(separator)
        };
        match self {
            Tree::Class("", _) => write!(f, "."),
            Tree::Class(member, false) if member.chars().count() == 1 => write!(f, "{member}"),
            Tree::Class(members, negated) => {
                write!(f, "[{}{members}]", if *negated { "^" } else { "" })
            }
            Tree::Look(look) => write!(f, "{look}"),
            Tree::Concat(parts) => write!(f, "{}", join(parts, "")),
            Tree::Either(parts) => write!(f, "({})", join(parts, "|")),
            Tree::Repeat(part, least, most) => write!(
                f,
                "({part}){{{least},{}}}",
                most.map(|most| most.to_string()).unwrap_or_default()
            ),
        }
    }
}

impl Tree {
    /// `leaves` are assertions, or the members of a class, `^` first if it is negated.
    pub fn random(rng: &mut Rng, depth: u32, leaves: &[&'static str]) -> Tree {
        let parts = |rng: &mut Rng| {
            let depths = [depth - 1, rng.u32(..depth), 0];
            depths[..rng.usize(2..=3)]
                .iter()
                .map(|&depth| Tree::random(rng, depth, leaves))
                .collect()
        };
        match (depth, rng.u8(..6), *rng.choice(leaves).unwrap()) {
            (0, _, look @ ("^" | "$" | r"\b" | r"\A" | r"\z")) => Tree::Look(look),
            (0, _, ".") => Tree::Class("", true),
            (0, _, members) => {
                Tree::Class(members.trim_start_matches('^'), members.starts_with('^'))
            }
            (_, 0, _) => Tree::Either(parts(rng)),
            (_, 1 | 2, _) => {
                let (least, most) = rng
                    .choice([(0, None), (1, None), (0, Some(1)), (2, Some(3)), (2, None)])
                    .unwrap();
                Tree::Repeat(Box::new(Tree::random(rng, depth - 1, leaves)), least, most)
            }
            _ => Tree::Concat(parts(rng)),
        }
    }

    /// The length of its shortest word.
    pub fn shortest(&self) -> usize {
        match self {
            Tree::Class(..) => 1,
            Tree::Look(_) => 0,
            Tree::Concat(parts) => parts.iter().map(Tree::shortest).sum(),
            Tree::Either(parts) => parts.iter().map(Tree::shortest).min().unwrap(),
            Tree::Repeat(part, least, _) => least * part.shortest(),
        }
    }

    fn reads(&self) -> bool {
        match self {
            Tree::Class(..) => true,
            Tree::Look(_) => false,
            Tree::Concat(parts) | Tree::Either(parts) => parts.iter().any(Tree::reads),
            Tree::Repeat(part, ..) => part.reads(),
        }
    }

    /// The length and the cost of each fragment of `line` from `start` that is within the limit.
    pub fn fragments(&self, request: &Request, line: &[u32], start: usize) -> Vec<(usize, u32)> {
        let mut costs = vec![NEVER; line.len() + 1];
        costs[start] = 0;
        let costs = self.advance(request, line, with_extras(request, costs));
        let within = costs[start..].iter().copied().enumerate().skip(1);
        within.filter(|&(_, cost)| cost <= request.limit().min(NEVER - 1)).collect()
    }

    /// From the cost of reaching each offset, the cost of reaching each after a word of this tree.
    fn advance(&self, request: &Request, line: &[u32], before: Vec<u32>) -> Vec<u32> {
        let least = |a: Vec<u32>, b: Vec<u32>| {
            a.into_iter().zip(b).map(|(a, b)| a.min(b)).collect::<Vec<_>>()
        };
        let costs = request.costs.unwrap_or_default();
        match self {
            Tree::Class(members, negated) => {
                let members = request.symbols(members.as_bytes()).0;
                let excludes_newline = *negated && (members.is_empty() || members.contains(&10));
                let holds = |at: usize| {
                    let is_line_end =
                        line[at] == 10 || (request.multiline && line[at..].starts_with(&[13, 10]));
                    members.contains(&line[at]) != *negated && !(excludes_newline && is_line_end)
                };
                let paired = before[..line.len()]
                    .iter()
                    .enumerate()
                    .map(|(at, cost)| cost + if holds(at) { 0 } else { costs.substitute() });
                let missing = before
                    .iter()
                    .map(|cost| if request.hamming { NEVER } else { cost + costs.delete() });
                with_extras(
                    request,
                    least([NEVER].into_iter().chain(paired).collect(), missing.collect()),
                )
            }
            Tree::Look(look) => {
                let is_word = |at: usize| {
                    line.get(at)
                        .and_then(|&symbol| char::from_u32(symbol))
                        .is_some_and(char::is_alphanumeric)
                };
                let holds = |at: usize| match *look {
                    "^" if request.multiline && line[..at].ends_with(&[10]) => true,
                    "$" if request.multiline && line[at..].starts_with(&[13, 10]) => true,
                    "$" if request.multiline && line[at..].starts_with(&[10]) => {
                        !line[..at].ends_with(&[13])
                    }
                    "^" | r"\A" => at == 0,
                    "$" | r"\z" => at == line.len(),
                    _ => is_word(at.wrapping_sub(1)) != is_word(at),
                };
                with_extras(
                    request,
                    before
                        .into_iter()
                        .enumerate()
                        .map(|(at, cost)| if holds(at) { cost } else { NEVER })
                        .collect(),
                )
            }
            Tree::Concat(parts) => {
                parts.iter().fold(before, |costs, part| part.advance(request, line, costs))
            }
            Tree::Either(parts) => parts
                .iter()
                .map(|part| part.advance(request, line, before.clone()))
                .reduce(least)
                .unwrap(),
            // Repeating assertions adds no word, though errors between them could tell it.
            Tree::Repeat(part, fewest, _) if !part.reads() => {
                let once = part.advance(request, line, before.clone());
                if *fewest == 0 { least(once, before) } else { once }
            }
            Tree::Repeat(part, fewest, most) => {
                let mut reached =
                    (0..*fewest).fold(before, |costs, _| part.advance(request, line, costs));
                for _ in *fewest..most.unwrap_or(usize::MAX) {
                    let further =
                        least(part.advance(request, line, reached.clone()), reached.clone());
                    if further == std::mem::replace(&mut reached, further.clone()) {
                        break;
                    }
                }
                reached
            }
        }
    }
}

/// Lets extra symbols of the text follow, and drops what is over the limit.
fn with_extras(request: &Request, mut costs: Vec<u32>) -> Vec<u32> {
    let mut extra = NEVER;
    for cost in &mut costs {
        *cost = Some(extra.min(*cost)).filter(|&cost| cost <= request.limit()).unwrap_or(NEVER);
        extra = if request.hamming {
            NEVER
        } else {
            NEVER.min(*cost + request.costs.unwrap_or_default().insert())
        };
    }
    costs
}
