//! Lays out the sections of a saved file.

use std::borrow::Cow;
use std::io::{self, Write};

use bytemuck::Pod;

use super::{ALIGNMENT, Header, Kind, MAGIC, MOST_SECTIONS, Section, checksum, padded};

/// The sections of a file, in order. Names have up to 16 bytes, and may repeat.
pub(crate) struct Writer<'a> {
    kind: Kind,
    sections: Vec<([u8; 16], Cow<'a, [u8]>)>,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(kind: Kind) -> Writer<'a> {
        Writer { kind, sections: Vec::new() }
    }

    pub(crate) fn table<T: Pod>(&mut self, name: &str, items: &'a [T]) {
        self.sections.push((padded(name), Cow::Borrowed(bytemuck::cast_slice(items))));
    }

    /// Like [`Writer::table`], for a few items that do not live long enough.
    pub(crate) fn copy<T: Pod>(&mut self, name: &str, items: &[T]) {
        self.sections.push((padded(name), Cow::Owned(bytemuck::cast_slice(items).to_vec())));
    }

    pub(crate) fn numbers<const N: usize>(&mut self, name: &str, numbers: [usize; N]) {
        self.copy(name, &numbers);
    }

    /// The size of the file.
    pub(crate) fn length(&self) -> usize {
        let start = Header::directory_end(self.sections.len());
        (self.sections.iter())
            .fold(start, |end, (_, bytes)| end.next_multiple_of(ALIGNMENT) + bytes.len())
    }

    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        assert!(self.sections.len() <= MOST_SECTIONS);
        let start = Header::directory_end(self.sections.len());
        let mut end = start;
        let directory = self.sections.iter().map(|(name, bytes)| {
            let offset = end.next_multiple_of(ALIGNMENT);
            end = offset + bytes.len();
            let (offset, length) = (offset as u64, bytes.len() as u64);
            Section { name: *name, offset, length, checksum: checksum(bytes) }
        });
        let directory: Vec<Section> = directory.collect();
        let mut header = Header {
            magic: MAGIC,
            kind: self.kind.tag(),
            version: self.kind.version(),
            file_length: end as u64,
            section_count: directory.len() as u64,
            checksum: 0,
        };
        header.checksum = header.checksum_with(&directory);
        out.write_all(bytemuck::bytes_of(&header))?;
        out.write_all(bytemuck::cast_slice(&directory))?;
        end = start;
        for (section, (_, bytes)) in directory.iter().zip(&self.sections) {
            out.write_all(&[0; ALIGNMENT][..section.offset as usize - end])?;
            out.write_all(bytes)?;
            end = section.offset as usize + bytes.len();
        }
        out.flush()
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.length());
        self.write(&mut bytes).expect("a vector takes any write");
        bytes
    }
}

/// Mends the checksums of a saved file that was changed, so that tests and fuzzers reach the checks
/// behind them.
pub fn reseal(file: &mut [u8]) {
    let Some(header) = file.get(..size_of::<Header>()) else { return };
    let mut header: Header = bytemuck::pod_read_unaligned(header);
    let count = header.section_count.min(MOST_SECTIONS as u64) as usize;
    let place = size_of::<Header>()..Header::directory_end(count);
    let Some(directory) = file.get(place.clone()) else { return };
    let mut directory: Vec<Section> = bytemuck::pod_collect_to_vec(directory);
    for section in &mut directory {
        let bytes = file.get(section.offset as usize..);
        let bytes = bytes.and_then(|bytes| bytes.get(..section.length as usize));
        section.checksum = checksum(bytes.unwrap_or_default());
    }
    header.checksum = header.checksum_with(&directory);
    file[..place.start].copy_from_slice(bytemuck::bytes_of(&header));
    file[place].copy_from_slice(bytemuck::cast_slice(&directory));
}
