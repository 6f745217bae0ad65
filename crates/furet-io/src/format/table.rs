//! Lists that are tables: cells separated by tabs, commas or semicolons, and perhaps quoted.

use std::fmt;
use std::str::FromStr;

use csv::{ByteRecord, ReaderBuilder};

use crate::error::ErrorKind;

const SEPARATORS: [u8; 3] = [b'\t', b';', b','];
/// So many rows tell what a table is.
const SAMPLE_ROWS: usize = 200;

/// A column of a table. Parsed from a string, a number is one and anything else a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// Its place, from 1.
    Number(usize),
    /// Its cell in the header, in any case. The rows down to the header are skipped.
    Name(String),
}

impl FromStr for Column {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<Column, Self::Err> {
        Ok(text.parse().map_or_else(|_| Column::Name(text.to_owned()), Column::Number))
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Column::Number(number) => write!(f, "{number}"),
            Column::Name(name) => write!(f, "{name:?}"),
        }
    }
}

impl Column {
    /// Its index, if `row` can be the header.
    fn index_in(&self, row: &ByteRecord) -> Option<usize> {
        let fold = |cell: &[u8]| String::from_utf8_lossy(trim(cell)).to_lowercase();
        match self {
            Column::Number(number) => number.checked_sub(1).filter(|&index| index < row.len()),
            Column::Name(name) => row.iter().position(|cell| fold(cell) == fold(name.as_bytes())),
        }
    }
}

fn trim(cell: &[u8]) -> &[u8] {
    str::from_utf8(cell).map_or_else(|_| cell.trim_ascii(), |cell| cell.trim().as_bytes())
}

fn rows(text: &[u8], separator: u8) -> impl Iterator<Item = ByteRecord> {
    let mut builder = ReaderBuilder::new();
    // Flexible rows of bytes in memory cannot fail to be read.
    builder.delimiter(separator).has_headers(false).flexible(true);
    builder.from_reader(text).into_byte_records().map_while(Result::ok)
}

/// How many of the first rows have the commonest number of cells, above one; and how many there are.
fn regular_rows(text: &[u8], separator: u8) -> (usize, usize) {
    let mut widths: Vec<usize> =
        rows(text, separator).take(SAMPLE_ROWS).map(|row| row.len()).collect();
    widths.sort_unstable();
    let alike = widths.chunk_by(|a, b| a == b).filter(|alike| alike[0] > 1);
    (alike.map(<[usize]>::len).max().unwrap_or(0), widths.len())
}

/// Whether a list of lines is more likely a table. Prose has a space after its commas, a line of code
/// has its tab or its semicolon at an end, and a number or a repeat has digits around its comma.
pub(super) fn looks_like_table(text: &[u8]) -> bool {
    let sample = &text[..text.len().min(16 << 10)];
    SEPARATORS.into_iter().any(|separator| {
        let is_within = |three: &[u8]| match *three {
            [before, _, after] if b"\n\r ".contains(&after) || b"\n\r\t".contains(&before) => false,
            [before, b',', after] => !(before.is_ascii_digit() && b"0123456789}".contains(&after)),
            _ => true,
        };
        let within = sample.windows(3).filter(|three| three[1] == separator && is_within(three));
        let within = within.count();
        let (regular, all) = if within < 2 { (0, 0) } else { regular_rows(sample, separator) };
        regular >= 2 && 3 * regular >= 2 * all && 2 * within >= regular
    })
}

/// Calls `push` with the name and the pattern of each row.
pub(super) fn read(
    text: &[u8],
    patterns: &Column,
    names: Option<&Column>,
    mut push: impl FnMut(&[u8], &[u8]) -> Result<(), ErrorKind>,
) -> Result<(), ErrorKind> {
    // Among equals the earliest wins, since a comma is the likeliest to be part of a cell.
    let separator = SEPARATORS.into_iter().rev().max_by_key(|&each| regular_rows(text, each).0);
    let separator = separator.expect("there are three");
    let columns = || [patterns].into_iter().chain(names);
    let indexes = |row: &ByteRecord| columns().map(|column| column.index_in(row)).collect();
    let header: Option<(usize, Vec<usize>)> =
        (1..).zip(rows(text, separator)).find_map(|(count, row)| Some(count).zip(indexes(&row)));
    let Some((header_rows, indexes)) = header else {
        let is_missing =
            |column: &&Column| rows(text, separator).all(|row| column.index_in(&row).is_none());
        let missing = columns().find(is_missing).unwrap_or(patterns);
        return if text.trim_ascii().is_empty() {
            Ok(())
        } else {
            Err(ErrorKind::NoSuchColumn(missing.clone()))
        };
    };
    let has_header = columns().any(|column| matches!(column, Column::Name(_)));
    rows(text, separator).skip(if has_header { header_rows } else { 0 }).try_for_each(|row| {
        let cell = |which: usize| {
            indexes.get(which).and_then(|&index| row.get(index)).map_or(&[][..], trim)
        };
        push(cell(1), cell(0))
    })
}
