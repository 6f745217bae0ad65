//! Keys are the text folded without moving a byte, so that a key's offset is the text's.

use std::ops::Range;

use super::fm::Fm;
use super::sorted::Sorted;
use super::{IndexKind, Parts};
use crate::Error;
use crate::config::{Alphabet, Config};
use crate::engine::succinct::{Packed, width_of};
use crate::pages;
use crate::suffix::sort::{Position, sort_into};
use crate::text::fold::{Folded, Folding};
use crate::text::unicode::{attaches, first_char, next_boundary};

/// What an irregular character takes with it, which a search may then have to scan.
const STRETCH: usize = 256;
const PLAIN_STRETCH: usize = 4096;
/// The longest text that is sorted with 32-bit positions.
pub(super) const NARROW: usize = i32::MAX as usize;

/// The folding that turns a text, or a seed, into keys.
pub(super) fn folding(alphabet: Alphabet, ignore_case: bool) -> Option<Folding> {
    Folding::new(&Config::plain(alphabet), ignore_case || alphabet.is_sequence(), true)
}

/// Turns `text` into its keys, and gives the irregular stretches: those that composition changes,
/// or whose case cannot be folded in place.
pub(super) fn fold_in_place(text: &mut [u8], parts: &Parts, ignore_case: bool) -> Vec<[usize; 2]> {
    let composing =
        Folding::new(&Config::plain(Alphabet::Text), ignore_case, false).expect("it composes");
    let (mut irregular, mut buffers) = (Vec::<[usize; 2]>::new(), <[Folded; 2]>::default());
    let mut part = 0;
    for alike in parts.alphabets.chunk_by(|a, b| a == b) {
        let folding = folding(alike[0], ignore_case);
        let (mut start, end) = (parts.range(part).start, parts.range(part + alike.len() - 1).end);
        part += alike.len();
        while start < end {
            let ahead = &text[start..end];
            let is_plain = alike[0] != Alphabet::Text
                || ahead[..ahead.len().min(PLAIN_STRETCH + 1)].is_ascii();
            let length = if is_plain { ahead.len().min(PLAIN_STRETCH) } else { cluster_end(ahead) };
            let (source, [keyed, composed]) = (&mut text[start..start + length], &mut buffers);
            let keys = folding.as_ref().map(|folding| folding.apply(source, keyed));
            let is_regular = is_plain
                || keys.is_none_or(|keys| keys.keeps_offsets())
                    && composing.apply(source, composed).text
                        == keys.map_or(&source[..], |keys| keys.text);
            match (is_regular, irregular.last_mut()) {
                (true, _) => {
                    if let Some(keys) = keys.map(|keys| keys.text.to_vec()) {
                        source.copy_from_slice(&keys);
                    }
                }
                (false, Some([_, last])) if *last == start => *last += length,
                (false, _) => irregular.push([start, start + length]),
            }
            start += length;
        }
    }
    irregular
}

/// The first place from [`STRETCH`] on where what follows cannot change how the rest is folded.
fn cluster_end(text: &[u8]) -> usize {
    let mut end = next_boundary(text, text.len().min(STRETCH));
    while let Some(mark) = first_char(&text[end..]).filter(|&next| attaches(next)) {
        end += mark.len_utf8();
    }
    end
}

pub(super) fn count_bytes(keys: &[u8]) -> Vec<u64> {
    // Several tallies, so that a run of one byte does not wait on one counter.
    let mut tallies = [[0; 256]; 4];
    for bytes in keys.chunks(tallies.len()) {
        bytes.iter().zip(&mut tallies).for_each(|(&byte, tally)| tally[usize::from(byte)] += 1);
    }
    (0..256).map(|byte| tallies.iter().map(|tally| tally[byte]).sum()).collect()
}

/// The suffixes of the keys, in order. A row is a suffix's rank.
pub(super) enum Suffixes {
    Sorted(Sorted),
    Fm(Box<Fm>),
}

impl Suffixes {
    /// `counts` are those of the keys' bytes. `is_wide` forces the positions of the longest texts.
    pub(super) fn new(
        kind: IndexKind,
        keys: Vec<u8>,
        counts: &[u64],
        is_wide: bool,
    ) -> Result<Suffixes, Error> {
        let width = width_of(keys.len()).max(if is_wide { 37 } else { 0 });
        match is_wide || keys.len() > NARROW {
            true => Self::sort::<u64>(kind, keys, counts, width),
            false => Self::sort::<u32>(kind, keys, counts, width),
        }
    }

    fn sort<P: Position>(
        kind: IndexKind,
        keys: Vec<u8>,
        counts: &[u64],
        width: usize,
    ) -> Result<Suffixes, Error> {
        // Bytes, so that the starts can be packed where they are.
        let mut bytes = bytemuck::try_zeroed_vec::<u8>((keys.len() + 1) * size_of::<P>())
            .map_err(|()| super::short_of_memory(keys.len()))?;
        pages::prefer_huge(&bytes);
        let (lead, starts, _) = bytemuck::pod_align_to_mut::<u8, P>(&mut bytes);
        let (lead, starts) = (lead.len(), &mut starts[..keys.len()]);
        sort_into(&keys, starts);
        Ok(match kind {
            IndexKind::Fm => Suffixes::Fm(Box::new(Fm::new(&keys, starts, counts))),
            IndexKind::SuffixArray => {
                let starts = Packed::over(bytes, keys.len(), width, |bytes, row| {
                    let start = &bytes[lead + row * size_of::<P>()..][..size_of::<P>()];
                    bytemuck::pod_read_unaligned::<P>(start).get()
                });
                Suffixes::Sorted(Sorted::new::<P>(keys, starts, counts))
            }
        })
    }

    /// For each key, which is not empty, the rows that start with it.
    pub(super) fn find(&self, keys: &[&[u8]]) -> Vec<Range<usize>> {
        let mut found = vec![0..0; keys.len()];
        match self {
            Suffixes::Sorted(sorted) => sorted.find(keys, &mut found),
            Suffixes::Fm(fm) => fm.find(keys, &mut found),
        }
        found
    }

    /// Replaces each row by where its suffix starts. After damage, that may be anywhere.
    pub(super) fn locate(&self, rows: &mut [usize]) {
        match self {
            Suffixes::Sorted(sorted) => sorted.locate(rows),
            Suffixes::Fm(fm) => fm.locate(rows),
        }
    }
}
