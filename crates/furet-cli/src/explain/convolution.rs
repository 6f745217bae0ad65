//! Matching with wildcards, as a sum of products of polynomials.

use std::collections::BTreeSet;

use furet::unstable::trace::convolve;

use super::model::{Explanation, Occurrence, Table};
use super::subject::Subject;

pub fn explain(subject: &Subject, wildcard: u8, out: &mut Explanation) {
    let (pattern, text) = (subject.pattern(), &subject.text);
    let mismatches = convolve(pattern, text, wildcard.into());
    let symbols: BTreeSet<u8> =
        pattern.iter().copied().filter(|&symbol| symbol != wildcard).collect();
    let mut tables = [
        Table::along("P: 1 where the pattern holds the symbol", &subject.symbols(pattern)),
        Table::along(
            "T: 1 where the text holds neither the symbol nor the wildcard",
            &subject.symbols(text),
        ),
        Table {
            grows: true,
            ..Table::new(
                "T times P reversed: the symbol's mismatches at each start",
                0..mismatches.len(),
            )
        },
    ];
    let whole_row = |table, row, length| (0..length).map(move |column| [table, row, column]);
    for (row, &symbol) in symbols.iter().enumerate() {
        let name = subject.symbol(symbol);
        let alone: Vec<_> =
            pattern.iter().map(|&own| if own == symbol { own } else { wildcard }).collect();
        tables[0].row(&name, pattern.iter().map(|&own| u8::from(own == symbol)));
        tables[1].row(&name, text.iter().map(|&seen| u8::from(seen != symbol && seen != wildcard)));
        tables[2].row(&name, convolve(&alone, text, wildcard.into()));
        let step =
            out.step(format!("Multiply the two polynomials of {name}, by Fourier transform."));
        for (table, length) in [pattern.len(), text.len(), mismatches.len()].into_iter().enumerate()
        {
            step.lights(whole_row(table, row, length));
        }
    }
    tables[2].row("sum", mismatches.iter().copied());
    out.tables.extend(tables);
    out.step("Add the products: the mismatches at every start.").lights(whole_row(
        2,
        symbols.len(),
        mismatches.len(),
    ));
    for start in (0..mismatches.len()).filter(|&start| mismatches[start] == 0) {
        let step = out.step(format!("The sum is 0 at {start}: an occurrence."));
        step.lights([[2, symbols.len(), start]]).found.push(Occurrence::exact(
            0,
            start,
            pattern.len(),
        ));
        step.window = Some(start);
    }
}
