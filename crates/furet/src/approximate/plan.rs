//! Gives each pattern the filter of least estimated cost, in nanoseconds per symbol of the text.

use super::pieces::{self, Piece};
use super::planes::{MOST_ERRORS, Planes, Stretch};
use super::symbols::{Code, Symbols};
use crate::simd::Level;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Filter {
    Pieces,
    Planes,
    Stripes,
    None,
}

/// The patterns of each filter.
#[derive(Default)]
pub(super) struct Plan {
    pub pieces: Vec<u32>,
    pub planes: Vec<Stretch>,
    /// Each with the number of its rows that stripes read.
    pub prefixes: Vec<(u32, usize)>,
    pub unfiltered: Vec<u32>,
}

/// How a pattern is filtered by itself.
enum Alone {
    Planes(Stretch),
    Stripes(usize),
    Unfiltered,
}

impl Plan {
    fn add(&mut self, id: u32, alone: Alone) {
        match alone {
            Alone::Planes(stretch) => self.planes.push(stretch),
            Alone::Stripes(rows) => self.prefixes.push((id, rows)),
            Alone::Unfiltered => self.unfiltered.push(id),
        }
    }
}

pub(super) struct Planner<'a> {
    symbols: &'a Symbols,
    /// By code, the chance of a match.
    chances: Vec<f64>,
    errors: usize,
    has_indels: bool,
    level: Level,
}

impl<'a> Planner<'a> {
    pub(super) fn new(symbols: &'a Symbols, errors: usize, has_indels: bool, level: Level) -> Self {
        let chances = (0..=super::symbols::WILD).map(|code| symbols.chance(code)).collect();
        Planner { symbols, chances, errors, has_indels, level }
    }

    fn chance(&self, codes: &[Code]) -> f64 {
        codes.iter().map(|&code| self.chances[usize::from(code)]).product()
    }

    /// The cost of verifying every position, and that of verifying one alone.
    fn verification(&self, pattern: &[Code]) -> (f64, f64) {
        let words = (self.errors.min(pattern.len()) / 24 + 1) as f64;
        if self.has_indels {
            (3.0 * words, 50.0 + 4.0 * words * pattern.len() as f64)
        } else {
            (8.0 * words, 30.0)
        }
    }

    /// How often the pieces hit, and what verifying those that pass their neighbours' test costs.
    fn pieces_cost(&self, pattern: &[Code], pieces: &[Piece]) -> (f64, f64) {
        let (mut hits, mut passing) = (0.0, 0.0);
        for Piece { rows, neighbours } in pieces {
            let (hit, neighbours) =
                (self.chance(&pattern[rows.clone()]), &pattern[neighbours.clone()]);
            hits += hit;
            passing +=
                hit * (self.chance(neighbours) * (1 + 10 * neighbours.len()) as f64).min(1.0);
        }
        (hits, passing * self.verification(pattern).1)
    }

    /// The best stretch for the planes, and its cost.
    fn stretch(&self, id: u32, pattern: &[Code]) -> Option<(Stretch, f64)> {
        if self.errors > Planes::most_errors(self.has_indels) || pattern.len() <= self.errors {
            return None;
        }
        let length = pattern.len().min(Planes::most_rows(self.level) - self.errors);
        // The automaton reads backwards, so the stretch should end with its rarest symbols.
        let telling = length.min(12 + 2 * self.errors);
        let ends = (telling..=pattern.len()).rev().take(4096);
        let end = ends.min_by(|&a, &b| {
            self.chance(&pattern[a - telling..a]).total_cmp(&self.chance(&pattern[b - telling..b]))
        })?;
        // By number of errors, about how many alignments of the rows so far a position has.
        let mut ways = [0.0; MOST_ERRORS + 1];
        ways[0] = 1.0;
        let (bits, edits) =
            (8.0 * self.level.bytes() as f64, if self.has_indels { 1.6 } else { 1.0 });
        let (mut rows, mut first_check, mut passing) = (0, None, 1.0);
        for &code in pattern[..end].iter().rev().take(length) {
            let chance = self.chances[usize::from(code)];
            for errors in (0..=self.errors).rev() {
                ways[errors] = ways[errors] * chance
                    + if errors > 0 { ways[errors - 1] * (1.0 - chance) * edits } else { 0.0 };
            }
            (rows, passing) = (rows + 1, ways.iter().sum::<f64>().min(1.0));
            if passing * bits < 0.3 && rows >= *first_check.get_or_insert(rows) + 8 {
                break;
            }
        }
        let first_check = first_check.unwrap_or(rows);
        let operations = if self.has_indels { 0.8 } else { 0.5 }
            * if self.level.bytes() == 64 { 1.0 } else { 1.4 };
        let cost = operations * (first_check * (self.errors + 2)) as f64
            / (bits - (rows + self.errors) as f64);
        let stretch = Stretch { id, rows: end - rows..end, first_check: first_check - 1 };
        Some((stretch, cost + passing * self.verification(pattern).1))
    }

    /// The rows that stripes should read, and their cost.
    fn prefix(&self, pattern: &[Code]) -> Option<(usize, f64)> {
        // Against a random text, a row costs about this much on the cheapest path.
        let mut cost = 0.0;
        let telling = pattern.iter().position(|&code| {
            cost += 0.95 * (1.0 - self.chances[usize::from(code)].sqrt());
            cost > self.errors as f64 * 1.05 + 7.0
        });
        let rows = telling
            .map_or(pattern.len(), |rows| (rows + 1).next_multiple_of(64).min(pattern.len()));
        let per_word = if self.level.bytes() > 16 { 1.6 } else { 2.5 };
        (self.has_indels && rows > self.errors)
            .then_some((rows, per_word * rows.div_ceil(64) as f64))
    }

    /// The best filter for one pattern without the dictionary engine, and its cost.
    fn alone(&self, id: u32, pattern: &[Code], forced: Option<Filter>) -> Option<(Alone, f64)> {
        let planes =
            self.stretch(id, pattern).map(|(stretch, cost)| (Alone::Planes(stretch), cost));
        let stripes = self.prefix(pattern).map(|(rows, cost)| (Alone::Stripes(rows), cost));
        let unfiltered = Some((Alone::Unfiltered, self.verification(pattern).0));
        match forced {
            Some(Filter::Planes) => planes,
            Some(Filter::Stripes) => stripes.or(unfiltered),
            Some(Filter::None) => unfiltered,
            _ => [planes, stripes, unfiltered]
                .into_iter()
                .flatten()
                .min_by(|a, b| a.1.total_cmp(&b.1)),
        }
    }

    /// `None` if a pattern cannot take the filter that is `forced`.
    pub(super) fn plan(&self, forced: Option<Filter>) -> Option<Plan> {
        let ids = || {
            (0..self.symbols.count() as u32)
                .map(|id| (id, self.symbols.pattern(id as usize).codes))
                .filter(|(_, pattern)| !pattern.is_empty())
        };
        let mut pieces = Vec::new();
        let mut plan = Plan::default();
        // What each pattern with pieces would take without them.
        let mut otherwise = Vec::new();
        let (mut savings, mut shortest) = (0.0, usize::MAX);
        let is_large = self.symbols.count() > 200;
        for (id, pattern) in ids() {
            pieces::cut(self.symbols, pattern, self.errors, &mut pieces);
            let (hits, verifying) = self.pieces_cost(pattern, &pieces);
            // A hit is shared by all the patterns that have the piece.
            let by_pieces =
                hits * (1.0 + 12.0 / (1.0 + hits * self.symbols.count() as f64)) + verifying;
            let by_pieces = if pieces.is_empty() { f64::INFINITY } else { by_pieces };
            if is_large && by_pieces < 0.02 && forced.is_none() {
                plan.pieces.push(id);
                savings = f64::INFINITY;
                continue;
            }
            let (alone, without) = self.alone(id, pattern, forced)?;
            if forced == Some(Filter::Pieces) && pieces.is_empty() {
                return None;
            }
            if forced.map_or(by_pieces < without, |filter| filter == Filter::Pieces) {
                plan.pieces.push(id);
                otherwise.push((id, alone));
                savings += without - by_pieces;
                shortest = pieces.iter().map(|piece| piece.rows.len()).fold(shortest, usize::min);
            } else {
                plan.add(id, alone);
            }
        }
        // The dictionary's own pass is the cheaper the longer its pieces; drawing planes is spared.
        let is_few =
            self.level.bytes() == 64 && plan.pieces.len() * (self.errors + 1) <= 4 && shortest >= 8;
        let pass = if is_few { 0.05 } else { (2.0 / shortest as f64).clamp(0.06, 0.3) }
            - if plan.planes.is_empty() { 0.03 } else { 0.0 };
        if forced.is_none() && savings < pass {
            plan.pieces.clear();
            otherwise.into_iter().for_each(|(id, alone)| plan.add(id, alone));
        }
        Some(plan)
    }
}
