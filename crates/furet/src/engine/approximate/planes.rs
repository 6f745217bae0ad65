//! Wu and Manber's automaton, turned sideways: a bit is a position of the text, so one vector
//! operation advances hundreds of them.
//!
//! Each code has a plane: the bits of the positions that match it. The automaton reads a stretch of
//! the pattern from its end, keeping for each number of errors the starts from which the part read
//! so far matches, and stops as soon as none is left.

use super::candidates::Candidates;
use super::symbols::{ByteSet, Code, Symbols, index_among};
use crate::pages::at_least;
use crate::simd::{Level, MAX_BYTES, Simd, Vector, dispatch, low_bits, set_bits};

/// The most errors that are served.
pub(super) const MOST_ERRORS: usize = 23;
/// Planes are made for this many starts at a time, so that they stay in the first cache.
const STRETCH: usize = 8192;
/// The bytes of a plane, with room for a last vector.
const PITCH: usize = STRETCH / 8 + 2 * MAX_BYTES;

/// The stretch of a pattern that the automaton reads.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub id: u32,
    pub rows: std::ops::Range<usize>,
    /// No text is likely to be ruled out in fewer rows.
    pub first_check: usize,
}

#[derive(Debug)]
struct Probe {
    id: u32,
    /// Where the plane of each row starts, last row first.
    planes: Vec<u32>,
    first_check: usize,
    /// From the start of the stretch to the end of the pattern.
    to_end: usize,
}

/// How a plane is told from the text. It may hold too much, never too little.
#[derive(Debug)]
enum Test {
    Equal(u8),
    /// By the low six bits of a code.
    Table(Box<[u8; 64]>),
}

#[derive(Debug)]
pub(super) struct Planes {
    tests: Vec<Test>,
    probes: Vec<Probe>,
    errors: usize,
    has_indels: bool,
    level: Level,
}

fn test_of(accepts: ByteSet) -> Test {
    let mut table = Box::new([0; 64]);
    accepts.iter().for_each(|code| table[usize::from(code & 63)] = 0xFF);
    match accepts.iter().take(2).collect::<Vec<_>>()[..] {
        [code] => Test::Equal(code),
        _ => Test::Table(table),
    }
}

impl Planes {
    /// With more edits than this, Myers' bit vectors do less work.
    pub(super) fn most_errors(has_indels: bool) -> usize {
        if has_indels { 7 } else { MOST_ERRORS }
    }

    /// The most rows, errors included, that leave most of a vector useful.
    pub(super) fn most_rows(level: Level) -> usize {
        4 * level.bytes()
    }

    pub(super) fn new(
        symbols: &Symbols,
        stretches: &[Stretch],
        errors: usize,
        has_indels: bool,
        level: Level,
    ) -> Planes {
        let mut codes: Vec<Code> = Vec::new();
        let mut plane_of = |&code: &Code| (index_among(&mut codes, code) * PITCH) as u32;
        let probes = stretches.iter().map(|Stretch { id, rows, first_check }| {
            let pattern = symbols.pattern(*id as usize).codes;
            let planes = pattern[rows.clone()].iter().rev().map(&mut plane_of).collect();
            Probe { id: *id, planes, first_check: *first_check, to_end: pattern.len() - rows.start }
        });
        let probes = probes.collect();
        let tests = codes.iter().map(|&code| test_of(*symbols.accepts(code))).collect();
        Planes { tests, probes, errors, has_indels, level }
    }

    pub(super) fn pattern_count(&self) -> usize {
        self.probes.len()
    }

    pub(super) fn find(&self, text: &[u8], planes: &mut Vec<u8>, candidates: &mut Candidates) {
        let planes = at_least(planes, self.tests.len() * PITCH);
        for base in (0..text.len()).step_by(STRETCH) {
            dispatch!(self.level, simd => self.draw(simd, &text[base..], planes));
            let starts = base..text.len().min(base + STRETCH);
            macro_rules! run {
                ($indels:literal, $room:literal, $levels:expr) => {
                    dispatch!(self.level, simd => self.run::<_, $indels, $room>(simd, $levels, planes, starts, candidates))
                };
            }
            // With a constant number of levels, they all stay in registers.
            match (self.has_indels, self.errors + 1) {
                (_, 1) => run!(false, 1, 1),
                (false, 2) => run!(false, 2, 2),
                (false, 3) => run!(false, 3, 3),
                (false, 4) => run!(false, 4, 4),
                (false, levels) => run!(false, 24, levels),
                (true, 2) => run!(true, 2, 2),
                (true, 3) => run!(true, 3, 3),
                (true, 4) => run!(true, 4, 4),
                (true, 5) => run!(true, 5, 5),
                (true, 6) => run!(true, 6, 6),
                (true, 7) => run!(true, 7, 7),
                (true, _) => run!(true, 8, 8),
            }
        }
    }

    /// Draws the planes of a stretch, and of as much after it as a vector can reach. Whatever they
    /// hold past the end of the text can only add candidates.
    #[inline(always)]
    fn draw<S: Simd>(&self, simd: S, text: &[u8], planes: &mut [u8]) {
        let (whole, rest) = text[..text.len().min(STRETCH + 8 * MAX_BYTES)].as_chunks::<64>();
        let mut last = [0; 64];
        last[..rest.len()].copy_from_slice(rest);
        for (test, plane) in self.tests.iter().zip(planes.chunks_exact_mut(PITCH)) {
            let words = plane.as_chunks_mut::<8>().0;
            draw_words(simd, test, whole, words);
            draw_words(simd, test, &[last], &mut words[whole.len()..]);
        }
    }

    #[inline(always)]
    fn run<S: Simd, const INDELS: bool, const ROOM: usize>(
        &self,
        simd: S,
        levels: usize,
        planes: &[u8],
        starts: std::ops::Range<usize>,
        candidates: &mut Candidates,
    ) {
        let (zero, slack) = (simd.splat::<8>(0), if INDELS { self.errors } else { 0 });
        for probe in &self.probes {
            // The last starts of a vector would need text past it.
            let useful = S::BYTES - (probe.planes.len() + slack).div_ceil(8);
            'blocks: for at in (0..starts.len().div_ceil(8)).step_by(useful) {
                // By number of errors: the starts that match the rows read, and those just before.
                let (mut matching, mut before) = ([!zero; ROOM], [!zero; ROOM]);
                let mut most = !zero;
                for (row, &plane) in probe.planes.iter().enumerate() {
                    let plane = simd.load(&planes[plane as usize + at..]);
                    let mut by_error = zero;
                    for (matching, before) in matching[..levels].iter_mut().zip(&mut before) {
                        most = (*before & plane) | by_error;
                        let shifted = most.shr::<64>(1) | most.slide64(zero).shl::<64>(63);
                        by_error = if INDELS { *before | *matching | shifted } else { *before };
                        (*matching, *before) = (most, shifted);
                    }
                    if row >= probe.first_check && most.zeros::<64>() == low_bits(S::BYTES / 8) {
                        continue 'blocks;
                    }
                }
                let mut bytes = [0; MAX_BYTES];
                most.store(&mut bytes);
                for byte in set_bits(!most.zeros::<8>() & low_bits(useful)) {
                    for bit in set_bits(bytes[byte].into()) {
                        candidates.push_around(
                            probe.id,
                            starts.start + 8 * (at + byte) + bit + probe.to_end,
                            slack,
                        );
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn draw_words<S: Simd>(simd: S, test: &Test, text: &[[u8; 64]], words: &mut [[u8; 8]]) {
    match test {
        Test::Equal(code) => {
            let code = simd.splat::<8>((*code).into());
            for (codes, word) in text.iter().zip(words) {
                let mut bits = 0;
                for lane in (0..64).step_by(S::BYTES) {
                    bits |= (simd.load(&codes[lane..]) ^ code).zeros::<8>() << lane;
                }
                *word = bits.to_le_bytes();
            }
        }
        Test::Table(table) => {
            for (codes, word) in text.iter().zip(words) {
                let mut bits = 0;
                for lane in (0..64).step_by(S::BYTES) {
                    bits |= simd.lookup64(table, simd.load(&codes[lane..])).signs::<8>() << lane;
                }
                *word = bits.to_le_bytes();
            }
        }
    }
}
