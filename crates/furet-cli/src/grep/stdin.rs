//! Standard input, which other programs may share.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::path::Path;

use furet_io::Lines;

#[cfg(unix)]
fn standard_input() -> io::Result<File> {
    Ok(std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned()?.into())
}

#[cfg(not(unix))]
fn standard_input() -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Whether it is a file, a pipe or a socket, rather than a terminal or `/dev/null`.
#[cfg(unix)]
pub fn is_redirected() -> bool {
    use std::os::unix::fs::FileTypeExt;
    let found = standard_input().and_then(|file| file.metadata());
    found.is_ok_and(|found| !found.file_type().is_char_device())
}

#[cfg(not(unix))]
pub fn is_redirected() -> bool {
    !io::IsTerminal::is_terminal(&io::stdin())
}

/// Where a file on standard input is left: just after the line that meets the limit of `-m`, or else
/// at its end. The search itself reads ahead, or by offset, and would leave it anywhere.
pub struct Bookmark<'a> {
    file: File,
    label: &'a Path,
    start: u64,
    end: SeekFrom,
}

impl<'a> Bookmark<'a> {
    /// `None` unless standard input, which goes by this `label`, is a regular file.
    pub fn new(label: &'a Path) -> Option<Bookmark<'a>> {
        let mut file = standard_input().ok()?;
        file.metadata().ok().filter(|found| found.is_file())?;
        Some(Bookmark { start: file.stream_position().ok()?, file, label, end: SeekFrom::End(0) })
    }

    /// Takes note of a block, of whose input `wanted` more lines are to be selected.
    pub fn note(&mut self, lines: &Lines, wanted: usize) {
        let input = lines.input();
        if input.path() == self.label
            && input.compression().is_none()
            && let Some(last) = wanted.checked_sub(1).and_then(|index| lines.selected().nth(index))
        {
            self.end = SeekFrom::Start(self.start + lines.offset_at(last.end) as u64);
        }
    }

    /// To be called once nothing reads standard input any more.
    pub fn place(mut self) -> io::Result<()> {
        self.file.seek(self.end).map(drop)
    }
}
