//! Rabin-Karp for a list: the table of hashes, and each lookup in it.

use std::collections::BTreeMap;

use furet::unstable::trace::{Lookup, RabinKarpTrace};
use serde_json::Value;

use super::model::{Explanation, Occurrence, Table};
use super::subject::Subject;
use crate::Failure;

pub fn explain(subject: &Subject, out: &mut Explanation) -> Result<(), Failure> {
    let trace = RabinKarpTrace::new(&subject.patterns)?;
    // Searching for the patterns themselves visits every entry.
    let mut entries = BTreeMap::new();
    for pattern in &subject.patterns {
        let (lookups, _) = trace.search_at(pattern, 0);
        for (rank, &Lookup { length, key, home, slot }) in lookups.iter().enumerate() {
            let Ok(slot) = slot else { continue };
            let entry =
                [subject.word(&pattern[..length]).into(), key.into(), home.into(), Value::Null];
            let entry = entries.entry(slot).or_insert(entry);
            lookups.get(rank + 1).inspect(|next| entry[3] = next.length.into());
        }
    }
    let title = format!(
        "The patterns and some prefixes, each in the first free slot from its key modulo {}",
        trace.homes()
    );
    let mut slots = Table::new(title, ["prefix", "key", "home", "next length"]);
    let last = entries.last_key_value().map_or(0, |(&slot, _)| slot + 1).max(trace.homes() - 1);
    for slot in 0..=last {
        slots.row(slot, entries.remove(&slot).unwrap_or_default());
    }
    let table = out.add(slots);

    for start in 0..subject.text.len() {
        let (lookups, found) = trace.search_at(&subject.text, start);
        *out.counts.entry("lookups").or_default() += lookups.len();
        for Lookup { length, key, home, slot } in lookups {
            let (Ok(last) | Err(last)) = slot;
            let window = subject.word(&subject.text[start..start + length]);
            let verdict = if slot.is_ok() { "holds it" } else { "is free, so nothing goes on" };
            let step = out.step(format!("{window}, at {start}, has the key {key}, whose home is {home}. Slot {last} {verdict}."));
            step.reads(start..start + length).lights((home..=last).map(|slot| [table, slot, 1]));
            for found in found.iter().filter(|found| found.range().len() == length) {
                step.adds("It is a pattern, and its symbols agree: an occurrence.");
                step.found.push(Occurrence::exact(found.id(), start, length));
            }
        }
    }
    Ok(())
}
