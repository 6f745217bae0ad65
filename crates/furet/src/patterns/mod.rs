//! The patterns as given, and as engines want them.

mod list;
pub(crate) mod preparation;
pub(crate) mod strings;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use crate::dictionary::{Compact, Compiled};
use crate::patterns::strings::Strings;
use crate::simd::{Level, prefetch};
use crate::store::{Reader, Writer};
use crate::text::fold::{Folded, Folding};
use crate::{Error, Match};
pub use list::PatternList;

/// The longest pattern, in bytes. Each block of text overlaps the next by this much.
pub const LONGEST_PATTERN: usize = 16 << 20;
pub(crate) const MOST_PATTERNS: usize = 100_000_000;

#[inline]
fn name(names: &Strings, rank: usize) -> Option<&[u8]> {
    (rank < names.len()).then(|| names.get(rank)).filter(|name| !name.is_empty())
}

#[derive(Clone, Debug)]
pub(crate) enum Texts {
    Plain(Arc<Strings>),
    Compact(Arc<Compact>),
}

/// Distinct patterns, each with its id; cheap to clone.
#[derive(Clone, Debug)]
pub struct Patterns {
    texts: Texts,
    names: Arc<Strings>,
    compiled: Option<Arc<Compiled>>,
    are_ascii: OnceLock<bool>,
}

impl Patterns {
    fn new(texts: Texts, names: Arc<Strings>) -> Patterns {
        Patterns { texts, names, compiled: None, are_ascii: OnceLock::new() }
    }

    pub(crate) fn unnamed(texts: Arc<Strings>) -> Patterns {
        Patterns::new(Texts::Plain(texts), Arc::new(Strings::with_capacity(0)))
    }

    /// The same patterns, held another way.
    pub(crate) fn with(&self, texts: Texts, compiled: Compiled) -> Patterns {
        let are_ascii = self.are_ascii().into();
        Patterns { texts, compiled: Some(Arc::new(compiled)), are_ascii, names: self.names.clone() }
    }

    /// The same patterns, held plainly.
    pub(crate) fn spelt_out(&self) -> Result<Patterns, Error> {
        Ok(Patterns::new(Texts::Plain(self.texts()?), Arc::clone(&self.names)))
    }

    /// As given. Those of a compact dictionary are spelt at each call.
    pub(crate) fn texts(&self) -> Result<Arc<Strings>, Error> {
        let compact = match &self.texts {
            Texts::Plain(texts) => return Ok(Arc::clone(texts)),
            Texts::Compact(compact) => compact,
        };
        let mut texts = Strings::with_capacity(compact.count());
        for first in (0..compact.count()).step_by(1024) {
            let mut outcome = Ok(());
            compact.spell(first..compact.count().min(first + 1024), |_, text| {
                outcome = outcome.clone().and_then(|()| texts.push(text));
            });
            outcome?;
        }
        Ok(Arc::new(texts))
    }

    pub(crate) fn compiled(&self) -> Option<&Compiled> {
        self.compiled.as_deref()
    }

    pub(crate) fn is_compiled_as(&self, compact: bool) -> bool {
        self.compiled.is_some() && matches!(self.texts, Texts::Compact(_)) == compact
    }

    /// The succinct form of the pattern `id`, if nothing quicker gives its label.
    pub(crate) fn compact_of(&self, id: usize) -> Option<&Compact> {
        match &self.texts {
            Texts::Compact(compact) if name(&self.names, id).is_none() => Some(compact),
            _ => None,
        }
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        match &self.texts {
            Texts::Plain(texts) => texts.len(),
            Texts::Compact(compact) => compact.count(),
        }
    }

    /// Whether they are all ASCII.
    pub fn are_ascii(&self) -> bool {
        *self.are_ascii.get_or_init(|| self.texts().is_ok_and(|texts| texts.bytes().is_ascii()))
    }

    /// Whether they are all UTF-8.
    pub fn are_utf8(&self) -> bool {
        self.are_ascii() || self.texts().is_ok_and(|texts| texts.are_utf8())
    }

    /// A pattern's name, or else its text.
    #[inline]
    pub fn label(&self, id: usize) -> Cow<'_, [u8]> {
        match (name(&self.names, id), &self.texts) {
            (Some(name), _) => name.into(),
            (None, Texts::Plain(texts)) => texts.get(id).into(),
            (None, Texts::Compact(compact)) => {
                let mut label = Vec::new();
                compact.spell(id..id + 1, |_, text| label = text.to_vec());
                label.into()
            }
        }
    }

    /// Asks for the labels of `matches` all at once, which those of a large list would else wait for
    /// one by one.
    pub fn prefetch_labels(&self, matches: &[Match]) {
        const CACHED: usize = 10_000;
        let labels = match &self.texts {
            Texts::Plain(texts) if self.names.len() == 0 => texts,
            _ => &self.names,
        };
        if labels.len() > CACHED {
            for id in matches.iter().map(Match::id).filter(|&id| id < labels.len()) {
                prefetch(labels.bytes(), labels.offset(id) as usize);
                prefetch(labels.bytes(), labels.offset(id + 1) as usize);
            }
        }
    }

    /// Shows `take` each id with its label, faster than [`Patterns::label`] would give them.
    pub fn for_each_label(&self, mut take: impl FnMut(usize, &[u8])) {
        match &self.texts {
            Texts::Compact(compact) if self.names.len() == 0 => {
                compact.spell(0..self.count(), take)
            }
            _ => (0..self.count()).for_each(|id| take(id, &self.label(id))),
        }
    }

    pub(crate) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.numbers("ascii", [self.are_ascii().into()]);
        self.names.save("names", writer);
        match &self.texts {
            Texts::Plain(texts) => texts.save("patterns", writer),
            Texts::Compact(compact) => compact.save(writer),
        }
        self.compiled.iter().for_each(|compiled| compiled.save(&self.texts, writer));
    }

    pub(crate) fn load(reader: &mut Reader, level: Level) -> Result<Patterns, Error> {
        let are_ascii = (reader.numbers("ascii")? == [1]).into();
        let names = Arc::new(Strings::load("names", reader)?);
        let texts = match reader.has("patterns") {
            true => Texts::Plain(Arc::new(Strings::load("patterns", reader)?)),
            false => Texts::Compact(Arc::new(Compact::load(reader, level)?)),
        };
        let compiled = Compiled::load(&texts, reader, level)?.map(Arc::new);
        Ok(Patterns { texts, names, compiled, are_ascii })
    }

    pub(crate) fn error(&self, id: usize, reason: impl Into<String>) -> Error {
        Error::pattern(&self.label(id), reason)
    }

    /// The bytes that hexadecimal patterns stand for, and the offsets of those that are `??`.
    pub(crate) fn decode_hex(&self) -> Result<(Strings, Vec<usize>), Error> {
        let (mut decoded, mut gaps) = (Strings::with_capacity(self.count()), Vec::new());
        for (id, text) in self.texts()?.iter().enumerate() {
            let digits: Vec<u8> =
                text.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect();
            let value = |digit: u8| char::from(digit).to_digit(16);
            let bytes =
                (decoded.bytes().len()..).zip(digits.chunks(2)).map(|(offset, pair)| match *pair {
                    [b'?', b'?'] => {
                        gaps.push(offset);
                        Some(0)
                    }
                    [high, low] => Some((value(high)? * 16 + value(low)?) as u8),
                    _ => None,
                });
            let bytes: Option<Vec<u8>> = bytes.collect();
            decoded
                .push(&bytes.ok_or_else(|| {
                    self.error(id, "is not pairs of hexadecimal digits or of ?")
                })?)?;
        }
        Ok((decoded, gaps))
    }
}

/// `texts`, each folded as a text will be.
pub(crate) fn fold_all(texts: &Strings, folding: &Folding) -> Result<Strings, Error> {
    let mut buffer = Folded::default();
    if texts.bytes().is_ascii() {
        let mut bytes = Vec::with_capacity(texts.bytes().len());
        for chunk in texts.bytes().chunks(1 << 16) {
            bytes.extend_from_slice(folding.apply(chunk, &mut buffer).text);
        }
        return Ok(texts.with_bytes(bytes));
    }
    let mut folded = Strings::with_capacity(texts.len());
    for text in texts.iter() {
        folded.push(folding.apply(text, &mut buffer).text)?;
    }
    Ok(folded)
}

/// "1 pattern" or "2 patterns", for a plan.
pub(crate) fn counted(patterns: usize) -> String {
    format!("{patterns} pattern{}", if patterns == 1 { "" } else { "s" })
}
