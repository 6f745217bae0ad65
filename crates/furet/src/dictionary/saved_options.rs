//! The options of a saved dictionary, as they were asked for.

use crate::config::options::{Alphabet, Fragment, Options, Select, Strands};
use crate::store::{Reader, Writer};
use crate::{Costs, Error};

// A value is saved as its rank here, so these only ever grow at the end.
const ALPHABETS: [Alphabet; 4] =
    [Alphabet::Text, Alphabet::Bytes, Alphabet::Dna, Alphabet::Protein];
const STRANDS: [Strands; 3] = [Strands::Both, Strands::Plus, Strands::Minus];
const FRAGMENTS: [Fragment; 2] = [Fragment::Shortest, Fragment::Longest];
const SELECTS: [Option<Select>; 5] =
    [None, Some(Select::All), Some(Select::Leftmost), Some(Select::Places), Some(Select::Best)];

/// Saved from the lowest bit up.
fn flags(options: &mut Options) -> [&mut bool; 9] {
    [
        &mut options.ignore_case,
        &mut options.ignore_accents,
        &mut options.whole_words,
        &mut options.whole_lines,
        &mut options.hex,
        &mut options.regex,
        &mut options.hamming,
        &mut options.text_wildcards,
        &mut options.compact,
    ]
}

fn rank<T: PartialEq>(values: &[T], value: T) -> usize {
    values.iter().position(|known| *known == value).expect("every value is listed")
}

/// A forced algorithm is left out: it changes no row, and a later release may not have it.
pub(super) fn save(options: &Options, writer: &mut Writer) {
    let plus_one = |number: Option<u32>| number.map_or(0, |number| number as usize + 1);
    let cost = |of: fn(&Costs) -> u32| options.costs.as_ref().map_or(0, of) as usize;
    let mut options = Options { compact: options.is_compact(), ..options.clone() };
    writer.numbers(
        "options",
        [
            flags(&mut options).into_iter().rfold(0, |bits, flag| bits << 1 | usize::from(*flag)),
            rank(&ALPHABETS, options.alphabet),
            rank(&STRANDS, options.strands),
            rank(&SELECTS, options.select),
            rank(&FRAGMENTS, options.fragment),
            plus_one(options.max_errors),
            plus_one(options.wildcard.map(u32::from)),
            cost(|costs| costs.insert()),
            cost(|costs| costs.delete()),
            cost(|costs| costs.substitute()),
        ],
    );
}

pub(super) fn load(reader: &mut Reader) -> Result<Options, Error> {
    decode(reader.numbers("options")?).ok_or_else(|| reader.inconsistent("options"))
}

fn decode(numbers: [usize; 10]) -> Option<Options> {
    let [bits, alphabet, strands, select, fragment, max_errors, wildcard, costs @ ..] = numbers;
    let minus_one = |number: usize| number.checked_sub(1).map(u32::try_from).transpose().ok();
    let mut options = Options {
        alphabet: *ALPHABETS.get(alphabet)?,
        strands: *STRANDS.get(strands)?,
        select: *SELECTS.get(select)?,
        fragment: *FRAGMENTS.get(fragment)?,
        max_errors: minus_one(max_errors)?,
        wildcard: minus_one(wildcard)?.map(char::try_from).transpose().ok()?,
        ..Options::default()
    };
    if costs != [0; 3] {
        let [insert, delete, substitute] = costs.map(|cost| u32::try_from(cost).ok());
        options.costs = Some(Costs::new(insert?, delete?, substitute?).ok()?);
    }
    let unknown = flags(&mut options).into_iter().fold(bits, |bits, flag| {
        *flag = bits & 1 == 1;
        bits >> 1
    });
    (unknown == 0).then_some(options)
}

/// `asked`, with `saved` wherever it has the default.
pub(super) fn merge(asked: &Options, mut saved: Options) -> Options {
    fn either<T: Default + PartialEq>(asked: T, saved: T) -> T {
        if asked == T::default() { saved } else { asked }
    }
    let mut merged = Options {
        alphabet: either(asked.alphabet, saved.alphabet),
        strands: either(asked.strands, saved.strands),
        fragment: either(asked.fragment, saved.fragment),
        select: asked.select.or(saved.select),
        max_errors: asked.max_errors.or(saved.max_errors),
        wildcard: asked.wildcard.or(saved.wildcard),
        costs: asked.costs.or(saved.costs),
        ..asked.clone()
    };
    for (flag, saved) in flags(&mut merged).into_iter().zip(flags(&mut saved)) {
        *flag |= *saved;
    }
    merged
}
