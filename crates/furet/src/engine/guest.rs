//! A [`Guest`] as an engine, so that it gets folding, words, strands, selection and threads from
//! the common scan.

use std::ops::Range;

use super::{Engine, EngineBuffers, Hits, Properties};
use crate::config::{Guest, GuestSearch};
use crate::matches::Strand;
use crate::patterns::Strings;

pub(crate) struct GuestEngine {
    search: GuestSearch,
    /// The id and the length of each pattern that the guest was given.
    patterns: Vec<(u32, usize)>,
    longest: usize,
    name: String,
}

impl GuestEngine {
    /// Fails with the guest's reason for refusing the patterns.
    pub(crate) fn new(guest: &Guest, patterns: &Strings) -> Result<GuestEngine, String> {
        let kept = || (0..).zip(patterns.iter()).filter(|(_, text)| !text.is_empty());
        let texts: Vec<&[u8]> = kept().map(|(_, text)| text).collect();
        Ok(GuestEngine {
            search: (guest.prepare)(&texts)?,
            patterns: kept().map(|(id, text)| (id, text.len())).collect(),
            longest: patterns.lengths().max().unwrap_or(0),
            name: guest.name.clone(),
        })
    }
}

impl Engine for GuestEngine {
    fn properties(&self) -> Properties {
        Properties::exact(self.longest)
    }

    fn scan(
        &self,
        text: &[u8],
        starts: Range<usize>,
        _: Strand,
        buffers: &mut EngineBuffers,
        hits: &mut Hits,
    ) {
        buffers.forward.scan_in_order(text, starts, self.longest, hits, |text, starts, _, hits| {
            (self.search)(&text[starts.start..], &mut |offset, index| {
                let (start, (id, length)) = (starts.start + offset, self.patterns[index]);
                if start < starts.end && !hits.is_full() {
                    hits.push(start, length, id);
                }
            });
        });
    }

    fn describe(&self) -> String {
        self.name.clone()
    }
}
