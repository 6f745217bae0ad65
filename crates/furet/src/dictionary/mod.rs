//! Saved dictionaries: the patterns, their names, the options, and an exact engine used in place.
//!
//! The engine answers every request that folds the patterns as it did. Any other is built from the
//! patterns, so a dictionary never gives other rows than its list.

mod compact;
mod compiled;
mod outline;
mod saved_options;

use std::path::Path;

pub(crate) use compact::Compact;
pub(crate) use compiled::{Compiled, compile};

use crate::config::options::Options;
use crate::patterns::Patterns;
use crate::simd::Level;
use crate::store::{Check, Kind, Reader, Writer};
use crate::{Builder, Error, Searcher};

/// Shows `write` the sections of a dictionary.
fn with_sections<R>(
    patterns: &Patterns,
    options: &Options,
    write: impl FnOnce(&Writer) -> R,
) -> Result<R, Error> {
    let resolved = options.resolved()?;
    let patterns = match patterns.is_compiled_as(resolved.compact) {
        true => patterns.clone(),
        false => compile(patterns, &resolved)?,
    };
    let mut writer = Writer::new(Kind::Dictionary);
    saved_options::save(options, &mut writer);
    patterns.save(&mut writer);
    Ok(write(&writer))
}

fn read(mut reader: Reader, level: Level) -> Result<(Builder, Patterns), Error> {
    let options = saved_options::load(&mut reader)?;
    Ok((Builder { options }, Patterns::load(&mut reader, level)?))
}

/// The options and the patterns of a saved dictionary.
pub fn open_dictionary(path: &Path) -> Result<(Builder, Patterns), Error> {
    read(Reader::open(path, Kind::Dictionary, Check::Whole)?, Level::detect())
}

impl Searcher {
    /// Saves the patterns, their names, the options and the engine. The file is replaced whole or
    /// not at all, and is the same on every CPU.
    ///
    /// ```
    /// use furet::Searcher;
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("cities.dict");
    ///
    /// Searcher::builder().ignore_case(true).build(["Paris", "Rome"])?.save(&path)?;
    /// assert_eq!(Searcher::load(&path)?.count(b"PARIS, a metronome, aromes"), 2);
    /// assert_eq!(Searcher::builder().whole_words(true).load(&path)?.count(b"PARIS, aromes"), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        with_sections(&self.patterns, &self.asked, |writer| writer.save(path.as_ref()))?
    }

    /// The bytes that [`Searcher::save`] writes.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        with_sections(&self.patterns, &self.asked, |writer| writer.to_bytes())
    }

    /// Opens what [`Searcher::save`] or `furet compile` wrote. The file is checked whole, then used
    /// in place through a memory map: nothing may write into it while the searcher lives, though it
    /// may be deleted or saved over.
    ///
    /// # Errors
    /// If the file cannot be read, or is foreign, truncated, damaged or from a newer release.
    pub fn load(path: impl AsRef<Path>) -> Result<Searcher, Error> {
        Builder::default().load(path)
    }

    /// Like [`Searcher::load`], from bytes, which are copied.
    ///
    /// # Errors
    /// If they are foreign, truncated, damaged or from a newer release.
    pub fn from_bytes(bytes: &[u8]) -> Result<Searcher, Error> {
        Builder::default().load_bytes(bytes)
    }
}

impl Builder {
    /// Like [`Searcher::load`], with the options that this builder sets on top of the saved ones.
    /// Words, lines, strands and selection cost nothing. Errors, wildcards or another folding build
    /// an engine from the saved patterns.
    ///
    /// # Errors
    /// As for [`Searcher::load`] and [`Builder::build`].
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Searcher, Error> {
        self.build_saved(Reader::open(path.as_ref(), Kind::Dictionary, Check::Whole)?)
    }

    /// Like [`Builder::load`], from bytes, which are copied.
    ///
    /// # Errors
    /// As for [`Searcher::from_bytes`] and [`Builder::build`].
    pub fn load_bytes(&self, bytes: &[u8]) -> Result<Searcher, Error> {
        self.build_saved(Reader::from_bytes(bytes, Kind::Dictionary, Check::Whole)?)
    }

    fn build_saved(&self, reader: Reader) -> Result<Searcher, Error> {
        let (saved, patterns) = read(reader, self.options.level)?;
        if self.options.hex && !saved.options.hex {
            return Err(Error::options(
                "the dictionary was not compiled from hexadecimal patterns",
            ));
        }
        self.over(saved).build_from(patterns)
    }

    /// `saved`, with the options that this builder sets.
    #[doc(hidden)]
    pub fn over(&self, saved: Builder) -> Builder {
        Builder { options: saved_options::merge(&self.options, saved.options) }
    }

    /// Saves a dictionary without building a searcher, and gives the size of the file.
    #[doc(hidden)]
    pub fn compile(&self, patterns: &Patterns, path: &Path) -> Result<usize, Error> {
        with_sections(patterns, &self.options, |writer| {
            writer.save(path).map(|()| writer.length())
        })?
    }
}
