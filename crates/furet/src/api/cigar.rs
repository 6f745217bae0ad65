//! How an occurrence aligns with its pattern.

use std::fmt::Write;

use super::Searcher;
use crate::config::Alphabet;
use crate::matches::{Match, Strand};
use crate::text::unicode::count_symbols;

impl Searcher {
    /// A cheapest alignment of a match, whose text is `matched`, in SAM's operations: `=` and `X`
    /// for symbols that match and that do not, `I` for one of the pattern alone and `D` for one of
    /// the text alone. It reads along the text as written, whatever the strand.
    ///
    /// ```
    /// let text = b"a colour";
    /// let searcher = furet::Searcher::builder().max_errors(1).build(["color"])?;
    /// let found = searcher.find_iter(text).next().unwrap();
    /// assert_eq!(searcher.cigar(&found, &text[found.range()]), "4=1D1=");
    /// # Ok::<(), furet::Error>(())
    /// ```
    ///
    /// # Panics
    /// It may, if the match is not one of this searcher's.
    pub fn cigar(&self, found: &Match, matched: &[u8]) -> String {
        self.scanner().with_folded(found, matched, |fragment| self.cigar_of(found, fragment))
    }

    fn cigar_of(&self, found: &Match, fragment: &[u8]) -> String {
        let Some(mut operations) =
            self.scanner().engine.align(found.id(), fragment, found.cost() as usize)
        else {
            let symbols = if self.scanner().config.alphabet == Alphabet::Text {
                count_symbols(fragment)
            } else {
                fragment.len()
            };
            return format!("{symbols}=");
        };
        if found.strand() == Strand::Minus {
            operations.reverse();
        }
        operations.chunk_by(u8::eq).fold(String::new(), |mut cigar, run| {
            let _ = write!(cigar, "{}{}", run.len(), char::from(run[0]));
            cigar
        })
    }
}
