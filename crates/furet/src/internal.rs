//! The calls that the front ends are moving away from.
#![allow(missing_docs)]

use std::ops::Range;

pub use crate::search::Cursor;
pub use crate::search::selection::Selector;
pub use crate::store::reseal;
pub use crate::unstable::io::*;
use crate::{Alphabet, Builder, Dictionary, Error, Match, Searcher, Select};
pub use crate::{MAGIC, PatternList, Patterns};

pub fn open_dictionary(path: &std::path::Path) -> Result<(Builder, Patterns), Error> {
    Dictionary::load(path).map(|saved| (saved.options(), saved.patterns().clone()))
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub allows_errors: bool,
    pub is_hex: bool,
    pub reads_bytes: bool,
    pub has_own_syntax: bool,
    pub whole_lines: bool,
}

impl Builder {
    pub fn settings(&self) -> Settings {
        Settings {
            allows_errors: self.allows_errors(),
            is_hex: self.get_hex(),
            reads_bytes: self.get_alphabet() == Alphabet::Bytes,
            has_own_syntax: self.get_hex() || self.get_wildcard().is_some(),
            whole_lines: self.get_whole_lines(),
        }
    }

    pub fn over(&self, mut saved: Builder) -> Builder {
        let mut asked = self.clone();
        let r = &mut asked.request;
        for flag in [
            &mut r.ignore_case,
            &mut r.ignore_accents,
            &mut r.whole_words,
            &mut r.whole_lines,
            &mut r.hex,
            &mut r.regex,
            &mut r.hamming,
            &mut r.text_wildcards,
        ] {
            *flag = flag.filter(|&flag| flag);
        }
        r.alphabet = r.alphabet.filter(|&alphabet| alphabet != Alphabet::Text);
        saved.overwrite(&asked).clone()
    }
}

impl Patterns {
    pub fn prefetch_labels(&self, matches: &[Match]) {
        prefetch_labels(self, matches);
    }
}

impl Match {
    pub fn is_sign(&self) -> bool {
        self.is_marker()
    }
}

impl Searcher {
    pub fn request(&self) -> (Builder, Patterns) {
        (self.to_builder(), self.patterns().clone())
    }

    pub fn alphabet(&self) -> Alphabet {
        self.scanner().alphabet()
    }

    pub fn select(&self) -> Select {
        self.scanner().select()
    }

    pub fn wants_whole_lines(&self) -> bool {
        self.scanner().config.whole_lines
    }

    pub fn reach(&self) -> Reach {
        self.scanner().reach()
    }

    pub fn selector(&self) -> Selector {
        Selector::new(self.select(), self.scanner().config.has_indels())
    }

    pub fn matching_lines(&self, text: &[u8], matches: Option<&mut Vec<Range<usize>>>) -> LineRuns {
        self.scanner().matching_lines(text, matches)
    }

    pub fn count_window(&self, text: &[u8], starts: Range<usize>) -> Option<usize> {
        self.scanner().count(text, starts)
    }

    pub fn scan_batches(
        &self,
        text: &[u8],
        cursor: &mut Cursor,
        mut take: impl FnMut(&[Match]) -> bool,
    ) {
        while !cursor.starts.is_empty() {
            let mut window = Window::new(cursor.starts.clone(), 0);
            window.scan_ahead(self.scanner(), text, 1);
            let hits;
            (hits, cursor.starts) = window.into_parts();
            if !take(&hits) {
                break;
            }
        }
    }
}
