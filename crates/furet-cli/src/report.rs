//! What a search says on standard error, and its exit status.

use std::io::{IsTerminal, stderr};
use std::path::Path;
use std::time::Instant;

use furet::Alphabet;
use furet_io::{
    Error, ErrorKind, Events, FileSearch, Flow, Format, InputInfo, Warning, WarningKind,
};

use crate::advice;
use crate::console::Console;

/// The part of a search's output that `find` and `grep` share.
pub struct Report<'a> {
    pub console: &'a mut Console,
    search: &'a FileSearch,
    pub has_found: bool,
    /// Whether unreadable inputs go unmentioned.
    pub is_silent: bool,
    /// The index that the inputs come from, if any.
    pub index: Option<&'a Path>,
    pub guesses: Guesses,
    pub has_failed: bool,
    stats: Option<Instant>,
    inputs: usize,
    /// The bytes searched.
    pub bytes: usize,
}

impl<'a> Report<'a> {
    /// `stats` is when the command started, if it is to say how long it took.
    pub fn new(console: &'a mut Console, search: &'a FileSearch, stats: Option<Instant>) -> Self {
        Report {
            console,
            search,
            has_found: false,
            is_silent: false,
            index: None,
            has_failed: false,
            stats,
            guesses: Guesses::new(stats.is_some()),
            inputs: 0,
            bytes: 0,
        }
    }

    /// Ends the process, with the status that the search has earned.
    pub fn finish(&mut self) -> ! {
        if let Some(start) = self.stats {
            for plan in self.search.plans() {
                self.console.say(format_args!("engine: {plan}"));
            }
            let seconds = start.elapsed().as_secs_f64();
            let (patterns, inputs, bytes) =
                (self.search.patterns().count(), self.inputs, self.bytes);
            let rate = bytes as f64 / seconds / 1e6;
            self.console.say(format_args!(
                "{patterns} pattern(s), {inputs} input(s), {bytes} bytes in {seconds:.3} s ({rate:.0} MB/s)"
            ));
        }
        self.console.exit(if self.has_failed { 2 } else { i32::from(!self.has_found) })
    }

    /// Tells a terminal of `-E`, if literals that look like expressions found nothing.
    pub fn hint_at_expressions(&mut self) {
        let patterns = self.search.patterns();
        let looks_like_one =
            |id: usize| patterns.label(id).iter().any(|byte| br"\.+*?()|[{^$".contains(byte));
        if !self.has_found
            && !self.has_failed
            && stderr().is_terminal()
            && (0..patterns.count().min(10)).any(looks_like_one)
        {
            self.console
                .say("hint: patterns are literal here; -E reads them as regular expressions");
        }
    }

    /// Ends the process with success, whatever failed before, as `grep -q` does.
    pub fn succeed(&mut self) -> ! {
        (self.has_found, self.has_failed) = (true, false);
        self.finish()
    }
}

impl Events for Report<'_> {
    fn begin(&mut self, input: &InputInfo) -> Flow {
        self.inputs += 1;
        self.guesses.tell(input, self.console);
        Flow::Continue
    }

    fn warning(&mut self, warning: &Warning) {
        if !self.is_silent
            || matches!(warning.kind(), WarningKind::InvalidUtf8 | WarningKind::Patterns(_))
        {
            self.console.say(advice::warning(warning, self.index));
        }
    }

    fn progress(&mut self, input: &InputInfo, bytes: usize) -> Flow {
        self.bytes += bytes;
        self.end(input)
    }

    fn end(&mut self, input: &InputInfo) -> Flow {
        self.console.flush_if_due(input);
        Flow::Continue
    }

    fn error(&mut self, error: Error) -> Flow {
        self.has_failed |= !matches!(error.kind(), ErrorKind::DirectoryLoop);
        if !self.is_silent {
            self.console.say(advice::error(&error));
        }
        Flow::Continue
    }

    fn index_plan(&mut self, plan: &str) {
        if self.stats.is_some() {
            self.console.say(format_args!("index: {plan}"));
        }
    }
}

/// What sets an input apart from plain UTF-8 text.
pub fn peculiarities(input: &InputInfo) -> String {
    let encoding = Some(input.encoding()).filter(|encoding| !encoding.is_utf8());
    let format = (input.format() != Format::Text).then(|| input.format().to_string());
    let alphabet = match input.alphabet() {
        Alphabet::Dna => Some("nucleotides"),
        Alphabet::Protein => Some("proteins"),
        _ => None,
    };
    [input.compression(), encoding.map(|encoding| encoding.name()), format.as_deref(), alphabet]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(", ")
}

/// What is said of an input as it begins.
pub struct Guesses {
    are_told: bool,
    last: String,
    /// Those that were given and need sequences, until an input shows that one is lost on it.
    pub sequence_options: Vec<&'static str>,
}

impl Guesses {
    /// They are told to a terminal, or if `are_asked` for.
    pub fn new(are_asked: bool) -> Guesses {
        Guesses {
            are_told: are_asked || stderr().is_terminal(),
            last: String::new(),
            sequence_options: Vec::new(),
        }
    }

    pub fn tell(&mut self, input: &InputInfo, console: &mut Console) {
        let (path, is_text) = (input.path().display(), input.format() == Format::Text);
        let is_lost = |option: &mut &str| {
            is_text || (*option == "--strand" && input.alphabet() != Alphabet::Dna)
        };
        for option in self.sequence_options.extract_if(.., is_lost) {
            let what = if is_text { "text, not as FASTA or FASTQ" } else { "proteins" };
            console.say(format_args!(
                "{path}: warning: is read as {what}, so {option} has no effect on it"
            ));
        }
        if self.are_told {
            let guess = peculiarities(input);
            if !guess.is_empty() && guess != self.last {
                console.say(format_args!("{path}: read as {guess}"));
                self.last = guess;
            }
        }
    }
}
