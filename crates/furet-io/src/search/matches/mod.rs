//! The search for every match: found, selected, located by line or by record, and given to the caller.
//!
//! Selection can depend on text arbitrarily far back, so in general it runs in order, in
//! [`selection`]. But most blocks end where a line does, and most selections forget everything
//! there. The [`finder`] selects, counts or formats the matches of such a block on its own thread.

mod circle;
pub(crate) mod file_match;
mod finder;
pub(crate) mod locate;
pub(crate) mod output;
mod selection;

use super::blocks::scan;
use super::file_search::FileSearch;
use super::searchers::Purpose;
use crate::error::Error;
use crate::source::input::Input;
use finder::Finder;
use output::Output;
use selection::Selection;

/// Gives `output` the matches of `inputs`, in order.
pub(crate) fn find(
    search: &FileSearch,
    inputs: impl Iterator<Item = Result<Input, Error>> + Send,
    output: Output,
) -> Result<(), Error> {
    let finder = Finder::new(search, &output);
    let mut options = search.reading();
    options.keeps_widths &= output.locates();
    scan(inputs, &options, &finder, &mut Selection::new(&finder, output))?;
    search.searchers.check_if_unused(Purpose::Matches)
}
