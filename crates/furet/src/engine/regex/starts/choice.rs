//! Chooses among the methods of a finder by what each has cost on this text. What is rare in most
//! texts may be on every line of this one.
//!
//! A method that did badly is tried again only once the others have taken many times as long, so
//! trials are a small part of the whole. What a sweep's DFA learns will serve again, so it is not
//! held against the sweep, as long as it too stays in proportion to the whole.

/// A method is judged on at least this many bytes.
const TRIAL: usize = 8 << 10;
/// The others run this many times as long as a method's last trial before it has another.
const PATIENCE: f64 = 40.0;
/// A method may spend this many cycles on learning, and one more for each that is spent otherwise.
const LEARNING_ALLOWED: f64 = 2e6;

/// About how many cycles some work has taken.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cost {
    pub reading: f32,
    pub learning: f32,
}

#[derive(Clone, Copy, Default)]
struct Record {
    /// Cycles a byte in its last trial.
    measured: f32,
    /// The time until which that is believed.
    until: f64,
    /// All the cycles that it has spent on learning.
    learning: f64,
}

#[derive(Default)]
pub(crate) struct Choice {
    records: Vec<Record>,
    current: usize,
    /// The bytes and the cost of the trial under way.
    trial: (usize, Cost),
    /// All the cycles so far, learning aside.
    clock: f64,
}

impl Choice {
    /// The index of the method to use, given the least that each is likely to cost.
    #[inline]
    pub(super) fn method(
        &mut self,
        estimates: impl ExactSizeIterator<Item = f32>,
        rotates: bool,
    ) -> usize {
        let (bytes, Cost { reading, learning }) = self.trial;
        if rotates {
            self.current += usize::from(std::mem::take(&mut self.trial).0 > 0);
            return self.current % estimates.len();
        }
        if self.records.is_empty() {
            self.records.resize(estimates.len(), Record::default());
        } else if bytes < TRIAL {
            return self.current;
        } else {
            let record = &mut self.records[self.current];
            self.clock += f64::from(reading);
            record.learning += f64::from(learning);
            record.until = self.clock + PATIENCE * f64::from(reading);
            record.measured = reading / bytes as f32;
            if record.learning - LEARNING_ALLOWED > self.clock {
                record.until = record.learning - LEARNING_ALLOWED;
                record.measured += learning / bytes as f32;
            }
        }
        let believed = |(estimate, record): (f32, &Record)| {
            if self.clock < record.until { record.measured } else { estimate }
        };
        let costs = estimates.zip(&self.records).map(believed).enumerate();
        self.current = costs.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |cheapest| cheapest.0);
        self.trial = Default::default();
        self.current
    }

    /// Counts what the method in use has cost.
    #[inline]
    pub(crate) fn charge(&mut self, bytes: usize, cost: Cost) {
        self.trial.0 += bytes;
        self.trial.1.reading += cost.reading;
        self.trial.1.learning += cost.learning;
    }
}
