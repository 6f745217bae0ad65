//! The options as a caller has set them: `None` is an option that nobody has mentioned.

use super::{Algorithm, Alphabet, Fragment, Group, Select, Strands};
use crate::compare::costs::Costs;

/// Declares the options once, so that [`Request::overwrite`] cannot forget one.
macro_rules! request {
    ($($option:ident: $value:ty,)*) => {
        #[derive(Clone, Debug, Default)]
        pub(crate) struct Request {
            $(pub $option: Option<$value>,)*
        }

        impl Request {
            /// Takes every option that `later` sets, even to its default value.
            pub(crate) fn overwrite(&mut self, later: &Request) {
                $(self.$option = Option::clone(&later.$option).or(self.$option.take());)*
            }
        }
    };
}

request! {
    alphabet: Alphabet,
    strands: Strands,
    select: Select,
    ignore_case: bool,
    ignore_accents: bool,
    whole_words: bool,
    whole_lines: bool,
    hex: bool,
    regex: bool,
    multiline: bool,
    group: Group,
    fragment: Fragment,
    max_errors: u32,
    hamming: bool,
    costs: Costs,
    wildcard: char,
    text_wildcards: bool,
    compact: bool,
    algorithm: Algorithm,
}

impl Request {
    /// Hexadecimal patterns imply bytes.
    pub(crate) fn alphabet(&self) -> Alphabet {
        if self.hex == Some(true) { Alphabet::Bytes } else { self.alphabet.unwrap_or_default() }
    }

    /// The best matches need no limit of errors.
    pub(crate) fn allows_errors(&self) -> bool {
        self.max_errors.map_or(self.select == Some(Select::Best), |limit| limit > 0)
    }

    /// Forcing the succinct automaton keeps the patterns in it too.
    pub(crate) fn is_compact(&self) -> bool {
        self.compact == Some(true) || matches!(self.algorithm, Some(Algorithm::Succinct))
    }
}
