//! Many byte strings in one buffer.

use crate::Error;
use crate::pages::prefer_huge;
use crate::simd::prefetch;
use crate::store::{Reader, Table, Writer};

/// Offsets into the buffer are 32 bits wide, and so are an automaton's states.
const MOST_BYTES: usize = 4_000_000_000;

#[derive(Clone, Debug)]
pub(crate) struct Strings {
    bytes: Table<u8>,
    /// Where each string starts, then where the last one ends.
    bounds: Table<u32>,
}

impl PartialEq for Strings {
    fn eq(&self, other: &Strings) -> bool {
        std::ptr::eq(self, other) || (*self.bounds == *other.bounds && *self.bytes == *other.bytes)
    }
}

#[cold]
fn grow(bytes: &mut Vec<u8>, more: usize) -> Result<(), Error> {
    let limit = bytes.len();
    bytes
        .try_reserve(more)
        .map_err(|_| Error::Limit { limit, unit: "bytes that memory allows" })?;
    prefer_huge(bytes);
    Ok(())
}

impl Strings {
    pub(crate) fn with_capacity(count: usize) -> Strings {
        let mut bounds = Vec::with_capacity(count + 1);
        bounds.push(0);
        let bytes = Vec::with_capacity(16 * count);
        prefer_huge(&bytes);
        Strings { bytes: bytes.into(), bounds: bounds.into() }
    }

    #[inline]
    pub(crate) fn push(&mut self, string: &[u8]) -> Result<(), Error> {
        if self.bytes.len() + string.len() > MOST_BYTES {
            return Err(Error::Limit { limit: MOST_BYTES, unit: "bytes" });
        }
        self.bytes.edit(|bytes| {
            if bytes.capacity() - bytes.len() < string.len() {
                grow(bytes, string.len())?;
            }
            bytes.extend_from_slice(string);
            self.bounds.edit(|bounds| bounds.push(bytes.len() as u32));
            Ok(())
        })
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> &[u8] {
        &self.bytes[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }

    /// Where a string starts in [`Strings::bytes`].
    #[inline]
    pub(crate) fn offset(&self, index: usize) -> u32 {
        self.bounds[index]
    }

    /// All the strings, end to end.
    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[u8]> + Clone {
        self.bounds.windows(2).map(|bounds| &self.bytes[bounds[0] as usize..bounds[1] as usize])
    }

    pub(crate) fn lengths(&self) -> impl Iterator<Item = usize> {
        self.bounds.windows(2).map(|bounds| (bounds[1] - bounds[0]) as usize)
    }

    /// The same bounds over other bytes, as many.
    pub(crate) fn with_bytes(&self, bytes: Vec<u8>) -> Strings {
        assert_eq!(bytes.len(), self.bytes.len());
        Strings { bytes: bytes.into(), bounds: self.bounds.clone() }
    }

    pub(crate) fn are_utf8(&self) -> bool {
        self.iter().all(|text| str::from_utf8(text).is_ok())
    }

    /// By byte, whether any string holds it.
    pub(crate) fn used_bytes(&self) -> [bool; 256] {
        let mut is_used = [false; 256];
        self.bytes.iter().for_each(|&byte| is_used[usize::from(byte)] = true);
        is_used
    }

    #[inline]
    pub(crate) fn prefetch_bounds(&self, index: usize) {
        prefetch(&self.bounds, index);
    }

    /// Removes the strings of these indexes, which are in order.
    pub(crate) fn remove(&mut self, indexes: &[u32]) {
        self.bytes.edit(|bytes| self.bounds.edit(|bounds| remove(bytes, bounds, indexes)));
    }

    pub(crate) fn save<'a>(&'a self, name: &str, writer: &mut Writer<'a>) {
        writer.table(name, &self.bytes);
        writer.table(&format!("{name}-bounds"), &self.bounds);
    }

    pub(crate) fn load(name: &str, reader: &mut Reader) -> Result<Strings, Error> {
        let bytes: Table<u8> = reader.table(name)?;
        let bounds: Table<u32> = reader.table(&format!("{name}-bounds"))?;
        let is_sound = bounds.first() == Some(&0)
            && bounds.last().is_some_and(|&end| end as usize == bytes.len())
            && bounds.is_sorted();
        reader.require(name, is_sound).map(|()| Strings { bytes, bounds })
    }
}

fn remove(bytes: &mut Vec<u8>, bounds: &mut Vec<u32>, indexes: &[u32]) {
    let mut removed = indexes.iter().peekable();
    let (mut kept, mut start) = (0, 0);
    for index in 0..bounds.len() - 1 {
        let end = bounds[index + 1];
        if removed.next_if_eq(&&(index as u32)).is_none() {
            let to = bounds[kept];
            bytes.copy_within(start as usize..end as usize, to as usize);
            kept += 1;
            bounds[kept] = to + (end - start);
        }
        start = end;
    }
    bounds.truncate(kept + 1);
    bytes.truncate(bounds[kept] as usize);
}
