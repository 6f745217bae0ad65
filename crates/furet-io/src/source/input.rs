//! Opening an input, and finding out what it is.

use std::fs::{File, Metadata};
use std::io::{self, BufRead, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use furet::Alphabet;

use crate::error::{Error, describe};
use crate::format::sequence::sniff;
use crate::source::byte_stream::{ByteStream, CHUNK, Counted, FOREVER};
use crate::source::decompress::{Compression, unread_container};
use crate::source::encoding::Encoding;
use crate::source::transcode::Transcoder;

/// A pipe that is silent for this long is judged on what it has given.
pub(crate) const SNIFF_PATIENCE: Duration = Duration::from_millis(500);
/// A file compressed more often than this is likely made to exhaust its reader.
const MOST_LAYERS: usize = 4;

/// Something to search.
pub struct Input {
    path: PathBuf,
    origin: Origin,
}

enum Origin {
    Path,
    StandardInput,
    Reader(Box<dyn Read + Send>),
    Part(Box<dyn Read + Send>, Format, Alphabet),
}

/// How an input is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Lines, or bytes.
    Text,
    /// Records of a `>` header and residues.
    Fasta,
    /// Records of an `@` header, residues, `+` and qualities.
    Fastq,
}

/// How to read inputs. What is `None` is guessed.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// Nothing is decompressed, decoded or parsed.
    pub raw: bool,
    /// The encoding of inputs that have no mark.
    pub encoding: Option<Encoding>,
    /// The layout.
    pub format: Option<Format>,
    /// The alphabet of sequences.
    pub alphabet: Option<Alphabet>,
    /// The alphabet of what is not sequences.
    pub text_alphabet: Alphabet,
    /// Sequences are circles.
    pub circular: bool,
    /// Each record's label is its whole source, not its name.
    pub keep_records: bool,
    /// Offsets into decoded inputs will be asked for.
    pub offsets: bool,
    /// At most this many threads; 0 means one per core.
    pub threads: usize,
    /// Forces the size of blocks, for tests.
    pub block_size: Option<usize>,
    /// The file that results go to, which must not be searched.
    pub output: Option<Metadata>,
}

/// What an input turned out to be.
#[derive(Debug)]
pub struct Profile {
    /// Its name.
    pub path: PathBuf,
    /// The name of its outermost compression.
    pub compression: Option<&'static str>,
    /// The name of a container format that is not unpacked.
    pub unread_container: Option<&'static str>,
    /// Its encoding.
    pub encoding: Encoding,
    /// Its layout.
    pub format: Format,
    /// Its symbols.
    pub alphabet: Alphabet,
    /// Its length on disk; `None` for a pipe, whose reader may be waiting for each answer.
    pub size: Option<u64>,
    /// The length of its byte-order mark.
    pub mark: usize,
    /// Whether its first bytes hold a NUL.
    pub looks_binary: bool,
    /// Whether it is a text file whose first lines end with CR alone, which ends no line.
    pub has_bare_returns: bool,
    pub(crate) read: Arc<AtomicU64>,
    /// Whether it has been said not to be UTF-8.
    pub(crate) is_warned: AtomicBool,
}

impl Profile {
    /// How much of [`Profile::size`] has been read.
    pub fn bytes_read(&self) -> u64 {
        self.read.load(Relaxed)
    }

    pub(crate) fn error(&self, cause: impl Into<String>) -> Error {
        Error::new(&self.path, cause)
    }
}

pub(crate) struct Opened {
    pub profile: Profile,
    /// UTF-8 from just past the mark, unless the options say `raw`.
    pub feed: ByteStream,
    /// The file, if the feed's bytes can be read from any offset of it.
    pub file: Option<Arc<File>>,
}

impl Input {
    /// The file at `path`.
    pub fn file(path: impl Into<PathBuf>) -> Input {
        Input { path: path.into(), origin: Origin::Path }
    }

    /// Standard input, under this name.
    pub fn standard(name: impl Into<PathBuf>) -> Input {
        Input { path: name.into(), origin: Origin::StandardInput }
    }

    /// What `reader` gives, under this name.
    pub fn reader(name: impl Into<PathBuf>, reader: impl Read + Send + 'static) -> Input {
        Input { path: name.into(), origin: Origin::Reader(Box::new(reader)) }
    }

    /// What `reader` gives of the inside of `whole`, which is plain UTF-8 or bytes. Nothing is
    /// guessed from the way that a part happens to start.
    pub fn part(
        name: impl Into<PathBuf>,
        reader: impl Read + Send + 'static,
        whole: &Profile,
    ) -> Input {
        Input {
            path: name.into(),
            origin: Origin::Part(Box::new(reader), whole.format, whole.alphabet),
        }
    }

    /// What it turns out to be.
    ///
    /// # Errors
    /// If it cannot be opened.
    pub fn profile(self, options: &ReadOptions) -> Result<Profile, Error> {
        Ok(self.open(options)?.profile)
    }

    /// Its name.
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn open(self, options: &ReadOptions) -> Result<Opened, Error> {
        let mut profile = Profile {
            path: self.path,
            compression: None,
            unread_container: None,
            encoding: Encoding::utf8(),
            format: Format::Text,
            alphabet: Alphabet::Bytes,
            size: None,
            mark: 0,
            looks_binary: false,
            has_bare_returns: false,
            read: Arc::default(),
            is_warned: false.into(),
        };
        match self.origin.open(options, &mut profile) {
            Ok((feed, file)) => Ok(Opened { profile, feed, file }),
            Err(error) => Err(profile.error(describe(&error))),
        }
    }
}

impl Origin {
    fn open(
        self,
        options: &ReadOptions,
        profile: &mut Profile,
    ) -> io::Result<(ByteStream, Option<Arc<File>>)> {
        let (mut feed, mut file) = match self {
            Origin::Path => open_file(File::open(&profile.path)?, 0, options, profile)?,
            Origin::StandardInput => {
                let mut file = standard_input()?;
                let position = file.stream_position().unwrap_or(0);
                open_file(file, position, options, profile)?
            }
            Origin::Reader(reader) => (open_pipe(reader, profile)?, None),
            Origin::Part(reader, format, alphabet) => {
                (profile.format, profile.alphabet) = (format, alphabet);
                return Ok((ByteStream::direct(reader, None), None));
            }
        };
        if options.raw {
            profile.looks_binary = starts_binary(&mut feed);
            return Ok((feed, file));
        }
        for layer in 0.. {
            let Some(compression) = Compression::detect(&mut feed) else { break };
            if layer == MOST_LAYERS {
                return Err(io::Error::other(format!(
                    "passes the limit of {MOST_LAYERS} layers of compression"
                )));
            }
            profile.compression.get_or_insert(compression.name());
            (feed, file) = (compression.undo(feed, options.thread_count())?, None);
        }
        profile.unread_container = unread_container(feed.available());
        (profile.encoding, profile.mark) = Encoding::detect(&mut feed, options.encoding);
        feed.consume(profile.mark);
        if !profile.encoding.is_utf8() {
            (feed, file) = (
                ByteStream::decoded(Transcoder::new(feed, profile.encoding, options.offsets)),
                None,
            );
        }
        profile.looks_binary = starts_binary(&mut feed);
        profile.format = options.format.unwrap_or_else(|| sniff::format(&profile.path, &mut feed));
        let is_text_file =
            profile.format == Format::Text && profile.size.is_some() && !profile.looks_binary;
        let start = feed.available();
        profile.has_bare_returns = is_text_file
            && memchr::memchr(b'\n', start).is_none()
            && start.trim_ascii_end().contains(&b'\r');
        profile.alphabet = match profile.format {
            Format::Text => options.text_alphabet,
            format => options.alphabet.unwrap_or_else(|| sniff::alphabet(format, &mut feed)),
        };
        Ok((feed, file.filter(|_| profile.format == Format::Text)))
    }
}

impl ReadOptions {
    pub(crate) fn thread_count(&self) -> usize {
        static CORES: std::sync::LazyLock<usize> = std::sync::LazyLock::new(furet::internal::cores);
        if self.threads == 0 { *CORES } else { self.threads }
    }
}

fn starts_binary(feed: &mut ByteStream) -> bool {
    let start = feed.look_ahead(FOREVER, |start| !start.is_empty());
    memchr::memchr(0, &start[..start.len().min(CHUNK)]).is_some()
}

fn open_file(
    file: File,
    position: u64,
    options: &ReadOptions,
    profile: &mut Profile,
) -> io::Result<(ByteStream, Option<Arc<File>>)> {
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(io::Error::other("Is a directory"));
    }
    if !metadata.is_file() {
        return Ok((open_pipe(file, profile)?, None));
    }
    if options.output.as_ref().is_some_and(|output| is_same_file(output, &metadata)) {
        return Err(io::Error::other("input file is also the output"));
    }
    let size = metadata.len().saturating_sub(position);
    profile.size = Some(size);
    let file = Arc::new(file);
    // Files under /proc claim to be empty.
    let feed = ByteStream::direct(
        Counted(Arc::clone(&file), Arc::clone(&profile.read)),
        Some(size).filter(|&size| size > 0),
    );
    Ok((feed, Some(file).filter(|_| position == 0)))
}

fn open_pipe(reader: impl Read + Send + 'static, profile: &Profile) -> io::Result<ByteStream> {
    let reader = Counted(reader, Arc::clone(&profile.read));
    ByteStream::from_thread(|outlet| outlet.copy(reader, &mut vec![0; CHUNK]))
}

#[cfg(unix)]
fn standard_input() -> io::Result<File> {
    Ok(std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned()?.into())
}

#[cfg(windows)]
fn standard_input() -> io::Result<File> {
    Ok(std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned()?.into())
}

#[cfg(unix)]
fn is_same_file(a: &Metadata, b: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    (a.dev(), a.ino()) == (b.dev(), b.ino())
}

#[cfg(windows)]
fn is_same_file(_: &Metadata, _: &Metadata) -> bool {
    false
}
