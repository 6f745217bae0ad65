//! A over B, for people: only the stretches that hold an edit, each with its positions.

use std::io::Write;

use furet::compare::{Edit, Op};
use unicode_width::UnicodeWidthStr;

use super::symbols::{By, Symbol};
use crate::console::Console;
use crate::escape;

/// A stretch ends once it is this wide, which leaves room for a last word in 80 columns.
const WIDTH: usize = 60;
const NAMES: [&str; 2] = ["A", "B"];
const COLORS: [&str; 2] = ["\x1b[1;31m", "\x1b[1;32m"];

/// An edit, or a symbol that is kept.
#[derive(Clone, Copy)]
pub struct Column {
    pub op: Option<Op>,
    /// In A and in B.
    pub positions: [usize; 2],
}

impl From<&Edit> for Column {
    fn from(edit: &Edit) -> Column {
        Column { op: Some(edit.op), positions: [edit.a, edit.b] }
    }
}

impl Column {
    fn sides(self) -> [bool; 2] {
        [self.op != Some(Op::Insert), self.op != Some(Op::Delete)]
    }

    /// Its symbols of A and of B; `None` is a gap.
    pub fn symbols<T: Copy>(self, a: &[T], b: &[T]) -> [Option<T>; 2] {
        [0, 1].map(|side| self.sides()[side].then(|| [a, b][side][self.positions[side]]))
    }
}

pub fn columns(a_len: usize, edits: &[Edit]) -> impl Iterator<Item = Column> {
    let (mut edits, mut positions) = (edits.iter().peekable(), [0, 0]);
    std::iter::from_fn(move || {
        let edit = edits.next_if(|edit| edit.a == positions[0]).map(Column::from);
        let column = edit.or((positions[0] < a_len).then_some(Column { op: None, positions }))?;
        positions = [0, 1].map(|side| positions[side] + usize::from(column.sides()[side]));
        Some(column)
    })
}

pub fn print<T: Symbol>(
    console: &mut Console,
    a: &[T],
    b: &[T],
    edits: &[Edit],
    by: By,
    color: bool,
) {
    let digits = a.len().max(b.len()).to_string().len();
    let mut stretch = Stretch::default();
    for column in columns(a.len(), edits) {
        let cells = column.symbols(a, b).map(|symbol| symbol.map(|symbol| visible(&symbol)));
        if by == By::Line {
            changed_lines(&mut console.buffer, column, cells, digits, color);
        } else {
            stretch.push(column, cells, by.separator().len(), color);
            if stretch.marks.len() >= WIDTH {
                std::mem::take(&mut stretch).write(&mut console.buffer, digits);
            }
        }
        console.flush_if_full();
    }
    stretch.write(&mut console.buffer, digits);
}

/// The symbol, escaped, and on a dotted circle if it takes no room of its own.
fn visible(symbol: &impl Symbol) -> String {
    let mut escaped = Vec::new();
    escape::cell(&mut escaped, symbol.bytes(&mut [0; 4]), true);
    let text = String::from_utf8_lossy(&escaped);
    if !text.is_empty() && text.width() == 0 { format!("◌{text}") } else { text.into_owned() }
}

fn paint(text: String, side: usize, color: bool) -> String {
    if color { format!("{}{text}\x1b[m", COLORS[side]) } else { text }
}

fn write_row(out: &mut Vec<u8>, side: usize, position: usize, digits: usize, text: &str) {
    let _ = writeln!(out, "{} {position:>digits$}  {text}", NAMES[side]);
}

fn changed_lines(
    out: &mut Vec<u8>,
    column: Column,
    cells: [Option<String>; 2],
    digits: usize,
    color: bool,
) {
    for (side, cell) in cells.into_iter().enumerate() {
        if let Some(line) = cell.filter(|_| column.op.is_some()) {
            write_row(out, side, column.positions[side], digits, &paint(line, side, color));
        }
    }
}

/// The columns that share a line of the screen.
#[derive(Default)]
struct Stretch {
    starts: Option<[usize; 2]>,
    rows: [String; 2],
    /// A bar under each symbol that is kept.
    marks: String,
    has_edit: bool,
}

impl Stretch {
    fn push(&mut self, column: Column, cells: [Option<String>; 2], spacing: usize, color: bool) {
        let is_edit = column.op.is_some();
        let spacing = " ".repeat(if self.starts.is_some() { spacing } else { 0 });
        let width = cells.iter().flatten().map(|cell| cell.width()).max().unwrap_or(0);
        for (side, cell) in cells.into_iter().enumerate() {
            let cell = cell.unwrap_or_else(|| "-".repeat(width));
            let padding = " ".repeat(width - cell.width());
            self.rows[side].extend([&*spacing, &paint(cell, side, color && is_edit), &padding]);
        }
        self.marks.extend([&*spacing, &if is_edit { " " } else { "|" }.repeat(width)]);
        self.starts.get_or_insert(column.positions);
        self.has_edit |= is_edit;
    }

    fn write(self, out: &mut Vec<u8>, digits: usize) {
        let Some([a_start, b_start]) = self.starts.filter(|_| self.has_edit) else { return };
        out.push(b'\n');
        write_row(out, 0, a_start, digits, &self.rows[0]);
        let _ = writeln!(out, "  {:digits$}  {}", "", self.marks);
        write_row(out, 1, b_start, digits, &self.rows[1]);
    }
}
