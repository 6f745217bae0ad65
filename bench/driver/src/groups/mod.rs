//! Every row of the benchmark. A group is one function here and one line in [`all`].

mod commands;
mod compare;
mod dictionary;
mod edits;
mod expressions;
mod files;
mod huge;
mod index;
mod literal;
mod memory;
mod python;
mod regex;
mod scripts;
mod worst;

use anyhow::Result;

use crate::report::Line;
use crate::settings::Settings;

pub fn all() -> Vec<Group> {
    vec![
        literal::long_texts(),
        literal::short_texts(),
        scripts::one_literal(),
        scripts::few_literals(),
        dictionary::group(),
        huge::forms(),
        huge::opening(),
        huge::growth(),
        huge::threads(),
        worst::group(),
        compare::group(),
        edits::group(),
        index::group(),
        index::ten_times(),
        commands::lines(),
        files::group(),
        expressions::group(),
        expressions::others(),
        regex::others(),
        regex::group(),
        commands::sequences(),
        commands::threads(),
        memory::group(),
        python::group(),
    ]
}

pub struct Group {
    pub title: &'static str,
    pub rows: Vec<Row>,
    /// Whether the rows are alike enough for the mean of their ratios to be shown.
    pub has_mean: bool,
}

impl Group {
    fn new(title: &'static str, rows: impl IntoIterator<Item = Row>) -> Self {
        Group { title, rows: rows.into_iter().collect(), has_mean: false }
    }

    fn with_mean(self) -> Self {
        Group { has_mean: true, ..self }
    }
}

/// Takes the row's name. It loads its own inputs, so a row that is not selected costs nothing.
type Measure = dyn Fn(&str, &Settings) -> Result<Vec<Line>>;

pub struct Row {
    pub name: String,
    pub measure: Box<Measure>,
}

impl Row {
    fn new(name: String, measure: impl Fn(&str, &Settings) -> Result<Vec<Line>> + 'static) -> Self {
        Row { name, measure: Box::new(measure) }
    }
}
