//! Saving a searcher, and opening what was saved.

use std::path::Path;
use std::sync::Arc;

use super::{Builder, Patterns, Searcher};
use crate::config::Request;
use crate::dictionary;
use crate::error::{Error, Refusal};
use crate::simd::Level;
use crate::store::{Check, Kind, Reader, Writer};

/// A saved dictionary that has been opened: its patterns, their engine and its options.
///
/// [`Searcher::load`] is the short way. This type lets a program look at what was saved before it
/// builds a searcher, build several, or map the file.
///
/// ```
/// use furet::{Dictionary, Searcher};
///
/// let saved = Searcher::builder().ignore_case(true).build(["Rome"])?.to_bytes()?;
/// let dictionary = Dictionary::from_bytes(&saved)?;
/// assert_eq!(dictionary.patterns().count(), 1);
/// let searcher = dictionary.searcher(Searcher::builder().whole_words(true))?;
/// assert_eq!(searcher.count(b"ROME, aromes"), 1);
/// # Ok::<(), furet::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dictionary {
    request: Request,
    patterns: Patterns,
    file: Reader,
}

impl Dictionary {
    /// Reads a file into memory and checks it whole. The file is then free to change.
    ///
    /// # Errors
    /// If it cannot be read, or is foreign, truncated, damaged or from a newer release.
    pub fn load(path: impl AsRef<Path>) -> Result<Dictionary, Error> {
        let reader = Reader::open(path.as_ref(), Kind::Dictionary, Check::Whole)?;
        Dictionary::read(reader, Level::detect())
    }

    /// Like [`Dictionary::load`], but uses the file in place, through a memory map. That opens it
    /// sooner, and lets processes share one copy.
    ///
    /// # Safety
    /// Nothing may write into the file while the dictionary, its patterns or a searcher built from
    /// them lives: searches trust the tables that were checked here. The file may be deleted, or
    /// replaced by renaming, as [`Searcher::save`] does.
    ///
    /// On Unix, the first map installs a handler of `SIGBUS`, which turns the pages of a truncated
    /// file into zeros and passes other faults on to the previous handler.
    ///
    /// # Errors
    /// As for [`Dictionary::load`].
    #[cfg(feature = "files")]
    #[allow(unsafe_code)]
    pub unsafe fn map(path: impl AsRef<Path>) -> Result<Dictionary, Error> {
        // SAFETY: the caller has made the same promise.
        let reader = unsafe { Reader::map(path.as_ref(), Kind::Dictionary, Check::Whole) }?;
        Dictionary::read(reader, Level::detect())
    }

    /// Like [`Dictionary::load`], from bytes, which are copied.
    ///
    /// # Errors
    /// If they are foreign, truncated, damaged or from a newer release.
    pub fn from_bytes(bytes: &[u8]) -> Result<Dictionary, Error> {
        let reader = Reader::from_bytes(bytes, Kind::Dictionary, Check::Whole)?;
        Dictionary::read(reader, Level::detect())
    }

    fn read(mut reader: Reader, level: Level) -> Result<Dictionary, Error> {
        let (request, list, compiled) = dictionary::read(&mut reader, level)?;
        let patterns = Patterns { list, compiled: compiled.map(Arc::new) };
        Ok(Dictionary { request, patterns, file: reader })
    }

    /// Checks that the file of a mapped dictionary has not been written into. This makes nothing
    /// safe, but lets a program that cannot keep the promise of `map` end with the true cause.
    ///
    /// # Errors
    /// If it has.
    pub fn check_unchanged(&self) -> Result<(), Error> {
        self.file.check_unchanged()
    }

    /// The patterns. A searcher that is built from them uses the saved engine wherever it can.
    pub fn patterns(&self) -> &Patterns {
        &self.patterns
    }

    /// A builder with the saved options.
    pub fn options(&self) -> Builder {
        Builder { request: self.request.clone(), ..Builder::default() }
    }

    /// A builder with the saved options, [overwritten](Builder::overwrite) by those of `later`.
    ///
    /// # Errors
    /// If `later` changes [`Builder::hex`], which says how the saved patterns are written.
    pub fn options_with(&self, later: &Builder) -> Result<Builder, Error> {
        let mut merged = Builder { request: self.request.clone(), ..later.clone() };
        let was_hex = merged.get_hex();
        if merged.overwrite(later).get_hex() != was_hex {
            let reason = "hex says how patterns are read, and cannot change once they are saved";
            return Err(Error::refusal(Refusal::SavedHex, reason));
        }
        Ok(merged)
    }

    /// A searcher for the patterns, with [`Dictionary::options_with`].
    ///
    /// # Errors
    /// As for that method and for [`Builder::build`].
    pub fn searcher(&self, later: &Builder) -> Result<Searcher, Error> {
        self.options_with(later)?.build_from(self.patterns.clone())
    }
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
    #[cfg(feature = "files")]
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.to_builder().compile(self.patterns(), path).map(drop)
    }

    /// The bytes of the saved form.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        self.to_builder().with_sections(self.patterns(), |writer| writer.to_bytes())
    }

    /// Opens a saved searcher, or what `furet compile` wrote. The file is read into memory and
    /// checked whole, and is then free to change. [`Dictionary`] has other ways to open one.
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
    /// Like [`Searcher::load`], but each option that has been set on this builder replaces the saved
    /// one. Words, lines, strands and selection cost nothing. Errors, wildcards or another folding
    /// build an engine from the saved patterns.
    ///
    /// # Errors
    /// As for [`Searcher::load`] and [`Dictionary::searcher`].
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Searcher, Error> {
        self.build_saved(Reader::open(path.as_ref(), Kind::Dictionary, Check::Whole)?)
    }

    /// Like [`Builder::load`], from bytes, which are copied.
    ///
    /// # Errors
    /// As for [`Searcher::from_bytes`] and [`Dictionary::searcher`].
    pub fn load_bytes(&self, bytes: &[u8]) -> Result<Searcher, Error> {
        self.build_saved(Reader::from_bytes(bytes, Kind::Dictionary, Check::Whole)?)
    }

    fn build_saved(&self, reader: Reader) -> Result<Searcher, Error> {
        Dictionary::read(reader, self.tuning.level)?.searcher(self)
    }

    /// Saves what [`Searcher::save`] would, without building a searcher first, and gives the size
    /// of the file.
    ///
    /// # Errors
    /// If a pattern is empty, the options contradict each other, or the file cannot be written.
    #[cfg(feature = "files")]
    pub fn compile(&self, patterns: &Patterns, path: impl AsRef<Path>) -> Result<usize, Error> {
        self.with_sections(patterns, |writer| writer.save(path.as_ref()).map(|()| writer.length()))?
    }

    fn with_sections<R>(
        &self,
        patterns: &Patterns,
        callback: impl FnOnce(&Writer) -> R,
    ) -> Result<R, Error> {
        let (list, compiled) = patterns.compile(&self.resolve()?)?;
        Ok(callback(&dictionary::write(&self.request, &list, &compiled)))
    }
}
