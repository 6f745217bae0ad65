//! Rows as TSV, JSON lines or BED.

use std::ops::Range;

use clap::ValueEnum;
use furet::Strand;
use furet_io::{FileMatch, FileSearch};

use crate::escape;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
#[expect(clippy::enum_variant_names, reason = "the variants are the names that users type")]
pub enum Column {
    /// The input
    Path,
    /// A sequence's identifier
    Record,
    /// From 0: bytes of the file after decompression, or residues
    Start,
    /// Just past the occurrence
    End,
    /// From 1
    Line,
    /// From 1, in characters
    Column,
    /// The pattern's index, from 0
    Id,
    /// The pattern's name, or else its text
    Pattern,
    /// 0 when exact
    Cost,
    /// + or -
    Strand,
    /// The text as it stands in the input
    Match,
    /// The alignment in SAM's =XID, the pattern as the read
    Cigar,
}

impl Column {
    fn name(self) -> &'static str {
        static NAMES: [&str; 12] = [
            "path", "record", "start", "end", "line", "column", "id", "pattern", "cost", "strand",
            "match", "cigar",
        ];
        NAMES[self as usize]
    }

    /// Whether matches that start at the same place have the same cell.
    fn depends_only_on_start(self) -> bool {
        matches!(
            self,
            Column::Path | Column::Record | Column::Start | Column::Line | Column::Column
        )
    }

    fn color(self) -> Option<&'static [u8]> {
        match self {
            Column::Path | Column::Record => Some(b"\x1b[35m"),
            Column::Start | Column::End | Column::Line | Column::Column => Some(b"\x1b[32m"),
            Column::Match => Some(b"\x1b[1;31m"),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Style {
    pub json: bool,
    pub terminal: bool,
    pub color: bool,
    pub header: bool,
}

impl Style {
    #[inline(always)]
    pub fn text(self, out: &mut Vec<u8>, name: &str, bytes: &[u8]) {
        if self.json {
            escape::json_member(out, name, bytes)
        } else {
            escape::cell(out, bytes, self.terminal)
        }
    }

    #[inline(always)]
    fn number(self, out: &mut Vec<u8>, name: &str, value: usize) {
        if self.json {
            out.push(b'"');
            out.extend_from_slice(name.as_bytes());
            out.extend_from_slice(b"\":");
        }
        escape::number(out, value);
    }

    #[inline(always)]
    fn begin_row(self, out: &mut Vec<u8>) {
        if self.json {
            out.push(b'{');
        }
    }

    #[inline(always)]
    fn end_cell(self, out: &mut Vec<u8>) {
        out.push(if self.json { b',' } else { b'\t' });
    }

    /// Replaces the end of the last cell.
    #[inline(always)]
    fn end_row(self, out: &mut Vec<u8>) {
        out.pop();
        if self.json {
            out.push(b'}');
        }
        out.push(b'\n');
    }

    /// Writes the names of `columns`.
    pub fn header_row(self, out: &mut Vec<u8>, columns: &[Column]) {
        let names = columns.iter().map(|column| column.name()).collect::<Vec<_>>().join("\t");
        out.extend(
            if self.color { format!("\x1b[1m{names}\x1b[m\n") } else { names + "\n" }.bytes(),
        );
    }

    /// Writes a count, after the cell that says what is counted.
    pub fn count(self, out: &mut Vec<u8>, subject: Option<(&str, &[u8])>, count: usize) {
        self.begin_row(out);
        if let Some((name, bytes)) = subject {
            self.text(out, name, bytes);
            self.end_cell(out);
        }
        self.number(out, "count", count);
        self.end_cell(out);
        self.end_row(out);
    }
}

pub struct Table {
    pub style: Style,
    for_text: Vec<Column>,
    for_sequences: Vec<Column>,
}

impl Table {
    fn with_columns(style: Style, for_text: &[Column], for_sequences: &[Column]) -> Table {
        Table { style, for_text: for_text.to_vec(), for_sequences: for_sequences.to_vec() }
    }

    pub fn new(style: Style, chosen: &[Column], costs_differ: bool) -> Table {
        use self::Column::*;
        let what: &[_] = if costs_differ { &[Pattern, Cost, Match] } else { &[Pattern, Match] };
        let usual = |place: &[_]| [&[Path], place, what].concat();
        match chosen {
            [] => Table::with_columns(
                style,
                &usual(&[Line, Column]),
                &usual(&[Record, Start, End, Strand]),
            ),
            _ => Table::with_columns(style, chosen, chosen),
        }
    }

    pub fn bed(style: Style) -> Table {
        use self::Column::*;
        Table::with_columns(
            style,
            &[Path, Start, End, Pattern, Cost, Strand],
            &[Record, Start, End, Pattern, Cost, Strand],
        )
    }

    /// Spares `search` the work of the columns that are not printed.
    pub fn ask(&self, search: &mut FileSearch) {
        let has = |columns: &[Column], wanted: [Column; 2]| {
            columns.iter().any(|column| wanted.contains(column))
        };
        search.line_numbers(has(&self.for_text, [Column::Line, Column::Column]));
        search.record_numbers(self.for_sequences.contains(&Column::Line));
        search.offsets(has(&self.for_text, [Column::Start, Column::End]));
    }

    pub fn columns(&self, of_sequences: bool) -> &[Column] {
        if of_sequences { &self.for_sequences } else { &self.for_text }
    }

    /// Writes the rows of some matches of one input.
    pub fn write(&self, matches: &[FileMatch], out: &mut Vec<u8>) {
        // Plain TSV gets a copy of the loop in which no cell looks at the style.
        match self.style {
            Style { json: false, terminal: false, color: false, header } => self.write_in(
                Style { json: false, terminal: false, color: false, header },
                matches,
                out,
            ),
            style => self.write_in(style, matches, out),
        }
    }

    #[inline(always)]
    fn write_in(&self, style: Style, matches: &[FileMatch], out: &mut Vec<u8>) {
        let Some(first) = matches.first() else { return };
        let columns = self.columns(first.record().is_some());
        let shared = columns.iter().take_while(|column| column.depends_only_on_start()).count();
        // Where the path's cell is in `out`, and the last row's start with its first cells.
        let (mut path, mut last_start, mut last_cells) = (None, None, 0..0);
        for found in matches {
            let (row, start) = (out.len(), Some(found.as_match().start()));
            let copied =
                if std::mem::replace(&mut last_start, start) == start { shared } else { 0 };
            match copied {
                0 => style.begin_row(out),
                _ => {
                    // The end of the last of those cells may have become that of its row.
                    out.extend_from_within(last_cells.clone());
                    style.end_cell(out);
                }
            }
            for (index, &column) in columns.iter().enumerate().skip(copied) {
                write_cell(style, column, found, &mut path, out);
                if index + 1 == shared {
                    last_cells = row..out.len() - 1;
                }
            }
            style.end_row(out);
        }
    }
}

#[inline(always)]
fn write_cell(
    style: Style,
    column: Column,
    found: &FileMatch,
    path: &mut Option<Range<usize>>,
    out: &mut Vec<u8>,
) {
    let (name, color) = (column.name(), if style.color { column.color() } else { None });
    if let Some(color) = color {
        out.extend_from_slice(color);
    }
    match column {
        Column::Path => match path.clone() {
            Some(cell) => out.extend_from_within(cell),
            None => {
                let start = out.len();
                style.text(out, name, found.input().path().as_os_str().as_encoded_bytes());
                *path = Some(start..out.len());
            }
        },
        Column::Record => style.text(out, name, found.record().unwrap_or_default()),
        Column::Start => style.number(out, name, found.range().start),
        Column::End => style.number(out, name, found.range().end),
        Column::Line => style.number(out, name, found.line().unwrap_or(0)),
        Column::Column => style.number(out, name, found.column().unwrap_or(0)),
        Column::Id => style.number(out, name, found.id()),
        Column::Pattern => style.text(out, name, &found.pattern()),
        Column::Cigar => style.text(out, name, found.cigar().as_bytes()),
        Column::Cost => style.number(out, name, found.cost() as usize),
        Column::Strand if found.strand() == Strand::Plus => style.text(out, name, b"+"),
        Column::Strand => style.text(out, name, b"-"),
        Column::Match => style.text(out, name, found.text()),
    }
    if color.is_some() {
        out.extend_from_slice(b"\x1b[m");
    }
    style.end_cell(out);
}
