//! A small table of recent answers. Natural text keeps to a few thousand states, and for those one
//! read replaces the ranks and the walks up the trees.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

const SLOT_BITS: u32 = 16;
/// No state and no node has this number.
const NOTHING: u32 = u32::MAX;

/// A number that no other automaton of this process has.
pub(super) fn new_owner() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Relaxed) + 1
}

#[derive(Default)]
pub(super) struct Memo<T> {
    slots: Vec<(u32, T)>,
}

impl<T: Copy + Default> Memo<T> {
    fn clear(&mut self) {
        self.slots.clear();
        self.slots.resize(1 << SLOT_BITS, (NOTHING, T::default()));
    }

    /// Each `byte` of a key has its own slot, so the key alone tells whether that holds the pair.
    #[inline(always)]
    fn slot(key: u32, byte: u8) -> usize {
        (key.wrapping_mul(0x9E37_79B1) >> (32 - SLOT_BITS)) as usize ^ usize::from(byte)
    }

    #[inline(always)]
    pub(super) fn get(&self, key: u32, byte: u8) -> Option<T> {
        self.slots.get(Self::slot(key, byte)).filter(|slot| slot.0 == key).map(|slot| slot.1)
    }

    #[inline(always)]
    pub(super) fn put(&mut self, key: u32, byte: u8, answer: T) -> T {
        if let Some(slot) = self.slots.get_mut(Self::slot(key, byte)) {
            *slot = (key, answer);
        }
        answer
    }
}

/// A pattern, and the longest that it ends with.
#[derive(Clone, Copy, Default)]
pub(super) struct Report {
    pub id: u32,
    pub length: u32,
    pub shorter: u32,
}

/// What a thread remembers of the automaton that it last ran on a long text.
#[derive(Default)]
pub(crate) struct Memos {
    owner: u64,
    /// By state and byte, the next state.
    pub(super) moves: Memo<u32>,
    /// By state, its longest pattern's node.
    pub(super) nodes: Memo<u32>,
    /// By node.
    pub(super) reports: Memo<Report>,
    /// How many bytes to read without `moves`, which missed too often.
    pub(super) pause: usize,
}

impl Memos {
    /// Whether these are `owner`'s. They become so if `length` bytes repay clearing them.
    pub(super) fn claim(&mut self, owner: u64, length: usize) -> bool {
        if self.owner != owner && length >= 2048 {
            (self.owner, self.pause) = (owner, 0);
            self.moves.clear();
            self.nodes.clear();
            self.reports.clear();
        }
        self.owner == owner
    }
}
