//! The suffix array, and its two binary searches.

use std::cmp::Ordering;

use furet::suffix::SuffixArray;
use furet::unstable::trace::Probe;
use serde_json::Value;

use super::model::{Explanation, Occurrence, Table, counted, listed};
use super::subject::Subject;

pub fn explain(subject: &Subject, out: &mut Explanation) {
    let array = SuffixArray::of_bytes(&subject.text);
    let title = "The suffixes by rank, and the prefix that each shares with the one above";
    let mut suffixes = Table::new(title, ["start", "LCP", "suffix"]);
    for (rank, (&start, &shared)) in array.starts().iter().zip(array.lcp()).enumerate() {
        suffixes.row(
            rank,
            [start.into(), shared.into(), Value::from(subject.word(&subject.text[start..]))],
        );
    }
    let table = out.add(suffixes);
    let Some(pattern) = subject.patterns.first() else { return };
    let mut ranks = 0..0;
    for (uses_lcp, name, count) in
        [(false, "Plain search", "comparisons"), (true, "With LCP", "comparisons with LCP")]
    {
        ranks = array.trace(pattern, uses_lcp, |Probe { seeks_end, ranks, middle, comparisons, order }| {
            let verdict = match order {
                Ordering::Less => "is smaller",
                Ordering::Equal => "starts with the pattern",
                Ordering::Greater => "is larger",
            };
            let (start, goal) = (array.starts()[middle], if seeks_end { "last" } else { "first" });
            let says = format!(
                "{name}, for the {goal} occurrence among ranks {} to {}: rank {middle} {verdict}, after {}.",
                ranks.start, ranks.end - 1, counted(comparisons, "comparison"),
            );
            let step = out.step(says).lights(ranks.map(|rank| [table, rank, 0]).chain([[table, middle, 2]]));
            step.window = Some(start);
            *out.counts.entry(count).or_default() += comparisons;
        });
    }
    let starts = &array.starts()[ranks.clone()];
    let step = out.step(match starts {
        [] => "No suffix starts with the pattern.".into(),
        _ => format!(
            "Ranks {} to {} are the occurrences: {}.",
            ranks.start,
            ranks.end - 1,
            listed(starts)
        ),
    });
    step.lights(ranks.flat_map(|rank| [[table, rank, 0], [table, rank, 2]]));
    step.found.extend(starts.iter().map(|&start| Occurrence::exact(0, start, pattern.len())));
}
