//! Inputs cut into blocks, which are searched on any thread and consumed in order.
//!
//! Every start of a match belongs to the one block that owns it, and a block carries the context
//! that its starts need. There are three ways to cut an input:
//!
//! - [`ranged`]: a plain text file, of which each thread reads its own range;
//! - [`chunked`]: FASTA and FASTQ, of which each thread parses its own chunk;
//! - [`stream`]: anything else, which one thread at a time reads and cuts.

mod chunked;
mod cutter;
mod job;
mod pieces;
mod pool;
mod ranged;
mod scan;
mod stream;

use std::sync::atomic::AtomicBool;

use furet::Searcher;
use furet::unstable::io::Reach;

use super::numbering::Ledger;
use super::sink::{Events, Flow};
use crate::error::ErrorKind;
use crate::format::ParseOptions;
use crate::format::block::Block;
use crate::info::InputInfo;
pub(crate) use pool::Pool;
pub(crate) use scan::scan;

/// An input whose search is under way.
pub(crate) struct OpenInput {
    pub info: InputInfo,
    pub ledger: Ledger,
    /// Whether it has been found not to be UTF-8.
    is_invalid_utf8: AtomicBool,
    /// Whether the caller has been told of its end, or of its error.
    is_over: AtomicBool,
}

impl OpenInput {
    fn new(info: InputInfo) -> OpenInput {
        let (ledger, is_invalid_utf8, is_over) = Default::default();
        OpenInput { info, ledger, is_invalid_utf8, is_over }
    }
}

/// A block, as a thread is given it to search.
#[derive(Clone, Copy)]
pub(crate) struct Work<'a> {
    pub input: &'a OpenInput,
    pub block: &'a Block,
    /// How many of the input's blocks come before it.
    pub number: usize,
    /// About the most bytes that what is found in it should take.
    pub room: usize,
}

/// What threads do with each block.
pub(crate) trait Search: Sync {
    /// What they find in one.
    type Found: Send;

    /// How this input must be cut and parsed, or why it cannot be searched.
    fn prepare(&self, input: &InputInfo) -> Result<(Reach, ParseOptions), ErrorKind>;

    fn search(&self, work: Work) -> Self::Found;

    /// The bytes that `found` takes.
    fn weight(found: &Self::Found) -> usize;

    /// Whether the consumer must see the text of a whole input in which this was `found`.
    fn needs_text(_found: &Self::Found) -> bool {
        true
    }

    /// The searcher of an input that has been prepared, if patterns are searched for.
    fn searcher(&self, input: &InputInfo) -> Option<&Searcher>;
}

/// Takes what threads found, in order. Each method comes before the caller's own event.
pub(crate) trait Consumer<Found>: Send {
    fn events(&mut self) -> &mut dyn Events;

    fn begin(&mut self, _input: &InputInfo) {}

    fn take(&mut self, input: &OpenInput, block: &Block, found: Found) -> Flow;

    /// The input ends, either at its last block or because the rest `was_skipped`.
    fn end(&mut self, _input: &InputInfo, _was_skipped: bool) -> Flow {
        Flow::Continue
    }

    fn fail(&mut self) {}
}
