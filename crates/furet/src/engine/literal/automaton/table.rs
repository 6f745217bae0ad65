//! A small automaton with its failure links resolved: one read for each byte.

use super::{Automaton, LANES, ROOT, shares};

#[derive(Debug)]
pub(super) struct Table {
    /// By byte, where its class starts in `next`.
    columns: Box<[u32; 256]>,
    /// By class and then by state, the next state.
    next: Vec<u16>,
}

impl Table {
    /// Whether the states of patterns of so many bytes fit 16 bits, and those in use fit the cache.
    pub(super) fn suits(pattern_bytes: usize) -> bool {
        pattern_bytes < 16_000
    }

    /// `by_depth` holds every state but the root, shallowest first; all are under `slots`.
    pub(super) fn new(automaton: &Automaton, by_depth: &[u32], slots: usize) -> Option<Table> {
        u16::try_from(slots).ok()?;
        let classes = automaton.symbols.iter().map(|symbol| symbol.class as usize + 1).max()?;
        let mut next = vec![ROOT as u16; classes * slots];
        for (class, column) in (0..).zip(next.chunks_exact_mut(slots)).skip(1) {
            for &state in [ROOT].iter().chain(by_depth) {
                let node = &automaton.nodes[state as usize];
                let has_child = automaton.nodes[(node.base + class) as usize].parent == state;
                column[state as usize] =
                    if has_child { (node.base + class) as u16 } else { column[node.fail as usize] };
            }
        }
        Some(Table {
            columns: Box::new(automaton.symbols.map(|symbol| symbol.class * slots as u32)),
            next,
        })
    }

    #[inline(always)]
    fn step(&self, state: u32, byte: u8) -> u32 {
        // SAFETY: every state is under `slots`, and `next` holds that many for every class.
        u32::from(unsafe {
            *self.next.get_unchecked((self.columns[usize::from(byte)] + state) as usize)
        })
    }

    /// As [`Automaton::read`].
    #[inline(never)]
    pub(super) fn read(&self, text: &[u8], longest: usize, states: &mut [u32]) {
        let (share, warm_up) = shares(text.len(), longest);
        let mut lanes = [ROOT; LANES];
        for at in (LANES * share..text.len()).rev() {
            lanes[LANES - 1] = self.step(lanes[LANES - 1], text[at]);
            states[at] = lanes[LANES - 1];
        }
        for (index, lane) in lanes[..LANES - 1].iter_mut().enumerate() {
            *lane = text[(index + 1) * share..][..warm_up]
                .iter()
                .rfold(ROOT, |state, &byte| self.step(state, byte));
        }
        let (text, states) = (&text[..LANES * share], &mut states[..LANES * share]);
        for offset in (0..share).rev() {
            for (index, lane) in lanes.iter_mut().enumerate() {
                // SAFETY: both slices hold `LANES` shares.
                unsafe {
                    *lane = self.step(*lane, *text.get_unchecked(index * share + offset));
                    *states.get_unchecked_mut(index * share + offset) = *lane;
                }
            }
        }
    }
}
