//! What the bytes of an input are, and the text to search that each format makes of them.
//!
//! Every format has a [`Parser`], which takes bytes in pieces of any size and appends to a
//! [`Block`]: a text as it is, and sequences as one line of residues for each record. To add a
//! format, write its parser, and name it in [`Format`], in [`parser`] and in [`sniff`].

pub(crate) mod block;
pub(crate) mod contents;
pub(crate) mod dictionary;
mod fasta;
mod fastq;
pub(crate) mod list;
mod near_miss;
pub(crate) mod open;
mod sequence;
mod sniff;
pub(crate) mod table;
mod text;

use crate::error::ErrorKind;
use crate::options::Format;
use block::Block;
use sequence::SequenceParser;

/// What a parser keeps of each record.
#[derive(Clone, Copy, Default)]
pub(crate) struct ParseOptions {
    /// A record's label is its whole source, not its name.
    pub keeps_source: bool,
    /// If records are circles: how many residues to repeat before each, and after it.
    pub overlap: Option<(usize, usize)>,
}

/// Turns an input's bytes into the text that is searched. The result never depends on how the bytes
/// are cut into pieces.
///
/// The last three methods let threads parse one input together. A thread gives a new parser a piece
/// from the middle, and [`guess_start`](Parser::guess_start) picks a place in it to start from. The
/// guess was right if the parser of all that comes before is then at a
/// [`checkpoint`](Parser::checkpoint). A wrong guess costs only time.
pub(crate) trait Parser: Send {
    /// Appends what the next `bytes` hold to `block`.
    fn parse(&mut self, bytes: &[u8], block: &mut Block) -> Result<(), ErrorKind>;

    /// Ends the input.
    fn finish(&mut self, _block: &mut Block) -> Result<(), ErrorKind> {
        Ok(())
    }

    /// How much of the block's text no later bytes will change.
    fn settled(&self, block: &Block) -> usize {
        block.text.len()
    }

    /// A likely checkpoint in `bytes`. This parser, which is new, takes the state of one.
    fn guess_start(&mut self, _bytes: &[u8]) -> Option<usize> {
        None
    }

    /// The number of lines that have ended, if the state is the one that a guess assumes.
    fn checkpoint(&self) -> Option<usize> {
        None
    }

    /// Tells a parser that guessed right how many lines had ended before its start.
    fn add_lines(&mut self, _count: usize) {}
}

/// A parser for the start of an input.
pub(crate) fn parser(format: Format, options: ParseOptions) -> Box<dyn Parser> {
    match format {
        Format::Text => Box::new(text::Text),
        Format::Fasta => Box::new(SequenceParser::<fasta::Fasta>::new(options)),
        Format::Fastq => Box::new(SequenceParser::<fastq::Fastq>::new(options)),
    }
}
