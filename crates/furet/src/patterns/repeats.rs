//! The repeats that a list has dropped, which lead from an id back to the caller's positions.

use std::sync::OnceLock;

use crate::Error;
use crate::store::{Reader, Table, Writer};

#[derive(Debug)]
pub(super) struct Repeats {
    /// In order, each repeat's position, and that of the first pattern that it equals.
    dropped: Table<[u32; 2]>,
    /// The same pairs the other way round, in order.
    by_first: OnceLock<Vec<[u32; 2]>>,
}

impl Repeats {
    pub(super) fn new(dropped: impl Into<Table<[u32; 2]>>) -> Option<Repeats> {
        let dropped = dropped.into();
        (!dropped.is_empty()).then(|| Repeats { dropped, by_first: OnceLock::new() })
    }

    /// Where the pattern `id` first stands in the caller's list.
    pub(super) fn first_position(&self, id: usize) -> usize {
        // Before repeat number `n`, its position minus `n` patterns were kept.
        let (mut low, mut high) = (0, self.dropped.len());
        while low < high {
            match low.midpoint(high) {
                middle if self.dropped[middle][0] as usize <= id + middle => low = middle + 1,
                middle => high = middle,
            }
        }
        id + low
    }

    /// The positions of the repeats of the pattern at position `first`, in order.
    pub(super) fn of(&self, first: usize) -> impl Iterator<Item = usize> {
        let pairs = self.by_first.get_or_init(|| {
            let mut pairs = Vec::from_iter(self.dropped.iter().map(|&[at, first]| [first, at]));
            pairs.sort_unstable();
            pairs
        });
        let later = pairs[pairs.partition_point(|pair| (pair[0] as usize) < first)..].iter();
        later.take_while(move |pair| pair[0] as usize == first).map(|pair| pair[1] as usize)
    }

    pub(super) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.table("repeats", &self.dropped);
    }

    pub(super) fn load(reader: &mut Reader) -> Result<Option<Repeats>, Error> {
        Ok(if reader.has("repeats") { Repeats::new(reader.table("repeats")?) } else { None })
    }
}
