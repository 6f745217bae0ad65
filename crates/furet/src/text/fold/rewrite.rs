//! The characters whose folding moves the text after them.

use unicode_normalization::UnicodeNormalization;

use super::Folding;
use super::view::Anchor;
use crate::text::unicode::{self, attaches, first_char, last_char};

/// Marks past this many on one character are left as they are, so that folding needs bounded
/// context. It is the bound of Unicode's stream-safe format.
pub(super) const MOST_MARKS: usize = 30;

/// The folded text, from the first such character on.
#[derive(Default)]
pub(super) struct Rewritten {
    pub text: Vec<u8>,
    pub anchors: Vec<Anchor>,
    /// How much of the source `text` stands for.
    pub read: usize,
    cluster: String,
}

impl Rewritten {
    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.anchors.clear();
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
        let mut cluster = std::mem::take(&mut self.cluster);
        cluster.clear();
        cluster.push(base);
        let (mut end, mut marks) = (at + base.len_utf8(), 0);
        while folding.compose
            && let Some(mark) = first_char(&source[end..]).filter(|&next| attaches(next))
        {
            if marks < MOST_MARKS {
                cluster.push(mark);
            }
            (end, marks) = (end + mark.len_utf8(), marks + 1);
        }
        if marks == 0 && folding.is_simple(base) {
            self.write(at, &cluster, std::iter::once(folding.fold_alone(base)));
        } else {
            let strips = folding.strip_accents && base.is_alphabetic() && !unicode::is_accent(base);
            let parts = cluster.nfd().filter(|&part| !(strips && unicode::is_accent(part)));
            self.write(at, &cluster, parts.nfc().map(|part| folding.fold_alone(part)));
        }
        self.text.extend_from_slice(&source[at + cluster.len()..end]);
        (self.cluster, self.read) = (cluster, end);
    }

    /// Writes `folded` in place of `cluster`, which is at `at`. The nth folded character maps to
    /// the nth of the cluster, or to its last.
    fn write(&mut self, at: usize, cluster: &str, folded: impl Iterator<Item = char>) {
        let mut starts = cluster.char_indices().map(|(start, _)| at + start);
        let mut source = at;
        for (rank, symbol) in folded.enumerate() {
            source = starts.next().unwrap_or(source);
            if rank > 0 {
                self.anchors.push(Anchor { folded: self.text.len(), source });
            }
            self.text.extend_from_slice(symbol.encode_utf8(&mut [0; 4]).as_bytes());
        }
        self.anchors.push(Anchor { folded: self.text.len(), source: at + cluster.len() });
    }
}
