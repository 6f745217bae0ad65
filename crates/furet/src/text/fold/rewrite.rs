//! The characters whose folding moves the text after them.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::compose;

use super::Folding;
use super::view::OffsetPair;
use crate::text::unicode::{self, attaches, first_char, last_char};

/// Marks past this many on one character are left as they are, so that folding needs bounded
/// context. It is the bound of Unicode's stream-safe format.
pub(super) const MOST_MARKS: usize = 30;

/// The folded text, from the first such character on.
#[derive(Default)]
pub(super) struct Rewritten {
    pub text: Vec<u8>,
    pub offsets: Vec<OffsetPair>,
    /// How much of the source `text` stands for.
    pub read: usize,
    cluster: String,
}

impl Rewritten {
    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.offsets.clear();
        self.read = 0;
    }

    /// Folds `symbol`, which is at `at` in `source`, with its base and its marks. What comes before
    /// is copied from `patched`: the source, folded as far as that moves nothing.
    pub(super) fn rewrite(
        &mut self,
        folding: &Folding,
        source: &[u8],
        patched: &[u8],
        mut at: usize,
        symbol: char,
    ) {
        let mut base = symbol;
        if folding.compose
            && attaches(symbol)
            && let Some(before) = last_char(&source[self.read..at])
        {
            (base, at) = (before, at - before.len_utf8());
        }
        self.text.extend_from_slice(&patched[self.read..at]);
        if let Some((composed, end)) = compose_in_order(folding, base, source, at) {
            self.push(folding.fold_alone(composed));
            self.offsets.push(OffsetPair { folded: self.text.len(), source: end });
            self.read = end;
            return;
        }
        let mut cluster = std::mem::take(&mut self.cluster);
        cluster.clear();
        cluster.push(base);
        let (mut end, mut marks) = (at + base.len_utf8(), 0);
        while let Some(mark) = first_char(&source[end..]).filter(|&next| attaches(next)) {
            if marks < MOST_MARKS {
                cluster.push(mark);
            }
            (end, marks) = (end + mark.len_utf8(), marks + 1);
        }
        let strips = folding.strip_accents && base.is_alphabetic() && !unicode::is_accent(base);
        let parts = cluster.nfd().filter(|&part| !(strips && unicode::is_accent(part)));
        self.write(at, &cluster, parts.nfc().map(|part| folding.fold_alone(part)));
        self.text.extend_from_slice(&source[at + cluster.len()..end]);
        (self.cluster, self.read) = (cluster, end);
    }

    #[inline]
    fn push(&mut self, symbol: char) {
        let mut bytes = [0; 4];
        let end = self.text.len() + symbol.encode_utf8(&mut bytes).len();
        // A copy of fixed length needs no call.
        self.text.extend_from_slice(&bytes);
        self.text.truncate(end);
    }

    /// Writes `folded` in place of `cluster`, which is at `at`. The nth folded character maps to
    /// the nth of the cluster, or to its last.
    fn write(&mut self, at: usize, cluster: &str, folded: impl Iterator<Item = char>) {
        let mut starts = cluster.char_indices().map(|(start, _)| at + start);
        let mut source = at;
        for (index, symbol) in folded.enumerate() {
            source = starts.next().unwrap_or(source);
            if index > 0 {
                self.offsets.push(OffsetPair { folded: self.text.len(), source });
            }
            self.push(symbol);
        }
        self.offsets.push(OffsetPair { folded: self.text.len(), source: at + cluster.len() });
    }
}

/// The one character that `base`, which is at `at`, makes with all its marks, and where those end;
/// `None` unless each composes in turn. Nearly all decomposed text is so, and needs no reordering.
#[inline]
fn compose_in_order(
    folding: &Folding,
    base: char,
    source: &[u8],
    at: usize,
) -> Option<(char, usize)> {
    let (mut composed, mut end) = (folding.is_simple(base).then_some(base)?, at + base.len_utf8());
    while folding.compose
        && let Some(mark) = first_char(&source[end..]).filter(|&next| attaches(next))
    {
        (composed, end) = (compose(composed, mark)?, end + mark.len_utf8());
    }
    Some((composed, end))
}
