//! Sellers' table, in a band of diagonals, with the start of its fragment in each cell. It is what
//! knows weighted costs, word boundaries and the leftmost start.

use std::ops::Range;

use super::window::Window;
use crate::engine::places::End;
use crate::pages::at_least;

/// A cell holds a cost above a start, so that the least is the cheapest and then the leftmost.
type Cell = u64;
const UNREACHED: Cell = 1 << 62;

#[derive(Default)]
pub(super) struct Table {
    /// One row, of fragments that are not empty.
    cells: Vec<Cell>,
    /// For each column, the empty fragment there if one may start.
    origins: Vec<Cell>,
}

impl Table {
    /// Calls `found` for each of `ends` that has a fragment starting from `floor` on that costs at
    /// most `limit`.
    pub(super) fn fill(
        &mut self,
        window: &Window,
        id: usize,
        floor: usize,
        ends: Range<usize>,
        limit: usize,
        mut found: impl FnMut(End),
    ) {
        let (symbols, costs) = (&window.engine.symbols, window.engine.costs);
        let pattern = symbols.pattern(id);
        let rows = pattern.codes.len();
        let (most_extra, most_missing) =
            (limit / costs.insert() as usize, limit / costs.delete() as usize);
        let step = |cost: u32| (cost as usize).min(limit + 1) as Cell * (1 << 32);
        let (insert, delete, substitute) =
            (step(costs.insert()), step(costs.delete()), step(costs.substitute()));
        // Columns count from `base`, one before the first start.
        let base = ends.start.saturating_sub(rows + most_extra).max(floor);
        let width = ends.end - base;
        let band = |row: usize| {
            let first = (ends.start + row).saturating_sub(rows + most_extra).max(base + 1);
            first - base..(ends.end + row + most_missing).saturating_sub(rows + base).min(width)
        };
        let (cells, origins) =
            (at_least(&mut self.cells, width), at_least(&mut self.origins, width));
        cells.fill(UNREACHED);
        origins.fill(UNREACHED);
        for column in 0..band(0).end {
            if window.allows_start(base + column) {
                origins[column] = column as Cell;
            }
            if column > 0 {
                cells[column] =
                    (cells[column - 1].min(origins[column - 1]) + insert).min(UNREACHED);
            }
        }
        // The cost of leaving out all the rows so far, and the cells of the last row within the limit.
        let (mut skipped, mut live) = (0, 0..width);
        let too_dear = (limit as Cell + 1) << 32;
        for row in 0..rows {
            let (band, skipped_above) = (band(row + 1), skipped);
            skipped = (skipped + delete).min(UNREACHED);
            let has_origins = skipped_above < too_dear;
            let columns = if has_origins {
                band.clone()
            } else {
                band.start.max(live.start)..band.end.min(live.end + 1)
            };
            if columns.is_empty() {
                if has_origins { continue } else { return }
            }
            let (mut diagonal, mut left) = (cells[columns.start - 1], UNREACHED);
            let (first, accepts) = (base + columns.start - 1, symbols.accepts(pattern.codes[row]));
            if has_origins || symbols.collide() {
                let pairs = cells[columns.clone()].iter_mut().zip(&origins[columns.start - 1..]);
                for (at, (cell, &origin)) in (first..).zip(pairs) {
                    let change =
                        u64::from(!symbols.matches(pattern, row, &window.text, at)) * substitute;
                    let direct = (diagonal.min(origin + skipped_above) + change)
                        .min(*cell + delete)
                        .min(origin + skipped + insert);
                    left = direct.min(UNREACHED).min(left + insert);
                    diagonal = std::mem::replace(cell, left);
                }
            } else {
                for (cell, &code) in
                    cells[columns.clone()].iter_mut().zip(&window.text.codes[first..])
                {
                    let change = u64::from(!accepts.contains(code)) * substitute;
                    left = (diagonal + change).min(*cell + delete).min(left + insert);
                    diagonal = std::mem::replace(cell, left);
                }
            }
            live = columns;
            while live.end < band.end && left + insert < too_dear {
                left += insert;
                (cells[live.end], live.end) = (left, live.end + 1);
            }
            live.end -=
                cells[live.clone()].iter().rev().take_while(|&&cell| cell >= too_dear).count();
            live.start += cells[live.clone()].iter().take_while(|&&cell| cell >= too_dear).count();
        }
        for end in ends.filter(|&end| live.contains(&(end - base))) {
            let (cost, start) =
                ((cells[end - base] >> 32) as usize, cells[end - base] as u32 as usize);
            if cost <= limit {
                found(End { end, cost, start: Some(base + start) });
            }
        }
    }
}
