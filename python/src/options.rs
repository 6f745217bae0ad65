//! Keyword arguments and patterns, as the library's builder wants them.

use std::path::PathBuf;

use furet::{Alphabet, Builder, Costs, Fragment, PatternList, Patterns, Select, Strands};
use furet_io::{Input, ListReader, Warning, WarningKind};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyDict, PyMapping, PyMemoryView, PyString};

use crate::error::{invalid, of_input, raise, warn, warn_of_input};
use crate::text::Text;

pub const ALPHABETS: [(&str, Alphabet); 4] = [
    ("text", Alphabet::Text),
    ("bytes", Alphabet::Bytes),
    ("dna", Alphabet::Dna),
    ("protein", Alphabet::Protein),
];
const SELECTS: [(&str, Select); 5] = [
    ("all", Select::All),
    ("leftmost", Select::Leftmost),
    ("places", Select::Places),
    ("best", Select::Best),
    ("each", Select::Each),
];
const STRANDS: [(&str, Strands); 3] =
    [("both", Strands::Both), ("plus", Strands::Plus), ("minus", Strands::Minus)];
const FRAGMENTS: [(&str, Fragment); 2] =
    [("shortest", Fragment::Shortest), ("longest", Fragment::Longest)];

pub fn choose<T: Copy>(option: &str, given: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let chosen = choices.iter().find(|(name, _)| *name == given);
    chosen.map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(name, _)| format!("'{name}'")).collect();
        invalid(format!("{option} must be one of {}, not {given:?}", names.join(", ")))
    })
}

fn number(option: &str, given: i64) -> PyResult<u32> {
    u32::try_from(given)
        .map_err(|_| invalid(format!("{option} must be from 0 to {}, not {given}", u32::MAX)))
}

pub fn costs(given: [i64; 3]) -> PyResult<Costs> {
    let [insert, delete, substitute] = given.map(|cost| number("a cost", cost));
    Costs::new(insert?, delete?, substitute?).map_err(invalid)
}

/// The number of threads that was asked for, or else 0, which is one for each core.
pub fn threads(given: Option<i64>) -> PyResult<usize> {
    match given {
        None => Ok(0),
        Some(count @ 1..) => Ok(count as usize),
        Some(count) => Err(invalid(format!("threads must be at least 1, not {count}"))),
    }
}

/// `builder`, with the options of a `Searcher`.
pub fn apply(mut builder: Builder, options: Option<&Bound<'_, PyDict>>) -> PyResult<Builder> {
    for (name, value) in options.into_iter().flatten() {
        let name = name.cast::<PyString>()?.to_str()?;
        set(&mut builder, name, &value).map_err(|error| {
            match error.is_instance_of::<PyTypeError>(value.py()) {
                true => {
                    PyTypeError::new_err(format!("argument '{name}': {}", error.value(value.py())))
                }
                false => error,
            }
        })?;
    }
    Ok(builder)
}

fn set(builder: &mut Builder, name: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
    match name {
        "select" | "max_errors" | "costs" | "wildcard" | "group" if value.is_none() => builder,
        "ignore_case" => builder.ignore_case(value.extract()?),
        "ignore_accents" => builder.ignore_accents(value.extract()?),
        "whole_words" => builder.whole_words(value.extract()?),
        "whole_lines" => builder.whole_lines(value.extract()?),
        "regex" => builder.regex(value.extract()?),
        "multiline" => builder.multiline(value.extract()?),
        "group" if value.is_instance_of::<PyString>() => builder.group(value.extract::<&str>()?),
        "group" => builder.group(number(name, value.extract()?)?),
        "hex" => builder.hex(value.extract()?),
        "hamming" => builder.hamming(value.extract()?),
        "text_wildcards" => builder.text_wildcards(value.extract()?),
        "compact" => builder.compact(value.extract()?),
        "wildcard" => builder.wildcard(value.extract()?),
        "max_errors" => builder.max_errors(number(name, value.extract()?)?),
        "costs" => builder.costs(costs(value.extract()?)?),
        "alphabet" => builder.alphabet(choose(name, value.extract()?, &ALPHABETS)?),
        "select" => builder.select(choose(name, value.extract()?, &SELECTS)?),
        "strands" => builder.strands(choose(name, value.extract()?, &STRANDS)?),
        "fragment" => builder.fragment(choose(name, value.extract()?, &FRAGMENTS)?),
        _ => return Err(PyTypeError::new_err("no such option")),
    };
    Ok(())
}

fn pattern(object: &Bound<'_, PyAny>) -> PyResult<Text> {
    let text = Text::of(object).or_else(|error| match object.hasattr("__bytes__")? {
        true => Text::of(&object.call_method0("__bytes__")?),
        false => Err(error),
    });
    match text? {
        Text::WithSurrogates(_) => {
            Err(invalid(format!("pattern {} holds a lone surrogate", object.repr()?)))
        }
        text => Ok(text),
    }
}

/// The patterns that a caller gave.
pub struct Given {
    pub patterns: Patterns,
    /// About their bytes in all.
    pub size: usize,
    /// That their list was only guessed to hold sequences, which matters if text is searched.
    pub guess: Option<Warning>,
}

/// The patterns of a list, read as by `furet find -f`.
fn listed(py: Python<'_>, path: PathBuf, builder: &Builder) -> PyResult<Given> {
    let (mut list, mut guess) = (PatternList::default(), None);
    let read = || ListReader::new(builder).read(Input::file(path), &mut list);
    for warning in py.detach(read).map_err(|error| of_input(&error))? {
        match warning.kind() {
            WarningKind::ListIsSequences(_) => guess = Some(warning),
            _ => warn_of_input(py, &warning)?,
        }
    }
    Ok(Given { patterns: py.detach(|| list.finish()), size: usize::MAX, guess })
}

/// One pattern, an iterable of them, a mapping from names to patterns or the path of a list.
pub fn patterns(given: &Bound<'_, PyAny>, builder: &Builder) -> PyResult<Given> {
    if !given.is_instance_of::<PyString>() && given.hasattr("__fspath__")? {
        return listed(given.py(), given.extract()?, builder);
    }
    let (mut list, mut size) = (PatternList::default(), 0);
    // What `readlines` gives: each ends with its only newline, but perhaps the last.
    let (mut count, mut lines, mut are_lines) = (0, 0, true);
    let mut push = |name: &[u8], text: &Bound<'_, PyAny>| {
        let text = pattern(text)?;
        size += text.len();
        if are_lines {
            let newline = text.iter().position(|&byte| byte == b'\n');
            are_lines = lines == count && newline.is_none_or(|at| at + 1 == text.len());
            (count, lines) = (count + 1, lines + usize::from(newline.is_some()));
        }
        given.py().check_signals()?;
        list.push_named(name, &*text).map_err(raise)
    };
    if given.is_instance_of::<PyString>()
        || given.is_instance_of::<PyBytes>()
        || given.is_instance_of::<PyByteArray>()
        || given.is_instance_of::<PyMemoryView>()
    {
        push(b"", given)?;
    } else if given.hasattr("__bytes__")? {
        // A sequence object, such as Biopython's, would otherwise be a list of its letters.
        push(b"", given)?;
    } else if let Ok(named) = given.cast::<PyMapping>() {
        for item in named.items()? {
            let (name, text): (Bound<'_, PyAny>, Bound<'_, PyAny>) = item.extract()?;
            push(&pattern(&name)?, &text)?;
        }
    } else if given.hasattr("readline")? {
        let advice = "give its pathlib.Path, or file.read().splitlines()";
        return Err(PyTypeError::new_err(format!("the lines of a file keep their ends: {advice}")));
    } else if given.hasattr("columns")? {
        return Err(PyTypeError::new_err(
            "a table is no list of patterns: give one of its columns",
        ));
    } else {
        for text in given.try_iter()? {
            push(b"", &text?)?;
        }
    }
    if are_lines && lines >= 2 {
        warn(
            given.py(),
            "the patterns end with line feeds, which the text must then have too".into(),
        )?;
    }
    Ok(Given { patterns: given.py().detach(|| list.finish()), size, guess: None })
}
