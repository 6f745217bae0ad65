//! The options of a saved dictionary, as they were asked for.

use crate::Error;
use crate::compare::costs::Costs;
use crate::config::{Alphabet, Fragment, Group, Request, Select, Strands};
use crate::store::{Reader, Writer};

// A value is saved as its index here, so these only ever grow at the end.
const ALPHABETS: [Alphabet; 4] =
    [Alphabet::Text, Alphabet::Bytes, Alphabet::Dna, Alphabet::Protein];
const STRANDS: [Strands; 3] = [Strands::Both, Strands::Plus, Strands::Minus];
const FRAGMENTS: [Fragment; 2] = [Fragment::Shortest, Fragment::Longest];
const SELECTS: [Option<Select>; 6] = [
    None,
    Some(Select::All),
    Some(Select::Leftmost),
    Some(Select::Places),
    Some(Select::Best),
    Some(Select::Each),
];

/// Set beside the flags if a section names a group, so that a reader which knows of no groups
/// refuses the file.
const HAS_GROUP: usize = 1 << 32;

/// Saved from the lowest bit up.
fn flags(request: &mut Request) -> [&mut Option<bool>; 10] {
    [
        &mut request.ignore_case,
        &mut request.ignore_accents,
        &mut request.whole_words,
        &mut request.whole_lines,
        &mut request.hex,
        &mut request.regex,
        &mut request.hamming,
        &mut request.text_wildcards,
        &mut request.compact,
        &mut request.multiline,
    ]
}

fn position<T: PartialEq>(values: &[T], value: T) -> usize {
    values.iter().position(|known| *known == value).expect("every value is listed")
}

/// A forced algorithm is left out: it changes no row, and a later release may not have it.
pub(super) fn save(request: &Request, writer: &mut Writer) {
    let plus_one = |number: Option<u32>| number.map_or(0, |number| number as usize + 1);
    let cost = |of: fn(&Costs) -> u32| request.costs.as_ref().map_or(0, of) as usize;
    let mut request = Request { compact: Some(request.is_compact()), ..request.clone() };
    let group_bit = if request.group.is_some() { HAS_GROUP } else { 0 };
    writer.numbers(
        "options",
        [
            group_bit
                | flags(&mut request)
                    .into_iter()
                    .rfold(0, |bits, flag| bits << 1 | usize::from(*flag == Some(true))),
            position(&ALPHABETS, request.alphabet.unwrap_or_default()),
            position(&STRANDS, request.strands.unwrap_or_default()),
            position(&SELECTS, request.select),
            position(&FRAGMENTS, request.fragment.unwrap_or_default()),
            plus_one(request.max_errors),
            plus_one(request.wildcard.map(u32::from)),
            cost(|costs| costs.insert()),
            cost(|costs| costs.delete()),
            cost(|costs| costs.substitute()),
        ],
    );
    if let Some(group) = &request.group {
        writer.copy("group", group.to_string().as_bytes());
    }
}

pub(super) fn load(reader: &mut Reader) -> Result<Request, Error> {
    let mut numbers = reader.numbers("options")?;
    let name = (numbers[0] & HAS_GROUP != 0).then(|| reader.table::<u8>("group")).transpose()?;
    let group = name.map(|name| Group::parse(&String::from_utf8_lossy(&name)));
    numbers[0] &= !HAS_GROUP;
    Ok(Request { group, ..decode(numbers).ok_or_else(|| reader.inconsistent("options"))? })
}

fn decode(numbers: [usize; 10]) -> Option<Request> {
    let [bits, alphabet, strands, select, fragment, max_errors, wildcard, costs @ ..] = numbers;
    let minus_one = |number: usize| number.checked_sub(1).map(u32::try_from).transpose().ok();
    let mut request = Request {
        alphabet: Some(*ALPHABETS.get(alphabet)?),
        strands: Some(*STRANDS.get(strands)?),
        select: *SELECTS.get(select)?,
        fragment: Some(*FRAGMENTS.get(fragment)?),
        max_errors: minus_one(max_errors)?,
        wildcard: minus_one(wildcard)?.map(char::try_from).transpose().ok()?,
        ..Request::default()
    };
    if costs != [0; 3] {
        let [insert, delete, substitute] = costs.map(|cost| u32::try_from(cost).ok());
        request.costs = Some(Costs::new(insert?, delete?, substitute?).ok()?);
    }
    let unknown = flags(&mut request).into_iter().fold(bits, |bits, flag| {
        *flag = Some(bits & 1 == 1);
        bits >> 1
    });
    (unknown == 0).then_some(request)
}
