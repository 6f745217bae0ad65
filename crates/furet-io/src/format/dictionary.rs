//! A saved dictionary in place of a list.
//!
//! A dictionary holds its patterns as its list was read when it was compiled. It must give what the
//! list would, so a request that would have read the list another way is refused.

use std::path::Path;

use furet::{Alphabet, Builder, Dictionary, Patterns};

use crate::error::{DictionaryMismatch, Error, ErrorKind};
use crate::options::ReadOptions;

/// What [`FileSearch::from_patterns`](crate::FileSearch::from_patterns) needs of a dictionary: its
/// options, overwritten by those that are set in `asked`, and its patterns. `path` names it in errors.
///
/// A dictionary that was saved for DNA or proteins leaves each input its own alphabet, as a list
/// does, unless `asked` names one.
///
/// # Errors
/// If a [`ListReader`](crate::ListReader) would have read its list another way
/// with `asked` and `options`.
pub fn dictionary_request(
    dictionary: &Dictionary,
    path: impl AsRef<Path>,
    asked: &Builder,
    options: &ReadOptions,
) -> Result<(Builder, Patterns), Error> {
    if let Some(mismatch) = mismatch(dictionary, asked, options) {
        return Err(Error::new(path.as_ref(), ErrorKind::Dictionary(mismatch)));
    }
    let mut builder = dictionary.options_with(asked).map_err(ErrorKind::Patterns)?;
    if builder.get_alphabet() != Alphabet::Bytes {
        builder.alphabet(asked.get_alphabet());
    }
    Ok((builder, dictionary.patterns().clone()))
}

fn mismatch(
    dictionary: &Dictionary,
    asked: &Builder,
    options: &ReadOptions,
) -> Option<DictionaryMismatch> {
    let (saved, has_encoding) = (dictionary.options(), options.encoding.is_some());
    let is_for_bytes = saved.get_alphabet() == Alphabet::Bytes;
    Some(if asked.get_hex() && !saved.get_hex() {
        DictionaryMismatch::NotHex
    } else if (asked.get_alphabet() == Alphabet::Bytes || options.bytes) && !is_for_bytes {
        DictionaryMismatch::NotBytes
    } else if has_encoding && is_for_bytes {
        DictionaryMismatch::EncodingOfBytes
    } else if has_encoding && !dictionary.patterns().are_utf8() {
        DictionaryMismatch::NotDecoded
    } else if asked.get_ignore_accents() && is_for_bytes {
        DictionaryMismatch::AccentsOfBytes
    } else if asked.get_wildcard().is_some() && saved.get_hex() {
        DictionaryMismatch::WildcardInHex
    } else {
        return None;
    })
}
