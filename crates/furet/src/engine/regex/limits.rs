//! The sizes and budgets of a scan. None of them changes its result.

/// Tests shrink these, so that short texts take every path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limits {
    /// The starts in a block; and in one that a scanner reads, whose streams must stay in cache.
    pub block: usize,
    pub scanned_block: usize,
    /// The most starts that streams or a sweep take at a time, and how far past them streams look.
    pub chunk: usize,
    pub margin: usize,
    /// Lists of hits and candidates may always be this long.
    pub list: usize,
    /// The cycles that walks may take for each byte of a block: those of one rule's hits, or from false
    /// starts if a more exact method is at hand; and all of them.
    pub false_work: usize,
    pub work: usize,
    /// The bytes that the DFAs of all threads may take together, and that each may take in any case.
    pub dfa_bytes: usize,
    pub least_dfa_bytes: usize,
    /// Whether methods take turns, whatever they cost.
    pub rotates_methods: bool,
}

impl Limits {
    /// `step` is the tests' forced step.
    pub(super) fn new(step: Option<usize>) -> Limits {
        let usual = Limits {
            block: 64 << 10,
            scanned_block: 16 << 10,
            chunk: 80 << 10,
            margin: 2 << 10,
            list: 32 << 10,
            false_work: 40,
            work: 400,
            dfa_bytes: 32 << 20,
            least_dfa_bytes: 128 << 10,
            rotates_methods: false,
        };
        let Some(step) = step else { return usual };
        let every = |period: usize, small: usize, usual: usize| {
            if step.is_multiple_of(period) { small } else { usual }
        };
        Limits {
            block: 4 * step,
            scanned_block: 4 * step,
            chunk: every(3, step, usual.chunk),
            margin: every(3, step % 4, usual.margin),
            list: every(2, 2 + step % 7, usual.list),
            false_work: every(4, 0, usual.false_work),
            work: every(7, 0, usual.work),
            dfa_bytes: every(5, 200 * step, usual.dfa_bytes),
            least_dfa_bytes: 0,
            rotates_methods: true,
        }
    }
}

/// The cycles that a block of `bytes` may take at this `rate`. A short one must afford a few walks.
pub(super) fn budget(rate: usize, bytes: usize) -> usize {
    rate * (bytes + 100)
}
