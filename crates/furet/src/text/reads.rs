//! The vector kernel for FASTQ records of four lines.
//!
//! It takes only what is certainly well formed: a named header, one line of letters, a `+` line and
//! as many qualities, each ended by LF or CRLF. It stops before anything else, and before a record
//! that ends within a vector of the end, so that the caller's general parser has the last word.

use std::ops::Range;

use crate::simd::{Level, Simd, Vector, dispatch};
use crate::text::bulk::{Unwrapped, non_letters};
use crate::text::fold::in_range;

/// Where [`unwrap_reads`] found a record.
#[derive(Clone, Debug)]
pub struct ReadSpan {
    /// Its four lines in the input.
    pub source: Range<usize>,
    /// Its name in the input.
    pub name: Range<usize>,
    /// Where its residues start in the output.
    pub written_at: usize,
}

/// Copies the residues of the records that `from` starts with to `to`, each followed by a newline,
/// and calls `each` for every record. `to` needs [`UNWRAP_SLACK`](super::bulk::UNWRAP_SLACK) bytes
/// more than `from` has.
#[inline]
pub fn unwrap_reads(from: &[u8], to: &mut [u8], mut each: impl FnMut(ReadSpan)) -> Unwrapped {
    dispatch!(Level::detect(), simd => {
        let mut done = Unwrapped::default();
        while let Some((span, length)) = copy_read(simd, from, to, done) {
            done = Unwrapped { read: span.source.end, written: done.written + length + 1 };
            each(span);
        }
        done
    })
}

/// Copies the record that follows `done`, and gives its span and its number of residues.
#[inline(always)]
fn copy_read<S: Simd>(
    simd: S,
    from: &[u8],
    to: &mut [u8],
    done: Unwrapped,
) -> Option<(ReadSpan, usize)> {
    let start = done.read;
    if *from.get(start)? != b'@' {
        return None;
    }
    let name = start + 1..find::<S, true>(simd, from, start)?;
    if name.is_empty() || !matches!(from[name.end], b' ' | b'\t' | b'\n' | b'\r') {
        return None;
    }
    let residues = past_line_end(from, find::<S, false>(simd, from, start)?)?;
    let mut length = 0;
    loop {
        let bytes = simd.load(from.get(residues + length..residues + length + S::BYTES)?);
        bytes.store(&mut to[done.written + length..]);
        let stops = non_letters(simd, bytes);
        if stops != 0 {
            length += stops.trailing_zeros() as usize;
            break;
        }
        length += S::BYTES;
    }
    to[done.written + length] = b'\n';
    let plus = past_line_end(from, residues + length)?;
    let qualities = match *from.get(plus..plus + 2)? {
        [b'+', b'\n'] => plus + 2,
        [b'+', _] => past_line_end(from, find::<S, false>(simd, from, plus)?)?,
        _ => return None,
    };
    if length == 0 || find::<S, true>(simd, from, qualities)? != qualities + length {
        return None;
    }
    let source = start..past_line_end(from, qualities + length)?;
    Some((ReadSpan { source, name, written_at: done.written }, length))
}

/// From `at` on, the first LF or CR; if `BLANK`, the first byte that is not graphic ASCII.
#[inline(always)]
fn find<S: Simd, const BLANK: bool>(simd: S, from: &[u8], mut at: usize) -> Option<usize> {
    loop {
        let bytes = simd.load(from.get(at..at + S::BYTES)?);
        let stops = if BLANK {
            !in_range(simd, bytes, b'!', b'~')
        } else {
            bytes.equal::<8>(simd.splat::<8>(b'\n'.into()))
                | bytes.equal::<8>(simd.splat::<8>(b'\r'.into()))
        };
        match stops.signs::<8>() {
            0 => at += S::BYTES,
            stops => return Some(at + stops.trailing_zeros() as usize),
        }
    }
}

/// The start of the next line, if an LF or a CRLF is at `at`.
#[inline(always)]
fn past_line_end(from: &[u8], at: usize) -> Option<usize> {
    match *from.get(at..at + 2)? {
        [b'\n', _] => Some(at + 1),
        [b'\r', b'\n'] => Some(at + 2),
        _ => None,
    }
}
