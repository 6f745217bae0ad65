//! The distinct patterns of a search, as they were given, each under its id.

use std::borrow::Cow;
use std::fmt::Debug;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::repeats::Repeats;
use super::strings::Strings;
use crate::Error;
use crate::matches::Match;
use crate::simd::prefetch;
use crate::store::{Reader, Writer};

#[inline]
pub(super) fn name(names: &Strings, id: usize) -> Option<&[u8]> {
    (id < names.len()).then(|| names.get(id)).filter(|name| !name.is_empty())
}

/// Patterns that are not stored, but spelt on demand from some smaller form.
pub(crate) trait Speller: Debug + Send + Sync {
    fn count(&self) -> usize;

    /// Calls `callback` with each of these ids and its pattern.
    fn spell(&self, ids: Range<usize>, callback: &mut dyn FnMut(usize, &[u8]));
}

#[derive(Clone, Debug)]
pub(crate) enum Texts {
    Plain(Arc<Strings>),
    Compact(Arc<dyn Speller>),
}

/// It is cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct List {
    pub texts: Texts,
    /// It stops at the last pattern that has a name; an empty name is none.
    names: Arc<Strings>,
    /// `None` if the caller's list had no repeats.
    repeats: Option<Arc<Repeats>>,
    are_ascii: OnceLock<bool>,
}

impl List {
    pub(super) fn new(texts: Arc<Strings>, names: Strings, repeats: Option<Repeats>) -> List {
        let (texts, repeats) = (Texts::Plain(texts), repeats.map(Arc::new));
        List { texts, names: Arc::new(names), repeats, are_ascii: OnceLock::new() }
    }

    pub(crate) fn unnamed(texts: Arc<Strings>) -> List {
        List::new(texts, Strings::with_capacity(0), None)
    }

    /// The same patterns, held another way.
    pub(crate) fn with_texts(&self, texts: Texts) -> List {
        List { texts, are_ascii: self.are_ascii().into(), ..self.clone() }
    }

    /// The same patterns, held plainly.
    pub(crate) fn spelt_out(&self) -> Result<List, Error> {
        Ok(List { texts: Texts::Plain(self.texts()?), ..self.clone() })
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
            compact.spell(first..compact.count().min(first + 1024), &mut |_, text| {
                outcome = outcome.clone().and_then(|()| texts.push(text));
            });
            outcome?;
        }
        Ok(Arc::new(texts))
    }

    pub(crate) fn has_name(&self, id: usize) -> bool {
        name(&self.names, id).is_some()
    }

    /// The places in the caller's list of the pattern `id`, in order.
    pub(crate) fn positions(&self, id: usize) -> impl Iterator<Item = usize> {
        let first = self.repeats.as_ref().map_or(id, |repeats| repeats.first_position(id));
        std::iter::once(first).chain(self.repeats.iter().flat_map(move |all| all.of(first)))
    }

    pub(crate) fn count(&self) -> usize {
        match &self.texts {
            Texts::Plain(texts) => texts.len(),
            Texts::Compact(compact) => compact.count(),
        }
    }

    /// Whether they are all ASCII.
    pub(crate) fn are_ascii(&self) -> bool {
        *self.are_ascii.get_or_init(|| self.texts().is_ok_and(|texts| texts.bytes().is_ascii()))
    }

    /// Whether they are all UTF-8.
    pub(crate) fn are_utf8(&self) -> bool {
        self.are_ascii() || self.texts().is_ok_and(|texts| texts.are_utf8())
    }

    /// A pattern's name, or else its text.
    #[inline]
    pub(crate) fn label(&self, id: usize) -> Cow<'_, [u8]> {
        match (name(&self.names, id), &self.texts) {
            (Some(name), _) => name.into(),
            (None, Texts::Plain(texts)) => texts.get(id).into(),
            (None, Texts::Compact(compact)) => {
                let mut label = Vec::new();
                compact.spell(id..id + 1, &mut |_, text| label = text.to_vec());
                label.into()
            }
        }
    }

    /// Prefetches the labels of `matches`. In a large list, each would otherwise miss the cache in turn.
    pub(crate) fn prefetch_labels(&self, matches: &[Match]) {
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

    /// Calls `callback` with each id with its label, faster than [`List::label`] would give them.
    pub(crate) fn for_each_label(&self, mut callback: impl FnMut(usize, &[u8])) {
        match &self.texts {
            Texts::Compact(compact) if self.names.len() == 0 => {
                compact.spell(0..self.count(), &mut callback)
            }
            _ => (0..self.count()).for_each(|id| callback(id, &self.label(id))),
        }
    }

    /// Calls `callback` with each pattern's name, empty if it has none, and its text.
    pub(crate) fn for_each_named(&self, mut callback: impl FnMut(&[u8], &[u8])) {
        let mut visit =
            |id: usize, text: &[u8]| callback(name(&self.names, id).unwrap_or_default(), text);
        match &self.texts {
            Texts::Plain(texts) => texts.iter().enumerate().for_each(|(id, text)| visit(id, text)),
            Texts::Compact(compact) => compact.spell(0..self.count(), &mut visit),
        }
    }

    /// Calls `callback` with the id and the text of the first `most` patterns.
    pub(crate) fn for_first_texts(&self, most: usize, mut callback: impl FnMut(usize, &[u8])) {
        let ids = 0..most.min(self.count());
        match &self.texts {
            Texts::Plain(texts) => ids.for_each(|id| callback(id, texts.get(id))),
            Texts::Compact(compact) => compact.spell(ids, &mut callback),
        }
    }

    /// Writes all but the texts, whose form is the dictionary's choice.
    pub(crate) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.numbers("ascii", [self.are_ascii().into()]);
        self.names.save("names", writer);
        self.repeats.iter().for_each(|repeats| repeats.save(writer));
    }

    pub(crate) fn load(texts: Texts, reader: &mut Reader) -> Result<List, Error> {
        Ok(List {
            texts,
            are_ascii: (reader.numbers("ascii")? == [1]).into(),
            names: Arc::new(Strings::load("names", reader)?),
            repeats: Repeats::load(reader)?.map(Arc::new),
        })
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
