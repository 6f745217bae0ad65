//! The rows of an Arrow array of strings or binaries, read in place.

use pyo3::prelude::*;

use crate::error::invalid;
use crate::text::Text;

/// A view holds a row of up to this many bytes itself.
const LONGEST_INLINE: usize = 12;

pub struct Chunk {
    pub rows: usize,
    /// The index in the buffers of the first row.
    first: usize,
    /// The bytes that `places` has for each row: 4 or 8 for an offset, 16 for a view.
    width: usize,
    validity: Option<Text>,
    places: Text,
    data: Vec<Text>,
}

impl Chunk {
    /// From what `furet._arrow` says of an array.
    pub fn of(described: &Bound<'_, PyAny>) -> PyResult<Chunk> {
        let (rows, first, width, validity, places, data): (_, _, _, Option<_>, _, Vec<_>) =
            described.extract()?;
        Ok(Chunk {
            rows,
            first,
            width,
            validity: validity.as_ref().map(Text::of).transpose()?,
            places: Text::of(&places)?,
            data: data.iter().map(Text::of).collect::<PyResult<_>>()?,
        })
    }

    /// See [`Text::detached`].
    pub fn detached(self) -> Chunk {
        Chunk {
            validity: self.validity.map(Text::detached),
            places: self.places.detached(),
            data: self.data.into_iter().map(Text::detached).collect(),
            ..self
        }
    }

    /// A row's bytes; none for a null.
    #[inline]
    pub fn row(&self, index: usize) -> PyResult<&[u8]> {
        self.get(self.first + index)
            .ok_or_else(|| invalid("a row lies outside its array's buffers"))
    }

    #[inline]
    fn get(&self, at: usize) -> Option<&[u8]> {
        if let Some(validity) = &self.validity
            && validity.get(at / 8)? >> (at % 8) & 1 == 0
        {
            return Some(&[]);
        }
        let place = self.places.get(at * self.width..)?;
        let narrow =
            |index: usize| Some(u32::from_ne_bytes(*place.as_chunks().0.get(index)?) as usize);
        let wide = |index: usize| Some(usize::from_ne_bytes(*place.as_chunks().0.get(index)?));
        match self.width {
            4 => self.data.first()?.get(narrow(0)?..narrow(1)?),
            8 => self.data.first()?.get(wide(0)?..wide(1)?),
            _ => match narrow(0)? {
                length @ ..=LONGEST_INLINE => place.get(4..4 + length),
                length => self.data.get(narrow(2)?)?.get(narrow(3)?..)?.get(..length),
            },
        }
    }
}
