//! An index in a file. Opening checks the sections' lengths and reads only the small ones; searches
//! trust nothing in the others.

use std::path::Path;

use super::fm::Fm;
use super::keys::Suffixes;
use super::sorted::Sorted;
use super::text::PackedText;
use super::{Index, IndexKind, Parts};
use crate::Error;
use crate::config::Alphabet;
use crate::store::{Check, Kind, Reader, Writer};

/// In the order of their numbers in a file.
const ALPHABETS: [Alphabet; 4] =
    [Alphabet::Text, Alphabet::Bytes, Alphabet::Dna, Alphabet::Protein];

impl Index {
    /// Writes it to a file, which is replaced only once the new one is whole.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.check_unchanged()?;
        self.writer().save(path.as_ref())?;
        self.check_unchanged()
    }

    /// What [`Index::save`] would write.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.writer().to_bytes()
    }

    /// The size of that, and about the memory that it takes.
    pub fn size(&self) -> usize {
        self.writer().length()
    }

    /// Reads a saved index into memory, so that the file is free to change afterwards. Damage past
    /// the header cannot crash or hang a search, but may change its answer; [`Index::verify`] finds
    /// it. [`Index::map`] opens a large index much sooner.
    ///
    /// # Errors
    /// If the file cannot be read, is no index, is truncated, or comes from a newer release.
    pub fn load(path: impl AsRef<Path>) -> Result<Index, Error> {
        Index::open(Reader::open(path.as_ref(), Kind::Index, Check::Header)?)
    }

    /// Like [`Index::load`], but reads nothing yet: the file is used in place, through a memory map.
    ///
    /// # Safety
    /// Nothing may write into the file while the index lives. It may be deleted, or replaced by
    /// renaming, as [`Index::save`] does.
    ///
    /// A program that cannot promise this, such as a command line, has a safety net: searches check
    /// every read, and fail with [`Fault::Changed`](crate::Fault::Changed) once the file has
    /// changed. On Unix, the first map installs a handler of `SIGBUS` to that end, which passes
    /// other faults on to the previous handler.
    ///
    /// # Errors
    /// As for [`Index::load`].
    #[allow(unsafe_code)]
    pub unsafe fn map(path: impl AsRef<Path>) -> Result<Index, Error> {
        // SAFETY: the caller has made the same promise.
        Index::open(unsafe { Reader::map(path.as_ref(), Kind::Index, Check::Header) }?)
    }

    /// Checks that the file of a [mapped](Index::map) index has not been written into. Methods that
    /// can fail do so themselves; call it after [`Index::text`] and [`Index::to_bytes`].
    ///
    /// # Errors
    /// If it has.
    pub fn check_unchanged(&self) -> Result<(), Error> {
        self.file.as_ref().map_or(Ok(()), Reader::check_unchanged)
    }

    /// Opens a copy of the bytes of a saved index, and checks them all.
    ///
    /// # Errors
    /// As for [`Index::load`] and [`Index::verify`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Index, Error> {
        Index::open(Reader::from_bytes(bytes, Kind::Index, Check::Whole)?)
    }

    /// Checks every byte of the file that it was loaded from, if any, against its checksums.
    ///
    /// # Errors
    /// If one has changed.
    pub fn verify(&self) -> Result<(), Error> {
        self.file.as_ref().map_or(Ok(()), Reader::verify)?;
        self.check_unchanged()
    }

    fn writer(&self) -> Writer<'_> {
        let mut writer = Writer::new(Kind::Index);
        let is_fm = self.kind() == IndexKind::Fm;
        writer.numbers("index", [self.length, is_fm.into(), self.ignores_case.into()]);
        let parts = self.parts.alphabets.iter().enumerate().map(|(part, alphabet)| {
            let number = ALPHABETS.iter().position(|known| known == alphabet);
            [number.expect("every alphabet is listed"), self.parts.range(part).len()]
        });
        writer.copy("parts", &Vec::from_iter(parts));
        writer.table("counts", &self.counts);
        writer.table("irregular", &self.irregular);
        self.notes.iter().for_each(|note| writer.table("note", note));
        self.packed.iter().for_each(|packed| packed.save(&mut writer));
        match &self.suffixes {
            Suffixes::Sorted(sorted) => sorted.save(&mut writer),
            Suffixes::Fm(fm) => fm.save(&mut writer),
        }
        writer
    }

    fn open(mut reader: Reader) -> Result<Index, Error> {
        let [length, is_fm, ignores_case] = reader.numbers("index")?;
        // Even the smallest kind takes two bits a symbol.
        reader.require("index", length / 4 < reader.length() && is_fm | ignores_case < 2)?;
        let parts = reader.table::<[usize; 2]>("parts")?;
        reader.require("parts", parts.iter().all(|part| part[0] < ALPHABETS.len()))?;
        let parts =
            Parts::new(parts.iter().map(|&[alphabet, length]| (ALPHABETS[alphabet], length)));
        reader.require("parts", parts.length() == length)?;
        // They are copied, so that they stay as they were checked.
        let counts = reader.table::<u64>("counts")?.to_vec();
        let total = counts.iter().try_fold(0u64, |total, &count| total.checked_add(count));
        reader.require("counts", counts.len() == 256 && total == Some(length as u64))?;
        let mut notes = Vec::new();
        while reader.has("note") {
            notes.push(reader.table("note")?);
        }
        let is_packed = is_fm == 1 || reader.has("text");
        Ok(Index {
            length,
            ignores_case: ignores_case == 1,
            parts,
            irregular: reader.table("irregular")?,
            packed: is_packed.then(|| PackedText::load(&mut reader, length)).transpose()?,
            suffixes: match is_fm {
                0 => Suffixes::Sorted(Sorted::load(&mut reader, length, &counts)?),
                _ => Suffixes::Fm(Box::new(Fm::load(&mut reader, length, &counts)?)),
            },
            counts: counts.into(),
            notes,
            file: Some(reader),
        })
    }
}
