//! A progress bar for long runs, on a terminal only.

use std::io::{IsTerminal, stderr};
use std::time::{Duration, Instant};

use furet_io::InputInfo;
use indicatif::{ProgressBar, ProgressStyle};

use crate::escape;

/// The bar appears after this long without any other output.
const QUIET: Duration = Duration::from_secs(1);

pub struct Progress {
    is_allowed: bool,
    quiet_since: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new() -> Progress {
        Progress { is_allowed: stderr().is_terminal(), quiet_since: Instant::now(), bar: None }
    }

    pub fn show(&mut self, input: &InputInfo) {
        // A pipe has no end to show, and may be someone typing.
        let Some(size) =
            input.size().filter(|_| self.is_allowed && self.quiet_since.elapsed() > QUIET)
        else {
            return self.hide();
        };
        let bar = self.bar.get_or_insert_with(|| {
            let style =
                ProgressStyle::with_template("{bar:24} {bytes:>10}/{total_bytes} {wide_msg}");
            ProgressBar::new(size).with_style(style.expect("a valid template"))
        });
        let mut name = Vec::new();
        escape::cell(&mut name, input.path().as_os_str().as_encoded_bytes(), true);
        bar.update(|state| {
            state.set_len(size);
            state.set_pos(input.bytes_read());
        });
        bar.set_message(String::from_utf8_lossy(&name).into_owned());
    }

    /// Shows that `work`, whose end cannot be told, goes on.
    pub fn spin(&mut self, work: &str) {
        self.hide();
        if self.is_allowed {
            let style = ProgressStyle::with_template("{spinner} {elapsed:>4} {wide_msg}");
            let bar = ProgressBar::new_spinner().with_style(style.expect("a valid template"));
            bar.set_message(work.to_owned());
            bar.enable_steady_tick(QUIET / 5);
            self.bar = Some(bar);
        }
    }

    fn hide(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }

    /// Makes way for other output.
    pub fn clear(&mut self) {
        self.hide();
        self.quiet_since = Instant::now();
    }

    pub fn stop(&mut self) {
        self.hide();
        self.is_allowed = false;
    }
}
