//! Gives each pattern the filter of least estimated cost, in nanoseconds per symbol of the text.

use std::ops::Range;

use super::pieces::{self, Piece};
use super::planes::{Planes, Stretch};
use super::slices::{MOST_MISMATCHES, MOST_ROWS, PLANES_AT_ONCE, ROWS_AT_ONCE, SLICED_WINDOW};
use super::symbols::{Code, Symbols, WILD};
use crate::simd::Level;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Filter {
    Pieces,
    Planes,
    Slices,
    Stripes,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    Any,
    NoSlices,
    Only(Filter),
}

/// The patterns of each filter.
#[derive(Default)]
pub(super) struct Plan {
    pub pieces: Vec<u32>,
    pub planes: Vec<Stretch>,
    /// Each with the rows that are read.
    pub slices: Vec<(u32, Range<usize>)>,
    /// Each with the number of its rows that stripes read.
    pub prefixes: Vec<(u32, usize)>,
    pub unfiltered: Vec<u32>,
}

/// How a pattern is filtered by itself.
enum Alone {
    Planes(Stretch),
    Slices(Range<usize>),
    Stripes(usize),
    Unfiltered,
}

impl Plan {
    fn add(&mut self, id: u32, alone: Alone) {
        match alone {
            Alone::Planes(stretch) => self.planes.push(stretch),
            Alone::Slices(rows) => self.slices.push((id, rows)),
            Alone::Stripes(rows) => self.prefixes.push((id, rows)),
            Alone::Unfiltered => self.unfiltered.push(id),
        }
    }
}

pub(super) struct Planner<'a> {
    pub symbols: &'a Symbols,
    pub errors: usize,
    pub has_indels: bool,
    pub level: Level,
    /// By code, the chance of a match.
    chances: Vec<f64>,
    distinct_codes: usize,
}

impl<'a> Planner<'a> {
    pub(super) fn new(
        symbols: &'a Symbols,
        used_codes: &[Code],
        errors: usize,
        has_indels: bool,
        level: Level,
    ) -> Self {
        // Patterns that keep to a few symbols suggest a text that does, whatever it is called.
        let distinct_codes = used_codes.len();
        let is_repetitive = symbols.total_length() >= 3 * distinct_codes;
        let least = if is_repetitive { 1.0 / distinct_codes.max(2) as f64 } else { 0.0 };
        let mut chances = vec![0.0; usize::from(WILD) + 1];
        for &code in used_codes {
            chances[usize::from(code)] = symbols.chance(code).max(least);
        }
        Planner { symbols, errors, has_indels, level, chances, distinct_codes }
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

    /// Where the rarest few symbols of `pattern` end, if not far from its own end. Filters that
    /// read a part of it take what comes before.
    fn telling_end(&self, pattern: &[Code], most_rows: usize) -> usize {
        let telling = pattern.len().min(most_rows).min(12 + 2 * self.errors);
        let is_even = pattern.iter().all(|&code| self.symbols.is_solid(code));
        let ends = (telling..=pattern.len()).rev().take(if is_even { 1 } else { 4096 });
        let chances = ends.map(|end| (end, self.chance(&pattern[end - telling..end])));
        chances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(pattern.len(), |(end, _)| end)
    }

    /// For each number of the last `rows`, from 1, about how many positions of a text match them.
    fn passing(&self, rows: &[Code]) -> impl Iterator<Item = f64> {
        // By number of errors, about how many alignments of the rows so far a position has.
        let mut ways = vec![0.0; self.errors + 1];
        ways[0] = 1.0;
        let edits = if self.has_indels { 1.6 } else { 1.0 };
        rows.iter().rev().map(move |&code| {
            let chance = self.chances[usize::from(code)];
            for errors in (0..=self.errors).rev() {
                ways[errors] = ways[errors] * chance
                    + if errors > 0 { ways[errors - 1] * (1.0 - chance) * edits } else { 0.0 };
            }
            ways.iter().sum::<f64>().min(1.0)
        })
    }

    /// The best rows for the slices, and their cost.
    fn slice(&self, pattern: &[Code]) -> Option<(Range<usize>, f64)> {
        let most_errors = if self.has_indels { MOST_ROWS - 1 } else { MOST_MISMATCHES };
        if self.errors > most_errors || pattern.len() <= self.errors {
            return None;
        }
        let end = self.telling_end(pattern, MOST_ROWS).max(self.errors + 1);
        let (per_row, per_plane) = match (self.level.bytes(), self.has_indels) {
            (64, true) => (0.0012, 0.006),
            (64, false) => (0.0005, 0.006),
            (32, true) => (0.0026, 0.01),
            (32, false) => (0.0015, 0.01),
            (_, true) => (0.006, 0.2),
            (_, false) => (0.004, 0.2),
        };
        let share = (SLICED_WINDOW / (8 * self.level.bytes())) as f64;
        let mut best = (0, f64::INFINITY);
        for (rows, passing) in (1..).zip(self.passing(&pattern[end.saturating_sub(MOST_ROWS)..end]))
        {
            let padded = usize::next_multiple_of(rows, ROWS_AT_ONCE);
            let planes = self.distinct_codes.min(rows * self.symbols.count());
            let drawing = per_plane * planes.next_multiple_of(PLANES_AT_ONCE) as f64
                / self.symbols.count() as f64;
            let overlap = 1.0 + (padded + self.errors) as f64 / share;
            let reading = (per_row * (padded + 3) as f64 + drawing) * overlap;
            // Real texts are more alike than random ones.
            let cost = reading + 2.0 * passing * self.verification(pattern).1;
            if rows > self.errors && cost < best.1 {
                best = (rows, cost);
            } else if reading > best.1 {
                break;
            }
        }
        Some((end - best.0..end, best.1))
    }

    /// The best stretch for the planes, and its cost.
    fn stretch(&self, id: u32, pattern: &[Code]) -> Option<(Stretch, f64)> {
        if self.errors > Planes::most_errors(self.has_indels) || pattern.len() <= self.errors {
            return None;
        }
        let length = Planes::most_rows(self.level) - self.errors;
        // The automaton reads backwards, so the stretch should end with its rarest symbols.
        let (end, bits) = (self.telling_end(pattern, length), 8.0 * self.level.bytes() as f64);
        let (mut rows, mut first_check, mut passing) = (0, None, 1.0);
        for left in self.passing(&pattern[..end]).take(length) {
            (rows, passing) = (rows + 1, left);
            if passing * bits < 0.3 && rows >= *first_check.get_or_insert(rows) + 8 {
                break;
            }
        }
        let first_check = first_check.unwrap_or(rows);
        let operations = if self.has_indels { 0.8 } else { 0.5 }
            * if self.level.bytes() == 64 { 1.0 } else { 1.4 };
        let cost = operations * (first_check * (self.errors + 2)) as f64
            / (bits - (rows + self.errors) as f64);
        let planes = self.distinct_codes.min(rows * self.symbols.count()) as f64;
        let drawing = 0.25 / self.level.bytes() as f64 * planes / self.symbols.count() as f64;
        let stretch = Stretch { id, rows: end - rows..end, first_check: first_check - 1 };
        Some((stretch, cost + drawing + passing * self.verification(pattern).1))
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
    fn alone(&self, id: u32, pattern: &[Code], choice: Choice) -> Option<(Alone, f64)> {
        let planes =
            || self.stretch(id, pattern).map(|(stretch, cost)| (Alone::Planes(stretch), cost));
        let slices = || self.slice(pattern).map(|(rows, cost)| (Alone::Slices(rows), cost));
        let stripes = self.prefix(pattern).map(|(rows, cost)| (Alone::Stripes(rows), cost));
        let unfiltered = Some((Alone::Unfiltered, self.verification(pattern).0));
        match choice {
            Choice::Only(Filter::Planes) => planes(),
            Choice::Only(Filter::Slices) => slices(),
            Choice::Only(Filter::Stripes) => stripes.or(unfiltered),
            Choice::Only(Filter::None | Filter::Pieces) => unfiltered,
            Choice::Any | Choice::NoSlices => {
                let slices = (choice == Choice::Any).then(slices).flatten();
                let filters = [planes(), slices, stripes, unfiltered];
                filters.into_iter().flatten().min_by(|a, b| a.1.total_cmp(&b.1))
            }
        }
    }

    /// `None` if a pattern cannot take the only filter allowed.
    pub(super) fn plan(&self, choice: Choice) -> Option<Plan> {
        let forced = if let Choice::Only(filter) = choice { Some(filter) } else { None };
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
            let (alone, without) = self.alone(id, pattern, choice)?;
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
        // The dictionary's own pass is the cheaper the longer its pieces.
        let count = plan.pieces.len() * (self.errors + 1);
        // Shuffles tell a few pieces by their first symbols, if the alphabet makes those rare.
        let is_few = match self.chances.iter().all(|&chance| !(0.2..1.0).contains(&chance)) {
            true => self.level.bytes() >= 32 && count <= 8 && shortest >= 6,
            false => self.level.bytes() == 64 && count <= 4 && shortest >= 8,
        };
        let pass = if is_few { 0.05 } else { (2.0 / shortest as f64).clamp(0.06, 0.3) };
        if forced.is_none() && savings < pass {
            plan.pieces.clear();
            otherwise.into_iter().for_each(|(id, alone)| plan.add(id, alone));
        }
        Some(plan)
    }
}
