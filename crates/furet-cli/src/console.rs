//! Standard output and standard error.

use std::fmt::Display;
use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::time::{Duration, Instant};

use furet_io::InputInfo;

use crate::progress::Progress;
use crate::{escape, fatal};

/// The capacity of a pipe.
const BUFFER_SIZE: usize = 64 << 10;
/// Results wait no longer than this, and so a closed pipe is soon noticed.
const LONGEST_WAIT: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Color {
    /// On a terminal, unless NO_COLOR is set
    #[default]
    #[value(alias = "tty", alias = "if-tty")]
    Auto,
    #[value(alias = "yes", alias = "force")]
    Always,
    #[value(alias = "no", alias = "none")]
    Never,
}

/// Where lines are printed: the console, or a thread's draft of what will go there.
pub trait Out {
    /// For bytes that need no escaping.
    fn buffer(&mut self) -> &mut Vec<u8>;
    /// Adds whole lines or parts of one, escaped if they go to a terminal.
    fn text(&mut self, bytes: &[u8]);
    /// To be called after each line. False if there is no room for more.
    fn end_line(&mut self) -> bool;
}

impl Out for Console {
    #[inline]
    fn buffer(&mut self) -> &mut Vec<u8> {
        &mut self.buffer
    }

    #[inline]
    fn text(&mut self, bytes: &[u8]) {
        Console::text(self, bytes);
    }

    #[inline]
    fn end_line(&mut self) -> bool {
        self.flush_if_full();
        true
    }
}

/// Output that a thread prepares for [`Console::verbatim`].
pub struct Draft<'a> {
    buffer: &'a mut Vec<u8>,
    for_terminal: bool,
}

impl<'a> Draft<'a> {
    /// About the most that one holds.
    pub const ROOM: usize = 1 << 20;

    pub fn new(buffer: &'a mut Vec<u8>, for_terminal: bool) -> Self {
        Draft { buffer, for_terminal }
    }
}

impl Out for Draft<'_> {
    #[inline]
    fn buffer(&mut self) -> &mut Vec<u8> {
        self.buffer
    }

    #[inline]
    fn text(&mut self, bytes: &[u8]) {
        if self.for_terminal {
            escape::lines(self.buffer, bytes);
        } else {
            self.buffer.extend_from_slice(bytes);
        }
    }

    #[inline]
    fn end_line(&mut self) -> bool {
        self.buffer.len() < Draft::ROOM
    }
}

pub struct Console {
    /// What is yet to be written to standard output.
    pub buffer: Vec<u8>,
    pub is_terminal: bool,
    /// Whether every block's results are written at once.
    pub is_eager: bool,
    /// Standard output, past the line buffer of the standard library.
    out: Option<File>,
    /// Its description, if it is a regular file.
    file: Option<Metadata>,
    last_flush: Instant,
    progress: Progress,
}

#[cfg(unix)]
fn standard_output() -> io::Result<File> {
    Ok(std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned()?.into())
}

#[cfg(not(unix))]
fn standard_output() -> io::Result<File> {
    Err(ErrorKind::Unsupported.into())
}

/// A line for standard error, safe for a terminal.
pub fn message(text: impl Display) -> Vec<u8> {
    let mut line = Vec::new();
    escape::lines(&mut line, format!("furet: {text}\n").as_bytes());
    line
}

impl Console {
    pub fn new() -> Console {
        let (out, is_terminal) = (standard_output().ok(), io::stdout().is_terminal());
        let file = out.as_ref().and_then(|out| out.metadata().ok()).filter(Metadata::is_file);
        Console {
            buffer: Vec::new(),
            is_terminal,
            is_eager: is_terminal,
            out,
            file,
            last_flush: Instant::now(),
            progress: Progress::new(),
        }
    }

    pub fn output_file(&self) -> Option<Metadata> {
        self.file.clone()
    }

    pub fn uses(&self, color: Color) -> bool {
        let is_wanted = || {
            std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
        };
        color == Color::Always || (color == Color::Auto && self.is_terminal && is_wanted())
    }

    /// Adds whole lines or parts of one, escaped if they go to a terminal.
    #[inline]
    pub fn text(&mut self, bytes: &[u8]) {
        if self.is_terminal {
            escape::lines(&mut self.buffer, bytes);
        } else if bytes.len() < BUFFER_SIZE {
            self.buffer.extend_from_slice(bytes);
        } else {
            self.flush();
            self.write(bytes);
        }
    }

    /// Adds whole rows or lines that are already escaped.
    pub fn verbatim(&mut self, bytes: &[u8]) {
        if bytes.len() < BUFFER_SIZE / 2 {
            self.buffer.extend_from_slice(bytes);
            self.flush_if_full();
        } else {
            self.flush();
            self.write(bytes);
        }
    }

    /// To be called after each row or line.
    #[inline]
    pub fn flush_if_full(&mut self) {
        if self.buffer.len() >= BUFFER_SIZE {
            self.flush();
        }
    }

    /// To be called after each block.
    pub fn flush_if_due(&mut self, input: &InputInfo) {
        let is_due =
            || self.is_eager || input.size().is_none() || self.last_flush.elapsed() > LONGEST_WAIT;
        if !self.buffer.is_empty() && is_due() {
            self.flush();
        }
        self.progress.show(input);
    }

    /// Runs `work`, and meanwhile tells a terminal what it is.
    pub fn working<T>(&mut self, what: &str, work: impl FnOnce() -> T) -> T {
        self.progress.spin(what);
        let outcome = work();
        self.progress.clear();
        outcome
    }

    pub fn flush(&mut self) {
        let mut buffer = std::mem::take(&mut self.buffer);
        self.write(&buffer);
        buffer.clear();
        (self.buffer, self.last_flush) = (buffer, Instant::now());
    }

    /// Ends the process if the bytes cannot be written: silently if the reader has gone.
    fn write(&mut self, bytes: &[u8]) {
        fatal::exit_if_dictionary_changed();
        if bytes.is_empty() {
            return;
        }
        // What goes into a pipe may reach the terminal at any later time.
        if self.is_terminal {
            self.progress.clear();
        } else if self.file.is_none() {
            self.progress.stop();
        }
        let outcome = match &mut self.out {
            Some(out) => out.write_all(bytes),
            None => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
        };
        match outcome {
            Ok(()) => {}
            Err(error) if error.kind() == ErrorKind::BrokenPipe => std::process::exit(0),
            Err(error) => {
                self.say(format_args!("cannot write the output: {}", furet_io::describe(&error)));
                std::process::exit(2);
            }
        }
    }

    /// Writes a message to standard error, after the results so far.
    pub fn say(&mut self, text: impl Display) {
        self.flush();
        self.progress.clear();
        // With standard error gone, only the exit status can tell.
        let _ = io::stderr().write_all(&message(text));
    }

    /// Ends the process without freeing anything, which would take long for a large list.
    pub fn exit(&mut self, status: i32) -> ! {
        self.flush();
        self.progress.stop();
        std::process::exit(status)
    }
}
