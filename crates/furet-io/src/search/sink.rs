//! What a search tells its caller.

use furet::{Alphabet, Searcher};

use crate::error::Error;
use crate::info::InputInfo;
use crate::options::ReadOptions;
use crate::warning::{Warning, WarningKind};

/// What the caller of a search wants next. Each asks for less than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Flow {
    /// The next result.
    Continue,
    /// Nothing more of this input, which then ends.
    SkipInput,
    /// Nothing more at all.
    Stop,
}

impl Flow {
    /// Runs `next` if the search goes on.
    #[inline]
    pub(crate) fn and_then(self, next: impl FnOnce() -> Flow) -> Flow {
        if self == Flow::Continue { next() } else { self }
    }

    /// The scheduler knows nothing of inputs, so the rest of a skipped one still comes from it.
    pub(crate) fn for_scheduler(self) -> furet::unstable::io::Flow {
        match self {
            Flow::Continue | Flow::SkipInput => furet::unstable::io::Flow::Continue,
            Flow::Stop => furet::unstable::io::Flow::Stop,
        }
    }
}

/// What happens to each input in turn: `begin`, its results, then `end` or `error`. An input that
/// cannot be opened has only its `error`.
///
/// The calls come one at a time and in order, but from any of the search's threads.
pub trait Events: Send {
    /// An input begins.
    fn begin(&mut self, _input: &InputInfo) -> Flow {
        Flow::Continue
    }

    /// Something may make the search miss. What opening an input shows comes before its `begin`.
    fn warning(&mut self, warning: &Warning);

    /// The results of `bytes` more of the input's text have been given. This comes for every block,
    /// results or none, so it is the place to flush output or to stop a long search. An index, which
    /// does not read its whole text, says 0.
    fn progress(&mut self, _input: &InputInfo, _bytes: usize) -> Flow {
        Flow::Continue
    }

    /// The input was searched as far as was wanted.
    fn end(&mut self, _input: &InputInfo) -> Flow {
        Flow::Continue
    }

    /// The input could not be read to its end. The results before the fault have been given.
    fn error(&mut self, error: Error) -> Flow;

    /// How an index answered, for people to read: the wording may change.
    fn index_plan(&mut self, _plan: &str) {}
}

/// Takes the results of a search, which are of type `T`, between its [`Events`].
///
/// ```
/// use furet_io::{Error, Events, FileSearch, Flow, Input, Sink, Warning};
///
/// struct Counts(Vec<usize>);
///
/// impl Sink<usize> for Counts {
///     fn accept(&mut self, count: &usize) -> Flow {
///         self.0.push(*count);
///         Flow::Continue
///     }
/// }
///
/// impl Events for Counts {
///     fn warning(&mut self, warning: &Warning) {
///         eprintln!("warning: {warning}");
///     }
///
///     fn error(&mut self, error: Error) -> Flow {
///         eprintln!("{error}");
///         Flow::Continue
///     }
/// }
///
/// let inputs = [Input::reader("a", &b"bananas"[..]), Input::reader("b", &b"ananas, ana"[..])];
/// let mut counts = Counts(Vec::new());
/// FileSearch::new(furet::Searcher::new("ana")?).count(inputs.map(Ok), &mut counts)?;
/// assert_eq!(counts.0, [2, 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Sink<T: ?Sized>: Events {
    /// Takes the next result of the current input.
    fn accept(&mut self, result: &T) -> Flow;
}

/// A sink that gives results to a closure, keeps the warnings and stops at the first error.
pub(crate) struct Callback<F> {
    callback: F,
    warnings: Vec<Warning>,
    error: Option<Error>,
}

impl<F> Callback<F> {
    pub(crate) fn new(callback: F) -> Self {
        Callback { callback, warnings: Vec::new(), error: None }
    }

    pub(crate) fn finish(self) -> Result<Vec<Warning>, Error> {
        self.error.map_or(Ok(self.warnings), Err)
    }
}

impl<F: Send> Events for Callback<F> {
    fn warning(&mut self, warning: &Warning) {
        self.warnings.push(warning.clone());
    }

    fn error(&mut self, error: Error) -> Flow {
        self.error = Some(error);
        Flow::Stop
    }
}

impl<T, F: FnMut(&T) -> Flow + Send> Sink<T> for Callback<F> {
    fn accept(&mut self, result: &T) -> Flow {
        (self.callback)(result)
    }
}

/// Tells the caller of one search that inputs begin, with the warnings that they earn.
pub(crate) struct Announcer {
    /// Those that wait for an input that is text.
    text_warnings: Vec<Warning>,
    inputs: usize,
    /// The alphabets whose searchers have been asked for their warnings, and those warnings.
    alphabets: Vec<Alphabet>,
    of_patterns: Vec<furet::Warning>,
}

impl Announcer {
    pub(crate) fn new(options: &ReadOptions) -> Announcer {
        let (inputs, alphabets, of_patterns) = Default::default();
        Announcer { text_warnings: options.text_warnings.clone(), inputs, alphabets, of_patterns }
    }

    pub(crate) fn begin(
        &mut self,
        events: &mut dyn Events,
        input: &InputInfo,
        searcher: Option<&Searcher>,
    ) -> Flow {
        self.inputs += 1;
        if let Some(searcher) = searcher.filter(|_| !self.alphabets.contains(&input.alphabet)) {
            self.alphabets.push(input.alphabet);
            for warning in searcher.warnings() {
                if !self.of_patterns.contains(&warning) {
                    events.warning(&input.warning(WarningKind::Patterns(warning.clone())));
                    self.of_patterns.push(warning);
                }
            }
        }
        if !input.is_sequences() {
            self.text_warnings.drain(..).for_each(|warning| events.warning(&warning));
        }
        input.warnings.iter().for_each(|kind| events.warning(&input.warning(kind.clone())));
        events.begin(input)
    }

    /// A tree holds many binary files, and nobody expects text of them, so of those only a search's
    /// first input is named.
    pub(crate) fn invalid_utf8(&self, events: &mut dyn Events, input: &InputInfo) {
        if self.inputs == 1 || !input.looks_binary {
            events.warning(&input.warning(WarningKind::InvalidUtf8));
        }
    }
}
