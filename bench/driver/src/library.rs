//! Races libraries on one job. Each runs in a worker process, so that furet can be compiled as
//! users compile it and the peers for this CPU. Workers take turns: only one runs at a time.

use std::ffi::OsString;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, ensure};
use bench_job::Job;

use crate::furet_worker;
use crate::report::{Figure, Line, Unit};
use crate::settings::{Settings, peers_worker, python_worker};

/// The most turns that a worker takes, and the seconds after which it takes no more.
fn allowance() -> (usize, f64) {
    if bench_job::is_quick() { (4, 0.4) } else { (5, 2.0) }
}

/// A method of furet's searcher, or a peer as `bench-peers` names it.
#[derive(Clone, Copy)]
pub enum Library {
    Furet(&'static str),
    Peer(&'static str),
    /// A peer too slow for the whole text, and how many bytes of it to scan.
    PeerOnPrefix(&'static str, usize),
    /// A peer that defines a match in another way, so that its count differs. It must find something
    /// if and only if furet does, and an [`Library::Oracle`] must check furet's count.
    UnlikePeer(&'static str),
    /// Checks furet's count, and is not timed.
    Oracle(&'static str),
    /// A peer that `compare.py` runs, and the method of furet that it stands against.
    PythonPeer(&'static str, &'static str),
    /// furet's package or a peer, and the job of `search.py` that it runs.
    Python(&'static str, &'static str),
}

impl Library {
    fn is_furet(self) -> bool {
        matches!(self, Library::Furet(_) | Library::Python("furet", _))
    }
}

pub const COUNT: Library = Library::Furet("count");
pub const FIND_ITER: Library = Library::Furet("find_iter");

/// One library's best times on a job.
pub struct Timing {
    pub name: &'static str,
    pub is_furet: bool,
    pub build_seconds: f64,
    pub scan_seconds: f64,
    pub scanned_bytes: usize,
    /// What its worker said of what it built.
    pub description: String,
}

pub struct Race {
    pub timings: Vec<Timing>,
    pub count: usize,
    pub plan: String,
}

impl Race {
    /// Every count must equal that of the first library, which is furet.
    pub fn run(job: &Job, libraries: &[Library], settings: &Settings) -> Result<Race> {
        let mut workers = libraries
            .iter()
            .filter(|library| !settings.furet_only || library.is_furet())
            .map(|&library| Worker::start(library, job))
            .collect::<Result<Vec<_>>>()?;
        let (seconds, count) = workers[0].turn(job.text.len())?;
        workers[0].record(seconds);
        for index in 0..workers.len() {
            let text_len = workers[index].text_len;
            workers[index].expected =
                if text_len == job.text.len() { count } else { workers[0].turn(text_len)?.1 };
        }
        for mut oracle in workers.extract_if(.., |w| matches!(w.library, Library::Oracle(_))) {
            oracle.timed_turn()?;
            oracle.finish()?;
        }
        let (turns, enough_seconds) = allowance();
        for _ in 0..turns {
            let wants_turn =
                |worker: &&mut Worker| worker.turns < turns && worker.spent < enough_seconds;
            workers.iter_mut().filter(wants_turn).try_for_each(Worker::timed_turn)?;
        }
        let plan = workers[0].timing.description.clone();
        let timings = workers.into_iter().map(Worker::finish).collect::<Result<_>>()?;
        Ok(Race { timings, count, plan })
    }

    /// The speeds of the scans, in MB/s.
    pub fn scans(&self, name: &str) -> Line {
        let speed = |timing: &Timing| timing.scanned_bytes as f64 / timing.scan_seconds / 1e6;
        self.line(name, Unit::MegabytesPerSecond, speed)
    }

    /// The times of a build and one scan together.
    pub fn totals(&self, name: &str) -> Line {
        let milliseconds = |timing: &Timing| (timing.build_seconds + timing.scan_seconds) * 1e3;
        self.line(name, Unit::Milliseconds, milliseconds)
    }

    /// The times of the builds.
    pub fn builds(&self, name: &str) -> Line {
        let milliseconds = |timing: &Timing| timing.build_seconds * 1e3;
        let furet = vec![Figure::new("build", milliseconds(&self.timings[0]))];
        Line::new(name, Unit::Milliseconds, furet, self.figures(false, milliseconds))
    }

    fn line(&self, name: &str, unit: Unit, value: fn(&Timing) -> f64) -> Line {
        let line = Line::new(name, unit, self.figures(true, value), self.figures(false, value));
        Line { count: Some(self.count), note: self.plan.clone(), ..line }
    }

    fn figures(&self, is_furet: bool, value: impl Fn(&Timing) -> f64) -> Vec<Figure> {
        let side = self.timings.iter().filter(|timing| timing.is_furet == is_furet);
        side.map(|timing| Figure::new(timing.name, value(timing))).collect()
    }
}

/// A worker ends when its standard input closes, so dropping one is enough after an error.
struct Worker {
    library: Library,
    child: Child,
    requests: BufWriter<ChildStdin>,
    answers: BufReader<ChildStdout>,
    text_len: usize,
    expected: usize,
    turns: usize,
    spent: f64,
    timing: Timing,
}

impl Worker {
    fn start(library: Library, job: &Job) -> Result<Worker> {
        let (name, text_len) = match library {
            Library::Furet(name)
            | Library::Peer(name)
            | Library::UnlikePeer(name)
            | Library::Oracle(name)
            | Library::PythonPeer(name, _)
            | Library::Python(name, _) => (name, job.text.len()),
            Library::PeerOnPrefix(name, text_len) => (name, text_len),
        };
        let is_furet = library.is_furet();
        let (program, arguments): (_, Vec<OsString>) = match library {
            Library::Furet(_) => {
                (std::env::current_exe()?, vec![furet_worker::FLAG.into(), name.into()])
            }
            Library::PythonPeer(_, method) | Library::Python(_, method) => {
                let searches = matches!(library, Library::Python(..));
                let [python, script] =
                    python_worker(if searches { "search.py" } else { "compare.py" })?;
                (python, vec![script.into(), name.into(), method.into()])
            }
            _ => (peers_worker()?, vec![name.into()]),
        };
        let mut child = Command::new(program)
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let mut requests = BufWriter::new(child.stdin.take().expect("piped"));
        let mut answers = BufReader::new(child.stdout.take().expect("piped"));
        job.write_to(&mut requests)?;
        requests.flush()?;
        let (build_seconds, description) = read_answer(&mut answers).context(name)?;
        // A table says "furet" before the name of each of its methods.
        let name = if name == "furet" { "package" } else { name };
        let scanned_bytes = text_len * job.passes();
        let timing = Timing {
            name,
            is_furet,
            build_seconds,
            scan_seconds: f64::INFINITY,
            scanned_bytes,
            description,
        };
        Ok(Worker {
            library,
            child,
            requests,
            answers,
            text_len,
            expected: 0,
            turns: 0,
            spent: 0.0,
            timing,
        })
    }

    /// The best time and the count on the first `text_len` bytes.
    fn turn(&mut self, text_len: usize) -> Result<(f64, usize)> {
        bench_job::write_number(&mut self.requests, text_len)?;
        self.requests.flush()?;
        let (seconds, count) = read_answer(&mut self.answers).context(self.timing.name)?;
        Ok((seconds, count.parse()?))
    }

    fn timed_turn(&mut self) -> Result<()> {
        let (seconds, count) = self.turn(self.text_len)?;
        let (name, expected) = (self.timing.name, self.expected);
        let agrees = match self.library {
            Library::UnlikePeer(_) => (count == 0) == (expected == 0),
            _ => count == expected,
        };
        ensure!(agrees, "{name} finds {count}, but furet counted {expected}");
        self.record(seconds);
        Ok(())
    }

    fn record(&mut self, seconds: f64) {
        self.timing.scan_seconds = self.timing.scan_seconds.min(seconds);
        self.turns += 1;
        self.spent += seconds;
    }

    fn finish(mut self) -> Result<Timing> {
        drop(self.requests);
        self.child.wait()?;
        Ok(self.timing)
    }
}

fn read_answer(answers: &mut impl BufRead) -> Result<(f64, String)> {
    let line = answers.lines().next().context("the worker ended without an answer")??;
    let (seconds, rest) = line.split_once(' ').with_context(|| format!("bad answer {line:?}"))?;
    Ok((seconds.parse()?, rest.to_owned()))
}
