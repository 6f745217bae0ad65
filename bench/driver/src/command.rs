//! Races whole commands. They take turns, each writing to a pipe that is drained and counted.

use std::io::{self, Read};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::derived;
use crate::report::{Figure, Line, Unit};
use crate::settings::{Settings, corpus_folder, furet_program, release_program};

const RUNS: usize = 7;
/// Output up to this length, such as a count, is compared byte for byte.
const SHORT_OUTPUT: usize = 64;

/// One side of a race.
pub struct Tool {
    name: &'static str,
    /// The program and its arguments, separated by spaces. Paths are relative to the corpus.
    line: String,
    locale: &'static str,
    agreement: Agreement,
    patience: Duration,
}

/// How a tool's output must compare with furet's.
#[derive(Clone, Copy)]
pub enum Agreement {
    /// As many lines and as many bytes.
    Same,
    /// A header, then as many rows, in a format of its own.
    RowsAfterHeader,
    /// The tool is known to miss matches: it may print fewer lines, and the table says so.
    MayMiss,
    /// The tool does only a part of the job, and prints nothing.
    Silent,
    /// As [`Agreement::Same`], but the tool only checks furet's output and is not timed.
    Oracle,
}

impl Tool {
    pub fn new(name: &'static str, line: impl Into<String>) -> Self {
        let (agreement, patience) = (Agreement::Same, Duration::from_secs(10));
        Tool { name, line: line.into(), locale: "C.UTF-8", agreement, patience }
    }

    pub fn in_c_locale(self) -> Self {
        Tool { locale: "C", ..self }
    }

    pub fn agreement(self, agreement: Agreement) -> Self {
        Tool { agreement, ..self }
    }

    /// How long a run may take before it is stopped.
    pub fn patience(self, seconds: u64) -> Self {
        Tool { patience: Duration::from_secs(seconds), ..self }
    }

    fn is_furet(&self) -> bool {
        self.line.starts_with("furet ")
    }

    /// The time and the output of one run, or `None` if it had to be stopped.
    fn run(&self) -> Result<Option<(Duration, Output)>> {
        let mut words = self.line.split(' ');
        let program = words.next().unwrap_or_default();
        let mut command = Command::new(match program {
            "furet" => furet_program()?,
            "furet-release" => release_program()?,
            _ => program.into(),
        });
        command.args(words).current_dir(corpus_folder()?).env("LC_ALL", self.locale);
        command.env_remove("RIPGREP_CONFIG_PATH").stdin(Stdio::null());
        let (pipe, writer) = io::pipe()?;
        let (sender, drained) = mpsc::channel();
        std::thread::spawn(move || sender.send(Output::drain(pipe)));

        let started = Instant::now();
        let mut child = command.stdout(writer).spawn()?;
        // The pipe only ends once the copy of its writer that `command` holds is closed.
        drop(command);
        let Ok(output) = drained.recv_timeout(self.patience) else {
            child.kill()?;
            child.wait()?;
            return Ok(None);
        };
        let status = child.wait()?;
        let elapsed = started.elapsed();
        ensure!(matches!(status.code(), Some(0 | 1)), "{status}");
        Ok(Some((elapsed, output?)))
    }
}

#[derive(Debug, Default, PartialEq)]
struct Output {
    lines: usize,
    bytes: usize,
    if_short: String,
}

impl Output {
    fn drain(mut pipe: impl Read) -> io::Result<Output> {
        let mut output = Output::default();
        let mut buffer = vec![0; 1 << 16];
        while let length @ 1.. = pipe.read(&mut buffer)? {
            let chunk = &buffer[..length];
            output.lines += memchr::memchr_iter(b'\n', chunk).count();
            output.bytes += length;
            if output.bytes <= SHORT_OUTPUT {
                output.if_short += &chunk.escape_ascii().to_string();
            } else {
                output.if_short.clear();
            }
        }
        Ok(output)
    }

    fn agrees_with(&self, furet: &Output, agreement: Agreement) -> bool {
        match agreement {
            Agreement::Same | Agreement::Oracle => self == furet,
            Agreement::Silent => self.bytes == 0,
            Agreement::RowsAfterHeader => self.lines == furet.lines + 1,
            Agreement::MayMiss => self.lines <= furet.lines,
        }
    }

    /// The number that `-c` printed, or else the number of lines.
    fn found(&self) -> usize {
        self.if_short.trim_end_matches("\\n").parse().unwrap_or(self.lines)
    }
}

struct Runner<'a> {
    tool: &'a Tool,
    figure: Figure,
    spent: Duration,
}

impl Runner<'_> {
    /// A slow command takes fewer turns than [`RUNS`], and a quick one more, as short times are noisy.
    fn wants_turn(&self, round: usize) -> bool {
        let (least, most) = if bench_job::is_quick() { (150, 800) } else { (300, 4000) };
        self.spent < Duration::from_millis(if round < RUNS { most } else { least })
    }

    fn turn(&mut self, expected: &Output) -> Result<()> {
        let elapsed = match self.tool.run()? {
            Some((elapsed, output)) => {
                let agrees = output.agrees_with(expected, self.tool.agreement);
                ensure!(agrees, "{output:?}, but furet gave {expected:?}");
                let missed = expected.lines.saturating_sub(output.lines);
                let misses = matches!(self.tool.agreement, Agreement::MayMiss) && missed > 0;
                self.figure.remark = misses.then(|| format!("misses {missed}"));
                elapsed
            }
            None => {
                self.figure.remark = Some("stopped".to_owned());
                self.tool.patience
            }
        };
        self.figure.value = self.figure.value.min(elapsed.as_secs_f64() * 1e3);
        self.spent += elapsed;
        Ok(())
    }
}

/// Holds the first tool, which is furet, against the others.
pub fn race(name: &str, tools: &[Tool], settings: &Settings) -> Result<Line> {
    let furet = &tools[0];
    furet.line.split(' ').try_for_each(derived::make_if_derived)?;
    let first_run = furet.run().and_then(|run| run.context("ran for too long"));
    let (elapsed, expected) = first_run.with_context(|| furet.line.clone())?;

    let mut runners: Vec<_> = tools
        .iter()
        .filter(|tool| tool.is_furet() || !settings.furet_only)
        .map(|tool| Runner {
            tool,
            figure: Figure::new(tool.name, f64::INFINITY),
            spent: Duration::ZERO,
        })
        .collect();
    (runners[0].figure.value, runners[0].spent) = (elapsed.as_secs_f64() * 1e3, elapsed);
    for mut oracle in runners.extract_if(.., |r| matches!(r.tool.agreement, Agreement::Oracle)) {
        oracle.turn(&expected).with_context(|| oracle.tool.line.clone())?;
    }
    let mut round = 0;
    while runners.iter().any(|runner| runner.wants_turn(round)) {
        for runner in runners.iter_mut().filter(|runner| runner.wants_turn(round)) {
            runner.turn(&expected).with_context(|| runner.tool.line.clone())?;
        }
        round += 1;
    }
    let mut figures: Vec<_> = runners.into_iter().map(|runner| runner.figure).collect();
    let peers = figures.split_off(1);
    let line = Line::new(name, Unit::Milliseconds, figures, peers);
    Ok(Line { count: Some(expected.found()), ..line })
}

/// What one run of furet took.
pub struct Usage {
    pub milliseconds: f64,
    pub peak_megabytes: f64,
    pub found: usize,
}

/// Runs furet once, under GNU `time`.
pub fn run_once(arguments: &str) -> Result<Usage> {
    arguments.split(' ').try_for_each(derived::make_if_derived)?;
    let mut command = Command::new("time");
    command.args(["-qf", "%M"]).arg(furet_program()?).args(arguments.split(' '));
    command.current_dir(corpus_folder()?).stdin(Stdio::null());
    let started = Instant::now();
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let found = Output::drain(child.stdout.take().expect("piped"))?.found();
    let ended = child.wait_with_output()?;
    let milliseconds = started.elapsed().as_secs_f64() * 1e3;
    let report = String::from_utf8_lossy(&ended.stderr);
    ensure!(matches!(ended.status.code(), Some(0 | 1)), "furet {arguments}: {report}");
    let kibibytes: f64 = report.lines().last().unwrap_or_default().parse()?;
    Ok(Usage { milliseconds, peak_megabytes: kibibytes * 1024.0 / 1e6, found })
}
