//! The bytes of a `str` or of a buffer, usable without the GIL.

use std::ops::Deref;

use pyo3::buffer::PyUntypedBuffer;
use pyo3::exceptions::{PyBufferError, PyTypeError};
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyBytes, PyString};

use crate::offsets::Offsets;

/// A lone surrogate is searched as this byte: one symbol, which no character equals.
const SURROGATE: u8 = 0xFF;

pub enum Text {
    Ascii(PyBackedStr),
    Unicode(PyBackedStr),
    WithSurrogates(Vec<u8>),
    Bytes(PyBackedBytes),
    /// Memory that Python code may write into, or free as the interpreter ends.
    Buffer(PyUntypedBuffer),
    Copied(Vec<u8>),
}

impl Text {
    #[inline]
    pub fn of(object: &Bound<'_, PyAny>) -> PyResult<Text> {
        let Ok(string) = object.cast::<PyString>() else {
            return match object.cast::<PyBytes>() {
                Ok(bytes) => Ok(Text::Bytes(bytes.clone().into())),
                Err(_) => Text::of_buffer(object),
            };
        };
        Ok(match PyBackedStr::try_from(string.clone()) {
            Ok(text) if text.len() == string.len()? => Text::Ascii(text),
            Ok(text) => Text::Unicode(text),
            Err(_) => Text::WithSurrogates(replace_surrogates(&encode(string, "utf-8")?)),
        })
    }

    fn of_buffer(object: &Bound<'_, PyAny>) -> PyResult<Text> {
        match PyUntypedBuffer::get(object) {
            // Searched as bytes, an array of strings would quietly match nothing.
            Ok(buffer) if matches!(buffer.format().to_bytes(), [.., b'O' | b'u' | b'w']) => {
                Err(PyTypeError::new_err(
                    "expected one text, not an array of strings: use find_in_column",
                ))
            }
            Ok(buffer) if buffer.is_c_contiguous() => Ok(Text::Buffer(buffer)),
            Ok(_) => Err(PyBufferError::new_err("the buffer is not contiguous")),
            Err(error) if error.is_instance_of::<PyTypeError>(object.py()) => {
                let given = object.get_type().name()?;
                Err(PyTypeError::new_err(format!(
                    "expected str or a bytes-like object, not {given}"
                )))
            }
            Err(error) => Err(error),
        }
    }

    /// The same bytes, for a thread that may outlive the call: a buffer is copied, since its owner
    /// takes it back once the call has ended. A `str` or `bytes` never changes, and stays shared.
    pub fn detached(self) -> Text {
        if matches!(self, Text::Buffer(_)) { Text::Copied(self.to_vec()) } else { self }
    }

    /// Whether its offsets differ from those of its bytes.
    pub fn has_wide_characters(&self) -> bool {
        matches!(self, Text::Unicode(_) | Text::WithSurrogates(_))
    }

    pub fn offsets(&self) -> Offsets<'_> {
        Offsets::new(self, self.has_wide_characters())
    }
}

impl Deref for Text {
    type Target = [u8];

    #[inline]
    #[allow(unsafe_code)]
    fn deref(&self) -> &[u8] {
        match self {
            Text::Ascii(text) | Text::Unicode(text) => text.as_bytes(),
            Text::WithSurrogates(bytes) | Text::Copied(bytes) => bytes,
            Text::Bytes(bytes) => bytes,
            Text::Buffer(buffer) if buffer.len_bytes() == 0 => &[],
            // SAFETY: the buffer is contiguous, and its exporter may neither free nor resize it
            // while it is held. As with any call that releases the GIL, the caller must not write
            // to it meanwhile. No thread reads it after the call: see `Text::detached`.
            Text::Buffer(buffer) => unsafe {
                std::slice::from_raw_parts(buffer.buf_ptr().cast(), buffer.len_bytes())
            },
        }
    }
}

/// `string` in a Unicode encoding, lone surrogates included.
pub fn encode(string: &Bound<'_, PyAny>, encoding: &str) -> PyResult<PyBackedBytes> {
    Ok(string.call_method1("encode", (encoding, "surrogatepass"))?.extract()?)
}

fn replace_surrogates(encoded: &[u8]) -> Vec<u8> {
    let mut text = Vec::with_capacity(encoded.len());
    for chunk in encoded.utf8_chunks() {
        text.extend_from_slice(chunk.valid().as_bytes());
        // The three bytes of a surrogate are invalid one by one.
        text.extend((chunk.invalid() == [0xED]).then_some(SURROGATE));
    }
    text
}
