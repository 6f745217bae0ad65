//! Every end within k edits, on one strand of ecoli.txt.

use bench_job::{Job, Shape};

use super::{Group, Row};
use crate::corpus;
use crate::library::Library::{self, Peer};
use crate::library::{COUNT, FIND_ITER, Race};

const PATTERNS_PER_ROW: usize = 10;
const LIBRARIES: &[Library] = &[COUNT, FIND_ITER, Peer("sassy DNA"), Peer("sassy IUPAC")];

pub fn group() -> Group {
    let rows = [
        one_pattern(23, 1),
        one_pattern(23, 3),
        one_pattern(23, 5),
        one_pattern(100, 3),
        one_pattern(100, 10),
        one_pattern(1000, 50),
        list("guides-100", 3),
    ];
    Group::new("Edits: every end within k, preparation included", rows)
}

fn one_pattern(length: usize, max_errors: u32) -> Row {
    Row::new(format!("edits/{length}/k{max_errors}"), move |name, settings| {
        let text = corpus::text("ecoli")?;
        let patterns = corpus::cut(&text, PATTERNS_PER_ROW, length);
        let job = Job { patterns, text, shape: Shape::EachPattern, max_errors, ..Job::default() };
        Ok(vec![Race::run(&job, LIBRARIES, settings)?.scans(name)])
    })
}

fn list(list: &'static str, max_errors: u32) -> Row {
    Row::new(format!("edits/{list}/k{max_errors}"), move |name, settings| {
        let (patterns, text) = (corpus::list(list)?, corpus::text("ecoli")?);
        let job = Job { patterns, text, shape: Shape::List, max_errors, ..Job::default() };
        let race = Race::run(&job, &[LIBRARIES, &[Peer("sassy tiled")]].concat(), settings)?;
        Ok(vec![race.totals(name)])
    })
}
