//! What a request needs to know of a list, kept so that opening a dictionary reads no pattern.

use std::sync::Arc;

use crate::config::Config;
use crate::patterns::{List, Prepared, Strings, fold_all, is_literal};
use crate::store::{Reader, Writer};
use crate::text::fold::Folding;
use crate::text::unicode;
use crate::{Error, plan};

#[derive(Debug)]
pub(super) struct Outline {
    /// A list that any options treat as they would the real one: a pattern of every ASCII byte in
    /// that, one that stands for the other bytes, and an empty one, each only if called for.
    stand_in: Arc<Strings>,
    /// The same, folded as the engine's patterns were.
    folded: Strings,
    /// What else tells how those outside ASCII were folded; 0 if all are ASCII.
    beyond_ascii: usize,
    /// Whether hexadecimal patterns leave bytes open, which no exact engine serves.
    has_gaps: bool,
}

fn beyond_ascii(prepared: &Prepared) -> usize {
    match &prepared.folding {
        Some(folding) if !prepared.texts.bytes().is_ascii() => {
            unicode::fingerprint() << 8 | folding.signature()
        }
        _ => 0,
    }
}

fn fold(texts: &Strings, folding: Option<&Folding>) -> Result<Strings, Error> {
    folding.map_or_else(|| Ok(texts.clone()), |folding| fold_all(texts, folding))
}

impl Outline {
    pub(super) fn new(prepared: &Prepared) -> Result<Outline, Error> {
        let is_used = prepared.texts.used_bytes();
        let ascii: Vec<u8> = (0..128).filter(|&byte| is_used[usize::from(byte)]).collect();
        let mut stand_in = Strings::with_capacity(3);
        if !ascii.is_empty() {
            stand_in.push(&ascii)?;
        }
        if is_used[128..].contains(&true) {
            stand_in.push(if prepared.texts.are_utf8() { "é".as_bytes() } else { b"\xFF" })?;
        }
        if prepared.has_empty {
            stand_in.push(b"")?;
        }
        Ok(Outline {
            folded: fold(&stand_in, prepared.folding.as_ref())?,
            stand_in: Arc::new(stand_in),
            beyond_ascii: beyond_ascii(prepared),
            has_gaps: !prepared.gaps.is_empty(),
        })
    }

    /// True only if no pattern holds an operator of regular expressions.
    pub(super) fn is_literal(&self) -> bool {
        !self.has_gaps && is_literal(self.stand_in.bytes())
    }

    /// What `config` makes of the list, if it asks for exactly the engine's patterns.
    pub(super) fn prepare(&self, config: &Config) -> Option<Prepared> {
        let config = &Config { hex: false, ..config.clone() };
        let stand_in = List::unnamed(Arc::clone(&self.stand_in));
        let mut prepared = plan::prepare(&stand_in, config).ok()?;
        let is_exact = prepared.is_exact(config) && !self.has_gaps && config.wildcard.is_none();
        if !is_exact || beyond_ascii(&prepared) != self.beyond_ascii {
            return None;
        }
        // Sequences are mostly listed in capitals, and ignoring case can as well raise the text.
        if *prepared.folded != self.folded && config.alphabet.is_sequence() {
            prepared.folding.as_mut()?.raise_case();
        }
        if fold(&self.stand_in, prepared.folding.as_ref()).ok()? != self.folded {
            return None;
        }
        if self.stand_in.bytes().is_ascii() {
            prepared.narrow_folding(config);
        }
        Some(prepared)
    }

    pub(super) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.numbers("outline", [self.beyond_ascii, usize::from(self.has_gaps)]);
        self.stand_in.save("stand-in", writer);
        self.folded.save("as-folded", writer);
    }

    pub(super) fn load(reader: &mut Reader) -> Result<Outline, Error> {
        let [beyond_ascii, has_gaps] = reader.numbers("outline")?;
        Ok(Outline {
            stand_in: Arc::new(Strings::load("stand-in", reader)?),
            folded: Strings::load("as-folded", reader)?,
            beyond_ascii,
            has_gaps: has_gaps != 0,
        })
    }
}
