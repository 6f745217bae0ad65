//! Chooses among the methods of a finder by what each has cost on this text. What is rare in most
//! texts may be on every line of this one.
//!
//! A method that did badly is tried again only once the others have taken many times as long, so
//! trials are a small part of the whole.

/// A method is judged on at least this many bytes.
const TRIAL: usize = 8 << 10;
/// The others run this many times as long as a method's last trial before it has another.
const PATIENCE: f64 = 40.0;

#[derive(Clone, Copy, Default)]
struct Record {
    /// Cycles a byte in its last trial.
    measured: f32,
    /// The time until which that is believed.
    until: f64,
}

#[derive(Default)]
pub(crate) struct Choice {
    records: Vec<Record>,
    current: usize,
    /// The bytes and cycles of the trial under way.
    trial: (usize, f64),
    /// All the cycles so far.
    clock: f64,
}

impl Choice {
    /// The index of the method to use, given the least that each is likely to cost.
    #[inline]
    pub(super) fn method(&mut self, estimates: impl ExactSizeIterator<Item = f32>) -> usize {
        let (bytes, cycles) = self.trial;
        if self.records.is_empty() {
            self.records.resize(estimates.len(), Record::default());
        } else if bytes < TRIAL {
            return self.current;
        } else {
            self.clock += cycles;
            let measured = (cycles / bytes as f64) as f32;
            self.records[self.current] = Record { measured, until: self.clock + PATIENCE * cycles };
        }
        let believed = |(estimate, record): (f32, &Record)| {
            if self.clock < record.until { record.measured } else { estimate }
        };
        let costs = estimates.zip(&self.records).map(believed).enumerate();
        self.current = costs.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |cheapest| cheapest.0);
        self.trial = (0, 0.0);
        self.current
    }

    /// Counts what the method in use has cost.
    #[inline]
    pub(crate) fn charge(&mut self, bytes: usize, cycles: f32) {
        self.trial = (self.trial.0 + bytes, self.trial.1 + f64::from(cycles));
    }
}
