//! Fischer and Paterson's method: the matches at every start at once, as a sum of one convolution
//! for each code of the pattern. It takes O(σ log m) a start whatever the text, wildcards included.
//!
//! The terms are zeros and ones and the sums are under 2²⁴, so doubles round to the exact counts.

use realfft::RealFftPlanner;
use realfft::num_complex::Complex64;

use super::Approximate;
use super::symbols::{Code, Symbols, WILD};
use crate::config::{Alphabet, Config};
use crate::patterns::Strings;

#[derive(Default)]
pub(super) struct Convolution {
    planner: Option<RealFftPlanner<f64>>,
    mismatches: Vec<u32>,
}

fn transform_size(rows: usize) -> usize {
    (3 * rows).next_power_of_two()
}

impl Convolution {
    /// The cost of one [`Convolution::count`], in comparisons of symbols.
    pub(super) fn cost(engine: &Approximate, rows: usize) -> usize {
        8 * engine.distinct_codes.min(rows) * transform_size(rows)
    }

    /// Counts the mismatches at the first starts of `text`, and says at how many.
    pub(super) fn count(&mut self, symbols: &Symbols, pattern: &[Code], text: &[u8]) -> usize {
        let size = transform_size(pattern.len());
        let text = &text[..text.len().min(size)];
        let planner = self.planner.get_or_insert_with(RealFftPlanner::new);
        let (forward, inverse) = (planner.plan_fft_forward(size), planner.plan_fft_inverse(size));
        let mut signal = forward.make_input_vec();
        let mut transform = |bits: &mut dyn Iterator<Item = bool>, spectrum: &mut [Complex64]| {
            signal.iter_mut().for_each(|value| *value = bits.next().map_or(0.0, f64::from));
            forward.process(&mut signal, spectrum).expect("buffers of the planned sizes");
        };
        let [mut wanted, mut wrong, mut sum] = [(); 3].map(|()| forward.make_output_vec());
        for code in (0..WILD).filter(|code| pattern.contains(code)) {
            transform(&mut pattern.iter().map(|&own| own == code), &mut wanted);
            transform(
                &mut text.iter().map(|&seen| !symbols.accepts(code).contains(seen)),
                &mut wrong,
            );
            for (sum, (wanted, wrong)) in sum.iter_mut().zip(wanted.iter().zip(&wrong)) {
                *sum += wanted.conj() * wrong;
            }
        }
        // These two are real but for rounding.
        (sum[0].im, sum[size / 2].im) = (0.0, 0.0);
        inverse.process(&mut sum, &mut signal).expect("buffers of the planned sizes");
        let starts = text.len() + 1 - pattern.len();
        self.mismatches.clear();
        self.mismatches
            .extend(signal[..starts].iter().map(|&sum| (sum / size as f64 + 0.5) as u32));
        starts
    }

    pub(super) fn mismatches(&self, start: usize) -> usize {
        self.mismatches[start] as usize
    }
}

/// For `furet explain`: the mismatches at each start. `wildcard`, which is ASCII, matches any byte
/// in the pattern and in the text.
pub fn convolve(pattern: &[u8], text: &[u8], wildcard: char) -> Vec<usize> {
    let config = Config { text_wildcards: true, ..Config::plain(Alphabet::Bytes) };
    let (mut patterns, mut mismatches) = (Strings::with_capacity(1), Vec::new());
    if pattern.is_empty() || patterns.push(pattern).is_err() {
        return mismatches;
    }
    let symbols = Symbols::new(&patterns, Some(wildcard), &[], &config);
    let mut convolution = Convolution::default();
    while mismatches.len() + pattern.len() <= text.len() {
        let starts =
            convolution.count(&symbols, symbols.pattern(0).codes, &text[mismatches.len()..]);
        mismatches.extend((0..starts).map(|start| convolution.mismatches(start)));
    }
    mismatches
}
