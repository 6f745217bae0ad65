//! zip, whose table of contents comes last.
//!
//! A plain file is read through that table. So is any other zip that is small enough to hold. A
//! larger one is read from the start, which works unless its writer put each size after the data.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::sync::Arc;

use zip::ZipArchive;
use zip::read::{ZipFile, read_zipfile_from_stream};
use zip::result::ZipError;

use super::MemberSender;
use crate::source::byte_stream::ByteStream;

const MOST_HELD: u64 = 32 << 20;

pub(super) fn read(
    mut stream: ByteStream,
    file: Option<Arc<File>>,
    outlet: &MemberSender,
) -> io::Result<()> {
    if let Some(file) = file {
        return by_table(BufReader::new(file), outlet);
    }
    let mut held = Vec::new();
    if stream.by_ref().take(MOST_HELD).read_to_end(&mut held)? < MOST_HELD as usize {
        return by_table(Cursor::new(held), outlet);
    }
    let mut whole = Cursor::new(held).chain(stream);
    let advise = |error| match error {
        ZipError::UnsupportedArchive(reason) => io::Error::other(format!(
            "{reason}; a zip over 32 MiB may be readable only as a file of its own"
        )),
        other => plain(other),
    };
    while let Some(member) = read_zipfile_from_stream(&mut whole).map_err(advise)? {
        send(member, outlet)??;
    }
    io::copy(&mut whole, &mut io::sink()).map(drop)
}

fn by_table(reader: impl Read + Seek, outlet: &MemberSender) -> io::Result<()> {
    let mut archive = ZipArchive::new(reader).map_err(plain)?;
    // Such an archive unpacks the same bytes over and over. Other damage shows member by member.
    if archive.has_overlapping_entries().unwrap_or(false) {
        return Err(io::Error::other("its members overlap"));
    }
    for index in 0..archive.len() {
        let name = archive.name_for_index(index).and_then(Result::ok).unwrap_or_default();
        let label = outlet.label(&name);
        match archive.by_index(index) {
            Ok(member) => drop(send(member, outlet)?),
            Err(error) => outlet.fail(label, plain(error))?,
        }
    }
    if archive.has_duplicate_names() {
        return Err(io::Error::other(
            "some members share a name, and only one of each was searched",
        ));
    }
    Ok(())
}

fn send(mut member: ZipFile<'_, impl Read>, outlet: &MemberSender) -> io::Result<io::Result<()>> {
    if !member.is_file() {
        return Ok(Ok(()));
    }
    let lossy = || String::from_utf8_lossy(member.name_raw());
    let name = member.name().unwrap_or_else(|_| lossy()).into_owned();
    outlet.send(&name, member.size(), &mut member)
}

fn plain(error: ZipError) -> io::Error {
    match error {
        ZipError::Io(error) => error,
        other => io::Error::other(other.to_string()),
    }
}
