//! Sorting suffixes, which libsais does, and their common prefixes.

use std::collections::BTreeSet;

use bytemuck::Pod;
use libsais::{IsValidOutputFor, SmallAlphabet, SuffixArrayConstruction};

use crate::pages;
use crate::simd::prefetch;

/// An offset in a text, as a table holds it.
pub(crate) trait Position: Pod + Ord + Send + Sync {
    /// The type of the same size that libsais sorts into.
    type Signed: IsValidOutputFor<u8> + IsValidOutputFor<u16>;

    fn new(offset: usize) -> Self;
    fn get(self) -> usize;
}

macro_rules! position {
    ($($unsigned:ty: $signed:ty),*) => {$(
        impl Position for $unsigned {
            type Signed = $signed;

            #[inline]
            fn new(offset: usize) -> Self {
                offset as _
            }

            #[inline]
            fn get(self) -> usize {
                self as _
            }
        }
    )*};
}
position!(u32: i32, u64: i64, usize: i64);

/// Writes the starts of the suffixes of `text`, in their order. Its length must fit `P::Signed`.
pub(crate) fn sort_into<T: SmallAlphabet, P: Position>(text: &[T], starts: &mut [P])
where
    P::Signed: IsValidOutputFor<T>,
{
    SuffixArrayConstruction::for_text(text)
        .in_borrowed_buffer(bytemuck::cast_slice_mut::<P, P::Signed>(starts))
        .single_threaded()
        .run()
        // The arguments are valid, so only memory can fail.
        .unwrap_or_else(|_| pages::out_of_memory());
}

pub(super) fn sort_bytes(text: &[u8]) -> Vec<usize> {
    let mut starts = pages::zeroed(text.len());
    sort_into(text, &mut starts);
    starts
}

/// Each symbol's rank among those of `text`, from 1.
pub(super) fn rank_symbols<T: Ord>(text: &[T]) -> Vec<usize> {
    let mut alphabet = BTreeSet::new();
    // Collecting would sort the whole text.
    alphabet.extend(text);
    let alphabet = Vec::from_iter(alphabet);
    text.iter().map(|symbol| alphabet.partition_point(|&other| other <= symbol)).collect()
}

/// The same as [`sort_bytes`], for the result of [`rank_symbols`].
pub(super) fn sort_ranks(mut ranks: Vec<usize>) -> Vec<usize> {
    if let Ok(bytes) = ranks.iter().map(|&rank| rank.try_into()).collect::<Result<Vec<u8>, _>>() {
        drop(ranks);
        return sort_bytes(&bytes);
    }
    let sorted =
        SuffixArrayConstruction::for_text_mut(bytemuck::cast_slice_mut::<_, i64>(&mut ranks))
            .in_owned_buffer64()
            .single_threaded()
            .run();
    sorted
        // The arguments are valid, so only memory can fail.
        .unwrap_or_else(|_| pages::out_of_memory())
        .into_vec()
        .into_iter()
        .map(|start| start as usize)
        .collect()
}

/// For each start, how many symbols its suffix shares with the one before it in `starts`. In the
/// text's order a length falls by one at most, so the time is linear (Kärkkäinen, Manzini and
/// Puglisi, 2009). Symbols that are not `alike` end a prefix.
pub(crate) fn permuted_lcp<T, P: Position>(
    text: &[T],
    starts: &[P],
    alike: impl Fn(&T, &T) -> bool,
) -> Vec<P> {
    const AHEAD: usize = 32;
    let mut lengths = pages::zeroed::<P>(text.len());
    let mut before = P::new(text.len());
    for &start in starts {
        lengths[start.get()] = std::mem::replace(&mut before, start);
    }
    let mut shared = 0;
    for start in 0..text.len() {
        prefetch(text, lengths.get(start + AHEAD).map_or(0, |ahead| ahead.get() + shared));
        let other = text.get(lengths[start].get() + shared..).unwrap_or_default();
        shared += text[start + shared..].iter().zip(other).take_while(|(a, b)| alike(a, b)).count();
        lengths[start] = P::new(shared);
        shared = shared.saturating_sub(1);
    }
    lengths
}
