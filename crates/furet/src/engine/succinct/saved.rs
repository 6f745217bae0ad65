//! The succinct automaton in a saved file.

use std::sync::OnceLock;

use super::tree::Tree;
use super::{EliasFano, Next, Packed, Set, Succinct};
use crate::Error;
use crate::patterns::{LONGEST_PATTERN, MOST_PATTERNS};
use crate::simd::Level;
use crate::store::{Reader, Writer};

impl Succinct {
    pub(crate) fn save<'a>(&'a self, writer: &mut Writer<'a>) {
        writer.numbers("succinct", [self.count, self.longest]);
        let count = |byte: usize| self.next.by(byte as u8).map_or(0, |edges| edges.count);
        writer.numbers::<256>("edge-counts", std::array::from_fn(count));
        self.next.edges.iter().for_each(|edges| edges.parents.save(writer));
        self.fail.save(writer);
        self.report.save(writer);
        self.bounds.save(writer);
        writer.table("reporting", &self.reporting);
        self.ids.save(writer);
        self.lengths.save(writer);
    }

    pub(crate) fn load(reader: &mut Reader, level: Level) -> Result<Succinct, Error> {
        let [count, longest] = reader.numbers("succinct")?;
        let counts: [usize; 256] = reader.numbers("edge-counts")?;
        let states = counts.iter().fold(1usize, |states, &count| states.saturating_add(count));
        reader.require("edge-counts", states <= u32::MAX as usize)?;
        let succinct = Succinct {
            next: Next::new(counts, |_, count| Set::load(reader, count, states))?,
            fail: Tree::load(reader)?,
            report: Tree::load(reader)?,
            bounds: EliasFano::load(reader)?,
            reporting: reader.table("reporting")?,
            ids: Packed::load(reader)?,
            lengths: Packed::load(reader)?,
            nodes_by_id: OnceLock::new(),
            states,
            count,
            longest,
            level,
            owner: super::memo::new_owner(),
        };
        let is_sound = states <= succinct.fail.capacity()
            && count <= succinct.report.capacity().min(MOST_PATTERNS)
            && longest < states.min(LONGEST_PATTERN + 1)
            && (count > 0 || longest == 0);
        reader.require("succinct", is_sound).map(|()| succinct)
    }
}
