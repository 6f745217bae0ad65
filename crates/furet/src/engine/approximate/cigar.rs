//! The edits of one occurrence, traced back through a band of the table. Only every so many rows
//! are kept and those between are computed again, so that memory grows as the root of the length.

use super::Approximate;
use super::symbols::Buffers;

const UNREACHED: u64 = 1 << 60;

impl Approximate {
    /// See [`Engine::align`](crate::engine::Engine::align).
    pub(super) fn trace_back(&self, id: usize, fragment: &[u8], cost: usize) -> Vec<u8> {
        let mut buffers = Buffers::default();
        let (pattern, text) =
            (self.symbols.pattern(id), self.symbols.encode(fragment, &mut buffers));
        let (rows, columns) = (pattern.codes.len(), text.codes.len());
        let paired = |row: usize, column: usize| {
            if self.symbols.matches(pattern, row, &text, column) { b'=' } else { b'X' }
        };
        if !self.has_indels && rows == columns {
            return (0..rows).map(|row| paired(row, row)).collect();
        }
        let [insert, delete, substitute] =
            [self.costs.insert(), self.costs.delete(), self.costs.substitute()].map(u64::from);
        let change =
            |row: usize, column: usize| if paired(row, column) == b'=' { 0 } else { substitute };
        // Cell `slot` of a row is at column `row + slot - behind`.
        let behind = (cost / delete as usize).max(rows.saturating_sub(columns)).min(rows);
        let width =
            behind + (cost / insert as usize).max(columns.saturating_sub(rows)).min(columns) + 1;
        let next_row = |above: &[u64], row: usize| -> Vec<u64> {
            let mut left = UNREACHED;
            let cell = |slot: usize| {
                let Some(column) =
                    (row + slot).checked_sub(behind).filter(|&column| column <= columns)
                else {
                    return UNREACHED;
                };
                let diagonal =
                    if column > 0 { above[slot] + change(row - 1, column - 1) } else { UNREACHED };
                left = diagonal
                    .min(above.get(slot + 1).unwrap_or(&UNREACHED) + delete)
                    .min(left + insert);
                left
            };
            (0..width).map(cell).collect()
        };
        let spacing = rows.isqrt().max((1 << 16) / width).max(1);
        let mut row: Vec<u64> = (0..width)
            .map(|slot| slot.checked_sub(behind).map_or(UNREACHED, |column| column as u64 * insert))
            .collect();
        let mut kept = Vec::new();
        for first in (0..rows).step_by(spacing) {
            kept.push(row.clone());
            if first + spacing < rows {
                row = (first + 1..=first + spacing).fold(row, |above, row| next_row(&above, row));
            }
        }

        let (mut row, mut column, mut operations) = (rows, columns, Vec::new());
        while let Some(top) = kept.pop() {
            let (first, mut table) = (kept.len() * spacing, vec![top]);
            for next in first + 1..=row {
                table.push(next_row(&table[table.len() - 1], next));
            }
            while row > first {
                let (slot, here, above) =
                    (column + behind - row, &table[row - first], &table[row - first - 1]);
                if column > 0 && here[slot] == above[slot] + change(row - 1, column - 1) {
                    (row, column) = (row - 1, column - 1);
                    operations.push(paired(row, column));
                } else if above.get(slot + 1).is_some_and(|&cell| here[slot] == cell + delete) {
                    row -= 1;
                    operations.push(b'I');
                } else {
                    column -= 1;
                    operations.push(b'D');
                }
            }
        }
        operations.extend(std::iter::repeat_n(b'D', column));
        operations.reverse();
        operations
    }
}
