//! Parsed text that has not been searched yet, and where it may be cut.
//!
//! A start is *decided* once all the text that could bear on its matches has arrived. A block owns
//! decided starts only; the rest stays pending, with the context that it needs.

use furet::unstable::io::{Reach, next_boundary};

use crate::error::ErrorKind;
use crate::format::Parser;
use crate::format::block::Block;

/// How an input ended.
pub(super) type Ending = Result<(), ErrorKind>;

pub(super) struct Cutter {
    pub parser: Box<dyn Parser>,
    pub reach: Reach,
    /// Its `own` holds the starts that are decided and not yet given out.
    pub pending: Block,
    /// How much of the pending text has been looked at for a place to cut.
    seen: usize,
}

impl Cutter {
    /// For an input whose text starts at `source_offset`.
    pub(super) fn new(parser: Box<dyn Parser>, reach: Reach, source_offset: usize) -> Cutter {
        Cutter { parser, reach, pending: Block { source_offset, ..Block::default() }, seen: 0 }
    }

    pub(super) fn push(&mut self, bytes: &[u8]) -> Result<(), ErrorKind> {
        self.pending.reserve(bytes.len())?;
        self.parser.parse(bytes, &mut self.pending)
    }

    /// To be called once more text is pending.
    pub(super) fn decide(&mut self) {
        let settled = self.parser.settled(&self.pending);
        self.pending.own.end =
            self.reach.decided(&self.pending.text[..settled], self.pending.own.end, self.seen);
        self.seen = settled;
    }

    /// Ends the input. If it ends well every start is decided, and otherwise no more will be.
    pub(super) fn end(&mut self, ending: Ending) -> Ending {
        let ending = ending.and_then(|()| self.parser.finish(&mut self.pending));
        match ending {
            Ok(()) => self.pending.own.end = self.pending.text.len(),
            Err(_) => self.decide(),
        }
        ending
    }

    /// Whether enough starts are decided for a block.
    pub(super) fn is_ready(&self) -> bool {
        self.reach.is_worth_a_window(&self.pending.text, self.pending.own.clone())
    }

    /// All the decided starts. `spare` holds the pending text from now on.
    pub(super) fn cut(&mut self, spare: Block) -> Block {
        let block = std::mem::replace(&mut self.pending, spare);
        let end = block.own.end;
        let kept = self.reach.context_start(&block.text, end);
        self.pending.copy_window(&block, kept..block.text.len());
        self.pending.own = end - kept..end - kept;
        self.pending.starts_mid_line = !block.text[..end].ends_with(b"\n");
        self.seen = self.seen.saturating_sub(kept);
        block
    }

    /// Copies the first `size` decided starts to `block`.
    pub(super) fn cut_part(&mut self, size: usize, mut block: Block) -> Block {
        let (text, start) = (&self.pending.text, self.pending.own.start);
        let (from, end) =
            (self.reach.context_start(text, start), next_boundary(text, start + size));
        block.copy_window(&self.pending, from..text.len().min(end + self.reach.context));
        (block.own, self.pending.own.start) = (start - from..end - from, end);
        block.starts_mid_line =
            std::mem::replace(&mut self.pending.starts_mid_line, text[end - 1] != b'\n');
        block
    }

    /// The last block of an input that has had this `ending`.
    pub(super) fn cut_last(&mut self, ending: &Ending) -> Block {
        let mut block = std::mem::take(&mut self.pending);
        block.is_whole = ending.is_ok() && block.position + block.own.start == 0;
        block
    }
}
