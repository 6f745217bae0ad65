//! Where a file may be cut, so that other processes can search its parts.

use std::io::{Cursor, Read};
use std::path::PathBuf;

use furet::unstable::io::scanner;
use furet::{Alphabet, Select};

use super::file_search::FileSearch;
use super::searchers::Purpose;
use crate::error::Error;
use crate::format::open::open;
use crate::options::Format;
use crate::source::byte_stream::CHUNK;
use crate::source::input::{Input, Origin};

/// Where a file may be cut, so that its parts together give the matches of the whole.
///
/// A part answers for the matches that start in it. The offsets and line numbers of a text count
/// from the start of what was given to [`Splitting::part`].
#[derive(Clone, Debug)]
pub struct Splitting {
    separator: &'static [u8],
    start: usize,
    context: usize,
    format: Format,
    alphabet: Alphabet,
}

impl Splitting {
    /// How many of a file's first bytes [`FileSearch::splitting`] must be given.
    pub const HEAD: usize = CHUNK;

    /// A part may start just after the first byte of this; anywhere if it is empty.
    pub fn separator(&self) -> &'static [u8] {
        self.separator
    }

    /// Where the first part starts, which is past any byte-order mark.
    pub fn start(&self) -> usize {
        self.start
    }

    /// The bytes that a part must be given past its end, and before its start too if there is no
    /// separator. The caller drops the matches that start in them.
    pub fn context(&self) -> usize {
        self.context
    }

    /// The part that `reader` gives. Nothing is guessed from the way that it happens to start.
    pub fn part(&self, name: impl Into<PathBuf>, reader: impl Read + Send + 'static) -> Input {
        let origin = Origin::Part(Box::new(reader), self.format, self.alphabet);
        Input { path: name.into(), origin }
    }
}

impl FileSearch {
    /// Where the file of this name may be cut for a search of matches, given its first
    /// [`Splitting::HEAD`] bytes. `None` if it must be searched whole.
    ///
    /// # Errors
    /// If the patterns cannot be searched for in it.
    pub fn splitting(
        &self,
        name: impl Into<PathBuf>,
        head: Vec<u8>,
    ) -> Result<Option<Splitting>, Error> {
        let options = self.reading();
        let info = open(Input::reader(name, Cursor::new(head)), &options)?.info;
        let searcher =
            self.searchers.for_input(Purpose::Matches, &info).map_err(|kind| info.error(kind))?;
        let (reach, select) = (scanner(searcher).reach(), scanner(searcher).select());
        let needs_only_context = select == Select::All && !reach.whole_lines && !reach.looks_back;
        let separator: &[u8] = match info.format {
            _ if info.compression.is_some() || !info.encoding.is_utf8() => return Ok(None),
            _ if info.container().is_some() => return Ok(None),
            Format::Fasta if !reach.crosses_lines => b"\n>",
            Format::Text if scanner(searcher).keeps_lines_apart() => b"\n",
            Format::Text if needs_only_context && options.bytes => b"",
            Format::Text if needs_only_context => b"\n",
            // A line of FASTQ qualities may start like a header.
            _ => return Ok(None),
        };
        let context = if reach.crosses_lines { reach.context } else { 0 };
        let (start, format, alphabet) = (info.bom_length, info.format, info.alphabet);
        Ok(Some(Splitting { separator, start, context, format, alphabet }))
    }
}
