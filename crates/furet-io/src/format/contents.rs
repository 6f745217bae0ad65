//! Inputs that are read into memory, rather than searched.

use std::io::BufRead;

use super::block::Block;
use super::open::{Opened, open};
use super::{ParseOptions, parser};
use crate::error::{Error, ErrorKind};
use crate::info::InputInfo;
use crate::options::{Format, ReadOptions};
use crate::source::byte_stream::ByteStream;
use crate::source::input::Input;

/// An input in memory as a search sees it: decompressed and decoded, and of sequences only the
/// residues, each record's followed by a newline.
///
/// ```
/// use furet_io::{Contents, Input, ReadOptions};
///
/// let input = Input::reader("genes.fa", &b">a\nGAT\nTACA\n>b\nCC\n"[..]);
/// let contents = Contents::read(input, &ReadOptions::new())?;
/// assert_eq!(contents.record_count(), 2);
/// assert_eq!(contents.into_text(), b"GATTACA\nCC\n");
/// # Ok::<(), furet_io::Error>(())
/// ```
#[derive(Debug)]
pub struct Contents {
    info: InputInfo,
    block: Block,
}

impl Contents {
    /// Reads all of `input`.
    ///
    /// # Errors
    /// If it cannot be read, or does not fit in memory.
    pub fn read(input: Input, options: &ReadOptions) -> Result<Contents, Error> {
        Contents::read_start(input, options, usize::MAX)
    }

    /// Reads `input` to its end, or until it has given more than `length` bytes or residues.
    ///
    /// # Errors
    /// As for [`Contents::read`].
    pub fn read_start(
        input: Input,
        options: &ReadOptions,
        length: usize,
    ) -> Result<Contents, Error> {
        let Opened { info, stream, .. } = open(input, options)?;
        let wants_more =
            |block: &Block| Ok(block.text.len().saturating_sub(block.records.len()) <= length);
        let block = read_while(stream, info.format, wants_more).map_err(|kind| info.error(kind))?;
        Ok(Contents { info, block })
    }

    /// What the input turned out to be.
    pub fn info(&self) -> &InputInfo {
        &self.info
    }

    /// The number of records; 0 in a text.
    pub fn record_count(&self) -> usize {
        self.block.records.len()
    }

    /// The text.
    pub fn into_text(self) -> Vec<u8> {
        self.block.text.into_vec()
    }
}

/// Parses `stream` into one block. `wants_more` sees the block each time that it has grown.
pub(super) fn read_while(
    mut stream: ByteStream,
    format: Format,
    mut wants_more: impl FnMut(&Block) -> Result<bool, ErrorKind>,
) -> Result<Block, ErrorKind> {
    let (mut parser, mut block) = (parser(format, ParseOptions::default()), Block::default());
    while wants_more(&block)? {
        let bytes = stream.fill_buf()?;
        let length = bytes.len();
        if length == 0 {
            parser.finish(&mut block)?;
            break;
        }
        block.reserve(length).map_err(|_| {
            let held = block.text.len() >> 20;
            ErrorKind::OutOfMemory(format!("it must be held whole, and over {held} MiB do not fit"))
        })?;
        parser.parse(bytes, &mut block)?;
        stream.consume(length);
    }
    Ok(block)
}
