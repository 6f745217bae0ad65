//! An exact matcher from outside the library, run as an engine: it gets folding, words, strands,
//! selection and threads from the common scan.

use std::fmt;
use std::sync::Arc;

use crate::Error;
use crate::engine::hits::Hits;
use crate::engine::matcher::{Matcher, Scratch};
use crate::patterns::strings::Strings;

/// Calls back with the start of each occurrence in a text and the rank of its pattern, in any order.
pub type GuestSearch = Box<dyn Fn(&[u8], &mut dyn FnMut(usize, usize)) + Send + Sync>;
type Prepare = dyn Fn(&[&[u8]]) -> Result<GuestSearch, String> + Send + Sync;

/// An algorithm for exact literals.
#[derive(Clone)]
pub struct Guest {
    pub(crate) name: String,
    prepare: Arc<Prepare>,
}

impl Guest {
    /// `prepare` gets the folded patterns, of which none is empty and some may be equal. It may
    /// refuse with a reason, which follows the algorithm's name in the message.
    pub fn new(
        name: &str,
        prepare: impl Fn(&[&[u8]]) -> Result<GuestSearch, String> + Send + Sync + 'static,
    ) -> Guest {
        Guest { name: name.to_owned(), prepare: Arc::new(prepare) }
    }

    pub(crate) fn matcher(&self, patterns: &Strings) -> Result<impl Matcher + use<>, Error> {
        let kept = || (0..).zip(patterns.iter()).filter(|(_, text)| !text.is_empty());
        let texts: Vec<&[u8]> = kept().map(|(_, text)| text).collect();
        let refusal = |reason| Error::options(format!("{} {reason}", self.name));
        Ok(Hosted {
            search: (self.prepare)(&texts).map_err(refusal)?,
            patterns: kept().map(|(id, text)| (id, text.len())).collect(),
            longest: patterns.lengths().max().unwrap_or(0),
            name: self.name.clone(),
        })
    }
}

impl fmt::Debug for Guest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

struct Hosted {
    search: GuestSearch,
    /// By rank, the id and the length.
    patterns: Vec<(u32, usize)>,
    longest: usize,
    name: String,
}

impl Matcher for Hosted {
    fn longest(&self) -> usize {
        self.longest
    }

    fn find(&self, text: &[u8], starts: std::ops::Range<usize>, _: &mut Scratch, hits: &mut Hits) {
        (self.search)(&text[starts.start..], &mut |offset, rank| {
            let (start, (id, length)) = (starts.start + offset, self.patterns[rank]);
            if start < starts.end && !hits.is_full() {
                hits.push(start, length, id);
            }
        });
    }

    fn describe(&self) -> String {
        self.name.clone()
    }
}
