//! An exact engine that travels with its patterns.

use std::sync::Arc;

use super::Compact;
use super::outline::Outline;
use crate::Error;
use crate::config::options::Options;
use crate::engine::Engine;
use crate::engine::literal::Exact;
use crate::engine::succinct::{self, Succinct};
use crate::patterns::preparation::Prepared;
use crate::patterns::strings::Strings;
use crate::patterns::{Patterns, Texts};
use crate::simd::Level;
use crate::store::{Reader, Writer};

/// Counts the changes to the tables of [`Exact`] and to its hashes. A file that has another number
/// still opens, and its engine is built again from its patterns.
const LAYOUT: usize = 1;

#[derive(Debug)]
enum Form {
    Fast(Arc<Exact>),
    Compact(Arc<Succinct>),
}

#[derive(Debug)]
pub(crate) struct Compiled {
    outline: Outline,
    form: Form,
}

/// `patterns` with an engine for them as `options` fold them, the same whatever the CPU.
pub(crate) fn compile(patterns: &Patterns, options: &Options) -> Result<Patterns, Error> {
    let prepared = Prepared::new(patterns, options)?;
    let (outline, given) = (Outline::new(&prepared)?, prepared.patterns.texts()?);
    let (texts, form) = if options.compact {
        let automaton = Arc::new(Succinct::new(&prepared.folded, options.level));
        let compact = Compact::new(&given, &prepared.folded, Arc::clone(&automaton))?;
        (Texts::Compact(Arc::new(compact)), Form::Compact(automaton))
    } else {
        let exact = Exact::for_any_cpu(prepared.folded, options.level);
        (Texts::Plain(given), Form::Fast(Arc::new(exact)))
    };
    Ok(patterns.with(texts, Compiled { outline, form }))
}

impl Compiled {
    /// The engine, if it answers what `options` ask.
    pub(crate) fn serve(&self, options: &Options) -> Option<(Prepared, Engine)> {
        let engine = match (&self.form, options.algorithm.as_deref()) {
            (Form::Fast(exact), None) if !options.compact => Engine::Exact(Arc::clone(exact)),
            (Form::Compact(automaton), None | Some(succinct::NAME)) => {
                Engine::Matcher(Arc::clone(automaton) as _)
            }
            _ => return None,
        };
        Some((self.outline.prepare(options)?, engine))
    }

    pub(crate) fn save<'a>(&'a self, texts: &Texts, writer: &mut Writer<'a>) {
        self.outline.save(writer);
        if let Form::Fast(exact) = &self.form {
            writer.numbers("engine", [LAYOUT]);
            if !matches!(texts, Texts::Plain(given) if Arc::ptr_eq(given, exact.patterns())) {
                exact.patterns().save("folded", writer);
            }
            exact.save(writer);
        }
    }

    pub(crate) fn load(
        texts: &Texts,
        reader: &mut Reader,
        level: Level,
    ) -> Result<Option<Compiled>, Error> {
        let outline = Outline::load(reader)?;
        let form = match texts {
            Texts::Compact(compact) => Form::Compact(Arc::clone(&compact.automaton)),
            Texts::Plain(_) if reader.numbers("engine")? != [LAYOUT] => return Ok(None),
            Texts::Plain(given) => {
                let folded = match reader.has("folded") {
                    true => Arc::new(Strings::load("folded", reader)?),
                    false => Arc::clone(given),
                };
                reader.require("folded", folded.len() == given.len())?;
                Form::Fast(Arc::new(Exact::load(folded, reader, level)?))
            }
        };
        Ok(Some(Compiled { outline, form }))
    }
}
