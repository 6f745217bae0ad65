//! The table of a set's hashes and each lookup in it, laid open for `furet explain`.

use std::sync::Arc;

use super::RabinKarp;
use crate::engine::{Hits, Need};
use crate::patterns::Strings;
use crate::simd::{Level, dispatch};
use crate::{Error, Match};

/// Not random, so that what is shown can be repeated.
const BASE: u64 = 256;

/// One look in the table.
pub struct Lookup {
    /// The length of the window that was hashed.
    pub length: usize,
    /// What its hash comes to.
    pub key: u32,
    /// The slot at which probing starts.
    pub home: usize,
    /// The slot of its entry, or else the free one that ends the run.
    pub slot: Result<usize, usize>,
}

/// The table of a list.
pub struct RabinKarpTrace(RabinKarp);

impl RabinKarpTrace {
    /// # Errors
    /// If the list passes a limit.
    pub fn new(patterns: &[Vec<u8>]) -> Result<RabinKarpTrace, Error> {
        let mut strings = Strings::with_capacity(patterns.len());
        patterns.iter().try_for_each(|pattern| strings.push(pattern))?;
        Ok(RabinKarpTrace(RabinKarp::with_base(Arc::new(strings), BASE, Level::detect())))
    }

    /// The number of slots at which probing may start.
    pub fn homes(&self) -> usize {
        self.0.table.homes()
    }

    /// The lookups at `start`, and the occurrences that they lead to.
    pub fn search_at(&self, text: &[u8], start: usize) -> (Vec<Lookup>, Vec<Match>) {
        let RabinKarp { table, lengths, level, .. } = &self.0;
        let (mut hashes, mut hits, mut lookups) =
            (vec![0; text.len() + 1], Hits::default(), Vec::new());
        hits.reset(Need::Every, usize::MAX);
        self.0.hash_prefixes(text, &mut hashes);
        dispatch!(*level, simd => self.0.follow(simd, text, start, &hashes[start..], &mut hits, |index, key| {
            let slot = table.slot(simd, key, |entry| entry.length == index);
            lookups.push(Lookup { length: lengths[index as usize].0, key, home: table.home(key), slot });
        }));
        (lookups, hits.list)
    }
}
