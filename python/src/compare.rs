//! `furet.distance`, `furet.edits` and `furet.lcs`.

use furet::compare::{self, Error, Metric, Op, Script};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList, PyString};

use crate::error::invalid;
use crate::text::{Text, encode};
use crate::{interrupt, options};

const METRICS: [(&str, Metric); 3] =
    [("levenshtein", Metric::Levenshtein), ("indel", Metric::Indel), ("hamming", Metric::Hamming)];
/// A table of fewer cells is filled with the GIL held.
const FEW_CELLS: usize = 1 << 20;
/// One of more may take long enough for Ctrl-C.
const MANY_CELLS: usize = 1 << 28;

type Method<Symbol, T> = fn(&[Symbol], &[Symbol], Metric) -> Result<T, Error>;

enum Pair {
    Bytes(Text, Text),
    /// Code points, or a number for each distinct item.
    Codes(Vec<u32>, Vec<u32>),
}

/// The bytes of `object` if it is a buffer of them; a buffer of wider items is a sequence.
fn bytes_of(object: &Bound<'_, PyAny>) -> Option<Text> {
    Text::of(object)
        .ok()
        .filter(|text| !matches!(text, Text::Buffer(buffer) if buffer.item_size() > 1))
}

fn code_points(string: &Bound<'_, PyAny>) -> PyResult<Vec<u32>> {
    if let Ok(text) = string.extract::<&str>() {
        return Ok(text.chars().map(u32::from).collect());
    }
    Ok(encode(string, "utf-32-le")?.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect())
}

fn numbered(items: &Bound<'_, PyAny>, numbers: &Bound<'_, PyDict>) -> PyResult<Vec<u32>> {
    let number = |item: PyResult<Bound<'_, PyAny>>| {
        let item = item?;
        match numbers.get_item(&item)? {
            Some(number) => number.extract(),
            None => numbers.set_item(item, numbers.len()).map(|()| numbers.len() as u32 - 1),
        }
    };
    items.try_iter()?.map(number).collect()
}

impl Pair {
    fn of(a: &Bound<'_, PyAny>, b: &Bound<'_, PyAny>) -> PyResult<Pair> {
        let are_strings = [a, b].map(|side| side.is_instance_of::<PyString>());
        Ok(match (bytes_of(a), bytes_of(b)) {
            (Some(_), Some(_)) if are_strings[0] != are_strings[1] => {
                return Err(PyTypeError::new_err("cannot compare str with bytes"));
            }
            (Some(first), Some(second))
                if first.has_wide_characters() || second.has_wide_characters() =>
            {
                Pair::Codes(code_points(a)?, code_points(b)?)
            }
            (Some(first), Some(second)) => Pair::Bytes(first, second),
            _ => {
                let numbers = PyDict::new(a.py());
                Pair::Codes(numbered(a, &numbers)?, numbered(b, &numbers)?)
            }
        })
    }

    fn solve<T: Send + 'static>(
        self,
        py: Python<'_>,
        metric: Metric,
        on_bytes: Method<u8, T>,
        on_codes: Method<u32, T>,
    ) -> PyResult<T> {
        let cells = match &self {
            Pair::Bytes(a, b) => a.len().saturating_mul(b.len()),
            Pair::Codes(a, b) => a.len().saturating_mul(b.len()),
        };
        let pair = match self {
            Pair::Bytes(a, b) if cells >= MANY_CELLS => Pair::Bytes(a.detached(), b.detached()),
            pair => pair,
        };
        let work = move || match pair {
            Pair::Bytes(a, b) => on_bytes(&a, &b, metric).map_err(invalid),
            Pair::Codes(a, b) => on_codes(&a, &b, metric).map_err(invalid),
        };
        if cells < FEW_CELLS { work() } else { interrupt::run(py, cells >= MANY_CELLS, |_| work()) }
    }
}

fn script(a: &Bound<'_, PyAny>, b: &Bound<'_, PyAny>, metric: Metric) -> PyResult<Script> {
    Pair::of(a, b)?.solve(a.py(), metric, compare::script, compare::script)
}

fn metric_of(name: &str, costs: Option<[i64; 3]>) -> PyResult<Metric> {
    match (options::choose("metric", name, &METRICS)?, costs) {
        (metric, None) => Ok(metric),
        (Metric::Levenshtein, Some(costs)) => options::costs(costs).map(Metric::Weighted),
        _ => Err(invalid("costs go with the metric 'levenshtein' only")),
    }
}

/// The least cost of turning `a` into `b`: two strings, two bytes, or sequences of hashable items.
///
/// `metric` is `"levenshtein"`, `"indel"` or `"hamming"`. `costs` weighs an insertion, a deletion
/// and a substitution.
#[pyfunction]
#[pyo3(signature = (a, b, *, metric="levenshtein", costs=None))]
pub fn distance(
    a: &Bound<'_, PyAny>,
    b: &Bound<'_, PyAny>,
    metric: &str,
    costs: Option<[i64; 3]>,
) -> PyResult<u64> {
    Pair::of(a, b)?.solve(a.py(), metric_of(metric, costs)?, compare::distance, compare::distance)
}

/// The edits that turn `a` into `b` at the cost that `distance` gives, from left to right.
///
/// `("insert", i, j)` puts `b[j]` before `a[i]`, `("delete", i, j)` removes `a[i]`, and
/// `("substitute", i, j)` replaces `a[i]` with `b[j]`.
#[pyfunction]
#[pyo3(signature = (a, b, *, metric="levenshtein", costs=None))]
pub fn edits<'py>(
    a: &Bound<'py, PyAny>,
    b: &Bound<'py, PyAny>,
    metric: &str,
    costs: Option<[i64; 3]>,
) -> PyResult<Bound<'py, PyList>> {
    let py = a.py();
    let name = |op| match op {
        Op::Insert => pyo3::intern!(py, "insert"),
        Op::Delete => pyo3::intern!(py, "delete"),
        Op::Substitute => pyo3::intern!(py, "substitute"),
    };
    let edits = script(a, b, metric_of(metric, costs)?)?.edits;
    PyList::new(py, edits.iter().map(|edit| (name(edit.op), edit.a, edit.b)))
}

/// A longest common subsequence: a `str` of strings, `bytes` of bytes, and otherwise a list.
#[pyfunction]
pub fn lcs<'py>(a: &Bound<'py, PyAny>, b: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let py = a.py();
    let is_text = bytes_of(a).is_some() && bytes_of(b).is_some();
    let items = if is_text { a.clone() } else { py.get_type::<PyList>().call1((a,))? };
    let edits = script(&items, b, Metric::Indel)?.edits;
    let mut deleted =
        edits.iter().filter(|edit| edit.op == Op::Delete).map(|edit| edit.a).peekable();
    let mut is_kept = |index: usize| deleted.next_if_eq(&index).is_none();
    if !is_text {
        let kept = items.cast::<PyList>()?.iter().enumerate().filter(|&(index, _)| is_kept(index));
        return Ok(PyList::new(py, kept.map(|(_, item)| item).collect::<Vec<_>>())?.into_any());
    }
    if a.is_instance_of::<PyString>() {
        let kept = code_points(a)?.into_iter().enumerate().filter(|&(index, _)| is_kept(index));
        let kept: Vec<u8> = kept.flat_map(|(_, code)| code.to_le_bytes()).collect();
        return PyBytes::new(py, &kept).call_method1("decode", ("utf-32-le", "surrogatepass"));
    }
    let bytes = Text::of(a)?;
    let kept: Vec<u8> =
        (0..bytes.len()).filter(|&index| is_kept(index)).map(|index| bytes[index]).collect();
    Ok(PyBytes::new(py, &kept).into_any())
}
