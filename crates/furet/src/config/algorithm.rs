//! The algorithms that a request can force. Their names are read here and nowhere else.

use std::fmt;
use std::sync::Arc;

/// Declares each algorithm with its name and what it is for.
macro_rules! algorithms {
    ($($variant:ident $name:literal $purpose:literal,)*) => {
        #[derive(Clone, Debug)]
        pub(crate) enum Algorithm {
            $($variant,)*
            Guest(Guest),
            /// A name that is refused once the request is resolved.
            Unknown(String),
        }

        impl Algorithm {
            /// The name and the purpose of each one that the planner builds.
            pub(crate) const LISTED: &[(&str, &str)] = &[$(($name, $purpose),)*];

            pub(crate) fn named(name: &str) -> Algorithm {
                match name {
                    $($name => Algorithm::$variant,)*
                    _ => Algorithm::Unknown(name.to_owned()),
                }
            }

            pub(crate) fn name(&self) -> &str {
                match self {
                    $(Algorithm::$variant => $name,)*
                    Algorithm::Guest(Guest { name, .. }) | Algorithm::Unknown(name) => name,
                }
            }
        }
    };
}

algorithms! {
    VectorProbes "vector-probes" "one short literal: its rarest bytes compared across a vector",
    SampledGrams "sampled-grams" "one long literal: one gram of the text read in each pattern length",
    ShuffleFilter "shuffle-filter" "a few literals: nibble fingerprints looked up by vector shuffles",
    GramFilter "gram-filter" "many literals: hashed grams gathered from a bit table, verified in batches",
    DoubleArray "double-array" "dense lists and worst cases: Aho-Corasick over interleaved stretches",
    Succinct "aho-corasick-succinct" "huge lists in little memory: Aho-Corasick in about ten bits a state",
    RabinKarp "rabin-karp-set" "lists of any lengths: rolling hashes in a linearly probed table, hits verified",
    BitPlanes "bit-planes" "a few patterns with errors or wildcards: Wu-Manber across the bits of a vector",
    BitSlices "bit-slices" "errors in long texts: a table's cells as logic, a stripe of text in each bit",
    ExactPieces "exact-pieces" "long patterns and lists with errors: k+1 pieces through the dictionary engine",
    Myers "myers" "many edits: Myers' bit vectors, a stripe of the text in each lane",
    Convolution "convolution" "long patterns with wildcards or mismatches: Fischer-Paterson, by FFT",
    Sellers "sellers" "edits at any costs: Sellers' table of distances, with no filter before it",
    Thompson "thompson" "regular expressions: the reduced ε-automaton, simulated with a start in each state",
}

/// Calls back with the start of each match in a text and the index of its pattern, in any order.
pub type GuestSearch = Box<dyn Fn(&[u8], &mut dyn FnMut(usize, usize)) + Send + Sync>;
type Prepare = dyn Fn(&[&[u8]]) -> Result<GuestSearch, String> + Send + Sync;

/// An algorithm for exact literals that is no engine of the library's, such as a classical one.
#[derive(Clone)]
pub struct Guest {
    pub(crate) name: String,
    pub(crate) prepare: Arc<Prepare>,
}

impl Guest {
    /// `prepare` gets the folded patterns, of which none is empty and some may be equal. It may
    /// refuse with a reason, which follows the algorithm's name in the message.
    pub fn new(
        name: &str,
        prepare: impl Fn(&[&[u8]]) -> Result<GuestSearch, String> + Send + Sync + 'static,
    ) -> Guest {
        Guest { name: name.to_owned(), prepare: Arc::new(prepare) }
    }
}

impl fmt::Debug for Guest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}
