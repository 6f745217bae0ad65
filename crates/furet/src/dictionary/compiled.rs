//! An exact engine that travels with its patterns.

use std::sync::Arc;

use super::compact::Compact;
use super::outline::Outline;
use crate::Error;
use crate::config::{Algorithm, Config};
use crate::engine::Engine;
use crate::engine::literal::Exact;
use crate::patterns::{List, Strings, Texts};
use crate::plan::{self, Plan, Prefilter};
use crate::simd::Level;
use crate::store::{Reader, Writer};

/// Counts the changes to the tables of [`Exact`] and to its hashes. A file that has another number
/// still opens, and its engine is built again from its patterns.
const LAYOUT: usize = 1;

#[derive(Debug)]
enum Form {
    /// The patterns as given, and the engine for their folded forms.
    Plain(Arc<Strings>, Arc<Exact>),
    Compact(Arc<Compact>),
}

#[derive(Debug)]
pub(crate) struct Compiled {
    outline: Outline,
    form: Form,
}

impl Compiled {
    /// True only if no pattern holds an operator of regular expressions. It reads none of them.
    pub(crate) fn is_literal(&self) -> bool {
        self.outline.is_literal()
    }

    /// An engine for `patterns` as `config` folds them, the same whatever the CPU, and the list in
    /// the form that goes with it.
    pub(crate) fn new(patterns: &List, config: &Config) -> Result<(List, Compiled), Error> {
        let prepared = plan::prepare(patterns, config)?;
        let (outline, given) = (Outline::new(&prepared)?, prepared.patterns.texts()?);
        let (texts, form) = if config.compact {
            let automaton = plan::succinct(&prepared, config);
            let compact = Arc::new(Compact::new(&given, &prepared.folded, automaton)?);
            (Texts::Compact(Arc::clone(&compact) as _), Form::Compact(compact))
        } else {
            let exact = plan::for_saving(&prepared, config);
            (Texts::Plain(Arc::clone(&given)), Form::Plain(given, exact))
        };
        Ok((patterns.with_texts(texts), Compiled { outline, form }))
    }

    pub(crate) fn compact(&self) -> Option<&Compact> {
        match &self.form {
            Form::Compact(compact) => Some(compact),
            Form::Plain(..) => None,
        }
    }

    /// The engine, if it answers what `config` asks.
    pub(crate) fn serve(&self, config: &Config) -> Option<Plan> {
        let prepared = self.outline.prepare(config)?;
        let engine: Arc<dyn Engine> = match (&self.form, &config.algorithm) {
            (Form::Plain(_, exact), None) if !config.compact => {
                plan::from_saved(Arc::clone(exact), &prepared)
            }
            (Form::Compact(compact), None | Some(Algorithm::Succinct)) => {
                Arc::clone(&compact.automaton) as _
            }
            _ => return None,
        };
        let prefilter = match &self.form {
            Form::Plain(_, exact) => Prefilter::new(exact.patterns(), &prepared, config),
            Form::Compact(_) => None,
        };
        Some(Plan { prepared, for_index: None, engine, prefilter })
    }

    /// Writes the patterns' texts and the engine.
    pub(super) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        match &self.form {
            Form::Plain(given, _) => given.save("patterns", writer),
            Form::Compact(compact) => compact.save(writer),
        }
        self.outline.save(writer);
        if let Form::Plain(given, exact) = &self.form {
            writer.numbers("engine", [LAYOUT]);
            if !Arc::ptr_eq(given, exact.patterns()) {
                exact.patterns().save("folded", writer);
            }
            exact.save(writer);
        }
    }

    /// The patterns' texts, and the engine unless its tables have another layout.
    pub(super) fn load(
        reader: &mut Reader,
        level: Level,
    ) -> Result<(Texts, Option<Compiled>), Error> {
        let outline = Outline::load(reader)?;
        if !reader.has("patterns") {
            let compact = Arc::new(Compact::load(reader, level)?);
            let texts = Texts::Compact(Arc::clone(&compact) as _);
            return Ok((texts, Some(Compiled { outline, form: Form::Compact(compact) })));
        }
        let given = Arc::new(Strings::load("patterns", reader)?);
        let texts = Texts::Plain(Arc::clone(&given));
        if reader.numbers("engine")? != [LAYOUT] {
            return Ok((texts, None));
        }
        let folded = match reader.has("folded") {
            true => Arc::new(Strings::load("folded", reader)?),
            false => Arc::clone(&given),
        };
        reader.require("folded", folded.len() == given.len())?;
        let form = Form::Plain(given, Arc::new(Exact::load(folded, reader, level)?));
        Ok((texts, Some(Compiled { outline, form })))
    }
}
