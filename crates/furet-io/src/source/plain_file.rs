//! Regular files, of which any thread may read any range.
//!
//! They are not mapped into memory, so that a file that shrinks gives an error and not a signal.

use std::fs::File;
use std::io;
use std::ops::Range;

use super::buffer::Buffer;
use crate::error::ErrorKind;

/// Appends `range` of `file` to `buffer`.
pub(crate) fn read_range(
    file: &File,
    range: Range<usize>,
    buffer: &mut Buffer,
) -> Result<(), ErrorKind> {
    let room = buffer.room_to_read(range.len(), range.start);
    read_exact_at(file, room, range.start as u64).map_err(|error| match error.kind() {
        io::ErrorKind::UnexpectedEof => ErrorKind::Truncated,
        _ => ErrorKind::Io(error),
    })?;
    buffer.advance(range.len());
    Ok(())
}

#[cfg(unix)]
fn read_exact_at(file: &File, into: &mut [u8], offset: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, into, offset)
}

#[cfg(windows)]
fn read_exact_at(file: &File, mut into: &mut [u8], mut offset: u64) -> io::Result<()> {
    while !into.is_empty() {
        match std::os::windows::fs::FileExt::seek_read(file, into, offset)? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            count => (into, offset) = (&mut into[count..], offset + count as u64),
        }
    }
    Ok(())
}
