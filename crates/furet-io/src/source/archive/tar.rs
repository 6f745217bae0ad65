//! tar, in any of its dialects, and several of them end to end.

use std::cell::Cell;
use std::io::{self, Read};

use tar::{Archive, EntryType};

use super::MemberSender;
use crate::source::byte_stream::ByteStream;

/// The `tar` crate holds a member's long name and attributes in memory, whatever size they claim.
const LONGEST_HEADERS: usize = 16 << 20;

/// Refuses to give more bytes than its allowance, if it has one. Reads that are all zeros are the
/// padding between archives, and are free.
struct Rationed<'a> {
    stream: ByteStream,
    allowance: &'a Cell<Option<usize>>,
}

impl Read for Rationed<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(into)?;
        if let Some(left) = self.allowance.get() {
            let is_padding = left == LONGEST_HEADERS && into[..count].iter().all(|&byte| byte == 0);
            let left = left.checked_sub(if is_padding { 0 } else { count });
            let refusal = || io::Error::other("a member's name and attributes pass 16 MiB");
            self.allowance.set(Some(left.ok_or_else(refusal)?));
        }
        Ok(count)
    }
}

pub(super) fn read(stream: ByteStream, outlet: &MemberSender) -> io::Result<()> {
    let allowance = Cell::new(Some(LONGEST_HEADERS));
    let mut archive = Archive::new(Rationed { stream, allowance: &allowance });
    // Reading on past the end also has a compressed archive's checksum verified.
    archive.set_ignore_zeros(true);
    for entry in archive.entries()? {
        let mut entry = entry?;
        allowance.set(None);
        if has_content(entry.header().entry_type()) {
            let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
            if !name.ends_with('/') {
                outlet.send(&name, entry.size(), &mut entry)??;
            }
        }
        io::copy(&mut entry, &mut io::sink())?;
        allowance.set(Some(LONGEST_HEADERS));
    }
    Ok(())
}

/// POSIX takes a member of an unknown type for a regular file. `D` and `V` are GNU's lists of a
/// directory and names of a volume.
fn has_content(kind: EntryType) -> bool {
    use EntryType::*;
    !matches!(kind, Link | Symlink | Char | Block | Directory | Fifo | XGlobalHeader | XHeader)
        && !b"DV".contains(&kind.as_byte())
}
