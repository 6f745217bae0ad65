//! What was asked, and what it resolves to.
//!
//! A [`Request`] holds only what a caller has set, so two of them merge by one rule: the later one
//! wins wherever it says anything. [`Config::resolve`] then fills in the defaults, works out what
//! one option implies for another and refuses contradictions. Everything above this folder reads
//! the [`Config`], in which no value needs interpreting.

mod algorithm;
mod choices;
mod request;

pub(crate) use algorithm::Algorithm;
pub use algorithm::{Guest, GuestSearch};
pub(crate) use choices::Group;
pub use choices::{Alphabet, Fragment, Select, Strands};
pub(crate) use request::Request;

use crate::Error;
use crate::compare::costs::Costs;
use crate::error::Refusal;
use crate::simd::Level;

/// What a searcher is built for. It is no option of the user's, and is never saved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// To find matches by scanning.
    #[default]
    Matches,
    /// To pick lines, as grep does: even bytes have lines, and a pattern may be empty.
    Lines,
    /// To query an index, which may never need the tables of a scan.
    Index,
}

/// How a search runs, which changes no match. Only tests set it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    pub level: Level,
    /// Forces the amount of text that is scanned at a time.
    pub step: Option<usize>,
}

impl Default for Tuning {
    fn default() -> Tuning {
        Tuning { level: Level::detect(), step: None }
    }
}

/// A request with every value settled. [`Builder`](crate::Builder) documents the options.
#[derive(Clone, Debug)]
pub(crate) struct Config {
    pub alphabet: Alphabet,
    /// `Plus` for anything but DNA.
    pub strands: Strands,
    /// `Places` only with insertions and deletions, and `Best` only with errors.
    pub select: Select,
    pub ignore_case: bool,
    pub ignore_accents: bool,
    pub whole_words: bool,
    pub whole_lines: bool,
    pub hex: bool,
    pub regex: bool,
    /// Never set for sequences, whose lines are records, nor for bytes that have no lines.
    pub multiline: bool,
    /// Only for expressions without errors.
    pub group: Option<Group>,
    pub fragment: Fragment,
    /// `None` for an exact search, and for the best matches at any cost.
    pub max_errors: Option<u32>,
    pub hamming: bool,
    pub costs: Costs,
    pub wildcard: Option<char>,
    pub text_wildcards: bool,
    pub compact: bool,
    pub algorithm: Option<Algorithm>,
    pub purpose: Purpose,
    pub level: Level,
    pub step: Option<usize>,
}

impl Config {
    pub(crate) fn resolve(
        request: &Request,
        purpose: Purpose,
        tuning: Tuning,
    ) -> Result<Config, Error> {
        let is_set = |flag: Option<bool>| flag == Some(true);
        let (alphabet, hex) = (request.alphabet(), is_set(request.hex));
        let (regex, hamming) = (is_set(request.regex), is_set(request.hamming));
        let allows_errors = request.allows_errors();
        let has_indels = allows_errors && !hamming;
        let config = Config {
            alphabet,
            strands: match alphabet {
                Alphabet::Dna => request.strands.unwrap_or_default(),
                _ => Strands::Plus,
            },
            select: match request.select {
                None if has_indels => Select::Places,
                None if regex && !allows_errors => Select::Leftmost,
                Some(Select::Places) if !has_indels => Select::All,
                Some(Select::Best) if !allows_errors => Select::All,
                select => select.unwrap_or(Select::All),
            },
            ignore_case: is_set(request.ignore_case),
            ignore_accents: is_set(request.ignore_accents),
            whole_words: is_set(request.whole_words),
            whole_lines: is_set(request.whole_lines),
            hex,
            regex,
            multiline: is_set(request.multiline)
                && (alphabet == Alphabet::Text
                    || (alphabet == Alphabet::Bytes && purpose == Purpose::Lines)),
            group: request.group.clone(),
            fragment: request.fragment.unwrap_or_default(),
            max_errors: request.max_errors,
            hamming,
            costs: request.costs.unwrap_or_default(),
            wildcard: request.wildcard.filter(|_| !hex),
            text_wildcards: is_set(request.text_wildcards),
            compact: request.is_compact(),
            algorithm: request.algorithm.clone(),
            purpose,
            level: tuning.level,
            step: tuning.step,
        };
        if let Some(Algorithm::Unknown(name)) = &config.algorithm {
            let reason = format!("no algorithm is named {name:?}");
            return Err(Error::refusal(Refusal::UnknownAlgorithm, reason));
        }
        config.conflict(request).map_or(Ok(config), |reason| Err(Error::conflict(reason)))
    }

    /// The defaults, for this alphabet.
    pub(crate) fn plain(alphabet: Alphabet) -> Config {
        let request = Request { alphabet: Some(alphabet), ..Request::default() };
        Config::resolve(&request, Purpose::Matches, Tuning::default())
            .expect("the defaults agree with each other")
    }

    /// The first contradiction among the options, if there is one.
    fn conflict(&self, request: &Request) -> Option<&'static str> {
        let has_costs = request.costs.is_some();
        let has_wildcards = self.hex || self.wildcard.is_some() || self.text_wildcards;
        let conflicts = [
            (
                self.regex && has_wildcards,
                "hexadecimal and wildcards go with literals; in an expression, write \\xNN and .",
            ),
            (self.group.is_some() && !self.regex, "only regular expressions have groups"),
            (
                self.group.is_some() && self.allows_errors(),
                "a match with errors has no groups: its edits may belong to any of them",
            ),
            (
                has_costs && self.hamming,
                "the Hamming distance counts substitutions, and takes no costs",
            ),
            (
                has_costs && self.max_errors.is_none() && !self.allows_errors(),
                "costs need a limit of errors, or the selection of the best",
            ),
            (
                self.alphabet != Alphabet::Text && self.wildcard.is_some_and(|c| !c.is_ascii()),
                "in bytes and sequences, the wildcard must be an ASCII character",
            ),
        ];
        conflicts.into_iter().find_map(|(holds, reason)| holds.then_some(reason))
    }

    pub(crate) fn allows_errors(&self) -> bool {
        self.max_errors.map_or(self.select == Select::Best, |limit| limit > 0)
    }

    pub(crate) fn has_indels(&self) -> bool {
        self.allows_errors() && !self.hamming
    }

    pub(crate) fn picks_lines(&self) -> bool {
        self.purpose == Purpose::Lines
    }

    pub(crate) fn has_lines(&self) -> bool {
        self.alphabet != Alphabet::Bytes || self.picks_lines()
    }

    /// Whether a newline ends every match, but that of an exact literal which holds one.
    pub(crate) fn stays_in_line(&self) -> bool {
        self.has_lines() && !self.multiline
    }

    /// The group that stands for each match, unless that is the whole match.
    #[cfg(feature = "regex")]
    pub(crate) fn narrowing_group(&self) -> Option<&Group> {
        self.group.as_ref().filter(|group| **group != Group::Number(0))
    }

    /// The error for a forced algorithm that cannot serve this request. `why` follows its name.
    pub(crate) fn unserved(&self, why: &str) -> Error {
        let name = self.algorithm.as_ref().map_or("the engine", Algorithm::name);
        Error::refusal(Refusal::Algorithm, format!("{name} {why}"))
    }
}
