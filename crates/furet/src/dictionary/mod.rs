//! Saved dictionaries: the patterns, their names, the options, and an exact engine used as it lies.
//!
//! The engine answers every request that folds the patterns as it did. Any other is built from the
//! patterns, so a dictionary never gives other matches than its list.

mod compact;
mod compiled;
mod outline;
mod saved_options;

pub(crate) use compiled::Compiled;

use crate::Error;
use crate::config::Request;
use crate::patterns::List;
use crate::simd::Level;
use crate::store::{Kind, Reader, Writer};

/// The sections of a dictionary.
pub(crate) fn write<'a>(request: &Request, list: &'a List, compiled: &'a Compiled) -> Writer<'a> {
    let mut writer = Writer::new(Kind::Dictionary);
    saved_options::save(request, &mut writer);
    list.save(&mut writer);
    compiled.save(&mut writer);
    writer
}

/// What [`write`] was given. The engine is missing if it was saved with another layout.
pub(crate) fn read(
    reader: &mut Reader,
    level: Level,
) -> Result<(Request, List, Option<Compiled>), Error> {
    let request = saved_options::load(reader)?;
    let (texts, compiled) = Compiled::load(reader, level)?;
    Ok((request, List::load(texts, reader)?, compiled))
}
